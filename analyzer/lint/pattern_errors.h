/* From XSLT 2.0 on, an error in a pattern means that the node does not match (XSLT 3.0, 5.5.4). The
 * engines leave errors out, so a pattern that is to take nodes from others must say that it has
 * none. */
#ifndef XPISECT_LINT_PATTERN_ERRORS_H
#define XPISECT_LINT_PATTERN_ERRORS_H
#include "analyzer/lint/module.h"

/* The pattern, narrowed to the nodes on which it surely raises no error. */
const xpi_expr *xpi_lint_sure_match(xpi_arena *arena, const lint_branch *branch);
/* The pattern, with what a match tells of the parts that have raised no error. */
const xpi_expr *xpi_lint_possible_match(xpi_arena *arena, const lint_branch *branch);
/* Whether an error under `except` may make it match a node that the engines rule out. */
bool xpi_lint_errors_may_widen(const xpi_expr *pattern, xpi_version version);
#endif
