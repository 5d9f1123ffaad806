/* Whether what is known of an attribute or a text node fits a declaration. "No" is a proof. */
#ifndef XPISECT_SCHEMA_FITS_H
#define XPISECT_SCHEMA_FITS_H
#include "xpath/formula/problem.h"
#include "xpath/model/schema.h"

enum {
    XPI_MAX_CLAIMS = 8
};

/* Facts about one node. Their `node` is not used. */
typedef struct {
    xpi_fact items[XPI_MAX_CLAIMS];
    size_t count;
} xpi_node_facts;

/* Below, `facts` may be NULL for none. */

/* Returns NULL if the fact contradicts the others. Past XPI_MAX_CLAIMS, it is forgotten. */
const xpi_node_facts *xpi_facts_with(xpi_arena *arena, const xpi_node_facts *facts, xpi_fact fact);

bool xpi_facts_fit_value(xpi_arena *arena, const xpi_node_facts *facts, const char *value);
/* Whether the value may be white space alone, or empty. */
bool xpi_facts_fit_blank(xpi_arena *arena, const xpi_node_facts *facts);
bool xpi_facts_fit_use(xpi_arena *arena, const xpi_node_facts *facts, const xpi_attribute_use *use);

/* Those of the `candidates` that can have such an attribute. */
uint64_t *xpi_attribute_owners(xpi_arena *arena, const xpi_schema *schema,
                               const uint64_t *candidates, xpi_name name,
                               const xpi_node_facts *facts);

/* Whether a type, or the document node, can have such a text node, comment or processing
 * instruction. `may_be_blank` is for text. */
bool xpi_type_holds_leaf(const xpi_schema *schema, xpi_type type, xpi_kind kind, bool may_be_blank);
#endif
