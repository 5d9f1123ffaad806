#include "xpath/formula/cl_values.h"

bool xpi_cl_may_be(const xpi_cl_formula *formula, bool truth, uint32_t *values, xpi_budget *budget)
{
    xpi_budget_spend(budget, 1);
    if (xpi_cl_is_comparison(formula)) {
        uint32_t left = xpi_cl_value(formula->left, values);
        uint32_t right = xpi_cl_value(formula->right, values);
        return left == XPI_CL_UNKNOWN || right == XPI_CL_UNKNOWN ||
               ((left == right) == (formula->kind == XPI_CL_EQUAL)) == truth;
    }
    bool needs_all = xpi_cl_needs_all(formula, truth);
    if (xpi_cl_is_quantifier(formula)) {
        values[formula->variable] = XPI_CL_UNKNOWN;
        return needs_all || xpi_cl_may_be(formula->parts.items[0], truth, values, budget);
    }
    for (size_t i = 0; i < formula->parts.count; i++)
        if (xpi_cl_may_be(formula->parts.items[i], xpi_cl_part_truth(formula, i, truth), values,
                          budget) != needs_all)
            return !needs_all;
    return needs_all;
}

static bool is_older(xpi_cl_term term, uint32_t variable)
{
    return !term.is_variable || term.number < variable;
}

static bool is_variable(xpi_cl_term term, uint32_t variable)
{
    return term.is_variable && term.number == variable;
}

/* Whether the formula can have the value `truth` only where the variable equals a constant, or a
 * variable from further out. */
static bool pins(const xpi_cl_formula *formula, bool truth, uint32_t variable)
{
    if (xpi_cl_is_comparison(formula))
        return (formula->kind == XPI_CL_EQUAL) == truth &&
               ((is_variable(formula->left, variable) && is_older(formula->right, variable)) ||
                (is_variable(formula->right, variable) && is_older(formula->left, variable)));
    bool needs_all = xpi_cl_needs_all(formula, truth);
    if (xpi_cl_is_quantifier(formula))
        return !needs_all && pins(formula->parts.items[0], truth, variable);
    for (size_t i = 0; i < formula->parts.count; i++)
        if (pins(formula->parts.items[i], xpi_cl_part_truth(formula, i, truth), variable) ==
            needs_all)
            return needs_all;
    return !needs_all;
}

/* Keep, of a model, just the branches that its existential quantifiers use: it is still a model.
 * One that pins its variable brings no new value. One that does not brings one, or under a
 * universal quantifier any number. */
static size_t count_new_values(const xpi_cl_formula *formula, bool truth, bool is_under_all)
{
    size_t count = 0;
    if (xpi_cl_is_quantifier(formula)) {
        if (xpi_cl_needs_all(formula, truth))
            is_under_all = true;
        else if (!pins(formula->parts.items[0], truth, formula->variable))
            count = is_under_all ? SIZE_MAX : 1;
    }
    for (size_t i = 0; i < formula->parts.count && count != SIZE_MAX; i++) {
        size_t more = count_new_values(formula->parts.items[i],
                                       xpi_cl_part_truth(formula, i, truth), is_under_all);
        count = more == SIZE_MAX ? more : count + more;
    }
    return count;
}

size_t xpi_cl_values_needed(const xpi_cl_policy *policy, const bool *rules)
{
    size_t count = 0;
    for (size_t i = 0; i < policy->rules.count && count != SIZE_MAX; i++) {
        size_t more = rules[i] ? count_new_values(policy->rules.items[i], true, false) : 0;
        count = more == SIZE_MAX ? more : count + more;
    }
    return count;
}
