/* The commands for Configuration Logic. */
#include "cli.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SHOWN_OF_A_RULE = 20,
    MOST_VALUES = 1000
};

static const char *shown_path(const char *path)
{
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

static void print_place(const cli_call *call, const char *indent, const char *path, size_t line)
{
    fputs(indent, stdout);
    cli_print(call, stdout, CLI_BOLD, shown_path(path));
    printf(":%zu:", line);
}

static void print_rule(const cli_call *call, const xpisect_cl_report *report, size_t finding)
{
    const char *text = xpisect_cl_finding_text(report, finding);
    print_place(call, "  ", call->operands[0], xpisect_cl_finding_line(report, finding));
    if (strchr(text, '\n'))
        fputc('\n', stdout);
    cli_print_lines(stdout, strchr(text, '\n') ? "    " : " ", text);
}

static void print_bindings(const cli_call *call, const xpisect_cl_report *report, size_t finding)
{
    const char *variable = NULL;
    const char *value = NULL;
    size_t line = 0;
    size_t count = 0;
    while (xpisect_cl_finding_binding(report, finding, count, NULL, NULL, NULL, &line))
        count++;
    if (!count)
        return;
    print_place(call, "    ", call->operands[1], line);
    for (size_t i = 0;
         xpisect_cl_finding_binding(report, finding, i, &variable, &value, NULL, &line); i++) {
        fputs(i ? ", " : " ", stdout);
        cli_print(call, stdout, CLI_PLAIN, variable);
        fputs(" = \"", stdout);
        cli_print(call, stdout, CLI_CYAN, value);
        printf("\" (line %zu)", line);
    }
    fputc('\n', stdout);
}

/* The finding after the last one that has the same rule as `first`. */
static size_t end_of_rule(const xpisect_cl_report *report, size_t first)
{
    size_t end = first;
    while (end < xpisect_cl_report_finding_count(report) &&
           xpisect_cl_finding_rule(report, end) == xpisect_cl_finding_rule(report, first))
        end++;
    return end;
}

static void print_findings(const cli_call *call, const xpisect_cl_report *report)
{
    for (size_t first = 0, end = 0; first < xpisect_cl_report_finding_count(report); first = end) {
        end = end_of_rule(report, first);
        print_rule(call, report, first);
        for (size_t i = first; i < end && i < first + MOST_SHOWN_OF_A_RULE; i++)
            print_bindings(call, report, i);
        if (end - first > MOST_SHOWN_OF_A_RULE)
            printf("    and %s%zu more; --format json lists them\n",
                   xpisect_cl_report_is_complete(report) ? "" : "at least ",
                   end - first - MOST_SHOWN_OF_A_RULE);
    }
}

static void print_note(const cli_call *call, const char *text)
{
    cli_print(call, stdout, CLI_DIM, "note: ");
    cli_print(call, stdout, CLI_PLAIN, text);
    fputc('\n', stdout);
}

static json_t *json_of_finding(const xpisect_cl_report *report, size_t finding)
{
    return json_pack("{s:I, s:I, s:o}", "rule",
                     (json_int_t)xpisect_cl_finding_rule(report, finding), "line",
                     (json_int_t)xpisect_cl_finding_line(report, finding), "text",
                     cli_json_string(xpisect_cl_finding_text(report, finding)));
}

static json_t *json_of_violation(const xpisect_cl_report *report, size_t finding)
{
    json_t *bindings = json_array();
    const char *variable = NULL;
    const char *value = NULL;
    const char *name = NULL;
    size_t line = 0;
    for (size_t i = 0;
         xpisect_cl_finding_binding(report, finding, i, &variable, &value, &name, &line); i++)
        json_array_append_new(bindings,
                              json_pack("{s:o, s:o, s:o, s:I}", "variable",
                                        cli_json_string(variable), "value", cli_json_string(value),
                                        "name", cli_json_string(name), "line", (json_int_t)line));
    json_t *violation = json_of_finding(report, finding);
    json_object_set_new(violation, "bindings", bindings);
    return violation;
}

static json_t *json_of_findings(const xpisect_cl_report *report,
                                json_t *(*item)(const xpisect_cl_report *, size_t))
{
    json_t *list = json_array();
    for (size_t i = 0; i < xpisect_cl_report_finding_count(report); i++)
        json_array_append_new(list, item(report, i));
    return list;
}

static json_t *json_of_texts(const xpisect_cl_report *report,
                             const char *(*item)(const xpisect_cl_report *, size_t))
{
    json_t *list = json_array();
    for (size_t i = 0; item(report, i); i++)
        json_array_append_new(list, cli_json_string(item(report, i)));
    return list;
}

static int check(const cli_call *call, const xpisect_policy *policy)
{
    const xpisect_cl_report *report = xpisect_cl_check(call->analyzer, policy, call->operands[1]);
    if (!report)
        return cli_fail(call);
    const xpisect_result *result = xpisect_cl_report_result(report);
    if (cli_format_is(call, "json")) {
        json_t *reply = cli_json_result(result);
        json_object_set_new(reply, "violations", json_of_findings(report, json_of_violation));
        json_object_set_new(reply, "complete", json_boolean(xpisect_cl_report_is_complete(report)));
        json_object_set_new(reply, "notes", json_of_texts(report, xpisect_cl_report_note));
        cli_print_json(reply);
        return (int)xpisect_result_answer(result);
    }
    int status = cli_report(call, result, "holds", "violated", NULL);
    print_findings(call, report);
    if (xpisect_cl_report_finding_count(report) && !xpisect_cl_report_is_complete(report))
        print_note(call, "the search was cut short, so there may be more violations");
    for (size_t i = 0; xpisect_cl_report_note(report, i); i++)
        print_note(call, xpisect_cl_report_note(report, i));
    return status;
}

static void print_conflict(const cli_call *call, const xpisect_cl_report *report)
{
    const xpisect_result *result = xpisect_cl_report_result(report);
    if (cli_format_is(call, "json")) {
        json_t *reply = cli_json_result(result);
        json_t *core = json_object_get(reply, "core");
        json_object_set_new(core, "rules", json_of_findings(report, json_of_finding));
        json_object_set_new(core, "values", json_of_texts(report, xpisect_cl_report_value));
        json_object_set_new(core, "every_domain",
                            json_boolean(xpisect_cl_report_covers_every_domain(report)));
        cli_print_json(reply);
        return;
    }
    cli_print(call, stdout, CLI_RED, "unsatisfiable");
    fputs(": ", stdout);
    cli_print(call, stdout, CLI_PLAIN, xpisect_result_core_message(result));
    fputc('\n', stdout);
    print_findings(call, report);
    if (!xpisect_cl_report_covers_every_domain(report))
        print_note(call, "with more --values there may be a configuration");
    if (!xpisect_result_core_is_minimal(result))
        print_note(call, "the answer is proved, but fewer rules may conflict");
}

static int satisfy(const cli_call *call, const xpisect_policy *policy)
{
    const xpisect_cl_report *report = xpisect_cl_sat(call->analyzer, policy);
    const xpisect_result *result = xpisect_cl_report_result(report);
    if (xpisect_result_answer(result) != XPISECT_NO)
        return cli_report(call, result, "satisfiable", "unsatisfiable", "the formula holds in");
    print_conflict(call, report);
    return XPISECT_NO;
}

/* `field` is its name in JSON. */
static int print_translation(const cli_call *call, const char *field, const char *text)
{
    if (!text)
        return cli_fail(call);
    if (cli_format_is(call, "json"))
        cli_print_json(json_pack("{s:o}", field, cli_json_string(text)));
    else
        cli_print_lines(stdout, "", text);
    return 0;
}

static int translate(const cli_call *call, const xpisect_policy *policy)
{
    if (call->operand_count == 1)
        return print_translation(call, "ctl", xpisect_cl_ctl(call->analyzer, policy));
    if (cli_format_is(call, "dot"))
        return print_translation(call, "dot",
                                 xpisect_cl_dot(call->analyzer, policy, call->operands[1]));
    return print_translation(call, "smv",
                             xpisect_cl_smv(call->analyzer, policy, call->operands[1]));
}

static bool set_options(const cli_call *call, xpisect_policy *policy, size_t values)
{
    const char **names = calloc(call->setting_count + 1, sizeof *names);
    size_t count = 0;
    while (names && (names[count] = cli_nth_value(call, "--value-from", count)))
        count++;
    const char *via = cli_value(call, "--via");
    bool are_set =
        names && xpisect_policy_set_value_from(call->analyzer, policy, names, count) &&
        xpisect_policy_set_via_ctl(call->analyzer, policy, via && strcmp(via, "ctl") == 0) &&
        xpisect_policy_set_labels(call->analyzer, policy, cli_value(call, "--labels") != NULL) &&
        xpisect_policy_set_values(call->analyzer, policy, values);
    free((void *)names);
    return are_set;
}

static int with_policy(const cli_call *call,
                       int (*use)(const cli_call *call, const xpisect_policy *policy))
{
    int64_t values = 0;
    if (!cli_integer(call, "--values", 1, MOST_VALUES, &values))
        return CLI_BAD_INPUT;
    if (cli_value(call, "--labels") && cli_value(call, "--value-from"))
        return cli_usage_error(call, "--labels and --value-from exclude each other");
    if (call->operand_count == 2 && strcmp(call->operands[0], "-") == 0 &&
        strcmp(call->operands[1], "-") == 0)
        return cli_usage_error(call, "only one of the two files can be standard input");
    xpisect_policy *policy = xpisect_policy_read(call->analyzer, call->operands[0]);
    int status =
        policy && set_options(call, policy, (size_t)values) ? use(call, policy) : cli_fail(call);
    xpisect_policy_free(policy);
    return status;
}

static int run_check(cli_call *call)
{
    return with_policy(call, check);
}

static int run_sat(cli_call *call)
{
    return with_policy(call, satisfy);
}

static int run_translate(cli_call *call)
{
    bool is_xpath = cli_value(call, "--from-xpath") != NULL;
    if (is_xpath && call->operand_count > 1)
        return cli_usage_error(call, "--from-xpath takes a query, and no configuration");
    if (call->operand_count == 1 && cli_format_is(call, "dot"))
        return cli_usage_error(call, "--format dot draws a configuration, so it needs CONFIG.xml");
    if (is_xpath)
        return print_translation(call, "cl",
                                 xpisect_cl_from_xpath(call->analyzer, call->operands[0]));
    return with_policy(call, translate);
}

#define VALUE_FROM_OPTION                                                                          \
    {                                                                                              \
        "--value-from", "NAME",                                                                    \
            "An element's value is that of its child or attribute NAME, if it has one; may be "    \
            "repeated"                                                                             \
    }
#define LABELS_OPTION                                                                              \
    {                                                                                              \
        "--labels", NULL, "Read each element as a node n = its name"                               \
    }

static const cli_option check_options[] = {
    {"--via", "direct|ctl", "Evaluate the formula (the default), or model-check it as CTL"},
    VALUE_FROM_OPTION,
    LABELS_OPTION,
    {0}};

static const cli_option sat_options[] = {
    {"--values", "N",
     "The number of values, the formula's constants among them; by default up to 8 more than "
     "those"},
    {"--via", "sat|ctl", "Use a SAT solver (the default), or for small formulas a CTL tableau"},
    {0}};

static const cli_option translate_options[] = {
    {"--from-xpath", NULL,
     "The operand is a query of Simple XPath; print it as a formula, for check --labels"},
    VALUE_FROM_OPTION,
    LABELS_OPTION,
    {0}};

const cli_command cli_cl_commands[] = {
    {.name = "cl check",
     .operands = "FORMULA_FILE CONFIG.xml",
     .least_operands = 2,
     .most_operands = 2,
     .summary = "Check a configuration against rules in Configuration Logic",
     .description = "The document element is the source node, every other element or attribute is "
                    "a name = value node, "
                    "and an element's value is its own text, trimmed. Exits with 0 if the formula "
                    "holds, and with 1 "
                    "after showing the bindings that break it.",
     .examples = "xpisect cl check vlans.cl router.xml --value-from name\n"
                 "xpisect cl check vlans.cl router.xml --via ctl --format json\n",
     .formats = "text|json",
     .takes = CLI_TAKES_NS | CLI_TAKES_BUDGET,
     .options = check_options,
     .run = run_check},
    {.name = "cl sat",
     .operands = "FORMULA_FILE",
     .least_operands = 1,
     .most_operands = 1,
     .summary = "Find a configuration that satisfies the rules, or those that conflict",
     .description =
         "The rules are the formula's conjuncts. Exits with 0 after showing a configuration, and "
         "with 1 after "
         "showing a minimal set of rules that conflict, and the values for which they do.",
     .examples = "xpisect cl sat policy.cl --values 8\n"
                 "xpisect cl sat policy.cl --witness example.xml\n",
     .formats = "text|json",
     .takes = CLI_TAKES_NS | CLI_TAKES_BUDGET | CLI_TAKES_WITNESS,
     .options = sat_options,
     .run = run_sat},
    {.name = "cl translate",
     .operands = "FORMULA_FILE [CONFIG.xml]",
     .least_operands = 1,
     .most_operands = 2,
     .summary = "Translate Configuration Logic into CTL, or Simple XPath into it",
     .description = "Prints the CTL formula. With a configuration, prints its Kripke structure and "
                    "that formula as a model "
                    "for NuSMV, or under --format dot draws the structure.",
     .examples = "xpisect cl translate vlans.cl\n"
                 "xpisect cl translate vlans.cl router.xml --value-from name\n"
                 "xpisect cl translate --from-xpath '/site//item'\n",
     .formats = "text|json|dot",
     .takes = CLI_TAKES_NS,
     .options = translate_options,
     .run = run_translate},
    {0}};
