/* A DTD's attribute lists, as attribute uses and namespace declarations. */
#ifndef XPISECT_DTD_ATTRIBUTES_H
#define XPISECT_DTD_ATTRIBUTES_H
#include "xpath/model/dtd/load.h"

typedef struct {
    XPI_VECTOR(xpi_attribute_use) uses;
    XPI_VECTOR(xpi_namespace_use) namespaces;
    const xmlAttribute *xmlns; /* the declaration of the default namespace, or NULL */
} xpi_attribute_list;

/* Zero it, and set the first two. */
typedef struct {
    xpi_arena *arena;
    xpi_schema *schema;    /* gets its prefixes */
    xpi_map lists;         /* by the name of the element, as written */
    xpi_map open_prefixes; /* those that a document may bind in more than one way */
} xpi_dtd_attributes;

void xpi_dtd_read_attributes(xpi_dtd_attributes *attributes, const xmlDtd *dtd);

/* The namespace that the prefix has in every valid document, or NULL. */
const char *xpi_dtd_prefix_uri(const xpi_dtd_attributes *attributes, const char *prefix);
#endif
