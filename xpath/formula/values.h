/* The theory of values: which tests on one node's string value and name, or on one variable, can
 * hold together. */
#ifndef XPISECT_VALUES_H
#define XPISECT_VALUES_H
#include "xpath/formula/problem.h"

/* Takes facts that are all about one node, or all global. Returns true if it proves that they
 * cannot hold together, and then marks in `in_conflict` (one flag a fact; may be NULL) a small set
 * that cannot. An atom that both holds and does not is a conflict, opaque or not. */
bool xpi_facts_conflict(xpi_arena *arena, const xpi_fact *facts, size_t count, bool *in_conflict);

/* Whether the atom is about the node's string value; if so, whether it holds of the empty one. */
bool xpi_atom_tests_string_value(const xpi_atom *atom, bool *holds_if_empty);

/* If the atom says just that the node's string value is, or is not, a literal: returns the literal
 * and sets `equal`. Otherwise NULL. */
const char *xpi_atom_string_literal(const xpi_atom *atom, bool *equal);

/* A new atom, outside the numbering: the node's string value is `literal`. */
const xpi_atom *xpi_atom_for_literal(xpi_arena *arena, const char *literal);

/* A string that makes the facts about one node's string value true, and is none of `avoid`; NULL if
 * none was found. Other facts are ignored. */
const char *xpi_facts_pick_value(xpi_arena *arena, const xpi_fact *facts, size_t count,
                                 const char *const *avoid, size_t avoid_count);
#endif
