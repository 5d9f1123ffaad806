#include "analyzer/lint/xslt.h"

#include "xpath/model/number_text.h"

#include <math.h>

#define EXSLT_FUNCTIONS "http://exslt.org/functions"

static bool is_outermost(const lint_element *element)
{
    return xpi_lint_is_xslt(element, "stylesheet") || xpi_lint_is_xslt(element, "transform") ||
           xpi_lint_is_xslt(element, "package");
}

bool xpi_lint_is_stylesheet(const lint_element *root)
{
    return is_outermost(root) ||
           (!xpi_lint_in_xslt(root) && xpi_lint_attribute_in(root, LINT_XSLT_NAMESPACE, "version"));
}

static bool is_public(const lint_element *element)
{
    const xpi_xml_attribute *visibility = xpi_lint_attribute(element, "visibility");
    return xpi_lint_is_shadowed(element, "visibility") ||
           (visibility && !xpi_lint_value_is(visibility, "private") &&
            !xpi_lint_value_is(visibility, "hidden"));
}

static void read_modes(lint_compiler *compiler, lint_unit *unit, const lint_scope *scope)
{
    const char *words = xpi_lint_value(unit->element, "mode");
    if (!words)
        words = "";
    size_t length = xpi_lint_next_word(&words);
    do {
        const char *mode = xpi_lint_mode_named(compiler, unit->element, scope, words, length);
        if (!mode || xpi_lint_is_shadowed(unit->element, "mode")) {
            mode = LINT_ALL_MODES;
            unit->has_unknown_rank = true;
        }
        XPI_PUSH(compiler->arena, &unit->modes, mode);
        words += length;
    } while ((length = xpi_lint_next_word(&words)) > 0);
}

static bool declares_other_focus(const lint_element *element, const char *local)
{
    if (!xpi_lint_is_xslt(element, local))
        return false;
    const char *type = xpi_lint_value(element, "as");
    return xpi_lint_is_shadowed(element, "as") || (type && !strstr(type, "document-node"));
}

static void compile_template(lint_compiler *compiler, lint_unit *unit, const lint_scope *scope)
{
    const lint_element *element = unit->element;
    unit->name = xpi_lint_key_in(compiler, element, "name");
    unit->has_unknown_name = xpi_lint_is_shadowed(element, "name");
    unit->is_public = is_public(element) || xpi_lint_is_xslt(element->parent, "override");
    unit->starts_anywhere =
        element->first_child && declares_other_focus(element->first_child, "context-item");
    unit->match = xpi_lint_expression_in(compiler, element, scope, "match", true);
    if (unit->match) {
        const char *written = xpi_lint_value(element, "priority");
        double priority = 0;
        unit->has_unknown_rank = (written && !xpi_double_from_text(written, &priority)) ||
                                 isnan(priority) || xpi_lint_is_shadowed(element, "priority");
        read_modes(compiler, unit, scope);
        xpi_lint_split_pattern(compiler->arena, unit,
                               written && !isnan(priority) ? &priority : NULL);
    }
    xpi_lint_compile_children(compiler, &unit->body, element, *scope);
}

static void add_link(lint_compiler *compiler, const lint_element *element, lint_link_kind kind,
                     bool is_uncertain)
{
    const char *href = xpi_lint_value(element, "href");
    if (href && !xpi_lint_is_shadowed(element, "href")) {
        href += strspn(href, LINT_SPACES);
        size_t length = strlen(href);
        while (length > 0 && strchr(LINT_SPACES, href[length - 1]))
            length--;
        href = xpi_copy_text(compiler->arena, href, length);
    } else {
        href = NULL;
    }
    XPI_PUSH(compiler->arena, &compiler->module->links,
             (lint_link){.kind = kind,
                         .element = element,
                         .href = href,
                         .is_uncertain = is_uncertain,
                         .position = compiler->module->units.count});
}

/* XSLT 3.0, 6.7 */
static void declare_mode(lint_compiler *compiler, const lint_element *element, bool is_uncertain)
{
    const xpi_xml_attribute *action = xpi_lint_attribute(element, "on-no-match");
    bool is_computed = xpi_lint_is_shadowed(element, "on-no-match");
    bool is_named = xpi_lint_attribute(element, "name") || xpi_lint_is_shadowed(element, "name");
    lint_mode_declaration mode = {
        .name = is_named ? xpi_lint_key_in(compiler, element, "name") : LINT_UNNAMED_MODE,
        .from_document = XPI_KINDS_CHILD,
        .from_element = XPI_KINDS_CHILD,
        .fails_on_conflict =
            xpi_lint_value_is(xpi_lint_attribute(element, "on-multiple-match"), "fail"),
        .sets_conflict = xpi_lint_attribute(element, "on-multiple-match") ||
                         xpi_lint_is_shadowed(element, "on-multiple-match"),
        .sets_built_in = action || is_computed,
        .is_public = is_public(element),
        .is_uncertain = is_uncertain};
    if (is_computed || xpi_lint_value_is(action, "shallow-copy") ||
        xpi_lint_value_is(action, "shallow-skip"))
        mode.from_element |= XPI_KIND_ATTRIBUTE;
    else if (xpi_lint_value_is(action, "deep-skip"))
        mode.from_element = 0;
    else if (xpi_lint_value_is(action, "deep-copy") || xpi_lint_value_is(action, "fail"))
        mode.from_document = mode.from_element = 0;
    XPI_PUSH(compiler->arena, &compiler->module->mode_declarations, mode);
}

static void expose(lint_compiler *compiler, const lint_element *element)
{
    const char *words = xpi_lint_value(element, "names");
    if (!is_public(element))
        return;
    if (!words || strchr(words, '*'))
        words = "*";
    for (size_t length = 0; (length = xpi_lint_next_word(&words)) > 0; words += length) {
        const char *name =
            xpi_lint_key(compiler->arena, xpi_lint_parse_name(compiler, element, words, length));
        XPI_PUSH(compiler->arena, &compiler->module->exposed, name ? name : "*");
    }
}

static void note_assignable(lint_compiler *compiler, const lint_element *element)
{
    const char *name = xpi_lint_name_in(compiler, element, "name").local;
    for (size_t i = 0; name && i < element->attribute_count; i++)
        if (xpi_same_text(element->attributes[i].name.local, "assignable"))
            XPI_PUSH(compiler->arena, &compiler->module->assignables, name);
}

/* EXSLT's and Saxon's functions hold instructions too. */
static bool is_function(const lint_element *element)
{
    return xpi_same_text(element->name.local, "function") &&
           (xpi_lint_in_xslt(element) || xpi_same_text(element->name.uri, EXSLT_FUNCTIONS) ||
            xpi_same_text(element->name.uri, "http://icl.com/saxon"));
}

static bool holds_instructions(const lint_element *element)
{
    return xpi_lint_is_xslt(element, "key") || xpi_lint_is_xslt(element, "attribute-set") ||
           xpi_lint_is_xslt(element, "accumulator");
}

static void compile_unit(lint_compiler *compiler, const lint_element *element, lint_scope scope,
                         bool is_uncertain)
{
    lint_unit *unit = NULL;
    if (xpi_lint_is_xslt(element, "template")) {
        unit = xpi_lint_begin_unit(compiler, LINT_TEMPLATE, element, &scope);
        compile_template(compiler, unit, &scope);
    } else if (xpi_lint_is_xslt(element, "variable") || xpi_lint_is_xslt(element, "param")) {
        unit = xpi_lint_begin_unit(compiler, LINT_GLOBAL, element, &scope);
        unit->name = xpi_lint_key_in(compiler, element, "name");
        unit->has_unknown_name = !unit->name;
        note_assignable(compiler, element);
        xpi_lint_compile_instruction(compiler, &unit->body, element, &scope);
    } else if (is_function(element)) {
        unit = xpi_lint_begin_unit(compiler, LINT_OTHER, element, &scope);
        const char *uri = xpi_lint_name_in(compiler, element, "name").uri;
        if (uri)
            XPI_PUSH(compiler->arena, &compiler->module->functions, uri);
        xpi_lint_compile_children(compiler, &unit->body, element, scope);
    } else if (holds_instructions(element)) {
        unit = xpi_lint_begin_unit(compiler, LINT_OTHER, element, &scope);
        if (xpi_lint_is_xslt(element, "accumulator"))
            xpi_lint_declare(compiler, &scope, &unit->body, (xpi_name){"", "value", NULL});
        xpi_lint_compile_instruction(compiler, &unit->body, element, &scope);
    } else {
        return;
    }
    unit->is_uncertain = is_uncertain;
}

static void compile_declarations(lint_compiler *compiler, const lint_element *parent,
                                 const lint_scope *outer, bool outer_is_uncertain)
{
    for (const lint_element *element = parent->first_child; element; element = element->next) {
        if (!element->name.local)
            continue;
        lint_scope scope = *outer;
        lint_presence presence = xpi_lint_enter_element(compiler, element, &scope);
        bool is_uncertain = outer_is_uncertain || presence == LINT_PERHAPS;
        if (presence == LINT_ABSENT)
            continue;
        if (xpi_lint_is_xslt(element, "import")) {
            add_link(compiler, element, LINT_IMPORT, is_uncertain);
        } else if (xpi_lint_is_xslt(element, "include")) {
            add_link(compiler, element, LINT_INCLUDE, is_uncertain);
        } else if (xpi_lint_is_xslt(element, "mode")) {
            declare_mode(compiler, element, is_uncertain);
        } else if (declares_other_focus(element, "global-context-item")) {
            compiler->module->starts_anywhere = true;
        } else if (xpi_lint_is_xslt(element, "expose")) {
            expose(compiler, element);
        } else if (xpi_lint_is_xslt(element, "use-package") ||
                   xpi_lint_is_xslt(element, "override")) {
            compiler->module->uses_packages = true;
            compile_declarations(compiler, element, &scope, is_uncertain);
        } else {
            compile_unit(compiler, element, scope, is_uncertain);
        }
    }
}

/* XSLT 3.0, 3.8: the document element is the body of a rule for `/`. */
static void compile_simplified(lint_compiler *compiler, const lint_element *root, lint_scope scope)
{
    lint_unit *unit = xpi_lint_begin_unit(compiler, LINT_TEMPLATE, root, &scope);
    unit->match =
        xpi_lint_parse(compiler, &scope, (lint_expression){.element = root}, "/", 1, true);
    XPI_PUSH(compiler->arena, &unit->modes, LINT_UNNAMED_MODE);
    xpi_lint_split_pattern(compiler->arena, unit, NULL);
    xpi_lint_compile_instruction(compiler, &unit->body, root, &scope);
}

void xpi_lint_compile_xslt(xpi_arena *arena, xpi_arena *scratch, lint_module *module)
{
    lint_compiler compiler = {.arena = arena, .scratch = scratch, .module = module};
    const lint_element *root = module->root;
    lint_scope scope = {.version = XPI_XPATH_3, .default_mode = LINT_UNNAMED_MODE};
    lint_presence presence = xpi_lint_enter_element(&compiler, root, &scope);
    module->default_mode = scope.default_mode;
    /* A typed attribute may be a list, and so equal two values at once. */
    for (const lint_element *child = root->first_child; child; child = child->next)
        scope.is_opaque |= xpi_lint_is_xslt(child, "import-schema");
    if (presence == LINT_ABSENT)
        return;
    if (is_outermost(root))
        compile_declarations(&compiler, root, &scope, presence == LINT_PERHAPS);
    else
        compile_simplified(&compiler, root, scope);
}
