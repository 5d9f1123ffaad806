/* One solution of a back end, seen as a tree: the branches that it takes, and the nodes on which it
 * puts their variables. Whether names, kinds and values fit is still to be checked. */
#ifndef XPISECT_PLACEMENT_SKETCH_H
#define XPISECT_PLACEMENT_SKETCH_H
#include "encodings/placement/clauses.h"

typedef XPI_VECTOR(const xpi_flat_item *) xpi_flat_items;
typedef struct xpi_sketch_node xpi_sketch_node;

struct xpi_sketch_node {
    XPI_VECTOR(xpi_variable) variables;
    xpi_flat_items tests, facts;
    xpi_sketch_node *parent;
    size_t size;        /* of its subtree, which is the nodes that come next */
    xpi_node_test test; /* what its tests and its place allow */
    xpi_node *drafted;
};

typedef struct {
    xpi_arena *arena;
    xpi_clauses *clauses;
    xpi_sketch_node *nodes; /* in document order */
    size_t node_count;
    xpi_sketch_node **node_of; /* for each variable; NULL if no branch taken mentions it */
    xpi_flat_items global_facts, joins;
    bool has_unchecked;
} xpi_sketch;

/* Right after a solution was found. Returns NULL if it is no tree; it is then excluded. */
xpi_sketch *xpi_sketch_read(xpi_arena *arena, xpi_clauses *clauses, xpi_budget *budget);

/* States that the node's variables have one label. Returns false if that was known. */
bool xpi_sketch_unify(const xpi_sketch *sketch, const xpi_sketch_node *node);

/* The kind that a node gets in a witness. It is an attribute only if it must be. */
xpi_kind xpi_sketch_kind(const xpi_sketch_node *node);

/* Returns false if the data model or the facts rule the sketch out; it is then excluded. */
bool xpi_sketch_check(xpi_sketch *sketch);

/* For facts that are all about one value: if they conflict, returns the items to blame. */
xpi_flat_items xpi_sketch_conflict(const xpi_sketch *sketch, xpi_flat_items facts);

/* The items, as facts about `node`. */
xpi_fact *xpi_sketch_facts(xpi_arena *arena, xpi_flat_items items, xpi_node *node);
#endif
