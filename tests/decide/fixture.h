/* One arena and one decider a test. */
#ifndef XPISECT_TEST_DECIDE_FIXTURE_H
#define XPISECT_TEST_DECIDE_FIXTURE_H
#include "tests/support/brute_force.h"

#include <criterion/criterion.h>

extern xpi_arena test_arena;
extern xpi_decider *test_decider;

void set_up(void);
void tear_down(void);

xpi_answer decide(const xpi_question *question, xpi_effort effort);

#define QUESTION(ask, ...)                                                                         \
    (parse_case(&test_arena, ask, (const char *const[]){__VA_ARGS__, NULL}, NULL, false).question)
#endif
