#include "xpath/syntax/build.h"

xpi_expr *xpi_build_node(xpi_arena *arena, xpi_expr_kind kind, const xpi_expr *const *operands,
                         size_t count)
{
    xpi_expr *expr = xpi_alloc_raw(arena, sizeof *expr + count * sizeof(const xpi_expr *));
    memset(expr, 0, sizeof *expr);
    expr->kind = kind;
    expr->operand_count = count;
    expr->operands = (const xpi_expr **)(expr + 1);
    for (size_t i = 0; i < count; i++)
        expr->operands[i] = operands[i];
    return expr;
}

xpi_expr *xpi_build_copy(xpi_arena *arena, const xpi_expr *expr, const xpi_expr *const *operands,
                         size_t count)
{
    xpi_expr *copy = xpi_build_node(arena, expr->kind, operands, count);
    const xpi_expr **own_operands = copy->operands;
    *copy = *expr;
    copy->operands = own_operands;
    copy->operand_count = count;
    return copy;
}

xpi_expr *xpi_build_replacing(xpi_arena *arena, const xpi_expr *expr, size_t index,
                              const xpi_expr *operand)
{
    xpi_expr *copy = xpi_build_copy(arena, expr, expr->operands, expr->operand_count);
    copy->operands[index] = operand;
    return copy;
}

/* `a/(b/c)` is `a/b/c` if b and c are plain steps; `a/(b/f())` may differ in order and number. */
static bool is_relative_steps(const xpi_expr *path)
{
    for (size_t i = 0; i < path->operand_count; i++) {
        const xpi_expr *operand = path->operands[i];
        if (operand->kind != XPI_EXPR_STEP && operand->kind != XPI_EXPR_CONTEXT_ITEM)
            return false;
    }
    return true;
}

static bool may_splice(xpi_expr_kind kind, const xpi_expr *operand, size_t index)
{
    if (operand->kind != kind)
        return false;
    if (index == 0)
        return true;
    return kind == XPI_EXPR_PATH ? is_relative_steps(operand) : kind != XPI_EXPR_EXCEPT;
}

static const xpi_expr *empty_chain(xpi_arena *arena, xpi_expr_kind kind)
{
    if (kind == XPI_EXPR_AND || kind == XPI_EXPR_OR)
        return xpi_build_call(arena, kind == XPI_EXPR_AND ? "true" : "false", NULL, 0);
    return kind == XPI_EXPR_PATH ? xpi_build_context_item(arena) : xpi_build_empty(arena);
}

const xpi_expr *xpi_build_chain(xpi_arena *arena, xpi_expr_kind kind,
                                const xpi_expr *const *operands, size_t count)
{
    if (count <= 1)
        return count ? operands[0] : empty_chain(arena, kind);
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += may_splice(kind, operands[i], i) ? operands[i]->operand_count : 1;
    xpi_expr *chain = xpi_build_node(arena, kind, NULL, 0);
    chain->operands = XPI_NEW_ARRAY(arena, const xpi_expr *, total);
    for (size_t i = 0; i < count; i++) {
        if (!may_splice(kind, operands[i], i))
            chain->operands[chain->operand_count++] = operands[i];
        else
            for (size_t j = 0; j < operands[i]->operand_count; j++)
                chain->operands[chain->operand_count++] = operands[i]->operands[j];
    }
    return total == 1 ? chain->operands[0] : chain;
}

static const xpi_expr *build_pair(xpi_arena *arena, xpi_expr_kind kind, const xpi_expr *left,
                                  const xpi_expr *right)
{
    if (!left || !right)
        return left ? left : right;
    return xpi_build_chain(arena, kind, (const xpi_expr *[]){left, right}, 2);
}

const xpi_expr *xpi_build_path(xpi_arena *arena, const xpi_expr *left, const xpi_expr *right)
{
    return build_pair(arena, XPI_EXPR_PATH, left, right);
}

const xpi_expr *xpi_build_union(xpi_arena *arena, const xpi_expr *left, const xpi_expr *right)
{
    return build_pair(arena, XPI_EXPR_UNION, left, right);
}

const xpi_expr *xpi_build_and(xpi_arena *arena, const xpi_expr *left, const xpi_expr *right)
{
    return build_pair(arena, XPI_EXPR_AND, left, right);
}

const xpi_expr *xpi_build_or(xpi_arena *arena, const xpi_expr *left, const xpi_expr *right)
{
    return build_pair(arena, XPI_EXPR_OR, left, right);
}

const xpi_expr *xpi_build_root(xpi_arena *arena)
{
    return xpi_build_node(arena, XPI_EXPR_ROOT, NULL, 0);
}

const xpi_expr *xpi_build_context_item(xpi_arena *arena)
{
    return xpi_build_node(arena, XPI_EXPR_CONTEXT_ITEM, NULL, 0);
}

const xpi_expr *xpi_build_empty(xpi_arena *arena)
{
    return xpi_build_node(arena, XPI_EXPR_SEQUENCE, NULL, 0);
}

const xpi_expr *xpi_build_step(xpi_arena *arena, xpi_axis axis, xpi_node_test test)
{
    xpi_expr *expr = xpi_build_node(arena, XPI_EXPR_STEP, NULL, 0);
    expr->step = (xpi_step){.axis = axis, .test = test, .abbreviated = true};
    return expr;
}

const xpi_expr *xpi_build_any_step(xpi_arena *arena, xpi_axis axis)
{
    return xpi_build_step(arena, axis, (xpi_node_test){.kinds = XPI_KINDS_ALL});
}

const xpi_expr *xpi_build_filter(xpi_arena *arena, const xpi_expr *base, const xpi_expr *predicate)
{
    bool takes_more = base->kind == XPI_EXPR_FILTER ||
                      (base->kind == XPI_EXPR_STEP && !xpi_axis_is_reverse(base->step.axis));
    if (!takes_more)
        return xpi_build_node(arena, XPI_EXPR_FILTER, (const xpi_expr *[]){base, predicate}, 2);
    size_t count = base->operand_count;
    xpi_expr *longer = xpi_build_copy(arena, base, NULL, 0);
    longer->operands = XPI_NEW_ARRAY(arena, const xpi_expr *, count + 1);
    for (size_t i = 0; i < count; i++)
        longer->operands[i] = base->operands[i];
    longer->operands[count] = predicate;
    longer->operand_count = count + 1;
    return longer;
}

const xpi_expr *xpi_build_call(xpi_arena *arena, const char *local,
                               const xpi_expr *const *arguments, size_t count)
{
    xpi_expr *call = xpi_build_node(arena, XPI_EXPR_CALL, arguments, count);
    call->function = (xpi_name){XPI_FN_NAMESPACE, local, ""};
    return call;
}

const xpi_expr *xpi_build_not(xpi_arena *arena, const xpi_expr *operand)
{
    return xpi_build_call(arena, "not", &operand, 1);
}

const xpi_expr *xpi_build_boolean(xpi_arena *arena, const xpi_expr *operand)
{
    return xpi_build_call(arena, "boolean", &operand, 1);
}

const xpi_expr *xpi_build_compare(xpi_arena *arena, xpi_comparison style, xpi_relation relation,
                                  const xpi_expr *left, const xpi_expr *right)
{
    xpi_expr *expr = xpi_build_node(arena, XPI_EXPR_COMPARE, (const xpi_expr *[]){left, right}, 2);
    expr->compare.style = style;
    expr->compare.relation = relation;
    return expr;
}

const xpi_expr *xpi_build_pattern(xpi_arena *arena, const xpi_expr *operand)
{
    return xpi_build_node(arena, XPI_EXPR_PATTERN, &operand, 1);
}

const xpi_expr *xpi_build_hosted(xpi_arena *arena, const xpi_expr *operand, unsigned focus)
{
    xpi_expr *expr = xpi_build_node(arena, XPI_EXPR_HOSTED, &operand, 1);
    expr->focus = focus;
    return expr;
}

const xpi_expr *xpi_build_integer(xpi_arena *arena, size_t value)
{
    xpi_expr *expr = xpi_build_node(arena, XPI_EXPR_NUMBER, NULL, 0);
    expr->number.value = (double)value;
    expr->number.type = XPI_NUMBER_INTEGER;
    expr->number.digits = xpi_format(arena, "%zu", value);
    return expr;
}

const xpi_expr *xpi_build_variable(xpi_arena *arena, const xpi_binding *binding)
{
    xpi_expr *expr = xpi_build_node(arena, XPI_EXPR_VARIABLE, NULL, 0);
    expr->variable.name = binding->name;
    expr->variable.binding = binding;
    return expr;
}
