/* One search for a witness: lowers a question, and runs the pipeline on each of its cases. */
#ifndef XPISECT_ATTEMPT_H
#define XPISECT_ATTEMPT_H
#include "analyzer/decide/replay.h"
#include "xpath/formula/problem.h"

typedef struct {
    xpi_decider *decider;
    xpi_engine engine;
    xpi_budget *budget;
    bool skips_witness, wants_reason;
    xpi_buffer *trace; /* may be NULL */
} xpi_terms;

typedef struct {
    xpi_found found;
    xpi_engine engine;
    xpi_witness witness;
    /* NONE: the first case's reason, and the used steps of all. UNKNOWN: the last open case. */
    xpi_outcome outcome;
    xpi_replay failed_replay;     /* UNKNOWN: the most telling one */
    const xpi_expr *approximated; /* the first expression that was, or NULL */
} xpi_attempt;

xpi_attempt xpi_attempt_question(xpi_arena *arena, const xpi_question *question,
                                 const xpi_terms *terms);
#endif
