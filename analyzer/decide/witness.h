/* From an engine's draft to a small witness that has been replayed. */
#ifndef XPISECT_WITNESS_H
#define XPISECT_WITNESS_H
#include "analyzer/decide/replay.h"
#include "xpath/formula/lower.h"

/* Finishes the draft in place, makes it valid, and replays it. */
xpi_replay xpi_witness_from_draft(xpi_arena *arena, const xpi_question *question,
                                  const xpi_lowered *lowered, xpi_model *draft,
                                  xpi_witness *witness, xpi_budget *budget);

/* Takes nodes out of a replayed witness, for as long as it still replays. */
void xpi_witness_shrink(xpi_arena *arena, const xpi_question *question, xpi_witness *witness,
                        xpi_budget *budget);
#endif
