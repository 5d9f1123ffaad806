/* What a host language tells the lowering: focuses, what variables hold, and assumptions. */
#include "tests/support/brute_force.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/parse.h"

#include <criterion/criterion.h>

static xpi_arena arena;
static xpi_binding binding; /* of every variable */

static void set_up(void)
{
    xpi_arena_init(&arena, NULL);
    binding = (xpi_binding){.name = {.uri = "", .local = "v"}};
}

static void tear_down(void)
{
    xpi_arena_destroy(&arena);
}

TestSuite(host, .init = set_up, .fini = tear_down);

static const xpi_binding *resolve(void *data, xpi_name name)
{
    (void)name;
    return data;
}

static const xpi_expr *query(const char *text)
{
    xpi_error error = {0};
    xpi_static_context context = {.resolve_variable = resolve, .data = &binding};
    const xpi_expr *expr = xpi_parse_xpath(&arena, text, strlen(text), &context, &error);
    cr_assert_not_null(expr, "%s: %s", text, error.message);
    return expr;
}

/* The context node, if the test holds in an instruction with this focus. */
static const xpi_expr *when(const char *test, unsigned focus)
{
    const xpi_expr *hosted = xpi_build_hosted(&arena, query(test), focus);
    return xpi_build_filter(&arena, query("."), xpi_build_boolean(&arena, hosted));
}

static bool is_refuted(xpi_question question)
{
    xpi_effort effort = {.skips_witness = true, .skips_core = true};
    return xpi_decide(xpi_decider_new(&arena), &arena, &question, &effort).found == XPI_FOUND_NONE;
}

static bool are_disjoint(const xpi_expr *first, const xpi_expr *second)
{
    return is_refuted(
        (xpi_question){XPI_ASK_INTERSECT, (const xpi_expr *[]){first, second}, .query_count = 2});
}

static bool is_empty_from(const char *context, const char *path)
{
    const xpi_expr *expr = query(path);
    return is_refuted((xpi_question){XPI_ASK_INTERSECT, &expr, 1, .context = query(context)});
}

Test(host, position_is_unknown_but_one_under_one_focus)
{
    cr_expect(!are_disjoint(when("position() = 2", 1), query(".")));
    cr_expect(are_disjoint(when("position() = 1", 1), when("position() = 2", 1)));
    cr_expect(!are_disjoint(when("position() = 1", 1), when("position() = 2", 2)));
    cr_expect(are_disjoint(when("position() = last()", 1), when("position() < last()", 1)));
    cr_expect(are_disjoint(when("last() = 1", 1), when("position() > 1", 1)));
    cr_expect(!are_disjoint(when("position() = 1", 1), query("self::a[preceding-sibling::a]")));
    cr_expect(are_disjoint(when("position() mod 2", 1), when("not(position() mod 2)", 1)));
    cr_expect(!are_disjoint(when("position() mod 2", 1), when("not(position() mod 2)", 2)));
}

Test(host, groups_differ_from_one_instruction_to_another)
{
    const char *is_x = "current-grouping-key() = 'x'";
    const char *is_not_x = "not(current-grouping-key() = 'x')";
    cr_expect(are_disjoint(when(is_x, 1), when(is_not_x, 1)));
    cr_expect(!are_disjoint(when(is_x, 1), when(is_not_x, 2)));
}

Test(host, current_is_the_node_on_entry)
{
    const xpi_expr *inner = when("b/c[current()/self::d]", 1);
    cr_expect(are_disjoint(xpi_build_path(&arena, query("a"), inner), query("*")));
    cr_expect(!are_disjoint(xpi_build_path(&arena, query("d"), inner), query("*")));
    /* One node, seen from two different current nodes. */
    const xpi_expr *from_child =
        xpi_build_path(&arena, query("a"), when("//b[@t = current()/@t]", 1));
    cr_expect(!are_disjoint(xpi_build_path(&arena, from_child, query("..")),
                            when("not(//b[@t = current()/@t])", 2)));
}

Test(host, a_variable_equals_its_value)
{
    cr_expect(!is_empty_from("//a", "b[@t = $v][@t = 'y']"));
    binding.value = query("'x'");
    cr_expect(is_empty_from("//a", "b[@t = $v][@t = 'y']"));
    cr_expect(!is_empty_from("//a", "b[@t = $v][@t = 'x']"));
    binding.value = query("1");
    cr_expect(is_empty_from("//a", "b[$v][preceding-sibling::b]"));
}

Test(host, a_variable_that_equals_itself_is_no_trouble)
{
    binding.value = query("$v | $v");
    cr_expect(!is_empty_from("//a", "$v[$v = 1]/b[contains($v, 'x')]"));
    binding.value = query("string($v)");
    cr_expect(!is_empty_from("//a", "b[contains($v, 'x')]"));
    binding.value = query("$v");
    cr_expect(!is_empty_from("//a", "$v[$v]"));
}

Test(host, a_variable_stays_within_its_range)
{
    binding.within = query("b/@t");
    cr_expect(is_empty_from("//a", "$v/c"));
    cr_expect(is_empty_from("//a", "$v/parent::c"));
    cr_expect(!is_empty_from("//a", "$v/parent::b"));
}

Test(host, a_variable_may_hold_other_trees_unless_told)
{
    const char *no_document = "$v/self::*[not(..)]";
    cr_expect(!is_empty_from("//a", no_document));
    cr_expect(!is_empty_from("$v", "self::*[not(..)]"));
    cr_expect(!is_empty_from("/a", "$v[/b]"));
    binding.in_context_tree = true;
    cr_expect(is_empty_from("//a", no_document));
    cr_expect(is_empty_from("/a", "$v[/b]"));
}

Test(host, assumptions_bind_the_context_tree_alone)
{
    xpi_assumption no_b = {query("not(//b)"), "no b"};
    const xpi_expr *paths[] = {query("a/b"), query("doc('other.xml')/a/b")};
    xpi_question question = {XPI_ASK_INTERSECT, paths, 1,
                             .world = {.assumptions = &no_b, .assumption_count = 1}};
    cr_expect(is_refuted(question));
    question.queries = &paths[1];
    cr_expect(!is_refuted(question));
}
