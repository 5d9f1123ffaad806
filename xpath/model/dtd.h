/* Reads a DTD into a schema. All that is special to DTDs is behind this header. */
#ifndef XPISECT_DTD_H
#define XPISECT_DTD_H
#include "xpath/base/error.h"
#include "xpath/model/schema.h"

/* `source` is a file, "-", or a public or system identifier that a catalog knows. `root` names the
 * document element as the DTD writes it, or is NULL for any. `catalogs` are as for
 * xpi_xml_session_begin(). The schema lives as long as `arena`. Returns NULL after an error. */
const xpi_schema *xpi_dtd_read(xpi_arena *arena, const char *source, const char *root,
                               const char *const *catalogs, xpi_error *error);
#endif
