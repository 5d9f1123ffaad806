/* From a problem over the navigational core to modal formulas. */
#ifndef XPISECT_MODAL_TRANSLATE_H
#define XPISECT_MODAL_TRANSLATE_H
#include "xpath/formula/modal.h"
#include "xpath/formula/problem.h"

/* If the problem has a solution, then `selected` holds at its node, in a tree where `marked` holds
 * wherever XPI_MODAL_MARK does. The context node is the marked one, or the top if there is none. */
typedef struct {
    xpi_modal selected, marked;
    bool is_exact; /* the converse holds too, with BOUNDS read as the problem allows */
} xpi_modal_problem;

/* Returns false if the budget ends, or the problem is too large or too deeply nested. */
bool xpi_modal_translate(xpi_modal_store *store, const xpi_problem *problem, xpi_budget *budget,
                         xpi_modal_problem *result);
#endif
