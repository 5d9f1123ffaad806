/* The forms of expression, and variables. */
#include "xpath/model/evaluator/evaluator.h"
#include "xpath/model/number_text.h"

#include <math.h>

enum {

    /* A small evaluation is over before remembering anything would pay. */
    WORK_BEFORE_MEMO = 500
};

static const xpi_sequence nothing = {0};

void xpi_eval_stop(xpi_evaluator *ev, xpi_eval_status status)
{
    ev->result = (xpi_evaluation){.status = status, .culprit = ev->at};
    longjmp(ev->exit, 1);
}

void xpi_eval_append(xpi_evaluator *ev, xpi_sequence *out, xpi_sequence more)
{
    xpi_eval_charge(ev, more.count);
    for (size_t i = 0; i < more.count; i++)
        XPI_PUSH(ev->arena, out, more.items[i]);
}

xpi_eval_scope xpi_eval_hosting(xpi_evaluator *ev, const xpi_eval_scope *outer, xpi_item item)
{
    return (xpi_eval_scope){.current = item, .outer = outer, .serial = ++ev->scope_count};
}

static xpi_eval_scope with_variable(xpi_evaluator *ev, const xpi_eval_scope *outer,
                                    const xpi_binding *binding, xpi_sequence value)
{
    return (xpi_eval_scope){binding, value, outer->current, outer, ++ev->scope_count};
}

static xpi_node *top_of(xpi_node *node)
{
    while (node->parent)
        node = node->parent;
    return node;
}

static xpi_sequence variable(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    const xpi_binding *binding = expr->variable.binding;
    for (const xpi_eval_scope *scope = focus->scope; binding && scope; scope = scope->outer)
        if (scope->binding == binding)
            return scope->value;
    if (binding && binding->value)
        return xpi_eval(ev, binding->value, focus);
    const xpi_variable_values *given = &ev->environment->variables;
    for (size_t i = 0; i < given->count; i++) {
        if (given->items[i].binding != binding ||
            !(binding || xpi_name_equals(given->items[i].name, expr->variable.name)))
            continue;
        xpi_sequence value = given->items[i].value;
        /* The order between trees is left open. */
        for (size_t j = 0; j < value.count; j++)
            xpi_eval_support(ev, value.items[j].type != XPI_VALUE_NODE ||
                                     top_of(value.items[j].node) == ev->root);
        return value;
    }
    xpi_eval_stop(ev, XPI_EVAL_UNSUPPORTED);
}

static xpi_item literal(xpi_evaluator *ev, const xpi_expr *expr)
{
    if (expr->number.type == XPI_NUMBER_DOUBLE)
        return xpi_number_item(XPI_VALUE_DOUBLE, expr->number.value);
    xpi_item_type type =
        expr->number.type == XPI_NUMBER_INTEGER ? XPI_VALUE_INTEGER : XPI_VALUE_DECIMAL;
    if (ev->is_1 || !expr->number.digits || strlen(expr->number.digits) <= XPI_EXACT_DIGITS)
        return xpi_number_item(type, expr->number.value);
    xpi_item item = xpi_string_item(expr->number.digits);
    xpi_eval_require(ev, xpi_eval_cast(ev, &item, type));
    return item;
}

/* Returns false if the operand makes the whole result empty. */
static bool arithmetic_operand(xpi_evaluator *ev, xpi_sequence value, xpi_item *number)
{
    bool is_there = xpi_eval_single(ev, value, number);
    if (is_there)
        *number = xpi_eval_numeric(ev, *number);
    else
        *number = xpi_number_item(XPI_VALUE_DOUBLE, NAN);
    return is_there || ev->is_1;
}

static xpi_sequence arithmetic(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    xpi_item result;
    bool is_there = arithmetic_operand(ev, xpi_eval(ev, expr->operands[0], focus), &result);
    if (expr->kind == XPI_EXPR_UNARY && expr->negates)
        result = xpi_number_item(result.type, -result.number);
    for (size_t i = 1; i < expr->operand_count; i++) {
        xpi_item next;
        is_there &= arithmetic_operand(ev, xpi_eval(ev, expr->operands[i], focus), &next);
        if (is_there)
            result = xpi_eval_arithmetic(ev, result, expr->operators[i - 1], next);
    }
    return is_there ? xpi_eval_one(ev, result) : nothing;
}

static const xpi_sequence *operand_values(xpi_evaluator *ev, const xpi_expr *expr,
                                          const xpi_focus *focus)
{
    xpi_sequence *values = XPI_NEW_ARRAY(ev->arena, xpi_sequence, expr->operand_count);
    for (size_t i = 0; i < expr->operand_count; i++)
        values[i] = xpi_eval(ev, expr->operands[i], focus);
    return values;
}

static xpi_sequence range(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    xpi_call ends = {ev, focus, operand_values(ev, expr, focus), 2};
    xpi_sequence out = {0};
    if (!ends.arguments[0].count || !ends.arguments[1].count)
        return out;
    int64_t last = (int64_t)xpi_call_integer(&ends, 1);
    for (int64_t i = (int64_t)xpi_call_integer(&ends, 0); i <= last; i++) {
        xpi_eval_charge(ev, 4);
        XPI_PUSH(ev->arena, &out, xpi_number_item(XPI_VALUE_INTEGER, (double)i));
    }
    return out;
}

static xpi_sequence simple_map(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    xpi_sequence items = xpi_eval(ev, expr->operands[0], focus);
    for (size_t i = 1; i < expr->operand_count; i++) {
        xpi_sequence out = {0};
        for (size_t j = 0; j < items.count; j++) {
            xpi_focus inner = {items.items[j], j + 1, items.count, focus->scope};
            xpi_eval_append(ev, &out, xpi_eval(ev, expr->operands[i], &inner));
        }
        items = out;
    }
    return items;
}

static bool run_clauses(xpi_evaluator *ev, const xpi_expr *expr, size_t index,
                        const xpi_focus *focus, xpi_sequence *out);

static bool run_bound(xpi_evaluator *ev, const xpi_expr *expr, size_t index, xpi_focus focus,
                      xpi_sequence value, size_t position, xpi_sequence *out)
{
    const xpi_expr *clause = expr->operands[index];
    if (clause->clause.type)
        xpi_eval_require(ev, xpi_eval_is_instance(ev, value, clause->clause.type));
    xpi_item counter = xpi_number_item(XPI_VALUE_INTEGER, (double)position);
    xpi_eval_scope outer = with_variable(ev, focus.scope, clause->clause.binding, value);
    xpi_eval_scope inner =
        with_variable(ev, &outer, clause->clause.position, (xpi_sequence){&counter, 1, 1});
    focus.scope = &inner;
    xpi_eval_support(ev, ++ev->depth < XPI_EVAL_MAX_DEPTH);
    bool goes_on = run_clauses(ev, expr, index + 1, &focus, out);
    ev->depth--;
    return goes_on;
}

/* Returns false as soon as a quantifier is settled. */
static bool run_clauses(xpi_evaluator *ev, const xpi_expr *expr, size_t index,
                        const xpi_focus *focus, xpi_sequence *out)
{
    const xpi_expr *clause = expr->operands[index];
    if (index + 1 == expr->operand_count) {
        if (expr->kind != XPI_EXPR_FLWOR)
            return xpi_eval_truth(ev, clause, focus) == (expr->kind == XPI_EXPR_EVERY);
        xpi_eval_append(ev, out, xpi_eval(ev, clause, focus));
        return true;
    }
    if (xpi_is_form(clause, XPI_FORM_WHERE))
        return !xpi_eval_truth(ev, clause->operands[0], focus) ||
               run_clauses(ev, expr, index + 1, focus, out);
    xpi_eval_support(ev,
                     clause->kind == XPI_EXPR_FOR_CLAUSE || clause->kind == XPI_EXPR_LET_CLAUSE);
    xpi_sequence value = xpi_eval(ev, clause->operands[0], focus);
    if (clause->kind == XPI_EXPR_LET_CLAUSE || (!value.count && clause->clause.allows_empty))
        return run_bound(ev, expr, index, *focus, value, 0, out);
    for (size_t i = 0; i < value.count; i++)
        if (!run_bound(ev, expr, index, *focus, (xpi_sequence){&value.items[i], 1, 1}, i + 1, out))
            return false;
    return true;
}

static xpi_sequence boolean(xpi_evaluator *ev, bool value)
{
    return xpi_eval_one(ev, xpi_boolean_item(value));
}

static xpi_sequence with_type(xpi_evaluator *ev, const xpi_expr *expr, xpi_sequence value)
{
    if (expr->kind == XPI_EXPR_INSTANCE_OF)
        return boolean(ev, xpi_eval_is_instance(ev, value, expr->type));
    if (expr->kind == XPI_EXPR_TREAT) {
        xpi_eval_require(ev, xpi_eval_is_instance(ev, value, expr->type));
        return value;
    }
    xpi_item_type type = xpi_eval_type_named(ev, expr->type->name);
    xpi_item item = value.count ? value.items[0] : xpi_boolean_item(false);
    bool is_castable =
        value.count ? value.count == 1 && xpi_eval_cast(ev, &item, type) : expr->type->allows_none;
    if (expr->kind == XPI_EXPR_CASTABLE)
        return boolean(ev, is_castable);
    xpi_eval_require(ev, is_castable);
    return value.count ? xpi_eval_one(ev, item) : nothing;
}

static xpi_sequence hosted(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    xpi_eval_scope scope = xpi_eval_hosting(ev, focus->scope, focus->item);
    return xpi_eval(ev, expr->operands[0], &(xpi_focus){focus->item, 1, 1, &scope});
}

static xpi_sequence by_kind(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    const xpi_expr *const *operands = expr->operands;
    xpi_sequence out = {0};
    switch (expr->kind) {
    case XPI_EXPR_STRING:
        return xpi_eval_one(ev, xpi_string_item(expr->string));
    case XPI_EXPR_NUMBER:
        return xpi_eval_one(ev, literal(ev, expr));
    case XPI_EXPR_VARIABLE:
        return variable(ev, expr, focus);
    case XPI_EXPR_CONTEXT_ITEM:
        return xpi_eval_one(ev, focus->item);
    case XPI_EXPR_ROOT:
        xpi_eval_require(ev,
                         focus->item.type == XPI_VALUE_NODE && ev->root->kind == XPI_KIND_DOCUMENT);
        return xpi_eval_one(ev, xpi_node_item(ev->root));
    case XPI_EXPR_STEP:
    case XPI_EXPR_PATH:
        return xpi_eval_path(ev, expr, focus, false);
    case XPI_EXPR_FILTER:
        return xpi_eval_filter(ev, xpi_eval(ev, operands[0], focus), operands + 1,
                               expr->operand_count - 1, focus->scope);
    case XPI_EXPR_UNION:
    case XPI_EXPR_INTERSECT:
    case XPI_EXPR_EXCEPT:
        return xpi_eval_combine(ev, expr, operand_values(ev, expr, focus));
    case XPI_EXPR_SEQUENCE:
        for (size_t i = 0; i < expr->operand_count; i++)
            xpi_eval_append(ev, &out, xpi_eval(ev, operands[i], focus));
        return out;
    case XPI_EXPR_AND:
    case XPI_EXPR_OR:
        for (size_t i = 0; i < expr->operand_count; i++)
            if (xpi_eval_truth(ev, operands[i], focus) == (expr->kind == XPI_EXPR_OR))
                return boolean(ev, expr->kind == XPI_EXPR_OR);
        return boolean(ev, expr->kind == XPI_EXPR_AND);
    case XPI_EXPR_COMPARE:
        out = xpi_eval(ev, operands[0], focus);
        return xpi_eval_compare(ev, expr, out, xpi_eval(ev, operands[1], focus));
    case XPI_EXPR_ARITHMETIC:
    case XPI_EXPR_UNARY:
        return arithmetic(ev, expr, focus);
    case XPI_EXPR_CONCAT:
    case XPI_EXPR_CALL:
        return xpi_eval_call(ev, expr, focus);
    case XPI_EXPR_RANGE:
        return range(ev, expr, focus);
    case XPI_EXPR_SIMPLE_MAP:
        return simple_map(ev, expr, focus);
    case XPI_EXPR_IF:
        return xpi_eval(ev, operands[xpi_eval_truth(ev, operands[0], focus) ? 1 : 2], focus);
    case XPI_EXPR_FLWOR:
        run_clauses(ev, expr, 0, focus, &out);
        return out;
    case XPI_EXPR_SOME:
    case XPI_EXPR_EVERY:
        return boolean(ev, run_clauses(ev, expr, 0, focus, &out) == (expr->kind == XPI_EXPR_EVERY));
    case XPI_EXPR_INSTANCE_OF:
    case XPI_EXPR_TREAT:
    case XPI_EXPR_CASTABLE:
    case XPI_EXPR_CAST:
        return with_type(ev, expr, xpi_eval(ev, operands[0], focus));
    case XPI_EXPR_PATTERN:
        return xpi_eval_matches(ev, operands[0], focus) ? xpi_eval_one(ev, focus->item) : nothing;
    case XPI_EXPR_HOSTED:
        return hosted(ev, expr, focus);
    case XPI_EXPR_FOR_CLAUSE:
    case XPI_EXPR_LET_CLAUSE:
    case XPI_EXPR_EXTENDED:
        break;
    }
    xpi_eval_stop(ev, XPI_EVAL_UNSUPPORTED);
}

xpi_sequence xpi_eval(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    const xpi_expr *outer = ev->at;
    ev->at = expr;
    xpi_eval_charge(ev, 2);
    xpi_eval_support(ev, ++ev->depth < XPI_EVAL_MAX_DEPTH);
    xpi_sequence value = by_kind(ev, expr, focus);
    ev->depth--;
    ev->at = outer;
    return value;
}

bool xpi_eval_truth(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    bool is_path = expr->kind == XPI_EXPR_STEP || expr->kind == XPI_EXPR_PATH;
    return xpi_eval_boolean(ev, is_path ? xpi_eval_path(ev, expr, focus, true)
                                        : xpi_eval(ev, expr, focus));
}

/* Apart from its caller, so that nothing that changes is local to the function that jumps. */
static void run(xpi_evaluator *ev, const xpi_expr *expr)
{
    if (setjmp(ev->exit))
        return;
    xpi_eval_scope scope = {.current = xpi_node_item(ev->environment->context)};
    xpi_sequence value = xpi_eval(ev, expr, &(xpi_focus){scope.current, 1, 1, &scope});
    value.capacity = value.count; /* so that a caller's push leaves a shared sequence alone */
    ev->result.value = value;
}

xpi_evaluation xpi_evaluate(xpi_arena *arena, const xpi_expr *expr,
                            const xpi_environment *environment)
{
    xpi_budget unlimited = xpi_budget_of(INT64_MAX / 2, 0);
    xpi_evaluator ev = {.arena = arena,
                        .environment = environment,
                        .is_1 = environment->version == XPI_XPATH_1,
                        .root = top_of(environment->context),
                        .budget = environment->budget ? environment->budget : &unlimited,
                        .memo_arena = xpi_arena_child(arena)};
    ev.memo_from = ev.budget->left - WORK_BEFORE_MEMO;
    run(&ev, expr);
    if (ev.memo.entries.count)
        xpi_arena_clear(ev.memo_arena);
    return ev.result;
}
