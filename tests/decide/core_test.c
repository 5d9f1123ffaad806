#include "tests/decide/fixture.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/print.h"

TestSuite(core, .init = set_up, .fini = tear_down);

typedef XPI_VECTOR(const xpi_expr *) expr_list;

/* Every way to widen one test or drop one predicate. */
static expr_list weakenings(const xpi_expr *expr)
{
    expr_list all = {0};
    bool is_step = expr->kind == XPI_EXPR_STEP;
    bool is_attribute = is_step && expr->step.axis == XPI_AXIS_ATTRIBUTE;
    if (is_step &&
        (is_attribute ? !!expr->step.test.name.local : expr->step.test.kinds != XPI_KINDS_ALL)) {
        xpi_expr *wider = xpi_build_copy(&test_arena, expr, expr->operands, expr->operand_count);
        wider->step.test = (xpi_node_test){.kinds = XPI_KINDS_ALL};
        XPI_PUSH(&test_arena, &all, wider);
    }
    for (size_t i = 0; i < expr->operand_count; i++) {
        if (is_step)
            XPI_PUSH(
                &test_arena, &all,
                xpi_build_replacing(&test_arena, expr, i, xpi_build_context_item(&test_arena)));
        expr_list inner = weakenings(expr->operands[i]);
        for (size_t j = 0; j < inner.count; j++)
            XPI_PUSH(&test_arena, &all, xpi_build_replacing(&test_arena, expr, i, inner.items[j]));
    }
    return all;
}

/* The core as a user would ask it again: printed, and parsed. */
static test_case reread(const test_case *asked, const xpi_core *core)
{
    const char *texts[MOST_TEST_QUERIES + 1] = {0};
    size_t count = 0;
    for (size_t i = 0; i < asked->question.query_count; i++)
        if (core->queries[i])
            texts[count++] = xpi_expr_text(&test_arena, core->queries[i]);
    return parse_case(&test_arena, asked->question.ask, texts, asked->context, asked->are_patterns);
}

static void check_minimal(const test_case *core)
{
    const xpi_expr *queries[MOST_TEST_QUERIES];
    xpi_question weaker = core->question;
    weaker.queries = queries;
    for (size_t i = 0; i < weaker.query_count; i++) {
        memcpy(queries, core->question.queries, weaker.query_count * sizeof(xpi_expr *));
        expr_list options = weakenings(queries[i]);
        for (size_t j = 0; j < options.count; j++) {
            queries[i] = options.items[j];
            cr_assert_eq(decide(&weaker, (xpi_effort){.skips_core = true}).found, XPI_FOUND_WITNESS,
                         "%s still clashes with %s", core->text,
                         xpi_expr_text(&test_arena, queries[i]));
        }
    }
}

static void check_direction(const test_forest *forest, const test_case *asked, const xpi_core *core)
{
    for (size_t i = 0; i < asked->question.query_count; i++) {
        const xpi_expr *pair[] = {asked->question.queries[i], core->queries[i]};
        if (!pair[1] || pair[0] == pair[1])
            continue;
        cr_assert_neq(asked->question.ask, XPI_ASK_EQUIV);
        if (asked->question.ask == XPI_ASK_COVER && i > 0) {
            pair[1] = pair[0];
            pair[0] = core->queries[i];
        }
        xpi_question lost = {XPI_ASK_COVER, pair, 2, asked->question.context, {0}};
        cr_assert_not(brute_force_witness(&test_arena, forest, &lost, NULL), "%s became %s",
                      asked->text, xpi_expr_text(&test_arena, core->queries[i]));
    }
}

Test(core, cores_clash_ask_for_less_and_are_minimal)
{
    test_random random = random_from(77);
    test_forest forest = small_forest(&test_arena, &random, XPI_TREES_DOCUMENTS, 20);
    size_t core_count = 0;
    for (size_t round = 0; round < random_rounds(640); round++) {
        xpi_arena_mark mark = xpi_arena_save(&test_arena);
        test_family family = (test_family)(round % FAMILY_COUNT);
        test_case asked = random_case(&test_arena, &random, family);
        xpi_answer answer = decide(&asked.question, (xpi_effort){0});
        if (answer.found == XPI_FOUND_NONE) {
            test_case core = reread(&asked, &answer.core);
            cr_assert_eq(decide(&core.question, (xpi_effort){.skips_core = true}).found,
                         XPI_FOUND_NONE, "%s became %s", asked.text, core.text);
            cr_assert_gt(answer.core.parts.count, 0);
            check_direction(&forest, &asked, &answer.core);
            if (family <= FAMILY_KINDS) {
                cr_assert(answer.core.is_minimal);
                check_minimal(&core);
            }
            core_count++;
        }
        xpi_arena_rewind(&test_arena, mark);
    }
    cr_assert_gt(core_count, 100);
}

static const char *core_text(xpi_question question)
{
    xpi_answer answer = decide(&question, (xpi_effort){0});
    cr_assert_eq(answer.found, XPI_FOUND_NONE);
    xpi_buffer out = {.arena = &test_arena};
    for (size_t i = 0; i < question.query_count; i++) {
        const xpi_expr *query = answer.core.queries[i];
        xpi_appendf(&out, "%s; ", query ? xpi_expr_text(&test_arena, query) : "-");
    }
    xpi_append(&out, answer.core.message);
    return xpi_buffer_text(&out);
}

Test(core, says_what_clashes)
{
    cr_assert_str_eq(core_text(QUESTION(XPI_ASK_INTERSECT, "//a/b[x]", "//c/b", "//*")),
                     "//a/node(); //c/node(); -; the node's parent cannot be both <a> and <c>");
    cr_assert_str_eq(core_text(QUESTION(XPI_ASK_INTERSECT, "/a/following-sibling::b")),
                     "/a/following-sibling::b; a document has only one element at its top");
    cr_assert_str_eq(core_text(QUESTION(XPI_ASK_INTERSECT, "/text()")),
                     "/text(); a document has no text outside its element");
    cr_assert_str_eq(core_text(QUESTION(XPI_ASK_INTERSECT, "a[b]/@x/c")),
                     "node()/@*/node(); an attribute has no children");
}

Test(core, leaves_alone_what_a_position_counts)
{
    cr_assert_str_eq(
        core_text(QUESTION(XPI_ASK_INTERSECT, "a[b][1][c][preceding-sibling::a[b]]")),
        "a[b][1][preceding-sibling::a[b]]; the marked conditions contradict each other");
}

Test(core, keeps_the_queries_that_cover)
{
    cr_assert_str_eq(
        core_text(QUESTION(XPI_ASK_COVER, "a[b]", "c", "a[d]", "*[not(d)]")),
        "a; -; a[d]; *[not(d)]; the marked parts of the first query imply one of the others");
}
