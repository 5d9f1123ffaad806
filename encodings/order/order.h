/* Decides a tree formula with Z3, as a problem of order among integers. Complete for positive
 * queries; it ignores unchecked conditions, and then its model is not faithful.
 *
 * Z3 is loaded and started by the first call of xpi_order_solve(), and never before. */
#ifndef XPISECT_ORDER_H
#define XPISECT_ORDER_H
#include "xpath/formula/conjunctive.h"

/* Keeps Z3's context from one question to the next. For one thread at a time. */
typedef struct xpi_order_solver xpi_order_solver;

/* Costs next to nothing. The solver dies with `home`, and allocates nothing more there. */
xpi_order_solver *xpi_order_solver_new(xpi_arena *home);
/* The same, but Z3 will come from `file`, which is borrowed. */
xpi_order_solver *xpi_order_solver_with_library(xpi_arena *home, const char *file);

/* The outcome is NOT_MINE, with a reason, if Z3 cannot be loaded or the formula is too large.
 * `nodes` is NULL, or has room for every variable: with a MODEL it gets each one's node, or NULL
 * for a variable that only the alternatives not taken mention. */
xpi_outcome xpi_order_solve(xpi_order_solver *solver, xpi_arena *arena,
                            const xpi_tree_formula *formula, xpi_budget *budget, xpi_node **nodes);
#endif
