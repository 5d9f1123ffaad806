/* Value joins in a sketch. Nodes that are joined by `=` form a class with one string value. That an
 * element's value is made of its descendants' is heeded when values are chosen, but proves nothing:
 * a witness that breaks it fails its replay. */
#ifndef XPISECT_PLACEMENT_JOINS_H
#define XPISECT_PLACEMENT_JOINS_H
#include "encodings/placement/sketch.h"

/* Returns false if the joins and facts of the sketch conflict; it is then excluded. */
bool xpi_joins_check(const xpi_sketch *sketch);

/* Chooses a value for each joined node of a drafted sketch, and adds it to the model as a fact.
 * Returns false if it finds none for some node. */
bool xpi_joins_give_values(xpi_arena *arena, const xpi_sketch *sketch, xpi_model *model);
#endif
