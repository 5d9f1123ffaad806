#include "analyzer/decide/rewrite/graph.h"

static const xpi_kinds NOT_DOCUMENT = XPI_KINDS_MODELLED & ~(xpi_kinds)XPI_KIND_DOCUMENT;

unsigned xpi_graph_add_vertex(xpi_graph *graph)
{
    if (graph->count == XPI_BITS_WIDTH)
        return XPI_NO_VERTEX;
    unsigned x = graph->count++;
    xpi_bits self = xpi_bit(x);
    xpi_bits with_top = self | xpi_bit(0);
    graph->vertices[x] = (xpi_vertex){.above = with_top,
                                      .below = self,
                                      .before = with_top,
                                      .after = self,
                                      .kinds = XPI_KINDS_MODELLED,
                                      .parent = XPI_NO_VERTEX,
                                      .merged_into = (uint8_t)x};
    graph->live |= self;
    /* Whatever is before the top node is that node, and is merged with it before long. */
    XPI_EACH_MEMBER (a, graph->vertices[0].before) {
        graph->vertices[a.member].after |= self;
        if (xpi_bits_has(graph->vertices[0].above, a.member))
            graph->vertices[a.member].below |= self;
    }
    graph->vertices[x].above |= graph->vertices[0].above;
    graph->vertices[x].before |= graph->vertices[0].before;
    graph->changed = true;
    return x;
}

xpi_graph *xpi_graph_new(xpi_arena *arena, xpi_graph_log *log, xpi_trees trees)
{
    xpi_graph *graph = xpi_alloc_raw(arena, xpi_graph_size(XPI_BITS_WIDTH));
    graph->log = log;
    graph->live = (xpi_bits){0, 0};
    graph->count = 0;
    xpi_graph_add_vertex(graph);
    if (trees == XPI_TREES_DOCUMENTS) {
        graph->vertices[0].kinds = XPI_KIND_DOCUMENT;
        graph->vertices[xpi_graph_add_vertex(graph)].kinds = XPI_KIND_ELEMENT;
        xpi_graph_put_parent(graph, 0, XPI_DOCUMENT_ELEMENT);
    }
    return graph;
}

/* Also passes distinctness along the order, which spares branches but is not needed for a proof. */
static void close_order(xpi_graph *graph, unsigned x, unsigned y)
{
    xpi_vertex *vertices = graph->vertices;
    xpi_bits earlier = vertices[x].before;
    xpi_bits later = vertices[y].after;
    bool is_strict = xpi_bits_has(vertices[x].apart, y);
    xpi_bits surely_earlier = is_strict ? earlier : earlier & vertices[x].apart;
    xpi_bits surely_later = is_strict ? later : later & vertices[y].apart;
    XPI_EACH_MEMBER (a, earlier) {
        vertices[a.member].after |= later;
        vertices[a.member].apart |= xpi_bits_has(surely_earlier, a.member) ? later : surely_later;
    }
    XPI_EACH_MEMBER (b, later) {
        vertices[b.member].before |= earlier;
        vertices[b.member].apart |= xpi_bits_has(surely_later, b.member) ? earlier : surely_earlier;
    }
    graph->changed = true;
}

void xpi_graph_put_before(xpi_graph *graph, unsigned x, unsigned y)
{
    if (!xpi_bits_has(graph->vertices[x].after, y))
        close_order(graph, x, y);
}

void xpi_graph_put_above(xpi_graph *graph, unsigned x, unsigned y)
{
    xpi_vertex *vertices = graph->vertices;
    if (xpi_bits_has(vertices[x].below, y))
        return;
    xpi_bits higher = vertices[x].above;
    xpi_bits lower = vertices[y].below;
    XPI_EACH_MEMBER (a, higher)
        vertices[a.member].below |= lower;
    XPI_EACH_MEMBER (b, lower)
        vertices[b.member].above |= higher;
    graph->changed = true;
    xpi_graph_put_before(graph, x, y);
}

static void note_used(xpi_graph_log *log, const xpi_constraint *test)
{
    if (!test || !test->source || log->used_count == XPI_MOST_USED_TESTS)
        return;
    for (size_t i = 0; i < log->used_count; i++)
        if (log->used_tests[i] == test)
            return;
    log->used_tests[log->used_count++] = test;
}

static bool fail(xpi_graph *graph, xpi_clash clash)
{
    note_used(graph->log, clash.tests[0]);
    note_used(graph->log, clash.tests[1]);
    graph->log->clash = clash;
    return false;
}

static bool fail_identity(xpi_graph *graph, unsigned x, unsigned y)
{
    return fail(graph, (xpi_clash){.kind = XPI_CLASH_IDENTITY, .vertex = x, .other = y});
}

bool xpi_graph_put_apart(xpi_graph *graph, unsigned x, unsigned y)
{
    xpi_vertex *vertices = graph->vertices;
    if (x == y)
        return fail_identity(graph, x, y);
    if (xpi_bits_has(vertices[x].apart, y))
        return true;
    vertices[x].apart |= xpi_bit(y);
    vertices[y].apart |= xpi_bit(x);
    if (xpi_bits_has(vertices[x].after, y))
        close_order(graph, x, y);
    else if (xpi_bits_has(vertices[y].after, x))
        close_order(graph, y, x);
    graph->changed = true;
    return true;
}

static bool narrow(xpi_graph *graph, unsigned x, xpi_kinds kinds, const xpi_constraint *test)
{
    xpi_vertex *vertex = &graph->vertices[x];
    xpi_kinds left = vertex->kinds & kinds;
    if (left == vertex->kinds)
        return true;
    if (!left)
        return fail(graph, (xpi_clash){.kind = XPI_CLASH_KINDS,
                                       .vertex = x,
                                       .other = x,
                                       .kinds = {vertex->kinds, kinds},
                                       .tests = {vertex->kind_test, test}});
    vertex->kinds = (uint8_t)left;
    vertex->kind_test = test;
    graph->changed = true;
    return true;
}

bool xpi_graph_narrow(xpi_graph *graph, unsigned x, xpi_kinds kinds)
{
    return narrow(graph, x, kinds, NULL);
}

static bool locals_differ(const xpi_constraint *a, const xpi_constraint *b)
{
    return a && b && !xpi_same_text(a->test.name.local, b->test.name.local);
}

static bool uris_differ(const xpi_constraint *a, const xpi_constraint *b)
{
    return a && b && !xpi_same_text(a->test.name.uri, b->test.name.uri);
}

/* Fills in `tests` with two that ask for different names, if there are such. */
static bool names_differ(const xpi_vertex *vertex, const xpi_constraint *local,
                         const xpi_constraint *uri, const xpi_constraint **tests)
{
    bool by_local = locals_differ(vertex->local, local);
    if (!by_local && !uris_differ(vertex->uri, uri))
        return false;
    tests[0] = by_local ? vertex->local : vertex->uri;
    tests[1] = by_local ? local : uri;
    return true;
}

static bool put_name(xpi_graph *graph, unsigned x, const xpi_constraint *local,
                     const xpi_constraint *uri)
{
    xpi_vertex *vertex = &graph->vertices[x];
    const xpi_constraint *tests[2];
    if (names_differ(vertex, local, uri, tests))
        return fail(graph, (xpi_clash){.kind = XPI_CLASH_NAMES,
                                       .vertex = x,
                                       .other = x,
                                       .tests = {tests[0], tests[1]}});
    if (local && !vertex->local) {
        vertex->local = local;
        graph->changed = true;
    }
    if (uri && !vertex->uri) {
        vertex->uri = uri;
        graph->changed = true;
    }
    return true;
}

bool xpi_graph_put_test(xpi_graph *graph, unsigned x, const xpi_constraint *test)
{
    return narrow(graph, x, test->test.kinds, test) &&
           put_name(graph, x, test->test.name.local ? test : NULL,
                    test->test.name.uri ? test : NULL);
}

bool xpi_graph_put_parent(xpi_graph *graph, unsigned parent, unsigned child)
{
    unsigned known = graph->vertices[child].parent;
    if (known != XPI_NO_VERTEX)
        return xpi_graph_merge(graph, known, parent);
    if (!xpi_graph_narrow(graph, child, NOT_DOCUMENT) ||
        !xpi_graph_narrow(graph, parent, XPI_KINDS_PARENT) ||
        !xpi_graph_put_apart(graph, parent, child))
        return false;
    graph->vertices[child].parent = (uint8_t)parent;
    graph->changed = true;
    xpi_graph_put_above(graph, parent, child);
    return true;
}

/* Gives every relation of `gone` to `kept`, and takes `gone` out of all rows. */
static void fuse(xpi_graph *graph, unsigned kept, unsigned gone)
{
    xpi_vertex *vertices = graph->vertices;
    xpi_vertex both = vertices[kept];
    both.above |= vertices[gone].above;
    both.below |= vertices[gone].below;
    both.before |= vertices[gone].before;
    both.after |= vertices[gone].after;
    both.apart |= vertices[gone].apart;
    both.is_leaf |= vertices[gone].is_leaf;
    vertices[kept] = both;
    vertices[gone].merged_into = (uint8_t)kept;

    xpi_bits rest = ~xpi_bit(gone);
    xpi_bits surely_earlier = both.before & both.apart;
    xpi_bits surely_later = both.after & both.apart;
    graph->live &= rest;
    XPI_EACH_MEMBER (v, graph->live) {
        xpi_vertex *vertex = &vertices[v.member];
        if (xpi_bits_has(both.before, v.member)) {
            vertex->after |= both.after;
            vertex->apart |= xpi_bits_has(surely_earlier, v.member) ? both.after : surely_later;
            if (xpi_bits_has(both.above, v.member))
                vertex->below |= both.below;
        }
        if (xpi_bits_has(both.after, v.member)) {
            vertex->before |= both.before;
            vertex->apart |= xpi_bits_has(surely_later, v.member) ? both.before : surely_earlier;
            if (xpi_bits_has(both.below, v.member))
                vertex->above |= both.above;
        }
        if (xpi_bits_has(both.apart, v.member))
            vertex->apart |= xpi_bit(kept);
        vertex->above &= rest;
        vertex->below &= rest;
        vertex->before &= rest;
        vertex->after &= rest;
        vertex->apart &= rest;
        if (vertex->parent == gone)
            vertex->parent = (uint8_t)kept;
    }
    graph->changed = true;
}

bool xpi_graph_merge(xpi_graph *graph, unsigned x, unsigned y)
{
    /* One node has one parent, so a merge goes on upwards. */
    while (x != y) {
        unsigned kept = x < y ? x : y;
        unsigned gone = x < y ? y : x;
        const xpi_vertex *other = &graph->vertices[gone];
        if (!narrow(graph, kept, other->kinds, other->kind_test) ||
            !put_name(graph, kept, other->local, other->uri)) {
            graph->log->clash.other = gone;
            return false;
        }
        if (xpi_bits_has(other->apart, kept))
            return fail_identity(graph, kept, gone);
        fuse(graph, kept, gone);
        if (other->parent == XPI_NO_VERTEX)
            break;
        x = graph->vertices[kept].parent;
        y = other->parent;
        if (x == XPI_NO_VERTEX) {
            graph->vertices[kept].parent = (uint8_t)y;
            break;
        }
    }
    return true;
}

bool xpi_graph_may_merge(xpi_graph *graph, unsigned x, unsigned y)
{
    const xpi_vertex *a = &graph->vertices[x];
    const xpi_vertex *b = &graph->vertices[y];
    if (xpi_bits_has(a->apart, y))
        return false;
    const xpi_constraint *tests[2] = {a->kind_test, b->kind_test};
    if (a->kinds & b->kinds) {
        if (!names_differ(a, b->local, b->uri, tests))
            return true;
        memcpy(graph->log->told_apart, tests, sizeof tests);
    }
    note_used(graph->log, tests[0]);
    note_used(graph->log, tests[1]);
    return false;
}

xpi_node_test xpi_vertex_test(const xpi_vertex *vertex)
{
    xpi_node_test test = {.kinds = vertex->kinds};
    if (vertex->uri)
        test.name = vertex->uri->test.name;
    test.name.local = vertex->local ? vertex->local->test.name.local : NULL;
    return test;
}

bool xpi_graph_is_closed(const xpi_graph *graph)
{
    XPI_EACH_MEMBER (x, graph->live) {
        const xpi_vertex *vertex = &graph->vertices[x.member];
        xpi_bits stray = (vertex->below & ~vertex->after) | (vertex->after & ~graph->live);
        XPI_EACH_MEMBER (y, vertex->after) {
            const xpi_vertex *later = &graph->vertices[y.member];
            bool is_below = xpi_bits_has(vertex->below, y.member);
            stray |= later->after & ~vertex->after;
            if (is_below)
                stray |= later->below & ~vertex->below;
            if (!xpi_bits_has(later->before, x.member) ||
                is_below != xpi_bits_has(later->above, x.member))
                return false;
        }
        if (xpi_bits_any(stray))
            return false;
    }
    return true;
}
