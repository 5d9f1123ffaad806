#include "analyzer/fuzzy/graph.h"

#include "xpath/model/xml_reader.h"

enum {
    MOST_NODES = INT32_MAX,
    LONGEST_COMPARED_NAME = 64
};

typedef struct {
    xpi_corpus *corpus;
    xpi_graph graph;
    xpi_arena *scratch;
    xpi_map tags;  /* from the reader's pointers to the number of a tag */
    xpi_map paths; /* with `merges_paths`: from a parent and a tag, in the order of the nodes */
    uint32_t open;
} loader;

static uint32_t intern_tag(xpi_corpus *corpus, xpi_name name, bool is_attribute)
{
    xpi_arena *arena = corpus->arena;
    const char *local = xpi_format(arena, "%c%s", is_attribute ? '@' : '<', name.local);
    const char *full = xpi_format(arena, "%s %s", local, name.uri);
    size_t number = xpi_map_intern(arena, &corpus->tag_numbers, full, strlen(full));
    if (number == corpus->tags.count) {
        xpi_tag tag = {
            {full + strlen(local) + 1, local + 1,
             name.prefix ? xpi_copy_string(arena, name.prefix) : NULL},
            is_attribute,
            (uint32_t)xpi_map_intern(arena, &corpus->local_numbers, local, strlen(local))};
        XPI_PUSH(arena, &corpus->tags, tag);
    }
    return (uint32_t)number;
}

static uint32_t tag_of(loader *self, xpi_name name, bool is_attribute)
{
    uintptr_t key[] = {(uintptr_t)name.local, *name.uri ? (uintptr_t)name.uri : 0, is_attribute};
    xpi_map_entry *entry = xpi_map_insert(self->scratch, &self->tags, key, sizeof key);
    if (!entry->value) {
        uint32_t number = intern_tag(self->corpus, name, is_attribute);
        entry->value = xpi_copy(self->scratch, &number, sizeof number);
    }
    return *(const uint32_t *)entry->value;
}

static uint32_t add_node(loader *self, uint32_t tag, xpi_xml_place place, bool is_attribute)
{
    size_t number = self->graph.nodes.count;
    if (number == MOST_NODES || self->graph.text.length + self->graph.values.length > INT32_MAX)
        xpi_arena_exhausted(self->scratch);
    if (self->corpus->merges_paths) {
        uint32_t key[] = {number ? self->open : UINT32_MAX, tag};
        size_t known = xpi_map_intern(self->scratch, &self->paths, key, sizeof key);
        if (known < number)
            return (uint32_t)known;
    }
    uint32_t start = (uint32_t)(is_attribute ? self->graph.values : self->graph.text).length;
    XPI_PUSH(
        self->corpus->arena, &self->graph.nodes,
        (xpi_graph_node){
            self->open, tag & MOST_NODES, is_attribute, place.line, place.column, {start, start}});
    return (uint32_t)number;
}

static bool open_element(void *data, const xpi_xml_element *element)
{
    loader *self = data;
    self->open = add_node(self, tag_of(self, element->name, false), element->place, false);
    for (size_t i = 0; i < element->attribute_count; i++) {
        const xpi_xml_attribute *attribute = &element->attributes[i];
        uint32_t node = add_node(self, tag_of(self, attribute->name, true), element->place, true);
        if (self->corpus->keeps_content) {
            xpi_append_bytes(&self->graph.values, attribute->value, attribute->length);
            self->graph.nodes.items[node].value.end = (uint32_t)self->graph.values.length;
        }
    }
    return true;
}

static bool close_element(void *data)
{
    loader *self = data;
    xpi_graph_node *node = &self->graph.nodes.items[self->open];
    node->value.end = (uint32_t)self->graph.text.length;
    self->open = node->parent;
    return true;
}

static bool add_text(void *data, const char *text, size_t length, xpi_xml_place place)
{
    (void)place;
    loader *self = data;
    bool is_blank = strspn(text, " \t\r\n") == length;
    if (!is_blank)
        self->graph.nodes.items[self->open].has_content = true;
    if (self->corpus->keeps_content)
        xpi_append_bytes(&self->graph.text, is_blank ? " " : text, is_blank ? 1 : length);
    return true;
}

/* Room that is never written costs no memory, while growing in an arena would. */
static void reserve(xpi_corpus *corpus, xpi_graph *graph, size_t bytes)
{
    graph->text.arena = graph->values.arena = corpus->arena;
    if (corpus->merges_paths)
        return;
    graph->nodes.capacity = bytes / 12 + 1;
    graph->nodes.items =
        xpi_alloc_raw(corpus->arena, graph->nodes.capacity * sizeof *graph->nodes.items);
    if (!corpus->keeps_content)
        return;
    graph->text.capacity = graph->values.capacity = bytes + 1;
    graph->text.bytes = xpi_alloc_raw(corpus->arena, bytes + 1);
    graph->values.bytes = xpi_alloc_raw(corpus->arena, bytes + 1);
}

bool xpi_corpus_add_source(xpi_corpus *corpus, const xpi_source *source, xpi_error *error)
{
    loader self = {.corpus = corpus, .scratch = xpi_arena_child(corpus->arena)};
    self.graph.file = source->name ? xpi_copy_string(corpus->arena, source->name) : NULL;
    reserve(corpus, &self.graph, source->length);
    xpi_xml_handler handler = {.start = open_element,
                               .end = close_element,
                               .text =
                                   corpus->reads_content || corpus->keeps_content ? add_text : NULL,
                               .data = &self,
                               .catalogs = corpus->catalogs};
    bool is_read = xpi_xml_read(corpus->arena, source, &handler, error);
    xpi_arena_destroy(self.scratch);
    if (is_read)
        XPI_PUSH(corpus->arena, &corpus->graphs, self.graph);
    return is_read;
}

bool xpi_corpus_add(xpi_corpus *corpus, const char *path, xpi_error *error)
{
    xpi_arena *scratch = xpi_arena_child(corpus->arena);
    const xpi_source *source = xpi_xml_load(scratch, path, error);
    if (!source || !xpi_corpus_add_source(corpus, source, error))
        return false; /* the error may point into `scratch` */
    xpi_arena_destroy(scratch);
    return true;
}

static bool same_letter(char a, char b)
{
    return a == b ||
           ((a ^ b) == ('a' ^ 'A') && (a | ('a' ^ 'A')) >= 'a' && (a | ('a' ^ 'A')) <= 'z');
}

/* The edits that turn one name into the other, a swap of neighbours being one; case is free. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    uint8_t cost[LONGEST_COMPARED_NAME + 1][LONGEST_COMPARED_NAME + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            int least = (int)(i + j);
            if (i > 0 && j > 0) {
                least = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);
                least = cost[i - 1][j] < least ? cost[i - 1][j] + 1 : least;
                least = cost[i][j - 1] < least ? cost[i][j - 1] + 1 : least;
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] &&
                cost[i - 2][j - 2] < least)
                least = cost[i - 2][j - 2] + 1;
            cost[i][j] = (uint8_t)least;
        }
    }
    return cost[a_length][b_length];
}

const xpi_tag *xpi_corpus_likeliest(const xpi_corpus *corpus, const char *local, bool is_attribute)
{
    size_t length = strlen(local);
    size_t allowed = length < 4 ? 0 : 1 + (length >= 8);
    const xpi_tag *best = NULL;
    size_t best_cost = SIZE_MAX;
    for (size_t i = 0; i < corpus->tags.count; i++) {
        const xpi_tag *tag = &corpus->tags.items[i];
        size_t other = strlen(tag->name.local);
        size_t cost = 0;
        if (strcmp(tag->name.local, local) != 0) {
            if (length > LONGEST_COMPARED_NAME || other > LONGEST_COMPARED_NAME ||
                other + allowed < length || length + allowed < other)
                continue;
            cost = 1 + edit_distance(local, length, tag->name.local, other);
        }
        size_t ranked = 2 * cost + (tag->is_attribute != is_attribute);
        if (cost <= 1 + allowed && ranked < best_cost) {
            best = tag;
            best_cost = ranked;
        }
    }
    return best;
}
