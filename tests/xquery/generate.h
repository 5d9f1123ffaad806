/* Random XQuery, and a way to run it that shares nothing with the passes but the parser. */
#ifndef XPISECT_TEST_XQUERY_GENERATE_H
#define XPISECT_TEST_XQUERY_GENERATE_H
#include "tests/support/random.h"
#include "xpath/model/evaluate.h"

/* A main module that yields nodes, numbers and strings. */
const char *random_module(xpi_arena *arena, test_random *random, unsigned depth);
/* A short path from the root. */
const char *random_target(xpi_arena *arena, test_random *random);

/* The body of the module as XPath, which the evaluator runs: `where` and `typeswitch` become `if`,
 * and a call becomes a `let`. Aborts if the text does not parse. */
const xpi_expr *module_as_xpath(xpi_arena *arena, const char *text);
#endif
