/* Names, their namespaces, string literals, and the scopes of variables. */
#include "xpath/base/unicode.h"
#include "xpath/syntax/xquery_parser.h"

struct xpi_scope_entry {
    const void *value;
    size_t key;                /* an index into the map's entries */
    xpi_scope_entry *shadowed; /* the next entry with this key */
    xpi_scope_entry *older;
};

void xpi_scope_add(xpi_arena *arena, xpi_scope *scope, const char *key, const void *value)
{
    size_t index = xpi_map_intern(arena, &scope->innermost, key, strlen(key));
    xpi_map_entry *slot = &scope->innermost.entries.items[index];
    xpi_scope_entry *entry = XPI_NEW(arena, xpi_scope_entry);
    *entry = (xpi_scope_entry){value, index, slot->value, scope->newest};
    slot->value = scope->newest = entry;
}

const void *xpi_scope_find(const xpi_scope *scope, const char *key)
{
    const xpi_scope_entry *entry = scope->newest ? xpi_map_get(&scope->innermost, key) : NULL;
    return entry ? entry->value : NULL;
}

void xpi_scope_leave(xpi_scope *scope, xpi_scope_entry *mark)
{
    for (; scope->newest != mark; scope->newest = scope->newest->older)
        scope->innermost.entries.items[scope->newest->key].value = scope->newest->shadowed;
}

static const char *predeclared_namespace(const xpi_parser *parser, const char *prefix)
{
    enum {
        IN_XPATH = 5
    };
    static const char *const predeclared[][2] = {
        {"fn", XPI_FN_NAMESPACE},       {"xs", XPI_XS_NAMESPACE},
        {"math", XPI_MATH_NAMESPACE},   {"map", XPI_MAP_NAMESPACE},
        {"array", XPI_ARRAY_NAMESPACE}, {"local", XPI_LOCAL_NAMESPACE},
        {"err", XPI_ERR_NAMESPACE},     {"xsi", XPI_XS_NAMESPACE "-instance"}};
    for (size_t i = 0; i < (parser->xquery ? XPI_COUNT_OF(predeclared) : IN_XPATH); i++)
        if (xpi_same_text(prefix, predeclared[i][0]))
            return predeclared[i][1];
    return NULL;
}

static const char *stand_in_namespace(xpi_parser *parser, const char *prefix)
{
    xpi_arena *arena = parser->arena;
    xpi_prefixes *listed = parser->context->unbound_prefixes;
    xpi_map *known = &parser->unbound_namespaces;
    for (size_t i = known->entries.count; i < listed->count; i++)
        xpi_map_put(arena, known, listed->items[i], NULL);
    size_t count_before = known->entries.count;
    xpi_map_entry *entry = xpi_map_insert(arena, known, prefix, strlen(prefix));
    if (known->entries.count > count_before)
        XPI_PUSH(arena, listed, prefix);
    if (!entry->value) {
        xpi_buffer uri = {.arena = arena};
        xpi_append(&uri, XPI_UNBOUND_NAMESPACE);
        xpi_append(&uri, prefix);
        entry->value = uri.bytes;
    }
    return entry->value;
}

static const char *refuse_prefix(xpi_parser *parser, const char *prefix, xpi_span span)
{
    xpi_name_error(parser, span, "the prefix '%s' is not bound to a namespace%s", prefix,
                   parser->xquery ? "; declare it in the prolog, or with --ns" : "");
    return "";
}

static const char *namespace_of(xpi_parser *parser, const char *prefix, xpi_span span)
{
    const xpi_static_context *context = parser->context;
    if (xpi_same_text(prefix, "xml"))
        return XPI_XML_NAMESPACE;
    const char *uri = parser->xquery ? xpi_scope_find(&parser->xquery->namespaces, prefix) : NULL;
    if (uri)
        return *uri ? uri : refuse_prefix(parser, prefix, span);
    if (context->resolve_prefix)
        uri = context->resolve_prefix(context->data, prefix);
    if (!uri)
        uri = predeclared_namespace(parser, prefix);
    if (uri)
        return uri;
    return context->unbound_prefixes ? stand_in_namespace(parser, prefix)
                                     : refuse_prefix(parser, prefix, span);
}

char *xpi_collapse_space(char *text)
{
    char *end = text;
    for (const char *at = text; *at; at++) {
        if (!xpi_is_xml_space(*at))
            *end++ = *at;
        else if (end > text && at[1] && !xpi_is_xml_space(at[1]))
            *end++ = ' ';
    }
    *end = '\0';
    return text;
}

xpi_name xpi_name_of(xpi_parser *parser, xpi_token token, const char *default_namespace)
{
    const char *text = parser->text;
    uint32_t start = token.span.start;
    xpi_name name = {0};
    if (text[token.local] != '*')
        name.local = xpi_text_of(parser, (xpi_span){token.local, token.span.end});
    if (text[start] == '*')
        return name;
    if (token.local == start) {
        name.uri = default_namespace;
        name.prefix = *default_namespace ? "" : NULL;
    } else if (text[token.local - 1] == '}') {
        xpi_span uri = {start + 2, token.local - 1};
        name.uri = xpi_collapse_space(parser->xquery ? xpi_decode_references(parser, uri, '\0')
                                                     : xpi_text_of(parser, uri));
        if (xpi_same_text(name.uri, XPI_XMLNS_NAMESPACE))
            xpi_require_bindable(parser, "", name.uri, uri);
    } else {
        xpi_span prefix = {start, token.local - 1};
        name.prefix = xpi_text_of(parser, prefix);
        name.uri = namespace_of(parser, name.prefix, prefix);
    }
    return name;
}

xpi_name xpi_parse_name(xpi_parser *parser, const char *default_namespace, const char *what)
{
    if (!xpi_at_name(parser))
        xpi_expected(parser, what);
    xpi_name name = xpi_name_of(parser, parser->token, default_namespace);
    xpi_advance(parser);
    return name;
}

const char *xpi_parse_string(xpi_parser *parser)
{
    xpi_span span = parser->token.span;
    xpi_expect(parser, XPI_TOKEN_STRING, "a string");
    char quote = parser->text[span.start];
    xpi_span inside = {span.start + 1, span.end - 1};
    if (parser->xquery)
        return xpi_decode_references(parser, inside, quote);
    char *string = xpi_text_of(parser, inside);
    char *end = string;
    for (const char *at = string; *at; at += *at == quote ? 2 : 1)
        *end++ = *at;
    *end = '\0';
    return string;
}

const char *xpi_variable_key(xpi_arena *arena, xpi_name name)
{
    return *name.uri ? xpi_format(arena, "%s %s", name.local, name.uri) : name.local;
}

static xpi_name parse_variable_name(xpi_parser *parser)
{
    xpi_expect(parser, XPI_TOKEN_DOLLAR, "'$' and the name of a variable");
    return xpi_parse_name(parser, "", "the name of a variable");
}

xpi_binding *xpi_parse_binding(xpi_parser *parser)
{
    xpi_binding *binding = XPI_NEW(parser->arena, xpi_binding);
    binding->span.start = parser->token.span.start;
    binding->name = parse_variable_name(parser);
    binding->span.end = parser->consumed;
    return binding;
}

void xpi_declare(xpi_parser *parser, const xpi_binding *binding)
{
    xpi_scope_add(parser->arena, &parser->variables, xpi_variable_key(parser->arena, binding->name),
                  binding);
}

/* VarRef ::= "$" VarName */
xpi_expr *xpi_parse_variable(xpi_parser *parser)
{
    const xpi_static_context *context = parser->context;
    xpi_open_node node = xpi_open(parser);
    xpi_name name = parse_variable_name(parser);
    const xpi_binding *binding =
        xpi_scope_find(&parser->variables, xpi_variable_key(parser->arena, name));
    if (!binding && context->resolve_variable)
        binding = context->resolve_variable(context->data, name);
    xpi_expr *expr = xpi_close(parser, node, XPI_EXPR_VARIABLE);
    expr->variable.name = name;
    expr->variable.binding = binding;
    return expr;
}
