/* Functions on numbers, and aggregates. */
#include "xpath/model/evaluator/evaluator.h"

#include <math.h>

double xpi_round(double number)
{
    double below = floor(number);
    return copysign(number - below >= 0.5 ? below + 1 : below, number);
}

static xpi_sequence fn_number(const xpi_call *call)
{
    xpi_item item;
    double number = xpi_eval_single(call->ev, call->arguments[0], &item)
                        ? xpi_eval_number(call->ev, item)
                        : (double)NAN;
    return xpi_eval_one(call->ev, xpi_number_item(XPI_VALUE_DOUBLE, number));
}

static xpi_sequence apply(const xpi_call *call, double (*function)(double))
{
    xpi_item item;
    if (!xpi_eval_single(call->ev, call->arguments[0], &item))
        return call->ev->is_1 ? fn_number(call) : (xpi_sequence){0};
    item = xpi_eval_numeric(call->ev, item);
    return xpi_eval_one(call->ev, xpi_number_item(item.type, function(item.number)));
}

static xpi_sequence fn_floor(const xpi_call *call)
{
    return apply(call, floor);
}

static xpi_sequence fn_ceiling(const xpi_call *call)
{
    return apply(call, ceil);
}

static xpi_sequence fn_round(const xpi_call *call)
{
    return apply(call, xpi_round);
}

static xpi_sequence fn_abs(const xpi_call *call)
{
    return apply(call, fabs);
}

static xpi_item total(xpi_evaluator *ev, xpi_sequence value)
{
    xpi_item sum = xpi_number_item(XPI_VALUE_INTEGER, 0);
    xpi_eval_charge(ev, value.count);
    for (size_t i = 0; i < value.count; i++) {
        xpi_item term = xpi_eval_numeric(ev, value.items[i]);
        sum = i ? xpi_eval_arithmetic(ev, sum, XPI_ADD, term) : term;
    }
    return sum;
}

static xpi_sequence fn_sum(const xpi_call *call)
{
    return xpi_eval_one(call->ev, total(call->ev, call->arguments[0]));
}

static xpi_sequence fn_avg(const xpi_call *call)
{
    xpi_sequence value = call->arguments[0];
    if (!value.count)
        return value;
    xpi_item count = xpi_number_item(XPI_VALUE_INTEGER, (double)value.count);
    return xpi_eval_one(call->ev,
                        xpi_eval_arithmetic(call->ev, total(call->ev, value), XPI_DIVIDE, count));
}

static xpi_sequence extreme(const xpi_call *call, xpi_relation better)
{
    xpi_evaluator *ev = call->ev;
    xpi_sequence value = call->arguments[0];
    xpi_item best = {0};
    bool has_double = false;
    for (size_t i = 0; i < value.count; i++) {
        xpi_item item = xpi_eval_atomize(ev, value.items[i]);
        if (item.type == XPI_VALUE_UNTYPED)
            xpi_eval_require(ev, xpi_eval_cast(ev, &item, XPI_VALUE_DOUBLE));
        has_double |= item.type == XPI_VALUE_DOUBLE;
        if (i == 0 || xpi_eval_relates(ev, item, better, best) ||
            (item.type == XPI_VALUE_DOUBLE && isnan(item.number)))
            best = item;
    }
    if (has_double)
        best.type = XPI_VALUE_DOUBLE;
    return value.count ? xpi_eval_one(ev, best) : value;
}

static xpi_sequence fn_min(const xpi_call *call)
{
    return extreme(call, XPI_LESS);
}

static xpi_sequence fn_max(const xpi_call *call)
{
    return extreme(call, XPI_GREATER);
}

const xpi_function xpi_number_functions[] = {
    {"number", 0, 1, true, fn_number},    {"floor", 1, 1, false, fn_floor},
    {"ceiling", 1, 1, false, fn_ceiling}, {"round", 1, 1, false, fn_round},
    {"abs", 1, 1, false, fn_abs},         {"sum", 1, 1, false, fn_sum},
    {"avg", 1, 1, false, fn_avg},         {"min", 1, 1, false, fn_min},
    {"max", 1, 1, false, fn_max},         {0},
};
