#include "encodings/automata/automata.h"

#include "encodings/automata/unfold.h"
#include "xpath/base/buffer.h"
#include "xpath/formula/modal_translate.h"

xpi_outcome xpi_automata_solve(xpi_arena *arena, const xpi_problem *problem, xpi_budget *budget)
{
    const xpi_outcome out_of_budget = {.verdict = XPI_OUT_OF_BUDGET};
    xpi_modal_store store;
    xpi_modal_store_init(&store, arena, problem->trees);
    xpi_modal_problem modal;
    if (!xpi_modal_translate(&store, problem, budget, &modal))
        return out_of_budget;

    xpi_node_solver solver = {0};
    xpi_trail_init(&solver.trail, &store);
    xpi_data_model data_model;
    xpi_data_model_init(&data_model, &solver);
    xpi_trail_add_rule(&solver.trail, XPI_MODAL_MARK, modal.marked);
    /* A schema says nothing of trees that are not documents. */
    bool uses_schema = problem->schema && problem->trees == XPI_TREES_DOCUMENTS;
    if (uses_schema)
        data_model.grammar = xpi_grammar_new(&solver, problem->schema, budget);
    xpi_search_result found = xpi_search(&data_model, modal.selected, budget);
    if (problem->trace)
        xpi_appendf(problem->trace, "    %zu modal formulas, %zu nodes tried, %zu lemmas\n",
                    store.terms.count, found.completions, found.lemmas);

    xpi_outcome outcome = {.verdict = found.verdict};
    if (found.verdict != XPI_MODEL)
        return outcome;
    if (!xpi_unfold(arena, &store, found.origin, budget, &outcome.model))
        return out_of_budget;
    outcome.is_faithful = modal.is_exact && (uses_schema || !problem->schema);
    return outcome;
}
