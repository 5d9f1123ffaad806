/* Reading sets of keys, and the keys and paths that questions are about. */
#ifndef XPISECT_KEYS_PARSE_H
#define XPISECT_KEYS_PARSE_H
#include "analyzer/keys/key.h"

/* Text that starts with `<` is an XML Schema, and `root` (may be NULL) then names its document
 * element. `outer` holds the caller's prefixes, and may be NULL. All three return NULL or false for
 * bad input. */
const xpi_keys *xpi_keys_parse(xpi_arena *arena, const xpi_source *source,
                               const xpi_key_scope *outer, const char *root, xpi_error *error);

const xpi_key *xpi_key_parse(xpi_arena *arena, const xpi_source *source, xpi_key_scope *scope,
                             xpi_error *error);
bool xpi_key_path_parse(xpi_arena *arena, const xpi_source *source, xpi_key_scope *scope,
                        xpi_key_path *path, xpi_error *error);
#endif
