/* `xpisect lint`: its options and its exit status. */
#include "lint.h"

#include "frame.h"

#include <string.h>
#include <unistd.h>

enum {
    MAX_JOBS = 256,
    MAX_DEFAULT_JOBS = 8,
    RULE_NAME_SIZE = 64
};

size_t cli_lint_rule_index(const char *name)
{
    size_t index = 0;
    while (xpisect_lint_rule_name(index) && strcmp(xpisect_lint_rule_name(index), name) != 0)
        index++;
    return index;
}

static int refuse_rule(const cli_call *call, const char *name)
{
    return cli_usage_error(call, "no rule is called '%s'; --explain all lists them", name);
}

static int explain(const cli_call *call, const char *name)
{
    if (strcmp(name, "all") == 0) {
        for (size_t i = 0; xpisect_lint_rule_name(i); i++)
            printf("%-23s%s\n", xpisect_lint_rule_name(i), xpisect_lint_rule_summary(i));
        return XPISECT_YES;
    }
    size_t index = cli_lint_rule_index(name);
    if (!xpisect_lint_rule_name(index))
        return refuse_rule(call, name);
    cli_print(call, stdout, CLI_BOLD, name);
    printf(": %s\n\n%s\nTo suppress it in an element, put this before it:\n\n"
           "    <!-- xpisect disable=%s -->\n",
           xpisect_lint_rule_summary(index), xpisect_lint_rule_explanation(index), name);
    return XPISECT_YES;
}

static bool disable_rules(const cli_call *call, xpisect_lint_options *options)
{
    const char *list = NULL;
    for (size_t i = 0; (list = cli_nth_value(call, "--disable", i)); i++)
        do {
            size_t length = strcspn(list, ",");
            char name[RULE_NAME_SIZE];
            snprintf(name, sizeof name, "%.*s", (int)length, list);
            if (!xpisect_lint_disable(options, name)) {
                refuse_rule(call, name);
                return false;
            }
            list += length;
        } while (*list++);
    return true;
}

static void add_each(const cli_call *call, const char *name, xpisect_lint_options *options,
                     bool (*add)(xpisect_lint_options *options, const char *value))
{
    const char *value = NULL;
    for (size_t i = 0; (value = cli_nth_value(call, name, i)); i++)
        if (!add(options, value))
            cli_out_of_memory();
}

static void show_progress(void *data, size_t done, size_t total, const char *file)
{
    (void)data;
    (void)file;
    fprintf(stderr, "\rlinting: %zu of %zu files", done, total);
}

static bool read_options(const cli_call *call, xpisect_lint_options *options)
{
    int64_t jobs = sysconf(_SC_NPROCESSORS_ONLN);
    jobs = jobs > MAX_DEFAULT_JOBS ? MAX_DEFAULT_JOBS : jobs;
    if (!cli_integer(call, "--jobs", 1, MAX_JOBS, &jobs) || !disable_rules(call, options))
        return false;
    xpisect_lint_set_jobs(options, jobs > 0 ? (size_t)jobs : 1);
    xpisect_lint_set_level(options,
                           (xpisect_severity)cli_choice(call, "--level", XPISECT_SEVERITY_WARNING));
    xpisect_lint_set_library(options, cli_value(call, "--library"));
    add_each(call, "--entry-mode", options, xpisect_lint_add_entry_mode);
    add_each(call, "--entry-template", options, xpisect_lint_add_entry_template);
    add_each(call, "--sample", options, xpisect_lint_add_sample);
    add_each(call, "--baseline", options, xpisect_lint_set_baseline);
    if (isatty(STDERR_FILENO))
        xpisect_lint_set_progress(options, show_progress, NULL);
    return true;
}

/* Returns whether any is fatal. */
static bool print_problems(const cli_call *call, const xpisect_report *report)
{
    bool has_fatal = false;
    const xpisect_error *problem = NULL;
    for (size_t i = 0; (problem = xpisect_report_problem(report, i)); i++) {
        if (xpisect_report_problem_is_fatal(report, i)) {
            has_fatal = true;
            cli_print_error(call, problem);
            continue;
        }
        cli_print(call, stderr, CLI_BOLD, xpisect_error_file(problem));
        if (xpisect_error_line(problem))
            fprintf(stderr, ":%zu:%zu", xpisect_error_line(problem), xpisect_error_column(problem));
        fputs(": ", stderr);
        cli_print(call, stderr, CLI_YELLOW, "warning: ");
        cli_print(call, stderr, CLI_PLAIN, xpisect_error_message(problem));
        fputc('\n', stderr);
    }
    return has_fatal;
}

static int write_baseline(const cli_call *call, const xpisect_report *report, const char *path)
{
    const char *text = xpisect_report_baseline(report, path);
    if (!text)
        cli_out_of_memory();
    if (!cli_write_file(call, path, text, strlen(text)))
        return CLI_BAD_INPUT;
    size_t count = xpisect_report_count(report, XPISECT_COUNT_FINDINGS) +
                   xpisect_report_count(report, XPISECT_COUNT_BASELINED);
    fprintf(stderr, "the baseline has %zu finding%s\n", count, count == 1 ? "" : "s");
    return XPISECT_YES;
}

static int print_report(const cli_call *call, const xpisect_report *report)
{
    bool has_fatal = print_problems(call, report);
    const char *baseline = cli_value(call, "--write-baseline");
    if (baseline && has_fatal) {
        fputs("the baseline is not written, as it would lack what could not be linted\n", stderr);
        return CLI_BAD_INPUT;
    }
    if (baseline)
        return write_baseline(call, report, baseline);
    if (cli_format_is(call, "json"))
        cli_lint_json(report);
    else if (cli_format_is(call, "sarif"))
        cli_lint_sarif(report);
    else if (cli_format_is(call, "github"))
        cli_lint_github(report);
    else
        cli_lint_text(call, report);
    if (has_fatal)
        return CLI_BAD_INPUT;
    return xpisect_report_finding(report, 0) ? XPISECT_NO : XPISECT_YES;
}

static int run_lint(cli_call *call)
{
    if (cli_value(call, "--explain"))
        return explain(call, cli_value(call, "--explain"));
    if (call->operand_count == 0)
        return cli_usage_error(call, "name a file or folder to lint, such as .");
    xpisect_lint_options *options = xpisect_lint_options_new();
    if (!options)
        cli_out_of_memory();
    int status = CLI_BAD_INPUT;
    if (read_options(call, options)) {
        const xpisect_report *report =
            xpisect_lint(call->analyzer, call->operands, call->operand_count, options);
        if (isatty(STDERR_FILENO))
            fprintf(stderr, "\r%40s\r", "");
        status = report ? print_report(call, report) : cli_fail(call);
    }
    xpisect_lint_options_free(options);
    return status;
}

static const cli_option lint_options[] = {
    {"--level", "note|warning|error", "The least severity that is shown; default: warning"},
    {"--disable", "RULE", "Turn off a rule, or several with commas between; may be repeated"},
    {"--explain", "RULE", "Say what a rule means, or with 'all' list the rules, and exit"},
    {"--library", NULL, "Others import these stylesheets, and may invoke any template"},
    {"--entry-mode", "NAME", "A transformation may start in this mode; may be repeated"},
    {"--entry-template", "NAME", "A transformation may start at this template; may be repeated"},
    {"--sample", "FILE", "A typical input, to suggest what a dead path meant; may be repeated"},
    {"--baseline", "FILE", "Show only the findings that this baseline does not list"},
    {"--write-baseline", "FILE", "Store the findings as a baseline in place of showing them"},
    {"--jobs", "N", "The number of threads, also as -j N; the output is the same for any"},
    {0},
};

const cli_command cli_lint_commands[] = {
    {.name = "lint",
     .operands = "PATH...",
     .most_operands = CLI_ANY_NUMBER,
     .summary = "Find dead code in XSLT, Schematron and XQuery",
     .description =
         "Proves templates, rules, branches and paths dead, and finds rules that clash. A "
         "folder is searched for files, and its entry stylesheets are found. The status is "
         "0 if nothing is shown, 1 if there are findings, and 2 if a file is bad.",
     .examples = "xpisect lint stylesheets/\n"
                 "xpisect lint --schema book.dtd --root book html.xsl\n"
                 "xpisect lint --write-baseline lint-baseline.json .\n"
                 "xpisect lint --baseline lint-baseline.json --format github .\n"
                 "xpisect lint --explain shadowed-template\n",
     .formats = "text|json|sarif|github",
     .takes = CLI_TAKES_SCHEMA | CLI_TAKES_KEYS | CLI_TAKES_NS | CLI_TAKES_BUDGET,
     .options = lint_options,
     .run = run_lint},
    {0},
};
