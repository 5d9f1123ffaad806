/* The theory of values, against every short string over a small alphabet. */
#include "tests/support/random.h"
#include "xpath/base/buffer.h"
#include "xpath/formula/value_search.h"
#include "xpath/formula/values.h"

#include <criterion/criterion.h>

enum {
    MOST_CLAIMS = 5
};

typedef XPI_VECTOR(const char *) strings;

static strings short_strings(xpi_arena *arena)
{
    static const char *const longer[] = {"1.0", "1.5", "0.5", "-1", "1e0", "INF", "2", "3", "01"};
    strings all = {0};
    XPI_PUSH(arena, &all, "");
    for (size_t i = 0; strlen(all.items[i]) < 4; i++)
        for (const char *letter = "ab1 "; *letter; letter++) {
            const char *text = xpi_format(arena, "%s%c", all.items[i], *letter);
            XPI_PUSH(arena, &all, text);
        }
    for (size_t i = 0; i < XPI_COUNT_OF(longer); i++)
        XPI_PUSH(arena, &all, longer[i]);
    return all;
}

static xpi_value_test random_test(test_random *random, xpi_version version)
{
    static const char *const texts[] = {"a", "b", "ab", "ba", "1", "11", " ", "a b", " a", "1.0"};
    xpi_value_test test = {.kind = (xpi_test_kind)random_below(random, XPI_TEST_LENGTH + 1),
                           .normalizes = random_chance(random, 25),
                           .version = version};
    if (test.kind == XPI_TEST_NUMBER || test.kind == XPI_TEST_LENGTH)
        test.number = (double)random_below(random, 3) + (test.kind == XPI_TEST_LENGTH);
    else
        test.text = RANDOM_PICK(random, texts);
    if (test.kind == XPI_TEST_ORDER || (test.kind <= XPI_TEST_NUMBER && random_chance(random, 40)))
        test.relation = (xpi_relation)(XPI_LESS + random_below(random, 4));
    return test;
}

static bool meets(xpi_arena *arena, const char *text, const xpi_claim *claims, size_t count)
{
    xpi_version version = claims[0].test->version;
    return xpi_text_meets(arena, text, claims, count, xpi_first_version(version)) ||
           xpi_text_meets(arena, text, claims, count, xpi_last_version(version));
}

Test(values, conflicts_are_proofs_and_found_texts_fit)
{
    xpi_arena arena;
    xpi_arena_init(&arena, NULL);
    strings all = short_strings(&arena);
    test_random random = random_from(1);
    size_t rounds = random_rounds(1500);
    size_t conflicts = 0;
    size_t missed = 0;
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_mark mark = xpi_arena_save(&arena);
        xpi_value_test tests[MOST_CLAIMS];
        xpi_atom atoms[MOST_CLAIMS];
        xpi_fact facts[MOST_CLAIMS];
        xpi_claim claims[MOST_CLAIMS];
        size_t count = 2 + random_below(&random, MOST_CLAIMS - 1);
        for (size_t i = 0; i < count; i++) {
            tests[i] = random_test(&random, (xpi_version)(round % 3));
            atoms[i] = (xpi_atom){.number = (uint32_t)i, .value = &tests[i]};
            facts[i] = (xpi_fact){.atom = &atoms[i], .holds = random_chance(&random, 55)};
            claims[i] = (xpi_claim){&tests[i], facts[i].holds};
        }
        bool in_conflict[MOST_CLAIMS];
        bool has_conflict = xpi_facts_conflict(&arena, facts, count, in_conflict);
        const char *found = xpi_facts_pick_value(&arena, facts, count, NULL, 0);
        cr_assert(!found || meets(&arena, found, claims, count), "round %zu", round);
        cr_assert(!found || !has_conflict, "round %zu: '%s' fits", round, found);
        size_t kept = 0;
        for (size_t i = 0; i < count; i++)
            if (!has_conflict || in_conflict[i])
                claims[kept++] = claims[i];
        for (size_t i = 0; !found && i < all.count; i++)
            if (meets(&arena, all.items[i], claims, kept)) {
                cr_assert(!has_conflict, "round %zu: '%s' fits", round, all.items[i]);
                missed++;
                break;
            }
        conflicts += has_conflict;
        xpi_arena_rewind(&arena, mark);
    }
    cr_expect_gt(conflicts, rounds / 5);
    cr_expect_lt(missed, rounds / 100);
    xpi_arena_destroy(&arena);
}

Test(values, a_picked_value_avoids_what_is_taken)
{
    xpi_arena arena;
    xpi_arena_init(&arena, NULL);
    const char *taken[] = {"", "x", "k"};
    xpi_fact is_k = {.atom = xpi_atom_for_literal(&arena, "k"), .holds = true};
    cr_expect_str_eq(xpi_facts_pick_value(&arena, &is_k, 1, taken, 2), "k");
    cr_expect_null(xpi_facts_pick_value(&arena, &is_k, 1, taken, 3));
    const char *other = xpi_facts_pick_value(&arena, NULL, 0, taken, 3);
    for (size_t i = 0; i < XPI_COUNT_OF(taken); i++)
        cr_expect_str_neq(other, taken[i]);
    xpi_arena_destroy(&arena);
}
