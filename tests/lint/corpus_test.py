"""Lints each folder of corpus/lint, and compares the findings with those that it expects.

A folder in cases/ lists its warnings in expect.json. One in marked/ has a comment such as
`<!-- expect: dead-branch, empty-path note -->` on each line with findings, notes included, and may
have a file `arguments`."""
import json
import os
import pathlib
import re
import subprocess
import unittest

CORPUS = pathlib.Path(__file__).resolve().parents[2] / "corpus" / "lint"


def lint(folder, *arguments):
    run = subprocess.run([os.environ["XPISECT"], "lint", "--format", "json", "--level", "note", *arguments],
                         cwd=folder, capture_output=True, text=True)
    assert run.returncode in (0, 1), run.stderr
    return json.loads(run.stdout)


def marks_in(folder):
    for path in folder.rglob("*.*"):
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            if mark := re.search(r"(?:<!--|\(:) expect: (.*?) (?:-->|:\))", line):
                for words in mark[1].split(", "):
                    rule, severity, *_ = words.split() + ["warning"]
                    yield str(path.relative_to(folder)), number, rule, severity


class Corpus(unittest.TestCase):
    maxDiff = None

    def test_cases(self):
        folders = sorted((CORPUS / "cases").iterdir())
        self.assertGreater(len(folders), 30)
        for folder in folders:
            with self.subTest(folder.name):
                expected = {(f["file"], f["line"], f["rule"]) for f in json.loads((folder / "expect.json").read_text())["findings"]}
                schema = ["--schema", "schema.dtd"] if (folder / "schema.dtd").exists() else []
                report = lint(folder, *schema, next(folder.glob("main.*")).name)
                found = {(f["file"], f["line"], f["rule"]): f["severity"] for f in report["findings"]}
                self.assertEqual({key for key in found if key in expected or found[key] != "note"}, expected)

    def test_marked(self):
        folders = sorted((CORPUS / "marked").iterdir())
        self.assertGreater(len(folders), 10)
        for folder in folders:
            with self.subTest(folder.name):
                arguments = folder / "arguments"
                report = lint(folder, *(arguments.read_text().split() if arguments.exists() else ["."]))
                found = sorted((f["file"], f["line"], f["rule"], f["severity"]) for f in report["findings"])
                expected = sorted(marks_in(folder))
                self.assertEqual(([f for f in found if f not in expected], [f for f in expected if f not in found]), ([], []))
                self.assertEqual(found, expected)
                self.assertEqual(report["summary"]["undecided"], 0)
                for finding in report["findings"]:
                    self.assertTrue("core" in finding or "witness" in finding or finding["rule"] == "namespace-mismatch")


if __name__ == "__main__":
    unittest.main()
