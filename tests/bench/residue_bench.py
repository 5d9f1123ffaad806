"""Each engine alone on hard positive questions, without cores and with two seconds for each.

Supersequence is the first 12 cases of corpus/questions/supersequence.jsonl. In 3-SAT, the names of
a node's 12 ancestors are the variables, and 51 random clauses are its filters. A tangle is six
random paths of eight steps along six axes. There are 12 questions of each kind. A figure is the
median of the replies' `micros`, in which an undecided question counts as endless, and then the
number decided.
"""
import math
import random
import statistics

from harness import Bench, Json, read_cases, table

ENGINES = ["auto", "rewrite", "paths", "automata", "sat", "z3"]
AXES = ["child", "descendant", "parent", "ancestor", "following-sibling", "preceding-sibling"]
VARIABLES, CLAUSES = 12, 51


def three_sat(rng: random.Random) -> list[str]:
    def clause() -> str:
        levels = rng.sample(range(VARIABLES), 3)
        return "[" + " or ".join("../" * level + "parent::" + rng.choice("tf") for level in levels) + "]"

    return ["/*" * (VARIABLES + 1) + "".join(clause() for _ in range(CLAUSES))]


def tangle(rng: random.Random) -> list[str]:
    def step() -> str:
        return f"{rng.choice(AXES)}::{rng.choice('ab****')}"

    return ["//" + "/".join(step() for _ in range(8)) for _ in range(6)]


def summary(replies: list[Json]) -> str:
    times = [math.inf if reply["answer"] == "unknown" else reply["micros"] / 1e3 for reply in replies]
    median = statistics.median(times)
    return f"{f'{median:,.1f} ms' if median < math.inf else '–'} ({sum(time < math.inf for time in times)})"


def row(bench: Bench, name: str, questions: list[list[str]]) -> list[str]:
    requests = [{"op": "intersect", "queries": queries, "core": False} for queries in questions]
    timeout = "0.1" if bench.quick else "2"
    replies = [bench.batch(requests, "--engine", engine, "--timeout", timeout).replies() for engine in ENGINES]
    for of_one_question in zip(*replies, strict=True):
        if {"yes", "no"} <= {reply["answer"] for reply in of_one_question}:
            raise AssertionError(f"the engines disagree on a question of {name}")
    return [name, *map(summary, replies)]


def run(bench: Bench) -> None:
    rng, count = random.Random(1), 1 if bench.quick else 12
    kinds = {
        "Supersequence": [case["queries"] for case in read_cases("supersequence")[:count]],
        "3-SAT": [three_sat(rng) for _ in range(count)],
        "Tangle": [tangle(rng) for _ in range(count)],
    }
    table(["Kind", "Pipeline", *ENGINES[1:]], (row(bench, name, questions) for name, questions in kinds.items()))
