/* Names and values become symbolic constants such as n3_vlan and v7_eth0. The number tells them
 * apart; the rest is only a hint, and holds nothing of the user's text but letters and digits. */
#include "encodings/ctl/kripke.h"

#include <ctype.h>

enum {
    HINT_LENGTH = 24
};

typedef struct {
    const xpi_kripke *kripke;
    xpi_map names;          /* pairs of a local name and a URI */
    xpi_cl_numbers name_of; /* for each node but the source */
} writer;

static void write_symbol(xpi_buffer *out, char sort, uint32_t number, const char *hint)
{
    xpi_appendf(out, "%c%u_", sort, number);
    for (size_t i = 0; hint[i] && i < HINT_LENGTH; i++)
        xpi_append_char(out, isascii(hint[i]) && isalnum((unsigned char)hint[i]) ? hint[i] : '_');
}

static void write_value(xpi_buffer *out, const void *data, uint32_t value)
{
    const writer *self = data;
    if (value == XPI_UNDEFINED)
        xpi_append(out, "none");
    else
        write_symbol(out, 'v', value, xpi_configuration_string(self->kripke->configuration, value));
}

static xpi_configuration_node name_at(const writer *self, uint32_t number)
{
    uint32_t pair[2];
    memcpy(pair, self->names.entries.items[number].key, sizeof pair);
    return (xpi_configuration_node){.local = pair[0], .uri = pair[1]};
}

static void write_name(xpi_buffer *out, const writer *self, uint32_t number)
{
    write_symbol(
        out, 'n', number,
        xpi_configuration_string(self->kripke->configuration, name_at(self, number).local));
}

static void write_named(xpi_buffer *out, const void *data, uint32_t name)
{
    const writer *self = data;
    size_t count = 0;
    for (uint32_t i = 0; i < self->names.entries.count; i++) {
        xpi_configuration_node named = name_at(self, i);
        if (xpi_configuration_is_named(&named, self->kripke->names[name])) {
            xpi_append(out, count++ ? ", " : "alpha in {");
            write_name(out, self, i);
        }
    }
    xpi_append(out, count ? "}" : "FALSE");
}

static void write_value_type(xpi_buffer *out, const writer *self)
{
    const xpi_configuration *configuration = self->kripke->configuration;
    bool *is_value = XPI_NEW_ARRAY(out->arena, bool, configuration->strings.entries.count);
    for (uint32_t node = 1; node < configuration->node_count; node++)
        is_value[configuration->nodes[node].value] = true;
    xpi_append(out, "{none");
    for (uint32_t value = 0; value < configuration->strings.entries.count; value++) {
        if (is_value[value] || value < self->kripke->policy->constants.count) {
            xpi_append(out, ", ");
            write_value(out, self, value);
        }
    }
    xpi_append(out, "}");
}

static void write_variables(xpi_buffer *out, const writer *self)
{
    xpi_buffer values = {.arena = out->arena};
    write_value_type(&values, self);
    xpi_appendf(out, "VAR\n  gamma : 0..%u; -- the node; 0 is the source\n  alpha : {none",
                self->kripke->configuration->node_count);
    for (uint32_t i = 0; i < self->names.entries.count; i++) {
        xpi_append(out, ", ");
        write_name(out, self, i);
    }
    xpi_appendf(out, "};\n  beta : %s;\n", xpi_buffer_text(&values));
    for (uint32_t i = 1; i <= self->kripke->policy->depth; i++)
        xpi_appendf(out, "  x%u : %s;\n", i, xpi_buffer_text(&values));
}

static void write_labels(xpi_buffer *out, const writer *self)
{
    const xpi_configuration *configuration = self->kripke->configuration;
    xpi_append(out, "INVAR case\n");
    for (uint32_t node = 1; node < configuration->node_count; node++) {
        xpi_appendf(out, "  gamma = %u : alpha = ", node);
        write_name(out, self, self->name_of.items[node - 1]);
        xpi_append(out, " & beta = ");
        write_value(out, self, configuration->nodes[node].value);
        xpi_appendf(out, "; -- line %u\n", configuration->nodes[node].line);
    }
    xpi_append(out, "  TRUE : gamma = 0 & alpha = none & beta = none;\nesac\n");
}

static void write_children(xpi_buffer *out, const xpi_configuration *configuration)
{
    const xpi_configuration_node *nodes = configuration->nodes;
    xpi_append(out, "case\n");
    for (uint32_t node = 0; node < configuration->node_count; node++) {
        if (nodes[node].size == 1)
            continue;
        xpi_appendf(out, "      gamma = %u : next(gamma) in {", node);
        for (uint32_t child = node + 1; child < node + nodes[node].size; child += nodes[child].size)
            xpi_appendf(out, child > node + 1 ? ", %u" : "%u", child);
        xpi_append(out, "};\n");
    }
    xpi_append(out, "      TRUE : FALSE;\n    esac");
}

/* Every freeze variable keeps its value, but that `frozen` takes beta's; it may be 0. */
static void write_memory(xpi_buffer *out, uint32_t count, uint32_t frozen)
{
    for (uint32_t i = 1; i <= count; i++) {
        if (i == frozen)
            xpi_appendf(out, " & next(x%u) = beta", i);
        else
            xpi_appendf(out, " & next(x%u) = x%u", i, i);
    }
    xpi_append(out, ")\n");
}

static void write_transitions(xpi_buffer *out, const xpi_kripke *kripke)
{
    uint32_t count = kripke->policy->depth;
    bool has_moves = count > 0 && kripke->configuration->node_count > 1;
    xpi_append(out, "TRANS\n  -- stay, where there is nowhere to go\n  (next(gamma) = gamma");
    if (has_moves)
        xpi_appendf(out, " & x%u != none", count);
    write_memory(out, count, 0);
    if (!has_moves)
        return;
    xpi_appendf(out, "  -- go to a child\n  | (x%u = none & ", count);
    write_children(out, kripke->configuration);
    write_memory(out, count, 0);
    xpi_append(out, "  -- freeze the next variable, and go back to the source\n");
    for (uint32_t i = 1; i <= count; i++) {
        xpi_appendf(out, "  | (gamma != 0 & next(gamma) = 0 & x%u = none", i);
        if (i > 1)
            xpi_appendf(out, " & x%u != none", i - 1);
        write_memory(out, count, i);
    }
}

void xpi_kripke_write_smv(xpi_buffer *out, const xpi_kripke *self, const xpi_ctl *formula)
{
    writer symbols = {.kripke = self};
    for (uint32_t node = 1; node < self->configuration->node_count; node++) {
        const uint32_t pair[] = {self->configuration->nodes[node].local,
                                 self->configuration->nodes[node].uri};
        uint32_t number = (uint32_t)xpi_map_intern(out->arena, &symbols.names, pair, sizeof pair);
        XPI_PUSH(out->arena, &symbols.name_of, number);
    }
    xpi_append(out, "MODULE main\n");
    write_variables(out, &symbols);
    write_labels(out, &symbols);
    xpi_append(out, "INIT gamma = 0");
    for (uint32_t i = 1; i <= self->policy->depth; i++)
        xpi_appendf(out, " & x%u = none", i);
    xpi_append(out, "\n");
    write_transitions(out, self);
    xpi_append(out, "CTLSPEC ");
    xpi_ctl_write(out, formula, &(xpi_ctl_notation){write_named, write_value, &symbols});
    xpi_append(out, "\n");
}
