/* Functions on sequences, and the constants. */
#include "xpath/model/evaluator/evaluator.h"

#include <math.h>

static xpi_sequence fn_true(const xpi_call *call)
{
    return xpi_return_boolean(call, true);
}

static xpi_sequence fn_false(const xpi_call *call)
{
    return xpi_return_boolean(call, false);
}

static xpi_sequence fn_error(const xpi_call *call)
{
    xpi_eval_stop(call->ev, XPI_EVAL_ERROR);
}

static xpi_sequence fn_count(const xpi_call *call)
{
    return xpi_return_count(call, call->arguments[0].count);
}

static xpi_sequence fn_exists(const xpi_call *call)
{
    return xpi_return_boolean(call, call->arguments[0].count > 0);
}

static xpi_sequence fn_empty(const xpi_call *call)
{
    return xpi_return_boolean(call, call->arguments[0].count == 0);
}

static xpi_sequence fn_data(const xpi_call *call)
{
    xpi_sequence out = {0};
    xpi_eval_append(call->ev, &out, call->arguments[0]);
    for (size_t i = 0; i < out.count; i++)
        out.items[i] = xpi_eval_atomize(call->ev, out.items[i]);
    return out;
}

/* Appends the items of the first argument from position `from` to just before `to`. */
static xpi_sequence with_slice(const xpi_call *call, xpi_sequence out, double from, double to)
{
    xpi_eval_charge(call->ev, call->arguments[0].count);
    for (size_t i = 1; i <= call->arguments[0].count; i++)
        if ((double)i >= from && (double)i < to)
            XPI_PUSH(call->ev->arena, &out, call->arguments[0].items[i - 1]);
    return out;
}

static xpi_sequence fn_head(const xpi_call *call)
{
    return with_slice(call, (xpi_sequence){0}, 1, 2);
}

static xpi_sequence fn_tail(const xpi_call *call)
{
    return with_slice(call, (xpi_sequence){0}, 2, INFINITY);
}

static xpi_sequence fn_subsequence(const xpi_call *call)
{
    double from = 0;
    double to = 0;
    xpi_call_window(call, &from, &to);
    return with_slice(call, (xpi_sequence){0}, from, to);
}

static xpi_sequence fn_remove(const xpi_call *call)
{
    double position = xpi_call_integer(call, 1);
    return with_slice(call, with_slice(call, (xpi_sequence){0}, 1, position), position + 1,
                      INFINITY);
}

static xpi_sequence fn_insert_before(const xpi_call *call)
{
    double position = xpi_call_integer(call, 1);
    xpi_sequence out = with_slice(call, (xpi_sequence){0}, 1, position);
    xpi_eval_append(call->ev, &out, call->arguments[2]);
    return with_slice(call, out, position, INFINITY);
}

static xpi_sequence fn_reverse(const xpi_call *call)
{
    xpi_sequence out = {0};
    xpi_eval_charge(call->ev, call->arguments[0].count);
    for (size_t i = call->arguments[0].count; i-- > 0;)
        XPI_PUSH(call->ev->arena, &out, call->arguments[0].items[i]);
    return out;
}

static xpi_sequence counted(const xpi_call *call, size_t least, size_t most)
{
    size_t count = call->arguments[0].count;
    xpi_eval_require(call->ev, least <= count && count <= most);
    return call->arguments[0];
}

static xpi_sequence fn_zero_or_one(const xpi_call *call)
{
    return counted(call, 0, 1);
}

static xpi_sequence fn_one_or_more(const xpi_call *call)
{
    return counted(call, 1, SIZE_MAX);
}

static xpi_sequence fn_exactly_one(const xpi_call *call)
{
    return counted(call, 1, 1);
}

static xpi_sequence fn_trace(const xpi_call *call)
{
    return call->arguments[0];
}

static bool are_equal(xpi_evaluator *ev, xpi_item a, xpi_item b)
{
    xpi_eval_charge(ev, 1);
    return xpi_eval_are_comparable(a, b) && xpi_eval_relates(ev, a, XPI_EQUAL, b);
}

static bool is_nan(xpi_item item)
{
    return item.type == XPI_VALUE_DOUBLE && isnan(item.number);
}

/* The order is left open, but every processor keeps the first of each value. */
static xpi_sequence fn_distinct_values(const xpi_call *call)
{
    xpi_sequence out = fn_data(call);
    size_t kept = 0;
    for (size_t i = 0; i < out.count; i++) {
        bool is_new = true;
        for (size_t j = 0; j < kept && is_new; j++)
            is_new = !are_equal(call->ev, out.items[i], out.items[j]) &&
                     !(is_nan(out.items[i]) && is_nan(out.items[j]));
        if (is_new)
            out.items[kept++] = out.items[i];
    }
    out.count = kept;
    return out;
}

static xpi_sequence fn_index_of(const xpi_call *call)
{
    xpi_eval_require(call->ev, call->arguments[1].count == 1);
    xpi_item sought = xpi_eval_atomize(call->ev, call->arguments[1].items[0]);
    xpi_sequence items = fn_data(call);
    xpi_sequence out = {0};
    for (size_t i = 0; i < items.count; i++)
        if (are_equal(call->ev, items.items[i], sought))
            XPI_PUSH(call->ev->arena, &out, xpi_number_item(XPI_VALUE_INTEGER, (double)i + 1));
    return out;
}

const xpi_function xpi_sequence_functions[] = {
    {"true", 0, 0, false, fn_true},
    {"false", 0, 0, false, fn_false},
    {"count", 1, 1, false, fn_count},
    {"exists", 1, 1, false, fn_exists},
    {"empty", 1, 1, false, fn_empty},
    {"data", 0, 1, true, fn_data},
    {"head", 1, 1, false, fn_head},
    {"tail", 1, 1, false, fn_tail},
    {"subsequence", 2, 3, false, fn_subsequence},
    {"remove", 2, 2, false, fn_remove},
    {"insert-before", 3, 3, false, fn_insert_before},
    {"reverse", 1, 1, false, fn_reverse},
    {"zero-or-one", 1, 1, false, fn_zero_or_one},
    {"one-or-more", 1, 1, false, fn_one_or_more},
    {"exactly-one", 1, 1, false, fn_exactly_one},
    {"trace", 1, 2, false, fn_trace},
    {"error", 0, 3, false, fn_error},
    {"distinct-values", 1, 1, false, fn_distinct_values},
    {"index-of", 2, 2, false, fn_index_of},
    {0},
};
