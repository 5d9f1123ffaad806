/* XSLT patterns. A node matches if the pattern's path, walked backwards from it, gets anywhere. */
#include "xpath/formula/lowering.h"
#include "xpath/syntax/build.h"

typedef struct {
    xpi_lowering *lowering;
    xpi_navs moves;
    xpi_kinds kinds; /* of the node reached */
} way_back;

static void add_move(way_back *way, const xpi_nav *move)
{
    xpi_arena *arena = way->lowering->arena;
    way->kinds = xpi_nav_kinds(move, way->kinds);
    const xpi_nav **last = way->moves.count > 0 ? &way->moves.items[way->moves.count - 1] : NULL;
    if (last && (*last)->kind == XPI_NAV_STEP && !(*last)->source && move->kind == XPI_NAV_STEP &&
        move->step.axis == XPI_AXIS_SELF)
        *last = xpi_nav_where(arena, *last, xpi_cond_exists(arena, move));
    else if (!xpi_nav_is_identity(move))
        XPI_PUSH(arena, &way->moves, move);
}

static void add_condition(way_back *way, const xpi_cond *condition)
{
    add_move(way, xpi_nav_filter(way->lowering->arena, condition));
}

static void add_unknown(way_back *way, const xpi_nav *upper, const xpi_expr *source)
{
    add_move(way, xpi_some_of(way->lowering, (xpi_selection){.nav = upper}, source).nav);
}

static const xpi_nav *finished(const way_back *way)
{
    return xpi_nav_chain(way->lowering->arena, XPI_NAV_SEQUENCE, way->moves.items, way->moves.count,
                         NULL);
}

static void walk_back(way_back *way, const xpi_nav *nav, bool is_first, const xpi_expr *source);

static const xpi_nav *converse(const way_back *from, const xpi_nav *nav, bool is_first,
                               const xpi_expr *source)
{
    way_back way = {.lowering = from->lowering, .kinds = from->kinds};
    walk_back(&way, nav, is_first, source);
    return finished(&way);
}

/* A first child or attribute step also matches a node that has no parent (XSLT 3.0, 5.5.3). */
static void step_back(way_back *way, const xpi_nav *step, bool is_first, const xpi_expr *source)
{
    xpi_arena *arena = way->lowering->arena;
    xpi_axis axis = step->step.axis;
    xpi_node_test test = step->step.test;
    test.kinds &= ~step->excluded_kinds;
    add_move(way, xpi_nav_step(arena, XPI_AXIS_SELF, test, step->source));
    if (axis == XPI_AXIS_CHILD || axis == XPI_AXIS_ATTRIBUTE) {
        if (!is_first)
            add_move(way, xpi_nav_along(arena, XPI_AXIS_PARENT));
        return;
    }
    if (axis == XPI_AXIS_DESCENDANT) {
        add_move(way, xpi_nav_along(arena, XPI_AXIS_ANCESTOR));
    } else if (axis == XPI_AXIS_DESCENDANT_OR_SELF && !(way->kinds & XPI_KIND_ATTRIBUTE)) {
        add_move(way, xpi_nav_along(arena, XPI_AXIS_ANCESTOR_OR_SELF));
    } else if (axis == XPI_AXIS_DESCENDANT_OR_SELF) {
        const xpi_nav *above =
            xpi_nav_then(arena, xpi_nav_filter(arena, xpi_cond_has_kind(arena, XPI_KINDS_CHILD)),
                         xpi_nav_along(arena, XPI_AXIS_ANCESTOR));
        add_move(way, xpi_nav_either(arena, &xpi_nav_identity, above));
    } else if (axis != XPI_AXIS_SELF) {
        add_unknown(way, &xpi_nav_anywhere, source);
    }
    /* Processors differ on whether a pattern such as `self::node()` starts from attributes. */
    if (is_first && (way->kinds & XPI_KIND_ATTRIBUTE)) {
        xpi_note_bounds(way->lowering, source);
        add_condition(way, xpi_cond_bounds(arena,
                                           xpi_cond_has_kind(arena, ~(xpi_kinds)XPI_KIND_ATTRIBUTE),
                                           &xpi_cond_true, source));
    }
}

static void top_back(way_back *way, bool is_first)
{
    xpi_arena *arena = way->lowering->arena;
    if (way->kinds & ~(xpi_kinds)XPI_KIND_DOCUMENT) {
        const xpi_cond *has_parent = xpi_cond_exists(arena, xpi_nav_along(arena, XPI_AXIS_PARENT));
        add_condition(way, way->lowering->has_any_top
                               ? xpi_cond_not(arena, has_parent)
                               : xpi_cond_has_kind(arena, XPI_KIND_DOCUMENT));
    }
    if (!is_first)
        add_move(way, &xpi_nav_anywhere);
}

static void chain_back(way_back *way, const xpi_nav *nav, bool is_first, const xpi_expr *source)
{
    xpi_arena *arena = way->lowering->arena;
    const xpi_nav **parts = XPI_NEW_ARRAY(arena, const xpi_nav *, nav->part_count);
    for (size_t i = 0; i < nav->part_count; i++)
        parts[i] = converse(way, nav->parts[i], is_first, source);
    if (nav->kind == XPI_NAV_BOUNDS)
        add_move(way, xpi_nav_bounds(arena, parts[0], parts[1], nav->source));
    else
        add_move(way, xpi_nav_chain(arena, nav->kind, parts, nav->part_count, nav->source));
}

static bool is_one_step_down(xpi_arena *arena, const xpi_nav *nav)
{
    xpi_axis axis = XPI_AXIS_SELF;
    const xpi_cond *member = NULL;
    return xpi_as_axis(arena, nav, &axis, &member) &&
           (axis == XPI_AXIS_CHILD || axis == XPI_AXIS_ATTRIBUTE);
}

/* XSLT 3.0 has the operands of a leading `intersect` or `except` start from one node; processors
 * match each on its own. The two agree on single steps. */
static void first_set_back(way_back *way, const xpi_nav *nav, const xpi_expr *source)
{
    xpi_arena *arena = way->lowering->arena;
    bool agree = true;
    const xpi_cond **matches = XPI_NEW_ARRAY(arena, const xpi_cond *, nav->part_count);
    for (size_t i = 0; i < nav->part_count; i++) {
        agree = agree && is_one_step_down(arena, nav->parts[i]);
        matches[i] = xpi_cond_exists(arena, converse(way, nav->parts[i], true, source));
        if (i > 0 && nav->kind == XPI_NAV_EXCEPT)
            matches[i] = xpi_cond_not(arena, matches[i]);
    }
    const xpi_cond *each = xpi_cond_chain(arena, XPI_COND_AND, matches, nav->part_count, source);
    if (!agree) {
        xpi_note_bounds(way->lowering, source);
        each = nav->kind == XPI_NAV_EXCEPT ? xpi_cond_bounds(arena, each, matches[0], source)
                                           : xpi_cond_bounds(arena, &xpi_cond_false, each, source);
    }
    add_condition(way, each);
}

/* With `is_first`, `nav` starts the pattern, and where the way ends does not matter. */
static void walk_back(way_back *way, const xpi_nav *nav, bool is_first, const xpi_expr *source)
{
    switch (nav->kind) {
    case XPI_NAV_STEP:
        step_back(way, nav, is_first, source);
        break;
    case XPI_NAV_FILTER:
        add_move(way, nav);
        break;
    case XPI_NAV_ANYWHERE:
        if (!is_first)
            add_move(way, nav);
        break;
    case XPI_NAV_TOP:
        top_back(way, is_first);
        break;
    case XPI_NAV_START:
    case XPI_NAV_NEAREST:
        add_unknown(way, &xpi_nav_anywhere, source);
        break;
    case XPI_NAV_SEQUENCE:
        for (size_t i = nav->part_count; i-- > 0;)
            walk_back(way, nav->parts[i], is_first && i == 0, source);
        break;
    case XPI_NAV_INTERSECT:
    case XPI_NAV_EXCEPT:
        if (is_first)
            first_set_back(way, nav, source);
        else
            chain_back(way, nav, false, source);
        break;
    case XPI_NAV_UNION:
    case XPI_NAV_BOUNDS:
        chain_back(way, nav, is_first, source);
        break;
    }
}

/* How many of the operands, from the first, begin where the expression does. */
static size_t count_heads(const xpi_expr *expr)
{
    if (expr->kind >= XPI_EXPR_UNION && expr->kind <= XPI_EXPR_EXCEPT)
        return expr->operand_count;
    return expr->kind == XPI_EXPR_PATH || expr->kind == XPI_EXPR_FILTER;
}

/* In a first step, document-node() with no axis tests the node itself. */
static const xpi_expr *with_document_head(xpi_arena *arena, const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_STEP) {
        if (expr->step.test.kinds != XPI_KIND_DOCUMENT || expr->step.axis != XPI_AXIS_CHILD ||
            !expr->step.abbreviated)
            return expr;
        xpi_expr *step = xpi_copy(arena, expr, sizeof *expr);
        step->step.axis = XPI_AXIS_SELF;
        return step;
    }
    xpi_expr *copy = NULL;
    for (size_t i = 0; i < count_heads(expr); i++) {
        const xpi_expr *operand = with_document_head(arena, expr->operands[i]);
        if (operand != expr->operands[i] && !copy)
            copy = xpi_build_copy(arena, expr, expr->operands, expr->operand_count);
        if (copy)
            copy->operands[i] = operand;
    }
    return copy ? copy : expr;
}

/* A first step `self::node()` lowers to no move at all, so the next would pass for the first. */
static bool starts_with_any_self(const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_STEP)
        return expr->step.axis == XPI_AXIS_SELF && expr->step.test.kinds == XPI_KINDS_ALL;
    for (size_t i = 0; i < count_heads(expr); i++)
        if (starts_with_any_self(expr->operands[i]))
            return true;
    return false;
}

/* The relation that stays on a node if `way` leads from it anywhere. Leading tests stay steps. */
static const xpi_nav *staying(xpi_arena *arena, const way_back *way)
{
    const xpi_nav *const *moves = way->moves.items;
    size_t count = way->moves.count;
    size_t kept = 0;
    while (kept < count &&
           (moves[kept]->kind == XPI_NAV_FILTER ||
            (moves[kept]->kind == XPI_NAV_STEP && moves[kept]->step.axis == XPI_AXIS_SELF)))
        kept++;
    if (kept == count)
        return finished(way);
    const xpi_nav *rest = xpi_nav_chain(arena, XPI_NAV_SEQUENCE, moves + kept, count - kept, NULL);
    return xpi_nav_where(arena, xpi_nav_chain(arena, XPI_NAV_SEQUENCE, moves, kept, NULL),
                         xpi_cond_exists(arena, rest));
}

static const xpi_nav *lower_branches(xpi_lowering *self, const xpi_expr *expr,
                                     const xpi_scope *scope)
{
    xpi_arena *arena = self->arena;
    if (expr->kind == XPI_EXPR_UNION) {
        const xpi_nav **branches = XPI_NEW_ARRAY(arena, const xpi_nav *, expr->operand_count);
        for (size_t i = 0; i < expr->operand_count; i++)
            branches[i] = lower_branches(self, expr->operands[i], scope);
        return xpi_nav_chain(arena, XPI_NAV_UNION, branches, expr->operand_count, expr);
    }
    /* A node can only be matched from its own tree, so other trees drop out. */
    const xpi_nav *path =
        xpi_lower_nodes(self, with_document_head(arena, expr), scope, XPI_USE_ALL).nav;
    bool is_predicate_pattern =
        (expr->kind == XPI_EXPR_FILTER ? expr->operands[0] : expr)->kind == XPI_EXPR_CONTEXT_ITEM;
    if (is_predicate_pattern)
        return path;
    way_back way = {.lowering = self, .kinds = XPI_KINDS_MODELLED};
    /* Under `except`, matching too much on one side would match too little in all. */
    if (starts_with_any_self(expr))
        add_unknown(&way, &xpi_nav_identity, expr);
    if (!starts_with_any_self(expr) || expr->kind == XPI_EXPR_STEP ||
        (expr->kind == XPI_EXPR_PATH && expr->operands[0]->kind == XPI_EXPR_STEP))
        walk_back(&way, path, true, expr);
    return staying(arena, &way);
}

const xpi_nav *xpi_lower_pattern(xpi_lowering *self, const xpi_expr *pattern,
                                 const xpi_scope *scope)
{
    /* current() is the node that is being matched. */
    xpi_scope inside = {.kinds = XPI_KINDS_MODELLED,
                        .roams = scope->roams,
                        .current_is_start = scope->at_start,
                        .below_current = -1,
                        .host = scope->host,
                        .varying = scope->varying};
    bool had_any_top = self->has_any_top;
    self->has_any_top = had_any_top || scope->roams;
    const xpi_nav *matches = lower_branches(self, pattern->operands[0], &inside);
    self->has_any_top = had_any_top;
    return matches;
}
