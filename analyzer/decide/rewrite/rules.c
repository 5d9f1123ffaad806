#include "analyzer/decide/rewrite/rules.h"

static const xpi_kinds INSIDE_ELEMENT = XPI_KIND_ELEMENT | XPI_KIND_ATTRIBUTE | XPI_KIND_TEXT;

static void note(xpi_rules *self, const char *rule, unsigned x, const char *relation, unsigned y)
{
    if (self->trace)
        self->trace(self->trace_data, rule, x, relation, y);
}

static bool merge(xpi_rules *self, const char *rule, unsigned x, unsigned y)
{
    note(self, rule, x, "is", y);
    return xpi_graph_merge(self->graph, x, y);
}

static void put_above(xpi_rules *self, const char *rule, unsigned x, unsigned y)
{
    note(self, rule, x, "is at or above", y);
    xpi_graph_put_above(self->graph, x, y);
}

static void put_before(xpi_rules *self, const char *rule, unsigned x, unsigned y)
{
    note(self, rule, x, "is at or before", y);
    xpi_graph_put_before(self->graph, x, y);
}

static void offer(xpi_rules *self, xpi_split split)
{
    enum {
        KIND_COUNT = 8
    };
    unsigned failures = (unsigned)self->failures[split.x] + self->failures[split.y];
    split.score = failures * KIND_COUNT + split.kind;
    if (split.score > self->split.score)
        self->split = split;
}

static void offer_kinds(xpi_rules *self, unsigned x, xpi_kinds kinds, bool starts_with_last)
{
    offer(self, (xpi_split){.kind = XPI_SPLIT_KINDS,
                            .x = x,
                            .y = x,
                            .kinds = kinds,
                            .starts_with_last = starts_with_last});
}

/* Only comments and processing instructions stand beside the document element. */
static void place_in_document(xpi_rules *self, unsigned y)
{
    const xpi_vertex *vertex = &self->graph->vertices[y];
    if (xpi_bits_has(vertex->above, XPI_DOCUMENT_ELEMENT))
        return;
    if (!(vertex->kinds & ~INSIDE_ELEMENT))
        put_above(self, "one document element", XPI_DOCUMENT_ELEMENT, y);
    else if (vertex->kinds & XPI_KIND_DOCUMENT)
        offer_kinds(self, y, XPI_KIND_DOCUMENT, false);
    else if (vertex->kinds & INSIDE_ELEMENT)
        offer_kinds(self, y, INSIDE_ELEMENT, false);
}

static bool merge_attribute_of_same_name(xpi_rules *self, unsigned y)
{
    const xpi_vertex *vertices = self->graph->vertices;
    const xpi_vertex *vertex = &vertices[y];
    if (!vertex->local || !vertex->uri)
        return true;
    XPI_EACH_MEMBER (z, vertices[vertex->parent].below & ~xpi_bit(y)) {
        const xpi_vertex *other = &vertices[z.member];
        if (other->kinds == XPI_KIND_ATTRIBUTE && other->parent == vertex->parent &&
            xpi_name_equals(xpi_vertex_test(vertex).name, xpi_vertex_test(other).name))
            return merge(self, "unique attribute names", y, z.member);
    }
    return true;
}

static bool apply_data_model(xpi_rules *self, unsigned y)
{
    xpi_graph *graph = self->graph;
    const xpi_vertex *vertex = &graph->vertices[y];
    xpi_bits lower = vertex->below & ~xpi_bit(y);
    if (xpi_bits_any(lower)) {
        if ((vertex->kinds & ~XPI_KINDS_PARENT) && xpi_bits_any(lower & vertex->apart) &&
            !xpi_graph_narrow(graph, y, XPI_KINDS_PARENT))
            return false;
        if (vertex->is_leaf || !(vertex->kinds & XPI_KINDS_PARENT))
            return merge(self, "6", y, xpi_bits_first(lower));
    }
    if (y == 0)
        return true;
    if (vertex->kinds == XPI_KIND_DOCUMENT)
        return merge(self, "one document node", 0, y);
    if (vertex->kinds & XPI_KIND_DOCUMENT) {
        if (xpi_bits_has(vertex->apart, 0))
            return xpi_graph_narrow(graph, y, ~(xpi_kinds)XPI_KIND_DOCUMENT);
        if (xpi_bits_any(lower) && !(vertex->kinds & XPI_KIND_ELEMENT))
            offer_kinds(self, y, XPI_KIND_DOCUMENT, false);
    }
    if (self->trees == XPI_TREES_DOCUMENTS)
        place_in_document(self, y);
    if (vertex->kinds != XPI_KIND_ATTRIBUTE || vertex->parent == XPI_NO_VERTEX)
        return true;
    return xpi_graph_narrow(graph, vertex->parent, XPI_KIND_ELEMENT) &&
           merge_attribute_of_same_name(self, y);
}

/* An ancestor or self of y is y, or an ancestor or self of its parent. */
static bool climb_to_parent(xpi_rules *self, unsigned y)
{
    xpi_graph *graph = self->graph;
    unsigned p = graph->vertices[y].parent;
    const xpi_vertex *parent = &graph->vertices[p];
    XPI_EACH_MEMBER (x, graph->vertices[y].above & ~parent->above & ~xpi_bit(y)) {
        if (xpi_bits_has(parent->after & parent->apart, x.member))
            return merge(self, "13", x.member, y);
        if (!xpi_graph_may_merge(graph, x.member, y))
            put_above(self, "14", x.member, p);
        else
            offer(self, (xpi_split){.kind = XPI_SPLIT_ANCESTOR,
                                    .x = x.member,
                                    .y = y,
                                    .starts_with_last =
                                        self->prefers_apart && x.member != XPI_DOCUMENT_ELEMENT});
    }
    return true;
}

/* Each of `candidates` is at or below x, or before it. */
static void keep_subtree_whole(xpi_rules *self, unsigned x, xpi_bits candidates, xpi_bits likely)
{
    const xpi_vertex *vertex = &self->graph->vertices[x];
    XPI_EACH_MEMBER (z, candidates & ~vertex->before & ~vertex->below) {
        if (xpi_bits_has(vertex->after, z.member))
            put_above(self, "30", x, z.member);
        else
            offer(self, (xpi_split){.kind = XPI_SPLIT_SUBTREE,
                                    .x = x,
                                    .y = z.member,
                                    .starts_with_last = !xpi_bits_has(likely, z.member)});
    }
}

static bool apply_to_vertex(xpi_rules *self, unsigned y)
{
    xpi_graph *graph = self->graph;
    const xpi_vertex *vertex = &graph->vertices[y];
    xpi_bits others = ~xpi_bit(y);
    xpi_bits cycle = vertex->before & vertex->after & others;
    if (xpi_bits_any(cycle))
        return merge(self, "16", y, xpi_bits_first(cycle));
    if (!apply_data_model(self, y))
        return false;
    if (vertex->merged_into == y && vertex->parent != XPI_NO_VERTEX && !climb_to_parent(self, y))
        return false;
    if (vertex->merged_into != y)
        return true;
    /* Document order is a preorder. Among the ancestors of y, this is also rules 10 to 12. What is
     * above the parent, and before it, has been seen to there. */
    xpi_bits ancestors = vertex->above & others;
    if (vertex->parent != XPI_NO_VERTEX &&
        !xpi_bits_any(vertex->before & others & ~graph->vertices[vertex->parent].before))
        return true;
    XPI_EACH_MEMBER (x, ancestors) {
        keep_subtree_whole(self, x.member, vertex->before, vertex->above);
        self->work++;
    }
    return true;
}

static void apply_adjacency(xpi_rules *self, const xpi_adjacency *adjacency)
{
    const xpi_vertex *vertices = self->graph->vertices;
    unsigned x = xpi_graph_find(self->graph, adjacency->x);
    unsigned y = xpi_graph_find(self->graph, adjacency->y);
    unsigned p = vertices[x].parent;
    xpi_bits inside = vertices[p].below & ~xpi_bit(p);
    if (adjacency->kind == XPI_IS_LAST) {
        keep_subtree_whole(self, x, inside, (xpi_bits){0, 0});
    } else if (adjacency->kind == XPI_IS_FIRST) {
        XPI_EACH_MEMBER (z, inside & ~vertices[x].after) {
            if (xpi_bits_has(vertices[p].apart, z.member))
                put_before(self, "31", x, z.member);
            else
                offer(self, (xpi_split){.kind = XPI_SPLIT_FIRST, .x = x, .y = z.member});
        }
    } else {
        xpi_bits earlier = vertices[y].before & vertices[y].apart;
        keep_subtree_whole(self, x, inside & earlier, (xpi_bits){0, 0});
        XPI_EACH_MEMBER (z, inside & ~earlier & ~vertices[y].after & ~vertices[x].before &
                                ~vertices[x].below)
            offer(self, (xpi_split){.kind = XPI_SPLIT_NEXT, .x = x, .y = z.member, .z = y});
    }
    self->work += self->graph->count;
}

bool xpi_rules_saturate(xpi_rules *rules)
{
    xpi_graph *graph = rules->graph;
    do {
        graph->changed = false;
        rules->split = (xpi_split){.kind = XPI_SPLIT_NONE};
        /* Facts flow upwards, and later vertices tend to lie lower. */
        for (unsigned y = graph->count; y-- > 0;)
            if (graph->vertices[y].merged_into == y && !apply_to_vertex(rules, y))
                return false;
        rules->work += 2 * (int64_t)graph->count;
        for (const xpi_adjacency *each = rules->adjacencies; each; each = each->next)
            apply_adjacency(rules, each);
    } while (graph->changed);
    return true;
}

unsigned xpi_split_way_count(const xpi_split *split)
{
    return split->kind == XPI_SPLIT_NEXT ? 3 : 2;
}

bool xpi_rules_take(xpi_rules *rules, const xpi_split *split, unsigned way)
{
    xpi_graph *graph = rules->graph;
    unsigned x = split->x;
    unsigned y = split->y;
    if (split->starts_with_last)
        way = xpi_split_way_count(split) - 1 - way;
    switch (split->kind) {
    case XPI_SPLIT_NONE:
        break;
    case XPI_SPLIT_KINDS: {
        if (split->kinds == XPI_KIND_DOCUMENT)
            note(rules, "guess", x, way == 0 ? "is" : "is not", 0);
        else
            note(rules, "guess", x, way == 0 ? "needs" : "does not need", XPI_DOCUMENT_ELEMENT);
        return xpi_graph_narrow(graph, x, way == 0 ? split->kinds : ~split->kinds);
    }
    case XPI_SPLIT_ANCESTOR:
        if (way == 0)
            return merge(rules, "guess 13", x, y);
        put_above(rules, "guess 14", x, graph->vertices[y].parent);
        break;
    case XPI_SPLIT_FIRST:
        if (way == 0)
            return merge(rules, "guess 31", graph->vertices[x].parent, y);
        put_before(rules, "guess 31", x, y);
        break;
    case XPI_SPLIT_NEXT:
    case XPI_SPLIT_SUBTREE:
        if (way == 0) {
            put_above(rules, "guess 30", x, y);
        } else if (way == 1) {
            put_before(rules, "guess 29", y, x);
            return xpi_graph_put_apart(graph, x, y);
        } else {
            put_before(rules, "guess 36", split->z, y);
        }
        break;
    }
    return true;
}
