/* What the finish_*.c files share, as they turn a draft into a tree. */
#ifndef XPISECT_FINISHING_H
#define XPISECT_FINISHING_H
#include "xpath/formula/lowering.h"
#include "xpath/formula/value_search.h"

typedef struct {
    xpi_arena *arena;
    const struct xpi_lowering_notes *notes;
    xpi_model *model;
    xpi_map facts_by_node; /* to xpi_facts */
    xpi_variable_values *variables;
} xpi_finishing;

/* The claims that the facts make about one property of the node. */
xpi_claims xpi_claims_at(const xpi_finishing *self, const xpi_node *node, xpi_subject subject);

/* finish_name.c */
bool xpi_finish_names(xpi_finishing *self);

/* finish_text.c */
bool xpi_finish_values(xpi_finishing *self);
/* Whether XML can give the text to a node of this kind. */
bool xpi_kind_can_hold(xpi_kind kind, const char *text);
const char *xpi_value_of_node(xpi_arena *arena, const xpi_node *node);

/* finish_variable.c */
void xpi_finish_variables(xpi_finishing *self);
#endif
