/* One-to-one matches. They differ from embeddings only where two parts that are not neighbours have
 * candidates in common. The problem is NP-hard, and there are two exact methods here:
 *
 * Splitting  Two different nodes differ in some bit of their rank, so for each such pair of parts
 * it tries each bit and deals the common candidates out by it. This suits few pairs. Searching
 * Branch and bound from each output in turn, under the scores of embeddings. Each branch is a pass
 * over the document, so this suits small documents. */
#include "analyzer/fuzzy/plan.h"

typedef struct {
    size_t parts[2];
    size_t bits; /* enough to number their common candidates */
} rivalry;

typedef XPI_VECTOR(rivalry) rivalries;

static rivalries find_rivalries(const xpi_plan *plan)
{
    rivalries found = {0};
    for (size_t b = 1; b < plan->count; b++) {
        for (size_t a = 0; a < b; a++) {
            size_t common = 0;
            for (size_t at = 0; plan->parts[b].above != a && at < plan->size; at++)
                common += plan->parts[a].candidates[at] & plan->parts[b].candidates[at];
            rivalry pair = {{a, b}, 1};
            while ((size_t)1 << pair.bits < common)
                pair.bits++;
            if (common > 0)
                XPI_PUSH(plan->arena, &found, pair);
        }
    }
    return found;
}

/* Raises `best` to the scores of the embeddings that keep all these pairs apart. */
static void split(xpi_plan *plan, const rivalry *pairs, size_t count, double *best)
{
    xpi_arena_mark mark = xpi_arena_save(plan->arena);
    if (count == 0) {
        double *scores = xpi_alloc_raw(plan->arena, plan->size * sizeof(double));
        xpi_plan_score(plan, false, scores);
        for (size_t at = 0; at < plan->size; at++)
            best[at] = scores[at] > best[at] ? scores[at] : best[at];
        xpi_arena_rewind(plan->arena, mark);
        return;
    }
    xpi_plan_part *parts[] = {&plan->parts[pairs->parts[0]], &plan->parts[pairs->parts[1]]};
    bool *whole[] = {parts[0]->candidates, parts[1]->candidates};
    for (size_t i = 0; i < 2; i++)
        parts[i]->candidates = xpi_copy(plan->arena, whole[i], plan->size);
    for (size_t deal = 0; deal < 2 * pairs->bits && !xpi_budget_is_spent(plan->closure->budget);
         deal++) {
        for (size_t at = 0, rank = 0; at < plan->size; at++) {
            if (!whole[0][at] || !whole[1][at])
                continue;
            parts[0]->candidates[at] = ((rank++ >> deal / 2) ^ deal) & 1;
            parts[1]->candidates[at] = !parts[0]->candidates[at];
        }
        split(plan, pairs + 1, count - 1, best);
    }
    for (size_t i = 0; i < 2; i++)
        parts[i]->candidates = whole[i];
    xpi_arena_rewind(plan->arena, mark);
}

typedef struct {
    xpi_plan *plan;
    size_t placed; /* the parts before this one have nodes */
    uint32_t nodes[XPI_MAX_PATTERN_NODES];
    double arcs[XPI_MAX_PATTERN_NODES];
    double *source; /* XPI_NO_SCORE throughout, between uses */
    double best;
} search;

/* The score of a placed part, if the parts that are not placed get their best. */
static double bound(const search *self, size_t index)
{
    const xpi_plan *plan = self->plan;
    double score = XPI_NO_SCORE;
    for (size_t i = index + 1; i < plan->count; i++) {
        const xpi_plan_part *below = &plan->parts[i];
        if (below->above == index)
            score = xpi_plan_fold(plan, score,
                                  i < self->placed ? xpi_join_arc(plan->closure, below->join,
                                                                  self->arcs[i], bound(self, i))
                                                   : below->gives[self->nodes[index]]);
    }
    return score;
}

/* The nodes that have a score, best first. */
static xpi_ranking by_score(const xpi_plan *plan, const double *scores)
{
    xpi_ranking all = {.arena = plan->arena, .limit = SIZE_MAX};
    for (uint32_t at = 0; at < plan->size; at++)
        if (scores[at] >= 0)
            xpi_ranking_add(&all, (xpi_match){.score = scores[at], .node = at});
    xpi_ranking_settle(&all);
    xpi_budget_spend(plan->closure->budget, 10 * (int64_t)all.matches.count);
    return all;
}

static void place_from(search *self, size_t index)
{
    xpi_plan *plan = self->plan;
    const xpi_plan_part *part = &plan->parts[index];
    xpi_arena_mark mark = xpi_arena_save(plan->arena);
    double *arcs = xpi_alloc_raw(plan->arena, plan->size * sizeof(double));
    self->source[self->nodes[part->above]] = 0;
    xpi_closure_best(plan->arena, plan->closure, self->source, XPI_JOIN_ARC_ALONE, part->candidates,
                     !part->is_outgoing, arcs);
    self->source[self->nodes[part->above]] = XPI_NO_SCORE;
    for (size_t i = 0; i < index; i++)
        arcs[self->nodes[i]] = XPI_NO_SCORE;
    double *promises = xpi_alloc_raw(plan->arena, plan->size * sizeof(double));
    for (size_t at = 0; at < plan->size; at++)
        promises[at] = arcs[at] < 0 || part->scores[at] < 0
                           ? XPI_NO_SCORE
                           : xpi_join_arc(plan->closure, part->join, arcs[at], part->scores[at]);
    xpi_ranking choices = by_score(plan, promises);
    const double rounding = 1e-12;
    for (size_t i = 0; i < choices.matches.count && !xpi_budget_is_spent(plan->closure->budget);
         i++) {
        self->nodes[index] = choices.matches.items[i].node;
        self->arcs[index] = arcs[self->nodes[index]];
        self->placed = index + 1;
        double most = bound(self, 0);
        xpi_budget_spend(plan->closure->budget, (int64_t)(plan->count * plan->count / 4));
        if (most <= self->best + rounding)
            break;
        if (self->placed == plan->count)
            self->best = most;
        else
            place_from(self, index + 1);
    }
    xpi_arena_rewind(plan->arena, mark);
}

static void search_outputs(xpi_plan *plan, size_t limit, double *scores)
{
    xpi_plan_score(plan, true, scores);
    xpi_ranking outputs = by_score(plan, scores);
    for (size_t at = 0; at < plan->size; at++)
        scores[at] = XPI_NO_SCORE;
    search self = {.plan = plan,
                   .source = xpi_copy(plan->arena, scores, plan->size * sizeof(double))};
    xpi_ranking found = {.arena = plan->arena, .limit = limit};
    for (size_t i = 0; i < outputs.matches.count && !xpi_budget_is_spent(plan->closure->budget);
         i++) {
        xpi_match output = outputs.matches.items[i];
        if (found.is_full && xpi_match_precedes(found.last, output))
            break;
        self.nodes[0] = output.node;
        self.best = XPI_NO_SCORE;
        place_from(&self, 1);
        output.score = scores[output.node] = self.best;
        if (output.score >= 0)
            xpi_ranking_add(&found, output);
    }
}

void xpi_plan_score_injective(xpi_plan *plan, size_t limit, double *scores)
{
    rivalries pairs = find_rivalries(plan);
    double deals = 1;
    for (size_t i = 0; i < pairs.count; i++)
        deals *= 2 * (double)pairs.items[i].bits;
    size_t outputs = 0;
    for (size_t at = 0; at < plan->size; at++) {
        outputs += plan->parts[0].candidates[at];
        scores[at] = XPI_NO_SCORE;
    }
    if (pairs.count == 0 || deals <= (double)outputs)
        split(plan, pairs.items, pairs.count, scores);
    else
        search_outputs(plan, limit, scores);
}
