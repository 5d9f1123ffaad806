/* A schema says which elements may declare which prefixes, and which must. */
#include "xpath/model/grammar/complete.h"

typedef struct {
    xpi_arena *arena;
    const xpi_schema *schema;
    const xpi_element_type **types; /* by `order` */
} declarer;

static void declare(const declarer *d, xpi_node *element, const char *prefix, const char *uri)
{
    for (const xpi_declaration *made = element->declarations; made; made = made->next)
        if (xpi_same_text(made->prefix, prefix))
            return;
    xpi_declaration made = {prefix, uri, element->declarations};
    element->declarations = xpi_copy(d->arena, &made, sizeof made);
}

/* On the nearest element that may declare it, from `element` up. */
static bool declare_prefix(const declarer *d, xpi_node *element, xpi_name name)
{
    if (!name.prefix || xpi_same_text(name.prefix, "xml"))
        return true;
    for (; element->parent; element = element->parent) {
        const xpi_element_type *type = d->types[element->order];
        for (size_t i = 0; i < type->namespace_count; i++) {
            if (xpi_same_text(type->namespaces[i].prefix, name.prefix)) {
                declare(d, element, name.prefix, name.uri);
                return true;
            }
        }
    }
    return !xpi_map_get(&d->schema->prefixes, name.prefix);
}

static bool declare_for(const declarer *d, xpi_typed_element element)
{
    xpi_node *node = element.node;
    bool is_declared = declare_prefix(d, node, node->name);
    for (const xpi_node *at = node->first_attribute; at; at = at->next)
        is_declared &= declare_prefix(d, node, at->name);
    for (size_t i = 0; i < element.type->namespace_count; i++) {
        const xpi_namespace_use *use = &element.type->namespaces[i];
        const char *uri = *use->prefix || node->name.prefix ? use->uri : node->name.uri;
        /* The writer declares a default namespace only for an element that has no prefix. */
        if (use->is_required || (!*use->prefix && node->name.prefix && uri))
            declare(d, node, use->prefix, uri ? uri : "urn:example");
    }
    return is_declared;
}

bool xpi_declare_namespaces(xpi_arena *arena, const xpi_schema *schema, const xpi_typing *typing)
{
    size_t count = xpi_tree_number(typing->items[0].node);
    declarer d = {arena, schema, XPI_NEW_ARRAY(arena, const xpi_element_type *, count)};
    for (size_t i = 1; i < typing->count; i++) {
        d.types[typing->items[i].node->order] = typing->items[i].type;
        if (!declare_for(&d, typing->items[i]))
            return false;
    }
    return true;
}
