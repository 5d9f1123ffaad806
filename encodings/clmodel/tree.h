/* A bounded name=value tree in PicoSAT: a finite set of candidate nodes under one source node, of
 * which each solution makes a tree. The bound is the formula's own: it gets a candidate for each
 * node that it can speak of, and that loses no model.
 *
 * A candidate leaves open what its formula leaves open. Configuration Logic names a node by its
 * path, so its candidates are anchored: place and label are given, and a solution says which are
 * there. XPath names a node by its relations, so its candidates float: a solution says where each
 * lies, and two may be one node. One tree has candidates of one sort. */
#ifndef XPISECT_CLMODEL_TREE_H
#define XPISECT_CLMODEL_TREE_H
#include "encodings/placement/backend.h"
#include "xpath/base/map.h"

/* Node 0 is the source, which is always there. Names and values are the caller's numbers. */
typedef struct {
    uint32_t parent, name, value;
    uint32_t first_child, next_sibling; /* 0 for none */
    xpi_literal is_there;
} xpi_anchored_node;

typedef struct {
    xpi_arena *arena, *scratch;
    xpi_sat *sat;
    XPI_VECTOR(xpi_anchored_node) anchored; /* each after its parent */
    xpi_map anchors;                        /* parent, name and value, in the order of `anchored` */
    xpi_literal first_relation;
} xpi_cltree;

xpi_cltree *xpi_cltree_new(xpi_arena *arena);

/* The candidate with this label under `parent`; it is added if it is new. */
uint32_t xpi_cltree_anchor(xpi_cltree *tree, uint32_t parent, uint32_t name, uint32_t value);

/* Makes nodes 1 to count - 1 floating ones. Call it once. */
void xpi_cltree_float(xpi_cltree *tree, uint32_t count);

/* For floating nodes and the source: a literal that is true just when x lies so to y. */
xpi_literal xpi_cltree_placed(const xpi_cltree *tree, xpi_placed how, uint32_t x, uint32_t y);

/* The laws of a tree take cubically many clauses, so they are stated only where a solution breaks
 * them. If the last one puts these nodes in a tree, sets their `intervals` (indexed by node).
 * Otherwise adds clauses that exclude it, and returns false. */
bool xpi_cltree_arrange(xpi_cltree *tree, const uint32_t *nodes, size_t count,
                        xpi_interval *intervals, xpi_budget *budget);
#endif
