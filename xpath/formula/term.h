/* What an atom is about, where that is not the node itself. */
#ifndef XPISECT_TERM_H
#define XPISECT_TERM_H
#include "xpath/formula/value_test.h"

/* Which aspect of an expression a term stands for. */
typedef enum {
    XPI_TERM_TRUTH,     /* its effective boolean value */
    XPI_TERM_KEEPS,     /* as a predicate that may be a number, it keeps the node */
    XPI_TERM_MEMBER,    /* the node is among its items */
    XPI_TERM_ELSEWHERE, /* it yields a node of another tree */
    XPI_TERM_STRING,
    XPI_TERM_NUMBER,
    XPI_TERM_ITEMS,
    XPI_TERM_COUNT,
    XPI_TERM_INPUT, /* the sequence that it yields, as the input of a predicate */
    /* With no expression: the items of the focus before the node, after it, and in all. */
    XPI_TERM_BEFORE,
    XPI_TERM_AFTER,
    XPI_TERM_SIZE
} xpi_role;

/* Something that is not modelled, but has one value at each node. Equal terms are one object. */
struct xpi_term {
    xpi_role role;
    const xpi_expr *expr;
    bool is_global;
    uint32_t number;
    const xpi_atom *atom; /* that it is true; made when first needed */
    xpi_term *next;       /* with the same key */
};
#endif
