#include "fixture.h"

#include "xpath/syntax/functions.h"
#include "xpath/syntax/inspect.h"
#include "xpath/syntax/pattern.h"

TestSuite(inspect, .init = open_arena, .fini = close_arena);

Test(inspect, tells_trees_apart_but_for_the_names_of_bound_variables)
{
    static const char *const different[][2] = {
        {"a", "@a"},
        {"p:a", "q:a"},
        {"1", "1.0"},
        {"0.10000000000000000001", "0.10000000000000000002"},
        {"a + b", "a - b"},
        {"a = b", "a eq b"},
        {"$a", "$b"},
        {"element(a, xs:int)", "element(a, xs:date)"},
        {"a instance of b", "a instance of b?"},
        {"for $a in 1, $b in 2 return $a", "for $a in 1, $b in 2 return $b"},
        {"for $a in 1 return $a", "for $b in 1 return $a"},
        {"some $a in 1 satisfies some $b in 2 satisfies $a",
         "some $a in 1 satisfies some $a in 2 satisfies $a"},
    };
    for (size_t i = 0; i < XPI_COUNT_OF(different); i++)
        cr_expect_not(xpi_expr_equals(parse(different[i][0]), parse(different[i][1])), "%s",
                      different[i][0]);
    const xpi_expr *first = parse("for $a in 01 return function($b) {$a, $b, $c}");
    const xpi_expr *second = parse("for $b in 1 return function($a) {$b, $a, $c}");
    cr_expect(xpi_expr_equals(first, second));
    cr_expect_eq(xpi_expr_hash(first), xpi_expr_hash(second));
}

Test(inspect, finds_what_is_read_of_the_focus)
{
    static const struct {
        const char *text;
        unsigned reads;
    } cases[] = {
        {"1 + xs:int('2')", 0},
        {"a[position() = last()]", XPI_READS_ITEM},
        {"position() = last()", XPI_READS_POSITION | XPI_READS_SIZE},
        {"name()", XPI_READS_ITEM},
        {"name($v/a)", XPI_READS_VARIABLE},
        {"key('k', 1)", XPI_READS_ITEM},
        {"doc('d')/a[current()]", XPI_READS_CURRENT},
        {"1 ! last()", 0},
        {"position#0", XPI_READS_POSITION},
        {"my:f()", XPI_READS_ITEM},
    };
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++)
        cr_expect_eq(xpi_expr_reads(parse(cases[i].text)), cases[i].reads, "%s", cases[i].text);
}

Test(inspect, finds_the_predicates_that_may_be_about_positions)
{
    static const char *const positional[] = {"1",
                                             "$n",
                                             "last() > 1",
                                             "count(a)",
                                             "a/number()",
                                             "my:f()",
                                             "(a, 1)[1]",
                                             "a + 1",
                                             "if (a) then 1 else b",
                                             "head((1, a))",
                                             "1 ! .",
                                             "dyn:evaluate('position()') = 1"};
    static const char *const plain[] = {"a[1]",       "$n = 1",  "not($n)",
                                        "a/string()", "head(a)", "a ! .",
                                        "id('a')",    "'1'",     "$n treat as node()"};
    for (size_t i = 0; i < XPI_COUNT_OF(positional); i++)
        cr_expect(xpi_is_positional(parse(positional[i])), "%s", positional[i]);
    for (size_t i = 0; i < XPI_COUNT_OF(plain); i++)
        cr_expect_not(xpi_is_positional(parse(plain[i])), "%s", plain[i]);
}

Test(inspect, knows_the_arities_of_built_in_functions)
{
    static const char *const known[] = {"QName#2",     "zero-or-one#1", "concat#9", "format-date#5",
                                        "map:merge#2", "math:exp#1",    "xs:int#1"};
    static const char *const unknown[] = {"concat#1",  "format-date#3", "key#2",
                                          "math:ex#1", "xs:NOTATION#1", "xs:int#2"};
    for (size_t i = 0; i < XPI_COUNT_OF(known); i++) {
        const xpi_extended *function = parse(known[i])->extended;
        cr_expect(xpi_is_built_in_function(function->name, function->arity), "%s", known[i]);
    }
    for (size_t i = 0; i < XPI_COUNT_OF(unknown); i++) {
        const xpi_extended *function = parse(unknown[i])->extended;
        cr_expect_not(xpi_is_built_in_function(function->name, function->arity), "%s", unknown[i]);
    }
}

static bool is_pattern(const char *text)
{
    xpi_error error;
    return xpi_check_pattern(&arena, parse(text), &error);
}

Test(inspect, accepts_the_patterns_of_xslt_and_no_more)
{
    static const char *const patterns[] = {"/",
                                           "//a/@b",
                                           "a[../b] | text()",
                                           "id('x')//a",
                                           "key('k', $v)[1]/a",
                                           "$v/a",
                                           ".",
                                           ".[a]",
                                           "a/(b | c)[1]",
                                           "a except self::b",
                                           "descendant::a",
                                           "namespace::*",
                                           "root()/a"};
    static const char *const others[] = {"..",        "a/ancestor::b", "./a",   ". | a",
                                         "a/id('x')", "id(a)",         "f()",   "a, b",
                                         "a = 1",     "a/$v",          "a ! b", "()"};
    for (size_t i = 0; i < XPI_COUNT_OF(patterns); i++)
        cr_expect(is_pattern(patterns[i]), "%s", patterns[i]);
    for (size_t i = 0; i < XPI_COUNT_OF(others); i++)
        cr_expect_not(is_pattern(others[i]), "%s", others[i]);
}

Test(inspect, gives_each_branch_its_default_priority)
{
    static const double priorities[] = {0,   0,   0,   -0.25, -0.25, -0.5, -0.5, -0.5,
                                        0.5, 0.5, 0.5, 0,     0.25,  0,    -0.5, 0};
    const char *text =
        "a | (@a | processing-instruction('a')) | p:* | *:a | * | node() | / | a/b | "
        "a[1] | //a | element(*, t) | element(a, t) | document-node(element(a)) | "
        "document-node(element()) | a except b/c";
    size_t count = 0;
    const xpi_expr *const *branches = xpi_pattern_branches(&arena, parse(text), &count);
    cr_assert_eq(count, XPI_COUNT_OF(priorities));
    for (size_t i = 0; i < count; i++)
        cr_expect_eq(xpi_default_priority(branches[i], XPI_XPATH_3), priorities[i], "%zu", i);
    cr_expect_eq(xpi_default_priority(parse("/"), XPI_XPATH_1), 0.5);
    cr_expect_eq(xpi_default_priority(parse("."), XPI_XPATH_3), -1);
    cr_expect_eq(xpi_default_priority(parse(".[a]"), XPI_XPATH_3), 1);
}
