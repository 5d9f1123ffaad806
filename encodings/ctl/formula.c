#include "encodings/ctl/formula.h"

xpi_ctl *xpi_ctl_atom(xpi_arena *arena, xpi_ctl_kind kind, uint32_t variable, uint32_t value)
{
    xpi_ctl *atom = XPI_NEW(arena, xpi_ctl);
    *atom = (xpi_ctl){.kind = kind, .variable = variable, .value = value};
    return atom;
}

xpi_ctl *xpi_ctl_of(xpi_arena *arena, xpi_ctl_kind kind, const xpi_ctl *first,
                    const xpi_ctl *second)
{
    xpi_ctl *formula = xpi_ctl_atom(arena, kind, 0, 0);
    if (first)
        XPI_PUSH(arena, &formula->parts, first);
    if (second)
        XPI_PUSH(arena, &formula->parts, second);
    return formula;
}

static uint32_t frozen(const xpi_cl_policy *policy, uint32_t variable)
{
    return XPI_FIRST_FROZEN + policy->variables.items[variable].depth;
}

static const xpi_ctl *equals(xpi_arena *arena, const xpi_cl_policy *policy, uint32_t variable,
                             xpi_cl_term term)
{
    return term.is_variable
               ? xpi_ctl_atom(arena, XPI_CTL_SAME, variable, frozen(policy, term.number))
               : xpi_ctl_atom(arena, XPI_CTL_IS, variable, term.number);
}

static const xpi_ctl *negation(xpi_arena *arena, const xpi_ctl *formula)
{
    return formula->kind == XPI_CTL_NOT ? formula->parts.items[0]
                                        : xpi_ctl_of(arena, XPI_CTL_NOT, formula, NULL);
}

static const xpi_ctl *comparison(xpi_arena *arena, const xpi_cl_policy *policy,
                                 const xpi_cl_formula *formula)
{
    xpi_cl_term first = formula->left.is_variable ? formula->left : formula->right;
    xpi_cl_term second = formula->left.is_variable ? formula->right : formula->left;
    const xpi_ctl *equal =
        first.is_variable
            ? equals(arena, policy, frozen(policy, first.number), second)
            : xpi_ctl_of(arena, first.number == second.number ? XPI_CTL_AND : XPI_CTL_OR, NULL,
                         NULL);
    return formula->kind == XPI_CL_EQUAL ? equal : negation(arena, equal);
}

/* The 2006 paper walks a universal quantifier's path with EX and EF, which makes it false where the
 * path is absent and follows one branch of a star. Here it is the dual of the existential one. A
 * star is an until, so that it stays in its copy of the tree. */
static const xpi_ctl *quantified(xpi_arena *arena, const xpi_cl_policy *policy,
                                 const xpi_cl_formula *formula)
{
    bool exists = formula->kind == XPI_CL_EXISTS;
    const xpi_ctl *is_free =
        xpi_ctl_atom(arena, XPI_CTL_IS, frozen(policy, formula->variable), XPI_UNDEFINED);
    const xpi_ctl *body = xpi_ctl_omega(arena, policy, formula->parts.items[0]);
    const xpi_ctl *rest = xpi_ctl_of(
        arena, XPI_CTL_EX, xpi_ctl_of(arena, XPI_CTL_AND, negation(arena, is_free), body), NULL);
    for (size_t i = formula->path.count; i-- > 0;) {
        xpi_cl_step step = formula->path.items[i];
        if (step.name == XPI_CL_STAR) {
            rest = xpi_ctl_of(arena, XPI_CTL_EU, is_free, exists ? rest : negation(arena, rest));
            rest = exists ? rest : negation(arena, rest);
            continue;
        }
        xpi_ctl *here = xpi_ctl_of(
            arena, XPI_CTL_AND, xpi_ctl_atom(arena, XPI_CTL_NAMED, XPI_ALPHA, step.name),
            i + 1 == formula->path.count ? is_free : equals(arena, policy, XPI_BETA, step.value));
        if (exists)
            XPI_PUSH(arena, &here->parts, rest);
        rest = exists ? xpi_ctl_of(arena, XPI_CTL_EX, here, NULL)
                      : xpi_ctl_of(arena, XPI_CTL_AX,
                                   xpi_ctl_of(arena, XPI_CTL_IMPLIES, here, rest), NULL);
    }
    return rest;
}

const xpi_ctl *xpi_ctl_omega(xpi_arena *arena, const xpi_cl_policy *policy,
                             const xpi_cl_formula *formula)
{
    static const xpi_ctl_kind connectives[] = {[XPI_CL_NOT] = XPI_CTL_NOT,
                                               [XPI_CL_AND] = XPI_CTL_AND,
                                               [XPI_CL_OR] = XPI_CTL_OR,
                                               [XPI_CL_IMPLIES] = XPI_CTL_IMPLIES};
    if (xpi_cl_is_comparison(formula))
        return comparison(arena, policy, formula);
    if (xpi_cl_is_quantifier(formula))
        return quantified(arena, policy, formula);
    xpi_ctl *whole = xpi_ctl_of(arena, connectives[formula->kind], NULL, NULL);
    for (size_t i = 0; i < formula->parts.count; i++)
        XPI_PUSH(arena, &whole->parts, xpi_ctl_omega(arena, policy, formula->parts.items[i]));
    return whole;
}
