/* Paths and their steps (XPath 3.1, 3.3). */
#include "xpath/syntax/print.h"
#include "xpath/syntax/xquery_parser.h"

/* PredicateList ::= ("[" Expr "]")* */
void xpi_parse_predicates(xpi_parser *parser)
{
    while (xpi_accept(parser, XPI_TOKEN_OPEN_BRACKET)) {
        xpi_push(parser, xpi_parse_expr(parser));
        xpi_expect(parser, XPI_TOKEN_CLOSE_BRACKET, "']'");
    }
}

static bool at_axis(const xpi_parser *parser)
{
    const char *next = parser->text + parser->token.next;
    return xpi_at(parser, XPI_TOKEN_NAME) && next[0] == ':' && next[1] == ':';
}

static xpi_axis parse_axis(xpi_parser *parser)
{
    for (xpi_axis axis = XPI_AXIS_SELF; axis <= XPI_AXIS_PRECEDING; axis++) {
        if (xpi_at_word(parser, xpi_axis_name(axis))) {
            xpi_advance(parser);
            xpi_advance(parser);
            return axis;
        }
    }
    xpi_expected(parser, "an axis, such as child, descendant or following-sibling");
}

/* NodeTest ::= KindTest | EQName | Wildcard */
static void parse_node_test(xpi_parser *parser, xpi_step *step)
{
    step->test_span.start = parser->token.span.start;
    if (xpi_at_kind_test(parser)) {
        xpi_parse_kind_test(parser, step);
    } else if (xpi_at_name(parser) || xpi_at(parser, XPI_TOKEN_WILDCARD) ||
               xpi_at(parser, XPI_TOKEN_STAR)) {
        step->test.kinds = xpi_principal_kind(step->axis);
        const char *uri = step->test.kinds == XPI_KIND_ELEMENT ? parser->element_namespace : "";
        step->test.name = xpi_name_of(parser, parser->token, uri);
        xpi_advance(parser);
    } else {
        xpi_expected(parser, "a name, '*' or a kind test such as text()");
    }
    step->test_span.end = parser->consumed;
}

/* The step that the token, `..` or `//`, stands for. */
static xpi_step parse_abbreviation(xpi_parser *parser, xpi_axis axis)
{
    xpi_span span = parser->token.span;
    xpi_advance(parser);
    return (xpi_step){axis, {.kinds = XPI_KINDS_ALL}, .test_span = span, .abbreviated = true};
}

/* AxisStep ::= (ReverseStep | ForwardStep) PredicateList */
static xpi_expr *parse_axis_step(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    xpi_step step = {.axis = XPI_AXIS_CHILD, .abbreviated = true};
    if (xpi_at(parser, XPI_TOKEN_DOUBLE_DOT)) {
        step = parse_abbreviation(parser, XPI_AXIS_PARENT);
    } else {
        if (at_axis(parser))
            step = (xpi_step){.axis = parse_axis(parser)};
        else if (xpi_accept(parser, XPI_TOKEN_AT))
            step.axis = XPI_AXIS_ATTRIBUTE;
        parse_node_test(parser, &step);
    }
    if (step.abbreviated && step.axis == XPI_AXIS_CHILD) {
        if (step.test.kinds == XPI_KIND_ATTRIBUTE)
            step.axis = XPI_AXIS_ATTRIBUTE;
        else if (step.test.kinds == XPI_KIND_NAMESPACE)
            step.axis = XPI_AXIS_NAMESPACE;
    }
    if (parser->xquery && step.axis == XPI_AXIS_NAMESPACE)
        xpi_syntax_error(parser, (xpi_span){node.start, parser->consumed},
                         "XQuery has no namespace axis");
    xpi_parse_predicates(parser);
    xpi_expr *expr = xpi_close(parser, node, XPI_EXPR_STEP);
    expr->step = step;
    return expr;
}

static bool at_axis_step(const xpi_parser *parser)
{
    if (!xpi_at_name(parser))
        return xpi_at(parser, XPI_TOKEN_STAR) || xpi_at(parser, XPI_TOKEN_AT) ||
               xpi_at(parser, XPI_TOKEN_DOUBLE_DOT) || xpi_at(parser, XPI_TOKEN_WILDCARD);
    if (parser->xquery && xpi_at_braced_primary(parser))
        return false;
    char next = xpi_byte_after_name(parser);
    if (next == '(')
        return xpi_at_kind_test(parser);
    if (next == '{')
        return !xpi_at_word(parser, "map") && !xpi_at_word(parser, "array");
    return next != '#';
}

/* StepExpr ::= PostfixExpr | AxisStep */
static xpi_expr *parse_step(xpi_parser *parser)
{
    return at_axis_step(parser) ? parse_axis_step(parser) : xpi_parse_postfix(parser);
}

/* Whether a leading `/` has a path after it (XPath 3.1, A.1.2, leading-lone-slash). */
static bool at_relative_path(const xpi_parser *parser)
{
    static const bool starts_step[XPI_TOKEN_KIND_COUNT] = {
        [XPI_TOKEN_NAME] = true,        [XPI_TOKEN_QNAME] = true,
        [XPI_TOKEN_WILDCARD] = true,    [XPI_TOKEN_STAR] = true,
        [XPI_TOKEN_AT] = true,          [XPI_TOKEN_DOT] = true,
        [XPI_TOKEN_DOUBLE_DOT] = true,  [XPI_TOKEN_DOLLAR] = true,
        [XPI_TOKEN_INTEGER] = true,     [XPI_TOKEN_DECIMAL] = true,
        [XPI_TOKEN_DOUBLE] = true,      [XPI_TOKEN_STRING] = true,
        [XPI_TOKEN_OPEN_PAREN] = true,  [XPI_TOKEN_QUESTION] = true,
        [XPI_TOKEN_OPEN_BRACKET] = true};
    return starts_step[parser->token.kind] ||
           (parser->xquery &&
            (xpi_at(parser, XPI_TOKEN_LESS) || xpi_at(parser, XPI_TOKEN_PERCENT) ||
             xpi_at(parser, XPI_TOKEN_BACKTICK)));
}

static bool at_slash(const xpi_parser *parser)
{
    return xpi_at(parser, XPI_TOKEN_SLASH) || xpi_at(parser, XPI_TOKEN_DOUBLE_SLASH);
}

/* Takes `/`, or takes `//` and pushes the step that it stands for. */
static void parse_slash(xpi_parser *parser)
{
    if (xpi_accept(parser, XPI_TOKEN_SLASH))
        return;
    xpi_open_node node = xpi_open(parser);
    xpi_step step = parse_abbreviation(parser, XPI_AXIS_DESCENDANT_OR_SELF);
    xpi_expr *expr = xpi_close(parser, node, XPI_EXPR_STEP);
    expr->step = step;
    xpi_push(parser, expr);
}

/* PathExpr ::= "/" RelativePathExpr? | "//" RelativePathExpr | RelativePathExpr */
static xpi_expr *parse_path(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    if (at_slash(parser)) {
        bool may_be_alone = xpi_at(parser, XPI_TOKEN_SLASH);
        xpi_expr *root = xpi_close(parser, node, XPI_EXPR_ROOT);
        root->span.end = root->outer_span.end = node.start + 1;
        xpi_push(parser, root);
        parse_slash(parser);
        if (may_be_alone && !at_relative_path(parser)) {
            parser->stack.count = node.base;
            return root;
        }
    } else {
        xpi_expr *first = parse_step(parser);
        if (!at_slash(parser))
            return first;
        xpi_push(parser, first);
        parse_slash(parser);
    }
    for (;;) {
        if (!at_relative_path(parser))
            xpi_expected(parser, "a step after '/'");
        xpi_push(parser, parse_step(parser));
        if (!at_slash(parser))
            return xpi_close(parser, node, XPI_EXPR_PATH);
        parse_slash(parser);
    }
}

/* SimpleMapExpr ::= PathExpr ("!" PathExpr)* */
xpi_expr *xpi_parse_simple_map(xpi_parser *parser)
{
    xpi_expr *first = parse_path(parser);
    if (!xpi_at(parser, XPI_TOKEN_BANG))
        return first;
    xpi_open_node node = xpi_open_with(parser, first);
    while (xpi_accept(parser, XPI_TOKEN_BANG))
        xpi_push(parser, parse_path(parser));
    return xpi_close(parser, node, XPI_EXPR_SIMPLE_MAP);
}
