/* Each scored node makes an offer, which travels up the tree and then down, and keeps the weight of
 * its arc up to date. Norms are monotone, so a node need keep only the offers that no other beats
 * in every respect; there are few. An offer must not go back the way it came, so it is dropped only
 * if it is beaten from its own side, or from two different sides. */
#include "analyzer/fuzzy/closure.h"

/* An arc that leaves the wanted node is folded from the end that the offer has yet to reach. Unless
 * the norm is associative, the offer must carry the rest of the fold as a function. */
typedef enum {
    FOLDED, /* no need */
    AFFINE, /* known by its values at 0 and 1 */
    LISTED  /* known by the weights */
} fold_form;

typedef struct hop hop;
struct hop {
    double weight;
    const hop *next;
};

typedef struct offer offer;
struct offer {
    double arc, score;
    double low, high; /* the function at 0 and 1 */
    const hop *hops;
    uint32_t length;
    uint32_t side; /* the neighbour that it came from */
    offer *next;
};

typedef struct {
    xpi_arena *arena;
    const xpi_closure *closure;
    fold_form form;
    const double *scores;
    xpi_join join;
    offer **offers; /* by node; none is the node's own */
    offer *spare;
    int64_t work;
} pass;

double xpi_join_arc(const xpi_closure *closure, xpi_join join, double arc, double score)
{
    if (join == XPI_JOIN_BY_NORM)
        return xpi_norm_apply(closure->norm, arc, score);
    return join == XPI_JOIN_BY_SUM ? arc + score : arc;
}

static bool is_cut(const pass *self, double arc)
{
    const double rounding = 1e-9;
    return arc < self->closure->alpha - rounding;
}

static double fold_rest(pass *self, const offer *from, double value)
{
    if (self->form == AFFINE)
        return from->low + value * (from->high - from->low);
    for (const hop *at = from->hops; at; at = at->next)
        value = xpi_norm_apply(self->closure->norm, value, at->weight);
    self->work += 2 * (int64_t)from->length;
    return value;
}

static double arc_beyond(pass *self, const offer *from, double weight)
{
    self->work++;
    if (from->length == 0)
        return weight;
    return self->form == FOLDED ? xpi_norm_apply(self->closure->norm, from->arc, weight)
                                : fold_rest(self, from, weight);
}

static bool beats(pass *self, const offer *a, const offer *b)
{
    self->work++;
    if (a->arc < b->arc || a->score < b->score || a->low < b->low || a->high < b->high)
        return false;
    if (self->form != LISTED || a->low >= b->high)
        return true;
    if (a->length != b->length)
        return false;
    self->work += a->length;
    for (const hop *x = a->hops, *y = b->hops; x != y; x = x->next, y = y->next)
        if (x->weight < y->weight)
            return false;
    return true;
}

static bool is_needless(pass *self, const offer *list, const offer *it)
{
    const offer *winner = NULL;
    for (const offer *other = list; other; other = other->next) {
        if (other == it || !beats(self, other, it))
            continue;
        if (other->side == it->side || (winner && winner->side != other->side))
            return true;
        winner = other;
    }
    return false;
}

static void keep(pass *self, offer **list, offer made)
{
    if (is_needless(self, *list, &made))
        return;
    if (self->form == LISTED)
        made.hops = xpi_copy(self->arena, made.hops, sizeof(hop));
    offer *kept = self->spare ? self->spare : xpi_alloc_raw(self->arena, sizeof(offer));
    self->spare = self->spare ? self->spare->next : NULL;
    made.next = *list;
    *kept = made;
    *list = kept;
    for (offer **link = &kept->next; *link;) {
        offer *old = *link;
        if (beats(self, kept, old) && is_needless(self, kept, old)) {
            *link = old->next;
            old->next = self->spare;
            self->spare = old;
        } else {
            link = &old->next;
        }
    }
}

/* An edge that offers cross, and what becomes of them at its end. */
typedef struct {
    uint32_t from, to;
    double weight;
    double *best; /* NULL if the node is not wanted */
    bool passes_on;
} crossing;

static void carry(pass *self, const crossing *edge, const offer *from)
{
    xpi_norm norm = self->closure->norm;
    offer made = {.arc = arc_beyond(self, from, edge->weight),
                  .score = from->score,
                  .length = from->length + 1,
                  .side = edge->from};
    bool is_lost = is_cut(self, made.arc);
    if (edge->best && !is_lost) {
        double score = xpi_join_arc(self->closure, self->join, made.arc, made.score);
        *edge->best = score > *edge->best ? score : *edge->best;
    }
    if (!edge->passes_on || (is_lost && xpi_norm_is_triangular(norm)))
        return;
    hop first = {edge->weight, from->hops};
    if (self->form != FOLDED) {
        made.low = fold_rest(self, from, xpi_norm_apply(norm, 0, edge->weight));
        made.high = fold_rest(self, from, xpi_norm_apply(norm, 1, edge->weight));
    }
    made.hops = self->form == LISTED ? &first : NULL;
    keep(self, &self->offers[edge->to], made);
}

/* Returns false once the budget is spent. */
static bool cross(pass *self, crossing edge)
{
    if (self->scores[edge.from] >= 0)
        carry(self, &edge, &(offer){.score = self->scores[edge.from], .high = 1});
    for (const offer *from = self->offers[edge.from]; from; from = from->next)
        if (from->side != edge.to)
            carry(self, &edge, from);
    int64_t work = self->work;
    self->work = 0;
    return xpi_budget_spend(self->closure->budget, work);
}

void xpi_closure_best(xpi_arena *arena, const xpi_closure *closure, const double *scores,
                      xpi_join join, const bool *wanted, bool is_outgoing, double *best)
{
    const xpi_graph_node *nodes = closure->graph->nodes.items;
    uint32_t count = (uint32_t)closure->graph->nodes.count;
    xpi_arena_mark mark = xpi_arena_save(arena);
    pass self = {.arena = arena, .closure = closure, .scores = scores, .join = join};
    if (is_outgoing && !xpi_norm_is_triangular(closure->norm))
        self.form = xpi_norm_is_affine(closure->norm) ? AFFINE : LISTED;
    self.offers = XPI_NEW_ARRAY(arena, offer *, count);
    bool *is_wanted_below = XPI_NEW_ARRAY(arena, bool, count);
    for (uint32_t at = 0; at < count; at++)
        best[at] = XPI_NO_SCORE;
    /* An outgoing arc runs against its offer. */
    const double *rising = is_outgoing ? closure->down : closure->up;
    const double *falling = is_outgoing ? closure->up : closure->down;
    bool goes_on = xpi_budget_spend(closure->budget, count);
    for (uint32_t at = count - 1; at > 0 && goes_on; at--) {
        uint32_t parent = nodes[at].parent;
        is_wanted_below[parent] |= wanted[at] | is_wanted_below[at];
        if (scores[at] >= 0 || self.offers[at])
            goes_on = cross(&self, (crossing){at, parent, rising[at],
                                              wanted[parent] ? &best[parent] : NULL, true});
    }
    for (uint32_t at = 1; at < count && goes_on; at++)
        if (wanted[at] || is_wanted_below[at])
            goes_on = cross(&self, (crossing){nodes[at].parent, at, falling[at],
                                              wanted[at] ? &best[at] : NULL, is_wanted_below[at]});
    xpi_arena_rewind(arena, mark);
}
