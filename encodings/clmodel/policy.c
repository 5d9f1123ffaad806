/* A quantifier with values for its free variables is an instance, and has a literal that implies
 * it. There can be exponentially many, so an instance is expanded into clauses when a solution
 * relies on it. Each round also expands a growing share of the others, which keeps the rounds of a
 * refutation few. */
#include "encodings/clmodel/policy.h"

#include "xpath/formula/cl_values.h"

/* The first two keep memory in proportion to the budget. */
enum {
    WORK_PER_INSTANCE = 400,
    WORK_PER_STEP = 50,
    WORK_PER_MATCH = 2,
    SPARE_INSTANCES = 10 /* times the square of the round's number */
};

typedef struct {
    const xpi_cl_formula *quantifier;
    bool truth, is_expanded;
    xpi_literal literal;
    const uint32_t *values; /* of its free variables */
    uint32_t seen;          /* a universal one is stated for the candidates below this number */
} instance;

struct xpi_policy_solver {
    xpi_arena *arena;
    const xpi_cl_policy *policy;
    uint32_t value_count;
    xpi_cltree *tree;
    xpi_budget *budget;
    xpi_literal *rule_literals; /* 0 until the rule is first asked about */
    XPI_VECTOR(instance) instances;
    xpi_map numbers; /* a quantifier's variable and free values, in the order of `instances` */
    size_t round, next_spare;
    uint32_t *values, *key;
    xpi_literals stack; /* the clauses that are being built */
    xpi_literals assumed;
    xpi_cl_numbers wanted;
    XPI_VECTOR(bool) is_there;
};

uint32_t xpi_policy_anchor(xpi_cltree *tree, const xpi_cl_formula *quantifier,
                           const uint32_t *values)
{
    uint32_t node = 0;
    for (size_t i = 0; i < quantifier->path.count; i++) {
        xpi_cl_step step = quantifier->path.items[i];
        node = xpi_cltree_anchor(tree, node, step.name, xpi_cl_value(step.value, values));
    }
    return node;
}

bool xpi_policy_name_fits(const xpi_cl_policy *policy, uint32_t candidate, uint32_t step)
{
    if (candidate == step || candidate == XPI_CL_STAR)
        return candidate == step;
    xpi_name have = policy->names.items[candidate];
    xpi_name want = policy->names.items[step];
    return xpi_same_text(have.local, want.local) &&
           (!want.uri || xpi_same_text(have.uri, want.uri));
}

static xpi_literal instance_of(xpi_policy_solver *self, const xpi_cl_formula *quantifier,
                               bool truth)
{
    if (!xpi_cl_may_be(quantifier, truth, self->values, self->budget))
        return XPI_SAT_FALSE;
    if (!xpi_cl_may_be(quantifier, !truth, self->values, self->budget))
        return XPI_SAT_TRUE;
    size_t count = quantifier->free.count;
    for (size_t i = 0; i < count; i++)
        self->key[i] = self->values[quantifier->free.items[i]];
    self->key[count] = quantifier->variable;
    size_t number =
        xpi_map_intern(self->arena, &self->numbers, self->key, (count + 1) * sizeof *self->key);
    if (number == self->instances.count) {
        xpi_budget_spend(self->budget, WORK_PER_INSTANCE + (int64_t)count * 8);
        XPI_PUSH(self->arena, &self->instances,
                 (instance){.quantifier = quantifier,
                            .truth = truth,
                            .literal = xpi_sat_variable(self->tree->sat),
                            .values =
                                xpi_copy(self->arena, self->key, (count + 1) * sizeof *self->key)});
    }
    return self->instances.items[number].literal;
}

/* Pops the stack down to `base`, and returns a literal that implies all, or one, of what was there.
 */
static xpi_literal combine(xpi_policy_solver *self, size_t base, bool needs_all)
{
    size_t count = self->stack.count - base;
    xpi_literal whole = needs_all ? XPI_SAT_TRUE : XPI_SAT_FALSE;
    if (count == 1) {
        whole = self->stack.items[base];
    } else if (count > 1) {
        xpi_budget_spend(self->budget, (int64_t)count * WORK_PER_STEP);
        whole = xpi_sat_variable(self->tree->sat);
        for (size_t i = 0; needs_all && i < count; i++)
            XPI_SAT_CLAUSE(self->tree->sat, -whole, self->stack.items[base + i]);
        XPI_PUSH(self->arena, &self->stack, -whole);
        if (!needs_all)
            xpi_sat_add(self->tree->sat, self->stack.items + base, count + 1);
    }
    self->stack.count = base;
    return whole;
}

/* A literal which implies that the formula has the value `truth`, under `self->values`. */
static xpi_literal ground(xpi_policy_solver *self, const xpi_cl_formula *formula, bool truth)
{
    if (xpi_cl_is_quantifier(formula))
        return instance_of(self, formula, truth);
    if (xpi_cl_is_comparison(formula))
        return xpi_cl_may_be(formula, truth, self->values, self->budget) ? XPI_SAT_TRUE
                                                                         : XPI_SAT_FALSE;
    bool needs_all = xpi_cl_needs_all(formula, truth);
    xpi_literal decisive = needs_all ? XPI_SAT_FALSE : XPI_SAT_TRUE;
    size_t base = self->stack.count;
    for (size_t i = 0; i < formula->parts.count; i++) {
        xpi_literal part =
            ground(self, formula->parts.items[i], xpi_cl_part_truth(formula, i, truth));
        if (part == decisive) {
            self->stack.count = base;
            return decisive;
        }
        if (part != -decisive)
            XPI_PUSH(self->arena, &self->stack, part);
    }
    return combine(self, base, needs_all);
}

static xpi_literal ground_body(xpi_policy_solver *self, const instance *of, uint32_t value)
{
    self->values[of->quantifier->variable] = value;
    return ground(self, of->quantifier->parts.items[0], of->truth);
}

static void restore_values(const xpi_policy_solver *self, const instance *of)
{
    for (size_t i = 0; i < of->quantifier->free.count; i++)
        self->values[of->quantifier->free.items[i]] = of->values[i];
}

static void state_existential(xpi_policy_solver *self, const instance *of)
{
    restore_values(self, of);
    XPI_PUSH(self->arena, &self->stack, -of->literal);
    for (uint32_t value = 0; value < self->value_count && !xpi_budget_is_spent(self->budget);
         value++) {
        xpi_literal body = ground_body(self, of, value);
        if (body == XPI_SAT_FALSE)
            continue;
        xpi_budget_spend(self->budget, (int64_t)of->quantifier->path.count * WORK_PER_STEP);
        uint32_t node = xpi_policy_anchor(self->tree, of->quantifier, self->values);
        size_t base = self->stack.count;
        XPI_PUSH(self->arena, &self->stack, self->tree->anchored.items[node].is_there);
        if (body != XPI_SAT_TRUE)
            XPI_PUSH(self->arena, &self->stack, body);
        xpi_literal example = combine(self, base, true);
        XPI_PUSH(self->arena, &self->stack, example);
    }
    xpi_sat_add(self->tree->sat, self->stack.items, self->stack.count);
    self->stack.count = 0;
}

/* States a universal instance for the new candidates that match its steps from `at` on, below
 * `top`. */
static void state_universal(xpi_policy_solver *self, const instance *of, size_t at, uint32_t top)
{
    const xpi_anchored_node *nodes = self->tree->anchored.items;
    xpi_cl_step step = of->quantifier->path.items[at];
    bool is_last = at + 1 == of->quantifier->path.count;
    if (step.name == XPI_CL_STAR)
        state_universal(self, of, at + 1, top);
    for (uint32_t node = nodes[top].first_child;
         node && xpi_budget_spend(self->budget, WORK_PER_MATCH); node = nodes[node].next_sibling) {
        if (step.name == XPI_CL_STAR) {
            state_universal(self, of, at, node);
        } else if (!is_last) {
            if (nodes[node].value == xpi_cl_value(step.value, self->values) &&
                xpi_policy_name_fits(self->policy, nodes[node].name, step.name))
                state_universal(self, of, at + 1, node);
        } else if (node >= of->seen &&
                   xpi_policy_name_fits(self->policy, nodes[node].name, step.name)) {
            xpi_budget_spend(self->budget, WORK_PER_STEP);
            XPI_SAT_CLAUSE(self->tree->sat, -of->literal, -nodes[node].is_there,
                           ground_body(self, of, nodes[node].value));
        }
    }
}

/* States the instance, or what new candidates add to it. */
static void expand(xpi_policy_solver *self, size_t number)
{
    instance of = self->instances.items[number];
    uint32_t candidates = (uint32_t)self->tree->anchored.count;
    self->instances.items[number].is_expanded = true;
    self->instances.items[number].seen = candidates;
    if (!xpi_cl_needs_all(of.quantifier, of.truth)) {
        if (!of.is_expanded)
            state_existential(self, &of);
    } else if (of.seen < candidates) {
        restore_values(self, &of);
        state_universal(self, &of, 0, 0);
    }
}

/* Returns false if the solution relies on no instance that is yet to be expanded. */
static bool refine(xpi_policy_solver *self)
{
    self->wanted.count = 0;
    xpi_budget_spend(self->budget, (int64_t)self->instances.count);
    for (size_t i = 0; i < self->instances.count; i++)
        if (!self->instances.items[i].is_expanded &&
            xpi_sat_holds(self->tree->sat, self->instances.items[i].literal))
            XPI_PUSH(self->arena, &self->wanted, (uint32_t)i);
    if (!self->wanted.count)
        return false;
    for (size_t i = 0; i < self->wanted.count; i++)
        expand(self, self->wanted.items[i]);

    self->round++;
    size_t limit = self->instances.count + SPARE_INSTANCES * self->round * self->round;
    while (self->next_spare < self->instances.count && self->instances.count < limit)
        expand(self, self->next_spare++);
    /* Universal instances add no candidates, so after this they are all up to date. */
    for (size_t i = 0; i < self->instances.count; i++)
        if (self->instances.items[i].is_expanded)
            expand(self, i);
    return true;
}

xpi_policy_solver *xpi_policy_solver_new(xpi_arena *arena, const xpi_cl_policy *policy,
                                         uint32_t value_count)
{
    xpi_policy_solver *self = XPI_NEW(arena, xpi_policy_solver);
    *self = (xpi_policy_solver){.arena = arena,
                                .policy = policy,
                                .value_count = value_count,
                                .tree = xpi_cltree_new(arena)};
    self->rule_literals = XPI_NEW_ARRAY(arena, xpi_literal, policy->rules.count);
    self->values = XPI_NEW_ARRAY(arena, uint32_t, policy->variables.count);
    self->key = XPI_NEW_ARRAY(arena, uint32_t, policy->depth + 1);
    return self;
}

static void read_model(xpi_policy_solver *self, xpi_cl_model *model)
{
    self->is_there.count = 0;
    for (size_t i = 0; i < self->tree->anchored.count; i++)
        XPI_PUSH(self->arena, &self->is_there,
                 xpi_sat_holds(self->tree->sat, self->tree->anchored.items[i].is_there));
    *model = (xpi_cl_model){self->tree, self->is_there.items};
}

xpi_sat_result xpi_policy_solve(xpi_policy_solver *self, bool *rules, xpi_cl_model *model,
                                xpi_budget *budget)
{
    xpi_sat *sat = self->tree->sat;
    self->budget = budget;
    self->assumed.count = 0;
    for (size_t i = 0; i < self->policy->rules.count; i++) {
        if (rules[i] && !self->rule_literals[i]) {
            self->rule_literals[i] = xpi_sat_variable(sat);
            XPI_SAT_CLAUSE(sat, -self->rule_literals[i],
                           ground(self, self->policy->rules.items[i], true));
        }
        if (rules[i])
            XPI_PUSH(self->arena, &self->assumed, self->rule_literals[i]);
    }
    xpi_sat_result result = XPI_SAT_STOPPED;
    do
        result = xpi_sat_solve(sat, self->assumed.items, self->assumed.count, budget);
    while (result == XPI_SAT_SATISFIABLE && refine(self));
    if (result == XPI_SAT_SATISFIABLE)
        read_model(self, model);
    for (size_t i = 0; result == XPI_SAT_UNSATISFIABLE && i < self->policy->rules.count; i++)
        rules[i] = rules[i] && xpi_sat_failed(sat, self->rule_literals[i]);
    return result;
}
