/* Pushes sets of a schema's types through the formulas, to tell a search which types can serve. */
#ifndef XPISECT_AUTOMATA_TYPE_HINTS_H
#define XPISECT_AUTOMATA_TYPE_HINTS_H
#include "encodings/automata/trail.h"
#include "xpath/model/schema.h"

/* Two spare members of a set stand for the nodes that are not elements. The document's parent
 * counts as a leaf. */
static inline xpi_type xpi_document_type(const xpi_schema *schema)
{
    return schema->type_count;
}

static inline xpi_type xpi_leaf_type(const xpi_schema *schema)
{
    return schema->type_count + 1;
}

/* The usable types, and those two. */
uint64_t *xpi_node_types(xpi_arena *arena, const xpi_schema *schema);

/* Gives the names and steps in the store rules that hold in every valid document. Where the aim of
 * a step is many moves away, the rule has the search try first the types that are nearest to it. */
void xpi_add_type_hints(xpi_trail *trail, const xpi_schema *schema, xpi_budget *budget);
#endif
