/* The engine for questions under a schema. It pushes sets of types along the axes, which refutes
 * most of what can be refuted, and then tries to grow a valid document around the paths. What it
 * can do neither for is NOT_MINE, as is a problem without a schema. */
#ifndef XPISECT_SCHEMA_ENGINE_H
#define XPISECT_SCHEMA_ENGINE_H
#include "xpath/formula/problem.h"

xpi_outcome xpi_schema_solve(xpi_arena *arena, const xpi_problem *problem, xpi_budget *budget);
#endif
