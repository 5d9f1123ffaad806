/* As much of an XML Schema as its keys need: the tree of its own elements, with their attributes.
 * Local files that it includes, imports or redefines are read too. */
#ifndef XPISECT_KEYS_XSD_OUTLINE_H
#define XPISECT_KEYS_XSD_OUTLINE_H
#include "analyzer/keys/key.h"
#include "xpath/model/xml_reader.h"

typedef struct xpi_xsd_part xpi_xsd_part;
struct xpi_xsd_part {
    const char *kind;           /* its local name, such as "element" */
    const xpi_xsd_part *parent; /* NULL for xs:schema */
    const xpi_xsd_part *schema;
    XPI_VECTOR(const xpi_xsd_part *) children;
    xpi_map attributes; /* those in no namespace, trimmed */
    XPI_VECTOR(xpi_xml_namespace) namespaces;
    const char *target_namespace; /* of its file, or of the file that includes it; "" for none */
    const char *file;
    unsigned line;
};

typedef XPI_VECTOR(const xpi_xsd_part *) xpi_xsd_parts;

typedef struct {
    xpi_xsd_parts parts;  /* all of them, in the order read */
    xpi_xsd_parts unread; /* includes and imports that name no local file */
} xpi_xsd_outline;

bool xpi_xsd_read(xpi_arena *arena, const xpi_source *source, xpi_xsd_outline *outline,
                  xpi_error *error);

bool xpi_xsd_is(const xpi_xsd_part *part, const char *kind);
/* Whether it is at the top of a schema, or takes the place of a part that is. */
bool xpi_xsd_is_global(const xpi_xsd_part *part);
/* These return NULL if there is none. The prefix "" is the default namespace. */
const char *xpi_xsd_attribute(const xpi_xsd_part *part, const char *name);
const char *xpi_xsd_uri(const xpi_xsd_part *part, const char *prefix);

/* As `{uri}local`: what the part declares, and what one of its attributes refers to. */
const char *xpi_xsd_declared(xpi_arena *arena, const xpi_xsd_part *part);
const char *xpi_xsd_referred(xpi_arena *arena, const xpi_xsd_part *part, const char *attribute);
/* The name that an element or attribute declaration gives its instances. */
xpi_name xpi_xsd_name(const xpi_xsd_part *part);
#endif
