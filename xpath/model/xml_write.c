#include "xpath/model/xml_write.h"

#include "xpath/base/unicode.h"
#include "xpath/base/vector.h"

#include <strings.h>

enum {
    INDENT = 2,
    DEEPEST_INDENT = 40 /* levels; without a bound, a deep tree would take quadratic room */
};

static void append_escaped(xpi_buffer *out, const char *text, const char *special)
{
    for (;; text++) {
        size_t plain = strcspn(text, special);
        xpi_append_bytes(out, text, plain);
        text += plain;
        if (!*text)
            return;
        const char *entity = *text == '&'   ? "&amp;"
                             : *text == '<' ? "&lt;"
                             : *text == '>' ? "&gt;"
                             : *text == '"' ? "&quot;"
                                            : NULL;
        if (entity)
            xpi_append(out, entity);
        else
            xpi_appendf(out, "&#%d;", *text);
    }
}

void xpi_xml_append_text(xpi_buffer *out, const char *text)
{
    append_escaped(out, text, "&<>\r");
}

void xpi_xml_append_attribute_value(xpi_buffer *out, const char *text)
{
    append_escaped(out, text, "&<>\"\t\n\r");
}

static bool is_xml_text(const char *text)
{
    size_t length = text ? strlen(text) : 0;
    return text && xpi_xml_text_length(text, length) == length;
}

static bool can_hold_name(xpi_name name)
{
    return name.local && xpi_is_ncname(name.local) && is_xml_text(name.uri) &&
           !xpi_same_text(name.uri, XPI_XMLNS_NAMESPACE);
}

static bool can_hold_node(const xpi_node *node)
{
    const char *value = node->value;
    switch (node->kind) {
    case XPI_KIND_DOCUMENT:
        return true;
    case XPI_KIND_ELEMENT:
        return can_hold_name(node->name);
    case XPI_KIND_ATTRIBUTE:
        return can_hold_name(node->name) && is_xml_text(value) &&
               (*node->name.uri || strcmp(node->name.local, "xmlns") != 0);
    case XPI_KIND_TEXT:
        return is_xml_text(value) && (*value || !node->parent);
    case XPI_KIND_COMMENT:
        return is_xml_text(value) && !strstr(value, "--") && !strchr(value, '\r') &&
               (!*value || value[strlen(value) - 1] != '-');
    case XPI_KIND_PI:
        return node->name.local && xpi_is_ncname(node->name.local) &&
               strcasecmp(node->name.local, "xml") != 0 && is_xml_text(value) &&
               !strstr(value, "?>") && !strchr(value, '\r') && !xpi_is_xml_space(*value);
    case XPI_KIND_NAMESPACE:
        break;
    }
    return false;
}

bool xpi_xml_can_hold(const xpi_node *root)
{
    for (const xpi_node *node = root; node; node = xpi_node_following(node, root))
        if (!can_hold_node(node))
            return false;
    return true;
}

typedef struct {
    const char *prefix, *uri;
    const xpi_node *owner;
} binding;

typedef struct {
    xpi_buffer *out;
    XPI_VECTOR(binding) scope;
    /* The rest is for indented output. */
    bool is_indented;
    const xpi_xml_mark *marks;
    size_t mark_count;
    unsigned margin;
    size_t depth;
} writer;

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

const char *xpi_xml_prefix(xpi_name name)
{
    if (!name.uri || !*name.uri)
        return "";
    if (xpi_same_text(name.uri, XPI_XML_NAMESPACE))
        return "xml";
    bool is_usable = name.prefix && xpi_is_ncname(name.prefix) && strcmp(name.prefix, "xml") != 0 &&
                     strcmp(name.prefix, "xmlns") != 0;
    return is_usable ? name.prefix : "";
}

/* Returns "" if the prefix is unbound. */
static const char *bound_uri(const writer *w, const char *prefix)
{
    for (size_t i = w->scope.count; i-- > 0;)
        if (xpi_same_text(w->scope.items[i].prefix, prefix))
            return w->scope.items[i].uri;
    return xpi_same_text(prefix, "xml") ? XPI_XML_NAMESPACE : "";
}

static void append_name(xpi_buffer *out, const char *prefix, const char *local)
{
    if (*prefix) {
        xpi_append(out, prefix);
        xpi_append_char(out, ':');
    }
    xpi_append(out, or_empty(local));
}

static void append_assignment(xpi_buffer *out, const char *value)
{
    xpi_append(out, "=\"");
    xpi_xml_append_attribute_value(out, or_empty(value));
    xpi_append_char(out, '"');
}

static void declare(writer *w, const xpi_node *owner, const char *prefix, const char *uri)
{
    XPI_PUSH(w->out->arena, &w->scope, (binding){prefix, uri, owner});
    xpi_append(w->out, *prefix ? " xmlns:" : " xmlns");
    xpi_append(w->out, prefix);
    append_assignment(w->out, uri);
}

/* An attribute never rebinds a prefix, since its element or another attribute may be using it. */
static const char *attribute_prefix(writer *w, const xpi_node *attribute)
{
    const char *uri = or_empty(attribute->name.uri);
    const char *prefix = xpi_xml_prefix(attribute->name);
    for (unsigned attempt = 1; *uri; attempt++) {
        if (*prefix && !*bound_uri(w, prefix))
            declare(w, attribute->parent, prefix, uri);
        if (*prefix && xpi_same_text(bound_uri(w, prefix), uri))
            break;
        prefix = xpi_format(w->out->arena, "ns%u", attempt);
    }
    return prefix;
}

/* Leaves the tag open. */
static void write_start_tag(writer *w, const xpi_node *element)
{
    const char *prefix = xpi_xml_prefix(element->name);
    xpi_append_char(w->out, '<');
    append_name(w->out, prefix, element->name.local);
    for (const xpi_declaration *made = element->declarations; made; made = made->next)
        declare(w, element, made->prefix, made->uri);
    if (!xpi_same_text(bound_uri(w, prefix), or_empty(element->name.uri)))
        declare(w, element, prefix, or_empty(element->name.uri));
    for (const xpi_node *at = element->first_attribute; at; at = at->next) {
        prefix = attribute_prefix(w, at);
        xpi_append_char(w->out, ' ');
        append_name(w->out, prefix, at->name.local);
        append_assignment(w->out, at->value);
    }
}

static void leave_scope(writer *w, const xpi_node *element)
{
    while (w->scope.count && w->scope.items[w->scope.count - 1].owner == element)
        w->scope.count--;
}

static void write_end_tag(writer *w, const xpi_node *element)
{
    xpi_append(w->out, "</");
    append_name(w->out, xpi_xml_prefix(element->name), element->name.local);
    xpi_append_char(w->out, '>');
    leave_scope(w, element);
}

static void write_text(writer *w, const char *text)
{
    if (!w->is_indented) {
        xpi_xml_append_text(w->out, text);
        return;
    }
    /* Among indentation, white space must be spelt out to be seen. */
    bool is_blank = text[strspn(text, " \t\r\n")] == '\0';
    append_escaped(w->out, text, is_blank ? " \t\r\n" : "&<>\t\r\n");
}

static void write_leaf(writer *w, const xpi_node *node)
{
    const char *value = or_empty(node->value);
    if (node->kind == XPI_KIND_TEXT) {
        write_text(w, value);
    } else if (node->kind == XPI_KIND_COMMENT) {
        xpi_appendf(w->out, "<!--%s-->", value);
    } else if (node->kind == XPI_KIND_PI) {
        xpi_appendf(w->out, "<?%s%s%s?>", or_empty(node->name.local), *value ? " " : "", value);
    } else {
        append_name(w->out, xpi_xml_prefix(node->name), node->name.local);
        append_assignment(w->out, value);
    }
}

static void begin_line(const writer *w)
{
    if (!w->is_indented)
        return;
    size_t depth = w->depth < DEEPEST_INDENT ? w->depth : DEEPEST_INDENT;
    for (size_t i = 0; i < w->margin + depth * INDENT; i++)
        xpi_append_char(w->out, ' ');
}

static bool shares_its_parents_line(const xpi_node *node)
{
    return node->parent && node->parent->kind == XPI_KIND_ELEMENT &&
           (node->kind == XPI_KIND_ATTRIBUTE ||
            (node->kind == XPI_KIND_TEXT && !node->previous && !node->next));
}

/* `node` is the one that began the line, or NULL after an end tag. */
static void end_line(const writer *w, const xpi_node *node)
{
    if (!w->is_indented)
        return;
    const char *separator = "   <-- ";
    for (size_t i = 0; node && i < w->mark_count; i++) {
        const xpi_node *marked = w->marks[i].node;
        bool is_part = marked && marked->parent == node && shares_its_parents_line(marked);
        if (marked != node && !is_part)
            continue;
        xpi_appendf(w->out, "%s%s", separator, w->marks[i].label);
        separator = ", ";
        if (is_part && marked->kind == XPI_KIND_TEXT) {
            xpi_append(w->out, " (the text)");
        } else if (is_part) {
            xpi_append(w->out, " (@");
            append_name(w->out, xpi_xml_prefix(marked->name), marked->name.local);
            xpi_append_char(w->out, ')');
        }
    }
    xpi_append_char(w->out, '\n');
}

static bool needs_document_line(const writer *w, const xpi_node *document)
{
    for (size_t i = 0; i < w->mark_count; i++)
        if (w->marks[i].node == document)
            return true;
    return w->is_indented && !document->first_child;
}

/* Returns whether its children are still to be written. */
static bool enter(writer *w, const xpi_node *node)
{
    if (node->kind == XPI_KIND_DOCUMENT) {
        if (needs_document_line(w, node)) {
            begin_line(w);
            xpi_append(w->out, "(document node)");
            end_line(w, node);
        }
        return node->first_child != NULL;
    }
    bool stays_open = false;
    begin_line(w);
    if (node->kind != XPI_KIND_ELEMENT) {
        write_leaf(w, node);
    } else {
        write_start_tag(w, node);
        xpi_append(w->out, node->first_child ? ">" : "/>");
        if (!node->first_child) {
            leave_scope(w, node);
        } else if (shares_its_parents_line(node->first_child)) {
            write_leaf(w, node->first_child);
            write_end_tag(w, node);
        } else {
            stays_open = true;
            w->depth++;
        }
    }
    end_line(w, node);
    return stays_open;
}

static void write_tree(writer *w, const xpi_node *root)
{
    for (const xpi_node *node = root;;) {
        if (enter(w, node)) {
            node = node->first_child;
            continue;
        }
        while (node != root && !node->next) {
            node = node->parent;
            if (node->kind != XPI_KIND_ELEMENT)
                continue;
            w->depth--;
            begin_line(w);
            write_end_tag(w, node);
            end_line(w, NULL);
        }
        if (node == root)
            return;
        node = node->next;
    }
}

const char *xpi_xml_text(xpi_arena *arena, const xpi_node *root)
{
    xpi_buffer out = {.arena = arena};
    write_tree(&(writer){.out = &out}, root);
    return xpi_buffer_text(&out);
}

void xpi_xml_write_indented(xpi_buffer *out, const xpi_node *root, const xpi_xml_mark *marks,
                            size_t mark_count, unsigned margin)
{
    writer w = {.out = out,
                .is_indented = true,
                .marks = marks,
                .mark_count = mark_count,
                .margin = margin};
    write_tree(&w, root);
}

static bool are_alike(const xpi_node *a, const xpi_node *b, bool by_name)
{
    return a->kind == b->kind &&
           (!by_name || a->kind != XPI_KIND_ELEMENT || xpi_name_equals(a->name, b->name));
}

/* Paths are written for every witness, and printf() would be most of their cost. */
static void append_position(xpi_buffer *out, size_t position)
{
    char text[24];
    char *at = text + sizeof text;
    *--at = ']';
    for (; position; position /= 10)
        *--at = (char)('0' + position % 10);
    *--at = '[';
    xpi_append_bytes(out, at, (size_t)(text + sizeof text - at));
}

static void append_literal(xpi_buffer *out, const char *text)
{
    char quote = strchr(text, '\'') && !strchr(text, '"') ? '"' : '\'';
    xpi_append_char(out, quote);
    for (; *text; text++) {
        if (*text == quote)
            xpi_append_char(out, quote);
        xpi_append_char(out, *text);
    }
    xpi_append_char(out, quote);
}

static void append_attribute_step(xpi_buffer *out, xpi_name name, bool by_name)
{
    xpi_append_char(out, '@');
    if (!*or_empty(name.uri) || (by_name && *xpi_xml_prefix(name))) {
        append_name(out, xpi_xml_prefix(name), name.local);
        return;
    }
    xpi_appendf(out, "*[local-name()='%s'][namespace-uri()=", or_empty(name.local));
    append_literal(out, name.uri);
    xpi_append_char(out, ']');
}

static void append_child_step(xpi_buffer *out, const xpi_node *node, bool by_name)
{
    if (node->kind == XPI_KIND_ELEMENT && by_name)
        append_name(out, xpi_xml_prefix(node->name), node->name.local);
    else
        xpi_append(out, node->kind == XPI_KIND_ELEMENT   ? "*"
                        : node->kind == XPI_KIND_TEXT    ? "text()"
                        : node->kind == XPI_KIND_COMMENT ? "comment()"
                                                         : "processing-instruction()");
    size_t position = 1;
    for (const xpi_node *at = node->previous; at; at = at->previous)
        position += are_alike(at, node, by_name);
    bool is_needed = !by_name || position > 1;
    for (const xpi_node *at = node->next; at && !is_needed; at = at->next)
        is_needed = are_alike(at, node, by_name);
    if (is_needed)
        append_position(out, position);
}

static const char *path_of(xpi_arena *arena, const xpi_node *node, bool by_name)
{
    XPI_VECTOR(const xpi_node *) line = {0};
    for (; node->parent; node = node->parent)
        XPI_PUSH(arena, &line, node);
    bool is_document = node->kind == XPI_KIND_DOCUMENT;
    if (!line.count)
        return is_document ? "/" : ".";
    xpi_buffer out = {.arena = arena};
    if (!is_document)
        xpi_append_char(&out, '.');
    while (line.count) {
        node = line.items[--line.count];
        xpi_append_char(&out, '/');
        if (node->kind == XPI_KIND_ATTRIBUTE)
            append_attribute_step(&out, node->name, by_name);
        else
            append_child_step(&out, node, by_name);
    }
    return xpi_buffer_text(&out);
}

const char *xpi_node_path(xpi_arena *arena, const xpi_node *node)
{
    return path_of(arena, node, false);
}

const char *xpi_node_named_path(xpi_arena *arena, const xpi_node *node)
{
    return path_of(arena, node, true);
}
