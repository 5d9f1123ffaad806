/* How the reader of a schema language makes a schema. */
#ifndef XPISECT_GRAMMAR_BUILD_H
#define XPISECT_GRAMMAR_BUILD_H
#include "xpath/base/error.h"
#include "xpath/model/schema.h"

enum {
    XPI_MAX_SCHEMA_TYPES = 10000,
    XPI_MAX_SCHEMA_WORK = 100 * 1000 * 1000 /* in words of sets, for all the content models */
};

/* With XPI_NO_TYPE, it needs no child. */
typedef struct {
    uint32_t from, to;
    xpi_type type;
} xpi_draft_move;

/* A content model as it is easy to write down: from state 0 to state 1, by any moves. */
typedef struct {
    uint32_t state_count;
    XPI_VECTOR(xpi_draft_move) moves;
} xpi_draft_automaton;

/* Each type has all but its automaton, its size and its relations. `types` has room for one more,
 * and `contents` has an automaton for each and one more, whose moves are the roots. This fills in
 * the rest, and the schema's sets and indexes. Returns false if the schema is too large. */
bool xpi_grammar_build(xpi_arena *arena, xpi_schema *schema, xpi_element_type *types,
                       const xpi_draft_automaton *contents, xpi_error *error);

/* Gives the type an automaton without empty moves. Returns false if `work` runs out. */
bool xpi_automaton_compile(xpi_arena *arena, xpi_arena *scratch, const xpi_draft_automaton *draft,
                           size_t words, xpi_element_type *type, int64_t *work);

/* Leaves the automaton only the types in `kept`, and only the states that are then of use. */
void xpi_automaton_trim(xpi_arena *arena, xpi_element_type *type, const uint64_t *kept,
                        size_t words);
#endif
