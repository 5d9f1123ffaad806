/* A sketch: a few nodes that every solution of a problem has, with what is sure of them. Two of its
 * nodes may be one in a solution. A path that surely leads somewhere in it is a homomorphism. */
#ifndef XPISECT_CONTAINMENT_SKETCH_H
#define XPISECT_CONTAINMENT_SKETCH_H
#include "xpath/formula/problem.h"

enum {
    XPI_SKETCH_NODES = 64,
    XPI_SKETCH_CLAIMS = 64,
    XPI_SKETCH_UNIONS = 16,
    XPI_SKETCH_DEPTH = 64, /* terms that nest deeper say nothing */
    XPI_SKETCH_TOP = 0,
    XPI_SKETCH_NO_NODE = XPI_SKETCH_NODES
};

typedef uint64_t xpi_sketch_nodes;

typedef struct {
    xpi_node_test test;
    unsigned parent;          /* or XPI_SKETCH_NO_NODE */
    xpi_sketch_nodes above;   /* itself and its ancestors */
    xpi_sketch_nodes earlier; /* its preceding siblings */
    /* The step or NEAREST that leads to it, if any, and from where. */
    const xpi_nav *arrival;
    unsigned source;
} xpi_sketch_node;

/* A condition that the nodes do not show, or not in full. */
typedef struct {
    const xpi_cond *cond;
    unsigned node;
    bool holds;
} xpi_sketch_claim;

typedef struct {
    xpi_sketch_node nodes[XPI_SKETCH_NODES];
    xpi_sketch_claim claims[XPI_SKETCH_CLAIMS];
    unsigned node_count, claim_count;
    unsigned start, selected;
    bool is_impossible;

    /* A sketch takes one branch of each union on the way to the selected node. */
    struct {
        size_t taken, count;
    } unions[XPI_SKETCH_UNIONS];
    unsigned union_count, unions_met;

    unsigned depth;
    int64_t work_left;
} xpi_sketch;

static inline xpi_sketch_nodes xpi_sketch_only(unsigned node)
{
    return node == XPI_SKETCH_NO_NODE ? 0 : (xpi_sketch_nodes)1 << node;
}

/* For a walk over terms: returns false if it must not go into another. Otherwise it is to lower
 * `depth` on the way out. */
static inline bool xpi_sketch_enter(xpi_sketch *sketch)
{
    if (sketch->depth == XPI_SKETCH_DEPTH || --sketch->work_left < 0)
        return false;
    sketch->depth++;
    return true;
}

void xpi_sketch_init(xpi_sketch *sketch, int64_t work);
/* Draws the problem's context and then `path`. `selected` is XPI_SKETCH_NO_NODE if it lost track.
 */
void xpi_sketch_draw(xpi_sketch *sketch, const xpi_problem *problem, const xpi_nav *path);
/* Moves on to the next choice of branches; returns false after the last. */
bool xpi_sketch_next_branch(xpi_sketch *sketch);
#endif
