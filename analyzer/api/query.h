/* A user's query, parsed under an analyzer's options. It points into no analyzer. */
#ifndef XPISECT_QUERY_H
#define XPISECT_QUERY_H
#include "analyzer/api/analyzer.h"
#include "xpath/syntax/parse.h"

struct xpisect_query {
    const char *text;
    const xpi_expr *expr;
    xpi_prefixes unbound_prefixes;
};

/* Parses into `arena`. `index` is the query's in its question, or XPISECT_CONTEXT_QUERY, which is
 * never a pattern. On failure the analyzer's error is set, and points into `arena`. */
bool xpi_parse_query(xpisect *analyzer, xpi_arena *arena, const char *text, int index,
                     xpisect_query *query);
#endif
