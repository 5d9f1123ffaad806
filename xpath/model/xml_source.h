/* The text of an XML file, decoded by its byte-order mark or its declared encoding. */
#ifndef XPISECT_XML_SOURCE_H
#define XPISECT_XML_SOURCE_H
#include "xpath/base/source.h"

enum {
    XPI_MAX_XML_BYTES = 1024 * 1024 * 1024
};

/* Reads `path`, or standard input for "-". Returns NULL on failure. */
const xpi_source *xpi_xml_load(xpi_arena *arena, const char *path, xpi_error *error);
/* The same for bytes in memory, which are copied. `name` may be NULL. */
const xpi_source *xpi_xml_decode(xpi_arena *arena, const char *name, const char *bytes, size_t size,
                                 xpi_error *error);

/* The span of `encoding="..."` in the XML declaration that starts `text`; empty if there is none.
 */
xpi_span xpi_xml_encoding_declaration(const char *text, size_t length);
#endif
