"""Random `subset` questions with negation, positions and values under the DocBook 4.5 DTD, without
cores: by the whole pipeline, and by the automata engine alone. Times are the replies' `micros`, so
they leave out loading the DTD and include validating each witness.
"""
import random

from harness import Bench, Json, need, table

DTD = "/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd"
NAMES = """para title section sect1 chapter itemizedlist listitem emphasis table tgroup row entry footnote
note link figure author varlistentry term programlisting appendix step procedure xref""".split()
AXES = [""] * 5 + ["descendant::", "parent::", "ancestor::", "following-sibling::", "preceding-sibling::", "following::"]
LEAVES = ["@id", "@role", "@linkend", "@role = 'x'", "@frame = 'all'", "@*", "text()"]


def step(source: random.Random, depth: int) -> str:
    axis = source.choice(AXES)
    text = axis + source.choice(NAMES + ["*"] * 8)
    if source.random() < 0.1 and axis not in ("descendant::", "following::"):
        return text + source.choice(["[1]", "[2]", "[last()]"])
    return f"{text}[{condition(source, depth - 1)}]" if depth and source.random() < 0.4 else text


def condition(source: random.Random, depth: int) -> str:
    if depth and source.random() < 0.15:
        return source.choice([" and ", " or "]).join(condition(source, depth - 1) for _ in range(2))
    path = "/".join(step(source, depth) for _ in range(source.choice([1, 1, 2])))
    test = source.choice(LEAVES) if source.random() < 0.25 else path
    return f"not({test})" if source.random() < 0.5 else test


def question(source: random.Random) -> Json:
    name = source.choice(NAMES)
    return {"op": "subset", "queries": [f"//{name}[{condition(source, 2)}]", f"//*[{condition(source, 1)}]"]}


def run(bench: Bench) -> None:
    source = random.Random(1)
    requests = [question(source) for _ in range(20 if bench.quick else 1000)]
    flags = ["--no-core", "--schema", str(need(DTD, "docbook-xml")), "--root", "book"]
    rows = []
    for engine in ("auto", "automata"):
        replies = bench.batch(requests, *flags, "--engine", engine).replies()
        micros = sorted(reply["micros"] for reply in replies)
        answers = [sum(reply["answer"] == answer for reply in replies) for answer in ("yes", "no", "unknown")]
        times = [f"{micros[(len(micros) - 1) * percent // 100] / 1000:.2f}" for percent in (50, 99, 100)]
        rows.append([engine, *answers, *times])
    table(["Engine", "Yes", "No", "Unknown", "Median, ms", "99th percentile, ms", "Slowest, ms"], rows)
