/* The `paths` engine: polynomial algorithms for queries without unions whose filters look down.
 * Any number of forward paths go to tours.h, and one or two paths over all axes to loop.h. */
#ifndef XPISECT_PATHS_H
#define XPISECT_PATHS_H
#include "xpath/formula/problem.h"

/* Other filters are taken as true, and then a model is not faithful. */
xpi_outcome xpi_paths_solve(xpi_arena *arena, const xpi_problem *problem, xpi_budget *budget);

/* Appends a line with the degree of alternation, if the problem is made of paths. */
void xpi_paths_describe(xpi_arena *arena, const xpi_problem *problem, xpi_buffer *out);
#endif
