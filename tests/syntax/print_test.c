#include "fixture.h"

#include "tests/support/random.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"
#include "xpath/syntax/print.h"

TestSuite(print, .init = open_arena, .fini = close_arena);

/* `~` is a subexpression, and comes in parentheses, so that any tree can be drawn. */
static void append_random(xpi_buffer *out, test_random *random, unsigned depth)
{
    static const char *const leaves[] = {"a",
                                         "div",
                                         "*",
                                         "p:*",
                                         "*:a",
                                         "Q{u}a",
                                         "@a",
                                         "..",
                                         ".",
                                         "/",
                                         "$v",
                                         "$w",
                                         "1",
                                         "1.5",
                                         "1e3",
                                         "'x''\"y'",
                                         "()",
                                         "text()",
                                         "child::attribute()",
                                         "self::attribute(a)",
                                         "namespace::a",
                                         "element(a, xs:int?)",
                                         "processing-instruction('a b')",
                                         "f#1",
                                         "?*",
                                         "ancestor::node()"};
    static const char *const forms[] = {"~/~",
                                        "/~",
                                        "//~",
                                        "~//~",
                                        "~/~/~",
                                        "a[~]",
                                        "..[~]",
                                        "~[~][~]",
                                        "~ | ~",
                                        "~ intersect ~",
                                        "~ except ~",
                                        "~, ~",
                                        "~ and ~",
                                        "~ or ~",
                                        "~ = ~",
                                        "~ < ~",
                                        "~ is ~",
                                        "~ le ~",
                                        "~ + ~ - ~",
                                        "~ * ~",
                                        "~ div ~",
                                        "-~",
                                        "+~",
                                        "~ || ~",
                                        "~ to ~",
                                        "~ ! ~",
                                        "f(~, ~)",
                                        "f(?, ~)",
                                        "~(~)",
                                        "~ => f()",
                                        "if (~) then ~ else ~",
                                        "for $v in ~, $w in ~ return ~",
                                        "let $v := ~ return ~",
                                        "some $w in ~ satisfies ~",
                                        "every $v in ~ satisfies ~",
                                        "~ instance of item()",
                                        "~ treat as (function(a) as b)*",
                                        "~ treat as function() as b",
                                        "~ cast as xs:int",
                                        "~ castable as xs:int?",
                                        "map {~ : ~}",
                                        "[~, ~]",
                                        "array {~}",
                                        "~?a",
                                        "~?1",
                                        "~?~",
                                        "function($v as map(*), $w) as a+ {~}"};
    if (depth == 0 || random_chance(random, 20)) {
        xpi_append(out, RANDOM_PICK(random, leaves));
        return;
    }
    for (const char *at = RANDOM_PICK(random, forms); *at; at++) {
        if (*at != '~') {
            xpi_append_char(out, *at);
            continue;
        }
        xpi_append_char(out, '(');
        append_random(out, random, depth - 1);
        xpi_append_char(out, ')');
    }
}

Test(print, reads_back_as_the_same_tree_in_both_grammars)
{
    test_random random = random_from(1);
    for (size_t round = 0; round < random_rounds(5000); round++) {
        xpi_buffer text = {.arena = &arena};
        append_random(&text, &random, 1 + (unsigned)(round % 4));
        const xpi_expr *tree = parse(text.bytes);
        const char *printed = xpi_expr_text(&arena, tree);
        const xpi_expr *again = parse(printed);
        if (!xpi_expr_equals(tree, again) || xpi_expr_hash(tree) != xpi_expr_hash(again) ||
            !xpi_expr_equals(tree, parse_as(printed, XPI_XPATH_1)) ||
            strcmp(printed, xpi_expr_text(&arena, again)) != 0)
            cr_assert_fail("%s was printed as %s", text.bytes, printed);
        xpi_arena_clear(&arena);
    }
}

Test(print, keeps_only_the_parentheses_that_are_needed)
{
    static const char *const cases[][2] = {
        {"((a)/(b))[(1)]", "(a/b)[1]"},
        {"(a and b) or (c)", "a and b or c"},
        {"(a or b) and c", "(a or b) and c"},
        {"(/) | (/)", "/ | /"},
        {"(/) and (/)", "(/) and /"},
        {"(a instance of b) + 1", "(a instance of b) + 1"},
        {"(ancestor::a)[1]", "(ancestor::a)[1]"},
        {"child::a//@b/..", "child::a//@b/.."},
    };
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++)
        cr_expect_str_eq(xpi_expr_text(&arena, parse(cases[i][0])), cases[i][1]);
}

static void expect_text(const xpi_expr *expr, const char *text)
{
    cr_expect_str_eq(xpi_expr_text(&arena, expr), text);
}

Test(print, writes_built_trees)
{
    const xpi_expr *one = xpi_build_integer(&arena, 1);
    expect_text(xpi_build_path(&arena, parse("/a/b"), parse("c/d")), "/a/b/c/d");
    expect_text(xpi_build_path(&arena, parse("a"), parse("/b")), "a/(/b)");
    expect_text(xpi_build_path(&arena, parse("a"), parse("b/position()")), "a/(b/position())");
    expect_text(xpi_build_path(&arena, NULL, parse("a")), "a");
    expect_text(xpi_build_filter(&arena, parse("a[b]"), one), "a[b][1]");
    expect_text(xpi_build_filter(&arena, parse("ancestor::a"), one), "(ancestor::a)[1]");
    const xpi_expr *differences[] = {parse("a except b"), parse("c except d")};
    expect_text(xpi_build_chain(&arena, XPI_EXPR_EXCEPT, differences, 2),
                "a except b except (c except d)");
    expect_text(xpi_build_chain(&arena, XPI_EXPR_AND, NULL, 0), "true()");
    expect_text(
        xpi_build_step(&arena, XPI_AXIS_SELF, (xpi_node_test){XPI_KIND_ATTRIBUTE, {.uri = "u"}}),
        "self::attribute()[namespace-uri() = 'u']");
    expect_text(xpi_build_any_step(&arena, XPI_AXIS_DESCENDANT_OR_SELF),
                "descendant-or-self::node()");
}
