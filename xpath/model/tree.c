#include "xpath/model/tree.h"

xpi_node *xpi_node_new(xpi_arena *arena, xpi_kind kind, xpi_name name)
{
    xpi_node *node = XPI_NEW(arena, xpi_node);
    node->kind = kind;
    node->name = name;
    return node;
}

static xpi_node **first_beside(xpi_node *parent, const xpi_node *node)
{
    return node->kind == XPI_KIND_ATTRIBUTE ? &parent->first_attribute : &parent->first_child;
}

static xpi_node **last_beside(xpi_node *parent, const xpi_node *node)
{
    return node->kind == XPI_KIND_ATTRIBUTE ? &parent->last_attribute : &parent->last_child;
}

void xpi_node_insert(xpi_node *parent, xpi_node *node, xpi_node *successor)
{
    xpi_node **back_link = successor ? &successor->previous : last_beside(parent, node);
    node->parent = parent;
    node->previous = *back_link;
    node->next = successor;
    *back_link = node;
    *(node->previous ? &node->previous->next : first_beside(parent, node)) = node;
}

void xpi_node_append(xpi_node *parent, xpi_node *node)
{
    xpi_node_insert(parent, node, NULL);
}

void xpi_node_detach(xpi_node *node)
{
    *(node->previous ? &node->previous->next : first_beside(node->parent, node)) = node->next;
    *(node->next ? &node->next->previous : last_beside(node->parent, node)) = node->previous;
    node->parent = node->previous = node->next = NULL;
}

xpi_node *xpi_node_following(const xpi_node *node, const xpi_node *top)
{
    if (node->first_attribute)
        return node->first_attribute;
    if (node->first_child)
        return node->first_child;
    for (; node != top && node->parent; node = node->parent) {
        if (node->next)
            return node->next;
        if (node->kind == XPI_KIND_ATTRIBUTE && node->parent->first_child)
            return node->parent->first_child;
    }
    return NULL;
}

size_t xpi_tree_number(xpi_node *root)
{
    uint32_t count = 0;
    for (xpi_node *node = root; node; node = xpi_node_following(node, root))
        node->order = count++;
    return count;
}
