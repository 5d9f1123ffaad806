#include "xpath/model/xml_places.h"

#include "xpath/base/unicode.h"
#include "xpath/base/vector.h"

#include <libxml/entities.h>
#include <stdlib.h>

enum {
    MAX_ENTITY_DEPTH = 64
};

xpi_xml_place xpi_xml_move(xpi_xml_cursor *cursor, uint32_t offset)
{
    const xpi_source *source = cursor->source;
    xpi_xml_place place = cursor->place;
    while (offset < source->line_starts[place.line - 1]) {
        place.line--;
        place = (xpi_xml_place){place.line, 1, source->line_starts[place.line - 1]};
    }
    while (place.line < source->line_count && offset >= source->line_starts[place.line])
        place = (xpi_xml_place){place.line + 1, 1, source->line_starts[place.line]};
    if (offset >= place.offset)
        place.column +=
            (unsigned)xpi_utf8_count(source->text + place.offset, offset - place.offset);
    else
        place.column -= (unsigned)xpi_utf8_count(source->text + offset, place.offset - offset);
    place.offset = offset;
    cursor->place = place;
    return place;
}

uint32_t xpi_xml_find_back(const xpi_source *source, uint32_t offset, char byte)
{
    while (offset > 0 && source->text[--offset] != byte)
        continue;
    return offset;
}

static uint32_t character_length(const char *digits)
{
    unsigned long code = *digits == 'x' ? strtoul(digits + 1, NULL, 16) : strtoul(digits, NULL, 10);
    return 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
}

/* The length of what `&name;` becomes. The parser has already expanded it within the bound. */
static uint32_t expanded_length(xpi_arena *arena, const xmlDoc *doc, const char *name,
                                unsigned depth)
{
    if (*name == '#')
        return character_length(name + 1);
    const xmlEntity *entity =
        xmlGetDocEntity(doc, BAD_CAST xpi_copy_text(arena, name, strcspn(name, ";")));
    if (!entity || !entity->content || entity->etype == XML_INTERNAL_PREDEFINED_ENTITY ||
        depth > MAX_ENTITY_DEPTH)
        return 1;
    uint32_t length = 0;
    for (const char *at = (const char *)entity->content; *at; at++) {
        const char *end = *at == '&' ? strchr(at, ';') : NULL;
        length += end ? expanded_length(arena, doc, at + 1, depth + 1) : 1;
        at = end ? end : at;
    }
    return length;
}

static void map_value(xpi_arena *arena, const char *text, const xmlDoc *doc, xpi_span written,
                      xpi_xml_attribute *attribute)
{
    XPI_VECTOR(xpi_xml_reference) references = {0};
    uint32_t length = 0;
    for (uint32_t at = written.start; at < written.end;) {
        if (text[at] != '&') {
            at++;
            length++;
            continue;
        }
        uint32_t end = at + (uint32_t)strcspn(text + at, ";") + 1;
        uint32_t grown = length + expanded_length(arena, doc, text + at + 1, 0);
        XPI_PUSH(arena, &references, (xpi_xml_reference){{length, grown}, {at, end}});
        length = grown;
        at = end;
    }
    if (length != attribute->length) { /* A declared type has collapsed its white space. */
        references.count = 0;
        XPI_PUSH(arena, &references,
                 (xpi_xml_reference){{0, (uint32_t)attribute->length}, written});
    }
    attribute->references = references.items;
    attribute->reference_count = references.count;
}

static bool declares_namespace(const char *name)
{
    return strncmp(name, "xmlns", 5) == 0 &&
           (name[5] == ':' || name[5] == '=' || xpi_is_xml_space(name[5]));
}

void xpi_xml_place_attributes(xpi_arena *arena, xpi_xml_cursor *cursor, const xmlDoc *doc,
                              xpi_xml_attribute *attributes, size_t count)
{
    const char *text = cursor->source->text;
    const char *at = text + cursor->place.offset;
    at += strcspn(at, " \t\n/>");
    for (size_t i = 0; i < count;) {
        const char *name = at + strspn(at, " \t\n");
        const char *quote = name + strcspn(name, "\"'>");
        const char *close = *quote == '"' || *quote == '\'' ? strchr(quote + 1, *quote) : NULL;
        if (!close)
            return;
        at = close + 1;
        if (declares_namespace(name))
            continue;
        xpi_xml_attribute *attribute = &attributes[i++];
        xpi_span written = {(uint32_t)(quote + 1 - text), (uint32_t)(close - text)};
        attribute->is_written = true;
        attribute->place = xpi_xml_move(cursor, (uint32_t)(name - text));
        attribute->value_place = xpi_xml_move(cursor, written.start);
        map_value(arena, text, doc, written, attribute);
    }
}

uint32_t xpi_xml_source_offset(const xpi_xml_attribute *attribute, uint32_t offset, bool is_end)
{
    if (!attribute->is_written)
        return attribute->place.offset;
    size_t before = 0; /* the count of references that end by `offset` */
    for (size_t high = attribute->reference_count; before < high;) {
        size_t middle = before + (high - before) / 2;
        if (attribute->references[middle].value.end <= offset)
            before = middle + 1;
        else
            high = middle;
    }
    if (before < attribute->reference_count) {
        const xpi_xml_reference *next = &attribute->references[before];
        if (next->value.start < offset)
            return is_end ? next->source.end : next->source.start;
    }
    if (before == 0)
        return attribute->value_place.offset + offset;
    const xpi_xml_reference *last = &attribute->references[before - 1];
    return last->source.end + (offset - last->value.end);
}
