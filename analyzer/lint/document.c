#include "analyzer/lint/document.h"

#include "analyzer/lint/suppression.h"
#include "xpath/base/map.h"

typedef struct {
    xpi_arena *arena;
    const lint_module *module;
    const xpi_source *source;
    bool (*wants)(const lint_element *root);
    xpi_error *error;
    xpi_map strings;
    lint_element *root, *open, *previous; /* `previous` is the last child of `open` */
    size_t depth;
    lint_checks pending; /* for the next element */
    bool is_unwanted;
    xpi_buffer text; /* since the last tag */
    xpi_xml_place text_place;
} builder;

static const char *intern(builder *self, const char *text)
{
    return text ? xpi_map_insert(self->arena, &self->strings, text, strlen(text))->key : NULL;
}

static xpi_name intern_name(builder *self, xpi_name name)
{
    return (xpi_name){intern(self, name.uri), intern(self, name.local), intern(self, name.prefix)};
}

static lint_element *add_child(builder *self, uint32_t offset)
{
    lint_element *element = XPI_NEW(self->arena, lint_element);
    *element = (lint_element){.offset = offset, .module = self->module, .parent = self->open};
    if (self->open) {
        element->namespaces = self->open->namespaces;
        element->disabled = self->open->disabled;
        *(self->previous ? &self->previous->next : &self->open->first_child) = element;
    } else {
        self->root = element;
    }
    self->previous = element;
    return element;
}

static void copy_attributes(builder *self, lint_element *element, const xpi_xml_element *tag)
{
    xpi_xml_attribute *copies =
        xpi_copy(self->arena, tag->attributes, tag->attribute_count * sizeof *copies);
    for (size_t i = 0; i < tag->attribute_count; i++) {
        xpi_xml_attribute *copy = &copies[i];
        copy->name = intern_name(self, copy->name);
        copy->value = xpi_copy_text(self->arena, copy->value, copy->length);
        copy->references = xpi_copy(self->arena, copy->references,
                                    copy->reference_count * sizeof *copy->references);
    }
    element->attributes = copies;
    element->attribute_count = tag->attribute_count;
}

/* The bytes of the character that starts with this byte. */
static uint32_t character_size(unsigned char lead)
{
    return 1U + (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
}

/* Lines the text up with its source, for the sake of text value templates. It gives up at an entity
 * that stands for more than one character. */
static void align_text(builder *self, xpi_xml_attribute *text)
{
    XPI_VECTOR(xpi_xml_reference) references = {0};
    const char *source = self->source->text;
    uint32_t at = text->place.offset;
    bool in_section = false;
    for (uint32_t done = 0; done < text->length;) {
        const char *marker = in_section ? "]]>" : "<![CDATA[";
        xpi_xml_reference reference = {{done, done}, {at, at}};
        if (xpi_starts_with(source + at, marker)) {
            in_section = !in_section;
            reference.source.end += (uint32_t)strlen(marker);
        } else if (source[at] == '<' && !in_section) {
            const char *closer = source[at + 1] == '?' ? "?>" : "-->";
            const char *end = strstr(source + at, closer);
            if (!end)
                return;
            reference.source.end = (uint32_t)(end - source) + (uint32_t)strlen(closer);
        } else if (source[at] == '&' && !in_section) {
            reference.source.end += (uint32_t)strcspn(source + at, ";") + 1;
            reference.value.end += character_size((unsigned char)text->value[done]);
        } else if (source[at++] == text->value[done++]) {
            continue;
        } else {
            return;
        }
        if (reference.source.end > self->source->length)
            return;
        XPI_PUSH(self->arena, &references, reference);
        at = reference.source.end;
        done = reference.value.end;
    }
    text->is_written = true;
    text->references = references.items;
    text->reference_count = references.count;
}

/* A stylesheet's comments are taken out before its text is read, so the pieces around them join. */
static bool on_text(void *data, const char *text, size_t length, xpi_xml_place place)
{
    builder *self = data;
    if (self->text.length == 0)
        self->text_place = place;
    xpi_append_bytes(&self->text, text, length);
    return true;
}

static void end_text(builder *self)
{
    const char *text = xpi_buffer_text(&self->text);
    size_t length = self->text.length;
    self->text.length = 0;
    if (!self->open || length == 0 || strspn(text, LINT_SPACES) == length)
        return;
    xpi_xml_attribute *content = XPI_NEW(self->arena, xpi_xml_attribute);
    content->value = xpi_copy_text(self->arena, text, length);
    content->length = length;
    content->place = content->value_place = self->text_place;
    if (strchr(text, '{'))
        align_text(self, content);
    lint_element *element = add_child(self, self->text_place.offset);
    element->attributes = content;
    element->attribute_count = 1;
}

static bool on_start(void *data, const xpi_xml_element *tag)
{
    builder *self = data;
    end_text(self);
    if (++self->depth > LINT_MAX_DEPTH)
        return xpi_source_fail(self->arena, self->source, self->error, XPI_ERROR_LIMIT,
                               (xpi_span){tag->place.offset, tag->place.offset},
                               "elements nest more than %d deep", LINT_MAX_DEPTH);
    lint_element *element = add_child(self, tag->place.offset);
    element->name = intern_name(self, tag->name);
    element->disabled |= self->pending;
    copy_attributes(self, element, tag);
    for (size_t i = 0; i < tag->namespace_count; i++) {
        lint_namespace *binding = XPI_NEW(self->arena, lint_namespace);
        *binding = (lint_namespace){intern(self, tag->namespaces[i].prefix),
                                    intern(self, tag->namespaces[i].uri), element->namespaces};
        element->namespaces = binding;
    }
    self->pending = 0;
    self->open = element;
    self->previous = NULL;
    self->is_unwanted = element == self->root && !self->wants(element);
    return !self->is_unwanted;
}

static bool on_end(void *data)
{
    builder *self = data;
    end_text(self);
    self->depth--;
    self->pending = 0;
    self->previous = self->open;
    self->open = self->open->parent;
    return true;
}

static bool on_comment(void *data, const char *text, xpi_xml_place place)
{
    (void)place;
    builder *self = data;
    self->pending |= xpi_lint_disabled_by(text);
    return true;
}

const lint_element *xpi_lint_read_document(xpi_arena *arena, const lint_module *module,
                                           const xpi_source *source, const char *const *catalogs,
                                           bool (*wants)(const lint_element *root),
                                           xpi_error *error)
{
    builder self = {.arena = arena,
                    .module = module,
                    .source = source,
                    .wants = wants,
                    .error = error,
                    .text.arena = arena};
    xpi_xml_handler handler = {.start = on_start,
                               .end = on_end,
                               .text = on_text,
                               .comment = on_comment,
                               .data = &self,
                               .places_attributes = true,
                               .catalogs = catalogs};
    return xpi_xml_read(arena, source, &handler, error) || self.is_unwanted ? self.root : NULL;
}

const xpi_xml_attribute *xpi_lint_attribute_in(const lint_element *element, const char *uri,
                                               const char *local)
{
    for (size_t i = 0; i < element->attribute_count; i++) {
        const xpi_xml_attribute *attribute = &element->attributes[i];
        if (xpi_same_text(attribute->name.local, local) && xpi_same_text(attribute->name.uri, uri))
            return attribute;
    }
    return NULL;
}

const xpi_xml_attribute *xpi_lint_attribute(const lint_element *element, const char *local)
{
    return xpi_lint_attribute_in(element, "", local);
}

const char *xpi_lint_value(const lint_element *element, const char *local)
{
    const xpi_xml_attribute *attribute = xpi_lint_attribute(element, local);
    return attribute ? attribute->value : NULL;
}

size_t xpi_lint_next_word(const char **text)
{
    *text += strspn(*text, LINT_SPACES);
    return strcspn(*text, LINT_SPACES);
}

bool xpi_lint_value_is(const xpi_xml_attribute *attribute, const char *word)
{
    if (!attribute)
        return false;
    const char *text = attribute->value + strspn(attribute->value, LINT_SPACES);
    if (!xpi_starts_with(text, word))
        return false;
    text += strlen(word);
    return xpi_lint_next_word(&text) == 0;
}

bool xpi_lint_has_word(const char *list, const char *word)
{
    for (size_t length = 0; (length = xpi_lint_next_word(&list)) > 0; list += length)
        if (strncmp(list, word, length) == 0 && !word[length])
            return true;
    return false;
}

const char *xpi_lint_namespace_of(const lint_element *element, const char *prefix, size_t length)
{
    for (const lint_namespace *binding = element->namespaces; binding; binding = binding->outer)
        if (strncmp(binding->prefix, prefix, length) == 0 && !binding->prefix[length])
            return binding->uri;
    return length == strlen("xml") && xpi_starts_with(prefix, "xml") ? XPI_XML_NAMESPACE : NULL;
}

bool xpi_lint_in_xslt(const lint_element *element)
{
    return xpi_same_text(element->name.uri, LINT_XSLT_NAMESPACE);
}

bool xpi_lint_is_xslt(const lint_element *element, const char *local)
{
    return xpi_same_text(element->name.local, local) && xpi_lint_in_xslt(element);
}

lint_place xpi_lint_place_of_element(const lint_element *element)
{
    size_t length = 1;
    if (element->name.local)
        length += strlen(element->name.local);
    if (element->name.prefix)
        length += strlen(element->name.prefix) + 1;
    return (lint_place){
        element->module, element, {element->offset, element->offset + (uint32_t)length}};
}

lint_place xpi_lint_place_in(const lint_element *element, const xpi_xml_attribute *attribute,
                             xpi_span span)
{
    if (!attribute->is_written)
        return xpi_lint_place_of_element(element);
    return (lint_place){element->module,
                        element,
                        {xpi_xml_source_offset(attribute, span.start, false),
                         xpi_xml_source_offset(attribute, span.end, true)}};
}

lint_place xpi_lint_place_of_value(const lint_element *element, const xpi_xml_attribute *attribute)
{
    xpi_span span = {(uint32_t)strspn(attribute->value, LINT_SPACES), (uint32_t)attribute->length};
    while (span.end > span.start && strchr(LINT_SPACES, attribute->value[span.end - 1]))
        span.end--;
    return xpi_lint_place_in(element, attribute, span);
}
