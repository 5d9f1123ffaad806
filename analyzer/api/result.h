/* An answer as the public getters see it: plain text in the analyzer's arena, with NULL for what it
 * lacks. Any feature whose answer is yes, no or unknown with a witness or a core returns one. */
#ifndef XPISECT_RESULT_H
#define XPISECT_RESULT_H
#include "analyzer/api/analyzer.h"

typedef struct {
    int query;
    xpi_span span;
} xpi_query_span;

typedef struct {
    const char *name, *value;
} xpi_variable_text;

typedef XPI_VECTOR(const char *) xpi_texts;

struct xpisect_result {
    xpi_arena *arena;
    xpisect_answer answer;
    const char *engine, *explanation;
    xpi_texts queries;
    const char *context;
    xpi_texts unbound_prefixes;
    XPI_VECTOR(xpi_query_span) spans;

    struct {
        xpi_witness tree;
        const char *xml, *context, *node;
        int query;
        XPI_VECTOR(xpi_variable_text) variables;
    } witness;

    struct {
        const char *message;
        xpi_texts queries, keys;
        bool is_minimal, needs_schema;
    } core;

    const char *reason;
    bool ran_out;

    /* Gives the DOT of a result that has no witness. May be NULL. */
    const char *(*draw)(const xpisect_result *result);
    const void *draw_data;
};

/* A result with nothing but its answer. */
xpisect_result *xpi_result_new(xpisect *analyzer, xpisect_answer answer);

/* Fills in all of `result->witness` from a finished tree. Its context and node may be NULL. */
void xpi_result_set_witness(xpisect_result *result, const xpi_witness *witness);

/* All that `answer` says, but for the core's queries. `if_witness` is what a witness means: yes or
 * no. A query index of `query_count` stands for the context. */
xpisect_result *xpi_result_of(xpisect *analyzer, const xpi_answer *answer, size_t query_count,
                              xpisect_answer if_witness);
#endif
