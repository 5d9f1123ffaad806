/* A local model checker: it works down from the initial state, and so makes only the copies of the
 * tree that the formula reaches. */
#include "encodings/ctl/kripke.h"

/* The last keeps memory in proportion to the budget. */
enum {
    WORK_PER_VISIT = 2,
    WORK_PER_SEARCHED_STATE = 20,
    WORK_PER_COPY = 300
};

typedef struct {
    xpi_kripke *kripke;
    xpi_budget *budget;
    xpi_arena *scratch;
} checker;

static bool holds(checker *self, const xpi_ctl *formula, xpi_state state);

static bool next(const checker *self, xpi_state state, uint32_t *cursor, xpi_state *successor)
{
    size_t copies = self->kripke->copies.count;
    bool has_one = xpi_kripke_next(self->kripke, state, cursor, successor);
    int64_t work = copies < self->kripke->copies.count ? WORK_PER_COPY : WORK_PER_VISIT;
    return xpi_budget_spend(self->budget, work) && has_one;
}

static bool some_successor(checker *self, const xpi_ctl *formula, bool truth, xpi_state state)
{
    xpi_state successor = {0};
    for (uint32_t cursor = 0; next(self, state, &cursor, &successor);)
        if (holds(self, formula, successor) == truth)
            return true;
    return false;
}

/* Whether a path through states of `along` (or any, for NULL) leads to one where `goal` has the
 * value `truth`. The set of states met is also the queue. */
static bool reaches(checker *self, const xpi_ctl *along, const xpi_ctl *goal, bool truth,
                    xpi_state start)
{
    xpi_arena_mark mark = xpi_arena_save(self->scratch);
    xpi_map met = {0};
    xpi_map_intern(self->scratch, &met, &start, sizeof start);
    bool is_reached = false;
    for (size_t i = 0; !is_reached && i < met.entries.count &&
                       xpi_budget_spend(self->budget, WORK_PER_SEARCHED_STATE);
         i++) {
        xpi_state state = {0};
        memcpy(&state, met.entries.items[i].key, sizeof state);
        is_reached = holds(self, goal, state) == truth;
        if (is_reached || (along && !holds(self, along, state)))
            continue;
        xpi_state successor = {0};
        for (uint32_t cursor = 0; next(self, state, &cursor, &successor);)
            xpi_map_intern(self->scratch, &met, &successor, sizeof successor);
    }
    xpi_arena_rewind(self->scratch, mark);
    return is_reached;
}

static bool some_part(checker *self, const xpi_ctl *formula, bool truth, xpi_state state)
{
    xpi_budget_spend(self->budget, (int64_t)formula->parts.count);
    for (size_t i = 0; i < formula->parts.count; i++)
        if (holds(self, formula->parts.items[i], state) == truth)
            return true;
    return false;
}

static bool holds(checker *self, const xpi_ctl *formula, xpi_state state)
{
    const xpi_kripke *kripke = self->kripke;
    const xpi_ctl *const *parts = formula->parts.items;
    switch (formula->kind) {
    case XPI_CTL_NAMED:
        return xpi_configuration_is_named(&kripke->configuration->nodes[state.node],
                                          kripke->names[formula->value]);
    case XPI_CTL_IS:
        return xpi_kripke_value(kripke, state, formula->variable) == formula->value;
    case XPI_CTL_SAME:
        return xpi_kripke_value(kripke, state, formula->variable) ==
               xpi_kripke_value(kripke, state, formula->value);
    case XPI_CTL_NOT:
        return !holds(self, parts[0], state);
    case XPI_CTL_AND:
        return !some_part(self, formula, false, state);
    case XPI_CTL_OR:
        return some_part(self, formula, true, state);
    case XPI_CTL_IMPLIES:
        return !holds(self, parts[0], state) || holds(self, parts[1], state);
    case XPI_CTL_EX:
        return some_successor(self, parts[0], true, state);
    case XPI_CTL_AX:
        return !some_successor(self, parts[0], false, state);
    case XPI_CTL_AG:
        return !reaches(self, NULL, parts[0], false, state);
    case XPI_CTL_EU:
        break;
    }
    return reaches(self, parts[0], parts[1], true, state);
}

bool xpi_kripke_satisfies(xpi_kripke *self, const xpi_ctl *formula, xpi_budget *budget)
{
    checker run = {self, budget, xpi_arena_child(self->arena)};
    bool is_true = holds(&run, formula, (xpi_state){0});
    xpi_arena_destroy(run.scratch);
    return is_true;
}
