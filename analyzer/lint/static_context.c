#include "analyzer/lint/static_context.h"

enum {
    PREFIXES = 1,
    DEFAULT_NAMESPACE = 2, /* of XML, or of XPath */
    BASE_URI = 4,
    /* An untyped value that is compared with a QName is cast to one. */
    PREFIXES_IN_COMPARISONS = 8
};

static const struct {
    const char *function;
    size_t argument; /* the one that is a name or a URI */
    unsigned reads;
} readers[] = {
    {"accumulator-after", 0, PREFIXES},
    {"accumulator-before", 0, PREFIXES},
    {"collection", 0, BASE_URI},
    {"doc", 0, BASE_URI},
    {"doc-available", 0, BASE_URI},
    {"document", 0, BASE_URI},
    {"element-available", 0, PREFIXES | DEFAULT_NAMESPACE},
    {"format-date", 3, PREFIXES},
    {"format-dateTime", 3, PREFIXES},
    {"format-number", 2, PREFIXES},
    {"format-time", 3, PREFIXES},
    {"function-available", 0, PREFIXES},
    {"json-doc", 0, BASE_URI},
    {"key", 0, PREFIXES},
    {"resolve-uri", 0, BASE_URI},
    {"stream-available", 0, BASE_URI},
    {"system-property", 0, PREFIXES},
    {"type-available", 0, PREFIXES | DEFAULT_NAMESPACE},
    {"unparsed-text", 0, BASE_URI},
    {"unparsed-text-available", 0, BASE_URI},
    {"unparsed-text-lines", 0, BASE_URI},
    {"uri-collection", 0, BASE_URI},
};

static bool is_qname_type(xpi_name name)
{
    return xpi_name_equals(name, (xpi_name){XPI_XS_NAMESPACE, "QName", NULL});
}

static unsigned read_by_call(const xpi_expr *call)
{
    if (is_qname_type(call->function))
        return PREFIXES | DEFAULT_NAMESPACE;
    if (!xpi_same_text(call->function.uri, XPI_FN_NAMESPACE))
        return 0;
    if (xpi_same_text(call->function.local, "static-base-uri"))
        return BASE_URI;
    for (size_t i = 0; i < XPI_COUNT_OF(readers); i++) {
        if (readers[i].argument >= call->operand_count ||
            !xpi_same_text(readers[i].function, call->function.local))
            continue;
        const xpi_expr *name = call->operands[readers[i].argument];
        bool is_plain = name->kind == XPI_EXPR_STRING && !strchr(name->string, ':');
        return readers[i].reads & ~(unsigned)(is_plain ? PREFIXES : 0);
    }
    return 0;
}

static bool may_be_qname(const xpi_expr *expr)
{
    return expr->kind != XPI_EXPR_STRING && expr->kind != XPI_EXPR_NUMBER;
}

static unsigned read_by(const xpi_expr *expr)
{
    unsigned reads = 0;
    if (expr->kind == XPI_EXPR_CALL)
        reads = read_by_call(expr);
    else if (expr->kind == XPI_EXPR_CAST || expr->kind == XPI_EXPR_CASTABLE)
        reads = is_qname_type(expr->type->name) ? PREFIXES | DEFAULT_NAMESPACE : 0;
    else if (expr->kind == XPI_EXPR_COMPARE && may_be_qname(expr->operands[0]) &&
             may_be_qname(expr->operands[1]))
        reads = PREFIXES_IN_COMPARISONS;
    for (size_t i = 0; i < expr->operand_count; i++)
        reads |= read_by(expr->operands[i]);
    return reads;
}

bool xpi_lint_reads_static_context(const xpi_expr *expr)
{
    return (read_by(expr) & ~(unsigned)PREFIXES_IN_COMPARISONS) != 0;
}

static unsigned changed_by(const lint_element *element)
{
    unsigned changes = 0;
    for (const lint_namespace *at = element->namespaces; at != element->parent->namespaces;
         at = at->outer)
        changes |=
            at->prefix && *at->prefix ? PREFIXES | PREFIXES_IN_COMPARISONS : DEFAULT_NAMESPACE;
    for (size_t i = 0; i < element->attribute_count; i++) {
        xpi_name name = element->attributes[i].name;
        if (xpi_same_text(name.local, "xpath-default-namespace"))
            changes |= DEFAULT_NAMESPACE;
        if (xpi_name_equals(name, (xpi_name){XPI_XML_NAMESPACE, "base", NULL}))
            changes |= BASE_URI;
    }
    return changes;
}

bool xpi_lint_differs_within(const xpi_expr *expr, const lint_element *element,
                             const lint_element *outer)
{
    unsigned reads = read_by(expr);
    for (; reads && element != outer && element->parent; element = element->parent)
        if (changed_by(element) & reads)
            return true;
    return false;
}
