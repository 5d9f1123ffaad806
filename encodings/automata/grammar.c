/* The search runs the content automata outwards from where it begins: forwards over later siblings
 * and children, backwards over earlier siblings, and from there to a parent whose automaton it was.
 * Each recursive formula is a flag, and gets its meaning as a rule when a node first needs it.
 * Types with the same automaton share a content model, and with it all that is learnt. */
#include "encodings/automata/grammar.h"

#include "encodings/automata/grammar_values.h"
#include "encodings/automata/type_hints.h"
#include "xpath/base/buffer.h"
#include "xpath/formula/modal_axes.h"

#include <stdlib.h>

enum {
    WORK_PER_TERM = 10,
    FAR = UINT32_MAX / 2
};

/* The first number in a flag's key; the others are given beside it. */
typedef enum {
    FLAG_TYPE,           /* type: the node has its name, attributes and content */
    FLAG_PLACED,         /* all is valid outside the node */
    FLAG_PLACED_IN,      /* model: the same, with a parent that has this model */
    FLAG_FROM,           /* model, state: it accepts the node and its later siblings from there */
    FLAG_UP_TO,          /* model, state: the node and its earlier siblings lead there, and the
                            parent has this model */
    FLAG_ATTRIBUTE,      /* the attribute is declared */
    FLAG_ATTRIBUTE_NAMED /* index in `types_by_attribute`: the same, under this name */
} flag_sort;

typedef struct {
    const xpi_element_type *automaton;
    uint64_t *types;
} content_model;

struct xpi_grammar {
    xpi_node_solver *solver;
    xpi_modal_store *store;
    const xpi_schema *schema;
    xpi_grammar_values values;
    XPI_VECTOR(content_model) models; /* those nearest to the root first */
    uint32_t *model_of;               /* by type */
    xpi_modal is_inner;               /* the parent is an element */
    xpi_modal first_formula;
    xpi_modals flags; /* scratch */
};

/* A formula, and where it comes among the parts of a disjunction. */
typedef struct {
    uint64_t rank;
    xpi_modal formula;
} option;

typedef XPI_VECTOR(option) options;

static int compare_options(const void *first, const void *second)
{
    const option *a = first, *b = second;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->formula > b->formula) - (a->formula < b->formula);
}

static xpi_modal best_of(xpi_grammar *self, options *choices)
{
    if (choices->count)
        qsort(choices->items, choices->count, sizeof(option), compare_options);
    xpi_modal *parts = xpi_alloc_raw(self->store->arena, (choices->count + 1) * sizeof *parts);
    for (size_t i = 0; i < choices->count; i++)
        parts[i] = choices->items[i].formula;
    return xpi_modal_any(self->store, parts, choices->count);
}

static xpi_modal flag(xpi_grammar *self, flag_sort sort, uint32_t first, uint32_t second)
{
    return xpi_modal_flag(self->store, (const uint32_t[]){sort, first, second});
}

static xpi_modal among(xpi_grammar *self, const uint64_t *types)
{
    return xpi_modal_types(self->store, XPI_TYPE_OF_NODE, types);
}

static xpi_modal has_type(xpi_grammar *self, xpi_type type)
{
    uint64_t *only = xpi_types_new(self->store->arena, self->schema->words);
    xpi_types_add(only, type);
    return among(self, only);
}

static xpi_modal in_model(xpi_grammar *self, uint32_t model)
{
    return xpi_modal_types(self->store, XPI_TYPE_OF_PARENT, self->models.items[model].types);
}

/* What lies one move on, down or next, is accepted from the state. */
static xpi_modal goes_on(xpi_grammar *self, xpi_move move, uint32_t model, uint32_t state)
{
    xpi_modal rest = flag(self, FLAG_FROM, model, state);
    return self->models.items[model].automaton->is_final[state]
               ? xpi_modal_if_step(self->store, move, rest)
               : xpi_modal_step(self->store, move, rest);
}

/* The earlier siblings lead to the state, under a parent that has the model. */
static xpi_modal comes_after(xpi_grammar *self, uint32_t model, uint32_t state)
{
    xpi_modal_store *store = self->store;
    xpi_modal earlier =
        xpi_modal_step(store, XPI_MOVE_PREVIOUS, flag(self, FLAG_UP_TO, model, state));
    if (state != 0)
        return earlier;
    xpi_modal parent = among(self, self->models.items[model].types);

    return xpi_modal_or(store, xpi_modal_step(store, XPI_MOVE_UP, parent), earlier);
}

/* For each state, the fewest children that lead to it, or else from it to a final one. */
static const uint32_t *distances(xpi_grammar *self, const xpi_element_type *automaton, bool to_end)
{
    uint32_t *distance = XPI_NEW_ARRAY(self->store->arena, uint32_t, automaton->state_count);
    for (uint32_t state = 0; state < automaton->state_count; state++)
        distance[state] = (to_end ? automaton->is_final[state] : state == 0) ? 0 : FAR;
    for (bool shrank = true; shrank;) {
        shrank = false;
        self->solver->trail.work += (int64_t)automaton->edge_count;
        for (size_t i = 0; i < automaton->edge_count; i++) {
            xpi_content_edge edge = automaton->edges[to_end ? automaton->edge_count - 1 - i : i];
            uint32_t near = to_end ? edge.to : edge.from, far = to_end ? edge.from : edge.to;
            shrank |= distance[near] + 1 < distance[far];
            if (distance[near] + 1 < distance[far])
                distance[far] = distance[near] + 1;
        }
    }
    return distance;
}

/* FLAG_FROM or FLAG_UP_TO. */
static xpi_modal passes_state(xpi_grammar *self, uint32_t model, uint32_t state, bool is_forward)
{
    xpi_modal_store *store = self->store;
    const xpi_element_type *automaton = self->models.items[model].automaton;
    const uint32_t *distance = distances(self, automaton, is_forward);
    options choices = {0};
    for (size_t i = 0; i <= automaton->edge_count; i++) {
        bool is_leaf = i == automaton->edge_count;
        xpi_content_edge edge =
            is_leaf ? (xpi_content_edge){state, state, NULL} : automaton->edges[i];
        if ((is_forward ? edge.from : edge.to) != state)
            continue;
        xpi_modal node = is_leaf ? xpi_leaf_is_allowed(&self->values, automaton->content)
                                 : among(self, edge.types);
        xpi_modal rest = is_forward ? goes_on(self, XPI_MOVE_NEXT, model, edge.to)
                                    : comes_after(self, model, edge.from);
        uint32_t rank = distance[is_forward ? edge.to : edge.from];
        XPI_PUSH(store->arena, &choices, (option){rank, xpi_modal_and(store, node, rest)});
    }
    return xpi_modal_and(store, in_model(self, model), best_of(self, &choices));
}

static xpi_modal placed_in(xpi_grammar *self, uint32_t model)
{
    xpi_modal_store *store = self->store;
    const xpi_element_type *automaton = self->models.items[model].automaton;
    const uint32_t *before = distances(self, automaton, false);
    const uint32_t *after = distances(self, automaton, true);
    options choices = {0};
    for (size_t i = 0; i < automaton->edge_count + automaton->state_count; i++) {
        bool is_leaf = i >= automaton->edge_count;
        uint32_t state = (uint32_t)(i - automaton->edge_count);
        xpi_content_edge edge =
            is_leaf ? (xpi_content_edge){state, state, NULL} : automaton->edges[i];
        xpi_modal parts[] = {is_leaf ? xpi_leaf_is_allowed(&self->values, automaton->content)
                                     : among(self, edge.types),
                             0, 0};
        parts[1] = comes_after(self, model, edge.from);
        parts[2] = goes_on(self, XPI_MOVE_NEXT, model, edge.to);
        XPI_PUSH(store->arena, &choices,
                 (option){(uint64_t)before[edge.from] + after[edge.to],
                          xpi_modal_all(store, parts, XPI_COUNT_OF(parts))});
    }
    return best_of(self, &choices);
}

static xpi_modal placed(xpi_grammar *self)
{
    xpi_modal_store *store = self->store;
    const xpi_schema *schema = self->schema;
    xpi_modals ways = {0};
    XPI_PUSH(store->arena, &ways, xpi_modal_kind(XPI_KIND_DOCUMENT));
    uint64_t *children = xpi_types_new(store->arena, schema->words);
    for (uint32_t model = 0; model < self->models.count; model++) {
        const xpi_element_type *automaton = self->models.items[model].automaton;
        memcpy(children, model ? automaton->children : schema->roots,
               schema->words * sizeof *children);
        xpi_types_add(children, xpi_leaf_type(schema));
        xpi_modal parts[] = {among(self, children), 0, 0, model ? self->is_inner : XPI_MODAL_TRUE};
        parts[1] = in_model(self, model);
        parts[2] = flag(self, FLAG_PLACED_IN, model, 0);
        XPI_PUSH(store->arena, &ways, xpi_modal_all(store, parts, XPI_COUNT_OF(parts)));
    }
    return xpi_modal_any(store, ways.items, ways.count);
}

static xpi_modal obeys_type(xpi_grammar *self, xpi_type type)
{
    xpi_modal_store *store = self->store;
    const xpi_element_type *declared = &self->schema->types[type];
    xpi_modals parts = {0};
    if (type != xpi_document_type(self->schema))
        XPI_PUSH(store->arena, &parts,
                 xpi_modal_test(store, (xpi_node_test){XPI_KIND_ELEMENT, declared->name}));
    for (size_t i = 0; i < declared->attribute_count; i++) {
        const xpi_attribute_use *use = &declared->attributes[i];
        if (!use->is_always_there)
            continue;
        xpi_modal named = xpi_modal_test(store, (xpi_node_test){XPI_KIND_ATTRIBUTE, use->name});
        XPI_PUSH(store->arena, &parts, xpi_modal_along(store, XPI_AXIS_ATTRIBUTE, named));
    }
    /* If the search came from below, the children have been seen to. */
    xpi_modal content = goes_on(self, XPI_MOVE_DOWN, self->model_of[type], 0);
    XPI_PUSH(store->arena, &parts,
             xpi_modal_or(store, xpi_modal_not(xpi_modal_outward(XPI_MOVE_DOWN)), content));
    return xpi_modal_all(store, parts.items, parts.count);
}

static xpi_modal some_attribute(xpi_grammar *self)
{
    xpi_modal_store *store = self->store;
    const xpi_map *names = &self->schema->types_by_attribute;
    xpi_modals ways = {0};
    for (uint32_t i = 0; i < names->entries.count; i++) {
        const xpi_map_entry *name = &names->entries.items[i];
        xpi_modal parts[] = {xpi_modal_label(store, XPI_LABEL_LOCAL, name->key), 0, 0};
        parts[1] = xpi_modal_types(store, XPI_TYPE_OF_PARENT, name->value);
        parts[2] = flag(self, FLAG_ATTRIBUTE_NAMED, i, 0);
        XPI_PUSH(store->arena, &ways, xpi_modal_all(store, parts, XPI_COUNT_OF(parts)));
    }
    return xpi_modal_any(store, ways.items, ways.count);
}

static xpi_modal meaning_of(xpi_grammar *self, const uint32_t *key)
{
    switch ((flag_sort)key[0]) {
    case FLAG_TYPE:
        return obeys_type(self, key[1]);
    case FLAG_PLACED:
        return placed(self);
    case FLAG_PLACED_IN:
        return placed_in(self, key[1]);
    case FLAG_FROM:
    case FLAG_UP_TO:
        return passes_state(self, key[1], key[2], key[0] == FLAG_FROM);
    case FLAG_ATTRIBUTE:
        return some_attribute(self);
    case FLAG_ATTRIBUTE_NAMED:
        break;
    }
    const xpi_map_entry *name = &self->schema->types_by_attribute.entries.items[key[1]];
    return xpi_attribute_is_declared(&self->values, name->key);
}

bool xpi_grammar_admits(xpi_grammar *self)
{
    xpi_trail *trail = &self->solver->trail;
    self->flags.count = 0;
    for (size_t i = 0; i < self->solver->needed.count; i++) {
        xpi_modal literal = self->solver->needed.items[i];
        const xpi_modal_term *term = xpi_modal_term_of(self->store, literal);
        if (term->form == XPI_MODAL_FLAG && term->key && !trail->literals[literal].is_loaded)
            XPI_PUSH(self->store->arena, &self->flags, literal);
    }
    size_t old_count = self->store->terms.count;
    for (size_t i = 0; i < self->flags.count; i++) {
        xpi_modal literal = self->flags.items[i];
        trail->literals[literal].is_loaded = true;
        xpi_trail_add_rule(trail, literal,
                           meaning_of(self, xpi_modal_term_of(self->store, literal)->key));
    }
    trail->work += (int64_t)(self->store->terms.count - old_count) * WORK_PER_TERM;
    return !self->flags.count;
}

static void find_model(xpi_grammar *self, xpi_map *index, xpi_buffer *key, xpi_type type)
{
    xpi_arena *arena = self->store->arena;
    const xpi_element_type *automaton = &self->schema->types[type];
    const uint32_t head[] = {automaton->content, automaton->state_count, self->models.count > 0};
    key->length = 0;
    xpi_append_bytes(key, (const char *)head, sizeof head);
    xpi_append_bytes(key, (const char *)automaton->is_final, automaton->state_count);
    for (size_t i = 0; i < automaton->edge_count; i++) {
        const xpi_content_edge *edge = &automaton->edges[i];
        xpi_append_bytes(key, (const char *)(const uint32_t[]){edge->from, edge->to},
                         2 * sizeof(uint32_t));
        xpi_append_bytes(key, (const char *)edge->types, self->schema->words * sizeof(uint64_t));
    }
    self->solver->trail.work += (int64_t)key->length / 8;
    size_t model = xpi_map_intern(arena, index, key->bytes, key->length);
    if (model == self->models.count)
        XPI_PUSH(arena, &self->models,
                 (content_model){automaton, xpi_types_new(arena, self->schema->words)});
    xpi_types_add(self->models.items[model].types, type);
    self->model_of[type] = (uint32_t)model;
}

/* Breadth first from the document, whose model is number 0. */
static void find_models(xpi_grammar *self)
{
    xpi_arena *arena = self->store->arena;
    const xpi_schema *schema = self->schema;
    xpi_map index = {0};
    xpi_buffer key = {.arena = arena};
    self->model_of = XPI_NEW_ARRAY(arena, uint32_t, schema->type_count + 1);
    find_model(self, &index, &key, xpi_document_type(schema));
    uint64_t *seen = xpi_types_new(arena, schema->words);
    for (const uint64_t *layer = schema->roots; xpi_types_add_all(seen, layer, schema->words);) {
        uint64_t *next = xpi_types_new(arena, schema->words);
        XPI_EACH_MEMBER (type, layer, schema->words) {
            find_model(self, &index, &key, type);
            xpi_types_add_all(next, schema->types[type].children, schema->words);
        }
        xpi_types_remove_all(next, seen, schema->words);
        layer = next;
    }
}

/* Every node has one type, which agrees with its kind. Small elements are tried first. */
static void add_types(xpi_grammar *self)
{
    xpi_modal_store *store = self->store;
    const xpi_schema *schema = self->schema;
    xpi_trail *trail = &self->solver->trail;
    xpi_modal element = among(self, schema->usable);
    xpi_modal document = has_type(self, xpi_document_type(schema));
    xpi_modal leaf = has_type(self, xpi_leaf_type(schema));
    for (xpi_kinds kind = 1; kind & XPI_KINDS_MODELLED; kind *= 2)
        xpi_trail_add_rule(trail, xpi_modal_kind(kind),
                           kind == XPI_KIND_ELEMENT    ? element
                           : kind == XPI_KIND_DOCUMENT ? document
                                                       : leaf);
    xpi_trail_add_rule(trail, leaf, xpi_modal_kind_among(store, ~XPI_KINDS_PARENT));
    xpi_trail_add_rule(trail, document, xpi_modal_kind(XPI_KIND_DOCUMENT));
    xpi_trail_add_rule(trail, document, flag(self, FLAG_TYPE, xpi_document_type(schema), 0));
    xpi_trail_add_rule(trail, xpi_modal_kind(XPI_KIND_ATTRIBUTE), flag(self, FLAG_ATTRIBUTE, 0, 0));

    options choices = {0};
    XPI_PUSH(store->arena, &choices, (option){0, leaf});
    XPI_PUSH(store->arena, &choices, (option){0, document});
    XPI_EACH_MEMBER (type, schema->usable, schema->words) {
        xpi_modal typed = has_type(self, type);
        xpi_trail_add_rule(trail, typed, flag(self, FLAG_TYPE, type, 0));
        XPI_PUSH(store->arena, &choices, (option){schema->types[type].least_size, typed});
    }
    self->solver->last_resort = best_of(self, &choices);
    XPI_TRAIL_CLAUSE(trail, self->solver->last_resort);
    trail->work += (int64_t)choices.count * 4 * WORK_PER_TERM;
}

/* If the search came from a sibling or from above, the node's place has been seen to. */
static void ask_for_a_place(xpi_grammar *self)
{
    const xpi_modal ways[] = {xpi_modal_not(xpi_modal_outward(XPI_MOVE_UP)),
                              xpi_modal_not(xpi_modal_outward(XPI_MOVE_PREVIOUS)),
                              xpi_modal_not(xpi_modal_outward(XPI_MOVE_NEXT)),
                              flag(self, FLAG_PLACED, 0, 0)};
    self->solver->always = xpi_modal_any(self->store, ways, XPI_COUNT_OF(ways));
    XPI_TRAIL_CLAUSE(&self->solver->trail, self->solver->always);
}

xpi_grammar *xpi_grammar_new(xpi_node_solver *solver, const xpi_schema *schema, xpi_budget *budget)
{
    xpi_trail *trail = &solver->trail;
    xpi_modal_store *store = trail->store;
    xpi_grammar *self = XPI_NEW(store->arena, xpi_grammar);
    *self = (xpi_grammar){.solver = solver, .store = store, .schema = schema};
    self->is_inner = xpi_modal_along(store, XPI_AXIS_PARENT, xpi_modal_kind(XPI_KIND_ELEMENT));
    self->first_formula = 2 * (xpi_modal)store->terms.count;
    store->type_words = schema->words;
    const uint64_t *all = xpi_node_types(store->arena, schema);
    for (xpi_type_owner owner = 0; owner < XPI_TYPE_OWNERS; owner++)
        xpi_domain_init(&trail->domains[owner], store, all);
    xpi_grammar_values_init(&self->values, trail, schema);
    xpi_add_type_hints(trail, schema, budget);
    find_models(self);
    add_types(self);
    ask_for_a_place(self);
    return self;
}

bool xpi_grammar_is_particular(const xpi_grammar *self, xpi_modal formula)
{
    return formula >= self->first_formula;
}
