/* The public functions that run a fuzzy search and look at its matches. */
#include "analyzer/api/query.h"
#include "analyzer/fuzzy/api.h"
#include "analyzer/fuzzy/locate.h"

typedef struct {
    double score;
    const char *file, *path;
    unsigned line, column;
} found_node;

struct xpisect_matches {
    XPI_VECTOR(found_node) found;
    XPI_VECTOR(const char *) notes;
    const char *norm, *reason;
};

typedef struct {
    const xpisect_fuzzy *fuzzy;
    const char *query;
    const char *const *paths;
    size_t count;
    xpisect_matches *matches;
} searching;

static bool read_pattern(xpisect *analyzer, const char *text, xpi_pattern *pattern)
{
    xpisect_query query = {0};
    if (!xpi_parse_query(analyzer, analyzer->arena, text, 0, &query))
        return false;
    if (xpi_pattern_of(analyzer->arena,
                       query.expr->kind == XPI_EXPR_PATTERN ? query.expr->operands[0] : query.expr,
                       pattern, &analyzer->error.cause))
        return true;
    analyzer->error.query = 0;
    analyzer->error.text = query.text;
    return false;
}

/* NULL if some document has the name. */
static const char *note_on(xpi_arena *arena, const xpi_corpus *corpus, const xpi_pattern_node *node)
{
    for (size_t i = 0; i < corpus->tags.count; i++)
        if (corpus->tags.items[i].is_attribute == node->is_attribute &&
            xpi_names_meet(corpus->tags.items[i].name, node->name))
            return NULL;
    if (!node->name.local)
        return NULL;
    xpi_buffer out = {.arena = arena};
    xpi_appendf(&out, "no %s is named %s", node->is_attribute ? "attribute" : "element",
                node->name.local);
    if (node->name.uri)
        xpi_appendf(&out, " in the namespace %s", node->name.uri);
    const xpi_tag *like = xpi_corpus_likeliest(corpus, node->name.local, node->is_attribute);
    if (like)
        xpi_appendf(&out, ", but there is %s%s", like->is_attribute ? "@" : "", like->name.local);
    if (like && node->name.uri)
        xpi_appendf(&out, " in %s", *like->name.uri ? like->name.uri : "no namespace");
    return xpi_buffer_text(&out);
}

static void add_notes(xpi_arena *arena, const xpi_corpus *corpus, const xpi_pattern *pattern,
                      xpisect_matches *matches)
{
    xpi_map said = {0};
    for (size_t i = 0; i < pattern->nodes.count; i++) {
        const char *note = note_on(arena, corpus, &pattern->nodes.items[i]);
        if (note && xpi_map_intern(arena, &said, note, strlen(note)) == matches->notes.count)
            XPI_PUSH(arena, &matches->notes, note);
    }
}

/* From namespaces to the user's prefixes. */
static xpi_map user_prefixes(const xpisect *analyzer)
{
    xpi_map prefixes = {0};
    const char *usual = xpi_bound_uri(analyzer, "", 0);
    xpi_map_put(analyzer->arena, &prefixes, usual ? usual : "", "");
    for (size_t i = analyzer->prefix_count; i-- > 0;)
        if (*analyzer->prefixes[i].prefix)
            xpi_map_put(analyzer->arena, &prefixes, analyzer->prefixes[i].uri,
                        analyzer->prefixes[i].prefix);
    return prefixes;
}

static void add_matches(const xpisect *analyzer, const xpi_corpus *corpus,
                        const xpi_ranking *ranking, xpisect_matches *matches)
{
    xpi_map prefixes = user_prefixes(analyzer);
    xpi_locator *locator = xpi_locator_new(analyzer->arena, corpus, &prefixes);
    for (size_t i = 0; i < ranking->matches.count; i++) {
        xpi_match match = ranking->matches.items[i];
        const xpi_graph *graph = &corpus->graphs.items[match.graph];
        const xpi_graph_node *node = &graph->nodes.items[match.node];
        found_node found = {match.score, graph->file, xpi_locate(locator, match.graph, match.node),
                            node->line, node->column};
        XPI_PUSH(analyzer->arena, &matches->found, found);
    }
}

static void rank(const xpisect_fuzzy *fuzzy, const xpi_corpus *corpus, const xpi_pattern *pattern,
                 xpisect_matches *matches)
{
    const int64_t about_a_minute = INT64_C(6000000000);
    const xpisect *analyzer = fuzzy->analyzer;
    xpi_budget budget = xpi_budget_of(
        analyzer->effort.work ? analyzer->effort.work : about_a_minute, analyzer->effort.seconds);
    xpi_ranking ranking = {.arena = analyzer->arena, .limit = fuzzy->top};
    xpi_arena *scratch = xpi_arena_child(analyzer->arena);
    const xpi_path_counts *paths = xpi_count_paths(scratch, &fuzzy->weighting, corpus);
    for (size_t i = 0; i < corpus->graphs.count && !xpi_budget_is_spent(&budget); i++) {
        xpi_arena_mark mark = xpi_arena_save(scratch);
        const xpi_graph *graph = &corpus->graphs.items[i];
        const double *weights = xpi_arc_weights(scratch, &fuzzy->weighting, corpus, paths, graph);
        xpi_closure closure = {graph,        weights, weights, fuzzy->weighting.norm,
                               fuzzy->alpha, &budget};
        xpi_match_pattern(scratch, corpus, &closure, pattern, fuzzy->matching, &ranking);
        xpi_arena_rewind(scratch, mark);
    }
    xpi_arena_destroy(scratch);
    if (xpi_budget_is_spent(&budget)) {
        matches->reason = budget.timed_out ? "the time ran out" : "the budget ran out";
        return;
    }
    xpi_ranking_settle(&ranking);
    add_matches(analyzer, corpus, &ranking, matches);
}

static bool search(xpisect *analyzer, void *data)
{
    searching *job = data;
    bool has_paths = job->paths && job->count > 0;
    for (size_t i = 0; has_paths && i < job->count; i++)
        has_paths = job->paths[i] != NULL;
    if (!job->query || !has_paths)
        return xpi_refuse(analyzer, "a search needs a query and at least one document");
    xpi_pattern pattern = {0};
    if (!read_pattern(analyzer, job->query, &pattern))
        return false;
    const xpi_weighting *weighting = &job->fuzzy->weighting;
    xpi_corpus corpus = {.arena = analyzer->arena,
                         .reads_content = weighting->structure == XPI_STRUCTURE_SIZE,
                         .keeps_content = pattern.tests_content || weighting->term_share > 0,
                         .catalogs = (const char *const *)analyzer->catalogs};
    for (size_t i = 0; i < job->count; i++)
        if (!xpi_corpus_add(&corpus, job->paths[i], &analyzer->error.cause))
            return false;
    job->matches = XPI_NEW(analyzer->arena, xpisect_matches);
    job->matches->norm = xpi_norm_text(analyzer->arena, weighting->norm);
    add_notes(analyzer->arena, &corpus, &pattern, job->matches);
    rank(job->fuzzy, &corpus, &pattern, job->matches);
    return true;
}

const xpisect_matches *xpisect_fuzzy_search(xpisect_fuzzy *fuzzy, const char *query,
                                            const char *const *paths, size_t count)
{
    searching job = {fuzzy, query, paths, count, NULL};
    return fuzzy && xpi_enter(fuzzy->analyzer, search, &job) ? job.matches : NULL;
}

size_t xpisect_matches_count(const xpisect_matches *matches)
{
    return matches ? matches->found.count : 0;
}

static found_node found_at(const xpisect_matches *matches, size_t index)
{
    return index < xpisect_matches_count(matches) ? matches->found.items[index] : (found_node){0};
}

double xpisect_matches_score(const xpisect_matches *matches, size_t index)
{
    return found_at(matches, index).score;
}

const char *xpisect_matches_file(const xpisect_matches *matches, size_t index)
{
    return found_at(matches, index).file;
}

size_t xpisect_matches_line(const xpisect_matches *matches, size_t index)
{
    return found_at(matches, index).line;
}

size_t xpisect_matches_column(const xpisect_matches *matches, size_t index)
{
    return found_at(matches, index).column;
}

const char *xpisect_matches_path(const xpisect_matches *matches, size_t index)
{
    return found_at(matches, index).path;
}

const char *xpisect_matches_norm(const xpisect_matches *matches)
{
    return matches ? matches->norm : NULL;
}

const char *xpisect_matches_note(const xpisect_matches *matches, size_t index)
{
    return matches && index < matches->notes.count ? matches->notes.items[index] : NULL;
}

const char *xpisect_matches_reason(const xpisect_matches *matches)
{
    return matches ? matches->reason : NULL;
}
