/* A problem is refuted if, for each choice of branches, its sketch contradicts itself or an
 * excepted path surely leads to the selected node. */
#include "analyzer/decide/containment.h"

#include "analyzer/decide/containment_sketch.h"

enum {
    WORK_PER_TERM = 2,
    LEAST_TERMS = 2000, /* that may be visited, beside a few visits to each term of the goal */
    VISITS_PER_TERM = 4
};

static bool same_cond(xpi_sketch *sketch, const xpi_cond *a, const xpi_cond *b);
static bool surely(xpi_sketch *sketch, const xpi_cond *cond, unsigned node, bool holds);

static bool same_test(xpi_node_test a, xpi_node_test b)
{
    return a.kinds == b.kinds && xpi_name_equals(a.name, b.name);
}

/* Two BOUNDS forms may look alike and stand for different things, so they are never the same. */
static bool same_nav(xpi_sketch *sketch, const xpi_nav *a, const xpi_nav *b)
{
    if (a->kind != b->kind || a->size != b->size || a->part_count != b->part_count ||
        a->kind == XPI_NAV_BOUNDS || !xpi_sketch_enter(sketch))
        return false;
    bool same = true;
    if (a->kind == XPI_NAV_STEP)
        same = a->step.axis == b->step.axis && same_test(a->step.test, b->step.test);
    else if (a->kind == XPI_NAV_FILTER)
        same = same_cond(sketch, a->condition, b->condition);
    else if (a->kind == XPI_NAV_NEAREST)
        same = a->nearest.axis == b->nearest.axis &&
               same_cond(sketch, a->nearest.condition, b->nearest.condition);
    for (size_t i = 0; i < a->part_count && same; i++)
        same = same_nav(sketch, a->parts[i], b->parts[i]);
    sketch->depth--;
    return same;
}

static bool same_cond(xpi_sketch *sketch, const xpi_cond *a, const xpi_cond *b)
{
    if (a->kind != b->kind || a->size != b->size || a->part_count != b->part_count ||
        a->kind == XPI_COND_BOUNDS || !xpi_sketch_enter(sketch))
        return false;
    bool same = true;
    if (a->kind == XPI_COND_TEST)
        same = same_test(a->test, b->test);
    else if (a->kind == XPI_COND_EXISTS)
        same = same_nav(sketch, a->path, b->path);
    else if (a->kind == XPI_COND_ATOM)
        same = a->atom == b->atom;
    else if (a->kind == XPI_COND_JOIN)
        same = a->join.atom == b->join.atom;
    else if (a->kind == XPI_COND_AT_LEAST)
        same = a->counted.axis == b->counted.axis && a->counted.count == b->counted.count &&
               same_cond(sketch, a->counted.condition, b->counted.condition);
    for (size_t i = 0; i < a->part_count && same; i++)
        same = same_cond(sketch, a->parts[i], b->parts[i]);
    sketch->depth--;
    return same;
}

static bool surely_passes(const xpi_sketch_node *node, const xpi_node_test *test)
{
    return !(node->test.kinds & ~test->kinds) &&
           (!test->name.local || xpi_same_text(test->name.local, node->test.name.local)) &&
           (!test->name.uri || xpi_same_text(test->name.uri, node->test.name.uri));
}

static xpi_sketch_nodes ancestors_of(const xpi_sketch *sketch, unsigned node)
{
    unsigned parent = sketch->nodes[node].parent;
    return parent == XPI_SKETCH_NO_NODE ? 0 : sketch->nodes[parent].above;
}

static bool is_surely_along(const xpi_sketch *sketch, xpi_axis axis, unsigned from, unsigned to)
{
    const xpi_sketch_node *source = &sketch->nodes[from], *target = &sketch->nodes[to];
    bool is_content = !(target->test.kinds & XPI_KIND_ATTRIBUTE);
    switch (axis) {
    case XPI_AXIS_SELF:
        return from == to;
    case XPI_AXIS_CHILD:
        return target->parent == from && is_content;
    case XPI_AXIS_ATTRIBUTE:
        return target->parent == from && target->test.kinds == XPI_KIND_ATTRIBUTE;
    case XPI_AXIS_DESCENDANT:
        return is_content && ancestors_of(sketch, to) & xpi_sketch_only(from);
    case XPI_AXIS_DESCENDANT_OR_SELF:
        return from == to || (is_content && target->above & xpi_sketch_only(from));
    case XPI_AXIS_PARENT:
        return source->parent == to;
    case XPI_AXIS_ANCESTOR:
        return ancestors_of(sketch, from) & xpi_sketch_only(to);
    case XPI_AXIS_ANCESTOR_OR_SELF:
        return source->above & xpi_sketch_only(to);
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_FOLLOWING:
        return target->earlier & xpi_sketch_only(from);
    case XPI_AXIS_PRECEDING_SIBLING:
    case XPI_AXIS_PRECEDING:
        return source->earlier & xpi_sketch_only(to);
    case XPI_AXIS_NAMESPACE:
        break;
    }
    return false;
}

static unsigned take_node(xpi_sketch_nodes *nodes)
{
    unsigned node = (unsigned)__builtin_ctzll(*nodes);
    *nodes &= *nodes - 1;
    return node;
}

static bool is_step_to(const xpi_sketch *sketch, xpi_axis axis, xpi_sketch_nodes from, unsigned to)
{
    const xpi_sketch_node *target = &sketch->nodes[to];
    if (target->arrival && from & xpi_sketch_only(target->source) &&
        target->arrival->kind == XPI_NAV_STEP && target->arrival->step.axis == axis)
        return true;
    while (from)
        if (is_surely_along(sketch, axis, take_node(&from), to))
            return true;
    return false;
}

static bool is_move_to(xpi_sketch *sketch, const xpi_nav *nav, xpi_sketch_nodes from, unsigned to)
{
    const xpi_sketch_node *target = &sketch->nodes[to];
    if (nav->kind == XPI_NAV_STEP)
        return surely_passes(target, &nav->step.test) &&
               is_step_to(sketch, nav->step.axis, from, to);
    if (nav->kind == XPI_NAV_FILTER)
        return from & xpi_sketch_only(to) && surely(sketch, nav->condition, to, true);
    if (nav->kind == XPI_NAV_NEAREST)
        return target->arrival && from & xpi_sketch_only(target->source) &&
               same_nav(sketch, target->arrival, nav);
    return nav->kind == XPI_NAV_ANYWHERE || (nav->kind == XPI_NAV_TOP && to == XPI_SKETCH_TOP) ||
           (nav->kind == XPI_NAV_START && to == sketch->start);
}

static xpi_sketch_nodes surely_reached(xpi_sketch *sketch, const xpi_nav *nav,
                                       xpi_sketch_nodes from)
{
    if (!from || !xpi_sketch_enter(sketch))
        return 0;
    xpi_sketch_nodes reached = 0;
    if (nav->kind == XPI_NAV_SEQUENCE) {
        reached = from;
        for (size_t i = 0; i < nav->part_count && reached; i++)
            reached = surely_reached(sketch, nav->parts[i], reached);
    } else if (nav->kind == XPI_NAV_UNION) {
        for (size_t i = 0; i < nav->part_count; i++)
            reached |= surely_reached(sketch, nav->parts[i], from);
    } else if (nav->kind == XPI_NAV_BOUNDS) {
        reached = surely_reached(sketch, nav->parts[0], from);
    } else {
        for (unsigned to = 0; to < sketch->node_count; to++)
            if (is_move_to(sketch, nav, from, to))
                reached |= xpi_sketch_only(to);
    }
    sketch->depth--;
    return reached;
}

static bool is_claimed(xpi_sketch *sketch, const xpi_cond *cond, unsigned node, bool holds)
{
    bool is_global = cond->kind == XPI_COND_ATOM && cond->atom->is_global;
    for (unsigned i = 0; i < sketch->claim_count; i++) {
        const xpi_sketch_claim *claim = &sketch->claims[i];
        if (claim->holds == holds && (is_global || claim->node == node) &&
            same_cond(sketch, claim->cond, cond))
            return true;
    }
    return false;
}

static bool is_shown(xpi_sketch *sketch, const xpi_cond *cond, unsigned node, bool holds)
{
    bool needs_all = (cond->kind == XPI_COND_AND) == holds;
    switch (cond->kind) {
    case XPI_COND_AND:
    case XPI_COND_OR:
        for (size_t i = 0; i < cond->part_count; i++)
            if (surely(sketch, cond->parts[i], node, holds) != needs_all)
                return !needs_all;
        return needs_all;
    case XPI_COND_NOT:
        return surely(sketch, cond->parts[0], node, !holds);
    case XPI_COND_BOUNDS:
        return surely(sketch, cond->parts[!holds], node, holds);
    case XPI_COND_TEST:
        return holds ? surely_passes(&sketch->nodes[node], &cond->test)
                     : !xpi_node_test_meet(sketch->nodes[node].test, cond->test).kinds;
    case XPI_COND_EXISTS:
        return holds && surely_reached(sketch, cond->path, xpi_sketch_only(node));
    case XPI_COND_AT_LEAST:
    case XPI_COND_ATOM:
    case XPI_COND_JOIN:
        break;
    }
    return false;
}

/* Whether the condition is sure to have that truth value at the node. */
static bool surely(xpi_sketch *sketch, const xpi_cond *cond, unsigned node, bool holds)
{
    if (!xpi_sketch_enter(sketch))
        return false;
    bool is_sure = is_shown(sketch, cond, node, holds) || is_claimed(sketch, cond, node, holds);
    sketch->depth--;
    return is_sure;
}

static bool contradicts_itself(xpi_sketch *sketch)
{
    for (unsigned i = 0; i < sketch->claim_count && !sketch->is_impossible; i++) {
        const xpi_sketch_claim *claim = &sketch->claims[i];
        if (!claim->holds && surely(sketch, claim->cond, claim->node, true))
            return true;
    }
    return sketch->is_impossible;
}

static bool is_covered(xpi_sketch *sketch, const xpi_nav *goal)
{
    if (goal->kind != XPI_NAV_EXCEPT || sketch->selected == XPI_SKETCH_NO_NODE)
        return false;
    for (size_t i = 1; i < goal->part_count; i++)
        if (surely_reached(sketch, goal->parts[i], xpi_sketch_only(sketch->start)) &
            xpi_sketch_only(sketch->selected))
            return true;
    return false;
}

static bool is_refuted(xpi_sketch *sketch, const xpi_problem *problem)
{
    const xpi_nav *goal = problem->goal;
    for (size_t i = 1; goal->kind == XPI_NAV_EXCEPT && i < goal->part_count; i++)
        if (same_nav(sketch, goal->parts[0], goal->parts[i]))
            return true;
    do {
        xpi_sketch_draw(sketch, problem, goal);
        if (!contradicts_itself(sketch) && !is_covered(sketch, goal))
            return false;
    } while (xpi_sketch_next_branch(sketch) && sketch->work_left >= 0);
    /* A sketch that was cut short for lack of work may have missed a union. */
    return sketch->work_left >= 0;
}

xpi_outcome xpi_containment_solve(xpi_arena *arena, const xpi_problem *problem, xpi_budget *budget)
{
    (void)arena;
    int64_t allowed = LEAST_TERMS + (int64_t)problem->goal->size * VISITS_PER_TERM;
    if (allowed > budget->left / WORK_PER_TERM / 4)
        allowed = budget->left / WORK_PER_TERM / 4;
    xpi_sketch sketch;
    xpi_sketch_init(&sketch, allowed);
    bool refuted = is_refuted(&sketch, problem);
    xpi_budget_spend(budget, (allowed - sketch.work_left) * WORK_PER_TERM);
    return (xpi_outcome){.verdict = refuted ? XPI_REFUTED : XPI_NOT_MINE};
}
