/* Says in plain words why a graph has no model. */
#ifndef XPISECT_REWRITE_CLASH_WORDS_H
#define XPISECT_REWRITE_CLASH_WORDS_H
#include "analyzer/decide/rewrite/graph.h"

/* The vertices that a person knows by their part in the question; XPI_NO_VERTEX where none is. */
typedef struct {
    unsigned selected, context;
    xpi_trees trees;
    const char *const *names; /* for each vertex; NULL, or with NULLs, if they have none */
} xpi_roles;

/* One clause about the latest clash, taken while the graph is still as that left it. */
const char *xpi_clash_words(xpi_arena *arena, const xpi_graph *graph, const xpi_roles *roles);
#endif
