/* The tokens of Configuration Logic. Keywords are names, since an element may be called `not`. */
#ifndef XPISECT_CL_LEXER_H
#define XPISECT_CL_LEXER_H
#include "xpath/base/error.h"

typedef enum {
    XPI_CL_TOKEN_END,
    XPI_CL_TOKEN_NAME, /* perhaps with a prefix */
    XPI_CL_TOKEN_DIGITS,
    XPI_CL_TOKEN_STRING,
    XPI_CL_TOKEN_OPEN_STRING, /* just the quote, which is never closed */
    XPI_CL_TOKEN_SYMBOL       /* `->`, `!=`, or any other character */
} xpi_cl_token_kind;

typedef struct {
    xpi_cl_token_kind kind;
    xpi_span span;
} xpi_cl_token;

/* The first token from `offset` on. The END lies at `offset`, before any space and comments. */
xpi_cl_token xpi_cl_next_token(const char *text, size_t length, uint32_t offset);

/* What DIGITS or a STRING stand for. */
const char *xpi_cl_token_value(xpi_arena *arena, const char *text, xpi_cl_token token);
#endif
