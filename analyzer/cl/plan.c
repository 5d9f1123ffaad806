#include "analyzer/cl/plan.h"

typedef struct {
    const xpi_cl_formula *formula;
    bool truth;
} condition;

typedef XPI_VECTOR(condition) conditions;

static void add_conjuncts(xpi_arena *arena, conditions *list, const xpi_cl_formula *formula,
                          bool truth)
{
    if (xpi_cl_is_comparison(formula) || xpi_cl_is_quantifier(formula) ||
        !xpi_cl_needs_all(formula, truth)) {
        XPI_PUSH(arena, list, (condition){formula, truth});
        return;
    }
    for (size_t i = 0; i < formula->parts.count; i++)
        add_conjuncts(arena, list, formula->parts.items[i], xpi_cl_part_truth(formula, i, truth));
}

/* If the quantifier's body is a choice among equations, returns their negations; otherwise none.
 * A closed quantifier gets none: its search runs once, and may be the one that lists violations. */
static conditions denied_alternatives(xpi_arena *arena, const xpi_cl_formula *quantifier,
                                      bool truth)
{
    conditions denied = {0};
    add_conjuncts(arena, &denied, quantifier->parts.items[0], !truth);
    for (size_t i = 0; i < denied.count; i++)
        if (denied.items[i].formula->kind !=
            (denied.items[i].truth ? XPI_CL_NOT_EQUAL : XPI_CL_EQUAL))
            return (conditions){0};
    return denied.count > 1 && quantifier->free.count ? denied : (conditions){0};
}

/* How much a search that begins with variable `first` gains by taking the condition in. It gains
 * most from one that ties its variables to those from outside. */
static int gain_from(xpi_arena *arena, condition inner, uint32_t first)
{
    const xpi_cl_numbers *free = &inner.formula->free;
    if (!xpi_cl_is_quantifier(inner.formula) || xpi_cl_needs_all(inner.formula, inner.truth) ||
        !free->count || free->items[free->count - 1] < first)
        return 0;
    if (denied_alternatives(arena, inner.formula, inner.truth).count)
        return 0;
    return free->items[0] < first ? 2 : 1;
}

/* Takes in just one quantifier at each level: with two side by side, a failure of the second would
 * be met again for every value of the first. */
static void extend_search(xpi_arena *arena, xpi_cl_plan *search, const xpi_cl_formula *quantifier,
                          bool truth)
{
    XPI_PUSH(arena, &search->quantifiers, quantifier);
    conditions body = {0};
    add_conjuncts(arena, &body, quantifier->parts.items[0], truth);
    const condition *best = NULL;
    int best_gain = 0;
    for (size_t i = 0; i < body.count; i++) {
        int gain = gain_from(arena, body.items[i], search->quantifiers.items[0]->variable);
        if (gain > best_gain) {
            best = &body.items[i];
            best_gain = gain;
        }
    }
    for (size_t i = 0; i < body.count; i++)
        if (&body.items[i] != best)
            XPI_PUSH(arena, &search->parts,
                     xpi_cl_plan_new(arena, body.items[i].formula, body.items[i].truth));
    if (best)
        extend_search(arena, search, best->formula, best->truth);
}

static void add_need(xpi_arena *arena, xpi_cl_plan *plan, uint32_t variable)
{
    for (size_t i = 0; i < plan->needs.count; i++)
        if (plan->needs.items[i] == variable)
            return;
    XPI_PUSH(arena, &plan->needs, variable);
}

static void plan_comparison(xpi_arena *arena, xpi_cl_plan *plan, const xpi_cl_formula *formula,
                            bool truth)
{
    plan->kind = XPI_PLAN_EQUAL;
    plan->is_negated = (formula->kind == XPI_CL_EQUAL) != truth;
    plan->left = formula->left;
    plan->right = formula->right;
    if (plan->left.is_variable)
        add_need(arena, plan, plan->left.number);
    if (plan->right.is_variable)
        add_need(arena, plan, plan->right.number);
}

static void plan_connective(xpi_arena *arena, xpi_cl_plan *plan, const xpi_cl_formula *formula,
                            bool truth)
{
    plan->kind = XPI_PLAN_ALL;
    plan->is_negated = !xpi_cl_needs_all(formula, truth);
    conditions list = {0};
    add_conjuncts(arena, &list, formula, truth != plan->is_negated);
    for (size_t i = 0; i < list.count; i++) {
        xpi_cl_plan *part = xpi_cl_plan_new(arena, list.items[i].formula, list.items[i].truth);
        XPI_PUSH(arena, &plan->parts, part);
        for (size_t j = 0; j < part->needs.count; j++)
            add_need(arena, plan, part->needs.items[j]);
    }
}

/* Makes `<; vlan = d> d = v or d = 1` two look-ups. */
static void split_search(xpi_arena *arena, xpi_cl_plan *plan, const xpi_cl_formula *quantifier,
                         conditions denied)
{
    plan->kind = XPI_PLAN_ALL;
    plan->is_negated = !plan->is_negated;
    for (size_t i = 0; i < denied.count; i++) {
        xpi_cl_plan *search = XPI_NEW(arena, xpi_cl_plan);
        *search =
            (xpi_cl_plan){.kind = XPI_PLAN_SEARCH, .is_negated = true, .needs = quantifier->free};
        XPI_PUSH(arena, &search->quantifiers, quantifier);
        XPI_PUSH(arena, &search->parts,
                 xpi_cl_plan_new(arena, denied.items[i].formula, !denied.items[i].truth));
        XPI_PUSH(arena, &plan->parts, search);
    }
}

xpi_cl_plan *xpi_cl_plan_new(xpi_arena *arena, const xpi_cl_formula *formula, bool truth)
{
    if (formula->kind == XPI_CL_NOT)
        return xpi_cl_plan_new(arena, formula->parts.items[0], !truth);
    xpi_cl_plan *plan = XPI_NEW(arena, xpi_cl_plan);
    if (xpi_cl_is_comparison(formula)) {
        plan_comparison(arena, plan, formula, truth);
    } else if (xpi_cl_is_quantifier(formula)) {
        plan->kind = XPI_PLAN_SEARCH;
        plan->is_negated = xpi_cl_needs_all(formula, truth);
        plan->needs = formula->free;
        bool sought = truth != plan->is_negated;
        conditions denied = denied_alternatives(arena, formula, sought);
        if (denied.count)
            split_search(arena, plan, formula, denied);
        else
            extend_search(arena, plan, formula, sought);
    } else {
        plan_connective(arena, plan, formula, truth);
    }
    return plan;
}
