/* Conjunctions of Cheney's atoms as text, such as `child(x,y), label(y,a)`. They speak of ordered
 * trees of labelled nodes, which are here the elements of a document. */
#ifndef XPISECT_ATOMS_H
#define XPISECT_ATOMS_H
#include "xpath/formula/conjunctive.h"

typedef struct {
    xpi_constraint constraint; /* root(x) is CHILD(0, x) */
    bool is_strict;            /* x and y are also distinct */
    xpi_span span;
} xpi_written_atom;

typedef struct {
    XPI_VECTOR(xpi_written_atom) atoms;
    XPI_VECTOR(const char *) names; /* of the variables; 0 is the document node, and has none */
} xpi_atom_list;

bool xpi_parse_atoms(xpi_arena *arena, const char *text, size_t length, xpi_atom_list *list,
                     xpi_error *error);

/* The conjunction of the atoms, less those that `is_dropped` marks; it may be NULL. */
const xpi_tree_formula *xpi_atoms_formula(xpi_arena *arena, const xpi_atom_list *list,
                                          const bool *is_dropped);

/* Whether every atom holds of these nodes, one a variable, of a numbered tree. */
bool xpi_atoms_hold(const xpi_atom_list *list, xpi_node *const *nodes);
#endif
