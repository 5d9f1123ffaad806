#include "encodings/automata/grammar_values.h"

#include "xpath/formula/modal_axes.h"
#include "xpath/formula/value_test.h"
#include "xpath/formula/values.h"

static const xpi_value_test blank_test = {
    .kind = XPI_TEST_TEXT, .relation = XPI_EQUAL, .normalizes = true, .text = ""};
static const xpi_atom blank_atom = {.number = UINT32_MAX, .value = &blank_test};

/* An element whose value is not blank has a descendant that allows text. */
static void ask_for_real_text(xpi_grammar_values *values, xpi_trail *trail, xpi_modal literal)
{
    xpi_modal_store *store = values->store;
    const xpi_fact facts[] = {
        {xpi_modal_term_of(store, literal)->atom, NULL, !xpi_modal_is_negated(literal)},
        {&blank_atom, NULL, true}};
    if (!xpi_facts_conflict(store->arena, facts, XPI_COUNT_OF(facts), NULL))
        return;
    xpi_modal text = xpi_modal_kind(XPI_KIND_TEXT);
    xpi_modal real = xpi_modal_and(store, text, xpi_modal_not(values->is_blank));
    xpi_modal has_real_text = xpi_modal_along(store, XPI_AXIS_DESCENDANT, real);
    xpi_modal is_leaf = xpi_modal_not(xpi_modal_kind_among(store, XPI_KINDS_PARENT));
    xpi_trail_add_rule(trail, literal, xpi_modal_or(store, is_leaf, has_real_text));
    /* White space would be part of the value, so it is best avoided. */
    xpi_modal blank = xpi_modal_and(store, text, values->is_blank);
    xpi_modal has_blank_text = xpi_modal_along(store, XPI_AXIS_DESCENDANT, blank);
    xpi_trail_add_rule(trail, literal, xpi_modal_preferably(store, xpi_modal_not(has_blank_text)));
}

void xpi_grammar_values_init(xpi_grammar_values *values, xpi_trail *trail, const xpi_schema *schema)
{
    xpi_modal_store *store = trail->store;
    *values = (xpi_grammar_values){.store = store, .schema = schema, .is_blank = XPI_MODAL_TRUE};
    for (xpi_modal literal = 0; literal < 2 * store->terms.count; literal += 2) {
        const xpi_modal_term *term = xpi_modal_term_of(store, literal);
        if (term->form == XPI_MODAL_ATOM && term->atom->value &&
            term->atom->value->subject == XPI_OF_NODE)
            XPI_PUSH(store->arena, &values->atoms, literal);
    }
    if (values->atoms.count)
        values->is_blank = xpi_modal_atom(store, &blank_atom);
    for (size_t i = 0; i < values->atoms.count; i++) {
        ask_for_real_text(values, trail, values->atoms.items[i]);
        ask_for_real_text(values, trail, xpi_modal_not(values->atoms.items[i]));
    }
}

static xpi_modal has_value(xpi_grammar_values *values, const char *text)
{
    xpi_arena *arena = values->store->arena;
    xpi_map_entry *entry = xpi_map_insert(arena, &values->literal_atoms, text, strlen(text));
    if (!entry->value)
        entry->value = xpi_copy(arena, xpi_atom_for_literal(arena, text), sizeof(xpi_atom));
    return xpi_modal_atom(values->store, entry->value);
}

static xpi_modal value_is_allowed(xpi_grammar_values *values, const xpi_attribute_use *use)
{
    xpi_modal_store *store = values->store;
    xpi_modals parts = {0};
    if (values->atoms.count && use->value_count) {
        for (size_t i = 0; i < use->value_count; i++)
            XPI_PUSH(store->arena, &parts, has_value(values, use->values[i]));
        return xpi_modal_any(store, parts.items, parts.count);
    }
    if (use->form != XPI_ATTRIBUTE_TEXT && values->atoms.count)
        XPI_PUSH(store->arena, &parts, xpi_modal_not(values->is_blank));
    for (size_t i = 0; i < values->atoms.count; i++) {
        xpi_modal atom = values->atoms.items[i];
        bool is_equality = false;
        const char *text =
            xpi_atom_string_literal(xpi_modal_term_of(store, atom)->atom, &is_equality);
        if (text && !xpi_attribute_allows(use, text))
            XPI_PUSH(store->arena, &parts, is_equality ? xpi_modal_not(atom) : atom);
    }
    return xpi_modal_all(store, parts.items, parts.count);
}

xpi_modal xpi_attribute_is_declared(xpi_grammar_values *values, const char *local)
{
    xpi_modal_store *store = values->store;
    const xpi_schema *schema = values->schema;
    const uint64_t *owners = xpi_map_get(&schema->types_by_attribute, local);
    if (!owners)
        return XPI_MODAL_FALSE;
    xpi_map types_by_formula = {0};
    XPI_EACH_MEMBER (type, owners, schema->words) {
        for (size_t i = 0; i < schema->types[type].attribute_count; i++) {
            const xpi_attribute_use *use = &schema->types[type].attributes[i];
            if (!xpi_same_text(use->name.local, local))
                continue;
            xpi_modal fits = value_is_allowed(values, use);
            if (use->name.uri)
                fits = xpi_modal_and(store, xpi_modal_label(store, XPI_LABEL_URI, use->name.uri),
                                     fits);
            xpi_map_entry *group =
                xpi_map_insert(store->arena, &types_by_formula, &fits, sizeof fits);
            if (!group->value)
                group->value = xpi_types_new(store->arena, schema->words);
            xpi_types_add(group->value, type);
        }
    }
    xpi_modals ways = {0};
    for (size_t i = 0; i < types_by_formula.entries.count; i++) {
        const xpi_map_entry *group = &types_by_formula.entries.items[i];
        xpi_modal owner = xpi_modal_types(store, XPI_TYPE_OF_NODE, group->value);
        xpi_modal parts[] = {xpi_modal_types(store, XPI_TYPE_OF_PARENT, group->value), 0, 0};
        memcpy(&parts[1], group->key, sizeof parts[1]);
        parts[2] = xpi_modal_along(store, XPI_AXIS_PARENT, owner);
        XPI_PUSH(store->arena, &ways, xpi_modal_all(store, parts, XPI_COUNT_OF(parts)));
    }
    return xpi_modal_any(store, ways.items, ways.count);
}

xpi_modal xpi_leaf_is_allowed(xpi_grammar_values *values, xpi_content_kind content)
{
    xpi_modal_store *store = values->store;
    if (content == XPI_CONTENT_EMPTY)
        return xpi_modal_kind(XPI_KIND_ATTRIBUTE);
    xpi_modal is_leaf = xpi_modal_kind_among(store, ~XPI_KINDS_PARENT);
    if (content == XPI_CONTENT_MIXED)
        return is_leaf;
    xpi_modal is_no_text = xpi_modal_not(xpi_modal_kind(XPI_KIND_TEXT));
    return xpi_modal_and(store, is_leaf, xpi_modal_or(store, is_no_text, values->is_blank));
}
