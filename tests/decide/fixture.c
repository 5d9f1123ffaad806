#include "tests/decide/fixture.h"

xpi_arena test_arena;
xpi_decider *test_decider;

void set_up(void)
{
    xpi_arena_init(&test_arena, NULL);
    test_decider = xpi_decider_new(&test_arena);
}

void tear_down(void)
{
    xpi_arena_destroy(&test_arena);
}

xpi_answer decide(const xpi_question *question, xpi_effort effort)
{
    return xpi_decide(test_decider, &test_arena, question, &effort);
}
