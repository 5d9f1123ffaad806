/* Matching a pattern against the closure of a document (section 8 of the paper). */
#ifndef XPISECT_FUZZY_MATCH_H
#define XPISECT_FUZZY_MATCH_H
#include "analyzer/fuzzy/closure.h"
#include "analyzer/fuzzy/pattern.h"

typedef enum {
    XPI_MATCH_EMBEDDING,   /* each node of the pattern has a node, and each edge an arc */
    XPI_MATCH_ISOMORPHISM, /* and no two have the same node */
    XPI_MATCH_SIMULATION,  /* a branch that is missing counts as 0, in the mean of all arcs */
    XPI_MATCH_LEXICAL      /* the share of the pattern's nodes that have an arc from the output */
} xpi_matching;

/* A node that an output of the pattern may have, with the score of the best such match. */
typedef struct {
    double score;
    uint32_t graph, node;
} xpi_match;

/* The best `limit` matches. Start with the arena and the limit. */
typedef struct {
    xpi_arena *arena;
    size_t limit;
    XPI_VECTOR(xpi_match) matches;
    bool is_full;
    xpi_match last; /* if it is full, nothing after this can get in */
} xpi_ranking;

/* By score, to nine places, and then by graph and node. */
bool xpi_match_precedes(xpi_match a, xpi_match b);
void xpi_ranking_add(xpi_ranking *ranking, xpi_match match);
/* Puts `matches` in order, and cuts it to the limit. */
void xpi_ranking_settle(xpi_ranking *ranking);

/* Adds the matches in the closure's graph, which is in the corpus. `scratch` is not the ranking's
 * arena. They mean nothing once the closure's budget is spent. */
void xpi_match_pattern(xpi_arena *scratch, const xpi_corpus *corpus, const xpi_closure *closure,
                       const xpi_pattern *pattern, xpi_matching matching, xpi_ranking *ranking);
#endif
