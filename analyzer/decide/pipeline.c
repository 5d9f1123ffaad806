#include "analyzer/decide/pipeline.h"

#include "analyzer/decide/containment.h"
#include "analyzer/decide/paths/paths.h"
#include "analyzer/decide/schema_engine.h"
#include "encodings/automata/automata.h"
#include "encodings/clmodel/clmodel.h"
#include "encodings/order/order.h"
#include "xpath/formula/conjunctive_print.h"

/* In units of work. docs/performance.md has the measurements behind these and the order below. */
enum {
    DEFAULT_WORK = 1000 * 1000 * 1000,
    FIRST_REWRITE_WORK = 20 * 1000,
    SECOND_REWRITE_WORK = 2 * 1000 * 1000,
    FIRST_AUTOMATA_WORK = 20 * 1000 * 1000
};

struct xpi_decider {
    xpi_order_solver *order;
};

xpi_decider *xpi_decider_new(xpi_arena *home)
{
    xpi_decider *decider = XPI_NEW(home, xpi_decider);
    decider->order = xpi_order_solver_new(home);
    return decider;
}

const char *xpi_engine_name(xpi_engine engine)
{
    static const char *const names[] = {
        [XPI_ENGINE_AUTO] = "auto",     [XPI_ENGINE_REWRITE] = "rewrite",
        [XPI_ENGINE_PATHS] = "paths",   [XPI_ENGINE_Z3] = "z3",
        [XPI_ENGINE_SAT] = "sat",       [XPI_ENGINE_AUTOMATA] = "automata",
        [XPI_ENGINE_SCHEMA] = "schema", [XPI_ENGINE_CONTAINMENT] = "containment"};
    return names[engine];
}

xpi_budget xpi_budget_for(const xpi_effort *effort)
{
    return xpi_budget_of(effort->work ? effort->work : DEFAULT_WORK, effort->seconds);
}

const char *xpi_ran_out_words(const xpi_budget *budget)
{
    return budget->timed_out ? "the time limit was reached" : "the work budget was spent";
}

static const xpi_tree_formula *formula_of(xpi_run *run)
{
    if (!run->formula) {
        run->formula = xpi_conjunctive_lower(run->arena, run->problem);
        if (run->options.trace) {
            xpi_conjunctive_print(run->options.trace, run->formula, NULL);
            xpi_paths_describe(run->arena, run->problem, run->options.trace);
        }
    }
    return run->formula;
}

static xpi_outcome run_rewrite(xpi_run *run, xpi_budget *budget)
{
    return xpi_rewrite_solve(run->arena, formula_of(run), &run->options, budget);
}

static xpi_outcome run_paths(xpi_run *run, xpi_budget *budget)
{
    return xpi_paths_solve(run->arena, run->problem, budget);
}

static xpi_outcome run_z3(xpi_run *run, xpi_budget *budget)
{
    return xpi_order_solve(run->decider->order, run->arena, formula_of(run), budget,
                           run->options.nodes);
}

static xpi_outcome run_sat(xpi_run *run, xpi_budget *budget)
{
    return xpi_clmodel_solve(run->arena, formula_of(run), budget, run->options.nodes);
}

static xpi_outcome run_automata(xpi_run *run, xpi_budget *budget)
{
    return xpi_automata_solve(run->arena, run->problem, budget);
}

static xpi_outcome run_containment(xpi_run *run, xpi_budget *budget)
{
    return xpi_containment_solve(run->arena, run->problem, budget);
}

static xpi_outcome run_schema(xpi_run *run, xpi_budget *budget)
{
    return xpi_schema_solve(run->arena, run->problem, budget);
}

/* What must be so for a stage to be worth its cost. */
enum {
    HAS_PROBLEM = 1,
    HAS_SCHEMA = 2,
    POSITIVE_PART_OPEN = 4, /* no engine has shown that it has a model */
    REWRITE_RAN_OUT = 8,
    HAS_JOINS = 16,
    MAY_BE_REFUTED = 32, /* no engine has given a faithful model */
    AUTOMATA_UNFINISHED = 64
};

typedef struct {
    xpi_engine engine;
    unsigned needs;
    xpi_outcome (*solve)(xpi_run *run, xpi_budget *budget);
    int64_t most_work; /* 0 for no cap */
    int64_t divisor;   /* it gets this fraction of the work that is left */
} stage;

static const stage stages[] = {
    {XPI_ENGINE_SCHEMA, HAS_PROBLEM | HAS_SCHEMA, run_schema, 0, 4},
    {XPI_ENGINE_REWRITE, 0, run_rewrite, FIRST_REWRITE_WORK, 1},
    {XPI_ENGINE_PATHS, HAS_PROBLEM | POSITIVE_PART_OPEN, run_paths, 0, 2},
    {XPI_ENGINE_REWRITE, POSITIVE_PART_OPEN | REWRITE_RAN_OUT, run_rewrite, SECOND_REWRITE_WORK, 1},
    {XPI_ENGINE_CONTAINMENT, HAS_PROBLEM | MAY_BE_REFUTED, run_containment, 0, 8},
    {XPI_ENGINE_SAT, HAS_JOINS, run_sat, 0, 2},
    {XPI_ENGINE_AUTOMATA, HAS_PROBLEM | POSITIVE_PART_OPEN, run_automata, FIRST_AUTOMATA_WORK, 2},
    {XPI_ENGINE_SAT, POSITIVE_PART_OPEN, run_sat, 0, 4},
    {XPI_ENGINE_Z3, POSITIVE_PART_OPEN, run_z3, 0, 2},
    {XPI_ENGINE_AUTOMATA, HAS_PROBLEM | AUTOMATA_UNFINISHED, run_automata, 0, 1},
};

static void trace_outcome(xpi_run *run, const xpi_outcome *outcome, const char *model_words)
{
    static const char *const words[] = {[XPI_NOT_MINE] = "not decided",
                                        [XPI_OUT_OF_BUDGET] = "out of budget",
                                        [XPI_REFUTED] = "refuted"};
    xpi_appendf(run->options.trace, "    => %s%s%s\n",
                outcome->verdict == XPI_MODEL ? model_words : words[outcome->verdict],
                outcome->reason ? ": " : "", outcome->reason ? outcome->reason : "");
}

static unsigned state_after(const xpi_run *run, const xpi_outcome *outcome, unsigned state)
{
    xpi_engine engine = run->engine;
    bool ran_out = outcome->verdict == XPI_OUT_OF_BUDGET;
    bool has_model = outcome->verdict == XPI_MODEL;
    bool is_faithful = has_model && outcome->is_faithful;
    bool is_complete =
        engine == XPI_ENGINE_REWRITE || engine == XPI_ENGINE_SAT || engine == XPI_ENGINE_Z3;
    if (engine == XPI_ENGINE_REWRITE && ran_out)
        state |= REWRITE_RAN_OUT;
    if (engine == XPI_ENGINE_AUTOMATA && !ran_out)
        state &= ~(unsigned)AUTOMATA_UNFINISHED;
    if (run->formula && run->formula->has_joins)
        state |= HAS_JOINS;
    if (is_faithful || (has_model && is_complete))
        state &= ~(unsigned)POSITIVE_PART_OPEN;
    if (is_faithful && !(state & HAS_SCHEMA))
        state &= ~(unsigned)MAY_BE_REFUTED;
    return state;
}

/* Returns whether the search is over. A model that is not accepted becomes NOT_MINE. */
static bool run_stage(xpi_run *run, const stage *next, int64_t work, xpi_outcome *outcome,
                      unsigned *state)
{
    run->engine = next->engine;
    if (run->options.trace) {
        formula_of(run);
        xpi_appendf(run->options.trace, "engine %s\n", xpi_engine_name(next->engine));
    }
    xpi_budget part = xpi_budget_take(run->budget, work);
    *outcome = next->solve(run, &part);
    xpi_budget_refund(run->budget, &part);

    bool has_model = outcome->verdict == XPI_MODEL;
    xpi_judgement judgement = has_model ? run->judge(run, outcome) : XPI_MODEL_REJECTED;
    if (run->options.trace)
        trace_outcome(run, outcome,
                      judgement == XPI_MODEL_ACCEPTED ? "a witness, replayed"
                                                      : "a candidate that does not replay");
    if (judgement == XPI_MODEL_ACCEPTED || outcome->verdict == XPI_REFUTED)
        return true;
    *state = state_after(run, outcome, *state);
    if (!has_model)
        return run->budget->timed_out;
    *outcome = (xpi_outcome){.verdict = XPI_NOT_MINE};
    return judgement == XPI_MODEL_HOPELESS;
}

static xpi_outcome run_one_engine(xpi_run *run, unsigned state)
{
    const stage *only = stages;
    while (only->engine != run->only)
        only++;
    xpi_outcome outcome = {.verdict = XPI_NOT_MINE, .reason = "it takes queries, not formulas"};
    run->engine = run->only;
    if (!(only->needs & HAS_PROBLEM & ~state))
        run_stage(run, only, run->budget->left, &outcome, &state);
    return outcome;
}

xpi_outcome xpi_run_engines(xpi_run *run)
{
    unsigned state = POSITIVE_PART_OPEN | MAY_BE_REFUTED | AUTOMATA_UNFINISHED;
    if (run->problem)
        state |= HAS_PROBLEM | (run->problem->schema ? HAS_SCHEMA : 0);
    if (run->only != XPI_ENGINE_AUTO)
        return run_one_engine(run, state);

    xpi_outcome outcome = {.verdict = XPI_NOT_MINE};
    bool ran_out = false;
    for (const stage *next = stages; next < stages + XPI_COUNT_OF(stages); next++) {
        if (next->needs & ~state)
            continue;
        int64_t work = run->budget->left / next->divisor;
        if (next->most_work && next->most_work < work)
            work = next->most_work;
        if (run_stage(run, next, work, &outcome, &state))
            return outcome;
        ran_out |= outcome.verdict == XPI_OUT_OF_BUDGET && !next->most_work;
    }
    if (ran_out || xpi_budget_is_spent(run->budget))
        outcome = (xpi_outcome){.verdict = XPI_OUT_OF_BUDGET};
    return outcome;
}
