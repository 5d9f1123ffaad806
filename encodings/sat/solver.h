/* PicoSAT, made safe to call: it takes its memory from an arena, and stops when a budget is spent.
 *
 * A literal is a variable's number, from 1, or its negation. A solver needs no destructor: it dies
 * with its arena. It allocates there at any call, so while it is in use the arena must not be
 * rewound at all, even to a later mark; give it a child arena if need be. */
#ifndef XPISECT_SAT_SOLVER_H
#define XPISECT_SAT_SOLVER_H
#include "xpath/base/budget.h"
#include "xpath/base/vector.h"

typedef struct xpi_sat xpi_sat;
typedef int xpi_literal;
typedef XPI_VECTOR(xpi_literal) xpi_literals;

/* Every solver has these constants. */
enum {
    XPI_SAT_TRUE = 1,
    XPI_SAT_FALSE = -1
};

typedef enum {
    XPI_SAT_STOPPED, /* the budget is spent */
    XPI_SAT_SATISFIABLE,
    XPI_SAT_UNSATISFIABLE
} xpi_sat_result;

/* Variables are first tried false. */
xpi_sat *xpi_sat_new(xpi_arena *arena);

xpi_literal xpi_sat_variable(xpi_sat *sat);
/* Returns the first of `count` consecutive variables. */
xpi_literal xpi_sat_variables(xpi_sat *sat, size_t count);

/* Makes the search try `literal` true when it next branches on it. */
void xpi_sat_prefer(xpi_sat *sat, xpi_literal literal);

/* Adds a clause, less its false constants; one with a true constant costs nothing. */
void xpi_sat_add(xpi_sat *sat, const xpi_literal *literals, size_t count);
#define XPI_SAT_CLAUSE(sat, ...)                                                                   \
    xpi_sat_add(sat, (const xpi_literal[]){__VA_ARGS__},                                           \
                sizeof((const xpi_literal[]){__VA_ARGS__}) / sizeof(xpi_literal))

/* At most one of the literals is true. Takes a linear number of clauses. */
void xpi_sat_at_most_one(xpi_sat *sat, const xpi_literal *literals, size_t count);

/* Solves under the assumptions, which hold for this call alone. Charges the budget for the search,
 * and for the variables and clauses added since the last call. */
xpi_sat_result xpi_sat_solve(xpi_sat *sat, const xpi_literal *assumptions, size_t count,
                             xpi_budget *budget);

/* After SATISFIABLE, and until the next call that changes the solver. */
bool xpi_sat_holds(const xpi_sat *sat, xpi_literal literal);

/* After UNSATISFIABLE, and until the next such call: whether the refutation used the assumption. */
bool xpi_sat_failed(const xpi_sat *sat, xpi_literal assumption);

/* Right after `assumptions` proved UNSATISFIABLE: keeps those that the refutation used, in their
 * order, and returns their number. It is 0 if the clauses alone are unsatisfiable. */
size_t xpi_sat_keep_failed(const xpi_sat *sat, xpi_literal *assumptions, size_t count);

/* The same, but solves again until none can be left out; earlier ones are dropped first. If the
 * budget ends first, what is kept is still unsatisfiable. */
size_t xpi_sat_minimise(xpi_sat *sat, xpi_literal *assumptions, size_t count, xpi_budget *budget);
#endif
