#include "analyzer/lint/finding.h"

#include "xpath/syntax/print.h"

enum {
    BRIEF_BYTES = 72
};

lint_finding *xpi_lint_finding(xpi_arena *arena, lint_check check, lint_severity severity,
                               lint_place place, const char *format, ...)
{
    xpi_buffer message = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    xpi_vappendf(&message, format, arguments);
    va_end(arguments);
    lint_finding *finding = XPI_NEW(arena, lint_finding);
    *finding = (lint_finding){
        .check = check, .severity = severity, .place = place, .message = xpi_buffer_text(&message)};
    return finding;
}

void xpi_lint_relate(xpi_arena *arena, lint_finding *finding, lint_place place, const char *format,
                     ...)
{
    xpi_buffer message = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    xpi_vappendf(&message, format, arguments);
    va_end(arguments);
    XPI_PUSH(arena, &finding->related, (lint_related){place, xpi_buffer_text(&message)});
}

const char *xpi_lint_brief(xpi_arena *arena, const char *text, size_t length)
{
    xpi_buffer out = {.arena = arena};
    bool after_space = false;
    for (size_t i = 0; i < length; i++) {
        if (strchr(LINT_SPACES, text[i])) {
            after_space = out.length > 0;
            continue;
        }
        bool starts_character = ((unsigned char)text[i] & 0xC0) != 0x80;
        if (out.length >= BRIEF_BYTES && starts_character) {
            xpi_append(&out, "...");
            break;
        }
        if (after_space)
            xpi_append_char(&out, ' ');
        after_space = false;
        xpi_append_char(&out, text[i]);
    }
    return xpi_buffer_text(&out);
}

const char *xpi_lint_brief_expr(xpi_arena *arena, const xpi_expr *expr)
{
    const char *text = xpi_expr_text(arena, expr);
    return xpi_lint_brief(arena, text, strlen(text));
}
