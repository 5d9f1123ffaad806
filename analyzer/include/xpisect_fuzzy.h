#ifndef XPISECT_FUZZY_H
#define XPISECT_FUZZY_H
#include "xpisect.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Fuzzy queries ----
 * A search finds what a query probably meant in some documents, by its names and not its structure.
 * Of the analyzer's options, the namespaces, the catalogs, the budget and the timeout apply. */

typedef struct xpisect_fuzzy xpisect_fuzzy;
typedef struct xpisect_matches xpisect_matches;

/* The settings of a search. Each call that takes them as non-const counts as a call on the
 * analyzer, which holds its error and its result, and so must still exist. */
XPISECT_API xpisect_fuzzy *xpisect_fuzzy_new(xpisect *analyzer);
XPISECT_API void xpisect_fuzzy_free(xpisect_fuzzy *fuzzy);

/* The query is an XPath tree pattern, or a union of them. */
XPISECT_API const xpisect_matches *xpisect_fuzzy_search(xpisect_fuzzy *fuzzy, const char *query,
                                                        const char *const *paths, size_t count);

/* How weights combine: "mean" (the default, also "a5"), "min", "product", "lukasiewicz",
 * "hamacher", "drastic", or one of "a1" to "a4" and "power" with a parameter from 0 to 1, as
 * "a1:0.3". */
XPISECT_API bool xpisect_fuzzy_set_norm(xpisect_fuzzy *fuzzy, const char *norm);
/* Sets the greatest norm under which sample similarities are transitive. The file has lines such as
 * "a b 0.2". */
XPISECT_API bool xpisect_fuzzy_fit_norm(xpisect_fuzzy *fuzzy, const char *path);
/* Arcs that weigh less are cut. From 0, the default, to 1. */
XPISECT_API bool xpisect_fuzzy_set_alpha(xpisect_fuzzy *fuzzy, double alpha);

typedef enum {
    XPISECT_STRUCTURE_DEPTH = 0, /* the default: arcs near the top weigh most */
    XPISECT_STRUCTURE_SIZE = 1,  /* arcs to large subtrees do */
    XPISECT_STRUCTURE_NONE = 2   /* only tags count */
} xpisect_structure;

XPISECT_API bool xpisect_fuzzy_set_structure(xpisect_fuzzy *fuzzy, xpisect_structure structure);
/* Reads the weights of tags, from lines such as "model 0.8". NULL, the default, is none. */
XPISECT_API bool xpisect_fuzzy_set_weights(xpisect_fuzzy *fuzzy, const char *path);
/* Weighs the other tags by how rare their paths and their terms are, in this proportion. Each share
 * is from 0, the default, to 1. */
XPISECT_API bool xpisect_fuzzy_set_frequency(xpisect_fuzzy *fuzzy, double path_share,
                                             double term_share);

typedef enum {
    XPISECT_MATCH_EMBEDDING = 0,   /* the default: each step has a node, and each edge an arc */
    XPISECT_MATCH_ISOMORPHISM = 1, /* and no two steps have the same node */
    XPISECT_MATCH_SIMULATION = 2,  /* predicates may be missing, at a cost */
    XPISECT_MATCH_LEXICAL = 3      /* only the names in common count */
} xpisect_matching;

XPISECT_API bool xpisect_fuzzy_set_matching(xpisect_fuzzy *fuzzy, xpisect_matching matching);
/* How many matches to return; 0 for all. Default: 10. */
XPISECT_API bool xpisect_fuzzy_set_top(xpisect_fuzzy *fuzzy, size_t count);

/* Best first; ties go by the order of the files, and then by document order. */
XPISECT_API size_t xpisect_matches_count(const xpisect_matches *matches);
/* From 0 to 1. */
XPISECT_API double xpisect_matches_score(const xpisect_matches *matches, size_t index);
/* The place of the node's start tag, or its element's. */
XPISECT_API const char *xpisect_matches_file(const xpisect_matches *matches, size_t index);
XPISECT_API size_t xpisect_matches_line(const xpisect_matches *matches, size_t index);
XPISECT_API size_t xpisect_matches_column(const xpisect_matches *matches, size_t index);
/* XPath that selects just that node, under the analyzer's namespaces. */
XPISECT_API const char *xpisect_matches_path(const xpisect_matches *matches, size_t index);
/* The norm that was used, as xpisect_fuzzy_set_norm() takes it. */
XPISECT_API const char *xpisect_matches_norm(const xpisect_matches *matches);
/* A sentence for each name of the query that no document has. */
XPISECT_API const char *xpisect_matches_note(const xpisect_matches *matches, size_t index);
/* NULL, unless the budget or the time ran out; then there are no matches. */
XPISECT_API const char *xpisect_matches_reason(const xpisect_matches *matches);

#ifdef __cplusplus
}
#endif
#endif
