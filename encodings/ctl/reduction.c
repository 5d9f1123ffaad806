/* The paper lets a model number its nodes as it likes. Here each named path that the formula can
 * ask for has its number beforehand, which loses no configuration: (2) then has no choice to make,
 * and one rule about a node's successors does the work of (7) and (8). The numbers in the comments
 * are the paper's. As printed, (3) lacks an implication, (5) has its guard outside AG, and (7) can
 * never hold, since EF includes the present. */
#include "encodings/ctl/reduction.h"

#include "encodings/ctl/tableau.h"

/* It keeps memory in proportion to the budget. */
enum {
    WORK_PER_CONJUNCT = 3000
};

struct xpi_reduction {
    xpi_arena *arena;
    const xpi_cl_policy *policy;
    xpi_cltree *numbering; /* gamma is the number of a candidate, less one */
    xpi_ctl_bounds bounds;
    xpi_tableau *tableau;
    uint32_t psi, *rule_forms;
    xpi_cl_numbers asked;
    bool *is_there;
};

/* Numbers a quantifier's path, under all values of the variables in its steps from `at` on. */
static void number_paths(xpi_reduction *self, const xpi_cl_formula *quantifier, size_t at,
                         uint32_t *values, xpi_budget *budget)
{
    if (at == quantifier->path.count) {
        xpi_budget_spend(budget, (int64_t)(at + self->policy->names.count) * WORK_PER_CONJUNCT);
        xpi_policy_anchor(self->numbering, quantifier, values);
        return;
    }
    xpi_cl_term term = quantifier->path.items[at].value;
    if (!term.is_variable || values[term.number] != XPI_UNDEFINED) {
        number_paths(self, quantifier, at + 1, values, budget);
        return;
    }
    for (uint32_t value = 0; value < self->bounds.value_count && !xpi_budget_is_spent(budget);
         value++) {
        values[term.number] = value;
        number_paths(self, quantifier, at + 1, values, budget);
    }
    values[term.number] = XPI_UNDEFINED;
}

static void number_nodes(xpi_reduction *self, const xpi_cl_formula *formula, bool truth,
                         uint32_t *values, xpi_budget *budget)
{
    if (xpi_cl_is_quantifier(formula) && !xpi_cl_needs_all(formula, truth)) {
        number_paths(self, formula, 0, values, budget);
        if (formula->path.count > self->bounds.until_steps)
            self->bounds.until_steps = (uint32_t)formula->path.count;
    }
    for (size_t i = 0; i < formula->parts.count; i++)
        number_nodes(self, formula->parts.items[i], xpi_cl_part_truth(formula, i, truth), values,
                     budget);
}

static const xpi_ctl *is(const xpi_reduction *self, uint32_t variable, uint32_t value)
{
    return xpi_ctl_atom(self->arena, XPI_CTL_IS, variable, value);
}

static const xpi_ctl *is_at(const xpi_reduction *self, uint32_t node)
{
    return is(self, XPI_GAMMA, node ? node - 1 : XPI_UNDEFINED);
}

static const xpi_ctl *apply(const xpi_reduction *self, xpi_ctl_kind kind, const xpi_ctl *formula)
{
    return xpi_ctl_of(self->arena, kind, formula, NULL);
}

static const xpi_ctl *both(const xpi_reduction *self, const xpi_ctl *first, const xpi_ctl *second)
{
    return xpi_ctl_of(self->arena, XPI_CTL_AND, first, second);
}

static const xpi_ctl *implies(const xpi_reduction *self, const xpi_ctl *condition,
                              const xpi_ctl *result)
{
    return xpi_ctl_of(self->arena, XPI_CTL_IMPLIES, condition, result);
}

static void add(const xpi_reduction *self, xpi_ctl *chain, const xpi_ctl *part)
{
    XPI_PUSH(self->arena, &chain->parts, part);
}

/* (2): gamma stands for alpha and beta. (7), (8): the structure follows the tree of numbers. */
static const xpi_ctl *node_rule(const xpi_reduction *self, uint32_t number)
{
    const xpi_anchored_node *nodes = self->numbering->anchored.items;
    bool has_label = number && nodes[number].name != XPI_CL_STAR;
    xpi_ctl *rule =
        xpi_ctl_of(self->arena, XPI_CTL_AND,
                   is(self, XPI_BETA, number ? nodes[number].value : XPI_UNDEFINED), NULL);
    for (uint32_t name = 0; name < self->bounds.name_count; name++) {
        const xpi_ctl *named = xpi_ctl_atom(self->arena, XPI_CTL_NAMED, XPI_ALPHA, name);
        bool fits = has_label && xpi_policy_name_fits(self->policy, nodes[number].name, name);
        add(self, rule, fits ? named : apply(self, XPI_CTL_NOT, named));
    }
    xpi_ctl *successors = xpi_ctl_of(self->arena, XPI_CTL_OR, is_at(self, 0), NULL);
    for (uint32_t child = nodes[number].first_child; child; child = nodes[child].next_sibling)
        add(self, successors, is_at(self, child));
    add(self, rule, apply(self, XPI_CTL_AX, successors));
    return implies(self, is_at(self, number), rule);
}

static void add_freeze_rules(const xpi_reduction *self, xpi_ctl *always, uint32_t x)
{
    const xpi_ctl *is_free = is(self, x, XPI_UNDEFINED);
    const xpi_ctl *is_frozen = apply(self, XPI_CTL_NOT, is_free);
    const xpi_ctl *at_source = is_at(self, 0);
    for (uint32_t value = 0; value < self->bounds.value_count; value++) {
        const xpi_ctl *has_it = is(self, x, value);
        /* (3): it keeps its value. (4): that is the value of the node where it froze. */
        add(self, always, implies(self, has_it, apply(self, XPI_CTL_AX, has_it)));
        add(self, always,
            implies(self, both(self, is_free, is(self, XPI_BETA, value)),
                    apply(self, XPI_CTL_AX, implies(self, is_frozen, has_it))));
    }
    /* It freezes only in its turn, and not at the source. */
    const xpi_ctl *is_early = x > XPI_FIRST_FROZEN ? is(self, x - 1, XPI_UNDEFINED) : NULL;
    const xpi_ctl *must_wait = xpi_ctl_of(self->arena, XPI_CTL_OR, at_source, is_early);
    add(self, always,
        implies(self, both(self, is_free, must_wait), apply(self, XPI_CTL_AX, is_free)));
    /* (6): otherwise it can, and to freeze is to go back to the source. */
    const xpi_ctl *resets =
        both(self, implies(self, is_frozen, at_source), implies(self, at_source, is_frozen));
    add(self, always,
        implies(self, both(self, is_free, apply(self, XPI_CTL_NOT, must_wait)),
                both(self, apply(self, XPI_CTL_EX, is_frozen), apply(self, XPI_CTL_AX, resets))));
}

/* (5): a tree transition is in every copy, or in none. */
static const xpi_ctl *symmetry(const xpi_reduction *self, uint32_t node, const xpi_ctl *has_tree)
{
    const xpi_ctl *there = is_at(self, node);
    const xpi_ctl *at_parent = is_at(self, self->numbering->anchored.items[node].parent);
    const xpi_ctl *in_all =
        implies(self, both(self, at_parent, has_tree), apply(self, XPI_CTL_EX, there));
    return xpi_ctl_of(self->arena, XPI_CTL_OR,
                      apply(self, XPI_CTL_AG, apply(self, XPI_CTL_NOT, there)),
                      apply(self, XPI_CTL_AG, in_all));
}

static const xpi_ctl *make_psi(const xpi_reduction *self)
{
    xpi_ctl *always = xpi_ctl_of(self->arena, XPI_CTL_AND, NULL, NULL);
    xpi_ctl *psi =
        xpi_ctl_of(self->arena, XPI_CTL_AND, is_at(self, 0), apply(self, XPI_CTL_AG, always));
    for (uint32_t node = 0; node <= self->bounds.node_count; node++)
        add(self, always, node_rule(self, node));
    const xpi_ctl *has_tree = xpi_ctl_of(self->arena, XPI_CTL_OR, NULL, NULL);
    for (uint32_t i = 0; i < self->bounds.frozen_count; i++) {
        has_tree = is(self, XPI_FIRST_FROZEN + i, XPI_UNDEFINED);
        add(self, psi, has_tree);
        add_freeze_rules(self, always, XPI_FIRST_FROZEN + i);
    }
    /* The copies in which the last variable is frozen have just their source. */
    add(self, always, xpi_ctl_of(self->arena, XPI_CTL_OR, has_tree, is_at(self, 0)));
    for (uint32_t node = 1; node <= self->bounds.node_count; node++)
        add(self, psi, symmetry(self, node, has_tree));
    return psi;
}

xpi_reduction *xpi_reduction_new(xpi_arena *arena, const xpi_cl_policy *policy,
                                 uint32_t value_count, xpi_budget *budget)
{
    xpi_reduction *self = XPI_NEW(arena, xpi_reduction);
    *self = (xpi_reduction){.arena = arena, .policy = policy, .numbering = xpi_cltree_new(arena)};
    self->bounds = (xpi_ctl_bounds){.name_count = (uint32_t)policy->names.count,
                                    .value_count = value_count,
                                    .frozen_count = policy->depth};
    uint32_t *values = XPI_NEW_ARRAY(arena, uint32_t, policy->variables.count);
    for (size_t i = 0; i < policy->variables.count; i++)
        values[i] = XPI_UNDEFINED;
    number_nodes(self, policy->formula, true, values, budget);
    int64_t size = (int64_t)policy->formula->span.end / 8 + policy->depth;
    if (!xpi_budget_spend(budget,
                          size * (value_count + self->bounds.until_steps) * WORK_PER_CONJUNCT))
        return NULL;
    self->bounds.node_count = (uint32_t)self->numbering->anchored.count - 1;

    xpi_closure *closure = xpi_closure_new(arena, self->bounds);
    self->psi = xpi_closure_add(closure, make_psi(self));
    self->rule_forms = XPI_NEW_ARRAY(arena, uint32_t, policy->rules.count);
    for (size_t i = 0; i < policy->rules.count; i++)
        self->rule_forms[i] =
            xpi_closure_add(closure, xpi_ctl_omega(arena, policy, policy->rules.items[i]));
    self->tableau = xpi_tableau_new(arena, closure);
    self->is_there = XPI_NEW_ARRAY(arena, bool, self->numbering->anchored.count);
    return self;
}

xpi_sat_result xpi_reduction_solve(xpi_reduction *self, bool *rules, xpi_cl_model *model,
                                   xpi_budget *budget)
{
    size_t rule_count = self->policy->rules.count;
    self->asked.count = 0;
    XPI_PUSH(self->arena, &self->asked, self->psi);
    for (size_t i = 0; i < rule_count; i++)
        if (rules[i])
            XPI_PUSH(self->arena, &self->asked, self->rule_forms[i]);
    memset(self->is_there, 0, self->numbering->anchored.count * sizeof *self->is_there);
    self->is_there[0] = true;
    *model = (xpi_cl_model){self->numbering, self->is_there};
    xpi_sat_result result =
        xpi_tableau_solve(self->tableau, &self->asked, self->is_there + 1, budget);
    /* The forms that are kept are in increasing order, as those of the rules are. */
    for (size_t i = 0, kept = 0; result == XPI_SAT_UNSATISFIABLE && i < rule_count; i++) {
        while (kept < self->asked.count && self->asked.items[kept] < self->rule_forms[i])
            kept++;
        rules[i] = kept < self->asked.count && self->asked.items[kept] == self->rule_forms[i];
    }
    return result;
}
