/* The complete engine for negation; docs/automata.md gives the method. */
#ifndef XPISECT_AUTOMATA_H
#define XPISECT_AUTOMATA_H
#include "xpath/formula/problem.h"

/* Takes every problem, and settles it unless the budget, or its fixed allowance of memory, ends
 * first. */
xpi_outcome xpi_automata_solve(xpi_arena *arena, const xpi_problem *problem, xpi_budget *budget);
#endif
