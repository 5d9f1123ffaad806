/* Satisfiability of Configuration Logic over a finite set of values, in the bounded tree.
 *
 * With its variables filled in, a path only asks whether some branch matches it. Where one does,
 * so does the plainest branch, which has one node of an unused name for each star; and that branch
 * matches no path that the others do not. So the plainest branches of the existential quantifiers
 * are the only candidates that the tree needs, however deep a star may reach. */
#ifndef XPISECT_CLMODEL_POLICY_H
#define XPISECT_CLMODEL_POLICY_H
#include "encodings/clmodel/tree.h"
#include "xpath/formula/cl.h"

/* Which candidates of a tree are there. A node for a star has the name XPI_CL_STAR. */
typedef struct {
    const xpi_cltree *tree;
    bool *is_there;
} xpi_cl_model;

typedef struct xpi_policy_solver xpi_policy_solver;

/* The values are numbered from 0, the policy's constants first; there is at least one. */
xpi_policy_solver *xpi_policy_solver_new(xpi_arena *arena, const xpi_cl_policy *policy,
                                         uint32_t value_count);

/* Can the rules whose flags are set hold together? If so, sets `model`, which lasts until the next
 * call. If not, clears the flags of some that the proof does not need. After STOPPED the solver is
 * of no more use. */
xpi_sat_result xpi_policy_solve(xpi_policy_solver *self, bool *rules, xpi_cl_model *model,
                                xpi_budget *budget);

/* Adds the plainest branch of a quantifier's path, and returns its end. */
uint32_t xpi_policy_anchor(xpi_cltree *tree, const xpi_cl_formula *quantifier,
                           const uint32_t *values);

/* Whether a candidate that was made for one of the policy's names passes a step with another. */
bool xpi_policy_name_fits(const xpi_cl_policy *policy, uint32_t candidate, uint32_t step);
#endif
