#include "encodings/automata/trail.h"

#include <assert.h>

/* No literal is caused by FALSE, so it can stand for no cause. */
enum {
    NO_CAUSE = XPI_MODAL_FALSE
};

static void *enlarged(xpi_arena *arena, const void *items, size_t count, size_t larger, size_t size)
{
    void *copy = xpi_alloc_raw(arena, larger * size);
    return count ? memcpy(copy, items, count * size) : copy;
}

void xpi_trail_grow(xpi_trail *trail)
{
    size_t old = trail->capacity, terms = trail->store->terms.count;
    if (terms <= old)
        return;
    xpi_arena *arena = trail->store->arena;
    size_t room = terms + terms / 2;
    trail->literals = enlarged(arena, trail->literals, 2 * old, 2 * room, sizeof *trail->literals);
    memset(trail->literals + 2 * old, 0, 2 * (room - old) * sizeof *trail->literals);
    trail->reasons = enlarged(arena, trail->reasons, old, room, sizeof *trail->reasons);
    trail->assigned = enlarged(arena, trail->assigned, old, room, sizeof *trail->assigned);
    trail->level_starts = enlarged(arena, trail->level_starts, old, room, sizeof(uint32_t));
    trail->capacity = room;
}

static void assign(xpi_trail *trail, xpi_modal literal, const xpi_clause *clause, xpi_modal cause)
{
    trail->literals[literal].is_true = true;
    trail->reasons[literal / 2] = (xpi_reason){clause, cause, trail->level};
    trail->assigned[trail->assigned_count++] = literal;
}

void xpi_trail_init(xpi_trail *trail, xpi_modal_store *store)
{
    *trail = (xpi_trail){.store = store};
    for (size_t i = 0; i < XPI_LABELS; i++)
        trail->labels[i] = XPI_MODAL_FALSE;
    xpi_trail_grow(trail);
    assign(trail, XPI_MODAL_TRUE, NULL, NO_CAUSE);
}

void xpi_trail_backtrack(xpi_trail *trail, uint32_t level)
{
    if (trail->level <= level)
        return;
    uint32_t kept = trail->level_starts[level];
    for (uint32_t i = kept; i < trail->assigned_count; i++)
        trail->literals[trail->assigned[i]].is_true = false;
    for (xpi_type_owner owner = 0; owner < XPI_TYPE_OWNERS; owner++)
        xpi_domain_backtrack(&trail->domains[owner], level);
    trail->assigned_count = trail->propagated_count = kept;
    trail->level = level;
}

void xpi_trail_open_level(xpi_trail *trail)
{
    trail->level_starts[trail->level++] = trail->assigned_count;
}

static uint32_t level_of(const xpi_trail *trail, xpi_modal literal)
{
    return trail->reasons[literal / 2].level;
}

static bool clash(xpi_trail *trail, xpi_modal first, xpi_modal second)
{
    trail->conflict = NULL;
    trail->clash[0] = first;
    trail->clash[1] = second;
    return false;
}

static bool imply(xpi_trail *trail, xpi_modal literal, xpi_modal cause)
{
    if (xpi_trail_is_true(trail, literal))
        return true;
    if (xpi_trail_is_false(trail, literal))
        return clash(trail, xpi_modal_not(literal), cause);
    assign(trail, literal, NULL, cause);
    return true;
}

bool xpi_trail_choose(xpi_trail *trail, xpi_modal literal)
{
    if (xpi_trail_is_false(trail, literal))
        return clash(trail, xpi_modal_not(literal), literal);
    return imply(trail, literal, NO_CAUSE);
}

static void watch(xpi_trail *trail, xpi_clause *clause, size_t side)
{
    xpi_clause **watchers = &trail->literals[clause->literals[side]].watchers;
    clause->next[side] = *watchers;
    *watchers = clause;
}

static xpi_clause *clause_of_scratch(xpi_trail *trail, uint32_t premise)
{
    size_t count = trail->scratch.count, size = count * sizeof(xpi_modal);
    xpi_clause *clause = xpi_alloc_raw(trail->store->arena, sizeof *clause + size);
    clause->premise = premise;
    clause->count = (uint32_t)count;
    memcpy(clause->literals, trail->scratch.items, size);
    trail->work += (int64_t)count + 8;
    trail->bytes_kept += sizeof *clause + size;
    return clause;
}

/* `scratch` has two literals or more. */
static xpi_clause *attach(xpi_trail *trail, uint32_t premise)
{
    xpi_clause *clause = clause_of_scratch(trail, premise);
    watch(trail, clause, 0);
    watch(trail, clause, 1);
    if (premise != XPI_NO_PREMISE)
        XPI_PUSH(trail->store->arena, &trail->provisional, clause);
    return clause;
}

static void push_once(xpi_trail *trail, xpi_modal literal)
{
    if (trail->literals[literal].is_seen)
        return;
    trail->literals[literal].is_seen = true;
    XPI_PUSH(trail->store->arena, &trail->scratch, literal);
}

static void forget_scratch(xpi_trail *trail)
{
    for (size_t i = 0; i < trail->scratch.count; i++)
        trail->literals[trail->scratch.items[i]].is_seen = false;
}

/* Puts second in `scratch` a literal that is not false, or else the one that became so last. */
static void choose_second_watch(xpi_trail *trail)
{
    xpi_modal *literals = trail->scratch.items;
    size_t best = 1;
    for (size_t i = 2; i < trail->scratch.count && xpi_trail_is_false(trail, literals[best]); i++)
        if (!xpi_trail_is_false(trail, literals[i]) ||
            level_of(trail, literals[i]) > level_of(trail, literals[best]))
            best = i;
    xpi_modal second = literals[best];
    literals[best] = literals[1];
    literals[1] = second;
}

/* The visit to the watchers that follows draws the consequences. */
static void load_disjunction(xpi_trail *trail, xpi_modal literal, const xpi_modal_term *term)
{
    trail->literals[literal].is_loaded = true;
    trail->scratch.count = 0;
    push_once(trail, xpi_modal_not(literal));
    for (uint32_t i = 0; i < term->part_count; i++)
        push_once(trail, xpi_modal_not(term->parts[i]));
    forget_scratch(trail);
    if (trail->scratch.count == 1)
        XPI_PUSH(trail->store->arena, &trail->scratch, XPI_MODAL_FALSE);
    choose_second_watch(trail);
    attach(trail, XPI_NO_PREMISE);
}

static bool narrow_domain(xpi_trail *trail, xpi_modal literal, xpi_domain *domain)
{
    trail->work += (int64_t)trail->store->type_words / 4;
    if (xpi_domain_narrow(domain, trail->store, literal, trail->level))
        return true;
    trail->scratch.count = 0;
    xpi_domain_explain(domain, trail->store, literal, &trail->scratch);
    trail->work += (int64_t)(domain->narrowings.count * trail->store->type_words) / 4;
    trail->conflict = clause_of_scratch(trail, XPI_NO_PREMISE);
    return false;
}

static bool propagate_term(xpi_trail *trail, xpi_modal literal)
{
    const xpi_modal_term *term = xpi_modal_term_of(trail->store, literal);
    if (term->form == XPI_MODAL_TYPES)
        return narrow_domain(trail, literal, &trail->domains[term->which]);
    if (xpi_modal_is_negated(literal)) {
        if (term->form == XPI_MODAL_AND && !trail->literals[literal].is_loaded)
            load_disjunction(trail, literal, term);
    } else if (term->form == XPI_MODAL_AND) {
        trail->work += term->part_count / 4;
        for (uint32_t i = 0; i < term->part_count; i++)
            if (!imply(trail, term->parts[i], literal))
                return false;
    } else if (term->form == XPI_MODAL_KIND) {
        for (xpi_modal kind = XPI_MODAL_FIRST_KIND; kind < XPI_MODAL_FIRST_HAS; kind += 2)
            if (kind != literal && !imply(trail, xpi_modal_not(kind), literal))
                return false;
    } else if (term->form == XPI_MODAL_LABEL) {
        xpi_modal *label = &trail->labels[term->which];
        if (*label != literal && xpi_trail_is_true(trail, *label))
            return clash(trail, *label, literal);
        *label = literal;
    }
    return true;
}

/* Returns false if every literal that is not watched is false. */
static bool move_watch(xpi_trail *trail, xpi_clause *clause, size_t side)
{
    for (uint32_t i = 2; i < clause->count; i++) {
        xpi_modal candidate = clause->literals[i];
        if (xpi_trail_is_false(trail, candidate))
            continue;
        clause->literals[i] = clause->literals[side];
        clause->literals[side] = candidate;
        watch(trail, clause, side);
        trail->work += i / 8;
        return true;
    }
    trail->work += clause->count / 8;
    return false;
}

static bool visit_watchers(xpi_trail *trail, xpi_modal falsified)
{
    for (xpi_clause **link = &trail->literals[falsified].watchers, *clause; (clause = *link);) {
        size_t side = clause->literals[1] == falsified;
        xpi_clause *next = clause->next[side];
        xpi_modal other = clause->literals[!side];
        trail->work++;
        bool is_satisfied = xpi_trail_is_true(trail, other);
        if (!clause->count || (!is_satisfied && move_watch(trail, clause, side))) {
            *link = next;
            continue;
        }
        link = &clause->next[side];
        if (is_satisfied)
            continue;
        if (xpi_trail_is_false(trail, other)) {
            trail->conflict = clause;
            return false;
        }
        assign(trail, other, clause, NO_CAUSE);
    }
    return true;
}

bool xpi_trail_propagate(xpi_trail *trail)
{
    while (trail->propagated_count < trail->assigned_count) {
        xpi_modal literal = trail->assigned[trail->propagated_count++];
        trail->work++;
        if (!propagate_term(trail, literal) ||
            !imply(trail, trail->literals[literal].rule, literal) ||
            !visit_watchers(trail, xpi_modal_not(literal))) {
            trail->is_contradictory |= trail->level == 0;
            return false;
        }
    }
    return true;
}

static void return_to_ground(xpi_trail *trail)
{
    xpi_trail_grow(trail);
    xpi_trail_backtrack(trail, 0);
}

void xpi_trail_add_clause(xpi_trail *trail, const xpi_modal *literals, size_t count,
                          uint32_t premise)
{
    return_to_ground(trail);
    trail->scratch.count = 0;
    bool is_satisfied = false;
    for (size_t i = 0; i < count; i++) {
        is_satisfied |= xpi_trail_is_true(trail, literals[i]) ||
                        trail->literals[xpi_modal_not(literals[i])].is_seen;
        if (!xpi_trail_is_false(trail, literals[i]))
            push_once(trail, literals[i]);
    }
    forget_scratch(trail);
    if (is_satisfied)
        return;
    assert(trail->scratch.count >= 2 || premise == XPI_NO_PREMISE);
    if (trail->scratch.count >= 2)
        attach(trail, premise);
    else if (trail->scratch.count == 1)
        assign(trail, trail->scratch.items[0], NULL, NO_CAUSE);
    else
        trail->is_contradictory = true;
}

void xpi_trail_add_rule(xpi_trail *trail, xpi_modal literal, xpi_modal rule)
{
    return_to_ground(trail);
    rule = xpi_modal_and(trail->store, trail->literals[literal].rule, rule);
    xpi_trail_grow(trail);
    trail->literals[literal].rule = rule;
    if (xpi_trail_is_true(trail, literal))
        XPI_TRAIL_CLAUSE(trail, rule);
}

/* A walk back along the trail from a conflict. It marks the true literals that it must account
 * for; those of lower levels go negated into `scratch`. */
typedef struct {
    xpi_trail *trail;
    uint32_t position, unexplained, premise;
} analysis;

static void blame(analysis *self, xpi_modal literal)
{
    xpi_trail *trail = self->trail;
    uint32_t level = level_of(trail, literal);
    if (level == trail->level) {
        self->unexplained += !trail->literals[literal].is_seen;
        trail->literals[literal].is_seen = true;
    } else if (level > 0) {
        push_once(trail, xpi_modal_not(literal));
    }
}

static void blame_clause(analysis *self, const xpi_clause *clause, xpi_modal implied)
{
    if (clause->premise < self->premise)
        self->premise = clause->premise;
    self->trail->work += clause->count;
    for (uint32_t i = 0; i < clause->count; i++)
        if (clause->literals[i] != implied)
            blame(self, xpi_modal_not(clause->literals[i]));
}

/* Returns false if the literal was chosen. */
static bool blame_reason(analysis *self, xpi_modal literal)
{
    const xpi_reason *reason = &self->trail->reasons[literal / 2];
    if (reason->clause)
        blame_clause(self, reason->clause, literal);
    else if (reason->cause != NO_CAUSE)
        blame(self, reason->cause);
    return reason->clause || reason->cause != NO_CAUSE;
}

static xpi_modal latest_unexplained(analysis *self)
{
    xpi_trail *trail = self->trail;
    xpi_modal literal = 0;
    do
        literal = trail->assigned[--self->position];
    while (!trail->literals[literal].is_seen);
    trail->literals[literal].is_seen = false;
    self->unexplained--;
    trail->work += 2;
    return literal;
}

static analysis begin_analysis(xpi_trail *trail)
{
    trail->scratch.count = 0;
    XPI_PUSH(trail->store->arena, &trail->scratch, XPI_MODAL_FALSE); /* for the asserted literal */
    analysis self = {trail, trail->assigned_count, 0, XPI_NO_PREMISE};
    if (trail->conflict)
        blame_clause(&self, trail->conflict, XPI_MODAL_TRUE);
    for (size_t i = 0; i < 2 && !trail->conflict; i++)
        if (xpi_trail_is_true(trail, trail->clash[i]))
            blame(&self, trail->clash[i]);
    return self;
}

void xpi_trail_learn(xpi_trail *trail)
{
    analysis self = begin_analysis(trail);
    xpi_modal culprit = latest_unexplained(&self);
    while (self.unexplained) {
        blame_reason(&self, culprit);
        culprit = latest_unexplained(&self);
    }
    forget_scratch(trail);
    trail->scratch.items[0] = xpi_modal_not(culprit);
    if (trail->scratch.count == 1) {
        assert(self.premise == XPI_NO_PREMISE);
        xpi_trail_backtrack(trail, 0);
        assign(trail, xpi_modal_not(culprit), NULL, NO_CAUSE);
        return;
    }
    choose_second_watch(trail);
    xpi_trail_backtrack(trail, level_of(trail, trail->scratch.items[1]));
    assign(trail, xpi_modal_not(culprit), attach(trail, self.premise), NO_CAUSE);
}

uint32_t xpi_trail_explain(xpi_trail *trail, xpi_modals *assumptions)
{
    xpi_arena *arena = trail->store->arena;
    analysis self = begin_analysis(trail);
    assumptions->count = 0;
    if (!trail->conflict && !xpi_trail_is_true(trail, trail->clash[1]))
        XPI_PUSH(arena, assumptions, trail->clash[1]);
    while (self.unexplained) {
        xpi_modal literal = latest_unexplained(&self);
        if (!blame_reason(&self, literal))
            XPI_PUSH(arena, assumptions, literal);
    }
    return self.premise;
}

void xpi_trail_withdraw(xpi_trail *trail, size_t kept)
{
    xpi_trail_backtrack(trail, 0);
    for (size_t i = kept; i < trail->provisional.count; i++)
        trail->provisional.items[i]->count = 0;
    trail->provisional.count = kept;
}

/* A clause knows only its lowest premise, so any of them may have used this one. */
void xpi_trail_discharge(xpi_trail *trail, size_t kept, uint32_t premise, uint32_t given)
{
    trail->work += (int64_t)(trail->provisional.count - kept) / 4;
    for (size_t i = kept; i < trail->provisional.count; i++) {
        xpi_clause *clause = trail->provisional.items[i];
        if (clause->premise >= premise || clause->premise > given)
            clause->premise = given;
        if (clause->premise != XPI_NO_PREMISE)
            trail->provisional.items[kept++] = clause;
    }
    trail->provisional.count = kept;
}
