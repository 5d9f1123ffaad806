/* Calls: finding the function, and converting its arguments. */
#include "xpath/model/evaluator/evaluator.h"

#include <math.h>

const char *xpi_call_string(const xpi_call *call, size_t index)
{
    xpi_evaluator *ev = call->ev;
    xpi_item item;
    if (!xpi_eval_single(ev, call->arguments[index], &item))
        return "";
    xpi_eval_require(ev, ev->is_1 || item.type == XPI_VALUE_NODE || xpi_item_is_text(item));
    const char *text = xpi_eval_string(ev, item);
    xpi_eval_charge(ev, strlen(text));
    xpi_eval_support(ev, !strchr(text, XPI_GENERATED_MARK));
    return text;
}

double xpi_call_double(const xpi_call *call, size_t index)
{
    xpi_item item;
    if (xpi_eval_single(call->ev, call->arguments[index], &item))
        return xpi_eval_numeric(call->ev, item).number;
    xpi_eval_require(call->ev, call->ev->is_1);
    return NAN;
}

double xpi_call_integer(const xpi_call *call, size_t index)
{
    xpi_evaluator *ev = call->ev;
    xpi_item item;
    xpi_eval_require(ev, xpi_eval_single(ev, call->arguments[index], &item));
    item = xpi_eval_atomize(ev, item);
    /* All arithmetic is on doubles under 1.0's rules. */
    bool is_whole = ev->is_1 && xpi_item_is_number(item) && item.number == trunc(item.number);
    xpi_eval_require(ev,
                     is_whole || item.type == XPI_VALUE_INTEGER || item.type == XPI_VALUE_UNTYPED);
    xpi_eval_require(ev, xpi_eval_cast(ev, &item, XPI_VALUE_INTEGER));
    xpi_eval_support(ev, fabs(item.number) < 1e15);
    return item.number;
}

void xpi_call_window(const xpi_call *call, double *from, double *to)
{
    *from = xpi_round(xpi_call_double(call, 1));
    *to = call->count > 2 ? *from + xpi_round(xpi_call_double(call, 2)) : (double)INFINITY;
}

xpi_sequence xpi_return_string(const xpi_call *call, const char *string)
{
    return xpi_eval_one(call->ev, xpi_string_item(string));
}

xpi_sequence xpi_return_boolean(const xpi_call *call, bool boolean)
{
    return xpi_eval_one(call->ev, xpi_boolean_item(boolean));
}

xpi_sequence xpi_return_count(const xpi_call *call, size_t count)
{
    return xpi_eval_one(call->ev, xpi_number_item(XPI_VALUE_INTEGER, (double)count));
}

static const xpi_function *function_named(xpi_evaluator *ev, const char *name, size_t arity)
{
    static const xpi_function *const tables[] = {xpi_sequence_functions, xpi_node_functions,
                                                 xpi_string_functions, xpi_number_functions};
    xpi_eval_charge(ev, 5);
    for (size_t i = 0; i < XPI_COUNT_OF(tables); i++)
        for (const xpi_function *function = tables[i]; function->name; function++)
            if (xpi_same_text(function->name, name) && function->least <= arity &&
                arity <= function->most)
                return function;
    xpi_eval_stop(ev, XPI_EVAL_UNSUPPORTED);
}

static xpi_sequence construct(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    xpi_item_type type = xpi_eval_type_named(ev, expr->function);
    xpi_eval_require(ev, expr->operand_count == 1);
    xpi_item item;
    if (!xpi_eval_single(ev, xpi_eval(ev, expr->operands[0], focus), &item))
        return (xpi_sequence){0};
    xpi_eval_require(ev, xpi_eval_cast(ev, &item, type));
    return xpi_eval_one(ev, item);
}

xpi_sequence xpi_eval_call(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    bool is_call = expr->kind == XPI_EXPR_CALL;
    if (is_call && !xpi_same_text(expr->function.uri, XPI_FN_NAMESPACE))
        return construct(ev, expr, focus);
    const char *name = is_call ? expr->function.local : "concat";
    size_t count = expr->operand_count;
    bool negates = xpi_same_text(name, "not");
    if (count == 1 && (negates || xpi_same_text(name, "boolean")))
        return xpi_eval_one(
            ev, xpi_boolean_item(xpi_eval_truth(ev, expr->operands[0], focus) != negates));
    const xpi_function *function = function_named(ev, name, count);
    xpi_sequence *arguments = XPI_NEW_ARRAY(ev->arena, xpi_sequence, count + 1);
    for (size_t i = 0; i < count; i++)
        arguments[i] = xpi_eval(ev, expr->operands[i], focus);
    if (count == 0 && function->takes_the_focus)
        arguments[count++] = xpi_eval_one(ev, focus->item);
    return function->run(&(xpi_call){ev, focus, arguments, count});
}
