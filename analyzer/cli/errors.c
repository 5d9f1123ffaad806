#include "reply.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    MESSAGE_SIZE = 8192 /* room for the longest path */
};

void cli_out_of_memory(void)
{
    fputs("xpisect: error: out of memory\n", stderr);
    exit(CLI_BAD_INPUT);
}

void *cli_resize(void *memory, size_t count, size_t size)
{
    void *resized = count <= SIZE_MAX / size ? realloc(memory, count ? count * size : 1) : NULL;
    if (!resized)
        cli_out_of_memory();
    return resized;
}

int cli_finish_output(int status)
{
    /* If an earlier write failed and nothing is left to flush, errno still holds the cause. */
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    if (errno != EPIPE)
        fprintf(stderr, "xpisect: error: cannot write the output: %s\n", strerror(errno));
    return CLI_BAD_INPUT;
}

static void print_message(const cli_call *call, const char *message)
{
    cli_print(call, stderr, CLI_RED, "error: ");
    cli_print(call, stderr, CLI_PLAIN, message);
    fputc('\n', stderr);
}

static void print_place(const cli_call *call, const xpisect_error *error)
{
    const char *file = xpisect_error_file(error);
    int query = xpisect_error_query(error);
    cli_print(call, stderr, CLI_BOLD, file ? file : "xpisect");
    if (file && xpisect_error_line(error))
        fprintf(stderr, ":%zu", xpisect_error_line(error));
    if (file && xpisect_error_line(error) && xpisect_error_column(error))
        fprintf(stderr, ":%zu", xpisect_error_column(error));
    fputs(query == XPISECT_CONTEXT_QUERY ? ": --context: " : ": ", stderr);
}

void cli_print_error(const cli_call *call, const xpisect_error *error)
{
    fflush(stdout);
    print_place(call, error);
    print_message(call, error ? xpisect_error_message(error) : "out of memory");
    const char *excerpt = xpisect_error_excerpt(error);
    if (excerpt && xpisect_error_column(error)) {
        size_t at = cli_offset_of_column(excerpt, xpisect_error_column(error));
        cli_print_carets(call, stderr, "  ", excerpt, &(cli_range){at, at}, 1);
    } else if (xpisect_error_text(error) && !xpisect_error_file(error)) {
        cli_range range = {xpisect_error_start(error), xpisect_error_end(error)};
        cli_print_carets(call, stderr, "  ", xpisect_error_text(error), &range, 1);
    }
}

/* Not by default: the output of batch is replies to lines, and nothing else. */
static bool asks_for_json(const cli_call *call)
{
    return cli_value(call, "--format") && cli_format_is(call, "json");
}

int cli_fail(const cli_call *call)
{
    const xpisect_error *error = xpisect_last_error(call->analyzer);
    cli_print_error(call, error);
    if (asks_for_json(call))
        cli_print_json(json_pack("{so}", "error", cli_json_error(error)));
    return CLI_BAD_INPUT;
}

static void fail_with(const cli_call *call, const char *code, const char *message)
{
    cli_print(call, stderr, CLI_BOLD, "xpisect");
    fputs(": ", stderr);
    print_message(call, message);
    if (asks_for_json(call))
        cli_print_json(
            json_pack("{s{ssso}}", "error", "code", code, "message", cli_json_string(message)));
}

int cli_usage_error(const cli_call *call, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fail_with(call, "request", message);
    fprintf(stderr, "For the options and some examples: xpisect %s --help\n", call->command->name);
    return CLI_BAD_INPUT;
}

int cli_file_error(const cli_call *call, const char *verb, const char *path)
{
    char message[MESSAGE_SIZE];
    snprintf(message, sizeof message, "cannot %s %s: %s", verb, path, strerror(errno));
    fail_with(call, "file", message);
    return CLI_BAD_INPUT;
}
