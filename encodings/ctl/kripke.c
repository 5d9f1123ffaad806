#include "encodings/ctl/kripke.h"

#define NO_MORE UINT32_MAX

xpi_kripke *xpi_kripke_new(xpi_arena *arena, const xpi_cl_policy *policy,
                           const xpi_configuration *configuration)
{
    xpi_kripke *self = XPI_NEW(arena, xpi_kripke);
    *self = (xpi_kripke){.arena = arena, .policy = policy, .configuration = configuration};
    self->names =
        xpi_configuration_names(arena, configuration, policy->names.items, policy->names.count);
    XPI_PUSH(arena, &self->copies, (xpi_copy_of_tree){0});
    return self;
}

static uint32_t freeze(xpi_kripke *self, xpi_state state)
{
    xpi_copy_of_tree copy = {state.copy, self->configuration->nodes[state.node].value,
                             self->copies.items[state.copy].frozen_count + 1};
    size_t number = 1 + xpi_map_intern(self->arena, &self->copy_numbers, &copy, sizeof copy);
    if (number == self->copies.count)
        XPI_PUSH(self->arena, &self->copies, copy);
    return (uint32_t)number;
}

/* The cursor is the next child, or the end of the subtree when the freeze transition is next. */
bool xpi_kripke_next(xpi_kripke *self, xpi_state state, uint32_t *cursor, xpi_state *successor)
{
    if (*cursor == NO_MORE)
        return false;
    const xpi_configuration_node *nodes = self->configuration->nodes;
    bool is_last_copy = self->copies.items[state.copy].frozen_count == self->policy->depth;
    bool is_first = *cursor == 0;
    uint32_t child = is_first ? state.node + 1 : *cursor;
    if (!is_last_copy && child < state.node + nodes[state.node].size) {
        *cursor = child + nodes[child].size;
        *successor = (xpi_state){child, state.copy};
        return true;
    }
    *cursor = NO_MORE;
    *successor = state.node ? (xpi_state){0, freeze(self, state)} : state;
    return state.node || is_first;
}

uint32_t xpi_kripke_value(const xpi_kripke *self, xpi_state state, uint32_t variable)
{
    if (variable == XPI_BETA)
        return self->configuration->nodes[state.node].value;
    if (variable == XPI_GAMMA)
        return state.node ? state.node : XPI_UNDEFINED;
    const xpi_copy_of_tree *copy = &self->copies.items[state.copy];
    uint32_t rank = variable - XPI_FIRST_FROZEN + 1;
    while (copy->frozen_count > rank)
        copy = &self->copies.items[copy->parent];
    return copy->frozen_count == rank ? copy->value : XPI_UNDEFINED;
}
