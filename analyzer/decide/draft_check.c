#include "analyzer/decide/draft_check.h"

#include "analyzer/decide/rewrite/bits.h"
#include "xpath/formula/values.h"

enum {
    MOST_WORK = 50 * 1000
};

/* Nodes go by their number in document order. */
typedef struct {
    xpi_arena *arena;
    xpi_model *model;
    xpi_node *nodes[XPI_BITS_WIDTH];
    xpi_bits subtree[XPI_BITS_WIDTH]; /* with the node itself and attributes */
    xpi_bits attributes;
    int64_t work_left;
} checker;

static const xpi_bits NO_NODES = {0, 0};

static xpi_bits image(checker *self, const xpi_nav *nav, xpi_bits from, bool is_wanted);
static bool holds(checker *self, const xpi_cond *cond, unsigned at, bool is_wanted);

static xpi_bits chain(const xpi_node *node, bool forwards)
{
    xpi_bits nodes = NO_NODES;
    for (; node; node = forwards ? node->next : node->previous)
        nodes |= xpi_bit(node->order);
    return nodes;
}

static xpi_bits ancestors(const xpi_node *node)
{
    xpi_bits nodes = NO_NODES;
    for (node = node->parent; node; node = node->parent)
        nodes |= xpi_bit(node->order);
    return nodes;
}

static xpi_bits earlier_than(unsigned at)
{
    uint64_t low = (UINT64_C(1) << at % 64) - 1;
    return at < 64 ? (xpi_bits){low, 0} : (xpi_bits){UINT64_MAX, low};
}

static xpi_bits along(const checker *self, xpi_axis axis, unsigned at)
{
    const xpi_node *node = self->nodes[at];
    xpi_bits children = ~self->attributes;
    switch (axis) {
    case XPI_AXIS_SELF:
        return xpi_bit(at);
    case XPI_AXIS_CHILD:
        return chain(node->first_child, true);
    case XPI_AXIS_ATTRIBUTE:
        return chain(node->first_attribute, true);
    case XPI_AXIS_DESCENDANT:
        return self->subtree[at] & children & ~xpi_bit(at);
    case XPI_AXIS_DESCENDANT_OR_SELF:
        return (self->subtree[at] & children) | xpi_bit(at);
    case XPI_AXIS_FOLLOWING_SIBLING:
        return chain(node->next, true) & children;
    case XPI_AXIS_PRECEDING_SIBLING:
        return chain(node->previous, false) & children;
    case XPI_AXIS_FOLLOWING:
        return self->subtree[0] & children & ~earlier_than(at) & ~self->subtree[at];
    case XPI_AXIS_PRECEDING:
        return earlier_than(at) & children & ~ancestors(node);
    case XPI_AXIS_PARENT:
        return node->parent ? xpi_bit(node->parent->order) : NO_NODES;
    case XPI_AXIS_ANCESTOR:
        return ancestors(node);
    case XPI_AXIS_ANCESTOR_OR_SELF:
        return ancestors(node) | xpi_bit(at);
    case XPI_AXIS_NAMESPACE:
        break;
    }
    return NO_NODES;
}

static xpi_bits keep(checker *self, xpi_bits nodes, const xpi_cond *cond, bool is_wanted)
{
    XPI_EACH_MEMBER (node, nodes)
        if (!holds(self, cond, node.member, is_wanted))
            nodes &= ~xpi_bit(node.member);
    return nodes;
}

static xpi_bits take_step(const checker *self, const xpi_nav *step, xpi_bits from)
{
    xpi_bits nodes = NO_NODES;
    XPI_EACH_MEMBER (node, from)
        nodes |= along(self, step->step.axis, node.member);
    XPI_EACH_MEMBER (node, nodes)
        if (!xpi_node_passes(self->nodes[node.member], &step->step.test))
            nodes &= ~xpi_bit(node.member);
    return nodes;
}

/* For the forms that do not distribute over the nodes that they start from. */
static xpi_bits image_of_one(checker *self, const xpi_nav *nav, unsigned at, bool is_wanted)
{
    if (nav->kind == XPI_NAV_NEAREST) {
        xpi_bits nodes =
            keep(self, along(self, nav->nearest.axis, at), nav->nearest.condition, is_wanted);
        xpi_bits nearest = NO_NODES;
        XPI_EACH_MEMBER (node, nodes)
            if (xpi_axis_is_reverse(nav->nearest.axis) || !xpi_bits_any(nearest))
                nearest = xpi_bit(node.member);
        return nearest;
    }
    xpi_bits nodes = image(self, nav->parts[0], xpi_bit(at), is_wanted);
    for (size_t i = 1; i < nav->part_count && xpi_bits_any(nodes); i++)
        nodes &= nav->kind == XPI_NAV_EXCEPT ? ~image(self, nav->parts[i], xpi_bit(at), !is_wanted)
                                             : image(self, nav->parts[i], xpi_bit(at), is_wanted);
    return nodes;
}

static xpi_bits image(checker *self, const xpi_nav *nav, xpi_bits from, bool is_wanted)
{
    xpi_bits nodes = NO_NODES;
    if (!xpi_bits_any(from) || --self->work_left < 0)
        return nodes;
    switch (nav->kind) {
    case XPI_NAV_STEP:
        return take_step(self, nav, from);
    case XPI_NAV_FILTER:
        return keep(self, from, nav->condition, is_wanted);
    case XPI_NAV_TOP:
        return xpi_bit(0);
    case XPI_NAV_START:
        return xpi_bit(self->model->context->order);
    case XPI_NAV_ANYWHERE:
        return self->subtree[0];
    case XPI_NAV_BOUNDS:
        return image(self, nav->parts[is_wanted ? 1 : 0], from, is_wanted);
    case XPI_NAV_SEQUENCE:
        for (size_t i = 0; i < nav->part_count && xpi_bits_any(from); i++)
            from = image(self, nav->parts[i], from, is_wanted);
        return from;
    case XPI_NAV_UNION:
        for (size_t i = 0; i < nav->part_count && self->work_left >= 0; i++)
            nodes |= image(self, nav->parts[i], from, is_wanted);
        break;
    case XPI_NAV_NEAREST:
    case XPI_NAV_INTERSECT:
    case XPI_NAV_EXCEPT:
        XPI_EACH_MEMBER (node, from)
            nodes |= image_of_one(self, nav, node.member, is_wanted);
        break;
    }
    return nodes;
}

static bool settle_atom(checker *self, const xpi_atom *atom, unsigned at, bool is_wanted)
{
    xpi_node *node = atom->is_global ? NULL : self->nodes[at];
    xpi_facts *facts = &self->model->facts;
    self->work_left -= (int64_t)facts->count;
    for (size_t i = 0; i < facts->count; i++)
        if (facts->items[i].atom == atom && facts->items[i].node == node)
            return facts->items[i].holds;

    xpi_arena_mark mark = xpi_arena_save(self->arena);
    xpi_fact *together = xpi_alloc_raw(self->arena, (facts->count + 1) * sizeof *together);
    size_t count = 0;
    for (size_t i = 0; i < facts->count; i++)
        if (facts->items[i].node == node)
            together[count++] = facts->items[i];
    xpi_fact fact = {atom, node, is_wanted};
    together[count++] = fact;
    if (xpi_facts_conflict(self->arena, together, count, NULL))
        fact.holds = !is_wanted;
    self->work_left -= (int64_t)(count * count);
    xpi_arena_rewind(self->arena, mark);
    XPI_PUSH(self->arena, facts, fact);
    return fact.holds;
}

static bool holds(checker *self, const xpi_cond *cond, unsigned at, bool is_wanted)
{
    if (--self->work_left < 0)
        return false;
    switch (cond->kind) {
    case XPI_COND_AND:
    case XPI_COND_OR: {
        bool deciding = cond->kind == XPI_COND_OR;
        for (size_t i = 0; i < cond->part_count && self->work_left >= 0; i++)
            if (holds(self, cond->parts[i], at, is_wanted) == deciding)
                return deciding;
        return !deciding;
    }
    case XPI_COND_NOT:
        return !holds(self, cond->parts[0], at, !is_wanted);
    case XPI_COND_TEST:
        return xpi_node_passes(self->nodes[at], &cond->test);
    case XPI_COND_EXISTS:
        return xpi_bits_any(image(self, cond->path, xpi_bit(at), is_wanted));
    case XPI_COND_AT_LEAST:
        return xpi_bits_count(keep(self, along(self, cond->counted.axis, at),
                                   cond->counted.condition, is_wanted)) >= cond->counted.count;
    case XPI_COND_ATOM:
        return settle_atom(self, cond->atom, at, is_wanted);
    case XPI_COND_JOIN:
        return settle_atom(self, cond->join.atom, at, is_wanted);
    case XPI_COND_BOUNDS:
        return holds(self, cond->parts[is_wanted ? 1 : 0], at, is_wanted);
    }
    return false;
}

xpi_draft_verdict xpi_check_draft(xpi_arena *arena, const xpi_problem *problem, xpi_model *model)
{
    size_t count = xpi_tree_number(model->root);
    if (count > XPI_BITS_WIDTH)
        return XPI_DRAFT_UNCHECKED;
    checker self;
    self.arena = arena;
    self.model = model;
    self.attributes = NO_NODES;
    self.work_left = MOST_WORK;
    for (xpi_node *node = model->root; node; node = xpi_node_following(node, model->root)) {
        self.nodes[node->order] = node;
        self.subtree[node->order] = xpi_bit(node->order);
        for (const xpi_node *above = node->parent; above; above = above->parent)
            self.subtree[above->order] |= xpi_bit(node->order);
        if (node->kind == XPI_KIND_ATTRIBUTE)
            self.attributes |= xpi_bit(node->order);
        /* Finishing would part the two with a comment, which a negation may see. */
        if (node->kind == XPI_KIND_TEXT && node->next && node->next->kind == XPI_KIND_TEXT)
            return XPI_DRAFT_UNCHECKED;
    }
    xpi_bits context = xpi_bit(model->context->order);
    context &= image(&self, problem->context, xpi_bit(0), true);
    xpi_bits selected = image(&self, problem->goal, context, true);
    if (self.work_left < 0)
        return XPI_DRAFT_UNCHECKED;
    if (!xpi_bits_any(selected))
        return XPI_DRAFT_FAILS;
    if (!xpi_bits_has(selected, model->selected->order))
        model->selected = self.nodes[xpi_bits_first(selected)];
    return XPI_DRAFT_PASSES;
}
