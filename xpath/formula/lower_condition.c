/* Effective boolean values. */
#include "xpath/formula/lowering.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

static const xpi_cond *constant(bool value)
{
    return value ? &xpi_cond_true : &xpi_cond_false;
}

bool xpi_yields_only_nodes(const xpi_expr *expr)
{
    return (expr->kind != XPI_EXPR_PATH && xpi_is_node_set(expr)) ||
           !(xpi_expr_yields(xpi_resolved(expr)) & ~(unsigned)XPI_YIELDS_NODES);
}

const xpi_cond *xpi_selection_exists(xpi_lowering *self, xpi_selection selection,
                                     const xpi_expr *expr, const xpi_scope *scope)
{
    const xpi_cond *here = xpi_cond_exists(self->arena, selection.nav);
    if (!selection.foreign || xpi_nav_is_nothing(selection.foreign))
        return here;
    xpi_term *elsewhere = xpi_term_of(self, XPI_TERM_ELSEWHERE, expr, scope);
    return xpi_cond_or(self->arena, here, xpi_term_holds(self, elsewhere, expr));
}

static const xpi_cond *lower_has_nodes(xpi_lowering *self, const xpi_expr *expr,
                                       const xpi_scope *scope)
{
    xpi_selection nodes = xpi_lower_nodes(self, expr, scope, XPI_USE_ANY);
    return xpi_selection_exists(self, nodes, expr, scope);
}

static const xpi_cond *lower_items_test(xpi_lowering *self, const xpi_expr *expr,
                                        xpi_test_kind kind, const xpi_scope *scope)
{
    const xpi_term *items = xpi_term_of(self, XPI_TERM_ITEMS, expr, scope);
    return xpi_term_passes(self, items, XPI_OF_ITEMS, (xpi_value_test){.kind = kind}, expr);
}

const xpi_cond *xpi_lower_exists(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope)
{
    if (xpi_yields_only_nodes(expr))
        return xpi_lower_truth(self, expr, scope);
    return lower_items_test(self, expr, XPI_TEST_PRESENT, scope);
}

static const xpi_cond *lower_connective(xpi_lowering *self, const xpi_expr *expr,
                                        const xpi_scope *scope)
{
    size_t count = expr->operand_count;
    const xpi_cond **parts = xpi_alloc_raw(self->arena, count * sizeof(const xpi_cond *));
    for (size_t i = 0; i < count; i++)
        parts[i] = xpi_lower_truth(self, expr->operands[i], scope);
    xpi_cond_kind kind = expr->kind == XPI_EXPR_AND ? XPI_COND_AND : XPI_COND_OR;
    return xpi_cond_chain(self->arena, kind, parts, count, expr);
}

static const xpi_cond *lower_if(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope)
{
    xpi_arena *arena = self->arena;
    const xpi_cond *test = xpi_lower_truth(self, expr->operands[0], scope);
    if (test->size > XPI_LARGEST_REPEATED)
        return NULL;
    const xpi_cond *then = xpi_lower_truth(self, expr->operands[1], scope);
    const xpi_cond *otherwise = xpi_lower_truth(self, expr->operands[2], scope);
    return xpi_cond_or(arena, xpi_cond_and(arena, test, then),
                       xpi_cond_and(arena, xpi_cond_not(arena, test), otherwise));
}

static const xpi_cond *lower_quantified(xpi_lowering *self, const xpi_expr *expr,
                                        const xpi_scope *scope)
{
    xpi_arena *arena = self->arena;
    const xpi_expr *simpler = xpi_without_clause(self, expr);
    if (simpler)
        return xpi_lower_truth(self, simpler, scope);
    if (expr->kind == XPI_EXPR_FLWOR)
        return NULL;
    /* `some` needs an item for which the test can hold, and `every` fails only likewise. */
    bool is_some = expr->kind == XPI_EXPR_SOME;
    xpi_scope inside = xpi_scope_of_body(self, expr, scope);
    const xpi_cond *test = xpi_lower_truth(self, expr->operands[expr->operand_count - 1], &inside);
    const xpi_cond *needed =
        xpi_cond_and(arena, xpi_lower_exists(self, expr->operands[0]->operands[0], scope),
                     is_some ? test : xpi_cond_not(arena, test));
    const xpi_cond *found = xpi_cond_bounds(arena, &xpi_cond_false, needed, expr);
    xpi_note_bounds(self, expr);
    return is_some ? found : xpi_cond_not(arena, found);
}

static const xpi_cond *lower_instance_of(xpi_lowering *self, const xpi_expr *expr,
                                         const xpi_scope *scope)
{
    xpi_arena *arena = self->arena;
    const xpi_sequence_type *type = expr->type;
    if (!xpi_is_node_set(expr->operands[0]) || type->is_refined)
        return NULL;
    xpi_selection nodes = xpi_lower_nodes(self, expr->operands[0], scope, XPI_USE_ALL);
    if (nodes.foreign || nodes.nav->size > XPI_LARGEST_REPEATED)
        return NULL;
    const xpi_cond *fits = type->item == XPI_ITEM_NODE ? xpi_lower_node_test(self, type->test, expr)
                                                       : constant(type->item == XPI_ITEM_ANY);
    if (nodes.is_single && !type->allows_none && type->item != XPI_ITEM_NONE)
        return xpi_cond_exists(arena, xpi_nav_where(arena, nodes.nav, fits));
    const xpi_cond *all_fit = xpi_cond_not(
        arena, xpi_cond_exists(arena, xpi_nav_where(arena, nodes.nav, xpi_cond_not(arena, fits))));
    if (!type->allows_none && type->item != XPI_ITEM_NONE)
        all_fit = xpi_cond_and(arena, xpi_cond_exists(arena, nodes.nav), all_fit);
    if (type->allows_many || nodes.is_single || type->item == XPI_ITEM_NONE)
        return all_fit;
    if (self->fuel <= 0)
        return NULL;
    const xpi_expr *few = xpi_build_compare(arena, XPI_COMPARE_GENERAL, XPI_LESS,
                                            xpi_build_call(arena, "count", expr->operands, 1),
                                            xpi_build_integer(arena, 2));
    return xpi_cond_and(arena, all_fit, xpi_lower_truth(self, few, scope));
}

static const xpi_cond *lower_substring_test(xpi_lowering *self, const xpi_expr *call,
                                            xpi_test_kind kind, const xpi_scope *scope)
{
    xpi_literal part = {0};
    if (!xpi_as_literal(call->operands[1], &part) || !part.text)
        return NULL;
    xpi_value_test test = {.kind = kind, .text = part.text};
    return xpi_lower_string_test(self, call->operands[0], test, scope, call);
}

static const xpi_cond *lower_call(xpi_lowering *self, const xpi_expr *call, const xpi_scope *scope)
{
    xpi_arena *arena = self->arena;
    if (xpi_is_call(call, "not", 1))
        return xpi_cond_not(arena, xpi_lower_truth(self, call->operands[0], scope));
    if (xpi_is_call(call, "boolean", 1))
        return xpi_lower_truth(self, call->operands[0], scope);
    if (xpi_is_call(call, "true", 0) || xpi_is_call(call, "false", 0))
        return constant(xpi_is_call(call, "true", 0));
    if (xpi_is_call(call, "exists", 1))
        return xpi_lower_exists(self, call->operands[0], scope);
    if (xpi_is_call(call, "empty", 1))
        return xpi_cond_not(arena, xpi_lower_exists(self, call->operands[0], scope));
    if (xpi_is_call(call, "has-children", 0))
        return xpi_cond_exists(arena, xpi_nav_along(arena, XPI_AXIS_CHILD));
    if (xpi_is_call(call, "starts-with", 2))
        return lower_substring_test(self, call, XPI_TEST_STARTS, scope);
    if (xpi_is_call(call, "ends-with", 2))
        return lower_substring_test(self, call, XPI_TEST_ENDS, scope);
    if (xpi_is_call(call, "contains", 2))
        return lower_substring_test(self, call, XPI_TEST_CONTAINS, scope);
    if (xpi_is_one_string(call)) {
        xpi_value_test is_not_empty = {.kind = XPI_TEST_LENGTH, .number = 1};
        return xpi_lower_string_test(self, call, is_not_empty, scope, call);
    }
    if (xpi_expr_yields(call) == XPI_YIELDS_NUMBERS)
        return xpi_lower_counting(self, call, XPI_NOT_EQUAL, xpi_build_integer(arena, 0), scope);
    return NULL;
}

/* NULL if no rule applies to the form. */
static const xpi_cond *lower_by_kind(xpi_lowering *self, const xpi_expr *expr,
                                     const xpi_scope *scope)
{
    switch (expr->kind) {
    case XPI_EXPR_STRING:
        return constant(*expr->string != '\0');
    case XPI_EXPR_NUMBER:
        /* A decimal too small for a double is not zero. */
        return expr->number.value != 0 || strlen(expr->number.digits) < 300
                   ? constant(expr->number.value != 0)
                   : NULL;
    case XPI_EXPR_VARIABLE:
        if (xpi_resolved(expr) != expr && self->fuel > 0)
            return xpi_lower_truth(self, xpi_resolved(expr), scope);
        if (expr->variable.binding && expr->variable.binding->within)
            return lower_has_nodes(self, expr, scope);
        return lower_items_test(self, expr, XPI_TEST_TRUE, scope);
    case XPI_EXPR_AND:
    case XPI_EXPR_OR:
        return lower_connective(self, expr, scope);
    case XPI_EXPR_COMPARE:
        return xpi_lower_comparison(self, expr, scope);
    case XPI_EXPR_CALL:
        return lower_call(self, expr, scope);
    case XPI_EXPR_IF:
        return lower_if(self, expr, scope);
    case XPI_EXPR_FLWOR:
        if (expr->operands[0]->kind != XPI_EXPR_LET_CLAUSE)
            return NULL;
        return lower_quantified(self, expr, scope);
    case XPI_EXPR_SOME:
    case XPI_EXPR_EVERY:
        return lower_quantified(self, expr, scope);
    case XPI_EXPR_INSTANCE_OF:
        return lower_instance_of(self, expr, scope);
    case XPI_EXPR_HOSTED: {
        xpi_scope inside = xpi_scope_hosted(scope, expr);
        return xpi_lower_truth(self, expr->operands[0], &inside);
    }
    default:
        return NULL;
    }
}

const xpi_cond *xpi_lower_truth(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope)
{
    if (!xpi_lowering_enter(self))
        return xpi_term_holds(self, NULL, expr);
    unsigned loose_before = self->loose_count;
    self->open_conditions++;
    const xpi_cond *truth = lower_by_kind(self, expr, scope);
    if (!truth && xpi_yields_only_nodes(expr))
        truth = lower_has_nodes(self, expr, scope);
    if (!truth)
        truth = expr->kind == XPI_EXPR_PATH || expr->kind == XPI_EXPR_FILTER
                    ? lower_items_test(self, expr, XPI_TEST_TRUE, scope)
                    : xpi_lower_opaque(self, expr, scope);
    else if (self->loose_count != loose_before && truth->size <= XPI_LARGEST_REPEATED) {
        /* Bounds alone would let a condition and its negation hold together. */
        xpi_term *term = xpi_term_of(self, XPI_TERM_TRUTH, expr, scope);
        if (term) {
            truth = xpi_pinned(self, truth, xpi_term_holds(self, term, expr));
            self->loose_count = loose_before;
        }
    }
    self->open_conditions--;
    xpi_lowering_leave(self);
    return truth;
}
