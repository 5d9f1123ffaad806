/* Random keys and documents, and the definition of a key, applied with no cleverness. */
#ifndef XPISECT_TEST_KEYS_CASES_H
#define XPISECT_TEST_KEYS_CASES_H
#include "analyzer/keys/parse.h"
#include "tests/support/random.h"
#include "xpath/model/tree.h"

typedef XPI_VECTOR(xpi_node *) node_list;

/* Each test runs in a process of its own, and starts with it empty. */
extern xpi_arena test_memory;
void free_test_memory(void);

const xpi_source *source_of(xpi_arena *arena, const char *text);
/* These fail the test on bad text. */
const xpi_keys *keys_of(xpi_arena *arena, const char *text);
const xpi_key *key_of(xpi_arena *arena, xpi_key_scope *scope, const char *text);

/* Over the elements a and b, and the attributes k and l. */
const char *random_path(xpi_arena *arena, test_random *random, size_t most_steps, bool attribute);
const char *random_key(xpi_arena *arena, test_random *random);
const char *random_key_set(xpi_arena *arena, test_random *random, size_t most);
/* It also has elements c. Every element has one text node, which comes first. */
xpi_node *random_document(xpi_arena *arena, test_random *random, size_t most_elements);
/* Removes and changes nodes until the document satisfies the keys; NULL if that fails. */
xpi_node *random_model(xpi_arena *arena, test_random *random, const xpi_key_list *keys);

node_list nodes_at(xpi_arena *arena, xpi_node *from, xpi_key_path path);
/* The elements that break the key: they or their attribute lack something, or repeat a target. */
node_list offenders(xpi_arena *arena, xpi_node *document, const xpi_key *key);
bool satisfies_all(xpi_arena *arena, xpi_node *document, const xpi_key_list *keys);
#endif
