/* Primary and postfix expressions (XPath 3.1, 3.1, 3.2 and 3.11). */
#include "xpath/model/number_text.h"
#include "xpath/syntax/xquery_parser.h"

static xpi_expr *parse_token(xpi_parser *parser, xpi_expr_kind kind)
{
    xpi_open_node node = xpi_open(parser);
    xpi_advance(parser);
    return xpi_close(parser, node, kind);
}

static xpi_expr *parse_number(xpi_parser *parser)
{
    xpi_token token = parser->token;
    uint32_t end = token.span.end;
    if (parser->context->version != XPI_XPATH_1 && xpi_scan_ncname(parser->text, end) > end)
        xpi_syntax_error(parser, (xpi_span){end, xpi_scan_ncname(parser->text, end)},
                         "expected a space or an operator after the number");
    xpi_expr *expr = parse_token(parser, XPI_EXPR_NUMBER);
    expr->number.type = (xpi_number_type)(XPI_NUMBER_INTEGER + (token.kind - XPI_TOKEN_INTEGER));
    expr->number.digits = xpi_text_of(parser, token.span);
    xpi_double_from_text(expr->number.digits, &expr->number.value);
    return expr;
}

static xpi_expr *parse_string_literal(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    const char *string = xpi_parse_string(parser);
    xpi_expr *expr = xpi_close(parser, node, XPI_EXPR_STRING);
    expr->string = string;
    return expr;
}

/* ParenthesizedExpr ::= "(" Expr? ")" */
xpi_expr *xpi_parse_parenthesized(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_expect(parser, XPI_TOKEN_OPEN_PAREN, "'('");
    if (xpi_accept(parser, XPI_TOKEN_CLOSE_PAREN))
        return xpi_close(parser, node, XPI_EXPR_SEQUENCE);
    xpi_expr *expr = xpi_parse_expr(parser);
    xpi_expect(parser, XPI_TOKEN_CLOSE_PAREN, "')'");
    expr->outer_span = (xpi_span){node.start, parser->consumed};
    return expr;
}

static bool at_placeholder(const xpi_parser *parser)
{
    if (!xpi_at(parser, XPI_TOKEN_QUESTION))
        return false;
    xpi_token_kind next = xpi_scan(parser->text, parser->token.span.end).kind;
    return next == XPI_TOKEN_COMMA || next == XPI_TOKEN_CLOSE_PAREN;
}

bool xpi_parse_arguments(xpi_parser *parser)
{
    bool is_partial = false;
    xpi_expect(parser, XPI_TOKEN_OPEN_PAREN, "'('");
    if (xpi_accept(parser, XPI_TOKEN_CLOSE_PAREN))
        return false;
    do {
        if (at_placeholder(parser)) {
            xpi_open_node node = xpi_open(parser);
            xpi_advance(parser);
            xpi_push(parser,
                     xpi_close_form(parser, node, (xpi_extended){.form = XPI_FORM_PLACEHOLDER}));
            is_partial = true;
        } else {
            xpi_push(parser, xpi_parse_single(parser));
        }
    } while (xpi_accept(parser, XPI_TOKEN_COMMA));
    xpi_expect(parser, XPI_TOKEN_CLOSE_PAREN, "',' or ')'");
    return is_partial;
}

static xpi_expr *parse_call(xpi_parser *parser, xpi_open_node node, xpi_name name)
{
    if (xpi_parse_arguments(parser))
        return xpi_close_form(parser, node,
                              (xpi_extended){.form = XPI_FORM_PARTIAL_CALL, .name = name});
    xpi_expr *expr = xpi_close(parser, node, XPI_EXPR_CALL);
    expr->function = name;
    return expr;
}

static xpi_expr *parse_dynamic_call(xpi_parser *parser, xpi_open_node node)
{
    xpi_parse_arguments(parser);
    return xpi_close_form(parser, node, (xpi_extended){.form = XPI_FORM_DYNAMIC_CALL});
}

/* ArrowFunctionSpecifier ArgumentList */
xpi_expr *xpi_parse_arrow_call(xpi_parser *parser, const xpi_expr *first)
{
    if (xpi_at_name(parser)) {
        xpi_name name = xpi_parse_name(parser, parser->function_namespace, "a function");
        return parse_call(parser, xpi_open_with(parser, first), name);
    }
    if (!xpi_at(parser, XPI_TOKEN_DOLLAR) && !xpi_at(parser, XPI_TOKEN_OPEN_PAREN))
        xpi_expected(parser, "a function after '=>'");
    const xpi_expr *function = xpi_at(parser, XPI_TOKEN_DOLLAR) ? xpi_parse_variable(parser)
                                                                : xpi_parse_parenthesized(parser);
    xpi_open_node node = xpi_open_with(parser, function);
    node.start = first->outer_span.start;
    xpi_push(parser, first);
    return parse_dynamic_call(parser, node);
}

/* XPath 3.1, A.3 */
xpi_name xpi_parse_function_name(xpi_parser *parser)
{
    static const char *const reserved[] = {"array",
                                           "attribute",
                                           "comment",
                                           "document-node",
                                           "element",
                                           "empty-sequence",
                                           "function",
                                           "if",
                                           "item",
                                           "map",
                                           "namespace-node",
                                           "node",
                                           "processing-instruction",
                                           "schema-attribute",
                                           "schema-element",
                                           "switch",
                                           "text",
                                           "typeswitch"};
    for (size_t i = 0; i < XPI_COUNT_OF(reserved); i++)
        if (xpi_at_word(parser, reserved[i]))
            xpi_syntax_error(
                parser, parser->token.span, "'%s' cannot name a function%s", reserved[i],
                xpi_at_word(parser, "if") ? "; put a conditional in parentheses to use it here"
                                          : "");
    return xpi_parse_name(parser, parser->function_namespace, "the name of a function");
}

/* FunctionCall ::= EQName ArgumentList, and NamedFunctionRef ::= EQName "#" IntegerLiteral */
static xpi_expr *parse_named_function(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_name name = xpi_parse_function_name(parser);
    if (!xpi_accept(parser, XPI_TOKEN_HASH))
        return parse_call(parser, node, name);
    if (!xpi_at(parser, XPI_TOKEN_INTEGER))
        xpi_expected(parser, "the number of arguments after '#'");
    double arity = parse_number(parser)->number.value;
    return xpi_close_form(parser, node,
                          (xpi_extended){.form = XPI_FORM_FUNCTION_NAME,
                                         .name = name,
                                         .arity = arity < UINT32_MAX ? (size_t)arity : UINT32_MAX});
}

xpi_extended xpi_parse_signature(xpi_parser *parser)
{
    XPI_VECTOR(const xpi_binding *) parameters = {0};
    XPI_VECTOR(const xpi_sequence_type *) types = {0};
    uint32_t start = parser->token.span.start;
    xpi_expect(parser, XPI_TOKEN_OPEN_PAREN, "'('");
    if (!xpi_at(parser, XPI_TOKEN_CLOSE_PAREN)) {
        do {
            const xpi_binding *parameter = xpi_parse_binding(parser);
            xpi_require_unique(parser, start, parameter->name, parameter->span, "parameter");
            xpi_declare(parser, parameter);
            XPI_PUSH(parser->arena, &parameters, parameter);
            XPI_PUSH(parser->arena, &types, xpi_parse_type_declaration(parser));
        } while (xpi_accept(parser, XPI_TOKEN_COMMA));
    }
    xpi_expect(parser, XPI_TOKEN_CLOSE_PAREN, "',' or ')'");
    XPI_PUSH(parser->arena, &types, xpi_parse_type_declaration(parser));
    return (xpi_extended){.form = XPI_FORM_INLINE_FUNCTION,
                          .bindings = parameters.items,
                          .binding_count = parameters.count,
                          .types = types.items,
                          .type_count = types.count};
}

/* InlineFunctionExpr ::= "function" "(" ParamList? ")" ("as" SequenceType)? FunctionBody */
static xpi_expr *parse_inline_function(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_scope_entry *scope = parser->variables.newest;
    if (parser->xquery)
        xpi_parse_annotations(parser);
    xpi_expect_word(parser, "function");
    xpi_extended function = xpi_parse_signature(parser);
    xpi_push(parser, xpi_parse_enclosed(parser));
    xpi_scope_leave(&parser->variables, scope);
    return xpi_close_form(parser, node, function);
}

/* MapConstructor ::= "map" "{" (ExprSingle ":" ExprSingle ("," ...)*)? "}" */
static xpi_expr *parse_map(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_advance(parser);
    xpi_expect(parser, XPI_TOKEN_OPEN_BRACE, "'{'");
    if (!xpi_at(parser, XPI_TOKEN_CLOSE_BRACE)) {
        do {
            xpi_push(parser, xpi_parse_single(parser));
            xpi_expect(parser, XPI_TOKEN_COLON, "':' after the key");
            xpi_push(parser, xpi_parse_single(parser));
        } while (xpi_accept(parser, XPI_TOKEN_COMMA));
    }
    xpi_expect(parser, XPI_TOKEN_CLOSE_BRACE, "',' or '}'");
    return xpi_close_form(parser, node, (xpi_extended){.form = XPI_FORM_MAP});
}

/* SquareArrayConstructor ::= "[" (ExprSingle ("," ExprSingle)*)? "]" */
static xpi_expr *parse_square_array(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_advance(parser);
    if (!xpi_at(parser, XPI_TOKEN_CLOSE_BRACKET)) {
        do
            xpi_push(parser, xpi_parse_single(parser));
        while (xpi_accept(parser, XPI_TOKEN_COMMA));
    }
    xpi_expect(parser, XPI_TOKEN_CLOSE_BRACKET, "',' or ']'");
    return xpi_close_form(parser, node, (xpi_extended){.form = XPI_FORM_SQUARE_ARRAY});
}

/* CurlyArrayConstructor ::= "array" EnclosedExpr */
static xpi_expr *parse_curly_array(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_advance(parser);
    xpi_push(parser, xpi_parse_enclosed(parser));
    return xpi_close_form(parser, node, (xpi_extended){.form = XPI_FORM_CURLY_ARRAY});
}

/* In `map {$m?a:b}` the key is `a`, though the lexer saw `a:b`. */
static xpi_expr *parse_key_name(xpi_parser *parser)
{
    xpi_span *span = &parser->token.span;
    span->end = xpi_scan_ncname(parser->text, span->start);
    if (span->end == span->start)
        xpi_expected(parser, "a key");
    xpi_expr *key = parse_token(parser, XPI_EXPR_STRING);
    key->string = xpi_text_of(parser, key->span);
    return key;
}

/* Lookup ::= "?" (NCName | IntegerLiteral | ParenthesizedExpr | "*") */
static xpi_expr *parse_lookup(xpi_parser *parser, const xpi_expr *base)
{
    xpi_open_node node = xpi_open_with(parser, base);
    xpi_advance(parser);
    uint32_t start = parser->token.span.start;
    if (parser->text[start] == '*')
        xpi_resume_at(parser, start + 1);
    else if (xpi_at(parser, XPI_TOKEN_INTEGER))
        xpi_push(parser, parse_number(parser));
    else if (xpi_at(parser, XPI_TOKEN_OPEN_PAREN))
        xpi_push(parser, xpi_parse_parenthesized(parser));
    else if (xpi_at_name(parser) || xpi_at(parser, XPI_TOKEN_WILDCARD))
        xpi_push(parser, parse_key_name(parser));
    else
        xpi_expected(parser, "a name, an integer, '(' or '*' after '?'");
    return xpi_close_form(parser, node, (xpi_extended){.form = XPI_FORM_LOOKUP});
}

static xpi_expr *parse_named_primary(xpi_parser *parser)
{
    char next = xpi_byte_after_name(parser);
    if (next == '{')
        return xpi_at_word(parser, "map") ? parse_map(parser) : parse_curly_array(parser);
    if (next == '(' && xpi_at_word(parser, "function"))
        return parse_inline_function(parser);
    return parse_named_function(parser);
}

xpi_expr *xpi_parse_primary(xpi_parser *parser)
{
    if (parser->xquery && xpi_at(parser, XPI_TOKEN_PERCENT))
        return parse_inline_function(parser);
    xpi_expr *expr = parser->xquery ? xpi_parse_xquery_primary(parser) : NULL;
    if (expr)
        return expr;
    switch (parser->token.kind) {
    case XPI_TOKEN_NAME:
    case XPI_TOKEN_QNAME:
        return parse_named_primary(parser);
    case XPI_TOKEN_INTEGER:
    case XPI_TOKEN_DECIMAL:
    case XPI_TOKEN_DOUBLE:
        return parse_number(parser);
    case XPI_TOKEN_STRING:
        return parse_string_literal(parser);
    case XPI_TOKEN_DOLLAR:
        return xpi_parse_variable(parser);
    case XPI_TOKEN_DOT:
        return parse_token(parser, XPI_EXPR_CONTEXT_ITEM);
    case XPI_TOKEN_OPEN_PAREN:
        return xpi_parse_parenthesized(parser);
    case XPI_TOKEN_OPEN_BRACKET:
        return parse_square_array(parser);
    case XPI_TOKEN_QUESTION:
        return parse_lookup(parser, xpi_close(parser, xpi_open(parser), XPI_EXPR_CONTEXT_ITEM));
    default:
        xpi_expected(parser, "an expression");
    }
}

static bool at_postfix(const xpi_parser *parser)
{
    return xpi_at(parser, XPI_TOKEN_OPEN_BRACKET) || xpi_at(parser, XPI_TOKEN_OPEN_PAREN) ||
           xpi_at(parser, XPI_TOKEN_QUESTION);
}

/* PostfixExpr ::= PrimaryExpr (Predicate | ArgumentList | Lookup)* */
xpi_expr *xpi_parse_postfix(xpi_parser *parser)
{
    xpi_expr *expr = xpi_parse_primary(parser);
    for (bool is_first = true; at_postfix(parser); is_first = false) {
        if (!is_first)
            xpi_count_as_nested(expr);
        if (xpi_at(parser, XPI_TOKEN_QUESTION)) {
            expr = parse_lookup(parser, expr);
        } else if (xpi_at(parser, XPI_TOKEN_OPEN_PAREN)) {
            expr = parse_dynamic_call(parser, xpi_open_with(parser, expr));
        } else {
            xpi_open_node node = xpi_open_with(parser, expr);
            xpi_parse_predicates(parser);
            expr = xpi_close(parser, node, XPI_EXPR_FILTER);
        }
    }
    return expr;
}
