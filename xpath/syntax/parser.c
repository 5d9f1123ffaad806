/* The parser's entry points, its errors and limits, and the making of nodes. */
#include "xpath/syntax/parser.h"

#include "xpath/base/unicode.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/pattern.h"
#include "xpath/syntax/xquery_parser.h"

enum {
    FIRST_STACK_SIZE = 32,
    LONGEST_QUOTE = 40
};

_Noreturn void xpi_syntax_error(xpi_parser *parser, xpi_span span, const char *format, ...)
{
    xpi_buffer message = {.arena = parser->arena};
    va_list arguments;
    va_start(arguments, format);
    xpi_vappendf(&message, format, arguments);
    va_end(arguments);
    *parser->error =
        (xpi_error){.code = XPI_ERROR_SYNTAX, .message = xpi_buffer_text(&message), .span = span};
    longjmp(parser->failure, 1);
}

/* The remedy for a habit from another language, or "". */
static const char *remedy_at(const xpi_parser *parser)
{
    static const struct {
        const char *text, *remedy;
    } habits[] = {
        {"&&", "; write 'and'"},
        {"&lt;", "; write '<' outside an XML file"},
        {"&gt;", "; write '>' outside an XML file"},
        {"AND ", "; write 'and' in lower case"},
        {"OR ", "; write 'or' in lower case"},
        {"\\", "; steps are joined by '/'"},
        {"!", "; negation is written not(...)"},
        {"\xE2\x80\x98", "; use straight quotes"},
        {"\xE2\x80\x9C", "; use straight quotes"},
        {"\xC2\xA0", "; that is a no-break space"},
    };
    const char *here = parser->text + parser->token.span.start;
    if (*here == '=' && here > parser->text && here[-1] == '=')
        return "; equality is written '='";
    for (size_t i = 0; i < XPI_COUNT_OF(habits); i++)
        if (xpi_starts_with(here, habits[i].text))
            return habits[i].remedy;
    return "";
}

_Noreturn void xpi_expected(xpi_parser *parser, const char *what)
{
    xpi_span span = parser->token.span;
    const char *found = parser->text + span.start;
    if (xpi_at(parser, XPI_TOKEN_OPEN_STRING))
        xpi_syntax_error(parser, span, "expected a closing %c for this string", *found);
    if (xpi_at(parser, XPI_TOKEN_OPEN_COMMENT))
        xpi_syntax_error(parser, span, "expected ':)' to close this comment");
    if (xpi_at(parser, XPI_TOKEN_OPEN_URI))
        xpi_syntax_error(parser, span, "expected a URI, '}' and a local name after 'Q{'");
    if (xpi_at(parser, XPI_TOKEN_END))
        xpi_syntax_error(parser, span, "expected %s, but the query ends here", what);
    if (xpi_at(parser, XPI_TOKEN_STRING))
        xpi_syntax_error(parser, span, "expected %s, but found a string", what);
    size_t length = span.end - span.start;
    size_t shown = xpi_xml_text_length(found, length < LONGEST_QUOTE ? length : LONGEST_QUOTE);
    xpi_syntax_error(parser, span, "expected %s, but found '%.*s%s'%s", what, (int)shown, found,
                     shown < length ? "..." : "", remedy_at(parser));
}

void xpi_expect_word(xpi_parser *parser, const char *word)
{
    if (!xpi_accept_word(parser, word))
        xpi_expected(parser, xpi_format(parser->arena, "'%s'", word));
}

void xpi_note_comments(xpi_parser *parser)
{
    xpi_module *module = parser->xquery->module;
    xpi_span gap = {parser->consumed, parser->token.span.start};
    while (gap.start < gap.end && xpi_is_xml_space(parser->text[gap.start]))
        gap.start++;
    while (gap.start < gap.end && xpi_is_xml_space(parser->text[gap.end - 1]))
        gap.end--;
    /* Some text is read twice. */
    size_t count = module->comments.count;
    if (gap.start < gap.end && (count == 0 || module->comments.items[count - 1].end <= gap.start))
        XPI_PUSH(parser->arena, &module->comments, gap);
}

void xpi_descend(xpi_parser *parser)
{
    /* The whole query is at depth 1, and is nested in nothing. */
    if (++parser->depth <= XPI_MAX_NESTING + 1)
        return;
    xpi_fail(parser->arena, parser->error, XPI_ERROR_LIMIT, parser->token.span,
             "the query is nested more than %d levels deep", XPI_MAX_NESTING);
    longjmp(parser->failure, 1);
}

_Noreturn void xpi_refuse_height(xpi_parser *parser)
{
    xpi_fail(parser->arena, parser->error, XPI_ERROR_LIMIT, parser->token.span,
             "the operators and steps of the query are nested too deeply");
    longjmp(parser->failure, 1);
}

xpi_expr *xpi_close(xpi_parser *parser, xpi_open_node node, xpi_expr_kind kind)
{
    xpi_expr *expr = xpi_build_node(parser->arena, kind, parser->stack.items + node.base,
                                    parser->stack.count - node.base);
    parser->stack.count = node.base;
    for (size_t i = 0; i < expr->operand_count; i++)
        if (expr->height <= expr->operands[i]->height)
            expr->height = expr->operands[i]->height + 1;
    if (expr->height > XPI_MAX_HEIGHT)
        xpi_refuse_height(parser);
    uint32_t end = parser->consumed > node.start ? parser->consumed : node.start;
    expr->span = expr->outer_span = (xpi_span){node.start, end};
    return expr;
}

xpi_expr *xpi_close_form(xpi_parser *parser, xpi_open_node node, xpi_extended extended)
{
    xpi_expr *expr = xpi_close(parser, node, XPI_EXPR_EXTENDED);
    expr->extended = xpi_copy(parser->arena, &extended, sizeof extended);
    return expr;
}

static bool check_text(xpi_arena *arena, const char *text, size_t length, xpi_error *error)
{
    if (length > XPI_MAX_QUERY_BYTES)
        return xpi_fail(arena, error, XPI_ERROR_LIMIT, (xpi_span){0, 0},
                        "the query is longer than 1 MiB");
    uint32_t valid = (uint32_t)xpi_xml_text_length(text, length);
    if (valid == length)
        return true;
    uint32_t character = 0;
    xpi_span span = {valid, valid + 1};
    if (xpi_utf8_decode(text + valid, length - valid, &character))
        return xpi_fail(arena, error, XPI_ERROR_SYNTAX, span,
                        "the character U+%04X is not allowed in a query", character);
    return xpi_fail(arena, error, XPI_ERROR_SYNTAX, span,
                    "the byte 0x%02X is not UTF-8; convert the query to UTF-8",
                    (unsigned char)text[valid]);
}

static void *run_rule(xpi_parser *parser, void *(*rule)(xpi_parser *parser))
{
    if (setjmp(parser->failure))
        return NULL;
    return rule(parser);
}

void *xpi_run_parser(xpi_arena *arena, const char *text, size_t length,
                     const xpi_static_context *context, xpi_error *error,
                     void *(*rule)(xpi_parser *parser))
{
    static const xpi_static_context plain_context = {0};
    if (!check_text(arena, text, length, error))
        return NULL;
    if (!context)
        context = &plain_context;
    const char *element_namespace = context->default_element_namespace;
    const xpi_expr *first_stack[FIRST_STACK_SIZE];
    xpi_parser parser = {
        .arena = arena,
        .context = context,
        .text = xpi_copy_text(arena, length ? text : "", length),
        .stack = {first_stack, 0, FIRST_STACK_SIZE},
        .element_namespace = element_namespace ? element_namespace : "",
        .function_namespace = XPI_FN_NAMESPACE,
        .error = error,
    };
    xpi_resume_at(&parser, 0);
    return run_rule(&parser, rule);
}

/* XPath ::= Expr */
static void *parse_whole_xpath(xpi_parser *parser)
{
    xpi_expr *expr = xpi_parse_expr(parser);
    if (!xpi_at(parser, XPI_TOKEN_END))
        xpi_expected(parser, "an operator or the end of the query");
    return expr;
}

const xpi_expr *xpi_parse_xpath(xpi_arena *arena, const char *text, size_t length,
                                const xpi_static_context *context, xpi_error *error)
{
    return xpi_run_parser(arena, text, length, context, error, parse_whole_xpath);
}

const xpi_expr *xpi_parse_pattern(xpi_arena *arena, const char *text, size_t length,
                                  const xpi_static_context *context, xpi_error *error)
{
    const xpi_expr *expr = xpi_parse_xpath(arena, text, length, context, error);
    if (!expr || !xpi_check_pattern(arena, expr, error))
        return NULL;
    xpi_expr *pattern = xpi_build_node(arena, XPI_EXPR_PATTERN, &expr, 1);
    pattern->span = pattern->outer_span = expr->outer_span;
    return pattern;
}
