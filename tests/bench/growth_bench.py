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
    optional = [i for i in range(len(moves) - 1) if moves[i + 1][0] == "down"]
    skipped = set(draw.sample(optional, min(len(optional), len(moves) - steps)))
    text = ""
    for index, (move, name) in enumerate(moves):
        if index in skipped:
            if move == "right":  # a sibling is no descendant
                text += "/following-sibling::*"
            continue
        is_far = index - 1 in skipped or draw.random() < 0.3
        axis = "following-sibling::" if move == "right" else "descendant::" if is_far else ""
        text += f"/{axis}{name if draw.random() < 0.7 else '*'}"
    return text


def question(steps: int, seed: int, overlaps: bool) -> Json:
    draw = random.Random(seed)
    moves = [("right" if i > 0 and draw.random() < 0.2 else "down", draw.choice("abc")) for i in range(steps * 5 // 4)]
    ends = ("", "") if overlaps else ("/x/z", "/y/z")
    return {"op": "intersect", "queries": [walk(moves, steps, draw) + end for end in ends]}


def seconds(bench: Bench, steps: int, overlaps: bool, flags: list[str]) -> float:
    count = 2 if bench.quick else max(3, 20_000 // steps)
    usage = bench.batch((question(steps, seed, overlaps) for seed in range(count)), *flags)
    if {reply["answer"] for reply in usage.replies()} != {"yes" if overlaps else "no"}:
        raise AssertionError(f"not all questions of {steps} steps got their answer")
    return usage.seconds / count


def run(bench: Bench) -> None:
    sizes = [20, 40] if bench.quick else [20, 60, 200, 600, 2000]
    kinds = [("Overlap, with witness", True, []), ("Disjoint, proof alone", False, ["--no-core"]), ("Disjoint, with core", False, [])]
    rows = []
    for label, overlaps, flags in kinds:
        times = [seconds(bench, steps, overlaps, flags) for steps in sizes]
        exponent = math.log(times[-1] / times[0]) / math.log(sizes[-1] / sizes[0])
        rows.append([label, *(f"{time * 1e3:,.2f} ms" for time in times), f"{exponent:.2f}"])
    table(["Steps", *(f"{steps:,}" for steps in sizes), "Exponent"], rows)
