/* What the commands share. A command is a row of a table, from which its parsing, its --help, its
 * part of the man page and its completion all derive. Results go to stdout through stdio, with no
 * need to check each call: main() reports a failed write. */
#ifndef XPISECT_CLI_H
#define XPISECT_CLI_H
#include <jansson.h>
#include <stdio.h>
#include <xpisect.h>

#define CLI_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* The answers of xpisect.h are exit statuses too. */
enum {
    CLI_BAD_INPUT = XPISECT_FAILED
};

typedef struct {
    const char *name; /* "--level"; "--jobs" may also be typed as -j */
    /* NULL for a flag. "FILE" completes as one, and choices such as "note|warning" are checked. */
    const char *value;
    const char *help; /* with no full stop */
} cli_option;

/* Shared options that a command may take. They are applied to the analyzer before it runs.
 * --format, --timeout, --color, --help and --version belong to every command. */
enum {
    CLI_TAKES_CONTEXT = 1, /* --context, --pattern, --no-core */
    CLI_TAKES_NS = 2,
    CLI_TAKES_TREES = 4,
    CLI_TAKES_XPATH = 8,
    CLI_TAKES_SCHEMA = 16, /* --schema, --root, --catalog */
    CLI_TAKES_KEYS = 32,
    CLI_TAKES_ENGINE = 64, /* --engine, --explain */
    CLI_TAKES_BUDGET = 128,
    CLI_TAKES_WITNESS = 256 /* acted on by cli_report() */
};

#define CLI_ANY_NUMBER SIZE_MAX

typedef struct cli_call cli_call;

typedef struct {
    const char *name;     /* "lint", or two words, as "keys implies" */
    const char *operands; /* "KEYS_FILE KEY" */
    size_t least_operands, most_operands;
    const char *summary;     /* one short line, with no full stop */
    const char *description; /* sentences on one line, wrapped when shown; says what 0 and 1 mean */
    const char *examples;    /* command lines, each ending in a newline */
    const char *formats;     /* "text|json|dot"; the first is the default */
    unsigned takes;
    const cli_option *options;  /* its own, ending with {0}; may be NULL */
    int (*run)(cli_call *call); /* returns the exit status */
} cli_command;

/* Each ends with {0}. */
extern const cli_command cli_question_commands[];
extern const cli_command cli_batch_commands[];
extern const cli_command cli_lint_commands[];
extern const cli_command cli_xquery_commands[];
extern const cli_command cli_cl_commands[];
extern const cli_command cli_keys_commands[];
extern const cli_command cli_fuzzy_commands[];

typedef struct {
    const cli_option *option;
    const char *value; /* "" for a flag */
} cli_setting;

struct cli_call {
    const cli_command *command;
    xpisect *analyzer;
    const char **operands;
    size_t operand_count;
    cli_setting *settings; /* in the order given */
    size_t setting_count;
    bool colors_output, colors_errors;
    int64_t started; /* when the command began to run, in microseconds */
};

/* ---- Options (options.c) ---- */

/* The last value given, "" for a flag, or NULL if the option was not given. */
const char *cli_value(const cli_call *call, const char *name);
/* For an option that may be repeated: its values in order, then NULL. */
const char *cli_nth_value(const cli_call *call, const char *name, size_t index);
/* The index of the value among the option's choices, or `otherwise` if it was not given. */
int cli_choice(const cli_call *call, const char *name, int otherwise);
/* These leave `*value` alone if the option was not given, and return false after reporting a value
 * that is no number from `least` to `most`. */
bool cli_number(const cli_call *call, const char *name, double least, double most, double *value);
bool cli_integer(const cli_call *call, const char *name, int64_t least, int64_t most,
                 int64_t *value);
bool cli_format_is(const cli_call *call, const char *format);

/* ---- Errors (errors.c) ----
 * Each writes to stderr, under --format json also {"error": ...} to stdout, and returns
 * CLI_BAD_INPUT. */

/* The analyzer's last error, with its place and a caret. */
int cli_fail(const cli_call *call);
/* A mistake in the command line, with a pointer to --help. */
CLI_PRINTF(2, 3) int cli_usage_error(const cli_call *call, const char *format, ...);
/* A file that could not be opened, read or written; the cause is in errno. `verb` is "read" or
 * "write". */
int cli_file_error(const cli_call *call, const char *verb, const char *path);

/* To stderr alone, for a command that goes on after an error. */
void cli_print_error(const cli_call *call, const xpisect_error *error);

/* ---- Text (text.c) ---- */

typedef enum {
    CLI_PLAIN,
    CLI_BOLD,
    CLI_DIM,
    CLI_RED,
    CLI_GREEN,
    CLI_YELLOW,
    CLI_CYAN
} cli_style;

/* Writes a user's text to stdout or stderr, in colour if that is on. Control characters, newlines
 * among them, and bytes that are not UTF-8 are shown as escapes. */
void cli_print(const cli_call *call, FILE *stream, cli_style style, const char *text);
/* The same for whole lines, each after `indent`. */
void cli_print_lines(FILE *stream, const char *indent, const char *text);

typedef struct {
    size_t start, end; /* bytes; an empty range gets one caret */
} cli_range;

/* Writes each line of `text` that a range touches, after `indent`, with carets under it. A long
 * line is cut down to what is near the carets. With no ranges it writes the first line. */
void cli_print_carets(const cli_call *call, FILE *stream, const char *indent, const char *text,
                      const cli_range *ranges, size_t count);
/* The offset of a column, which counts characters from 1. */
size_t cli_offset_of_column(const char *line, size_t column);

/* ---- JSON (json.c) ---- */

/* Unlike json_string(), it takes any bytes, and gives null for NULL. */
json_t *cli_json_string(const char *text);
/* The reply that `batch` would give, to add fields to; and what it gives as "error". */
json_t *cli_json_result(const xpisect_result *result);
json_t *cli_json_error(const xpisect_error *error);
/* Writes one line to stdout and releases the value. NULL, from jansson, means lack of memory. */
void cli_print_json(json_t *value);

/* ---- Answers (report.c) ---- */

/* Reports a result in the chosen format, saves --witness, and returns the exit status. A NULL
 * result is reported by cli_fail(). Text opens with "VERDICT: ", the verdict being `yes`, `no` or
 * "unknown". Then comes the core's message with carets, the reason, or `witness_lead` and the
 * witness. */
int cli_report(const cli_call *call, const xpisect_result *result, const char *yes, const char *no,
               const char *witness_lead);

/* ---- Files (files.c) ---- */

/* Writes all of the file or leaves it as it was, even on Ctrl-C or a full disk. "-" is stdout.
 * Returns false after reporting a failure. */
bool cli_write_file(const cli_call *call, const char *path, const char *bytes, size_t length);
#endif
