/* A schema as modal formulas, each written only when a node first needs it. */
#ifndef XPISECT_AUTOMATA_GRAMMAR_H
#define XPISECT_AUTOMATA_GRAMMAR_H
#include "encodings/automata/node.h"
#include "xpath/model/schema.h"

typedef struct xpi_grammar xpi_grammar;

/* Confines the solver to documents that are valid, but for IDs and references. To be called once
 * the store has the problem's formulas. */
xpi_grammar *xpi_grammar_new(xpi_node_solver *solver, const xpi_schema *schema, xpi_budget *budget);

/* Returns false if a completed node needs formulas that were not yet written, and writes them. */
bool xpi_grammar_admits(xpi_grammar *grammar);
/* Whether the formula is about this schema's types, rather than the problem or all documents. */
bool xpi_grammar_is_particular(const xpi_grammar *grammar, xpi_modal formula);
#endif
