#include "analyzer/keys/mapping.h"

#include "analyzer/keys/scanner.h"

/* A field's variable is bound after the field is written. */
typedef struct {
    const char *name;
    xpi_span span;
} variable_use;

typedef struct {
    xpi_key_scanner scanner;
    xpi_mapping *mapping;
    xpi_map relations;
    /* Of the rule that is being read, if it has a name. */
    xpi_shredding_rule rule;
    xpi_map variables; /* in the order of `rule.variables` */
    XPI_VECTOR(variable_use) uses;
} parser;

static const char *expect_word(parser *self, const char *what)
{
    const char *word = xpi_scan_word(&self->scanner);
    if (!word)
        xpi_scan_expected(&self->scanner, what);
    return word;
}

/* Adds the name, and fails if it is there already or is one too many. */
static bool declare(parser *self, xpi_map *names, const char *name, uint32_t start,
                    const char *kind, size_t limit)
{
    xpi_arena *arena = self->scanner.arena;
    size_t count = names->entries.count;
    if (xpi_map_intern(arena, names, name, strlen(name)) < count)
        return xpi_scan_fail(&self->scanner, start, XPI_ERROR_SYNTAX,
                             xpi_format(arena, "there is a %s '%s' already", kind, name));
    return count < limit ||
           xpi_scan_fail(&self->scanner, start, XPI_ERROR_LIMIT,
                         xpi_format(arena, "a rule may have at most %zu %ss", limit, kind));
}

static bool find_variable(parser *self, variable_use use, const char *remedy, size_t *index)
{
    const xpi_map_entry *entry = xpi_map_find(&self->variables, use.name, strlen(use.name));
    *index = entry ? (size_t)(entry - self->variables.entries.items) : SIZE_MAX;
    if (*index >= self->rule.variables.count)
        return xpi_source_fail(self->scanner.arena, self->scanner.source, self->scanner.error,
                               XPI_ERROR_SYNTAX, use.span, "the variable '%s' is not bound; %s",
                               use.name, remedy);
    return true;
}

static bool read_use(parser *self, variable_use *use)
{
    use->span.start = self->scanner.at;
    use->name = expect_word(self, "a variable");
    use->span.end = self->scanner.token_end;
    return use->name != NULL;
}

static bool finish_rule(parser *self)
{
    if (!self->rule.name)
        return true;
    for (size_t i = 0; i < self->uses.count; i++)
        if (!find_variable(self, self->uses.items[i], "add a line such as x <- r/a after the rule",
                           &self->rule.fields.items[i].variable))
            return false;
    XPI_PUSH(self->scanner.arena, self->mapping, self->rule);
    self->rule = (xpi_shredding_rule){0};
    self->variables = (xpi_map){0};
    self->uses.count = 0;
    return true;
}

/* field = name ":" "value" "(" variable ")" */
static bool parse_field(parser *self, xpi_map *names)
{
    xpi_key_scanner *scanner = &self->scanner;
    uint32_t start = scanner->at;
    const char *name = expect_word(self, "the name of a field");
    variable_use use = {0};
    if (!name || !declare(self, names, name, start, "field", XPI_MAX_RULE_FIELDS) ||
        !xpi_scan_expect(scanner, ":", "after the field") ||
        !xpi_scan_expect(scanner, "value", "as in title: value(x)") ||
        !xpi_scan_expect(scanner, "(", "before the variable") || !read_use(self, &use))
        return false;
    XPI_PUSH(scanner->arena, &self->rule.fields, (xpi_rule_field){.name = name});
    XPI_PUSH(scanner->arena, &self->uses, use);
    return xpi_scan_expect(scanner, ")", "after the variable");
}

/* rule = "Rule" "(" name ")" "=" "{" field ("," field)* "}" */
static bool parse_rule(parser *self)
{
    xpi_key_scanner *scanner = &self->scanner;
    if (!finish_rule(self))
        return false;
    uint32_t start = scanner->at;
    self->rule.name = expect_word(self, "the name of a relation");
    if (!self->rule.name ||
        !declare(self, &self->relations, self->rule.name, start, "relation", SIZE_MAX) ||
        !xpi_scan_expect(scanner, ")", "after the relation") ||
        !xpi_scan_expect(scanner, "=", "before the fields"))
        return false;
    xpi_map_intern(scanner->arena, &self->variables, "r", 1);
    XPI_PUSH(scanner->arena, &self->rule.variables, (xpi_rule_variable){0});
    scanner->joins_lines = true;
    if (!xpi_scan_expect(scanner, "{", "before the fields"))
        return false;
    xpi_map names = {0};
    do {
        if (!parse_field(self, &names))
            return false;
    } while (xpi_scan_accept(scanner, ","));
    scanner->joins_lines = false;
    return xpi_scan_accept(scanner, "}") || xpi_scan_expected(scanner, "',' or '}'");
}

static const char *fault_of(const xpi_rule_variable *variable, const xpi_rule_variable *parent)
{
    xpi_key_path path = variable->path;
    if (parent->path.attribute)
        return "the parent variable is an attribute, which has nothing below it";
    if (!path.attribute && (path.length == 0 || !path.steps[path.length - 1]))
        return "the path of a variable ends in a name";
    for (size_t i = 0; variable->parent != 0 && i < path.length; i++)
        if (!path.steps[i])
            return "only a path from r may have '//'";
    return NULL;
}

/* binding = variable "<-" variable ("/" path | path that starts with "//") */
static bool parse_binding(parser *self, const char *name, uint32_t start)
{
    xpi_key_scanner *scanner = &self->scanner;
    if (!self->rule.name)
        return xpi_scan_fail(scanner, start, XPI_ERROR_SYNTAX,
                             "expected a rule, such as Rule(book) = {isbn: value(x)}");
    if (!declare(self, &self->variables, name, start, "variable", XPI_MAX_RULE_VARIABLES))
        return false;
    if (!xpi_scan_accept(scanner, "\xE2\x86\x90") &&
        !xpi_scan_expect(scanner, "<-", "after the variable"))
        return false;
    variable_use use = {0};
    xpi_rule_variable variable = {0};
    if (!read_use(self, &use) ||
        !find_variable(self, use, "bind it first, or start from r", &variable.parent))
        return false;
    uint32_t path_start = scanner->at;
    if ((!xpi_scan_sees(scanner, "//") && !xpi_scan_expect(scanner, "/", "before the path")) ||
        !xpi_scan_path(scanner, &variable.path))
        return false;
    const xpi_rule_variable *parent = &self->rule.variables.items[variable.parent];
    const char *fault = fault_of(&variable, parent);
    if (fault)
        return xpi_scan_fail(scanner, path_start, XPI_ERROR_TYPE, fault);
    variable.from_top = xpi_key_path_join(scanner->arena, parent->from_top, variable.path);
    if (variable.from_top.length > XPI_MAX_KEY_STEPS)
        return xpi_scan_fail(scanner, path_start, XPI_ERROR_LIMIT,
                             xpi_format(scanner->arena, "a variable may be at most %d steps from r",
                                        XPI_MAX_KEY_STEPS));
    XPI_PUSH(scanner->arena, &self->rule.variables, variable);
    return true;
}

static bool parse_statement(parser *self)
{
    xpi_key_scanner *scanner = &self->scanner;
    uint32_t start = scanner->at;
    const char *word = expect_word(self, "a rule or a variable");
    if (!word)
        return false;
    if (strcmp(word, "Rule") == 0)
        return xpi_scan_expect(scanner, "(", "before the relation") && parse_rule(self);
    if (strcmp(word, "namespace") == 0)
        return xpi_scan_namespace(scanner);
    return parse_binding(self, word, start);
}

bool xpi_mapping_parse(xpi_arena *arena, const xpi_source *source, xpi_key_scope *scope,
                       xpi_mapping *mapping, xpi_error *error)
{
    parser self = {.scanner = xpi_key_scan(arena, source, scope, error), .mapping = mapping};
    while (xpi_scan_next_line(&self.scanner))
        if (!parse_statement(&self) ||
            (!xpi_scan_accept(&self.scanner, ",") && !xpi_scan_line_end(&self.scanner)))
            return false;
    return finish_rule(&self) &&
           (mapping->count > 0 ||
            xpi_scan_expected(&self.scanner, "a rule, such as Rule(book) = {isbn: value(x)}"));
}
