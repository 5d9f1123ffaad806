/* Each axis is a relation that takes attributes for children, with a test at one end or both that
 * tells them apart again. */
#include "xpath/formula/modal_axes.h"

static xpi_modal is_attribute(void)
{
    return xpi_modal_kind(XPI_KIND_ATTRIBUTE);
}

static xpi_modal unless_attribute(xpi_modal_store *store, xpi_modal formula)
{
    return xpi_modal_and(store, formula, xpi_modal_not(is_attribute()));
}

static xpi_modal eventually(xpi_modal_store *store, xpi_way way, xpi_modal goal)
{
    return xpi_modal_until(store, way, XPI_MODAL_TRUE, goal);
}

/* Whether the formula is sure to hold at every node of these kinds. */
static bool holds_at_all(const xpi_modal_store *store, xpi_modal formula, xpi_kinds kinds)
{
    return !(xpi_modal_kinds_of(store, xpi_modal_not(formula)) & kinds);
}

static bool holds_at_top(xpi_modal_store *store, xpi_modal formula)
{
    xpi_modal top = xpi_modal_top(store);
    return formula == top || holds_at_all(store, formula, xpi_modal_kinds_of(store, top));
}

static xpi_modal at_parent(xpi_modal_store *store, xpi_modal formula)
{
    if (holds_at_all(store, formula, XPI_KINDS_PARENT))
        return xpi_modal_not(xpi_modal_top(store));
    return eventually(store, XPI_WAY_PREVIOUS, xpi_modal_step(store, XPI_MOVE_UP, formula));
}

static xpi_modal at_ancestor(xpi_modal_store *store, xpi_modal formula)
{
    if (holds_at_top(store, formula))
        return xpi_modal_not(xpi_modal_top(store));
    return eventually(store, XPI_WAY_ABOVE, xpi_modal_step(store, XPI_MOVE_UP, formula));
}

static xpi_modal at_child(xpi_modal_store *store, xpi_modal formula)
{
    /* No attribute comes after a node of another kind. */
    bool is_for_attributes = xpi_modal_kinds_of(store, formula) == XPI_KIND_ATTRIBUTE;
    xpi_modal guard = is_for_attributes ? is_attribute() : XPI_MODAL_TRUE;
    return xpi_modal_step(store, XPI_MOVE_DOWN,
                          xpi_modal_until(store, XPI_WAY_NEXT, guard, formula));
}

static xpi_modal at_descendant(xpi_modal_store *store, xpi_modal formula)
{
    return xpi_modal_step(store, XPI_MOVE_DOWN, eventually(store, XPI_WAY_BELOW, formula));
}

static xpi_modal at_sibling(xpi_modal_store *store, xpi_move move, xpi_modal between,
                            xpi_modal formula)
{
    xpi_way way = move == XPI_MOVE_NEXT ? XPI_WAY_NEXT : XPI_WAY_PREVIOUS;
    if (move == XPI_MOVE_PREVIOUS)
        formula = unless_attribute(store, formula);
    xpi_modal step = xpi_modal_step(store, move, xpi_modal_until(store, way, between, formula));
    return move == XPI_MOVE_NEXT ? unless_attribute(store, step) : step;
}

static xpi_modal at_following(xpi_modal_store *store, xpi_modal formula)
{
    xpi_modal later =
        xpi_modal_step(store, XPI_MOVE_NEXT, eventually(store, XPI_WAY_BELOW, formula));
    return xpi_modal_until(store, XPI_WAY_PARENT, XPI_MODAL_TRUE, later);
}

static xpi_modal at_preceding(xpi_modal_store *store, xpi_modal formula)
{
    xpi_modal within = xpi_modal_or(store, formula, at_descendant(store, formula));
    return eventually(store, XPI_WAY_ABOVE, xpi_modal_step(store, XPI_MOVE_PREVIOUS, within));
}

static xpi_modal one_step(xpi_modal_store *store, xpi_way way, xpi_modal formula)
{
    switch (way) {
    case XPI_WAY_NEXT:
        return xpi_modal_step(store, XPI_MOVE_NEXT, formula);
    case XPI_WAY_PREVIOUS:
        return xpi_modal_step(store, XPI_MOVE_PREVIOUS, formula);
    case XPI_WAY_BELOW:
        return xpi_modal_step(store, XPI_MOVE_DOWN, formula);
    case XPI_WAY_ABOVE:
        return xpi_modal_step(store, XPI_MOVE_UP, formula);
    case XPI_WAY_PARENT:
        return at_parent(store, formula);
    case XPI_WAY_CHILD:
        return at_child(store, formula);
    }
    return XPI_MODAL_FALSE;
}

xpi_modal xpi_modal_until(xpi_modal_store *store, xpi_way way, xpi_modal guard, xpi_modal goal)
{
    if (goal == XPI_MODAL_TRUE || goal == XPI_MODAL_FALSE || guard == XPI_MODAL_FALSE)
        return goal;
    xpi_modal until = 0;
    if (!xpi_modal_declare(store, (const uint32_t[]){way, guard, goal}, &until))
        return until;
    xpi_modal parts[] = {goal, XPI_MODAL_FALSE, XPI_MODAL_FALSE};
    parts[1] = xpi_modal_and(store, guard, one_step(store, way, until));
    if (way == XPI_WAY_BELOW || way == XPI_WAY_ABOVE) {
        xpi_way sideways = way == XPI_WAY_BELOW ? XPI_WAY_NEXT : XPI_WAY_PREVIOUS;
        parts[2] = xpi_modal_and(store, guard, one_step(store, sideways, until));
    }
    xpi_modal_define(store, until, parts, XPI_COUNT_OF(parts));
    return until;
}

static xpi_modal at_ancestor_or_self(xpi_modal_store *store, xpi_modal formula)
{
    if (holds_at_top(store, formula))
        return XPI_MODAL_TRUE;
    return xpi_modal_or(store, formula, at_ancestor(store, formula));
}

xpi_modal xpi_modal_along(xpi_modal_store *store, xpi_axis axis, xpi_modal formula)
{
    switch (axis) {
    case XPI_AXIS_SELF:
        return formula;
    case XPI_AXIS_CHILD:
        return at_child(store, unless_attribute(store, formula));
    case XPI_AXIS_ATTRIBUTE:
        return at_child(store, xpi_modal_and(store, formula, is_attribute()));
    case XPI_AXIS_DESCENDANT:
        return at_descendant(store, unless_attribute(store, formula));
    case XPI_AXIS_DESCENDANT_OR_SELF:
        return xpi_modal_or(store, formula, at_descendant(store, unless_attribute(store, formula)));
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_PRECEDING_SIBLING:
        return xpi_modal_along_over(store, axis, XPI_MODAL_TRUE, formula);
    case XPI_AXIS_FOLLOWING:
        return at_following(store, unless_attribute(store, formula));
    case XPI_AXIS_PRECEDING:
        return at_preceding(store, unless_attribute(store, formula));
    case XPI_AXIS_PARENT:
        return at_parent(store, formula);
    case XPI_AXIS_ANCESTOR:
        return at_ancestor(store, formula);
    case XPI_AXIS_ANCESTOR_OR_SELF:
        return at_ancestor_or_self(store, formula);
    case XPI_AXIS_NAMESPACE:
        break;
    }
    return XPI_MODAL_FALSE;
}

xpi_modal xpi_modal_against(xpi_modal_store *store, xpi_axis axis, xpi_modal formula)
{
    switch (axis) {
    case XPI_AXIS_SELF:
        return formula;
    case XPI_AXIS_CHILD:
        return unless_attribute(store, at_parent(store, formula));
    case XPI_AXIS_ATTRIBUTE:
        return xpi_modal_and(store, at_parent(store, formula), is_attribute());
    case XPI_AXIS_DESCENDANT:
        return unless_attribute(store, at_ancestor(store, formula));
    case XPI_AXIS_DESCENDANT_OR_SELF:
        if (holds_at_top(store, formula) &&
            !(xpi_modal_kinds_of(store, formula) & XPI_KIND_ATTRIBUTE))
            return xpi_modal_not(is_attribute());
        return xpi_modal_or(store, formula, unless_attribute(store, at_ancestor(store, formula)));
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_PRECEDING_SIBLING:
        return xpi_modal_against_over(store, axis, XPI_MODAL_TRUE, formula);
    case XPI_AXIS_FOLLOWING:
        return unless_attribute(store, at_preceding(store, formula));
    case XPI_AXIS_PRECEDING:
        return unless_attribute(store, at_following(store, formula));
    case XPI_AXIS_PARENT:
        return at_child(store, formula);
    case XPI_AXIS_ANCESTOR:
        return at_descendant(store, formula);
    case XPI_AXIS_ANCESTOR_OR_SELF:
        return xpi_modal_or(store, formula, at_descendant(store, formula));
    case XPI_AXIS_NAMESPACE:
        break;
    }
    return XPI_MODAL_FALSE;
}

xpi_modal xpi_modal_along_over(xpi_modal_store *store, xpi_axis axis, xpi_modal between,
                               xpi_modal formula)
{
    if (axis == XPI_AXIS_ANCESTOR)
        return at_parent(store, xpi_modal_until(store, XPI_WAY_PARENT, between, formula));
    xpi_move move = axis == XPI_AXIS_FOLLOWING_SIBLING ? XPI_MOVE_NEXT : XPI_MOVE_PREVIOUS;
    return at_sibling(store, move, between, formula);
}

xpi_modal xpi_modal_against_over(xpi_modal_store *store, xpi_axis axis, xpi_modal between,
                                 xpi_modal formula)
{
    if (axis == XPI_AXIS_ANCESTOR)
        return at_child(store, xpi_modal_until(store, XPI_WAY_CHILD, between, formula));
    xpi_move move = axis == XPI_AXIS_FOLLOWING_SIBLING ? XPI_MOVE_PREVIOUS : XPI_MOVE_NEXT;
    return at_sibling(store, move, between, formula);
}

/* The ways to share `count` nodes between the first child's side and the next sibling's, less those
 * that leave all to one side. `below[i]` says that there are i of them here or below. */
static void push_shares(xpi_modal_store *store, const xpi_modal *below, uint32_t count,
                        xpi_modals *shares)
{
    for (uint32_t down = 1; down < count; down++) {
        xpi_modal first = xpi_modal_step(store, XPI_MOVE_DOWN, below[down]);
        xpi_modal second = xpi_modal_step(store, XPI_MOVE_NEXT, below[count - down]);
        XPI_PUSH(store->arena, shares, xpi_modal_and(store, first, second));
    }
}

static xpi_modal at_least_descendants(xpi_modal_store *store, xpi_modal formula, uint32_t count)
{
    xpi_modal *below = XPI_NEW_ARRAY(store->arena, xpi_modal, (size_t)count + 1);
    xpi_modal beyond = XPI_MODAL_TRUE; /* there are enough, if this node counts as well */
    for (uint32_t wanted = 1; wanted <= count; wanted++) {
        xpi_modals ways = {0};
        push_shares(store, below, wanted, &ways);
        xpi_modal shared = xpi_modal_any(store, ways.items, ways.count);
        xpi_modal goal = xpi_modal_or(store, xpi_modal_and(store, formula, beyond), shared);
        below[wanted] = eventually(store, XPI_WAY_BELOW, goal);
        xpi_modal sides[] = {xpi_modal_step(store, XPI_MOVE_NEXT, below[wanted]), XPI_MODAL_FALSE,
                             shared};
        sides[1] = xpi_modal_step(store, XPI_MOVE_DOWN, below[wanted]);
        beyond = xpi_modal_any(store, sides, XPI_COUNT_OF(sides));
    }
    return xpi_modal_step(store, XPI_MOVE_DOWN, below[count]);
}

xpi_modal xpi_modal_at_least(xpi_modal_store *store, xpi_axis axis, xpi_modal formula,
                             uint32_t count)
{
    if (axis == XPI_AXIS_DESCENDANT)
        return at_least_descendants(store, unless_attribute(store, formula), count);
    xpi_modal rest = XPI_MODAL_TRUE;
    if (axis == XPI_AXIS_ATTRIBUTE)
        formula = xpi_modal_and(store, formula, is_attribute());
    for (uint32_t i = 1; i < count; i++) {
        xpi_modal one = xpi_modal_and(store, formula, rest);
        if (axis == XPI_AXIS_ATTRIBUTE)
            rest = xpi_modal_step(store, XPI_MOVE_NEXT,
                                  xpi_modal_until(store, XPI_WAY_NEXT, is_attribute(), one));
        else
            rest = xpi_modal_along(store,
                                   axis == XPI_AXIS_CHILD ? XPI_AXIS_FOLLOWING_SIBLING : axis, one);
    }
    return xpi_modal_along(store, axis, xpi_modal_and(store, formula, rest));
}

xpi_modal xpi_modal_at_top(xpi_modal_store *store, xpi_modal formula)
{
    if (holds_at_top(store, formula))
        return XPI_MODAL_TRUE;
    return eventually(store, XPI_WAY_ABOVE, xpi_modal_and(store, xpi_modal_top(store), formula));
}

/* Never goes back the way it came, which would make a search revise the nodes behind it. */
xpi_modal xpi_modal_elsewhere(xpi_modal_store *store, xpi_modal formula)
{
    xpi_modal below = eventually(store, XPI_WAY_BELOW, formula);
    xpi_modal down = xpi_modal_step(store, XPI_MOVE_DOWN, below);
    xpi_modal next = xpi_modal_step(store, XPI_MOVE_NEXT, below);
    xpi_modal up = xpi_modal_step(store, XPI_MOVE_UP, xpi_modal_or(store, formula, next));
    xpi_modal back = xpi_modal_step(store, XPI_MOVE_PREVIOUS, xpi_modal_or(store, formula, down));
    xpi_modal above = eventually(store, XPI_WAY_ABOVE, xpi_modal_or(store, up, back));
    return xpi_modal_any(store, (const xpi_modal[]){above, down, next}, 3);
}

xpi_modal xpi_modal_somewhere(xpi_modal_store *store, xpi_modal formula)
{
    if (holds_at_top(store, formula))
        return XPI_MODAL_TRUE;
    return xpi_modal_or(store, formula, xpi_modal_elsewhere(store, formula));
}
