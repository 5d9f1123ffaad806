/* Rankings against the paper's own method: the whole closure as a matrix, and every assignment. */
#include "analyzer/fuzzy/locate.h"
#include "analyzer/fuzzy/match.h"
#include "analyzer/fuzzy/weights.h"
#include "tests/support/random.h"
#include "xpath/syntax/parse.h"

#include <criterion/criterion.h>
#include <libxml/xpath.h>
#include <libxml/xpathInternals.h>
#include <math.h>

enum {
    MOST_NODES = 40,
    MOST_STEPS = 5
};

typedef struct {
    xpi_arena *arena;
    test_random *random;
    xpi_corpus corpus;
    const xpi_graph *graph;
    xpi_closure closure;
    xpi_matching matching;
    double arcs[MOST_NODES][MOST_NODES]; /* negative where there is none */

    struct {
        const char *name; /* "*", "a" or "@k" */
        const char *value;
        int parent;
    } steps[MOST_STEPS];
    int step_count, output;
    int image[MOST_STEPS]; /* -1 for a step that simulation leaves out */
    double best[MOST_NODES];
} trial;

static void write_element(xpi_buffer *out, test_random *random, size_t *left)
{
    static const char *const names[] = {"a", "a", "b", "b", "c"};
    const char *name = RANDOM_PICK(random, names);
    --*left;
    xpi_appendf(out, "<%s", name);
    if (random_chance(random, 25))
        xpi_appendf(out, " %s='%zu'", random_chance(random, 70) ? "k" : "b",
                    random_below(random, 2));
    xpi_append(out, random_chance(random, 40) ? ">1" : ">");
    bool is_top = out->length < 12;
    while (*left > 0 && random_chance(random, is_top ? 90 : 55))
        write_element(out, random, left);
    xpi_appendf(out, "</%s>", name);
}

/* Steps are numbered as they are written. */
static void write_step(trial *self, xpi_buffer *out, int parent, bool is_spine, int *left)
{
    static const char *const names[] = {"a", "a", "a", "b", "b", "b", "c", "*", "@k"};
    int at = self->step_count++;
    --*left;
    const char *name = self->steps[at].name = RANDOM_PICK(self->random, names);
    self->steps[at].parent = parent;
    self->steps[at].value = random_chance(self->random, 10) ? "1" : NULL;
    xpi_appendf(out, "%s%s", name, self->steps[at].value ? "[. = '1']" : "");
    while (*left > 0 && random_chance(self->random, 35)) {
        xpi_append(out, "[");
        write_step(self, out, at, false, left);
        xpi_append(out, "]");
    }
    if (is_spine)
        self->output = at;
    if (*left > 0 && random_chance(self->random, is_spine ? 85 : 40)) {
        xpi_append(out, random_chance(self->random, 80) ? "/" : "//");
        write_step(self, out, at, is_spine, left);
    }
}

static void spread(trial *self, size_t source, size_t at, size_t before, double weight)
{
    const xpi_graph_node *nodes = self->graph->nodes.items;
    self->arcs[source][at] = at == source || weight < self->closure.alpha - 1e-9 ? -1 : weight;
    for (size_t next = 0; next < self->graph->nodes.count; next++) {
        if (next == before || next == at || (nodes[next].parent != at && nodes[at].parent != next))
            continue;
        double step = self->closure.down[next > at ? next : at];
        spread(self, source, next, at,
               at == source ? step : xpi_norm_apply(self->closure.norm, weight, step));
    }
}

static bool fits(const trial *self, int step, size_t at, bool other_kind)
{
    const xpi_graph_node *node = &self->graph->nodes.items[at];
    const xpi_tag *tag = &self->corpus.tags.items[node->tag];
    const char *name = self->steps[step].name;
    const char *content = (tag->is_attribute ? self->graph->values : self->graph->text).bytes;
    bool is_attribute = *name == '@';
    return tag->is_attribute == (is_attribute != other_kind) &&
           (*name == '*' || strcmp(name + is_attribute, tag->name.local) == 0) &&
           (!self->steps[step].value ||
            (node->value.end == node->value.start + 1 && content[node->value.start] == '1'));
}

static double arc_of(const trial *self, int step)
{
    return self->arcs[self->image[self->steps[step].parent]][self->image[step]];
}

/* The arcs beyond `step`, seen from `from`, folded towards the output. Negative if there are none.
 */
static double fold(const trial *self, int step, int from)
{
    double score = -1;
    for (int next = 0; next < self->step_count; next++) {
        bool is_child = self->steps[next].parent == step;
        if (next == from || (!is_child && self->steps[step].parent != next))
            continue;
        double arc = arc_of(self, is_child ? next : step);
        double beyond = fold(self, next, step);
        double value = beyond < 0 ? arc : xpi_norm_apply(self->closure.norm, arc, beyond);
        score = score < 0 ? value : xpi_norm_apply(self->closure.norm, score, value);
    }
    return score;
}

static double score_assignment(const trial *self)
{
    xpi_norm norm = self->closure.norm;
    bool averages = norm.kind == XPI_NORM_MEAN || self->matching == XPI_MATCH_SIMULATION;
    if (self->step_count > 1 && !averages && !xpi_norm_is_triangular(norm))
        return fold(self, self->output, -1);
    double score = averages && self->step_count > 1 ? 0 : 1;
    for (int step = 1; step < self->step_count; step++) {
        if (!averages)
            score = xpi_norm_apply(norm, score, arc_of(self, step));
        else if (self->image[step] >= 0)
            score += arc_of(self, step) / (self->step_count - 1);
    }
    return score;
}

static bool is_on_spine(const trial *self, int step)
{
    int at = self->output;
    while (at > step)
        at = self->steps[at].parent;
    return at == step;
}

static void assign(trial *self, int step)
{
    if (step == self->step_count) {
        double *best = &self->best[self->image[self->output]];
        *best = fmax(*best, score_assignment(self));
        return;
    }
    bool has_parent = step == 0 || self->image[self->steps[step].parent] >= 0;
    for (size_t at = 0; has_parent && at < self->graph->nodes.count; at++) {
        self->image[step] = (int)at;
        bool is_free = true;
        for (int other = 0; self->matching == XPI_MATCH_ISOMORPHISM && other < step; other++)
            is_free &= self->image[other] != (int)at;
        if (is_free && fits(self, step, at, false) && (step == 0 || arc_of(self, step) >= 0))
            assign(self, step + 1);
    }
    self->image[step] = -1;
    if (self->matching == XPI_MATCH_SIMULATION && !is_on_spine(self, step))
        assign(self, step + 1);
}

static double presence(const trial *self, int step, size_t at)
{
    return fits(self, step, at, false) ? 1 : 0.5 * fits(self, step, at, true);
}

static void count_names(trial *self)
{
    for (size_t at = 0; at < self->graph->nodes.count; at++) {
        double sum = presence(self, self->output, at);
        for (int step = 0; sum > 0 && step < self->step_count; step++) {
            double most = 0;
            for (size_t to = 0; step != self->output && to < self->graph->nodes.count; to++)
                most = fmax(most, self->arcs[at][to] < 0 ? 0 : presence(self, step, to));
            sum += most;
        }
        self->best[at] = sum > 0 ? sum / self->step_count : -1;
    }
}

static void check_ranking(trial *self, const xpi_ranking *found, const char *story)
{
    size_t size = self->graph->nodes.count;
    for (size_t at = 0; at < size; at++) {
        spread(self, at, at, at, 0);
        self->best[at] = -1;
    }
    if (self->matching == XPI_MATCH_LEXICAL)
        count_names(self);
    else
        assign(self, 0);
    for (size_t rank = 0; rank < found->limit; rank++) {
        size_t next = 0;
        for (size_t at = 1; at < size; at++)
            next = self->best[at] > self->best[next] + 2e-9 ? at : next;
        if ((self->best[next] >= 0) != (rank < found->matches.count))
            cr_assert_fail("%s: %zu matches is wrong at rank %zu", story, found->matches.count,
                           rank);
        if (self->best[next] < 0)
            return;
        xpi_match match = found->matches.items[rank];
        double own = self->best[match.node];
        /* Scores within the rounding of each other may come in either order; equal ones may not. */
        if (fabs(match.score - own) > 1e-9 || own < self->best[next] - 4e-9 ||
            (match.node > next && own <= self->best[next]))
            cr_assert_fail("%s: rank %zu is node %u with %g, not node %zu with %g", story, rank,
                           match.node, match.score, next, self->best[next]);
        self->best[match.node] = -1;
    }
}

static xpi_weighting random_weighting(trial *self)
{
    static const double levels[] = {0, 0.2, 0.5, 0.7, 1};
    xpi_weighting weighting = {
        .structure = (xpi_structure)random_below(self->random, 3),
        .norm = {(xpi_norm_kind)random_below(self->random, XPI_NORM_POWER + 1),
                 RANDOM_PICK(self->random, levels)},
        .path_share = random_chance(self->random, 25),
        .term_share = random_chance(self->random, 25)};
    if (random_chance(self->random, 25))
        weighting.norm.kind = XPI_NORM_MEAN;
    for (const char *name = "a\0b\0c\0k\0"; *name; name += 2)
        if (random_chance(self->random, 50))
            xpi_map_put(self->arena, &weighting.tags, name,
                        (void *)&RANDOM_PICK(self->random, levels));
    return weighting;
}

static const char *load_document(trial *self, size_t elements)
{
    xpi_buffer xml = {.arena = self->arena};
    write_element(&xml, self->random, &elements);
    xpi_error error = {0};
    self->corpus = (xpi_corpus){.arena = self->arena, .keeps_content = true};
    if (!xpi_corpus_add_source(&self->corpus,
                               xpi_xml_decode(self->arena, NULL, xml.bytes, xml.length, &error),
                               &error))
        cr_assert_fail("%s: %s", xml.bytes, error.message);
    self->graph = &self->corpus.graphs.items[0];
    return xml.bytes;
}

static size_t run_trials(xpi_matching matching, uint64_t seed)
{
    static const double alphas[] = {0, 0, 0, 0.1, 0.3, 0.5};
    xpi_arena arena;
    xpi_arena_init(&arena, NULL);
    test_random random = random_from(seed);
    size_t matches = 0;
    for (size_t round = 0; round < random_rounds(2000); round++) {
        xpi_arena_clear(&arena);
        trial self = {.arena = &arena, .random = &random, .matching = matching};
        const char *xml = load_document(&self, 4 + random_below(&random, 15));
        xpi_buffer query = {.arena = &arena};
        write_step(&self, &query, -1, true, &(int){2 + (int)random_below(&random, MOST_STEPS - 1)});
        xpi_error error = {0};
        xpi_pattern pattern = {0};
        const xpi_expr *expr = xpi_parse_xpath(&arena, query.bytes, query.length, NULL, &error);
        if (!expr || !xpi_pattern_of(&arena, expr, &pattern, &error))
            cr_assert_fail("%s: %s", query.bytes, error.message);
        xpi_weighting weighting = random_weighting(&self);
        const double *weights =
            xpi_arc_weights(&arena, &weighting, &self.corpus,
                            xpi_count_paths(&arena, &weighting, &self.corpus), self.graph);
        xpi_budget budget = xpi_budget_of(INT64_MAX, 0);
        self.closure = (xpi_closure){
            self.graph, weights, weights, weighting.norm, RANDOM_PICK(&random, alphas), &budget};
        xpi_ranking ranking = {.arena = &arena, .limit = 1 + random_below(&random, 12)};
        xpi_match_pattern(xpi_arena_child(&arena), &self.corpus, &self.closure, &pattern, matching,
                          &ranking);
        xpi_ranking_settle(&ranking);
        check_ranking(&self, &ranking,
                      xpi_format(&arena, "round %zu, %s on %s by %s", round, query.bytes, xml,
                                 xpi_norm_text(&arena, weighting.norm)));
        matches += ranking.matches.count;
    }
    xpi_arena_destroy(&arena);
    return matches;
}

Test(matrix, embedding)
{
    cr_assert_gt(run_trials(XPI_MATCH_EMBEDDING, 901), 1000);
}

Test(matrix, isomorphism)
{
    cr_assert_gt(run_trials(XPI_MATCH_ISOMORPHISM, 902), 1000);
}

Test(matrix, simulation)
{
    cr_assert_gt(run_trials(XPI_MATCH_SIMULATION, 903), 1000);
}

Test(matrix, lexical)
{
    cr_assert_gt(run_trials(XPI_MATCH_LEXICAL, 904), 1000);
}

Test(paths, libxml2_finds_just_the_node_by_its_path)
{
    static const char xml[] =
        "<r xmlns:p='urn:p' xmlns:q='urn:q'><a p:k='' q:k='' k='' xml:lang=''/><p:a/><a><a/></a>"
        "<a xmlns='urn:q'><b/><b xmlns=''/><p:b/></a><q:a/></r>";
    xpi_arena arena;
    xpi_arena_init(&arena, NULL);
    xpi_error error = {0};
    xpi_corpus corpus = {.arena = &arena};
    cr_assert(xpi_corpus_add_source(&corpus, xpi_xml_decode(&arena, NULL, xml, strlen(xml), &error),
                                    &error));
    xpi_map prefixes = {0};
    xpi_map_put(&arena, &prefixes, "", "");
    xpi_map_put(&arena, &prefixes, "urn:p", "x");
    xpi_locator *locator = xpi_locator_new(&arena, &corpus, &prefixes);
    xmlDoc *document = xmlReadMemory(xml, (int)strlen(xml), NULL, NULL, XML_PARSE_NONET);
    xmlXPathContext *context = xmlXPathNewContext(document);
    xmlXPathRegisterNs(context, BAD_CAST "x", BAD_CAST "urn:p");
    xmlXPathObject *all = xmlXPathEval(BAD_CAST "//* | //@*", context);
    cr_assert_eq((size_t)all->nodesetval->nodeNr, corpus.graphs.items[0].nodes.count);
    for (int at = 0; at < all->nodesetval->nodeNr; at++) {
        const char *path = xpi_locate(locator, 0, (uint32_t)at);
        xmlXPathObject *one = xmlXPathEval(BAD_CAST path, context);
        cr_assert(one->nodesetval->nodeNr == 1 &&
                      one->nodesetval->nodeTab[0] == all->nodesetval->nodeTab[at],
                  "%s", path);
        xmlXPathFreeObject(one);
    }
    xmlXPathFreeObject(all);
    xmlXPathFreeContext(context);
    xmlFreeDoc(document);
    xpi_arena_destroy(&arena);
}
