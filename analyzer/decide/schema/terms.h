/* Other ways to write a term of the navigational core. */
#ifndef XPISECT_SCHEMA_TERMS_H
#define XPISECT_SCHEMA_TERMS_H
#include "xpath/formula/nav_build.h"

/* A relation that leads back along `nav`, and is all of its inverse unless that goes `preceding`
 * to an attribute. NULL if `nav` has a form with no such inverse. */
const xpi_nav *xpi_nav_inverse(xpi_arena *arena, const xpi_nav *nav);

/* Whether it can only stay on the node that it starts from. */
bool xpi_nav_stays(const xpi_nav *nav);

/* For a NEAREST: the path to all the nodes that it takes the first of. */
const xpi_nav *xpi_nav_among(xpi_arena *arena, const xpi_nav *nearest);

/* For an AT_LEAST: a path through `count` such nodes, one after another. On the descendant and
 * attribute axes, which are not lines, it goes to just one. */
const xpi_nav *xpi_nav_through(xpi_arena *arena, const xpi_cond *at_least, uint32_t count);
#endif
