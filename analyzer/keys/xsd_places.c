#include "analyzer/keys/xsd_places.h"

enum {
    MOST_VISITS = 2000 /* of parts, for one declaration */
};

struct xpi_xsd_places {
    xpi_arena *arena;
    xpi_key_scope *scope;
    const xpi_xsd_part *root; /* NULL if it is not known */
    bool has_loose_elements;  /* global ones that nothing refers to */
    xpi_map declarations;     /* from element names to xpi_xsd_parts */
    xpi_map users;            /* from "KIND {uri}local" to the xpi_xsd_parts that refer to it */
    xpi_map replaced;         /* from the same, to what an xs:redefine or xs:override makes of it */
    xpi_xsd_parts wildcards;
};

static void add_to(xpi_arena *arena, xpi_map *map, const char *key, const xpi_xsd_part *part)
{
    xpi_xsd_parts *parts = xpi_map_get(map, key);
    if (!parts) {
        parts = XPI_NEW(arena, xpi_xsd_parts);
        xpi_map_put(arena, map, key, parts);
    }
    XPI_PUSH(arena, parts, part);
}

static void add_user(xpi_xsd_places *self, const xpi_xsd_part *part, const char *attribute,
                     const char *kind)
{
    const char *name = xpi_xsd_referred(self->arena, part, attribute);
    if (name)
        add_to(self->arena, &self->users, xpi_format(self->arena, "%s %s", kind, name), part);
}

static const char *component_name(const xpi_xsd_places *self, const xpi_xsd_part *part)
{
    return xpi_format(self->arena, "%s %s", part->kind, xpi_xsd_declared(self->arena, part));
}

static xpi_xsd_parts users_of(const xpi_xsd_places *self, const xpi_xsd_part *part)
{
    const xpi_xsd_parts *users = xpi_map_get(&self->users, component_name(self, part));
    return users ? *users : (xpi_xsd_parts){0};
}

static bool declares_element(const xpi_xsd_part *part)
{
    return xpi_xsd_is(part, "element") && xpi_xsd_attribute(part, "name");
}

static bool is_replaced(const xpi_xsd_places *self, const xpi_xsd_part *part)
{
    if (!xpi_xsd_is_global(part) || !xpi_xsd_attribute(part, "name"))
        return false;
    const xpi_xsd_part *successor = xpi_map_get(&self->replaced, component_name(self, part));
    return successor && successor != part;
}

/* Files are read from the outside in, so the first replacement is the one that stands. */
static void index_part(xpi_xsd_places *self, const xpi_xsd_part *part)
{
    if (xpi_xsd_is_global(part) && part->parent != part->schema &&
        xpi_xsd_attribute(part, "name") && !is_replaced(self, part))
        xpi_map_put(self->arena, &self->replaced, component_name(self, part), (void *)part);
    if (declares_element(part))
        add_to(self->arena, &self->declarations, xpi_xsd_declared(self->arena, part), part);
    if (xpi_xsd_is(part, "element")) {
        add_user(self, part, "ref", "element");
        add_user(self, part, "type", "complexType");
    } else if (xpi_xsd_is(part, "group")) {
        add_user(self, part, "ref", "group");
    } else if (xpi_xsd_is(part, "extension")) {
        add_user(self, part, "base", "complexType");
    } else if (xpi_xsd_is(part, "any")) {
        XPI_PUSH(self->arena, &self->wildcards, part);
    }
    for (size_t i = 0; i < part->namespaces.count; i++) {
        xpi_xml_namespace binding = part->namespaces.items[i];
        if (*binding.prefix && strcmp(binding.uri, XPI_XS_NAMESPACE) != 0 &&
            !xpi_map_get(&self->scope->prefixes, binding.prefix))
            xpi_map_put(self->arena, &self->scope->prefixes, binding.prefix, (void *)binding.uri);
    }
}

static bool may_be_root(const xpi_xsd_places *self, const xpi_xsd_part *part, const char *root,
                        const char *uri)
{
    if (!declares_element(part) || !xpi_xsd_is_global(part) || is_replaced(self, part))
        return false;
    if (root) {
        const char *colon = strchr(root, ':');
        return strcmp(xpi_xsd_attribute(part, "name"), colon ? colon + 1 : root) == 0;
    }
    return strcmp(part->target_namespace, uri) == 0 && users_of(self, part).count == 0 &&
           !xpi_xsd_attribute(part, "substitutionGroup") &&
           !xpi_same_text(xpi_xsd_attribute(part, "abstract"), "true");
}

xpi_xsd_places *xpi_xsd_places_new(xpi_arena *arena, const xpi_xsd_outline *outline,
                                   xpi_key_scope *scope, const char *root)
{
    xpi_xsd_places *self = XPI_NEW(arena, xpi_xsd_places);
    self->arena = arena;
    self->scope = scope;
    for (size_t i = 0; i < outline->parts.count; i++)
        index_part(self, outline->parts.items[i]);
    const char *uri = outline->parts.items[0]->target_namespace;
    size_t candidates = 0;
    size_t globals = 0;
    const xpi_xsd_part *global = NULL;
    for (size_t i = outline->parts.count; i-- > 0;) {
        const xpi_xsd_part *part = outline->parts.items[i];
        if (declares_element(part) && xpi_xsd_is_global(part) && !is_replaced(self, part)) {
            global = part;
            globals++;
        }
        if (may_be_root(self, part, root, uri)) {
            self->root = part;
            candidates++;
        }
    }
    if (root)
        return self->root ? self : NULL;
    self->has_loose_elements = candidates > 0;
    if (candidates != 1)
        self->root = globals == 1 ? global : NULL;
    return self;
}

const xpi_label *xpi_xsd_label(xpi_xsd_places *places, xpi_name name)
{
    name.prefix = strcmp(name.uri, XPI_XML_NAMESPACE) == 0 ? "xml" : NULL;
    const xpi_map *prefixes = &places->scope->prefixes;
    for (size_t i = 0; *name.uri && !name.prefix && i < prefixes->entries.count; i++)
        if (strcmp(prefixes->entries.items[i].value, name.uri) == 0)
            name.prefix = prefixes->entries.items[i].key;
    return xpi_label_intern(places->arena, places->scope, name);
}

/* Whether the wildcard may let in an element of that name that this declaration does not govern. */
static bool escapes_through(const xpi_xsd_part *wildcard, const xpi_xsd_part *element)
{
    const char *mode = xpi_xsd_attribute(wildcard, "processContents");
    if (!xpi_same_text(mode, "skip") && (xpi_xsd_is_global(element) || !xpi_same_text(mode, "lax")))
        return false;
    /* What is passed over may hold anything, but `##other` is there for foreign content. */
    return !xpi_same_text(xpi_xsd_attribute(wildcard, "namespace"), "##other") ||
           strcmp(wildcard->target_namespace, element->target_namespace) != 0;
}

static bool governs_its_name(const xpi_xsd_places *self, const xpi_xsd_part *element)
{
    const xpi_xsd_parts *namesakes =
        xpi_map_get(&self->declarations, xpi_xsd_declared(self->arena, element));
    for (size_t i = 0; i < self->wildcards.count; i++)
        if (escapes_through(self->wildcards.items[i], element))
            return false;
    return namesakes->count == 1;
}

/* A walk from a declaration up to the places that are known. */
typedef struct {
    xpi_xsd_places *places;
    xpi_xsd_contexts contexts;
    xpi_xsd_parts open; /* the parts that it is inside of */
    size_t visits;
} walk;

static xpi_key_path before(xpi_arena *arena, const xpi_label *step, xpi_key_path path)
{
    return xpi_key_path_join(arena, (xpi_key_path){&step, 1, NULL}, path);
}

static void climb(walk *self, const xpi_xsd_part *part, xpi_key_path below);

static void climb_users(walk *self, const xpi_xsd_part *part, xpi_key_path below)
{
    xpi_xsd_parts users = users_of(self->places, part);
    for (size_t i = 0; i < users.count; i++)
        climb(self, users.items[i], below);
}

static void climb_element(walk *self, const xpi_xsd_part *element, xpi_key_path below)
{
    xpi_xsd_places *places = self->places;
    xpi_arena *arena = places->arena;
    bool is_used = !xpi_xsd_is_global(element) || users_of(places, element).count > 0 ||
                   xpi_xsd_attribute(element, "substitutionGroup");
    if (element == places->root)
        XPI_PUSH(arena, &self->contexts.paths, below);
    else if (!places->root &&
             (!is_used || (xpi_xsd_is_global(element) && !places->has_loose_elements)))
        self->contexts.gap = "the document element is not known; name it with --root";
    else if (!is_used)
        self->contexts.gap = "its element does not occur under the document element";
    if (!is_used)
        return;
    below = before(arena, xpi_xsd_label(places, xpi_xsd_name(element)), below);
    if (governs_its_name(places, element))
        XPI_PUSH(arena, &self->contexts.paths, before(arena, NULL, below));
    else if (xpi_xsd_is_global(element))
        climb_users(self, element, below);
    else
        climb(self, element->parent, below);
}

/* `below` leads from the nearest element declaration at or above `part` to the contexts. */
static void climb(walk *self, const xpi_xsd_part *part, xpi_key_path below)
{
    while (part->parent && !declares_element(part) && !xpi_xsd_attribute(part, "name"))
        part = part->parent;
    if (is_replaced(self->places, part)) {
        self->contexts.gap = "an xs:redefine or xs:override replaces a declaration around it";
        return;
    }
    bool is_open = false;
    for (size_t i = 0; i < self->open.count; i++)
        is_open |= self->open.items[i] == part;
    if (is_open || ++self->visits > MOST_VISITS || self->open.count + 2 > XPI_MAX_KEY_STEPS) {
        self->contexts.gap = "its element occurs on too many paths, and its name alone does not "
                             "tell it from other elements";
        return;
    }
    XPI_PUSH(self->places->arena, &self->open, part);
    if (declares_element(part))
        climb_element(self, part, below);
    else if (part->parent)
        climb_users(self, part, below);
    self->open.count--;
}

xpi_xsd_contexts xpi_xsd_contexts_of(xpi_xsd_places *places, const xpi_xsd_part *element)
{
    walk self = {.places = places};
    climb(&self, element, (xpi_key_path){0});
    if (self.contexts.paths.count == 0 && !self.contexts.gap)
        self.contexts.gap = "no path from the document element is known to reach its element";
    return self.contexts;
}
