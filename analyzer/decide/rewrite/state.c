#include "analyzer/decide/rewrite/state.h"

#include "xpath/formula/values.h"

void xpi_state_init(xpi_state *state, xpi_arena *arena, const xpi_tree_formula *formula)
{
    state->arena = arena;
    state->log.used_count = 0;
    state->log.told_apart[0] = NULL;
    state->rules = (xpi_rules){.graph = xpi_graph_new(arena, &state->log, formula->trees),
                               .trees = formula->trees};
    state->side = (xpi_side_lists){0};
    state->placed = xpi_alloc_raw(arena, formula->variable_count * sizeof *state->placed);
    state->vertex_of = xpi_alloc_raw(arena, formula->variable_count);
    memset(state->vertex_of, XPI_NO_VERTEX, formula->variable_count);
    state->vertex_of[0] = 0;
}

xpi_snapshot xpi_state_save(xpi_state *state)
{
    const xpi_graph *graph = state->rules.graph;
    state->rules.work += graph->count;
    return (xpi_snapshot){xpi_copy(state->arena, graph, xpi_graph_size(graph->count)),
                          state->rules.adjacencies, state->side};
}

void xpi_state_restore(xpi_state *state, const xpi_snapshot *snapshot)
{
    for (size_t i = snapshot->side.placed_count; i < state->side.placed_count; i++)
        state->vertex_of[state->placed[i]] = XPI_NO_VERTEX;
    memcpy(state->rules.graph, snapshot->graph, xpi_graph_size(snapshot->graph->count));
    state->rules.adjacencies = snapshot->adjacencies;
    state->side = snapshot->side;
    state->log.told_apart[0] = NULL;
}

static unsigned place_at(xpi_state *self, xpi_variable variable, unsigned vertex)
{
    if (vertex != XPI_NO_VERTEX) {
        self->vertex_of[variable] = (uint8_t)vertex;
        self->placed[self->side.placed_count++] = variable;
    }
    return vertex;
}

static unsigned place(xpi_state *self, xpi_variable variable)
{
    unsigned vertex = xpi_state_vertex(self, variable);
    if (vertex != XPI_NO_VERTEX)
        return vertex;
    return place_at(self, variable, xpi_graph_add_vertex(self->rules.graph));
}

/* Spares a vertex, and a merge, where the constraint says which one a new variable has. */
static bool place_by_alias(xpi_state *self, const xpi_constraint *constraint)
{
    unsigned x = xpi_state_vertex(self, constraint->x);
    unsigned y = xpi_state_vertex(self, constraint->y);
    if ((x == XPI_NO_VERTEX) == (y == XPI_NO_VERTEX))
        return false;
    if (constraint->kind == XPI_IS_SAME) {
        place_at(self, x == XPI_NO_VERTEX ? constraint->x : constraint->y, x < y ? x : y);
        return true;
    }
    return x == XPI_NO_VERTEX &&
           place_at(self, constraint->x, self->rules.graph->vertices[y].parent) != XPI_NO_VERTEX;
}

/* Gives x and y one parent, which is a new vertex if neither has one. */
static bool put_siblings(xpi_state *self, unsigned x, unsigned y)
{
    xpi_graph *graph = self->rules.graph;
    unsigned parent = graph->vertices[x].parent;
    if (parent == XPI_NO_VERTEX)
        parent = graph->vertices[y].parent;
    if (parent == XPI_NO_VERTEX)
        parent = xpi_graph_add_vertex(graph);
    if (parent == XPI_NO_VERTEX) {
        self->side.overflows = true;
        return true;
    }
    xpi_graph_put_before(graph, x, y);
    return xpi_graph_put_parent(graph, parent, x) &&
           xpi_graph_put_parent(graph, xpi_graph_find(graph, parent), xpi_graph_find(graph, y));
}

static bool put_adjacency(xpi_state *self, xpi_constraint_kind kind, unsigned x, unsigned y)
{
    if (kind == XPI_IS_NEXT && !xpi_graph_put_apart(self->rules.graph, x, y))
        return false;
    if (!put_siblings(self, x, y))
        return false;
    if (!self->side.overflows) {
        xpi_adjacency adjacency = {kind, x, y, self->rules.adjacencies};
        self->rules.adjacencies = xpi_copy(self->arena, &adjacency, sizeof adjacency);
    }
    return true;
}

static void hold_fact(xpi_state *self, const xpi_constraint *constraint)
{
    xpi_held_fact *fact = xpi_alloc_raw(self->arena, sizeof *fact);
    *fact = (xpi_held_fact){constraint, self->side.facts};
    self->side.facts = fact;
    self->side.fact_count++;
}

static bool assume(xpi_state *self, const xpi_constraint *constraint)
{
    xpi_constraint_kind kind = constraint->kind;
    if ((kind == XPI_IS_SAME || kind == XPI_IS_CHILD) && place_by_alias(self, constraint))
        return true;
    xpi_graph *graph = self->rules.graph;
    unsigned x = place(self, constraint->x);
    unsigned y = place(self, constraint->y);
    if (x == XPI_NO_VERTEX || y == XPI_NO_VERTEX) {
        self->side.overflows = true;
        return true;
    }
    switch (kind) {
    case XPI_IS_SAME:
        return xpi_graph_merge(graph, x, y);
    case XPI_IS_DISTINCT:
        return xpi_graph_put_apart(graph, x, y);
    case XPI_IS_CHILD:
        return xpi_graph_put_parent(graph, x, y);
    case XPI_IS_DESCENDANT:
        xpi_graph_put_above(graph, x, y);
        break;
    case XPI_IS_BEFORE:
        xpi_graph_put_before(graph, x, y);
        break;
    case XPI_IS_SIBLING:
        return put_siblings(self, x, y);
    case XPI_IS_NEXT:
    case XPI_IS_FIRST:
    case XPI_IS_LAST:
        return put_adjacency(self, kind, x, y);
    case XPI_IS_LEAF:
        graph->vertices[x].is_leaf = true;
        break;
    case XPI_IS_TEST:
        return xpi_graph_put_test(graph, x, constraint);
    case XPI_IS_FACT:
        hold_fact(self, constraint);
        break;
    case XPI_IS_OTHER_VALUE:
    case XPI_IS_SAME_VALUE:
    case XPI_IS_UNCHECKED:
        self->side.ignores_something = true;
        return kind != XPI_IS_OTHER_VALUE || xpi_graph_put_apart(graph, x, y);
    }
    return true;
}

bool xpi_state_assume(xpi_state *state, const xpi_conjunction *conjunction)
{
    state->rules.work += 3 * (int64_t)conjunction->constraints.count + 1;
    for (size_t i = 0; i < conjunction->constraints.count; i++)
        if (!assume(state, &conjunction->constraints.items[i]))
            return false;
    for (size_t i = conjunction->choices.count; i-- > 0;) {
        xpi_open_choice *open = xpi_alloc_raw(state->arena, sizeof *open);
        *open = (xpi_open_choice){&conjunction->choices.items[i], state->side.choices};
        state->side.choices = open;
    }
    return true;
}

/* Global facts are gathered apart from all vertices. */
static unsigned holder_of(const xpi_state *self, const xpi_held_fact *fact)
{
    const xpi_constraint *constraint = fact->constraint;
    return constraint->fact.atom->is_global ? XPI_NO_VERTEX : xpi_state_vertex(self, constraint->x);
}

static bool facts_agree_at(xpi_state *self, unsigned holder, xpi_fact *facts)
{
    size_t count = 0;
    for (const xpi_held_fact *fact = self->side.facts; fact; fact = fact->next)
        if (holder_of(self, fact) == holder)
            facts[count++] = (xpi_fact){.atom = fact->constraint->fact.atom,
                                        .holds = fact->constraint->fact.holds};
    self->rules.work += (int64_t)(self->side.fact_count + 10 * count * count);
    if (count == 0 || !xpi_facts_conflict(self->arena, facts, count, NULL))
        return true;
    unsigned vertex = holder == XPI_NO_VERTEX ? 0 : holder;
    self->log.clash = (xpi_clash){.kind = XPI_CLASH_FACTS, .vertex = vertex, .other = vertex};
    return false;
}

bool xpi_state_facts_agree(xpi_state *state)
{
    if (!state->side.facts)
        return true;
    xpi_arena_mark mark = xpi_arena_save(state->arena);
    xpi_fact *facts = xpi_alloc_raw(state->arena, state->side.fact_count * sizeof *facts);
    xpi_bits holders = {0, 0};
    for (const xpi_held_fact *fact = state->side.facts; fact; fact = fact->next)
        if (holder_of(state, fact) != XPI_NO_VERTEX)
            holders |= xpi_bit(holder_of(state, fact));
    bool agree = facts_agree_at(state, XPI_NO_VERTEX, facts);
    XPI_EACH_MEMBER (holder, holders)
        agree = agree && facts_agree_at(state, holder.member, facts);
    xpi_arena_rewind(state->arena, mark);
    return agree;
}
