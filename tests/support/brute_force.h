/* An oracle that tries small trees with the evaluator. A witness that it finds refutes a proof; if
 * it finds none, a larger one may still exist. */
#ifndef XPISECT_TEST_BRUTE_FORCE_H
#define XPISECT_TEST_BRUTE_FORCE_H
#include "analyzer/decide/decide.h"
#include "tests/support/queries.h"

typedef XPI_VECTOR(xpi_node *) test_forest;

/* A finished, numbered tree of about `size` nodes of every kind, with the names and values that
 * random queries have. */
xpi_node *random_tree(xpi_arena *arena, test_random *random, xpi_trees trees, size_t size);

/* Every document of up to three elements named a, b or c, then `random_count` random trees of 3 to
 * 14 nodes. Build it once, in an arena that outlives the questions; 100 is a good count. */
test_forest small_forest(xpi_arena *arena, test_random *random, xpi_trees trees,
                         size_t random_count);

/* One of a few values of every type for $v, some of them nodes of the tree. */
xpi_variable_values sample_variables(xpi_arena *arena, xpi_node *root, size_t choice);

/* Tries every tree, context node and version, and some values of $v. It heeds the context and the
 * assumptions, but no schema. `witness` may be NULL. */
bool brute_force_witness(xpi_arena *arena, const test_forest *forest, const xpi_question *question,
                         xpi_witness *witness);

/* What is wrong with the answer, or NULL: a proof that brute force refutes, or a witness that is no
 * tree of the model or that libxml2 rejects. An unknown is never wrong. */
const char *answer_fault(xpi_arena *arena, const test_forest *forest, const test_case *asked,
                         const xpi_answer *answer);
#endif
