#include "analyzer/cl/evaluate.h"

#include "analyzer/cl/plan.h"
#include "analyzer/cl/relation.h"

#include <stdlib.h>

enum {
    MOST_REMEMBERED = 1 << 20,
    WORK_PER_STEP = 2,
    WORK_PER_RECALL = 10
};

/* What a search does on finding values. */
typedef enum {
    DECIDE,
    EXPLAIN, /* note the bindings, and stop */
    LIST     /* note a violation, and go on */
} purpose;

typedef struct {
    xpi_cl_relation *relation; /* of the variable's quantifier; made when first needed */
    uint32_t node;             /* where its path is matched; 0 while it is not */
} variable_state;

struct xpi_cl_checker {
    xpi_arena *results, *scratch;
    const xpi_configuration *configuration;
    const xpi_configuration_name *names;
    xpi_budget *budget;
    /* Indexed by variable. */
    uint32_t *values;
    variable_state *variables;
    xpi_cl_numbers trail; /* the variables that have values, oldest first */
    uint32_t *key;
    size_t remembered;
    xpi_cl_violation violation; /* the one being described */
    xpi_cl_violations *violations;
    size_t room;
};

static bool holds(xpi_cl_checker *self, xpi_cl_plan *plan);
static bool search(xpi_cl_checker *self, xpi_cl_plan *plan, size_t level, purpose aim);

static void assign(xpi_cl_checker *self, uint32_t variable, uint32_t value)
{
    if (self->values[variable] == XPI_UNDEFINED) {
        self->values[variable] = value;
        XPI_PUSH(self->results, &self->trail, variable);
    }
}

static void retract(xpi_cl_checker *self, size_t kept)
{
    while (self->trail.count > kept)
        self->values[self->trail.items[--self->trail.count]] = XPI_UNDEFINED;
}

/* Gives values to the variables that an equation fixes. */
static void propagate(xpi_cl_checker *self, const xpi_cl_plan *plan)
{
    for (size_t known = SIZE_MAX; known != self->trail.count;) {
        known = self->trail.count;
        xpi_budget_spend(self->budget, WORK_PER_STEP + (int64_t)plan->parts.count);
        for (size_t i = 0; i < plan->parts.count; i++) {
            const xpi_cl_plan *part = plan->parts.items[i];
            if (part->kind != XPI_PLAN_EQUAL || part->is_negated)
                continue;
            uint32_t left = xpi_cl_value(part->left, self->values);
            uint32_t right = xpi_cl_value(part->right, self->values);
            if (left == XPI_UNDEFINED && right != XPI_UNDEFINED)
                assign(self, part->left.number, right);
            else if (right == XPI_UNDEFINED && left != XPI_UNDEFINED)
                assign(self, part->right.number, left);
        }
    }
}

static bool is_ready(const xpi_cl_checker *self, const xpi_cl_plan *plan)
{
    for (size_t i = 0; i < plan->needs.count; i++)
        if (self->values[plan->needs.items[i]] == XPI_UNDEFINED)
            return false;
    return true;
}

/* Tests each condition at the first level that knows its variables. */
static bool conditions_hold(xpi_cl_checker *self, const xpi_cl_plan *plan, size_t level)
{
    for (size_t i = 0; i < plan->parts.count; i++)
        if (plan->parts.items[i]->settled_at >= level)
            plan->parts.items[i]->settled_at = SIZE_MAX;
    for (size_t i = 0; i < plan->parts.count; i++) {
        xpi_cl_plan *part = plan->parts.items[i];
        if (part->settled_at != SIZE_MAX || !is_ready(self, part))
            continue;
        part->settled_at = level;
        if (!holds(self, part))
            return false;
    }
    return true;
}

/* Notes the bindings that make the plan true, or if `truth` is not set, false. */
static void explain(xpi_cl_checker *self, xpi_cl_plan *plan, bool truth)
{
    bool is_met = truth != plan->is_negated;
    if (plan->kind == XPI_PLAN_SEARCH) {
        if (is_met)
            search(self, plan, 0, EXPLAIN);
        return;
    }
    for (size_t i = 0; i < plan->parts.count; i++) {
        if (!is_met && holds(self, plan->parts.items[i]))
            continue;
        explain(self, plan->parts.items[i], is_met);
        if (!is_met)
            return;
    }
}

static void add_violation(xpi_cl_checker *self)
{
    /* Once the budget is spent, answers are arbitrary. */
    if (!xpi_budget_is_spent(self->budget))
        XPI_PUSH(self->results, self->violations, self->violation);
    self->violation = (xpi_cl_violation){.rule = self->violation.rule};
    self->room--;
}

/* Returns true to end the search. */
static bool found(xpi_cl_checker *self, const xpi_cl_plan *plan, purpose aim)
{
    if (aim == DECIDE)
        return true;
    for (size_t i = 0; i < plan->quantifiers.count; i++) {
        uint32_t variable = plan->quantifiers.items[i]->variable;
        XPI_PUSH(self->results, &self->violation.bindings,
                 (xpi_cl_binding){variable, self->variables[variable].node});
    }
    for (size_t i = 0; i < plan->parts.count; i++)
        explain(self, plan->parts.items[i], true);
    if (aim == LIST)
        add_violation(self);
    return aim == EXPLAIN || !self->room;
}

/* Of the paths that are not yet matched, the one with the fewest rows to try. */
static variable_state *narrowest(xpi_cl_checker *self, const xpi_cl_plan *plan, xpi_cl_rows *rows)
{
    variable_state *best = NULL;
    for (size_t i = 0; i < plan->quantifiers.count && (!best || rows->count > 1); i++) {
        const xpi_cl_formula *quantifier = plan->quantifiers.items[i];
        variable_state *state = &self->variables[quantifier->variable];
        if (state->node)
            continue;
        if (!state->relation)
            state->relation = xpi_cl_relation_new(self->scratch, self->configuration, self->names,
                                                  quantifier, self->budget);
        xpi_cl_rows candidates = xpi_cl_relation_find(state->relation, self->values, self->budget);
        if (!best || candidates.count < rows->count) {
            best = state;
            *rows = candidates;
        }
    }
    return best;
}

static bool try_rows(xpi_cl_checker *self, xpi_cl_plan *plan, size_t level, purpose aim)
{
    xpi_cl_rows rows = {0};
    variable_state *state = narrowest(self, plan, &rows);
    if (!state)
        return found(self, plan, aim);
    const xpi_cl_numbers *columns = &state->relation->columns;
    size_t known = self->trail.count;
    bool is_over = false;
    for (uint32_t row = rows.first; rows.count && !is_over; rows.count--, row = rows.next[row]) {
        const uint32_t *cells = xpi_cl_relation_row(state->relation, row);
        for (size_t i = 0; i < columns->count; i++)
            assign(self, columns->items[i], cells[i]);
        state->node = cells[columns->count];
        is_over = search(self, plan, level + 1, aim);
        retract(self, known);
    }
    state->node = 0;
    return is_over;
}

/* `level` paths are matched. Returns true if the search was ended. */
static bool search(xpi_cl_checker *self, xpi_cl_plan *plan, size_t level, purpose aim)
{
    if (xpi_budget_is_spent(self->budget))
        return true;
    size_t known = self->trail.count;
    propagate(self, plan);
    bool is_over = conditions_hold(self, plan, level) && try_rows(self, plan, level, aim);
    retract(self, known);
    return is_over;
}

static size_t make_key(const xpi_cl_checker *self, const xpi_cl_plan *plan)
{
    for (size_t i = 0; i < plan->needs.count; i++)
        self->key[i] = self->values[plan->needs.items[i]];
    return plan->needs.count * sizeof *self->key;
}

/* A search that ignores some variable around it will be asked again with the same values. */
static bool has_solution(xpi_cl_checker *self, xpi_cl_plan *plan)
{
    if (plan->needs.count == self->trail.count)
        return search(self, plan, 0, DECIDE);
    xpi_budget_spend(self->budget, WORK_PER_RECALL);
    const xpi_map_entry *entry = xpi_map_find(&plan->answers, self->key, make_key(self, plan));
    if (entry)
        return entry->value != NULL;
    bool answer = search(self, plan, 0, DECIDE);
    if (self->remembered < MOST_REMEMBERED) {
        self->remembered++;
        xpi_map_insert(self->scratch, &plan->answers, self->key, make_key(self, plan))->value =
            answer ? plan : NULL;
    }
    return answer;
}

static bool holds(xpi_cl_checker *self, xpi_cl_plan *plan)
{
    bool is_met = true;
    switch (plan->kind) {
    case XPI_PLAN_EQUAL:
        is_met = xpi_cl_value(plan->left, self->values) == xpi_cl_value(plan->right, self->values);
        break;
    case XPI_PLAN_ALL:
        xpi_budget_spend(self->budget, (int64_t)plan->parts.count);
        for (size_t i = 0; is_met && i < plan->parts.count; i++)
            is_met = holds(self, plan->parts.items[i]);
        break;
    case XPI_PLAN_SEARCH:
        is_met = has_solution(self, plan);
        break;
    }
    return is_met != plan->is_negated;
}

static int compare_bindings(const void *left, const void *right)
{
    const xpi_cl_binding *a = left;
    const xpi_cl_binding *b = right;
    return (a->variable > b->variable) - (a->variable < b->variable);
}

static int compare_violations(const void *left, const void *right)
{
    const xpi_cl_violation *a = left;
    const xpi_cl_violation *b = right;
    for (size_t i = 0; i < a->bindings.count && i < b->bindings.count; i++)
        if (a->bindings.items[i].node != b->bindings.items[i].node)
            return a->bindings.items[i].node < b->bindings.items[i].node ? -1 : 1;
    return (a->bindings.count > b->bindings.count) - (a->bindings.count < b->bindings.count);
}

static void sort_from(xpi_cl_violations *violations, size_t first)
{
    for (size_t i = first; i < violations->count; i++) {
        xpi_cl_violation *violation = &violations->items[i];
        if (violation->bindings.count > 1)
            qsort(violation->bindings.items, violation->bindings.count, sizeof(xpi_cl_binding),
                  compare_bindings);
    }
    if (violations->count > first)
        qsort(violations->items + first, violations->count - first, sizeof(xpi_cl_violation),
              compare_violations);
}

xpi_cl_checker *xpi_cl_checker_new(xpi_arena *arena, const xpi_cl_policy *policy,
                                   const xpi_configuration *configuration)
{
    size_t count = policy->variables.count;
    xpi_cl_checker *self = XPI_NEW(arena, xpi_cl_checker);
    *self = (xpi_cl_checker){
        .results = arena, .scratch = xpi_arena_child(arena), .configuration = configuration};
    self->names =
        xpi_configuration_names(arena, configuration, policy->names.items, policy->names.count);
    self->values = XPI_NEW_ARRAY(arena, uint32_t, count);
    self->variables = XPI_NEW_ARRAY(arena, variable_state, count);
    self->key = XPI_NEW_ARRAY(arena, uint32_t, policy->depth);
    for (size_t i = 0; i < count; i++)
        self->values[i] = XPI_UNDEFINED;
    return self;
}

void xpi_cl_find_violations(xpi_cl_checker *self, const xpi_cl_formula *rule, size_t most,
                            xpi_cl_violations *violations, xpi_budget *budget)
{
    self->budget = budget;
    self->remembered = 0;
    self->violation = (xpi_cl_violation){.rule = rule};
    self->violations = violations;
    self->room = most;
    size_t first = violations->count;
    xpi_cl_plan *broken = xpi_cl_plan_new(self->scratch, rule, false);
    if (broken->kind == XPI_PLAN_SEARCH && !broken->is_negated) {
        search(self, broken, 0, LIST);
    } else if (holds(self, broken)) {
        explain(self, broken, true);
        add_violation(self);
    }
    sort_from(violations, first);
    xpi_arena_clear(self->scratch);
}
