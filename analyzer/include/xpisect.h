/* libxpisect: static analysis of XPath.
 *
 *     xpisect *analyzer = xpisect_new();
 *     const char *queries[] = {"//a/b", "/c//b"};
 *     const xpisect_result *result = xpisect_intersect(analyzer, queries, 2);
 *     if (xpisect_result_answer(result) == XPISECT_YES)
 *         puts(xpisect_result_witness_xml(result));
 *     xpisect_free(analyzer);
 *
 * These rules hold for every function, unless it says otherwise.
 *
 * Text       is UTF-8 and ends in a NUL. Offsets count bytes from 0; lines and columns count from
 *            1. Arguments are copied if they are needed later. A file named "-" is standard input.
 * Ownership  What is returned as `const` is borrowed. It lasts as long as the handle it came from,
 *            and what came from an analyzer lasts until the next call that takes that analyzer as
 *            non-const has returned. The rest is yours, to pass to its own _free function.
 * Failure    A function that can fail returns NULL or false, and xpisect_last_error() says why.
 *            Lack of memory and NULL arguments are failures like any other. A getter given NULL,
 *            or an index past the end, returns NULL, 0 or false. The library never prints or exits.
 * Threads    An analyzer, with all that is borrowed from it, serves one thread at a time. Separate
 *            analyzers share nothing.
 * Growth     Later versions may add members to an enumeration, but never renumber it. */
#ifndef XPISECT_H
#define XPISECT_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define XPISECT_VERSION "0.1.0"

#if defined(__GNUC__)
#define XPISECT_API __attribute__((visibility("default")))
#else
#define XPISECT_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct xpisect xpisect;
typedef struct xpisect_result xpisect_result;
typedef struct xpisect_query xpisect_query;
typedef struct xpisect_error xpisect_error;

/* ---- Analyzers ---- */

/* Returns NULL for lack of memory. It is cheap: a solver starts only when a question needs it. */
XPISECT_API xpisect *xpisect_new(void);
/* Like every _free function, it accepts NULL. */
XPISECT_API void xpisect_free(xpisect *analyzer);

/* The version of the library that is running. */
XPISECT_API const char *xpisect_version(void);

/* ---- Questions ----
 * Each returns NULL if a query is bad. A spent budget is no failure, but an unknown answer. */

/* Do all the queries select a common node, in some document and from one context node? With one
 * query: can it select anything? Yes comes with a witness, no with a core. */
XPISECT_API const xpisect_result *xpisect_intersect(xpisect *analyzer, const char *const *queries,
                                                    size_t count);

/* Does `b` always select all that `a` selects? Yes comes with a core, no with a witness. */
XPISECT_API const xpisect_result *xpisect_subset(xpisect *analyzer, const char *a, const char *b);

/* Do they always select the same nodes? Yes comes with a core, no with a witness. */
XPISECT_API const xpisect_result *xpisect_equiv(xpisect *analyzer, const char *a, const char *b);

/* Is each node that the first query selects always selected by one of the others? `count` is at
 * least 2. Yes comes with a core, in which xpisect_result_core_query() is NULL for each of the
 * others that is not needed. No comes with a witness. */
XPISECT_API const xpisect_result *xpisect_cover(xpisect *analyzer, const char *const *queries,
                                                size_t count);

/* Does a conjunction of atoms, such as "child(x,y), label(y,a)", hold in some ordered tree? Yes
 * comes with a witness whose variables are the formula's; no with a core whose spans, all in query
 * 0, are the atoms that clash. Of the options, only the engine, the budget, the timeout and
 * explanations apply. */
XPISECT_API const xpisect_result *xpisect_formula(xpisect *analyzer, const char *text);
XPISECT_API const xpisect_result *xpisect_formula_file(xpisect *analyzer, const char *path);

/* ---- Queries that are parsed once ---- */

/* Parses under the analyzer's present namespaces, XPath version and choice of patterns. The query
 * never changes: it may outlive the analyzer, and serve any number of analyzers at once. */
XPISECT_API xpisect_query *xpisect_query_new(xpisect *analyzer, const char *text);
XPISECT_API void xpisect_query_free(xpisect_query *query);

/* The questions above. The result lasts no longer than the queries. */
XPISECT_API const xpisect_result *
xpisect_intersect_queries(xpisect *analyzer, xpisect_query *const *queries, size_t count);
XPISECT_API const xpisect_result *xpisect_subset_queries(xpisect *analyzer, const xpisect_query *a,
                                                         const xpisect_query *b);
XPISECT_API const xpisect_result *xpisect_equiv_queries(xpisect *analyzer, const xpisect_query *a,
                                                        const xpisect_query *b);
XPISECT_API const xpisect_result *
xpisect_cover_queries(xpisect *analyzer, xpisect_query *const *queries, size_t count);

/* ---- Options ----
 * Each holds for all later calls. A setter that fails leaves its option as it was. */

/* The context node is one that `xpath` selects from the root. NULL, the default, allows any node.
 * The text is parsed with each question, which is where its errors are reported. */
XPISECT_API bool xpisect_set_context(xpisect *analyzer, const char *xpath);

/* Whether queries are XSLT match patterns. Default: false. */
XPISECT_API bool xpisect_set_patterns(xpisect *analyzer, bool patterns);

/* Binds a prefix, or unbinds it if `uri` is NULL. The prefix "" sets the namespace of unprefixed
 * element names. An unbound prefix stands for a namespace of its own. */
XPISECT_API bool xpisect_set_namespace(xpisect *analyzer, const char *prefix, const char *uri);

typedef enum {
    XPISECT_TREES_DOCUMENTS = 0, /* the default: one element under the root, and no text there */
    XPISECT_TREES_ANY = 1        /* also temporary trees and parentless nodes */
} xpisect_trees;

XPISECT_API bool xpisect_set_trees(xpisect *analyzer, xpisect_trees trees);

/* Whose rules give comparisons and conversions their meaning. */
typedef enum {
    XPISECT_XPATH_BOTH = 0, /* the default: the syntax of 3.1, and a proof holds under both */
    XPISECT_XPATH_1 = 1,    /* 1.0; what only 1.0 allows parses too */
    XPISECT_XPATH_3 = 2     /* 2.0 to 3.1 */
} xpisect_xpath;

XPISECT_API bool xpisect_set_xpath(xpisect *analyzer, xpisect_xpath version);

/* Adds an XML catalog, to be tried before those of the system. */
XPISECT_API bool xpisect_add_catalog(xpisect *analyzer, const char *path);

/* Only documents that are valid against the DTD count. It is read and compiled here, once. `path`
 * may also be a public or system identifier that a catalog knows. `root`
 * names the document element; NULL allows any that is declared. Where the DTD fixes a default
 * xmlns, unprefixed element names in queries are in that namespace, unless the prefix "" is bound.
 * A NULL path, the default, lifts the restriction. */
XPISECT_API bool xpisect_set_schema(xpisect *analyzer, const char *path, const char *root);

/* Only documents that satisfy the keys in the file count. It is read here, under the present
 * namespaces. NULL, the default, lifts the restriction. */
XPISECT_API bool xpisect_set_keys(xpisect *analyzer, const char *path);

/* Uses one engine alone: "rewrite", "paths", "z3", "sat" or "automata". Outside its fragment the
 * answer is unknown. The default is "auto". */
XPISECT_API bool xpisect_set_engine(xpisect *analyzer, const char *name);

/* The work that one question may do, in units of roughly ten nanoseconds. Work is counted, not
 * timed, so a budget gives the same answers on any machine. 0 restores the default. */
XPISECT_API bool xpisect_set_budget(xpisect *analyzer, int64_t work);

/* A limit in time on one question, beside the budget. 0, the default, is none. */
XPISECT_API bool xpisect_set_timeout(xpisect *analyzer, double seconds);

/* Whether a proof is shrunk to a core. Without, it is quicker, and the result has none. Default:
 * true. */
XPISECT_API bool xpisect_set_cores(xpisect *analyzer, bool cores);

/* Whether results carry an explanation. Default: false. */
XPISECT_API bool xpisect_set_explain(xpisect *analyzer, bool explain);

/* ---- Results ---- */

/* The values are the exit statuses of the command. */
typedef enum {
    XPISECT_YES = 0,
    XPISECT_NO = 1,
    XPISECT_FAILED = 2, /* the result is NULL */
    XPISECT_UNKNOWN = 3
} xpisect_answer;

/* In place of the index of a query. */
enum {
    XPISECT_NO_QUERY = -1,
    XPISECT_CONTEXT_QUERY = -2
};

XPISECT_API xpisect_answer xpisect_result_answer(const xpisect_result *result);
/* The engine that settled the question; NULL if none did. */
XPISECT_API const char *xpisect_result_engine(const xpisect_result *result);
/* The text of a query of the question, or of XPISECT_CONTEXT_QUERY. */
XPISECT_API const char *xpisect_result_query(const xpisect_result *result, int query);
/* The prefixes that were used but not bound, each once. */
XPISECT_API const char *xpisect_result_unbound_prefix(const xpisect_result *result, size_t index);
/* Whole lines for people: the formula, the engines tried and their steps. */
XPISECT_API const char *xpisect_result_explanation(const xpisect_result *result);
/* For Graphviz: the witness, or the constraint graph with the core marked. Drawn on demand; NULL
 * if there is nothing to draw, or for lack of memory. */
XPISECT_API const char *xpisect_result_dot(const xpisect_result *result);

/* The witness as XML with no added white space; NULL if there is none. */
XPISECT_API const char *xpisect_result_witness_xml(const xpisect_result *result);
/* Its context node and the node in question, as absolute paths of *[n], text()[n], comment()[n],
 * processing-instruction()[n] and @name steps. */
XPISECT_API const char *xpisect_result_witness_context(const xpisect_result *result);
XPISECT_API const char *xpisect_result_witness_node(const xpisect_result *result);
/* The kind of its top node: "document", or under XPISECT_TREES_ANY also "element", "attribute",
 * "text", "comment" or "processing-instruction". In the paths, "/" stands for that node. */
XPISECT_API const char *xpisect_result_witness_top(const xpisect_result *result);
/* For subset, equiv and cover, the query that selects the node; otherwise XPISECT_NO_QUERY. */
XPISECT_API int xpisect_result_witness_query(const xpisect_result *result);
/* For people, made on demand: whole indented lines with the nodes marked, and the path of the node
 * by names. NULL if there is no witness, or for lack of memory. */
XPISECT_API const char *xpisect_result_witness_outline(const xpisect_result *result);
XPISECT_API const char *xpisect_result_witness_label(const xpisect_result *result);

/* The variables that the witness binds: a name without its "$", and a value as an XPath
 * expression, such as "x", (1, 2) or the path of a node. */
XPISECT_API size_t xpisect_result_variable_count(const xpisect_result *result);
XPISECT_API const char *xpisect_result_variable_name(const xpisect_result *result, size_t index);
XPISECT_API const char *xpisect_result_variable_value(const xpisect_result *result, size_t index);

/* Why there is no witness, in one sentence with no full stop; NULL if there is no core. */
XPISECT_API const char *xpisect_result_core_message(const xpisect_result *result);
/* A query without all that the proof does not need, or NULL if it is not needed at all. Asked in
 * place of the originals, these get the same answer. */
XPISECT_API const char *xpisect_result_core_query(const xpisect_result *result, size_t index);
/* As many as the question has; 0 if it has no core, or is not about queries. */
XPISECT_API size_t xpisect_result_core_query_count(const xpisect_result *result);
/* False if the budget ran out before the core was known to be minimal. */
XPISECT_API bool xpisect_result_core_is_minimal(const xpisect_result *result);
XPISECT_API bool xpisect_result_core_needs_schema(const xpisect_result *result);
/* The keys that the proof needs, as text. */
XPISECT_API const char *xpisect_result_core_key(const xpisect_result *result, size_t index);

/* Why the answer is unknown; NULL if it is not. */
XPISECT_API const char *xpisect_result_reason(const xpisect_result *result);
/* Whether it is unknown for lack of budget or time, so that more might settle it. */
XPISECT_API bool xpisect_result_ran_out(const xpisect_result *result);

/* The parts of the queries that the core keeps, or that the reason is about. `end` is exclusive.
 * Returns false past the last one. Any of the three pointers may be NULL. */
XPISECT_API bool xpisect_result_span(const xpisect_result *result, size_t index, int *query,
                                     size_t *start, size_t *end);

/* ---- Errors ---- */

typedef enum {
    XPISECT_ERROR_NONE = 0,
    XPISECT_ERROR_SYNTAX = 1,
    XPISECT_ERROR_TYPE = 2,    /* well-formed but of no use, as a query that cannot yield nodes */
    XPISECT_ERROR_LIMIT = 3,   /* too large or too deep, or out of memory */
    XPISECT_ERROR_REQUEST = 4, /* arguments or options that make no sense */
    XPISECT_ERROR_FILE = 5     /* cannot be read or decoded */
} xpisect_code;

/* Why the last call that took the analyzer as non-const failed; NULL if it did not. */
XPISECT_API const xpisect_error *xpisect_last_error(const xpisect *analyzer);

XPISECT_API xpisect_code xpisect_error_code(const xpisect_error *error);
/* The cause, and the remedy if there is one, with no place and no full stop. */
XPISECT_API const char *xpisect_error_message(const xpisect_error *error);

/* The index of the query at fault, XPISECT_CONTEXT_QUERY or XPISECT_NO_QUERY. */
XPISECT_API int xpisect_error_query(const xpisect_error *error);
/* The text at fault, if it was an argument, and the bytes of it that are. */
XPISECT_API const char *xpisect_error_text(const xpisect_error *error);
XPISECT_API size_t xpisect_error_start(const xpisect_error *error);
XPISECT_API size_t xpisect_error_end(const xpisect_error *error);

/* The place, if it is in a file; each part is NULL or 0 if unknown. The column is in characters,
 * and the excerpt is that line. */
XPISECT_API const char *xpisect_error_file(const xpisect_error *error);
XPISECT_API size_t xpisect_error_line(const xpisect_error *error);
XPISECT_API size_t xpisect_error_column(const xpisect_error *error);
XPISECT_API const char *xpisect_error_excerpt(const xpisect_error *error);

#ifdef __cplusplus
}
#endif
#endif
