/* Filters that only look down. Fresh children can meet such a filter whatever else the tree holds,
 * so all that it asks of the rest is a test on the node itself: `[b]` needs an element or a
 * document node, and `[self::b]` a name. The one exception is a document's single element, which
 * filters on the document node must share; there the replay decides. */
#ifndef XPISECT_PATHS_FILTERS_H
#define XPISECT_PATHS_FILTERS_H
#include "xpath/formula/nav_build.h"
#include "xpath/formula/problem.h"

typedef struct {
    xpi_arena *arena;
    xpi_budget *budget;
    xpi_trees trees;
    bool is_exact; /* cleared by whatever is approximated, in the test or in growing */
} xpi_filters;

/* Every node where the condition holds passes this test. */
xpi_node_test xpi_filter_test(xpi_filters *filters, const xpi_cond *condition);

/* Adds what the condition needs to a node that passes its test. */
void xpi_filter_grow(xpi_filters *filters, const xpi_cond *condition, xpi_node *node,
                     xpi_model *model);

/* Gives `parent` a last child or an attribute that passes the test; it may be one that is there. */
xpi_node *xpi_grow_child(xpi_filters *filters, xpi_node *parent, xpi_node_test test);
#endif
