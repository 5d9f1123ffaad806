"""Configuration Logic: the processor time of whole runs, the least of five.

`check` is set beside `xmllint --noout` on the same generated router, of 100,000 elements. `sat`
decides the 30 rules of corpus/cl/policy.cl over 8 values: as they are, and with a rule added that
makes them conflict, in which case the time includes the minimal core.
"""
import pathlib
from collections.abc import Iterator

from harness import ROOT, Bench, need, table

CORPUS = ROOT / "corpus" / "cl"
CHECKED = {
    "Every VLAN in use is declared (3 quantifiers)": (CORPUS / "vlans.cl").read_text(encoding="utf-8"),
    "The same, with stars": "[*; interface = i] [*, interface = i; vlan = v] <*; name = d> d = v",
    "No two interfaces share an address (4 quantifiers)": (CORPUS / "addresses.cl").read_text(encoding="utf-8"),
}
ADDED = {
    "None": ("true", "yes"),
    "Conflicts with one rule": ('[*; mode = m] m = "trunk"', "no"),
    "Conflicts through a chain of rules": ('[; route = r] [route = r; via = v] <interface = v; mode = m> m = "access"', "no"),
    "Needs a ninth value": ("[; interface = i] [; vlan = d] [*; address = a] i != d and d != a and a != i", "no"),
}


def write_router(path: pathlib.Path, elements: int) -> None:
    vlans = elements // 25
    with path.open("w", encoding="utf-8") as file:
        file.write("<configuration>\n")
        for i in range((elements - 2 * vlans) // 4):
            address = f"10.{i >> 16}.{i >> 8 & 255}.{i & 255}"
            file.write(f"<interface><name>eth{i}</name><vlan>{i % vlans}</vlan><address>{address}</address></interface>\n")
        file.writelines(f"<vlan><name>{i}</name></vlan>\n" for i in range(vlans))
        file.write("</configuration>\n")


def checks(bench: Bench) -> Iterator[list[str]]:
    router, rule = bench.scratch / "router.xml", bench.scratch / "rule.cl"
    write_router(router, 1000 if bench.quick else 100_000)
    parsing = bench.measure([need("/usr/bin/xmllint", "libxml2-utils"), "--noout", router], repeats=5).seconds
    for name, formula in CHECKED.items():
        rule.write_text(formula, encoding="utf-8")
        usage = bench.xpisect("cl", "check", rule, router, "--value-from", "name", repeats=5)
        assert usage.status == 0, name
        yield [name, f"{usage.seconds * 1000:.0f}", f"{usage.seconds / max(parsing, 0.001):.1f}"]


def searches(bench: Bench) -> Iterator[list[str]]:
    policy = bench.scratch / "policy.cl"
    for name, (rule, expected) in list(ADDED.items())[:2 if bench.quick else None]:
        policy.write_text(f"{(CORPUS / 'policy.cl').read_text(encoding='utf-8')}and ({rule})", encoding="utf-8")
        usage = bench.xpisect("cl", "sat", policy, "--values", "8", "--format", "json", repeats=5)
        [reply] = usage.replies()
        assert reply["answer"] == expected, name
        yield [name, expected, str(len(reply["core"]["rules"])) if "core" in reply else "", f"{usage.seconds * 1000:.0f}"]


def run(bench: Bench) -> None:
    table(["`cl check`", "ms", "Times xmllint"], checks(bench))
    table(["`cl sat`: the added rule", "Answer", "Rules in the core", "ms"], searches(bench))
