/* The keys that the xs:key declarations of an XML Schema amount to. */
#ifndef XPISECT_KEYS_XSD_H
#define XPISECT_KEYS_XSD_H
#include "analyzer/keys/key.h"

/* Adds keys that every valid document satisfies, and an omission for each identity constraint that
 * they do not cover in full. `root` may be NULL; see xsd_places.h. */
bool xpi_keys_from_schema(xpi_arena *arena, const xpi_source *source, const char *root,
                          xpi_keys *keys, xpi_error *error);
#endif
