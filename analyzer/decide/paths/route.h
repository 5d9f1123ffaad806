/* A path as a line of stops, joined by moves in the four directions of a tree. */
#ifndef XPISECT_PATHS_ROUTE_H
#define XPISECT_PATHS_ROUTE_H
#include "analyzer/decide/paths/filters.h"

typedef enum {
    XPI_DOWN, /* to a child or an attribute */
    XPI_UP,
    XPI_RIGHT, /* to any later sibling; attributes count as the first ones */
    XPI_LEFT
} xpi_direction;

typedef struct {
    xpi_direction direction;
    bool repeats, is_optional;
    /* If it is made at all: the kinds that it may leave from, and arrive at. */
    xpi_kinds from_kinds, to_kinds;
} xpi_move;

typedef struct {
    xpi_move move; /* from the stop before; the first stop has none */
    xpi_node_test test;
    xpi_conds filters; /* `test` holds all that they ask of the node itself */
    bool is_context, is_selected;
} xpi_stop;

typedef XPI_VECTOR(xpi_stop) xpi_route;

typedef struct {
    XPI_VECTOR(xpi_route) routes; /* one a query; all start on one node, and end on one node */
    bool start_at_top;            /* or else at any node */
    bool is_forward;              /* no move is UP or LEFT */
    bool is_exact;
} xpi_routes;

/* Returns false if the problem is not an intersection of paths. */
bool xpi_routes_of(xpi_filters *filters, const xpi_problem *problem, xpi_routes *routes);

/* One or two routes as a closed line: out along the first, and back along the second. Its first
 * stop has the move that closes it. */
xpi_route xpi_close_loop(xpi_arena *arena, const xpi_routes *routes);

/* The number of stops on a loop where it turns from backward moves to forward ones. */
size_t xpi_degree_of_alternation(const xpi_route *loop);

/* Grows what the stop's filters need under `node`, and notes its part in the model. */
void xpi_stop_visit(xpi_filters *filters, const xpi_stop *stop, xpi_node *node, xpi_model *model);
#endif
