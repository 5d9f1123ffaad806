#include "analyzer/lint/compile.h"

#include "analyzer/lint/static_context.h"
#include "xpath/formula/lower.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

lint_unit *xpi_lint_begin_unit(lint_compiler *compiler, lint_unit_kind kind,
                               const lint_element *element, const lint_scope *scope)
{
    lint_unit *unit = XPI_NEW(compiler->arena, lint_unit);
    *unit = (lint_unit){.kind = kind,
                        .element = element,
                        .owner = compiler->module,
                        .version = scope->version,
                        .body = {.element = element},
                        .instruction_count = 1};
    XPI_PUSH(compiler->arena, &compiler->module->units, unit);
    compiler->unit = unit;
    return unit;
}

lint_instruction *xpi_lint_add_instruction(lint_compiler *compiler, lint_instruction *parent,
                                           lint_instruction_kind kind, const lint_element *element)
{
    lint_instruction *instruction = XPI_NEW(compiler->arena, lint_instruction);
    *instruction = (lint_instruction){.kind = kind,
                                      .number = compiler->unit->instruction_count++,
                                      .has_flow = kind >= LINT_VARIABLE,
                                      .element = element,
                                      .next = parent->first_child};
    parent->first_child = instruction;
    return instruction;
}

void xpi_lint_end_children(lint_instruction *parent)
{
    lint_instruction *ordered = NULL;
    while (parent->first_child) {
        lint_instruction *child = parent->first_child;
        parent->first_child = child->next;
        parent->has_flow |= child->has_flow;
        child->next = ordered;
        ordered = child;
    }
    parent->first_child = ordered;
}

void xpi_lint_declare(lint_compiler *compiler, lint_scope *scope, lint_instruction *instruction,
                      xpi_name name)
{
    if (!name.local) {
        /* It may hide any variable. */
        scope->is_unknown = true;
        return;
    }
    lint_variable *variable = XPI_NEW(compiler->arena, lint_variable);
    variable->binding = (xpi_binding){.name = name, .span = {UINT32_MAX, UINT32_MAX}};
    variable->slot = compiler->unit->variable_count++;
    instruction->variable = variable;
    lint_visible *visible = XPI_NEW(compiler->arena, lint_visible);
    *visible = (lint_visible){variable, scope->variables};
    scope->variables = visible;
}

static const char *uri_of(const lint_compiler *compiler, const lint_element *element,
                          const char *prefix, size_t length)
{
    lint_element declarations = {.namespaces = compiler->prefixes};
    const char *uri = xpi_lint_namespace_of(&declarations, prefix, length);
    return uri ? uri : xpi_lint_namespace_of(element, prefix, length);
}

typedef struct {
    lint_compiler *compiler;
    const lint_scope *scope;
    const lint_element *element;
} resolver;

static const char *resolve_prefix(void *data, const char *prefix)
{
    const resolver *self = data;
    return uri_of(self->compiler, self->element, prefix, strlen(prefix));
}

static const xpi_binding *resolve_variable(void *data, xpi_name name)
{
    const resolver *self = data;
    for (const lint_visible *at = self->scope->variables; at; at = at->outer)
        if (xpi_name_equals(at->variable->binding.name, name))
            return &at->variable->binding;
    lint_compiler *compiler = self->compiler;
    if (!self->scope->is_forgiven && !xpi_same_text(name.uri, "http://www.w3.org/2005/xqt-errors"))
        xpi_map_put(compiler->arena, &compiler->module->globals_read,
                    xpi_lint_key(compiler->arena, name), compiler->module);
    return NULL;
}

static bool is_exact(xpi_arena *scratch, const lint_expression *expression, xpi_version version)
{
    if (expression->is_opaque)
        return false;
    xpi_arena_mark mark = xpi_arena_save(scratch);
    const xpi_expr *query = expression->tree;
    if (query->kind != XPI_EXPR_PATTERN && xpi_expr_yields(query) != XPI_YIELDS_NODES)
        query = xpi_build_filter(scratch, xpi_build_context_item(scratch),
                                 xpi_build_boolean(scratch, query));
    xpi_question question = {.queries = &query, .query_count = 1, .world.version = version};
    bool exact = xpi_lower(scratch, &question).approximated.count == 0;
    xpi_arena_rewind(scratch, mark);
    return exact;
}

/* Whether it has a form or function that XPath 1.0 and XSLT 1.0 lack. */
static bool is_later_xpath(const xpi_expr *expr)
{
    static const char functions[] =
        "boolean ceiling concat contains count current document element-available false floor "
        "format-number function-available generate-id id key lang last local-name name "
        "namespace-uri normalize-space not number position round starts-with string string-length "
        "substring substring-after substring-before sum system-property translate true "
        "unparsed-entity-uri";
    if (expr->kind == XPI_EXPR_CALL) {
        if (xpi_same_text(expr->function.uri, XPI_XS_NAMESPACE) ||
            (xpi_same_text(expr->function.uri, XPI_FN_NAMESPACE) &&
             !xpi_lint_has_word(functions, expr->function.local)))
            return true;
    } else if (expr->kind == XPI_EXPR_SEQUENCE ||
               (expr->kind >= XPI_EXPR_CONCAT && expr->kind != XPI_EXPR_PATTERN)) {
        return true;
    }
    for (size_t i = 0; i < expr->operand_count; i++)
        if (is_later_xpath(expr->operands[i]))
            return true;
    return false;
}

static void record_error(lint_compiler *compiler, const lint_expression *where, xpi_error error)
{
    xpi_expr part = {
        .span = {error.span.start, error.span.end + (error.span.start == error.span.end)}};
    if (!where->is_rewritten && where->start + part.span.end > where->attribute->length)
        part.span = (xpi_span){part.span.start - (part.span.start > 0), part.span.start};
    error.span = xpi_lint_place_of(where, &part).span;
    xpi_source_locate(compiler->arena, where->element->module->source, &error);
    XPI_PUSH(compiler->arena, &compiler->module->errors, error);
}

const lint_expression *xpi_lint_parse(lint_compiler *compiler, const lint_scope *scope,
                                      lint_expression where, const char *text, size_t length,
                                      bool is_pattern)
{
    lint_expression *expression = xpi_copy(compiler->arena, &where, sizeof where);
    expression->is_opaque = scope->is_opaque || scope->version != compiler->unit->version;
    XPI_PUSH(compiler->arena, &compiler->module->expressions, expression);
    if (!text || scope->is_unknown)
        return expression;
    resolver names = {compiler, scope, where.element};
    xpi_static_context context = {.version = scope->version,
                                  .resolve_prefix = resolve_prefix,
                                  .resolve_variable = resolve_variable,
                                  .data = &names,
                                  .default_element_namespace = scope->default_namespace,
                                  .unbound_prefixes = compiler->unbound_prefixes};
    xpi_error error = {0};
    expression->tree = (is_pattern ? xpi_parse_pattern : xpi_parse_xpath)(compiler->arena, text,
                                                                          length, &context, &error);
    if (expression->tree &&
        xpi_lint_differs_within(expression->tree, where.element, compiler->unit->element))
        expression->is_opaque = true;
    if (expression->tree && is_later_xpath(expression->tree))
        compiler->module->uses_later_xpath = true;
    if (expression->tree)
        compiler->module->exact_count += is_exact(compiler->scratch, expression, scope->version);
    else if (!scope->is_forgiven)
        record_error(compiler, expression, error);
    return expression;
}

/* The offset just past the comment that starts at `at`. */
static size_t skip_comment(const char *text, size_t at)
{
    size_t depth = 0;
    while (text[at]) {
        bool opens = text[at] == '(' && text[at + 1] == ':';
        bool closes = text[at] == ':' && text[at + 1] == ')';
        at += opens || closes ? 2 : 1;
        depth += opens;
        if (closes && --depth == 0)
            break;
    }
    return at;
}

/* The offset of the brace that ends the expression at `at`, or of the end of the text. */
static size_t closing_brace(const char *text, size_t at, bool *is_blank)
{
    *is_blank = true;
    for (size_t depth = 0; text[at] && (text[at] != '}' || depth > 0);) {
        char byte = text[at];
        if (byte == '(' && text[at + 1] == ':') {
            at = skip_comment(text, at);
            continue;
        }
        *is_blank &= strchr(LINT_SPACES, byte) != NULL;
        const char *end = byte == '"' || byte == '\'' ? strchr(text + at + 1, byte) : NULL;
        depth += byte == '{';
        depth -= byte == '}';
        at = end ? (size_t)(end - text) + 1 : at + 1;
    }
    return at;
}

void xpi_lint_parse_template(lint_compiler *compiler, const lint_scope *scope,
                             lint_instruction *instruction, const lint_element *element,
                             const xpi_xml_attribute *attribute)
{
    const char *text = attribute->value;
    for (size_t at = strcspn(text, "{"); text[at]; at += strcspn(text + at, "{")) {
        if (text[++at] == '{') {
            at++;
            continue;
        }
        bool is_blank = false;
        size_t end = closing_brace(text, at, &is_blank);
        lint_expression where = {.element = element, .attribute = attribute, .start = (uint32_t)at};
        if (!text[end]) {
            where.start--;
            if (!scope->is_forgiven)
                record_error(compiler, &where,
                             (xpi_error){.code = XPI_ERROR_SYNTAX,
                                         .message = "this { is not closed; write {{ for a brace"});
            return;
        }
        if (!is_blank) {
            const lint_expression *part =
                xpi_lint_parse(compiler, scope, where, text + at, end - at, false);
            XPI_PUSH(compiler->arena, &instruction->others, part);
        }
        at = end;
    }
}

xpi_name xpi_lint_parse_name(lint_compiler *compiler, const lint_element *element, const char *text,
                             size_t length)
{
    bool is_expanded = length > 2 && text[0] == 'Q' && text[1] == '{';
    const char *end = memchr(text, is_expanded ? '}' : ':', length);
    if (!end)
        return (xpi_name){.uri = "", .local = xpi_copy_text(compiler->arena, text, length)};
    size_t before = (size_t)(end - text);
    const char *uri = is_expanded ? xpi_copy_text(compiler->arena, text + 2, before - 2)
                                  : uri_of(compiler, element, text, before);
    if (!uri)
        return (xpi_name){0};
    return (xpi_name){.uri = uri,
                      .local = xpi_copy_text(compiler->arena, end + 1, length - before - 1)};
}

xpi_name xpi_lint_name_in(lint_compiler *compiler, const lint_element *element,
                          const char *attribute)
{
    const char *text = xpi_lint_value(element, attribute);
    size_t length = text ? xpi_lint_next_word(&text) : 0;
    return length ? xpi_lint_parse_name(compiler, element, text, length) : (xpi_name){0};
}
