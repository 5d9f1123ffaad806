/* What XPath's data model says about every node, beyond its being a node of a binary tree. */
#ifndef XPISECT_AUTOMATA_DATA_MODEL_H
#define XPISECT_AUTOMATA_DATA_MODEL_H
#include "encodings/automata/grammar.h"
#include "xpath/formula/problem.h"

typedef struct {
    xpi_node_solver *solver;
    xpi_grammar *grammar; /* under a schema */
    xpi_map checked;      /* the attribute names and the sets of atoms that have been looked at */
    xpi_modals key;
    xpi_facts facts;
} xpi_data_model;

/* Teaches the solver the rules that are always wanted. */
void xpi_data_model_init(xpi_data_model *model, xpi_node_solver *solver);

/* Checks a completed node against the other rules: the schema's, that attribute names are unique,
 * and the theory of values. Returns false if it taught the solver something, so that the node must
 * be redone. */
bool xpi_data_model_admits(xpi_data_model *model);
#endif
