/* xpisect_lint(), and the getters of its report. */
#include "analyzer/xquery/api.h"
#include "analyzer/api/analyzer.h"
#include "analyzer/lint/api_options.h"
#include "analyzer/lint/report.h"

struct xpisect_report {
    xpi_arena *arena;
    lint_report made;
    xpisect_error *problems;
};

typedef struct {
    const char *const *paths;
    size_t count;
    lint_options options;
    xpisect_report *report;
} request;

static bool run_lint(xpisect *analyzer, void *data)
{
    request *asked = data;
    xpi_arena *arena = analyzer->arena;
    if (!asked->paths || asked->count == 0)
        return xpi_refuse(analyzer, "there is no file to lint");
    const char **paths = XPI_NEW_ARRAY(arena, const char *, asked->count);
    for (size_t i = 0; i < asked->count; i++) {
        if (!asked->paths[i])
            return xpi_refuse(analyzer, "a path is NULL");
        paths[i] = xpi_copy_string(arena, asked->paths[i]);
    }
    asked->options.world = analyzer->world;
    asked->options.effort = analyzer->effort;
    asked->options.xquery_names = xpi_bound_prefixes(analyzer);
    asked->options.catalogs = (const char *const *)analyzer->catalogs;
    xpisect_report *report = XPI_NEW(arena, xpisect_report);
    report->arena = arena;
    if (!xpi_lint(arena, &asked->options, paths, asked->count, &report->made,
                  &analyzer->error.cause))
        return false;
    report->problems = XPI_NEW_ARRAY(arena, xpisect_error, report->made.problem_count);
    for (size_t i = 0; i < report->made.problem_count; i++)
        report->problems[i] =
            (xpisect_error){.cause = report->made.problems[i].error, .query = XPISECT_NO_QUERY};
    asked->report = report;
    return true;
}

const xpisect_report *xpisect_lint(xpisect *analyzer, const char *const *paths, size_t count,
                                   const xpisect_lint_options *options)
{
    request asked = {paths, count, options ? options->given : LINT_DEFAULT_OPTIONS, NULL};
    return xpi_enter(analyzer, run_lint, &asked) ? asked.report : NULL;
}

const char *xpisect_lint_rule_name(size_t index)
{
    return index < LINT_CHECK_COUNT ? xpi_lint_check_text((lint_check)index)->name : NULL;
}

const char *xpisect_lint_rule_summary(size_t index)
{
    return index < LINT_CHECK_COUNT ? xpi_lint_check_text((lint_check)index)->summary : NULL;
}

const char *xpisect_lint_rule_explanation(size_t index)
{
    return index < LINT_CHECK_COUNT ? xpi_lint_check_text((lint_check)index)->explanation : NULL;
}

size_t xpisect_report_count(const xpisect_report *report, xpisect_count what)
{
    if (!report)
        return 0;
    const lint_report *made = &report->made;
    const size_t counts[] = {[XPISECT_COUNT_FINDINGS] = made->shown.count,
                             [XPISECT_COUNT_FILES] = made->files,
                             [XPISECT_COUNT_ENTRIES] = made->entries,
                             [XPISECT_COUNT_TEMPLATES] = made->templates,
                             [XPISECT_COUNT_EXPRESSIONS] = made->expressions,
                             [XPISECT_COUNT_EXACT] = made->exact,
                             [XPISECT_COUNT_UNDECIDED] = made->undecided,
                             [XPISECT_COUNT_SUPPRESSED] = made->suppressed,
                             [XPISECT_COUNT_BELOW_LEVEL] = made->below_level,
                             [XPISECT_COUNT_BASELINED] = made->baselined.count,
                             [XPISECT_COUNT_BEYOND_SCHEMA] = made->undescribed};
    return (size_t)what < XPI_COUNT_OF(counts) ? counts[what] : 0;
}

const xpisect_finding *xpisect_report_finding(const xpisect_report *report, size_t index)
{
    return report && index < report->made.shown.count ? &report->made.shown.items[index] : NULL;
}

const xpisect_error *xpisect_report_problem(const xpisect_report *report, size_t index)
{
    return report && index < report->made.problem_count ? &report->problems[index] : NULL;
}

bool xpisect_report_problem_is_fatal(const xpisect_report *report, size_t index)
{
    return xpisect_report_problem(report, index) && report->made.problems[index].is_fatal;
}

typedef struct {
    const xpisect_report *report;
    const char *path, *text;
} baseline_request;

static void write_baseline(void *data)
{
    baseline_request *asked = data;
    asked->text = xpi_lint_baseline_text(asked->report->arena, &asked->report->made, asked->path);
}

const char *xpisect_report_baseline(const xpisect_report *report, const char *path)
{
    baseline_request asked = {report, path, NULL};
    if (report && path)
        xpi_trap_run(report->arena->trap, write_baseline, &asked);
    return asked.text;
}

const char *xpisect_finding_rule(const xpisect_finding *finding)
{
    return finding ? xpi_lint_check_text(finding->check)->name : NULL;
}

xpisect_severity xpisect_finding_severity(const xpisect_finding *finding)
{
    return finding ? (xpisect_severity)finding->severity : XPISECT_SEVERITY_NOTE;
}

const xpisect_place *xpisect_finding_place(const xpisect_finding *finding, size_t index)
{
    return finding && index < finding->place_count ? &finding->places[index] : NULL;
}

const char *xpisect_finding_core_query(const xpisect_finding *finding, size_t index)
{
    return finding && index < finding->found->core.count ? finding->found->core.items[index] : NULL;
}

const char *xpisect_finding_remedy(const xpisect_finding *finding)
{
    return finding ? finding->found->remedy : NULL;
}

const char *xpisect_finding_hint(const xpisect_finding *finding)
{
    return finding ? finding->hint : NULL;
}

const char *xpisect_finding_core_message(const xpisect_finding *finding)
{
    return finding ? finding->found->reason : NULL;
}

const char *xpisect_finding_witness_xml(const xpisect_finding *finding)
{
    return finding ? finding->found->witness.xml : NULL;
}

const char *xpisect_finding_witness_node(const xpisect_finding *finding)
{
    return finding ? finding->found->witness.node : NULL;
}

const char *xpisect_finding_witness_outline(const xpisect_finding *finding)
{
    return finding ? finding->found->witness.outline : NULL;
}

const char *xpisect_finding_fingerprint(const xpisect_finding *finding)
{
    return finding ? finding->fingerprint : NULL;
}

const char *xpisect_place_file(const xpisect_place *place)
{
    return place ? place->file : NULL;
}

const char *xpisect_place_message(const xpisect_place *place)
{
    return place ? place->message : NULL;
}

size_t xpisect_place_line(const xpisect_place *place)
{
    return place ? place->start.line : 0;
}

size_t xpisect_place_column(const xpisect_place *place)
{
    return place ? place->start.column : 0;
}

size_t xpisect_place_end_line(const xpisect_place *place)
{
    return place ? place->end.line : 0;
}

size_t xpisect_place_end_column(const xpisect_place *place)
{
    return place ? place->end.column : 0;
}

const char *xpisect_place_excerpt(const xpisect_place *place, size_t *start, size_t *end)
{
    if (start)
        *start = place ? place->marked.start : 0;
    if (end)
        *end = place ? place->marked.end : 0;
    return place ? place->excerpt : NULL;
}
