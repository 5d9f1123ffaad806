#include "encodings/automata/trail.h"
#include "tests/automata/checks.h"

#include <criterion/criterion.h>

TestSuite(trail, .init = set_up, .fini = tear_down);

static xpi_modal_store store;
static xpi_trail trail;

static void forbid_next_sibling(uint32_t premise)
{
    xpi_modal_store_init(&store, &test_arena, XPI_TREES_ANY);
    xpi_trail_init(&trail, &store);
    const xpi_modal lemma[] = {xpi_modal_not(xpi_modal_has(XPI_MOVE_NEXT)),
                               xpi_modal_not(xpi_modal_outward(XPI_MOVE_NEXT))};
    xpi_trail_add_clause(&trail, lemma, XPI_COUNT_OF(lemma), premise);
}

static bool allows_next_sibling(void)
{
    xpi_trail_backtrack(&trail, 0);
    cr_assert(xpi_trail_propagate(&trail));
    xpi_trail_open_level(&trail);
    return xpi_trail_choose(&trail, xpi_modal_has(XPI_MOVE_NEXT)) &&
           xpi_trail_choose(&trail, xpi_modal_outward(XPI_MOVE_NEXT)) &&
           xpi_trail_propagate(&trail);
}

Test(trail, a_lemma_outlives_a_premise_that_was_proved)
{
    forbid_next_sibling(3);
    xpi_trail_discharge(&trail, 0, 3, XPI_NO_PREMISE);
    xpi_trail_withdraw(&trail, 0);
    cr_assert_not(allows_next_sibling());
}

/* The lemma may rest on 3 as well as on 2, and so on what 3 was proved from. */
Test(trail, a_lemma_inherits_what_a_higher_premise_rests_on)
{
    forbid_next_sibling(2);
    xpi_trail_discharge(&trail, 0, 3, 1);
    xpi_trail_discharge(&trail, 0, 2, XPI_NO_PREMISE);
    cr_assert_not(allows_next_sibling());
    xpi_modals assumptions = {0};
    cr_assert_eq(xpi_trail_explain(&trail, &assumptions), 1);
    xpi_trail_withdraw(&trail, 0);
    cr_assert(allows_next_sibling());
}
