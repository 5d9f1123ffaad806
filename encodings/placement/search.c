#include "encodings/placement/search.h"

#include "encodings/placement/joins.h"

static void add_facts(xpi_arena *arena, xpi_model *model, xpi_flat_items items, xpi_node *node)
{
    const xpi_fact *facts = xpi_sketch_facts(arena, items, node);
    for (size_t i = 0; i < items.count; i++)
        XPI_PUSH(arena, &model->facts, facts[i]);
}

static xpi_outcome draft(xpi_arena *arena, xpi_sketch *sketch, xpi_node **nodes)
{
    const xpi_tree_formula *formula = sketch->clauses->flat->formula;
    xpi_outcome outcome = {.verdict = XPI_MODEL,
                           .is_faithful = formula->is_exact && !sketch->has_unchecked};
    xpi_model *model = &outcome.model;
    for (size_t i = 0; i < sketch->node_count; i++) {
        xpi_sketch_node *node = &sketch->nodes[i];
        node->drafted = xpi_node_new(arena, xpi_sketch_kind(node), node->test.name);
        if (node->parent)
            xpi_node_append(node->parent->drafted, node->drafted);
        add_facts(arena, model, node->facts, node->drafted);
    }
    add_facts(arena, model, sketch->global_facts, NULL);
    model->root = sketch->nodes[0].drafted;
    model->context = sketch->node_of[formula->context]->drafted;
    model->selected = sketch->node_of[formula->selected]->drafted;
    outcome.is_faithful &= xpi_joins_give_values(arena, sketch, model);
    for (xpi_variable x = 0; nodes && x < formula->variable_count; x++)
        nodes[x] = sketch->node_of[x] ? sketch->node_of[x]->drafted : NULL;
    return outcome;
}

static xpi_outcome refutation(xpi_arena *arena, const xpi_clauses *clauses)
{
    xpi_outcome outcome = {.verdict = XPI_REFUTED, .knows_used_steps = true};
    for (size_t i = 0; i < clauses->steps.count; i++)
        if (clauses->backend->failed(clauses->backend->self, clauses->selectors.items[i]))
            XPI_PUSH(arena, &outcome.used_steps, clauses->steps.items[i]);
    return outcome;
}

/* Solves under the selectors, and refines, until a sketch stands. It lives in `round`. */
static xpi_sat_result find_sketch(xpi_arena *round, xpi_clauses *clauses, xpi_budget *budget,
                                  xpi_sketch **sketch)
{
    const xpi_backend *backend = clauses->backend;
    for (;;) {
        xpi_sat_result result = backend->solve(backend->self, clauses->selectors.items,
                                               clauses->selectors.count, budget);
        if (result != XPI_SAT_SATISFIABLE)
            return result;
        xpi_arena_clear(round);
        *sketch = xpi_sketch_read(round, clauses, budget);
        if (*sketch && xpi_sketch_check(*sketch) && xpi_joins_check(*sketch))
            return result;
    }
}

xpi_outcome xpi_placement_search(xpi_arena *arena, xpi_arena *scratch, const xpi_backend *backend,
                                 const xpi_tree_formula *formula, xpi_budget *budget,
                                 xpi_node **nodes)
{
    xpi_flat_formula flat = xpi_flatten(scratch, formula);
    if (flat.variable_count > backend->variable_limit)
        return (xpi_outcome){
            .verdict = XPI_NOT_MINE,
            .reason = xpi_format(arena, "the question needs %u nodes, and the %s engine takes %u",
                                 flat.variable_count, backend->name, backend->variable_limit)};

    xpi_clauses *clauses = xpi_clauses_new(scratch, backend, &flat, budget);
    if (!clauses)
        return (xpi_outcome){.verdict = XPI_OUT_OF_BUDGET};
    xpi_arena *round = xpi_arena_child(scratch);
    xpi_sketch *sketch = NULL;
    xpi_sat_result result = XPI_SAT_UNSATISFIABLE;
    /* A model that needs no unchecked condition is far likelier to replay. */
    if (clauses->is_strict) {
        XPI_PUSH(scratch, &clauses->selectors, clauses->is_strict);
        result = find_sketch(round, clauses, budget, &sketch);
        clauses->selectors.count--;
    }
    if (result == XPI_SAT_UNSATISFIABLE)
        result = find_sketch(round, clauses, budget, &sketch);
    if (result == XPI_SAT_SATISFIABLE)
        return draft(arena, sketch, nodes);
    return result == XPI_SAT_UNSATISFIABLE ? refutation(arena, clauses)
                                           : (xpi_outcome){.verdict = XPI_OUT_OF_BUDGET};
}
