#include "analyzer/fuzzy/plan.h"

static double *new_scores(xpi_arena *arena, size_t size)
{
    return xpi_alloc_raw(arena, size * sizeof(double));
}

double xpi_plan_fold(const xpi_plan *plan, double so_far, double value)
{
    if (so_far < 0)
        return value;
    return plan->sums ? so_far + value : xpi_norm_apply(plan->closure->norm, so_far, value);
}

double xpi_plan_finish(const xpi_plan *plan, double score)
{
    if (score < 0)
        return score;
    if (plan->count == 1)
        return 1;
    return plan->sums ? score / (double)(plan->count - 1) : score;
}

static void score_part(xpi_plan *plan, size_t index, bool keeps, double *scores)
{
    const bool *candidates = plan->parts[index].candidates;
    for (size_t at = 0; at < plan->size; at++)
        scores[at] = candidates[at] ? 0 : XPI_NO_SCORE;
    bool is_first = true;
    for (size_t i = index + 1; i < plan->count; i++) {
        xpi_plan_part *below = &plan->parts[i];
        if (below->above != index)
            continue;
        xpi_arena_mark mark = xpi_arena_save(plan->arena);
        below->scores = new_scores(plan->arena, plan->size);
        score_part(plan, i, keeps, below->scores);
        below->gives = new_scores(plan->arena, plan->size);
        xpi_closure_best(plan->arena, plan->closure, below->scores, below->join, candidates,
                         below->is_outgoing, below->gives);
        for (size_t at = 0; at < plan->size; at++) {
            if (scores[at] < 0)
                continue;
            if (below->gives[at] >= 0)
                scores[at] =
                    xpi_plan_fold(plan, is_first ? XPI_NO_SCORE : scores[at], below->gives[at]);
            else if (!below->is_optional)
                scores[at] = XPI_NO_SCORE;
        }
        is_first = false;
        if (!keeps)
            xpi_arena_rewind(plan->arena, mark);
    }
}

void xpi_plan_score(xpi_plan *plan, bool keeps, double *scores)
{
    score_part(plan, 0, keeps, scores);
}

typedef struct {
    const xpi_corpus *corpus;
    const xpi_pattern *pattern;
    xpi_matching matching;
    xpi_plan plan;
} matcher;

static bool *candidates_of(const matcher *self, const xpi_pattern_node *node, bool other_kind)
{
    const xpi_closure *closure = self->plan.closure;
    return xpi_pattern_candidates(self->plan.arena, node, other_kind, self->corpus, closure->graph,
                                  closure->budget);
}

/* Adds the node, which is reached from the node `from`, and all that lies beyond it. */
static void add_part(matcher *self, size_t node, size_t from, size_t above)
{
    xpi_plan *plan = &self->plan;
    const xpi_pattern_node *nodes = self->pattern->nodes.items;
    size_t index = plan->count++;
    bool is_outgoing = nodes[node].parent == from;
    plan->parts[index] =
        (xpi_plan_part){.node = &nodes[node],
                        .above = above,
                        .is_outgoing = is_outgoing,
                        .is_optional = is_outgoing && self->matching == XPI_MATCH_SIMULATION,
                        .candidates = candidates_of(self, &nodes[node], false)};
    for (size_t next = 0; next < self->pattern->nodes.count; next++)
        if (next != from && (nodes[next].parent == node || nodes[node].parent == next))
            add_part(self, next, node, index);
    if (plan->count > index + 1)
        plan->parts[index].join = plan->sums ? XPI_JOIN_BY_SUM : XPI_JOIN_BY_NORM;
}

/* A namesake of the other kind counts as half. */
static void score_lexically(matcher *self, double *scores)
{
    xpi_plan *plan = &self->plan;
    bool *wanted = candidates_of(self, plan->parts[0].node, true);
    for (size_t at = 0; at < plan->size; at++) {
        scores[at] = plan->parts[0].candidates[at] ? 1 : 0.5;
        wanted[at] |= plan->parts[0].candidates[at];
    }
    double *present = new_scores(plan->arena, plan->size);
    double *arcs[] = {new_scores(plan->arena, plan->size), new_scores(plan->arena, plan->size)};
    for (size_t i = 1; i < plan->count; i++) {
        const bool *namesakes[] = {plan->parts[i].candidates,
                                   candidates_of(self, plan->parts[i].node, true)};
        for (size_t kind = 0; kind < 2; kind++) {
            for (size_t at = 0; at < plan->size; at++)
                present[at] = namesakes[kind][at] ? 0 : XPI_NO_SCORE;
            xpi_closure_best(plan->arena, plan->closure, present, XPI_JOIN_ARC_ALONE, wanted, true,
                             arcs[kind]);
        }
        for (size_t at = 0; at < plan->size; at++)
            scores[at] += arcs[0][at] >= 0 ? 1 : 0.5 * (arcs[1][at] >= 0);
    }
    for (size_t at = 0; at < plan->size; at++)
        scores[at] = wanted[at] ? scores[at] / (double)plan->count : XPI_NO_SCORE;
}

static void score_output(matcher *self, size_t output, size_t limit, double *scores)
{
    xpi_plan *plan = &self->plan;
    plan->count = 0;
    add_part(self, output, XPI_NO_PATTERN_NODE, 0);
    if (self->matching == XPI_MATCH_LEXICAL) {
        score_lexically(self, scores);
        return;
    }
    if (self->matching == XPI_MATCH_ISOMORPHISM)
        xpi_plan_score_injective(plan, limit, scores);
    else
        xpi_plan_score(plan, false, scores);
    for (size_t at = 0; at < plan->size; at++)
        scores[at] = xpi_plan_finish(plan, scores[at]);
}

void xpi_match_pattern(xpi_arena *scratch, const xpi_corpus *corpus, const xpi_closure *closure,
                       const xpi_pattern *pattern, xpi_matching matching, xpi_ranking *ranking)
{
    size_t size = closure->graph->nodes.count;
    bool sums = closure->norm.kind == XPI_NORM_MEAN || matching == XPI_MATCH_SIMULATION;
    matcher self = {corpus,
                    pattern,
                    matching,
                    {.arena = scratch, .closure = closure, .size = size, .sums = sums}};
    xpi_arena_mark start = xpi_arena_save(scratch);
    double *best = new_scores(scratch, size);
    for (size_t i = 0; i < pattern->outputs.count; i++) {
        xpi_arena_mark mark = xpi_arena_save(scratch);
        double *scores = i == 0 ? best : new_scores(scratch, size);
        score_output(&self, pattern->outputs.items[i], ranking->limit, scores);
        for (size_t at = 0; i > 0 && at < size; at++)
            best[at] = scores[at] > best[at] ? scores[at] : best[at];
        xpi_arena_rewind(scratch, mark);
    }
    uint32_t graph = (uint32_t)(closure->graph - corpus->graphs.items);
    for (uint32_t at = 0; pattern->outputs.count > 0 && at < size; at++)
        if (best[at] >= 0)
            xpi_ranking_add(ranking, (xpi_match){best[at], graph, at});
    xpi_arena_rewind(scratch, start);
}
