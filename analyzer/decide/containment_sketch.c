/* Whatever cannot be drawn is left out, which only says less. */
#include "analyzer/decide/containment_sketch.h"

#include "xpath/formula/nav_build.h"

enum {
    NO_NODE = XPI_SKETCH_NO_NODE
};

static unsigned draw_path(xpi_sketch *sketch, const xpi_nav *nav, unsigned from, bool branches);

void xpi_sketch_init(xpi_sketch *sketch, int64_t work)
{
    sketch->union_count = sketch->depth = 0;
    sketch->work_left = work;
}

static void narrow(xpi_sketch *sketch, unsigned node, xpi_node_test test)
{
    xpi_node_test *known = &sketch->nodes[node].test;
    *known = xpi_node_test_meet(*known, test);
    sketch->is_impossible |= !known->kinds;
}

static void narrow_kinds(xpi_sketch *sketch, unsigned node, xpi_kinds kinds)
{
    sketch->nodes[node].test.kinds &= kinds;
    sketch->is_impossible |= !sketch->nodes[node].test.kinds;
}

/* There is room for it. */
static unsigned add_node(xpi_sketch *sketch, xpi_kinds kinds)
{
    unsigned node = sketch->node_count++;
    sketch->nodes[node] =
        (xpi_sketch_node){.test.kinds = kinds,
                          .parent = NO_NODE,
                          .above = xpi_sketch_only(node) | xpi_sketch_only(XPI_SKETCH_TOP)};
    return node;
}

static unsigned add_along(xpi_sketch *sketch, xpi_axis axis, unsigned from)
{
    return add_node(sketch, xpi_axis_kinds(axis, sketch->nodes[from].test.kinds));
}

static unsigned parent_of(xpi_sketch *sketch, unsigned node)
{
    sketch->is_impossible |= node == XPI_SKETCH_TOP;
    narrow_kinds(sketch, node, ~(xpi_kinds)XPI_KIND_DOCUMENT);
    if (sketch->nodes[node].parent == NO_NODE)
        sketch->nodes[node].parent = add_along(sketch, XPI_AXIS_PARENT, node);
    return sketch->nodes[node].parent;
}

static unsigned add_child(xpi_sketch *sketch, xpi_axis axis, unsigned parent)
{
    narrow_kinds(sketch, parent, axis == XPI_AXIS_CHILD ? XPI_KINDS_PARENT : XPI_KIND_ELEMENT);
    unsigned child = add_along(sketch, axis, parent);
    sketch->nodes[child].parent = parent;
    return child;
}

static unsigned add_below(xpi_sketch *sketch, unsigned upper)
{
    unsigned lower = add_along(sketch, XPI_AXIS_DESCENDANT_OR_SELF, upper);
    sketch->nodes[lower].above |= xpi_sketch_only(upper);
    return lower;
}

static unsigned add_above(xpi_sketch *sketch, unsigned lower)
{
    unsigned upper = add_along(sketch, XPI_AXIS_ANCESTOR_OR_SELF, lower);
    sketch->nodes[lower].above |= xpi_sketch_only(upper);
    return upper;
}

static unsigned add_sibling(xpi_sketch *sketch, xpi_axis axis, unsigned from)
{
    narrow_kinds(sketch, from, XPI_KINDS_CHILD);
    unsigned sibling = add_child(sketch, XPI_AXIS_CHILD, parent_of(sketch, from));
    if (axis == XPI_AXIS_FOLLOWING_SIBLING)
        sketch->nodes[sibling].earlier |= xpi_sketch_only(from);
    else
        sketch->nodes[from].earlier |= xpi_sketch_only(sibling);
    return sibling;
}

/* Adds two nodes at most. */
static unsigned draw_axis(xpi_sketch *sketch, xpi_axis axis, unsigned from)
{
    switch (axis) {
    case XPI_AXIS_SELF:
        return from;
    case XPI_AXIS_CHILD:
    case XPI_AXIS_ATTRIBUTE:
        return add_child(sketch, axis, from);
    case XPI_AXIS_DESCENDANT:
        return add_child(sketch, XPI_AXIS_CHILD, add_below(sketch, from));
    case XPI_AXIS_DESCENDANT_OR_SELF:
        return add_below(sketch, from);
    case XPI_AXIS_PARENT:
        return parent_of(sketch, from);
    case XPI_AXIS_ANCESTOR:
        return add_above(sketch, parent_of(sketch, from));
    case XPI_AXIS_ANCESTOR_OR_SELF:
        return add_above(sketch, from);
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_PRECEDING_SIBLING:
        return add_sibling(sketch, axis, from);
    case XPI_AXIS_FOLLOWING:
    case XPI_AXIS_PRECEDING:
    case XPI_AXIS_NAMESPACE:
        break;
    }
    return add_along(sketch, axis, from);
}

static unsigned draw_move(xpi_sketch *sketch, const xpi_nav *nav, xpi_axis axis, unsigned from)
{
    unsigned to = draw_axis(sketch, axis, from);
    if (axis != XPI_AXIS_SELF && axis != XPI_AXIS_PARENT) {
        sketch->nodes[to].arrival = nav;
        sketch->nodes[to].source = from;
    }
    return to;
}

static void draw_cond(xpi_sketch *sketch, const xpi_cond *cond, unsigned node, bool holds)
{
    if (!xpi_sketch_enter(sketch))
        return;
    if (cond->kind == XPI_COND_NOT) {
        draw_cond(sketch, cond->parts[0], node, !holds);
    } else if (cond->kind == XPI_COND_BOUNDS) {
        draw_cond(sketch, cond->parts[holds], node, holds);
    } else if (cond->kind == (holds ? XPI_COND_AND : XPI_COND_OR)) {
        for (size_t i = 0; i < cond->part_count; i++)
            draw_cond(sketch, cond->parts[i], node, holds);
    } else if (cond->kind == XPI_COND_TEST && holds) {
        narrow(sketch, node, cond->test);
    } else {
        if (sketch->claim_count < XPI_SKETCH_CLAIMS)
            sketch->claims[sketch->claim_count++] = (xpi_sketch_claim){cond, node, holds};
        if (cond->kind == XPI_COND_EXISTS && holds)
            draw_path(sketch, cond->path, node, false);
    }
    sketch->depth--;
}

static unsigned draw_branch(xpi_sketch *sketch, const xpi_nav *nav, unsigned from)
{
    if (sketch->unions_met == XPI_SKETCH_UNIONS)
        return NO_NODE;
    unsigned index = sketch->unions_met++;
    if (index == sketch->union_count)
        sketch->unions[sketch->union_count++].taken = 0;
    sketch->unions[index].count = nav->part_count;
    size_t taken = sketch->unions[index].taken;
    return taken < nav->part_count ? draw_path(sketch, nav->parts[taken], from, true) : NO_NODE;
}

static unsigned draw_by_kind(xpi_sketch *sketch, const xpi_nav *nav, unsigned from, bool branches)
{
    unsigned to = from;
    switch (nav->kind) {
    case XPI_NAV_STEP:
        to = draw_move(sketch, nav, nav->step.axis, from);
        narrow(sketch, to, nav->step.test);
        return to;
    case XPI_NAV_NEAREST:
        to = draw_move(sketch, nav, nav->nearest.axis, from);
        draw_cond(sketch, nav->nearest.condition, to, true);
        return to;
    case XPI_NAV_FILTER:
        draw_cond(sketch, nav->condition, from, true);
        return from;
    case XPI_NAV_TOP:
        return XPI_SKETCH_TOP;
    case XPI_NAV_START:
        return sketch->start;
    case XPI_NAV_ANYWHERE:
        return add_node(sketch, XPI_KINDS_MODELLED);
    case XPI_NAV_SEQUENCE:
        for (size_t i = 0; i < nav->part_count && to != NO_NODE; i++)
            to = draw_path(sketch, nav->parts[i], to, branches);
        return to;
    case XPI_NAV_UNION:
        sketch->is_impossible |= nav->part_count == 0;
        return branches && nav->part_count ? draw_branch(sketch, nav, from) : NO_NODE;
    case XPI_NAV_INTERSECT:
        for (size_t i = 1; i < nav->part_count; i++)
            draw_path(sketch, nav->parts[i], from, false);
        return draw_path(sketch, nav->parts[0], from, branches);
    case XPI_NAV_EXCEPT:
        return draw_path(sketch, nav->parts[0], from, branches);
    case XPI_NAV_BOUNDS:
        return draw_path(sketch, nav->parts[1], from, branches);
    }
    return NO_NODE;
}

static unsigned draw_path(xpi_sketch *sketch, const xpi_nav *nav, unsigned from, bool branches)
{
    if (sketch->node_count + 2 > XPI_SKETCH_NODES || !xpi_sketch_enter(sketch))
        return NO_NODE;
    unsigned to = draw_by_kind(sketch, nav, from, branches);
    sketch->depth--;
    return to;
}

static void close_relations(xpi_sketch *sketch)
{
    xpi_sketch_node *nodes = sketch->nodes;
    unsigned count = sketch->node_count;
    for (unsigned i = 0; i < count; i++)
        nodes[i].above |= xpi_sketch_only(nodes[i].parent);
    for (unsigned via = 0; via < count; via++) {
        for (unsigned i = 0; i < count; i++) {
            if (nodes[i].above & xpi_sketch_only(via))
                nodes[i].above |= nodes[via].above;
            if (nodes[i].earlier & xpi_sketch_only(via))
                nodes[i].earlier |= nodes[via].earlier;
        }
    }
    sketch->work_left -= count * count / 8;
}

void xpi_sketch_draw(xpi_sketch *sketch, const xpi_problem *problem, const xpi_nav *path)
{
    sketch->node_count = sketch->claim_count = sketch->unions_met = 0;
    sketch->is_impossible = false;
    sketch->start = sketch->selected = NO_NODE;
    add_node(sketch, problem->trees == XPI_TREES_ANY ? XPI_KINDS_MODELLED : XPI_KIND_DOCUMENT);
    sketch->start = draw_path(sketch, problem->context, XPI_SKETCH_TOP, true);
    if (sketch->start != NO_NODE)
        sketch->selected = draw_path(sketch, path, sketch->start, true);
    close_relations(sketch);
}

bool xpi_sketch_next_branch(xpi_sketch *sketch)
{
    for (; sketch->union_count; sketch->union_count--) {
        unsigned last = sketch->union_count - 1;
        if (++sketch->unions[last].taken < sketch->unions[last].count)
            return true;
    }
    return false;
}
