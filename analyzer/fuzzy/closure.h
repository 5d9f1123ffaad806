/* The fuzzy closure of a document, without its matrix.
 *
 * There is an arc from each node to each other one. Its weight is the norm, folded from the left,
 * of the weights along the path between them. The α-cut removes those that weigh less than α. */
#ifndef XPISECT_FUZZY_CLOSURE_H
#define XPISECT_FUZZY_CLOSURE_H
#include "analyzer/fuzzy/graph.h"
#include "analyzer/fuzzy/norm.h"
#include "xpath/base/budget.h"

/* In an array of scores, a node that has none. Real scores are 0 or more. */
#define XPI_NO_SCORE (-1.0)

typedef struct {
    const xpi_graph *graph;
    /* By node: the weight of going down to it, and of going up from it. In the paper they are one.
     */
    const double *down, *up;
    xpi_norm norm;
    double alpha;
    xpi_budget *budget;
} xpi_closure;

/* How the weight of an arc and the score at its far end make a score. */
typedef enum {
    XPI_JOIN_ARC_ALONE,
    XPI_JOIN_BY_SUM,
    XPI_JOIN_BY_NORM
} xpi_join;

double xpi_join_arc(const xpi_closure *closure, xpi_join join, double arc, double score);

/* For each node that is `wanted`, sets `best` to the best join of an arc with the score at its
 * other end, and elsewhere to XPI_NO_SCORE. The arcs leave the wanted nodes if `is_outgoing`, and
 * otherwise reach them. It takes two passes over the document, and scratch memory in `arena`. */
void xpi_closure_best(xpi_arena *arena, const xpi_closure *closure, const double *scores,
                      xpi_join join, const bool *wanted, bool is_outgoing, double *best);
#endif
