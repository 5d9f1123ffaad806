/* Small automata from drafts. Two states of a draft become one if their empty moves lead to the
 * same choices, which is what keeps a long `(a | b | c)*` at one state. */
#include "xpath/model/grammar/build.h"
#include "xpath/model/grammar/content.h"

#include <stdlib.h>

typedef struct {
    xpi_arena *scratch;
    const xpi_draft_automaton *draft;
    uint32_t *first_move, *next_move; /* lists by state, of 1 + an index */
    uint32_t *seen_from;              /* 1 + the state whose closure last met this one */
    uint32_t *merged_into;            /* 1 + a state of the result */
    XPI_VECTOR(uint32_t) stack;
    XPI_VECTOR(uint32_t) choices;
    xpi_map states; /* each key lists the draft's states that offer a child or the end */
    int64_t *work;
} compiler;

static int by_number(const void *left, const void *right)
{
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static uint32_t merged_state(compiler *c, uint32_t origin)
{
    if (c->merged_into[origin])
        return c->merged_into[origin] - 1;
    c->choices.count = 0;
    c->seen_from[origin] = origin + 1;
    XPI_PUSH(c->scratch, &c->stack, origin);
    while (c->stack.count) {
        uint32_t state = c->stack.items[--c->stack.count];
        bool is_choice = state == 1;
        for (uint32_t i = c->first_move[state]; i; i = c->next_move[i - 1], *c->work -= 8) {
            const xpi_draft_move *move = &c->draft->moves.items[i - 1];
            is_choice |= move->type != XPI_NO_TYPE;
            if (move->type == XPI_NO_TYPE && c->seen_from[move->to] != origin + 1) {
                c->seen_from[move->to] = origin + 1;
                XPI_PUSH(c->scratch, &c->stack, move->to);
            }
        }
        if (is_choice)
            XPI_PUSH(c->scratch, &c->choices, state);
    }
    if (c->choices.count)
        qsort(c->choices.items, c->choices.count, sizeof(uint32_t), by_number);
    size_t merged =
        xpi_map_intern(c->scratch, &c->states, c->choices.count ? c->choices.items : &origin,
                       c->choices.count * sizeof(uint32_t));
    c->merged_into[origin] = (uint32_t)merged + 1;
    return (uint32_t)merged;
}

bool xpi_automaton_compile(xpi_arena *arena, xpi_arena *scratch, const xpi_draft_automaton *draft,
                           size_t words, xpi_element_type *type, int64_t *work)
{
    compiler c = {.scratch = scratch,
                  .draft = draft,
                  .first_move = XPI_NEW_ARRAY(scratch, uint32_t, draft->state_count),
                  .next_move = XPI_NEW_ARRAY(scratch, uint32_t, draft->moves.count),
                  .seen_from = XPI_NEW_ARRAY(scratch, uint32_t, draft->state_count),
                  .merged_into = XPI_NEW_ARRAY(scratch, uint32_t, draft->state_count),
                  .work = work};
    for (uint32_t i = (uint32_t)draft->moves.count; i > 0; i--) {
        c.next_move[i - 1] = c.first_move[draft->moves.items[i - 1].from];
        c.first_move[draft->moves.items[i - 1].from] = i;
    }
    XPI_VECTOR(xpi_content_edge) edges = {0};
    bool *is_final = XPI_NEW_ARRAY(arena, bool, draft->state_count);
    size_t *edge_to = XPI_NEW_ARRAY(scratch, size_t, draft->state_count); /* 1 + an index */
    merged_state(&c, 0);
    for (uint32_t from = 0; from < c.states.entries.count; from++) {
        xpi_map_entry choices = c.states.entries.items[from];
        size_t first_edge = edges.count;
        for (size_t at = 0; at < choices.length; at += sizeof(uint32_t)) {
            uint32_t state = 0;
            memcpy(&state, choices.key + at, sizeof state);
            is_final[from] |= state == 1;
            for (uint32_t i = c.first_move[state]; i; i = c.next_move[i - 1]) {
                const xpi_draft_move *move = &draft->moves.items[i - 1];
                if (--*work < 0)
                    return false;
                if (move->type == XPI_NO_TYPE)
                    continue;
                uint32_t to = merged_state(&c, move->to);
                if (edge_to[to] <= first_edge) {
                    *work -= 8 * ((int64_t)words + 8);
                    XPI_PUSH(arena, &edges,
                             (xpi_content_edge){from, to, xpi_types_new(arena, words)});
                    edge_to[to] = edges.count;
                }
                xpi_types_add((uint64_t *)edges.items[edge_to[to] - 1].types, move->type);
            }
        }
    }
    type->state_count = (uint32_t)c.states.entries.count;
    type->is_final = is_final;
    type->edges = edges.items;
    type->edge_count = edges.count;
    return true;
}

void xpi_automaton_trim(xpi_arena *arena, xpi_element_type *type, const uint64_t *kept,
                        size_t words)
{
    bool *is_reached = XPI_NEW_ARRAY(arena, bool, type->state_count);
    bool *can_end = xpi_copy(arena, type->is_final, type->state_count * sizeof(bool));
    is_reached[0] = true;
    xpi_content_spread(type, kept, words, true, is_reached);
    xpi_content_spread(type, kept, words, false, can_end);

    uint32_t *renamed = XPI_NEW_ARRAY(arena, uint32_t, type->state_count);
    bool *is_final = XPI_NEW_ARRAY(arena, bool, type->state_count);
    uint32_t state_count = 0;
    for (uint32_t state = 0; state < type->state_count; state++) {
        renamed[state] = state_count;
        if (state == 0 || (is_reached[state] && can_end[state]))
            is_final[state_count++] = type->is_final[state];
    }
    xpi_content_edge *edges = XPI_NEW_ARRAY(arena, xpi_content_edge, type->edge_count);
    size_t edge_count = 0;
    for (size_t i = 0; i < type->edge_count; i++) {
        const xpi_content_edge *edge = &type->edges[i];
        if (!is_reached[edge->from] || !can_end[edge->to] ||
            !xpi_types_meet(edge->types, kept, words))
            continue;
        uint64_t *types = xpi_types_copy(arena, edge->types, words);
        xpi_types_keep(types, kept, words);
        edges[edge_count++] = (xpi_content_edge){renamed[edge->from], renamed[edge->to], types};
    }
    type->state_count = state_count;
    type->is_final = is_final;
    type->edges = edges;
    type->edge_count = edge_count;
}
