"""Shortest common supersequence, which is NP-hard, as an intersection of many queries: the 20 cases
of corpus/questions/supersequence.jsonl under the default budget, one process each, in processor time.
"""
import collections

from harness import Bench, read_cases, table


def run(bench: Bench) -> None:
    groups = collections.defaultdict(list)
    for case in read_cases("supersequence")[: 2 if bench.quick else None]:
        usage = bench.batch([case])
        (reply,) = usage.replies()
        if reply["answer"] not in ("unknown", case["expect"]):
            raise AssertionError(f"a wrong answer to {case}")
        groups[len(case["queries"])].append((usage.seconds, reply.get("engine")))
    table(
        ["Queries", "Cases", "Decided", "Slowest", "Engines"],
        (
            [size, len(runs), sum(engine is not None for _, engine in runs), f"{max(time for time, _ in runs) * 1e3:,.0f} ms",
             ", ".join(sorted({engine for _, engine in runs if engine}))]
            for size, runs in sorted(groups.items())
        ),
    )
