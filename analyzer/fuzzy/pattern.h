/* A query as a tree of names and value tests. Axes only say which node leads to which. */
#ifndef XPISECT_FUZZY_PATTERN_H
#define XPISECT_FUZZY_PATTERN_H
#include "analyzer/fuzzy/graph.h"
#include "xpath/base/budget.h"
#include "xpath/syntax/ast.h"

enum {
    XPI_MAX_PATTERN_NODES = 64, /* in all the branches of a union */
    XPI_NO_PATTERN_NODE = XPI_MAX_PATTERN_NODES
};

typedef enum {
    XPI_CONTENT_TEXT,   /* is in `relation` to `text` */
    XPI_CONTENT_NUMBER, /* is in `relation` to `number` */
    XPI_CONTENT_CONTAINS,
    XPI_CONTENT_STARTS,
    XPI_CONTENT_ENDS
} xpi_content_test_kind;

/* On a node's string value, with its white space normalised. */
typedef struct {
    xpi_content_test_kind kind;
    xpi_relation relation;
    const char *text;
    double number;
} xpi_content_test;

typedef struct {
    xpi_name name; /* a NULL part matches any */
    bool is_attribute;
    size_t parent; /* an earlier node, or XPI_NO_PATTERN_NODE */
    XPI_VECTOR(xpi_content_test) tests;
} xpi_pattern_node;

/* A forest, with one output in each tree that counts. */
typedef struct {
    XPI_VECTOR(xpi_pattern_node) nodes;
    XPI_VECTOR(size_t) outputs;
    bool tests_content;
} xpi_pattern;

/* Fails at what a pattern cannot say. */
bool xpi_pattern_of(xpi_arena *arena, const xpi_expr *expr, xpi_pattern *pattern, xpi_error *error);

/* Passes over all that, and over value tests, namespaces and the steps whose names are unlike any
 * in the corpus. Other names become the likeliest that it has. `context` may be NULL. */
xpi_pattern xpi_pattern_near(xpi_arena *arena, const xpi_corpus *corpus, const xpi_expr *context,
                             const xpi_expr *expr);

/* By node of the graph: whether it has the name and passes the tests. With `other_kind`, elements
 * stand for attributes and attributes for elements. */
bool *xpi_pattern_candidates(xpi_arena *arena, const xpi_pattern_node *node, bool other_kind,
                             const xpi_corpus *corpus, const xpi_graph *graph, xpi_budget *budget);

/* Trims the text, and makes each run of white space one blank. */
void xpi_append_normalised(xpi_buffer *out, const char *text, size_t length);
#endif
