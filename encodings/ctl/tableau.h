/* Satisfiability of CTL formulas whose untils are bounded, by a tableau that is built on demand.
 *
 * A state of the tableau is a set of formulas. PicoSAT finds one way to satisfy them; each EX that
 * this needs, with every AX, is a successor. A state that cannot be satisfied is removed, and
 * becomes a clause that keeps any state from asking for such a successor. As there are no
 * eventualities left, whatever survives is a model. */
#ifndef XPISECT_CTL_TABLEAU_H
#define XPISECT_CTL_TABLEAU_H
#include "encodings/ctl/closure.h"

typedef struct xpi_tableau xpi_tableau;

xpi_tableau *xpi_tableau_new(xpi_arena *arena, xpi_closure *closure);

/* Can these normal forms hold in one state? If so, sets the flags in `nodes`, which is indexed by
 * the values of gamma, of those that the model has. If not, keeps in `forms` those that the proof
 * needs. */
xpi_sat_result xpi_tableau_solve(xpi_tableau *self, xpi_cl_numbers *forms, bool *nodes,
                                 xpi_budget *budget);
#endif
