/* Decides a tree formula with PicoSAT, in the bounded name=value tree that also serves
 * Configuration Logic. Complete for positive queries, and it handles value joins; it ignores
 * unchecked conditions, and then its model is not faithful. */
#ifndef XPISECT_CLMODEL_H
#define XPISECT_CLMODEL_H
#include "xpath/formula/conjunctive.h"

/* The outcome is NOT_MINE, with a reason, if the formula is too large. `nodes` is NULL, or has room
 * for every variable: with a MODEL it gets each one's node, or NULL for a variable that only the
 * alternatives not taken mention. Joined nodes come with their values, or with facts about them. */
xpi_outcome xpi_clmodel_solve(xpi_arena *arena, const xpi_tree_formula *formula, xpi_budget *budget,
                              xpi_node **nodes);
#endif
