/* From the branches that a search found to the draft of a witness. */
#ifndef XPISECT_AUTOMATA_UNFOLD_H
#define XPISECT_AUTOMATA_UNFOLD_H
#include "encodings/automata/search.h"

/* The model is allocated in `arena`. Returns false if the budget ends or the tree is too large, as
 * shared branches can make it. */
bool xpi_unfold(xpi_arena *arena, const xpi_modal_store *store, const xpi_branch *origin,
                xpi_budget *budget, xpi_model *model);
#endif
