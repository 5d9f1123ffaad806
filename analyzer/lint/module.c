#include "analyzer/lint/module.h"

const lint_variable *xpi_lint_variable_of(const xpi_expr *reference)
{
    /* No binding from the parser has this span. */
    const xpi_binding *binding = reference->variable.binding;
    return binding && binding->span.start == UINT32_MAX ? (const lint_variable *)binding : NULL;
}

bool xpi_lint_has_only_node_sets(const lint_unit *unit)
{
    return unit->version == XPI_XPATH_1 && !unit->owner->uses_later_xpath;
}

const char *xpi_lint_key(xpi_arena *arena, xpi_name name)
{
    return name.uri && *name.uri ? xpi_format(arena, "Q{%s}%s", name.uri, name.local) : name.local;
}

static xpi_span span_in_value(const lint_expression *expression, const xpi_expr *part)
{
    return (xpi_span){expression->start + part->span.start, expression->start + part->span.end};
}

lint_place xpi_lint_place_of(const lint_expression *expression, const xpi_expr *part)
{
    if (!expression->attribute)
        return xpi_lint_place_of_element(expression->element);
    if (!part || expression->is_rewritten || part->span.start == part->span.end)
        return xpi_lint_place_of_value(expression->element, expression->attribute);
    return xpi_lint_place_in(expression->element, expression->attribute,
                             span_in_value(expression, part));
}

bool xpi_lint_is_shared_text(const lint_expression *expression, const xpi_expr *part)
{
    if (!expression->attribute || expression->is_rewritten || part == expression->tree)
        return false;
    xpi_span span = span_in_value(expression, part);
    for (size_t i = 0; i < expression->attribute->reference_count; i++) {
        xpi_span value = expression->attribute->references[i].value;
        if (value.start <= span.start && span.end <= value.end)
            return true;
    }
    return false;
}

lint_place xpi_lint_place_of_branch(const lint_branch *branch)
{
    const lint_unit *unit = branch->unit;
    return xpi_lint_place_of(unit->match, unit->branch_count > 1 ? branch->pattern : NULL);
}
