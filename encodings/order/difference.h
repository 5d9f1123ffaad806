/* Z3, made safe to call and narrowed to clauses over Booleans and comparisons of integers. Literals
 * and results are as in encodings/sat/solver.h. The only failure that Z3 can meet here is a lack of
 * memory, which goes to the arena's trap. */
#ifndef XPISECT_ORDER_DIFFERENCE_H
#define XPISECT_ORDER_DIFFERENCE_H
#include "encodings/order/z3_library.h"
#include "encodings/sat/solver.h"

/* Slow to start, so one serves many problems. Zero it, and load its library, before it starts. */
typedef struct {
    xpi_z3_library library;
    Z3_context context;
    unsigned work_so_far; /* Z3 counts by the context, modulo 2^32 */
} xpi_z3;

void xpi_z3_start(xpi_z3 *z3, xpi_arena *arena);
void xpi_z3_stop(xpi_z3 *z3);

typedef struct xpi_difference xpi_difference;

/* A problem over integers numbered from 0. It dies with `arena`, which must be before `z3` stops.
 */
xpi_difference *xpi_difference_new(xpi_arena *arena, xpi_z3 *z3, size_t integer_count);

/* Returns the first of `count` consecutive Boolean variables. */
xpi_literal xpi_difference_booleans(xpi_difference *self, size_t count);
/* A literal that is true just when integer a is at most integer b. */
xpi_literal xpi_difference_at_most(xpi_difference *self, uint32_t a, uint32_t b);
void xpi_difference_add(xpi_difference *self, const xpi_literal *literals, size_t count);

/* The assumptions are Boolean variables. After STOPPED the problem is of no more use. */
xpi_sat_result xpi_difference_solve(xpi_difference *self, const xpi_literal *assumptions,
                                    size_t count, xpi_budget *budget);

/* After SATISFIABLE, until the next call of _solve. */
bool xpi_difference_holds(xpi_difference *self, xpi_literal boolean);
int64_t xpi_difference_value(xpi_difference *self, uint32_t integer);

/* After UNSATISFIABLE: whether the refutation used the assumption. */
bool xpi_difference_failed(xpi_difference *self, xpi_literal assumption);
#endif
