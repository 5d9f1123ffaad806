/* A formula on its way into a graph: which vertex each variable has, and what the graph does not
 * hold. A variable gets its vertex when it is first met, so an alternative that is not taken costs
 * none. */
#ifndef XPISECT_REWRITE_STATE_H
#define XPISECT_REWRITE_STATE_H
#include "analyzer/decide/rewrite/rules.h"

typedef struct xpi_open_choice {
    const xpi_choice *choice;
    const struct xpi_open_choice *next;
} xpi_open_choice;

typedef struct xpi_held_fact {
    const xpi_constraint *constraint;
    const struct xpi_held_fact *next;
} xpi_held_fact;

/* The lists are never changed in place, so a copy of this is a snapshot. */
typedef struct {
    const xpi_open_choice *choices;
    const xpi_held_fact *facts;
    size_t fact_count, placed_count;
    bool overflows;         /* constraints were dropped for lack of vertices */
    bool ignores_something; /* an UNCHECKED constraint or a join */
} xpi_side_lists;

typedef struct {
    xpi_arena *arena;
    xpi_rules rules;
    xpi_side_lists side;
    uint8_t *vertex_of;   /* by variable; XPI_NO_VERTEX until it is met */
    xpi_variable *placed; /* the variables that have a vertex, in order */
    xpi_graph_log log;
} xpi_state;

typedef struct {
    const xpi_graph *graph;
    const xpi_adjacency *adjacencies;
    xpi_side_lists side;
} xpi_snapshot;

void xpi_state_init(xpi_state *state, xpi_arena *arena, const xpi_tree_formula *formula);

xpi_snapshot xpi_state_save(xpi_state *state);
void xpi_state_restore(xpi_state *state, const xpi_snapshot *snapshot);

/* The live vertex of a variable, or XPI_NO_VERTEX if it has not been met. */
static inline unsigned xpi_state_vertex(const xpi_state *state, xpi_variable variable)
{
    unsigned vertex = state->vertex_of[variable];
    return vertex == XPI_NO_VERTEX ? vertex : xpi_graph_find(state->rules.graph, vertex);
}

/* Adds the constraints, and opens the choices. Returns false at a clash. */
bool xpi_state_assume(xpi_state *state, const xpi_conjunction *conjunction);

/* Whether the facts on each vertex can hold together; if not, records the clash. */
bool xpi_state_facts_agree(xpi_state *state);
#endif
