/* Small labelled trees, and the meaning of a tree formula in one, written without the engines. */
#ifndef XPISECT_TEST_SMALL_TREES_H
#define XPISECT_TEST_SMALL_TREES_H
#include "tests/support/random.h"
#include "xpath/formula/conjunctive.h"

enum {
    MOST_NODES = 40,
    MOST_VARIABLES = 10
};

typedef struct {
    int parent; /* -1 on top */
    xpi_kind kind;
    xpi_name name;
    const char *value; /* a label of the node's own, even for an element; may be NULL */
    unsigned true_atoms, false_atoms; /* opaque ones, by number */
} small_node;

/* In document order, attributes first. */
typedef struct {
    small_node nodes[MOST_NODES];
    int count;
} small_tree;

bool small_tree_is_legal(const small_tree *tree, xpi_trees trees);

/* A legal tree with at most `size` nodes, and names from `small_names`. */
small_tree small_tree_draw(test_random *random, int size, xpi_trees trees, bool elements_only);
extern const xpi_name small_names[3];
extern const char *const small_values[3];

/* `places` gives each variable's node, or -1, which makes every constraint on it false. */
bool constraint_holds(const small_tree *tree, const int *places, const xpi_constraint *constraint);
bool conjunction_holds(const small_tree *tree, const int *places, const xpi_conjunction *body);

/* Tries every legal tree of at most `size` nodes. For formulas without facts and joins. */
bool has_small_model(const xpi_tree_formula *formula, int size, bool elements_only);

/* A model as a small tree; `nodes` become `places`. */
small_tree small_tree_of(const xpi_model *model, xpi_node *const *nodes, size_t count, int *places);
#endif
