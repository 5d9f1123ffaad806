/* One answer, in the chosen format. */
#include "reply.h"

#include <stdlib.h>

static void print_note(const cli_call *call, const char *before, const char *text,
                       const char *after)
{
    cli_print(call, stdout, CLI_DIM, "note: ");
    fputs(before, stdout);
    cli_print(call, stdout, CLI_PLAIN, text);
    printf("%s\n", after);
}

/* Shows each query that has spans, with carets under them. */
static void print_spans(const cli_call *call, const xpisect_result *result)
{
    size_t count = 0;
    while (xpisect_result_span(result, count, NULL, NULL, NULL))
        count++;
    cli_range *ranges = cli_resize(NULL, count, sizeof *ranges);
    size_t first = 0;
    for (size_t i = 0; i < count; i++) {
        int query = 0;
        int next = 0;
        xpisect_result_span(result, i, &query, &ranges[i].start, &ranges[i].end);
        if (xpisect_result_span(result, i + 1, &next, NULL, NULL) && next == query)
            continue;
        const char *text = xpisect_result_query(result, query);
        if (text && query == XPISECT_CONTEXT_QUERY)
            puts("  in the context");
        if (text)
            cli_print_carets(call, stdout, "  ", text, ranges + first, i + 1 - first);
        first = i + 1;
    }
    free(ranges);
}

static void print_witness(const cli_call *call, const xpisect_result *result, const char *lead)
{
    const char *label = xpisect_result_witness_label(result);
    const char *outline = xpisect_result_witness_outline(result);
    cli_print(call, stdout, CLI_PLAIN, lead);
    if (label) {
        fputc(' ', stdout);
        cli_print(call, stdout, CLI_BOLD, label);
        fputs(" in", stdout);
    }
    fputc('\n', stdout);
    cli_print_lines(stdout, "  ", outline ? outline : xpisect_result_witness_xml(result));
    /* Without a node in question, the variables are those of a formula, and marked already. */
    for (size_t i = 0; label && i < xpisect_result_variable_count(result); i++) {
        fputs(i ? "  and $" : "  with $", stdout);
        cli_print(call, stdout, CLI_PLAIN, xpisect_result_variable_name(result, i));
        fputs(" := ", stdout);
        cli_print(call, stdout, CLI_PLAIN, xpisect_result_variable_value(result, i));
        fputc('\n', stdout);
    }
    if (strcmp(xpisect_result_witness_top(result), "document") != 0)
        print_note(call, "the top node is a parentless ", xpisect_result_witness_top(result), "");
}

static void print_core(const cli_call *call, const xpisect_result *result)
{
    cli_print(call, stdout, CLI_PLAIN, xpisect_result_core_message(result));
    fputc('\n', stdout);
    print_spans(call, result);
    for (size_t i = 0; xpisect_result_core_key(result, i); i++) {
        fputs("  by the key ", stdout);
        cli_print(call, stdout, CLI_PLAIN, xpisect_result_core_key(result, i));
        fputc('\n', stdout);
    }
    if (xpisect_result_core_needs_schema(result))
        print_note(call, "the proof rests on the schema", "", "");
    if (!xpisect_result_core_is_minimal(result))
        print_note(call, "the answer is proved, but a smaller reason may exist", "", "");
}

static void print_reason(const cli_call *call, const xpisect_result *result)
{
    cli_print(call, stdout, CLI_PLAIN, xpisect_result_reason(result));
    fputc('\n', stdout);
    print_spans(call, result);
    if (xpisect_result_ran_out(result) && (call->command->takes & CLI_TAKES_BUDGET))
        print_note(call, "a larger --budget", cli_value(call, "--timeout") ? " or --timeout" : "",
                   " may settle it");
}

static void print_text(const cli_call *call, const xpisect_result *result, const char *yes,
                       const char *no, const char *witness_lead)
{
    xpisect_answer answer = xpisect_result_answer(result);
    if (answer == XPISECT_UNKNOWN)
        cli_print(call, stdout, CLI_YELLOW, "unknown");
    else if (answer == XPISECT_YES)
        cli_print(call, stdout, CLI_GREEN, yes);
    else
        cli_print(call, stdout, CLI_RED, no);

    if (xpisect_result_witness_xml(result)) {
        fputs(": ", stdout);
        print_witness(call, result, witness_lead);
    } else if (xpisect_result_core_message(result)) {
        fputs(": ", stdout);
        print_core(call, result);
    } else if (xpisect_result_reason(result)) {
        fputs(": ", stdout);
        print_reason(call, result);
    } else {
        fputc('\n', stdout);
    }
    for (size_t i = 0; xpisect_result_unbound_prefix(result, i); i++)
        print_note(call, "the prefix ", xpisect_result_unbound_prefix(result, i),
                   " is unbound, so it stands for a namespace of its own; bind it with --ns");
    if (xpisect_result_explanation(result)) {
        fputc('\n', stdout);
        cli_print_lines(stdout, "", xpisect_result_explanation(result));
    }
}

static void print_json(const xpisect_result *result, int64_t micros)
{
    cli_buffer out = {0};
    cli_put(&out, "{");
    cli_put_result(&out, result, micros);
    cli_put(&out, "}\n");
    fwrite(out.bytes, 1, out.length, stdout);
    free(out.bytes);
}

static void print_dot(const xpisect_result *result)
{
    const char *dot = xpisect_result_dot(result);
    fputs(dot ? dot : "digraph nothing {\n}\n", stdout);
    if (xpisect_result_reason(result))
        cli_print_lines(stderr, "unknown: ", xpisect_result_reason(result));
    else if (!dot)
        fputs("xpisect: this answer has nothing to draw\n", stderr);
    cli_print_lines(stderr, "", xpisect_result_explanation(result));
}

int cli_report(const cli_call *call, const xpisect_result *result, const char *yes, const char *no,
               const char *witness_lead)
{
    int64_t micros = cli_micros() - call->started;
    if (!result)
        return cli_fail(call);
    int status = (int)xpisect_result_answer(result);
    const char *path = cli_value(call, "--witness");
    const char *xml = xpisect_result_witness_xml(result);
    if (path && xml && !cli_write_file(call, path, xml, strlen(xml)))
        return CLI_BAD_INPUT;
    if (path && xml && strcmp(path, "-") == 0) /* alone, so that it can be piped */
        return status;
    if (cli_format_is(call, "json"))
        print_json(result, micros);
    else if (cli_format_is(call, "dot"))
        print_dot(result);
    else
        print_text(call, result, yes, no, witness_lead);
    return status;
}
