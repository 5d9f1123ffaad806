#include "xpath/model/schema.h"

#include "xpath/base/unicode.h"

uint64_t *xpi_schema_types_named(xpi_arena *arena, const xpi_schema *schema, xpi_name name)
{
    const uint64_t *named =
        name.local ? xpi_map_get(&schema->types_by_name, name.local) : schema->usable;
    if (!named)
        return xpi_types_new(arena, schema->words);
    uint64_t *types = xpi_types_copy(arena, named, schema->words);
    xpi_types_keep(types, schema->usable, schema->words);
    if (!name.uri)
        return types;
    XPI_EACH_MEMBER (type, types, schema->words)
        if (!xpi_names_meet(schema->types[type].name, name))
            xpi_types_remove(types, type);
    return types;
}

const xpi_attribute_use *xpi_type_attribute(const xpi_element_type *type, xpi_name name)
{
    for (size_t i = 0; i < type->attribute_count; i++)
        if (xpi_names_meet(type->attributes[i].name, name))
            return &type->attributes[i];
    return NULL;
}

static size_t token_length(const char *text, bool is_name)
{
    size_t length = 0;
    for (size_t size = strlen(text);;) {
        uint32_t character = 0;
        size_t width = xpi_utf8_decode(text + length, size - length, &character);
        bool fits =
            is_name && length == 0 ? xpi_is_name_start(character) : xpi_is_name_char(character);
        if (!width || !(fits || character == ':'))
            return length;
        length += width;
    }
}

bool xpi_attribute_allows(const xpi_attribute_use *use, const char *value)
{
    for (size_t i = 0; i < use->value_count; i++)
        if (xpi_same_text(use->values[i], value))
            return true;
    if (use->value_count || use->form == XPI_ATTRIBUTE_TEXT)
        return !use->value_count;
    bool is_name = use->form != XPI_ATTRIBUTE_TOKEN && use->form != XPI_ATTRIBUTE_TOKENS;
    bool is_list = use->form == XPI_ATTRIBUTE_TOKENS || use->form == XPI_ATTRIBUTE_IDREFS ||
                   use->form == XPI_ATTRIBUTE_ENTITIES;
    for (;; value++) {
        size_t length = token_length(value, is_name);
        value += length;
        if (!length || !is_list || *value != ' ')
            return length && !*value;
    }
}
