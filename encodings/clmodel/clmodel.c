/* The bounded tree as a back end for tree formulas: each variable is a floating node. */
#include "encodings/clmodel/clmodel.h"

#include "encodings/clmodel/tree.h"
#include "encodings/placement/search.h"

enum {
    VARIABLE_LIMIT = 500,
    WORK_PER_PAIR = 60
};

typedef struct {
    xpi_cltree *tree;
    uint32_t count;
} encoding;

static xpi_sat *sat_of(void *state)
{
    return ((encoding *)state)->tree->sat;
}

static xpi_literal placed(void *state, xpi_placed how, xpi_variable x, xpi_variable y)
{
    return xpi_cltree_placed(((encoding *)state)->tree, how, x, y);
}

static bool begin(void *state, uint32_t variable_count, xpi_budget *budget)
{
    encoding *self = state;
    if (!xpi_budget_spend(budget, (int64_t)variable_count * variable_count * WORK_PER_PAIR))
        return false;
    self->count = variable_count;
    xpi_cltree_float(self->tree, variable_count);
    return true;
}

static void parent(void *state, xpi_literal guard, xpi_variable x, xpi_variable y)
{
    XPI_SAT_CLAUSE(sat_of(state), -guard, placed(state, XPI_PLACED_ABOVE, x, y));
    for (xpi_variable z = 1; z < ((encoding *)state)->count; z++) {
        xpi_literal above_x = placed(state, XPI_PLACED_ABOVE, z, x);
        xpi_literal above_y = placed(state, XPI_PLACED_ABOVE, z, y);
        xpi_literal is_x = placed(state, XPI_PLACED_SAME, z, x);
        XPI_SAT_CLAUSE(sat_of(state), -guard, -above_y, is_x, above_x);
        /* These follow from the laws of a tree, but nearly every solution would break them. */
        XPI_SAT_CLAUSE(sat_of(state), -guard, -above_x, above_y);
        XPI_SAT_CLAUSE(sat_of(state), -guard, -is_x, above_y);
    }
}

static void siblings(void *state, xpi_literal guard, xpi_variable x, xpi_variable y)
{
    for (xpi_variable z = 0; x != y && z < ((encoding *)state)->count; z++) {
        xpi_literal above_x = placed(state, XPI_PLACED_ABOVE, z, x);
        xpi_literal above_y = placed(state, XPI_PLACED_ABOVE, z, y);
        XPI_SAT_CLAUSE(sat_of(state), -guard, -above_x, above_y);
        XPI_SAT_CLAUSE(sat_of(state), -guard, above_x, -above_y);
    }
}

static bool arrange(void *state, const xpi_variable *variables, size_t count,
                    xpi_interval *intervals, xpi_budget *budget)
{
    return xpi_cltree_arrange(((encoding *)state)->tree, variables, count, intervals, budget);
}

static xpi_literal booleans(void *state, size_t count)
{
    return xpi_sat_variables(sat_of(state), count);
}

static void add(void *state, const xpi_literal *literals, size_t count)
{
    xpi_sat_add(sat_of(state), literals, count);
}

static xpi_sat_result solve(void *state, const xpi_literal *assumptions, size_t count,
                            xpi_budget *budget)
{
    return xpi_sat_solve(sat_of(state), assumptions, count, budget);
}

static bool holds(void *state, xpi_literal boolean)
{
    return xpi_sat_holds(sat_of(state), boolean);
}

static bool failed(void *state, xpi_literal assumption)
{
    return xpi_sat_failed(sat_of(state), assumption);
}

xpi_outcome xpi_clmodel_solve(xpi_arena *arena, const xpi_tree_formula *formula, xpi_budget *budget,
                              xpi_node **nodes)
{
    xpi_arena *scratch = xpi_arena_child(arena);
    encoding state = {.tree = xpi_cltree_new(scratch)};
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
                                 .name = "sat",
                                 .variable_limit = VARIABLE_LIMIT};
    xpi_outcome outcome = xpi_placement_search(arena, scratch, &backend, formula, budget, nodes);
    xpi_arena_clear(scratch);
    return outcome;
}
