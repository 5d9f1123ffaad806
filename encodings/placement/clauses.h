/* A flat formula, as clauses of a back end.
 *
 * Each variable has a name=value label: a Boolean for each kind that its node may have, and bits
 * that number its local name, its namespace and, where there are joins, its string value. That
 * variables on one node have one label is stated only for those that a solution shows to need it.
 */
#ifndef XPISECT_PLACEMENT_CLAUSES_H
#define XPISECT_PLACEMENT_CLAUSES_H
#include "encodings/placement/backend.h"
#include "encodings/placement/flatten.h"
#include "xpath/base/map.h"

/* The bits of a label that number a string. */
typedef struct {
    xpi_map strings;
    int offset, width;
} xpi_label_field;

typedef struct {
    xpi_arena *arena;
    const xpi_backend *backend;
    const xpi_flat_formula *flat;
    xpi_literal *branches; /* true if the branch is taken */
    /* A selector for each step that has tests: they count only where it is assumed. */
    XPI_VECTOR(const xpi_expr *) steps;
    xpi_literals selectors;
    xpi_literal *item_selectors; /* true for an item without one */
    /* Rules out the alternatives with an unchecked condition; 0 if none has one. */
    xpi_literal is_strict;
    xpi_label_field local, uri, value;
    xpi_literal first_label;
    int label_width;
    bool *unified; /* for each pair of variables */
} xpi_clauses;

/* Returns NULL if the budget ends first. */
xpi_clauses *xpi_clauses_new(xpi_arena *arena, const xpi_backend *backend,
                             const xpi_flat_formula *flat, xpi_budget *budget);

/* States that x and y have one label if they are one node. Returns false if that was known. */
bool xpi_clauses_unify(xpi_clauses *self, xpi_variable x, xpi_variable y);

/* States that x is an element or a document node if it is above y. */
void xpi_clauses_only_parents_above(xpi_clauses *self, xpi_variable x, xpi_variable y);

/* A new literal which implies that x and y have different string values. Only with joins. */
xpi_literal xpi_clauses_values_differ(xpi_clauses *self, xpi_variable x, xpi_variable y);

/* Adds to `lemma` literals that are false just when the item is in force. */
void xpi_clauses_blame(const xpi_clauses *self, const xpi_flat_item *item, xpi_literals *lemma);
#endif
