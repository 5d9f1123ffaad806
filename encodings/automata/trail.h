/* A partial assignment to the modal formulas at one node, with propagation and clause learning.
 *
 * Truth flows from a formula to its parts, and a disjunction becomes a clause only when it is first
 * made true. So the work at a node is in proportion to what is asked of it, not to the store.
 *
 * Level 0 holds what is true of every node, and level 1 the assumptions. A clause may rest on
 * premises, which are numbers that the search gives out. Such a clause has a negated
 * xpi_modal_outward() literal, so it adds nothing to level 0 and can be withdrawn. */
#ifndef XPISECT_AUTOMATA_TRAIL_H
#define XPISECT_AUTOMATA_TRAIL_H
#include "encodings/automata/domain.h"
#include "xpath/base/budget.h"

#define XPI_NO_PREMISE UINT32_MAX

typedef struct xpi_clause xpi_clause;

struct xpi_clause {
    xpi_clause *next[2]; /* in the lists of the two watched literals, which are the first two */
    uint32_t premise;    /* the lowest that it rests on */
    uint32_t count;      /* 0 once withdrawn */
    xpi_modal literals[];
};

typedef struct {
    xpi_clause *watchers;
    xpi_modal rule; /* what must hold wherever the literal does; TRUE if nothing */
    bool is_true;
    bool is_loaded; /* its disjunction has become a clause */
    bool is_needed; /* for the completion of a node */
    bool is_seen;   /* scratch; false between calls */
} xpi_literal_state;

/* Why a literal is true: for a clause, for one other literal, or for neither if it was chosen. */
typedef struct {
    const xpi_clause *clause;
    xpi_modal cause;
    uint32_t level;
} xpi_reason;

typedef struct {
    xpi_modal_store *store;
    xpi_literal_state *literals;
    xpi_reason *reasons; /* by term */
    size_t capacity;     /* in terms */

    xpi_modal *assigned;
    uint32_t assigned_count, propagated_count;
    uint32_t *level_starts; /* where level i + 1 begins in `assigned` */
    uint32_t level;
    xpi_modal labels[XPI_LABELS];        /* the last of each that was made true */
    xpi_domain domains[XPI_TYPE_OWNERS]; /* under a schema */

    const xpi_clause *conflict; /* or, if NULL, `clash`: two literals that exclude each other */
    xpi_modal clash[2];
    xpi_modals scratch;
    XPI_VECTOR(xpi_clause *) provisional; /* those that rest on premises, oldest first */
    bool is_contradictory;
    int64_t work;      /* not yet charged to a budget */
    size_t bytes_kept; /* roughly, by all that a search piles up */
} xpi_trail;

static inline bool xpi_trail_is_true(const xpi_trail *trail, xpi_modal literal)
{
    return trail->literals[literal].is_true;
}

static inline bool xpi_trail_is_false(const xpi_trail *trail, xpi_modal literal)
{
    return trail->literals[xpi_modal_not(literal)].is_true;
}

static inline bool xpi_trail_is_open(const xpi_trail *trail, xpi_modal literal)
{
    return !xpi_trail_is_true(trail, literal) && !xpi_trail_is_false(trail, literal);
}

void xpi_trail_init(xpi_trail *trail, xpi_modal_store *store);
/* Makes room for the terms that the store has gained. */
void xpi_trail_grow(xpi_trail *trail);
void xpi_trail_backtrack(xpi_trail *trail, uint32_t level);

/* These two go back to level 0. */
void xpi_trail_add_clause(xpi_trail *trail, const xpi_modal *literals, size_t count,
                          uint32_t premise);
void xpi_trail_add_rule(xpi_trail *trail, xpi_modal literal, xpi_modal rule);
#define XPI_TRAIL_CLAUSE(trail, ...)                                                               \
    xpi_trail_add_clause(trail, (const xpi_modal[]){__VA_ARGS__},                                  \
                         sizeof((const xpi_modal[]){__VA_ARGS__}) / sizeof(xpi_modal),             \
                         XPI_NO_PREMISE)

void xpi_trail_open_level(xpi_trail *trail);
/* These two return false on a conflict. */
bool xpi_trail_choose(xpi_trail *trail, xpi_modal literal);
bool xpi_trail_propagate(xpi_trail *trail);

/* After a conflict above level 1: learns a clause, goes back, and asserts it. */
void xpi_trail_learn(xpi_trail *trail);
/* After a conflict at level 1: gives the assumptions behind it, and returns the lowest premise. */
uint32_t xpi_trail_explain(xpi_trail *trail, xpi_modals *assumptions);

/* These two are about the provisional clauses after the first `kept`. */
void xpi_trail_withdraw(xpi_trail *trail, size_t kept);
/* `premise` is proved, given the premise `given`, which is lower or XPI_NO_PREMISE. */
void xpi_trail_discharge(xpi_trail *trail, size_t kept, uint32_t premise, uint32_t given);
#endif
