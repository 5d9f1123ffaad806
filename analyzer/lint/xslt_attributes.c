/* The attributes that any element of a stylesheet may have (XSLT 3.0, 3.4 and 3.13). */
#include "analyzer/lint/xslt.h"

#include "xpath/model/number_text.h"

bool xpi_lint_is_shadowed(const lint_element *element, const char *attribute)
{
    for (size_t i = 0; i < element->attribute_count; i++) {
        const char *local = element->attributes[i].name.local;
        if (*local == '_' && strcmp(local + 1, attribute) == 0)
            return xpi_lint_in_xslt(element);
    }
    return false;
}

const char *xpi_lint_key_in(lint_compiler *compiler, const lint_element *element,
                            const char *attribute)
{
    if (xpi_lint_is_shadowed(element, attribute))
        return NULL;
    return xpi_lint_key(compiler->arena, xpi_lint_name_in(compiler, element, attribute));
}

const char *xpi_lint_mode_named(lint_compiler *compiler, const lint_element *element,
                                const lint_scope *scope, const char *word, size_t length)
{
    if (length == 0 || (length == strlen("#default") && strncmp(word, "#default", length) == 0))
        return scope->default_mode;
    return xpi_lint_key(compiler->arena, xpi_lint_parse_name(compiler, element, word, length));
}

const lint_expression *xpi_lint_expression_in(lint_compiler *compiler, const lint_element *element,
                                              const lint_scope *scope, const char *attribute,
                                              bool is_pattern)
{
    lint_expression where = {.element = element};
    if (xpi_lint_is_shadowed(element, attribute))
        return xpi_lint_parse(compiler, scope, where, NULL, 0, is_pattern);
    where.attribute = xpi_lint_attribute(element, attribute);
    if (!where.attribute)
        return NULL;
    return xpi_lint_parse(compiler, scope, where, where.attribute->value, where.attribute->length,
                          is_pattern);
}

static void add_extensions(lint_compiler *compiler, const lint_element *element, lint_scope *scope,
                           const char *prefixes)
{
    for (size_t length = 0; (length = xpi_lint_next_word(&prefixes)) > 0; prefixes += length) {
        lint_namespace *extension = XPI_NEW(compiler->arena, lint_namespace);
        extension->uri = xpi_lint_namespace_of(element, prefixes, *prefixes == '#' ? 0 : length);
        extension->outer = scope->extensions;
        scope->extensions = extension;
    }
}

static void set_version(lint_scope *scope, const xpi_xml_attribute *attribute)
{
    double version = xpi_number_from_text_1(attribute->value);
    scope->version = version < 2 ? XPI_XPATH_1 : XPI_XPATH_3;
    /* Later versions may give new meaning to what we think we know. */
    scope->is_forgiven |= version > 3;
    scope->is_opaque |= version > 3;
}

static void apply_attribute(lint_compiler *compiler, const lint_element *element, lint_scope *scope,
                            const xpi_xml_attribute *attribute)
{
    const char *name = attribute->name.local;
    const char *value = attribute->value;
    if (xpi_same_text(name, "version") && !xpi_lint_is_xslt(element, "output")) {
        set_version(scope, attribute);
    } else if (xpi_same_text(name, "xpath-default-namespace")) {
        size_t length = xpi_lint_next_word(&value);
        scope->default_namespace = length ? xpi_copy_text(compiler->arena, value, length) : NULL;
    } else if (xpi_same_text(name, "default-mode")) {
        size_t length = xpi_lint_next_word(&value);
        scope->default_mode = xpi_lint_mode_named(compiler, element, scope, value, length);
    } else if (xpi_same_text(name, "expand-text")) {
        scope->expands_text = xpi_lint_value_is(attribute, "yes") ||
                              xpi_lint_value_is(attribute, "true") ||
                              xpi_lint_value_is(attribute, "1");
    } else if (xpi_same_text(name, "default-collation")) {
        scope->is_opaque |= !xpi_lint_value_is(attribute, XPI_FN_NAMESPACE "/collation/codepoint");
    } else if (xpi_same_text(name, "extension-element-prefixes")) {
        add_extensions(compiler, element, scope, value);
    }
}

static void apply_shadows(const lint_element *element, lint_scope *scope)
{
    if (xpi_lint_is_shadowed(element, "default-mode"))
        scope->default_mode = NULL;
    if (xpi_lint_is_shadowed(element, "expand-text"))
        scope->expands_text = false;
    scope->is_unknown |= xpi_lint_is_shadowed(element, "xpath-default-namespace");
    scope->is_opaque |= xpi_lint_is_shadowed(element, "default-collation") ||
                        xpi_lint_is_shadowed(element, "version");
}

lint_presence xpi_lint_enter_element(lint_compiler *compiler, const lint_element *element,
                                     lint_scope *scope)
{
    const char *uri = xpi_lint_in_xslt(element) ? "" : LINT_XSLT_NAMESPACE;
    const xpi_xml_attribute *condition = NULL;
    bool has_shadows = false;
    for (size_t i = 0; i < element->attribute_count; i++) {
        const xpi_xml_attribute *attribute = &element->attributes[i];
        if (!xpi_same_text(attribute->name.uri, uri))
            continue;
        has_shadows |= *attribute->name.local == '_';
        if (xpi_same_text(attribute->name.local, "use-when"))
            condition = attribute;
        else
            apply_attribute(compiler, element, scope, attribute);
    }
    if (has_shadows)
        apply_shadows(element, scope);
    bool is_computed = has_shadows && xpi_lint_is_shadowed(element, "use-when");
    if (!is_computed && (!condition || xpi_lint_value_is(condition, "true()")))
        return LINT_PRESENT;
    /* An XSLT 1.0 processor does not know the attribute. */
    if (!is_computed && scope->version != XPI_XPATH_1 && xpi_lint_value_is(condition, "false()"))
        return LINT_ABSENT;
    scope->is_forgiven = true;
    return LINT_PERHAPS;
}
