#include "reply.h"

#include <time.h>

int64_t cli_micros(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

void cli_grow(cli_buffer *out, size_t extra)
{
    out->capacity = 2 * out->capacity + extra + 256;
    out->bytes = cli_resize(out->bytes, out->capacity, 1);
}

void cli_put_number(cli_buffer *out, size_t number)
{
    char digits[24];
    size_t at = sizeof digits;
    do
        digits[--at] = (char)('0' + number % 10);
    while ((number /= 10) > 0);
    cli_put_bytes(out, digits + at, sizeof digits - at);
}

/* Writes a character that is not plain ASCII, and returns its length in `text`. */
static size_t put_special(cli_buffer *out, const char *text)
{
    uint32_t character = 0;
    size_t length = cli_decode(text, &character);
    char escape[16] = {'\\', *text};
    if (length == 0)
        cli_put(out, "\\ufffd");
    else if (character == '\n')
        cli_put(out, "\\n");
    else if (character == '"' || character == '\\')
        cli_put_bytes(out, escape, 2);
    /* Some readers take the last two for line ends. */
    else if (character < 0xA0 || character == 0x2028 || character == 0x2029)
        cli_put_bytes(out, escape, (size_t)snprintf(escape, sizeof escape, "\\u%04x", character));
    else
        cli_put_bytes(out, text, length);
    return length ? length : 1;
}

static void put_escaped(cli_buffer *out, const char *text)
{
    for (;;) {
        const char *end = text;
        while (*end >= ' ' && *end <= '~' && *end != '"' && *end != '\\')
            end++;
        cli_put_bytes(out, text, (size_t)(end - text));
        if (!*end)
            return;
        text = end + put_special(out, end);
    }
}

void cli_put_string(cli_buffer *out, const char *text)
{
    if (!text) {
        cli_put(out, "null");
        return;
    }
    cli_put(out, "\"");
    put_escaped(out, text);
    cli_put(out, "\"");
}

/* `lead` is all that comes before the value. Nothing is written if the value is NULL. */
static inline void put_member(cli_buffer *out, const char *lead, const char *value)
{
    if (value) {
        cli_put(out, lead);
        cli_put_string(out, value);
    }
}

static inline void put_count(cli_buffer *out, const char *lead, size_t value)
{
    cli_put(out, lead);
    cli_put_number(out, value);
}

/* Nothing is written if the list is empty. */
static void put_list(cli_buffer *out, const char *lead, const xpisect_result *result,
                     const char *(*item_at)(const xpisect_result *result, size_t index))
{
    size_t count = 0;
    for (; item_at(result, count); count++)
        put_member(out, count ? ", " : lead, item_at(result, count));
    if (count)
        cli_put(out, "]");
}

static void put_spans(cli_buffer *out, const xpisect_result *result)
{
    int query = 0;
    size_t start = 0;
    size_t end = 0;
    bool is_in_context = false;
    cli_put(out, ", \"spans\": [");
    for (size_t i = 0; xpisect_result_span(result, i, &query, &start, &end); i++) {
        if (query >= 0) {
            put_count(out, i ? ", {\"query\": " : "{\"query\": ", (size_t)query);
            cli_put(out, ", ");
        } else { /* the context's spans come last */
            cli_put(out, is_in_context ? ", {" : "], \"context_spans\": [{");
            is_in_context = true;
        }
        put_count(out, "\"start\": ", start);
        put_count(out, ", \"end\": ", end);
        cli_put(out, "}");
    }
    cli_put(out, "]");
}

static void put_witness(cli_buffer *out, const xpisect_result *result)
{
    put_member(out, ", \"witness\": {\"xml\": ", xpisect_result_witness_xml(result));
    put_member(out, ", \"context\": ", xpisect_result_witness_context(result));
    put_member(out, ", \"node\": ", xpisect_result_witness_node(result));
    if (strcmp(xpisect_result_witness_top(result), "document") != 0)
        put_member(out, ", \"top\": ", xpisect_result_witness_top(result));
    if (xpisect_result_witness_query(result) >= 0)
        put_count(out, ", \"query\": ", (size_t)xpisect_result_witness_query(result));
    size_t count = xpisect_result_variable_count(result);
    for (size_t i = 0; i < count; i++) {
        put_member(out, i ? ", " : ", \"variables\": {", xpisect_result_variable_name(result, i));
        put_member(out, ": ", xpisect_result_variable_value(result, i));
    }
    cli_put(out, count ? "}}" : "}");
}

static void put_core(cli_buffer *out, const xpisect_result *result)
{
    cli_put(out, ", \"core\": {");
    size_t count = xpisect_result_core_query_count(result);
    for (size_t i = 0; i < count; i++) {
        cli_put(out, i ? ", " : "\"queries\": [");
        cli_put_string(out, xpisect_result_core_query(result, i));
    }
    put_member(out,
               count ? "], \"message\": " : "\"message\": ", xpisect_result_core_message(result));
    put_spans(out, result);
    put_list(out, ", \"keys\": [", result, xpisect_result_core_key);
    if (xpisect_result_core_needs_schema(result))
        cli_put(out, ", \"schema\": true");
    if (!xpisect_result_core_is_minimal(result))
        cli_put(out, ", \"minimal\": false");
    cli_put(out, "}");
}

static void put_reason(cli_buffer *out, const xpisect_result *result)
{
    int query = 0;
    size_t start = 0;
    bool has_place = xpisect_result_span(result, 0, &query, &start, NULL);
    cli_put(out, ", \"reason\": \"");
    put_escaped(out, xpisect_result_reason(result));
    if (has_place && query >= 0)
        put_count(out, ", at query ", (size_t)query);
    if (has_place)
        put_count(out, query >= 0 ? ", offset " : ", in the context, offset ", start);
    cli_put(out, "\"");
    if (has_place)
        put_spans(out, result);
    if (xpisect_result_ran_out(result))
        cli_put(out, ", \"ran_out\": true");
}

void cli_put_result(cli_buffer *out, const xpisect_result *result, int64_t micros)
{
    xpisect_answer answer = xpisect_result_answer(result);
    if (answer == XPISECT_YES)
        cli_put(out, "\"answer\": \"yes\"");
    else
        cli_put(out, answer == XPISECT_NO ? "\"answer\": \"no\"" : "\"answer\": \"unknown\"");
    put_member(out, ", \"engine\": ", xpisect_result_engine(result));
    if (micros >= 0)
        put_count(out, ", \"micros\": ", (size_t)micros);
    if (xpisect_result_witness_xml(result))
        put_witness(out, result);
    if (xpisect_result_core_message(result))
        put_core(out, result);
    if (xpisect_result_reason(result))
        put_reason(out, result);
    put_list(out, ", \"unbound_prefixes\": [", result, xpisect_result_unbound_prefix);
    put_member(out, ", \"explanation\": ", xpisect_result_explanation(result));
}

void cli_put_error(cli_buffer *out, const xpisect_error *error)
{
    static const char *const codes[] = {
        [XPISECT_ERROR_NONE] = "limit",      [XPISECT_ERROR_SYNTAX] = "syntax",
        [XPISECT_ERROR_TYPE] = "type",       [XPISECT_ERROR_LIMIT] = "limit",
        [XPISECT_ERROR_REQUEST] = "request", [XPISECT_ERROR_FILE] = "file"};
    put_member(out, "\"code\": ", codes[xpisect_error_code(error)]);
    put_member(out, ", \"message\": ", error ? xpisect_error_message(error) : "out of memory");
    if (xpisect_error_query(error) >= 0)
        put_count(out, ", \"query\": ", (size_t)xpisect_error_query(error));
    if (xpisect_error_query(error) == XPISECT_CONTEXT_QUERY)
        cli_put(out, ", \"context\": true");
    if (xpisect_error_text(error))
        put_count(out, ", \"offset\": ", xpisect_error_start(error));
    put_member(out, ", \"file\": ", xpisect_error_file(error));
    if (xpisect_error_line(error))
        put_count(out, ", \"line\": ", xpisect_error_line(error));
    if (xpisect_error_column(error))
        put_count(out, ", \"column\": ", xpisect_error_column(error));
}
