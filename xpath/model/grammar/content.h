/* Questions about the sequences of children that one type allows. `allowed` limits the types that
 * a sequence may use. Scratch memory is given back. */
#ifndef XPISECT_GRAMMAR_CONTENT_H
#define XPISECT_GRAMMAR_CONTENT_H
#include "xpath/model/schema.h"

/* Marks every state that the marked ones lead to, or that leads to them. */
void xpi_content_spread(const xpi_element_type *type, const uint64_t *allowed, size_t words,
                        bool forward, bool *marked);

/* Whether some sequence has a child from each of the `wanted` sets, in that order. If
 * `allowed` is NULL, it must have no other. */
bool xpi_content_embeds(xpi_arena *arena, const xpi_element_type *type, const uint64_t *allowed,
                        size_t words, const uint64_t *const *wanted, size_t count);

enum {
    XPI_MAX_UNORDERED = 5
};

/* The same in any order, where one child may serve for several sets. */
bool xpi_content_holds_all(xpi_arena *arena, const xpi_element_type *type, const uint64_t *allowed,
                           size_t words, const uint64_t *const *wanted, size_t count);

/* Adds to `out` the types that can come anywhere after a child from `from`, or anywhere before. */
void xpi_content_siblings(xpi_arena *arena, const xpi_element_type *type, const uint64_t *from,
                          size_t words, bool forward, uint64_t *out);

typedef struct {
    xpi_type type;
    bool is_wanted; /* it serves for the next of the wanted sets */
} xpi_planned_child;

typedef struct {
    XPI_VECTOR(xpi_planned_child) children;
    uint64_t size; /* the sum of their least sizes */
} xpi_content_plan;

/* The smallest sequence that xpi_content_embeds() asks for, in `arena`. Returns false if none. */
bool xpi_content_plan_least(xpi_arena *arena, const xpi_schema *schema,
                            const xpi_element_type *type, const uint64_t *allowed,
                            const uint64_t *const *wanted, size_t count, xpi_content_plan *plan);
#endif
