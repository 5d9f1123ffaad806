#include "analyzer/decide/paths/filters.h"

#include "analyzer/decide/draft.h"

static const xpi_node_test ANY_NODE = {.kinds = XPI_KINDS_MODELLED};
static const xpi_node_test NO_NODE = {.kinds = 0};

static xpi_node_test unknown(xpi_filters *self)
{
    self->is_exact = false;
    return ANY_NODE;
}

/* The least test that holds both. */
static xpi_node_test join(xpi_filters *self, xpi_node_test a, xpi_node_test b)
{
    if (!a.kinds || !b.kinds)
        return a.kinds ? a : b;
    if (xpi_name_equals(a.name, b.name))
        return (xpi_node_test){a.kinds | b.kinds, a.name};
    bool a_is_plain = !a.name.local && !a.name.uri;
    bool b_is_plain = !b.name.local && !b.name.uri;
    self->is_exact &=
        (a_is_plain && !(b.kinds & ~a.kinds)) || (b_is_plain && !(a.kinds & ~b.kinds));
    return (xpi_node_test){.kinds = a.kinds | b.kinds};
}

static xpi_node_test step_start(xpi_filters *self, const xpi_nav *step, xpi_node_test end)
{
    end = xpi_node_test_meet(end, step->step.test);
    xpi_node_test parent = {.kinds = end.kinds & XPI_KINDS_CHILD ? XPI_KINDS_PARENT : 0};
    switch (step->step.axis) {
    case XPI_AXIS_SELF:
        return end;
    case XPI_AXIS_CHILD:
    case XPI_AXIS_DESCENDANT:
        return parent;
    case XPI_AXIS_DESCENDANT_OR_SELF:
        return join(self, end, parent);
    case XPI_AXIS_ATTRIBUTE:
        return (xpi_node_test){.kinds = end.kinds & XPI_KIND_ATTRIBUTE ? XPI_KIND_ELEMENT : 0};
    default:
        return end.kinds ? unknown(self) : NO_NODE;
    }
}

/* The test for the nodes from which `nav` can reach one that passes `end`. */
static xpi_node_test path_start(xpi_filters *self, const xpi_nav *nav, xpi_node_test end)
{
    if (!xpi_budget_spend(self->budget, 3))
        return unknown(self);
    switch (nav->kind) {
    case XPI_NAV_STEP:
        return step_start(self, nav, end);
    case XPI_NAV_FILTER:
        return xpi_node_test_meet(end, xpi_filter_test(self, nav->condition));
    case XPI_NAV_SEQUENCE:
        for (size_t i = nav->part_count; i-- > 0;)
            end = path_start(self, nav->parts[i], end);
        return end;
    case XPI_NAV_UNION: {
        xpi_node_test start = NO_NODE;
        for (size_t i = 0; i < nav->part_count; i++)
            start = join(self, start, path_start(self, nav->parts[i], end));
        return start;
    }
    case XPI_NAV_BOUNDS:
        return path_start(self, nav->parts[1], end);
    default:
        return unknown(self);
    }
}

xpi_node_test xpi_filter_test(xpi_filters *filters, const xpi_cond *condition)
{
    xpi_node_test test = condition->kind == XPI_COND_OR ? NO_NODE : ANY_NODE;
    if (!xpi_budget_spend(filters->budget, 3))
        return unknown(filters);
    switch (condition->kind) {
    case XPI_COND_AND:
        for (size_t i = 0; i < condition->part_count; i++)
            test = xpi_node_test_meet(test, xpi_filter_test(filters, condition->parts[i]));
        return test;
    case XPI_COND_OR:
        for (size_t i = 0; i < condition->part_count; i++)
            test = join(filters, test, xpi_filter_test(filters, condition->parts[i]));
        return test;
    case XPI_COND_TEST:
        return condition->test;
    case XPI_COND_EXISTS:
        return path_start(filters, condition->path, ANY_NODE);
    case XPI_COND_BOUNDS:
        return xpi_filter_test(filters, condition->parts[1]);
    default:
        return unknown(filters);
    }
}

static xpi_node *document_element(const xpi_filters *self, const xpi_node *node)
{
    if (node->kind != XPI_KIND_DOCUMENT || self->trees != XPI_TREES_DOCUMENTS)
        return NULL;
    xpi_node *child = node->first_child;
    while (child && child->kind != XPI_KIND_ELEMENT)
        child = child->next;
    return child;
}

static bool may_pass(const xpi_node *node, xpi_node_test test)
{
    return (node->kind & test.kinds) && xpi_names_meet(node->name, test.name);
}

static void make_pass(xpi_node *node, xpi_node_test test)
{
    node->name = xpi_node_test_meet((xpi_node_test){node->kind, node->name}, test).name;
}

xpi_node *xpi_grow_child(xpi_filters *filters, xpi_node *parent, xpi_node_test test)
{
    test.kinds &= ~(xpi_kinds)XPI_KIND_DOCUMENT;
    xpi_node *child =
        test.kinds == XPI_KIND_ATTRIBUTE ? xpi_draft_attribute(parent, test.name) : NULL;
    if (child)
        return child;
    child = xpi_draft_node(filters->arena, test);
    xpi_node_append(parent, child);
    return child;
}

/* Returns NULL where the one element of a document is in the way. */
static xpi_node *grow_step(xpi_filters *self, xpi_axis axis, xpi_node *node, xpi_node_test end)
{
    if (axis == XPI_AXIS_SELF ||
        (axis == XPI_AXIS_DESCENDANT_OR_SELF && may_pass(node, end) &&
         (xpi_node_passes(node, &end) || !(node->kind & XPI_KINDS_PARENT))))
        return node;
    bool descends = axis == XPI_AXIS_DESCENDANT || axis == XPI_AXIS_DESCENDANT_OR_SELF;
    end.kinds &= axis == XPI_AXIS_ATTRIBUTE ? XPI_KIND_ATTRIBUTE : XPI_KINDS_CHILD;
    bool has_room = node->kind & (axis == XPI_AXIS_ATTRIBUTE ? XPI_KIND_ELEMENT : XPI_KINDS_PARENT);
    if (!end.kinds || !has_room ||
        (!descends && axis != XPI_AXIS_CHILD && axis != XPI_AXIS_ATTRIBUTE))
        return NULL;
    xpi_node *element = document_element(self, node);
    if (!element)
        return xpi_grow_child(self, node, end);
    if (descends)
        return xpi_grow_child(self, element, end);
    if (may_pass(element, end))
        return element;
    end.kinds &= XPI_KIND_COMMENT | XPI_KIND_PI;
    return end.kinds ? xpi_grow_child(self, node, end) : NULL;
}

static xpi_node *grow_path(xpi_filters *self, const xpi_nav *nav, xpi_node *node, xpi_node_test end,
                           xpi_model *model);

static xpi_node *grow_sequence(xpi_filters *self, const xpi_nav *nav, xpi_node *node,
                               xpi_node_test end, xpi_model *model)
{
    xpi_node_test *ends = xpi_alloc_raw(self->arena, nav->part_count * sizeof *ends);
    for (size_t i = nav->part_count; i-- > 0;) {
        ends[i] = end;
        end = i > 0 ? path_start(self, nav->parts[i], end) : end;
    }
    for (size_t i = 0; i < nav->part_count && node; i++)
        node = grow_path(self, nav->parts[i], node, ends[i], model);
    return node;
}

static xpi_node *grow_path(xpi_filters *self, const xpi_nav *nav, xpi_node *node, xpi_node_test end,
                           xpi_model *model)
{
    if (!xpi_budget_spend(self->budget, 10))
        return NULL;
    switch (nav->kind) {
    case XPI_NAV_STEP:
        end = xpi_node_test_meet(end, nav->step.test);
        node = grow_step(self, nav->step.axis, node, end);
        if (!node || !may_pass(node, end))
            return NULL;
        make_pass(node, end);
        return node;
    case XPI_NAV_FILTER:
        xpi_filter_grow(self, nav->condition, node, model);
        return node;
    case XPI_NAV_SEQUENCE:
        return grow_sequence(self, nav, node, end, model);
    case XPI_NAV_UNION:
        for (size_t i = 0; i < nav->part_count; i++)
            if (may_pass(node, path_start(self, nav->parts[i], end)))
                return grow_path(self, nav->parts[i], node, end, model);
        return NULL;
    case XPI_NAV_BOUNDS:
        return grow_path(self, nav->parts[1], node, end, model);
    default:
        return NULL;
    }
}

static void add_fact(xpi_filters *self, const xpi_cond *literal, xpi_node *node, xpi_model *model)
{
    bool holds = literal->kind == XPI_COND_ATOM;
    const xpi_cond *plain = holds ? literal : literal->parts[0];
    if (plain->kind == XPI_COND_ATOM)
        XPI_PUSH(self->arena, &model->facts,
                 (xpi_fact){plain->atom, plain->atom->is_global ? NULL : node, holds});
}

void xpi_filter_grow(xpi_filters *filters, const xpi_cond *condition, xpi_node *node,
                     xpi_model *model)
{
    switch (condition->kind) {
    case XPI_COND_AND:
        for (size_t i = 0; i < condition->part_count && xpi_budget_spend(filters->budget, 1); i++)
            xpi_filter_grow(filters, condition->parts[i], node, model);
        return;
    case XPI_COND_OR:
        for (size_t i = 0; i < condition->part_count; i++) {
            if (may_pass(node, xpi_filter_test(filters, condition->parts[i]))) {
                xpi_filter_grow(filters, condition->parts[i], node, model);
                return;
            }
        }
        break;
    case XPI_COND_TEST:
        if (!may_pass(node, condition->test))
            break;
        make_pass(node, condition->test);
        return;
    case XPI_COND_EXISTS:
        if (!grow_path(filters, condition->path, node, ANY_NODE, model))
            break;
        return;
    case XPI_COND_BOUNDS:
        xpi_filter_grow(filters, condition->parts[1], node, model);
        return;
    case XPI_COND_ATOM:
    case XPI_COND_NOT:
        add_fact(filters, condition, node, model);
        break;
    default:
        break;
    }
    filters->is_exact = false;
}
