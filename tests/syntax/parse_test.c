#include "fixture.h"

#include "xpath/syntax/inspect.h"
#include "xpath/syntax/print.h"

TestSuite(parse, .init = open_arena, .fini = close_arena);

static void expect_same_tree(const char *text, xpi_version version, const char *meaning)
{
    cr_expect(xpi_expr_equals(parse_as(text, version), parse(meaning)), "%s is not %s", text,
              meaning);
}

Test(parse, groups_operators_by_precedence)
{
    static const char *const cases[][2] = {
        {"a or b and c", "a or (b and c)"},
        {"a = b || c", "a = (b || c)"},
        {"1 to 2 + 3 * 4", "1 to (2 + (3 * 4))"},
        {"a * b | c intersect d", "a * (b | (c intersect d))"},
        {"a intersect b except c intersect d", "((a intersect b) except c) intersect d"},
        {"-a | b", "(-a) | b"},
        {"-a ! b/c", "-(a ! (b/c))"},
        {"- - 1", "+1"},
        {"-1 => abs() => f(2)", "f(abs(-1), 2)"},
        {"a => $f(1)", "$f(a, 1)"},
        {"a cast as xs:int treat as item() instance of node()",
         "((a cast as xs:int) treat as item()) instance of node()"},
        {"4 treat as item() + - 5", "(4 treat as item()+) - 5"},
        {"if (a) then b else c, d", "(if (a) then b else c), d"},
    };
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++)
        expect_same_tree(cases[i][0], XPI_XPATH_BOTH, cases[i][1]);
}

Test(parse, expands_abbreviations)
{
    static const char *const cases[][2] = {
        {"//a/..", "/descendant-or-self::node()/child::a/parent::node()"},
        {"@a", "attribute :: a"},
        {"attribute(a)", "attribute::a"},
        {"element(a)", "child::a"},
        {"element(*)", "*"},
        {"namespace-node()", "namespace::*"},
        {"a union b", "a | b"},
        {"?a", ".?('a')"},
        {"map {$m?a:b}", "map {($m?a) : b}"},
        {"Q{ http://www.w3.org/2005/xpath-functions }not(a)", "not(a)"},
        {"processing-instruction('a')", "processing-instruction(a)"},
        {"'it''s'", "\"it's\""},
        {"a(: one (: two :) :)/(::)b", "a/b"},
        {"div div div", "child::div div child::div"},
        {"* * *", "child::* * child::*"},
        {"for/if/return", "child::for/child::if/child::return"},
    };
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++)
        expect_same_tree(cases[i][0], XPI_XPATH_BOTH, cases[i][1]);
}

Test(parse, follows_xpath_1_where_the_grammars_differ)
{
    static const char *const cases[][2] = {{"1 < 2 < 3", "(1 < 2) < 3"},
                                           {"a = b < c", "a = (b < c)"},
                                           {"a = b != c", "(a = b) != c"},
                                           {"5mod 2", "5 mod 2"}};
    xpi_error error;
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++) {
        expect_same_tree(cases[i][0], XPI_XPATH_1, cases[i][1]);
        cr_expect_null(try_parse(cases[i][0], XPI_XPATH_BOTH, &error), "%s", cases[i][0]);
    }
    expect_same_tree("-a | b", XPI_XPATH_1, "-(a | b)");
}

Test(parse, says_what_was_expected_and_where)
{
    static const struct {
        const char *text;
        uint32_t offset;
        const char *message;
    } cases[] = {
        {"", 0, "expected an expression, but the query ends here"},
        {"a/", 2, "expected a step after '/'"},
        {"a[b", 3, "expected ']'"},
        {"f(a b)", 4, "expected ',' or ')', but found 'b'"},
        {"a == 1", 3, "equality is written '='"},
        {"a && b", 2, "write 'and'"},
        {"a[!b]", 2, "negation is written not(...)"},
        {"1 < 2 < 3", 6, "a comparison cannot follow another"},
        {"a = 'b", 4, "expected a closing ' for this string"},
        {"a (: b", 2, "expected ':)'"},
        {"Q{u", 0, "after 'Q{'"},
        {"preceeding::a", 0, "expected an axis"},
        {"1 + if (a) then b else c", 4, "in parentheses"},
        {"10div 3", 2, "after the number"},
        {"/ * 5", 4, "expected an operator"},
        {"for $a at $i in b return c", 7, "expected 'in'"},
        {"<a/>", 0, "expected an expression"},
        {"a\xFF", 1, "the byte 0xFF is not UTF-8"},
        {"a\x01", 1, "U+0001"},
    };
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++) {
        xpi_error error;
        cr_assert_null(try_parse(cases[i].text, XPI_XPATH_BOTH, &error), "%s", cases[i].text);
        cr_expect_eq(error.code, XPI_ERROR_SYNTAX);
        cr_expect_eq(error.span.start, cases[i].offset, "%s: %u", cases[i].text, error.span.start);
        cr_expect(strstr(error.message, cases[i].message), "%s: %s", cases[i].text, error.message);
    }
}

static void expect_span(xpi_span span, uint32_t start, uint32_t end)
{
    cr_expect(span.start == start && span.end == end, "%u to %u", span.start, span.end);
}

Test(parse, keeps_spans)
{
    const xpi_expr *path = parse(" (a | b)//child::c[1] ");
    expect_span(path->span, 1, 21);
    expect_span(path->operands[0]->span, 2, 7);
    expect_span(path->operands[0]->outer_span, 1, 8);
    expect_span(path->operands[1]->span, 8, 10);
    expect_span(path->operands[2]->span, 10, 21);
    expect_span(path->operands[2]->step.test_span, 17, 18);
}

Test(parse, resolves_names)
{
    xpi_prefixes unbound = {0};
    xpi_static_context context = {.default_element_namespace = "d", .unbound_prefixes = &unbound};
    const char *text = "a/@a/p:a/@xml:a/Q{}a/p:*/*:a";
    static const char *const uris[] = {
        "d", "", XPI_UNBOUND_NAMESPACE "p", XPI_XML_NAMESPACE, "", XPI_UNBOUND_NAMESPACE "p", NULL};
    xpi_error error;
    const xpi_expr *path = xpi_parse_xpath(&arena, text, strlen(text), &context, &error);
    for (size_t i = 0; i < XPI_COUNT_OF(uris); i++)
        cr_expect(xpi_same_text(path->operands[i]->step.test.name.uri, uris[i]), "step %zu", i);
    cr_assert(xpi_parse_xpath(&arena, "p:a | q:a", 9, &context, &error));
    cr_expect_eq(unbound.count, 2);
    cr_expect_null(xpi_parse_xpath(&arena, "p:a", 3, NULL, &error));
}

Test(parse, scopes_variables)
{
    const xpi_expr *sequence = parse("for $a in $a, $a in $a return $a, $a");
    const xpi_expr *const *loop = sequence->operands[0]->operands;
    cr_expect_null(loop[0]->operands[0]->variable.binding);
    cr_expect_eq(loop[1]->operands[0]->variable.binding, loop[0]->clause.binding);
    cr_expect_eq(loop[2]->variable.binding, loop[1]->clause.binding);
    cr_expect_null(sequence->operands[1]->variable.binding);
}

Test(parse, refuses_nesting_past_the_limit)
{
    static const char *const cases[][3] = {
        {"(", "a", ")"},
        {"a[", "a", "]"},
        {"f(", "a", ")"},
        {"if (a) then b else ", "a", ""},
        {"", "a", " => f()"},
        {"", "$m", "?a"},
        {"", "$f", "()"},
        {"", "a", " except a intersect a"},
        {"", "1", " < 1"},
        {"-a | ", "a", ""},
        {"let $a := ", "1", " return 1"},
    };
    xpi_error error;
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++) {
        const char *const *part = cases[i];
        parse_as(repeated(part[0], part[1], part[2], XPI_MAX_NESTING / 2 - 1), XPI_XPATH_1);
        cr_assert_null(try_parse(repeated(part[0], part[1], part[2], 20000), XPI_XPATH_1, &error));
        cr_expect_eq(error.code, XPI_ERROR_LIMIT, "%s%s%s", part[0], part[1], part[2]);
    }
    parse(repeated("(", "a", ")", XPI_MAX_NESTING));
    cr_expect_null(try_parse(repeated("(", "a", ")", XPI_MAX_NESTING + 1), XPI_XPATH_3, &error));
    /* Chains that nest to the left add up, though each is short. */
    const char *stacked = repeated("(", "a", repeated("", ")", " => f()", 100), 100);
    cr_expect_null(try_parse(stacked, XPI_XPATH_3, &error));
    const char *tall = repeated("x[a or b and c = d + e * f | ", "x", "]", XPI_MAX_NESTING);
    cr_assert_null(try_parse(tall, XPI_XPATH_3, &error));
    cr_expect_eq(error.code, XPI_ERROR_LIMIT);
    cr_expect_null(
        try_parse(repeated("", "a", " => f()", XPI_MAX_NESTING + 1), XPI_XPATH_3, &error));
    parse(repeated("x/y[a or b and ", "x", "]", XPI_MAX_NESTING - 1));
    const char *type = xpi_format(&arena, "a instance of %s", repeated("array(", "*", ")", 20000));
    cr_assert_null(try_parse(type, XPI_XPATH_3, &error));
    cr_expect_eq(error.code, XPI_ERROR_LIMIT);
}

Test(parse, refuses_text_past_the_limit)
{
    xpi_error error;
    const char *text = repeated("", "a", "               ", XPI_MAX_QUERY_BYTES / 15 + 1);
    cr_expect(xpi_parse_xpath(&arena, text, XPI_MAX_QUERY_BYTES, NULL, &error));
    cr_assert_null(xpi_parse_xpath(&arena, text, XPI_MAX_QUERY_BYTES + 1, NULL, &error));
    cr_expect_eq(error.code, XPI_ERROR_LIMIT);
}

Test(parse, keeps_long_chains_flat)
{
    enum {
        LENGTH = 100000
    };
    static const char *const links[] = {"a/", "a | ", "a - ", "a, "};
    for (size_t i = 0; i < XPI_COUNT_OF(links); i++) {
        const char *text = repeated(links[i], "a", "", LENGTH);
        const xpi_expr *chain = parse(text);
        cr_expect_eq(chain->operand_count, LENGTH + 1);
        cr_expect(strcmp(xpi_expr_text(&arena, chain), text) == 0, "%s", links[i]);
        xpi_arena_clear(&arena);
    }
    const char *lets =
        xpi_format(&arena, "let $a := 1%s return $b", repeated(",$b:=$a", "", "", 20000));
    cr_expect(xpi_expr_equals(parse(lets), parse(lets)));
}
