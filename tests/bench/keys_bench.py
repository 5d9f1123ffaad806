"""Keys. `implies` is timed inside one process, on a proof that needs eight keys and on a refutation,
over sets in which every key reaches the path in question. A
tenfold set may cost 100 times as much under the paper's bound. `check` and `xmllint --noout` read
the same generated library; each figure is the least processor time of three runs.
"""
from documents import write_library
from harness import Bench, need, table

LIBRARY_KEYS = """(., (//book, {@isbn}))
(//book, (chapter, {@number}))
(//book, (title, {}))
(//chapter, (//section, {@number}))
"""


def key_set(size: int) -> str:
    """Keys that all bear on a/a/a/a/a/a/a/a/b, in each of the three forms."""
    chain = [f"({'/'.join('a' * depth) or '.'}, (a, {{}}))" for depth in range(7)] + ["(a/a/a/a/a/a/a, (a/b, {@id}))"]
    forms = ("(//a, (b, {{@id, @k{0}}}))", "(//a, (b/@k{0}, {{}}))", "(//a, (a, {{@m{0}}}))")
    return "\n".join([forms[i % 3].format(i) for i in range(size - len(chain))] + chain) + "\n"


def run(bench: Bench) -> None:
    program = bench.helper("keys")
    micros: dict[str, list[float]] = {"implies, yes": [], "implies, no": []}
    for size in (100, 1000):
        keys = bench.scratch / f"{size}.keys"
        keys.write_text(key_set(size), encoding="utf-8")
        rounds = (1000 if bench.quick else 100_000) // size
        for name, key in zip(micros, ("(., (a/a/a/a/a/a/a/a/b, {@id}))", "(., (//a/b, {@k0}))")):
            micros[name].append(float(bench.measure([program, keys, key, str(rounds)]).output))
    rows = ([name, f"{few:.0f}", f"{many:.0f}", f"{many / few:.1f}"] for name, (few, many) in micros.items())
    table(["question", "100 keys, µs", "1,000 keys, µs", "growth (bound: 100)"], rows)

    document = write_library(bench)
    keys = bench.scratch / "library.keys"
    keys.write_text(LIBRARY_KEYS, encoding="utf-8")
    parse = bench.measure([need("/usr/bin/xmllint", "libxml2-utils"), "--noout", document], repeats=3)
    check = bench.xpisect("keys", "check", keys, document, repeats=3)
    if check.status != 0:
        raise RuntimeError("the generated library breaks its keys")
    table(["document, MB", "xmllint, s", "keys check, s", "ratio (at most 3)"],
          [[f"{document.stat().st_size / 1e6:.0f}", f"{parse.seconds:.2f}", f"{check.seconds:.2f}", f"{check.seconds / parse.seconds:.2f}"]])
