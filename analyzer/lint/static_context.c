#include "analyzer/lint/static_context.h"

#include "xpath/syntax/static_reads.h"

static unsigned read_by(const xpi_expr *expr)
{
    unsigned reads = xpi_static_reads(expr);
    for (size_t i = 0; i < expr->operand_count; i++)
        reads |= read_by(expr->operands[i]);
    return reads;
}

bool xpi_lint_reads_static_context(const xpi_expr *expr)
{
    return (read_by(expr) & ~(unsigned)XPI_STATIC_NAMES_IN_COMPARISONS) != 0;
}

static unsigned changed_by(const lint_element *element)
{
    unsigned changes = 0;
    for (const lint_namespace *at = element->namespaces; at != element->parent->namespaces;
         at = at->outer)
        changes |= *at->prefix ? XPI_STATIC_PREFIXES | XPI_STATIC_NAMES_IN_COMPARISONS
                               : XPI_STATIC_DEFAULT_NAMESPACE;
    for (size_t i = 0; i < element->attribute_count; i++) {
        xpi_name name = element->attributes[i].name;
        if (xpi_same_text(name.local, "xpath-default-namespace"))
            changes |= XPI_STATIC_DEFAULT_NAMESPACE | XPI_STATIC_NAMES_IN_COMPARISONS;
        if (xpi_name_equals(name, (xpi_name){XPI_XML_NAMESPACE, "base", NULL}))
            changes |= XPI_STATIC_BASE_URI;
    }
    return changes;
}

bool xpi_lint_differs_within(const xpi_expr *expr, const lint_element *element,
                             const lint_element *outer)
{
    unsigned changes = 0;
    for (; element != outer && element->parent; element = element->parent)
        changes |= changed_by(element);
    return changes && (changes & read_by(expr));
}
