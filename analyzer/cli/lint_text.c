/* Findings as a compiler prints them, and as GitHub's annotations. */
#include "frame.h"
#include "lint.h"

#include <stdlib.h>

const char *cli_severity_name(xpisect_severity severity)
{
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}

static void print_place(const cli_call *call, const xpisect_place *place, const char *indent)
{
    fputs(indent, stdout);
    cli_print(call, stdout, CLI_BOLD, xpisect_place_file(place));
    printf(":%zu:%zu: ", xpisect_place_line(place), xpisect_place_column(place));
}

static void print_remark(const cli_call *call, const char *label, const char *text)
{
    if (!text)
        return;
    cli_print(call, stdout, CLI_GREEN, label);
    cli_print(call, stdout, CLI_PLAIN, text);
    putchar('\n');
}

static void print_finding(const cli_call *call, const xpisect_finding *finding)
{
    static const cli_style styles[] = {CLI_CYAN, CLI_YELLOW, CLI_RED};
    xpisect_severity severity = xpisect_finding_severity(finding);
    const xpisect_place *place = xpisect_finding_place(finding, 0);
    print_place(call, place, "");
    cli_print(call, stdout, styles[severity], cli_severity_name(severity));
    fputs(": ", stdout);
    cli_print(call, stdout, CLI_PLAIN, xpisect_place_message(place));
    printf(" [%s]\n", xpisect_finding_rule(finding));
    cli_range range = {0};
    const char *excerpt = xpisect_place_excerpt(place, &range.start, &range.end);
    size_t indentation = 0;
    while (indentation < range.start &&
           (excerpt[indentation] == ' ' || excerpt[indentation] == '\t'))
        indentation++;
    range = (cli_range){range.start - indentation, range.end - indentation};
    cli_print_carets(call, stdout, "    ", excerpt + indentation, &range, 1);
    for (size_t i = 1; (place = xpisect_finding_place(finding, i)); i++) {
        print_place(call, place, "  ");
        print_remark(call, "", xpisect_place_message(place));
    }
    print_remark(call, "  because: ", xpisect_finding_core_message(finding));
    if (xpisect_finding_witness_outline(finding)) {
        print_remark(call, "  for example in:", "");
        cli_print_lines(stdout, "    ", xpisect_finding_witness_outline(finding));
    }
    print_remark(call, "  hint: ", xpisect_finding_hint(finding));
    print_remark(call, "  help: ", xpisect_finding_remedy(finding));
    putchar('\n');
}

static void print_count(size_t count, const char *before, const char *noun, const char *after)
{
    if (count > 0)
        printf("%s%zu %s%s%s", before, count, noun, count == 1 ? "" : "s", after);
}

void cli_lint_text(const cli_call *call, const xpisect_report *report)
{
    size_t count = xpisect_report_count(report, XPISECT_COUNT_FINDINGS);
    size_t files = xpisect_report_count(report, XPISECT_COUNT_FILES);
    for (size_t i = 0; i < count; i++)
        print_finding(call, xpisect_report_finding(report, i));
    if (files == 0)
        return;
    fputs(count ? "" : "no findings", stdout);
    print_count(count, "", "finding", "");
    print_count(files, " in ", "file", "");
    print_count(xpisect_report_count(report, XPISECT_COUNT_BASELINED), "; the baseline hides ",
                "finding", "");
    print_count(xpisect_report_count(report, XPISECT_COUNT_BELOW_LEVEL), "; --level note shows ",
                "other", "");
    print_count(xpisect_report_count(report, XPISECT_COUNT_UNDECIDED), "; ", "question",
                " ran out of budget");
    print_count(xpisect_report_count(report, XPISECT_COUNT_BEYOND_SCHEMA),
                "; the schema does not apply to ", "template", " that other trees may reach");
    putchar('\n');
}

char *cli_lint_full_message(const xpisect_finding *finding, bool has_related)
{
    const char *const remarks[][2] = {{"because", xpisect_finding_core_message(finding)},
                                      {"for example in", xpisect_finding_witness_xml(finding)},
                                      {"hint", xpisect_finding_hint(finding)},
                                      {"help", xpisect_finding_remedy(finding)}};
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        cli_out_of_memory();
    const xpisect_place *place = xpisect_finding_place(finding, 0);
    fputs(xpisect_place_message(place), out);
    for (size_t i = 1; has_related && (place = xpisect_finding_place(finding, i)); i++)
        fprintf(out, "\n%s:%zu: %s", xpisect_place_file(place), xpisect_place_line(place),
                xpisect_place_message(place));
    for (size_t i = 0; i < sizeof remarks / sizeof *remarks; i++)
        if (remarks[i][1])
            fprintf(out, "\n%s: %s", remarks[i][0], remarks[i][1]);
    if (fclose(out) != 0)
        cli_out_of_memory();
    return text;
}

/* So that no text can end the annotation, or start another command. */
static void print_escaped(const char *text, bool is_property)
{
    for (; *text; text++)
        if (*text == '%' || *text == '\n' || *text == '\r' ||
            (is_property && (*text == ':' || *text == ',')))
            printf("%%%02X", (unsigned)*text);
        else
            putchar((unsigned char)*text < ' ' ? ' ' : *text);
}

static void print_annotation(const xpisect_finding *finding)
{
    xpisect_severity severity = xpisect_finding_severity(finding);
    const xpisect_place *place = xpisect_finding_place(finding, 0);
    printf("::%s file=",
           severity == XPISECT_SEVERITY_NOTE ? "notice" : cli_severity_name(severity));
    print_escaped(xpisect_place_file(place), true);
    printf(",line=%zu,endLine=%zu", xpisect_place_line(place), xpisect_place_end_line(place));
    /* GitHub takes columns only within one line. */
    if (xpisect_place_line(place) == xpisect_place_end_line(place))
        printf(",col=%zu,endColumn=%zu", xpisect_place_column(place),
               xpisect_place_end_column(place));
    printf(",title=%s::", xpisect_finding_rule(finding));
    char *message = cli_lint_full_message(finding, true);
    print_escaped(message, false);
    free(message);
    putchar('\n');
}

void cli_lint_github(const xpisect_report *report)
{
    const xpisect_error *problem = NULL;
    for (size_t i = 0; (problem = xpisect_report_problem(report, i)); i++) {
        fputs(xpisect_report_problem_is_fatal(report, i) ? "::error " : "::warning ", stdout);
        if (xpisect_error_file(problem)) {
            fputs("file=", stdout);
            print_escaped(xpisect_error_file(problem), true);
            putchar(',');
        }
        if (xpisect_error_line(problem))
            printf("line=%zu,", xpisect_error_line(problem));
        fputs("title=xpisect::", stdout);
        print_escaped(xpisect_error_message(problem), false);
        putchar('\n');
    }
    for (size_t i = 0; xpisect_report_finding(report, i); i++)
        print_annotation(xpisect_report_finding(report, i));
}
