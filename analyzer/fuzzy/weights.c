#include "analyzer/fuzzy/weights.h"

#include "analyzer/fuzzy/table.h"
#include "xpath/base/unicode.h"

#include <math.h>

static const double NO_WEIGHT = -1;

bool xpi_tag_weights_parse(xpi_arena *arena, const xpi_source *source, xpi_map *tags,
                           xpi_error *error)
{
    xpi_table table = {0};
    if (!xpi_table_parse(arena, source, 1, "a tag and its weight, as: model 0.8", &table, error))
        return false;
    for (size_t i = 0; i < table.count; i++) {
        xpi_table_row *row = &table.items[i];
        const char *name = row->names[0];
        if (!xpi_is_ncname(name + (*name == '@')))
            return xpi_source_fail(arena, source, error, XPI_ERROR_SYNTAX, row->span,
                                   "a tag is a name with no prefix, or @name for attributes alone");
        const double *before = xpi_map_get(tags, name);
        if (before && *before != row->number)
            return xpi_source_fail(arena, source, error, XPI_ERROR_TYPE, row->span,
                                   "this tag has another weight already");
        xpi_map_put(arena, tags, name, &row->number);
    }
    return true;
}

/* 1 for what occurs once, and towards 0 for what is all there is. */
static double rarity(size_t count, size_t total)
{
    return 1 - log((double)count) / log((double)total + 1);
}

typedef XPI_VECTOR(size_t) counts;

static size_t count_key(xpi_arena *arena, xpi_map *keys, counts *tally, const void *key,
                        size_t length)
{
    size_t index = xpi_map_intern(arena, keys, key, length);
    if (index == tally->count)
        XPI_PUSH(arena, tally, 0);
    tally->items[index]++;
    return index;
}

struct xpi_path_counts {
    counts tally;
    size_t total;
    uint32_t **paths; /* by graph and node: an index into `tally` */
};

const xpi_path_counts *xpi_count_paths(xpi_arena *arena, const xpi_weighting *weighting,
                                       const xpi_corpus *corpus)
{
    if (weighting->path_share == 0)
        return NULL;
    xpi_path_counts *self = XPI_NEW(arena, xpi_path_counts);
    self->paths = XPI_NEW_ARRAY(arena, uint32_t *, corpus->graphs.count);
    xpi_map keys = {0};
    for (size_t i = 0; i < corpus->graphs.count; i++) {
        const xpi_graph *graph = &corpus->graphs.items[i];
        uint32_t *paths = self->paths[i] = XPI_NEW_ARRAY(arena, uint32_t, graph->nodes.count);
        for (size_t at = 0; at < graph->nodes.count; at++) {
            const xpi_graph_node *node = &graph->nodes.items[at];
            uint32_t key[] = {at ? paths[node->parent] : UINT32_MAX, node->tag};
            paths[at] = (uint32_t)count_key(arena, &keys, &self->tally, key, sizeof key);
        }
        self->total += graph->nodes.count;
    }
    return self;
}

/* The terms of one document. They are runs of letters and digits, in ASCII's lower case. */
typedef struct {
    xpi_arena *arena;
    xpi_buffer term;
    xpi_map keys;
    counts tally;
    XPI_VECTOR(uint32_t) occurrences; /* pairs of a tag and an index into `tally` */
} term_counter;

static void count_terms(term_counter *self, uint32_t tag, const xpi_buffer *text, xpi_span span)
{
    for (uint32_t at = span.start; at <= span.end; at++) {
        unsigned char byte = at < span.end ? (unsigned char)text->bytes[at] : ' ';
        if (byte >= 'A' && byte <= 'Z')
            byte += 'a' - 'A';
        if (byte >= 0x80 || (byte >= 'a' && byte <= 'z') || xpi_is_digit((char)byte)) {
            xpi_append_char(&self->term, (char)byte);
        } else if (self->term.length > 0) {
            size_t index = count_key(self->arena, &self->keys, &self->tally, self->term.bytes,
                                     self->term.length);
            XPI_PUSH(self->arena, &self->occurrences, tag);
            XPI_PUSH(self->arena, &self->occurrences, (uint32_t)index);
            self->term.length = 0;
        }
    }
}

/* By tag: the mean rarity of the terms in its own content. */
static double *term_weights(xpi_arena *arena, const xpi_corpus *corpus, const xpi_graph *graph)
{
    term_counter counter = {.arena = arena, .term = {.arena = arena}};
    const xpi_graph_node *nodes = graph->nodes.items;
    /* Backwards, so that an element's text is cut short by each child in turn. */
    uint32_t *ends = XPI_NEW_ARRAY(arena, uint32_t, graph->nodes.count);
    for (size_t at = 0; at < graph->nodes.count; at++)
        ends[at] = nodes[at].value.end;
    for (size_t at = graph->nodes.count; at-- > 0;) {
        const xpi_graph_node *node = &nodes[at];
        bool is_attribute = corpus->tags.items[node->tag].is_attribute;
        count_terms(&counter, node->tag, is_attribute ? &graph->values : &graph->text,
                    (xpi_span){node->value.start, ends[at]});
        if (is_attribute || at == 0)
            continue;
        count_terms(&counter, nodes[node->parent].tag, &graph->text,
                    (xpi_span){node->value.end, ends[node->parent]});
        ends[node->parent] = node->value.start;
    }
    double *weights = XPI_NEW_ARRAY(arena, double, corpus->tags.count);
    size_t *sizes = XPI_NEW_ARRAY(arena, size_t, corpus->tags.count);
    const uint32_t *pairs = counter.occurrences.items;
    for (size_t i = 0; i < counter.occurrences.count; i += 2) {
        weights[pairs[i]] +=
            rarity(counter.tally.items[pairs[i + 1]], counter.occurrences.count / 2);
        sizes[pairs[i]]++;
    }
    for (size_t tag = 0; tag < corpus->tags.count; tag++)
        weights[tag] = sizes[tag] ? weights[tag] / (double)sizes[tag] : NO_WEIGHT;
    return weights;
}

/* By tag. */
static double *given_weights(xpi_arena *arena, const xpi_map *tags, const xpi_corpus *corpus)
{
    double *weights = XPI_NEW_ARRAY(arena, double, corpus->tags.count);
    for (size_t i = 0; i < corpus->tags.count; i++) {
        const xpi_tag *tag = &corpus->tags.items[i];
        const double *given =
            tag->is_attribute ? xpi_map_get(tags, xpi_format(arena, "@%s", tag->name.local)) : NULL;
        if (!given)
            given = xpi_map_get(tags, tag->name.local);
        weights[i] = given ? *given : NO_WEIGHT;
    }
    return weights;
}

/* Equation 1. Content is a level below every node, so no arc weighs 0. */
static void weigh_by_depth(const xpi_graph *graph, double *weights)
{
    double deepest = 0;
    for (size_t at = 1; at < graph->nodes.count; at++) {
        weights[at] = weights[graph->nodes.items[at].parent] + 1;
        deepest = weights[at] > deepest ? weights[at] : deepest;
    }
    for (size_t at = 0; at < graph->nodes.count; at++)
        weights[at] = (deepest + 1 - weights[at]) / (deepest + 1);
}

/* Equation 2. The content of a node counts as one more. */
static void weigh_by_size(const xpi_graph *graph, double *weights)
{
    for (size_t at = graph->nodes.count; at-- > 0;) {
        weights[at] += 1 + graph->nodes.items[at].has_content;
        if (at > 0)
            weights[graph->nodes.items[at].parent] += weights[at];
    }
    for (size_t at = graph->nodes.count; at-- > 0;)
        weights[at] /= weights[0];
}

static double blend(const xpi_weighting *weighting, double by_path, double by_term)
{
    if (by_path < 0 || by_term < 0)
        return fmax(by_path, by_term);
    return (weighting->path_share * by_path + weighting->term_share * by_term) /
           (weighting->path_share + weighting->term_share);
}

double *xpi_arc_weights(xpi_arena *arena, const xpi_weighting *weighting, const xpi_corpus *corpus,
                        const xpi_path_counts *paths, const xpi_graph *graph)
{
    double *weights = XPI_NEW_ARRAY(arena, double, graph->nodes.count);
    if (weighting->structure == XPI_STRUCTURE_DEPTH)
        weigh_by_depth(graph, weights);
    else if (weighting->structure == XPI_STRUCTURE_SIZE)
        weigh_by_size(graph, weights);
    xpi_arena_mark mark = xpi_arena_save(arena);
    const double *given = given_weights(arena, &weighting->tags, corpus);
    const double *terms = weighting->term_share > 0 ? term_weights(arena, corpus, graph) : NULL;
    const uint32_t *path_of = paths ? paths->paths[graph - corpus->graphs.items] : NULL;
    for (size_t at = 0; at < graph->nodes.count; at++) {
        uint32_t tag = graph->nodes.items[at].tag;
        double own = given[tag];
        if (own < 0 && (paths || terms))
            own = blend(weighting,
                        paths ? rarity(paths->tally.items[path_of[at]], paths->total) : NO_WEIGHT,
                        terms ? terms[tag] : NO_WEIGHT);
        if (weighting->structure == XPI_STRUCTURE_NONE)
            weights[at] = own < 0 ? 1 : own;
        else if (own >= 0)
            weights[at] = xpi_norm_apply(weighting->norm, own, weights[at]);
    }
    xpi_arena_rewind(arena, mark);
    return weights;
}
