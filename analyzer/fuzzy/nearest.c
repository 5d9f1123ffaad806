#include "analyzer/fuzzy/nearest.h"

#include "analyzer/fuzzy/match.h"

/* Under the product, each step away halves a match, and one that must climb is a little worse. */
static const double STEP_DOWN = 0.5;
static const double STEP_UP = 0.4;

enum {
    LOOK_UP_WORK = 100000000
};

struct xpi_sample {
    xpi_corpus corpus;
    double *down, *up; /* long enough for any of its graphs */
};

const xpi_sample *xpi_sample_read(xpi_arena *arena, const char *const *paths, size_t count,
                                  xpi_error *error)
{
    xpi_sample *sample = XPI_NEW(arena, xpi_sample);
    sample->corpus = (xpi_corpus){.arena = arena, .merges_paths = true};
    size_t most = 0;
    for (size_t i = 0; i < count; i++) {
        if (!xpi_corpus_add(&sample->corpus, paths[i], error))
            return NULL;
        size_t size = sample->corpus.graphs.items[i].nodes.count;
        most = size > most ? size : most;
    }
    sample->down = XPI_NEW_ARRAY(arena, double, most);
    sample->up = XPI_NEW_ARRAY(arena, double, most);
    for (size_t at = 0; at < most; at++) {
        sample->down[at] = STEP_DOWN;
        sample->up[at] = STEP_UP;
    }
    return sample;
}

static xpi_nearest describe(xpi_arena *arena, const xpi_corpus *corpus, xpi_match match)
{
    const xpi_graph *graph = &corpus->graphs.items[match.graph];
    XPI_VECTOR(const xpi_tag *) steps = {0};
    for (uint32_t at = match.node;; at = graph->nodes.items[at].parent) {
        XPI_PUSH(arena, &steps, &corpus->tags.items[graph->nodes.items[at].tag]);
        if (at == 0)
            break;
    }
    xpi_buffer path = {.arena = arena};
    const char *home = ""; /* the namespace of the last element */
    for (size_t i = steps.count; i-- > 0;) {
        xpi_name name = steps.items[i]->name;
        xpi_appendf(&path, "/%s%s%s%s", steps.items[i]->is_attribute ? "@" : "",
                    name.prefix ? name.prefix : "", name.prefix ? ":" : "", name.local);
        if (!steps.items[i]->is_attribute)
            home = name.uri;
    }
    return (xpi_nearest){.path = path.bytes,
                         .uri = steps.items[0]->name.uri,
                         .file = graph->file,
                         .line = graph->nodes.items[match.node].line,
                         .sentence =
                             xpi_format(arena, "in the sample, the nearest is %s%s%s", path.bytes,
                                        *home ? ", in the namespace " : "", home)};
}

xpi_nearest xpi_sample_nearest(xpi_arena *arena, const xpi_sample *sample, const xpi_expr *context,
                               const xpi_expr *expr)
{
    const xpi_corpus *corpus = &sample->corpus;
    xpi_pattern pattern = xpi_pattern_near(arena, corpus, context, expr);
    xpi_budget budget = xpi_budget_of(LOOK_UP_WORK, 0);
    xpi_ranking ranking = {.arena = arena, .limit = 1};
    xpi_arena *scratch = xpi_arena_child(arena);
    for (size_t i = 0; i < corpus->graphs.count; i++) {
        xpi_closure closure = {.graph = &corpus->graphs.items[i],
                               .down = sample->down,
                               .up = sample->up,
                               .norm = {.kind = XPI_NORM_PRODUCT},
                               .budget = &budget};
        xpi_match_pattern(scratch, corpus, &closure, &pattern, XPI_MATCH_SIMULATION, &ranking);
    }
    xpi_arena_destroy(scratch);
    xpi_ranking_settle(&ranking);
    if (ranking.matches.count == 0 && context)
        return xpi_sample_nearest(arena, sample, NULL, expr);
    if (ranking.matches.count == 0 || xpi_budget_is_spent(&budget))
        return (xpi_nearest){0};
    return describe(arena, corpus, ranking.matches.items[0]);
}
