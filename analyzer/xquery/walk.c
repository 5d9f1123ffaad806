/* The walk's dispatch, and the expressions that only combine their operands. */
#include "analyzer/xquery/walk.h"

#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

enum {
    LARGEST_TERM = 100,
    /* Each level of nesting may be a dozen expressions, which a small stack would not hold. */
    DEEPEST = 520
};

void xpi_note_use(xpi_walk *walk, const xpi_expr *expr, const xpi_estimate *value, xpi_node_use use)
{
    if (!walk->footprint || use == XPI_USES_IDENTITY)
        return;
    for (size_t i = 0; i < value->origin_count; i++)
        XPI_PUSH(walk->arena, &walk->footprint->reads,
                 (xpi_read){{walk->unit, expr}, value->origins[i], .use = use});
}

void xpi_note_place(xpi_walk *walk, const xpi_expr *expr, const xpi_estimate *value)
{
    static const xpi_step to_root = {XPI_AXIS_ANCESTOR_OR_SELF, .test.kinds = XPI_KINDS_ALL};
    /* Any other node was found by a step, which its removal would have changed. */
    for (size_t i = 0; walk->footprint && i < value->origin_count; i++)
        if (value->origins[i].provenance == XPI_FROM_UNKNOWN)
            XPI_PUSH(walk->arena, &walk->footprint->reads,
                     (xpi_read){{walk->unit, expr}, value->origins[i], .step = &to_root});
}

xpi_estimate xpi_from_outside(xpi_walk *walk, xpi_estimate value)
{
    if (walk->footprint && value.origin_count)
        walk->footprint->has_outside_nodes = true;
    return value;
}

xpi_estimate xpi_walk_used(xpi_walk *walk, const xpi_expr *expr, xpi_node_use use)
{
    xpi_estimate value = xpi_walk_expr(walk, expr);
    xpi_note_use(walk, expr, &value, use);
    return value;
}

static xpi_node_use use_by_type(const xpi_sequence_type *type)
{
    if (!type || type->item != XPI_ITEM_NODE)
        return XPI_USES_IDENTITY;
    if (type->is_refined)
        return XPI_USES_SUBTREE;
    return type->test.name.local ? XPI_USES_NAME : XPI_USES_IDENTITY;
}

xpi_estimate xpi_check_type(xpi_walk *walk, const xpi_expr *expr, xpi_estimate value,
                            const xpi_sequence_type *type)
{
    xpi_note_use(walk, expr, &value, use_by_type(type));
    return xpi_with_type(walk->arena, value, type);
}

xpi_estimate xpi_walk_each(xpi_walk *walk, const xpi_estimate *items, const xpi_expr *expr)
{
    xpi_slot *outer = walk->focus;
    walk->focus = xpi_new_slot(walk, NULL, xpi_one_of(items));
    xpi_estimate value = xpi_walk_expr(walk, expr);
    walk->focus = outer;
    value.term = NULL;
    value.is_single = false;
    return value;
}

const xpi_expr *xpi_compose_term(xpi_walk *walk, const xpi_expr *expr, xpi_estimate *operands)
{
    if (expr->operand_count > LARGEST_TERM)
        return NULL;
    xpi_expr *term = xpi_build_copy(walk->arena, expr, expr->operands, expr->operand_count);
    for (size_t i = 0; i < expr->operand_count && !xpi_operand_has_own_focus(expr, i); i++)
        term->operands[i] = xpi_ensure_term(walk, &operands[i]);
    xpi_traits traits = xpi_traits_of(walk->program, term);
    return (traits.flags & XPI_HAS_FOREIGN) || traits.size > LARGEST_TERM ? NULL : term;
}

/* An operator that yields atomic values. */
static xpi_estimate walk_operator(xpi_walk *walk, const xpi_expr *expr, xpi_node_use use)
{
    xpi_estimate *operands = XPI_NEW_ARRAY(walk->arena, xpi_estimate, expr->operand_count);
    for (size_t i = 0; i < expr->operand_count; i++) {
        operands[i] = xpi_walk_used(walk, expr->operands[i], use);
        if (expr->kind == XPI_EXPR_COMPARE && expr->compare.style == XPI_COMPARE_NODE)
            xpi_note_place(walk, expr, &operands[i]);
    }
    xpi_estimate value = xpi_atomic_values();
    value.term = xpi_compose_term(walk, expr, operands);
    return value;
}

static xpi_estimate walk_sequence(xpi_walk *walk, const xpi_expr *expr)
{
    xpi_estimate *operands = XPI_NEW_ARRAY(walk->arena, xpi_estimate, expr->operand_count);
    xpi_estimate value = {0};
    for (size_t i = 0; i < expr->operand_count; i++) {
        operands[i] = xpi_walk_expr(walk, expr->operands[i]);
        value = xpi_join(walk->arena, &value, &operands[i]);
    }
    value.term = xpi_compose_term(walk, expr, operands);
    return value;
}

static xpi_estimate walk_simple_map(xpi_walk *walk, const xpi_expr *expr)
{
    xpi_estimate value = xpi_walk_expr(walk, expr->operands[0]);
    for (size_t i = 1; i < expr->operand_count && !xpi_is_nothing(&value); i++)
        value = xpi_walk_each(walk, &value, expr->operands[i]);
    if (xpi_is_nothing(&value))
        return xpi_fold_to_nothing(walk, expr, "empty-loop", "this mapping yields nothing",
                                   xpi_why_nothing(&value));
    return value;
}

/* A variable that is not declared is one that the processor provides. */
static xpi_estimate walk_variable(xpi_walk *walk, const xpi_expr *expr)
{
    const xpi_binding *binding = expr->variable.binding;
    const char *key = binding ? NULL : xpi_variable_key(walk->arena, expr->variable.name);
    xpi_slot *slot = binding ? xpi_slot_of(walk, binding) : xpi_map_get(&walk->globals, key);
    if (!slot) {
        slot = xpi_new_slot(walk, binding, xpi_from_outside(walk, xpi_anything()));
        if (key)
            xpi_map_put(walk->arena, &walk->globals, key, slot);
    }
    return slot->value;
}

/* Walks each operand, and returns `others` as the estimate. */
static xpi_estimate walk_consumer(xpi_walk *walk, const xpi_expr *expr, xpi_node_use use,
                                  unsigned others)
{
    for (size_t i = 0; i < expr->operand_count; i++)
        xpi_walk_used(walk, expr->operands[i], use);
    return others ? (xpi_estimate){.others = others} : xpi_anything();
}

/* A function of unknown origin may read anything; the query's own are walked where they are made.
 */
static xpi_estimate walk_dynamic_call(xpi_walk *walk, const xpi_expr *expr)
{
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!xpi_is_form(expr->operands[i], XPI_FORM_PLACEHOLDER))
            xpi_walk_used(walk, expr->operands[i], i == 0 ? XPI_USES_TREE : XPI_USES_SUBTREE);
    return xpi_anything();
}

static xpi_estimate walk_switch(xpi_walk *walk, const xpi_expr *expr)
{
    xpi_walk_used(walk, expr->operands[0], XPI_USES_VALUE);
    xpi_estimate value = {0};
    for (size_t i = 1; i < expr->operand_count; i++) {
        const xpi_expr *branch = expr->operands[i];
        size_t last = branch->operand_count - 1;
        for (size_t j = 0; j < last; j++)
            xpi_walk_used(walk, branch->operands[j], XPI_USES_VALUE);
        xpi_estimate result = xpi_walk_expr(walk, branch->operands[last]);
        value = xpi_join(walk->arena, &value, &result);
    }
    return value;
}

/* An error that vanished from the body would change the result, so that is left as it is. */
static xpi_estimate walk_try(xpi_walk *walk, const xpi_expr *expr)
{
    walk->frozen_depth++;
    xpi_estimate value = xpi_walk_expr(walk, expr->operands[0]);
    walk->frozen_depth--;
    for (size_t i = 1; i < expr->operand_count; i++) {
        xpi_estimate handled = xpi_walk_expr(walk, expr->operands[i]);
        value = xpi_join(walk->arena, &value, &handled);
    }
    return xpi_without_variables(walk->program, value);
}

/* A processor that knows the pragma may give the operand any meaning. */
static xpi_estimate walk_pragma(xpi_walk *walk, const xpi_expr *expr)
{
    xpi_note_unknown(walk, expr, true);
    walk->call_depth++;
    xpi_walk_expr(walk, expr->operands[0]);
    walk->call_depth--;
    return xpi_anything();
}

static xpi_estimate walk_form(xpi_walk *walk, const xpi_expr *expr)
{
    switch (expr->extended->form) {
    case XPI_FORM_MAP:
    case XPI_FORM_SQUARE_ARRAY:
    case XPI_FORM_CURLY_ARRAY:
        return walk_consumer(walk, expr, XPI_USES_SUBTREE, XPI_ITEMS_COMPOUND);
    case XPI_FORM_LOOKUP:
        return walk_consumer(walk, expr, XPI_USES_VALUE, 0);
    case XPI_FORM_FUNCTION_NAME:
    case XPI_FORM_INLINE_FUNCTION:
    case XPI_FORM_PARTIAL_CALL:
        return xpi_walk_function_item(walk, expr);
    case XPI_FORM_SWITCH:
        return walk_switch(walk, expr);
    case XPI_FORM_TYPESWITCH:
        return xpi_walk_typeswitch(walk, expr);
    case XPI_FORM_TRY:
        return walk_try(walk, expr);
    case XPI_FORM_ORDERING: {
        xpi_estimate value = xpi_walk_expr(walk, expr->operands[0]);
        value.term = NULL;
        return value;
    }
    case XPI_FORM_PRAGMA:
        return walk_pragma(walk, expr);
    case XPI_FORM_STRING_CONSTRUCTOR:
        return walk_consumer(walk, expr, XPI_USES_VALUE, XPI_ITEMS_ATOMIC);
    case XPI_FORM_CONSTRUCTOR:
        return xpi_walk_constructor(walk, expr);
    case XPI_FORM_DYNAMIC_CALL:
        return walk_dynamic_call(walk, expr);
    case XPI_FORM_UPDATING_CALL:
        xpi_note_unknown(walk, expr, true);
        return walk_consumer(walk, expr, XPI_USES_TREE, 0);
    default:
        if (expr->extended->form >= XPI_FORM_INSERT_INTO)
            return xpi_walk_update(walk, expr);
        return walk_consumer(walk, expr, XPI_USES_SUBTREE, 0);
    }
}

static xpi_estimate walk_kind(xpi_walk *walk, const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_VARIABLE:
        return walk_variable(walk, expr);
    case XPI_EXPR_CONTEXT_ITEM:
        return walk->focus->value;
    case XPI_EXPR_ROOT:
    case XPI_EXPR_STEP:
    case XPI_EXPR_PATH:
    case XPI_EXPR_FILTER:
        return xpi_walk_path(walk, expr);
    case XPI_EXPR_UNION:
    case XPI_EXPR_INTERSECT:
    case XPI_EXPR_EXCEPT:
        return xpi_walk_set_operation(walk, expr);
    case XPI_EXPR_SEQUENCE:
        return walk_sequence(walk, expr);
    case XPI_EXPR_AND:
    case XPI_EXPR_OR:
        return walk_operator(walk, expr, XPI_USES_IDENTITY);
    case XPI_EXPR_COMPARE:
        return walk_operator(walk, expr,
                             expr->compare.style == XPI_COMPARE_NODE ? XPI_USES_IDENTITY
                                                                     : XPI_USES_VALUE);
    case XPI_EXPR_INSTANCE_OF:
        return walk_operator(walk, expr, use_by_type(expr->type));
    case XPI_EXPR_TREAT:
        return xpi_check_type(walk, expr, xpi_walk_expr(walk, expr->operands[0]), expr->type);
    case XPI_EXPR_SIMPLE_MAP:
        return walk_simple_map(walk, expr);
    case XPI_EXPR_CALL:
        return xpi_walk_call(walk, expr);
    case XPI_EXPR_IF:
        return xpi_walk_if(walk, expr);
    case XPI_EXPR_FLWOR:
        return xpi_walk_flwor(walk, expr);
    case XPI_EXPR_SOME:
    case XPI_EXPR_EVERY:
        return xpi_walk_quantifier(walk, expr);
    case XPI_EXPR_EXTENDED:
        return walk_form(walk, expr);
    default:
        return walk_operator(walk, expr, XPI_USES_VALUE);
    }
}

xpi_estimate xpi_walk_expr(xpi_walk *walk, const xpi_expr *expr)
{
    if (walk->depth == DEEPEST) {
        xpi_note_unknown(walk, expr, true);
        xpi_open_all_routines(walk);
        return xpi_anything();
    }
    if (walk->call_depth)
        walk->call_work--;
    walk->depth++;
    xpi_estimate value = walk_kind(walk, expr);
    walk->depth--;
    return value;
}
