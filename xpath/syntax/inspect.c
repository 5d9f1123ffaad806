/* What an expression reads, and what it may yield. */
#include "xpath/syntax/inspect.h"

#include "xpath/syntax/functions.h"
#include "xpath/syntax/parse.h"

enum {
    YIELDS_ATOMS = XPI_YIELDS_ANYTHING & ~XPI_YIELDS_NODES
};

bool xpi_is_call(const xpi_expr *expr, const char *local, size_t arity)
{
    return expr->kind == XPI_EXPR_CALL && expr->operand_count == arity &&
           xpi_same_text(expr->function.local, local) &&
           xpi_same_text(expr->function.uri, XPI_FN_NAMESPACE);
}

bool xpi_operand_has_own_focus(const xpi_expr *expr, size_t index)
{
    if (expr->kind == XPI_EXPR_STEP || expr->kind == XPI_EXPR_PATTERN ||
        xpi_is_form(expr, XPI_FORM_INLINE_FUNCTION))
        return true;
    return index > 0 &&
           (expr->kind == XPI_EXPR_PATH || expr->kind == XPI_EXPR_FILTER ||
            expr->kind == XPI_EXPR_SIMPLE_MAP || xpi_is_form(expr, XPI_FORM_TRANSFORM_WITH));
}

static bool is_in_focusless_library(xpi_name name)
{
    return xpi_same_text(name.uri, XPI_XS_NAMESPACE) ||
           xpi_same_text(name.uri, XPI_MATH_NAMESPACE) ||
           xpi_same_text(name.uri, XPI_MAP_NAMESPACE) ||
           xpi_same_text(name.uri, XPI_ARRAY_NAMESPACE);
}

static unsigned function_reads(xpi_name name, size_t arity)
{
    const xpi_function *function = xpi_standard_function(name);
    if (!function) {
        /* Such as dyn:evaluate() and saxon:eval(), which run text as an expression in place. */
        if (strstr(name.local, "eval") || xpi_same_text(name.local, "function-lookup"))
            return XPI_READS_FOCUS | XPI_READS_CURRENT | XPI_READS_VARIABLE;
        return is_in_focusless_library(name) ? 0 : XPI_READS_ITEM;
    }
    if (xpi_same_text(name.local, "position"))
        return XPI_READS_POSITION;
    if (xpi_same_text(name.local, "last"))
        return XPI_READS_SIZE;
    if (xpi_same_text(name.local, "current"))
        return XPI_READS_CURRENT;
    return function->focus_arity >= 0 && (size_t)function->focus_arity == arity ? XPI_READS_ITEM
                                                                                : 0;
}

/* What the node reads, apart from its operands. */
static unsigned node_reads(const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_CONTEXT_ITEM:
    case XPI_EXPR_ROOT:
    case XPI_EXPR_STEP:
    case XPI_EXPR_PATTERN:
        return XPI_READS_ITEM;
    case XPI_EXPR_VARIABLE:
        return XPI_READS_VARIABLE;
    case XPI_EXPR_CALL:
        return function_reads(expr->function, expr->operand_count);
    default:
        if (xpi_is_form(expr, XPI_FORM_FUNCTION_NAME))
            return function_reads(expr->extended->name, expr->extended->arity);
        if (xpi_is_form(expr, XPI_FORM_PARTIAL_CALL))
            return function_reads(expr->extended->name, expr->operand_count);
        return 0;
    }
}

unsigned xpi_expr_reads(const xpi_expr *expr)
{
    unsigned reads = node_reads(expr);
    for (size_t i = 0; i < expr->operand_count; i++) {
        unsigned inner = xpi_expr_reads(expr->operands[i]);
        reads |= xpi_operand_has_own_focus(expr, i) ? inner & ~(unsigned)XPI_READS_FOCUS : inner;
    }
    if (expr->kind != XPI_EXPR_HOSTED)
        return reads;
    reads &= ~(unsigned)(XPI_READS_POSITION | XPI_READS_SIZE);
    return reads & XPI_READS_CURRENT ? reads | XPI_READS_ITEM : reads;
}

static unsigned atomic_type_yields(xpi_name type)
{
    static const struct {
        const char *local;
        unsigned yields;
    } types[] = {{"string", XPI_YIELDS_STRINGS},  {"boolean", XPI_YIELDS_BOOLEANS},
                 {"integer", XPI_YIELDS_NUMBERS}, {"decimal", XPI_YIELDS_NUMBERS},
                 {"double", XPI_YIELDS_NUMBERS},  {"float", XPI_YIELDS_NUMBERS},
                 {"int", XPI_YIELDS_NUMBERS},     {"date", XPI_YIELDS_OTHERS},
                 {"dateTime", XPI_YIELDS_OTHERS}, {"time", XPI_YIELDS_OTHERS},
                 {"duration", XPI_YIELDS_OTHERS}, {"QName", XPI_YIELDS_OTHERS}};
    if (xpi_same_text(type.uri, XPI_XS_NAMESPACE))
        for (size_t i = 0; i < XPI_COUNT_OF(types); i++)
            if (xpi_same_text(type.local, types[i].local))
                return types[i].yields;
    return YIELDS_ATOMS;
}

unsigned xpi_type_yields(const xpi_sequence_type *type)
{
    switch (type->item) {
    case XPI_ITEM_NONE:
        return 0;
    case XPI_ITEM_ANY:
        return XPI_YIELDS_ANYTHING;
    case XPI_ITEM_NODE:
        return XPI_YIELDS_NODES;
    case XPI_ITEM_ATOMIC:
        return atomic_type_yields(type->name);
    default:
        return XPI_YIELDS_OTHERS;
    }
}

/* What the kind of node alone settles; ANYTHING if it does not. */
static unsigned kind_yields(const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_STRING:
    case XPI_EXPR_CONCAT:
        return XPI_YIELDS_STRINGS;
    case XPI_EXPR_NUMBER:
    case XPI_EXPR_UNARY:
    case XPI_EXPR_RANGE:
        return XPI_YIELDS_NUMBERS;
    case XPI_EXPR_ROOT:
    case XPI_EXPR_STEP:
    case XPI_EXPR_UNION:
    case XPI_EXPR_INTERSECT:
    case XPI_EXPR_EXCEPT:
    case XPI_EXPR_PATTERN:
        return XPI_YIELDS_NODES;
    case XPI_EXPR_PATH:
        return kind_yields(expr->operands[expr->operand_count - 1]);
    case XPI_EXPR_AND:
    case XPI_EXPR_OR:
    case XPI_EXPR_COMPARE:
    case XPI_EXPR_SOME:
    case XPI_EXPR_EVERY:
    case XPI_EXPR_INSTANCE_OF:
    case XPI_EXPR_CASTABLE:
        return XPI_YIELDS_BOOLEANS;
    case XPI_EXPR_CAST:
        return xpi_type_yields(expr->type);
    default:
        return XPI_YIELDS_ANYTHING;
    }
}

/* Values may refer to each other without limit, so this does not follow them far. */
static unsigned variable_yields(const xpi_binding *binding)
{
    if (binding && (binding->within || binding->in_context_tree))
        return XPI_YIELDS_NODES;
    return binding && binding->value ? kind_yields(binding->value) : XPI_YIELDS_ANYTHING;
}

static unsigned operands_yield(const xpi_expr *expr, size_t first, unsigned context)
{
    unsigned yields = 0;
    for (size_t i = first; i < expr->operand_count; i++)
        yields |= xpi_expr_yields_from(expr->operands[i], context);
    return yields;
}

static unsigned call_yields(const xpi_expr *call, unsigned context)
{
    const xpi_function *function = xpi_standard_function(call->function);
    if (function && function->picks_items && call->operand_count > 0)
        return xpi_expr_yields_from(call->operands[0], context);
    if (function && !function->picks_items)
        return function->yields;
    if (xpi_same_text(call->function.uri, XPI_XS_NAMESPACE))
        return atomic_type_yields(call->function);
    return xpi_same_text(call->function.uri, XPI_MATH_NAMESPACE) ? XPI_YIELDS_NUMBERS
                                                                 : XPI_YIELDS_ANYTHING;
}

static unsigned form_yields(const xpi_expr *expr, unsigned context)
{
    switch (expr->extended->form) {
    case XPI_FORM_MAP:
    case XPI_FORM_SQUARE_ARRAY:
    case XPI_FORM_CURLY_ARRAY:
    case XPI_FORM_FUNCTION_NAME:
    case XPI_FORM_INLINE_FUNCTION:
    case XPI_FORM_PARTIAL_CALL:
        return XPI_YIELDS_OTHERS;
    case XPI_FORM_CONSTRUCTOR:
    case XPI_FORM_VALIDATE:
    case XPI_FORM_TRANSFORM_WITH:
        return XPI_YIELDS_NODES;
    case XPI_FORM_STRING_CONSTRUCTOR:
        return XPI_YIELDS_STRINGS;
    case XPI_FORM_ORDERING:
        return operands_yield(expr, 0, context);
    default:
        return XPI_YIELDS_ANYTHING;
    }
}

unsigned xpi_expr_yields_from(const xpi_expr *expr, unsigned context)
{
    switch (expr->kind) {
    case XPI_EXPR_CONTEXT_ITEM:
        return context;
    case XPI_EXPR_VARIABLE:
        return variable_yields(expr->variable.binding);
    case XPI_EXPR_PATH:
        return operands_yield(expr, expr->operand_count - 1, XPI_YIELDS_NODES);
    case XPI_EXPR_FLWOR:
        return operands_yield(expr, expr->operand_count - 1, context);
    case XPI_EXPR_FILTER:
    case XPI_EXPR_HOSTED:
        return xpi_expr_yields_from(expr->operands[0], context);
    case XPI_EXPR_TREAT:
        return xpi_expr_yields_from(expr->operands[0], context) & xpi_type_yields(expr->type);
    case XPI_EXPR_SEQUENCE:
        return operands_yield(expr, 0, context);
    case XPI_EXPR_IF:
        return operands_yield(expr, 1, context);
    case XPI_EXPR_ARITHMETIC:
        return XPI_YIELDS_NUMBERS | (operands_yield(expr, 0, context) & XPI_YIELDS_OTHERS);
    case XPI_EXPR_SIMPLE_MAP:
        for (size_t i = 0; i < expr->operand_count; i++)
            context = xpi_expr_yields_from(expr->operands[i], context);
        return context;
    case XPI_EXPR_CALL:
        return call_yields(expr, context);
    case XPI_EXPR_EXTENDED:
        return form_yields(expr, context);
    default:
        return kind_yields(expr);
    }
}

unsigned xpi_expr_yields(const xpi_expr *expr)
{
    return xpi_expr_yields_from(expr, XPI_YIELDS_NODES);
}

bool xpi_may_be_numeric(const xpi_expr *predicate)
{
    return (xpi_expr_yields(predicate) & XPI_YIELDS_NUMBERS) != 0;
}

bool xpi_is_positional(const xpi_expr *predicate)
{
    return xpi_may_be_numeric(predicate) ||
           (xpi_expr_reads(predicate) & (XPI_READS_POSITION | XPI_READS_SIZE)) != 0;
}
