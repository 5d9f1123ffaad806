#include "analyzer/lint/xslt.h"

#include "xpath/syntax/build.h"

#include <stdlib.h>

typedef struct {
    const char *name;
    lint_instruction_kind kind;
    const char *select; /* the attribute that holds its main expression */
} instruction_form;

/* Sorted by name. An instruction that is not here gives its content an unknown focus. */
static const instruction_form forms[] = {
    {"apply-imports", LINT_PLAIN, NULL},
    {"apply-templates", LINT_APPLY, "select"},
    {"assert", LINT_PLAIN, "select"},
    {"attribute", LINT_PLAIN, "select"},
    {"break", LINT_PLAIN, "select"},
    {"call-template", LINT_CALL, NULL},
    {"catch", LINT_PLAIN, "select"},
    {"choose", LINT_CHOOSE, NULL},
    {"comment", LINT_PLAIN, "select"},
    {"context-item", LINT_PLAIN, NULL},
    {"copy", LINT_PLAIN, "select"},
    {"copy-of", LINT_PLAIN, "select"},
    {"document", LINT_PLAIN, NULL},
    {"element", LINT_PLAIN, NULL},
    {"evaluate", LINT_PLAIN, "xpath"},
    {"for-each", LINT_FOR_EACH, "select"},
    {"for-each-group", LINT_FOR_EACH, "select"},
    {"fork", LINT_PLAIN, NULL},
    {"if", LINT_IF, "test"},
    {"iterate", LINT_FOR_EACH, "select"},
    {"map", LINT_PLAIN, NULL},
    {"map-entry", LINT_PLAIN, "select"},
    {"message", LINT_PLAIN, "select"},
    {"namespace", LINT_PLAIN, "select"},
    {"next-iteration", LINT_PLAIN, NULL},
    {"next-match", LINT_PLAIN, NULL},
    {"number", LINT_PLAIN, "select"},
    {"on-empty", LINT_PLAIN, "select"},
    {"on-non-empty", LINT_PLAIN, "select"},
    {"otherwise", LINT_OTHERWISE, NULL},
    {"param", LINT_PARAM, "select"},
    {"perform-sort", LINT_PLAIN, "select"},
    {"processing-instruction", LINT_PLAIN, "select"},
    {"result-document", LINT_PLAIN, NULL},
    {"sequence", LINT_PLAIN, "select"},
    {"sort", LINT_PLAIN, "select"},
    {"text", LINT_PLAIN, NULL},
    {"try", LINT_PLAIN, "select"},
    {"value-of", LINT_PLAIN, "select"},
    {"variable", LINT_VARIABLE, "select"},
    {"when", LINT_WHEN, "test"},
    {"where-populated", LINT_PLAIN, NULL},
    {"with-param", LINT_WITH_PARAM, "select"},
};

typedef enum {
    EXPRESSION,
    PATTERN,
    VALUE_TEMPLATE
} attribute_sort;

/* The other attributes that hold XPath. `is_inner` is set if they have the focus of the content. */
static const struct {
    const char *element, *attribute;
    attribute_sort sort;
    bool is_inner;
} holders[] = {
    {"accumulator", "initial-value", EXPRESSION, true},
    {"accumulator-rule", "match", PATTERN, true},
    {"accumulator-rule", "select", EXPRESSION, true},
    {"analyze-string", "flags", VALUE_TEMPLATE, false},
    {"analyze-string", "regex", VALUE_TEMPLATE, false},
    {"analyze-string", "select", EXPRESSION, false},
    {"assert", "test", EXPRESSION, false},
    {"attribute", "name", VALUE_TEMPLATE, false},
    {"attribute", "namespace", VALUE_TEMPLATE, false},
    {"attribute", "separator", VALUE_TEMPLATE, false},
    {"element", "name", VALUE_TEMPLATE, false},
    {"element", "namespace", VALUE_TEMPLATE, false},
    {"evaluate", "context-item", EXPRESSION, false},
    {"for-each-group", "group-adjacent", EXPRESSION, true},
    {"for-each-group", "group-by", EXPRESSION, true},
    {"for-each-group", "group-ending-with", PATTERN, true},
    {"for-each-group", "group-starting-with", PATTERN, true},
    {"key", "match", PATTERN, false},
    {"key", "use", EXPRESSION, true},
    {"map-entry", "key", EXPRESSION, false},
    {"merge-key", "select", EXPRESSION, true},
    {"merge-source", "select", EXPRESSION, true},
    {"message", "terminate", VALUE_TEMPLATE, false},
    {"namespace", "name", VALUE_TEMPLATE, false},
    {"number", "count", PATTERN, false},
    {"number", "format", VALUE_TEMPLATE, false},
    {"number", "from", PATTERN, false},
    {"number", "value", EXPRESSION, false},
    {"on-completion", "select", EXPRESSION, true},
    {"processing-instruction", "name", VALUE_TEMPLATE, false},
    {"result-document", "format", VALUE_TEMPLATE, false},
    {"result-document", "href", VALUE_TEMPLATE, false},
    {"result-document", "method", VALUE_TEMPLATE, false},
    {"source-document", "href", VALUE_TEMPLATE, false},
    {"value-of", "separator", VALUE_TEMPLATE, false},
};

static int compare_with_form(const void *name, const void *form)
{
    return strcmp(name, ((const instruction_form *)form)->name);
}

static void compile_holders(lint_compiler *compiler, lint_instruction *instruction,
                            const lint_scope *scope)
{
    const lint_element *element = instruction->element;
    for (size_t i = 0; i < XPI_COUNT_OF(holders); i++) {
        if (!xpi_same_text(holders[i].element, element->name.local))
            continue;
        const xpi_xml_attribute *attribute = xpi_lint_attribute(element, holders[i].attribute);
        if (!attribute || xpi_lint_is_shadowed(element, holders[i].attribute))
            continue;
        lint_instruction *holder = instruction;
        if (holders[i].is_inner)
            holder = xpi_lint_add_instruction(compiler, instruction, LINT_PLAIN, element);
        if (holders[i].sort == VALUE_TEMPLATE) {
            xpi_lint_parse_template(compiler, scope, holder, element, attribute);
            continue;
        }
        const lint_expression *expression = xpi_lint_expression_in(
            compiler, element, scope, holders[i].attribute, holders[i].sort == PATTERN);
        XPI_PUSH(compiler->arena, &holder->others, expression);
    }
}

static void note_constructed(lint_compiler *compiler, xpi_name name)
{
    if (name.local)
        xpi_map_put(compiler->arena, &compiler->module->constructed,
                    xpi_format(compiler->scratch, "Q{%s}%s", name.uri, name.local), compiler);
}

static void note_computed_element(lint_compiler *compiler, const lint_element *element)
{
    xpi_name name = xpi_lint_name_in(compiler, element, "name");
    const char *uri = xpi_lint_value(element, "namespace");
    if (!uri && name.uri && !*name.uri)
        uri = xpi_lint_namespace_of(element, "", 0);
    if (uri)
        name.uri = uri;
    note_constructed(compiler, name);
}

static void compile_apply(lint_compiler *compiler, lint_instruction *apply, const lint_scope *scope)
{
    const lint_element *element = apply->element;
    const char *mode = xpi_lint_value(element, "mode");
    size_t length = mode ? xpi_lint_next_word(&mode) : 0;
    if (!xpi_lint_is_shadowed(element, "mode"))
        apply->name = xpi_lint_mode_named(compiler, element, scope, mode, length);
    if (!apply->select) {
        lint_expression *children = XPI_NEW(compiler->arena, lint_expression);
        children->element = element;
        children->tree = xpi_build_any_step(compiler->arena, XPI_AXIS_CHILD);
        apply->select = children;
    }
    XPI_PUSH(compiler->arena, &compiler->unit->applies, apply);
}

/* Whether an `as` could turn the value into another, as atomizing does. */
static bool may_convert(const lint_element *element)
{
    const char *type = xpi_lint_value(element, "as");
    return xpi_lint_is_shadowed(element, "as") || (type && !strchr(type, '('));
}

/* Some children do not have the focus that their siblings have. */
static lint_instruction *refocused_parent(lint_compiler *compiler, lint_instruction *parent,
                                          const lint_element *element)
{
    bool sorts = xpi_same_text(element->name.local, "sort") && parent->kind != LINT_FOR_EACH &&
                 parent->kind != LINT_REFOCUS;
    if (!sorts)
        return parent;
    lint_instruction *wrapper = xpi_lint_add_instruction(compiler, parent, LINT_FOR_EACH, element);
    wrapper->select = parent->select;
    wrapper->borrows_select = true;
    wrapper->has_flow = element->first_child != NULL;
    return wrapper;
}

static lint_instruction *compile_xslt_instruction(lint_compiler *compiler, lint_instruction *parent,
                                                  const lint_element *element,
                                                  const lint_scope *scope)
{
    const char *name = element->name.local;
    const instruction_form *form =
        bsearch(name, forms, XPI_COUNT_OF(forms), sizeof *forms, compare_with_form);
    lint_instruction *instruction =
        xpi_lint_add_instruction(compiler, refocused_parent(compiler, parent, element),
                                 form ? form->kind : LINT_REFOCUS, element);
    if (form && form->select)
        instruction->select = xpi_lint_expression_in(compiler, element, scope, form->select, false);
    compile_holders(compiler, instruction, scope);

    if (instruction->kind == LINT_APPLY) {
        compile_apply(compiler, instruction, scope);
    } else if (instruction->kind >= LINT_VARIABLE) {
        instruction->name = xpi_lint_key_in(compiler, element, "name");
        instruction->is_converted = may_convert(element);
    } else if (instruction->select && xpi_same_text(name, "copy")) {
        instruction->kind = LINT_FOR_EACH;
    } else if (xpi_same_text(name, "element")) {
        note_computed_element(compiler, element);
    }
    if (instruction->kind == LINT_CALL)
        XPI_PUSH(compiler->arena, &compiler->unit->calls, instruction);
    compiler->unit->has_next_match |= xpi_same_text(name, "next-match");
    compiler->unit->has_apply_imports |= xpi_same_text(name, "apply-imports");
    return instruction;
}

static bool is_extension(const lint_element *element, const lint_scope *scope)
{
    for (const lint_namespace *at = scope->extensions; at; at = at->outer)
        if (xpi_same_text(at->uri, element->name.uri))
            return true;
    return false;
}

/* Those that write a file keep the focus. Of any other we know only what its name suggests. */
static lint_instruction *compile_extension(lint_compiler *compiler, lint_instruction *parent,
                                           const lint_element *element)
{
    const char *name = element->name.local;
    lint_instruction_kind kind = LINT_REFOCUS;
    if (xpi_same_text(name, "document") || xpi_same_text(name, "output") ||
        xpi_same_text(name, "write"))
        kind = LINT_PLAIN;
    else if (xpi_same_text(name, "call-template"))
        kind = LINT_CALL;
    lint_instruction *instruction = xpi_lint_add_instruction(compiler, parent, kind, element);
    if (kind == LINT_CALL)
        XPI_PUSH(compiler->arena, &compiler->unit->calls, instruction);
    return instruction;
}

static lint_instruction *compile_literal(lint_compiler *compiler, lint_instruction *parent,
                                         const lint_element *element, const lint_scope *scope)
{
    lint_instruction *instruction = xpi_lint_add_instruction(compiler, parent, LINT_PLAIN, element);
    note_constructed(compiler, element->name);
    for (size_t i = 0; i < element->attribute_count; i++)
        if (!xpi_same_text(element->attributes[i].name.uri, LINT_XSLT_NAMESPACE))
            xpi_lint_parse_template(compiler, scope, instruction, element, &element->attributes[i]);
    return instruction;
}

void xpi_lint_compile_instruction(lint_compiler *compiler, lint_instruction *parent,
                                  const lint_element *element, lint_scope *siblings)
{
    if (!element->name.local) {
        if (siblings->expands_text)
            xpi_lint_parse_template(compiler, siblings,
                                    xpi_lint_add_instruction(compiler, parent, LINT_PLAIN, element),
                                    element, element->attributes);
        return;
    }
    lint_scope scope = *siblings;
    lint_presence presence = xpi_lint_enter_element(compiler, element, &scope);
    if (presence == LINT_ABSENT)
        return;
    lint_instruction *instruction = NULL;
    if (xpi_lint_in_xslt(element))
        instruction = compile_xslt_instruction(compiler, parent, element, &scope);
    else if (is_extension(element, &scope))
        instruction = compile_extension(compiler, parent, element);
    else
        instruction = compile_literal(compiler, parent, element, &scope);
    instruction->is_uncertain = presence == LINT_PERHAPS;
    xpi_lint_compile_children(compiler, instruction, element, scope);
    if (instruction->kind == LINT_VARIABLE || instruction->kind == LINT_PARAM)
        xpi_lint_declare(compiler, siblings, instruction,
                         instruction->name ? xpi_lint_name_in(compiler, element, "name")
                                           : (xpi_name){0});
}

/* The parameters of xsl:iterate start from values under the focus outside it. */
static void hoist_parameters(lint_compiler *compiler, lint_instruction *iterate)
{
    lint_instruction *loop = XPI_NEW(compiler->arena, lint_instruction);
    *loop = *iterate;
    loop->number = compiler->unit->instruction_count++;
    loop->next = NULL;
    iterate->kind = LINT_PLAIN;
    iterate->select = NULL;
    lint_instruction **link = &iterate->first_child;
    while (*link && (*link)->kind == LINT_PARAM)
        link = &(*link)->next;
    loop->first_child = *link;
    *link = loop;
}

void xpi_lint_compile_children(lint_compiler *compiler, lint_instruction *parent,
                               const lint_element *element, lint_scope scope)
{
    for (const lint_element *child = element->first_child; child; child = child->next)
        xpi_lint_compile_instruction(compiler, parent, child, &scope);
    xpi_lint_end_children(parent);
    if (xpi_lint_is_xslt(element, "iterate"))
        hoist_parameters(compiler, parent);
}
