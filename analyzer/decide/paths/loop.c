#include "analyzer/decide/paths/loop.h"

#include "analyzer/decide/draft.h"

/* The loop is unrolled twice, so that a lap can begin anywhere. State 2i is "on the way to stop i,
 * having moved", and state 2i + 1 is "at stop i". */
typedef uint32_t state;

typedef enum {
    IN_ELEMENT,
    AT_DOCUMENT, /* the others are children of the document node */
    BEFORE_ELEMENT,
    AT_ELEMENT,
    AFTER_ELEMENT
} place;

typedef enum {
    BEGAN,
    STAYED,
    MOVED,
    WENT_BELOW /* and came back to the same node */
} event;

/* One step of a walk that stays among some siblings, or at the top of the document. */
typedef struct item {
    state state;
    place place;
    bool has_turned;       /* it has moved to a sibling */
    xpi_node_test test;    /* of the node in hand */
    xpi_node_test element; /* of the document element, while it is not in hand */
    event event;
    xpi_direction direction;
    const struct item *previous;
    const struct item *below; /* WENT_BELOW: the last item of that walk */
    const struct item *same_state;
} item;

/* A walk that went down to a child, and is about to come up into `state`. */
typedef struct {
    state state;
    const item *last;
} way_up;

typedef XPI_VECTOR(way_up) ways_up;

typedef enum {
    AMONG_CHILDREN, /* looks for every way up */
    ON_ONE_NODE,
    AROUND_SIBLINGS, /* from the leftmost one, and back to it */
    IN_DOCUMENT
} walk_kind;

typedef struct {
    xpi_filters *filters;
    xpi_arena *arena;
    const xpi_route *loop;
    bool starts_at_top;
    state state_count;
    ways_up *ways; /* by the stop that the move down heads for */
    /* The walk in hand: */
    walk_kind kind;
    state start, goal;
    XPI_VECTOR(const item *) items;
    const item **by_state;
    const item *found;
} search;

static const xpi_node_test ANY_ELEMENT = {.kinds = XPI_KIND_ELEMENT};

static const xpi_stop *stop_at(const search *self, state at)
{
    return &self->loop->items[at / 2 % self->loop->count];
}

static bool same_test(const xpi_node_test *a, const xpi_node_test *b)
{
    return a->kinds == b->kinds && xpi_name_equals(a->name, b->name);
}

static void add(search *self, item next)
{
    if (!next.test.kinds || next.state > self->goal || self->found)
        return;
    int64_t work = 5;
    const item *known = self->by_state[next.state];
    for (; known; known = known->same_state, work++)
        if (known->place == next.place && known->has_turned == next.has_turned &&
            same_test(&known->test, &next.test) && same_test(&known->element, &next.element))
            break;
    if (!xpi_budget_spend(self->filters->budget, known ? work : work + 100) || known)
        return;
    next.same_state = self->by_state[next.state];
    const item *added = xpi_copy(self->arena, &next, sizeof next);
    self->by_state[next.state] = added;
    XPI_PUSH(self->arena, &self->items, added);
    bool is_home = self->kind != IN_DOCUMENT || next.place == AT_DOCUMENT;
    if (self->kind != AMONG_CHILDREN && next.state == self->goal && is_home)
        self->found = added;
}

static item after(const item *from, state reached, event how)
{
    item next = *from;
    next.state = reached;
    next.event = how;
    next.previous = from;
    return next;
}

static void arrive(search *self, const item *from, state at, xpi_kinds kinds)
{
    item next = after(from, at, STAYED);
    next.test = xpi_node_test_meet(next.test, stop_at(self, at)->test);
    next.test.kinds &= kinds;
    if (self->starts_at_top && stop_at(self, at) == self->loop->items)
        next.test.kinds &= XPI_KIND_DOCUMENT;
    add(self, next);
}

static xpi_node_test fresh_test(place where, const xpi_node_test *element)
{
    switch (where) {
    case IN_ELEMENT:
        return (xpi_node_test){.kinds = XPI_KINDS_CHILD | XPI_KIND_ATTRIBUTE};
    case AT_DOCUMENT:
        return (xpi_node_test){.kinds = XPI_KIND_DOCUMENT};
    case AT_ELEMENT:
        return *element;
    case BEFORE_ELEMENT:
    case AFTER_ELEMENT:
        break;
    }
    return (xpi_node_test){.kinds = XPI_KIND_COMMENT | XPI_KIND_PI};
}

static void move_to(search *self, const item *from, state reached, xpi_direction direction,
                    place where)
{
    item next = after(from, reached, MOVED);
    next.direction = direction;
    next.place = where;
    next.has_turned = self->kind == AROUND_SIBLINGS;
    xpi_node_test element = from->place == AT_ELEMENT ? from->test : from->element;
    next.test = fresh_test(where, &element);
    next.element = where == AT_ELEMENT ? ANY_ELEMENT : element;
    add(self, next);
}

static void go_below(search *self, const item *from, state reached)
{
    if (!(from->test.kinds & XPI_KIND_ELEMENT))
        return;
    const ways_up *ways = &self->ways[reached / 2];
    for (size_t i = 0; i < ways->count; i++) {
        item next = after(from, ways->items[i].state, WENT_BELOW);
        next.test.kinds = XPI_KIND_ELEMENT;
        next.below = ways->items[i].last;
        add(self, next);
    }
}

static void note_way_up(search *self, const item *from, state reached)
{
    ways_up *ways = &self->ways[self->start / 2];
    for (size_t i = 0; i < ways->count; i++)
        if (ways->items[i].state == reached)
            return;
    XPI_PUSH(self->arena, ways, (way_up){reached, from});
}

static void move_in_document(search *self, const item *from, state reached, xpi_direction direction)
{
    if (direction == XPI_UP && from->place != AT_DOCUMENT)
        move_to(self, from, reached, direction, AT_DOCUMENT);
    if (direction == XPI_UP || (direction == XPI_DOWN) != (from->place == AT_DOCUMENT))
        return;
    static const place children[] = {AT_ELEMENT, BEFORE_ELEMENT, AFTER_ELEMENT};
    for (size_t i = 0; i < XPI_COUNT_OF(children); i++) {
        place where = children[i];
        bool is_ahead = direction == XPI_RIGHT ? where > from->place : where < from->place;
        if (direction == XPI_DOWN || is_ahead || (where == from->place && where != AT_ELEMENT))
            move_to(self, from, reached, direction, where);
    }
}

/* `from` already has the kinds that the move may leave from. */
static void move(search *self, const item *from, state reached, xpi_direction direction)
{
    if (direction == XPI_DOWN)
        go_below(self, from, reached);
    if (self->kind == IN_DOCUMENT)
        move_in_document(self, from, reached, direction);
    else if (direction == XPI_UP && self->kind == AMONG_CHILDREN)
        note_way_up(self, from, reached);
    else if (direction >= XPI_RIGHT &&
             (self->kind == AMONG_CHILDREN ||
              (self->kind == AROUND_SIBLINGS && (from->has_turned || direction == XPI_RIGHT))))
        move_to(self, from, reached, direction, IN_ELEMENT);
}

static void expand(search *self, const item *from)
{
    bool is_at_stop = from->state % 2;
    state reached = from->state + is_at_stop;
    if (reached >= self->state_count)
        return;
    const xpi_move *next = &stop_at(self, reached)->move;
    if (!is_at_stop)
        arrive(self, from, reached + 1, next->to_kinds);
    else if (next->is_optional)
        arrive(self, from, reached + 1, XPI_KINDS_MODELLED);
    if (is_at_stop && (from->test.kinds & ~next->from_kinds)) {
        item narrowed = after(from, from->state, STAYED);
        narrowed.test.kinds &= next->from_kinds;
        add(self, narrowed);
    } else if (is_at_stop || next->repeats) {
        move(self, from, reached, next->direction);
    }
}

static const item *walk(search *self, walk_kind kind, state start)
{
    for (size_t i = 0; i < self->items.count; i++)
        self->by_state[self->items.items[i]->state] = NULL;
    self->items.count = 0;
    self->kind = kind;
    self->start = start;
    self->found = NULL;
    state lap_end = start + 2 * (state)self->loop->count;
    self->goal = lap_end < self->state_count ? lap_end : self->state_count - 1;
    place where = kind == IN_DOCUMENT ? AT_DOCUMENT : IN_ELEMENT;
    add(self, (item){.state = start,
                     .place = where,
                     .test = fresh_test(where, NULL),
                     .element = ANY_ELEMENT,
                     .event = BEGAN});
    /* A repeated move down can use the ways up that this very walk finds. */
    const ways_up *own = &self->ways[start / 2];
    size_t used_count = 0;
    for (size_t i = 0; i < self->items.count && !self->found; i++) {
        expand(self, self->items.items[i]);
        if (i + 1 == self->items.count && kind == AMONG_CHILDREN && own->count > used_count &&
            stop_at(self, start)->move.repeats) {
            used_count = own->count;
            expand(self, self->items.items[0]);
        }
    }
    return self->found;
}

typedef struct {
    const xpi_stop *stop;
    xpi_node *node;
} visit;

typedef struct {
    search *search;
    XPI_VECTOR(visit) visits;
    xpi_node *element; /* of the document */
} builder;

/* The test that a node has gathered by the time that the walk leaves it. */
static xpi_node *node_for(builder *self, const item *const *steps, size_t at)
{
    while (at > 0 && steps[at - 1]->event != MOVED)
        at--;
    return xpi_draft_node(self->search->arena, steps[at]->test);
}

static xpi_node *place_node(xpi_node *parent, xpi_node *node, const xpi_node *from,
                            const item *step)
{
    if (node->kind == XPI_KIND_ATTRIBUTE) {
        xpi_node *known = xpi_draft_attribute(parent, node->name);
        if (known)
            return known;
        xpi_node_append(parent, node);
    } else if (!from || from->kind == XPI_KIND_ATTRIBUTE) {
        xpi_node_append(parent, node);
    } else if (step->direction == XPI_RIGHT) {
        xpi_node_insert(parent, node, from->next);
    } else {
        xpi_node_insert(parent, node, from->previous ? from->previous->next : parent->first_child);
    }
    return node;
}

static xpi_node *enter(builder *self, xpi_node *parent, const item *const *steps, size_t at,
                       const item *from_step, xpi_node *from)
{
    const item *step = steps[at];
    if (step->place == AT_DOCUMENT)
        return parent;
    if (step->place == AT_ELEMENT)
        return self->element;
    xpi_node *node = node_for(self, steps, at);
    if (step->place == IN_ELEMENT || step->place == from_step->place)
        return place_node(parent, node, from, step);
    xpi_node_insert(parent, node, step->place == BEFORE_ELEMENT ? self->element : NULL);
    return node;
}

/* Lays the walk that ends in `last` out among the children of `parent`. */
static void build_walk(builder *self, const item *last, xpi_node *parent, bool ends_at_first)
{
    xpi_arena *arena = self->search->arena;
    XPI_VECTOR(const item *) steps = {0};
    for (const item *step = last; step; step = step->previous)
        XPI_PUSH(arena, &steps, step);
    xpi_node *node = NULL;
    for (size_t at = steps.count; at-- > (ends_at_first ? 1 : 0);) {
        const item *step = steps.items[at];
        if (step->event == BEGAN || step->event == MOVED)
            node =
                enter(self, parent, steps.items, at, step->previous ? step->previous : step, node);
        else if (step->event == WENT_BELOW)
            build_walk(self, step->below, node, false);
        if (step->state % 2 && (!step->previous || step->previous->state != step->state) &&
            step->event != BEGAN)
            XPI_PUSH(arena, &self->visits, (visit){stop_at(self->search, step->state), node});
    }
}

static xpi_outcome model_of(search *self, const item *last)
{
    xpi_node *root = xpi_draft_node(self->arena, (xpi_node_test){.kinds = XPI_KIND_DOCUMENT});
    builder build = {.search = self, .element = xpi_draft_node(self->arena, last->element)};
    xpi_node_append(root, build.element);
    build_walk(&build, last, self->kind == IN_DOCUMENT ? root : build.element,
               self->kind == AROUND_SIBLINGS);
    xpi_model model = {.root = root, .context = root};
    for (size_t i = 0; i < build.visits.count; i++)
        xpi_stop_visit(self->filters, build.visits.items[i].stop, build.visits.items[i].node,
                       &model);
    return (xpi_outcome){.verdict = XPI_MODEL, .model = model};
}

xpi_outcome xpi_loop_solve(xpi_filters *filters, const xpi_route *loop, bool starts_at_top)
{
    xpi_arena *arena = filters->arena;
    state lap = 2 * (state)loop->count;
    search self = {.filters = filters,
                   .arena = arena,
                   .loop = loop,
                   .starts_at_top = starts_at_top,
                   .state_count = 2 * lap,
                   .ways = XPI_NEW_ARRAY(arena, ways_up, lap),
                   .by_state = XPI_NEW_ARRAY(arena, const item *, 2 * (size_t)lap)};
    /* A walk only uses the ways up of later moves, and of its own. */
    for (state at = self.state_count; at > 0; at -= 2)
        if (stop_at(&self, at - 2)->move.direction == XPI_DOWN)
            walk(&self, AMONG_CHILDREN, at - 2);
    /* Some stop, or some row of siblings, is highest. Inside an element it has the most freedom. */
    for (state at = 0; at < lap && !starts_at_top; at += 2)
        if (walk(&self, ON_ONE_NODE, at + 1) ||
            (stop_at(&self, at)->move.direction == XPI_LEFT && walk(&self, AROUND_SIBLINGS, at)))
            return model_of(&self, self.found);
    for (state at = 0; at < (starts_at_top ? 1 : lap); at += 2)
        if (walk(&self, IN_DOCUMENT, at + 1))
            return model_of(&self, self.found);
    bool ran_out = xpi_budget_is_spent(filters->budget);
    return (xpi_outcome){.verdict = ran_out ? XPI_OUT_OF_BUDGET : XPI_REFUTED};
}
