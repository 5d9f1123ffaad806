/* The engine on XPath itself: with the lowering before it and the finishing of models after. */
#include "analyzer/decide/containment.h"
#include "encodings/automata/automata.h"
#include "tests/automata/checks.h"
#include "tests/support/brute_force.h"
#include "xpath/formula/lower.h"

#include <criterion/criterion.h>

TestSuite(questions, .init = set_up, .fini = tear_down);

static void check_families(xpi_trees trees, size_t rounds)
{
    test_random random = random_from(5 + trees);
    test_forest forest = small_forest(&test_arena, &random, trees, 30);
    xpi_decider *decider = xpi_decider_new(&test_arena);
    const xpi_effort effort = {.engine = XPI_ENGINE_AUTOMATA, .skips_core = true};
    size_t found[XPI_FOUND_POSSIBLE + 1] = {0};
    for (test_family family = FAMILY_KINDS; family < FAMILY_COUNT; family++) {
        for (size_t round = 0; round < random_rounds(rounds); round++) {
            xpi_arena_mark mark = xpi_arena_save(&test_arena);
            test_case asked = random_case(&test_arena, &random, family);
            asked.question.world.trees = trees;
            xpi_answer answer = xpi_decide(decider, &test_arena, &asked.question, &effort);
            const char *fault = answer_fault(&test_arena, &forest, &asked, &answer);
            if (fault)
                cr_assert_fail("%s: %s", asked.text, fault);
            bool is_exact = family >= FAMILY_NEGATION && family <= FAMILY_SUBSET;
            if (answer.ran_out || (is_exact && answer.found == XPI_FOUND_UNKNOWN))
                cr_assert_fail("%s: %s", asked.text, answer.reason);
            found[answer.found]++;
            xpi_arena_rewind(&test_arena, mark);
        }
    }
    cr_assert(found[XPI_FOUND_NONE] > rounds && found[XPI_FOUND_WITNESS] > rounds);
}

Test(questions, answers_about_documents_agree_with_brute_force)
{
    check_families(XPI_TREES_DOCUMENTS, 40);
}

Test(questions, answers_about_any_trees_agree_with_brute_force)
{
    check_families(XPI_TREES_ANY, 20);
}

typedef xpi_outcome engine(xpi_arena *, const xpi_problem *, xpi_budget *);

/* The verdict on whether the first query selects something that the others do not. */
static xpi_verdict verdict_of(engine *run, const char *const *queries, bool are_patterns,
                              int64_t work)
{
    test_case asked = parse_case(&test_arena, XPI_ASK_COVER, queries, NULL, are_patterns);
    xpi_lowered lowered = xpi_lower(&test_arena, &asked.question);
    xpi_budget budget = xpi_budget_of(work, 0);
    xpi_verdict verdict = XPI_REFUTED;
    for (size_t i = 0; i < lowered.cases.count && verdict == XPI_REFUTED; i++)
        verdict = run(&test_arena, &lowered.cases.items[i], &budget).verdict;
    return verdict;
}

Test(questions, the_homomorphism_settles_usual_shadowing)
{
    static const char *const covered[][MOST_TEST_QUERIES + 1] = {
        {"section/title", "title"},
        {"book/chapter/title", "book//title"},
        {"/book/title", "*/title"},
        {"para[@role = 'x'][@id]", "para[@role = 'x']"},
        {"para[@role = 'x']", "*[@role]"},
        {"item[1][not(@id)]", "item[not(@id)]"},
        {"item[last()]", "node()[self::item]"},
        {"a | b/c | @d", "c", "@*", "a"},
        {"p[b/i]", "p[.//i or u]"},
        {"p[b/i][not(b)]", "q"},
        {"p[my:f(.) and not(my:f(.))]", "q"}};
    for (size_t i = 0; i < XPI_COUNT_OF(covered); i++)
        cr_assert_eq(verdict_of(xpi_containment_solve, covered[i], true, WORK), XPI_REFUTED, "%s",
                     covered[i][0]);
}

Test(questions, the_homomorphism_is_not_fooled_by_near_misses)
{
    static const char *const uncovered[][MOST_TEST_QUERIES + 1] = {
        {"(a | b)/(c | d)", "a/*", "b/c"},
        {"a[@b]", "a[descendant::node()]"},
        {"a[@b]", "a[node()]"},
        {"a[@b]", "a[descendant-or-self::node()[not(self::*)]]"},
        {"a[b]", "a[@*]"},
        {"descendant-or-self::a", "descendant::a"},
        {"ancestor-or-self::a", "ancestor::a"},
        {"following::a", "following-sibling::a"},
        {"following-sibling::a", "following-sibling::a[1]"},
        {"a[not(b/c)]", "a[not(b)]"},
        {"a[b[@c = 'x']]", "a[@c = 'x']"}};
    for (size_t i = 0; i < XPI_COUNT_OF(uncovered); i++) {
        const char *const *queries = uncovered[i];
        cr_assert_eq(verdict_of(xpi_containment_solve, queries, false, WORK), XPI_NOT_MINE, "%s",
                     queries[1]);
        cr_assert_eq(verdict_of(xpi_automata_solve, queries, false, WORK), XPI_MODEL, "%s",
                     queries[1]);
    }
}

/* `part` has one %zu at most. */
static const char *repeated(const char *start, const char *part, size_t count)
{
    xpi_buffer out = {.arena = &test_arena};
    xpi_append(&out, start);
    for (size_t i = 0; i < count; i++)
        xpi_appendf(&out, part, i);
    return xpi_buffer_text(&out);
}

Test(questions, long_flat_input_needs_no_deep_stack)
{
    const char *const queries[] = {repeated("a", "/a[not(b)]", 10000), "b", NULL};
    cr_assert_eq(verdict_of(xpi_containment_solve, queries, false, WORK), XPI_NOT_MINE);
    cr_assert_eq(verdict_of(xpi_automata_solve, queries, false, WORK), XPI_MODEL);
}

/* A search by increasing height would first have to prove that fewer nodes are too few. */
Test(questions, many_independent_demands_take_little_work)
{
    static const char *const demands[] = {"[@x%zu]", "[x%zu]", "[.//x%zu]", "[ancestor::x%zu]"};
    for (size_t i = 0; i < XPI_COUNT_OF(demands); i++) {
        const char *const queries[] = {repeated("a", demands[i], 40), "a[y]", NULL};
        cr_assert_eq(verdict_of(xpi_automata_solve, queries, false, 1000000), XPI_MODEL, "%s",
                     demands[i]);
    }
}

Test(questions, a_hard_question_ends_with_the_budget)
{
    const char *const queries[] = {repeated("a[count(*) < 14]", "[x%zu]", 14), "b", NULL};
    cr_assert_eq(verdict_of(xpi_automata_solve, queries, false, 1000000), XPI_OUT_OF_BUDGET);
}
