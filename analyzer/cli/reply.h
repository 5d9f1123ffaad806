/* Results and errors as JSON text. They are written straight into a buffer, because building and
 * dumping a jansson tree takes longer than answering a typical question. */
#ifndef XPISECT_REPLY_H
#define XPISECT_REPLY_H
#include "frame.h"

#include <string.h>

/* Zeroed, it is empty. The owner frees `bytes`. */
typedef struct {
    char *bytes;
    size_t length, capacity;
} cli_buffer;

void cli_grow(cli_buffer *out, size_t extra);

/* Makes room for `extra` more bytes, and returns where they go. */
static inline char *cli_reserve(cli_buffer *out, size_t extra)
{
    if (out->capacity - out->length <= extra)
        cli_grow(out, extra);
    return out->bytes + out->length;
}

static inline void cli_put_bytes(cli_buffer *out, const char *bytes, size_t length)
{
    memcpy(cli_reserve(out, length), bytes, length);
    out->length += length;
}

static inline void cli_put(cli_buffer *out, const char *text)
{
    cli_put_bytes(out, text, strlen(text));
}

void cli_put_number(cli_buffer *out, size_t number);
/* A JSON string, or null. Bytes that are not UTF-8 become U+FFFD. */
void cli_put_string(cli_buffer *out, const char *text);

/* The members of a reply, without the braces around them. `micros` is left out if negative. */
void cli_put_result(cli_buffer *out, const xpisect_result *result, int64_t micros);
/* The members of an error, likewise. */
void cli_put_error(cli_buffer *out, const xpisect_error *error);

/* The monotonic clock. */
int64_t cli_micros(void);
#endif
