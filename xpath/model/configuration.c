/* An element's value is known only at its end. So the XML is first read as it stands, and siblings
 * are merged afterwards, from the top down. */
#include "xpath/model/configuration.h"

#include "xpath/base/unicode.h"
#include "xpath/model/xml_reader.h"

#define ABSENT (XPI_UNDEFINED - 1)

typedef XPI_VECTOR(xpi_configuration_node) node_list;

typedef struct {
    uint32_t node;
    size_t text_start;
    size_t key_rank; /* which of `value_from` has given its value so far; their count for none */
} open_element;

typedef struct {
    xpi_arena *arena, *scratch;
    const xpi_configuration_style *style;
    xpi_configuration *configuration;
    node_list written;
    XPI_VECTOR(open_element) open;
    xpi_buffer text; /* that of the open elements, one after another */
    uint32_t *keys;
    uint32_t empty;
} reader;

static uint32_t intern(reader *self, const char *text, size_t length)
{
    return (uint32_t)xpi_map_intern(self->arena, &self->configuration->strings, text, length);
}

static uint32_t intern_string(reader *self, const char *string)
{
    return *string ? intern(self, string, strlen(string)) : self->empty;
}

static open_element *innermost(const reader *self)
{
    return &self->open.items[self->open.count - 1];
}

static uint32_t add_node(reader *self, const char *local, const char *uri, unsigned line)
{
    xpi_configuration_node node = {.local = intern_string(self, local),
                                   .uri = intern_string(self, uri),
                                   .parent = self->open.count ? innermost(self)->node : 0,
                                   .line = line};
    XPI_PUSH(self->scratch, &self->written, node);
    return (uint32_t)self->written.count - 1;
}

static void open_node(reader *self, uint32_t node)
{
    XPI_PUSH(self->scratch, &self->open,
             (open_element){node, self->text.length, self->style->value_from_count});
}

/* Lets a child or attribute of the innermost element give it a value. */
static void offer_key(reader *self, uint32_t local, uint32_t value)
{
    open_element *element = innermost(self);
    for (size_t rank = 0; rank < element->key_rank; rank++) {
        if (self->keys[rank] == local) {
            element->key_rank = rank;
            self->written.items[element->node].value = value;
        }
    }
}

static void note_prefix(reader *self, xpi_xml_namespace declared)
{
    xpi_map *prefixes = &self->configuration->prefixes;
    size_t known = prefixes->entries.count;
    xpi_map_entry *entry =
        xpi_map_insert(self->arena, prefixes, declared.prefix, strlen(declared.prefix));
    if (prefixes->entries.count > known)
        entry->value = xpi_copy_string(self->arena, declared.uri);
    else if (!xpi_same_text(entry->value, declared.uri))
        entry->value = NULL;
}

static void add_attribute(reader *self, const xpi_xml_attribute *attribute)
{
    const char *uri = attribute->name.uri;
    if (!*uri && self->style->attribute_namespace)
        uri = self->style->attribute_namespace;
    uint32_t number = add_node(self, attribute->name.local, uri, attribute->place.line);
    xpi_configuration_node *node = &self->written.items[number];
    node->value = intern(self, attribute->value, attribute->length);
    offer_key(self, node->local, node->value);
}

static bool start_element(void *data, const xpi_xml_element *element)
{
    reader *self = data;
    for (size_t i = 0; i < element->namespace_count; i++)
        note_prefix(self, element->namespaces[i]);
    open_node(self, add_node(self, element->name.local, element->name.uri, element->place.line));
    for (size_t i = 0; i < element->attribute_count; i++)
        add_attribute(self, &element->attributes[i]);
    return true;
}

static bool add_text(void *data, const char *text, size_t length, xpi_xml_place place)
{
    (void)place;
    reader *self = data;
    size_t blank = 0;
    if (self->text.length == innermost(self)->text_start)
        while (blank < length && xpi_is_xml_space(text[blank]))
            blank++;
    if (blank < length)
        xpi_append_bytes(&self->text, text + blank, length - blank);
    return true;
}

static bool end_element(void *data)
{
    reader *self = data;
    open_element element = self->open.items[--self->open.count];
    size_t end = self->text.length;
    while (end > element.text_start && xpi_is_xml_space(self->text.bytes[end - 1]))
        end--;
    uint32_t own_text =
        end > element.text_start
            ? intern(self, self->text.bytes + element.text_start, end - element.text_start)
            : self->empty;
    self->text.length = element.text_start;
    xpi_configuration_node *node = &self->written.items[element.node];
    if (element.key_rank == self->style->value_from_count)
        node->value = own_text;
    if (self->open.count)
        offer_key(self, node->local, node->value);
    return true;
}

static bool start_label(void *data, const xpi_xml_element *element)
{
    reader *self = data;
    uint32_t node = add_node(self, "n", "", element->place.line);
    self->written.items[node].value = intern_string(self, element->name.local);
    open_node(self, node);
    return true;
}

static bool end_label(void *data)
{
    ((reader *)data)->open.count--;
    return true;
}

/* Returns the distinct nodes, each after its parent. */
static node_list merge_siblings(const reader *self)
{
    const xpi_configuration_node *written = self->written.items;
    size_t count = self->written.count;
    uint32_t *merged_into = XPI_NEW_ARRAY(self->scratch, uint32_t, count);
    uint32_t *last_written = XPI_NEW_ARRAY(self->scratch, uint32_t, count);
    bool *is_noted = XPI_NEW_ARRAY(self->scratch, bool, self->configuration->strings.entries.count);
    xpi_map numbers = {0};
    node_list merged = {.items = XPI_NEW_ARRAY(self->scratch, xpi_configuration_node, count),
                        .count = 1};
    merged.items[0] = (xpi_configuration_node){XPI_UNDEFINED, XPI_UNDEFINED, XPI_UNDEFINED,
                                               .line = written[0].line};
    for (uint32_t i = 1; i < count; i++) {
        xpi_configuration_node node = written[i];
        node.parent = merged_into[node.parent];
        const uint32_t key[] = {node.parent, node.local, node.uri, node.value};
        uint32_t number = 1 + (uint32_t)xpi_map_intern(self->scratch, &numbers, key, sizeof key);
        const xpi_configuration_node *twin = &written[last_written[number]];
        if (number == merged.count) {
            merged.items[merged.count++] = node;
        } else if (twin->parent == written[i].parent && !is_noted[node.local]) {
            is_noted[node.local] = true;
            XPI_PUSH(self->arena, &self->configuration->merges,
                     (xpi_configuration_merge){node.local, node.value, twin->line, node.line});
        }
        merged_into[i] = number;
        last_written[number] = i;
    }
    return merged;
}

static void put_in_document_order(const reader *self, node_list merged)
{
    for (size_t i = merged.count; i-- > 0;) {
        merged.items[i].size++;
        if (i > 0)
            merged.items[merged.items[i].parent].size += merged.items[i].size;
    }
    xpi_configuration_node *nodes =
        XPI_NEW_ARRAY(self->arena, xpi_configuration_node, merged.count);
    uint32_t *places = XPI_NEW_ARRAY(self->scratch, uint32_t, merged.count);
    uint32_t *filled = XPI_NEW_ARRAY(self->scratch, uint32_t, merged.count);
    nodes[0] = merged.items[0];
    for (size_t i = 1; i < merged.count; i++) {
        xpi_configuration_node node = merged.items[i];
        places[i] = places[node.parent] + 1 + filled[node.parent];
        filled[node.parent] += node.size;
        node.parent = places[node.parent];
        nodes[places[i]] = node;
    }
    self->configuration->nodes = nodes;
    self->configuration->node_count = (uint32_t)merged.count;
}

const xpi_configuration *xpi_configuration_read(xpi_arena *arena, const xpi_source *xml,
                                                const xpi_configuration_style *style,
                                                xpi_error *error)
{
    reader self = {.arena = arena,
                   .scratch = xpi_arena_child(arena),
                   .style = style,
                   .configuration = XPI_NEW(arena, xpi_configuration)};
    self.text.arena = self.scratch;
    for (size_t i = 0; i < style->known_value_count; i++)
        intern(&self, style->known_values[i], strlen(style->known_values[i]));
    self.empty = intern(&self, "", 0);
    self.keys = XPI_NEW_ARRAY(self.scratch, uint32_t, style->value_from_count);
    for (size_t i = 0; i < style->value_from_count; i++)
        self.keys[i] = intern_string(&self, style->value_from[i]);

    xpi_xml_handler handler = {
        .start = start_element, .end = end_element, .text = add_text, .places_attributes = true};
    if (style->reads_labels) {
        handler = (xpi_xml_handler){.start = start_label, .end = end_label};
        open_node(&self, add_node(&self, "", "", 1));
    }
    handler.data = &self;
    handler.catalogs = style->catalogs;
    bool is_read = xpi_xml_read(arena, xml, &handler, error);
    if (is_read)
        put_in_document_order(&self, merge_siblings(&self));
    xpi_arena_clear(self.scratch);
    return is_read ? self.configuration : NULL;
}

static uint32_t number_of(const xpi_configuration *configuration, const char *string)
{
    const xpi_map_entry *entry =
        string ? xpi_map_find(&configuration->strings, string, strlen(string)) : NULL;
    return entry ? (uint32_t)(entry - configuration->strings.entries.items) : ABSENT;
}

const xpi_configuration_name *xpi_configuration_names(xpi_arena *arena,
                                                      const xpi_configuration *configuration,
                                                      const xpi_name *names, size_t count)
{
    xpi_configuration_name *numbered = XPI_NEW_ARRAY(arena, xpi_configuration_name, count);
    for (size_t i = 0; i < count; i++)
        numbered[i] =
            (xpi_configuration_name){number_of(configuration, names[i].local),
                                     number_of(configuration, names[i].uri), !names[i].uri};
    return numbered;
}
