/* The ways to take one step in a scaffold. A step may end at a node that is there, at a new one, or
 * inside a gap. */
#include "analyzer/decide/schema/scaffold.h"

typedef struct {
    xpi_scaffold *scaffold;
    const xpi_node_test *test;
    xpi_arrival *arrive;
    void *data;
    bool includes_self;
    /* For a step to a sibling: */
    xpi_mark *beside;
    bool is_forward;
} move;

static const xpi_node_test any_parent = {.kinds = XPI_KINDS_PARENT};

static size_t state_of(const move *m)
{
    return m->scaffold->edits.count;
}

static bool is_over(const move *m)
{
    return !xpi_budget_spend(m->scaffold->survey->budget, 2);
}

/* Ends the step at `node`, or else goes back to `state`. */
static bool land(const move *m, xpi_mark *node, size_t state)
{
    if (xpi_scaffold_require(m->scaffold, node, m->test) && m->arrive(m->data, node))
        return true;
    xpi_scaffold_undo(m->scaffold, state);
    return false;
}

static bool land_on_old(const move *m, xpi_mark *node)
{
    return !is_over(m) && land(m, node, state_of(m));
}

static bool land_in_gap(const move *m, xpi_mark *below, bool gap_above, bool gap_below)
{
    size_t state = state_of(m);
    return below->has_gap && m->test->kinds & XPI_KIND_ELEMENT && !is_over(m) &&
           land(m, xpi_scaffold_split(m->scaffold, below, gap_above, gap_below), state);
}

/* Ends the step at `node`, with nothing in the gap above `below`. */
static bool land_closing(const move *m, xpi_mark *below, xpi_mark *node)
{
    size_t state = state_of(m);
    if (below->has_gap)
        xpi_scaffold_edit_node(m->scaffold, below)->has_gap = false;
    return land(m, node, state);
}

typedef bool way(move *m, xpi_mark *from);

static bool try_ways(move *m, xpi_mark *from, way *const *ways, size_t count)
{
    size_t first = xpi_scaffold_first_choice(m->scaffold, count);
    for (size_t i = 0; i < count; i++)
        if (ways[(first + i) % count](m, from))
            return true;
    return false;
}

#define TRY_WAYS(m, from, ...)                                                                     \
    try_ways(m, from, (way *const[]){__VA_ARGS__}, XPI_COUNT_OF(((way *const[]){__VA_ARGS__})))

static bool to_old_parent(move *m, xpi_mark *from)
{
    return from->parent && land_closing(m, from, from->parent);
}

static bool to_new_parent(move *m, xpi_mark *from)
{
    return land_in_gap(m, from, true, false);
}

static bool to_old_ancestor(move *m, xpi_mark *from)
{
    for (xpi_mark *node = m->includes_self ? from : from->parent; node; node = node->parent)
        if (land_on_old(m, node))
            return true;
    return false;
}

static bool to_new_ancestor(move *m, xpi_mark *from)
{
    for (xpi_mark *node = from; node; node = node->parent)
        if (land_in_gap(m, node, true, true))
            return true;
    return false;
}

static bool to_attribute(const move *m, xpi_mark *from)
{
    if (from->kind != XPI_KIND_ELEMENT)
        return false;
    bool is_taken = false;
    for (xpi_mark *node = from->first_child; node; node = node->next) {
        if (node->kind != XPI_KIND_ATTRIBUTE)
            continue;
        if (land_on_old(m, node))
            return true;
        is_taken |= node->name.local && xpi_name_equals(node->name, m->test->name);
    }
    size_t state = state_of(m);
    return !is_taken &&
           land(m, xpi_scaffold_add(m->scaffold, from, NULL, XPI_KIND_ATTRIBUTE), state);
}

typedef XPI_VECTOR(xpi_mark *) mark_list;

/* The children that the step may reach: for a sibling, nearest first. */
static mark_list children_in_reach(const move *m, const xpi_mark *parent)
{
    mark_list list = {0};
    bool is_past = false;
    for (xpi_mark *node = parent->first_child; node; node = node->next) {
        is_past |= node == m->beside;
        if (node != m->beside && node->kind != XPI_KIND_ATTRIBUTE &&
            (!m->beside || is_past == m->is_forward))
            XPI_PUSH(m->scaffold->survey->arena, &list, node);
    }
    for (size_t i = 0, j = list.count; !(m->beside && m->is_forward) && i + 1 < j; i++, j--) {
        xpi_mark *swapped = list.items[i];
        list.items[i] = list.items[j - 1];
        list.items[j - 1] = swapped;
    }
    return list;
}

static bool to_new_child(const move *m, xpi_mark *parent, xpi_kind kind, bool has_gap)
{
    if (!(m->test->kinds & kind) || !parent->types)
        return false;
    mark_list others = children_in_reach(m, parent);
    size_t first = xpi_scaffold_first_choice(m->scaffold, others.count + 1);
    for (size_t turn = 0; turn <= others.count && !is_over(m); turn++) {
        size_t i = (first + turn) % (others.count + 1);
        xpi_mark *previous = i < others.count ? others.items[i] : NULL;
        if (m->beside && m->is_forward)
            previous = i ? others.items[i - 1] : m->beside;
        size_t state = state_of(m);
        xpi_mark *node = xpi_scaffold_add(m->scaffold, parent, previous, kind);
        node->has_gap = has_gap;
        if (land(m, node, state))
            return true;
    }
    return false;
}

static bool to_new_leaf(void *data, xpi_mark *parent)
{
    return to_new_child(data, parent, XPI_KIND_TEXT, false) ||
           to_new_child(data, parent, XPI_KIND_COMMENT, false) ||
           to_new_child(data, parent, XPI_KIND_PI, false);
}

static bool to_old_child(move *m, xpi_mark *parent)
{
    mark_list children = children_in_reach(m, parent);
    for (size_t i = 0; i < children.count && !is_over(m); i++)
        if (land_closing(m, children.items[i], children.items[i]))
            return true;
    return false;
}

static bool to_new_element(move *m, xpi_mark *parent)
{
    return to_new_child(m, parent, XPI_KIND_ELEMENT, false);
}

static bool to_top_of_gap(move *m, xpi_mark *parent)
{
    mark_list children = children_in_reach(m, parent);
    for (size_t i = 0; i < children.count; i++)
        if (land_in_gap(m, children.items[i], false, true))
            return true;
    return false;
}

static bool to_child(void *data, xpi_mark *parent)
{
    return TRY_WAYS(data, parent, to_old_child, to_new_element, to_top_of_gap) ||
           to_new_leaf(data, parent);
}

/* To a new element on a branch that leaves the gap above `below`. */
static bool to_new_branch(const move *m, xpi_mark *below)
{
    if (!below->has_gap || is_over(m))
        return false;
    size_t state = state_of(m);
    xpi_mark *fork = xpi_scaffold_split(m->scaffold, below, true, true);
    if (xpi_scaffold_propagate(m->scaffold, fork) && to_new_child(m, fork, XPI_KIND_ELEMENT, true))
        return true;
    xpi_scaffold_undo(m->scaffold, state);
    return false;
}

static bool to_old_descendant(move *m, xpi_mark *top)
{
    if (m->includes_self && land_on_old(m, top))
        return true;
    for (xpi_mark *node = top; (node = xpi_scaffold_following(node, top));)
        if (node->kind != XPI_KIND_ATTRIBUTE && land_on_old(m, node))
            return true;
    return false;
}

static bool to_new_descendant(move *m, xpi_mark *top)
{
    for (xpi_mark *node = top; node; node = xpi_scaffold_following(node, top))
        if (to_new_child(m, node, XPI_KIND_ELEMENT, true))
            return true;
    return false;
}

static bool to_descendant_by_gap(move *m, xpi_mark *top)
{
    for (xpi_mark *node = top; (node = xpi_scaffold_following(node, top));)
        if (land_in_gap(m, node, true, true) || to_new_branch(m, node))
            return true;
    return false;
}

static bool to_descendant(move *m, xpi_mark *top)
{
    if (TRY_WAYS(m, top, to_old_descendant, to_new_descendant, to_descendant_by_gap))
        return true;
    /* A leaf has no gap above it: its parent is found first. */
    return m->test->kinds & XPI_KINDS_LEAF &&
           xpi_scaffold_move(m->scaffold, top, XPI_AXIS_DESCENDANT_OR_SELF, &any_parent,
                             to_new_leaf, m);
}

bool xpi_scaffold_move(xpi_scaffold *scaffold, xpi_mark *from, xpi_axis axis,
                       const xpi_node_test *test, xpi_arrival *arrive, void *data)
{
    move m = {.scaffold = scaffold, .test = test, .arrive = arrive, .data = data};
    switch (axis) {
    case XPI_AXIS_SELF:
        return land_on_old(&m, from);
    case XPI_AXIS_CHILD:
        return to_child(&m, from);
    case XPI_AXIS_ATTRIBUTE:
        return to_attribute(&m, from);
    case XPI_AXIS_DESCENDANT:
    case XPI_AXIS_DESCENDANT_OR_SELF:
        m.includes_self = axis == XPI_AXIS_DESCENDANT_OR_SELF;
        return to_descendant(&m, from);
    case XPI_AXIS_PARENT:
        return TRY_WAYS(&m, from, to_old_parent, to_new_parent);
    case XPI_AXIS_ANCESTOR:
    case XPI_AXIS_ANCESTOR_OR_SELF:
        m.includes_self = axis == XPI_AXIS_ANCESTOR_OR_SELF;
        return TRY_WAYS(&m, from, to_old_ancestor, to_new_ancestor);
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_PRECEDING_SIBLING:
        m.beside = from;
        m.is_forward = axis == XPI_AXIS_FOLLOWING_SIBLING;
        return from->kind != XPI_KIND_ATTRIBUTE &&
               xpi_scaffold_move(scaffold, from, XPI_AXIS_PARENT, &any_parent, to_child, &m);
    case XPI_AXIS_FOLLOWING:
    case XPI_AXIS_PRECEDING:
    case XPI_AXIS_NAMESPACE:
        break;
    }
    return false;
}
