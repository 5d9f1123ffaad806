/* Conversions between items, casts, and sequence types. */
#include "xpath/model/evaluator/evaluator.h"
#include "xpath/model/number_text.h"

#include <math.h>

static const char *string_value(xpi_evaluator *ev, const xpi_node *top)
{
    if (!(top->kind & XPI_KINDS_PARENT))
        return top->value ? top->value : "";
    xpi_buffer out = {.arena = ev->arena};
    for (const xpi_node *node = top; node; node = xpi_node_following(node, top)) {
        xpi_eval_charge(ev, 1);
        if (node->kind == XPI_KIND_TEXT && node->value)
            xpi_append(&out, node->value);
    }
    xpi_eval_charge(ev, out.length / 4);
    return xpi_buffer_text(&out);
}

const char *xpi_eval_string(xpi_evaluator *ev, xpi_item item)
{
    if (item.type == XPI_VALUE_NODE)
        return string_value(ev, item.node);
    if (item.type == XPI_VALUE_BOOLEAN)
        return item.boolean ? "true" : "false";
    if (xpi_item_is_text(item))
        return item.string;
    xpi_eval_charge(ev, 20);
    return item.type == XPI_VALUE_DOUBLE && !ev->is_1 ? xpi_double_text(ev->arena, item.number)
                                                      : xpi_number_text_1(ev->arena, item.number);
}

double xpi_eval_number(xpi_evaluator *ev, xpi_item item)
{
    if (xpi_item_is_number(item))
        return item.number;
    if (item.type == XPI_VALUE_BOOLEAN)
        return item.boolean;
    const char *text = xpi_eval_string(ev, item);
    if (ev->is_1)
        return xpi_number_from_text_1(text);
    double number = 0;
    return xpi_double_from_text(text, &number) ? number : (double)NAN;
}

static bool is_true(xpi_item item)
{
    if (xpi_item_is_number(item))
        return item.number != 0 && !isnan(item.number);
    return xpi_item_is_text(item) ? *item.string != '\0' : item.boolean;
}

bool xpi_eval_boolean(xpi_evaluator *ev, xpi_sequence value)
{
    if (!value.count || value.items[0].type == XPI_VALUE_NODE)
        return value.count > 0;
    xpi_eval_require(ev, value.count == 1);
    return is_true(value.items[0]);
}

xpi_item xpi_eval_atomize(xpi_evaluator *ev, xpi_item item)
{
    if (item.type != XPI_VALUE_NODE)
        return item;
    bool is_string = item.node->kind & (XPI_KIND_COMMENT | XPI_KIND_PI);
    return (xpi_item){.type = is_string ? XPI_VALUE_STRING : XPI_VALUE_UNTYPED,
                      .string = string_value(ev, item.node)};
}

bool xpi_eval_single(xpi_evaluator *ev, xpi_sequence value, xpi_item *item)
{
    xpi_eval_require(ev, ev->is_1 || value.count <= 1);
    if (value.count)
        *item = value.items[0];
    return value.count > 0;
}

xpi_item xpi_eval_numeric(xpi_evaluator *ev, xpi_item item)
{
    if (ev->is_1)
        return xpi_number_item(XPI_VALUE_DOUBLE, xpi_eval_number(ev, item));
    item = xpi_eval_atomize(ev, item);
    xpi_eval_require(ev, item.type == XPI_VALUE_UNTYPED ? xpi_eval_cast(ev, &item, XPI_VALUE_DOUBLE)
                                                        : xpi_item_is_number(item));
    return item;
}

static bool is_word(const char *text, const char *word)
{
    static const char space[] = " \t\r\n";
    text += strspn(text, space);
    size_t length = strlen(word);
    return strncmp(text, word, length) == 0 && !text[length + strspn(text + length, space)];
}

static bool cast_text(xpi_evaluator *ev, const char *text, xpi_item_type type, xpi_item *item)
{
    if (type == XPI_VALUE_BOOLEAN) {
        *item = xpi_boolean_item(is_word(text, "true") || is_word(text, "1"));
        return item->boolean || is_word(text, "false") || is_word(text, "0");
    }
    double number = 0;
    size_t digits = 0;
    if (type == XPI_VALUE_DOUBLE ? !xpi_double_from_text(text, &number)
                                 : !xpi_decimal_from_text(text, &number, &digits) ||
                                       (type == XPI_VALUE_INTEGER && strchr(text, '.')))
        return false;
    xpi_eval_support(ev,
                     type == XPI_VALUE_DOUBLE || digits == 0 ||
                         (digits <= XPI_EXACT_DIGITS && isnormal(number) && fabs(number) < 1e15));
    *item = xpi_number_item(type, number);
    return true;
}

bool xpi_eval_cast(xpi_evaluator *ev, xpi_item *item, xpi_item_type type)
{
    xpi_item from = xpi_eval_atomize(ev, *item);
    if (type == XPI_VALUE_STRING || type == XPI_VALUE_UNTYPED) {
        *item = (xpi_item){.type = type, .string = xpi_eval_string(ev, from)};
        return true;
    }
    if (xpi_item_is_text(from))
        return cast_text(ev, from.string, type, item);
    if (type == XPI_VALUE_BOOLEAN) {
        *item = xpi_boolean_item(is_true(from));
        return true;
    }
    double number = xpi_eval_number(ev, from);
    if (type != XPI_VALUE_DOUBLE && !isfinite(number))
        return false;
    if (type != XPI_VALUE_DOUBLE && from.type == XPI_VALUE_DOUBLE)
        xpi_eval_support(ev, fabs(number) < 1e15 &&
                                 (type == XPI_VALUE_INTEGER || number == trunc(number)));
    *item = xpi_number_item(type, type == XPI_VALUE_INTEGER ? trunc(number) : number);
    return true;
}

xpi_item_type xpi_eval_type_named(xpi_evaluator *ev, xpi_name name)
{
    static const char *const names[] = {
        [XPI_VALUE_STRING] = "string",   [XPI_VALUE_UNTYPED] = "untypedAtomic",
        [XPI_VALUE_INTEGER] = "integer", [XPI_VALUE_DECIMAL] = "decimal",
        [XPI_VALUE_DOUBLE] = "double",   [XPI_VALUE_BOOLEAN] = "boolean"};
    for (size_t i = 0; i < XPI_COUNT_OF(names); i++)
        if (xpi_same_text(name.uri, XPI_XS_NAMESPACE) && xpi_same_text(name.local, names[i]))
            return (xpi_item_type)i;
    xpi_eval_stop(ev, XPI_EVAL_UNSUPPORTED);
}

static bool has_atomic_type(xpi_evaluator *ev, xpi_item item, xpi_name name)
{
    bool is_built_in = xpi_same_text(name.uri, XPI_XS_NAMESPACE);
    if (is_built_in && xpi_same_text(name.local, "anyAtomicType"))
        return true;
    if (is_built_in && xpi_same_text(name.local, "numeric"))
        return xpi_item_is_number(item);
    xpi_item_type type = xpi_eval_type_named(ev, name);
    return item.type == type || (item.type == XPI_VALUE_INTEGER && type == XPI_VALUE_DECIMAL);
}

static bool has_type(xpi_evaluator *ev, xpi_item item, const xpi_sequence_type *type)
{
    if (type->item == XPI_ITEM_ATOMIC)
        return item.type != XPI_VALUE_NODE && has_atomic_type(ev, item, type->name);
    if (type->item != XPI_ITEM_NODE)
        return type->item == XPI_ITEM_ANY;
    bool passes = item.type == XPI_VALUE_NODE && xpi_node_passes(item.node, &type->test);
    xpi_eval_support(ev, !passes || !type->is_refined);
    return passes;
}

bool xpi_eval_is_instance(xpi_evaluator *ev, xpi_sequence value, const xpi_sequence_type *type)
{
    if (!value.count)
        return type->allows_none || type->item == XPI_ITEM_NONE;
    xpi_eval_charge(ev, value.count);
    for (size_t i = 0; i < value.count; i++)
        if (!has_type(ev, value.items[i], type))
            return false;
    return value.count == 1 || type->allows_many;
}
