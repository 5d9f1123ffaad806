#include "xpath/base/buffer.h"

#include <stdio.h>

static void reserve(xpi_buffer *buffer, size_t more)
{
    if (buffer->bytes && more < buffer->capacity - buffer->length)
        return;
    size_t capacity = 2 * (buffer->length + more) + 64;
    char *bytes = xpi_alloc_raw(buffer->arena, capacity);
    if (buffer->bytes)
        memcpy(bytes, buffer->bytes, buffer->length);
    buffer->bytes = bytes;
    buffer->capacity = capacity;
}

void xpi_append_bytes(xpi_buffer *buffer, const char *bytes, size_t length)
{
    reserve(buffer, length);
    if (length)
        memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    buffer->bytes[buffer->length] = '\0';
}

void xpi_append(xpi_buffer *buffer, const char *string)
{
    xpi_append_bytes(buffer, string, strlen(string));
}

void xpi_append_char(xpi_buffer *buffer, char byte)
{
    xpi_append_bytes(buffer, &byte, 1);
}

void xpi_vappendf(xpi_buffer *buffer, const char *format, va_list arguments)
{
    reserve(buffer, 0);
    size_t room = buffer->capacity - buffer->length;
    va_list first_try;
    va_copy(first_try, arguments);
    int length = vsnprintf(buffer->bytes + buffer->length, room, format, first_try);
    va_end(first_try);
    if (length < 0)
        xpi_arena_exhausted(buffer->arena);
    if ((size_t)length >= room) {
        reserve(buffer, (size_t)length);
        (void)vsnprintf(buffer->bytes + buffer->length, (size_t)length + 1, format, arguments);
    }
    buffer->length += (size_t)length;
}

void xpi_appendf(xpi_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    xpi_vappendf(buffer, format, arguments);
    va_end(arguments);
}

const char *xpi_buffer_text(const xpi_buffer *buffer)
{
    return buffer->bytes ? buffer->bytes : "";
}

const char *xpi_format(xpi_arena *arena, const char *format, ...)
{
    xpi_buffer buffer = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    xpi_vappendf(&buffer, format, arguments);
    va_end(arguments);
    return xpi_buffer_text(&buffer);
}
