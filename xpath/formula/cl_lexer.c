#include "xpath/formula/cl_lexer.h"

#include "xpath/base/unicode.h"
#include "xpath/formula/cl.h"

static size_t skip_space(const char *text, size_t at)
{
    while (xpi_is_xml_space(text[at]) || text[at] == '#')
        at += text[at] == '#' ? strcspn(text + at, "\n") : 1;
    return at;
}

static size_t name_length(const char *text, size_t length)
{
    size_t name = xpi_ncname_length(text, length);
    size_t local =
        name && text[name] == ':' ? xpi_ncname_length(text + name + 1, length - name - 1) : 0;
    name += local ? local + 1 : 0;
    /* A name may end in a hyphen, but not in that of `->`. */
    return name && text[name - 1] == '-' && text[name] == '>' ? name - 1 : name;
}

/* A quote is written twice to stand for itself. Returns 0 if the line ends first. */
static size_t string_length(const char *text)
{
    for (size_t at = 1; text[at] && text[at] != '\n'; at++)
        if (text[at] == text[0] && text[++at] != text[0])
            return at;
    return 0;
}

static size_t digit_count(const char *text)
{
    return strspn(text, "0123456789");
}

xpi_cl_token xpi_cl_next_token(const char *text, size_t length, uint32_t offset)
{
    size_t start = skip_space(text, offset);
    const char *rest = text + start;
    if (!*rest)
        return (xpi_cl_token){XPI_CL_TOKEN_END, {offset, offset}};
    xpi_cl_token_kind kind = XPI_CL_TOKEN_NAME;
    size_t size = name_length(rest, length - start);
    if (xpi_is_digit(*rest)) {
        kind = XPI_CL_TOKEN_DIGITS;
        size = digit_count(rest);
    } else if (*rest == '"' || *rest == '\'') {
        size = string_length(rest);
        kind = size ? XPI_CL_TOKEN_STRING : XPI_CL_TOKEN_OPEN_STRING;
    } else if (!size) {
        uint32_t character = 0;
        bool is_pair = strncmp(rest, "->", 2) == 0 || strncmp(rest, "!=", 2) == 0;
        kind = XPI_CL_TOKEN_SYMBOL;
        size = is_pair ? 2 : xpi_utf8_decode(rest, length - start, &character);
    }
    return (xpi_cl_token){kind, {(uint32_t)start, (uint32_t)(start + (size ? size : 1))}};
}

const char *xpi_cl_token_value(xpi_arena *arena, const char *text, xpi_cl_token token)
{
    const char *start = text + token.span.start;
    size_t length = token.span.end - token.span.start;
    if (token.kind != XPI_CL_TOKEN_STRING)
        return xpi_copy_text(arena, start, length);
    xpi_buffer value = {.arena = arena};
    for (size_t at = 1; at + 1 < length; at += start[at] == *start ? 2 : 1)
        xpi_append_char(&value, start[at]);
    return xpi_buffer_text(&value);
}

void xpi_cl_print_value(xpi_buffer *out, const char *value)
{
    if (*value && !value[digit_count(value)]) {
        xpi_append(out, value);
        return;
    }
    xpi_append_char(out, '"');
    for (; *value; value++)
        xpi_append_bytes(out, *value == '"' ? "\"\"" : value, *value == '"' ? 2 : 1);
    xpi_append_char(out, '"');
}

void xpi_cl_print_name(xpi_buffer *out, xpi_name name)
{
    if (name.prefix)
        xpi_appendf(out, "%s:", name.prefix);
    xpi_append(out, name.local);
}
