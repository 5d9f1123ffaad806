#include "analyzer/decide/containment.h"
#include "tests/automata/checks.h"

#include <criterion/criterion.h>

enum {
    POOL_SIZE = 40
};

TestSuite(automata, .init = set_up, .fini = tear_down);

Test(automata, models_replay_and_refutations_survive_small_trees)
{
    test_random random = random_from(1);
    world pools[2][POOL_SIZE];
    for (xpi_trees trees = 0; trees < 2; trees++)
        for (size_t i = 0; i < POOL_SIZE; i++)
            pools[trees][i] = random_world(&test_arena, &random, trees, 2 + i % 8);
    term_source source = {.arena = &test_arena, .random = &random};
    size_t rounds = random_rounds(1500), refuted = 0;
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_mark mark = xpi_arena_save(&test_arena);
        xpi_problem problem = random_problem(&source, 1 + round % 4);
        xpi_outcome outcome = solve(&problem);
        if (outcome.verdict == XPI_MODEL) {
            if (!outcome.is_faithful)
                cr_assert_fail("approximated: %s", problem_text(&test_arena, &problem));
            check_model(&problem, &outcome.model);
        }
        refuted += outcome.verdict == XPI_REFUTED;
        for (size_t i = 0; i < POOL_SIZE && outcome.verdict == XPI_REFUTED; i++)
            if (some_context_solves(pools[problem.trees][i], &problem))
                cr_assert_fail("false refutation: %s", problem_text(&test_arena, &problem));
        xpi_arena_rewind(&test_arena, mark);
    }
    cr_assert(refuted > rounds / 10 && refuted < rounds - rounds / 10, "%zu refuted", refuted);
}

Test(automata, what_is_true_of_some_tree_is_never_refuted)
{
    test_random random = random_from(2);
    term_source source = {.arena = &test_arena, .random = &random};
    for (size_t round = 0; round < random_rounds(1500); round++) {
        xpi_arena_clear(&test_arena);
        xpi_trees trees = round % 3 ? XPI_TREES_DOCUMENTS : XPI_TREES_ANY;
        source.nests_set_operations = round % 2;
        world in = random_world(&test_arena, &random, trees, 2 + round % 13);
        xpi_problem problem = description_of(&source, &in, trees);
        xpi_outcome outcome = solve(&problem);
        if (outcome.verdict != XPI_MODEL)
            cr_assert_fail("false refutation: %s", problem_text(&test_arena, &problem));
        if (!source.nests_set_operations)
            check_model(&problem, &outcome.model);
    }
}

Test(automata, containment_refutes_only_what_the_complete_engine_does)
{
    test_random random = random_from(3);
    term_source source = {.arena = &test_arena, .random = &random};
    size_t refuted = 0, refuted_cheaply = 0;
    for (size_t round = 0; round < random_rounds(6000); round++) {
        xpi_arena_clear(&test_arena);
        source.is_downward = round % 3;
        source.nests_set_operations = round % 7 == 0;
        xpi_problem problem = random_problem(&source, round % 4);
        xpi_budget budget = xpi_budget_of(WORK, 0);
        bool is_cheap =
            xpi_containment_solve(&test_arena, &problem, &budget).verdict == XPI_REFUTED;
        xpi_outcome outcome = solve(&problem);
        if (is_cheap && outcome.is_faithful && !source.nests_set_operations)
            cr_assert_fail("false refutation: %s", problem_text(&test_arena, &problem));
        if (is_cheap &&
            some_context_solves(random_world(&test_arena, &random, problem.trees, 8), &problem))
            cr_assert_fail("false refutation: %s", problem_text(&test_arena, &problem));
        refuted += outcome.verdict == XPI_REFUTED;
        refuted_cheaply += is_cheap;
    }
    cr_assert_gt(refuted_cheaply, refuted / 4);
}
