/* Completes one node: finds a kind, a name and neighbours that make some formulas true there. */
#ifndef XPISECT_AUTOMATA_NODE_H
#define XPISECT_AUTOMATA_NODE_H
#include "encodings/automata/trail.h"

/* The node where the search begins is reached by this. */
#define XPI_NO_MOVE XPI_MOVES

typedef struct {
    xpi_move arrival; /* the move that led here */
    /* What must hold. An AT that looks back, or a global atom, is only told: it is not needed. */
    const xpi_modal *demands;
    size_t demand_count;
    /* Each is made true and needed unless the demands and the earlier wishes forbid it. */
    const xpi_modal *wishes;
    size_t wish_count;
} xpi_node_request;

typedef enum {
    XPI_NODE_STOPPED, /* the budget is spent */
    XPI_NODE_COMPLETE,
    XPI_NODE_IMPOSSIBLE
} xpi_node_result;

/* How far the completion has come; saved at each choice. */
typedef struct {
    uint32_t needed, expanded, wished;
    uint32_t settled[XPI_URGENCIES];
} xpi_node_cursor;

typedef struct {
    xpi_trail trail;
    /* Both are true of every node. One is needed at once, the other when all else is chosen. */
    xpi_modal always, last_resort;
    /* COMPLETE: the true literals that the demands and wishes rest on. They include the kind, and
     * each compound one follows from others among them and from which neighbours there are. */
    xpi_modals needed;
    xpi_kind kind;
    /* IMPOSSIBLE: the assumptions at fault, and the lowest premise used. */
    xpi_modals core;
    uint32_t premise;

    xpi_node_cursor cursor;
    XPI_VECTOR(xpi_node_cursor) saved; /* item i is the cursor when level i + 2 began */
} xpi_node_solver;

xpi_node_result xpi_node_complete(xpi_node_solver *solver, const xpi_node_request *request,
                                  xpi_budget *budget);

/* Whether the literal is a matter for the node from which this one was reached. */
static inline bool xpi_looks_back(const xpi_modal_store *store, xpi_move arrival, xpi_modal literal)
{
    const xpi_modal_term *term = xpi_modal_term_of(store, literal);
    return arrival != XPI_NO_MOVE && (term->is_global || (term->form == XPI_MODAL_AT &&
                                                          term->which == xpi_move_back(arrival)));
}
#endif
