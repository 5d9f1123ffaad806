"""How much real XPath gets a yes or a no. The input is every stylesheet in the html and fo folders of
docbook-xsl. Each match pattern, and each path expression that starts from the context node or the
root, is asked alone whether it can select anything, under XPath 1.0. The paths are the whole values
of `select` and `test` attributes that are paths or unions of such paths; repeats count once.
"""
import collections
import pathlib
import re
import subprocess
from collections.abc import Iterator
from xml.etree import ElementTree

from harness import Bench, Json, need, table

FOLDER = "/usr/share/xml/docbook/stylesheet/docbook-xsl"
XSL = "{http://www.w3.org/1999/XSL/Transform}"
KIND_TEST = re.compile(r"(?<![\w.-])(node|text|comment|processing-instruction)\(\s*('')?\s*\)")
NAME = r"[^\W\d][\w.-]*"
STEP = rf"(\.\.?|(@|{NAME}::)?(\*|{NAME}(:(\*|{NAME}))?))"
PATH = re.compile(rf"/|/{{0,2}}{STEP}(//?{STEP})*")


def instructions(paths: list[pathlib.Path]) -> Iterator[ElementTree.Element]:
    xmllint = need("/usr/bin/xmllint", "libxml2-utils")
    for path in paths:
        expand = [xmllint, "--nonet", "--noent", "--loaddtd", "--dropdtd", path]
        root = ElementTree.fromstring(subprocess.run(expand, capture_output=True, check=True).stdout)
        yield from (element for element in root.iter() if element.tag.startswith(XSL))


def is_path(expression: str) -> bool:
    """Whether it is a path from the context or the root, or a union of them, whatever its predicates."""
    text = KIND_TEST.sub("n", re.sub(r"'[^']*'|\"[^\"]*\"", "''", expression))
    while (bare := re.sub(r"\[[^][]*\]", "", text)) != text:
        text = bare
    text = re.sub(r"\s*([/|()@]|::)\s*", r"\1", text.strip())
    while group := re.search(r"(?<![\w.-])\(([^()]*)\)", text):
        if not all(PATH.fullmatch(branch) for branch in group[1].split("|")):
            return False
        text = text[: group.start()] + "n" + text[group.end() :]
    return all(PATH.fullmatch(branch) for branch in text.split("|"))


def cause(reply: Json) -> str:
    reason: str = reply["error"]["message"] if "error" in reply else reply["reason"]
    return re.sub(r", at query \d+, offset \d+$", "", reason)


def run(bench: Bench) -> None:
    folder = need(FOLDER, "docbook-xsl")
    files = sorted([*folder.glob("html/*.xsl"), *folder.glob("fo/*.xsl")])[:: 20 if bench.quick else 1]
    patterns, paths = set(), set()
    for element in instructions(files):
        if "match" in element.attrib:
            patterns.add(element.attrib["match"])
        paths.update(text for name in ("select", "test") if is_path(text := element.get(name, "")))

    rows = []
    causes: collections.Counter[tuple[str, str]] = collections.Counter()
    for name, queries, flags in (("Match patterns", patterns, ["--pattern"]), ("Path expressions", paths, [])):
        requests = ({"op": "intersect", "queries": [query], "xpath": "1.0"} for query in sorted(queries))
        replies = bench.batch(requests, *flags).replies()
        answers = collections.Counter(reply.get("answer") for reply in replies)
        decided = (answers["yes"] + answers["no"]) / len(replies)
        rows.append([name, f"{len(replies):,}", f"{answers['yes']:,}", answers["no"], f"{decided:.2%}"])
        causes.update((name, cause(reply)) for reply in replies if reply.get("answer") not in ("yes", "no"))
    table(["Of docbook-xsl", "Distinct", "Yes", "No", "Decided"], rows)
    table(["Undecided", "Count", "Cause"], ([name, count, why.replace("|", "\\|")] for (name, why), count in causes.most_common()))
