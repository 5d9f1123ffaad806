#include "batch_request.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    cli_request *request;
    const char *start, *end;
    char *at;
} scanner;

/* Keeps the first fault. */
static bool note_fault(scanner *scan, const char *subject, const char *fault)
{
    if (!scan->request->fault[0])
        snprintf(scan->request->fault, sizeof scan->request->fault, "%s %s", subject, fault);
    return false;
}

static bool fail_at(scanner *scan, const char *cause)
{
    snprintf(scan->request->fault, sizeof scan->request->fault,
             "the line is not a JSON object: %s, at byte %td", cause, scan->at - scan->start);
    return false;
}

static void skip_space(scanner *scan)
{
    while (*scan->at == ' ' || *scan->at == '\t' || *scan->at == '\r')
        scan->at++;
}

static bool take(scanner *scan, char byte)
{
    skip_space(scan);
    if (*scan->at != byte)
        return false;
    scan->at++;
    return true;
}

static json_t *read_value(scanner *scan)
{
    json_error_t error;
    json_t *value = json_loadb(scan->at, (size_t)(scan->end - scan->at),
                               JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL, &error);
    scan->at += error.position;
    if (!value)
        fail_at(scan, error.text);
    return value;
}

/* The closing quote of a string of ASCII with no escapes that starts here, or NULL. */
static char *end_of_plain_string(char *at)
{
    if (*at++ != '"')
        return NULL;
    while (*at >= ' ' && *at <= '~' && *at != '"' && *at != '\\')
        at++;
    return *at == '"' ? at : NULL;
}

static const char *keep_string(scanner *scan, json_t *value, const char *subject)
{
    cli_request *request = scan->request;
    if (!request->decoded)
        request->decoded = json_array();
    if (json_array_append_new(request->decoded, value) != 0)
        cli_out_of_memory();
    const char *text = json_string_value(value);
    if (text && strlen(text) != json_string_length(value))
        note_fault(scan, subject, "cannot hold U+0000");
    else if (!text && !json_is_null(value))
        note_fault(scan, subject, "must be a string");
    return text;
}

/* Returns false only if the JSON is broken, so that an id is still found after a value of the wrong
 * type. `*text` is NULL for that, and for null. */
static bool read_string(scanner *scan, const char *subject, const char **text)
{
    skip_space(scan);
    char *quote = end_of_plain_string(scan->at);
    if (quote) {
        *quote = '\0';
        *text = scan->at + 1;
        scan->at = quote + 1;
        return true;
    }
    json_t *value = read_value(scan);
    if (value)
        *text = keep_string(scan, value, subject);
    return value != NULL;
}

static bool skip_value(scanner *scan)
{
    json_t *value = read_value(scan);
    bool is_valid = value != NULL;
    json_decref(value);
    return is_valid;
}

/* The end of a whole number, of any size, that starts here; or NULL. */
static char *end_of_integer(char *at)
{
    char *first = at + (*at == '-');
    for (at = first; *at >= '0' && *at <= '9';)
        at++;
    bool is_whole = at > first && *at != '.' && *at != 'e' && *at != 'E';
    return is_whole && (*first != '0' || at == first + 1) ? at : NULL;
}

static bool read_id(scanner *scan)
{
    char *start = scan->at;
    char *quote = end_of_plain_string(start);
    char *end = quote ? quote + 1 : end_of_integer(start);
    if (end)
        scan->at = end;
    else if (!skip_value(scan))
        return false;
    /* Here a CR is only white space, but it could end the line for a reader of the reply. */
    for (char *at = start; !end && at < scan->at; at++)
        if (*at == '\r')
            *at = ' ';
    scan->request->id = start;
    scan->request->id_length = (size_t)(scan->at - start);
    return true;
}

static bool read_queries(scanner *scan)
{
    cli_request *request = scan->request;
    request->query_count = 0;
    if (!take(scan, '[')) {
        note_fault(scan, "\"queries\"", "must be an array of strings");
        return skip_value(scan);
    }
    if (take(scan, ']'))
        return true;
    do {
        if (request->query_count == request->query_capacity) {
            request->query_capacity = 2 * request->query_capacity + 8;
            request->queries =
                cli_resize(request->queries, request->query_capacity, sizeof *request->queries);
        }
        const char **query = &request->queries[request->query_count++];
        if (!read_string(scan, "a query", query))
            return false;
        if (!*query)
            note_fault(scan, "a query", "must be a string");
    } while (take(scan, ','));
    return take(scan, ']') || fail_at(scan, "expected ',' or ']'");
}

static bool read_other(scanner *scan, const char *name)
{
    json_t *value = read_value(scan);
    if (!value)
        return false;
    if (!scan->request->others)
        scan->request->others = json_object();
    if (json_object_set_new(scan->request->others, name, value) != 0)
        cli_out_of_memory();
    return true;
}

static bool read_member(scanner *scan)
{
    const char *name = NULL;
    skip_space(scan);
    if (*scan->at != '"')
        return fail_at(scan, "expected a name in double quotes");
    if (!read_string(scan, "a name", &name) || !name)
        return false;
    if (!take(scan, ':'))
        return fail_at(scan, "expected ':'");
    skip_space(scan);
    if (strcmp(name, "id") == 0)
        return read_id(scan);
    if (strcmp(name, "op") == 0)
        return read_string(scan, "\"op\"", &scan->request->op);
    if (strcmp(name, "queries") == 0)
        return read_queries(scan);
    if (strcmp(name, "context") == 0)
        return read_string(scan, "\"context\"", &scan->request->context);
    return read_other(scan, name);
}

static void forget_line(cli_request *request)
{
    json_decref(request->others);
    json_decref(request->decoded);
    request->others = request->decoded = NULL;
    request->id = request->op = request->context = NULL;
    request->query_count = 0;
    request->fault[0] = '\0';
}

bool cli_read_request(cli_request *request, char *line, size_t length)
{
    forget_line(request);
    scanner scan = {.request = request, .start = line, .end = line + length};
    scan.at = line;
    if (!take(&scan, '{'))
        return fail_at(&scan, "expected '{'");
    if (!take(&scan, '}')) {
        do {
            if (!read_member(&scan))
                return false;
        } while (take(&scan, ','));
        if (!take(&scan, '}'))
            return fail_at(&scan, "expected ',' or '}'");
    }
    skip_space(&scan);
    if (scan.at != scan.end)
        return fail_at(&scan, "more follows it");
    return !request->fault[0];
}

void cli_release_request(cli_request *request)
{
    forget_line(request);
    free(request->queries);
}
