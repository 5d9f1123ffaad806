/* The last touches that make a finished tree valid: values, IDs and namespace declarations. */
#include "xpath/model/grammar/complete.h"
#include "xpath/model/schema_valid.h"
#include "xpath/model/xml_write.h"

typedef XPI_VECTOR(xpi_node *) node_list;

typedef struct {
    xpi_arena *arena;
    const xpi_schema *schema;
    xpi_typing typing;

    xpi_map ids; /* those in use; the value is NULL until an element has it */
    node_list blank_ids, blank_references;
    size_t next_element; /* in the typing: none before it can take one more ID */
} settler;

static bool is_entity_list(const xpi_schema *schema, const char *value)
{
    for (size_t length = 0; *value; value += length + (value[length] != '\0')) {
        length = strcspn(value, " ");
        bool is_known = false;
        for (size_t i = 0; i < schema->entity_count; i++)
            is_known |= strlen(schema->entities[i]) == length &&
                        memcmp(schema->entities[i], value, length) == 0;
        if (!is_known)
            return false;
    }
    return true;
}

static const char *plain_value(const settler *s, const xpi_attribute_use *use)
{
    if (use->default_value || use->value_count)
        return use->default_value ? use->default_value : use->values[0];
    if (xpi_is_entity_reference(use) && s->schema->entity_count)
        return s->schema->entities[0];
    return use->form == XPI_ATTRIBUTE_TEXT ? "" : "x";
}

static void settle_attribute(settler *s, xpi_node *attribute, const xpi_attribute_use *use)
{
    const char *value = attribute->value;
    bool is_allowed = value && xpi_attribute_allows(use, value) &&
                      (!xpi_is_entity_reference(use) || is_entity_list(s->schema, value));
    if (use->form == XPI_ATTRIBUTE_ID) {
        if (is_allowed && !xpi_map_get(&s->ids, value))
            xpi_map_put(s->arena, &s->ids, value, attribute);
        else
            XPI_PUSH(s->arena, &s->blank_ids, attribute);
        return;
    }
    if (!is_allowed && xpi_is_id_reference(use) && !use->value_count) {
        XPI_PUSH(s->arena, &s->blank_references, attribute);
        return;
    }
    if (!is_allowed)
        value = attribute->value = plain_value(s, use);
    for (size_t length = 0; xpi_is_id_reference(use) && *value;
         value += length + (value[length] != '\0')) {
        length = strcspn(value, " ");
        xpi_map_insert(s->arena, &s->ids, value, length);
    }
}

static xpi_node *add_id_attribute(settler *s)
{
    while (s->next_element < s->typing.count) {
        xpi_typed_element element = s->typing.items[s->next_element++];
        for (size_t i = 0; i < element.type->attribute_count; i++) {
            const xpi_attribute_use *use = &element.type->attributes[i];
            bool is_free = use->form == XPI_ATTRIBUTE_ID && use->name.uri;
            for (const xpi_node *at = element.node->first_attribute; at && is_free; at = at->next)
                is_free = !xpi_name_equals(at->name, use->name);
            if (!is_free)
                continue;
            xpi_node *attribute = xpi_node_new(s->arena, XPI_KIND_ATTRIBUTE, use->name);
            xpi_node_append(element.node, attribute);
            return attribute;
        }
    }
    return NULL;
}

static bool settle_ids(settler *s)
{
    size_t taken = 0;
    if (s->blank_references.count && !s->ids.entries.count)
        xpi_map_put(s->arena, &s->ids, "id1", NULL);
    for (size_t i = 0; i < s->ids.entries.count; i++) {
        if (s->ids.entries.items[i].value)
            continue;
        xpi_node *bearer =
            taken < s->blank_ids.count ? s->blank_ids.items[taken++] : add_id_attribute(s);
        if (!bearer)
            return false;
        bearer->value = s->ids.entries.items[i].key;
    }
    for (unsigned number = 1; taken < s->blank_ids.count; number++) {
        const char *id = xpi_format(s->arena, "id%u", number);
        if (!xpi_map_find(&s->ids, id, strlen(id)))
            s->blank_ids.items[taken++]->value = id;
    }
    for (size_t i = 0; i < s->blank_references.count; i++)
        s->blank_references.items[i]->value = s->ids.entries.items[0].key;
    return true;
}

bool xpi_schema_settle(xpi_arena *arena, const xpi_schema *schema, xpi_node *root,
                       xpi_budget *budget)
{
    settler s = {.arena = arena, .schema = schema};
    if (!xpi_complete_typed(arena, schema, root, NULL, budget, &s.typing) ||
        !xpi_declare_namespaces(arena, schema, &s.typing))
        return false;
    for (size_t i = 1; i < s.typing.count; i++) {
        xpi_typed_element element = s.typing.items[i];

        for (xpi_node *at = element.node->first_attribute; at; at = at->next)
            settle_attribute(&s, at, xpi_use_of(element.type, at));
        for (xpi_node *child = element.node->first_child; child; child = child->next)
            if (child->kind == XPI_KIND_TEXT && element.type->content != XPI_CONTENT_MIXED &&
                !(child->value && xpi_is_blank(child->value)))
                child->value = " ";
    }
    return settle_ids(&s);
}

bool xpi_schema_accepts(xpi_arena *arena, const xpi_schema *schema, const xpi_node *root,
                        const char **why)
{
    /* libxml2 knows neither the choice of root nor namespaces, does not miss a defaulted attribute,
     * and passes any content where the model is not deterministic. */
    const char *fault = schema->validate(schema, arena, xpi_xml_text(arena, root));
    if (!fault && !xpi_is_complete(arena, schema, root))
        fault = "a node is out of place, or an element lacks a child or an attribute";
    if (why)
        *why = fault;
    return !fault;
}
