#include "xpath/model/dtd/attributes.h"

static xpi_attribute_list *list_of(xpi_dtd_attributes *all, const xmlAttribute *declared)
{
    const char *element = (const char *)declared->elem;
    xpi_map_entry *entry = xpi_map_insert(all->arena, &all->lists, element, strlen(element));
    if (!entry->value)
        entry->value = XPI_NEW(all->arena, xpi_attribute_list);
    return entry->value;
}

/* "" for `xmlns`, "p" for `xmlns:p`, and NULL for a real attribute. */
static const char *declared_prefix(const xmlAttribute *declared)
{
    if (declared->prefix)
        return xmlStrEqual(declared->prefix, BAD_CAST "xmlns") ? (const char *)declared->name
                                                               : NULL;
    return xmlStrEqual(declared->name, BAD_CAST "xmlns") ? "" : NULL;
}

static void add_namespace(xpi_dtd_attributes *all, const xmlAttribute *declared)
{
    xpi_attribute_list *list = list_of(all, declared);
    xpi_namespace_use use = {declared_prefix(declared), (const char *)declared->defaultValue,
                             declared->def == XML_ATTRIBUTE_REQUIRED};
    if (!use.uri && declared->tree)
        use.uri = (const char *)declared->tree->name;
    XPI_PUSH(all->arena, &list->namespaces, use);
    if (!*use.prefix) {
        list->xmlns = declared;
        return;
    }
    const char *known = xpi_map_get(&all->schema->prefixes, use.prefix);
    if (!known && use.uri)
        xpi_map_put(all->arena, &all->schema->prefixes, use.prefix, (void *)use.uri);
    if (declared->def != XML_ATTRIBUTE_FIXED || (known && !xpi_same_text(known, use.uri)))
        xpi_map_put(all->arena, &all->open_prefixes, use.prefix, all);
}

const char *xpi_dtd_prefix_uri(const xpi_dtd_attributes *attributes, const char *prefix)
{
    if (xpi_same_text(prefix, "xml"))
        return XPI_XML_NAMESPACE;
    return xpi_map_get(&attributes->open_prefixes, prefix)
               ? NULL
               : xpi_map_get(&attributes->schema->prefixes, prefix);
}

static xpi_attribute_form form_of(xmlAttributeType type)
{
    switch (type) {
    case XML_ATTRIBUTE_ID:
        return XPI_ATTRIBUTE_ID;
    case XML_ATTRIBUTE_IDREF:
        return XPI_ATTRIBUTE_IDREF;
    case XML_ATTRIBUTE_IDREFS:
        return XPI_ATTRIBUTE_IDREFS;
    case XML_ATTRIBUTE_ENTITY:
        return XPI_ATTRIBUTE_ENTITY;
    case XML_ATTRIBUTE_ENTITIES:
        return XPI_ATTRIBUTE_ENTITIES;
    case XML_ATTRIBUTE_NMTOKENS:
        return XPI_ATTRIBUTE_TOKENS;
    case XML_ATTRIBUTE_NMTOKEN:
    case XML_ATTRIBUTE_ENUMERATION:
    case XML_ATTRIBUTE_NOTATION:
        return XPI_ATTRIBUTE_TOKEN;
    case XML_ATTRIBUTE_CDATA:
        break;
    }
    return XPI_ATTRIBUTE_TEXT;
}

static void add_use(xpi_dtd_attributes *all, const xmlAttribute *declared)
{
    const char *prefix = (const char *)declared->prefix;
    XPI_VECTOR(const char *) values = {0};
    if (declared->def == XML_ATTRIBUTE_FIXED && declared->defaultValue)
        XPI_PUSH(all->arena, &values, (const char *)declared->defaultValue);
    else
        for (const xmlEnumeration *choice = declared->tree; choice; choice = choice->next)
            XPI_PUSH(all->arena, &values, (const char *)choice->name);
    xpi_attribute_use use = {.name = {prefix ? xpi_dtd_prefix_uri(all, prefix) : "",
                                      (const char *)declared->name, prefix},
                             .form = form_of(declared->atype),
                             .is_always_there = declared->def != XML_ATTRIBUTE_IMPLIED,
                             .values = values.items,
                             .value_count = values.count,
                             .default_value = (const char *)declared->defaultValue,
                             .place = xpi_dtd_place((const xmlNode *)declared)};
    xpi_attribute_list *list = list_of(all, declared);
    XPI_PUSH(all->arena, &list->uses, use);
}

void xpi_dtd_read_attributes(xpi_dtd_attributes *attributes, const xmlDtd *dtd)
{
    for (const xmlNode *node = dtd->children; node; node = node->next)
        if (node->type == XML_ATTRIBUTE_DECL && declared_prefix((const xmlAttribute *)node))
            add_namespace(attributes, (const xmlAttribute *)node);
    for (const xmlNode *node = dtd->children; node; node = node->next)
        if (node->type == XML_ATTRIBUTE_DECL && !declared_prefix((const xmlAttribute *)node))
            add_use(attributes, (const xmlAttribute *)node);
}
