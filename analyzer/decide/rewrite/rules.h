/* The rewrite rules. A branching rule is a disjunction: where one side is known to be false, the
 * other is applied at once, and what is left open is offered as a split. A graph with no open split
 * is in solved form, and is a tree. Numbers in the trace are those of Cheney's rules. */
#ifndef XPISECT_REWRITE_RULES_H
#define XPISECT_REWRITE_RULES_H
#include "analyzer/decide/rewrite/graph.h"

/* A FIRST, LAST or NEXT constraint on vertices that have a parent. They may since have merged. */
typedef struct xpi_adjacency {
    xpi_constraint_kind kind;
    unsigned x, y;
    const struct xpi_adjacency *next;
} xpi_adjacency;

typedef enum {
    XPI_SPLIT_NONE,
    XPI_SPLIT_KINDS,    /* x is of the `kinds`, or it is not */
    XPI_SPLIT_SUBTREE,  /* y is at or below x, or before it */
    XPI_SPLIT_FIRST,    /* y is the parent of x, or at or after x */
    XPI_SPLIT_NEXT,     /* y is at or after z, or as for SUBTREE */
    XPI_SPLIT_ANCESTOR, /* x is y, or at or above its parent */
} xpi_split_kind;

typedef struct {
    xpi_split_kind kind;
    unsigned x, y, z;
    xpi_kinds kinds;
    bool starts_with_last; /* the order in which to try the ways */
    unsigned score;
} xpi_split;

typedef struct {
    xpi_graph *graph;
    xpi_trees trees;
    const xpi_adjacency *adjacencies;
    bool prefers_apart;                /* tries the ways that merge nothing first */
    uint16_t failures[XPI_BITS_WIDTH]; /* splits on vertices that have failed most go first */
    xpi_split split;                   /* set by xpi_rules_saturate() */
    int64_t work;                      /* done so far */
    /* If set, hears of each step, as "rule", x, "relation", y. */
    void (*trace)(void *data, const char *rule, unsigned x, const char *relation, unsigned y);
    void *trace_data;
} xpi_rules;

/* Applies the deterministic rules until none applies. Returns false at a clash. */
bool xpi_rules_saturate(xpi_rules *rules);

unsigned xpi_split_way_count(const xpi_split *split);
bool xpi_rules_take(xpi_rules *rules, const xpi_split *split, unsigned way);
#endif
