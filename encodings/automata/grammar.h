/* A schema as modal formulas, each written only when a node first needs it. */
#ifndef XPISECT_AUTOMATA_GRAMMAR_H
#define XPISECT_AUTOMATA_GRAMMAR_H
#include "encodings/automata/node.h"
#include "xpath/model/schema.h"

typedef struct xpi_grammar xpi_grammar;

/* To be made once the store has the problem's formulas. */
xpi_grammar *xpi_grammar_new(xpi_node_solver *solver, const xpi_schema *schema, xpi_budget *budget);

/* If this holds where the search begins, the whole document is valid, but for IDs and references.
 */
xpi_modal xpi_grammar_validity(xpi_grammar *grammar);

/* Returns false if a completed node needs formulas that were not yet written, and writes them. */
bool xpi_grammar_admits(xpi_grammar *grammar);
#endif
