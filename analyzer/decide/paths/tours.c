#include "analyzer/decide/paths/tours.h"

#include "analyzer/decide/draft.h"

#include <assert.h>

enum {
    MOST_STATE_WORDS = 48 * 1000 * 1000,
    UNBOUNDED = 1 << 30,
    MOST_OPTIONS = 3
};

/* Where the tour's next node stands, which limits its kind. */
typedef enum {
    AT_TOP,
    BEFORE_ELEMENT, /* under a document node, whose one element is yet to come */
    AFTER_ELEMENT,
    IN_FRAGMENT, /* under a document node that may have any children */
    FIRST_IN_ELEMENT,
    IN_ELEMENT
} level;

/* A state is a row of words: these, then for each route the stop that it is heading for. */
enum {
    PREVIOUS,
    LEVEL,
    TARGETS
};

static const uint32_t NO_STATE = UINT32_MAX;

/* What a route can still do once it is heading for a stop, counted in moves down. */
typedef struct {
    uint32_t fewest, most;
} depth_range;

/* The stops that a route may head for next, having reached the node. */
typedef struct {
    uint32_t targets[MOST_OPTIONS];
    uint32_t count, chosen;
} options;

typedef struct {
    xpi_filters *filters;
    xpi_arena *arena;
    const xpi_route *routes;
    size_t route_count, width;
    depth_range **ranges;
    bool moves_right, may_start_over;
    size_t first_state;         /* the search has left those before it behind */
    uint64_t progress;          /* the sum of that state's targets */
    bool has_started_over;      /* while expanding the state in hand */
    XPI_VECTOR(uint32_t) words; /* the states, in the order in which they were found */
    uint32_t *slots;            /* a hash table of their offsets */
    size_t slot_count;
    XPI_VECTOR(xpi_node_test) labels; /* for the node of the state in hand */
    options *options;
    uint32_t *row;
    int64_t work;
} search;

static xpi_kinds kinds_at(const search *self, level where)
{
    switch (where) {
    case AT_TOP:
        return self->filters->trees == XPI_TREES_ANY ? XPI_KINDS_MODELLED : XPI_KIND_DOCUMENT;
    case BEFORE_ELEMENT:
        return XPI_KIND_ELEMENT | XPI_KIND_COMMENT | XPI_KIND_PI;
    case AFTER_ELEMENT:
        return XPI_KIND_COMMENT | XPI_KIND_PI;
    case FIRST_IN_ELEMENT:
        return XPI_KINDS_CHILD | XPI_KIND_ATTRIBUTE;
    case IN_FRAGMENT:
    case IN_ELEMENT:
        break;
    }
    return XPI_KINDS_CHILD;
}

/* Returns false if no move in that direction leaves such a node. */
static bool level_after(const search *self, level where, xpi_kinds kind, xpi_direction direction,
                        level *next)
{
    if (direction == XPI_DOWN) {
        level under_document = self->filters->trees == XPI_TREES_ANY ? IN_FRAGMENT : BEFORE_ELEMENT;
        *next = kind == XPI_KIND_ELEMENT ? FIRST_IN_ELEMENT : under_document;
        return kind & XPI_KINDS_PARENT;
    }
    *next = where == FIRST_IN_ELEMENT ? IN_ELEMENT : where;
    if (where == BEFORE_ELEMENT && kind == XPI_KIND_ELEMENT)
        *next = AFTER_ELEMENT;
    return where != AT_TOP && kind != XPI_KIND_ATTRIBUTE;
}

static size_t slot_of(const search *self, const uint32_t *row)
{
    uint64_t hash = 0;
    for (size_t i = LEVEL; i < self->width; i++)
        hash = (hash + row[i] + 1) * UINT64_C(0x9E3779B97F4A7C15);
    size_t slot = (size_t)(hash >> 32) & (self->slot_count - 1);
    while (self->slots[slot] != NO_STATE &&
           memcmp(&self->words.items[self->slots[slot] + LEVEL], &row[LEVEL],
                  (self->width - LEVEL) * sizeof *row) != 0)
        slot = (slot + 1) & (self->slot_count - 1);
    return slot;
}

static void grow_table(search *self)
{
    self->slot_count = self->slot_count ? 4 * self->slot_count : 64;
    self->slots = xpi_alloc_raw(self->arena, self->slot_count * sizeof *self->slots);
    memset(self->slots, 0xFF, self->slot_count * sizeof *self->slots);
    for (size_t at = self->first_state; at < self->words.count; at += self->width)
        self->slots[slot_of(self, &self->words.items[at])] = (uint32_t)at;
}

/* Where every route is on a repeated move inside an element, each can wait for the others. Such a
 * state can finish any tour that the states before it could, so the search starts over from it. */
static void start_over_if_ahead(search *self)
{
    uint64_t progress = 0;
    for (size_t r = 0; r < self->route_count; r++) {
        if (!self->routes[r].items[self->row[TARGETS + r]].move.repeats)
            return;
        progress += self->row[TARGETS + r];
    }
    if (self->row[LEVEL] < FIRST_IN_ELEMENT || progress <= self->progress)
        return;
    self->progress = progress;
    self->first_state = self->words.count;
    self->has_started_over = true;
    self->slot_count = 0;
}

/* Adds `row`, unless it is known, or the routes cannot end at one depth. */
static void add_state(search *self)
{
    depth_range common = {0, UNBOUNDED};
    for (size_t r = 0; r < self->route_count; r++) {
        depth_range range = self->ranges[r][self->row[TARGETS + r]];
        common.fewest = range.fewest > common.fewest ? range.fewest : common.fewest;
        common.most = range.most < common.most ? range.most : common.most;
    }
    self->work += (int64_t)self->width;
    if (common.fewest > common.most)
        return;
    if (self->may_start_over)
        start_over_if_ahead(self);
    if (2 * (self->words.count - self->first_state) >= self->slot_count * self->width)
        grow_table(self);
    size_t slot = slot_of(self, self->row);
    self->work += 8;
    if (self->slots[slot] != NO_STATE)
        return;
    self->slots[slot] = (uint32_t)self->words.count;
    for (size_t i = 0; i < self->width; i++)
        XPI_PUSH(self->arena, &self->words, self->row[i]);
}

/* A label has one kind; the parts of a name that it lacks are ones that no test asks for. */
static bool passes(const xpi_node_test *label, const xpi_node_test *test)
{
    return (label->kinds & test->kinds) &&
           (!test->name.local || xpi_same_text(test->name.local, label->name.local)) &&
           (!test->name.uri || xpi_same_text(test->name.uri, label->name.uri));
}

/* The stop after the last that the route can pass on this one node, or `target` if it can pass
 * none. Optional moves let it pass several. */
static uint32_t pass_stops(search *self, const xpi_route *route, uint32_t target,
                           const xpi_node_test *label)
{
    if (target > 0 && !(route->items[target].move.to_kinds & label->kinds))
        return target;
    uint32_t next = target;
    while (next < route->count && (next == target || route->items[next].move.is_optional) &&
           passes(label, &route->items[next].test))
        next++;
    self->work += 1 + next - target;
    return next;
}

/* Of the stops behind repeated moves only the furthest counts: from there the route can follow any
 * tour that it could from the nearer ones. */
static bool find_options(search *self, size_t r, uint32_t target, const xpi_node_test *label,
                         xpi_direction direction)
{
    const xpi_route *route = &self->routes[r];
    options *found = &self->options[r];
    *found = (options){.count = 0};
    uint32_t next = pass_stops(self, route, target, label);
    const xpi_move *move = next > target && next < route->count ? &route->items[next].move : NULL;
    bool has_repeated = false;
    if (move && move->direction == direction) {
        found->targets[found->count++] = next;
        has_repeated = move->repeats;
    }
    if (direction == XPI_DOWN && !has_repeated && next > target + 1) {
        found->targets[found->count++] = next - 1;
        has_repeated = true;
    }
    /* On its way to a child, a descendant or a sibling, a route can pass by siblings. */
    const xpi_move *under_way = &route->items[target].move;
    bool can_stay = direction == XPI_DOWN ? under_way->repeats && !has_repeated
                                          : under_way->to_kinds & XPI_KINDS_CHILD;
    if (target > 0 && can_stay)
        found->targets[found->count++] = target;
    /* No later move makes up for the one that goes to any context node, attributes included. */
    if (direction == XPI_DOWN && target <= 1 && next > 1 && route->items[1].move.repeats &&
        (route->items[1].move.to_kinds & XPI_KIND_ATTRIBUTE) &&
        found->targets[found->count - 1] != 1)
        found->targets[found->count++] = 1;
    return found->count > 0;
}

static bool is_within_limits(search *self)
{
    int64_t work = self->work;
    self->work = 0;
    return xpi_budget_spend(self->filters->budget, work) && self->words.count < MOST_STATE_WORDS;
}

static void add_successors(search *self, uint32_t state, const xpi_node_test *label,
                           xpi_direction direction)
{
    level next = AT_TOP;
    if (!level_after(self, self->words.items[state + LEVEL], label->kinds, direction, &next))
        return;
    for (size_t r = 0; r < self->route_count; r++)
        if (!find_options(self, r, self->words.items[state + TARGETS + r], label, direction))
            return;
    self->row[PREVIOUS] = state;
    self->row[LEVEL] = next;
    size_t carry = 0;
    while (carry < self->route_count && !self->has_started_over && is_within_limits(self)) {
        for (size_t r = 0; r < self->route_count; r++)
            self->row[TARGETS + r] = self->options[r].targets[self->options[r].chosen];
        add_state(self);
        for (carry = 0; carry < self->route_count; carry++) {
            options *digit = &self->options[carry];
            if (++digit->chosen < digit->count)
                break;
            digit->chosen = 0;
        }
    }
}

static void add_label(search *self, xpi_node_test label)
{
    self->work += (int64_t)self->labels.count;
    for (size_t i = 0; i < self->labels.count; i++)
        if (self->labels.items[i].kinds == label.kinds &&
            xpi_name_equals(self->labels.items[i].name, label.name))
            return;
    XPI_PUSH(self->arena, &self->labels, label);
}

/* Adds what the test makes of each label so far, as `p:*` and `*:a` make `p:a`. */
static void refine_labels(search *self, const xpi_node_test *test)
{
    if (!test->name.local && !test->name.uri)
        return;
    for (size_t i = self->labels.count; i-- > 0;) {
        const xpi_node_test *label = &self->labels.items[i];
        if ((label->kinds & test->kinds) && (!label->name.local || !label->name.uri) &&
            xpi_names_meet(label->name, test->name))
            add_label(self, xpi_node_test_meet(*label, *test));
    }
}

static void gather_labels(search *self, uint32_t state)
{
    const uint32_t *row = &self->words.items[state];
    xpi_kinds allowed = kinds_at(self, row[LEVEL]);
    /* Inside an element, another kind only helps where a route asks for it. */
    xpi_kinds kinds = row[LEVEL] < IN_FRAGMENT ? allowed : XPI_KIND_ELEMENT;
    for (unsigned pass = 0; pass < 2; pass++) {
        self->labels.count = 0;
        for (; pass == 1 && kinds; kinds &= ~(xpi_kinds)xpi_plainest_kind(kinds))
            XPI_PUSH(self->arena, &self->labels,
                     (xpi_node_test){.kinds = xpi_plainest_kind(kinds)});
        for (size_t r = 0; r < self->route_count; r++) {
            const xpi_route *route = &self->routes[r];
            uint32_t at = row[TARGETS + r];
            xpi_node_test together = {.kinds = at ? route->items[at].move.to_kinds : allowed};
            do {
                together = xpi_node_test_meet(together, route->items[at].test);
                if (pass == 1)
                    refine_labels(self, &route->items[at].test);
                else if (!(together.kinds & XPI_KIND_ELEMENT))
                    kinds |= together.kinds & allowed;
                self->work++;
            } while (together.kinds && ++at < route->count && route->items[at].move.is_optional);
        }
    }
}

static bool ends_all(search *self, uint32_t state, const xpi_node_test *label)
{
    for (size_t r = 0; r < self->route_count; r++)
        if (pass_stops(self, &self->routes[r], self->words.items[state + TARGETS + r], label) <
            self->routes[r].count)
            return false;
    return true;
}

/* Whether the label and the move lead from one state to the other. */
static bool leads_to(search *self, uint32_t state, const xpi_node_test *label,
                     xpi_direction direction, uint32_t next)
{
    const uint32_t *row = &self->words.items[state];
    level reached = AT_TOP;
    if (!level_after(self, row[LEVEL], label->kinds, direction, &reached) ||
        reached != self->words.items[next + LEVEL])
        return false;
    for (size_t r = 0; r < self->route_count; r++) {
        find_options(self, r, row[TARGETS + r], label, direction);
        const options *found = &self->options[r];
        uint32_t i = 0;
        while (i < found->count && found->targets[i] != self->words.items[next + TARGETS + r])
            i++;
        if (i == found->count)
            return false;
    }
    return true;
}

typedef struct {
    uint32_t state;
    xpi_node *node;
    xpi_direction direction; /* to the next node */
} tour_stop;

/* States do not keep the label and the move that led on from them; they are found again. */
static tour_stop stop_before(search *self, uint32_t next)
{
    uint32_t state = self->words.items[next + PREVIOUS];
    gather_labels(self, state);
    size_t way = 0;
    while (
        !leads_to(self, state, &self->labels.items[way / 2], way % 2 ? XPI_RIGHT : XPI_DOWN, next))
        way++;
    return (tour_stop){state, xpi_draft_node(self->arena, self->labels.items[way / 2]),
                       way % 2 ? XPI_RIGHT : XPI_DOWN};
}

static xpi_model build_model(search *self, uint32_t last, xpi_node_test label)
{
    XPI_VECTOR(tour_stop) tour = {0};
    XPI_PUSH(self->arena, &tour, (tour_stop){last, xpi_draft_node(self->arena, label), XPI_DOWN});
    for (uint32_t at = last; self->words.items[at + PREVIOUS] != NO_STATE;) {
        tour_stop stop = stop_before(self, at);
        XPI_PUSH(self->arena, &tour, stop);
        at = stop.state;
    }
    const tour_stop *first = &tour.items[tour.count - 1];
    xpi_model model = {.root = first->node};
    xpi_node_test any_element = {.kinds = XPI_KIND_ELEMENT};
    if (self->words.items[first->state + LEVEL] != AT_TOP) {
        model.root = xpi_draft_node(self->arena, (xpi_node_test){.kinds = XPI_KIND_DOCUMENT});
        xpi_node_append(xpi_grow_child(self->filters, model.root, any_element), first->node);
    }
    for (size_t i = tour.count - 1; i-- > 0;) {
        const tour_stop *before = &tour.items[i + 1];
        xpi_node_append(before->direction == XPI_DOWN ? before->node : before->node->parent,
                        tour.items[i].node);
    }
    if (self->filters->trees == XPI_TREES_DOCUMENTS)
        xpi_draft_complete_document(self->arena, model.root);
    model.context = model.root;
    for (size_t i = tour.count; i-- > 0;) {
        for (size_t r = 0; r < self->route_count; r++) {
            const xpi_route *route = &self->routes[r];
            size_t end =
                i ? self->words.items[tour.items[i - 1].state + TARGETS + r] : route->count;
            for (size_t at = self->words.items[tour.items[i].state + TARGETS + r]; at < end; at++)
                xpi_stop_visit(self->filters, &route->items[at], tour.items[i].node, &model);
        }
    }
    return model;
}

static depth_range *ranges_of(search *self, const xpi_route *route)
{
    depth_range *ranges = XPI_NEW_ARRAY(self->arena, depth_range, route->count);
    depth_range after = {0, 0};
    for (size_t i = route->count; i-- > 0;) {
        const xpi_move *move = &route->items[i].move;
        after.most = move->repeats ? UNBOUNDED : after.most;
        ranges[i] = after;
        self->moves_right |= move->direction == XPI_RIGHT;
        after.fewest += move->direction == XPI_DOWN && !move->is_optional;
        after.most += move->direction == XPI_DOWN && after.most < UNBOUNDED;
    }
    return ranges;
}

/* False if a way to finish a tour may be lost by going deeper first. */
static bool can_wait(const xpi_route *route)
{
    for (size_t i = 1; i < route->count; i++)
        if ((route->items[i].test.kinds & XPI_KINDS_PARENT) == XPI_KIND_DOCUMENT)
            return false;
    const xpi_stop *last = &route->items[route->count - 1];
    return !last->move.is_optional || !(last->test.kinds & XPI_KIND_ATTRIBUTE);
}

xpi_outcome xpi_tours_solve(xpi_filters *filters, const xpi_routes *routes)
{
    assert(routes->is_forward);
    xpi_arena *arena = filters->arena;
    size_t count = routes->routes.count;
    search self = {.filters = filters,
                   .arena = arena,
                   .routes = routes->routes.items,
                   .route_count = count,
                   .width = TARGETS + count,
                   .ranges = XPI_NEW_ARRAY(arena, depth_range *, count),
                   .options = XPI_NEW_ARRAY(arena, options, count),
                   .row = XPI_NEW_ARRAY(arena, uint32_t, TARGETS + count)};
    self.may_start_over = true;
    for (size_t r = 0; r < count; r++) {
        self.ranges[r] = ranges_of(&self, &self.routes[r]);
        self.may_start_over &= can_wait(&self.routes[r]);
    }
    self.row[PREVIOUS] = NO_STATE;
    add_state(&self);
    self.row[LEVEL] = FIRST_IN_ELEMENT;
    if (!routes->start_at_top)
        add_state(&self);

    for (uint32_t state = 0; state < self.words.count;) {
        self.has_started_over = false;
        gather_labels(&self, state);
        for (size_t i = 0; i < self.labels.count && !self.has_started_over; i++) {
            const xpi_node_test *label = &self.labels.items[i];
            if (ends_all(&self, state, label))
                return (xpi_outcome){.verdict = XPI_MODEL,
                                     .model = build_model(&self, state, *label)};
            add_successors(&self, state, label, XPI_DOWN);
            if (self.moves_right)
                add_successors(&self, state, label, XPI_RIGHT);
        }
        if (!is_within_limits(&self))
            return (xpi_outcome){.verdict = XPI_OUT_OF_BUDGET};
        state = (uint32_t)(self.has_started_over ? self.first_state : state + self.width);
    }
    return (xpi_outcome){.verdict = XPI_REFUTED};
}
