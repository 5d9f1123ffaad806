/* What can be told from a tree alone. Each function takes time linear in the tree, at most. */
#ifndef XPISECT_INSPECT_H
#define XPISECT_INSPECT_H
#include "xpath/syntax/ast.h"

/* By expanded names and bindings; spans, prefixes and abbreviations do not count, nor do the names
 * of variables that are bound inside. Equal trees have equal hashes, the same on every run. */
bool xpi_expr_equals(const xpi_expr *a, const xpi_expr *b);
uint64_t xpi_expr_hash(const xpi_expr *expr);

/* Whether `expr` calls the standard function with this local name and arity. */
bool xpi_is_call(const xpi_expr *expr, const char *local, size_t arity);

/* Whether the operand is evaluated under another focus than `expr`, as a predicate is. */
bool xpi_operand_has_own_focus(const xpi_expr *expr, size_t index);

enum {
    XPI_READS_ITEM = 1,      /* the context item; an extension function may read it */
    XPI_READS_POSITION = 2,  /* position() */
    XPI_READS_SIZE = 4,      /* last() */
    XPI_READS_CURRENT = 8,   /* current(), at any depth */
    XPI_READS_VARIABLE = 16, /* any variable, at any depth, even one that is bound inside */
    XPI_READS_FOCUS = XPI_READS_ITEM | XPI_READS_POSITION | XPI_READS_SIZE
};

/* What the value may depend on, of the focus that `expr` itself is evaluated under. */
unsigned xpi_expr_reads(const xpi_expr *expr);

enum {
    XPI_YIELDS_NODES = 1,
    XPI_YIELDS_BOOLEANS = 2,
    XPI_YIELDS_NUMBERS = 4,
    XPI_YIELDS_STRINGS = 8,
    XPI_YIELDS_OTHERS = 16, /* other atomic values, functions, maps and arrays */
    XPI_YIELDS_ANYTHING = 31
};

/* The sorts of item that the value may hold if the context item is a node; 0 for `()`. */
unsigned xpi_expr_yields(const xpi_expr *expr);
/* The same, given the sorts that the context item may have. */
unsigned xpi_expr_yields_from(const xpi_expr *expr, unsigned context);
/* The sorts of item that have the type. */
unsigned xpi_type_yields(const xpi_sequence_type *type);

/* For a predicate on nodes: whether it may be a number, which is compared with the position. */
bool xpi_may_be_numeric(const xpi_expr *predicate);
/* Whether it may be a number, or reads position() or last(). */
bool xpi_is_positional(const xpi_expr *predicate);
#endif
