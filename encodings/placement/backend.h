/* What a solver must offer in order to decide tree formulas: clauses, and a theory of where
 * variables lie in one tree.
 *
 * Every variable lies somewhere, and variable 0 on top. The tree has no nodes but those of the
 * variables; flatten.h adds the few variables that make this small tree enough. A back end may
 * state its theory lazily, since it sees each solution before that is believed. */
#ifndef XPISECT_PLACEMENT_BACKEND_H
#define XPISECT_PLACEMENT_BACKEND_H
#include "encodings/sat/solver.h"
#include "xpath/formula/conjunctive.h"

typedef enum {
    XPI_PLACED_SAME,
    XPI_PLACED_BEFORE, /* strictly, in document order */
    XPI_PLACED_ABOVE   /* a proper ancestor */
} xpi_placed;

/* Variables on one node have one interval, and it lies strictly inside those of its ancestors. */
typedef struct {
    int64_t start, end;
} xpi_interval;

/* Literals and results are as in encodings/sat/solver.h, whichever solver is behind them. */
typedef struct {
    void *self;
    /* Comes first, once. Returns false if the budget does not pay for so many variables. */
    bool (*begin)(void *self, uint32_t variable_count, xpi_budget *budget);
    /* Returns the first of `count` consecutive Boolean variables. */
    xpi_literal (*booleans)(void *self, size_t count);
    void (*add)(void *self, const xpi_literal *literals, size_t count);
    /* A literal that is true just when x lies so to y. */
    xpi_literal (*placed)(void *self, xpi_placed how, xpi_variable x, xpi_variable y);
    /* Where `guard` is true: x is the parent of y. */
    void (*parent)(void *self, xpi_literal guard, xpi_variable x, xpi_variable y);
    /* Where `guard` is true: x and y have the same proper ancestors. */
    void (*siblings)(void *self, xpi_literal guard, xpi_variable x, xpi_variable y);

    xpi_sat_result (*solve)(void *self, const xpi_literal *assumptions, size_t count,
                            xpi_budget *budget);
    bool (*holds)(void *self, xpi_literal boolean);
    bool (*failed)(void *self, xpi_literal assumption);
    /* Ends the life of a solution. If it puts the variables in a tree, sets their `intervals`
     * (indexed by variable). Otherwise adds clauses that exclude it, and returns false. */
    bool (*arrange)(void *self, const xpi_variable *variables, size_t count,
                    xpi_interval *intervals, xpi_budget *budget);

    const char *name;
    uint32_t variable_limit;
} xpi_backend;

#define XPI_BACKEND_CLAUSE(backend, ...)                                                           \
    (backend)->add((backend)->self, (const xpi_literal[]){__VA_ARGS__},                            \
                   sizeof((const xpi_literal[]){__VA_ARGS__}) / sizeof(xpi_literal))

static inline xpi_literal xpi_backend_same(const xpi_backend *backend, xpi_variable x,
                                           xpi_variable y)
{
    return backend->placed(backend->self, XPI_PLACED_SAME, x, y);
}

static inline xpi_literal xpi_backend_before(const xpi_backend *backend, xpi_variable x,
                                             xpi_variable y)
{
    return backend->placed(backend->self, XPI_PLACED_BEFORE, x, y);
}

static inline xpi_literal xpi_backend_above(const xpi_backend *backend, xpi_variable x,
                                            xpi_variable y)
{
    return backend->placed(backend->self, XPI_PLACED_ABOVE, x, y);
}
#endif
