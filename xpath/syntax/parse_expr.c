/* Expressions down to the unary operators (XPath 3.1, A.1). The binary operators are parsed by
 * precedence climbing, so a plain path does not pass through a function for each level. */
#include "xpath/syntax/operators.h"
#include "xpath/syntax/xquery_parser.h"

static xpi_expr *parse_operators(xpi_parser *parser, xpi_level loosest);

static const xpi_infix *infix_at(const xpi_parser *parser)
{
    xpi_token_kind kind = parser->token.kind;
    xpi_span span = parser->token.span;
    if (kind != XPI_TOKEN_NAME && (kind < XPI_TOKEN_STAR || kind > XPI_TOKEN_FOLLOWS))
        return NULL;
    return xpi_infix_spelt(parser->text + span.start, span.end - span.start);
}

static bool follows_xpath_1(const xpi_parser *parser)
{
    return parser->context->version == XPI_XPATH_1;
}

static xpi_level level_of(const xpi_parser *parser, const xpi_infix *infix)
{
    bool is_inequality = infix->kind == XPI_EXPR_COMPARE && infix->style == XPI_COMPARE_GENERAL &&
                         infix->relation >= XPI_LESS;
    return is_inequality && follows_xpath_1(parser) ? XPI_LEVEL_INEQUALITY : infix->level;
}

static xpi_expr *parse_chain(xpi_parser *parser, const xpi_expr *first, const xpi_infix *infix)
{
    XPI_VECTOR(xpi_operator) operators = {0};
    xpi_open_node node = xpi_open_with(parser, first);
    const xpi_infix *next = infix;
    do {
        if (infix->kind == XPI_EXPR_ARITHMETIC)
            XPI_PUSH(parser->arena, &operators, next->arithmetic);
        xpi_advance(parser);
        xpi_push(parser, parse_operators(parser, infix->level + 1));
        next = infix_at(parser);
    } while (next && next->kind == infix->kind && next->level == infix->level);
    xpi_expr *expr = xpi_close(parser, node, infix->kind);
    expr->operators = operators.items;
    return expr;
}

/* ComparisonExpr and RangeExpr */
static xpi_expr *parse_pair(xpi_parser *parser, const xpi_expr *first, const xpi_infix *infix)
{
    xpi_open_node node = xpi_open_with(parser, first);
    xpi_advance(parser);
    xpi_push(parser, parse_operators(parser, level_of(parser, infix) + 1));
    xpi_expr *expr = xpi_close(parser, node, infix->kind);
    expr->compare.style = infix->style;
    expr->compare.relation = infix->relation;
    return expr;
}

/* InstanceofExpr, TreatExpr, CastableExpr and CastExpr */
static xpi_expr *parse_typed(xpi_parser *parser, const xpi_expr *operand, const xpi_infix *infix)
{
    xpi_open_node node = xpi_open_with(parser, operand);
    xpi_advance(parser);
    xpi_expect_word(parser, infix->second_word);
    const xpi_sequence_type *type = infix->level >= XPI_LEVEL_CASTABLE
                                        ? xpi_parse_single_type(parser)
                                        : xpi_parse_sequence_type(parser);
    xpi_expr *expr = xpi_close(parser, node, infix->kind);
    expr->type = type;
    return expr;
}

static xpi_expr *parse_infix(xpi_parser *parser, const xpi_expr *left, const xpi_infix *infix)
{
    if (infix->level == XPI_LEVEL_ARROW) {
        xpi_advance(parser);
        return xpi_parse_arrow_call(parser, left);
    }
    if (infix->second_word)
        return parse_typed(parser, left, infix);
    if (infix->kind == XPI_EXPR_COMPARE || infix->kind == XPI_EXPR_RANGE)
        return parse_pair(parser, left, infix);
    return parse_chain(parser, left, infix);
}

/* Whether the operator may follow another of its level, and take that as its left operand. */
static bool groups_leftwards(xpi_parser *parser, const xpi_infix *infix)
{
    if (infix->kind != XPI_EXPR_COMPARE)
        return infix->level == XPI_LEVEL_INTERSECT || infix->level == XPI_LEVEL_ARROW;
    if (!follows_xpath_1(parser) || infix->style != XPI_COMPARE_GENERAL)
        xpi_syntax_error(parser, parser->token.span,
                         "a comparison cannot follow another; add parentheses, or join the two "
                         "with 'and'");
    return true;
}

/* Applies to `left` each operator that binds at least as tightly as `loosest`. */
static xpi_expr *climb(xpi_parser *parser, xpi_expr *left, xpi_level loosest)
{
    xpi_level previous = XPI_LEVEL_UNARY;
    for (const xpi_infix *infix = infix_at(parser); infix; infix = infix_at(parser)) {
        xpi_level level = level_of(parser, infix);
        if (level < loosest || level > previous ||
            (level == previous && !groups_leftwards(parser, infix)))
            break;
        if (level == previous)
            xpi_count_as_nested(left);
        left = parse_infix(parser, left, infix);
        previous = level;
    }
    return left;
}

/* ValueExpr ::= ValidateExpr | ExtensionExpr | SimpleMapExpr */
static xpi_expr *parse_value(xpi_parser *parser)
{
    xpi_expr *expr = parser->xquery ? xpi_parse_xquery_value(parser) : NULL;
    return expr ? expr : xpi_parse_simple_map(parser);
}

/* UnaryExpr ::= ("-" | "+")* ValueExpr */
static xpi_expr *parse_unary(xpi_parser *parser)
{
    if (!xpi_at(parser, XPI_TOKEN_MINUS) && !xpi_at(parser, XPI_TOKEN_PLUS))
        return parse_value(parser);
    xpi_open_node node = xpi_open(parser);
    bool negates = false;
    for (; xpi_at(parser, XPI_TOKEN_MINUS) || xpi_at(parser, XPI_TOKEN_PLUS); xpi_advance(parser))
        negates = negates != xpi_at(parser, XPI_TOKEN_MINUS);
    xpi_expr *operand = parse_value(parser);
    if (follows_xpath_1(parser) && xpi_at(parser, XPI_TOKEN_BAR)) {
        xpi_descend(parser);
        operand = climb(parser, operand, XPI_LEVEL_UNION);
        xpi_ascend(parser);
    }
    xpi_push(parser, operand);
    xpi_expr *expr = xpi_close(parser, node, XPI_EXPR_UNARY);
    expr->negates = negates;
    return expr;
}

static xpi_expr *parse_operators(xpi_parser *parser, xpi_level loosest)
{
    if (++parser->operator_depth > XPI_MAX_HEIGHT)
        xpi_refuse_height(parser);
    xpi_expr *expr = parse_unary(parser);
    if (parser->xquery)
        expr = xpi_parse_transform_with(parser, expr);
    expr = climb(parser, expr, loosest);
    parser->operator_depth--;
    return expr;
}

/* SimpleForBinding and SimpleLetBinding, or XQuery's ForBinding and LetBinding */
xpi_expr *xpi_parse_clause(xpi_parser *parser, xpi_expr_kind kind, bool is_in_flwor)
{
    xpi_open_node node = xpi_open(parser);
    xpi_expr head = {.clause.binding = xpi_parse_binding(parser)};
    if (parser->xquery)
        head.clause.type = xpi_parse_type_declaration(parser);
    if (is_in_flwor && kind == XPI_EXPR_FOR_CLAUSE) {
        head.clause.allows_empty = xpi_accept_words(parser, "allowing", "empty");
        if (xpi_accept_word(parser, "at"))
            head.clause.position = xpi_parse_binding(parser);
    }
    if (kind == XPI_EXPR_FOR_CLAUSE)
        xpi_expect_word(parser, "in");
    else
        xpi_expect(parser, XPI_TOKEN_ASSIGN, "':='");
    xpi_push(parser, xpi_parse_single(parser));
    xpi_declare(parser, head.clause.binding);
    const xpi_binding *position = head.clause.position;
    if (position && xpi_name_equals(position->name, head.clause.binding->name))
        xpi_name_error(parser, position->span, "the position needs a name of its own");
    if (position)
        xpi_declare(parser, position);
    xpi_expr *clause = xpi_close(parser, node, kind);
    clause->clause = head.clause;
    return clause;
}

void xpi_parse_bindings(xpi_parser *parser, xpi_expr_kind kind, bool is_in_flwor)
{
    do
        xpi_push(parser, xpi_parse_clause(parser, kind, is_in_flwor));
    while (xpi_accept(parser, XPI_TOKEN_COMMA));
}

/* ForExpr, LetExpr and QuantifiedExpr */
static xpi_expr *parse_binder(xpi_parser *parser, xpi_expr_kind kind, xpi_expr_kind clause)
{
    xpi_open_node node = xpi_open(parser);
    xpi_scope_entry *scope = parser->variables.newest;
    xpi_advance(parser);
    xpi_parse_bindings(parser, clause, false);
    xpi_expect_word(parser, kind == XPI_EXPR_FLWOR ? "return" : "satisfies");
    xpi_push(parser, xpi_parse_single(parser));
    xpi_scope_leave(&parser->variables, scope);
    return xpi_close(parser, node, kind);
}

/* IfExpr ::= "if" "(" Expr ")" "then" ExprSingle "else" ExprSingle */
static xpi_expr *parse_if(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_advance(parser);
    xpi_expect(parser, XPI_TOKEN_OPEN_PAREN, "'('");
    xpi_push(parser, xpi_parse_expr(parser));
    xpi_expect(parser, XPI_TOKEN_CLOSE_PAREN, "')'");
    xpi_expect_word(parser, "then");
    xpi_push(parser, xpi_parse_single(parser));
    xpi_expect_word(parser, "else");
    xpi_push(parser, xpi_parse_single(parser));
    return xpi_close(parser, node, XPI_EXPR_IF);
}

/* At a name. Returns NULL if that starts no such expression. */
static xpi_expr *parse_keyword_expr(xpi_parser *parser)
{
    xpi_expr *expr = parser->xquery ? xpi_parse_xquery_single(parser) : NULL;
    if (expr)
        return expr;
    char next = xpi_byte_after_name(parser);
    if (next == '(' && xpi_at_word(parser, "if"))
        return parse_if(parser);
    if (next != '$')
        return NULL;
    if (xpi_at_word(parser, "for"))
        return parse_binder(parser, XPI_EXPR_FLWOR, XPI_EXPR_FOR_CLAUSE);
    if (xpi_at_word(parser, "let"))
        return parse_binder(parser, XPI_EXPR_FLWOR, XPI_EXPR_LET_CLAUSE);
    if (xpi_at_word(parser, "some"))
        return parse_binder(parser, XPI_EXPR_SOME, XPI_EXPR_FOR_CLAUSE);
    if (xpi_at_word(parser, "every"))
        return parse_binder(parser, XPI_EXPR_EVERY, XPI_EXPR_FOR_CLAUSE);
    return NULL;
}

/* ExprSingle ::= ForExpr | LetExpr | QuantifiedExpr | IfExpr | OrExpr */
xpi_expr *xpi_parse_single(xpi_parser *parser)
{
    xpi_descend(parser);
    xpi_expr *expr = xpi_at(parser, XPI_TOKEN_NAME) ? parse_keyword_expr(parser) : NULL;
    if (!expr)
        expr = parse_operators(parser, XPI_LEVEL_OR);
    xpi_ascend(parser);
    return expr;
}

/* Expr ::= ExprSingle ("," ExprSingle)* */
xpi_expr *xpi_parse_expr(xpi_parser *parser)
{
    xpi_expr *first = xpi_parse_single(parser);
    if (!xpi_at(parser, XPI_TOKEN_COMMA))
        return first;
    xpi_open_node node = xpi_open_with(parser, first);
    while (xpi_accept(parser, XPI_TOKEN_COMMA))
        xpi_push(parser, xpi_parse_single(parser));
    return xpi_close(parser, node, XPI_EXPR_SEQUENCE);
}

xpi_expr *xpi_parse_enclosed(xpi_parser *parser)
{
    xpi_expect(parser, XPI_TOKEN_OPEN_BRACE, "'{'");
    xpi_expr *expr = xpi_at(parser, XPI_TOKEN_CLOSE_BRACE)
                         ? xpi_close(parser, xpi_open(parser), XPI_EXPR_SEQUENCE)
                         : xpi_parse_expr(parser);
    xpi_expect(parser, XPI_TOKEN_CLOSE_BRACE, "'}'");
    return expr;
}
