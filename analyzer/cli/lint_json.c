/* Findings as JSON, and as SARIF 2.1.0. */
#include "frame.h"
#include "lint.h"

#include <stdlib.h>
#include <string.h>

static void append(json_t *array, json_t *value)
{
    if (json_array_append_new(array, value) != 0)
        cli_out_of_memory();
}

static void set(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0)
        cli_out_of_memory();
}

static void set_text(json_t *object, const char *key, const char *text)
{
    if (text)
        set(object, key, cli_json_string(text));
}

static void set_size(json_t *object, const char *key, size_t size)
{
    set(object, key, json_integer((json_int_t)size));
}

static json_t *with_place(json_t *object, const xpisect_place *place)
{
    set_text(object, "file", xpisect_place_file(place));
    set_size(object, "line", xpisect_place_line(place));
    set_size(object, "column", xpisect_place_column(place));
    set_size(object, "end_line", xpisect_place_end_line(place));
    set_size(object, "end_column", xpisect_place_end_column(place));
    set_text(object, "message", xpisect_place_message(place));
    return object;
}

static void set_evidence(json_t *object, const xpisect_finding *finding)
{
    json_t *evidence = json_object();
    if (xpisect_finding_witness_xml(finding)) {
        set_text(evidence, "xml", xpisect_finding_witness_xml(finding));
        set_text(evidence, "context", xpisect_finding_witness_node(finding));
        set_text(evidence, "node", xpisect_finding_witness_node(finding));
        set(object, "witness", evidence);
        return;
    }
    json_t *queries = json_array();
    for (size_t i = 0; xpisect_finding_core_query(finding, i); i++)
        append(queries, cli_json_string(xpisect_finding_core_query(finding, i)));
    const char *message = xpisect_finding_core_message(finding);
    set(evidence, "queries", queries);
    set_text(evidence, "message",
             message ? message : xpisect_place_message(xpisect_finding_place(finding, 0)));
    set(object, "core", evidence);
}

static json_t *json_finding(const xpisect_finding *finding)
{
    json_t *object = json_pack("{ssss}", "rule", xpisect_finding_rule(finding), "severity",
                               cli_severity_name(xpisect_finding_severity(finding)));
    with_place(object, xpisect_finding_place(finding, 0));
    json_t *related = json_array();
    for (size_t i = 1; xpisect_finding_place(finding, i); i++)
        append(related, with_place(json_object(), xpisect_finding_place(finding, i)));
    set(object, "related", related);
    set_text(object, "remedy", xpisect_finding_remedy(finding));
    set_text(object, "hint", xpisect_finding_hint(finding));
    /* A guess has no proof. */
    if (strcmp(xpisect_finding_rule(finding), "namespace-mismatch") != 0)
        set_evidence(object, finding);
    set_text(object, "fingerprint", xpisect_finding_fingerprint(finding));
    return object;
}

static json_t *json_summary(const xpisect_report *report)
{
    static const struct {
        const char *name;
        xpisect_count count;
    } counts[] = {
        {"files", XPISECT_COUNT_FILES},           {"entries", XPISECT_COUNT_ENTRIES},
        {"templates", XPISECT_COUNT_TEMPLATES},   {"expressions", XPISECT_COUNT_EXPRESSIONS},
        {"exact", XPISECT_COUNT_EXACT},           {"undecided", XPISECT_COUNT_UNDECIDED},
        {"suppressed", XPISECT_COUNT_SUPPRESSED}, {"below_level", XPISECT_COUNT_BELOW_LEVEL},
        {"baselined", XPISECT_COUNT_BASELINED},   {"beyond_schema", XPISECT_COUNT_BEYOND_SCHEMA}};
    json_t *summary = json_object();
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        set_size(summary, counts[i].name, xpisect_report_count(report, counts[i].count));
    return summary;
}

static const char *problem_level(const xpisect_report *report, size_t index)
{
    return xpisect_report_problem_is_fatal(report, index) ? "error" : "warning";
}

void cli_lint_json(const xpisect_report *report)
{
    json_t *findings = json_array();
    for (size_t i = 0; xpisect_report_finding(report, i); i++)
        append(findings, json_finding(xpisect_report_finding(report, i)));
    json_t *problems = json_array();
    for (size_t i = 0; xpisect_report_problem(report, i); i++) {
        json_t *problem = cli_json_error(xpisect_report_problem(report, i));
        set_text(problem, "severity", problem_level(report, i));
        append(problems, problem);
    }
    cli_print_json(json_pack("{sososo}", "findings", findings, "problems", problems, "summary",
                             json_summary(report)));
}

static json_t *sarif_uri(const char *path)
{
    static const char plain[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~/";
    size_t size = sizeof "file://" + strlen(path) * strlen("%00");
    char *uri = cli_resize(NULL, size, 1);
    size_t length = (size_t)snprintf(uri, size, "%s", *path == '/' ? "file://" : "");
    for (; *path; path++)
        length += (size_t)snprintf(uri + length, size - length,
                                   strchr(plain, *path) ? "%c" : "%%%02X", (unsigned char)*path);
    json_t *value = json_string(uri);
    free(uri);
    return value;
}

static json_t *sarif_text(const char *text)
{
    return json_pack("{so}", "text", cli_json_string(text));
}

/* `region` may be NULL. */
static json_t *sarif_location(const char *file, json_t *region)
{
    return json_pack("{s{s{so}so*}}", "physicalLocation", "artifactLocation", "uri",
                     sarif_uri(file), "region", region);
}

static json_t *sarif_place(const xpisect_place *place)
{
    json_t *region = json_object();
    set_size(region, "startLine", xpisect_place_line(place));
    set_size(region, "startColumn", xpisect_place_column(place));
    set_size(region, "endLine", xpisect_place_end_line(place));
    set_size(region, "endColumn", xpisect_place_end_column(place));
    return sarif_location(xpisect_place_file(place), region);
}

static json_t *sarif_result(const xpisect_finding *finding)
{
    const char *rule = xpisect_finding_rule(finding);
    char *message = cli_lint_full_message(finding, false);
    json_t *result = json_pack(
        "{sssIsssos[o]s{ss}}", "ruleId", rule, "ruleIndex", (json_int_t)cli_lint_rule_index(rule),
        "level", cli_severity_name(xpisect_finding_severity(finding)), "message",
        sarif_text(message), "locations", sarif_place(xpisect_finding_place(finding, 0)),
        "partialFingerprints", "xpisect/v1", xpisect_finding_fingerprint(finding));
    free(message);
    json_t *related = json_array();
    for (size_t i = 1; xpisect_finding_place(finding, i); i++) {
        json_t *location = sarif_place(xpisect_finding_place(finding, i));
        set_size(location, "id", i);
        set(location, "message",
            sarif_text(xpisect_place_message(xpisect_finding_place(finding, i))));
        append(related, location);
    }
    set(result, "relatedLocations", related);
    return result;
}

static json_t *sarif_invocation(const xpisect_report *report)
{
    json_t *notifications = json_array();
    bool is_successful = true;
    const xpisect_error *problem = NULL;
    for (size_t i = 0; (problem = xpisect_report_problem(report, i)); i++) {
        is_successful &= !xpisect_report_problem_is_fatal(report, i);
        json_t *notification = json_pack("{ssso}", "level", problem_level(report, i), "message",
                                         sarif_text(xpisect_error_message(problem)));
        json_int_t line = (json_int_t)xpisect_error_line(problem);
        if (xpisect_error_file(problem))
            set(notification, "locations",
                json_pack("[o]",
                          sarif_location(xpisect_error_file(problem),
                                         line ? json_pack("{sI}", "startLine", line) : NULL)));
        append(notifications, notification);
    }
    return json_pack("{sbso}", "executionSuccessful", is_successful, "toolExecutionNotifications",
                     notifications);
}

void cli_lint_sarif(const xpisect_report *report)
{
    json_t *rules = json_array();
    for (size_t i = 0; xpisect_lint_rule_name(i); i++)
        append(rules, json_pack("{sssoso}", "id", xpisect_lint_rule_name(i), "shortDescription",
                                sarif_text(xpisect_lint_rule_summary(i)), "help",
                                sarif_text(xpisect_lint_rule_explanation(i))));
    json_t *results = json_array();
    for (size_t i = 0; xpisect_report_finding(report, i); i++)
        append(results, sarif_result(xpisect_report_finding(report, i)));
    json_t *run =
        json_pack("{s{s{ssssso}}sss[o]so}", "tool", "driver", "name", "xpisect", "version",
                  xpisect_version(), "rules", rules, "columnKind", "unicodeCodePoints",
                  "invocations", sarif_invocation(report), "results", results);
    cli_print_json(json_pack("{sssss[o]}", "$schema",
                             "https://json.schemastore.org/sarif-2.1.0.json", "version", "2.1.0",
                             "runs", run));
}
