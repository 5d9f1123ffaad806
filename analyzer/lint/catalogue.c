#include "analyzer/lint/catalogue.h"

#include <string.h>

static const lint_check_text texts[LINT_CHECK_COUNT] = {
    [LINT_DEAD_PATTERN] =
        {"dead-pattern", "A pattern, or a branch of one, that matches nothing",
         "No node of any tree that can arrive satisfies the pattern.\n\n"
         "    <xsl:template match=\"@*[self::cost]\"/>\n\n"
         "A name on the self axis tests for an element, so no attribute passes. Here @cost\n"
         "was meant. Correct the pattern, or remove it.\n"},
    [LINT_SHADOWED_TEMPLATE] =
        {"shadowed-template", "A template rule whose every node goes to other rules",
         "Each node that the rule, or this branch of it, matches is taken by rules that rank\n"
         "higher: by import precedence, then by priority, then by coming later.\n\n"
         "    <xsl:template match=\"parcel/@weight\">...</xsl:template>\n"
         "    <xsl:template match=\"parcel/@*\"/>\n\n"
         "Both have priority 0.5, so the second always wins. Raise the priority of the first,\n"
         "narrow the second, or remove one. Overriding an import with the same pattern is\n"
         "deliberate, and only a note.\n"},
    [LINT_UNREACHABLE_TEMPLATE] =
        {"unreachable-template", "A template rule whose nodes are never selected in its mode",
         "The mode is entered, but neither xsl:apply-templates nor a built-in rule ever brings\n"
         "it a node that the pattern matches.\n\n"
         "    <xsl:apply-templates select=\"//title\" mode=\"toc\"/>\n"
         "    <xsl:template match=\"title\" mode=\"toc\">...</xsl:template>\n"
         "    <xsl:template match=\"footnote\" mode=\"toc\"/>\n\n"
         "Select the nodes, or remove the rule. Use --library for code that others import.\n"},
    [LINT_UNREACHABLE_MODE] =
        {"unreachable-mode", "A template rule in a mode that is never entered",
         "No xsl:apply-templates that can run names the mode. It may be misspelt here or at\n"
         "the call. If the processor is started in it, say so with --entry-mode; for code\n"
         "that others import, use --library.\n"},
    [LINT_UNDEFINED_MODE] =
        {"undefined-mode", "A call into a mode that has no rule",
         "Only the built-in rules run, and they copy all text to the output. The mode may be\n"
         "misspelt, or a module left out. If the built-in rules are what you want, declare\n"
         "the mode with xsl:mode, or suppress the finding.\n"},
    [LINT_UNUSED_NAMED_TEMPLATE] =
        {"unused-named-template", "A named template that nothing live calls",
         "No xsl:call-template that can run names the template. If the processor is started\n"
         "at it, say so with --entry-template; for code that others import, use --library.\n"},
    [LINT_AMBIGUOUS_MATCH] =
        {"ambiguous-match", "Two template rules of equal rank that match one node",
         "A processor may stop with an error (XTDE0540), or take the later rule. The finding\n"
         "comes with a document that has such a node.\n\n"
         "    <xsl:template match=\"remark[not(node())]\"/>\n"
         "    <xsl:template match=\"entry/remark\">...</xsl:template>\n\n"
         "Give one of them a priority. Where the rules differ only in independent tests of\n"
         "values, which real data may never combine, it is a note.\n"},
    [LINT_EMPTY_PATH] =
        {"empty-path", "A path, or a part of one, that selects nothing in its context",
         "The context is the template's pattern, the enclosing xsl:for-each, and the tests\n"
         "that hold or have failed on the way.\n\n"
         "    <xsl:for-each select=\"@*[not(self::cost)]\">\n\n"
         "self::cost selects only elements, so the filter removes nothing. The idioms /.. and\n"
         "() are not reported.\n"},
    [LINT_DEAD_BRANCH] =
        {"dead-branch", "A conditional branch that cannot be taken",
         "The test contradicts itself, the template's pattern, an enclosing test, or the\n"
         "failure of an earlier xsl:when.\n\n"
         "    <xsl:when test=\"@size &gt; 10\">...</xsl:when>\n"
         "    <xsl:when test=\"@size &gt; 100\">...</xsl:when>\n\n"
         "Reorder the branches, correct the test, or remove the branch. A constant test, such\n"
         "as false(), is deliberate, and only a note.\n"},
    [LINT_SHADOWED_RULE] =
        {"shadowed-rule", "A Schematron rule hidden by earlier rules of its pattern",
         "Within a pattern, a node is checked only by the first rule that matches it. The\n"
         "assertions of a hidden rule never run, so invalid documents pass in silence.\n\n"
         "    <rule context=\"totals\"><assert test=\"net\"/></rule>\n"
         "    <rule context=\"bill/totals\"><assert test=\"gross\"/></rule>\n\n"
         "Merge the rules, or move one into a pattern of its own.\n"},
    [LINT_SCHEMA_DEAD] =
        {"schema-dead", "Code that is dead in every valid document",
         "One of the other findings, which holds only for documents that satisfy --schema or\n"
         "--keys. The usual cause is a misspelt name, or a child that cannot occur there.\n"
         "The schema is never applied to temporary trees or to other documents.\n"},
    [LINT_NAMESPACE_MISMATCH] =
        {"namespace-mismatch", "A name in no namespace where one seems to be meant",
         "An unprefixed name in XPath is in no namespace, whatever default xmlns is in scope.\n\n"
         "    <xsl:stylesheet xmlns=\"urn:harbour\" xmlns:h=\"urn:harbour\" ...>\n"
         "      <xsl:template match=\"berth\">\n\n"
         "Write h:berth, or set xpath-default-namespace. This is the only rule that guesses:\n"
         "it goes by the file's other names and its default xmlns.\n"},
};

const lint_check_text *xpi_lint_check_text(lint_check check)
{
    return &texts[check];
}

lint_check xpi_lint_check_named(const char *name, size_t length)
{
    lint_check check = 0;
    while (check < LINT_CHECK_COUNT &&
           (strlen(texts[check].name) != length || strncmp(texts[check].name, name, length) != 0))
        check++;
    return check;
}
