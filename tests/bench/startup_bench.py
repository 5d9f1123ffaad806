"""The whole process of `xpisect '//a/b' '/c//b'`, beside `xmllint --noout` on a file of one element.

The two take turns; each figure is the median wall time of 300 runs.
"""
import statistics
import subprocess
import time

from harness import Bench, Word, need, table


def seconds(command: list[Word]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def run(bench: Bench) -> None:
    document = bench.scratch / "tiny.xml"
    document.write_text("<a/>\n")
    own: list[Word] = [bench.program, "//a/b", "/c//b"]
    peer: list[Word] = [need("/usr/bin/xmllint", "libxml2-utils"), "--noout", document]
    pairs = [(seconds(own), seconds(peer)) for _ in range(3 if bench.quick else 300)]
    own_time, peer_time = (statistics.median(column) for column in zip(*pairs))
    table(["xpisect", "xmllint", "Ratio"], [[f"{own_time * 1e3:.2f} ms", f"{peer_time * 1e3:.2f} ms", f"{own_time / peer_time:.2f}"]])
