/* Selections that run along one axis, and so can be counted and have a known first node. */
#include "xpath/formula/lowering.h"
#include "xpath/syntax/inspect.h"

static bool stays(const xpi_nav *nav)
{
    return nav->kind == XPI_NAV_FILTER ||
           (nav->kind == XPI_NAV_STEP && nav->step.axis == XPI_AXIS_SELF);
}

static bool reaches_one(const xpi_nav *nav)
{
    if (nav->kind != XPI_NAV_STEP)
        return nav->kind == XPI_NAV_FILTER || nav->kind == XPI_NAV_TOP ||
               nav->kind == XPI_NAV_START || nav->kind == XPI_NAV_NEAREST;
    const xpi_name *name = &nav->step.test.name;
    return nav->step.axis == XPI_AXIS_SELF || nav->step.axis == XPI_AXIS_PARENT ||
           (nav->step.axis == XPI_AXIS_ATTRIBUTE && name->local && name->uri);
}

/* A relation as a sequence of moves. */
typedef struct {
    const xpi_nav *const *items;
    size_t count;
} moves;

static moves moves_of(const xpi_nav *const *nav)
{
    return (*nav)->kind == XPI_NAV_SEQUENCE ? (moves){(*nav)->parts, (*nav)->part_count}
                                            : (moves){nav, 1};
}

static const xpi_nav *slice(xpi_arena *arena, moves path, size_t start, size_t end)
{
    return xpi_nav_chain(arena, XPI_NAV_SEQUENCE, path.items + start, end - start, NULL);
}

/* How many of the first moves reach at most one node. */
static size_t single_moves(moves path)
{
    size_t count = 0;
    while (count < path.count && reaches_one(path.items[count]))
        count++;
    return count;
}

bool xpi_as_axis(xpi_arena *arena, const xpi_nav *nav, xpi_axis *axis, const xpi_cond **member)
{
    if (nav->kind == XPI_NAV_STEP) {
        *axis = nav->step.axis;
        *member = xpi_cond_test(arena, nav->step.test, nav->source);
        return true;
    }
    bool is_union = nav->kind == XPI_NAV_UNION;
    if ((!is_union && nav->kind != XPI_NAV_SEQUENCE) || nav->part_count == 0)
        return false;
    const xpi_cond **parts = XPI_NEW_ARRAY(arena, const xpi_cond *, nav->part_count);
    if (!xpi_as_axis(arena, nav->parts[0], axis, &parts[0]))
        return false;
    for (size_t i = 1; i < nav->part_count; i++) {
        xpi_axis other = *axis;
        if (is_union ? !xpi_as_axis(arena, nav->parts[i], &other, &parts[i]) || other != *axis
                     : !stays(nav->parts[i]))
            return false;
        if (!is_union)
            parts[i] = xpi_cond_exists(arena, nav->parts[i]);
    }
    *member =
        xpi_cond_chain(arena, is_union ? XPI_COND_OR : XPI_COND_AND, parts, nav->part_count, NULL);
    return true;
}

const xpi_nav *xpi_split_origin(xpi_arena *arena, const xpi_nav **nav)
{
    const xpi_nav *whole = *nav;
    moves path = moves_of(&whole);
    size_t start = single_moves(path);
    *nav = slice(arena, path, start, path.count);
    return slice(arena, path, 0, start);
}

const xpi_cond *xpi_count_along(xpi_arena *arena, xpi_axis axis, const xpi_cond *member,
                                uint32_t count)
{
    if (count == 0)
        return &xpi_cond_true;
    if (axis == XPI_AXIS_FOLLOWING || axis == XPI_AXIS_PRECEDING)
        return NULL;
    if (axis == XPI_AXIS_SELF || axis == XPI_AXIS_PARENT)
        return count > 1 ? &xpi_cond_false : xpi_cond_at_least(arena, axis, member, 1, NULL);
    if (axis != XPI_AXIS_ANCESTOR_OR_SELF && axis != XPI_AXIS_DESCENDANT_OR_SELF)
        return xpi_cond_at_least(arena, axis, member, count, NULL);
    xpi_axis strict = axis == XPI_AXIS_ANCESTOR_OR_SELF ? XPI_AXIS_ANCESTOR : XPI_AXIS_DESCENDANT;
    const xpi_cond *with_self =
        xpi_cond_and(arena, member, xpi_cond_at_least(arena, strict, member, count - 1, NULL));
    return xpi_cond_or(arena, with_self, xpi_cond_at_least(arena, strict, member, count, NULL));
}

static const xpi_cond *none_along(xpi_arena *arena, xpi_axis axis, const xpi_cond *member)
{
    return xpi_cond_not(arena, xpi_cond_at_least(arena, axis, member, 1, NULL));
}

/* The first of the members along the axis, from a node that is known to be the top or not. */
static const xpi_nav *first_along(xpi_arena *arena, const xpi_nav *all, xpi_axis axis,
                                  const xpi_cond *member, bool is_from_top)
{
    if (axis == XPI_AXIS_FOLLOWING_SIBLING)
        return xpi_nav_nearest(arena, axis, member, NULL);
    if (axis == XPI_AXIS_CHILD || axis == XPI_AXIS_PRECEDING_SIBLING)
        return xpi_nav_where(arena, all, none_along(arena, XPI_AXIS_PRECEDING_SIBLING, member));
    if (axis == XPI_AXIS_ANCESTOR || axis == XPI_AXIS_ANCESTOR_OR_SELF)
        return xpi_nav_where(arena, all, none_along(arena, XPI_AXIS_ANCESTOR, member));
    if (axis != XPI_AXIS_DESCENDANT || !is_from_top)
        return NULL;
    const xpi_cond *below_top = xpi_cond_at_least(arena, XPI_AXIS_PARENT, &xpi_cond_true, 1, NULL);
    const xpi_cond *outermost =
        none_along(arena, XPI_AXIS_ANCESTOR, xpi_cond_and(arena, member, below_top));
    return xpi_nav_where(
        arena, all, xpi_cond_and(arena, outermost, none_along(arena, XPI_AXIS_PRECEDING, member)));
}

static bool keeps_to_subtree(moves path, size_t start)
{
    for (size_t i = start; i < path.count; i++) {
        const xpi_nav *move = path.items[i];
        if (move->kind != XPI_NAV_FILTER &&
            (move->kind != XPI_NAV_STEP || move->step.axis > XPI_AXIS_DESCENDANT_OR_SELF))
            return false;
    }
    return true;
}

const xpi_nav *xpi_first_node(xpi_arena *arena, xpi_selection selection)
{
    if (selection.foreign)
        return NULL;
    if (selection.is_single)
        return selection.nav;
    if (selection.nav->size > XPI_LARGEST_REPEATED / 8)
        return NULL;
    moves path = moves_of(&selection.nav);
    size_t start = single_moves(path);
    if (start == path.count)
        return selection.nav;
    size_t end = start + 1;
    while (end < path.count && stays(path.items[end]))
        end++;
    const xpi_nav *all = slice(arena, path, start, end);
    xpi_axis axis = XPI_AXIS_SELF;
    const xpi_cond *member = NULL;
    if (!xpi_as_axis(arena, all, &axis, &member))
        return NULL;
    const xpi_nav *rest = slice(arena, path, end, path.count);
    if (end < path.count) {
        /* The subtrees of siblings do not overlap, so the first that has any has the first. */
        if ((axis != XPI_AXIS_CHILD && axis != XPI_AXIS_FOLLOWING_SIBLING &&
             axis != XPI_AXIS_PRECEDING_SIBLING) ||
            !keeps_to_subtree(path, end))
            return NULL;
        member = xpi_cond_and(arena, member, xpi_cond_exists(arena, rest));
        rest = xpi_first_node(arena, (xpi_selection){.nav = rest});
    }
    bool is_from_top = start > 0 && path.items[0]->kind == XPI_NAV_TOP;
    for (size_t i = 1; i < start; i++)
        is_from_top = is_from_top && stays(path.items[i]);
    const xpi_nav *first = rest ? first_along(arena, all, axis, member, is_from_top) : NULL;
    if (!first)
        return NULL;
    const xpi_nav *parts[] = {slice(arena, path, 0, start), first, rest};
    return xpi_nav_chain(arena, XPI_NAV_SEQUENCE, parts, XPI_COUNT_OF(parts), NULL);
}

const xpi_cond *xpi_count_nodes(xpi_arena *arena, xpi_selection nodes, uint32_t least)
{
    if (nodes.foreign || nodes.nav->size > XPI_LARGEST_REPEATED)
        return NULL;
    const xpi_nav *origin = xpi_split_origin(arena, &nodes.nav);
    if (xpi_nav_is_identity(nodes.nav) || xpi_nav_is_nothing(nodes.nav))
        return &xpi_cond_false;
    xpi_axis axis = XPI_AXIS_SELF;
    const xpi_cond *member = NULL;
    if (!xpi_as_axis(arena, nodes.nav, &axis, &member))
        return NULL;
    const xpi_cond *enough = xpi_count_along(arena, axis, member, least);
    return enough ? xpi_cond_exists(arena, xpi_nav_where(arena, origin, enough)) : NULL;
}

bool xpi_is_node_set(const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_CONTEXT_ITEM:
    case XPI_EXPR_ROOT:
    case XPI_EXPR_STEP:
    case XPI_EXPR_UNION:
    case XPI_EXPR_INTERSECT:
    case XPI_EXPR_EXCEPT:
    case XPI_EXPR_PATTERN:
        return true;
    case XPI_EXPR_PATH:
        return xpi_yields_only_nodes(expr);
    case XPI_EXPR_FILTER:
    case XPI_EXPR_HOSTED:
        return xpi_is_node_set(expr->operands[0]);
    case XPI_EXPR_CALL:
        return xpi_is_call(expr, "current", 0) || xpi_is_call(expr, "root", 0) ||
               xpi_is_call(expr, "id", 1) || xpi_is_call(expr, "key", 2);
    default:
        return false;
    }
}
