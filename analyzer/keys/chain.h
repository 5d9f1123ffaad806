/* The document that consists of one path, and how keys bear on it.
 *
 * The document element has depth 0 and the element of step i has depth i + 1. Each `//` is one
 * element whose name no key has, so whatever pattern matches here matches every real instance of
 * the path. Elements have just the attributes that keys require, and the one that ends the path. */
#ifndef XPISECT_KEYS_CHAIN_H
#define XPISECT_KEYS_CHAIN_H
#include "analyzer/keys/bits.h"
#include "analyzer/keys/key.h"
#include "xpath/base/budget.h"
#include "xpath/model/tree.h"

/* A key that reaches some element of the chain. */
typedef struct {
    const xpi_key *key;
    xpi_bits contexts;
    xpi_bits reached; /* the targets, or the elements that would own them */
} xpi_bearing;

typedef struct {
    xpi_key_path path;
    XPI_VECTOR(xpi_bearing) bearings;
    xpi_map required; /* from the number of an attribute to the depths that must have it */
} xpi_chain;

/* `path` has fewer than XPI_BITS_LIMIT steps. */
xpi_chain xpi_chain_of(xpi_arena *arena, const xpi_key_list *keys, xpi_key_path path,
                       xpi_budget *budget);

/* The depths that the steps of `pattern` lead to from those in `from`. */
xpi_bits xpi_chain_follow(const xpi_chain *chain, xpi_key_path pattern, xpi_bits from);

/* The first key that requires the attribute at that depth, or NULL. */
const xpi_key *xpi_chain_requirer(const xpi_chain *chain, size_t depth, const xpi_label *attribute);

/* The depths of the elements that have the attribute. */
xpi_bits xpi_chain_owners(const xpi_chain *chain, const xpi_label *attribute);

typedef struct {
    xpi_node *root;
    xpi_node *context;
    xpi_node *first, *second; /* the ends of the branches; `second` may be NULL */
} xpi_chain_document;

/* The chain as a document. If `fork` is less than the length, what lies below that depth is there
 * twice. All values differ, but that the two ends agree on the attributes of `agreed`, which may be
 * NULL. `context` is the depth of the node to return as such. */
xpi_chain_document xpi_chain_write(xpi_arena *arena, const xpi_key_scope *scope,
                                   const xpi_chain *chain, size_t context, size_t fork,
                                   const xpi_key *agreed);
#endif
