#include "encodings/sat/solver.h"

#include <assert.h>
#include <limits.h>
#include <picosat/picosat.h>

enum {
    SMALL_BLOCK_LIMIT = 256,
    SMALL_CLASSES = SMALL_BLOCK_LIMIT / XPI_ALIGNMENT + 1,
    SIZE_CLASSES = SMALL_CLASSES + 64,
    VARIABLE_LIMIT = INT_MAX / 4,
    PAIRWISE_LIMIT = 6
};

/* Prices, in units of a budget. */
enum {
    WORK_PER_CALL = 100,
    WORK_PER_VARIABLE = 10,
    WORK_PER_LITERAL = 5,
    WORK_PER_PROPAGATION = 6,
    WORK_PER_VISIT = 1
};

typedef struct free_block {
    struct free_block *next;
} free_block;

struct xpi_sat {
    PicoSAT *picosat;
    xpi_arena *arena;
    free_block *free_blocks[SIZE_CLASSES]; /* so that a long search reuses its deleted clauses */
    xpi_literal last_variable;
    xpi_sat_result result; /* STOPPED also once a change has outdated the last result */
    xpi_budget *budget;    /* of the call under way */
    int64_t building_work, charged_work;
};

/* Rounds `size` up to the size of its class. */
static size_t size_class(size_t *size)
{
    if (*size <= SMALL_BLOCK_LIMIT) {
        size_t words = *size ? (*size + XPI_ALIGNMENT - 1) / XPI_ALIGNMENT : 1;
        *size = words * XPI_ALIGNMENT;
        return words;
    }
    size_t bits = 64 - (size_t)__builtin_clzll(*size - 1);
    *size = (size_t)1 << bits;
    return SMALL_CLASSES + bits;
}

static void *allocate(void *state, size_t size)
{
    xpi_sat *sat = state;
    if (size > SIZE_MAX / 2)
        xpi_arena_exhausted(sat->arena);
    free_block **list = &sat->free_blocks[size_class(&size)];
    free_block *block = *list;
    if (!block)
        return xpi_alloc_raw(sat->arena, size);
    *list = block->next;
    return block;
}

static void release(void *state, void *memory, size_t size)
{
    xpi_sat *sat = state;
    if (!memory)
        return;
    free_block **list = &sat->free_blocks[size_class(&size)];
    free_block *block = memory;
    block->next = *list;
    *list = block;
}

static void *resize(void *state, void *memory, size_t old_size, size_t new_size)
{
    void *moved = new_size ? allocate(state, new_size) : NULL;
    if (moved && memory)
        memcpy(moved, memory, old_size < new_size ? old_size : new_size);
    release(state, memory, old_size);
    return moved;
}

/* Returns nonzero, as PicoSAT's interrupt callback does, once the budget is spent. */
static int charge(void *state)
{
    xpi_sat *sat = state;
    int64_t total = sat->building_work +
                    (int64_t)picosat_propagations(sat->picosat) * WORK_PER_PROPAGATION +
                    (int64_t)picosat_visits(sat->picosat) * WORK_PER_VISIT;
    int64_t owed = total - sat->charged_work;
    sat->charged_work = total;
    return !xpi_budget_spend(sat->budget, owed);
}

xpi_sat *xpi_sat_new(xpi_arena *arena)
{
    xpi_sat *sat = XPI_NEW(arena, xpi_sat);
    sat->arena = arena;
    sat->picosat = picosat_minit(sat, allocate, resize, release);
    picosat_set_global_default_phase(sat->picosat, 0);
    /* Probing costs more than most of our problems do. */
    picosat_set_plain(sat->picosat, 1);
    picosat_set_interrupt(sat->picosat, sat, charge);
    sat->last_variable = XPI_SAT_TRUE;
    picosat_add(sat->picosat, XPI_SAT_TRUE);
    picosat_add(sat->picosat, 0);
    return sat;
}

xpi_literal xpi_sat_variables(xpi_sat *sat, size_t count)
{
    if (count > (size_t)(VARIABLE_LIMIT - sat->last_variable))
        xpi_arena_exhausted(sat->arena);
    xpi_literal first = sat->last_variable + 1;
    sat->last_variable += (xpi_literal)count;
    sat->building_work += (int64_t)count * WORK_PER_VARIABLE;
    return first;
}

xpi_literal xpi_sat_variable(xpi_sat *sat)
{
    return xpi_sat_variables(sat, 1);
}

void xpi_sat_prefer(xpi_sat *sat, xpi_literal literal)
{
    sat->result = XPI_SAT_STOPPED;
    picosat_set_default_phase_lit(sat->picosat, literal, 1);
}

void xpi_sat_add(xpi_sat *sat, const xpi_literal *literals, size_t count)
{
    sat->result = XPI_SAT_STOPPED;
    for (size_t i = 0; i < count; i++)
        if (literals[i] == XPI_SAT_TRUE)
            return;
    for (size_t i = 0; i < count; i++) {
        assert(literals[i] != 0 && abs(literals[i]) <= sat->last_variable);
        if (literals[i] != XPI_SAT_FALSE)
            picosat_add(sat->picosat, literals[i]);
    }
    picosat_add(sat->picosat, 0);
    sat->building_work += (int64_t)count * WORK_PER_LITERAL;
}

void xpi_sat_at_most_one(xpi_sat *sat, const xpi_literal *literals, size_t count)
{
    if (count <= PAIRWISE_LIMIT) {
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0; j < i; j++)
                XPI_SAT_CLAUSE(sat, -literals[i], -literals[j]);
        return;
    }
    xpi_literal some_earlier = XPI_SAT_FALSE;
    for (size_t i = 0; i < count; i++) {
        if (literals[i] == XPI_SAT_FALSE)
            continue;
        xpi_literal some_so_far = xpi_sat_variable(sat);
        XPI_SAT_CLAUSE(sat, -some_earlier, -literals[i]);
        XPI_SAT_CLAUSE(sat, -some_earlier, some_so_far);
        XPI_SAT_CLAUSE(sat, -literals[i], some_so_far);
        some_earlier = some_so_far;
    }
}

xpi_sat_result xpi_sat_solve(xpi_sat *sat, const xpi_literal *assumptions, size_t count,
                             xpi_budget *budget)
{
    sat->budget = budget;
    sat->result = XPI_SAT_STOPPED;
    sat->building_work += WORK_PER_CALL + (int64_t)count;
    if (charge(sat))
        return XPI_SAT_STOPPED;
    for (size_t i = 0; i < count; i++)
        picosat_assume(sat->picosat, assumptions[i]);
    /* The callback comes only every so many decisions. The limit is a lifetime total. */
    unsigned long long affordable = (unsigned long long)(budget->left / WORK_PER_PROPAGATION) + 1;
    picosat_set_propagation_limit(sat->picosat, picosat_propagations(sat->picosat) + affordable);
    int status = picosat_sat(sat->picosat, -1);
    charge(sat);
    if (status == PICOSAT_SATISFIABLE)
        sat->result = XPI_SAT_SATISFIABLE;
    else if (status == PICOSAT_UNSATISFIABLE)
        sat->result = XPI_SAT_UNSATISFIABLE;
    return sat->result;
}

bool xpi_sat_holds(const xpi_sat *sat, xpi_literal literal)
{
    assert(sat->result == XPI_SAT_SATISFIABLE);
    /* A variable that is in no clause has no value there, and is false here. */
    return (picosat_deref(sat->picosat, abs(literal)) > 0) == (literal > 0);
}

bool xpi_sat_failed(const xpi_sat *sat, xpi_literal assumption)
{
    assert(sat->result == XPI_SAT_UNSATISFIABLE);
    return picosat_failed_assumption(sat->picosat, assumption);
}

size_t xpi_sat_keep_failed(const xpi_sat *sat, xpi_literal *assumptions, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (xpi_sat_failed(sat, assumptions[i]))
            assumptions[kept++] = assumptions[i];
    return kept;
}

size_t xpi_sat_minimise(xpi_sat *sat, xpi_literal *assumptions, size_t count, xpi_budget *budget)
{
    count = xpi_sat_keep_failed(sat, assumptions, count);
    for (size_t needed = 0; needed < count;) {
        xpi_literal *rest = assumptions + needed;
        xpi_literal candidate = rest[0];
        size_t later = count - needed - 1;
        memmove(rest, rest + 1, later * sizeof *rest);
        xpi_sat_result result = xpi_sat_solve(sat, assumptions, count - 1, budget);
        if (result == XPI_SAT_UNSATISFIABLE) {
            count = needed + xpi_sat_keep_failed(sat, rest, later);
            continue;
        }
        memmove(rest + 1, rest, later * sizeof *rest);
        rest[0] = candidate;
        if (result == XPI_SAT_STOPPED)
            break;
        needed++;
    }
    return count;
}
