"""Questions under DocBook 4.5 with the root <book>, beside the time that xmllint needs to load that
DTD, and `xpisect lint` on docbook-xsl's html/docbook.xsl with and without it. A question's time is
its reply's `micros`, with its witness validated or its core shrunk, and is the least of three runs.
The corpus is corpus/schema/docbook.jsonl. The compound questions join two of its queries that can
select something, by ancestry, order, negation or containment. All other times are processor time.
"""
import itertools
import json
import statistics

from harness import ROOT, Bench, Json, need, table

DTD = "/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd"
STYLESHEET = "/usr/share/xml/docbook/stylesheet/docbook-xsl/html/docbook.xsl"


def compound(paths: list[str]) -> list[Json]:
    requests = []
    for a, b in itertools.pairwise(paths):
        requests += [
            {"op": "intersect", "queries": [a + b]},
            {"op": "intersect", "queries": [f"{a}//*", f"{b}//*"]},
            {"op": "intersect", "queries": [f"{a}[not(.{b})]/following::*"]},
            {"op": "subset", "queries": [f"{a}//*", f"{b}//*"]},
        ]
    return requests


def run(bench: Bench) -> None:
    flags = ["--schema", str(need(DTD, "docbook-xml")), "--root", "book"]
    xmllint = [need("/usr/bin/xmllint", "libxml2-utils"), "--noout", "--nonet"]
    document = bench.scratch / "book.xml"
    document.write_text(f'<!DOCTYPE book SYSTEM "{DTD}"><book/>', encoding="utf-8")
    load = bench.measure([*xmllint, "--loaddtd", document], 9).seconds
    load = max(load - bench.measure([*xmllint, document], 9).seconds, 1e-3)
    ours = bench.batch([], *flags, repeats=9).seconds - bench.batch([], repeats=9).seconds
    print(f"Beyond starting, xmllint loads the DTD in {load * 1e3:.0f} ms, and xpisect loads and compiles it in {ours * 1e3:.0f} ms.\n")

    lines = (ROOT / "corpus" / "schema" / "docbook.jsonl").read_text(encoding="utf-8").splitlines()
    cases = [json.loads(line) for line in lines][:: 10 if bench.quick else 1]
    paths = [case["queries"][0] for case in cases if case["expect"] == "yes"]
    sets = {"corpus": [{"op": case["op"], "queries": case["queries"]} for case in cases], "compound": compound(paths)}
    rows = []
    for name, requests in sets.items():
        runs = [bench.batch(requests, *flags).replies() for _ in range(1 if bench.quick else 3)]
        seconds = [min(reply["micros"] for reply in replies) / 1e6 for replies in zip(*runs)]
        times = [f"{time * 1e3:.2f} ms ({time / load:.3f} loads)" for time in (statistics.median(seconds), max(seconds))]
        direct = sum(reply.get("engine") == "schema" for reply in runs[0])
        rows.append([name, len(requests), *times, direct, sum(reply["answer"] == "unknown" for reply in runs[0])])
    table(["Questions", "Count", "Median", "Slowest", "By the schema engine", "Unknown"], rows)

    if not bench.quick:
        lint = ["lint", need(STYLESHEET, "docbook-xsl"), "--jobs", "1"]
        plain = bench.xpisect(*lint, repeats=3).seconds
        for label, words in (("the root <book>", flags), ("any root", flags[:2])):
            under = bench.xpisect(*lint, *words, repeats=3).seconds
            print(f"Lint with {label} takes {under:.2f} s, {under / plain:.1f} times the plain {plain:.2f} s.")
