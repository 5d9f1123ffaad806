/* Whole answers to random questions, against brute force and libxml2. */
#include "tests/support/brute_force.h"

#include <criterion/criterion.h>

enum {
    WORK = 20 * 1000 * 1000
};

/* `least_decided` is a percentage. */
static void check_family(test_family family, xpi_trees trees, size_t rounds, size_t least_decided)
{
    static const char *const contexts[] = {"/", "//a", "//@t", "//*[b]/node()[1]"};
    xpi_arena home;
    xpi_arena_init(&home, NULL);
    test_random random = random_from(100 * family + trees);
    test_forest forest = small_forest(&home, &random, trees, 60);
    xpi_decider *decider = xpi_decider_new(&home);
    xpi_arena *arena = xpi_arena_child(&home);
    size_t counts[XPI_FOUND_POSSIBLE] = {0};
    rounds = random_rounds(rounds);
    for (size_t round = 0; round < rounds; round++) {
        test_case asked = random_case(arena, &random, family);
        if (random_chance(&random, 15))
            asked = parse_case(arena, asked.question.ask, asked.queries,
                               RANDOM_PICK(&random, contexts), asked.are_patterns);
        asked.question.world.trees = trees;
        asked.question.world.version = (xpi_version)(round % 3);
        xpi_answer answer = xpi_decide(decider, arena, &asked.question,
                                       &(xpi_effort){.work = WORK, .skips_core = true});
        const char *fault = answer_fault(arena, &forest, &asked, &answer);
        cr_expect_null(fault, "%s (version %zu)", fault, round % 3);
        if (answer.found == XPI_FOUND_UNKNOWN)
            cr_log_info("%s (version %zu): %s", asked.text, round % 3, answer.reason);
        counts[answer.found]++;
        xpi_arena_clear(arena);
    }
    cr_expect_geq(100 * (rounds - counts[XPI_FOUND_UNKNOWN]), least_decided * rounds,
                  "%s: %zu of %zu unknown", family_name(family), counts[XPI_FOUND_UNKNOWN], rounds);
    cr_expect(counts[XPI_FOUND_NONE] > rounds / 10 && counts[XPI_FOUND_WITNESS] > rounds / 10,
              "%s: one answer is rare", family_name(family));
    xpi_arena_destroy(&home);
}

Test(answers, values)
{
    check_family(FAMILY_VALUES, XPI_TREES_DOCUMENTS, 80, 100);
    check_family(FAMILY_STRINGS, XPI_TREES_DOCUMENTS, 150, 92);
}

Test(answers, positions_and_counts)
{
    check_family(FAMILY_POSITION, XPI_TREES_DOCUMENTS, 80, 100);
    check_family(FAMILY_COUNTS, XPI_TREES_DOCUMENTS, 100, 80);
}

Test(answers, joins)
{
    check_family(FAMILY_JOINS, XPI_TREES_DOCUMENTS, 100, 90);
}

Test(answers, opaque_atoms_under_negation)
{
    check_family(FAMILY_OPAQUE, XPI_TREES_DOCUMENTS, 120, 80);
}

Test(answers, binding_forms)
{
    check_family(FAMILY_FORMS, XPI_TREES_DOCUMENTS, 80, 75);
}

Test(answers, patterns)
{
    check_family(FAMILY_PATTERNS, XPI_TREES_DOCUMENTS, 80, 80);
}

Test(answers, any_trees)
{
    check_family(FAMILY_NEGATION, XPI_TREES_ANY, 60, 100);
    check_family(FAMILY_SUBSET, XPI_TREES_ANY, 60, 100);
    check_family(FAMILY_STRINGS, XPI_TREES_ANY, 60, 85);
    check_family(FAMILY_PATTERNS, XPI_TREES_ANY, 60, 75);
}
