/* The axes, from many nodes at once, and document order. */
#include "xpath/model/evaluator/evaluator.h"

#include <stdlib.h>

typedef struct {
    xpi_evaluator *ev;
    const xpi_step *step;
    xpi_visitor *visit;
    void *data;
    bool is_over;
} walker;

/* Returns whether the node passed the test. */
static inline bool offer(walker *w, xpi_node *node)
{
    xpi_eval_charge(w->ev, 1);
    if (w->is_over || !xpi_node_passes(node, &w->step->test))
        return false;
    xpi_eval_support(w->ev, !w->step->refinement);
    w->is_over = !w->visit(w->data, node);
    return true;
}

/* The first node after the subtree of `node`, within that of `top`, attributes aside. */
static xpi_node *past(const xpi_node *node, const xpi_node *top)
{
    for (; node && node != top; node = node->parent)
        if (node->next)
            return node->next;
    return NULL;
}

static void walk_list(walker *w, xpi_node *node)
{
    for (; node && !w->is_over; node = node->next)
        offer(w, node);
}

/* Whether `node`, which is not before `top`, is in its subtree or an attribute there. */
static bool is_within(xpi_evaluator *ev, const xpi_node *node, const xpi_node *top)
{
    for (; node && node->order > top->order; node = node->parent)
        xpi_eval_charge(ev, 1);
    return node == top;
}

static void walk_descendants(walker *w, xpi_sequence from, bool with_self, bool nearest_only)
{
    for (size_t i = 0; i < from.count && !w->is_over;) {
        xpi_node *top = from.items[i++].node;
        xpi_node *node = with_self ? top : top->first_child;
        while (node && !w->is_over) {
            bool is_enough = offer(w, node) && nearest_only;
            node = node->first_child && !is_enough ? node->first_child : past(node, top);
        }
        if (i == from.count || top->kind == XPI_KIND_ATTRIBUTE)
            continue;
        const xpi_node *end = past(top, NULL);
        for (; i < from.count && (!end || from.items[i].node->order < end->order); i++)
            if (with_self && from.items[i].node->kind == XPI_KIND_ATTRIBUTE)
                offer(w, from.items[i].node);
    }
}

/* An ancestor that comes before the previous starting node is an ancestor of that one too. */
static void walk_ancestors(walker *w, xpi_sequence from, bool with_self, bool nearest_only)
{
    for (size_t i = 0; i < from.count && !w->is_over; i++) {
        uint32_t first_new = i ? from.items[i - 1].node->order + with_self : 0;
        xpi_node *node = with_self ? from.items[i].node : from.items[i].node->parent;
        for (; node && node->order >= first_new && !w->is_over; node = node->parent)
            if (offer(w, node) && nearest_only)
                break;
    }
}

static void walk_siblings(walker *w, xpi_sequence from, bool forward, bool nearest_only)
{
    for (size_t i = 0; i < from.count; i++) {
        xpi_node *node = from.items[i].node;
        if (node->kind == XPI_KIND_ATTRIBUTE)
            continue;
        while (!w->is_over && (node = forward ? node->next : node->previous)) {
            xpi_eval_charge(w->ev, from.count > 1 ? 4 : 0);
            if ((offer(w, node) && nearest_only) || xpi_eval_sorted_has(from, node))
                break;
        }
    }
}

/* Only the starting node that ends first matters. */
static void walk_following(walker *w, xpi_sequence from)
{
    xpi_node *node = from.items[0].node;
    for (size_t i = 1; i < from.count && is_within(w->ev, from.items[i].node, node); i++)
        node = from.items[i].node;
    bool is_attribute = node->kind == XPI_KIND_ATTRIBUTE;
    if (is_attribute && node->parent && node->parent->first_child)
        node = node->parent->first_child;
    else
        node = past(is_attribute ? node->parent : node, NULL);
    for (; node && !w->is_over; node = node->first_child ? node->first_child : past(node, NULL))
        offer(w, node);
}

static void walk_preceding(walker *w, xpi_node *node)
{
    if (node->kind == XPI_KIND_ATTRIBUTE)
        node = node->parent;
    const xpi_node *ancestor = node ? node->parent : NULL;
    while (node && !w->is_over) {
        if (node->previous) {
            for (node = node->previous; node->last_child;)
                node = node->last_child;
        } else {
            node = node->parent;
        }
        if (node && node == ancestor) {
            xpi_eval_charge(w->ev, 1);
            ancestor = node->parent;
        } else if (node) {
            offer(w, node);
        }
    }
}

void xpi_eval_walk(xpi_evaluator *ev, const xpi_step *step, xpi_sequence from, bool nearest_only,
                   xpi_visitor *visit, void *data)
{
    walker w = {ev, step, visit, data, false};
    if (!from.count)
        return;
    xpi_eval_charge(ev, from.count);
    switch (step->axis) {
    case XPI_AXIS_SELF:
        for (size_t i = 0; i < from.count; i++)
            offer(&w, from.items[i].node);
        break;
    case XPI_AXIS_CHILD:
        for (size_t i = 0; i < from.count; i++)
            walk_list(&w, from.items[i].node->first_child);
        break;
    case XPI_AXIS_ATTRIBUTE:
        for (size_t i = 0; i < from.count; i++)
            walk_list(&w, from.items[i].node->first_attribute);
        break;
    case XPI_AXIS_PARENT:
        for (size_t i = 0; i < from.count; i++) {
            xpi_node *parent = from.items[i].node->parent;
            if (parent && (i == 0 || parent != from.items[i - 1].node->parent))
                offer(&w, parent);
        }
        break;
    case XPI_AXIS_DESCENDANT:
    case XPI_AXIS_DESCENDANT_OR_SELF:
        walk_descendants(&w, from, step->axis == XPI_AXIS_DESCENDANT_OR_SELF, nearest_only);
        break;
    case XPI_AXIS_ANCESTOR:
    case XPI_AXIS_ANCESTOR_OR_SELF:
        walk_ancestors(&w, from, step->axis == XPI_AXIS_ANCESTOR_OR_SELF, nearest_only);
        break;
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_PRECEDING_SIBLING:
        walk_siblings(&w, from, step->axis == XPI_AXIS_FOLLOWING_SIBLING, nearest_only);
        break;
    case XPI_AXIS_FOLLOWING:
        walk_following(&w, from);
        break;
    case XPI_AXIS_PRECEDING:
        walk_preceding(&w, from.items[from.count - 1].node);
        break;
    case XPI_AXIS_NAMESPACE:
        for (size_t i = 0; i < from.count; i++)
            xpi_eval_support(ev, from.items[i].node->kind != XPI_KIND_ELEMENT);
        break;
    }
}

static int by_order(const void *left, const void *right)
{
    uint32_t a = ((const xpi_item *)left)->node->order;
    uint32_t b = ((const xpi_item *)right)->node->order;
    return (a > b) - (a < b);
}

void xpi_eval_sort(xpi_evaluator *ev, xpi_sequence *nodes)
{
    xpi_item *items = nodes->items;
    size_t rises = 0;
    for (size_t i = 1; i < nodes->count; i++)
        rises += items[i - 1].node->order < items[i].node->order;
    if (rises + 1 >= nodes->count)
        return;
    if (rises) {
        xpi_eval_charge(ev, 4 * nodes->count);
        qsort(items, nodes->count, sizeof *items, by_order);
    }
    for (size_t i = 0, j = nodes->count - 1; !rises && i < j; i++, j--) {
        xpi_item swapped = items[i];
        items[i] = items[j];
        items[j] = swapped;
    }
    size_t kept = 1;
    for (size_t i = 1; i < nodes->count; i++)
        if (items[i].node != items[kept - 1].node)
            items[kept++] = items[i];
    nodes->count = kept;
}

bool xpi_eval_sorted_has(xpi_sequence nodes, const xpi_node *node)
{
    size_t low = 0;
    for (size_t high = nodes.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (nodes.items[middle].node->order < node->order)
            low = middle + 1;
        else
            high = middle;
    }
    return low < nodes.count && nodes.items[low].node == node;
}
