/* One arena and one decider a test, and schemas from text. */
#ifndef XPISECT_TEST_SCHEMA_FIXTURE_H
#define XPISECT_TEST_SCHEMA_FIXTURE_H
#include "analyzer/decide/decide.h"
#include "xpath/model/dtd.h"

#include <criterion/criterion.h>

extern xpi_arena arena;
extern xpi_decider *decider;

void set_up(void);
void tear_down(void);

/* NULL after an error. */
const xpi_schema *read_dtd(const char *text, const char *root, xpi_error *error);
#endif
