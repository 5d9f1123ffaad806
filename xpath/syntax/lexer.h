/* The tokens of XPath and XQuery. No word is reserved, so a keyword is a NAME, and the parser
 * tells it by its place. Scanning has no state: the parser may start again at any offset. */
#ifndef XPISECT_LEXER_H
#define XPISECT_LEXER_H
#include "xpath/base/error.h"

typedef enum {
    XPI_TOKEN_END,
    XPI_TOKEN_NAME,     /* a */
    XPI_TOKEN_QNAME,    /* p:a or Q{uri}a */
    XPI_TOKEN_WILDCARD, /* p:*, Q{uri}* or *:a */
    XPI_TOKEN_INTEGER,
    XPI_TOKEN_DECIMAL,
    XPI_TOKEN_DOUBLE,
    XPI_TOKEN_STRING,
    XPI_TOKEN_OPEN_PAREN,
    XPI_TOKEN_CLOSE_PAREN,
    XPI_TOKEN_OPEN_BRACKET,
    XPI_TOKEN_CLOSE_BRACKET,
    XPI_TOKEN_OPEN_BRACE,
    XPI_TOKEN_CLOSE_BRACE,
    XPI_TOKEN_COMMA,
    XPI_TOKEN_SEMICOLON,
    XPI_TOKEN_COLON,
    XPI_TOKEN_AXIS,   /* :: */
    XPI_TOKEN_ASSIGN, /* := */
    XPI_TOKEN_SLASH,
    XPI_TOKEN_DOUBLE_SLASH,
    XPI_TOKEN_DOT,
    XPI_TOKEN_DOUBLE_DOT,
    XPI_TOKEN_AT,
    XPI_TOKEN_DOLLAR,
    XPI_TOKEN_HASH,
    XPI_TOKEN_PERCENT,
    XPI_TOKEN_QUESTION,
    XPI_TOKEN_BANG,
    XPI_TOKEN_BACKTICK,
    XPI_TOKEN_STAR,
    XPI_TOKEN_PLUS,
    XPI_TOKEN_MINUS,
    XPI_TOKEN_BAR,
    XPI_TOKEN_DOUBLE_BAR,
    XPI_TOKEN_ARROW,
    XPI_TOKEN_EQUAL,
    XPI_TOKEN_NOT_EQUAL,
    XPI_TOKEN_LESS,
    XPI_TOKEN_LESS_OR_EQUAL,
    XPI_TOKEN_GREATER,
    XPI_TOKEN_GREATER_OR_EQUAL,
    XPI_TOKEN_PRECEDES,
    XPI_TOKEN_FOLLOWS,
    /* No rule accepts these, so each becomes an error when the parser reaches it. */
    XPI_TOKEN_STRAY,
    XPI_TOKEN_OPEN_STRING,
    XPI_TOKEN_OPEN_COMMENT,
    XPI_TOKEN_OPEN_URI,
    XPI_TOKEN_KIND_COUNT
} xpi_token_kind;

typedef struct {
    xpi_token_kind kind;
    xpi_span span;
    uint32_t local; /* a name or wildcard: where the local part starts */
    uint32_t next;  /* NAME and QNAME: where the next token starts */
} xpi_token;

/* The first token at or after `offset`. `text` is valid UTF-8, and ends at its only NUL. */
xpi_token xpi_scan(const char *text, uint32_t offset);

/* Where the NCName that starts at `offset` ends; `offset` if none does. */
uint32_t xpi_scan_ncname(const char *text, uint32_t offset);
#endif
