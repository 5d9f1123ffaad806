/* Where in a valid document the elements of one declaration of an XML Schema are. */
#ifndef XPISECT_KEYS_XSD_PLACES_H
#define XPISECT_KEYS_XSD_PLACES_H
#include "analyzer/keys/xsd_outline.h"

typedef struct xpi_xsd_places xpi_xsd_places;

/* `root` is the local name of the document element, or NULL to take the one global element of the
 * first file's namespace that nothing refers to. Returns NULL if no global element has that name.
 */
xpi_xsd_places *xpi_xsd_places_new(xpi_arena *arena, const xpi_xsd_outline *outline,
                                   xpi_key_scope *scope, const char *root);

typedef struct {
    XPI_VECTOR(xpi_key_path) paths; /* each reaches only elements of the declaration */
    const char *gap;                /* why some of its elements may be on none of them, or NULL */
} xpi_xsd_contexts;

xpi_xsd_contexts xpi_xsd_contexts_of(xpi_xsd_places *places, const xpi_xsd_part *element);

/* The label of the name, with a prefix that the schema binds to its namespace if there is one. */
const xpi_label *xpi_xsd_label(xpi_xsd_places *places, xpi_name name);
#endif
