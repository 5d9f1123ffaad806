/* Kind tests and sequence types (XPath 3.1, 2.5.4). Each rule appends to `key` a form of what it
 * read in which names are expanded. A step's test needs none unless it is refined, so `key` may be
 * NULL for a kind test. */
#include "xpath/base/unicode.h"
#include "xpath/syntax/functions.h"
#include "xpath/syntax/xquery_parser.h"

typedef struct {
    const char *word;
    xpi_kinds kinds;
    bool names_declaration;
} kind_test;

static const kind_test kind_tests[] = {
    {"node", XPI_KINDS_ALL, false},
    {"text", XPI_KIND_TEXT, false},
    {"comment", XPI_KIND_COMMENT, false},
    {"processing-instruction", XPI_KIND_PI, false},
    {"element", XPI_KIND_ELEMENT, false},
    {"attribute", XPI_KIND_ATTRIBUTE, false},
    {"document-node", XPI_KIND_DOCUMENT, false},
    {"namespace-node", XPI_KIND_NAMESPACE, false},
    {"schema-element", XPI_KIND_ELEMENT, true},
    {"schema-attribute", XPI_KIND_ATTRIBUTE, true},
};

static uint32_t parse_sequence(xpi_parser *parser, xpi_sequence_type *type, xpi_buffer *key);
static void parse_node_type(xpi_parser *parser, xpi_sequence_type *type, xpi_buffer *key);

static const kind_test *kind_test_at(const xpi_parser *parser)
{
    if (!xpi_at(parser, XPI_TOKEN_NAME) || xpi_byte_after_name(parser) != '(')
        return NULL;
    for (size_t i = 0; i < XPI_COUNT_OF(kind_tests); i++)
        if (xpi_at_word(parser, kind_tests[i].word))
            return &kind_tests[i];
    return NULL;
}

bool xpi_at_kind_test(const xpi_parser *parser)
{
    return kind_test_at(parser) != NULL;
}

static void note(xpi_buffer *key, const char *text)
{
    if (key)
        xpi_append(key, text);
}

static xpi_name parse_noted_name(xpi_parser *parser, const char *default_namespace,
                                 const char *what, xpi_buffer *key)
{
    xpi_name name = xpi_parse_name(parser, default_namespace, what);
    if (key)
        xpi_appendf(key, "Q{%s}%s", name.uri, name.local);
    return name;
}

static xpi_name parse_type_name(xpi_parser *parser, unsigned use, const char *what, xpi_buffer *key)
{
    xpi_span span = parser->token.span;
    xpi_name name = parse_noted_name(parser, parser->element_namespace, what, key);
    xpi_require_type(parser, name, span, use);
    return name;
}

/* Takes a word and the parenthesis after it. */
static void parse_opening(xpi_parser *parser, const char *word, xpi_buffer *key)
{
    xpi_advance(parser);
    xpi_expect(parser, XPI_TOKEN_OPEN_PAREN, "'('");
    note(key, word);
    note(key, "(");
}

static void parse_closing(xpi_parser *parser, xpi_buffer *key)
{
    xpi_expect(parser, XPI_TOKEN_CLOSE_PAREN, "')'");
    note(key, ")");
}

/* XPath 1.0 takes a quoted target as it is, and later versions trim it; one that is no name then
 * matches nothing, or is an error. So such a test only has an upper bound. */
static void parse_target(xpi_parser *parser, xpi_sequence_type *type, xpi_buffer *key)
{
    const char *written = NULL;
    if (xpi_at(parser, XPI_TOKEN_STRING))
        written = xpi_parse_string(parser);
    else if (xpi_at(parser, XPI_TOKEN_NAME))
        written = xpi_parse_name(parser, "", "a name").local;
    else
        return;
    const char *target = xpi_collapse_space(xpi_copy_string(parser->arena, written));
    if (parser->context->version == XPI_XPATH_3)
        written = target;
    if (xpi_is_ncname(target))
        type->test.name = (xpi_name){.uri = "", .local = target};
    type->is_refined = !xpi_is_ncname(written);
    type->specificity = 1;
    note(key, written);
}

/* What is inside element(), attribute(), schema-element() and schema-attribute(). */
static void parse_name_and_type(xpi_parser *parser, const kind_test *test, xpi_sequence_type *type,
                                xpi_buffer *key)
{
    bool is_element = test->kinds == XPI_KIND_ELEMENT;
    const char *uri = is_element ? parser->element_namespace : "";
    if (test->names_declaration) {
        /* A member of the element's substitution group passes too, whatever its name. */
        xpi_span span = parser->token.span;
        xpi_name name = parse_noted_name(parser, uri, "a name", key);
        xpi_require_type(parser, name, span, 0);
        if (!is_element)
            type->test.name = name;
        type->is_refined = true;
        type->specificity = 2;
        return;
    }
    if (xpi_at(parser, XPI_TOKEN_CLOSE_PAREN))
        return;
    if (!xpi_accept(parser, XPI_TOKEN_STAR)) {
        type->test.name = parse_noted_name(parser, uri, "a name, '*' or ')'", key);
        type->specificity++;
    }
    if (!xpi_accept(parser, XPI_TOKEN_COMMA))
        return;
    note(key, ",");
    parse_type_name(parser, XPI_TYPE_OF_NODES, "the name of a type", key);
    if (is_element && xpi_accept(parser, XPI_TOKEN_QUESTION))
        note(key, "?");
    type->is_refined = true;
    type->specificity++;
}

static void parse_document_element(xpi_parser *parser, xpi_sequence_type *type, xpi_buffer *key)
{
    if (xpi_at(parser, XPI_TOKEN_CLOSE_PAREN))
        return;
    const kind_test *test = kind_test_at(parser);
    if (!test || test->kinds != XPI_KIND_ELEMENT)
        xpi_expected(parser, "element(...), schema-element(...) or ')'");
    xpi_sequence_type element = {0};
    parse_node_type(parser, &element, key);
    type->is_refined = true;
    type->specificity = element.specificity;
}

/* KindTest */
static void parse_node_type(xpi_parser *parser, xpi_sequence_type *type, xpi_buffer *key)
{
    const kind_test *test = kind_test_at(parser);
    type->item = XPI_ITEM_NODE;
    type->test.kinds = test->kinds;
    parse_opening(parser, test->word, key);
    if (test->kinds == XPI_KIND_PI)
        parse_target(parser, type, key);
    else if (test->kinds == XPI_KIND_DOCUMENT)
        parse_document_element(parser, type, key);
    else if (test->kinds == XPI_KIND_ELEMENT || test->kinds == XPI_KIND_ATTRIBUTE)
        parse_name_and_type(parser, test, type, key);
    parse_closing(parser, key);
}

static void parse_inner_sequence(xpi_parser *parser, xpi_buffer *key)
{
    xpi_sequence_type inner = {0};
    parse_sequence(parser, &inner, key);
    if (inner.allows_many)
        note(key, inner.allows_none ? "*" : "+");
    else if (inner.allows_none)
        note(key, "?");
    note(key, ";");
}

/* FunctionTest ::= "function" "(" ("*" ")" | (SequenceType ("," ...)*)? ")" "as" SequenceType) */
static void parse_function_type(xpi_parser *parser, xpi_buffer *key)
{
    parse_opening(parser, "function", key);
    if (xpi_accept(parser, XPI_TOKEN_STAR)) {
        note(key, "*");
        parse_closing(parser, key);
        return;
    }
    if (!xpi_at(parser, XPI_TOKEN_CLOSE_PAREN)) {
        do
            parse_inner_sequence(parser, key);
        while (xpi_accept(parser, XPI_TOKEN_COMMA));
    }
    parse_closing(parser, key);
    xpi_expect_word(parser, "as");
    parse_inner_sequence(parser, key);
}

/* MapTest and ArrayTest */
static void parse_container_type(xpi_parser *parser, xpi_item_kind item, xpi_buffer *key)
{
    parse_opening(parser, item == XPI_ITEM_MAP ? "map" : "array", key);
    if (!xpi_accept(parser, XPI_TOKEN_STAR)) {
        if (item == XPI_ITEM_MAP) {
            parse_type_name(parser, XPI_TYPE_OF_ITEMS, "'*' or the type of the keys", key);
            xpi_expect(parser, XPI_TOKEN_COMMA, "','");
            note(key, ",");
        }
        parse_inner_sequence(parser, key);
    }
    parse_closing(parser, key);
}

static bool at_type_word(const xpi_parser *parser, const char *word)
{
    return xpi_at_word(parser, word) && xpi_byte_after_name(parser) == '(';
}

/* ItemType */
static void parse_item(xpi_parser *parser, xpi_sequence_type *type, xpi_buffer *key)
{
    xpi_descend(parser);
    if (parser->xquery && xpi_at(parser, XPI_TOKEN_PERCENT)) {
        uint32_t start = parser->token.span.start;
        xpi_parse_annotations(parser);
        note(key, xpi_text_of(parser, (xpi_span){start, parser->consumed}));
        if (!at_type_word(parser, "function"))
            xpi_expected(parser, "'function' after the annotations");
    }
    if (xpi_accept(parser, XPI_TOKEN_OPEN_PAREN)) {
        parse_item(parser, type, key);
        xpi_expect(parser, XPI_TOKEN_CLOSE_PAREN, "')'");
    } else if (xpi_at_kind_test(parser)) {
        parse_node_type(parser, type, key);
    } else if (at_type_word(parser, "item")) {
        type->item = XPI_ITEM_ANY;
        parse_opening(parser, "item", key);
        parse_closing(parser, key);
    } else if (at_type_word(parser, "function")) {
        type->item = XPI_ITEM_FUNCTION;
        parse_function_type(parser, key);
    } else if (at_type_word(parser, "map") || at_type_word(parser, "array")) {
        type->item = xpi_at_word(parser, "map") ? XPI_ITEM_MAP : XPI_ITEM_ARRAY;
        parse_container_type(parser, type->item, key);
    } else {
        type->item = XPI_ITEM_ATOMIC;
        type->name = parse_type_name(parser, XPI_TYPE_OF_ITEMS, "a type", key);
    }
    xpi_ascend(parser);
}

/* SequenceType ::= "empty-sequence" "(" ")" | ItemType ("?" | "*" | "+")?
 * Returns where the text ends without that last sign. */
static uint32_t parse_sequence(xpi_parser *parser, xpi_sequence_type *type, xpi_buffer *key)
{
    if (at_type_word(parser, "empty-sequence")) {
        parse_opening(parser, "empty-sequence", key);
        parse_closing(parser, key);
        return parser->consumed;
    }
    parse_item(parser, type, key);
    type->allows_none = xpi_at(parser, XPI_TOKEN_QUESTION) || xpi_at(parser, XPI_TOKEN_STAR);
    type->allows_many = xpi_at(parser, XPI_TOKEN_PLUS) || xpi_at(parser, XPI_TOKEN_STAR);
    uint32_t end = parser->consumed;
    if (type->allows_none || type->allows_many)
        xpi_advance(parser);
    return end;
}

static const xpi_sequence_type *finish_type(xpi_parser *parser, xpi_sequence_type type,
                                            xpi_span text, const xpi_buffer *key)
{
    type.text = xpi_text_of(parser, text);
    type.key = xpi_buffer_text(key);
    return xpi_copy(parser->arena, &type, sizeof type);
}

const xpi_sequence_type *xpi_parse_sequence_type(xpi_parser *parser)
{
    xpi_sequence_type type = {0};
    xpi_buffer key = {.arena = parser->arena};
    uint32_t start = parser->token.span.start;
    uint32_t end = parse_sequence(parser, &type, &key);
    return finish_type(parser, type, (xpi_span){start, end}, &key);
}

/* SingleType ::= SimpleTypeName "?"? */
const xpi_sequence_type *xpi_parse_single_type(xpi_parser *parser)
{
    xpi_sequence_type type = {.item = XPI_ITEM_ATOMIC};
    xpi_buffer key = {.arena = parser->arena};
    xpi_span text = parser->token.span;
    type.name = parse_type_name(parser, XPI_TYPE_OF_CASTS, "the name of a type", &key);
    type.allows_none = xpi_accept(parser, XPI_TOKEN_QUESTION);
    return finish_type(parser, type, text, &key);
}

const xpi_sequence_type *xpi_parse_type_declaration(xpi_parser *parser)
{
    return xpi_accept_word(parser, "as") ? xpi_parse_sequence_type(parser) : NULL;
}

void xpi_parse_kind_test(xpi_parser *parser, xpi_step *step)
{
    xpi_token first = parser->token;
    xpi_sequence_type type = {0};
    parse_node_type(parser, &type, NULL);
    step->test = type.test;
    if (!type.is_refined)
        return;
    /* Refined tests are rare, so only they pay for a key, by being read twice. */
    xpi_buffer key = {.arena = parser->arena};
    type = (xpi_sequence_type){0};
    parser->token = first;
    parse_node_type(parser, &type, &key);
    step->refinement =
        finish_type(parser, type, (xpi_span){first.span.start, parser->consumed}, &key);
}
