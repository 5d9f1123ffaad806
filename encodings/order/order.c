/* A variable is four integers: its place in pre-order and in post-order, counted on one scale so
 * that they make an interval, and the same two for its parent. The variables lie in a tree if any
 * two intervals are equal, or apart, or one holds the other and the other's parent. That is stated
 * only for the pairs that a solution gets wrong. */
#include "encodings/order/order.h"

#include "encodings/order/difference.h"
#include "encodings/placement/search.h"
#include "xpath/base/map.h"

enum {
    VARIABLE_LIMIT = 1000,
    WORK_PER_VARIABLE = 2000,
    WORK_PER_PAIR = 1,
    PAIRS_PER_ROUND =
        2 /* for each variable; with more, the search grows faster than the rounds shrink */
};

typedef enum {
    PRE,
    POST,
    PARENT_PRE,
    PARENT_POST,
    INTEGERS_PER_VARIABLE
} integer;

struct xpi_order_solver {
    xpi_z3 z3;
    const char *library_file;
};

typedef struct {
    xpi_arena *arena;
    xpi_z3 *z3;
    xpi_difference *problem;
    xpi_map conjunctions; /* the value of a pair of literals is the literal of their conjunction */
    int64_t (*values)[INTEGERS_PER_VARIABLE];
} encoding;

#define CLAUSE(self, ...)                                                                          \
    xpi_difference_add((self)->problem, (const xpi_literal[]){__VA_ARGS__},                        \
                       sizeof((const xpi_literal[]){__VA_ARGS__}) / sizeof(xpi_literal))

static xpi_literal at_most(encoding *self, integer a, xpi_variable x, integer b, xpi_variable y)
{
    return xpi_difference_at_most(self->problem, x * INTEGERS_PER_VARIABLE + a,
                                  y * INTEGERS_PER_VARIABLE + b);
}

static xpi_literal less(encoding *self, integer a, xpi_variable x, integer b, xpi_variable y)
{
    return -at_most(self, b, y, a, x);
}

static xpi_literal both(encoding *self, xpi_literal a, xpi_literal b)
{
    const xpi_literal key[] = {a < b ? a : b, a < b ? b : a};
    xpi_map_entry *entry = xpi_map_insert(self->arena, &self->conjunctions, key, sizeof key);
    if (!entry->value) {
        xpi_literal literal = xpi_difference_booleans(self->problem, 1);
        CLAUSE(self, -literal, a);
        CLAUSE(self, -literal, b);
        CLAUSE(self, literal, -a, -b);
        entry->value = xpi_copy(self->arena, &literal, sizeof literal);
    }
    return *(const xpi_literal *)entry->value;
}

static xpi_literal equal(encoding *self, integer a, xpi_variable x, xpi_variable y)
{
    return both(self, at_most(self, a, x, a, y), at_most(self, a, y, a, x));
}

static void state_equal(encoding *self, xpi_literal guard, integer a, xpi_variable x, integer b,
                        xpi_variable y)
{
    CLAUSE(self, -guard, at_most(self, a, x, b, y));
    CLAUSE(self, -guard, at_most(self, b, y, a, x));
}

static xpi_literal placed(void *state, xpi_placed how, xpi_variable x, xpi_variable y)
{
    encoding *self = state;
    if (x == y)
        return how == XPI_PLACED_SAME ? XPI_SAT_TRUE : XPI_SAT_FALSE;
    if (how == XPI_PLACED_SAME)
        return equal(self, PRE, x, y);
    xpi_literal before = less(self, PRE, x, PRE, y);
    return how == XPI_PLACED_BEFORE ? before : both(self, before, less(self, POST, y, POST, x));
}

static void state_descent(encoding *self, xpi_variable x, xpi_variable y)
{
    xpi_literal before = placed(self, XPI_PLACED_BEFORE, x, y);
    xpi_literal above = placed(self, XPI_PLACED_ABOVE, x, y);
    CLAUSE(self, -before, above, less(self, POST, x, PRE, y));
    CLAUSE(self, -above, at_most(self, PRE, x, PARENT_PRE, y));
    CLAUSE(self, -above, at_most(self, PARENT_POST, y, POST, x));
}

static void state_pair(encoding *self, xpi_variable x, xpi_variable y)
{
    xpi_literal same = equal(self, PRE, x, y);
    CLAUSE(self, at_most(self, PRE, x, PRE, y), at_most(self, PRE, y, PRE, x));
    for (integer a = POST; a < INTEGERS_PER_VARIABLE; a++)
        state_equal(self, same, a, x, a, y);
    state_descent(self, x, y);
    state_descent(self, y, x);
}

static bool begin(void *state, uint32_t variable_count, xpi_budget *budget)
{
    encoding *self = state;
    if (!xpi_budget_spend(budget, (int64_t)variable_count * WORK_PER_VARIABLE))
        return false;
    if (!self->z3->context)
        xpi_z3_start(self->z3, self->arena);
    self->problem =
        xpi_difference_new(self->arena, self->z3, (size_t)variable_count * INTEGERS_PER_VARIABLE);
    self->values = xpi_alloc(self->arena, variable_count, sizeof *self->values);
    for (xpi_variable x = 0; x < variable_count; x++) {
        CLAUSE(self, less(self, PARENT_PRE, x, PRE, x));
        CLAUSE(self, less(self, PRE, x, POST, x));
        CLAUSE(self, less(self, POST, x, PARENT_POST, x));
        CLAUSE(self, at_most(self, PRE, 0, PRE, x));
        CLAUSE(self, at_most(self, POST, x, POST, 0));
        if (x > 0)
            state_pair(self, 0, x);
    }
    return true;
}

static void parent(void *state, xpi_literal guard, xpi_variable x, xpi_variable y)
{
    encoding *self = state;
    CLAUSE(self, -guard, placed(self, XPI_PLACED_ABOVE, x, y));
    state_equal(state, guard, PRE, x, PARENT_PRE, y);
    state_equal(state, guard, POST, x, PARENT_POST, y);
}

static void siblings(void *state, xpi_literal guard, xpi_variable x, xpi_variable y)
{
    state_equal(state, guard, PARENT_PRE, x, PARENT_PRE, y);
    state_equal(state, guard, PARENT_POST, x, PARENT_POST, y);
}

/* Whether the integers of two variables satisfy state_pair(). */
static bool pair_fits(const int64_t *x, const int64_t *y)
{
    if (x[PRE] == y[PRE])
        return memcmp(x, y, INTEGERS_PER_VARIABLE * sizeof *x) == 0;
    const int64_t *first = x[PRE] < y[PRE] ? x : y;
    const int64_t *second = x[PRE] < y[PRE] ? y : x;
    return first[POST] < second[PRE] ||
           (first[PRE] <= second[PARENT_PRE] && second[PARENT_POST] <= first[POST]);
}

static bool arrange(void *state, const xpi_variable *variables, size_t count,
                    xpi_interval *intervals, xpi_budget *budget)
{
    encoding *self = state;
    xpi_budget_spend(budget, (int64_t)(count * (WORK_PER_VARIABLE + count * WORK_PER_PAIR)));
    for (size_t i = 0; i < count; i++) {
        int64_t *values = self->values[variables[i]];
        for (integer a = PRE; a < INTEGERS_PER_VARIABLE; a++)
            values[a] =
                xpi_difference_value(self->problem, variables[i] * INTEGERS_PER_VARIABLE + a);
        intervals[variables[i]] = (xpi_interval){values[PRE], values[POST]};
    }
    bool is_tree = true;
    for (size_t i = 0; i < count; i++) {
        size_t stated = 0;
        for (size_t j = i; j-- > 0 && stated < PAIRS_PER_ROUND;) {
            if (!pair_fits(self->values[variables[i]], self->values[variables[j]])) {
                state_pair(self, variables[j], variables[i]);
                stated++;
                is_tree = false;
            }
        }
    }
    return is_tree;
}

static xpi_literal booleans(void *state, size_t count)
{
    return xpi_difference_booleans(((encoding *)state)->problem, count);
}

static void add(void *state, const xpi_literal *literals, size_t count)
{
    xpi_difference_add(((encoding *)state)->problem, literals, count);
}

static xpi_sat_result solve(void *state, const xpi_literal *assumptions, size_t count,
                            xpi_budget *budget)
{
    return xpi_difference_solve(((encoding *)state)->problem, assumptions, count, budget);
}

static bool holds(void *state, xpi_literal boolean)
{
    return xpi_difference_holds(((encoding *)state)->problem, boolean);
}

static bool failed(void *state, xpi_literal assumption)
{
    return xpi_difference_failed(((encoding *)state)->problem, assumption);
}

static void release(void *solver)
{
    xpi_z3_stop(&((xpi_order_solver *)solver)->z3);
}

xpi_order_solver *xpi_order_solver_new(xpi_arena *home)
{
    return xpi_order_solver_with_library(home, NULL);
}

xpi_order_solver *xpi_order_solver_with_library(xpi_arena *home, const char *file)
{
    xpi_order_solver *solver = XPI_NEW(home, xpi_order_solver);
    solver->library_file = file;
    xpi_arena_defer(home, release, solver);
    return solver;
}

xpi_outcome xpi_order_solve(xpi_order_solver *solver, xpi_arena *arena,
                            const xpi_tree_formula *formula, xpi_budget *budget, xpi_node **nodes)
{
    if (!solver->z3.context) {
        const char *reason = xpi_z3_library_load(arena, solver->library_file, &solver->z3.library);
        if (reason)
            return (xpi_outcome){.verdict = XPI_NOT_MINE, .reason = reason};
    }
    xpi_arena *scratch = xpi_arena_child(arena);
    encoding state = {.arena = scratch, .z3 = &solver->z3};
    const xpi_backend backend = {.self = &state,
                                 .begin = begin,
                                 .booleans = booleans,
                                 .add = add,
                                 .placed = placed,
                                 .parent = parent,
                                 .siblings = siblings,
                                 .solve = solve,
                                 .holds = holds,
                                 .failed = failed,
                                 .arrange = arrange,
                                 .name = "z3",
                                 .variable_limit = VARIABLE_LIMIT};
    xpi_outcome outcome = xpi_placement_search(arena, scratch, &backend, formula, budget, nodes);
    xpi_arena_clear(scratch);
    return outcome;
}
