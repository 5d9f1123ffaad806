/* Implication of keys, by the two chases in the proof of Davidson, Fan and Hara's Theorem 2.1.
 *
 * The first chase looks for two targets of one key on the path itself, which rule the path out. The
 * second starts from two copies of the target path, and joins them as far down as keys force.
 * Unlike the paper's, both know that `//` may be empty: see settle() in implies.c. */
#ifndef XPISECT_KEYS_IMPLIES_H
#define XPISECT_KEYS_IMPLIES_H
#include "analyzer/keys/chain.h"

typedef struct {
    const char *rule;
    const xpi_key *premise; /* the key of the set that it brings in, or NULL */
    const char *conclusion; /* a key that the set implies */
} xpi_key_step;

typedef enum {
    XPI_KEYS_PROVED,
    XPI_KEYS_REFUTED,
    XPI_KEYS_OUT_OF_BUDGET
} xpi_keys_verdict;

typedef struct {
    xpi_keys_verdict verdict;
    /* PROVED */
    xpi_key_list used; /* none can be left out; in the order of the set */
    XPI_VECTOR(xpi_key_step) steps;
    bool is_prevented; /* there is no target at all */
    /* REFUTED */
    xpi_chain_document document;
    const xpi_label *missing; /* what the one target lacks, or NULL */
} xpi_key_proof;

/* `scope` holds the labels of both the set and the question. */
xpi_key_proof xpi_keys_imply(xpi_arena *arena, const xpi_key_scope *scope, const xpi_key_list *keys,
                             const xpi_key *key, xpi_budget *budget);
xpi_key_proof xpi_keys_prevent(xpi_arena *arena, const xpi_key_scope *scope,
                               const xpi_key_list *keys, xpi_key_path path, xpi_budget *budget);

/* A key that others imply. */
typedef struct {
    size_t index;
    xpi_key_list used;
    /* The keys with this flag can all go at once. */
    bool is_removable;
} xpi_redundant_key;

typedef XPI_VECTOR(xpi_redundant_key) xpi_redundant_keys;

/* In the order of the set. Of keys that imply each other, the earlier is kept. The result is cut
 * short if the budget is spent. */
xpi_redundant_keys xpi_keys_redundant(xpi_arena *arena, const xpi_key_list *keys,
                                      xpi_budget *budget);
#endif
