#include "tests/model/fixture.h"

#include <libxml/parser.h>

xpi_arena arena;

void set_up(void)
{
    xpi_arena_init(&arena, NULL);
}

void tear_down(void)
{
    xpi_arena_destroy(&arena);
}

static const char *kept(const xmlChar *text)
{
    return text ? xpi_copy_string(&arena, (const char *)text) : NULL;
}

static void copy_list(xpi_node *parent, const xmlNode *from)
{
    static const xpi_kind kinds[] = {[XML_ELEMENT_NODE] = XPI_KIND_ELEMENT,
                                     [XML_ATTRIBUTE_NODE] = XPI_KIND_ATTRIBUTE,
                                     [XML_TEXT_NODE] = XPI_KIND_TEXT,
                                     [XML_PI_NODE] = XPI_KIND_PI,
                                     [XML_COMMENT_NODE] = XPI_KIND_COMMENT};
    for (; from; from = from->next) {
        xpi_node *node = xpi_node_new(&arena, kinds[from->type], (xpi_name){0});
        xpi_node_append(parent, node);
        if (!(node->kind & (XPI_KIND_TEXT | XPI_KIND_COMMENT)))
            node->name = (xpi_name){from->ns ? kept(from->ns->href) : "", kept(from->name),
                                    from->ns ? kept(from->ns->prefix) : NULL};
        if (node->kind == XPI_KIND_ELEMENT) {
            copy_list(node, (const xmlNode *)from->properties);
            copy_list(node, from->children);
        } else {
            xmlChar *value = xmlNodeGetContent(from);
            node->value = value ? kept(value) : "";
            xmlFree(value);
        }
    }
}

xpi_node *tree_of(const char *xml)
{
    xmlDocPtr document = xmlReadMemory(xml, (int)strlen(xml), NULL, "UTF-8", XML_PARSE_NONET);
    cr_assert_not_null(document, "%s", xml);
    xpi_node *root = xpi_node_new(&arena, XPI_KIND_DOCUMENT, (xpi_name){0});
    copy_list(root, document->children);
    xmlFreeDoc(document);
    xpi_tree_number(root);
    return root;
}
