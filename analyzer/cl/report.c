#include "analyzer/cl/policy.h"

xpisect_cl_report *xpi_cl_report_new(xpisect *analyzer, const xpisect_policy *policy)
{
    xpi_arena *arena = analyzer->arena;
    xpisect_cl_report *report = XPI_NEW(arena, xpisect_cl_report);
    report->result = xpi_result_new(analyzer, XPISECT_YES);
    report->is_complete = true;
    XPI_PUSH(arena, &report->result->queries, xpi_copy_string(arena, policy->source->text));
    return report;
}

void xpi_cl_report_ran_out(xpisect_cl_report *report, const xpi_budget *budget, const char *task)
{
    xpisect_result *result = report->result;
    result->answer = XPISECT_UNKNOWN;
    result->engine = NULL;
    result->ran_out = true;
    result->reason = xpi_format(result->arena, "the %s ran out while %s",
                                budget->timed_out ? "time" : "budget", task);
}

xpi_cl_finding xpi_cl_finding_of(xpi_arena *arena, const xpisect_policy *policy, size_t rule)
{
    xpi_span span = policy->parsed->rules.items[rule]->span;
    return (xpi_cl_finding){
        .rule = rule,
        .text = xpi_copy_text(arena, policy->source->text + span.start, span.end - span.start),
        .line = xpi_source_position(policy->source, span.start).line};
}

const xpisect_result *xpisect_cl_report_result(const xpisect_cl_report *report)
{
    return report ? report->result : NULL;
}

const char *xpisect_cl_report_note(const xpisect_cl_report *report, size_t index)
{
    return report && index < report->notes.count ? report->notes.items[index] : NULL;
}

size_t xpisect_cl_report_finding_count(const xpisect_cl_report *report)
{
    return report ? report->findings.count : 0;
}

bool xpisect_cl_report_is_complete(const xpisect_cl_report *report)
{
    return report && report->is_complete;
}

static xpi_cl_finding finding_at(const xpisect_cl_report *report, size_t index)
{
    return report && index < report->findings.count ? report->findings.items[index]
                                                    : (xpi_cl_finding){0};
}

size_t xpisect_cl_finding_rule(const xpisect_cl_report *report, size_t finding)
{
    return finding_at(report, finding).rule;
}

const char *xpisect_cl_finding_text(const xpisect_cl_report *report, size_t finding)
{
    return finding_at(report, finding).text;
}

size_t xpisect_cl_finding_line(const xpisect_cl_report *report, size_t finding)
{
    return finding_at(report, finding).line;
}

bool xpisect_cl_finding_binding(const xpisect_cl_report *report, size_t finding, size_t index,
                                const char **variable, const char **value, const char **name,
                                size_t *line)
{
    xpi_cl_finding found = finding_at(report, finding);
    if (index >= found.bindings.count)
        return false;
    const xpi_cl_binding_text *binding = &found.bindings.items[index];
    if (variable)
        *variable = binding->variable;
    if (value)
        *value = binding->value;
    if (name)
        *name = binding->name;
    if (line)
        *line = binding->line;
    return true;
}

const char *xpisect_cl_report_value(const xpisect_cl_report *report, size_t index)
{
    return report && index < report->values.count ? report->values.items[index] : NULL;
}

bool xpisect_cl_report_covers_every_domain(const xpisect_cl_report *report)
{
    return report && report->covers_every_domain;
}
