/* The tree of a graph in solved form. */
#ifndef XPISECT_REWRITE_READ_OFF_H
#define XPISECT_REWRITE_READ_OFF_H
#include "analyzer/decide/rewrite/graph.h"

/* The lowest other vertex above a live vertex that is not the top. */
unsigned xpi_solved_parent(const xpi_graph *graph, unsigned vertex);

/* Sets `nodes[v]` for each live vertex v. */
void xpi_read_off(xpi_arena *arena, const xpi_graph *graph, xpi_node **nodes);
#endif
