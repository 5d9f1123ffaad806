/* What the files of the parser share. It descends recursively with one token in hand, and an error
 * jumps straight out, since all that it has made is in the arena. */
#ifndef XPISECT_PARSER_H
#define XPISECT_PARSER_H
#include "xpath/base/map.h"
#include "xpath/syntax/lexer.h"
#include "xpath/syntax/parse.h"

typedef struct xpi_scope_entry xpi_scope_entry;

/* Names with nested scopes. */
typedef struct {
    xpi_map innermost; /* by key, the newest entry that is in scope */
    xpi_scope_entry *newest;
} xpi_scope;

typedef struct {
    xpi_arena *arena;
    const xpi_static_context *context;
    const char *text; /* a copy that ends in a NUL */
    xpi_token token;
    uint32_t consumed; /* where the token before it ends */
    /* The operands of the nodes that are being parsed, innermost last. */
    XPI_VECTOR(const xpi_expr *) stack;
    unsigned depth;          /* of nesting, as users count it */
    unsigned operator_depth; /* of the operands that are being parsed */
    xpi_scope variables;
    xpi_map unbound_namespaces;
    const char *element_namespace, *function_namespace; /* the defaults */
    struct xpi_xquery_state *xquery;                    /* NULL for XPath */
    xpi_error *error;
    jmp_buf failure;
} xpi_parser;

/* A node that is being parsed: where it starts in the text, and its operands on the stack. */
typedef struct {
    uint32_t start;
    size_t base;
} xpi_open_node;

/* parser.c */

/* Runs `rule` on the whole text. Returns NULL after an error. */
void *xpi_run_parser(xpi_arena *arena, const char *text, size_t length,
                     const xpi_static_context *context, xpi_error *error,
                     void *(*rule)(xpi_parser *parser));
XPI_PRINTF(3, 4)
_Noreturn void xpi_syntax_error(xpi_parser *parser, xpi_span span, const char *format, ...);
/* Says that `what` was expected in place of the token. */
_Noreturn void xpi_expected(xpi_parser *parser, const char *what);
void xpi_expect_word(xpi_parser *parser, const char *word);

/* Lists the comments between the token and the one before it in the module. */
void xpi_note_comments(xpi_parser *parser);

/* Each rule that may recurse goes one level down, and up again. */
void xpi_descend(xpi_parser *parser);
_Noreturn void xpi_refuse_height(xpi_parser *parser);

xpi_expr *xpi_close(xpi_parser *parser, xpi_open_node node, xpi_expr_kind kind);
xpi_expr *xpi_close_form(xpi_parser *parser, xpi_open_node node, xpi_extended extended);

static inline void xpi_ascend(xpi_parser *parser)
{
    parser->depth--;
}

/* For an operand that nests without brackets, as `a => f()` does in `a => f() => g()`. */
static inline void xpi_count_as_nested(xpi_expr *operand)
{
    operand->height += XPI_MAX_HEIGHT / XPI_MAX_NESTING - 1;
}

/* Takes the text before `offset` as consumed, and scans on from there. */
static inline void xpi_resume_at(xpi_parser *parser, uint32_t offset)
{
    if (parser->xquery)
        xpi_note_comments(parser);
    parser->consumed = offset;
    parser->token = xpi_scan(parser->text, offset);
}

static inline void xpi_advance(xpi_parser *parser)
{
    xpi_resume_at(parser, parser->token.span.end);
}

static inline bool xpi_at(const xpi_parser *parser, xpi_token_kind kind)
{
    return parser->token.kind == kind;
}

static inline bool xpi_accept(xpi_parser *parser, xpi_token_kind kind)
{
    if (!xpi_at(parser, kind))
        return false;
    xpi_advance(parser);
    return true;
}

static inline void xpi_expect(xpi_parser *parser, xpi_token_kind kind, const char *what)
{
    if (!xpi_accept(parser, kind))
        xpi_expected(parser, what);
}

static inline bool xpi_is_word(const xpi_parser *parser, xpi_token token, const char *word)
{
    const char *text = parser->text + token.span.start;
    size_t length = token.span.end - token.span.start;
    return token.kind == XPI_TOKEN_NAME && *text == *word && strncmp(text, word, length) == 0 &&
           !word[length];
}

static inline bool xpi_at_word(const xpi_parser *parser, const char *word)
{
    return xpi_is_word(parser, parser->token, word);
}

static inline bool xpi_accept_word(xpi_parser *parser, const char *word)
{
    return xpi_at_word(parser, word) && xpi_accept(parser, XPI_TOKEN_NAME);
}

static inline bool xpi_at_name(const xpi_parser *parser)
{
    return xpi_at(parser, XPI_TOKEN_NAME) || xpi_at(parser, XPI_TOKEN_QNAME);
}

/* At a name: the first byte of the token after it. */
static inline char xpi_byte_after_name(const xpi_parser *parser)
{
    return parser->text[parser->token.next];
}

static inline char *xpi_text_of(const xpi_parser *parser, xpi_span span)
{
    return xpi_copy_text(parser->arena, parser->text + span.start, span.end - span.start);
}

static inline void xpi_push(xpi_parser *parser, const xpi_expr *operand)
{
    XPI_PUSH(parser->arena, &parser->stack, operand);
}

/* Starts a node at the token. */
static inline xpi_open_node xpi_open(const xpi_parser *parser)
{
    return (xpi_open_node){parser->token.span.start, parser->stack.count};
}

/* Starts a node whose first operand has been parsed. */
static inline xpi_open_node xpi_open_with(xpi_parser *parser, const xpi_expr *first)
{
    xpi_open_node node = {first->outer_span.start, parser->stack.count};
    xpi_push(parser, first);
    return node;
}

/* parse_name.c */

void xpi_scope_add(xpi_arena *arena, xpi_scope *scope, const char *key, const void *value);
/* Returns NULL if the key is not in scope. */
const void *xpi_scope_find(const xpi_scope *scope, const char *key);
/* Drops what was added since `scope->newest` was `mark`. */
void xpi_scope_leave(xpi_scope *scope, xpi_scope_entry *mark);

/* The name or wildcard that the token spells; one without a prefix is in `default_namespace`. */
xpi_name xpi_name_of(xpi_parser *parser, xpi_token token, const char *default_namespace);
/* EQName. `what` is for the error. */
xpi_name xpi_parse_name(xpi_parser *parser, const char *default_namespace, const char *what);
const char *xpi_parse_string(xpi_parser *parser);
/* Trims and collapses white space, in place. */
char *xpi_collapse_space(char *text);

/* "$" VarName, as a declaration that is not yet in scope. */
xpi_binding *xpi_parse_binding(xpi_parser *parser);
void xpi_declare(xpi_parser *parser, const xpi_binding *binding);
xpi_expr *xpi_parse_variable(xpi_parser *parser);

/* parse_expr.c, parse_path.c and parse_primary.c */

xpi_expr *xpi_parse_expr(xpi_parser *parser);
xpi_expr *xpi_parse_single(xpi_parser *parser);
/* "{" Expr? "}" */
xpi_expr *xpi_parse_enclosed(xpi_parser *parser);
/* One binding of a variable, as a FOR or LET clause. Puts the variable in scope. */
xpi_expr *xpi_parse_clause(xpi_parser *parser, xpi_expr_kind kind, bool is_in_flwor);
/* Pushes each of one or more, with commas between. */
void xpi_parse_bindings(xpi_parser *parser, xpi_expr_kind kind, bool is_in_flwor);
xpi_expr *xpi_parse_simple_map(xpi_parser *parser);
xpi_expr *xpi_parse_postfix(xpi_parser *parser);
xpi_expr *xpi_parse_parenthesized(xpi_parser *parser);
xpi_expr *xpi_parse_primary(xpi_parser *parser);
/* ArgumentList. Pushes each argument, and returns whether one is a placeholder. */
bool xpi_parse_arguments(xpi_parser *parser);
xpi_name xpi_parse_function_name(xpi_parser *parser);
/* "(" ParamList? ")" ("as" SequenceType)?. Puts the parameters in scope. */
xpi_extended xpi_parse_signature(xpi_parser *parser);
/* What follows `=>`. */
xpi_expr *xpi_parse_arrow_call(xpi_parser *parser, const xpi_expr *first);
/* Pushes each predicate. */
void xpi_parse_predicates(xpi_parser *parser);

/* parse_type.c */

/* Whether the token is the name of a kind test, before its parenthesis. */
bool xpi_at_kind_test(const xpi_parser *parser);
/* Sets the step's test and refinement. */
void xpi_parse_kind_test(xpi_parser *parser, xpi_step *step);
const xpi_sequence_type *xpi_parse_sequence_type(xpi_parser *parser);
const xpi_sequence_type *xpi_parse_single_type(xpi_parser *parser);
/* ("as" SequenceType)?, or NULL. */
const xpi_sequence_type *xpi_parse_type_declaration(xpi_parser *parser);
#endif
