"""The linter, on one thread, by processor time.

DocBook: html/docbook.xsl of docbook-xsl, beside xsltproc running it on a one-paragraph article.
Growth: generated stylesheets whose rules mix plain names, parents of one name, values of one
attribute and class tokens, each with a conditional body; one rule in a hundred is shadowed.
"""
import json

from harness import Bench, need, table


def stylesheet(rules: int) -> str:
    lines = ['<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">']
    for i in range(rules):
        n = i - 5 if i % 100 == 99 else i
        pattern = [f"e{n}", f"e{n}/title", f"item[@type='t{n}']", f"e{n}[not(@role)]", f"ph[contains(@class, ' c{n} ')]"][n % 5]
        body = (f'<xsl:choose><xsl:when test="@a{i % 7}"><xsl:apply-templates select="e{i + 1}"/></xsl:when>'
                f'<xsl:when test="ancestor::p{i}"><xsl:value-of select="title"/></xsl:when>'
                "<xsl:otherwise><xsl:apply-templates/></xsl:otherwise></xsl:choose>")
        lines.append(f'<xsl:template match="{pattern}">{body}</xsl:template>')
    return "\n".join([*lines, "</xsl:stylesheet>"])


def run_docbook(bench: Bench) -> None:
    entry = need("/usr/share/xml/docbook/stylesheet/docbook-xsl/html/docbook.xsl", "docbook-xsl")
    dtd = need("/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd", "docbook-xml")
    article = bench.scratch / "article.xml"
    article.write_text("<article><para>x</para></article>")
    runs = {
        "xsltproc": bench.measure([need("/usr/bin/xsltproc", "xsltproc"), "--nonet", entry, article], repeats=5),
        "lint": bench.xpisect("lint", "-j", "1", entry, repeats=5),
        "lint --schema": bench.xpisect("lint", "-j", "1", "--schema", dtd, entry, repeats=5),
        "lint --schema --library": bench.xpisect("lint", "-j", "1", "--schema", dtd, "--library", entry),
    }
    table(["html/docbook.xsl", "Seconds", "Times xsltproc", "Peak MB"],
          ([name, f"{usage.seconds:.3f}", f"{usage.seconds / runs['xsltproc'].seconds:.1f}", usage.peak_kib // 1024]
           for name, usage in runs.items()))


def growth_row(bench: Bench, rules: int) -> list[object]:
    path = bench.scratch / "rules.xsl"
    path.write_text(stylesheet(rules))
    usage = bench.xpisect("lint", "-j", "1", "--format", "json", path, repeats=3)
    findings = len(json.loads(usage.output)["findings"])
    return [rules, findings, f"{usage.seconds:.2f}", round(usage.seconds / rules * 1e6), usage.peak_kib // 1024]


def run(bench: Bench) -> None:
    table(["Rules", "Findings", "Seconds", "Microseconds a rule", "Peak MB"],
          (growth_row(bench, rules) for rules in ([200] if bench.quick else [1500, 5000, 15000])))
    if not bench.quick:
        run_docbook(bench)
