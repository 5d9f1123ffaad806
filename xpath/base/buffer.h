/* Text that grows in an arena. Start with `xpi_buffer out = {.arena = arena};`. */
#ifndef XPISECT_BUFFER_H
#define XPISECT_BUFFER_H
#include "xpath/base/arena.h"

#include <stdarg.h>

#define XPI_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

typedef struct {
    xpi_arena *arena;
    char *bytes;
    size_t length, capacity;
} xpi_buffer;

void xpi_append_bytes(xpi_buffer *buffer, const char *bytes, size_t length);
void xpi_append(xpi_buffer *buffer, const char *string);
void xpi_append_char(xpi_buffer *buffer, char byte);
XPI_PRINTF(2, 3) void xpi_appendf(xpi_buffer *buffer, const char *format, ...);
XPI_PRINTF(2, 0) void xpi_vappendf(xpi_buffer *buffer, const char *format, va_list arguments);

/* The text so far, ending in a NUL; never NULL. */
const char *xpi_buffer_text(const xpi_buffer *buffer);

XPI_PRINTF(2, 3) const char *xpi_format(xpi_arena *arena, const char *format, ...);
#endif
