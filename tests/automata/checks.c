#include "tests/automata/checks.h"

#include "encodings/automata/automata.h"

#include <criterion/criterion.h>

xpi_arena test_arena;

void set_up(void)
{
    xpi_arena_init(&test_arena, NULL);
}

void tear_down(void)
{
    xpi_arena_destroy(&test_arena);
}

xpi_outcome solve(const xpi_problem *problem)
{
    xpi_budget budget = xpi_budget_of(WORK, 0);
    xpi_outcome outcome = xpi_automata_solve(&test_arena, problem, &budget);
    if (outcome.verdict != XPI_MODEL && outcome.verdict != XPI_REFUTED)
        cr_assert_fail("undecided: %s", problem_text(&test_arena, problem));
    return outcome;
}

void check_model(const xpi_problem *problem, const xpi_model *model)
{
    world found;
    if (!world_of_model(&found, model))
        return;
    if (!obeys_data_model(&found, problem->trees))
        cr_assert_fail("ill-formed model: %s", problem_text(&test_arena, problem));
    if (!(solutions(&found, problem) >> model->selected->order & 1))
        cr_assert_fail("false model: %s", problem_text(&test_arena, problem));
}

xpi_problem random_problem(term_source *source, unsigned depth)
{
    xpi_problem problem = {.context = &xpi_nav_anywhere};
    problem.trees = random_chance(source->random, 30) ? XPI_TREES_ANY : XPI_TREES_DOCUMENTS;
    if (random_chance(source->random, 30))
        problem.context = random_chance(source->random, 50) ? &xpi_nav_top : random_nav(source, 1);
    const xpi_nav *parts[3];
    size_t count = 1 + random_below(source->random, XPI_COUNT_OF(parts));
    for (size_t i = 0; i < count; i++)
        parts[i] = random_nav(source, depth);
    xpi_nav_kind kind = random_chance(source->random, 50) ? XPI_NAV_EXCEPT : XPI_NAV_INTERSECT;
    problem.goal = xpi_nav_chain(&test_arena, kind, parts, count, NULL);
    return problem;
}

bool some_context_solves(world in, const xpi_problem *problem)
{
    for (in.start = 0; in.start < in.count; in.start++)
        if (solutions(&in, problem))
            return true;
    return false;
}

xpi_problem description_of(term_source *source, const world *in, xpi_trees trees)
{
    size_t node = random_below(source->random, in->count);
    xpi_navs meeting = {0}, missing = {0};
    const xpi_nav *described = &xpi_nav_anywhere;
    XPI_PUSH(&test_arena, &missing, NULL);
    for (size_t i = 0; i < 6; i++) {
        const xpi_cond *cond = random_cond(source, 2);
        if (!holds_at(in, cond, node))
            cond = xpi_cond_not(&test_arena, cond);
        described = xpi_nav_where(&test_arena, described, cond);
        const xpi_nav *nav = random_nav(source, 2);
        bool meets = reached(in, nav, (node_set)1 << in->start) >> node & 1;
        XPI_PUSH(&test_arena, meets ? &meeting : &missing, nav);
    }
    XPI_PUSH(&test_arena, &meeting, described);
    missing.items[0] =
        xpi_nav_chain(&test_arena, XPI_NAV_INTERSECT, meeting.items, meeting.count, NULL);
    const xpi_nav *goal =
        xpi_nav_chain(&test_arena, XPI_NAV_EXCEPT, missing.items, missing.count, NULL);
    return (xpi_problem){.context = &xpi_nav_anywhere, .goal = goal, .trees = trees};
}
