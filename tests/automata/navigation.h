/* Random terms of the navigational core, and their meaning on small trees, straight from the
 * definitions. It shares nothing with the engines. */
#ifndef XPISECT_TEST_NAVIGATION_H
#define XPISECT_TEST_NAVIGATION_H
#include "tests/support/random.h"
#include "xpath/formula/nav_build.h"
#include "xpath/formula/problem.h"

enum {
    MOST_NODES = 64,
    ATOM_COUNT = 3 /* the last is global */
};

typedef uint64_t node_set;

typedef struct {
    const xpi_node *nodes[MOST_NODES];
    size_t count, start;
    node_set atoms[ATOM_COUNT];
} world;

/* Returns false if the tree is too large. */
bool world_of(world *result, xpi_node *root);
bool world_of_model(world *result, const xpi_model *model);
world random_world(xpi_arena *arena, test_random *random, xpi_trees trees, size_t size);
bool obeys_data_model(const world *in, xpi_trees trees);

node_set reached(const world *in, const xpi_nav *nav, node_set from);
bool holds_at(const world *in, const xpi_cond *cond, size_t node);
/* The nodes that the problem selects from the world's context node. */
node_set solutions(const world *in, const xpi_problem *problem);

typedef struct {
    xpi_arena *arena;
    test_random *random;
    bool nests_set_operations;
    bool is_downward; /* tree patterns: child, attribute and descendant steps, mostly positive */
} term_source;

const xpi_nav *random_nav(term_source *source, unsigned depth);
const xpi_cond *random_cond(term_source *source, unsigned depth);

const char *problem_text(xpi_arena *arena, const xpi_problem *problem);
#endif
