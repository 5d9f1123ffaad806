/* A tree of XPath's data model, as engines build it and the evaluator reads it.
 *
 * A finished tree has every name and value filled in, unique attribute names on an element, and
 * no empty or adjacent text nodes. An engine's draft may break all of these. */
#ifndef XPISECT_TREE_H
#define XPISECT_TREE_H
#include "xpath/base/arena.h"
#include "xpath/base/name.h"

/* Which trees a question is about. */
typedef enum {
    XPI_TREES_DOCUMENTS, /* a document node on top; under it one element, and no text */
    XPI_TREES_ANY        /* any kind of node on top; any children under a document node */
} xpi_trees;

typedef struct xpi_node xpi_node;

/* A namespace declaration that must be written on an element, whether or not a name needs it. */
typedef struct xpi_declaration {
    const char *prefix, *uri;
    const struct xpi_declaration *next;
} xpi_declaration;

struct xpi_node {
    xpi_kind kind;
    xpi_name name;     /* in a draft, a NULL part is free: it gets a name that no query has */
    const char *value; /* of an attribute, text, comment or processing instruction; NULL if free */
    xpi_node *parent;
    xpi_node *first_child, *last_child;
    xpi_node *first_attribute, *last_attribute;
    xpi_node *previous, *next;           /* among the children, or among the attributes */
    uint32_t order;                      /* in document order, from 0; set by xpi_tree_number() */
    const xpi_declaration *declarations; /* only a schema asks for any */
};

xpi_node *xpi_node_new(xpi_arena *arena, xpi_kind kind, xpi_name name);

/* Makes `node` the last child of `parent`, or its last attribute if it is one. */
void xpi_node_append(xpi_node *parent, xpi_node *node);
/* The same, but just before `successor`, or last if that is NULL. */
void xpi_node_insert(xpi_node *parent, xpi_node *node, xpi_node *successor);
void xpi_node_detach(xpi_node *node);

/* The node after `node` in document order, attributes included, or NULL at the end of the subtree
 * of `top`. Trees can be very deep: walk them with this, not by recursion. */
xpi_node *xpi_node_following(const xpi_node *node, const xpi_node *top);

/* Sets `order` everywhere, and returns the number of nodes. */
size_t xpi_tree_number(xpi_node *root);

static inline bool xpi_node_passes(const xpi_node *node, const xpi_node_test *test)
{
    return (node->kind & test->kinds) &&
           (!test->name.local || xpi_same_text(test->name.local, node->name.local)) &&
           (!test->name.uri || xpi_same_text(test->name.uri, node->name.uri));
}
#endif
