"""The intersection of two forward paths, from 20 to 2,000 steps each.

Both paths are drawn as walks to one node of a random tree, by child, descendant and
following-sibling steps, so they overlap. In the disjoint pair they go on to end below different
parents. A figure is the mean processor time of a question; the exponent is the slope from the first
size to the last on logarithmic axes, so 2 is quadratic.
"""
import math
import random

from harness import Bench, Json, table


def walk(moves: list[tuple[str, str]], steps: int, draw: random.Random) -> str:
    """Takes `steps` of the moves; one that goes down may stand for those since the last step too."""
    optional = [i for i in range(len(moves) - 1) if moves[i][0] == moves[i + 1][0] == "down"]
    skipped = set(draw.sample(optional, min(len(optional), len(moves) - steps)))
    text = ""
    for index, (move, name) in enumerate(moves):
        if index in skipped:
            continue
        is_far = index - 1 in skipped or draw.random() < 0.3
        axis = "following-sibling::" if move == "right" else "descendant::" if is_far else ""
        text += f"/{axis}{name if draw.random() < 0.7 else '*'}"
    return text


def question(steps: int, seed: int, overlaps: bool) -> Json:
    draw = random.Random(seed)
    moves = [("right" if i > 1 and draw.random() < 0.2 else "down", draw.choice("abc")) for i in range(steps * 5 // 4)]
    ends = ("", "") if overlaps else ("/x/z", "/y/z")
    return {"op": "intersect", "queries": [walk(moves, steps, draw) + end for end in ends]}


def measure(bench: Bench, steps: int, overlaps: bool, flags: list[str]) -> tuple[float, str]:
    """Returns the seconds of a question, and a remark if the budget cut some short."""
    count = 2
    while True:
        usage = bench.batch((question(steps, seed, overlaps) for seed in range(count)), *flags)
        if bench.quick or usage.seconds > 0.3:
            break
        count *= 4
    replies = usage.replies()
    answers = {reply["answer"] for reply in replies}
    if ("no" if overlaps else "yes") in answers:
        raise AssertionError(f"a wrong answer at {steps} steps")
    is_minimal = all(reply.get("core", {}).get("minimal", True) for reply in replies)
    return usage.seconds / count, " (unknown)" if "unknown" in answers else "" if is_minimal else " (not minimal)"


def run(bench: Bench) -> None:
    sizes = [20, 40] if bench.quick else [20, 60, 200, 600, 2000]
    kinds = [("Overlap, with witness", True, []), ("Disjoint, proof alone", False, ["--no-core"]), ("Disjoint, with core", False, [])]
    rows = []
    for label, overlaps, flags in kinds:
        cells = [measure(bench, steps, overlaps, flags) for steps in sizes]
        exponent = math.log(cells[-1][0] / cells[0][0]) / math.log(sizes[-1] / sizes[0])
        rows.append([label, *(f"{time * 1e3:,.2f} ms{remark}" for time, remark in cells), f"{exponent:.2f}"])
    table(["Steps", *(f"{steps:,}" for steps in sizes), "Exponent"], rows)
