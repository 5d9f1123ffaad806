/* Evaluates the rules of a policy on a configuration, and finds the bindings that break them. */
#ifndef XPISECT_CL_EVALUATE_H
#define XPISECT_CL_EVALUATE_H
#include "xpath/base/budget.h"
#include "xpath/formula/cl.h"
#include "xpath/model/configuration.h"

typedef struct {
    uint32_t variable, node;
} xpi_cl_binding;

typedef struct {
    const xpi_cl_formula *rule;
    XPI_VECTOR(xpi_cl_binding) bindings; /* none if the rule fails for lack of something */
} xpi_cl_violation;

typedef XPI_VECTOR(xpi_cl_violation) xpi_cl_violations;

typedef struct xpi_cl_checker xpi_cl_checker;

/* The configuration's first strings are the policy's constants. */
xpi_cl_checker *xpi_cl_checker_new(xpi_arena *arena, const xpi_cl_policy *policy,
                                   const xpi_configuration *configuration);

/* Adds violations of the rule: at most `most`, which is not 0, and none just when it holds. If the
 * budget ends, what was added is right, but there may be more. Ask once for each rule. */
void xpi_cl_find_violations(xpi_cl_checker *self, const xpi_cl_formula *rule, size_t most,
                            xpi_cl_violations *violations, xpi_budget *budget);
#endif
