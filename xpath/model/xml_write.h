/* Writes finished trees as XML, and names their nodes by paths. Nothing here recurses.
 *
 * A tree that is not a document is written as the content that it holds: a document node as its
 * children one after another, and a parentless attribute as `name="value"`. */
#ifndef XPISECT_XML_WRITE_H
#define XPISECT_XML_WRITE_H
#include "xpath/base/buffer.h"
#include "xpath/model/tree.h"

/* The exact text: no added white space and no XML declaration. It reads back to the same tree. */
const char *xpi_xml_text(xpi_arena *arena, const xpi_node *root);

/* Whether XML can hold the tree: every name is a name, every character is allowed, no comment has
 * `--`, and so on. The other functions write what they are given. */
bool xpi_xml_can_hold(const xpi_node *root);

typedef struct {
    const xpi_node *node;
    const char *label; /* such as "here" or "context" */
} xpi_xml_mark;

/* For people: whole lines, each after `margin` spaces, with `   <-- label` on the line of each
 * marked node. The mark of an attribute or text that shares its element's line says which it is.
 * A marked document node gets a line of its own. */
void xpi_xml_write_indented(xpi_buffer *out, const xpi_node *root, const xpi_xml_mark *marks,
                            size_t mark_count, unsigned margin);

/* A path that selects just this node, with no need of prefix bindings: `/` for a document node,
 * then steps `*[n]`, `text()[n]`, `comment()[n]`, `processing-instruction()[n]` and `@name`. An
 * attribute in a namespace is `@*[local-name()='a'][namespace-uri()='u']`. Where the top node is
 * no document, the path starts at it, with `.`. */
const char *xpi_node_path(xpi_arena *arena, const xpi_node *node);

/* The same for people, such as /book/chapter[2]/@id: names as written, and only the positions
 * that are needed. */
const char *xpi_node_named_path(xpi_arena *arena, const xpi_node *node);

/* The prefix that the name asks for, if it can have it; otherwise "". An element is written with
 * it, and so is an attribute in a namespace, unless it is "" or bound to another. */
const char *xpi_xml_prefix(xpi_name name);

/* Escapes text for element content, or for an attribute value in double quotes. */
void xpi_xml_append_text(xpi_buffer *out, const char *text);
void xpi_xml_append_attribute_value(xpi_buffer *out, const char *text);
#endif
