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

/* Whether the tree is one of `trees`, given that its nodes are where their kinds can be. */
bool xpi_tree_counts(const xpi_node *root, xpi_trees trees);

/* finish_name.c */
bool xpi_finish_names(xpi_finishing *self);

/* finish_text.c */
bool xpi_finish_values(xpi_finishing *self);
/* Whether XML can give the text to a node of this kind. */
bool xpi_kind_can_hold(xpi_kind kind, const char *text);
const char *xpi_value_of_node(xpi_arena *arena, const xpi_node *node);

/* finish_variable.c */
void xpi_finish_variables(xpi_finishing *self);

/* repair_change.c */
typedef XPI_VECTOR(xpi_node *) xpi_nodes;

typedef struct {
    xpi_arena *arena;
    uint64_t random;
    xpi_model *model;
    xpi_variable_values *variables;
    xpi_nodes nodes; /* of the tree, before the present changes */
    /* What the question is made of. */
    XPI_VECTOR(const char *) strings;
    XPI_VECTOR(double) numbers;
    XPI_VECTOR(xpi_node_test) tests;
} xpi_changer;

void xpi_changer_learn(xpi_changer *self, const xpi_expr *expr);
void xpi_changer_learn_item(xpi_changer *self, xpi_item item);
/* Makes from one to a few random changes, which may break the rules of the data model. */
void xpi_change_model(xpi_changer *self);
#endif
