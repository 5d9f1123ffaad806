#include "encodings/ctl/tableau.h"

#include <stdlib.h>

/* The first keeps memory in proportion to the budget. */
enum {
    WORK_PER_MEMBER = 30,
    WORK_PER_VISIT = 2
};

typedef struct state state;

typedef struct {
    state *to;
    uint32_t asked_by; /* an EX form, or XPI_UNDEFINED if just the need of some successor */
} transition;

struct state {
    xpi_cl_numbers forms; /* in increasing order; once it is removed, those that clash */
    bool is_solved, is_removed;
    uint32_t node;
    xpi_cl_numbers universals; /* the AX forms that its solution needs */
    XPI_VECTOR(transition) transitions;
    size_t pass; /* the last that met it */
    size_t next; /* the transition that this pass follows next */
};

struct xpi_tableau {
    xpi_arena *arena;
    xpi_closure *closure;
    xpi_budget *budget;
    xpi_map states;
    size_t pass;
    XPI_VECTOR(state *) path, met;
    /* For the state at hand. */
    size_t solution;
    XPI_VECTOR(size_t) needed_in; /* for each form, the last solution that needed it */
    xpi_cl_numbers existentials, members;
    xpi_literals literals;
};

xpi_tableau *xpi_tableau_new(xpi_arena *arena, xpi_closure *closure)
{
    xpi_tableau *self = XPI_NEW(arena, xpi_tableau);
    *self = (xpi_tableau){.arena = arena, .closure = closure};
    return self;
}

static const xpi_normal_form *form_at(const xpi_tableau *self, uint32_t number)
{
    return &self->closure->forms.items[number];
}

static int compare_numbers(const void *left, const void *right)
{
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

/* The state with the forms in `self->members`, of which there is at least one. */
static state *state_of_members(xpi_tableau *self)
{
    size_t count = self->members.count;
    size_t size = count * sizeof *self->members.items;
    xpi_budget_spend(self->budget, (int64_t)(count + 8) * WORK_PER_MEMBER);
    qsort(self->members.items, count, sizeof *self->members.items, compare_numbers);
    xpi_map_entry *entry = xpi_map_insert(self->arena, &self->states, self->members.items, size);
    if (!entry->value) {
        state *made = XPI_NEW(self->arena, state);
        made->forms =
            (xpi_cl_numbers){xpi_copy(self->arena, self->members.items, size), count, count};
        entry->value = made;
    }
    return entry->value;
}

/* Of the parts that the solution makes true, one that asks nothing of other states if there is any.
 */
static uint32_t chosen_part(const xpi_tableau *self, const xpi_normal_form *form)
{
    uint32_t chosen = XPI_UNDEFINED;
    for (size_t i = 0; i < form->parts.count; i++) {
        const xpi_normal_form *part = form_at(self, form->parts.items[i]);
        if ((chosen == XPI_UNDEFINED || part->kind == XPI_NORMAL_LOCAL) &&
            xpi_sat_holds(self->closure->sat, part->literal))
            chosen = form->parts.items[i];
    }
    return chosen;
}

/* Collects the EX and AX forms that make a form true in the solution. */
static void need(xpi_tableau *self, state *at, uint32_t number)
{
    const xpi_normal_form *form = form_at(self, number);
    if (self->needed_in.items[number] == self->solution)
        return;
    self->needed_in.items[number] = self->solution;
    xpi_budget_spend(self->budget, WORK_PER_VISIT);
    switch (form->kind) {
    case XPI_NORMAL_LOCAL:
        break;
    case XPI_NORMAL_AND:
        for (size_t i = 0; i < form->parts.count; i++)
            need(self, at, form->parts.items[i]);
        break;
    case XPI_NORMAL_OR:
        need(self, at, chosen_part(self, form));
        break;
    case XPI_NORMAL_EX:
        XPI_PUSH(self->arena, &self->existentials, number);
        break;
    case XPI_NORMAL_AX:
        XPI_PUSH(self->arena, &at->universals, number);
        break;
    }
}

static uint32_t operand(const xpi_tableau *self, uint32_t number)
{
    return form_at(self, number)->parts.items[0];
}

static void add_transition(xpi_tableau *self, state *from, uint32_t asked_by)
{
    self->members.count = 0;
    for (size_t i = 0; i < from->universals.count; i++)
        XPI_PUSH(self->arena, &self->members, operand(self, from->universals.items[i]));
    if (asked_by != XPI_UNDEFINED)
        XPI_PUSH(self->arena, &self->members, operand(self, asked_by));
    if (self->members.count)
        XPI_PUSH(self->arena, &from->transitions, (transition){state_of_members(self), asked_by});
}

static void take_solution(xpi_tableau *self, state *at)
{
    self->solution++;
    self->existentials.count = at->universals.count = at->transitions.count = 0;
    for (size_t i = 0; i < at->forms.count; i++)
        need(self, at, at->forms.items[i]);
    at->is_solved = true;
    at->node = xpi_closure_node(self->closure);
    for (size_t i = 0; i < self->existentials.count; i++)
        add_transition(self, at, self->existentials.items[i]);
    if (!self->existentials.count)
        add_transition(self, at, XPI_UNDEFINED);
}

static void solve_state(xpi_tableau *self, state *at)
{
    self->literals.count = 0;
    for (size_t i = 0; i < at->forms.count; i++)
        XPI_PUSH(self->arena, &self->literals, form_at(self, at->forms.items[i])->literal);
    xpi_sat *sat = self->closure->sat;
    xpi_sat_result result =
        xpi_sat_solve(sat, self->literals.items, self->literals.count, self->budget);
    at->next = 0;
    if (result == XPI_SAT_SATISFIABLE)
        take_solution(self, at);
    if (result != XPI_SAT_UNSATISFIABLE)
        return;
    /* The fewer forms clash, the more states the clause that is learnt rules out. */
    size_t count = xpi_sat_minimise(sat, self->literals.items, self->literals.count, self->budget);
    at->is_removed = true;
    size_t kept = 0;
    for (size_t i = 0; i < at->forms.count && kept < count; i++)
        if (form_at(self, at->forms.items[i])->literal == self->literals.items[kept])
            at->forms.items[kept++] = at->forms.items[i];
    at->forms.count = kept;
}

static void blame(xpi_tableau *self, uint32_t number, const state *removed)
{
    uint32_t asked = operand(self, number);
    if (bsearch(&asked, removed->forms.items, removed->forms.count, sizeof asked, compare_numbers))
        XPI_PUSH(self->arena, &self->literals, -form_at(self, number)->literal);
}

/* No state can ask for the forms that clash in the target of this transition. */
static void learn(xpi_tableau *self, state *from, transition failed)
{
    self->literals.count = 0;
    for (size_t i = 0; i < from->universals.count; i++)
        blame(self, from->universals.items[i], failed.to);
    if (failed.asked_by != XPI_UNDEFINED)
        blame(self, failed.asked_by, failed.to);
    xpi_sat_add(self->closure->sat, self->literals.items, self->literals.count);
    from->is_solved = false;
}

static void enter(xpi_tableau *self, state *next)
{
    next->pass = self->pass;
    next->next = 0;
    XPI_PUSH(self->arena, &self->path, next);
    XPI_PUSH(self->arena, &self->met, next);
}

/* Walks the tableau depth first. Returns false if it removed a state, which one that it had left
 * behind may lead to. */
static bool run_pass(xpi_tableau *self, state *start)
{
    bool is_intact = true;
    self->pass++;
    self->path.count = self->met.count = 0;
    enter(self, start);
    while (self->path.count && xpi_budget_spend(self->budget, WORK_PER_VISIT)) {
        state *at = self->path.items[self->path.count - 1];
        if (!at->is_solved && !at->is_removed) {
            solve_state(self, at);
        } else if (at->is_removed || at->next == at->transitions.count) {
            is_intact &= !at->is_removed;
            self->path.count--;
        } else if (at->transitions.items[at->next].to->is_removed) {
            is_intact = false;
            learn(self, at, at->transitions.items[at->next]);
        } else if (at->transitions.items[at->next].to->pass != self->pass) {
            enter(self, at->transitions.items[at->next].to);
        } else {
            at->next++;
        }
    }
    return is_intact;
}

xpi_sat_result xpi_tableau_solve(xpi_tableau *self, xpi_cl_numbers *forms, bool *nodes,
                                 xpi_budget *budget)
{
    self->budget = budget;
    while (self->needed_in.count < self->closure->forms.count)
        XPI_PUSH(self->arena, &self->needed_in, 0);
    self->members.count = 0;
    for (size_t i = 0; i < forms->count; i++)
        XPI_PUSH(self->arena, &self->members, forms->items[i]);
    state *start = state_of_members(self);
    while (!start->is_removed && !xpi_budget_is_spent(budget) && !run_pass(self, start))
        continue;
    if (start->is_removed) {
        forms->count = start->forms.count;
        memcpy(forms->items, start->forms.items, forms->count * sizeof *forms->items);
        return XPI_SAT_UNSATISFIABLE;
    }
    if (xpi_budget_is_spent(budget))
        return XPI_SAT_STOPPED;
    for (size_t i = 0; i < self->met.count; i++)
        if (self->met.items[i]->node != XPI_UNDEFINED)
            nodes[self->met.items[i]->node] = true;
    return XPI_SAT_SATISFIABLE;
}
