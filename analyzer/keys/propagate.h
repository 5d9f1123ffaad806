/* What keys guarantee of a relation that documents are shredded into. */
#ifndef XPISECT_KEYS_PROPAGATE_H
#define XPISECT_KEYS_PROPAGATE_H
#include "analyzer/keys/rows.h"

/* Both are sets of fields. */
typedef struct {
    xpi_bits given, determined;
} xpi_dependency;

typedef XPI_VECTOR(xpi_dependency) xpi_dependencies;

typedef struct {
    xpi_bits null_fields;
    /* Implies just the dependencies among the other fields that always hold. No cover has fewer
     * members, and no field can be dropped from either side of one. */
    xpi_dependencies cover;
} xpi_propagation;

/* The result means nothing once the budget is spent. */
xpi_propagation xpi_keys_propagate(xpi_arena *arena, const xpi_key_scope *scope,
                                   const xpi_key_list *keys, const xpi_shredding_rule *rule,
                                   xpi_budget *budget);
#endif
