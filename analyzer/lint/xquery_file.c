/* The findings of the XQuery passes, as the linter's own. */
#include "analyzer/lint/run.h"
#include "analyzer/xquery/xquery.h"

static lint_finding *adopt(xpi_arena *arena, const lint_module *module,
                           const xpi_xquery_finding *found)
{
    lint_finding *finding = xpi_lint_finding(
        arena, xpi_lint_check_named(found->rule, strlen(found->rule)), LINT_WARNING,
        (lint_place){module, NULL, found->span}, "%s", found->message);
    const xpi_xquery_proof *proof = found->proof;
    finding->subject = found->path;
    finding->needs_schema = proof && proof->needs_schema;
    for (size_t i = 0; proof && i < proof->query_count; i++)
        if (proof->queries[i])
            XPI_PUSH(arena, &finding->core, xpi_copy_string(arena, proof->queries[i]));
    return finding;
}

void xpi_lint_check_xquery(lint_worker *worker, lint_module *module)
{
    const lint_options *options = worker->run->options;
    xpi_xquery_options asked = {
        .decider = worker->decider,
        .world = options->world,
        .names = options->xquery_names,
        .effort = {.work = options->effort.work, .seconds = options->effort.seconds}};
    xpi_error error = {0};
    const xpi_xquery_report *report =
        xpi_xquery_analyze(worker->arena, module->source, &asked, &error);
    if (!report) {
        XPI_PUSH(worker->arena, &module->errors, error);
        return;
    }
    for (size_t i = 0; i < report->findings.count; i++)
        XPI_PUSH(worker->arena, &module->findings,
                 adopt(worker->arena, module, &report->findings.items[i]));
    module->expression_count = report->expressions;
    module->exact_count = report->exact;
    worker->undecided += report->undecided;
}
