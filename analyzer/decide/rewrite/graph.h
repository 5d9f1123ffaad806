/* Cheney's constraint graph, as bit matrices.
 *
 * A vertex stands for a node, and vertex 0 for the top node. Two vertices may yet stand for the
 * same node, unless they are `apart`. "At or below" and "at or after in document order" are kept
 * transitively closed, and the first within the second. Siblings are not a relation of their own:
 * they get a common parent and an order. Each operation takes live vertices, and returns false
 * once the graph has no model. */
#ifndef XPISECT_REWRITE_GRAPH_H
#define XPISECT_REWRITE_GRAPH_H
#include "analyzer/decide/rewrite/bits.h"
#include "xpath/formula/conjunctive.h"

enum {
    XPI_NO_VERTEX = 255,
    XPI_MOST_USED_TESTS = 48,
    XPI_DOCUMENT_ELEMENT = 1 /* its vertex, where the trees are documents */
};

typedef struct {
    xpi_bits above, below, before, after; /* each holds the vertex itself */
    xpi_bits apart;
    const xpi_constraint *local, *uri; /* the tests that fix the parts of its name, or NULL */
    const xpi_constraint *kind_test;   /* the last one that left it a single kind, or NULL */
    uint8_t kinds;
    uint8_t parent;      /* a live vertex, or XPI_NO_VERTEX */
    uint8_t merged_into; /* itself while it is live */
    bool is_leaf;
} xpi_vertex;

typedef enum {
    XPI_CLASH_NAMES,    /* `vertex` would have the names of both `tests` */
    XPI_CLASH_KINDS,    /* `vertex` would be of both `kinds` */
    XPI_CLASH_IDENTITY, /* `vertex` and `other` would be both one node and two */
    XPI_CLASH_FACTS,
    XPI_CLASH_NO_ALTERNATIVE
} xpi_clash_kind;

typedef struct {
    xpi_clash_kind kind;
    unsigned vertex, other;
    xpi_kinds kinds[2];
    const xpi_constraint *tests[2];
} xpi_clash;

/* What outlives backtracking. */
typedef struct {
    xpi_clash clash; /* the latest */
    /* Those that told two vertices apart; once it is full, there may be more. */
    const xpi_constraint *used_tests[XPI_MOST_USED_TESTS];
    size_t used_count;
    const xpi_constraint *told_apart[2]; /* the latest two names that kept vertices from merging */
} xpi_graph_log;

typedef struct {
    xpi_graph_log *log;
    xpi_bits live;
    unsigned count;
    bool changed; /* set by every operation that adds something */
    xpi_vertex vertices[];
} xpi_graph;

/* With the top node, and the document element if there must be one. */
xpi_graph *xpi_graph_new(xpi_arena *arena, xpi_graph_log *log, xpi_trees trees);

static inline size_t xpi_graph_size(unsigned vertex_count)
{
    return sizeof(xpi_graph) + vertex_count * sizeof(xpi_vertex);
}

static inline unsigned xpi_graph_find(const xpi_graph *graph, unsigned vertex)
{
    while (graph->vertices[vertex].merged_into != vertex)
        vertex = graph->vertices[vertex].merged_into;
    return vertex;
}

/* Returns XPI_NO_VERTEX if the graph is full. */
unsigned xpi_graph_add_vertex(xpi_graph *graph);

void xpi_graph_put_before(xpi_graph *graph, unsigned x, unsigned y);
void xpi_graph_put_above(xpi_graph *graph, unsigned x, unsigned y);
bool xpi_graph_put_apart(xpi_graph *graph, unsigned x, unsigned y);
bool xpi_graph_put_parent(xpi_graph *graph, unsigned parent, unsigned child);
bool xpi_graph_narrow(xpi_graph *graph, unsigned x, xpi_kinds kinds);
bool xpi_graph_put_test(xpi_graph *graph, unsigned x, const xpi_constraint *test);
/* The lower vertex stays live. */
bool xpi_graph_merge(xpi_graph *graph, unsigned x, unsigned y);

/* False if the two are known to be different nodes, by their tests or otherwise. */
bool xpi_graph_may_merge(xpi_graph *graph, unsigned x, unsigned y);

/* The kinds and name that the tests leave. */
xpi_node_test xpi_vertex_test(const xpi_vertex *vertex);

/* The invariant above. */
bool xpi_graph_is_closed(const xpi_graph *graph);
#endif
