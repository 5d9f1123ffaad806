"""Runs random stylesheets under libxslt, and fails if anything that the linter calls dead fires.

XPISECT_TEST_SEED draws other cases, and XPISECT_TEST_SCALE more of them."""
import collections
import json
import os
import pathlib
import re
import subprocess
import tempfile
import unittest

from random_stylesheets import Generator

SEED = int(os.environ.get("XPISECT_TEST_SEED", 0))
ROUNDS = 60 * int(os.environ.get("XPISECT_TEST_SCALE", 1))
DOCUMENTS = 12
GUESSES = {"ambiguous-match", "undefined-mode", "namespace-mismatch"}
WHOLE_LINE = {"unreachable-mode", "unused-named-template", "dead-branch"}


def write_case(folder, generator):
    files = generator.stylesheet()
    for form in ("plain", "traced"):
        (folder / form).mkdir(parents=True)
        for name, lines in files.items():
            (folder / form / name).write_text("\n".join(getattr(line, form) for line in lines))
    for i in range(DOCUMENTS):
        (folder / f"{i}.xml").write_text(generator.element())
    return files


def marks_of(folder):
    """For each line that was reached, the sets of its alternatives that held together."""
    documents = [f"{i}.xml" for i in range(DOCUMENTS)]
    run = subprocess.run(["xsltproc", "--noout", "traced/main.xsl", *documents], cwd=folder, capture_output=True, text=True, timeout=120)
    # libxslt at times loses the current rule, and stops at xsl:apply-imports. The marks so far still count.
    assert run.returncode in (0, 9, 10), run.stderr[-2000:]
    marks = collections.defaultdict(set)
    for line in set(re.findall(r"^\w+\.xsl:[\d,]+$", run.stderr, re.MULTILINE)):
        label, *held = line.split(",")
        marks[label].add(frozenset(map(int, held)))
    return marks


def is_refuted(findings, line, marks):
    if any(finding["rule"] in WHOLE_LINE for finding in findings):
        return bool(marks)
    dead = {i for i, (start, end) in enumerate(line.parts)
            if any(finding["column"] <= start and end <= finding["end_column"] for finding in findings)}
    # A rule may still fire on the nodes of a dead branch, through a live one.
    if "match=" in line.plain:
        return any(held and held <= dead for held in marks)
    return any(held & dead for held in marks)


class Soundness(unittest.TestCase):
    def test_nothing_dead_fires(self):
        with tempfile.TemporaryDirectory() as scratch:
            top = pathlib.Path(scratch)
            cases = {str(seed): write_case(top / str(seed), Generator(seed)) for seed in range(SEED * ROUNDS, (SEED + 1) * ROUNDS)}
            command = [os.environ["XPISECT"], "lint", "--format", "json", "--level", "note", *(f"{seed}/plain" for seed in cases)]
            report = json.loads(subprocess.run(command, cwd=top, capture_output=True).stdout)
            self.assertEqual(report["problems"], [])
            marks = {seed: marks_of(top / seed) for seed in cases}

        claims = collections.defaultdict(list)
        for finding in report["findings"]:
            seed, _, file = finding["file"].split("/")
            if finding["rule"] not in GUESSES:
                claims[seed, file, finding["line"]].append(finding)
        wrong = [f"seed {seed}, {file}:{number}: {findings[0]['message']}" for (seed, file, number), findings in claims.items()
                 if is_refuted(findings, cases[seed][file][number - 1], marks[seed][f"{file}:{number}"])]
        self.assertEqual(len(wrong), 0, "\n".join(wrong))

        # The test means something only if both sides say a good deal.
        rules = collections.Counter(finding["rule"] for finding in report["findings"])
        fired = sum(bool(held) for case in marks.values() for held in case.values())
        print(f"{len(claims)} lines called dead and {fired} that fired in {len(cases)} stylesheets: {dict(rules)}")
        for rule in ("dead-pattern", "shadowed-template", "unreachable-template", "unreachable-mode",
                     "unused-named-template", "empty-path", "dead-branch"):
            self.assertGreater(rules[rule], 0, rule)
        self.assertGreater(fired, 4 * len(cases))


if __name__ == "__main__":
    unittest.main()
