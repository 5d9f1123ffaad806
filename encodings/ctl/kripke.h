/* The Kripke structure of a configuration (Hallé, Villemaire and Cherkaoui 2006), made on the fly.
 *
 * A state is a node in one copy of the tree, and a copy is a choice of values for the first few
 * freeze variables. A tree transition goes to a child in the same copy. A freeze transition stores
 * a node's value in the next variable, and goes to the source of that copy. A copy with every
 * variable frozen has just its source, and a state with no other successor is its own. */
#ifndef XPISECT_CTL_KRIPKE_H
#define XPISECT_CTL_KRIPKE_H
#include "encodings/ctl/formula.h"
#include "xpath/base/budget.h"

/* Zeroed, it is the initial state. */
typedef struct {
    uint32_t node, copy;
} xpi_state;

typedef struct {
    uint32_t parent, value; /* the copy before the last freeze, and the value frozen */
    uint32_t frozen_count;
} xpi_copy_of_tree;

typedef struct {
    xpi_arena *arena;
    const xpi_cl_policy *policy;
    const xpi_configuration *configuration; /* its first strings are the policy's constants */
    const xpi_configuration_name *names;
    XPI_VECTOR(xpi_copy_of_tree) copies;
    xpi_map copy_numbers;
} xpi_kripke;

xpi_kripke *xpi_kripke_new(xpi_arena *arena, const xpi_cl_policy *policy,
                           const xpi_configuration *configuration);

/* `*cursor` starts at 0. Returns false after the last successor. */
bool xpi_kripke_next(xpi_kripke *self, xpi_state state, uint32_t *cursor, xpi_state *successor);

/* The value of any state variable but alpha. */
uint32_t xpi_kripke_value(const xpi_kripke *self, xpi_state state, uint32_t variable);

/* Whether the formula holds in the initial state. Only the states that matter are made. If the
 * budget ends, the answer is arbitrary. */
bool xpi_kripke_satisfies(xpi_kripke *self, const xpi_ctl *formula, xpi_budget *budget);

/* The whole structure, with the formula, as input for NuSMV. It is linear in the configuration. */
void xpi_kripke_write_smv(xpi_buffer *out, const xpi_kripke *self, const xpi_ctl *formula);

/* For Graphviz. Returns false if there are more than `most_states`. */
bool xpi_kripke_draw(xpi_buffer *out, xpi_kripke *self, size_t most_states);
#endif
