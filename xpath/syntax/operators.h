/* How operators are spelt and how tightly they bind, for the parser and the printer. */
#ifndef XPISECT_OPERATORS_H
#define XPISECT_OPERATORS_H
#include "xpath/syntax/ast.h"

/* From the loosest to the tightest (XPath 3.1, A.4). */
typedef enum {
    XPI_LEVEL_SEQUENCE,
    XPI_LEVEL_SINGLE,
    XPI_LEVEL_OR,
    XPI_LEVEL_AND,
    XPI_LEVEL_COMPARISON,
    XPI_LEVEL_INEQUALITY, /* XPath 1.0 alone binds < <= > >= tighter than = != */
    XPI_LEVEL_CONCAT,
    XPI_LEVEL_RANGE,
    XPI_LEVEL_ADDITIVE,
    XPI_LEVEL_MULTIPLICATIVE,
    XPI_LEVEL_UNION,
    XPI_LEVEL_INTERSECT,
    XPI_LEVEL_INSTANCE_OF,
    XPI_LEVEL_TREAT,
    XPI_LEVEL_CASTABLE,
    XPI_LEVEL_CAST,
    XPI_LEVEL_ARROW,
    XPI_LEVEL_UNARY,
    XPI_LEVEL_SIMPLE_MAP,
    XPI_LEVEL_PATH,
    XPI_LEVEL_STEP,
    XPI_LEVEL_POSTFIX
} xpi_level;

typedef struct {
    const char *text;
    const char *second_word; /* the `of` of `instance of`, or NULL */
    xpi_level level;
    xpi_expr_kind kind;
    xpi_comparison style;    /* COMPARE */
    xpi_relation relation;   /* COMPARE */
    xpi_operator arithmetic; /* ARITHMETIC */
} xpi_infix;

/* The operator that is spelt so, or NULL. */
const xpi_infix *xpi_infix_spelt(const char *text, size_t length);
/* The operator that follows operand `index` of `expr`, or NULL for a kind that has none. */
const xpi_infix *xpi_infix_after(const xpi_expr *expr, size_t index);
#endif
