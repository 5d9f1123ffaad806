/* Compiler passes for XQuery: what is provably empty or redundant in a module, and whether an
 * update can change a query's result. Everything returned is allocated in the given arena. */
#ifndef XPISECT_XQUERY_PASSES_H
#define XPISECT_XQUERY_PASSES_H
#include "analyzer/decide/decide.h"
#include "xpath/base/source.h"
#include "xpath/syntax/parse.h"

/* All but the decider may be zero. */
typedef struct {
    xpi_decider *decider;
    xpi_world world;   /* of the input documents; the version is ignored */
    xpi_effort effort; /* its engine, work and seconds apply to each question */
    /* Selects the context item from the root of an input document. If it is NULL, the context item
     * is any node of such a document where there is a schema, and otherwise of unknown origin. */
    const xpi_expr *context;
    xpi_static_context names; /* its resolve_prefix() adds to the predeclared prefixes */
} xpi_xquery_options;

/* The core behind a finding or a rewrite. */
typedef struct {
    const char *message; /* one sentence, with no full stop */
    /* XPath text, as `xpisect intersect` or `subset` would give it; none if no question was needed.
     * A NULL item is a query that the proof does not need. */
    const char *const *queries;
    size_t query_count;
    const char *context; /* what they are asked from, as for --context; NULL for any node */
    bool needs_schema;   /* or keys */
    bool is_minimal;
} xpi_xquery_proof;

typedef struct {
    const char *rule;    /* "empty-path" or "dead-branch" */
    xpi_span span;       /* in the source's text */
    const char *message; /* whole, with the proof's message in it */
    const xpi_xquery_proof *proof;
    /* An empty path into the input, with the steps that lead to it; or NULL. */
    const xpi_expr *path;
} xpi_xquery_finding;

/* A rewrite has more rules, and its span is what it removes or decides. */
typedef xpi_xquery_finding xpi_xquery_rewrite;

typedef struct {
    XPI_VECTOR(xpi_xquery_finding) findings; /* in the order of the text; none inside another */
    XPI_VECTOR(xpi_xquery_rewrite) rewrites; /* in the order of the text */
    const char *optimized;                   /* the source's text after the rewrites */
    size_t expressions;                      /* the paths and conditions that were asked about */
    size_t exact;                            /* those that needed no approximation */
    size_t undecided;                        /* the questions that ran out of budget */
} xpi_xquery_report;

/* One side of a conflict. */
typedef struct {
    const char *path;   /* XPath, from the top of the witness */
    const char *action; /* such as "reads the value of" or "removes" */
    const xpi_source *source;
    xpi_span span;
} xpi_xquery_access;

/* NONE: the update never changes the result. WITNESS: both paths select the witness's node. With
 * UNKNOWN, the sides that the reason is about have their `source`. */
typedef struct {
    xpi_answer answer;
    xpi_xquery_access query, update;
} xpi_xquery_conflict;

/* Both are main modules. Where the options have no context, the context item of both is the
 * document node of an input document. Returns NULL after an error, which has its place. */
const xpi_xquery_conflict *xpi_xquery_find_conflict(xpi_arena *arena, const xpi_source *query,
                                                    const xpi_source *update,
                                                    const xpi_xquery_options *options,
                                                    xpi_error *error);

/* Analyses a main or library module. Imported modules are read, relative to the source's name, but
 * not reported on. Returns NULL after an error, which has its file, line and column. */
const xpi_xquery_report *xpi_xquery_analyze(xpi_arena *arena, const xpi_source *source,
                                            const xpi_xquery_options *options, xpi_error *error);
#endif
