#include "analyzer/fuzzy/locate.h"

#include "xpath/syntax/print.h"

struct xpi_locator {
    xpi_arena *arena;
    const xpi_corpus *corpus;
    const xpi_map *prefixes;
    uint32_t **positions; /* by graph and node, made on demand; 0 if the step needs none */
    XPI_VECTOR(uint32_t) ancestors;
};

xpi_locator *xpi_locator_new(xpi_arena *arena, const xpi_corpus *corpus, const xpi_map *prefixes)
{
    xpi_locator *self = XPI_NEW(arena, xpi_locator);
    self->arena = arena;
    self->corpus = corpus;
    self->prefixes = prefixes;
    self->positions = XPI_NEW_ARRAY(arena, uint32_t *, corpus->graphs.count);
    return self;
}

/* NULL if the name cannot be written. */
static const char *prefix_of(const xpi_locator *self, const xpi_tag *tag)
{
    if (strcmp(tag->name.uri, XPI_XML_NAMESPACE) == 0)
        return "xml";
    if (tag->is_attribute && !*tag->name.uri)
        return "";
    const char *prefix = xpi_map_get(self->prefixes, tag->name.uri);
    return prefix && (*prefix || !tag->is_attribute) ? prefix : NULL;
}

static uint32_t *find_positions(const xpi_locator *self, const xpi_graph *graph)
{
    xpi_arena *arena = self->arena;
    const xpi_graph_node *nodes = graph->nodes.items;
    const xpi_tag *tags = self->corpus->tags.items;
    size_t tag_count = self->corpus->tags.count;
    uint32_t count = (uint32_t)graph->nodes.count;
    uint32_t *positions = XPI_NEW_ARRAY(arena, uint32_t, count);
    xpi_arena_mark mark = xpi_arena_save(arena);
    uint32_t *first = XPI_NEW_ARRAY(arena, uint32_t, count);
    uint32_t *next = XPI_NEW_ARRAY(arena, uint32_t, count);
    for (uint32_t at = count - 1; at > 0; at--) {
        next[at] = first[nodes[at].parent];
        first[nodes[at].parent] = at;
    }
    /* Siblings are counted by tag, and after those by local name; `own` says which a step uses. */
    uint32_t *seen = XPI_NEW_ARRAY(arena, uint32_t, 2 * tag_count);
    size_t *own = XPI_NEW_ARRAY(arena, size_t, tag_count);
    for (size_t tag = 0; tag < tag_count; tag++)
        own[tag] = tags[tag].is_attribute || prefix_of(self, &tags[tag])
                       ? tag
                       : tag_count + tags[tag].local_number;
    for (uint32_t parent = 0; parent < count; parent++) {
        for (uint32_t at = first[parent]; at; at = next[at]) {
            seen[nodes[at].tag]++;
            seen[tag_count + tags[nodes[at].tag].local_number]++;
            positions[at] = seen[own[nodes[at].tag]];
        }
        for (uint32_t at = first[parent]; at; at = next[at])
            positions[at] = seen[own[nodes[at].tag]] > 1 ? positions[at] : 0;
        for (uint32_t at = first[parent]; at; at = next[at])
            seen[nodes[at].tag] = seen[tag_count + tags[nodes[at].tag].local_number] = 0;
    }
    xpi_arena_rewind(arena, mark);
    return positions;
}

static void append_step(const xpi_locator *self, xpi_buffer *out, const xpi_tag *tag)
{
    const char *prefix = prefix_of(self, tag);
    xpi_append(out, tag->is_attribute ? "/@" : "/");
    if (prefix) {
        xpi_appendf(out, "%s%s%s", prefix, *prefix ? ":" : "", tag->name.local);
        return;
    }
    xpi_appendf(out, "*[local-name()='%s']", tag->name.local);
    if (tag->is_attribute) {
        xpi_append(out, "[namespace-uri()=");
        xpi_print_string(out, tag->name.uri);
        xpi_append_char(out, ']');
    }
}

const char *xpi_locate(xpi_locator *locator, size_t graph, uint32_t node)
{
    const xpi_graph *tree = &locator->corpus->graphs.items[graph];
    if (!locator->positions[graph])
        locator->positions[graph] = find_positions(locator, tree);
    locator->ancestors.count = 0;
    for (; node > 0; node = tree->nodes.items[node].parent)
        XPI_PUSH(locator->arena, &locator->ancestors, node);
    XPI_PUSH(locator->arena, &locator->ancestors, 0);
    xpi_buffer out = {.arena = locator->arena};
    for (size_t i = locator->ancestors.count; i-- > 0;) {
        uint32_t at = locator->ancestors.items[i];
        append_step(locator, &out, &locator->corpus->tags.items[tree->nodes.items[at].tag]);
        if (locator->positions[graph][at])
            xpi_appendf(&out, "[%u]", (unsigned)locator->positions[graph][at]);
    }
    return xpi_buffer_text(&out);
}
