#include "analyzer/decide/schema/terms.h"

static const xpi_nav *of_kinds(xpi_arena *arena, xpi_kinds kinds)
{
    return xpi_nav_step(arena, XPI_AXIS_SELF, (xpi_node_test){.kinds = kinds}, NULL);
}

static const xpi_nav *child_along(xpi_arena *arena, xpi_axis axis)
{
    return xpi_nav_then(arena, of_kinds(arena, XPI_KINDS_CHILD), xpi_nav_along(arena, axis));
}

static const xpi_nav *down_to_any(xpi_arena *arena, xpi_axis axis)
{
    const xpi_nav *attributes = xpi_nav_along(arena, XPI_AXIS_ATTRIBUTE);
    if (axis != XPI_AXIS_CHILD)
        attributes =
            xpi_nav_then(arena, xpi_nav_along(arena, XPI_AXIS_DESCENDANT_OR_SELF), attributes);
    return xpi_nav_either(arena, xpi_nav_along(arena, axis), attributes);
}

static const xpi_nav *inverse_axis(xpi_arena *arena, xpi_axis axis)
{
    switch (axis) {
    case XPI_AXIS_SELF:
        return &xpi_nav_identity;
    case XPI_AXIS_CHILD:
        return child_along(arena, XPI_AXIS_PARENT);
    case XPI_AXIS_ATTRIBUTE:
        return xpi_nav_then(arena, of_kinds(arena, XPI_KIND_ATTRIBUTE),
                            xpi_nav_along(arena, XPI_AXIS_PARENT));
    case XPI_AXIS_DESCENDANT:
        return child_along(arena, XPI_AXIS_ANCESTOR);
    case XPI_AXIS_DESCENDANT_OR_SELF:
        return xpi_nav_either(arena, &xpi_nav_identity, child_along(arena, XPI_AXIS_ANCESTOR));
    case XPI_AXIS_FOLLOWING_SIBLING:
        return xpi_nav_along(arena, XPI_AXIS_PRECEDING_SIBLING);
    case XPI_AXIS_PRECEDING_SIBLING:
        return xpi_nav_along(arena, XPI_AXIS_FOLLOWING_SIBLING);
    case XPI_AXIS_FOLLOWING:
        return child_along(arena, XPI_AXIS_PRECEDING);
    case XPI_AXIS_PRECEDING:
        return child_along(arena, XPI_AXIS_FOLLOWING);
    case XPI_AXIS_PARENT:
        return down_to_any(arena, XPI_AXIS_CHILD);
    case XPI_AXIS_ANCESTOR:
        return down_to_any(arena, XPI_AXIS_DESCENDANT);
    case XPI_AXIS_ANCESTOR_OR_SELF:
        return down_to_any(arena, XPI_AXIS_DESCENDANT_OR_SELF);
    case XPI_AXIS_NAMESPACE:
        break;
    }
    return &xpi_nav_nothing;
}

const xpi_nav *xpi_nav_inverse(xpi_arena *arena, const xpi_nav *nav)
{
    if (xpi_nav_stays(nav) || nav->kind == XPI_NAV_ANYWHERE)
        return nav;
    if (nav->kind == XPI_NAV_STEP)
        return xpi_nav_then(arena, xpi_nav_step(arena, XPI_AXIS_SELF, nav->step.test, NULL),
                            inverse_axis(arena, nav->step.axis));
    if (nav->kind == XPI_NAV_TOP)
        return xpi_nav_then(arena, of_kinds(arena, XPI_KIND_DOCUMENT), &xpi_nav_anywhere);
    if (nav->kind != XPI_NAV_SEQUENCE && nav->kind != XPI_NAV_UNION &&
        nav->kind != XPI_NAV_INTERSECT)
        return NULL;
    const xpi_nav **parts = XPI_NEW_ARRAY(arena, const xpi_nav *, nav->part_count);
    for (size_t i = 0; i < nav->part_count; i++) {
        size_t place = nav->kind == XPI_NAV_SEQUENCE ? nav->part_count - 1 - i : i;
        if (!(parts[place] = xpi_nav_inverse(arena, nav->parts[i])))
            return NULL;
    }
    return xpi_nav_chain(arena, nav->kind, parts, nav->part_count, NULL);
}

bool xpi_nav_stays(const xpi_nav *nav)
{
    if (nav->kind == XPI_NAV_STEP)
        return nav->step.axis == XPI_AXIS_SELF;
    for (size_t i = 0; i < nav->part_count; i++)
        if (!xpi_nav_stays(nav->parts[i]))
            return false;
    return nav->kind == XPI_NAV_FILTER || nav->kind >= XPI_NAV_SEQUENCE;
}

const xpi_nav *xpi_nav_among(xpi_arena *arena, const xpi_nav *nearest)
{
    return xpi_nav_where(arena, xpi_nav_along(arena, nearest->nearest.axis),
                         nearest->nearest.condition);
}

const xpi_nav *xpi_nav_through(xpi_arena *arena, const xpi_cond *at_least, uint32_t count)
{
    xpi_axis axis = at_least->counted.axis;
    const xpi_cond *condition = at_least->counted.condition;
    if (axis == XPI_AXIS_DESCENDANT || axis == XPI_AXIS_ATTRIBUTE)
        count = 1;
    const xpi_nav **parts = XPI_NEW_ARRAY(arena, const xpi_nav *, count);
    for (uint32_t i = 0; i < count; i++) {
        parts[i] = condition->kind == XPI_COND_TEST
                       ? xpi_nav_step(arena, axis, condition->test, NULL)
                       : xpi_nav_where(arena, xpi_nav_along(arena, axis), condition);
        if (axis == XPI_AXIS_CHILD)
            axis = XPI_AXIS_FOLLOWING_SIBLING;
    }
    return xpi_nav_chain(arena, XPI_NAV_SEQUENCE, parts, count, NULL);
}
