#include "analyzer/lint/schematron.h"

#include "analyzer/lint/compile.h"

enum {
    MAX_INCLUDE_DEPTH = 32,
    MAX_ELEMENTS = 2 * 1000 * 1000, /* after includes and instances are expanded */
    MAX_EXPANDED_BYTES = 64 * 1024 * 1024
};

typedef XPI_VECTOR(const lint_element *) elements;

typedef struct {
    lint_compiler compiler;
    xpi_map abstract_patterns;
    xpi_map parameters; /* of the instance at hand, by name */
    const lint_element *instance;
    size_t pattern_count, element_count, expanded_bytes;
    bool has_overflowed;
} reader;

bool xpi_lint_is_schematron(const lint_element *element)
{
    return xpi_same_text(element->name.uri, "http://purl.oclc.org/dsdl/schematron") ||
           xpi_same_text(element->name.uri, "http://www.ascc.net/xml/schematron");
}

static bool is(const lint_element *element, const char *local)
{
    return xpi_same_text(element->name.local, local) && xpi_lint_is_schematron(element);
}

static bool is_reference(const lint_element *element)
{
    return (is(element, "include") || is(element, "extends")) && xpi_lint_value(element, "href");
}

static void find_links(xpi_arena *arena, lint_module *module, const lint_element *element)
{
    if (is_reference(element)) {
        const char *href = xpi_lint_value(element, "href");
        size_t length = strcspn(href, "#");
        if (length > 0)
            XPI_PUSH(arena, &module->links,
                     (lint_link){.kind = LINT_INCLUDE,
                                 .element = element,
                                 .href = xpi_copy_text(arena, href, length)});
    }
    for (const lint_element *child = element->first_child; child; child = child->next)
        find_links(arena, module, child);
}

void xpi_lint_find_schematron_links(xpi_arena *arena, lint_module *module)
{
    find_links(arena, module, module->root);
}

static const lint_element *with_id(const lint_element *element, const char *id)
{
    if (xpi_lint_value_is(xpi_lint_attribute(element, "id"), id))
        return element;
    const lint_element *found = NULL;
    for (const lint_element *child = element->first_child; child && !found; child = child->next)
        found = with_id(child, id);
    return found;
}

static const lint_element *target_of(const lint_element *reference)
{
    const char *href = xpi_lint_value(reference, "href");
    const lint_module *target = *href == '#' ? reference->module : NULL;
    for (size_t i = 0; i < reference->module->links.count && !target; i++)
        if (reference->module->links.items[i].element == reference)
            target = reference->module->links.items[i].target;
    if (!target || !target->root)
        return NULL;
    return strchr(href, '#') ? with_id(target->root, strchr(href, '#') + 1) : target->root;
}

static void overflow(reader *self, const lint_element *element, const char *message)
{
    if (self->has_overflowed)
        return;
    self->has_overflowed = true;
    xpi_error error = {0};
    xpi_source_fail(self->compiler.arena, element->module->source, &error, XPI_ERROR_LIMIT,
                    xpi_lint_place_of_element(element).span, "%s", message);
    XPI_PUSH(self->compiler.arena, &self->compiler.module->errors, error);
}

static void add_content(reader *self, elements *all, const lint_element *parent, size_t depth);

static void add_element(reader *self, elements *all, const lint_element *element, size_t depth)
{
    if (depth > MAX_INCLUDE_DEPTH)
        overflow(self, element, "these includes form a cycle, or nest too deep");
    if (++self->element_count > MAX_ELEMENTS)
        overflow(self, element, "the schema expands to too many elements");
    if (self->has_overflowed)
        return;
    const lint_element *target = is_reference(element) ? target_of(element) : NULL;
    if (!target)
        XPI_PUSH(self->compiler.scratch, all, element);
    else if (is(element, "extends") || is(target, "schema"))
        add_content(self, all, target, depth + 1);
    else
        add_element(self, all, target, depth + 1);
}

static void add_content(reader *self, elements *all, const lint_element *parent, size_t depth)
{
    for (const lint_element *child = parent->first_child; child; child = child->next)
        add_element(self, all, child, depth);
}

/* The children, with what they include in their place. */
static elements content_of(reader *self, const lint_element *parent)
{
    elements all = {0};
    add_content(self, &all, parent, 0);
    return all;
}

static size_t name_length(const char *text)
{
    size_t length = 0;
    while (
        (unsigned char)text[length] >= 0x80 ||
        (text[length] &&
         strchr("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-.", text[length])))
        length++;
    return length;
}

/* Some processors replace `$a` inside `$ab` too, so such a text has no one meaning. */
static bool starts_with_parameter(const reader *self, const char *name, size_t length)
{
    while (--length > 0)
        if (xpi_map_find(&self->parameters, name, length))
            return true;
    return false;
}

/* Replaces the parameters of an abstract pattern (ISO 19757-3, 5.4.9). NULL if it cannot. */
static const char *instantiate(reader *self, const lint_element *element, const char *text)
{
    xpi_buffer out = {.arena = self->compiler.scratch};
    for (const char *dollar = strchr(text, '$'); dollar; dollar = strchr(text, '$')) {
        size_t length = name_length(dollar + 1);
        const xpi_map_entry *found = xpi_map_find(&self->parameters, dollar + 1, length);
        if (!found && length > 0 && starts_with_parameter(self, dollar + 1, length))
            return NULL;
        xpi_append_bytes(&out, text, (size_t)(dollar - text) + (found ? 0 : length + 1));
        const char *value = found ? xpi_lint_value(found->value, "value") : "";
        self->expanded_bytes += strlen(value);
        if (self->expanded_bytes > MAX_EXPANDED_BYTES) {
            overflow(self, element, "the parameters expand to too much text");
            return NULL;
        }
        xpi_append(&out, value);
        text = dollar + 1 + length;
    }
    xpi_append(&out, text);
    return xpi_buffer_text(&out);
}

/* The parameter that is the whole of the attribute, if one is. */
static const lint_element *sole_parameter(const reader *self, const xpi_xml_attribute *attribute)
{
    const char *text = attribute->value;
    size_t length = xpi_lint_next_word(&text);
    const char *rest = text + length;
    if (*text != '$' || xpi_lint_next_word(&rest) > 0)
        return NULL;
    const xpi_map_entry *found = xpi_map_find(&self->parameters, text + 1, length - 1);
    return found ? found->value : NULL;
}

static const lint_expression *expression_in(reader *self, const lint_element *element,
                                            const lint_scope *scope, const char *name)
{
    lint_expression where = {.element = element, .attribute = xpi_lint_attribute(element, name)};
    if (!where.attribute)
        return NULL;
    bool is_pattern = strcmp(name, "context") == 0;
    const char *text = where.attribute->value;
    const lint_element *parameter = sole_parameter(self, where.attribute);
    if (self->instance && strchr(text, '$')) {
        text = instantiate(self, element, text);
        where.is_rewritten = !xpi_same_text(text, where.attribute->value);
    }
    /* A fault in a test lies in the parameter, but the order of rules in the abstract pattern. */
    if (parameter && !is_pattern)
        where = (lint_expression){.element = parameter,
                                  .attribute = xpi_lint_attribute(parameter, "value")};
    return xpi_lint_parse(&self->compiler, scope, where, text, text ? strlen(text) : 0, is_pattern);
}

static void compile_message(reader *self, lint_instruction *parent, const lint_element *element,
                            const lint_scope *scope)
{
    for (const lint_element *child = element->first_child; child; child = child->next) {
        const lint_expression *shown = NULL;
        if (is(child, "value-of") || is(child, "name"))
            shown = expression_in(self, child, scope, is(child, "name") ? "path" : "select");
        if (shown)
            XPI_PUSH(self->compiler.arena, &parent->others, shown);
        else if (child->name.local)
            compile_message(self, parent, child, scope);
    }
}

static void compile_check(reader *self, lint_instruction *parent, const lint_element *element,
                          lint_scope *scope)
{
    lint_compiler *compiler = &self->compiler;
    if (is(element, "let")) {
        lint_instruction *let = xpi_lint_add_instruction(compiler, parent, LINT_VARIABLE, element);
        let->select = expression_in(self, element, scope, "value");
        let->is_converted = xpi_lint_attribute(element, "as");
        xpi_lint_declare(compiler, scope, let, xpi_lint_name_in(compiler, element, "name"));
    } else if (is(element, "assert") || is(element, "report")) {
        lint_instruction *check = xpi_lint_add_instruction(
            compiler, parent, is(element, "report") ? LINT_IF : LINT_PLAIN, element);
        check->select = expression_in(self, element, scope, "test");
        compile_message(self, xpi_lint_add_instruction(compiler, check, LINT_PLAIN, element),
                        element, scope);
    }
}

/* An abstract rule serves many contexts, so it is checked once, with none. */
static void compile_rule(reader *self, const lint_element *rule, const lint_element *pattern,
                         lint_scope scope)
{
    lint_compiler *compiler = &self->compiler;
    bool has_context = xpi_lint_attribute(rule, "context") &&
                       !xpi_lint_value_is(xpi_lint_attribute(rule, "abstract"), "true");
    lint_unit *unit =
        xpi_lint_begin_unit(compiler, has_context ? LINT_TEMPLATE : LINT_OTHER, rule, &scope);
    unit->instance = self->instance;
    unit->reads_other_documents =
        xpi_lint_attribute(pattern, "documents") ||
        (self->instance && xpi_lint_attribute(self->instance, "documents"));
    if (has_context) {
        /* In a group, every rule that matches is checked. */
        self->pattern_count += is(pattern, "group");
        const char *mode = xpi_format(compiler->arena, "#%zu", self->pattern_count);
        XPI_PUSH(compiler->arena, &unit->modes, mode);
        unit->match = expression_in(self, rule, &scope, "context");
        xpi_lint_split_pattern(compiler->arena, unit, &(double){0});
    }
    lint_instruction *parent = &unit->body;
    if (xpi_lint_attribute(rule, "visit-each"))
        parent = xpi_lint_add_instruction(compiler, parent, LINT_REFOCUS, rule);
    elements content = content_of(self, rule);
    for (size_t i = 0; i < content.count; i++) {
        /* The variables of an abstract rule, or of XSLT, may hide those that we know. */
        if (is(content.items[i], "extends") || xpi_lint_is_xslt(content.items[i], "variable"))
            scope.variables = NULL;
        compile_check(self, parent, content.items[i], &scope);
    }
    xpi_lint_end_children(parent);
}

/* A variable or diagnostic outside the rules. It is checked with no context. */
static void compile_loose(reader *self, const lint_element *element, lint_scope scope)
{
    if (!is(element, "let") && !is(element, "diagnostics"))
        return;
    lint_unit *unit = xpi_lint_begin_unit(&self->compiler, LINT_OTHER, element, &scope);
    unit->instance = self->instance;
    if (is(element, "let")) {
        compile_check(self, &unit->body, element, &scope);
        return;
    }
    /* A diagnostic may have parameters of an abstract pattern where XPath has no variable. */
    scope.is_forgiven = true;
    compile_message(self,
                    xpi_lint_add_instruction(&self->compiler, &unit->body, LINT_PLAIN, element),
                    element, &scope);
}

static bool is_pattern(const lint_element *element)
{
    return is(element, "pattern") || is(element, "group");
}

static bool is_abstract(const lint_element *pattern)
{
    return xpi_lint_value_is(xpi_lint_attribute(pattern, "abstract"), "true");
}

static void compile_pattern(reader *self, const lint_element *pattern, const lint_scope *scope)
{
    xpi_arena *scratch = self->compiler.scratch;
    const char *base = xpi_lint_value(pattern, "is-a");
    elements content = content_of(self, pattern);
    self->parameters = (xpi_map){0};
    self->instance = base ? pattern : NULL;
    self->pattern_count++;
    for (size_t i = 0; base && i < content.count; i++) {
        const lint_element *parameter = content.items[i];
        const char *name = xpi_lint_value(parameter, "name");
        if (!is(parameter, "param") || !name || !xpi_lint_value(parameter, "value"))
            continue;
        size_t length = xpi_lint_next_word(&name);
        xpi_map_entry *entry = xpi_map_insert(scratch, &self->parameters, name, length);
        if (!entry->value)
            entry->value = (void *)parameter;
    }
    if (base) {
        pattern = xpi_map_get(&self->abstract_patterns, base);
        content = pattern ? content_of(self, pattern) : (elements){0};
    }
    for (size_t i = 0; i < content.count; i++)
        if (is(content.items[i], "rule"))
            compile_rule(self, content.items[i], pattern, *scope);
        else
            compile_loose(self, content.items[i], *scope);
    self->instance = NULL;
}

static void note_declaration(reader *self, const lint_element *element, lint_scope *scope)
{
    lint_compiler *compiler = &self->compiler;
    const char *id = xpi_lint_value(element, "id");
    if (is(element, "ns")) {
        lint_namespace binding = {xpi_lint_value(element, "prefix"), xpi_lint_value(element, "uri"),
                                  compiler->prefixes};
        if (binding.prefix && binding.uri)
            compiler->prefixes = xpi_copy(compiler->arena, &binding, sizeof binding);
    } else if (is_pattern(element) && is_abstract(element) && id) {
        xpi_map_put(compiler->scratch, &self->abstract_patterns, id, (void *)element);
    } else if (xpi_lint_is_xslt(element, "function")) {
        const char *uri = xpi_lint_name_in(compiler, element, "name").uri;
        if (uri)
            XPI_PUSH(compiler->arena, &compiler->module->functions, uri);
    }
    scope->is_opaque |= xpi_lint_is_xslt(element, "import-schema");
}

static lint_scope scope_of(const lint_element *root)
{
    /* A fragment does not say which version it is for, nor what its parameters stand for. */
    if (!is(root, "schema"))
        return (lint_scope){.version = XPI_XPATH_BOTH, .is_forgiven = true};
    const char *binding = xpi_lint_value(root, "queryBinding");
    if (!binding)
        return (lint_scope){.version = XPI_XPATH_1};
    bool is_known =
        strstr(binding, "xslt") || strstr(binding, "xpath") || strstr(binding, "xquery");
    bool is_later = strpbrk(binding, "234") || strstr(binding, "xquery");
    return (lint_scope){.version = is_later ? XPI_XPATH_3 : XPI_XPATH_1, .is_unknown = !is_known};
}

void xpi_lint_compile_schematron(xpi_arena *arena, xpi_arena *scratch, lint_module *module)
{
    const lint_element *root = module->root;
    xpi_prefixes unbound = {0};
    reader self = {.compiler = {.arena = arena, .scratch = scratch, .module = module}};
    lint_scope scope = scope_of(root);
    elements content = {0};
    if (is(root, "schema"))
        content = content_of(&self, root);
    else
        XPI_PUSH(scratch, &content, root);
    bool is_whole = is(root, "schema");
    for (size_t i = 0; i < content.count; i++) {
        note_declaration(&self, content.items[i], &scope);
        is_whole &= !is_reference(content.items[i]);
    }
    if (!is_whole)
        self.compiler.unbound_prefixes = &unbound;
    for (size_t i = 0; i < content.count; i++)
        if (is_pattern(content.items[i]) && !is_abstract(content.items[i]))
            compile_pattern(&self, content.items[i], &scope);
        else
            compile_loose(&self, content.items[i], scope);
}
