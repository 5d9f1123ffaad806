/* The intersection of k forward routes, in time O(n^k) (Cheney's Theorem 4).
 *
 * A tour goes from node to node, to a child or to a later sibling, and every route must be able to
 * follow one and the same tour. This searches the product of their automata for a shortest one. */
#ifndef XPISECT_PATHS_TOURS_H
#define XPISECT_PATHS_TOURS_H
#include "analyzer/decide/paths/route.h"

xpi_outcome xpi_tours_solve(xpi_filters *filters, const xpi_routes *routes);
#endif
