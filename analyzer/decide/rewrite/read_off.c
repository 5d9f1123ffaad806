#include "analyzer/decide/rewrite/read_off.h"

#include "analyzer/decide/draft.h"

#include <assert.h>

unsigned xpi_solved_parent(const xpi_graph *graph, unsigned vertex)
{
    const xpi_vertex *vertices = graph->vertices;
    if (vertices[vertex].parent != XPI_NO_VERTEX)
        return vertices[vertex].parent;
    unsigned lowest = 0;
    XPI_EACH_MEMBER (x, vertices[vertex].above & ~xpi_bit(vertex))
        if (xpi_bits_has(vertices[lowest].below, x.member))
            lowest = x.member;
    return lowest;
}

static xpi_node *new_node(xpi_arena *arena, const xpi_graph *graph, unsigned v)
{
    const xpi_vertex *vertex = &graph->vertices[v];
    xpi_node_test test = xpi_vertex_test(vertex);
    if (xpi_bits_any(vertex->below & ~xpi_bit(v)))
        test.kinds &= XPI_KINDS_PARENT;
    if (v != 0)
        test.kinds &= ~(xpi_kinds)XPI_KIND_DOCUMENT;
    return xpi_draft_node(arena, test);
}

/* An attribute that is only known to be somewhere below gets an element of its own if need be. */
static void attach(xpi_arena *arena, xpi_node *parent, xpi_node *node, bool is_loose)
{
    if (node->kind == XPI_KIND_ATTRIBUTE && is_loose &&
        (parent->kind != XPI_KIND_ELEMENT || xpi_draft_attribute(parent, node->name))) {
        xpi_node *owner = xpi_draft_node(arena, (xpi_node_test){.kinds = XPI_KIND_ELEMENT});
        xpi_node_append(parent, owner);
        parent = owner;
    }
    xpi_node_append(parent, node);
}

void xpi_read_off(xpi_arena *arena, const xpi_graph *graph, xpi_node **nodes)
{
    assert(xpi_graph_is_closed(graph));
    /* A vertex has more vertices before it than any that is before it, so this order will do. */
    uint8_t order[XPI_BITS_WIDTH];
    unsigned ranks[XPI_BITS_WIDTH];
    unsigned count = 0;
    XPI_EACH_MEMBER (v, graph->live) {
        const xpi_vertex *vertex = &graph->vertices[v.member];
        bool is_loose_attribute =
            vertex->kinds == XPI_KIND_ATTRIBUTE && vertex->parent == XPI_NO_VERTEX;
        unsigned rank = is_loose_attribute ? XPI_BITS_WIDTH + 1 : xpi_bits_count(vertex->before);
        unsigned at = count++;
        for (; at > 0 && ranks[at - 1] > rank; at--) {
            ranks[at] = ranks[at - 1];
            order[at] = order[at - 1];
        }
        ranks[at] = rank;
        order[at] = (uint8_t)v.member;
        nodes[v.member] = new_node(arena, graph, v.member);
    }
    for (unsigned i = 0; i < count; i++) {
        unsigned v = order[i];
        if (v != 0)
            attach(arena, nodes[xpi_solved_parent(graph, v)], nodes[v],
                   graph->vertices[v].parent == XPI_NO_VERTEX);
    }
}
