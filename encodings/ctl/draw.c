#include "encodings/ctl/kripke.h"

#include "xpath/base/dot.h"

static xpi_state state_at(const xpi_map *states, size_t number)
{
    xpi_state state = {0};
    memcpy(&state, states->entries.items[number].key, sizeof state);
    return state;
}

static void write_label(xpi_buffer *out, const xpi_kripke *self, const char *name, uint32_t value)
{
    xpi_buffer label = {.arena = out->arena};
    xpi_appendf(&label, "%s = ", name);
    if (value == XPI_UNDEFINED)
        xpi_append(&label, "#");
    else
        xpi_cl_print_value(&label, xpi_configuration_string(self->configuration, value));
    xpi_append_dot_text(out, xpi_buffer_text(&label));
}

static void draw_copy(xpi_buffer *out, const xpi_kripke *self, const xpi_map *states, uint32_t copy)
{
    xpi_appendf(out, "  subgraph cluster_%u {\n    label=\"", copy);
    for (uint32_t i = 0; i < self->policy->depth; i++) {
        xpi_append(out, i ? ", " : "");
        write_label(out, self, xpi_format(out->arena, "x%u", i + 1),
                    xpi_kripke_value(self, (xpi_state){0, copy}, XPI_FIRST_FROZEN + i));
    }
    xpi_append(out, "\";\n");
    for (size_t i = 0; i < states->entries.count; i++) {
        xpi_state state = state_at(states, i);
        if (state.copy != copy)
            continue;
        const xpi_configuration_node *node = &self->configuration->nodes[state.node];
        xpi_appendf(out, "    s%zu [label=\"", i);
        write_label(out, self,
                    state.node ? xpi_configuration_string(self->configuration, node->local) : "#",
                    node->value);
        xpi_append(out, i ? "\"];\n" : "\", peripheries=2];\n");
    }
    xpi_append(out, "  }\n");
}

bool xpi_kripke_draw(xpi_buffer *out, xpi_kripke *self, size_t most_states)
{
    xpi_buffer transitions = {.arena = out->arena};
    xpi_map states = {0};
    xpi_map_intern(out->arena, &states, &(xpi_state){0}, sizeof(xpi_state));
    for (size_t from = 0; from < states.entries.count; from++) {
        xpi_state state = state_at(&states, from);
        xpi_state successor = {0};
        for (uint32_t cursor = 0; xpi_kripke_next(self, state, &cursor, &successor);) {
            size_t to = xpi_map_intern(out->arena, &states, &successor, sizeof successor);
            if (to >= most_states)
                return false;
            xpi_appendf(&transitions, "  s%zu -> s%zu%s;\n", from, to,
                        successor.copy != state.copy ? " [style=dotted]" : "");
        }
    }
    xpi_append(out, "digraph kripke {\n  node [shape=box, style=rounded];\n");
    for (uint32_t copy = 0; copy < self->copies.count; copy++)
        draw_copy(out, self, &states, copy);
    xpi_appendf(out, "%s}\n", xpi_buffer_text(&transitions));
    return true;
}
