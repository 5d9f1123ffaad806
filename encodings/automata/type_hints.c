/* For each literal, upper bounds on the type of a node where it holds and on that of its parent.
 * They start empty and grow, a round at a time, to a fixed point. */
#include "encodings/automata/type_hints.h"

enum {
    MOST_LAYERS = 6
};

typedef struct {
    uint64_t *types[XPI_TYPE_OWNERS];
    uint64_t changed_at, computed_at; /* by the clock; 0 for never */
    /* If it leads on: what it has asked of the parent, or going down of the node, as it grew. */
    xpi_modal layers[MOST_LAYERS];
    size_t layer_count;
} bounds;

typedef struct {
    xpi_modal_store *store;
    const xpi_schema *schema;
    size_t words, literal_count;
    bounds *bounds;
    const uint64_t *all;
    uint64_t *own, *parent, *spare; /* scratch */
    uint64_t clock;
    int64_t work;
} hinter;

uint64_t *xpi_node_types(xpi_arena *arena, const xpi_schema *schema)
{
    uint64_t *all = xpi_types_copy(arena, schema->usable, schema->words);
    xpi_types_add(all, xpi_document_type(schema));
    xpi_types_add(all, xpi_leaf_type(schema));
    return all;
}

static void assign(const hinter *self, uint64_t *set, const uint64_t *value)
{
    memcpy(set, value, self->words * sizeof *set);
}

static void clear(const hinter *self, uint64_t *set)
{
    memset(set, 0, self->words * sizeof *set);
}

static void keep_parents_of(hinter *self, uint64_t *set, const uint64_t *children)
{
    const xpi_schema *schema = self->schema;
    if (xpi_types_have(children, xpi_leaf_type(schema)))
        return;
    clear(self, self->spare);
    XPI_EACH_MEMBER (type, children, self->words) {
        self->work++;
        if (type == xpi_document_type(schema))
            xpi_types_add(self->spare, xpi_leaf_type(schema));
        else
            xpi_types_add_all(self->spare, schema->types[type].parents, self->words);
    }
    if (xpi_types_meet(children, schema->roots, self->words))
        xpi_types_add(self->spare, xpi_document_type(schema));
    xpi_types_keep(set, self->spare, self->words);
}

static void keep_children_of(hinter *self, uint64_t *set, const uint64_t *parents)
{
    const xpi_schema *schema = self->schema;
    if (xpi_types_within(schema->usable, parents, self->words))
        return;
    clear(self, self->spare);
    XPI_EACH_MEMBER (type, parents, self->words) {
        self->work++;
        if (type == xpi_leaf_type(schema)) {
            xpi_types_add(self->spare, xpi_document_type(schema));
            continue;
        }
        bool is_document = type == xpi_document_type(schema);
        xpi_types_add_all(self->spare, is_document ? schema->roots : schema->types[type].children,
                          self->words);
        xpi_types_add(self->spare, xpi_leaf_type(schema));
    }
    xpi_types_keep(set, self->spare, self->words);
}

static void keep_kinds(const hinter *self, uint64_t *set, xpi_kinds kinds)
{
    if (!(kinds & XPI_KIND_ELEMENT))
        xpi_types_remove_all(set, self->schema->usable, self->words);
    if (!(kinds & XPI_KIND_DOCUMENT))
        xpi_types_remove(set, xpi_document_type(self->schema));
    if (!(kinds & ~XPI_KINDS_PARENT))
        xpi_types_remove(set, xpi_leaf_type(self->schema));
}

static bool is_local_name(const xpi_modal_term *term)
{
    return term->form == XPI_MODAL_LABEL && term->which == XPI_LABEL_LOCAL;
}

static void bound_name(hinter *self, const char *local, bool holds)
{
    const uint64_t *named = xpi_map_get(&self->schema->types_by_name, local);
    if (holds)
        xpi_types_remove_all(self->own, self->schema->usable, self->words);
    if (named && holds)
        xpi_types_add_all(self->own, named, self->words);
    else if (named)
        xpi_types_remove_all(self->own, named, self->words);
}

/* The formula that a step asks of the neighbour. */
static xpi_modal aim_of(const hinter *self, const xpi_modal_term *step)
{
    const xpi_modal_term *at = xpi_modal_term_of(self->store, step->parts[1]);
    return at->is_global ? XPI_MODAL_TRUE : at->operand ^ (step->parts[1] & 1);
}

static xpi_move move_of(const xpi_modal_term *step)
{
    return (step->parts[0] - XPI_MODAL_FIRST_HAS) / 2;
}

static void bound_step(hinter *self, const xpi_modal_term *step)
{
    uint64_t *const *there = self->bounds[aim_of(self, step)].types;
    xpi_move move = move_of(step);
    if (move == XPI_MOVE_DOWN) {
        assign(self, self->own, there[XPI_TYPE_OF_PARENT]);
        xpi_types_remove(self->own, xpi_leaf_type(self->schema));
        return;
    }
    assign(self, self->parent, there[move == XPI_MOVE_UP ? XPI_TYPE_OF_NODE : XPI_TYPE_OF_PARENT]);
    xpi_types_remove(self->parent, xpi_leaf_type(self->schema));
    keep_children_of(self, self->own, self->parent);
}

static void bound_parts(hinter *self, const xpi_modal_term *term, bool is_conjunction)
{
    uint64_t *const results[] = {self->own, self->parent};
    for (xpi_type_owner owner = 0; owner < XPI_TYPE_OWNERS; owner++) {
        if (!is_conjunction)
            clear(self, results[owner]);
        for (uint32_t i = 0; i < term->part_count; i++) {
            const uint64_t *part = self->bounds[term->parts[i] ^ !is_conjunction].types[owner];
            if (is_conjunction)
                xpi_types_keep(results[owner], part, self->words);
            else
                xpi_types_add_all(results[owner], part, self->words);
        }
    }
}

/* For a conjunction that holds of attributes alone. */
static void bound_attribute_owner(hinter *self, const xpi_modal_term *term)
{
    for (uint32_t i = 0; i < term->part_count; i++) {
        const xpi_modal_term *part = xpi_modal_term_of(self->store, term->parts[i]);
        if (!is_local_name(part) || xpi_modal_is_negated(term->parts[i]))
            continue;
        const uint64_t *owners = xpi_map_get(&self->schema->types_by_attribute, part->text);
        if (owners)
            xpi_types_keep(self->parent, owners, self->words);
        else
            clear(self, self->parent);
    }
}

/* If the term says that a formula fails at the parent, and perhaps further up, returns the negation
 * of that formula; otherwise TRUE. */
static xpi_modal asked_of_any_parent(const hinter *self, xpi_modal literal,
                                     const xpi_modal_term *term)
{
    if (xpi_modal_is_negated(literal) || term->urgency != XPI_URGENCY_RECURSIVE)
        return XPI_MODAL_TRUE;
    xpi_modal asked = XPI_MODAL_TRUE;
    bool reaches_first_child = false;
    for (uint32_t i = 0; i < term->part_count; i++) {
        const xpi_modal_term *step = xpi_modal_term_of(self->store, term->parts[i]);
        if (!step->is_step || !xpi_modal_is_negated(term->parts[i]))
            continue;
        xpi_modal there = xpi_modal_not(aim_of(self, step));
        reaches_first_child |= move_of(step) == XPI_MOVE_PREVIOUS && there == literal;
        if (i == 0 && move_of(step) == XPI_MOVE_UP && there != XPI_MODAL_FALSE)
            asked = there;
    }
    return reaches_first_child ? asked : XPI_MODAL_TRUE;
}

static void bound_any_parent(hinter *self, xpi_modal asked)
{
    xpi_types_keep(self->parent, self->bounds[asked].types[XPI_TYPE_OF_NODE], self->words);
    xpi_types_add(self->parent, xpi_leaf_type(self->schema));
    keep_children_of(self, self->own, self->parent);
}

static bool is_outdated(const hinter *self, xpi_modal literal, const xpi_modal_term *term)
{
    uint64_t computed_at = self->bounds[literal].computed_at;
    if (term->is_step && !xpi_modal_is_negated(literal))
        return self->bounds[aim_of(self, term)].changed_at >= computed_at;
    for (uint32_t i = 0; i < term->part_count; i++)
        if (self->bounds[term->parts[i] ^ (literal & 1)].changed_at > computed_at)
            return true;
    return self->bounds[asked_of_any_parent(self, literal, term)].changed_at >= computed_at;
}

/* A step, or a recursive disjunction. */
static bool leads_on(const xpi_modal_term *term, xpi_modal literal)
{
    return xpi_modal_is_negated(literal) ? term->urgency == XPI_URGENCY_RECURSIVE : term->is_step;
}

static xpi_type_owner owner_asked(const xpi_modal_term *term)
{
    return term->is_step && move_of(term) == XPI_MOVE_DOWN ? XPI_TYPE_OF_NODE : XPI_TYPE_OF_PARENT;
}

/* The last layer is always the widest. */
static void add_layer(hinter *self, bounds *result, xpi_type_owner owner)
{
    result->layer_count += result->layer_count < MOST_LAYERS;
    result->layers[result->layer_count - 1] =
        xpi_modal_types(self->store, owner, result->types[owner]);
}

/* Returns whether the bounds grew. */
static bool update(hinter *self, xpi_modal literal)
{
    xpi_modal_term term = *xpi_modal_term_of(self->store, literal);
    bounds *result = &self->bounds[literal];
    bool holds = !xpi_modal_is_negated(literal), is_step = term.is_step && holds;
    self->work += 1 + term.part_count;
    if (!is_outdated(self, literal, &term))
        return false;
    result->computed_at = ++self->clock;
    assign(self, self->own, self->all);
    assign(self, self->parent, self->all);
    if (is_step)
        bound_step(self, &term);
    else if (term.form == XPI_MODAL_AND)
        bound_parts(self, &term, holds);
    else if (is_local_name(&term))
        bound_name(self, term.text, holds);
    xpi_modal asked = asked_of_any_parent(self, literal, &term);
    if (asked != XPI_MODAL_TRUE)
        bound_any_parent(self, asked);
    if (holds && xpi_modal_kinds_of(self->store, literal) == XPI_KIND_ATTRIBUTE)
        bound_attribute_owner(self, &term);
    keep_kinds(self, self->own, xpi_modal_kinds_of(self->store, literal));
    if (holds && xpi_types_count(self->own, self->words) < self->schema->type_count)
        keep_parents_of(self, self->parent, self->own);

    bool grew[] = {xpi_types_add_all(result->types[XPI_TYPE_OF_NODE], self->own, self->words),
                   xpi_types_add_all(result->types[XPI_TYPE_OF_PARENT], self->parent, self->words)};
    if (leads_on(&term, literal) && grew[owner_asked(&term)])
        add_layer(self, result, owner_asked(&term));
    if (grew[0] || grew[1])
        result->changed_at = ++self->clock;
    return grew[0] || grew[1];
}

static xpi_modal rule_for(hinter *self, xpi_modal literal)
{
    const xpi_modal_term *term = xpi_modal_term_of(self->store, literal);
    const bounds *found = &self->bounds[literal];
    bool has_layers = leads_on(term, literal);
    if (!has_layers && !is_local_name(term))
        return XPI_MODAL_TRUE;
    xpi_modal own = xpi_modal_types(self->store, XPI_TYPE_OF_NODE, found->types[XPI_TYPE_OF_NODE]);
    if (!found->layer_count)
        return has_layers ? XPI_MODAL_FALSE : own;
    xpi_modal nearest_first = xpi_modal_any(self->store, found->layers, found->layer_count);
    if (found->layer_count > 1)
        xpi_modal_term_of(self->store, nearest_first)->urgency = XPI_URGENCY_ADVICE;
    const xpi_modal parts[] = {own, found->layers[found->layer_count - 1], nearest_first};
    return xpi_modal_all(self->store, parts, XPI_COUNT_OF(parts));
}

void xpi_add_type_hints(xpi_trail *trail, const xpi_schema *schema, xpi_budget *budget)
{
    xpi_arena *arena = trail->store->arena;
    hinter self = {.store = trail->store,
                   .schema = schema,
                   .words = schema->words,
                   .literal_count = 2 * trail->store->terms.count,
                   .all = xpi_node_types(arena, schema),
                   .own = xpi_types_new(arena, schema->words),
                   .parent = xpi_types_new(arena, schema->words),
                   .spare = xpi_types_new(arena, schema->words)};
    if (!xpi_budget_spend(budget, (int64_t)(self.literal_count * self.words) * 8))
        return;
    self.bounds = XPI_NEW_ARRAY(arena, bounds, self.literal_count);
    for (size_t i = 0; i < self.literal_count; i++)
        for (xpi_type_owner owner = 0; owner < XPI_TYPE_OWNERS; owner++)
            self.bounds[i].types[owner] = xpi_types_new(arena, self.words);
    for (bool grew = true; grew; self.work = 0) {
        grew = false;
        for (xpi_modal literal = 0; literal < self.literal_count; literal++)
            grew |= update(&self, literal);
        if (!xpi_budget_spend(budget, self.work))
            return;
    }
    for (xpi_modal literal = 0; literal < self.literal_count; literal++) {
        xpi_modal rule = rule_for(&self, literal);
        if (rule != XPI_MODAL_TRUE)
            xpi_trail_add_rule(trail, literal, rule);
    }
}
