/* Gives the elements of a draft types, and adds what these require. */
#ifndef XPISECT_GRAMMAR_COMPLETE_H
#define XPISECT_GRAMMAR_COMPLETE_H
#include "xpath/base/budget.h"
#include "xpath/model/schema.h"

enum {
    XPI_MAX_COMPLETED_NODES = 200000
};

/* Limits for one element or document node. Either may be NULL. */
typedef struct {
    const uint64_t *types;
    const uint64_t *children;
} xpi_type_limits;

typedef struct {
    xpi_node *node;
    const xpi_element_type *type;
} xpi_typed_element;

/* The document node comes first, and a parent before its children. */
typedef XPI_VECTOR(xpi_typed_element) xpi_typing;

/* As xpi_schema_complete(). `limits` is by the place of a node in document order, or NULL. */
bool xpi_complete_typed(xpi_arena *arena, const xpi_schema *schema, xpi_node *root,
                        const xpi_type_limits *limits, xpi_budget *budget, xpi_typing *typing);

/* Whether a numbered tree has a typing with no child or attribute missing. */
bool xpi_is_complete(xpi_arena *arena, const xpi_schema *schema, const xpi_node *root);

/* Gives completed elements their declarations. Returns false if a prefix that the schema binds is
 * used where no element in scope may declare it. */
bool xpi_declare_namespaces(xpi_arena *arena, const xpi_schema *schema, const xpi_typing *typing);

/* The use of a completed element's attribute. */
const xpi_attribute_use *xpi_use_of(const xpi_element_type *type, const xpi_node *attribute);
#endif
