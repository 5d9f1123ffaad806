/* namespace-mismatch: the only guess. It looks for a few element names in no namespace among many
 * that have one, and for a default xmlns that seems meant for the stylesheet's XPath. */
#include "analyzer/lint/footprint.h"
#include "xpath/syntax/inspect.h"

enum {
    MAJORITY = 5,     /* names in one namespace for each that has none */
    TWIN_MAJORITY = 2 /* the same, where that very name is used with the namespace too */
};

typedef struct {
    const lint_expression *expression;
    const xpi_expr *step;
    bool is_in_input; /* as far as we can tell: not in a variable or another document */
} mention;

typedef struct {
    size_t count;
    const char *uri, *prefix;
    bool is_matched; /* by a pattern */
} namespace_use;

typedef struct {
    xpi_arena *arena;
    const lint_module *module;
    XPI_VECTOR(mention) bare;
    xpi_map attributes, variables; /* by local name */
    xpi_map namespaces;            /* namespace_use by URI */
    xpi_map local_names;           /* a namespace_use that each occurs with */
} survey;

static void count_name(survey *self, xpi_name name, bool is_in_pattern)
{
    namespace_use *use = xpi_map_get(&self->namespaces, name.uri);
    if (!use) {
        use = xpi_copy(self->arena, &(namespace_use){.uri = name.uri, .prefix = name.prefix},
                       sizeof *use);
        xpi_map_put(self->arena, &self->namespaces, name.uri, use);
    }
    use->count++;
    use->is_matched |= is_in_pattern;
    if (name.local)
        xpi_map_put(self->arena, &self->local_names, name.local, use);
}

/* A default such as `/false` is meant to select nothing. */
static bool stands_for_nothing(const lint_expression *expression)
{
    static const char *const names[] = {"false", "none", "nothing", "empty", "null", "nil"};
    const xpi_expr *path = expression->tree;
    if (path->kind != XPI_EXPR_PATH || path->operand_count != 2 ||
        path->operands[0]->kind != XPI_EXPR_ROOT || path->operands[1]->kind != XPI_EXPR_STEP)
        return false;
    for (size_t i = 0; i < XPI_COUNT_OF(names); i++)
        if (xpi_same_text(path->operands[1]->step.test.name.local, names[i]))
            return true;
    return xpi_lint_is_xslt(expression->element, "param");
}

static void look(survey *self, const lint_expression *expression, const xpi_expr *expr,
                 bool is_in_input)
{
    if (expr->kind == XPI_EXPR_STEP && expr->step.test.kinds == XPI_KIND_ELEMENT &&
        expr->step.test.name.uri) {
        xpi_name name = expr->step.test.name;
        if (*name.uri && is_in_input)
            count_name(self, name, expression->tree->kind == XPI_EXPR_PATTERN);
        else if (!*name.uri && name.local && !stands_for_nothing(expression))
            XPI_PUSH(self->arena, &self->bare, (mention){expression, expr, is_in_input});
    } else if (expr->kind == XPI_EXPR_STEP && expr->step.axis == XPI_AXIS_ATTRIBUTE &&
               expr->step.test.name.local) {
        xpi_map_put(self->arena, &self->attributes, expr->step.test.name.local, self);
    } else if (expr->kind == XPI_EXPR_VARIABLE) {
        xpi_map_put(self->arena, &self->variables, expr->variable.name.local, self);
    }
    bool chains = expr->kind == XPI_EXPR_PATH || expr->kind == XPI_EXPR_FILTER ||
                  expr->kind == XPI_EXPR_SIMPLE_MAP;
    for (size_t i = 0; i < expr->operand_count; i++) {
        look(self, expression, expr->operands[i], is_in_input);
        is_in_input &= !chains || xpi_lint_stays_in_tree(expr->operands[i]);
    }
}

/* Whether the expression has the name with a namespace too, as `db:para | para` does. */
static bool has_twin(const xpi_expr *expr, const char *local)
{
    if (expr->kind == XPI_EXPR_STEP && xpi_same_text(expr->step.test.name.local, local) &&
        !xpi_same_text(expr->step.test.name.uri, ""))
        return true;
    for (size_t i = 0; i < expr->operand_count; i++)
        if (has_twin(expr->operands[i], local))
            return true;
    return false;
}

static bool is_under_other_tree(const lint_element *element)
{
    for (element = element->parent; element; element = element->parent) {
        const char *select = xpi_lint_value(element, "select");
        if (select && strpbrk(select, "$("))
            return true;
    }
    return false;
}

static bool is_built_anywhere(const lint_run *run, xpi_arena *arena, const char *local)
{
    const char *key = xpi_format(arena, "Q{}%s", local);
    for (size_t i = 0; i < run->modules.count; i++)
        if (xpi_map_get(&run->modules.items[i]->constructed, key))
            return true;
    return false;
}

static bool builds_in(const lint_module *module, const char *uri)
{
    for (size_t i = 0; i < module->constructed.entries.count; i++) {
        const char *key = module->constructed.entries.items[i].key + strlen("Q{");
        if (xpi_starts_with(key, uri) && key[strlen(uri)] == '}')
            return true;
    }
    return false;
}

/* The default xmlns, if it cannot be there for the sake of the output alone. */
static const char *meant_default(const survey *self, const lint_element *element)
{
    const char *uri = xpi_lint_namespace_of(element, "", 0);
    if (!uri || !*uri || self->module->language != LINT_XSLT ||
        xpi_same_text(uri, LINT_XSLT_NAMESPACE))
        return NULL;
    const namespace_use *use = xpi_map_get(&self->namespaces, uri);
    if (use)
        return use->count >= self->bare.count || !builds_in(self->module, uri) ? uri : NULL;
    /* A module of a larger whole may declare the output's namespace out of habit. */
    bool is_alone =
        !self->module->is_imported && !self->module->is_included && self->module->links.count == 0;
    bool is_for_output = xpi_starts_with(uri, "http://www.w3.org/");
    return is_alone && !is_for_output && !builds_in(self->module, uri) ? uri : NULL;
}

/* SOAP 1.1 puts the parts of a fault in no namespace. */
static bool is_part_of_fault(const survey *self, const char *local)
{
    return xpi_map_get(&self->namespaces, "http://schemas.xmlsoap.org/soap/envelope/") &&
           xpi_lint_has_word("detail faultactor faultcode faultstring", local);
}

static const namespace_use *meant_by_neighbours(const survey *self, const char *local,
                                                bool is_in_pattern)
{
    if (is_part_of_fault(self, local))
        return NULL;
    const namespace_use *twin = xpi_map_get(&self->local_names, local);
    if (twin && twin->count >= TWIN_MAJORITY * self->bare.count)
        return twin;
    const namespace_use *most = NULL;
    for (size_t i = 0; i < self->namespaces.entries.count; i++) {
        const namespace_use *use = self->namespaces.entries.items[i].value;
        if (!most || use->count > most->count)
            most = use;
    }
    /* A namespace that no pattern has may only annotate the input, as Dublin Core does RSS. */
    if (most && is_in_pattern && !most->is_matched)
        return NULL;
    return most && most->count >= MAJORITY * self->bare.count ? most : NULL;
}

static const char *remedy_for(xpi_arena *arena, const survey *self, const char *local,
                              const namespace_use *use, bool is_pattern)
{
    static const char *const kinds[] = {"text", "node", "comment", "processing-instruction"};
    bool is_known = xpi_map_get(&self->local_names, local);
    for (size_t i = 0; i < XPI_COUNT_OF(kinds) && !is_known; i++)
        if (xpi_same_text(local, kinds[i]))
            return xpi_format(arena, "did you mean '%s()'?", local);
    if (!is_known && !is_pattern && xpi_map_get(&self->variables, local))
        return xpi_format(arena, "did you mean '$%s'?", local);
    if (!is_known && xpi_map_get(&self->attributes, local))
        return xpi_format(arena, "did you mean '@%s'?", local);
    if (use && use->prefix && *use->prefix)
        return xpi_format(arena, "did you mean '%s:%s'?", use->prefix, local);
    return "bind a prefix to the namespace and use it, or set xpath-default-namespace";
}

/* `Q{}a` and an empty xpath-default-namespace ask for no namespace in so many words. */
static bool is_explicit(const lint_expression *expression)
{
    for (const lint_element *element = expression->element; element; element = element->parent)
        if (xpi_lint_value(element, "xpath-default-namespace"))
            return true;
    return expression->attribute && strstr(expression->attribute->value, "Q{}");
}

static lint_finding *judge(lint_worker *worker, const survey *self, mention found)
{
    const lint_expression *expression = found.expression;
    const char *local = found.step->step.test.name.local;
    const char *default_uri = meant_default(self, expression->element);
    const namespace_use *use =
        meant_by_neighbours(self, local, expression->tree->kind == XPI_EXPR_PATTERN);
    if (use && !xpi_same_text(use->uri, default_uri))
        default_uri = NULL;
    if (default_uri)
        use = xpi_map_get(&self->namespaces, default_uri);
    /* A key is as often for another document as for the input. */
    if (xpi_lint_is_xslt(expression->element, "key") && !xpi_map_get(&self->local_names, local))
        return NULL;
    if ((!default_uri && !use) || !found.is_in_input || is_explicit(expression) ||
        has_twin(expression->tree, local) || is_under_other_tree(expression->element) ||
        is_built_anywhere(worker->run, worker->scratch, local))
        return NULL;
    lint_finding *finding = xpi_lint_finding(
        worker->arena, LINT_NAMESPACE_MISMATCH, LINT_WARNING,
        xpi_lint_place_of(expression, &(xpi_expr){.span = found.step->step.test_span}),
        default_uri ? "'%s' is in no namespace: the default xmlns, %s, does not apply to XPath"
                    : "'%s' is in no namespace, but the other names here are in %s",
        local, default_uri ? default_uri : use->uri);
    finding->remedy =
        remedy_for(worker->arena, self, local, use, expression->tree->kind == XPI_EXPR_PATTERN);
    finding->subject = expression->tree;
    return finding;
}

void xpi_lint_check_namespaces(lint_worker *worker, lint_module *module)
{
    survey self = {.arena = worker->scratch, .module = module};
    for (size_t i = 0; i < module->expressions.count; i++)
        if (module->expressions.items[i]->tree)
            look(&self, module->expressions.items[i], module->expressions.items[i]->tree, true);
    for (size_t i = 0; i < module->units.count; i++)
        if (module->units.items[i]->kind == LINT_GLOBAL && module->units.items[i]->name)
            xpi_map_put(self.arena, &self.variables, module->units.items[i]->name, &self);
    const lint_expression *last = NULL;
    for (size_t i = 0; i < self.bare.count; i++) {
        lint_finding *finding =
            self.bare.items[i].expression == last ? NULL : judge(worker, &self, self.bare.items[i]);
        if (finding) {
            last = self.bare.items[i].expression;
            XPI_PUSH(worker->arena, &module->findings, finding);
        }
    }
}
