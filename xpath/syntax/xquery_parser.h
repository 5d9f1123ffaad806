/* What XQuery adds to the parser. The rules of XPath call these where `parser->xquery` is set. */
#ifndef XPISECT_XQUERY_PARSER_H
#define XPISECT_XQUERY_PARSER_H
#include "xpath/syntax/module.h"
#include "xpath/syntax/parser.h"

/* A namespace declaration in a start tag also holds for the attributes before it. So the outermost
 * tag is read on trial, and read again if a name may have been resolved too early. */
typedef enum {
    XPI_TAG_NONE,
    XPI_TAG_ON_TRIAL,
    XPI_TAG_FAILED_TRIAL,
    XPI_TAG_AGAIN
} xpi_tag_pass;

struct xpi_xquery_state {
    xpi_module *module;
    xpi_scope namespaces; /* prefix to URI; "" for a prefix that was unbound */
    bool imports_schema;
    xpi_map unique_names; /* a set, by owner and name */
    xpi_tag_pass tag_pass;
    xpi_map late_namespaces; /* by the offset of a start tag, its declarations */
};

/* The word after the token, which is a name. */
static inline bool xpi_next_is_word(const xpi_parser *parser, const char *word)
{
    return xpi_is_word(parser, xpi_scan(parser->text, parser->token.next), word);
}

/* Takes both words, or neither. */
static inline bool xpi_accept_words(xpi_parser *parser, const char *first, const char *second)
{
    if (!xpi_at_word(parser, first) || !xpi_next_is_word(parser, second))
        return false;
    xpi_advance(parser);
    xpi_advance(parser);
    return true;
}

static inline xpi_expr *xpi_close_plain_form(xpi_parser *parser, xpi_open_node node, xpi_form form)
{
    return xpi_close_form(parser, node, (xpi_extended){.form = form});
}

/* xquery_checks.c: static errors that the grammar does not show. Each does nothing for XPath. */

/* Refuses a name that the construct at `owner` already has. `what` is for the error. */
void xpi_require_unique(xpi_parser *parser, uint32_t owner, xpi_name name, xpi_span span,
                        const char *what);
/* `use` is one of XPI_TYPE_OF_*, or 0 for the name of a declaration in a schema. */
void xpi_require_type(xpi_parser *parser, xpi_name name, xpi_span span, unsigned use);
/* Refuses a binding of xml, xmlns or their namespaces, other than the usual one. */
void xpi_require_bindable(xpi_parser *parser, const char *prefix, const char *uri, xpi_span span);
/* An error that may only be due to a namespace that the start tag has yet to declare. Returns if
 * so.
 */
XPI_PRINTF(3, 4) void xpi_name_error(xpi_parser *parser, xpi_span span, const char *format, ...);

/* xquery_prolog.c */

/* Takes one of two words, and returns whether it was the first. */
bool xpi_parse_either(xpi_parser *parser, const char *first, const char *second);
xpi_annotations xpi_parse_annotations(xpi_parser *parser);
const char *xpi_parse_uri(xpi_parser *parser);

/* xquery_flwor.c */

xpi_expr *xpi_parse_flwor(xpi_parser *parser);

/* xquery_expr.c. Those that return a tree return NULL if the token does not start their form. */

xpi_expr *xpi_parse_xquery_single(xpi_parser *parser);
/* ValidateExpr and ExtensionExpr */
xpi_expr *xpi_parse_xquery_value(xpi_parser *parser);
/* Returns `operand` if no `transform with` follows it. */
xpi_expr *xpi_parse_transform_with(xpi_parser *parser, xpi_expr *operand);

/* xquery_constructor.c */

/* Whether the token, a name, starts a computed constructor, `ordered {}` or `unordered {}`. */
bool xpi_at_braced_primary(const xpi_parser *parser);
xpi_expr *xpi_parse_xquery_primary(xpi_parser *parser);
/* The text with its entity and character references replaced, and `quote` undoubled. */
char *xpi_decode_references(xpi_parser *parser, xpi_span span, char quote);
#endif
