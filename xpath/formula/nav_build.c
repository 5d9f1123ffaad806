#include "xpath/formula/nav_build.h"

#include <assert.h>

/* A longer chain stays nested in its parent, or each level of nesting would copy it again. */
enum {
    LONGEST_FLATTENED = 256
};

const xpi_nav xpi_nav_nothing = {.kind = XPI_NAV_UNION, .excluded_kinds = XPI_KINDS_ALL, .size = 1};
const xpi_nav xpi_nav_identity = {.kind = XPI_NAV_SEQUENCE, .size = 1};
const xpi_nav xpi_nav_top = {.kind = XPI_NAV_TOP, .size = 1};
const xpi_nav xpi_nav_start = {.kind = XPI_NAV_START, .size = 1};
const xpi_nav xpi_nav_anywhere = {.kind = XPI_NAV_ANYWHERE, .size = 1};
const xpi_cond xpi_cond_true = {.kind = XPI_COND_AND, .size = 1};
const xpi_cond xpi_cond_false = {.kind = XPI_COND_OR, .excluded_kinds = XPI_KINDS_ALL, .size = 1};

static uint32_t add_sizes(uint32_t a, uint32_t b)
{
    return a + b < XPI_MAX_TERM_SIZE ? a + b : XPI_MAX_TERM_SIZE;
}

static xpi_kinds all_but(xpi_kinds kinds)
{
    return XPI_KINDS_ALL & ~kinds;
}

xpi_kinds xpi_axis_kinds(xpi_axis axis, xpi_kinds from)
{
    xpi_kinds below = from & XPI_KINDS_PARENT ? XPI_KINDS_CHILD : 0;
    xpi_kinds above = from & all_but(XPI_KIND_DOCUMENT) ? XPI_KINDS_PARENT : 0;
    switch (axis) {
    case XPI_AXIS_SELF:
        return from;
    case XPI_AXIS_CHILD:
    case XPI_AXIS_DESCENDANT:
        return below;
    case XPI_AXIS_DESCENDANT_OR_SELF:
        return from | below;
    case XPI_AXIS_ATTRIBUTE:
        return from & XPI_KIND_ELEMENT ? XPI_KIND_ATTRIBUTE : 0;
    case XPI_AXIS_NAMESPACE:
        return from & XPI_KIND_ELEMENT ? XPI_KIND_NAMESPACE : 0;
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_PRECEDING_SIBLING:
        return from & XPI_KINDS_CHILD ? XPI_KINDS_CHILD : 0;
    case XPI_AXIS_FOLLOWING:
    case XPI_AXIS_PRECEDING:
        return above ? XPI_KINDS_CHILD : 0;
    case XPI_AXIS_PARENT:
        return from & XPI_KINDS_CHILD ? above : above & XPI_KIND_ELEMENT;
    case XPI_AXIS_ANCESTOR:
        return above;
    case XPI_AXIS_ANCESTOR_OR_SELF:
        return from | above;
    }
    return XPI_KINDS_ALL;
}

/* Takes constant time: a chain knows its kinds only as they are from any node. */
static xpi_kinds kinds_of_part(const xpi_nav *nav, xpi_kinds from)
{
    if (nav->kind == XPI_NAV_STEP)
        from = xpi_axis_kinds(nav->step.axis, from);
    else if (from && nav->kind != XPI_NAV_FILTER)
        from = XPI_KINDS_MODELLED;
    return from & ~nav->excluded_kinds;
}

xpi_kinds xpi_nav_kinds(const xpi_nav *nav, xpi_kinds from)
{
    if (nav->kind != XPI_NAV_SEQUENCE)
        return kinds_of_part(nav, from);
    for (size_t i = 0; i < nav->part_count; i++)
        from = kinds_of_part(nav->parts[i], from);
    return from;
}

static xpi_nav *new_nav(xpi_arena *arena, xpi_nav_kind kind, const xpi_expr *source)
{
    xpi_nav *nav = xpi_alloc_raw(arena, sizeof *nav);
    *nav = (xpi_nav){.kind = kind, .size = 1, .source = source};
    return nav;
}

static xpi_cond *new_cond(xpi_arena *arena, xpi_cond_kind kind, const xpi_expr *source)
{
    xpi_cond *cond = xpi_alloc_raw(arena, sizeof *cond);
    *cond = (xpi_cond){.kind = kind, .size = 1, .source = source};
    return cond;
}

static bool passes_every_node(xpi_node_test test)
{
    return (test.kinds & XPI_KINDS_MODELLED) == XPI_KINDS_MODELLED;
}

const xpi_nav *xpi_nav_step(xpi_arena *arena, xpi_axis axis, xpi_node_test test,
                            const xpi_expr *source)
{
    assert(axis != XPI_AXIS_NAMESPACE);
    test.kinds &= XPI_KINDS_MODELLED;
    if (!test.kinds)
        return &xpi_nav_nothing;
    if (axis == XPI_AXIS_SELF && passes_every_node(test))
        return &xpi_nav_identity;
    xpi_kinds reached = test.kinds & xpi_axis_kinds(axis, XPI_KINDS_MODELLED);
    if (reached)
        test.kinds = reached;
    xpi_nav *nav = new_nav(arena, XPI_NAV_STEP, source);
    nav->excluded_kinds = all_but(reached);
    nav->step.axis = axis;
    nav->step.test = test;
    return nav;
}

const xpi_nav *xpi_nav_along(xpi_arena *arena, xpi_axis axis)
{
    return xpi_nav_step(arena, axis, (xpi_node_test){.kinds = XPI_KINDS_MODELLED}, NULL);
}

const xpi_nav *xpi_nav_filter(xpi_arena *arena, const xpi_cond *condition)
{
    if (xpi_cond_is_true(condition))
        return &xpi_nav_identity;
    if (xpi_cond_is_false(condition))
        return &xpi_nav_nothing;
    if (condition->kind == XPI_COND_TEST)
        return xpi_nav_step(arena, XPI_AXIS_SELF, condition->test, condition->source);
    xpi_nav *nav = new_nav(arena, XPI_NAV_FILTER, condition->source);
    nav->excluded_kinds = condition->excluded_kinds;
    nav->size = add_sizes(1, condition->size);
    nav->condition = condition;
    return nav;
}

const xpi_nav *xpi_nav_nearest(xpi_arena *arena, xpi_axis axis, const xpi_cond *condition,
                               const xpi_expr *source)
{
    if (xpi_cond_is_false(condition))
        return &xpi_nav_nothing;
    xpi_nav *nav = new_nav(arena, XPI_NAV_NEAREST, source);
    nav->excluded_kinds =
        condition->excluded_kinds | all_but(xpi_axis_kinds(axis, XPI_KINDS_MODELLED));
    nav->size = add_sizes(1, condition->size);
    nav->nearest.axis = axis;
    nav->nearest.condition = condition;
    return nav;
}

const xpi_nav *xpi_nav_bounds(xpi_arena *arena, const xpi_nav *lower, const xpi_nav *upper,
                              const xpi_expr *source)
{
    if (lower == upper || xpi_nav_is_nothing(upper))
        return upper;
    const xpi_nav *parts[] = {lower, upper};
    xpi_nav *nav = new_nav(arena, XPI_NAV_BOUNDS, source);
    nav->excluded_kinds = upper->excluded_kinds;
    nav->size = add_sizes(lower->size, upper->size);
    nav->part_count = 2;
    nav->parts = xpi_copy(arena, parts, sizeof parts);
    return nav;
}

static xpi_kinds excluded_by_chain(const xpi_nav *chain)
{
    if (chain->kind == XPI_NAV_SEQUENCE)
        return all_but(xpi_nav_kinds(chain, XPI_KINDS_MODELLED));
    xpi_kinds excluded = chain->parts[0]->excluded_kinds;
    for (size_t i = 1; i < chain->part_count; i++) {
        if (chain->kind == XPI_NAV_UNION)
            excluded &= chain->parts[i]->excluded_kinds;
        else if (chain->kind == XPI_NAV_INTERSECT)
            excluded |= chain->parts[i]->excluded_kinds;
    }
    return excluded;
}

static bool is_spliced(const xpi_nav *part, xpi_nav_kind kind, size_t place)
{
    if (kind == XPI_NAV_EXCEPT && place > 0)
        return xpi_nav_is_nothing(part);
    return part->kind == kind && part->part_count <= LONGEST_FLATTENED;
}

static bool empties(const xpi_nav *part, xpi_nav_kind kind, size_t place)
{
    return xpi_nav_is_nothing(part) && kind != XPI_NAV_UNION &&
           (kind != XPI_NAV_EXCEPT || place == 0);
}

const xpi_nav *xpi_nav_chain(xpi_arena *arena, xpi_nav_kind kind, const xpi_nav *const *parts,
                             size_t count, const xpi_expr *source)
{
    assert(count > 0 || kind == XPI_NAV_SEQUENCE || kind == XPI_NAV_UNION);
    if (count == 1)
        return parts[0];
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        if (empties(parts[i], kind, i))
            return &xpi_nav_nothing;
        total += is_spliced(parts[i], kind, i) ? parts[i]->part_count : 1;
    }
    if (total == 0)
        return kind == XPI_NAV_UNION ? &xpi_nav_nothing : &xpi_nav_identity;
    const xpi_nav **flat = xpi_alloc_raw(arena, total * sizeof(const xpi_nav *));
    const xpi_nav **next = flat;
    uint32_t size = 1;
    for (size_t i = 0; i < count; i++) {
        size = add_sizes(size, parts[i]->size);
        if (!is_spliced(parts[i], kind, i))
            *next++ = parts[i];
        else
            for (size_t j = 0; j < parts[i]->part_count; j++)
                *next++ = parts[i]->parts[j];
    }
    if (total == 1)
        return flat[0];
    xpi_nav *nav = new_nav(arena, kind, source);
    nav->size = size;
    nav->part_count = total;
    nav->parts = flat;
    nav->excluded_kinds = excluded_by_chain(nav);
    return nav;
}

const xpi_nav *xpi_nav_then(xpi_arena *arena, const xpi_nav *first, const xpi_nav *second)
{
    if (xpi_nav_is_identity(first))
        return second;
    if (xpi_nav_is_identity(second))
        return first;
    return xpi_nav_chain(arena, XPI_NAV_SEQUENCE, (const xpi_nav *[]){first, second}, 2, NULL);
}

const xpi_nav *xpi_nav_either(xpi_arena *arena, const xpi_nav *first, const xpi_nav *second)
{
    return xpi_nav_chain(arena, XPI_NAV_UNION, (const xpi_nav *[]){first, second}, 2, NULL);
}

const xpi_nav *xpi_nav_where(xpi_arena *arena, const xpi_nav *nav, const xpi_cond *condition)
{
    /* A step along an axis alone takes a test as its own. */
    if (nav->kind == XPI_NAV_STEP && !nav->source && condition->kind == XPI_COND_TEST) {
        xpi_node_test test = xpi_node_test_meet(nav->step.test, condition->test);
        if (test.kinds)
            return xpi_nav_step(arena, nav->step.axis, test, condition->source);
    }
    return xpi_nav_then(arena, nav, xpi_nav_filter(arena, condition));
}

const xpi_cond *xpi_cond_test(xpi_arena *arena, xpi_node_test test, const xpi_expr *source)
{
    test.kinds &= XPI_KINDS_MODELLED;
    if (!test.kinds)
        return &xpi_cond_false;
    if (passes_every_node(test))
        return &xpi_cond_true;
    xpi_cond *cond = new_cond(arena, XPI_COND_TEST, source);
    cond->excluded_kinds = all_but(test.kinds);
    cond->test = test;
    return cond;
}

const xpi_cond *xpi_cond_has_kind(xpi_arena *arena, xpi_kinds kinds)
{
    return xpi_cond_test(arena, (xpi_node_test){.kinds = kinds}, NULL);
}

const xpi_cond *xpi_cond_not(xpi_arena *arena, const xpi_cond *cond)
{
    if (xpi_cond_is_true(cond))
        return &xpi_cond_false;
    if (xpi_cond_is_false(cond))
        return &xpi_cond_true;
    if (cond->kind == XPI_COND_NOT)
        return cond->parts[0];
    if (cond->kind == XPI_COND_TEST && !cond->test.name.local && !cond->test.name.uri)
        return xpi_cond_test(arena, (xpi_node_test){.kinds = all_but(cond->test.kinds)},
                             cond->source);
    const xpi_cond **parts = xpi_alloc_raw(arena, sizeof(const xpi_cond *));
    parts[0] = cond;
    xpi_cond *negation = new_cond(arena, XPI_COND_NOT, cond->source);
    negation->size = add_sizes(1, cond->size);
    negation->part_count = 1;
    negation->parts = parts;
    return negation;
}

static bool is_cond_spliced(const xpi_cond *part, xpi_cond_kind kind)
{
    return part->kind == kind && part->part_count <= LONGEST_FLATTENED;
}

const xpi_cond *xpi_cond_chain(xpi_arena *arena, xpi_cond_kind kind, const xpi_cond *const *parts,
                               size_t count, const xpi_expr *source)
{
    assert(kind == XPI_COND_AND || kind == XPI_COND_OR);
    if (count == 1)
        return parts[0];
    bool is_and = kind == XPI_COND_AND;
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_and ? xpi_cond_is_false(parts[i]) : xpi_cond_is_true(parts[i]))
            return parts[i];
        total += is_cond_spliced(parts[i], kind) ? parts[i]->part_count : 1;
    }
    if (total == 0)
        return is_and ? &xpi_cond_true : &xpi_cond_false;
    const xpi_cond **flat = xpi_alloc_raw(arena, total * sizeof(const xpi_cond *));
    const xpi_cond **next = flat;
    uint32_t size = 1;
    xpi_kinds excluded = is_and ? 0 : XPI_KINDS_ALL;
    for (size_t i = 0; i < count; i++) {
        size = add_sizes(size, parts[i]->size);
        excluded =
            is_and ? excluded | parts[i]->excluded_kinds : excluded & parts[i]->excluded_kinds;
        if (!is_cond_spliced(parts[i], kind))
            *next++ = parts[i];
        else
            for (size_t j = 0; j < parts[i]->part_count; j++)
                *next++ = parts[i]->parts[j];
    }
    if (total == 1)
        return flat[0];
    xpi_cond *cond = new_cond(arena, kind, source);
    cond->excluded_kinds = excluded;
    cond->size = size;
    cond->part_count = total;
    cond->parts = flat;
    return cond;
}

const xpi_cond *xpi_cond_and(xpi_arena *arena, const xpi_cond *first, const xpi_cond *second)
{
    if (xpi_cond_is_true(first))
        return second;
    if (xpi_cond_is_true(second))
        return first;
    return xpi_cond_chain(arena, XPI_COND_AND, (const xpi_cond *[]){first, second}, 2, NULL);
}

const xpi_cond *xpi_cond_or(xpi_arena *arena, const xpi_cond *first, const xpi_cond *second)
{
    if (xpi_cond_is_false(first))
        return second;
    if (xpi_cond_is_false(second))
        return first;
    return xpi_cond_chain(arena, XPI_COND_OR, (const xpi_cond *[]){first, second}, 2, NULL);
}

/* Judged by the first move alone. */
static xpi_kinds kinds_that_cannot_start(const xpi_nav *path)
{
    const xpi_nav *first = path->kind == XPI_NAV_SEQUENCE ? path->parts[0] : path;
    if (first->kind == XPI_NAV_FILTER)
        return first->excluded_kinds;
    if (first->kind != XPI_NAV_STEP)
        return 0;
    if (first->step.axis == XPI_AXIS_SELF)
        return first->excluded_kinds;
    if (first->step.axis == XPI_AXIS_ATTRIBUTE)
        return all_but(XPI_KIND_ELEMENT);
    if (first->step.axis == XPI_AXIS_CHILD || first->step.axis == XPI_AXIS_DESCENDANT)
        return all_but(XPI_KINDS_PARENT);
    return 0;
}

const xpi_cond *xpi_cond_exists(xpi_arena *arena, const xpi_nav *path)
{
    if (xpi_nav_is_nothing(path))
        return &xpi_cond_false;
    if (xpi_nav_is_identity(path) || path->kind == XPI_NAV_TOP || path->kind == XPI_NAV_START ||
        path->kind == XPI_NAV_ANYWHERE)
        return &xpi_cond_true;
    if (path->kind == XPI_NAV_FILTER)
        return path->condition;
    if (path->kind == XPI_NAV_STEP && path->step.axis == XPI_AXIS_SELF)
        return xpi_cond_test(arena, path->step.test, path->source);
    if (path->kind == XPI_NAV_NEAREST)
        path =
            xpi_nav_where(arena, xpi_nav_along(arena, path->nearest.axis), path->nearest.condition);
    xpi_cond *cond = new_cond(arena, XPI_COND_EXISTS, path->source);
    cond->excluded_kinds = kinds_that_cannot_start(path);
    cond->size = add_sizes(1, path->size);
    cond->path = path;
    return cond;
}

const xpi_cond *xpi_cond_at_least(xpi_arena *arena, xpi_axis axis, const xpi_cond *condition,
                                  uint32_t count, const xpi_expr *source)
{
    if (count == 0)
        return &xpi_cond_true;
    if (count == 1 || xpi_cond_is_false(condition))
        return xpi_cond_exists(arena, xpi_nav_where(arena, xpi_nav_along(arena, axis), condition));
    xpi_cond *cond = new_cond(arena, XPI_COND_AT_LEAST, source);
    cond->size = add_sizes(1, condition->size);
    cond->counted.axis = axis;
    cond->counted.condition = condition;
    cond->counted.count = count;
    return cond;
}

const xpi_cond *xpi_cond_atom(xpi_arena *arena, const xpi_atom *atom)
{
    xpi_cond *cond = new_cond(arena, XPI_COND_ATOM, atom->source);
    cond->atom = atom;
    return cond;
}

const xpi_cond *xpi_cond_join(xpi_arena *arena, const xpi_nav *left, xpi_relation relation,
                              const xpi_nav *right, const xpi_atom *atom)
{
    if (xpi_nav_is_nothing(left) || xpi_nav_is_nothing(right))
        return &xpi_cond_false;
    xpi_cond *cond = new_cond(arena, XPI_COND_JOIN, atom->source);
    cond->size = add_sizes(left->size, right->size);
    cond->join.left = left;
    cond->join.right = right;
    cond->join.relation = relation;
    cond->join.atom = atom;
    return cond;
}

const xpi_cond *xpi_cond_bounds(xpi_arena *arena, const xpi_cond *lower, const xpi_cond *upper,
                                const xpi_expr *source)
{
    if (lower == upper || xpi_cond_is_false(upper))
        return upper;
    if (xpi_cond_is_true(lower))
        return lower;
    const xpi_cond *parts[] = {lower, upper};
    xpi_cond *cond = new_cond(arena, XPI_COND_BOUNDS, source);
    cond->excluded_kinds = upper->excluded_kinds;
    cond->size = add_sizes(lower->size, upper->size);
    cond->part_count = 2;
    cond->parts = xpi_copy(arena, parts, sizeof parts);
    return cond;
}
