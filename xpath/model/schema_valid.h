/* Valid witnesses. Under a schema, the pipeline takes every engine's draft through these steps:
 *
 *   1. xpi_schema_complete()   2. xpi_finish_model()   3. xpi_schema_settle()
 *   4. xpi_tree_number(), and the replay               5. xpi_schema_accepts()
 *
 * If one fails, the draft is no witness. Steps 1 and 3 only add nodes and fill in what is free. */
#ifndef XPISECT_SCHEMA_VALID_H
#define XPISECT_SCHEMA_VALID_H
#include "xpath/base/budget.h"
#include "xpath/model/schema.h"

/* Names the free elements and attributes, and adds the children and attributes that are required.
 * Values stay free. Returns false if no such additions make the draft's shape valid. */
bool xpi_schema_complete(xpi_arena *arena, const xpi_schema *schema, xpi_node *root,
                         xpi_budget *budget);

/* Replaces the values that the schema does not allow, makes IDs unique and references resolve, and
 * gives names the schema's prefixes and namespace declarations. */
bool xpi_schema_settle(xpi_arena *arena, const xpi_schema *schema, xpi_node *root,
                       xpi_budget *budget);

/* Whether a finished, numbered tree is valid, with every defaulted attribute written out. It asks
 * libxml2, which takes some microseconds a node. `why` may be NULL. */
bool xpi_schema_accepts(xpi_arena *arena, const xpi_schema *schema, const xpi_node *root,
                        const char **why);
#endif
