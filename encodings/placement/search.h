/* Decides a tree formula with a back end: solves, checks the solution, and refines until one stands
 * or none is left. */
#ifndef XPISECT_PLACEMENT_SEARCH_H
#define XPISECT_PLACEMENT_SEARCH_H
#include "encodings/placement/backend.h"

/* The outcome lives in `arena`, and all else in `scratch`, which is not rewound. `nodes` is NULL,
 * or gets each variable's node. */
xpi_outcome xpi_placement_search(xpi_arena *arena, xpi_arena *scratch, const xpi_backend *backend,
                                 const xpi_tree_formula *formula, xpi_budget *budget,
                                 xpi_node **nodes);
#endif
