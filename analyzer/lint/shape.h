/* What an expression may yield, told by kinds, names and the trees that its nodes are in. A shape
 * only ever over-approximates: an empty one is a proof, and any other proves nothing. */
#ifndef XPISECT_LINT_SHAPE_H
#define XPISECT_LINT_SHAPE_H
#include "xpath/model/schema.h"
#include "xpath/syntax/ast.h"

enum {
    LINT_FROM_SOURCE = 1,    /* the principal input, which a schema describes */
    LINT_FROM_DOCUMENT = 2,  /* another well-formed document */
    LINT_FROM_TEMPORARY = 4, /* a tree of any form */
    LINT_FROM_ANYWHERE = 7
};

typedef struct {
    const xpi_node_test *tests;
    uint32_t count;
    uint8_t origins;
    bool has_others; /* items that are not nodes */
} lint_shape;

/* What an expression reads besides its focus. */
typedef struct {
    lint_shape (*variable)(void *data, const xpi_expr *reference);
    void *data;
    const xpi_schema *schema; /* of the source; may be NULL */
    lint_shape current;       /* of current() */
} lint_surroundings;

lint_shape xpi_lint_any_item(void);
lint_shape xpi_lint_any_node(unsigned origins);
lint_shape xpi_lint_document_node(unsigned origins);

/* A NULL `expr` may yield anything. */
lint_shape xpi_lint_shape_of(xpi_arena *arena, const xpi_expr *expr, lint_shape focus,
                             const lint_surroundings *around);
/* The items that a branch of a pattern may match. */
lint_shape xpi_lint_shape_of_pattern(xpi_arena *arena, const xpi_expr *pattern);
/* Of `below`, the nodes that may be children (or else descendants) of `above` in a valid document.
 * The schema may be NULL. */
lint_shape xpi_lint_valid_below(xpi_arena *arena, const xpi_schema *schema, lint_shape above,
                                lint_shape below, bool are_children);

/* Adds `more` to `shape`, and returns whether that changed it. Past a few dozen names it keeps only
 * kinds, so a shape changes a bounded number of times. */
bool xpi_lint_widen(xpi_arena *arena, lint_shape *shape, lint_shape more);

xpi_kinds xpi_lint_kinds(lint_shape shape);
bool xpi_lint_shapes_meet(lint_shape a, lint_shape b);
/* Whether every node that passes `inner` passes `outer`. */
bool xpi_lint_test_covers(xpi_node_test outer, xpi_node_test inner);

/* A step that keeps the context node if it has this shape; NULL if that says nothing. */
const xpi_expr *xpi_lint_shape_filter(xpi_arena *arena, lint_shape shape);
#endif
