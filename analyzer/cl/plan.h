/* A formula prepared for evaluation, with negation pushed inwards.
 *
 * A run of nested quantifiers that all ask for an example (or all for a counterexample) is one
 * search: a join of their paths, under the conditions between them. The search may take the paths
 * in any order, so `<; vlan = d> d = v` is a look-up, and "no two ports share an address" is not
 * quadratic. */
#ifndef XPISECT_CL_PLAN_H
#define XPISECT_CL_PLAN_H
#include "xpath/base/map.h"
#include "xpath/formula/cl.h"

typedef enum {
    XPI_PLAN_EQUAL,
    XPI_PLAN_ALL,
    XPI_PLAN_SEARCH /* some values of the quantifiers' variables make all the parts true */
} xpi_cl_plan_kind;

typedef struct xpi_cl_plan xpi_cl_plan;

struct xpi_cl_plan {
    xpi_cl_plan_kind kind;
    bool is_negated;
    xpi_cl_term left, right;
    XPI_VECTOR(xpi_cl_plan *) parts;
    xpi_cl_formulas quantifiers;
    xpi_cl_numbers needs; /* its free variables */
    /* For the evaluator. */
    size_t settled_at;
    xpi_map answers;
};

/* A plan that is true just when the formula has the value `truth`. */
xpi_cl_plan *xpi_cl_plan_new(xpi_arena *arena, const xpi_cl_formula *formula, bool truth);
#endif
