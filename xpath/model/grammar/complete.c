/* From the leaves up, each element gets the set of types that its name, attributes and children
 * allow. From the top down, each then takes the type that the smallest content of its parent has
 * for it. */
#include "xpath/model/grammar/complete.h"

#include "xpath/base/buffer.h"
#include "xpath/model/grammar/content.h"
#include "xpath/model/schema_valid.h"

typedef XPI_VECTOR(const uint64_t *) type_sets;

typedef struct {
    xpi_arena *arena;
    const xpi_schema *schema;
    const xpi_type_limits *limits;
    xpi_budget *budget;
    bool is_exact;      /* nothing may be missing */
    bool wants_mixed;   /* text whose value is free goes only where any text may */
    uint64_t **choices; /* by `order` */
    type_sets wanted;
    const char *wished_uri; /* for elements whose namespace is open: one that the draft uses */
} typer;

static const uint32_t added = UINT32_MAX; /* the `order` of a node that was not in the draft */

static const uint64_t *allowed_children(const typer *t, const xpi_node *node)
{
    bool is_limited = t->limits && node->order != added && t->limits[node->order].children;
    return is_limited ? t->limits[node->order].children : t->schema->usable;
}

static void list_children(typer *t, const xpi_node *node)
{
    t->wanted.count = 0;
    for (const xpi_node *child = node->first_child; child; child = child->next)
        if (child->kind == XPI_KIND_ELEMENT)
            XPI_PUSH(t->arena, &t->wanted, t->choices[child->order]);
}

static bool is_use(const xpi_attribute_use *use, const xpi_node *attribute)
{
    return xpi_same_text(use->name.local, attribute->name.local) &&
           xpi_same_text(use->name.prefix, attribute->name.prefix) &&
           xpi_names_meet(use->name, attribute->name);
}

const xpi_attribute_use *xpi_use_of(const xpi_element_type *type, const xpi_node *attribute)
{
    for (size_t i = 0; i < type->attribute_count; i++)
        if (is_use(&type->attributes[i], attribute))
            return &type->attributes[i];
    return NULL;
}

static bool has_attribute(const xpi_node *element, const xpi_attribute_use *use,
                          const xpi_node *besides)
{
    for (const xpi_node *at = element->first_attribute; at; at = at->next)
        if (at != besides && at->name.uri && is_use(use, at))
            return true;
    return false;
}

static bool attributes_fit(const typer *t, const xpi_node *element, const xpi_element_type *type)
{
    size_t count = 0;
    for (const xpi_node *at = element->first_attribute; at; at = at->next)
        if (++count > type->attribute_count || !xpi_type_attribute(type, at->name))
            return false;
    for (size_t i = 0; t->is_exact && i < type->attribute_count; i++)
        if (type->attributes[i].is_always_there &&
            !has_attribute(element, &type->attributes[i], NULL))
            return false;
    return true;
}

static xpi_content_kind least_content(const typer *t, const xpi_node *element)
{
    for (const xpi_node *child = element->first_child; child; child = child->next)
        if (child->kind == XPI_KIND_TEXT &&
            (child->value ? t->is_exact && !xpi_is_blank(child->value) : t->wants_mixed))
            return XPI_CONTENT_MIXED;
    return element->first_child ? XPI_CONTENT_ELEMENTS : XPI_CONTENT_EMPTY;
}

static bool children_fit(const typer *t, const xpi_node *node, const xpi_element_type *type)
{
    xpi_budget_spend(t->budget, (int64_t)((t->wanted.count + 1) * (type->edge_count + 4)));
    return xpi_content_embeds(t->arena, type, t->is_exact ? NULL : allowed_children(t, node),
                              t->schema->words, t->wanted.items, t->wanted.count);
}

static bool find_choices(typer *t, const xpi_node *element)
{
    const xpi_schema *schema = t->schema;
    uint64_t *choices = xpi_schema_types_named(t->arena, schema, element->name);
    if (t->limits && t->limits[element->order].types)
        xpi_types_keep(choices, t->limits[element->order].types, schema->words);
    list_children(t, element);
    xpi_content_kind content = least_content(t, element);
    XPI_EACH_MEMBER (index, choices, schema->words) {
        const xpi_element_type *type = &schema->types[index];
        if (type->content < content || !attributes_fit(t, element, type) ||
            !children_fit(t, element, type))
            xpi_types_remove(choices, index);
        else if (!type->name.uri && !type->name.prefix && element->name.uri)
            t->wished_uri = element->name.uri;
    }
    t->choices[element->order] = choices;
    return !xpi_types_are_none(choices, schema->words) && !xpi_budget_is_spent(t->budget);
}

static bool find_all_choices(typer *t, const xpi_node *root)
{
    XPI_VECTOR(const xpi_node *) nodes = {0};
    for (const xpi_node *node = root; node; node = xpi_node_following(node, root))
        XPI_PUSH(t->arena, &nodes, node);
    t->choices = XPI_NEW_ARRAY(t->arena, uint64_t *, nodes.count);
    for (size_t i = nodes.count; i-- > 0;) {
        const xpi_node *node = nodes.items[i];
        if (node->kind == XPI_KIND_TEXT && node->parent == root)
            return false;
        if (node->kind == XPI_KIND_ELEMENT && !find_choices(t, node))
            return false;
    }
    list_children(t, root);
    return root->kind == XPI_KIND_DOCUMENT &&
           children_fit(t, root, &t->schema->types[t->schema->type_count]);
}

bool xpi_is_complete(xpi_arena *arena, const xpi_schema *schema, const xpi_node *root)
{
    xpi_budget unlimited = xpi_budget_of(INT64_MAX / 2, 0);
    typer t = {.arena = arena, .schema = schema, .budget = &unlimited, .is_exact = true};
    return find_all_choices(&t, root);
}

static const char *uri_for_prefix(const typer *t, const char *prefix)
{
    const char *uri = xpi_map_get(&t->schema->prefixes, prefix);
    return uri ? uri : xpi_format(t->arena, "urn:example:%s", prefix);
}

static const char *default_uri(const typer *t, const xpi_node *element,
                               const xpi_element_type *type)
{
    for (size_t i = 0; i < type->namespace_count; i++)
        if (!*type->namespaces[i].prefix && (t->wished_uri || type->namespaces[i].uri))
            return t->wished_uri ? t->wished_uri : type->namespaces[i].uri;
    for (const xpi_node *above = element->parent; above->parent; above = above->parent)
        if (!above->name.prefix)
            return above->name.uri;
    return "";
}

static void give_name(const typer *t, xpi_node *node, xpi_name name, const xpi_element_type *type)
{
    if (!name.uri)
        name.uri = node->name.uri;
    if (!name.uri)
        name.uri = name.prefix ? uri_for_prefix(t, name.prefix) : default_uri(t, node, type);
    node->name = name;
}

/* A free attribute takes one that must be there anyway, or else one that takes any value. */
static const xpi_attribute_use *choose_use(const xpi_node *attribute, const xpi_element_type *type)
{
    const xpi_attribute_use *best = NULL;
    int best_rank = 0;
    for (size_t i = 0; i < type->attribute_count; i++) {
        const xpi_attribute_use *use = &type->attributes[i];
        if (!xpi_names_meet(use->name, attribute->name) ||
            has_attribute(attribute->parent, use, attribute))
            continue;
        int rank = 1 + 4 * use->is_always_there + 2 * (use->form == XPI_ATTRIBUTE_TEXT) +
                   (!xpi_is_id_reference(use) && !xpi_is_entity_reference(use));
        if (rank > best_rank) {
            best = use;
            best_rank = rank;
        }
    }
    return best;
}

static bool complete_attributes(const typer *t, xpi_node *element, const xpi_element_type *type)
{
    for (int is_free = 0; is_free < 2; is_free++) {
        for (xpi_node *at = element->first_attribute; at; at = at->next) {
            if (is_free != !at->name.local)
                continue;
            const xpi_attribute_use *use = choose_use(at, type);
            if (!use)
                return false;
            give_name(t, at, use->name, type);
        }
    }
    for (size_t i = 0; i < type->attribute_count; i++) {
        const xpi_attribute_use *use = &type->attributes[i];
        if (!use->is_always_there || has_attribute(element, use, NULL))
            continue;
        xpi_node *attribute = xpi_node_new(t->arena, XPI_KIND_ATTRIBUTE, (xpi_name){0});
        xpi_node_append(element, attribute);
        give_name(t, attribute, use->name, type);
    }
    return true;
}

static xpi_node *element_from(xpi_node *node)
{
    while (node && node->kind != XPI_KIND_ELEMENT)
        node = node->next;
    return node;
}

static bool complete_children(typer *t, xpi_typed_element parent, xpi_typing *typing)
{
    xpi_content_plan plan;
    list_children(t, parent.node);
    if (!xpi_content_plan_least(t->arena, t->schema, parent.type, allowed_children(t, parent.node),
                                t->wanted.items, t->wanted.count, &plan) ||
        plan.size >= UINT32_MAX)
        return false;
    xpi_node *next = element_from(parent.node->first_child);
    for (size_t i = 0; i < plan.children.count; i++) {
        xpi_typed_element child = {next, &t->schema->types[plan.children.items[i].type]};
        if (plan.children.items[i].is_wanted) {
            next = element_from(next->next);
        } else {
            child.node = xpi_node_new(t->arena, XPI_KIND_ELEMENT, (xpi_name){0});
            child.node->order = added;
            xpi_node_insert(parent.node, child.node, next);
        }
        give_name(t, child.node, child.type->name, child.type);
        XPI_PUSH(t->arena, typing, child);
    }
    return typing->count <= XPI_MAX_COMPLETED_NODES &&
           xpi_budget_spend(t->budget, 20 * (int64_t)(plan.children.count + 1));
}

bool xpi_complete_typed(xpi_arena *arena, const xpi_schema *schema, xpi_node *root,
                        const xpi_type_limits *limits, xpi_budget *budget, xpi_typing *typing)
{
    typer t = {
        .arena = arena, .schema = schema, .limits = limits, .budget = budget, .wants_mixed = true};
    xpi_tree_number(root);
    if (!find_all_choices(&t, root)) {
        t.wants_mixed = false;
        if (!find_all_choices(&t, root))
            return false;
    }
    *typing = (xpi_typing){0};
    XPI_PUSH(arena, typing, (xpi_typed_element){root, &schema->types[schema->type_count]});
    for (size_t i = 0; i < typing->count; i++) {
        xpi_typed_element element = typing->items[i];
        if (!complete_attributes(&t, element.node, element.type) ||
            !complete_children(&t, element, typing))
            return false;
    }
    return true;
}

bool xpi_schema_complete(xpi_arena *arena, const xpi_schema *schema, xpi_node *root,
                         xpi_budget *budget)
{
    xpi_typing typing;
    return xpi_complete_typed(arena, schema, root, NULL, budget, &typing);
}
