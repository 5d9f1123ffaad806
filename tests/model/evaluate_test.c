/* The expected values are worked out from the specifications. */
#include "tests/model/fixture.h"
#include "tests/support/random.h"
#include "xpath/model/evaluate.h"
#include "xpath/model/number_text.h"
#include "xpath/model/xml_write.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/parse.h"

#include <regex.h>

TestSuite(evaluate, .init = set_up, .fini = tear_down);

static const char document[] =
    "<r xml:lang='en-GB' xmlns:p='urn:p'><a n='1' xml:id='i'>x<b>2</b></a><a n='1e1' p:m='y'/>"
    "<!--c--><p:c>é z</p:c><?t d?></r>";

static const xpi_expr *parsed(const char *text, xpi_version version, bool is_pattern)
{
    xpi_error error = {0};
    xpi_static_context context = {.version = version};
    const xpi_expr *expr = (is_pattern ? xpi_parse_pattern : xpi_parse_xpath)(
        &arena, text, strlen(text), &context, &error);
    cr_assert_not_null(expr, "%s: %s", text, error.message);
    return expr;
}

static const char *shown(xpi_evaluation result)
{
    if (result.status != XPI_EVAL_OK)
        return result.status == XPI_EVAL_ERROR         ? "error"
               : result.status == XPI_EVAL_UNSUPPORTED ? "unsupported"
                                                       : "out of budget";
    xpi_buffer out = {.arena = &arena};
    for (size_t i = 0; i < result.value.count; i++) {
        xpi_item item = result.value.items[i];
        xpi_append(&out, i ? " " : "");
        if (item.type == XPI_VALUE_NODE)
            xpi_append(&out, xpi_node_named_path(&arena, item.node));
        else if (item.type == XPI_VALUE_BOOLEAN)
            xpi_append(&out, item.boolean ? "true" : "false");
        else if (item.type == XPI_VALUE_STRING || item.type == XPI_VALUE_UNTYPED)
            xpi_appendf(&out, "'%s'", item.string);
        else
            xpi_append(&out, xpi_number_text_1(&arena, item.number));
    }
    return xpi_buffer_text(&out);
}

static const char *value_of(const xpi_expr *expr, xpi_version version, xpi_node *context)
{
    return shown(xpi_evaluate(&arena, expr, &(xpi_environment){version, context, {0}, NULL}));
}

typedef struct {
    const char *query, *in_1, *in_3; /* the last is NULL where it is the same */
} row;

static void check(const row *rows, size_t count)
{
    xpi_node *context = tree_of(document)->first_child;
    for (const row *at = rows; at < rows + count; at++) {
        const char *old = value_of(parsed(at->query, XPI_XPATH_1, false), XPI_XPATH_1, context);
        const char *new = value_of(parsed(at->query, XPI_XPATH_3, false), XPI_XPATH_3, context);
        cr_expect_str_eq(old, at->in_1, "1.0: %s gives %s", at->query, old);
        cr_expect_str_eq(new, at->in_3 ? at->in_3 : at->in_1, "3.1: %s gives %s", at->query, new);
    }
}

Test(evaluate, paths)
{
    static const row rows[] = {
        {"a[1]/@n/following::*", "/r/a[1]/b /r/a[2] /r/p:c", NULL},
        {"a[2]/@n/preceding::*", "/r/a[1] /r/a[1]/b", NULL},
        {"*:c/preceding::*[1]", "/r/a[2]", NULL},
        {"(*:c/preceding::*)[1]", "/r/a[1]", NULL},
        {"//*[1]", "/r /r/a[1] /r/a[1]/b", NULL},
        {"//*[number(@n) + 0]", "/r/a[1]", NULL},
        {"(. | a/@n)/descendant-or-self::attribute()", "/r/a[1]/@n /r/a[2]/@n", NULL},
        {"(a[2], a[1])/position()", "1 2", NULL},
        {"(a[2], a[1], a[2])/.", "/r/a[1] /r/a[2]", NULL},
        {"* except (a intersect *[1])", "/r/a[2] /r/p:c", NULL},
        {"a/(b, 1)", "error", NULL},
        {"a/1/b", "error", NULL},
        {"a[@n = current()/a[1]/@n]", "/r/a[1]", NULL},
        {"a[1] << a[2], a[1] is a[1], x is a[1]", "true true", NULL},
        {"namespace::*", "unsupported", NULL},
        {"element(a, xs:date)", "unsupported", NULL}};
    check(rows, XPI_COUNT_OF(rows));
}

Test(evaluate, comparisons_and_arithmetic)
{
    static const row rows[] = {{"a/@n = 10", "false", "true"},
                               {"a[2]/@n > '2'", "false", NULL},
                               {"'10' < '9'", "false", "true"},
                               {"x = false()", "true", "false"},
                               {"a[2] = true()", "true", "error"},
                               {"a[1] > 1", "false", "error"},
                               {"1 = '1'", "true", "error"},
                               {"comment() = 1", "false", "error"},
                               {"a/@n != a/@n", "true", NULL},
                               {"a[1]/@n eq 1", "error", NULL},
                               {"a[1]/@n eq '1', x eq 1", "true", NULL},
                               {"0.1 + 0.2 = 0.3", "false", "true"},
                               {"1 div 0", "Infinity", "error"},
                               {"1 div 8, -7 mod 2, -7 idiv 2, 7.5 mod 2", "0.125 -1 -3 1.5", NULL},
                               {"1 div 3", "0.3333333333333333", "unsupported"},
                               {"9007199254740993 = 9007199254740992", "true", "unsupported"},
                               {"x + 1", "NaN", ""},
                               {"a/@n + 1", "2", "error"},
                               {"string(1e6), string(-0e0), string(1e0 div 0)",
                                "'1000000' '0' 'Infinity'", "'1.0E6' '-0' 'INF'"}};
    check(rows, XPI_COUNT_OF(rows));
}

Test(evaluate, functions)
{
    static const row rows[] = {
        {"name(*[3]), local-name(*[3]), namespace-uri(*[3]), name(a/@*:m), name(x)",
         "'p:c' 'c' 'urn:p' 'p:m' ''", NULL},
        {"name(*)", "'a'", "error"},
        {"string(), string-length(*[3])", "'x2é z' 3", NULL},
        {"substring('12345', 1.5, 2.6), substring('12345', 0e0 div 0), substring('éa', 2)",
         "'234' '' 'a'", NULL},
        {"substring('12345', -1e0 div 0, 1e0 div 0), substring('12345', -42, 1e0 div 0)",
         "'' '12345'", NULL},
        {"translate('--aéa--', 'aé-a', 'Aß'), normalize-space(' a \n b ')", "'AßA' 'a b'", NULL},
        {"substring-before('a/b', '/'), substring-after('a/b', ''), substring-after('a', 'b')",
         "'a' 'a/b' ''", NULL},
        {"contains(1, '1')", "true", "error"},
        {"round(2.5), round(-2.5), round(0.49999999999999994e0), floor(-1.5), ceiling(1.2), "
         "abs(-2)",
         "3 -2 0 -2 2 2", NULL},
        {"number('+1'), number(' 1 '), number('-'), number(x)", "NaN 1 NaN NaN", "1 1 NaN NaN"},
        {"sum(a/@n), sum(x)", "NaN 0", "11 0"},
        {"min((3, 1, 2)), max(('a', 'b')), avg((1, 2)), max(x)", "1 'b' 1.5", NULL},
        {"lang('EN'), a[1]/lang('en-gb'), lang('e')", "true true false", NULL},
        {"id('j i')", "/r/a[1]", NULL},
        {"id('y')", "unsupported", NULL},
        {"generate-id(a[1]) = generate-id(a[1]), generate-id(a[1]) = generate-id(), generate-id(x)",
         "true false ''", NULL},
        {"generate-id() = 'id1'", "unsupported", NULL},
        {"starts-with(generate-id(), 'i')", "unsupported", NULL},
        {"upper-case('a1'), lower-case('A'), ends-with('ab', 'b'), compare('a', 'b')",
         "'A1' 'a' true -1", NULL},
        {"upper-case('ß')", "unsupported", NULL},
        {"string-join(tokenize(' a  b'), '-'), contains-token('a b', ' b '), "
         "string-to-codepoints('é')",
         "'a-b' true 233", NULL},
        {"reverse(tail(1 to 3)), head(x), subsequence(1 to 5, 2, 2)", "3 2 2 3", NULL},
        {"remove(1 to 3, 2), insert-before((1, 2), 2, 9), index-of((1, 'a', 1), 1)",
         "1 3 1 9 2 1 3", NULL},
        {"distinct-values((1, 1.0, '1', a/@n))", "1 '1' '1e1'", NULL},
        {"exists(x), empty(x), has-children(), root(), data(a/@n)", "false true true / '1' '1e1'",
         NULL},
        {"exactly-one(a)", "error", NULL},
        {"boolean((1, 2))", "error", NULL},
        {"key('k', 1)", "unsupported", NULL},
        {"$free", "unsupported", NULL}};
    check(rows, XPI_COUNT_OF(rows));
}

Test(evaluate, regular_expressions)
{
    static const row rows[] = {
        {"matches('aB', '^[a-c]+$', 'i'), matches('_', '\\w'), matches('a\n', 'a$|a.')",
         "true false false", NULL},
        {"matches('é1', '^[^\\s]\\d$'), matches('a\n', 'a.', 's')", "true true", NULL},
        {"replace('abracadabra', 'a(.)', 'a$1$1'), replace('abra', 'a.*?a|x', '\\$')",
         "'abbraccaddabbra' '$'", NULL},
        {"replace('AAAA', 'A+?', 'b'), replace('ab', '(x)|^a', '[$1]')", "'bbbb' '[]b'", NULL},
        {"tokenize(',a, b,', ',\\s*'), tokenize('', ',')", "'' 'a' 'b' ''", NULL},
        {"tokenize('a', 'x*')", "error", NULL},
        {"replace('a', 'b', '$')", "error", NULL},
        {"matches('é', '\\w')", "unsupported", NULL},
        {"matches('a', '\\p{L}')", "unsupported", NULL},
        {"matches('a', '[a-z-[b]]')", "unsupported", NULL},
        {"matches('a', '(a')", "unsupported", NULL},
        {"matches('a', '[a')", "unsupported", NULL}};
    check(rows, XPI_COUNT_OF(rows));
}

static const char *random_regex(test_random *random, unsigned depth)
{
    static const char *const atoms[] = {"a", "b", ".", "[ab]", "[^a]", "[b-c]"};
    static const char *const repeats[] = {"", "", "?", "*", "+", "{2}", "{1,2}", "{2,}"};
    const char *atom = RANDOM_PICK(random, atoms);
    if (depth && random_chance(random, 70)) {
        const char *first = random_regex(random, depth - 1);
        const char *between = random_chance(random, 40) ? "|" : "";
        atom = xpi_format(&arena, "(%s%s%s)", first, between, random_regex(random, depth - 1));
    }
    return xpi_format(&arena, "%s%s", atom, RANDOM_PICK(random, repeats));
}

Test(evaluate, regular_expressions_match_as_those_of_posix)
{
    static const char *const texts[] = {"", "a", "b", "ab", "ba", "aab", "abcab", "ccbb", "aaaa"};
    test_random random = random_from(56);
    xpi_node *root = tree_of("<a/>");
    size_t counts[2] = {0};
    for (size_t round = 0; round < random_rounds(600); round++) {
        const char *pattern =
            xpi_format(&arena, round % 4 ? "^%s$" : "%s", random_regex(&random, 2));
        const char *text = RANDOM_PICK(&random, texts);
        const char *query = xpi_format(&arena, "matches('%s', '%s')", text, pattern);
        const char *ours = value_of(parsed(query, XPI_XPATH_3, false), XPI_XPATH_3, root);
        if (xpi_same_text(ours, "unsupported"))
            continue;
        regex_t posix;
        cr_assert_eq(regcomp(&posix, pattern, REG_EXTENDED | REG_NOSUB), 0);
        bool is_match = regexec(&posix, text, 0, NULL, 0) == 0;
        regfree(&posix);
        cr_assert_str_eq(ours, is_match ? "true" : "false", "%s", query);
        counts[is_match]++;
    }
    cr_assert(counts[false] > 100 && counts[true] > 100);
}

Test(evaluate, forms_and_types)
{
    static const row rows[] = {
        {"for $i in 1 to 2, $j in $i to 2 return $i * 10 + $j", "11 12 22", NULL},
        {"let $a := a return count($a[b])", "1", NULL},
        {"some $x in a satisfies $x/b, every $x in a satisfies $x/b, every $x in x satisfies 0",
         "true false true", NULL},
        {"if (x) then error() else 'a' || 1 || ()", "'a1'", NULL},
        {"(3, 1) ! (. + position())", "4 3", NULL},
        {"a instance of element(a)+, a instance of node()?, 1 instance of xs:decimal",
         "true false true", NULL},
        {"data(a[1]) instance of xs:string, () instance of empty-sequence()", "false true", NULL},
        {"'1.5' castable as xs:integer, ' 1 ' cast as xs:boolean, xs:integer(-1.5), x cast as "
         "xs:double?",
         "false true -1", NULL},
        {"a treat as text()*", "error", NULL},
        {"xs:date('2020-01-01')", "unsupported", NULL},
        {"map {}", "unsupported", NULL}};
    check(rows, XPI_COUNT_OF(rows));
}

static const char *matches_in(xpi_node *root, const char *pattern)
{
    const xpi_expr *everything =
        parsed("descendant-or-self::node() | descendant-or-self::*/@n", XPI_XPATH_3, false);
    return value_of(xpi_build_path(&arena, everything, parsed(pattern, XPI_XPATH_3, true)),
                    XPI_XPATH_3, root);
}

Test(evaluate, patterns)
{
    static const char *const rows[][3] = {/* in a document, and under a parentless element */
                                          {"/", "/", ""},
                                          {"document-node()", "/", ""},
                                          {"a", "/a /a/a", ". ./a"},
                                          {"a[1]/@n", "/a/@n", "./@n"},
                                          {"/a | b", "/a /a/b", "./b"},
                                          {"node()", "/a /a/b /a/a", ". ./b ./a"},
                                          {"*[2]", "/a/a", "./a"},
                                          {"(a | b)[last()]", "/a /a/a", ". ./a"},
                                          {"*[* = current()]", "/a", "."},
                                          {".[. = '1']", "/a/@n", "./@n"},
                                          {"* except b", "/a /a/a", ". ./a"},
                                          {"* except a/b", "unsupported", "unsupported"}};
    for (size_t i = 0; i < XPI_COUNT_OF(rows); i++) {
        xpi_node *root = tree_of("<a n='1'><b/><a/></a>");
        const char *found = matches_in(root, rows[i][0]);
        cr_expect_str_eq(found, rows[i][1], "%s matches %s", rows[i][0], found);
        xpi_node *top = root->first_child;
        xpi_node_detach(top);
        xpi_tree_number(top);
        found = matches_in(top, rows[i][0]);
        cr_expect_str_eq(found, rows[i][2], "%s matches %s with no document", rows[i][0], found);
    }
}

Test(evaluate, a_host_sets_current)
{
    const xpi_expr *inner = parsed("../*[name() = name(current())][2]", XPI_XPATH_3, false);
    const xpi_expr *outer = xpi_build_path(&arena, parsed("/r/a[1]", XPI_XPATH_3, false),
                                           xpi_build_hosted(&arena, inner, 1));
    cr_assert_str_eq(value_of(outer, XPI_XPATH_3, tree_of(document)), "/r/a[2]");
}

static const char *repeated(const char *text, size_t count)
{
    xpi_buffer out = {.arena = &arena};
    for (size_t i = 0; i < count; i++)
        xpi_append(&out, text);
    return xpi_buffer_text(&out);
}

static xpi_node *many(size_t count, bool is_deep)
{
    xpi_node *root = tree_of("<a/>");
    xpi_node *parent = root->first_child;
    for (size_t i = 1; i < count; i++) {
        xpi_node_append(parent, xpi_node_new(&arena, XPI_KIND_ELEMENT, parent->name));
        parent = is_deep ? parent->last_child : parent;
    }
    xpi_tree_number(root);
    return root;
}

static const char *within(int64_t work, xpi_node *root, const char *query)
{
    xpi_budget budget = xpi_budget_of(work, 0);
    return shown(xpi_evaluate(&arena, parsed(query, XPI_XPATH_3, false),
                              &(xpi_environment){XPI_XPATH_3, root, {0}, &budget}));
}

Test(evaluate, long_paths_take_linear_work)
{
    static const char *const steps[] = {"/a", "//a", "/descendant::a"};
    for (size_t i = 0; i < XPI_COUNT_OF(steps); i++)
        cr_assert_str_eq(within(40000, many(2000, true),
                                xpi_format(&arena, "count(%s)", repeated(steps[i], 2000))),
                         "1");
    cr_assert_str_eq(
        within(40000, many(2000, false),
               xpi_format(&arena, "count(a/a[1]%s)", repeated("/following-sibling::a", 1990))),
        "9");
}

Test(evaluate, nested_filters_take_polynomial_work)
{
    const char *query =
        xpi_format(&arena, "count(//a%s[b]%s)", repeated("[../a", 60), repeated("]", 60));
    cr_assert_str_eq(within(1000000, many(30, false), query), "0");
    query = xpi_format(&arena, "count(//a%s[last() = 0]%s)", repeated("[../a[position()]", 60),
                       repeated("]", 60));
    cr_assert_str_eq(within(3000000, many(30, false), query), "0");
}

Test(evaluate, large_values_spend_the_budget)
{
    cr_assert_str_eq(within(10000, many(1, true), "count(1 to 1000000000)"), "out of budget");
    const char *query =
        xpi_format(&arena, "let $s := 'x'%s return $s", repeated(", $s := $s || $s", 60));
    cr_assert_str_eq(within(10000, many(1, true), query), "out of budget");
}
