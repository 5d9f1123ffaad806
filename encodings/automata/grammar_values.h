/* What a schema says about attributes and text, as modal formulas. */
#ifndef XPISECT_AUTOMATA_GRAMMAR_VALUES_H
#define XPISECT_AUTOMATA_GRAMMAR_VALUES_H
#include "encodings/automata/trail.h"
#include "xpath/model/schema.h"

typedef struct {
    xpi_modal_store *store;
    const xpi_schema *schema;
    xpi_modals atoms;      /* the problem's, on string values; with none, values are left free */
    xpi_map literal_atoms; /* from a value that the schema lists to its atom */
    xpi_modal is_blank;    /* the string value is all white space */
} xpi_grammar_values;

void xpi_grammar_values_init(xpi_grammar_values *values, xpi_trail *trail,
                             const xpi_schema *schema);

/* The attribute, which has this local name, is one that its element may have. */
xpi_modal xpi_attribute_is_declared(xpi_grammar_values *values, const char *local);

/* The node is no element, and may stand in content of this kind. Attributes may stand anywhere. */
xpi_modal xpi_leaf_is_allowed(xpi_grammar_values *values, xpi_content_kind content);
#endif
