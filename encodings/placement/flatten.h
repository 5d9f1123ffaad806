/* A tree formula as flat lists, with the variables that make the small-model argument hold.
 *
 * Take any model, and hang each variable's node under the nearest ancestor that is also a
 * variable's. Every constraint stays true but FIRST and LAST, and the data model stays intact but
 * for attributes and the document element. So a variable is added for the document element, and one
 * for the parent of whatever is first, last or maybe an attribute. Then a formula with a model has
 * one with no nodes but its variables'. */
#ifndef XPISECT_PLACEMENT_FLATTEN_H
#define XPISECT_PLACEMENT_FLATTEN_H
#include "xpath/formula/conjunctive.h"

typedef struct {
    xpi_constraint constraint;
    size_t branch;       /* it must hold if this branch is taken */
    xpi_variable parent; /* x's, for FIRST, LAST and a TEST that may make x an attribute */
    bool unless_top;     /* for an added CHILD: y may instead be the top node */
} xpi_flat_item;

/* If branch `owner` is taken, then so is one of the `count` branches from `first` on. */
typedef struct {
    size_t owner, first, count;
} xpi_flat_choice;

/* Branch 0 is the body. A choice comes after the one that has its owner among its branches. */
typedef struct {
    const xpi_tree_formula *formula;
    XPI_VECTOR(xpi_flat_item) items;
    XPI_VECTOR(xpi_flat_choice) choices;
    size_t branch_count;
    uint32_t variable_count;
    xpi_variable document_element; /* 0 unless the trees are documents */
} xpi_flat_formula;

xpi_flat_formula xpi_flatten(xpi_arena *arena, const xpi_tree_formula *formula);

/* The string that a constraint gives as the value of its node, or NULL. */
const char *xpi_given_value(const xpi_constraint *constraint);
#endif
