/* A path becomes "it leads to a node where the rest holds", or, read backwards, "it leads here from
 * such a node". The goal is read backwards, from the selected node to the marked one. */
#include "xpath/formula/modal_translate.h"

#include "xpath/formula/modal_axes.h"

enum {
    DEEPEST = 4 * XPI_MAX_NESTING,
    SMALLEST_REMEMBERED = 32, /* terms may be shared, and so be exponentially large as trees */
    MOST_TERMS = 1 << 20,
    LARGEST_COUNT = 4096,
    LARGEST_DESCENDANT_COUNT = 64,
    WORK_PER_TERM = 8
};

/* Which way to err, where a term cannot be translated exactly. */
typedef enum {
    UPPER,
    LOWER
} bound;

typedef enum {
    FORWARDS,
    BACKWARDS
} direction;

typedef struct {
    xpi_modal_store *store;
    xpi_budget *budget;
    xpi_map remembered;
    XPI_VECTOR(xpi_modal) results; /* one for each entry of `remembered` */
    xpi_modals stack;
    xpi_modal start; /* holds at the context node alone */
    size_t depth, charged_terms;
    bool gave_up, is_exact;
    bool assumes_start; /* one was left out, as there is always a context node somewhere */
} translator;

typedef struct {
    const void *term;
    xpi_modal rest;
    uint16_t way, side;
} memo_key;

static xpi_modal translate_cond(translator *self, const xpi_cond *cond, bound side);
static xpi_modal translate_nav(translator *self, const xpi_nav *nav, direction way, bound side,
                               xpi_modal rest);

static bound opposite(bound side)
{
    return side == UPPER ? LOWER : UPPER;
}

static xpi_modal approximate(translator *self, bound side, xpi_modal upper, xpi_modal lower)
{
    self->is_exact = false;
    return side == UPPER ? upper : lower;
}

static void push(translator *self, xpi_modal formula)
{
    XPI_PUSH(self->store->arena, &self->stack, formula);
}

/* Pops the formulas above `base`. */
static xpi_modal combine(translator *self, size_t base, bool is_conjunction)
{
    size_t count = self->stack.count - base;
    self->stack.count = base;
    const xpi_modal *parts = count ? self->stack.items + base : NULL;
    return is_conjunction ? xpi_modal_all(self->store, parts, count)
                          : xpi_modal_any(self->store, parts, count);
}

static xpi_modal translate_count(translator *self, const xpi_cond *cond, bound side)
{
    xpi_axis axis = cond->counted.axis;
    uint32_t largest = axis == XPI_AXIS_DESCENDANT ? LARGEST_DESCENDANT_COUNT : LARGEST_COUNT;
    xpi_modal each = translate_cond(self, cond->counted.condition, side);
    if (cond->counted.count <= largest)
        return xpi_modal_at_least(self->store, axis, each, cond->counted.count);
    return approximate(self, side, xpi_modal_at_least(self->store, axis, each, 2), XPI_MODAL_FALSE);
}

static xpi_modal translate_join(translator *self, const xpi_cond *cond, bound side)
{
    size_t base = self->stack.count;
    self->is_exact = false;
    push(self, xpi_modal_atom(self->store, cond->join.atom));
    if (side == UPPER) {
        push(self, translate_nav(self, cond->join.left, FORWARDS, side, XPI_MODAL_TRUE));
        push(self, translate_nav(self, cond->join.right, FORWARDS, side, XPI_MODAL_TRUE));
    }
    return combine(self, base, true);
}

static xpi_modal cond_by_kind(translator *self, const xpi_cond *cond, bound side)
{
    size_t base = self->stack.count;
    switch (cond->kind) {
    case XPI_COND_AND:
    case XPI_COND_OR:
        for (size_t i = 0; i < cond->part_count; i++)
            push(self, translate_cond(self, cond->parts[i], side));
        return combine(self, base, cond->kind == XPI_COND_AND);
    case XPI_COND_NOT:
        return xpi_modal_not(translate_cond(self, cond->parts[0], opposite(side)));
    case XPI_COND_TEST:
        return xpi_modal_test(self->store, cond->test);
    case XPI_COND_EXISTS:
        return translate_nav(self, cond->path, FORWARDS, side, XPI_MODAL_TRUE);
    case XPI_COND_AT_LEAST:
        return translate_count(self, cond, side);
    case XPI_COND_ATOM:
        return xpi_modal_atom(self->store, cond->atom);
    case XPI_COND_JOIN:
        return translate_join(self, cond, side);
    case XPI_COND_BOUNDS:
        return translate_cond(self, cond->parts[side == UPPER], side);
    }
    return XPI_MODAL_FALSE;
}

static xpi_modal translate_step(translator *self, const xpi_nav *nav, direction way, xpi_modal rest)
{
    xpi_modal_store *store = self->store;
    xpi_modal test = xpi_modal_test(store, nav->step.test);
    if (way == FORWARDS)
        return xpi_modal_along(store, nav->step.axis, xpi_modal_and(store, test, rest));
    return xpi_modal_and(store, test, xpi_modal_against(store, nav->step.axis, rest));
}

static xpi_modal translate_nearest(translator *self, const xpi_nav *nav, direction way, bound side,
                                   xpi_modal rest)
{
    xpi_modal_store *store = self->store;
    xpi_axis axis = nav->nearest.axis;
    xpi_modal found = translate_cond(self, nav->nearest.condition, side);
    xpi_modal passed = xpi_modal_not(translate_cond(self, nav->nearest.condition, opposite(side)));
    if (way == FORWARDS)
        return xpi_modal_along_over(store, axis, passed, xpi_modal_and(store, found, rest));
    return xpi_modal_and(store, found, xpi_modal_against_over(store, axis, passed, rest));
}

static xpi_modal somewhere(translator *self, xpi_modal formula)
{
    if (formula != XPI_MODAL_MARK)
        return xpi_modal_somewhere(self->store, formula);
    self->assumes_start = true;
    return XPI_MODAL_TRUE;
}

/* For a relation that leads from every node to the one node where `target` holds. */
static xpi_modal translate_jump(translator *self, xpi_modal target, direction way, xpi_modal rest)
{
    if (way == BACKWARDS)
        return xpi_modal_and(self->store, target, somewhere(self, rest));
    if (target == XPI_MODAL_MARK)
        return somewhere(self, xpi_modal_and(self->store, target, rest));
    return xpi_modal_at_top(self->store, rest);
}

/* The axis, if the path is one step along it and then stays put; otherwise NAMESPACE. */
static xpi_axis only_axis(const xpi_nav *nav)
{
    bool is_chain = nav->kind == XPI_NAV_SEQUENCE || nav->kind == XPI_NAV_UNION;
    if (nav->kind == XPI_NAV_STEP)
        return nav->step.axis;
    if (nav->kind == XPI_NAV_FILTER || (nav->kind == XPI_NAV_SEQUENCE && nav->part_count == 0))
        return XPI_AXIS_SELF;
    if (!is_chain || nav->part_count == 0 || nav->size > DEEPEST)
        return XPI_AXIS_NAMESPACE;
    xpi_axis axis = only_axis(nav->parts[0]);
    for (size_t i = 1; i < nav->part_count; i++)
        if (only_axis(nav->parts[i]) != (nav->kind == XPI_NAV_UNION ? axis : XPI_AXIS_SELF))
            return XPI_AXIS_NAMESPACE;
    return axis;
}

static bool shares_one_axis(const xpi_nav *nav)
{
    xpi_axis axis = only_axis(nav->parts[0]);
    for (size_t i = 1; i < nav->part_count; i++)
        if (only_axis(nav->parts[i]) != axis)
            return false;
    return axis != XPI_AXIS_NAMESPACE;
}

/* Whether every part leads to a node where `rest` holds, or for EXCEPT the first part alone. */
static xpi_modal each_part(translator *self, const xpi_nav *nav, direction way, bound side,
                           xpi_modal rest)
{
    size_t base = self->stack.count;
    for (size_t i = 0; i < nav->part_count; i++) {
        bool is_excepted = nav->kind == XPI_NAV_EXCEPT && i > 0;
        xpi_modal part =
            translate_nav(self, nav->parts[i], way, is_excepted ? opposite(side) : side, rest);
        push(self, is_excepted ? xpi_modal_not(part) : part);
    }
    return combine(self, base, true);
}

/* The parts must meet at one node. That comes for free if only one node can end them, or if they
 * differ only in what they ask of the node that they reach. */
static xpi_modal translate_set_operation(translator *self, const xpi_nav *nav, direction way,
                                         bound side, xpi_modal rest)
{
    xpi_modal_store *store = self->store;
    if (!xpi_modal_is_negated(rest) && xpi_modal_term_of(store, rest)->is_single)
        return each_part(self, nav, way, side, rest);
    if (shares_one_axis(nav)) {
        xpi_axis axis = only_axis(nav->parts[0]);
        xpi_modal reached = each_part(self, nav, BACKWARDS, side, XPI_MODAL_TRUE);
        return way == FORWARDS
                   ? xpi_modal_along(store, axis, xpi_modal_and(store, reached, rest))
                   : xpi_modal_and(store, reached, xpi_modal_against(store, axis, rest));
    }
    self->is_exact = false;
    if (nav->kind == XPI_NAV_INTERSECT)
        return side == UPPER ? each_part(self, nav, way, side, rest) : XPI_MODAL_FALSE;
    return side == UPPER ? translate_nav(self, nav->parts[0], way, side, rest)
                         : each_part(self, nav, way, side, rest);
}

static xpi_modal nav_by_kind(translator *self, const xpi_nav *nav, direction way, bound side,
                             xpi_modal rest)
{
    size_t base = self->stack.count;
    switch (nav->kind) {
    case XPI_NAV_STEP:
        return translate_step(self, nav, way, rest);
    case XPI_NAV_FILTER:
        return xpi_modal_and(self->store, translate_cond(self, nav->condition, side), rest);
    case XPI_NAV_TOP:
        return translate_jump(self, xpi_modal_top(self->store), way, rest);
    case XPI_NAV_START:
        return translate_jump(self, self->start, way, rest);
    case XPI_NAV_ANYWHERE:
        return somewhere(self, rest);
    case XPI_NAV_NEAREST:
        return translate_nearest(self, nav, way, side, rest);
    case XPI_NAV_SEQUENCE:
        for (size_t i = 0; i < nav->part_count; i++) {
            const xpi_nav *part = nav->parts[way == FORWARDS ? nav->part_count - 1 - i : i];
            rest = translate_nav(self, part, way, side, rest);
        }
        return rest;
    case XPI_NAV_UNION:
        for (size_t i = 0; i < nav->part_count; i++)
            push(self, translate_nav(self, nav->parts[i], way, side, rest));
        return combine(self, base, false);
    case XPI_NAV_INTERSECT:
    case XPI_NAV_EXCEPT:
        return translate_set_operation(self, nav, way, side, rest);
    case XPI_NAV_BOUNDS:
        return translate_nav(self, nav->parts[side == UPPER], way, side, rest);
    }
    return XPI_MODAL_FALSE;
}

/* Returns false if the term is not to be translated, and then sets the result. */
static bool enter(translator *self, const memo_key *key, uint32_t size, xpi_modal *result)
{
    size_t made = self->store->terms.count - self->charged_terms;
    self->charged_terms += made;
    if (!xpi_budget_spend(self->budget, (int64_t)(made + 1) * WORK_PER_TERM) ||
        self->depth == DEEPEST || self->store->terms.count + self->results.count > MOST_TERMS)
        self->gave_up = true;
    *result = XPI_MODAL_FALSE;
    if (self->gave_up)
        return false;
    const xpi_map_entry *entry =
        size >= SMALLEST_REMEMBERED ? xpi_map_find(&self->remembered, key, sizeof *key) : NULL;
    if (entry)
        *result = self->results.items[entry - self->remembered.entries.items];
    else
        self->depth++;
    return !entry;
}

static xpi_modal leave(translator *self, const memo_key *key, uint32_t size, xpi_modal result)
{
    self->depth--;
    if (size >= SMALLEST_REMEMBERED) {
        xpi_map_intern(self->store->arena, &self->remembered, key, sizeof *key);
        XPI_PUSH(self->store->arena, &self->results, result);
    }
    return result;
}

static xpi_modal translate_cond(translator *self, const xpi_cond *cond, bound side)
{
    memo_key key = {.term = cond, .side = (uint16_t)side};
    xpi_modal result = 0;
    if (!enter(self, &key, cond->size, &result))
        return result;
    return leave(self, &key, cond->size, cond_by_kind(self, cond, side));
}

static xpi_modal translate_nav(translator *self, const xpi_nav *nav, direction way, bound side,
                               xpi_modal rest)
{
    memo_key key = {nav, rest, (uint16_t)way, (uint16_t)side};
    xpi_modal result = 0;
    if (rest == XPI_MODAL_FALSE || !enter(self, &key, nav->size, &result))
        return rest == XPI_MODAL_FALSE ? rest : result;
    return leave(self, &key, nav->size, nav_by_kind(self, nav, way, side, rest));
}

bool xpi_modal_translate(xpi_modal_store *store, const xpi_problem *problem, xpi_budget *budget,
                         xpi_modal_problem *result)
{
    translator self = {.store = store, .budget = budget, .start = XPI_MODAL_MARK, .is_exact = true};
    xpi_modal top = xpi_modal_top(store);
    xpi_modal context = translate_nav(&self, problem->context, BACKWARDS, UPPER, top);
    if (context == top)
        self.start = top;
    xpi_modal selected = translate_nav(&self, problem->goal, BACKWARDS, UPPER, self.start);
    bool reads_mark = store->seeks_mark || xpi_modal_term_of(store, selected)->reads_mark;
    bool top_will_do = context == top || (context == XPI_MODAL_TRUE && !reads_mark);
    if (self.assumes_start && !top_will_do)
        selected = xpi_modal_and(store, selected, xpi_modal_somewhere(store, XPI_MODAL_MARK));
    result->marked = context;
    if (store->seeks_mark) {
        xpi_modal other_mark = xpi_modal_elsewhere(store, XPI_MODAL_MARK);
        result->marked = xpi_modal_and(store, context, xpi_modal_not(other_mark));
    }
    result->selected = selected;
    result->is_exact = self.is_exact;
    return !self.gave_up;
}
