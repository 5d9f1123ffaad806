/* Text that is not XML, from a file, standard input or memory.
 *
 * However it was stored, `text` is valid UTF-8 with no byte-order mark and no NUL, and its lines
 * end in LF. Offsets and spans count the bytes of `text`, and fit in 32 bits. */
#ifndef XPISECT_SOURCE_H
#define XPISECT_SOURCE_H
#include "xpath/base/error.h"

enum {
    XPI_MAX_SOURCE_BYTES = 16 * 1024 * 1024 /* a limit that suits most kinds of file */
};

typedef enum {
    XPI_UTF_8,
    XPI_UTF_16LE,
    XPI_UTF_16BE,
    XPI_UTF_32LE,
    XPI_UTF_32BE
} xpi_encoding;

typedef enum {
    XPI_LINE_END_LF,
    XPI_LINE_END_CRLF,
    XPI_LINE_END_CR
} xpi_line_end;

typedef struct {
    const char *name; /* for messages: the path, "<stdin>", or NULL for text with no file */
    const char *text; /* followed by a NUL */
    size_t length;
    const uint32_t *line_starts;
    size_t line_count; /* one more than there are line ends */
    /* How the text was stored. */
    xpi_encoding encoding;
    bool has_mark;
    const uint8_t *line_ends; /* an xpi_line_end for each line but the last */
} xpi_source;

/* Both from 1; the column counts characters. */
typedef struct {
    unsigned line, column;
} xpi_line_column;

/* Reads `path`, or standard input for "-". More than `limit` stored bytes is an XPI_ERROR_LIMIT,
 * found without reading the rest. On failure, returns NULL; the error has its place. */
const xpi_source *xpi_source_read(xpi_arena *arena, const char *path, size_t limit,
                                  xpi_error *error);

/* The same for bytes in memory, which are copied. `name` may be NULL. */
const xpi_source *xpi_source_decode(xpi_arena *arena, const char *name, const void *bytes,
                                    size_t size, size_t limit, xpi_error *error);

/* The bytes as they are stored, into an empty buffer. `arena` is for the error. */
bool xpi_source_read_bytes(xpi_arena *arena, const char *path, size_t limit, xpi_buffer *stored,
                           xpi_error *error);

/* An offset past the end counts as the end. */
xpi_line_column xpi_source_position(const xpi_source *source, size_t offset);

/* The line of that number, without its end; empty if there is none. */
xpi_span xpi_source_line(const xpi_source *source, size_t line);

/* Fills the error's file, line, column and excerpt from its span, and returns false. */
bool xpi_source_locate(xpi_arena *arena, const xpi_source *source, xpi_error *error);

/* xpi_fail(), then xpi_source_locate(). */
XPI_PRINTF(6, 7)
bool xpi_source_fail(xpi_arena *arena, const xpi_source *source, xpi_error *error,
                     xpi_error_code code, xpi_span span, const char *format, ...);

/* Turns a changed copy of `source->text` into bytes with the encoding, mark and line ends of the
 * original. An unchanged copy gives the original bytes. Where the original mixes line ends, the
 * lines from the first change to the last get the commonest. Returns NULL if `text` is not UTF-8
 * and must be converted, or if the system has no converter. */
const char *xpi_source_encode(xpi_arena *arena, const xpi_source *source, const char *text,
                              size_t length, size_t *size);
#endif
