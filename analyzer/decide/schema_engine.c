#include "analyzer/decide/schema_engine.h"

#include "analyzer/decide/schema/grow.h"

enum {
    /* Neither half is complete, so neither may take the time of the engine that is. */
    PUSHING_WORK = 2 * 1000 * 1000,
    PUSHING_WORK_A_TERM = 500,
    GROWING_WORK = 400 * 1000
};

static xpi_budget share(xpi_budget *whole, int64_t most)
{
    return xpi_budget_take(whole, most < whole->left / 2 ? most : whole->left / 2);
}

static bool is_refuted(xpi_survey *survey, const xpi_problem *problem, const char **reason)
{
    survey->explains = problem->wants_reason;
    xpi_places start = xpi_places_along(survey, &survey->top, problem->context);
    survey->start = start;
    xpi_places selected = xpi_places_along(survey, &start, problem->goal);
    survey->explains = false;
    if (problem->trace && selected.kinds)
        xpi_appendf(problem->trace, "    of the schema's %zu element types, %zu may be selected\n",
                    xpi_types_count(survey->schema->usable, survey->words),
                    xpi_types_count(xpi_survey_both(survey, selected.types, survey->schema->usable),
                                    survey->words));
    *reason = selected.kinds ? NULL : selected.why;
    return !selected.kinds;
}

xpi_outcome xpi_schema_solve(xpi_arena *arena, const xpi_problem *problem, xpi_budget *budget)
{
    xpi_outcome outcome = {.verdict = XPI_NOT_MINE};
    if (!problem->schema || problem->trees != XPI_TREES_DOCUMENTS) {
        outcome.reason = "it needs a schema, and takes only documents";
        return outcome;
    }
    xpi_survey survey;
    xpi_budget part =
        share(budget, PUSHING_WORK + PUSHING_WORK_A_TERM * (int64_t)problem->goal->size);
    xpi_survey_begin(&survey, arena, problem->schema, &part);
    if (is_refuted(&survey, problem, &outcome.reason))
        outcome.verdict = XPI_REFUTED;
    xpi_budget_refund(budget, &part);
    if (outcome.verdict == XPI_REFUTED)
        return outcome;

    part = share(budget, GROWING_WORK);
    outcome.is_faithful = xpi_grow_model(&survey, problem, &outcome.model);
    if (outcome.is_faithful)
        outcome.verdict = XPI_MODEL;
    xpi_budget_refund(budget, &part);
    return outcome;
}
