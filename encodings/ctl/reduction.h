/* Satisfiability of Configuration Logic as that of ω(φ) ∧ ψ in CTL (Hallé and Villemaire 2008),
 * where ψ says that a model is the Kripke structure of some configuration. */
#ifndef XPISECT_CTL_REDUCTION_H
#define XPISECT_CTL_REDUCTION_H
#include "encodings/clmodel/policy.h"

typedef struct xpi_reduction xpi_reduction;

/* These are like xpi_policy_solver_new() and xpi_policy_solve(). The first returns NULL if the
 * budget does not pay for ψ. */
xpi_reduction *xpi_reduction_new(xpi_arena *arena, const xpi_cl_policy *policy,
                                 uint32_t value_count, xpi_budget *budget);
xpi_sat_result xpi_reduction_solve(xpi_reduction *self, bool *rules, xpi_cl_model *model,
                                   xpi_budget *budget);
#endif
