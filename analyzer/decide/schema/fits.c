#include "analyzer/decide/schema/fits.h"

#include "xpath/formula/value_test.h"
#include "xpath/formula/values.h"

static bool agrees(xpi_arena *arena, const xpi_node_facts *facts, xpi_fact fact)
{
    if (!facts)
        return !xpi_facts_conflict(arena, &fact, 1, NULL);
    xpi_fact all[XPI_MAX_CLAIMS + 1];
    memcpy(all, facts->items, facts->count * sizeof *all);
    all[facts->count] = fact;
    return !xpi_facts_conflict(arena, all, facts->count + 1, NULL);
}

const xpi_node_facts *xpi_facts_with(xpi_arena *arena, const xpi_node_facts *facts, xpi_fact fact)
{
    if (!agrees(arena, facts, fact))
        return NULL;
    for (size_t i = 0; facts && i < facts->count; i++)
        if (facts->items[i].atom == fact.atom || facts->count == XPI_MAX_CLAIMS)
            return facts;
    xpi_node_facts *more =
        facts ? xpi_copy(arena, facts, sizeof *facts) : XPI_NEW(arena, xpi_node_facts);
    more->items[more->count++] = fact;
    return more;
}

bool xpi_facts_fit_value(xpi_arena *arena, const xpi_node_facts *facts, const char *value)
{
    for (size_t i = 0; facts && i < facts->count; i++) {
        const xpi_value_test *test = facts->items[i].atom->value;
        bool passes = false;
        if (test && test->subject == XPI_OF_NODE && xpi_test_decides(arena, test, value, &passes) &&
            passes != facts->items[i].holds)
            return false;
    }
    return true;
}

bool xpi_facts_fit_blank(xpi_arena *arena, const xpi_node_facts *facts)
{
    for (size_t i = 0; facts && i < facts->count; i++) {
        const xpi_value_test *test = facts->items[i].atom->value;
        if (!test || test->subject != XPI_OF_NODE)
            continue;
        bool looks_for_text = test->kind == XPI_TEST_STARTS || test->kind == XPI_TEST_ENDS ||
                              test->kind == XPI_TEST_CONTAINS ||
                              (test->kind == XPI_TEST_TEXT && test->relation == XPI_EQUAL);
        /* Such tests treat all blank values as they treat the empty one. */
        bool is_uniform = test->normalizes || test->kind == XPI_TEST_NUMBER ||
                          (looks_for_text && !xpi_is_blank(test->text));
        bool passes = false;
        if (is_uniform && xpi_test_decides(arena, test, "", &passes) &&
            passes != facts->items[i].holds)
            return false;
    }
    return true;
}

bool xpi_facts_fit_use(xpi_arena *arena, const xpi_node_facts *facts, const xpi_attribute_use *use)
{
    if (!facts)
        return true;
    for (size_t i = 0; i < use->value_count; i++)
        if (xpi_facts_fit_value(arena, facts, use->values[i]))
            return true;
    for (size_t i = 0; i < facts->count; i++) {
        bool is_equal = false;
        const char *literal = xpi_atom_string_literal(facts->items[i].atom, &is_equal);
        if (literal && is_equal == facts->items[i].holds && !xpi_attribute_allows(use, literal))
            return false;
    }
    return use->value_count == 0;
}

uint64_t *xpi_attribute_owners(xpi_arena *arena, const xpi_schema *schema,
                               const uint64_t *candidates, xpi_name name,
                               const xpi_node_facts *facts)
{
    const uint64_t *declaring =
        name.local ? xpi_map_get(&schema->types_by_attribute, name.local) : schema->usable;
    if (!declaring)
        return xpi_types_new(arena, schema->words);
    uint64_t *owners = xpi_types_copy(arena, candidates, schema->words);
    xpi_types_keep(owners, declaring, schema->words);
    XPI_EACH_MEMBER (owner, owners, schema->words) {
        const xpi_element_type *type = &schema->types[owner];
        bool fits = false;
        for (size_t i = 0; i < type->attribute_count && !fits; i++)
            fits = xpi_names_meet(type->attributes[i].name, name) &&
                   xpi_facts_fit_use(arena, facts, &type->attributes[i]);
        if (!fits)
            xpi_types_remove(owners, owner);
    }
    return owners;
}

bool xpi_type_holds_leaf(const xpi_schema *schema, xpi_type type, xpi_kind kind, bool may_be_blank)
{
    xpi_content_kind content = schema->types[type].content;
    if (kind != XPI_KIND_TEXT)
        return content != XPI_CONTENT_EMPTY;
    return content == XPI_CONTENT_MIXED ||
           (content == XPI_CONTENT_ELEMENTS && may_be_blank && type != schema->type_count);
}
