"""Every pair of match patterns that share a mode in docbook-xsl's html/docbook.xsl and the modules
that it includes, through `xpisect batch --pattern`, with witnesses and cores. The time is the
process's processor time; an engine's share of it is from the replies' `micros`.
"""
import collections
import itertools
import json
import pathlib
import subprocess
from collections.abc import Iterator
from xml.etree import ElementTree

from harness import Bench, need, table

ENTRY = "/usr/share/xml/docbook/stylesheet/docbook-xsl/html/docbook.xsl"
XSL = "{http://www.w3.org/1999/XSL/Transform}"


def templates(path: pathlib.Path, seen: set[pathlib.Path]) -> Iterator[ElementTree.Element]:
    if path in seen:
        return
    seen.add(path)
    expand = [need("/usr/bin/xmllint", "libxml2-utils"), "--nonet", "--noent", "--loaddtd", "--dropdtd", path]
    for element in ElementTree.fromstring(subprocess.run(expand, capture_output=True, check=True).stdout):
        if element.tag in (XSL + "include", XSL + "import"):
            yield from templates((path.parent / element.attrib["href"]).resolve(), seen)
        elif element.tag == XSL + "template" and "match" in element.attrib:
            yield element


def run(bench: Bench) -> None:
    modes = collections.defaultdict(list)
    for template in templates(need(ENTRY, "docbook-xsl"), set()):
        modes[template.get("mode")].append(template.attrib["match"])
    pairs = [pair for patterns in modes.values() for pair in itertools.combinations(patterns, 2)]
    pairs = pairs[:: 500 if bench.quick else 1]
    usage = bench.batch(({"op": "intersect", "queries": pair} for pair in pairs), "--pattern")

    answers: collections.Counter[str] = collections.Counter()
    counts: collections.Counter[str] = collections.Counter()
    micros: collections.Counter[str] = collections.Counter()
    for reply in map(json.loads, usage.output.splitlines()):
        engine = reply.get("engine", "(unknown)")
        answers[reply["answer"]] += 1
        counts[engine] += 1
        micros[engine] += reply["micros"]
    print(
        f"{sum(map(len, modes.values())):,} rules in {len(modes)} modes give {len(pairs):,} pairs, which take "
        f"{usage.seconds:.2f} s, or {usage.seconds / len(pairs) * 1e6:.1f} µs each. "
        f"{answers['yes']:,} overlap, {answers['no']:,} are disjoint and {answers['unknown']:,} are unknown.\n"
    )
    table(
        ["Engine", "Pairs", "Share of pairs", "Share of time"],
        ([name, f"{count:,}", f"{count / len(pairs):.3%}", f"{micros[name] / micros.total():.1%}"] for name, count in counts.most_common()),
    )
