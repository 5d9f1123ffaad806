/* Shredding mappings, from a document to relations.
 *
 * A row binds each variable of its rule to a node that the variable's path reaches from its
 * parent's node, in every possible way, or to null if there is none. A field is the value of its
 * variable. */
#ifndef XPISECT_KEYS_MAPPING_H
#define XPISECT_KEYS_MAPPING_H
#include "analyzer/keys/key.h"

enum {
    XPI_MAX_RULE_FIELDS = 500,
    XPI_MAX_RULE_VARIABLES = 1000
};

typedef struct {
    size_t parent;         /* an earlier variable; variable 0 is the document element */
    xpi_key_path path;     /* not empty; has `//` only if the parent is 0, and then not last */
    xpi_key_path from_top; /* the paths of its ancestors and its own */
} xpi_rule_variable;

typedef struct {
    const char *name;
    size_t variable;
} xpi_rule_field;

typedef struct {
    const char *name;
    XPI_VECTOR(xpi_rule_variable) variables;
    XPI_VECTOR(xpi_rule_field) fields;
} xpi_shredding_rule;

typedef XPI_VECTOR(xpi_shredding_rule) xpi_mapping;

bool xpi_mapping_parse(xpi_arena *arena, const xpi_source *source, xpi_key_scope *scope,
                       xpi_mapping *mapping, xpi_error *error);
#endif
