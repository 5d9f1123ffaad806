/* What the tests of the syntax share. Each test runs in a process of its own. */
#ifndef XPISECT_TEST_SYNTAX_FIXTURE_H
#define XPISECT_TEST_SYNTAX_FIXTURE_H
#include "xpath/syntax/parse.h"

#include <criterion/criterion.h>

extern xpi_arena arena;

void open_arena(void);
void close_arena(void);

/* Unbound prefixes stand for themselves. Returns NULL after an error. */
const xpi_expr *try_parse(const char *text, xpi_version version, xpi_error *error);
/* These fail the test on an error. */
const xpi_expr *parse(const char *text);
const xpi_expr *parse_as(const char *text, xpi_version version);

/* `before` `count` times, `middle`, then `after` `count` times. */
const char *repeated(const char *before, const char *middle, const char *after, size_t count);
#endif
