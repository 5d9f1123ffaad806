/* Modules and their prologs (XQuery 3.1, 4). */
#include "xpath/syntax/xquery_parser.h"

#define XQUERY_NAMESPACE "http://www.w3.org/2012/xquery"
#define CODEPOINT_COLLATION XPI_FN_NAMESPACE "/collation/codepoint"

bool xpi_parse_either(xpi_parser *parser, const char *first, const char *second)
{
    if (xpi_accept_word(parser, first))
        return true;
    if (!xpi_accept_word(parser, second))
        xpi_expected(parser, xpi_format(parser->arena, "'%s' or '%s'", first, second));
    return false;
}

const char *xpi_parse_uri(xpi_parser *parser)
{
    if (!xpi_at(parser, XPI_TOKEN_STRING))
        xpi_expected(parser, "a URI in quotes");
    return xpi_collapse_space(xpi_copy_string(parser->arena, xpi_parse_string(parser)));
}

static void parse_literal(xpi_parser *parser)
{
    if (parser->token.kind < XPI_TOKEN_INTEGER || parser->token.kind > XPI_TOKEN_STRING)
        xpi_expected(parser, "a string or a number");
    xpi_parse_primary(parser);
}

static bool is_reserved_annotation(xpi_name name)
{
    static const char *const defined[] = {"public", "private", "updating", "simple"};
    static const char *const reserved[] = {
        XQUERY_NAMESPACE, XPI_XML_NAMESPACE,  XPI_XS_NAMESPACE,  XPI_XS_NAMESPACE "-instance",
        XPI_FN_NAMESPACE, XPI_MATH_NAMESPACE, XPI_MAP_NAMESPACE, XPI_ARRAY_NAMESPACE};
    for (size_t i = 0; i < XPI_COUNT_OF(defined); i++)
        if (xpi_name_equals(name, (xpi_name){XQUERY_NAMESPACE, defined[i], NULL}))
            return false;
    for (size_t i = 0; i < XPI_COUNT_OF(reserved); i++)
        if (xpi_same_text(name.uri, reserved[i]))
            return true;
    return false;
}

/* Annotation ::= "%" EQName ("(" Literal ("," Literal)* ")")? */
xpi_annotations xpi_parse_annotations(xpi_parser *parser)
{
    xpi_annotations annotations = {0};
    for (;;) {
        if (xpi_accept_word(parser, "updating"))
            continue;
        if (!xpi_accept(parser, XPI_TOKEN_PERCENT))
            return annotations;
        xpi_span span = parser->token.span;
        xpi_name name = xpi_parse_name(parser, XQUERY_NAMESPACE, "the name of an annotation");
        if (is_reserved_annotation(name))
            xpi_name_error(parser, span, "an annotation of your own needs a namespace of its own");
        if (!xpi_same_text(name.uri, XQUERY_NAMESPACE)) {
            annotations.is_foreign = true;
        } else if (xpi_same_text(name.local, "private") || xpi_same_text(name.local, "public")) {
            annotations.visibility_count++;
            annotations.is_private = xpi_same_text(name.local, "private");
        }
        if (xpi_accept(parser, XPI_TOKEN_OPEN_PAREN)) {
            do
                parse_literal(parser);
            while (xpi_accept(parser, XPI_TOKEN_COMMA));
            xpi_expect(parser, XPI_TOKEN_CLOSE_PAREN, "',' or ')'");
        }
    }
}

static void parse_separator(xpi_parser *parser)
{
    xpi_expect(parser, XPI_TOKEN_SEMICOLON, "';'");
}

static void parse_encoding(xpi_parser *parser)
{
    static const char allowed[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._-";
    xpi_span span = parser->token.span;
    const char *name = xpi_parse_string(parser);
    if (name[0] < 'A' || name[0] == '_' || name[strspn(name, allowed)])
        xpi_syntax_error(parser, span, "expected the name of an encoding, such as \"UTF-8\"");
    parser->xquery->module->encoding = name;
    parser->xquery->module->encoding_span = span;
}

/* VersionDecl */
static void parse_version(xpi_parser *parser)
{
    if (xpi_accept_words(parser, "xquery", "encoding")) {
        parse_encoding(parser);
        parse_separator(parser);
    } else if (xpi_accept_words(parser, "xquery", "version")) {
        xpi_span span = parser->token.span;
        const char *version = xpi_parse_string(parser);
        if (!xpi_same_text(version, "1.0") && !xpi_same_text(version, "3.0") &&
            !xpi_same_text(version, "3.1"))
            xpi_syntax_error(parser, span,
                             "this version of XQuery is not supported; 1.0, 3.0 and 3.1 are");
        if (xpi_accept_word(parser, "encoding"))
            parse_encoding(parser);
        parse_separator(parser);
    }
}

/* NCName "=" URILiteral. Binds the prefix, and returns the URI. */
static const char *parse_prefix_binding(xpi_parser *parser)
{
    xpi_scope *namespaces = &parser->xquery->namespaces;
    xpi_span span = parser->token.span;
    xpi_expect(parser, XPI_TOKEN_NAME, "a prefix");
    xpi_expect(parser, XPI_TOKEN_EQUAL, "'='");
    const char *prefix = xpi_text_of(parser, span);
    const char *uri = xpi_parse_uri(parser);
    xpi_require_bindable(parser, prefix, uri, span);
    if (xpi_same_text(prefix, "xml"))
        xpi_syntax_error(parser, span, "the prefix xml cannot be declared");
    if (xpi_scope_find(namespaces, prefix))
        xpi_syntax_error(parser, span, "the prefix '%s' is declared twice", prefix);
    xpi_scope_add(parser->arena, namespaces, prefix, uri);
    return uri;
}

/* ModuleImport, after its two words */
static void parse_module_import(xpi_parser *parser, uint32_t start)
{
    xpi_module *module = parser->xquery->module;
    const char *prefix =
        xpi_accept_word(parser, "namespace") ? xpi_text_of(parser, parser->token.span) : NULL;
    const char *uri = prefix ? parse_prefix_binding(parser) : xpi_parse_uri(parser);
    if (!xpi_accept_word(parser, "at")) {
        XPI_PUSH(parser->arena, &module->imports,
                 (xpi_import){uri, prefix, NULL, {start, parser->consumed}});
        return;
    }
    do {
        xpi_span span = parser->token.span;
        XPI_PUSH(parser->arena, &module->imports,
                 (xpi_import){uri, prefix, xpi_parse_uri(parser), span});
    } while (xpi_accept(parser, XPI_TOKEN_COMMA));
}

/* SchemaImport, after its two words */
static void parse_schema_import(xpi_parser *parser)
{
    parser->xquery->module->changes_comparisons = parser->xquery->imports_schema = true;
    if (xpi_accept_word(parser, "namespace")) {
        parse_prefix_binding(parser);
    } else if (xpi_accept_words(parser, "default", "element")) {
        xpi_expect_word(parser, "namespace");
        parser->element_namespace = xpi_parse_uri(parser);
    } else {
        xpi_parse_uri(parser);
    }
    if (xpi_accept_word(parser, "at")) {
        do
            xpi_parse_uri(parser);
        while (xpi_accept(parser, XPI_TOKEN_COMMA));
    }
}

/* Refuses a setting if the word at `span` has been the name of one of `owner` before. */
static void require_once(xpi_parser *parser, uint32_t owner, xpi_span span)
{
    xpi_require_unique(parser, owner, (xpi_name){"setting", xpi_text_of(parser, span), NULL}, span,
                       "setting");
}

static const char *parse_default_namespace(xpi_parser *parser)
{
    xpi_span span = parser->token.span;
    const char *uri = xpi_parse_uri(parser);
    xpi_require_bindable(parser, "", uri, span);
    return uri;
}

/* (DFPropertyName "=" StringLiteral)* */
static void parse_format_properties(xpi_parser *parser)
{
    static const char *const properties[] = {
        "decimal-separator", "grouping-separator", "infinity",   "minus-sign", "NaN",
        "percent",           "per-mille",          "zero-digit", "digit",      "pattern-separator",
        "exponent-separator"};
    for (uint32_t start = parser->token.span.start; !xpi_at(parser, XPI_TOKEN_SEMICOLON);) {
        require_once(parser, start, parser->token.span);
        size_t i = 0;
        while (!xpi_accept_word(parser, properties[i]))
            if (++i == XPI_COUNT_OF(properties))
                xpi_expected(parser, "a property of a decimal format, or ';'");
        xpi_expect(parser, XPI_TOKEN_EQUAL, "'='");
        xpi_parse_string(parser);
    }
}

static void parse_default(xpi_parser *parser)
{
    require_once(parser, 0, parser->token.span);
    if (xpi_accept_words(parser, "element", "namespace")) {
        parser->element_namespace = parse_default_namespace(parser);
    } else if (xpi_accept_words(parser, "function", "namespace")) {
        parser->function_namespace = parse_default_namespace(parser);
    } else if (xpi_accept_word(parser, "collation")) {
        if (!xpi_same_text(xpi_parse_uri(parser), CODEPOINT_COLLATION))
            parser->xquery->module->changes_comparisons = true;
    } else if (xpi_accept_words(parser, "order", "empty")) {
        xpi_parse_either(parser, "greatest", "least");
    } else if (xpi_accept_word(parser, "decimal-format")) {
        parse_format_properties(parser);
    } else {
        xpi_expected(parser, "'element namespace', 'function namespace', 'collation', "
                             "'order empty' or 'decimal-format'");
    }
}

static void parse_namespace(xpi_parser *parser)
{
    parse_prefix_binding(parser);
}

static void parse_preserve_or_strip(xpi_parser *parser)
{
    xpi_parse_either(parser, "preserve", "strip");
}

static void parse_base_uri(xpi_parser *parser)
{
    xpi_parse_uri(parser);
}

static void parse_ordering(xpi_parser *parser)
{
    xpi_parse_either(parser, "ordered", "unordered");
}

static void parse_copy_namespaces(xpi_parser *parser)
{
    xpi_parse_either(parser, "preserve", "no-preserve");
    xpi_expect(parser, XPI_TOKEN_COMMA, "','");
    xpi_parse_either(parser, "inherit", "no-inherit");
}

static void parse_decimal_format(xpi_parser *parser)
{
    xpi_span span = parser->token.span;
    xpi_require_unique(parser, 0, xpi_parse_name(parser, "", "the name of a decimal format"), span,
                       "decimal format");
    parse_format_properties(parser);
}

static void parse_revalidation(xpi_parser *parser)
{
    if (xpi_accept_word(parser, "skip"))
        return;
    xpi_parse_either(parser, "strict", "lax");
    parser->xquery->module->changes_comparisons = true;
}

static void parse_option(xpi_parser *parser)
{
    /* Options mean nothing here, so one with a prefix that only its processor predeclares does no
     * harm. */
    if (!xpi_at_name(parser))
        xpi_expected(parser, "the name of an option");
    xpi_advance(parser);
    xpi_parse_string(parser);
}

/* TypeDeclaration? (":=" VarValue | "external" (":=" VarDefaultValue)?) */
static void parse_initializer(xpi_parser *parser, xpi_variable_declaration *variable)
{
    variable->type = xpi_parse_type_declaration(parser);
    variable->is_external = xpi_accept_word(parser, "external");
    if (xpi_accept(parser, XPI_TOKEN_ASSIGN))
        variable->value = xpi_parse_single(parser);
    else if (!variable->is_external)
        xpi_expected(parser, "':=' or 'external'");
}

static void parse_context_item(xpi_parser *parser)
{
    xpi_variable_declaration *item = XPI_NEW(parser->arena, xpi_variable_declaration);
    item->span = parser->token.span;
    xpi_expect_word(parser, "item");
    parse_initializer(parser, item);
    const xpi_sequence_type *type = item->type;
    if (type && (type->allows_none || type->allows_many || type->item == XPI_ITEM_NONE))
        xpi_syntax_error(parser, item->span, "the type of the context item must be one item");
    if (parser->xquery->module->context_item)
        xpi_syntax_error(parser, item->span, "the context item is declared twice");
    parser->xquery->module->context_item = item;
}

static void parse_function(xpi_parser *parser, xpi_annotations annotations)
{
    xpi_function_declaration function = {.span = parser->token.span, .annotations = annotations};
    function.name = xpi_parse_function_name(parser);
    xpi_extended signature = xpi_parse_signature(parser);
    function.signature = xpi_copy(parser->arena, &signature, sizeof signature);
    if (!xpi_accept_word(parser, "external"))
        function.body = xpi_parse_enclosed(parser);
    xpi_scope_leave(&parser->variables, NULL);
    XPI_PUSH(parser->arena, &parser->xquery->module->functions, function);
}

/* AnnotatedDecl ::= "declare" Annotation* (VarDecl | FunctionDecl) */
static void parse_annotated(xpi_parser *parser)
{
    xpi_span first = parser->token.span;
    xpi_annotations annotations = xpi_parse_annotations(parser);
    if (annotations.visibility_count > 1)
        xpi_syntax_error(parser, first, "only one of %%public and %%private may be given, once");
    if (xpi_parse_either(parser, "function", "variable")) {
        parse_function(parser, annotations);
        return;
    }
    const xpi_binding *binding = xpi_parse_binding(parser);
    xpi_variable_declaration variable = {.name = binding->name, .span = binding->span};
    parse_initializer(parser, &variable);
    variable.is_external = variable.is_external || annotations.is_foreign;
    XPI_PUSH(parser->arena, &parser->xquery->module->variables, variable);
}

typedef struct {
    const char *word; /* the one after `declare` */
    void (*parse)(xpi_parser *parser);
    bool is_setting; /* comes before the variables, functions and options */
    bool is_once;
} declaration;

static const declaration declarations[] = {
    {"%", parse_annotated, false, false},
    {"function", parse_annotated, false, false},
    {"variable", parse_annotated, false, false},
    {"updating", parse_annotated, false, false},
    {"option", parse_option, false, false},
    {"context", parse_context_item, false, false},
    {"namespace", parse_namespace, true, false},
    {"default", parse_default, true, false},
    {"boundary-space", parse_preserve_or_strip, true, true},
    {"construction", parse_preserve_or_strip, true, true},
    {"base-uri", parse_base_uri, true, true},
    {"ordering", parse_ordering, true, true},
    {"copy-namespaces", parse_copy_namespaces, true, true},
    {"decimal-format", parse_decimal_format, true, false},
    {"revalidation", parse_revalidation, true, true},
};

/* Returns NULL where `declare` is absent, or is the name of an element. */
static const declaration *declaration_at(const xpi_parser *parser)
{
    if (!xpi_at_word(parser, "declare"))
        return NULL;
    if (xpi_byte_after_name(parser) == '%')
        return declarations;
    for (size_t i = 1; i < XPI_COUNT_OF(declarations); i++)
        if (xpi_next_is_word(parser, declarations[i].word))
            return &declarations[i];
    return NULL;
}

static void parse_prolog(xpi_parser *parser)
{
    for (bool takes_settings = true;; parse_separator(parser)) {
        xpi_span first = parser->token.span;
        const declaration *found = declaration_at(parser);
        if (found) {
            xpi_advance(parser);
            if (found->is_once)
                require_once(parser, 0, parser->token.span);
            if (found->parse != parse_annotated)
                xpi_advance(parser);
            found->parse(parser);
        } else if (xpi_accept_words(parser, "import", "module")) {
            parse_module_import(parser, first.start);
        } else if (xpi_accept_words(parser, "import", "schema")) {
            parse_schema_import(parser);
        } else {
            return;
        }
        if (found && !found->is_setting)
            takes_settings = false;
        else if (!takes_settings)
            xpi_syntax_error(parser, first,
                             "imports, namespaces and settings must come before the variables, "
                             "functions and options");
    }
}

/* Module ::= VersionDecl? (ModuleDecl Prolog | Prolog QueryBody) */
static void *parse_module(xpi_parser *parser)
{
    xpi_module *module = XPI_NEW(parser->arena, xpi_module);
    parser->xquery = XPI_NEW(parser->arena, struct xpi_xquery_state);
    parser->xquery->module = module;
    parse_version(parser);
    if (xpi_accept_words(parser, "module", "namespace")) {
        module->uri = parse_prefix_binding(parser);
        parse_separator(parser);
    }
    parse_prolog(parser);
    module->element_namespace = parser->element_namespace;
    module->function_namespace = parser->function_namespace;
    if (!module->uri)
        module->body = xpi_parse_expr(parser);
    module->local_names = parser->variables.innermost;
    xpi_expect(parser, XPI_TOKEN_END,
               module->uri ? "a declaration, as this is a library module"
                           : "an operator or the end of the query");
    return module;
}

const xpi_module *xpi_parse_module(xpi_arena *arena, const char *text, size_t length,
                                   const xpi_static_context *context, xpi_error *error)
{
    xpi_static_context prefixes = {.version = XPI_XPATH_3};
    if (context) {
        prefixes.resolve_prefix = context->resolve_prefix;
        prefixes.data = context->data;
        prefixes.unbound_prefixes = context->unbound_prefixes;
    }
    return xpi_run_parser(arena, text, length, &prefixes, error, parse_module);
}
