/* Predicates, and the focus that each is evaluated under.
 *
 * A child's position depends on its siblings alone, so it is a condition on the child. Along the
 * sibling and ancestor axes, only the count of items beyond a node is; the count of those nearer
 * to the origin is tried value by value, each reached by one more NEAREST move. */
#include "xpath/formula/lowering.h"
#include "xpath/syntax/inspect.h"

enum {
    MOST_TRIED = 32,
    NO_COUNT = INT32_MAX
};

typedef struct {
    const xpi_expr *owner;
    const xpi_scope *outer;
    xpi_scope inner;
    /* The nodes so far are those of `base` that meet `conditions`. */
    xpi_selection base;
    xpi_conds conditions;
    bool is_ordered;  /* they are distinct nodes, in document order or its reverse */
    bool is_reversed; /* positions count from the last in document order */
} filtering;

static bool is_plain_path(const xpi_expr *expr)
{
    if (expr->kind != XPI_EXPR_PATH)
        return expr->kind == XPI_EXPR_STEP;
    return (expr->operands[0]->kind == XPI_EXPR_STEP || expr->operands[0]->kind == XPI_EXPR_ROOT) &&
           expr->operands[expr->operand_count - 1]->kind == XPI_EXPR_STEP;
}

static const xpi_cond *lower_predicate(xpi_lowering *self, const xpi_expr *predicate,
                                       const xpi_scope *scope)
{
    const xpi_cond *index = xpi_lower_index(self, predicate, scope);
    if (index)
        return index;
    /* No position is 0 or NaN, so whatever keeps a node is true as a boolean too. */
    const xpi_cond *truth = xpi_lower_truth(self, predicate, scope);
    if (!xpi_may_be_numeric(xpi_resolved(predicate)))
        return truth;
    if (predicate->kind == XPI_EXPR_VARIABLE && !xpi_lowering_admits_rare(self))
        return truth;
    xpi_term *keeps = xpi_term_of(self, XPI_TERM_KEEPS, predicate, scope);
    return xpi_cond_and(self->arena, truth, xpi_term_holds(self, keeps, predicate));
}

static const xpi_cond *lower_under(xpi_lowering *self, filtering *state, size_t index,
                                   const xpi_focus *focus)
{
    xpi_scope scope = state->inner;
    scope.focus = focus;
    return lower_predicate(self, state->owner->operands[index], &scope);
}

static xpi_selection nodes_so_far(xpi_lowering *self, filtering *state)
{
    xpi_arena *arena = self->arena;
    const xpi_cond *all =
        xpi_cond_chain(arena, XPI_COND_AND, state->conditions.items, state->conditions.count, NULL);
    xpi_selection nodes = state->base;
    nodes.nav = xpi_nav_where(arena, nodes.nav, all);
    if (nodes.foreign)
        nodes.foreign = xpi_nav_where(arena, nodes.foreign, all);
    return nodes;
}

static void restart_from(filtering *state, const xpi_nav *nav)
{
    state->base.nav = nav;
    state->conditions.count = 0;
}

/* The first move towards the members along the axis. */
static const xpi_nav *nearest_member(xpi_arena *arena, xpi_axis axis, const xpi_cond *member,
                                     const xpi_expr *source)
{
    if (axis != XPI_AXIS_ANCESTOR_OR_SELF)
        return xpi_nav_nearest(arena, axis, member, source);
    const xpi_nav *above = xpi_nav_then(arena, xpi_nav_filter(arena, xpi_cond_not(arena, member)),
                                        xpi_nav_nearest(arena, XPI_AXIS_ANCESTOR, member, source));
    return xpi_nav_either(arena, xpi_nav_filter(arena, member), above);
}

/* Returns NULL if the predicate tells too many positions apart. */
static const xpi_nav *try_each_position(xpi_lowering *self, filtering *state, size_t index,
                                        xpi_focus focus, const xpi_nav *all)
{
    xpi_arena *arena = self->arena;
    xpi_axis onward = focus.axis == XPI_AXIS_ANCESTOR_OR_SELF ? XPI_AXIS_ANCESTOR : focus.axis;
    bool counts_from_origin = xpi_axis_is_reverse(focus.axis) == state->is_reversed;
    xpi_tally *nearer = counts_from_origin ? &focus.before : &focus.after;
    *(counts_from_origin ? &focus.after : &focus.before) =
        (xpi_tally){.kind = XPI_TALLY_ALONG, .axis = onward};

    xpi_navs pieces = {0};
    const xpi_nav *reached = &xpi_nav_identity; /* the last of the nearer members */
    for (uint32_t count = 0; self->fuel > 0;) {
        uint32_t next = NO_COUNT;
        *nearer = (xpi_tally){.kind = XPI_TALLY_TRIED, .count = count, .next = &next};
        const xpi_cond *keeps = lower_under(self, state, index, &focus);
        if (next == NO_COUNT) {
            if (count > 0)
                all =
                    xpi_nav_then(arena, reached,
                                 xpi_nav_where(arena, xpi_nav_along(arena, onward), focus.member));
            const xpi_nav *rest = xpi_nav_where(arena, all, keeps);
            XPI_PUSH(arena, &pieces, rest);
            return xpi_nav_chain(arena, XPI_NAV_UNION, pieces.items, pieces.count, state->owner);
        }
        if (next > MOST_TRIED ||
            (uint64_t)next * (focus.member->size + keeps->size) > XPI_LARGEST_REPEATED)
            return NULL;
        for (; count < next; count++) {
            xpi_axis axis = count == 0 ? focus.axis : onward;
            reached = xpi_nav_then(arena, reached,
                                   nearest_member(arena, axis, focus.member, state->owner));
            const xpi_nav *piece = xpi_nav_where(arena, reached, keeps);
            XPI_PUSH(arena, &pieces, piece);
        }
    }
    return NULL;
}

static bool is_chain_axis(xpi_axis axis)
{
    return axis == XPI_AXIS_FOLLOWING_SIBLING || axis == XPI_AXIS_PRECEDING_SIBLING ||
           axis == XPI_AXIS_ANCESTOR || axis == XPI_AXIS_ANCESTOR_OR_SELF;
}

static bool is_one(const xpi_expr *predicate)
{
    xpi_literal literal = {0};
    return xpi_as_literal(predicate, &literal) && !literal.text && literal.number == 1;
}

/* Returns false if the nodes so far are not simply the members along an axis from one node. */
static bool apply_along_axis(xpi_lowering *self, filtering *state, size_t index, xpi_focus focus,
                             const xpi_nav *all)
{
    if (all->size > XPI_LARGEST_REPEATED)
        return false;
    const xpi_nav *origin = xpi_split_origin(self->arena, &all);
    if (!xpi_as_axis(self->arena, all, &focus.axis, &focus.member))
        return false;
    if (is_chain_axis(focus.axis)) {
        const xpi_nav *kept = try_each_position(self, state, index, focus, all);
        if (kept)
            restart_from(state, xpi_nav_then(self->arena, origin, kept));
        return kept != NULL;
    }
    if (focus.axis != XPI_AXIS_CHILD && focus.axis != XPI_AXIS_ATTRIBUTE)
        return false;
    focus.is_whole_axis = true;
    focus.owner = state->owner;
    if (focus.axis == XPI_AXIS_CHILD) {
        focus.before = (xpi_tally){.kind = XPI_TALLY_ALONG, .axis = XPI_AXIS_PRECEDING_SIBLING};
        focus.after = (xpi_tally){.kind = XPI_TALLY_ALONG, .axis = XPI_AXIS_FOLLOWING_SIBLING};
    }
    const xpi_cond *keeps = lower_under(self, state, index, &focus);
    XPI_PUSH(self->arena, &state->conditions, keeps);
    return true;
}

static void apply_positional(xpi_lowering *self, filtering *state, size_t index)
{
    xpi_focus focus = {.operand_count = index, .owner_scope = state->outer};
    /* From one known origin, each node of a set has one position. */
    if (state->is_ordered && state->outer->at_start)
        focus.owner = state->owner;
    if (state->is_ordered && state->base.is_single) {
        focus.before.kind = focus.after.kind = XPI_TALLY_NONE;
    } else if (state->is_ordered && !state->base.foreign &&
               state->conditions.count < XPI_LARGEST_COUNT) {
        xpi_selection all = nodes_so_far(self, state);
        if (xpi_nav_is_nothing(all.nav) || apply_along_axis(self, state, index, focus, all.nav))
            return;
        bool is_first = is_one(state->owner->operands[index]);
        const xpi_nav *first =
            is_first && !state->is_reversed ? xpi_first_node(self->arena, all) : NULL;
        if (first) {
            restart_from(state, first);
            return;
        }
    }
    /* An unknown should name the step, rather than a bare `[2]`. */
    if (focus.before.kind == XPI_TALLY_UNKNOWN)
        xpi_note_approximation(self, state->owner);
    const xpi_cond *keeps = lower_under(self, state, index, &focus);
    XPI_PUSH(self->arena, &state->conditions, keeps);
}

xpi_selection xpi_lower_predicates(xpi_lowering *self, const xpi_expr *owner, xpi_selection base,
                                   const xpi_scope *scope, xpi_use use)
{
    bool is_step = owner->kind == XPI_EXPR_STEP;
    filtering state = {.owner = owner,
                       .outer = scope,
                       .inner = xpi_scope_after(scope, base),
                       .base = base,
                       .is_ordered = is_step || xpi_is_node_set(owner->operands[0]),
                       .is_reversed = is_step && xpi_axis_is_reverse(owner->step.axis)};
    size_t end = owner->operand_count;
    const xpi_expr *last = owner->operands[end - 1];
    if (use == XPI_USE_ANY && state.is_ordered && (is_one(last) || xpi_is_call(last, "last", 0)))
        end--;
    for (size_t i = is_step ? 0 : 1; i < end; i++) {
        const xpi_expr *predicate = owner->operands[i];
        if (is_plain_path(predicate) || !xpi_is_positional(xpi_resolved(predicate))) {
            const xpi_cond *holds = xpi_lower_truth(self, predicate, &state.inner);
            XPI_PUSH(self->arena, &state.conditions, holds);
        } else {
            apply_positional(self, &state, i);
            state.base.is_single = state.base.is_single || xpi_keeps_one(predicate);
        }
    }
    return nodes_so_far(self, &state);
}
