/* Comparisons and arithmetic. */
#include "xpath/model/evaluator/evaluator.h"
#include "xpath/model/number_text.h"

#include <math.h>
#include <stdlib.h>

static bool numbers_relate(double a, xpi_relation relation, double b)
{
    switch (relation) {
    case XPI_EQUAL:
        return a == b;
    case XPI_NOT_EQUAL:
        return a != b;
    case XPI_LESS:
        return a < b;
    case XPI_LESS_OR_EQUAL:
        return a <= b;
    case XPI_GREATER:
        return a > b;
    case XPI_GREATER_OR_EQUAL:
        break;
    }
    return a >= b;
}

static bool is_equality(xpi_relation relation)
{
    return relation == XPI_EQUAL || relation == XPI_NOT_EQUAL;
}

/* The order of UTF-8 bytes is that of code points. */
static bool strings_relate(xpi_evaluator *ev, const char *a, xpi_relation relation, const char *b)
{
    bool a_is_generated = strchr(a, XPI_GENERATED_MARK);
    bool b_is_generated = strchr(b, XPI_GENERATED_MARK);
    if ((a_is_generated || b_is_generated) && *a && *b)
        xpi_eval_support(ev, a_is_generated == b_is_generated && is_equality(relation));
    int order = strcmp(a, b);
    return numbers_relate(order, relation, 0);
}

bool xpi_eval_are_comparable(xpi_item a, xpi_item b)
{
    return xpi_item_is_text(a) == xpi_item_is_text(b) &&
           xpi_item_is_number(a) == xpi_item_is_number(b);
}

bool xpi_eval_relates(xpi_evaluator *ev, xpi_item a, xpi_relation relation, xpi_item b)
{
    xpi_eval_charge(ev, 2);
    xpi_eval_require(ev, xpi_eval_are_comparable(a, b));
    if (xpi_item_is_text(a))
        return strings_relate(ev, a.string, relation, b.string);
    return numbers_relate(xpi_eval_number(ev, a), relation, xpi_eval_number(ev, b));
}

/* Gives one side of a general comparison the type that the other calls for. */
static xpi_item adapt(xpi_evaluator *ev, xpi_item item, xpi_relation relation, xpi_item other)
{
    if (!ev->is_1) {
        if (item.type == XPI_VALUE_UNTYPED && !xpi_item_is_text(other))
            xpi_eval_require(ev, xpi_eval_cast(ev, &item,
                                               xpi_item_is_number(other) ? XPI_VALUE_DOUBLE
                                                                         : XPI_VALUE_BOOLEAN));
        return item;
    }
    if (is_equality(relation) &&
        (item.type == XPI_VALUE_BOOLEAN || other.type == XPI_VALUE_BOOLEAN))
        return xpi_boolean_item(xpi_eval_boolean(ev, (xpi_sequence){&item, 1, 1}));
    return is_equality(relation) && !xpi_item_is_number(other) ? item : xpi_eval_numeric(ev, item);
}

/* XPath 1.0 compares a boolean with a whole node-set, not with each of its nodes. */
static xpi_sequence atomized(xpi_evaluator *ev, xpi_sequence value, xpi_sequence other)
{
    if (ev->is_1 && other.count == 1 && other.items[0].type == XPI_VALUE_BOOLEAN &&
        (!value.count || value.items[0].type == XPI_VALUE_NODE))
        return xpi_eval_one(ev, xpi_boolean_item(value.count > 0));
    xpi_sequence out = {XPI_NEW_ARRAY(ev->arena, xpi_item, value.count), value.count, value.count};
    xpi_eval_charge(ev, value.count);
    for (size_t i = 0; i < value.count; i++)
        out.items[i] = xpi_eval_atomize(ev, value.items[i]);
    return out;
}

static bool some_pair_relates(xpi_evaluator *ev, xpi_sequence left, xpi_relation relation,
                              xpi_sequence right)
{
    xpi_sequence a = atomized(ev, left, right);
    xpi_sequence b = atomized(ev, right, left);
    for (size_t i = 0; i < a.count; i++)
        for (size_t j = 0; j < b.count; j++)
            if (xpi_eval_relates(ev, adapt(ev, a.items[i], relation, b.items[j]), relation,
                                 adapt(ev, b.items[j], relation, a.items[i])))
                return true;
    return false;
}

xpi_sequence xpi_eval_compare(xpi_evaluator *ev, const xpi_expr *expr, xpi_sequence left,
                              xpi_sequence right)
{
    xpi_relation relation = expr->compare.relation;
    if (expr->compare.style == XPI_COMPARE_GENERAL)
        return xpi_eval_one(ev, xpi_boolean_item(some_pair_relates(ev, left, relation, right)));
    xpi_eval_require(ev, left.count <= 1 && right.count <= 1);
    if (!left.count || !right.count)
        return (xpi_sequence){0};
    xpi_item a = left.items[0];
    xpi_item b = right.items[0];
    bool holds =
        expr->compare.style == XPI_COMPARE_NODE
            ? numbers_relate(xpi_eval_node(ev, a)->order, relation, xpi_eval_node(ev, b)->order)
            : xpi_eval_relates(ev, xpi_eval_atomize(ev, a), relation, xpi_eval_atomize(ev, b));
    return xpi_eval_one(ev, xpi_boolean_item(holds));
}

static xpi_item double_arithmetic(xpi_evaluator *ev, double a, xpi_operator operation, double b)
{
    xpi_item result = xpi_number_item(XPI_VALUE_DOUBLE, operation == XPI_ADD        ? a + b
                                                        : operation == XPI_SUBTRACT ? a - b
                                                        : operation == XPI_MULTIPLY ? a * b
                                                        : operation == XPI_MODULO   ? fmod(a, b)
                                                                                    : a / b);
    if (operation == XPI_INTEGER_DIVIDE)
        xpi_eval_require(ev, xpi_eval_cast(ev, &result, XPI_VALUE_INTEGER));
    return result;
}

static int64_t product(xpi_evaluator *ev, int64_t a, int64_t b)
{
    int64_t result = 0;
    xpi_eval_support(ev, !__builtin_mul_overflow(a, b, &result) && result > INT64_MIN / 2 &&
                             result < INT64_MAX / 2);
    return result;
}

static void lower_exponent(xpi_evaluator *ev, xpi_decimal *decimal, int exponent)
{
    for (; decimal->exponent > exponent; decimal->exponent--)
        decimal->digits = product(ev, decimal->digits, 10);
}

static xpi_decimal decimal_arithmetic(xpi_evaluator *ev, xpi_decimal a, xpi_operator operation,
                                      xpi_decimal b)
{
    if (operation == XPI_MULTIPLY)
        return (xpi_decimal){product(ev, a.digits, b.digits), a.exponent + b.exponent};
    lower_exponent(ev, &a, b.exponent);
    lower_exponent(ev, &b, a.exponent);
    if (operation == XPI_ADD || operation == XPI_SUBTRACT)
        return (xpi_decimal){a.digits + (operation == XPI_ADD ? b.digits : -b.digits), a.exponent};
    xpi_eval_require(ev, b.digits != 0);
    if (operation == XPI_MODULO)
        return (xpi_decimal){a.digits % b.digits, a.exponent};
    /* How far a quotient that does not end is taken is up to the processor: it overflows here. */
    while (operation == XPI_DIVIDE && a.digits % b.digits != 0)
        lower_exponent(ev, &a, a.exponent - 1);
    return (xpi_decimal){a.digits / b.digits, a.exponent - b.exponent};
}

xpi_item xpi_eval_arithmetic(xpi_evaluator *ev, xpi_item a, xpi_operator operation, xpi_item b)
{
    if (a.type == XPI_VALUE_DOUBLE || b.type == XPI_VALUE_DOUBLE)
        return double_arithmetic(ev, a.number, operation, b.number);
    xpi_eval_charge(ev, 20);
    xpi_decimal exact =
        decimal_arithmetic(ev, xpi_decimal_of(a.number), operation, xpi_decimal_of(b.number));
    double value = xpi_decimal_value(exact);
    xpi_eval_support(ev, exact.digits == 0 || (llabs(exact.digits) < 1000000000000000 &&
                                               isnormal(value) && fabs(value) < 1e15));
    bool is_integer =
        operation == XPI_INTEGER_DIVIDE ||
        (operation != XPI_DIVIDE && a.type == XPI_VALUE_INTEGER && b.type == XPI_VALUE_INTEGER);
    return xpi_number_item(is_integer ? XPI_VALUE_INTEGER : XPI_VALUE_DECIMAL, value);
}
