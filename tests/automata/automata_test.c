#include "analyzer/decide/containment.h"
#include "encodings/automata/automata.h"
#include "tests/automata/navigation.h"

#include <criterion/criterion.h>

enum {
    WORK = 100000000,
    POOL_SIZE = 40
};

static xpi_arena arena;

static void set_up(void)
{
    xpi_arena_init(&arena, NULL);
}

static void tear_down(void)
{
    xpi_arena_destroy(&arena);
}

TestSuite(automata, .init = set_up, .fini = tear_down);

static xpi_outcome solve(const xpi_problem *problem)
{
    xpi_budget budget = xpi_budget_of(WORK, 0);
    xpi_outcome outcome = xpi_automata_solve(&arena, problem, &budget);
    if (outcome.verdict != XPI_MODEL && outcome.verdict != XPI_REFUTED)
        cr_assert_fail("undecided: %s", problem_text(&arena, problem));
    return outcome;
}

static void check_model(const xpi_problem *problem, const xpi_model *model)
{
    world found;
    if (!world_of_model(&found, model))
        return;
    if (!obeys_data_model(&found, problem->trees))
        cr_assert_fail("ill-formed model: %s", problem_text(&arena, problem));
    if (!(solutions(&found, problem) >> model->selected->order & 1))
        cr_assert_fail("false model: %s", problem_text(&arena, problem));
}

static xpi_problem random_problem(term_source *source, unsigned depth)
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
    problem.goal = xpi_nav_chain(&arena, kind, parts, count, NULL);
    return problem;
}

static bool some_context_solves(world in, const xpi_problem *problem)
{
    for (in.start = 0; in.start < in.count; in.start++)
        if (solutions(&in, problem))
            return true;
    return false;
}

Test(automata, models_replay_and_refutations_survive_small_trees)
{
    test_random random = random_from(1);
    world pools[2][POOL_SIZE];
    for (xpi_trees trees = 0; trees < 2; trees++)
        for (size_t i = 0; i < POOL_SIZE; i++)
            pools[trees][i] = random_world(&arena, &random, trees, 2 + i % 8);
    term_source source = {.arena = &arena, .random = &random};
    size_t rounds = random_rounds(1500), refuted = 0;
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_mark mark = xpi_arena_save(&arena);
        xpi_problem problem = random_problem(&source, 1 + round % 4);
        xpi_outcome outcome = solve(&problem);
        if (outcome.verdict == XPI_MODEL) {
            if (!outcome.is_faithful)
                cr_assert_fail("approximated: %s", problem_text(&arena, &problem));
            check_model(&problem, &outcome.model);
        }
        refuted += outcome.verdict == XPI_REFUTED;
        for (size_t i = 0; i < POOL_SIZE && outcome.verdict == XPI_REFUTED; i++)
            if (some_context_solves(pools[problem.trees][i], &problem))
                cr_assert_fail("false refutation: %s", problem_text(&arena, &problem));
        xpi_arena_rewind(&arena, mark);
    }
    cr_assert(refuted > rounds / 10 && refuted < rounds - rounds / 10, "%zu refuted", refuted);
}

/* Many paths and conditions, each taken as true or false as it is of one pair of nodes. */
static xpi_problem description_of(term_source *source, const world *in, xpi_trees trees)
{
    size_t node = random_below(source->random, in->count);
    xpi_navs meeting = {0}, missing = {0};
    const xpi_nav *described = &xpi_nav_anywhere;
    XPI_PUSH(&arena, &missing, NULL);
    for (size_t i = 0; i < 6; i++) {
        const xpi_cond *cond = random_cond(source, 2);
        if (!holds_at(in, cond, node))
            cond = xpi_cond_not(&arena, cond);
        described = xpi_nav_where(&arena, described, cond);
        const xpi_nav *nav = random_nav(source, 2);
        bool meets = reached(in, nav, (node_set)1 << in->start) >> node & 1;
        XPI_PUSH(&arena, meets ? &meeting : &missing, nav);
    }
    XPI_PUSH(&arena, &meeting, described);
    missing.items[0] = xpi_nav_chain(&arena, XPI_NAV_INTERSECT, meeting.items, meeting.count, NULL);
    const xpi_nav *goal = xpi_nav_chain(&arena, XPI_NAV_EXCEPT, missing.items, missing.count, NULL);
    return (xpi_problem){.context = &xpi_nav_anywhere, .goal = goal, .trees = trees};
}

Test(automata, what_is_true_of_some_tree_is_never_refuted)
{
    test_random random = random_from(2);
    term_source source = {.arena = &arena, .random = &random};
    for (size_t round = 0; round < random_rounds(1500); round++) {
        xpi_arena_clear(&arena);
        xpi_trees trees = round % 3 ? XPI_TREES_DOCUMENTS : XPI_TREES_ANY;
        source.nests_set_operations = round % 2;
        world in = random_world(&arena, &random, trees, 2 + round % 13);
        xpi_problem problem = description_of(&source, &in, trees);
        xpi_outcome outcome = solve(&problem);
        if (outcome.verdict != XPI_MODEL)
            cr_assert_fail("false refutation: %s", problem_text(&arena, &problem));
        if (!source.nests_set_operations)
            check_model(&problem, &outcome.model);
    }
}

Test(automata, containment_refutes_only_what_the_complete_engine_does)
{
    test_random random = random_from(3);
    term_source source = {.arena = &arena, .random = &random};
    size_t refuted = 0, refuted_cheaply = 0;
    for (size_t round = 0; round < random_rounds(20000); round++) {
        xpi_arena_clear(&arena);
        source.is_downward = round % 3;
        source.nests_set_operations = round % 7 == 0;
        xpi_problem problem = random_problem(&source, round % 4);
        xpi_budget budget = xpi_budget_of(WORK, 0);
        bool is_cheap = xpi_containment_solve(&arena, &problem, &budget).verdict == XPI_REFUTED;
        xpi_outcome outcome = solve(&problem);
        if (is_cheap && outcome.is_faithful && !source.nests_set_operations)
            cr_assert_fail("false refutation: %s", problem_text(&arena, &problem));
        if (is_cheap &&
            some_context_solves(random_world(&arena, &random, problem.trees, 8), &problem))
            cr_assert_fail("false refutation: %s", problem_text(&arena, &problem));
        refuted += outcome.verdict == XPI_REFUTED;
        refuted_cheaply += is_cheap;
    }
    cr_assert_gt(refuted_cheaply, refuted / 4);
}
