/* FLWOR expressions (XQuery 3.1, 3.12). */
#include "xpath/syntax/xquery_parser.h"

typedef XPI_VECTOR(const xpi_binding *) binding_list;

static void parse_declared(xpi_parser *parser, binding_list *bindings)
{
    const xpi_binding *binding = xpi_parse_binding(parser);
    xpi_declare(parser, binding);
    XPI_PUSH(parser->arena, bindings, binding);
}

/* WindowVars "when" ExprSingle */
static void parse_window_condition(xpi_parser *parser, binding_list *bindings)
{
    static const char *const roles[] = {"at", "previous", "next"};
    if (xpi_at(parser, XPI_TOKEN_DOLLAR))
        parse_declared(parser, bindings);
    for (size_t i = 0; i < XPI_COUNT_OF(roles); i++)
        if (xpi_accept_word(parser, roles[i]))
            parse_declared(parser, bindings);
    xpi_expect_word(parser, "when");
    xpi_push(parser, xpi_parse_single(parser));
}

/* WindowClause, after `for` */
static xpi_expr *parse_window(xpi_parser *parser, xpi_open_node node)
{
    bool is_sliding = xpi_parse_either(parser, "sliding", "tumbling");
    xpi_expect_word(parser, "window");
    binding_list bindings = {0};
    XPI_PUSH(parser->arena, &bindings, xpi_parse_binding(parser));
    const xpi_sequence_type *type = xpi_parse_type_declaration(parser);
    xpi_expect_word(parser, "in");
    xpi_push(parser, xpi_parse_single(parser));
    xpi_expect_word(parser, "start");
    parse_window_condition(parser, &bindings);
    if (xpi_accept_word(parser, "only") || is_sliding || xpi_at_word(parser, "end")) {
        xpi_expect_word(parser, "end");
        parse_window_condition(parser, &bindings);
    }
    for (size_t i = 0; i < bindings.count; i++)
        xpi_require_unique(parser, node.start, bindings.items[i]->name, bindings.items[i]->span,
                           "variable");
    xpi_declare(parser, bindings.items[0]);
    return xpi_close_form(
        parser, node,
        (xpi_extended){.form = XPI_FORM_WINDOW,
                       .bindings = bindings.items,
                       .binding_count = bindings.count,
                       .types = xpi_copy(parser->arena, &type, sizeof(const xpi_sequence_type *)),
                       .type_count = 1});
}

static void parse_collation(xpi_parser *parser)
{
    if (xpi_accept_word(parser, "collation"))
        xpi_parse_uri(parser);
}

/* GroupingSpec ::= "$" VarName (TypeDeclaration? ":=" ExprSingle)? ("collation" URILiteral)? */
static void parse_grouping_key(xpi_parser *parser)
{
    xpi_token name = xpi_scan(parser->text, parser->token.span.end);
    xpi_token after = xpi_scan(parser->text, name.span.end);
    if (after.kind == XPI_TOKEN_ASSIGN || xpi_is_word(parser, after, "as")) {
        xpi_push(parser, xpi_parse_clause(parser, XPI_EXPR_LET_CLAUSE, true));
    } else {
        xpi_push(parser, xpi_parse_variable(parser));
    }
    parse_collation(parser);
}

/* OrderSpec */
static void parse_ordering_key(xpi_parser *parser)
{
    xpi_push(parser, xpi_parse_single(parser));
    if (!xpi_accept_word(parser, "ascending"))
        xpi_accept_word(parser, "descending");
    if (xpi_accept_word(parser, "empty"))
        xpi_parse_either(parser, "greatest", "least");
    parse_collation(parser);
}

static xpi_expr *parse_keys(xpi_parser *parser, xpi_open_node node, xpi_form form,
                            void (*parse_key)(xpi_parser *parser))
{
    xpi_expect_word(parser, "by");
    do
        parse_key(parser);
    while (xpi_accept(parser, XPI_TOKEN_COMMA));
    return xpi_close_plain_form(parser, node, form);
}

static xpi_expr *parse_count(xpi_parser *parser, xpi_open_node node)
{
    binding_list bindings = {0};
    parse_declared(parser, &bindings);
    return xpi_close_form(
        parser, node,
        (xpi_extended){.form = XPI_FORM_COUNT, .bindings = bindings.items, .binding_count = 1});
}

/* Pushes one clause, or one for each variable of a `for` or `let`. */
static void parse_clause(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    if (xpi_accept_word(parser, "for")) {
        if (xpi_at_word(parser, "tumbling") || xpi_at_word(parser, "sliding"))
            xpi_push(parser, parse_window(parser, node));
        else
            xpi_parse_bindings(parser, XPI_EXPR_FOR_CLAUSE, true);
    } else if (xpi_accept_word(parser, "let")) {
        xpi_parse_bindings(parser, XPI_EXPR_LET_CLAUSE, true);
    } else if (xpi_accept_word(parser, "where")) {
        xpi_push(parser, xpi_parse_single(parser));
        xpi_push(parser, xpi_close_plain_form(parser, node, XPI_FORM_WHERE));
    } else if (xpi_accept_word(parser, "order") || xpi_accept_words(parser, "stable", "order")) {
        xpi_push(parser, parse_keys(parser, node, XPI_FORM_ORDER_BY, parse_ordering_key));
    } else if (xpi_accept_word(parser, "group")) {
        xpi_push(parser, parse_keys(parser, node, XPI_FORM_GROUP_BY, parse_grouping_key));
    } else if (xpi_accept_word(parser, "count")) {
        xpi_push(parser, parse_count(parser, node));
    } else {
        xpi_expected(parser, "'return' or another clause");
    }
}

xpi_expr *xpi_parse_flwor(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_scope_entry *scope = parser->variables.newest;
    do
        parse_clause(parser);
    while (!xpi_accept_word(parser, "return"));
    xpi_push(parser, xpi_parse_single(parser));
    xpi_scope_leave(&parser->variables, scope);
    return xpi_close(parser, node, XPI_EXPR_FLWOR);
}
