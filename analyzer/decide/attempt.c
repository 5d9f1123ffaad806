#include "analyzer/decide/attempt.h"

#include "analyzer/decide/draft_check.h"
#include "analyzer/decide/pipeline.h"
#include "analyzer/decide/witness.h"
#include "xpath/model/schema_valid.h"

typedef struct {
    const xpi_question *question;
    const xpi_terms *terms;
    xpi_lowered lowered;
    xpi_attempt *attempt;
} judge;

static bool is_solver(xpi_engine engine)
{
    return engine == XPI_ENGINE_Z3 || engine == XPI_ENGINE_SAT || engine == XPI_ENGINE_AUTOMATA;
}

static xpi_judgement judge_by_replay(judge *self, xpi_run *run, xpi_outcome *outcome)
{
    xpi_attempt *attempt = self->attempt;
    xpi_replay replay = xpi_witness_from_draft(run->arena, self->question, &self->lowered,
                                               &outcome->model, &attempt->witness, run->budget);
    if (!replay.holds) {
        if (replay.culprit || replay.holds_under != XPI_XPATH_BOTH)
            attempt->failed_replay = replay;
        return replay.is_unsupported && outcome->is_faithful ? XPI_MODEL_HOPELESS
                                                             : XPI_MODEL_REJECTED;
    }
    /* The other engines build no more than the queries ask for. */
    if (is_solver(run->engine))
        xpi_witness_shrink(run->arena, self->question, &attempt->witness, run->budget);
    attempt->found = XPI_FOUND_WITNESS;
    return XPI_MODEL_ACCEPTED;
}

static xpi_judgement judge_model(xpi_run *run, xpi_outcome *outcome)
{
    judge *self = run->data;
    const xpi_schema *schema = run->problem->schema;
    if (schema && run->engine != XPI_ENGINE_SCHEMA && run->engine != XPI_ENGINE_AUTOMATA)
        outcome->is_faithful = false;
    if (schema && !(self->terms->skips_witness && outcome->is_faithful) &&
        !xpi_schema_complete(run->arena, schema, outcome->model.root, run->budget))
        return XPI_MODEL_REJECTED;
    if (!outcome->is_faithful) {
        xpi_draft_verdict verdict = xpi_check_draft(run->arena, run->problem, &outcome->model);
        if (verdict == XPI_DRAFT_FAILS)
            return XPI_MODEL_REJECTED;
        /* The check knows nothing of joins, or of the values that a schema allows. */
        bool is_blind =
            (run->formula && run->formula->has_joins) || (schema && outcome->model.facts.count);
        outcome->is_faithful = verdict == XPI_DRAFT_PASSES && !is_blind;
    }
    if (!self->terms->skips_witness || !outcome->is_faithful) {
        xpi_judgement judgement = judge_by_replay(self, run, outcome);
        if (judgement != XPI_MODEL_ACCEPTED || !self->terms->skips_witness)
            return judgement;
    }
    self->attempt->found = XPI_FOUND_POSSIBLE;
    return XPI_MODEL_ACCEPTED;
}

static void add_refutation(xpi_arena *arena, xpi_outcome *all, const xpi_outcome *more)
{
    all->knows_used_steps &= more->knows_used_steps;
    for (size_t i = 0; i < more->used_steps.count; i++)
        XPI_PUSH(arena, &all->used_steps, more->used_steps.items[i]);
}

xpi_attempt xpi_attempt_question(xpi_arena *arena, const xpi_question *question,
                                 const xpi_terms *terms)
{
    xpi_attempt attempt = {.found = XPI_FOUND_NONE,
                           .engine = terms->engine ? terms->engine : XPI_ENGINE_REWRITE};
    judge self = {question, terms, xpi_lower(arena, question), &attempt};
    if (self.lowered.approximated.count)
        attempt.approximated = self.lowered.approximated.items[0];
    size_t count = self.lowered.cases.count;
    for (size_t i = 0; i < count; i++) {
        xpi_problem *problem = &self.lowered.cases.items[i];
        problem->wants_reason = terms->wants_reason && i == 0;
        problem->trace = terms->trace;
        if (terms->trace && count > 1)
            xpi_appendf(terms->trace, "case %zu of %zu\n", i + 1, count);
        xpi_run run = {.decider = terms->decider,
                       .arena = arena,
                       .budget = terms->budget,
                       .only = terms->engine,
                       .problem = problem,
                       .options = {.wants_reason = problem->wants_reason,
                                   .wants_small_model = !terms->skips_witness,
                                   .trace = terms->trace},
                       .judge = judge_model,
                       .data = &self};
        xpi_outcome outcome = xpi_run_engines(&run);
        if (outcome.verdict == XPI_MODEL || i == 0 || run.engine != XPI_ENGINE_REWRITE)
            attempt.engine = run.engine;
        if (outcome.verdict == XPI_MODEL)
            break;
        if (outcome.verdict != XPI_REFUTED)
            attempt.found = XPI_FOUND_UNKNOWN;
        if (outcome.verdict != XPI_REFUTED || i == 0)
            attempt.outcome = outcome;
        else
            add_refutation(arena, &attempt.outcome, &outcome);
    }
    return attempt;
}
