/* Checks a configuration against a policy, directly or by model checking. */
#include "analyzer/cl/evaluate.h"
#include "analyzer/cl/policy.h"
#include "encodings/ctl/kripke.h"
#include "xpath/model/xml_source.h"

#define USUAL_WORK INT64_C(3000000000)

enum {
    MOST_FINDINGS_OF_A_RULE = 1000
};

typedef struct {
    const xpisect_policy *policy;
    const char *argument; /* the bytes, or their path */
    size_t size;
    bool is_path;
    xpi_cl_subject subject;
    xpisect_cl_report *report;
} request;

static void add_findings(xpi_arena *arena, const request *job, size_t rule,
                         xpi_cl_violations violations)
{
    const xpi_configuration *configuration = job->subject.configuration;
    const xpi_cl_finding bare = xpi_cl_finding_of(arena, job->policy, rule);
    for (size_t i = 0; i < violations.count; i++) {
        xpi_cl_finding finding = bare;
        for (size_t j = 0; j < violations.items[i].bindings.count; j++) {
            xpi_cl_binding binding = violations.items[i].bindings.items[j];
            const xpi_configuration_node *node = &configuration->nodes[binding.node];
            const char *variable = job->policy->parsed->variables.items[binding.variable].name;
            XPI_PUSH(arena, &finding.bindings,
                     (xpi_cl_binding_text){xpi_copy_string(arena, variable),
                                           xpi_configuration_string(configuration, node->value),
                                           xpi_configuration_string(configuration, node->local),
                                           node->line});
        }
        XPI_PUSH(arena, &job->report->findings, finding);
    }
}

/* The model checker gives only a verdict; the bindings are always found directly. */
static void check_rules(xpi_arena *arena, const request *job, xpi_budget *budget)
{
    const xpi_cl_policy *policy = job->subject.policy;
    xpi_cl_checker *checker = xpi_cl_checker_new(arena, policy, job->subject.configuration);
    xpi_kripke *kripke = job->policy->goes_via_ctl
                             ? xpi_kripke_new(arena, policy, job->subject.configuration)
                             : NULL;
    for (size_t i = 0; i < policy->rules.count && !xpi_budget_is_spent(budget); i++) {
        const xpi_cl_formula *rule = policy->rules.items[i];
        if (kripke && (xpi_kripke_satisfies(kripke, xpi_ctl_omega(arena, policy, rule), budget) ||
                       xpi_budget_is_spent(budget)))
            continue;
        xpi_cl_violations violations = {0};
        xpi_cl_find_violations(checker, rule, MOST_FINDINGS_OF_A_RULE + 1, &violations, budget);
        if (violations.count > MOST_FINDINGS_OF_A_RULE) {
            violations.count = MOST_FINDINGS_OF_A_RULE;
            job->report->is_complete = false;
        }
        if (kripke && !violations.count)
            XPI_PUSH(arena, &violations, (xpi_cl_violation){.rule = rule});
        if (violations.count)
            add_findings(arena, job, i, violations);
    }
}

static void note_merge(xpi_arena *arena, const request *job, xpi_configuration_merge merge)
{
    const xpi_configuration *configuration = job->subject.configuration;
    xpi_buffer note = {.arena = arena};
    xpi_appendf(&note, "the siblings at lines %u and %u are both %s = ", merge.first_line,
                merge.second_line, xpi_configuration_string(configuration, merge.local));
    xpi_cl_print_value(&note, xpi_configuration_string(configuration, merge.value));
    xpi_append(&note, ", so they count as one node");
    if (!job->policy->style.reads_labels)
        xpi_append(
            &note,
            "; --value-from NAME tells such elements apart by their child or attribute NAME");
    XPI_PUSH(arena, &job->report->notes, xpi_buffer_text(&note));
}

/* Both of these can make a rule hold that was meant to fail. */
static void add_notes(xpi_arena *arena, const request *job)
{
    const xpi_configuration *configuration = job->subject.configuration;
    const xpi_cl_policy *policy = job->subject.policy;
    const xpi_configuration_name *names =
        xpi_configuration_names(arena, configuration, policy->names.items, policy->names.count);
    size_t string_count = configuration->strings.entries.count;
    bool *is_mentioned = XPI_NEW_ARRAY(arena, bool, string_count);
    for (size_t i = 0; i < policy->names.count; i++)
        if (names[i].local < string_count)
            is_mentioned[names[i].local] = true;
    for (size_t i = 0; i < configuration->merges.count; i++)
        if (is_mentioned[configuration->merges.items[i].local])
            note_merge(arena, job, configuration->merges.items[i]);

    for (size_t i = 0; i < policy->names.count; i++) {
        uint32_t node = names[i].local < string_count ? 1 : configuration->node_count;
        while (node < configuration->node_count &&
               !xpi_configuration_is_named(&configuration->nodes[node], names[i]))
            node++;
        if (node < configuration->node_count)
            continue;
        xpi_buffer note = {.arena = arena};
        xpi_append(&note, "no node of the configuration is named ");
        xpi_cl_print_name(&note, policy->names.items[i]);
        XPI_PUSH(arena, &job->report->notes, xpi_buffer_text(&note));
    }
}

static bool check(xpisect *analyzer, void *data)
{
    request *job = data;
    xpi_arena *arena = analyzer->arena;
    xpi_error *error = &analyzer->error.cause;
    if (!job->policy || !job->argument)
        return xpi_refuse(analyzer, "the policy or the configuration is NULL");
    const xpi_source *xml = job->is_path
                                ? xpi_xml_load(arena, job->argument, error)
                                : xpi_xml_decode(arena, NULL, job->argument, job->size, error);
    if (!xpi_cl_read_subject(analyzer, job->policy, xml, &job->subject))
        return false;
    xpisect_cl_report *report = job->report = xpi_cl_report_new(analyzer, job->policy);
    report->result->engine = job->policy->goes_via_ctl ? "ctl" : "direct";
    xpi_budget budget = xpi_cl_budget(analyzer, USUAL_WORK);
    check_rules(arena, job, &budget);
    add_notes(arena, job);
    report->is_complete &= !xpi_budget_is_spent(&budget);
    if (report->findings.count)
        report->result->answer = XPISECT_NO;
    else if (xpi_budget_is_spent(&budget))
        xpi_cl_report_ran_out(report, &budget, "checking the rules");
    return true;
}

const xpisect_cl_report *xpisect_cl_check(xpisect *analyzer, const xpisect_policy *policy,
                                          const char *path)
{
    request job = {.policy = policy, .argument = path, .is_path = true};
    return xpi_enter(analyzer, check, &job) ? job.report : NULL;
}

const xpisect_cl_report *xpisect_cl_check_bytes(xpisect *analyzer, const xpisect_policy *policy,
                                                const char *xml, size_t size)
{
    request job = {.policy = policy, .argument = xml, .size = size};
    return xpi_enter(analyzer, check, &job) ? job.report : NULL;
}
