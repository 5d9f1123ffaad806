#include "analyzer/decide/rewrite/rewrite.h"

#include "analyzer/decide/rewrite/clash_words.h"
#include "analyzer/decide/rewrite/read_off.h"
#include "analyzer/decide/rewrite/state.h"

enum {
    DEEPEST_SEARCH = 1000,
    CHOICES_COMPARED = 8,
    MOST_TRACE_LINES = 200,
    MOST_MERGES_TRIED = 24
};

typedef enum {
    SOLVED,
    REFUTED,
    GAVE_UP
} result;

typedef struct {
    xpi_state state;
    const xpi_tree_formula *formula;
    const xpi_rewrite_options *options;
    xpi_budget *budget;
    unsigned depth, trace_lines;
    bool skips_choices;
    const xpi_choice *last_failed;
    const char *reasons[2]; /* the first two clashes that read differently */
    bool used_facts;
    bool only_cycles; /* every clash was one of order, and not of tests */
} search;

static result solve(search *self);

/* Returns NULL for a vertex that no variable has. */
static const char *name_of(search *self, unsigned vertex)
{
    const xpi_state *state = &self->state;
    for (size_t i = 0; i < state->side.placed_count; i++) {
        xpi_variable variable = state->placed[i];
        if (xpi_state_vertex(state, variable) == vertex)
            return self->options->names ? self->options->names[variable]
                                        : xpi_format(state->arena, "x%u", (unsigned)variable);
    }
    return NULL;
}

static const char *traced_name(search *self, unsigned vertex)
{
    const char *name = vertex == 0 ? "top" : name_of(self, vertex);
    if (name)
        return name;
    if (vertex == XPI_DOCUMENT_ELEMENT && self->formula->trees == XPI_TREES_DOCUMENTS)
        return "the document element";
    return xpi_format(self->state.arena, "p%u", vertex);
}

static void trace_line(search *self, const char *line)
{
    if (self->trace_lines <= MOST_TRACE_LINES)
        xpi_appendf(self->options->trace, "    %*s%s\n", 2 * (int)self->depth, "",
                    self->trace_lines == MOST_TRACE_LINES ? "..." : line);
    self->trace_lines++;
}

static bool is_tracing(const search *self)
{
    return self->options->trace && self->trace_lines <= MOST_TRACE_LINES;
}

static void trace_step(void *data, const char *rule, unsigned x, const char *relation, unsigned y)
{
    search *self = data;
    if (is_tracing(self))
        trace_line(self, xpi_format(self->state.arena, "(%s) %s %s %s", rule, traced_name(self, x),
                                    relation, traced_name(self, y)));
}

static const char *clash_words(search *self)
{
    xpi_state *state = &self->state;
    xpi_roles roles = {.trees = self->formula->trees};
    const char *names[XPI_BITS_WIDTH];
    if (self->options->names) {
        for (unsigned v = 0; v < state->rules.graph->count; v++)
            names[v] = name_of(self, v);
        roles.names = names;
    }
    roles.selected = roles.names ? XPI_NO_VERTEX : state->vertex_of[self->formula->selected];
    roles.context = roles.names ? XPI_NO_VERTEX : state->vertex_of[self->formula->context];
    return xpi_clash_words(state->arena, state->rules.graph, &roles);
}

static result refuted(search *self)
{
    self->used_facts |= self->state.log.clash.kind == XPI_CLASH_FACTS;
    self->only_cycles &= self->state.log.clash.kind == XPI_CLASH_IDENTITY;
    bool wants_reason = self->options->wants_reason && !self->reasons[1];
    if (!wants_reason && !is_tracing(self))
        return REFUTED;
    const char *words = clash_words(self);
    if (is_tracing(self))
        trace_line(self, xpi_format(self->state.arena, "clash: %s", words));
    if (wants_reason && !xpi_same_text(self->reasons[0], words))
        self->reasons[self->reasons[0] ? 1 : 0] = words;
    return REFUTED;
}

/* Goes on from a guess, which `holds` unless it clashed at once. A refuted one is taken back. */
static result follow(search *self, bool holds, const xpi_snapshot *snapshot, xpi_arena_mark mark)
{
    const char *latest_reason = self->reasons[self->reasons[1] != NULL];
    self->depth++;
    result found = holds ? solve(self) : refuted(self);
    self->depth--;
    if (found != REFUTED)
        return found;
    xpi_state_restore(&self->state, snapshot);
    bool has_written = self->options->trace || latest_reason != self->reasons[!!self->reasons[1]];
    if (!has_written)
        xpi_arena_rewind(self->state.arena, mark);
    return REFUTED;
}

static result try_split(search *self)
{
    xpi_state *state = &self->state;
    xpi_split split = state->rules.split;
    xpi_snapshot snapshot = xpi_state_save(state);
    xpi_arena_mark mark = xpi_arena_save(state->arena);
    for (unsigned way = 0; way < xpi_split_way_count(&split); way++) {
        result found = follow(self, xpi_rules_take(&state->rules, &split, way), &snapshot, mark);
        if (found != REFUTED)
            return found;
        mark = xpi_arena_save(state->arena);
    }
    /* Coming back here first undoes the guesses that have no part in the failure, one by one. */
    uint16_t *failures = state->rules.failures;
    if (failures[split.x] < UINT16_MAX && failures[split.y] < UINT16_MAX - 1) {
        failures[split.x]++;
        failures[split.y]++;
    }
    return REFUTED;
}

/* By the tests alone, on the nodes that exist already. */
static bool looks_possible(search *self, const xpi_conjunction *alternative)
{
    for (size_t i = 0; i < alternative->constraints.count; i++) {
        const xpi_constraint *constraint = &alternative->constraints.items[i];
        unsigned x = xpi_state_vertex(&self->state, constraint->x);
        if (constraint->kind != XPI_IS_TEST || x == XPI_NO_VERTEX)
            continue;
        xpi_node_test known = xpi_vertex_test(&self->state.rules.graph->vertices[x]);
        if (!(known.kinds & constraint->test.kinds) ||
            !xpi_names_meet(known.name, constraint->test.name))
            return false;
    }
    self->state.rules.work += (int64_t)alternative->constraints.count;
    return true;
}

static size_t count_ways(search *self, const xpi_choice *choice, size_t enough)
{
    size_t ways = 0;
    for (size_t i = 0; i < choice->count && ways < enough; i++)
        ways += looks_possible(self, &choice->items[i]);
    self->state.rules.work += (int64_t)choice->count;
    return ways;
}

/* Takes the open choice that failed last, or else the one with the fewest ways. */
static const xpi_choice *take_choice(search *self)
{
    const xpi_open_choice *open = self->state.side.choices;
    const xpi_open_choice *best = open;
    size_t fewest = SIZE_MAX;
    for (unsigned i = 0; i < CHOICES_COMPARED && open && best->next && fewest; i++) {
        size_t ways =
            open->choice == self->last_failed ? 0 : count_ways(self, open->choice, fewest);
        if (ways < fewest) {
            fewest = ways;
            best = open;
        }
        open = open->next;
    }
    const xpi_open_choice *rest = best->next;
    for (open = self->state.side.choices; open != best; open = open->next) {
        xpi_open_choice copy = {open->choice, rest};
        rest = xpi_copy(self->state.arena, &copy, sizeof copy);
    }
    self->state.side.choices = rest;
    return best->choice;
}

/* Whether the graph fails whichever alternatives are taken, which spares trying them all. */
static result solve_without_choices(search *self, const xpi_snapshot *snapshot)
{
    self->skips_choices = true;
    result found = solve(self);
    self->skips_choices = false;
    xpi_state_restore(&self->state, snapshot);
    return found;
}

static result try_choice(search *self)
{
    xpi_state *state = &self->state;
    bool has_splits = state->rules.split.kind != XPI_SPLIT_NONE;
    const xpi_choice *choice = take_choice(self);
    if (choice->count == 0) {
        state->log.clash = (xpi_clash){.kind = XPI_CLASH_NO_ALTERNATIVE};
        return refuted(self);
    }
    xpi_snapshot snapshot = xpi_state_save(state);
    for (size_t i = 0; i < choice->count; i++) {
        xpi_arena_mark mark = xpi_arena_save(state->arena);
        if (is_tracing(self))
            trace_line(self, xpi_format(state->arena, "(guess) alternative %zu of %zu", i + 1,
                                        choice->count));
        bool holds = xpi_state_assume(state, &choice->items[i]);
        result found = follow(self, holds, &snapshot, mark);
        if (found != REFUTED)
            return found;
        if (holds && has_splits && i + 1 < choice->count) {
            has_splits = false;
            found = solve_without_choices(self, &snapshot);
            if (found != SOLVED)
                return found;
        }
    }
    self->last_failed = choice;
    return REFUTED;
}

static bool pay(search *self)
{
    int64_t work = self->state.rules.work;
    self->state.rules.work = 0;
    return xpi_budget_spend(self->budget, work);
}

static result solve(search *self)
{
    xpi_state *state = &self->state;
    if (!xpi_rules_saturate(&state->rules) || !xpi_state_facts_agree(state))
        return refuted(self);
    bool chooses = state->side.choices && !self->skips_choices;
    if (!chooses && state->rules.split.kind == XPI_SPLIT_NONE)
        return SOLVED;
    if (!pay(self) || self->depth == DEEPEST_SEARCH)
        return GAVE_UP;
    return chooses ? try_choice(self) : try_split(self);
}

/* Merges two vertices of a solved graph, if it then is solved again with no guess. */
static bool try_merge(search *self, unsigned x, unsigned y)
{
    xpi_state *state = &self->state;
    xpi_arena_mark mark = xpi_arena_save(state->arena);
    xpi_snapshot snapshot = xpi_state_save(state);
    bool stays_solved = xpi_graph_merge(state->rules.graph, x, y) &&
                        xpi_rules_saturate(&state->rules) &&
                        state->rules.split.kind == XPI_SPLIT_NONE && xpi_state_facts_agree(state);
    if (!stays_solved)
        xpi_state_restore(state, &snapshot);
    xpi_arena_rewind(state->arena, mark);
    return stays_solved;
}

/* Folds each node into its parent or a sibling, where nothing keeps them apart. */
static void compact(search *self)
{
    xpi_graph *graph = self->state.rules.graph;
    uint8_t parents[XPI_BITS_WIDTH] = {0};
    unsigned tries = 0;
    self->state.rules.trace = NULL;
    for (unsigned y = 1; y < graph->count && tries < MOST_MERGES_TRIED; y++) {
        if (graph->vertices[y].merged_into != y)
            continue;
        unsigned parent = xpi_solved_parent(graph, y);
        parents[y] = (uint8_t)parent;
        XPI_EACH_MEMBER (x, graph->vertices[parent].below & ~graph->vertices[y].apart) {
            bool is_near = x.member == parent ||
                           (x.member < y && xpi_graph_find(graph, parents[x.member]) == parent);
            if (is_near && xpi_graph_may_merge(graph, x.member, y) && ++tries &&
                try_merge(self, x.member, y))
                break;
        }
    }
}

static xpi_model read_model(search *self)
{
    xpi_state *state = &self->state;
    xpi_node *nodes[XPI_BITS_WIDTH];
    xpi_read_off(state->arena, state->rules.graph, nodes);
    /* A variable that nothing constrains may as well be the top node. */
    for (xpi_variable v = 0; v < self->formula->variable_count; v++) {
        if (state->vertex_of[v] == XPI_NO_VERTEX)
            state->vertex_of[v] = 0;
        if (self->options->nodes)
            self->options->nodes[v] = nodes[xpi_state_vertex(state, v)];
    }
    xpi_model model = {.root = nodes[0],
                       .context = nodes[xpi_state_vertex(state, self->formula->context)],
                       .selected = nodes[xpi_state_vertex(state, self->formula->selected)]};
    for (const xpi_held_fact *held = state->side.facts; held; held = held->next) {
        const xpi_constraint *fact = held->constraint;
        xpi_node *node =
            fact->fact.atom->is_global ? NULL : nodes[xpi_state_vertex(state, fact->x)];
        XPI_PUSH(state->arena, &model.facts, (xpi_fact){fact->fact.atom, node, fact->fact.holds});
    }
    return model;
}

static xpi_outcome refutation(search *self)
{
    xpi_arena *arena = self->state.arena;
    const xpi_graph_log *log = &self->state.log;
    xpi_outcome outcome = {.verdict = XPI_REFUTED, .reason = self->reasons[0]};
    if (self->reasons[1] && self->only_cycles)
        outcome.reason = "however the nodes are arranged, one would have to be its own ancestor or "
                         "come before itself";
    else if (self->reasons[1])
        outcome.reason = xpi_format(arena, "every case fails: in one, %s; in another, %s",
                                    self->reasons[0], self->reasons[1]);
    outcome.knows_used_steps = log->used_count < XPI_MOST_USED_TESTS && !self->used_facts;
    for (size_t i = 0; i < log->used_count; i++)
        XPI_PUSH(arena, &outcome.used_steps, log->used_tests[i]->source);
    return outcome;
}

static bool has_unchecked(const xpi_conjunction *conjunction)
{
    for (size_t i = 0; i < conjunction->constraints.count; i++)
        if (conjunction->constraints.items[i].kind == XPI_IS_UNCHECKED)
            return true;
    return false;
}

xpi_outcome xpi_rewrite_solve(xpi_arena *arena, const xpi_tree_formula *formula,
                              const xpi_rewrite_options *options, xpi_budget *budget)
{
    search self;
    memset(&self.formula, 0, sizeof self - offsetof(search, formula));
    self.formula = formula;
    self.options = options;
    self.budget = budget;
    self.only_cycles = true;
    xpi_state *state = &self.state;
    xpi_state_init(state, arena, formula);
    /* The tree that shares fewest nodes is the likeliest to pass the negations that were dropped.
     */
    state->rules.prefers_apart = !formula->is_exact || has_unchecked(&formula->body);
    state->rules.trace = options->trace ? trace_step : NULL;
    state->rules.trace_data = &self;

    result found = xpi_state_assume(state, &formula->body) ? solve(&self) : refuted(&self);
    pay(&self);
    if (found == REFUTED)
        return refutation(&self);
    if (found == GAVE_UP)
        return (xpi_outcome){.verdict = XPI_OUT_OF_BUDGET};
    if (state->side.overflows)
        return (xpi_outcome){.verdict = XPI_NOT_MINE, .reason = "needs more than 128 nodes"};
    bool is_faithful = formula->is_exact && !state->side.ignores_something;
    if (options->wants_small_model && is_faithful && !state->side.facts)
        compact(&self);
    return (xpi_outcome){
        .verdict = XPI_MODEL, .model = read_model(&self), .is_faithful = is_faithful};
}
