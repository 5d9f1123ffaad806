#include "fixture.h"

xpi_arena arena;

void open_arena(void)
{
    xpi_arena_init(&arena, NULL);
}

void close_arena(void)
{
    xpi_arena_destroy(&arena);
}

const xpi_expr *try_parse(const char *text, xpi_version version, xpi_error *error)
{
    xpi_prefixes unbound = {0};
    xpi_static_context context = {.version = version, .unbound_prefixes = &unbound};
    return xpi_parse_xpath(&arena, text, strlen(text), &context, error);
}

const xpi_expr *parse_as(const char *text, xpi_version version)
{
    xpi_error error = {0};
    const xpi_expr *expr = try_parse(text, version, &error);
    if (!expr)
        cr_assert_fail("%.200s: %s, at %u", text, error.message, error.span.start);
    return expr;
}

const xpi_expr *parse(const char *text)
{
    return parse_as(text, XPI_XPATH_BOTH);
}

const char *repeated(const char *before, const char *middle, const char *after, size_t count)
{
    xpi_buffer text = {.arena = &arena};
    for (size_t i = 0; i < count; i++)
        xpi_append(&text, before);
    xpi_append(&text, middle);
    for (size_t i = 0; i < count; i++)
        xpi_append(&text, after);
    return xpi_buffer_text(&text);
}
