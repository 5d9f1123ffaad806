/* Whether two rows of a shredded relation that agree on some fields must agree on another. Two
 * nulls agree.
 *
 * A chase builds the least document in which the first row has a value for that field. Each bound
 * variable gets a branch of its own; keys join branches, and a variable stays null only while its
 * path leads nowhere. Every step is forced, so the result is a counterexample if there is any. */
#ifndef XPISECT_KEYS_ROWS_H
#define XPISECT_KEYS_ROWS_H
#include "analyzer/keys/chain.h"
#include "analyzer/keys/mapping.h"

typedef struct xpi_rows xpi_rows;

xpi_rows *xpi_rows_new(xpi_arena *arena, const xpi_key_scope *scope, const xpi_key_list *keys,
                       const xpi_shredding_rule *rule, xpi_budget *budget);

/* Fields vary independently unless their variables descend from the same child of r, which is
 * returned; 0 for r itself. */
size_t xpi_rows_family(const xpi_rows *rows, size_t field);

/* If the answer is false and `counterexample` is not NULL, it gets a document that satisfies the
 * keys and breaks the dependency. The answer means nothing once the budget is spent. */
bool xpi_rows_determine(xpi_rows *rows, xpi_bits given, size_t field, xpi_node **counterexample);
#endif
