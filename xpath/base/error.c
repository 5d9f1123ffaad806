#include "xpath/base/error.h"

bool xpi_fail(xpi_arena *arena, xpi_error *error, xpi_error_code code, xpi_span span,
              const char *format, ...)
{
    xpi_buffer message = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    xpi_vappendf(&message, format, arguments);
    va_end(arguments);
    *error = (xpi_error){.code = code, .message = xpi_buffer_text(&message), .span = span};
    return false;
}
