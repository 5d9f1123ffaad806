#include "xpath/syntax/static_reads.h"

#include "xpath/syntax/inspect.h"

enum {
    NAMES = XPI_STATIC_PREFIXES | XPI_STATIC_DEFAULT_NAMESPACE
};

static const struct {
    const char *function;
    size_t argument; /* the one that is a name or a URI */
    unsigned reads;
} readers[] = {
    {"accumulator-after", 0, XPI_STATIC_PREFIXES},
    {"accumulator-before", 0, XPI_STATIC_PREFIXES},
    {"collection", 0, XPI_STATIC_BASE_URI},
    {"doc", 0, XPI_STATIC_BASE_URI},
    {"doc-available", 0, XPI_STATIC_BASE_URI},
    {"document", 0, XPI_STATIC_BASE_URI},
    {"element-available", 0, NAMES},
    {"format-date", 3, XPI_STATIC_PREFIXES},
    {"format-dateTime", 3, XPI_STATIC_PREFIXES},
    {"format-number", 2, XPI_STATIC_PREFIXES},
    {"format-time", 3, XPI_STATIC_PREFIXES},
    {"function-available", 0, XPI_STATIC_PREFIXES},
    {"json-doc", 0, XPI_STATIC_BASE_URI},
    {"key", 0, XPI_STATIC_PREFIXES},
    {"resolve-uri", 0, XPI_STATIC_BASE_URI},
    {"stream-available", 0, XPI_STATIC_BASE_URI},
    {"system-property", 0, XPI_STATIC_PREFIXES},
    {"type-available", 0, NAMES},
    {"unparsed-text", 0, XPI_STATIC_BASE_URI},
    {"unparsed-text-available", 0, XPI_STATIC_BASE_URI},
    {"unparsed-text-lines", 0, XPI_STATIC_BASE_URI},
    {"uri-collection", 0, XPI_STATIC_BASE_URI},
};

static bool is_qname_type(xpi_name name)
{
    return xpi_name_equals(name, (xpi_name){XPI_XS_NAMESPACE, "QName", NULL});
}

static unsigned read_by_call(const xpi_expr *call)
{
    if (is_qname_type(call->function))
        return NAMES;
    if (!xpi_same_text(call->function.uri, XPI_FN_NAMESPACE))
        return 0;
    if (xpi_same_text(call->function.local, "static-base-uri"))
        return XPI_STATIC_BASE_URI;
    for (size_t i = 0; i < XPI_COUNT_OF(readers); i++) {
        if (readers[i].argument >= call->operand_count ||
            !xpi_same_text(readers[i].function, call->function.local))
            continue;
        const xpi_expr *name = call->operands[readers[i].argument];
        bool is_plain = name->kind == XPI_EXPR_STRING && !strchr(name->string, ':');
        return readers[i].reads & ~(unsigned)(is_plain ? XPI_STATIC_PREFIXES : 0);
    }
    return 0;
}

static bool may_cast_to_qname(const xpi_expr *comparison)
{
    xpi_relation relation = comparison->compare.relation;
    if (comparison->compare.style != XPI_COMPARE_GENERAL ||
        (relation != XPI_EQUAL && relation != XPI_NOT_EQUAL))
        return false;
    unsigned left = xpi_expr_yields_from(comparison->operands[0], XPI_YIELDS_ANYTHING);
    unsigned right = xpi_expr_yields_from(comparison->operands[1], XPI_YIELDS_ANYTHING);
    unsigned untyped_or_qname = XPI_YIELDS_NODES | XPI_YIELDS_OTHERS;
    return (left & untyped_or_qname) && (right & untyped_or_qname) &&
           ((left | right) & XPI_YIELDS_OTHERS);
}

unsigned xpi_static_reads(const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_CALL:
        return read_by_call(expr);
    case XPI_EXPR_CAST:
    case XPI_EXPR_CASTABLE:
        return is_qname_type(expr->type->name) ? NAMES : 0;
    case XPI_EXPR_COMPARE:
        return may_cast_to_qname(expr) ? XPI_STATIC_NAMES_IN_COMPARISONS : 0;
    case XPI_EXPR_EXTENDED:
        /* A function item keeps the context in which it was named. */
        return xpi_is_form(expr, XPI_FORM_FUNCTION_NAME) || xpi_is_form(expr, XPI_FORM_PARTIAL_CALL)
                   ? NAMES | XPI_STATIC_BASE_URI
                   : 0;
    default:
        return 0;
    }
}
