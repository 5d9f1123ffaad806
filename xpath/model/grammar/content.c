#include "xpath/model/grammar/content.h"

static bool three_meet(const uint64_t *a, const uint64_t *b, const uint64_t *c, size_t words)
{
    for (size_t i = 0; i < words; i++)
        if (a[i] & b[i] & c[i])
            return true;
    return false;
}

void xpi_content_spread(const xpi_element_type *type, const uint64_t *allowed, size_t words,
                        bool forward, bool *marked)
{
    /* Most edges lead to a later state, so one or two passes are the rule. */
    for (bool is_changed = allowed != NULL; is_changed;) {
        is_changed = false;
        for (size_t i = 0; i < type->edge_count; i++) {
            const xpi_content_edge *edge = &type->edges[forward ? i : type->edge_count - 1 - i];
            bool *target = &marked[forward ? edge->to : edge->from];
            if (!*target && marked[forward ? edge->from : edge->to] &&
                xpi_types_meet(edge->types, allowed, words))
                *target = is_changed = true;
        }
    }
}

bool xpi_content_embeds(xpi_arena *arena, const xpi_element_type *type, const uint64_t *allowed,
                        size_t words, const uint64_t *const *wanted, size_t count)
{
    xpi_arena_mark mark = xpi_arena_save(arena);
    bool *here = XPI_NEW_ARRAY(arena, bool, type->state_count);
    bool *next = XPI_NEW_ARRAY(arena, bool, type->state_count);
    here[0] = true;
    xpi_content_spread(type, allowed, words, true, here);
    for (size_t i = 0; i < count; i++) {
        for (size_t e = 0; e < type->edge_count; e++) {
            const xpi_content_edge *edge = &type->edges[e];
            if (here[edge->from] &&
                three_meet(edge->types, allowed ? allowed : wanted[i], wanted[i], words))
                next[edge->to] = true;
        }
        xpi_content_spread(type, allowed, words, true, next);
        memcpy(here, next, type->state_count * sizeof *here);
        memset(next, 0, type->state_count * sizeof *next);
    }
    bool can_end = false;
    for (uint32_t state = 0; state < type->state_count; state++)
        can_end |= here[state] && type->is_final[state];
    xpi_arena_rewind(arena, mark);
    return can_end;
}

/* Below, bit `s` of a word stands for the subset `s` of the wanted sets. */
static uint32_t subsets_served(const uint64_t *types, const uint64_t *allowed, size_t words,
                               const uint64_t *const *wanted, size_t count)
{
    uint32_t served = 0;
    for (size_t w = 0; w < words; w++) {
        uint64_t offered = types[w] & allowed[w];
        uint64_t of_use = 0;
        for (size_t i = 0; i < count; i++)
            of_use |= offered & wanted[i][w];
        served |= offered != 0;
        for (; of_use; of_use &= of_use - 1) {
            unsigned subset = 0;
            for (size_t i = 0; i < count; i++)
                subset |= (unsigned)(wanted[i][w] >> __builtin_ctzll(of_use) & 1) << i;
            served |= (uint32_t)1 << subset;
        }
    }
    return served;
}

static uint32_t unions_of(uint32_t left, uint32_t right)
{
    uint32_t unions = 0;
    for (; left; left &= left - 1)
        for (uint32_t rest = right; rest; rest &= rest - 1)
            unions |= (uint32_t)1 << (__builtin_ctz(left) | __builtin_ctz(rest));
    return unions;
}

bool xpi_content_holds_all(xpi_arena *arena, const xpi_element_type *type, const uint64_t *allowed,
                           size_t words, const uint64_t *const *wanted, size_t count)
{
    xpi_arena_mark mark = xpi_arena_save(arena);
    uint32_t *served = XPI_NEW_ARRAY(arena, uint32_t, type->edge_count);
    uint32_t *reached = XPI_NEW_ARRAY(arena, uint32_t, type->state_count);
    for (size_t e = 0; e < type->edge_count; e++)
        served[e] = subsets_served(type->edges[e].types, allowed, words, wanted, count);
    reached[0] = 1;
    for (bool is_changed = true; is_changed;) {
        is_changed = false;
        for (size_t e = 0; e < type->edge_count; e++) {
            const xpi_content_edge *edge = &type->edges[e];
            uint32_t fresh = unions_of(reached[edge->from], served[e]) & ~reached[edge->to];
            reached[edge->to] |= fresh;
            is_changed |= fresh != 0;
        }
    }
    bool can_end = false;
    for (uint32_t state = 0; state < type->state_count; state++)
        can_end |= type->is_final[state] && reached[state] >> ((1U << count) - 1);
    xpi_arena_rewind(arena, mark);
    return can_end;
}

void xpi_content_siblings(xpi_arena *arena, const xpi_element_type *type, const uint64_t *from,
                          size_t words, bool forward, uint64_t *out)
{
    xpi_arena_mark mark = xpi_arena_save(arena);
    bool *marked = XPI_NEW_ARRAY(arena, bool, type->state_count);
    for (size_t e = 0; e < type->edge_count; e++)
        if (xpi_types_meet(type->edges[e].types, from, words))
            marked[forward ? type->edges[e].to : type->edges[e].from] = true;
    xpi_content_spread(type, type->children, words, forward, marked);
    for (size_t e = 0; e < type->edge_count; e++)
        if (marked[forward ? type->edges[e].from : type->edges[e].to])
            xpi_types_add_all(out, type->edges[e].types, words);
    xpi_arena_rewind(arena, mark);
}

/* The best way found to a state, with so many of the wanted children behind it. */
typedef struct {
    uint64_t size; /* plus 1; 0 while there is none */
    uint32_t from;
    xpi_planned_child last;
} route;

static xpi_type smallest(const xpi_schema *schema, const uint64_t *a, const uint64_t *b,
                         const uint64_t *c)
{
    xpi_type best = XPI_NO_TYPE;
    uint32_t best_size = 0;
    for (size_t w = 0; w < schema->words; w++) {
        for (uint64_t rest = a[w] & b[w] & c[w]; rest; rest &= rest - 1) {
            xpi_type type = (xpi_type)(w * 64 + (size_t)__builtin_ctzll(rest));
            uint32_t size = schema->types[type].least_size;
            if (size && (!best_size || size < best_size)) {
                best = type;
                best_size = size;
            }
        }
    }
    return best;
}

static bool improve(const xpi_schema *schema, const route *before, route *after,
                    const xpi_content_edge *edge, xpi_planned_child child)
{
    if (child.type == XPI_NO_TYPE || !before[edge->from].size)
        return false;
    uint64_t size = before[edge->from].size + schema->types[child.type].least_size;
    if (after[edge->to].size && after[edge->to].size <= size)
        return false;
    after[edge->to] = (route){size, edge->from, child};
    return true;
}

static void read_plan(xpi_arena *arena, const route *routes, size_t states, size_t row,
                      uint32_t state, xpi_content_plan *plan)
{
    *plan = (xpi_content_plan){.size = routes[row * states + state].size - 1};
    for (const route *at = &routes[row * states + state]; at != routes;) {
        XPI_PUSH(arena, &plan->children, at->last);
        row -= at->last.is_wanted;
        at = &routes[row * states + at->from];
    }
    for (size_t i = 0, j = plan->children.count; i + 1 < j; i++, j--) {
        xpi_planned_child swapped = plan->children.items[i];
        plan->children.items[i] = plan->children.items[j - 1];
        plan->children.items[j - 1] = swapped;
    }
}

bool xpi_content_plan_least(xpi_arena *arena, const xpi_schema *schema,
                            const xpi_element_type *type, const uint64_t *allowed,
                            const uint64_t *const *wanted, size_t count, xpi_content_plan *plan)
{
    if (count == 0 && type->is_final[0]) {
        *plan = (xpi_content_plan){0};
        return true;
    }
    size_t states = type->state_count;
    route *routes = XPI_NEW_ARRAY(arena, route, (count + 1) * states);
    xpi_type *filler = XPI_NEW_ARRAY(arena, xpi_type, type->edge_count);
    for (size_t e = 0; e < type->edge_count; e++) {
        const xpi_content_edge *edge = &type->edges[e];
        filler[e] =
            edge->from == edge->to ? XPI_NO_TYPE : smallest(schema, edge->types, allowed, allowed);
    }
    routes[0].size = 1;
    for (size_t i = 0; i <= count; i++) {
        route *row = routes + i * states;
        for (bool is_changed = true; is_changed;) {
            is_changed = false;
            for (size_t e = 0; e < type->edge_count; e++)
                is_changed |= improve(schema, row, row, &type->edges[e],
                                      (xpi_planned_child){filler[e], false});
        }
        for (size_t e = 0; i < count && e < type->edge_count; e++) {
            xpi_type child = smallest(schema, type->edges[e].types, allowed, wanted[i]);
            improve(schema, row, row + states, &type->edges[e], (xpi_planned_child){child, true});
        }
    }
    const route *last_row = routes + count * states;
    uint32_t best = UINT32_MAX;
    for (uint32_t state = 0; state < states; state++)
        if (type->is_final[state] && last_row[state].size &&
            (best == UINT32_MAX || last_row[state].size < last_row[best].size))
            best = state;
    if (best != UINT32_MAX)
        read_plan(arena, routes, states, count, best, plan);
    return best != UINT32_MAX;
}
