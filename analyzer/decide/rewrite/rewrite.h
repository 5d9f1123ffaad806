/* The `rewrite` engine: Cheney's rules, searched under a budget. It is complete for formulas that
 * need at most XPI_BITS_WIDTH nodes at once; on larger ones it can only refute. */
#ifndef XPISECT_REWRITE_H
#define XPISECT_REWRITE_H
#include "xpath/formula/conjunctive.h"

typedef struct {
    bool wants_reason;
    bool wants_small_model;
    xpi_buffer *trace;        /* may be NULL */
    const char *const *names; /* of the variables, for words and the trace; may be NULL */
    xpi_node **nodes;         /* gets each variable's node; may be NULL */
} xpi_rewrite_options;

xpi_outcome xpi_rewrite_solve(xpi_arena *arena, const xpi_tree_formula *formula,
                              const xpi_rewrite_options *options, xpi_budget *budget);
#endif
