/* Bad input is a value: a function that can meet it takes an `xpi_error *`, fills it in, and
 * returns false or NULL. */
#ifndef XPISECT_ERROR_H
#define XPISECT_ERROR_H
#include "xpath/base/buffer.h"

/* Byte offsets into a text; `end` is exclusive. */
typedef struct {
    uint32_t start, end;
} xpi_span;

typedef enum {
    XPI_ERROR_NONE,
    XPI_ERROR_SYNTAX,
    XPI_ERROR_TYPE,    /* well-formed, but of no use here, as a query that cannot yield nodes */
    XPI_ERROR_LIMIT,   /* too large or too deep, or out of memory */
    XPI_ERROR_REQUEST, /* options that make no sense */
    XPI_ERROR_FILE     /* cannot be read or decoded */
} xpi_error_code;

typedef struct {
    xpi_error_code code;
    const char *message; /* the cause, and the remedy if there is one; no place, no full stop */
    xpi_span span;       /* in the text that was being parsed */
    const char *file;    /* NULL if that text came from no file */
    unsigned line;       /* from 1; 0 if unknown */
    unsigned column;     /* in characters, from 1; 0 if unknown */
    const char *excerpt; /* that line, to put a caret under; may be NULL */
} xpi_error;

/* Sets the code, span and message, and returns false. */
XPI_PRINTF(5, 6)
bool xpi_fail(xpi_arena *arena, xpi_error *error, xpi_error_code code, xpi_span span,
              const char *format, ...);
#endif
