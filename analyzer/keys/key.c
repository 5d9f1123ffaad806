#include "analyzer/keys/key.h"

xpi_key_scope xpi_key_scope_inside(const xpi_key_scope *outer)
{
    return (xpi_key_scope){.outer = outer, .label_count = outer->label_count};
}

const char *xpi_key_scope_uri(const xpi_key_scope *scope, const char *prefix)
{
    for (; scope; scope = scope->outer) {
        const char *uri = xpi_map_get(&scope->prefixes, prefix);
        if (uri)
            return uri;
    }
    return NULL;
}

const xpi_label *xpi_label_find(const xpi_key_scope *scope, xpi_name name)
{
    for (; scope; scope = scope->outer)
        for (const xpi_label *at = xpi_map_get(&scope->labels, name.local); at; at = at->namesake)
            if (strcmp(at->name.uri, name.uri) == 0)
                return at;
    return NULL;
}

const xpi_label *xpi_label_intern(xpi_arena *arena, xpi_key_scope *scope, xpi_name name)
{
    const xpi_label *known = xpi_label_find(scope, name);
    if (known)
        return known;
    xpi_map_entry *entry = xpi_map_insert(arena, &scope->labels, name.local, strlen(name.local));
    xpi_label *label = XPI_NEW(arena, xpi_label);
    label->name = (xpi_name){.uri = xpi_copy_string(arena, name.uri),
                             .local = entry->key,
                             .prefix = name.prefix ? xpi_copy_string(arena, name.prefix) : NULL};
    label->number = scope->label_count++;
    label->namesake = entry->value;
    entry->value = label;
    return label;
}

xpi_name xpi_key_fresh_name(xpi_arena *arena, const xpi_key_scope *scope, const char *stem)
{
    xpi_name name = {.uri = "", .local = stem};
    for (size_t number = 2; xpi_label_find(scope, name); number++)
        name.local = xpi_format(arena, "%s%zu", stem, number);
    return name;
}

bool xpi_key_has_attribute(const xpi_key *key, const xpi_label *attribute)
{
    for (size_t i = 0; i < key->attribute_count; i++)
        if (key->attributes[i] == attribute)
            return true;
    return false;
}

xpi_key_path xpi_key_path_join(xpi_arena *arena, xpi_key_path first, xpi_key_path second)
{
    size_t length = first.length + second.length;
    const xpi_label **steps = XPI_NEW_ARRAY(arena, const xpi_label *, length);
    for (size_t i = 0; i < length; i++)
        steps[i] = i < first.length ? first.steps[i] : second.steps[i - first.length];
    return (xpi_key_path){steps, length, second.attribute};
}

const char *xpi_label_text(xpi_arena *arena, const xpi_label *label)
{
    xpi_name name = label->name;
    if (name.prefix && *name.prefix)
        return xpi_format(arena, "%s:%s", name.prefix, name.local);
    if (!name.prefix && *name.uri)
        return xpi_format(arena, "Q{%s}%s", name.uri, name.local);
    return name.local;
}

const char *xpi_key_path_text(xpi_arena *arena, xpi_key_path path)
{
    xpi_buffer out = {.arena = arena};
    bool follows_name = false;
    for (size_t i = 0; i < path.length; i++) {
        if (path.steps[i])
            xpi_appendf(&out, "%s%s", follows_name ? "/" : "",
                        xpi_label_text(arena, path.steps[i]));
        else if (follows_name || i == 0)
            xpi_append(&out, "//");
        follows_name = path.steps[i] != NULL;
    }
    if (path.attribute)
        xpi_appendf(&out, "%s@%s", follows_name ? "/" : "", xpi_label_text(arena, path.attribute));
    return out.length ? xpi_buffer_text(&out) : ".";
}

const char *xpi_key_text(xpi_arena *arena, const xpi_key *key)
{
    xpi_buffer out = {.arena = arena};
    xpi_appendf(&out, "(%s, (%s, {", xpi_key_path_text(arena, key->context),
                xpi_key_path_text(arena, key->target));
    for (size_t i = 0; i < key->attribute_count; i++)
        xpi_appendf(&out, "%s@%s", i ? ", " : "", xpi_label_text(arena, key->attributes[i]));
    xpi_append(&out, "}))");
    return xpi_buffer_text(&out);
}
