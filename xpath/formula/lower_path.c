/* Steps, paths and the operators on sets of nodes. */
#include "xpath/formula/lowering.h"
#include "xpath/syntax/inspect.h"

static const xpi_selection no_nodes = {.nav = &xpi_nav_nothing, .is_single = true};
static const xpi_selection context_node = {.nav = &xpi_nav_identity, .is_single = true};
static const xpi_node_test namespace_nodes = {XPI_KIND_ATTRIBUTE, {.uri = XPI_XMLNS_NAMESPACE}};

static const xpi_nav *at_most(xpi_lowering *self, const xpi_nav *upper, const xpi_expr *source)
{
    if (!upper)
        return NULL;
    self->loose_count++;
    return xpi_nav_bounds(self->arena, &xpi_nav_nothing, upper, source);
}

xpi_selection xpi_some_of(xpi_lowering *self, xpi_selection selection, const xpi_expr *source)
{
    xpi_note_approximation(self, source);
    selection.nav = at_most(self, selection.nav, source);
    selection.foreign = at_most(self, selection.foreign, source);
    return selection;
}

xpi_selection xpi_unknown_nodes(xpi_lowering *self, const xpi_expr *source)
{
    xpi_selection all = {.nav = &xpi_nav_anywhere};
    if (xpi_lowering_admits_rare(self))
        all.foreign = &xpi_nav_anywhere;
    return xpi_some_of(self, all, source);
}

static void descend(xpi_scope *scope, const xpi_nav *nav)
{
    bool is_step = nav->kind == XPI_NAV_STEP;
    if (nav->kind == XPI_NAV_FILTER || (is_step && nav->step.axis == XPI_AXIS_SELF))
        return;
    scope->at_start = false;
    bool goes_down =
        is_step && (nav->step.axis == XPI_AXIS_CHILD || nav->step.axis == XPI_AXIS_ATTRIBUTE);
    bool is_near = scope->below_current >= 0 && scope->below_current < XPI_LARGEST_COUNT;
    scope->below_current = goes_down && is_near ? scope->below_current + 1 : -1;
}

xpi_scope xpi_scope_after(const xpi_scope *scope, xpi_selection selection)
{
    xpi_scope after = *scope;
    after.focus = NULL;
    after.kinds = xpi_nav_kinds(selection.nav, scope->kinds);
    if (selection.nav->kind != XPI_NAV_SEQUENCE)
        descend(&after, selection.nav);
    else
        for (size_t i = 0; i < selection.nav->part_count; i++)
            descend(&after, selection.nav->parts[i]);
    if (selection.foreign) {
        after.kinds |= xpi_nav_kinds(selection.foreign, XPI_KINDS_MODELLED);
        after.roams = true;
        after.at_start = false;
        after.below_current = -1;
    }
    return after;
}

xpi_scope xpi_scope_hosted(const xpi_scope *scope, const xpi_expr *hosted)
{
    static const xpi_focus hosted_focus = {.is_hosted = true};
    xpi_scope inside = *scope;
    inside.current_is_start = scope->at_start;
    inside.below_current = 0;
    inside.host = (uint64_t)hosted->focus + 1;
    inside.focus = &hosted_focus;
    return inside;
}

/* Namespace nodes count only in a question that can tell them from all other nodes. */
static void notice_namespace_nodes(xpi_lowering *self, const xpi_expr *source)
{
    self->notes->has_namespace_nodes = true;
    if (xpi_lowering_admits_rare(self))
        xpi_note_approximation(self, source);
}

bool xpi_is_reserved_name(xpi_kinds kinds, xpi_name name)
{
    if (kinds == XPI_KIND_PI)
        return name.local && strlen(name.local) == 3 && strchr("xX", name.local[0]) &&
               strchr("mM", name.local[1]) && strchr("lL", name.local[2]);
    if (name.uri && *name.uri)
        return strcmp(name.uri, XPI_XMLNS_NAMESPACE) == 0;
    return kinds == XPI_KIND_ATTRIBUTE && name.uri && xpi_same_text(name.local, "xmlns");
}

const xpi_cond *xpi_lower_node_test(xpi_lowering *self, xpi_node_test test, const xpi_expr *source)
{
    xpi_arena *arena = self->arena;
    if (xpi_is_reserved_name(test.kinds, test.name))
        return &xpi_cond_false;
    bool is_named = test.name.local || test.name.uri;
    if (is_named) {
        const xpi_name *name = xpi_copy(arena, &test.name, sizeof test.name);
        XPI_PUSH(arena, &self->notes->names, name);
    }
    xpi_kinds like_attributes = test.kinds & (XPI_KIND_ATTRIBUTE | XPI_KIND_NAMESPACE);
    if (like_attributes == XPI_KIND_NAMESPACE) {
        notice_namespace_nodes(self, source);
        if (!self->models_namespaces || (test.name.uri && *test.name.uri))
            return &xpi_cond_false;
        xpi_node_test stand_in = namespace_nodes;
        stand_in.name.local = test.name.local;
        return xpi_cond_test(arena, stand_in, source);
    }
    const xpi_cond *passes = xpi_cond_test(arena, test, source);
    if (like_attributes != XPI_KIND_ATTRIBUTE)
        return passes;
    if (!is_named && !(source->kind == XPI_EXPR_STEP && source->step.axis == XPI_AXIS_ATTRIBUTE))
        notice_namespace_nodes(self, source);
    if (!self->models_namespaces || test.name.uri)
        return passes;
    return xpi_cond_and(arena, passes,
                        xpi_cond_not(arena, xpi_cond_test(arena, namespace_nodes, NULL)));
}

static const xpi_nav *lower_axis(xpi_lowering *self, const xpi_expr *expr)
{
    xpi_arena *arena = self->arena;
    xpi_axis axis = expr->step.axis;
    xpi_node_test test = expr->step.test;
    if (xpi_is_reserved_name(test.kinds, test.name))
        return &xpi_nav_nothing;
    bool is_plain = axis == XPI_AXIS_ATTRIBUTE
                        ? !self->models_namespaces
                        : axis != XPI_AXIS_NAMESPACE && test.kinds != XPI_KIND_ATTRIBUTE &&
                              test.kinds != XPI_KIND_NAMESPACE;
    if (is_plain) {
        if (test.name.local || test.name.uri)
            XPI_PUSH(arena, &self->notes->names, &expr->step.test.name);
        return xpi_nav_step(arena, axis, test, expr);
    }
    if (axis == XPI_AXIS_ATTRIBUTE || axis == XPI_AXIS_NAMESPACE) {
        test.kinds &= xpi_principal_kind(axis);
        axis = XPI_AXIS_ATTRIBUTE;
    } else if (!(xpi_axis_kinds(axis, XPI_KINDS_ALL) & test.kinds)) {
        return xpi_nav_step(arena, axis, test, expr);
    }
    return xpi_nav_where(arena, xpi_nav_along(arena, axis), xpi_lower_node_test(self, test, expr));
}

/* What the node test asks for beyond kind and name. */
static const xpi_cond *lower_refinement(xpi_lowering *self, const xpi_expr *expr,
                                        const xpi_scope *scope)
{
    xpi_expr *test = xpi_copy(self->arena, expr, sizeof *expr);
    test->operand_count = 0;
    test->step.axis = XPI_AXIS_SELF;
    test->step.abbreviated = false;
    return xpi_term_holds(self, xpi_term_of(self, XPI_TERM_TRUTH, test, scope), expr);
}

static xpi_selection lower_step(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope,
                                xpi_use use)
{
    const xpi_step *step = &expr->step;
    bool is_one_attribute =
        step->axis == XPI_AXIS_ATTRIBUTE && step->test.name.local && step->test.name.uri;
    xpi_selection selection = {.nav = lower_axis(self, expr),
                               .is_single = is_one_attribute || step->axis == XPI_AXIS_SELF ||
                                            step->axis == XPI_AXIS_PARENT};
    if (step->refinement)
        selection.nav =
            xpi_nav_where(self->arena, selection.nav, lower_refinement(self, expr, scope));
    if (expr->operand_count == 0)
        return selection;
    return xpi_lower_predicates(self, expr, selection, scope, use);
}

static xpi_selection lower_root(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope)
{
    xpi_selection root = {.nav = &xpi_nav_top, .is_single = true};
    /* Where it is meant to select nothing, an engine could choose a top that makes it an error. */
    bool may_be_negated = self->open_conditions > 0 ||
                          (scope->at_start && self->notes->question->ask != XPI_ASK_INTERSECT);
    if (self->has_any_top && may_be_negated && !xpi_lowering_admits_rare(self))
        self->needs_document = true;
    if (self->has_any_top || scope->roams) {
        xpi_node_test document = {.kinds = XPI_KIND_DOCUMENT};
        root.nav = xpi_nav_where(self->arena, root.nav, xpi_cond_test(self->arena, document, expr));
    }
    return root;
}

static bool is_any_descendant_or_self(const xpi_nav *nav)
{
    return nav->kind == XPI_NAV_STEP && nav->step.axis == XPI_AXIS_DESCENDANT_OR_SELF &&
           nav->step.test.kinds == XPI_KINDS_MODELLED;
}

/* Turns `//` and a child step into one descendant step. Positions among children have become
 * conditions on siblings by now, so they do not mind. */
static void append_moves(xpi_arena *arena, xpi_navs *path, const xpi_nav *nav)
{
    bool is_chain = nav->kind == XPI_NAV_SEQUENCE && nav->part_count > 0 && nav->part_count <= 8;
    const xpi_nav *first = is_chain ? nav->parts[0] : nav;
    if (path->count > 0 && first->kind == XPI_NAV_STEP && first->step.axis == XPI_AXIS_CHILD &&
        is_any_descendant_or_self(path->items[path->count - 1])) {
        first = xpi_nav_step(arena, XPI_AXIS_DESCENDANT, first->step.test, first->source);
        path->count--;
    }
    XPI_PUSH(arena, path, first);
    for (size_t i = 1; is_chain && i < nav->part_count; i++)
        XPI_PUSH(arena, path, nav->parts[i]);
}

/* Whether it is a step that means the same in any scope. */
static bool is_bare_step(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_STEP && expr->operand_count == 0 && !expr->step.refinement;
}

static xpi_selection lower_path(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope,
                                xpi_use use)
{
    xpi_arena *arena = self->arena;
    size_t count = expr->operand_count;
    xpi_navs home = {xpi_alloc_raw(arena, 2 * count * sizeof(const xpi_nav *)), 0, 2 * count};
    xpi_navs away = {0};
    xpi_scope here = *scope;
    size_t last_with_scope = count - 1;
    while (last_with_scope > 0 && is_bare_step(expr->operands[last_with_scope]))
        last_with_scope--;
    bool is_single = true;
    for (size_t i = 0; i < count; i++) {
        xpi_selection next =
            xpi_lower_nodes(self, expr->operands[i], &here,
                            use == XPI_USE_ANY && i + 1 == count ? use : XPI_USE_ALL);
        is_single = is_single && next.is_single;
        if (next.foreign && away.count > 0) {
            /* From one unknown tree to another: only this operand tells anything. */
            const xpi_nav *stays = xpi_nav_then(arena, &xpi_nav_anywhere, next.nav);
            const xpi_nav *any = at_most(self, xpi_nav_either(arena, stays, next.foreign), expr);
            xpi_note_approximation(self, expr);
            home.count = away.count = 0;
            XPI_PUSH(arena, &home, any);
            XPI_PUSH(arena, &away, any);
            next = (xpi_selection){.nav = any, .foreign = any};
        } else {
            append_moves(arena, &home, next.nav);
            if (away.count > 0)
                append_moves(arena, &away, next.nav);
            else if (next.foreign)
                append_moves(arena, &away,
                             i == 0 ? next.foreign : at_most(self, next.foreign, expr));
        }
        if (i < last_with_scope)
            here = xpi_scope_after(&here, next);
    }
    xpi_selection path = {.nav =
                              xpi_nav_chain(arena, XPI_NAV_SEQUENCE, home.items, home.count, expr),
                          .is_single = is_single};
    if (away.count > 0)
        path.foreign = xpi_nav_chain(arena, XPI_NAV_SEQUENCE, away.items, away.count, expr);
    return path;
}

xpi_selection xpi_combine(xpi_lowering *self, xpi_nav_kind kind, const xpi_selection *parts,
                          size_t count, const xpi_expr *source)
{
    if (count == 1)
        return parts[0];
    const xpi_nav **navs = xpi_alloc_raw(self->arena, count * sizeof(const xpi_nav *));
    bool has_foreign = false;
    for (size_t i = 0; i < count; i++) {
        navs[i] = parts[i].nav;
        has_foreign = has_foreign || parts[i].foreign;
    }
    xpi_selection whole = {.nav = xpi_nav_chain(self->arena, kind, navs, count, source),
                           .is_single = kind != XPI_NAV_UNION && parts[0].is_single};
    if (!has_foreign)
        return whole;
    for (size_t i = 0; i < count; i++)
        navs[i] = parts[i].foreign ? parts[i].foreign : &xpi_nav_nothing;
    const xpi_nav *foreign = xpi_nav_chain(self->arena, kind, navs, count, source);
    whole.foreign = xpi_nav_is_nothing(foreign) ? NULL : foreign;
    return whole;
}

static xpi_selection lower_set(xpi_lowering *self, const xpi_expr *expr, xpi_nav_kind kind,
                               const xpi_scope *scope, xpi_use use)
{
    size_t count = expr->operand_count;
    if (count == 0)
        return no_nodes;
    xpi_selection *parts = xpi_alloc_raw(self->arena, count * sizeof *parts);
    for (size_t i = 0; i < count; i++)
        parts[i] = xpi_lower_nodes(self, expr->operands[i], scope, use);
    return xpi_combine(self, kind, parts, count, expr);
}

static xpi_selection lower_branch(xpi_lowering *self, const xpi_cond *taken, const xpi_expr *expr,
                                  const xpi_scope *scope)
{
    if (xpi_cond_is_false(taken))
        return no_nodes;
    xpi_selection branch = xpi_lower_nodes(self, expr, scope, XPI_USE_ALL);
    if (xpi_cond_is_true(taken))
        return branch;
    if (taken->size > XPI_LARGEST_REPEATED)
        return xpi_some_of(self, branch, expr);
    branch.nav = xpi_nav_then(self->arena, xpi_nav_filter(self->arena, taken), branch.nav);
    branch.foreign = at_most(self, branch.foreign, expr);
    return branch;
}

static xpi_selection lower_if(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope)
{
    const xpi_cond *test = xpi_lower_truth(self, expr->operands[0], scope);
    xpi_selection branches[2];
    branches[0] = lower_branch(self, test, expr->operands[1], scope);
    branches[1] = lower_branch(self, xpi_cond_not(self->arena, test), expr->operands[2], scope);
    xpi_selection either = xpi_combine(self, XPI_NAV_UNION, branches, 2, expr);
    either.is_single = branches[0].is_single && branches[1].is_single;
    return either;
}

static xpi_selection lower_flwor(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope)
{
    const xpi_expr *simpler = xpi_without_clause(self, expr);
    if (simpler)
        return xpi_lower_nodes(self, simpler, scope, XPI_USE_ALL);
    xpi_scope inside = xpi_scope_of_body(self, expr, scope);
    const xpi_expr *body = expr->operands[expr->operand_count - 1];
    xpi_selection some = xpi_some_of(self, xpi_lower_nodes(self, body, &inside, XPI_USE_ALL), expr);
    some.is_single = false;
    return some;
}

static bool maps_only_nodes(const xpi_expr *expr)
{
    for (size_t i = 0; i + 1 < expr->operand_count; i++)
        if (!xpi_yields_only_nodes(expr->operands[i]))
            return false;
    return true;
}

static xpi_selection lower_by_kind(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope,
                                   xpi_use use)
{
    switch (expr->kind) {
    case XPI_EXPR_CONTEXT_ITEM:
        return context_node;
    case XPI_EXPR_ROOT:
        return lower_root(self, expr, scope);
    case XPI_EXPR_STEP:
        return lower_step(self, expr, scope, use);
    case XPI_EXPR_PATH:
        return lower_path(self, expr, scope, use);
    case XPI_EXPR_SIMPLE_MAP:
        if (maps_only_nodes(expr))
            return lower_path(self, expr, scope, XPI_USE_ALL);
        break;
    case XPI_EXPR_FILTER:
        return xpi_lower_predicates(
            self, expr, xpi_lower_nodes(self, expr->operands[0], scope, XPI_USE_ALL), scope, use);
    case XPI_EXPR_UNION:
    case XPI_EXPR_SEQUENCE:
        return lower_set(self, expr, XPI_NAV_UNION, scope, use);
    case XPI_EXPR_INTERSECT:
        return lower_set(self, expr, XPI_NAV_INTERSECT, scope, XPI_USE_ALL);
    case XPI_EXPR_EXCEPT:
        return lower_set(self, expr, XPI_NAV_EXCEPT, scope, XPI_USE_ALL);
    case XPI_EXPR_VARIABLE:
        return xpi_lower_variable(self, expr, scope);
    case XPI_EXPR_CALL:
        return xpi_lower_call_nodes(self, expr, scope);
    case XPI_EXPR_IF:
        return lower_if(self, expr, scope);
    case XPI_EXPR_FLWOR:
        return lower_flwor(self, expr, scope);
    case XPI_EXPR_TREAT:
        return xpi_lower_nodes(self, expr->operands[0], scope, use);
    case XPI_EXPR_PATTERN:
        return (xpi_selection){.nav = xpi_lower_pattern(self, expr, scope), .is_single = true};
    case XPI_EXPR_HOSTED: {
        xpi_scope inside = xpi_scope_hosted(scope, expr);
        return xpi_lower_nodes(self, expr->operands[0], &inside, use);
    }
    default:
        break;
    }
    return xpi_lower_opaque_nodes(self, expr);
}

xpi_selection xpi_lower_nodes(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope,
                              xpi_use use)
{
    if (!xpi_lowering_enter(self))
        return xpi_unknown_nodes(self, expr);
    xpi_selection selection = lower_by_kind(self, expr, scope, use);
    xpi_lowering_leave(self);
    return selection;
}
