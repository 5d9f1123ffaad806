/* Turns a solver's model of a policy into an XML configuration. */
#ifndef XPISECT_CL_WITNESS_H
#define XPISECT_CL_WITNESS_H
#include "encodings/clmodel/policy.h"
#include "xpath/model/tree.h"

/* Returns a document that has been written, read back and checked against the policy; or NULL if
 * that fails, as it does where XML cannot hold a value. While the budget lasts, nodes that are not
 * needed are taken out, of `model` too. `values` gives the text of each value. */
xpi_node *xpi_cl_witness(xpi_arena *arena, const xpi_cl_policy *policy, const char *const *values,
                         xpi_cl_model model, xpi_budget *budget);
#endif
