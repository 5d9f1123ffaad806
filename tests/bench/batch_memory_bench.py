"""The peak resident memory of one `xpisect batch`, by the number of requests.

The requests cycle through the downward, forward and alternating families, and each has names that
no other has. Every thousandth is a `subset` question or one for Z3.
"""
import re
from collections.abc import Iterator

from harness import Bench, Json, read_cases, table


def requests(count: int) -> Iterator[Json]:
    common = [case for family in ("downward", "forward", "alternating") for case in read_cases(family)]
    rare = [case for subset, plain in zip(read_cases("subset"), common) for case in (subset, {**plain, "engine": "z3"})]
    for index in range(count):
        case = rare[index // 1000 % 10] if index % 1000 == 0 else common[index % len(common)]
        yield {**case, "id": index, "queries": [re.sub(r"\ba\b", f"a{index}", query) for query in case["queries"]]}


def run(bench: Bench) -> None:
    rows = []
    least = None
    for count in (100, 2000) if bench.quick else (10_000, 100_000, 1_000_000):
        usage = bench.measure([bench.program, "batch", bench.write_requests(requests(count))], keeps_output=False)
        least = least or usage.peak_kib
        rows.append([f"{count:,}", f"{usage.seconds:.2f} s", f"{usage.peak_kib / 1024:.1f} MiB", f"{usage.peak_kib / least:.2f}"])
    table(["Requests", "Processor time", "Peak memory", "Ratio"], rows)
