/* The intersection of two routes over all axes, in documents.
 *
 * Out along one route and back along the other is a closed walk. Whenever the walk goes down, it
 * may as well go to a fresh child, so only the tests that it makes between entering a node and
 * leaving it must agree. The walk is then a word of matching brackets, and a table of "can go down
 * here and come back up there" decides it. That takes polynomial time whatever the degree of
 * alternation, where Cheney's Theorem 5 takes O(n^(3k-1)) for degree k. A document's one element is
 * the only node that cannot be fresh, so the walk at the top carries its test along. */
#ifndef XPISECT_PATHS_LOOP_H
#define XPISECT_PATHS_LOOP_H
#include "analyzer/decide/paths/route.h"

enum {
    XPI_LONGEST_LOOP = 1000 /* in stops; it bounds the recursion that builds a model */
};

/* If `starts_at_top`, the loop's first stop is the document node. */
xpi_outcome xpi_loop_solve(xpi_filters *filters, const xpi_route *loop, bool starts_at_top);
#endif
