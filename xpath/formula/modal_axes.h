/* XPath's axes as modal formulas. */
#ifndef XPISECT_MODAL_AXES_H
#define XPISECT_MODAL_AXES_H
#include "xpath/formula/modal.h"

/* Sets of steps that never lead back to where they began. */
typedef enum {
    XPI_WAY_NEXT,
    XPI_WAY_PREVIOUS,
    XPI_WAY_BELOW, /* down or next */
    XPI_WAY_ABOVE, /* up or previous */
    XPI_WAY_PARENT,
    XPI_WAY_CHILD /* attributes too */
} xpi_way;

/* `goal` holds after zero or more steps, each from a node where `guard` holds. */
xpi_modal xpi_modal_until(xpi_modal_store *store, xpi_way way, xpi_modal guard, xpi_modal goal);

/* The formula holds at some node along the axis; or at some node from which the axis leads here. */
xpi_modal xpi_modal_along(xpi_modal_store *store, xpi_axis axis, xpi_modal formula);
xpi_modal xpi_modal_against(xpi_modal_store *store, xpi_axis axis, xpi_modal formula);

/* Along FOLLOWING_SIBLING, PRECEDING_SIBLING or ANCESTOR, or against it, the formula holds at a
 * node with only nodes where `between` holds on the way to it. */
xpi_modal xpi_modal_along_over(xpi_modal_store *store, xpi_axis axis, xpi_modal between,
                               xpi_modal formula);
xpi_modal xpi_modal_against_over(xpi_modal_store *store, xpi_axis axis, xpi_modal between,
                                 xpi_modal formula);

/* It holds at `count` nodes along the axis, which is one that AT_LEAST allows. The size is linear
 * in the count, but quadratic on DESCENDANT. */
xpi_modal xpi_modal_at_least(xpi_modal_store *store, xpi_axis axis, xpi_modal formula,
                             uint32_t count);

xpi_modal xpi_modal_at_top(xpi_modal_store *store, xpi_modal formula);
/* It holds at some other node of the tree; or at some node. */
xpi_modal xpi_modal_elsewhere(xpi_modal_store *store, xpi_modal formula);
xpi_modal xpi_modal_somewhere(xpi_modal_store *store, xpi_modal formula);
#endif
