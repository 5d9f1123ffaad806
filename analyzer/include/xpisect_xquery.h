#ifndef XPISECT_XQUERY_H
#define XPISECT_XQUERY_H
#include "xpisect.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- XQuery ----
 * The schema, the keys and the trees say what the input documents are, and the context which of
 * their nodes is the context item. The namespaces add to the predeclared prefixes. The engine, the
 * budget and the timeout apply to each question that a pass asks.
 *
 * Imported modules are read from local files, relative to the importing file, or to the working
 * directory for text that is passed in. */

typedef struct xpisect_optimization xpisect_optimization;
typedef struct xpisect_independence xpisect_independence;
/* Something that is said about one place in a module. */
typedef struct xpisect_remark xpisect_remark;

/* Removes what is provably empty or redundant from a main or library module of XQuery 3.1. With
 * neither a context nor a schema, nothing is assumed about the context item. */
XPISECT_API const xpisect_optimization *xpisect_xquery_optimize(xpisect *analyzer,
                                                                const char *text);
XPISECT_API const xpisect_optimization *xpisect_xquery_optimize_file(xpisect *analyzer,
                                                                     const char *path);

/* The module after the rewrites, with lines that end in LF. */
XPISECT_API const char *xpisect_optimization_text(const xpisect_optimization *optimization);
/* The same in the encoding and with the line ends of the original, to be saved. */
XPISECT_API const char *xpisect_optimization_bytes(const xpisect_optimization *optimization,
                                                   size_t *size);
/* The rewrites, and the findings that lint would show; each in the order of the text. */
XPISECT_API const xpisect_remark *
xpisect_optimization_rewrite(const xpisect_optimization *optimization, size_t index);
XPISECT_API const xpisect_remark *
xpisect_optimization_finding(const xpisect_optimization *optimization, size_t index);
/* How many questions ran out of budget; each may hide a rewrite. */
XPISECT_API size_t xpisect_optimization_undecided(const xpisect_optimization *optimization);

/* Can the update, a main module of XQuery Update, never change the query's result? Both have the
 * same context item, which by default is the document node of an input document. */
XPISECT_API const xpisect_independence *
xpisect_xquery_independent(xpisect *analyzer, const char *query, const char *update);
XPISECT_API const xpisect_independence *xpisect_xquery_independent_files(xpisect *analyzer,
                                                                         const char *query_path,
                                                                         const char *update_path);

/* Yes is a proof, with no core. No comes with a witness, whose node both of the result's queries
 * select: query 0 is what the query depends on, and query 1 what the update touches. */
XPISECT_API const xpisect_result *
xpisect_independence_result(const xpisect_independence *independence);
/* The expression behind query 0 or 1, with a message that says what it does to those nodes. For an
 * unknown answer, one that the reason is about. NULL if there is none. */
XPISECT_API const xpisect_remark *
xpisect_independence_remark(const xpisect_independence *independence, int query);

/* Such as "empty-path"; NULL in a conflict. */
XPISECT_API const char *xpisect_remark_rule(const xpisect_remark *remark);
XPISECT_API const char *xpisect_remark_message(const xpisect_remark *remark);
/* NULL for text that was passed in. */
XPISECT_API const char *xpisect_remark_file(const xpisect_remark *remark);
XPISECT_API size_t xpisect_remark_line(const xpisect_remark *remark);
XPISECT_API size_t xpisect_remark_column(const xpisect_remark *remark);
/* The text that it is about, and its offset in the module as UTF-8 with lines that end in LF. */
XPISECT_API const char *xpisect_remark_text(const xpisect_remark *remark);
XPISECT_API size_t xpisect_remark_offset(const xpisect_remark *remark);
/* The proof of a rewrite or finding, for the getters of cores. Its core queries end at the last
 * index for which xpisect_result_query() is not NULL; that is "" for one that is not needed. */
XPISECT_API const xpisect_result *xpisect_remark_proof(const xpisect_remark *remark);

#ifdef __cplusplus
}
#endif
#endif
