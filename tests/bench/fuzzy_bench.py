"""Fuzzy queries. The top 10 on a generated library, beside `xmllint --noout` on the same file: the
least processor time of three runs, and its peak resident memory. The aims are 5 times xmllint's time
and 2 times its memory.
"""
from documents import write_library
from harness import Bench, need, table

SEARCHES = [
    ["book/author/year"],
    ["book[year > 2015][name]/section/title"],
    ["chapter[para][@isbn]/title", "--structure", "size"],
    ["chapter[para][@isbn]/title", "--norm", "product", "--alpha", "0.01"],
    ["chapter[para][@isbn]/title", "--norm", "a4:0.5"],
    ["book/para", "--frequency", "both"],
    ["book[name][price]/title", "--match", "simulation"],
    ["book[name][price]/title", "--match", "lexical"],
    ["book[name]/title", "--match", "isomorphism"],
]


def run(bench: Bench) -> None:
    document = write_library(bench)
    parse = bench.measure([need("/usr/bin/xmllint", "libxml2-utils"), "--noout", document], repeats=3)
    print(f"xmllint reads {document.stat().st_size / 1e6:.0f} MB in {parse.seconds:.2f} s and {parse.peak_kib // 1024} MiB.\n")

    def row(words: list[str]) -> list[str]:
        usage = bench.xpisect("fuzzy", words[0], document, *words[1:], repeats=3)
        if len(usage.output.splitlines()) < 10:
            raise RuntimeError(f"{words[0]} has fewer than 10 matches")
        return [f"`{' '.join(words)}`", f"{usage.seconds / parse.seconds:.2f}", f"{usage.peak_kib / parse.peak_kib:.2f}"]

    table(["search", "time, as a ratio", "memory, as a ratio"], map(row, SEARCHES))
