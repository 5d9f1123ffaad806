/* Constructors of nodes and strings (XQuery 3.1, 3.9 and 3.10). Direct constructors are not made of
 * tokens: their rules take the offset to read from, and return the offset where they stopped. */
#include "xpath/base/unicode.h"
#include "xpath/syntax/xquery_parser.h"

#include <stdlib.h>
#include <strings.h>

typedef struct {
    const char *prefix, *uri; /* the prefix is "" for the default namespace */
} namespace_declaration;

typedef XPI_VECTOR(namespace_declaration) namespace_list;

static uint32_t parse_direct(xpi_parser *parser, uint32_t at);

static _Noreturn void expected_at(xpi_parser *parser, uint32_t at, const char *what)
{
    xpi_syntax_error(parser, (xpi_span){at, at + (parser->text[at] != '\0')}, "expected %s", what);
}

static bool text_at(const xpi_parser *parser, uint32_t at, const char *text)
{
    return xpi_starts_with(parser->text + at, text);
}

static uint32_t skip_space(const xpi_parser *parser, uint32_t at)
{
    while (xpi_is_xml_space(parser->text[at]))
        at++;
    return at;
}

/* PredefinedEntityRef and CharRef */
static uint32_t parse_reference(xpi_parser *parser, uint32_t at, uint32_t *character)
{
    static const struct {
        const char *text;
        unsigned char character;
    } entities[] = {
        {"&lt;", '<'}, {"&gt;", '>'}, {"&amp;", '&'}, {"&quot;", '"'}, {"&apos;", '\''}};
    for (size_t i = 0; i < XPI_COUNT_OF(entities); i++) {
        if (text_at(parser, at, entities[i].text)) {
            *character = entities[i].character;
            return at + (uint32_t)strlen(entities[i].text);
        }
    }
    if (!text_at(parser, at, "&#"))
        expected_at(parser, at, "a reference such as &lt; or &#10;; write &amp; for '&'");
    bool is_hex = text_at(parser, at, "&#x");
    const char *digits = parser->text + at + (is_hex ? 3 : 2);
    size_t count = strspn(digits, is_hex ? "0123456789abcdefABCDEF" : "0123456789");
    if (count == 0 || digits[count] != ';')
        expected_at(parser, at, "digits and ';' in this character reference");
    uint32_t end = (uint32_t)(digits + count + 1 - parser->text);
    unsigned long value = strtoul(digits, NULL, is_hex ? 16 : 10);
    if (value > UINT32_MAX || !xpi_is_xml_char((uint32_t)value))
        xpi_syntax_error(parser, (xpi_span){at, end}, "this is not a character that XML allows");
    *character = (uint32_t)value;
    return end;
}

char *xpi_decode_references(xpi_parser *parser, xpi_span span, char quote)
{
    xpi_buffer decoded = {.arena = parser->arena};
    xpi_append(&decoded, "");
    for (uint32_t at = span.start; at < span.end;) {
        char byte = parser->text[at];
        uint32_t character = 0;
        if (byte == '&') {
            at = parse_reference(parser, at, &character);
            xpi_append_utf8(&decoded, character);
        } else {
            xpi_append_char(&decoded, byte);
            at += byte == quote ? 2 : 1;
        }
    }
    return decoded.bytes;
}

/* An expression that starts at `at` and ends at a `}`. Pushes it unless it is absent. */
static uint32_t parse_embedded(xpi_parser *parser, uint32_t at)
{
    xpi_resume_at(parser, at);
    if (!xpi_at(parser, XPI_TOKEN_CLOSE_BRACE))
        xpi_push(parser, xpi_parse_expr(parser));
    if (!xpi_at(parser, XPI_TOKEN_CLOSE_BRACE))
        xpi_expected(parser, "'}'");
    return parser->token.span.end;
}

/* CommonContent, or one other character. Sets `*has_text` unless it was an expression. */
static uint32_t parse_content_item(xpi_parser *parser, uint32_t at, bool *has_text)
{
    char byte = parser->text[at];
    bool is_doubled = parser->text[at + 1] == byte;
    uint32_t character = 0;
    if (byte == '{' && !is_doubled)
        return parse_embedded(parser, at + 1);
    *has_text = true;
    if (byte == '&')
        return parse_reference(parser, at, &character);
    if (byte == '}' && !is_doubled)
        expected_at(parser, at, "'}}', which is how '}' is written in text");
    return at + (byte == '{' || byte == '}' ? 2 : 1);
}

static xpi_token scan_tag_name(xpi_parser *parser, uint32_t at, const char *what)
{
    xpi_token name = {.span = {at, xpi_scan_ncname(parser->text, at)}, .local = at};
    uint32_t colon = name.span.end;
    if (colon == at)
        expected_at(parser, at, what);
    if (parser->text[colon] == ':') {
        name.local = colon + 1;
        name.span.end = xpi_scan_ncname(parser->text, name.local);
        if (name.span.end == name.local)
            expected_at(parser, name.local, "a local name after the prefix");
    }
    return name;
}

static void push_constructor(xpi_parser *parser, xpi_open_node node, uint32_t end,
                             xpi_node_test test, bool has_text)
{
    xpi_expr *expr = xpi_close_form(
        parser, node,
        (xpi_extended){.form = XPI_FORM_CONSTRUCTOR, .test = test, .has_literal_text = has_text});
    expr->span.end = expr->outer_span.end = end;
    xpi_push(parser, expr);
}

/* DirAttributeValue */
static uint32_t parse_attribute_value(xpi_parser *parser, uint32_t start, bool *has_expression)
{
    const char *text = parser->text;
    char quote = text[start];
    if (quote != '"' && quote != '\'')
        expected_at(parser, start, "the attribute's value, in quotes");
    for (uint32_t at = start + 1;;) {
        bool is_text = false;
        if (!text[at])
            expected_at(parser, start, "a closing quote for this value");
        if (text[at] == '<')
            expected_at(parser, at, "&lt;, which is how '<' is written in an attribute");
        if (text[at] == quote && text[at + 1] != quote)
            return at + 1;
        if (text[at] == quote) {
            at += 2;
        } else {
            at = parse_content_item(parser, at, &is_text);
            *has_expression = *has_expression || !is_text;
        }
    }
}

static void bind_namespace(xpi_parser *parser, namespace_declaration declaration)
{
    parser->xquery->module->has_inner_namespaces = true;
    if (*declaration.prefix)
        xpi_scope_add(parser->arena, &parser->xquery->namespaces, declaration.prefix,
                      declaration.uri);
    else
        parser->element_namespace = declaration.uri;
}

static bool is_namespace_declaration(const xpi_parser *parser, xpi_token name)
{
    uint32_t end = name.local > name.span.start ? name.local - 1 : name.span.end;
    return end - name.span.start == strlen("xmlns") && text_at(parser, name.span.start, "xmlns");
}

static namespace_declaration read_namespace(xpi_parser *parser, xpi_token name, xpi_span value)
{
    xpi_span inside = {value.start + 1, value.end - 1};
    char *uri = xpi_decode_references(parser, inside, parser->text[value.start]);
    const char *prefix = name.local > name.span.start
                             ? xpi_text_of(parser, (xpi_span){name.local, name.span.end})
                             : "";
    return (namespace_declaration){prefix, xpi_collapse_space(uri)};
}

/* DirAttributeList. Pushes the attributes, and binds and lists the namespaces. Stops before `>` or
 * `/>`. */
static uint32_t parse_attributes(xpi_parser *parser, uint32_t at, namespace_list *declared)
{
    uint32_t tag = at;
    bool has_names = false; /* that a later declaration would apply to */
    for (;;) {
        uint32_t start = skip_space(parser, at);
        if (text_at(parser, start, ">") || text_at(parser, start, "/>"))
            return start;
        if (start == at)
            expected_at(parser, at, "a space, '>' or '/>'");
        xpi_token name = scan_tag_name(parser, start, "an attribute, '>' or '/>'");
        uint32_t equals = skip_space(parser, name.span.end);
        if (parser->text[equals] != '=')
            expected_at(parser, equals, "'=' after the name of the attribute");
        xpi_open_node node = {start, parser->stack.count};
        xpi_span value = {skip_space(parser, equals + 1), 0};
        bool has_expression = false;
        at = value.end = parse_attribute_value(parser, value.start, &has_expression);
        if (!is_namespace_declaration(parser, name)) {
            xpi_node_test test = {XPI_KIND_ATTRIBUTE, xpi_name_of(parser, name, "")};
            xpi_require_unique(parser, tag, test.name, name.span, "attribute");
            push_constructor(parser, node, at, test, true);
            has_names = has_names || has_expression || test.name.prefix;
            continue;
        }
        if (has_expression)
            xpi_syntax_error(parser, value, "a namespace declaration cannot hold an expression");
        namespace_declaration declaration = read_namespace(parser, name, value);
        xpi_require_bindable(parser, declaration.prefix, declaration.uri, name.span);
        xpi_require_unique(parser, tag, (xpi_name){XPI_XMLNS_NAMESPACE, declaration.prefix, NULL},
                           name.span, "namespace declaration");
        XPI_PUSH(parser->arena, declared, declaration);
        bind_namespace(parser, declaration);
        if (has_names && parser->xquery->tag_pass == XPI_TAG_ON_TRIAL)
            parser->xquery->tag_pass = XPI_TAG_FAILED_TRIAL;
    }
}

/* The same, after binding what an earlier pass found. */
static uint32_t parse_attributes_once(xpi_parser *parser, uint32_t start)
{
    xpi_map *late = &parser->xquery->late_namespaces;
    const xpi_map_entry *entry = xpi_map_find(late, &start, sizeof start);
    const namespace_list *known = entry ? entry->value : NULL;
    for (size_t i = 0; known && i < known->count; i++)
        bind_namespace(parser, known->items[i]);
    namespace_list declared = {0};
    uint32_t end = parse_attributes(parser, start, &declared);
    if (declared.count)
        xpi_map_insert(parser->arena, late, &start, sizeof start)->value =
            xpi_copy(parser->arena, &declared, sizeof declared);
    return end;
}

static uint32_t parse_start_tag(xpi_parser *parser, uint32_t start)
{
    struct xpi_xquery_state *xquery = parser->xquery;
    if (xquery->tag_pass != XPI_TAG_NONE)
        return parse_attributes_once(parser, start);
    size_t base = parser->stack.count;
    xquery->tag_pass = XPI_TAG_ON_TRIAL;
    uint32_t end = parse_attributes_once(parser, start);
    if (xquery->tag_pass == XPI_TAG_FAILED_TRIAL) {
        xquery->tag_pass = XPI_TAG_AGAIN;
        parser->stack.count = base;
        parse_attributes_once(parser, start);
    }
    xquery->tag_pass = XPI_TAG_NONE;
    return end;
}

/* Returns the offset after the next `close`. What it closes opened at `start`. */
static uint32_t skip_past(xpi_parser *parser, uint32_t start, uint32_t at, const char *close)
{
    while (!text_at(parser, at, close))
        if (!parser->text[at++])
            expected_at(parser, start, xpi_format(parser->arena, "'%s' to close this", close));
    return at + (uint32_t)strlen(close);
}

/* DirElemContent* and the end tag */
static uint32_t parse_element_content(xpi_parser *parser, uint32_t at, xpi_span name,
                                      bool *has_text)
{
    int length = (int)(name.end - name.start);
    const char *written = parser->text + name.start;
    while (!text_at(parser, at, "</")) {
        if (!parser->text[at])
            xpi_syntax_error(parser, name, "expected </%.*s> to close this element", length,
                             written);
        if (text_at(parser, at, "<![CDATA[")) {
            at = skip_past(parser, at, at + (uint32_t)strlen("<![CDATA["), "]]>");
            *has_text = true;
        } else {
            at = parser->text[at] == '<' ? parse_direct(parser, at)
                                         : parse_content_item(parser, at, has_text);
        }
    }
    xpi_span end = scan_tag_name(parser, at + 2, "the name of the element").span;
    if (end.end - end.start != name.end - name.start ||
        memcmp(parser->text + end.start, written, (size_t)length) != 0)
        xpi_syntax_error(parser, end, "expected </%.*s>", length, written);
    at = skip_space(parser, end.end);
    if (parser->text[at] != '>')
        expected_at(parser, at, "'>'");
    return at + 1;
}

/* DirElemConstructor */
static uint32_t parse_element(xpi_parser *parser, xpi_open_node node)
{
    xpi_scope_entry *scope = parser->xquery->namespaces.newest;
    const char *default_namespace = parser->element_namespace;
    xpi_token name = scan_tag_name(parser, node.start + 1, "the name of an element after '<'");
    uint32_t at = parse_start_tag(parser, name.span.end);
    xpi_node_test test = {XPI_KIND_ELEMENT, xpi_name_of(parser, name, parser->element_namespace)};
    bool has_text = false;
    at = parser->text[at] == '/' ? at + 2
                                 : parse_element_content(parser, at + 1, name.span, &has_text);
    xpi_scope_leave(&parser->xquery->namespaces, scope);
    parser->element_namespace = default_namespace;
    push_constructor(parser, node, at, test, has_text);
    return at;
}

/* DirCommentConstructor */
static uint32_t parse_comment(xpi_parser *parser, xpi_open_node node)
{
    uint32_t at = skip_past(parser, node.start, node.start + (uint32_t)strlen("<!--"), "--");
    if (parser->text[at] != '>')
        expected_at(parser, at, "'>', since a comment cannot hold '--'");
    push_constructor(parser, node, at + 1, (xpi_node_test){.kinds = XPI_KIND_COMMENT}, true);
    return at + 1;
}

/* DirPIConstructor */
static uint32_t parse_instruction(xpi_parser *parser, xpi_open_node node)
{
    xpi_span span = {node.start + 2, xpi_scan_ncname(parser->text, node.start + 2)};
    const char *target = xpi_text_of(parser, span);
    if (!*target || strcasecmp(target, "xml") == 0)
        expected_at(parser, span.start, "a target other than 'xml'");
    if (!xpi_is_xml_space(parser->text[span.end]) && !text_at(parser, span.end, "?>"))
        expected_at(parser, span.end, "a space or '?>' after the target");
    uint32_t end = skip_past(parser, node.start, span.end, "?>");
    push_constructor(parser, node, end, (xpi_node_test){XPI_KIND_PI, {"", target, NULL}}, true);
    return end;
}

/* DirectConstructor, at its `<`. Pushes it. */
static uint32_t parse_direct(xpi_parser *parser, uint32_t at)
{
    xpi_open_node node = {at, parser->stack.count};
    if (text_at(parser, at, "<!--"))
        return parse_comment(parser, node);
    if (text_at(parser, at, "<?"))
        return parse_instruction(parser, node);
    xpi_descend(parser);
    at = parse_element(parser, node);
    xpi_ascend(parser);
    return at;
}

/* StringConstructor */
static xpi_expr *parse_string_constructor(xpi_parser *parser)
{
    xpi_open_node node = xpi_open(parser);
    uint32_t at = node.start + 3;
    while (!text_at(parser, at, "]``")) {
        if (!parser->text[at])
            expected_at(parser, node.start, "']``' to close this string");
        if (text_at(parser, at, "`{")) {
            at = parse_embedded(parser, at + 2);
            if (parser->text[at] != '`')
                expected_at(parser, at, "'`' after '}'");
        }
        at++;
    }
    xpi_resume_at(parser, at + 3);
    return xpi_close_plain_form(parser, node, XPI_FORM_STRING_CONSTRUCTOR);
}

typedef struct {
    const char *word;
    xpi_kinds kind; /* 0 for what constructs nothing */
    bool has_name;
} braced_primary;

static const braced_primary *braced_primary_at(const xpi_parser *parser)
{
    static const braced_primary primaries[] = {
        {"element", XPI_KIND_ELEMENT, true},
        {"attribute", XPI_KIND_ATTRIBUTE, true},
        {"processing-instruction", XPI_KIND_PI, true},
        {"namespace", XPI_KIND_NAMESPACE, true},
        {"document", XPI_KIND_DOCUMENT, false},
        {"text", XPI_KIND_TEXT, false},
        {"comment", XPI_KIND_COMMENT, false},
        {"ordered", 0, false},
        {"unordered", 0, false},
    };
    for (const braced_primary *it = primaries; it < primaries + XPI_COUNT_OF(primaries); it++) {
        if (!xpi_at_word(parser, it->word))
            continue;
        xpi_token next = xpi_scan(parser->text, parser->token.next);
        bool is_name = next.kind == XPI_TOKEN_NAME || next.kind == XPI_TOKEN_QNAME;
        return parser->text[it->has_name && is_name ? next.next : next.span.start] == '{' ? it
                                                                                          : NULL;
    }
    return NULL;
}

bool xpi_at_braced_primary(const xpi_parser *parser)
{
    return braced_primary_at(parser) != NULL;
}

/* ComputedConstructor, OrderedExpr and UnorderedExpr */
static xpi_expr *parse_braced_primary(xpi_parser *parser, const braced_primary *primary)
{
    xpi_open_node node = xpi_open(parser);
    xpi_kinds kind = primary->kind;
    xpi_extended form = {.form = kind ? XPI_FORM_CONSTRUCTOR : XPI_FORM_ORDERING,
                         .test.kinds = kind};
    xpi_advance(parser);
    form.has_computed_name = primary->has_name && xpi_accept(parser, XPI_TOKEN_OPEN_BRACE);
    if (form.has_computed_name) {
        bool is_absent = kind == XPI_KIND_NAMESPACE && xpi_at(parser, XPI_TOKEN_CLOSE_BRACE);
        xpi_push(parser, is_absent ? xpi_close(parser, xpi_open(parser), XPI_EXPR_SEQUENCE)
                                   : xpi_parse_expr(parser));
        xpi_expect(parser, XPI_TOKEN_CLOSE_BRACE, "'}'");
    } else if (primary->has_name) {
        if (!xpi_at(parser, XPI_TOKEN_NAME) && (kind & (XPI_KIND_PI | XPI_KIND_NAMESPACE)))
            xpi_expected(parser, "a name with no prefix");
        form.test.name = xpi_parse_name(
            parser, kind == XPI_KIND_ELEMENT ? parser->element_namespace : "", "a name");
    }
    xpi_push(parser, xpi_parse_enclosed(parser));
    return xpi_close_form(parser, node, form);
}

xpi_expr *xpi_parse_xquery_primary(xpi_parser *parser)
{
    uint32_t start = parser->token.span.start;
    if (xpi_at(parser, XPI_TOKEN_LESS)) {
        xpi_resume_at(parser, parse_direct(parser, start));
        /* It was made by this parser, and is not finished until its parentheses are known. */
        return (xpi_expr *)parser->stack.items[--parser->stack.count];
    }
    if (text_at(parser, start, "``["))
        return parse_string_constructor(parser);
    const braced_primary *primary = braced_primary_at(parser);
    return primary ? parse_braced_primary(parser, primary) : NULL;
}
