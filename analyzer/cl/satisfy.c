/* Finds a configuration that satisfies a policy, or the rules that conflict. */
#include "analyzer/cl/policy.h"
#include "analyzer/cl/witness.h"
#include "encodings/ctl/reduction.h"
#include "xpath/formula/cl_values.h"

enum {
    USUAL_WORK = 1000000000,
    MOST_OTHER_VALUES = 8, /* beside the constants, unless the user asks for more */
    MOST_VALUES_NAMED = 12
};

typedef struct {
    const xpisect_policy *handle;
    const xpi_cl_policy *policy;
    xpisect_cl_report *report;
    xpi_budget budget;
    xpi_arena *arena, *scratch;
    /* The solver, which is one of these two, and the number of values that it has. */
    xpi_policy_solver *direct;
    xpi_reduction *reduction;
    size_t value_count;
    bool *rules;
    xpi_cl_model model;
} search;

static void take_all_rules(const search *self)
{
    for (size_t i = 0; i < self->policy->rules.count; i++)
        self->rules[i] = true;
}

static size_t size_of_domain(const search *self)
{
    size_t constants = self->policy->constants.count;
    size_t count = self->handle->value_count;
    if (!count) {
        size_t others = xpi_cl_values_needed(self->policy, self->rules);
        count = constants + (others < MOST_OTHER_VALUES ? others : MOST_OTHER_VALUES);
    }
    count = count > constants ? count : constants;
    return count ? count : 1;
}

/* The constants, and then v1, v2 and so on. */
static void name_values(const search *self)
{
    xpi_texts *values = &self->report->values;
    xpi_map constants = {0};
    for (size_t i = 0; i < self->policy->constants.count; i++) {
        XPI_PUSH(self->arena, values,
                 xpi_copy_string(self->arena, self->policy->constants.items[i]));
        xpi_map_put(self->arena, &constants, values->items[i], &constants);
    }
    for (size_t number = 1, count = size_of_domain(self); values->count < count; number++) {
        const char *value = xpi_format(self->arena, "v%zu", number);
        if (!xpi_map_get(&constants, value))
            XPI_PUSH(self->arena, values, value);
    }
}

static void start_solver(search *self, size_t value_count)
{
    xpi_arena_clear(self->scratch);
    self->value_count = value_count;
    if (self->handle->goes_via_ctl)
        self->reduction =
            xpi_reduction_new(self->scratch, self->policy, (uint32_t)value_count, &self->budget);
    else
        self->direct = xpi_policy_solver_new(self->scratch, self->policy, (uint32_t)value_count);
}

static xpi_sat_result solve(search *self, bool *rules)
{
    if (self->reduction)
        return xpi_reduction_solve(self->reduction, rules, &self->model, &self->budget);
    return self->direct ? xpi_policy_solve(self->direct, rules, &self->model, &self->budget)
                        : XPI_SAT_STOPPED;
}

static bool covers_every_domain(const search *self)
{
    return xpi_cl_values_needed(self->policy, self->rules) <=
           self->value_count - self->policy->constants.count;
}

/* Tries few values first, which is much cheaper and gives smaller witnesses. */
static xpi_sat_result solve_with_more_and_more_values(search *self)
{
    size_t most = self->report->values.count;
    for (size_t others = 1;; others *= 2) {
        size_t count = self->policy->constants.count + others;
        start_solver(self, count < most ? count : most);
        take_all_rules(self);
        xpi_sat_result result = solve(self, self->rules);
        if (result != XPI_SAT_UNSATISFIABLE || self->value_count == most ||
            covers_every_domain(self))
            return result;
    }
}

/* Returns false if the budget ends first. */
static bool minimise(search *self)
{
    size_t count = self->policy->rules.count;
    bool *fewer = XPI_NEW_ARRAY(self->arena, bool, count);
    for (size_t i = count; i-- > 0;) {
        if (!self->rules[i])
            continue;
        memcpy(fewer, self->rules, count * sizeof *fewer);
        fewer[i] = false;
        xpi_budget_spend(&self->budget, (int64_t)count);
        xpi_sat_result result = solve(self, fewer);
        if (result == XPI_SAT_STOPPED)
            return false;
        if (result == XPI_SAT_UNSATISFIABLE)
            memcpy(self->rules, fewer, count * sizeof *fewer);
    }
    return true;
}

static const char *core_message(const search *self)
{
    const xpisect_cl_report *report = self->report;
    xpi_buffer out = {.arena = self->arena};
    if (report->findings.count == 1)
        xpi_append(&out, "this rule cannot hold");
    else
        xpi_appendf(&out, "these %zu rules cannot hold together", report->findings.count);
    if (report->covers_every_domain) {
        xpi_append(&out, ", whatever the values");
        return xpi_buffer_text(&out);
    }
    size_t count = report->values.count;
    xpi_appendf(&out, " with %zu value%s (", count, count == 1 ? "" : "s");
    for (size_t i = 0; i < count && i < MOST_VALUES_NAMED; i++) {
        xpi_append(&out, i ? ", " : "");
        xpi_cl_print_value(&out, report->values.items[i]);
    }
    xpi_append(&out, count > MOST_VALUES_NAMED ? ", ...)" : ")");
    return xpi_buffer_text(&out);
}

static void report_conflict(search *self, bool wants_minimal)
{
    xpisect_cl_report *report = self->report;
    xpisect_result *result = report->result;
    result->answer = XPISECT_NO;
    result->core.is_minimal = wants_minimal && minimise(self);
    report->covers_every_domain = covers_every_domain(self);
    for (size_t i = 0; i < self->policy->rules.count; i++) {
        if (!self->rules[i])
            continue;
        XPI_PUSH(self->arena, &report->findings, xpi_cl_finding_of(self->arena, self->handle, i));
        XPI_PUSH(self->arena, &result->spans,
                 (xpi_query_span){0, self->policy->rules.items[i]->span});
    }
    result->core.message = core_message(self);
}

static void report_model(search *self)
{
    xpisect_result *result = self->report->result;
    xpi_node *root = xpi_cl_witness(self->arena, self->policy, self->report->values.items,
                                    self->model, &self->budget);
    if (root) {
        xpi_tree_number(root);
        xpi_result_set_witness(result, &(xpi_witness){.root = root});
    } else if (xpi_budget_is_spent(&self->budget)) {
        xpi_cl_report_ran_out(self->report, &self->budget,
                              "checking the configuration that was found");
    } else {
        result->answer = XPISECT_UNKNOWN;
        result->engine = NULL;
        result->reason = "the configuration that was found does not read back from XML, where an "
                         "element's value has no control characters, and no space at either end";
    }
}

static bool satisfy(xpisect *analyzer, void *data)
{
    search *self = data;
    if (!self->handle)
        return xpi_refuse(analyzer, "the policy is NULL");
    self->arena = analyzer->arena;
    self->scratch = xpi_arena_child(self->arena);
    self->policy = xpi_cl_bind_prefixes(analyzer, self->handle, NULL);
    self->budget = xpi_cl_budget(analyzer, USUAL_WORK);
    self->report = xpi_cl_report_new(analyzer, self->handle);
    self->report->result->engine = self->handle->goes_via_ctl ? "ctl" : "sat";
    self->rules = XPI_NEW_ARRAY(self->arena, bool, self->policy->rules.count);
    take_all_rules(self);
    name_values(self);
    xpi_sat_result result = solve_with_more_and_more_values(self);
    if (result == XPI_SAT_SATISFIABLE)
        report_model(self);
    else if (result == XPI_SAT_UNSATISFIABLE)
        report_conflict(self, !analyzer->effort.skips_core);
    else
        xpi_cl_report_ran_out(self->report, &self->budget,
                              xpi_format(self->arena, "searching with %zu value%s",
                                         self->value_count, self->value_count == 1 ? "" : "s"));
    xpi_arena_destroy(self->scratch);
    return true;
}

const xpisect_cl_report *xpisect_cl_sat(xpisect *analyzer, const xpisect_policy *policy)
{
    search job = {.handle = policy};
    return xpi_enter(analyzer, satisfy, &job) ? job.report : NULL;
}
