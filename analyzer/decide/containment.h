/* Cheap sufficient tests for problems with negation, tried before the complete engine. */
#ifndef XPISECT_CONTAINMENT_H
#define XPISECT_CONTAINMENT_H
#include "xpath/formula/problem.h"

/* Gives REFUTED, or NOT_MINE where the tests say nothing. Takes time linear in the problem. */
xpi_outcome xpi_containment_solve(xpi_arena *arena, const xpi_problem *problem, xpi_budget *budget);
#endif
