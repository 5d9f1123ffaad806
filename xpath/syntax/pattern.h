/* XSLT patterns, as the trees of the expressions that they are written like. */
#ifndef XPISECT_PATTERN_H
#define XPISECT_PATTERN_H
#include "xpath/syntax/ast.h"

/* Whether a parsed expression fits the grammar of XSLT 3.0 patterns, which holds the older ones. */
bool xpi_check_pattern(xpi_arena *arena, const xpi_expr *expr, xpi_error *error);

/* The alternatives that XSLT takes as separate rules, each an XPI_EXPR_PATTERN with its span. */
const xpi_expr *const *xpi_pattern_branches(xpi_arena *arena, const xpi_expr *pattern,
                                            size_t *count);

/* The default priority of one branch, with or without its PATTERN node (XSLT 3.0, 6.5). That of
 * `/` is 0.5 under XPI_XPATH_1, and otherwise -0.5. */
double xpi_default_priority(const xpi_expr *branch, xpi_version version);
#endif
