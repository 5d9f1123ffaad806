/* The last word on a witness: the evaluator runs the question's own syntax trees on it. */
#ifndef XPISECT_REPLAY_H
#define XPISECT_REPLAY_H
#include "analyzer/decide/decide.h"

typedef struct {
    bool holds;
    bool raises_error; /* if it holds all the same, it does so under 1.0 alone */
    /* If it does not hold: */
    bool is_unsupported;     /* the evaluator cannot tell, at `culprit` */
    const xpi_expr *culprit; /* may be NULL */
    xpi_version holds_under; /* the one version under which it does hold, or XPI_XPATH_BOTH */
} xpi_replay;

/* Numbers the finished tree, and checks the assumptions, the context and the queries. If the
 * witness's node is not one that is sought but another is, it takes that one. Under XPI_XPATH_BOTH
 * the witness must hold under each version that raises no error on it, and 1.0 alone will do
 * only for a question that 1.0 can express. */
xpi_replay xpi_replay_witness(xpi_arena *arena, const xpi_question *question, xpi_witness *witness,
                              xpi_budget *budget);
#endif
