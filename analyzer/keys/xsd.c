#include "analyzer/keys/xsd.h"

#include "analyzer/keys/xsd_places.h"
#include "xpath/syntax/parse.h"

typedef struct {
    xpi_arena *arena;
    xpi_keys *keys;
    xpi_xsd_places *places;
    xpi_map defaulted; /* the local names of attributes that a document may leave to the schema */
    xpi_map texts;     /* of the keys so far */
} importer;

static void omit(importer *self, const xpi_xsd_part *part, const char *name, const char *reason)
{
    XPI_PUSH(self->arena, &self->keys->omissions,
             (xpi_key_omission){xpi_format(self->arena, "xs:%s '%s'", part->kind, name ? name : ""),
                                reason, part->file, part->line});
}

static const char *resolve_prefix(void *part, const char *prefix)
{
    return xpi_xsd_uri(part, prefix);
}

static const char *default_namespace(const xpi_xsd_part *part)
{
    const char *choice = xpi_xsd_attribute(part, "xpathDefaultNamespace");
    if (!choice)
        choice = xpi_xsd_attribute(part->schema, "xpathDefaultNamespace");
    if (xpi_same_text(choice, "##targetNamespace"))
        return part->target_namespace;
    if (xpi_same_text(choice, "##defaultNamespace"))
        return xpi_xsd_uri(part, "");
    return xpi_same_text(choice, "##local") ? NULL : choice;
}

/* The `xpath` of a selector or field; NULL, with the reason, if it does not parse. */
static const xpi_expr *parse_xpath(importer *self, const xpi_xsd_part *part, const char **reason)
{
    const char *text = xpi_xsd_attribute(part, "xpath");
    xpi_static_context context = {.resolve_prefix = resolve_prefix,
                                  .data = (void *)part,
                                  .default_element_namespace = default_namespace(part)};
    xpi_error error = {.message = "it is missing"};
    const xpi_expr *expr =
        text ? xpi_parse_xpath(self->arena, text, strlen(text), &context, &error) : NULL;
    if (!expr)
        *reason =
            xpi_format(self->arena, "the xpath of its %s is bad: %s", part->kind, error.message);
    return expr;
}

static bool path_of(importer *self, const xpi_expr *expr, xpi_key_path *path)
{
    bool is_chain = expr->kind == XPI_EXPR_PATH;
    size_t count = is_chain ? expr->operand_count : 1;
    const xpi_label **steps = XPI_NEW_ARRAY(self->arena, const xpi_label *, count);
    *path = (xpi_key_path){.steps = steps};
    for (size_t i = 0; i < count; i++) {
        const xpi_expr *part = is_chain ? expr->operands[i] : expr;
        if (part->kind == XPI_EXPR_CONTEXT_ITEM)
            continue;
        if (part->kind != XPI_EXPR_STEP || part->operand_count > 0 || path->attribute)
            return false;
        const xpi_step *step = &part->step;
        bool is_named = step->test.name.local && step->test.name.uri;
        if (step->axis == XPI_AXIS_DESCENDANT_OR_SELF && step->abbreviated) {
            if (path->length == 0 || steps[path->length - 1])
                steps[path->length++] = NULL;
        } else if (is_named && step->axis == XPI_AXIS_ATTRIBUTE) {
            path->attribute = xpi_xsd_label(self->places, step->test.name);
        } else if (is_named && step->axis == XPI_AXIS_CHILD &&
                   step->test.kinds == XPI_KIND_ELEMENT) {
            steps[path->length++] = xpi_xsd_label(self->places, step->test.name);
        } else {
            return false;
        }
    }
    return path->length <= XPI_MAX_KEY_STEPS;
}

/* These return why the constraint does not fit, or NULL. */
static const char *read_fields(importer *self, const xpi_xsd_part *constraint, xpi_key *key)
{
    const xpi_label **attributes =
        XPI_NEW_ARRAY(self->arena, const xpi_label *, constraint->children.count);
    key->attributes = attributes;
    for (size_t i = 0; i < constraint->children.count; i++) {
        const xpi_xsd_part *field = constraint->children.items[i];
        if (!xpi_xsd_is(field, "field"))
            continue;
        const char *reason = NULL;
        const xpi_expr *expr = parse_xpath(self, field, &reason);
        xpi_key_path path = {0};
        if (!expr)
            return reason;
        const char *text = xpi_xsd_attribute(field, "xpath");
        if (!path_of(self, expr, &path) || path.length > 0 || !path.attribute)
            return xpi_format(self->arena, "its field '%s' is not one attribute of the target",
                              text);
        if (xpi_map_get(&self->defaulted, path.attribute->name.local))
            return xpi_format(self->arena,
                              "its field '%s' may have a default, so documents need not write it",
                              text);
        if (key->attribute_count == XPI_MAX_KEY_ATTRIBUTES)
            return "it has too many fields";
        if (!xpi_key_has_attribute(key, path.attribute))
            attributes[key->attribute_count++] = path.attribute;
    }
    return key->attribute_count ? NULL : "it has no field";
}

static const char *add_keys(importer *self, xpi_key key, const xpi_xsd_contexts *contexts)
{
    for (size_t i = 0; i < contexts->paths.count; i++) {
        if (self->keys->list.count == XPI_MAX_KEYS)
            return "the schema gives too many keys";
        key.context = contexts->paths.items[i];
        key.text = xpi_key_text(self->arena, &key);
        if (xpi_map_get(&self->texts, key.text))
            continue;
        xpi_key *copy = xpi_copy(self->arena, &key, sizeof key);
        xpi_map_put(self->arena, &self->texts, key.text, copy);
        XPI_PUSH(self->arena, &self->keys->list, copy);
    }
    return contexts->gap;
}

static const char *import_key(importer *self, const xpi_xsd_part *constraint)
{
    const xpi_xsd_part *selector =
        constraint->children.count ? constraint->children.items[0] : NULL;
    if (!selector || !xpi_xsd_is(selector, "selector"))
        return "it has no selector of its own";
    if (!xpi_xsd_is(constraint->parent, "element") ||
        !xpi_xsd_attribute(constraint->parent, "name"))
        return "it is not in the declaration of an element";
    xpi_key key = {.file = constraint->file, .line = constraint->line};
    const char *reason = read_fields(self, constraint, &key);
    const xpi_expr *expr = reason ? NULL : parse_xpath(self, selector, &reason);
    if (!expr)
        return reason;
    xpi_xsd_contexts contexts = xpi_xsd_contexts_of(self->places, constraint->parent);
    bool is_union = expr->kind == XPI_EXPR_UNION;
    if (is_union)
        reason = "its selector is a union, and no key compares the targets of two branches";
    for (size_t i = 0; i < (is_union ? expr->operand_count : 1); i++) {
        const char *fault = "its selector has a wildcard, or another step that keys cannot have";
        if (path_of(self, is_union ? expr->operands[i] : expr, &key.target) &&
            !key.target.attribute)
            fault = add_keys(self, key, &contexts);
        reason = fault ? fault : reason;
    }
    return reason;
}

static void import_part(importer *self, const xpi_xsd_part *part)
{
    const char *reason = NULL;
    size_t before = self->keys->list.count;
    if (xpi_xsd_is(part, "key"))
        reason = import_key(self, part);
    else if (xpi_xsd_is(part, "unique"))
        reason = "its fields may be absent, while a key's attributes must exist";
    else if (xpi_xsd_is(part, "keyref"))
        reason = "it is a foreign key";
    if (reason)
        omit(self, part, xpi_xsd_attribute(part, "name"),
             xpi_format(self->arena, "%s: %s",
                        self->keys->list.count > before ? "taken in part" : "left out", reason));
}

static void note_default(importer *self, const xpi_xsd_part *part)
{
    const char *name = xpi_xsd_attribute(part, xpi_xsd_attribute(part, "ref") ? "ref" : "name");
    if (name && xpi_xsd_is(part, "attribute") &&
        (xpi_xsd_attribute(part, "default") || xpi_xsd_attribute(part, "fixed")) &&
        !xpi_same_text(xpi_xsd_attribute(part, "use"), "required"))
        xpi_map_put(self->arena, &self->defaulted, strchr(name, ':') ? strchr(name, ':') + 1 : name,
                    (void *)part);
}

bool xpi_keys_from_schema(xpi_arena *arena, const xpi_source *source, const char *root,
                          xpi_keys *keys, xpi_error *error)
{
    xpi_xsd_outline outline = {0};
    if (!xpi_xsd_read(arena, source, &outline, error))
        return false;
    importer self = {.arena = arena, .keys = keys};
    self.places = xpi_xsd_places_new(arena, &outline, &keys->scope, root);
    if (!self.places) {
        error->file = source->name;
        return xpi_fail(arena, error, XPI_ERROR_REQUEST, (xpi_span){0},
                        "the schema has no global element '%s' to be the root", root);
    }
    for (size_t i = 0; i < outline.unread.count; i++)
        omit(&self, outline.unread.items[i],
             xpi_xsd_attribute(outline.unread.items[i], "schemaLocation"),
             "left out: it is not a local file");
    for (size_t i = 0; i < outline.parts.count; i++)
        note_default(&self, outline.parts.items[i]);
    for (size_t i = 0; i < outline.parts.count; i++)
        import_part(&self, outline.parts.items[i]);
    return true;
}
