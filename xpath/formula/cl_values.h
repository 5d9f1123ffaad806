/* What a formula's comparisons alone say about it. */
#ifndef XPISECT_CL_VALUES_H
#define XPISECT_CL_VALUES_H
#include "xpath/base/budget.h"
#include "xpath/formula/cl.h"

#define XPI_CL_UNKNOWN UINT32_MAX

/* Returns false if the formula cannot have the value `truth`, in any configuration. `values` is
 * indexed by variable; those that the formula binds are overwritten. */
bool xpi_cl_may_be(const xpi_cl_formula *formula, bool truth, uint32_t *values, xpi_budget *budget);

/* If the rules whose flags are set have a model, they have one with the policy's constants and this
 * many other values. SIZE_MAX if no such number is known. */
size_t xpi_cl_values_needed(const xpi_cl_policy *policy, const bool *rules);
#endif
