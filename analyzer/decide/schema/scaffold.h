/* A document that is still being decided. Each element has a set of types, which is kept narrowed
 * to those that can hold its children, so a scaffold that propagates has a valid completion, gaps
 * aside. Any number of further siblings may come to stand between two children, and any number of
 * further elements in a gap. Every change can be undone. */
#ifndef XPISECT_SCHEMA_SCAFFOLD_H
#define XPISECT_SCHEMA_SCAFFOLD_H
#include "analyzer/decide/schema/places.h"

typedef struct xpi_mark xpi_mark;

/* One node of a scaffold. */
struct xpi_mark {
    xpi_kind kind;
    xpi_name name;
    const uint64_t *types;                          /* of an element or the document node */
    const uint64_t *children, *parents, *ancestors; /* as in xpi_places; NULL for no limit */
    const xpi_node_facts *facts;
    xpi_mark *parent, *first_child, *next; /* attributes are among the children */
    bool has_gap;                          /* an element's `parent` may be a further ancestor */
    bool is_id;                            /* an attribute that must be an ID */
    xpi_node *drawn;                       /* in the latest draft */
};

typedef struct {
    xpi_mark *node;
    xpi_mark before;
} xpi_scaffold_edit;

typedef struct {
    xpi_survey *survey;
    xpi_mark *root;
    XPI_VECTOR(xpi_scaffold_edit) edits; /* their count names a state to go back to */

    uint64_t dice; /* 0 to try alternatives in the order that gives the smallest documents */
} xpi_scaffold;

void xpi_scaffold_begin(xpi_scaffold *scaffold, xpi_survey *survey);
/* Which of `count` alternatives to try first. */
size_t xpi_scaffold_first_choice(xpi_scaffold *scaffold, size_t count);
/* Call it before changing a node; returns the node. */
xpi_mark *xpi_scaffold_edit_node(xpi_scaffold *scaffold, xpi_mark *node);
void xpi_scaffold_undo(xpi_scaffold *scaffold, size_t edit_count);

/* A new child just after `previous`, or first if that is NULL. */
xpi_mark *xpi_scaffold_add(xpi_scaffold *scaffold, xpi_mark *parent, xpi_mark *previous,
                           xpi_kind kind);
/* A new element in the gap above `node`. */
xpi_mark *xpi_scaffold_split(xpi_scaffold *scaffold, xpi_mark *node, bool gap_above,
                             bool gap_below);

/* These return false if the scaffold has no valid completion any more. */

/* After a change to `node` or to its links with the next two above it. */
bool xpi_scaffold_propagate(xpi_scaffold *scaffold, xpi_mark *node);
/* These propagate too. */
bool xpi_scaffold_require(xpi_scaffold *scaffold, xpi_mark *node, const xpi_node_test *test);
bool xpi_scaffold_confine(xpi_scaffold *scaffold, xpi_mark *node, const xpi_places *places);
/* Fills each gap with as few elements as it can. */
bool xpi_scaffold_close_gaps(xpi_scaffold *scaffold);

xpi_places xpi_scaffold_places(const xpi_scaffold *scaffold, const xpi_mark *node);
/* The next in preorder within the subtree of `top`, or NULL. */
xpi_mark *xpi_scaffold_following(const xpi_mark *node, const xpi_mark *top);

/* moves.c */
typedef bool xpi_arrival(void *data, xpi_mark *node);
/* Tries each way to go from a node along the axis to one that passes the test,
 * until `arrive` returns true. All that was tried in vain is undone. The axis is not
 * FOLLOWING or PRECEDING. */
bool xpi_scaffold_move(xpi_scaffold *scaffold, xpi_mark *from, xpi_axis axis,
                       const xpi_node_test *test, xpi_arrival *arrive, void *data);

/* draw.c */
typedef struct {
    xpi_model model; /* without its context and selected nodes */
    bool lacks_id;   /* its references need more IDs than it has */
} xpi_drawing;

/* Makes a complete draft of a scaffold that has no gaps. With `states_values`, a fact gives each
 * value that the schema dictates, even where nothing else is known of the node. */
bool xpi_scaffold_draw(xpi_scaffold *scaffold, bool states_values, xpi_drawing *drawing);
#endif
