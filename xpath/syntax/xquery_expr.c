/* XQuery's switches, try, validation and pragmas, and the expressions of the Update Facility. */
#include "xpath/base/unicode.h"
#include "xpath/syntax/xquery_parser.h"

/* A keyword, then "(" Expr ")" */
static xpi_open_node parse_switch_head(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_advance(parser);
    xpi_expect(parser, XPI_TOKEN_OPEN_PAREN, "'('");
    xpi_push(parser, xpi_parse_expr(parser));
    xpi_expect(parser, XPI_TOKEN_CLOSE_PAREN, "')'");
    if (!xpi_at_word(parser, "case"))
        xpi_expected(parser, "'case'");
    return node;
}

static void parse_return(xpi_parser *parser)
{
    xpi_expect_word(parser, "return");
    xpi_push(parser, xpi_parse_single(parser));
}

static xpi_expr *parse_switch(xpi_parser *parser)
{
    xpi_open_node node = parse_switch_head(parser);
    for (bool is_default = false; !is_default;) {
        xpi_open_node branch = xpi_open(parser);
        is_default = !xpi_parse_either(parser, "case", "default");
        for (bool more = !is_default; more; more = xpi_accept_word(parser, "case"))
            xpi_push(parser, xpi_parse_single(parser));
        parse_return(parser);
        xpi_push(parser, xpi_close_plain_form(parser, branch, XPI_FORM_CASE));
    }
    return xpi_close_plain_form(parser, node, XPI_FORM_SWITCH);
}

/* CaseClause, or the default. Returns whether it was that. */
static bool parse_type_case(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_scope_entry *scope = parser->variables.newest;
    xpi_extended branch = {.form = XPI_FORM_CASE};
    bool is_default = !xpi_parse_either(parser, "case", "default");
    if (xpi_at(parser, XPI_TOKEN_DOLLAR)) {
        const xpi_binding *binding = xpi_parse_binding(parser);
        xpi_declare(parser, binding);
        branch.bindings = xpi_copy(parser->arena, &binding, sizeof(const xpi_binding *));
        branch.binding_count = 1;
        if (!is_default)
            xpi_expect_word(parser, "as");
    }
    XPI_VECTOR(const xpi_sequence_type *) types = {0};
    for (bool more = !is_default; more; more = xpi_accept(parser, XPI_TOKEN_BAR))
        XPI_PUSH(parser->arena, &types, xpi_parse_sequence_type(parser));
    branch.types = types.items;
    branch.type_count = types.count;
    parse_return(parser);
    xpi_scope_leave(&parser->variables, scope);
    xpi_push(parser, xpi_close_form(parser, node, branch));
    return is_default;
}

static xpi_expr *parse_typeswitch(xpi_parser *parser)
{
    xpi_open_node node = parse_switch_head(parser);
    while (!parse_type_case(parser))
        continue;
    return xpi_close_plain_form(parser, node, XPI_FORM_TYPESWITCH);
}

/* The variables that a handler can read, such as $err:code. */
static void declare_error_variables(xpi_parser *parser)
{
    static const char *const names[] = {"code",        "description",   "value",     "module",
                                        "line-number", "column-number", "additional"};
    for (size_t i = 0; i < XPI_COUNT_OF(names); i++) {
        xpi_binding *binding = XPI_NEW(parser->arena, xpi_binding);
        binding->name = (xpi_name){XPI_ERR_NAMESPACE, names[i], "err"};
        xpi_declare(parser, binding);
    }
}

/* TryCatchExpr ::= "try" EnclosedExpr ("catch" NameTest ("|" NameTest)* EnclosedExpr)+ */
static xpi_expr *parse_try(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_advance(parser);
    xpi_push(parser, xpi_parse_enclosed(parser));
    xpi_expect_word(parser, "catch");
    do {
        do {
            if (!xpi_at_name(parser) && !xpi_at(parser, XPI_TOKEN_WILDCARD) &&
                !xpi_at(parser, XPI_TOKEN_STAR))
                xpi_expected(parser, "the name of an error, or '*'");
            xpi_name_of(parser, parser->token, "");
            xpi_advance(parser);
        } while (xpi_accept(parser, XPI_TOKEN_BAR));
        xpi_scope_entry *scope = parser->variables.newest;
        declare_error_variables(parser);
        xpi_push(parser, xpi_parse_enclosed(parser));
        xpi_scope_leave(&parser->variables, scope);
    } while (xpi_accept_word(parser, "catch"));
    return xpi_close_plain_form(parser, node, XPI_FORM_TRY);
}

/* The rules for updates start after their first two words. */

static xpi_form parse_insert(xpi_parser *parser)
{
    xpi_form form = XPI_FORM_INSERT_INTO;
    xpi_push(parser, xpi_parse_single(parser));
    if (xpi_accept_word(parser, "as")) {
        xpi_parse_either(parser, "first", "last");
        xpi_expect_word(parser, "into");
    } else if (xpi_accept_word(parser, "before") || xpi_accept_word(parser, "after")) {
        form = XPI_FORM_INSERT_BESIDE;
    } else if (!xpi_accept_word(parser, "into")) {
        xpi_expected(parser, "'into', 'as first into', 'as last into', 'before' or 'after'");
    }
    xpi_push(parser, xpi_parse_single(parser));
    return form;
}

static xpi_form parse_delete(xpi_parser *parser)
{
    xpi_push(parser, xpi_parse_single(parser));
    return XPI_FORM_DELETE;
}

static void parse_two_operands(xpi_parser *parser, const char *between)
{
    xpi_push(parser, xpi_parse_single(parser));
    xpi_expect_word(parser, between);
    xpi_push(parser, xpi_parse_single(parser));
}

static xpi_form parse_replace_node(xpi_parser *parser)
{
    parse_two_operands(parser, "with");
    return XPI_FORM_REPLACE_NODE;
}

static xpi_form parse_replace_value(xpi_parser *parser)
{
    xpi_expect_word(parser, "of");
    xpi_expect_word(parser, "node");
    parse_two_operands(parser, "with");
    return XPI_FORM_REPLACE_VALUE;
}

static xpi_form parse_rename(xpi_parser *parser)
{
    parse_two_operands(parser, "as");
    return XPI_FORM_RENAME;
}

static xpi_form parse_updating_call(xpi_parser *parser)
{
    xpi_push(parser, xpi_parse_primary(parser));
    xpi_parse_arguments(parser);
    return XPI_FORM_UPDATING_CALL;
}

static xpi_expr *parse_update(xpi_parser *parser)
{
    static const struct {
        const char *first, *second;
        xpi_form (*parse)(xpi_parser *parser);
    } updates[] = {
        {"insert", "node", parse_insert},        {"insert", "nodes", parse_insert},
        {"delete", "node", parse_delete},        {"delete", "nodes", parse_delete},
        {"replace", "node", parse_replace_node}, {"replace", "value", parse_replace_value},
        {"rename", "node", parse_rename},        {"invoke", "updating", parse_updating_call},
    };
    xpi_open_node node = xpi_open(parser);
    for (size_t i = 0; i < XPI_COUNT_OF(updates); i++)
        if (xpi_accept_words(parser, updates[i].first, updates[i].second))
            return xpi_close_plain_form(parser, node, updates[i].parse(parser));
    return NULL;
}

/* CopyModifyExpr */
static xpi_expr *parse_copy(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_scope_entry *scope = parser->variables.newest;
    xpi_advance(parser);
    xpi_parse_bindings(parser, XPI_EXPR_LET_CLAUSE, false);
    xpi_expect_word(parser, "modify");
    parse_two_operands(parser, "return");
    xpi_scope_leave(&parser->variables, scope);
    return xpi_close_plain_form(parser, node, XPI_FORM_COPY);
}

xpi_expr *xpi_parse_xquery_single(xpi_parser *parser)
{
    char next = xpi_byte_after_name(parser);
    if (xpi_at_word(parser, "for") && (next == '$' || xpi_next_is_word(parser, "tumbling") ||
                                       xpi_next_is_word(parser, "sliding")))
        return xpi_parse_flwor(parser);
    if (next == '$' && xpi_at_word(parser, "let"))
        return xpi_parse_flwor(parser);
    if (next == '$' && xpi_at_word(parser, "copy"))
        return parse_copy(parser);
    if (next == '(' && xpi_at_word(parser, "switch"))
        return parse_switch(parser);
    if (next == '(' && xpi_at_word(parser, "typeswitch"))
        return parse_typeswitch(parser);
    if (next == '{' && xpi_at_word(parser, "try"))
        return parse_try(parser);
    return parse_update(parser);
}

xpi_expr *xpi_parse_transform_with(xpi_parser *parser, xpi_expr *operand)
{
    if (!xpi_accept_words(parser, "transform", "with"))
        return operand;
    xpi_open_node node = xpi_open_with(parser, operand);
    xpi_push(parser, xpi_parse_enclosed(parser));
    return xpi_close_plain_form(parser, node, XPI_FORM_TRANSFORM_WITH);
}

static bool at_pragma(const xpi_parser *parser)
{
    return xpi_at(parser, XPI_TOKEN_OPEN_PAREN) && parser->text[parser->token.span.end] == '#';
}

/* Pragma ::= "(#" S? EQName (S PragmaContents)? "#)" */
static void parse_pragma(xpi_parser *parser)
{
    const char *text = parser->text;
    uint32_t start = parser->token.span.start;
    uint32_t at = start + 2;
    while (xpi_is_xml_space(text[at]))
        at++;
    xpi_token name = xpi_scan(text, at);
    if (name.span.start != at || (name.kind != XPI_TOKEN_NAME && name.kind != XPI_TOKEN_QNAME))
        xpi_syntax_error(parser, (xpi_span){at, at}, "expected the name of a pragma");
    xpi_name_of(parser, name, "");
    const char *rest = text + name.span.end;
    const char *end = strstr(rest, "#)");
    if (!end || (end > rest && !xpi_is_xml_space(*rest)))
        xpi_syntax_error(parser, (xpi_span){start, name.span.end},
                         "expected '#)' to close this pragma, after a space if it has content");
    xpi_resume_at(parser, (uint32_t)(end - text) + 2);
}

/* Takes all of a ValidateExpr but its operand, if one starts here. */
static bool parse_validate_head(xpi_parser *parser)
{
    if (xpi_accept_words(parser, "validate", "type")) {
        xpi_parse_name(parser, parser->element_namespace, "the name of a type");
        return true;
    }
    return xpi_accept_words(parser, "validate", "lax") ||
           xpi_accept_words(parser, "validate", "strict") ||
           (xpi_byte_after_name(parser) == '{' && xpi_accept_word(parser, "validate"));
}

xpi_expr *xpi_parse_xquery_value(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    if (at_pragma(parser)) {
        while (at_pragma(parser))
            parse_pragma(parser);
        xpi_push(parser, xpi_parse_enclosed(parser));
        return xpi_close_plain_form(parser, node, XPI_FORM_PRAGMA);
    }
    if (!xpi_at_word(parser, "validate") || !parse_validate_head(parser))
        return NULL;
    parser->xquery->module->changes_comparisons = true;
    xpi_expect(parser, XPI_TOKEN_OPEN_BRACE, "'{'");
    xpi_push(parser, xpi_parse_expr(parser));
    xpi_expect(parser, XPI_TOKEN_CLOSE_BRACE, "'}'");
    return xpi_close_plain_form(parser, node, XPI_FORM_VALIDATE);
}
