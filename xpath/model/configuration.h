/* A configuration: a tree of name=value nodes under a source node, read from XML.
 *
 * A node is known by the names and values on the way to it, so siblings with the same name and
 * value are one node, with the children of all of them. */
#ifndef XPISECT_CONFIGURATION_H
#define XPISECT_CONFIGURATION_H
#include "xpath/base/map.h"
#include "xpath/base/name.h"
#include "xpath/base/source.h"

/* The source node's name and value. */
#define XPI_UNDEFINED UINT32_MAX

typedef struct {
    uint32_t local, uri, value; /* numbers of strings */
    uint32_t parent;
    uint32_t size; /* of its subtree, which is the nodes that come next */
    unsigned line; /* of the first element or attribute that it stands for */
} xpi_configuration_node;

/* Siblings in the XML that became one node. */
typedef struct {
    uint32_t local, value;
    unsigned first_line, second_line;
} xpi_configuration_merge;

typedef struct {
    const xpi_configuration_node *nodes; /* in document order; node 0 is the source */
    uint32_t node_count;
    xpi_map strings;
    xpi_map prefixes; /* each one's URI, or NULL if the document gives it more than one */
    XPI_VECTOR(xpi_configuration_merge) merges; /* the first for each local name */
} xpi_configuration;

/* How XML becomes a configuration. Zeroed, the document element is the source, every other element
 * or attribute is a node, and an element's value is its own text, trimmed. */
typedef struct {
    /* Local names. An element takes the value of its child or attribute of the first that it has.
     */
    const char *const *value_from;
    size_t value_from_count;
    /* Instead, the document node is the source, and each element is a node `n = its local name`. */
    bool reads_labels;
    const char *attribute_namespace; /* for attributes with none of their own; may be NULL */
    /* These, which are distinct, become the strings numbered from 0. */
    const char *const *known_values;
    size_t known_value_count;
    const char *const *catalogs;
} xpi_configuration_style;

/* Returns NULL on failure. */
const xpi_configuration *xpi_configuration_read(xpi_arena *arena, const xpi_source *xml,
                                                const xpi_configuration_style *style,
                                                xpi_error *error);

static inline const char *xpi_configuration_string(const xpi_configuration *configuration,
                                                   uint32_t number)
{
    return configuration->strings.entries.items[number].key;
}

/* A name in one configuration's numbers. */
typedef struct {
    uint32_t local, uri;
    bool fits_any_uri;
} xpi_configuration_name;

/* One for each of the names, whose URIs may be NULL. */
const xpi_configuration_name *xpi_configuration_names(xpi_arena *arena,
                                                      const xpi_configuration *configuration,
                                                      const xpi_name *names, size_t count);

static inline bool xpi_configuration_is_named(const xpi_configuration_node *node,
                                              xpi_configuration_name name)
{
    return node->local == name.local && (name.fits_any_uri || node->uri == name.uri);
}
#endif
