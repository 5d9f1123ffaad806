"""`xpisect lint` as a user meets it: places, encodings, formats, baselines and bad input."""
import json
import os
import pathlib
import pty
import subprocess
import tempfile
import unittest

HEAD = '<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">\n'
TAIL = "</xsl:stylesheet>\n"
DEAD = '<xsl:template match="@a/b"/>\n'
DOCBOOK = pathlib.Path("/usr/share/xml/docbook/stylesheet/docbook-xsl")


class LintTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())

    def lint(self, *words, status=1, **options):
        run = subprocess.run([os.environ["XPISECT"], "lint", *words], cwd=options.pop("cwd", self.folder),
                             capture_output=True, text=True, timeout=120, **options)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run

    def report(self, *words, **options):
        return json.loads(self.lint("--format", "json", *words, **options).stdout)

    def places(self, *words, **options):
        return [(f["rule"], f["line"], f["column"]) for f in self.report(*words, **options)["findings"]]


class Places(LintTest):
    def test_in_a_tag_of_many_lines_past_line_65535(self):
        self.write("a.xsl", HEAD + "\n" * 70000 + '<xsl:template\n  mode="#default"\n  match="é[. &lt; 1] |\n    x | @a/b"\n/>\n' + TAIL)
        self.assertEqual(self.places("a.xsl"), [("dead-pattern", 70005, 9)])

    def test_after_references(self):
        line = '<xsl:template match="a" expand-text="yes"><p x="&#233;&amp;{@a/b}">&lt;<![CDATA[&]]>{@c/d}</p></xsl:template>\n'
        self.write("a.xsl", HEAD + line + TAIL)
        self.assertEqual(self.places("a.xsl"), [("empty-path", 2, line.index(path) + 1) for path in ("@a/b", "@c/d")])

    def test_in_any_encoding(self):
        text = HEAD + '<xsl:template match="é | @é/b"/>\n' + TAIL
        declared = '<?xml version="1.0" encoding="{}"?>'
        forms = [text.encode("utf-8-sig"), text.encode("utf-16"), text.replace("\n", "\r\n").encode(),
                 (declared.format("ISO-8859-1") + text).encode("latin-1"), (declared.format("windows-1252") + text).encode("cp1252")]
        self.write("a.xsl", text)
        expected = self.lint("a.xsl").stdout
        self.assertIn("a.xsl:2:26: warning: the pattern '@é/b' matches nothing", expected)
        for form in forms:
            self.write("a.xsl", form)
            self.assertEqual(self.lint("a.xsl").stdout, expected)

    def test_standard_input(self):
        self.assertIn("<stdin>:2:22: warning", self.lint("-", input=HEAD + DEAD + TAIL).stdout)


class Formats(LintTest):
    def test_sarif(self):
        self.write("a b#.xsl", HEAD + '<xsl:template match="a"/>\n' * 2 + TAIL)
        log = json.loads(self.lint("--format", "sarif", ".").stdout)
        self.assertEqual(log["version"], "2.1.0")
        [run] = log["runs"]
        [result] = run["results"]
        self.assertEqual(run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"], "shadowed-template")
        self.assertEqual(result["locations"], [{"physicalLocation": {
            "artifactLocation": {"uri": "a%20b%23.xsl"},
            "region": {"startLine": 2, "startColumn": 22, "endLine": 2, "endColumn": 23}}}])
        self.assertEqual(result["relatedLocations"][0]["physicalLocation"]["region"]["startLine"], 3)
        self.assertTrue(run["invocations"][0]["executionSuccessful"])

    def test_text_stays_text_in_an_annotation(self):
        self.write("a,b:\n.xsl", HEAD + "<xsl:template match=\"@a[. = '100%&#10;::error::x']/b\"/>\n" + TAIL)
        [line] = self.lint("--format", "github", ".").stdout.splitlines()
        self.assertTrue(line.startswith("::warning file=a%2Cb%3A%0A.xsl,line=2,"), line)
        self.assertIn("100%25", line)

    def test_the_witness_of_an_ambiguity_matches_both_rules(self):
        self.write("a.xsl", HEAD + '<xsl:template match="a/b">1</xsl:template><xsl:template match="b[@c]">2</xsl:template>' + TAIL)
        witness = self.report("a.xsl")["findings"][0]["witness"]
        query = f"count({witness['node']}[parent::a][@c][self::b])"
        self.assertEqual(subprocess.run(["xmllint", "--xpath", query, "-"], input=witness["xml"], capture_output=True, text=True).stdout.strip(), "1")

    def test_progress_is_for_terminals(self):
        self.write("a.xsl", HEAD + DEAD + TAIL)
        self.assertEqual(self.lint("a.xsl").stderr, "")
        reader, writer = pty.openpty()
        subprocess.run([os.environ["XPISECT"], "lint", "a.xsl"], cwd=self.folder, stdout=subprocess.DEVNULL, stderr=writer)
        self.assertIn(b"linting:", os.read(reader, 1000))
        os.close(reader)
        os.close(writer)

    def test_levels_and_disabling(self):
        self.write("a.xsl", HEAD + DEAD + '<xsl:template match="a[false()]"/>' + TAIL)
        self.assertEqual(len(self.places("a.xsl", "--level", "note")), 2)
        self.assertEqual(self.report("a.xsl", "--level", "error", status=0)["summary"]["below_level"], 2)
        self.assertEqual(self.report("a.xsl", "--disable", "empty-path,dead-pattern", status=0)["summary"]["suppressed"], 2)
        self.assertIn("no rule is called 'dead'", self.lint("a.xsl", "--disable", "dead", status=2).stderr)

    def test_every_rule_is_explained_and_documented(self):
        page = (pathlib.Path(__file__).resolve().parents[2] / "docs" / "lint.md").read_text()
        names = [line.split()[0] for line in self.lint("--explain", "all", status=0).stdout.splitlines()]
        self.assertEqual(len(names), 12)
        for name in names:
            self.assertTrue(self.lint("--explain", name, status=0).stdout.startswith(name + ": "))
            self.assertIn(f"| `{name}` |", page)


class Baselines(LintTest):
    def setUp(self):
        super().setUp()
        self.write("src/a.xsl", HEAD + DEAD + TAIL)
        self.lint("--write-baseline", "base.json", "src", status=0)

    def test_survives_moved_lines_and_another_working_folder(self):
        self.write("src/a.xsl", HEAD + '\n\n<xsl:template match="x"/>\n   ' + DEAD.replace("a/b", "a / b") + TAIL)
        summary = self.report("--baseline", "../base.json", "a.xsl", cwd=self.folder / "src", status=0)["summary"]
        self.assertEqual(summary["baselined"], 1)

    def test_hides_one_finding_for_each_entry(self):
        self.write("src/a.xsl", HEAD + DEAD + DEAD + DEAD.replace("b", "c") + TAIL)
        self.assertEqual([line for _, line, _ in self.places("--baseline", "base.json", "src")], [3, 4])

    def test_version_1_is_read_for_ever(self):
        stored = {"xpisect-baseline": 1, "findings": [{"file": "src/a.xsl", "rule": "dead-pattern", "within": "match=@a/b", "text": "@a/b"}]}
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            self.write("base.json", json.dumps(stored, indent=1).replace("\n", "\r\n").encode(encoding))
            self.lint("--baseline", "base.json", "src", status=0)
        self.assertEqual(self.report("src")["findings"][0]["fingerprint"], "7e085564aebadf70")

    def test_a_bad_one_is_refused(self):
        for text, cause in [("{\n]", "base.json:2:1: error: the baseline is not JSON"), ("[]", "not a baseline"),
                            ('{"xpisect-baseline": 2}', "later version"),
                            ('{"xpisect-baseline": 1, "findings": [{}]}', 'lacks the string "file"')]:
            self.write("base.json", text)
            self.assertIn(cause, self.lint("--baseline", "base.json", "src", status=2).stderr)

    def test_is_kept_if_a_file_is_bad(self):
        before = (self.folder / "base.json").read_text()
        self.write("src/a.xsl", HEAD)
        self.lint("--write-baseline", "base.json", "src", status=2)
        self.assertEqual((self.folder / "base.json").read_text(), before)


class BadInput(LintTest):
    def test_the_other_files_are_still_linted(self):
        self.write("a.xsl", HEAD + "<xsl:template>\n</oops>" + TAIL)
        self.write("b.xsl", HEAD + '<xsl:template match="a"><xsl:if test="a and"/><p q="{"/></xsl:template>\n' + DEAD + TAIL)
        self.write("c.sch", "<eagle/>")
        run = self.lint(".", "absent.xsl", status=2)
        for expected in ("a.xsl:3:", "b.xsl:2:43: error:", "b.xsl:2:53: error: this { is not closed", "absent.xsl: error: cannot read"):
            self.assertIn(expected, run.stderr)
        self.assertNotIn("c.sch", run.stderr)
        self.assertIn("b.xsl:3:22: warning", run.stdout)
        self.assertIn("neither XSLT nor Schematron", self.lint("c.sch", status=2).stderr)

    def test_a_misspelt_suppression_is_pointed_out(self):
        self.write("a.xsl", HEAD + "<!-- xpisect disable=dead-patern, empty-path -->\n" + DEAD + TAIL)
        self.write("b.xq", "1,\n(: xpisect disable=empty-path,Dead_Branch :)\n/@a/b")
        report = self.report("a.xsl", "b.xq")
        self.assertEqual([(p["severity"], p["file"], p["line"], p["column"]) for p in report["problems"]],
                         [("warning", "a.xsl", 2, 22), ("warning", "b.xq", 2, 31)])
        self.assertEqual([f["rule"] for f in report["findings"]], ["dead-pattern"])

    def test_only_comments_are_checked_as_suppressions(self):
        quoted = '<xsl:template match="a"><![CDATA[<!-- xpisect disable=some -->]]></xsl:template>\n'
        self.write("a.xsl", HEAD + quoted + "<!--xpisect disable=dead-pattern-->" + DEAD + TAIL)
        self.assertEqual(self.report("a.xsl", status=0)["problems"], [])

    def test_warnings_of_misspelt_suppressions_are_bounded(self):
        self.write("a.xsl", HEAD + "<!-- xpisect disable=" + "x," * 100000 + " -->" + TAIL)
        self.assertEqual(len(self.report("a.xsl", status=0)["problems"]), 20)

    def test_nothing_to_lint(self):
        self.assertIn("no file to lint", self.lint(".", status=2).stderr)
        self.assertIn("name a file or folder", self.lint(status=2).stderr)
        self.write("a.xsl", HEAD + TAIL)
        self.assertIn("the entry mode 'm' is in none", self.lint("a.xsl", "--entry-mode", "m", status=2).stderr)

    def test_a_remote_import_needs_a_catalog(self):
        self.write("own/a.xsl", HEAD + '<xsl:import href="urn:example:base"/><xsl:template match="a"/>\n<xsl:template name="n"/>' + TAIL)
        self.write("theirs/base.xsl", HEAD + DEAD + TAIL)
        self.write("catalog.xml", '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:example:base" uri="theirs/base.xsl"/></catalog>')
        self.assertIn("own/a.xsl:2:1: warning: cannot load urn:example:base", self.lint("own", status=0).stderr)
        findings = self.report("own", "--catalog", "catalog.xml", "--level", "note")["findings"]
        self.assertEqual(sorted((f["rule"], f["severity"]) for f in findings), [("dead-pattern", "note"), ("unused-named-template", "warning")])

    def test_cycles(self):
        self.write("a.xsl", HEAD + '<xsl:import href="b.xsl"/>\n' + DEAD + TAIL)
        self.write("b.xsl", HEAD + '<xsl:include href="a.xsl"/>\n' + TAIL)
        self.write("c.sch", '<schema xmlns="http://purl.oclc.org/dsdl/schematron"><include href="c.sch"/></schema>')
        run = self.lint(".", status=2)
        self.assertIn("imports or includes itself", run.stderr)
        self.assertIn("form a cycle", run.stderr)
        self.assertIn("a.xsl:3:22", run.stdout)

    def test_imports_that_double_at_each_level(self):
        for level in range(40):
            self.write(f"{level}.xsl", HEAD + f'<xsl:import href="{level + 1}.xsl"/>' * 2 * (level < 39) + DEAD + TAIL)
        self.assertIn("too many times", self.lint("0.xsl", status=2).stderr)

    def test_entities_and_depth(self):
        entities = "".join(f'<!ENTITY e{i} "{f"&e{i - 1};" * 10 if i else "x"}">' for i in range(12))
        self.write("a.xsl", f"<!DOCTYPE x [{entities}]>{HEAD}<xsl:template match='&e11;'/>{TAIL}")
        self.assertIn("entit", self.lint("a.xsl", status=2).stderr)
        for depth, status in ((990, 0), (1100, 2)):
            self.write("a.xsl", f"{HEAD}<xsl:template match='a'>{'<p>' * depth}{'</p>' * depth}</xsl:template>{TAIL}")
            self.lint("a.xsl", status=status)


@unittest.skipUnless(DOCBOOK.exists(), "needs the package docbook-xsl")
class DocBook(LintTest):
    def test_what_ships_dead(self):
        report = self.report("html/docbook.xsl", "fo/docbook.xsl", cwd=DOCBOOK)
        found = [(f["file"], f["line"], f["rule"]) for f in report["findings"]]
        self.assertIn(("html/autotoc.xsl", 440, "shadowed-template"), found)
        self.assertEqual(found.count(("html/html-rtf.xsl", 86, "shadowed-template")), 2)
        self.assertIn(("fo/xref.xsl", 337, "shadowed-template"), found)
        self.assertIn(("fo/pagesetup.xsl", 2789, "dead-branch"), found)
        self.assertEqual(report["summary"]["undecided"], 0)


class StrayFiles(LintTest):
    def test_a_folder_names_its_xsl_files_that_are_no_stylesheets(self):
        self.write("misspelt.xsl", HEAD.replace("1999", "2000") + TAIL)
        self.write("circuit.sch", "<eagle/>")
        problems = self.report(".", status=0)["problems"]
        self.assertEqual([(p["file"], p["severity"]) for p in problems], [("misspelt.xsl", "warning")])
        self.write("malformed.xsl", "<a>\n<b></a>")
        self.assertIn("malformed.xsl:2:", self.lint(".", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
