/* One tree of a pattern, turned so that its output is on top, and bound to one document.
 *
 * The score of a part at a node folds what its neighbours further from the output give, each being
 * the best join of an arc with that neighbour's own score. So along a plain path the arcs fold from
 * the left. Where the arcs are averaged, scores are sums until the end. */
#ifndef XPISECT_FUZZY_PLAN_H
#define XPISECT_FUZZY_PLAN_H
#include "analyzer/fuzzy/match.h"

typedef struct {
    const xpi_pattern_node *node;
    size_t above;     /* the neighbour towards the output: an earlier part */
    bool is_outgoing; /* the arc runs from that neighbour to this part */
    bool is_optional;
    xpi_join join;
    bool *candidates;
    /* By node, and only after a scoring that keeps them: this part's score, and what it gives. */
    double *scores, *gives;
} xpi_plan_part;

typedef struct {
    xpi_arena *arena;
    const xpi_closure *closure;
    size_t size; /* the nodes of the document */
    bool sums;
    xpi_plan_part parts[XPI_MAX_PATTERN_NODES]; /* in preorder; 0 is the output */
    size_t count;
} xpi_plan;

/* Sets the score of the best embedding at each node of the output, which may still be a sum. */
void xpi_plan_score(xpi_plan *plan, bool keeps, double *scores);

/* One more value into the fold of a part's score, which starts as XPI_NO_SCORE. */
double xpi_plan_fold(const xpi_plan *plan, double so_far, double value);
/* The score of a match, from the score of its output. */
double xpi_plan_finish(const xpi_plan *plan, double score);

/* As xpi_plan_score(), for one-to-one embeddings. It may leave out the nodes that cannot be among
 * the best `limit`. */
void xpi_plan_score_injective(xpi_plan *plan, size_t limit, double *scores);
#endif
