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

/* ---- Linting ---- */

typedef struct xpisect_lint_options xpisect_lint_options;
typedef struct xpisect_report xpisect_report;
typedef struct xpisect_finding xpisect_finding;
typedef struct xpisect_place xpisect_place;

typedef enum {
    XPISECT_SEVERITY_NOTE = 0,
    XPISECT_SEVERITY_WARNING = 1,
    XPISECT_SEVERITY_ERROR = 2
} xpisect_severity;

/* Lints files, and folders of them. `options` may be NULL. Of the analyzer's options, the schema,
 * keys, catalogs, budget and timeout apply. A file that is bad is no failure, but a problem in the
 * report, and the others are still linted. */
XPISECT_API const xpisect_report *xpisect_lint(xpisect *analyzer, const char *const *paths,
                                               size_t count, const xpisect_lint_options *options);

/* The rules, by index: a name such as "dead-pattern", one line about it, and whole lines. */
XPISECT_API const char *xpisect_lint_rule_name(size_t index);
XPISECT_API const char *xpisect_lint_rule_summary(size_t index);
XPISECT_API const char *xpisect_lint_rule_explanation(size_t index);

/* These have no analyzer to keep an error: they return NULL or false for a NULL argument, a value
 * out of range or lack of memory. */
XPISECT_API xpisect_lint_options *xpisect_lint_options_new(void);
XPISECT_API void xpisect_lint_options_free(xpisect_lint_options *options);
/* The least severity that is reported. Default: warning. */
XPISECT_API bool xpisect_lint_set_level(xpisect_lint_options *options, xpisect_severity level);
XPISECT_API bool xpisect_lint_disable(xpisect_lint_options *options, const char *rule);
/* Whether unseen stylesheets import these, and so may invoke any template. Default: false. */
XPISECT_API bool xpisect_lint_set_library(xpisect_lint_options *options, bool library);
/* Where a transformation may start. A name is `local`, `prefix:local` or `Q{uri}local`. */
XPISECT_API bool xpisect_lint_add_entry_mode(xpisect_lint_options *options, const char *name);
XPISECT_API bool xpisect_lint_add_entry_template(xpisect_lint_options *options, const char *name);
/* A typical input document, from which findings get hints. */
XPISECT_API bool xpisect_lint_add_sample(xpisect_lint_options *options, const char *path);
/* A file of findings not to report; NULL, the default, for none. */
XPISECT_API bool xpisect_lint_set_baseline(xpisect_lint_options *options, const char *path);
/* The number of threads, from 1 (the default) to 256. The report does not depend on it. */
XPISECT_API bool xpisect_lint_set_jobs(xpisect_lint_options *options, size_t jobs);
/* Called on the caller's thread before each file is checked. It must not use the analyzer. */
XPISECT_API bool xpisect_lint_set_progress(xpisect_lint_options *options,
                                           void (*progress)(void *data, size_t done, size_t total,
                                                            const char *file),
                                           void *data);

typedef enum {
    XPISECT_COUNT_FINDINGS = 0,
    XPISECT_COUNT_FILES = 1,
    XPISECT_COUNT_ENTRIES = 2,   /* the stylesheets and schemas that the analysis started from */
    XPISECT_COUNT_TEMPLATES = 3, /* and Schematron rules */
    XPISECT_COUNT_EXPRESSIONS = 4,
    XPISECT_COUNT_EXACT = 5,     /* the expressions that were modelled with no approximation */
    XPISECT_COUNT_UNDECIDED = 6, /* the questions that ran out of budget or time */
    /* The findings that are left out. */
    XPISECT_COUNT_SUPPRESSED = 7,
    XPISECT_COUNT_BELOW_LEVEL = 8,
    XPISECT_COUNT_BASELINED = 9,
    /* The templates that the schema or keys were not applied to, as other trees may reach them. */
    XPISECT_COUNT_BEYOND_SCHEMA = 10
} xpisect_count;

XPISECT_API size_t xpisect_report_count(const xpisect_report *report, xpisect_count what);
/* In order of file and place. */
XPISECT_API const xpisect_finding *xpisect_report_finding(const xpisect_report *report,
                                                          size_t index);
/* What could not be linted. A problem is fatal if the input is bad, and not if it is only
 * incomplete, as when an import is missing. */
XPISECT_API const xpisect_error *xpisect_report_problem(const xpisect_report *report, size_t index);
XPISECT_API bool xpisect_report_problem_is_fatal(const xpisect_report *report, size_t index);
/* The text of a baseline to be stored at `path`, with the findings and those that the present
 * baseline hides. Made on demand; NULL for lack of memory. */
XPISECT_API const char *xpisect_report_baseline(const xpisect_report *report, const char *path);

XPISECT_API const char *xpisect_finding_rule(const xpisect_finding *finding);
XPISECT_API xpisect_severity xpisect_finding_severity(const xpisect_finding *finding);
/* The place at fault has the index 0, and the finding's message; related places follow. */
XPISECT_API const xpisect_place *xpisect_finding_place(const xpisect_finding *finding,
                                                       size_t index);
/* Each of these may be NULL: what to do, and what the samples suggest was meant. */
XPISECT_API const char *xpisect_finding_remedy(const xpisect_finding *finding);
XPISECT_API const char *xpisect_finding_hint(const xpisect_finding *finding);
/* The proof in words, if the places do not say it all, and the XPath that it rests on. */
XPISECT_API const char *xpisect_finding_core_message(const xpisect_finding *finding);
XPISECT_API const char *xpisect_finding_core_query(const xpisect_finding *finding, size_t index);
/* For an ambiguity, as the getters of a result give them. */
XPISECT_API const char *xpisect_finding_witness_xml(const xpisect_finding *finding);
XPISECT_API const char *xpisect_finding_witness_node(const xpisect_finding *finding);
XPISECT_API const char *xpisect_finding_witness_outline(const xpisect_finding *finding);
/* Stays the same when lines move. Like findings in one declaration share it. */
XPISECT_API const char *xpisect_finding_fingerprint(const xpisect_finding *finding);

XPISECT_API const char *xpisect_place_file(const xpisect_place *place);
XPISECT_API const char *xpisect_place_message(const xpisect_place *place);
/* Columns count characters, and the end is exclusive. */
XPISECT_API size_t xpisect_place_line(const xpisect_place *place);
XPISECT_API size_t xpisect_place_column(const xpisect_place *place);
XPISECT_API size_t xpisect_place_end_line(const xpisect_place *place);
XPISECT_API size_t xpisect_place_end_column(const xpisect_place *place);
/* The first line, or part of it if it is very long, and the bytes of that to underline. Either
 * pointer may be NULL. */
XPISECT_API const char *xpisect_place_excerpt(const xpisect_place *place, size_t *start,
                                              size_t *end);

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

/* ---- Configuration Logic ----
 * A policy is a closed formula, with the options for using it. Its conjuncts are its rules. It may
 * outlive the analyzer, and while no option is being set it may serve any number at once. Of an
 * analyzer's options, the namespaces, catalogs, budget, timeout and choice of cores apply. */

typedef struct xpisect_policy xpisect_policy;
typedef struct xpisect_cl_report xpisect_cl_report;

XPISECT_API xpisect_policy *xpisect_policy_new(xpisect *analyzer, const char *text);
XPISECT_API xpisect_policy *xpisect_policy_read(xpisect *analyzer, const char *path);
XPISECT_API void xpisect_policy_free(xpisect_policy *policy);

/* Whether checking and satisfiability go through CTL. Default: false. */
XPISECT_API bool xpisect_policy_set_via_ctl(xpisect *analyzer, xpisect_policy *policy,
                                            bool via_ctl);
/* An element takes its value from its child or attribute with the first of these local names that
 * it has. With none of them, and by default, its value is its own text, trimmed. */
XPISECT_API bool xpisect_policy_set_value_from(xpisect *analyzer, xpisect_policy *policy,
                                               const char *const *names, size_t count);
/* Whether each element is instead read as a node `n = its local name`, as the formulas of
 * xpisect_cl_from_xpath() expect. Default: false. */
XPISECT_API bool xpisect_policy_set_labels(xpisect *analyzer, xpisect_policy *policy, bool labels);
/* The number of values that xpisect_cl_sat() may use, at most 1,000. The formula's constants count,
 * and are always among them. 0, the default, chooses a number from the formula. */
XPISECT_API bool xpisect_policy_set_values(xpisect *analyzer, xpisect_policy *policy, size_t count);

/* Does the XML configuration satisfy the policy? No comes with a finding for each set of bindings
 * that breaks a rule. */
XPISECT_API const xpisect_cl_report *
xpisect_cl_check(xpisect *analyzer, const xpisect_policy *policy, const char *path);
XPISECT_API const xpisect_cl_report *xpisect_cl_check_bytes(xpisect *analyzer,
                                                            const xpisect_policy *policy,
                                                            const char *xml, size_t size);

/* Does some configuration satisfy the policy? Yes comes with a witness. No comes with a core, and a
 * finding for each rule in it. */
XPISECT_API const xpisect_cl_report *xpisect_cl_sat(xpisect *analyzer,
                                                    const xpisect_policy *policy);

/* The policy as a CTL formula. */
XPISECT_API const char *xpisect_cl_ctl(xpisect *analyzer, const xpisect_policy *policy);
/* The Kripke structure of the configuration at `path`: with that formula for NuSMV, or for
 * Graphviz. */
XPISECT_API const char *xpisect_cl_smv(xpisect *analyzer, const xpisect_policy *policy,
                                       const char *path);
XPISECT_API const char *xpisect_cl_dot(xpisect *analyzer, const xpisect_policy *policy,
                                       const char *path);
/* A formula which says that a query of Simple XPath selects something from the root. Where that
 * holds only for some documents, a comment in the formula says for which. */
XPISECT_API const char *xpisect_cl_from_xpath(xpisect *analyzer, const char *query);

/* The answer, with its witness, core or reason. Query 0 is the policy's text. */
XPISECT_API const xpisect_result *xpisect_cl_report_result(const xpisect_cl_report *report);
/* What a person should know, such as that siblings were merged: sentences with no full stop. */
XPISECT_API const char *xpisect_cl_report_note(const xpisect_cl_report *report, size_t index);

/* Findings are in the order of the rules, and then of the document. */
XPISECT_API size_t xpisect_cl_report_finding_count(const xpisect_cl_report *report);
/* False if there may be more: a rule gets at most 1,000, and the budget may end. */
XPISECT_API bool xpisect_cl_report_is_complete(const xpisect_cl_report *report);
/* The finding's rule: its place among the rules from 0, its text, and the line where that starts.
 */
XPISECT_API size_t xpisect_cl_finding_rule(const xpisect_cl_report *report, size_t finding);
XPISECT_API const char *xpisect_cl_finding_text(const xpisect_cl_report *report, size_t finding);
XPISECT_API size_t xpisect_cl_finding_line(const xpisect_cl_report *report, size_t finding);
/* A variable, its value, and the local name and the line of the node that has it. Returns false
 * past the last one. Any of the four pointers may be NULL. */
XPISECT_API bool xpisect_cl_finding_binding(const xpisect_cl_report *report, size_t finding,
                                            size_t index, const char **variable, const char **value,
                                            const char **name, size_t *line);

/* For xpisect_cl_sat(): the values that it could use, and whether its "no" holds for any values. */
XPISECT_API const char *xpisect_cl_report_value(const xpisect_cl_report *report, size_t index);
XPISECT_API bool xpisect_cl_report_covers_every_domain(const xpisect_cl_report *report);

/* ---- XML keys ----
 * Of the options, the namespaces, the catalogs, the budget and the timeout apply. */

typedef struct xpisect_keys xpisect_keys;
typedef struct xpisect_key_check xpisect_key_check;
typedef struct xpisect_redundancy xpisect_redundancy;
typedef struct xpisect_propagation xpisect_propagation;

/* Reads one key a line, such as (//book, (chapter, {@number})), or the xs:key declarations of an
 * XML Schema. `root` names a schema's document element; with NULL it is the one global element that
 * nothing refers to. A set never changes: it may outlive the analyzer, and serve several at once.
 */
XPISECT_API xpisect_keys *xpisect_keys_read(xpisect *analyzer, const char *path, const char *root);
XPISECT_API xpisect_keys *xpisect_keys_parse(xpisect *analyzer, const char *text, const char *root);
XPISECT_API void xpisect_keys_free(xpisect_keys *keys);

/* The set that xpisect_set_keys() read, until it is called again; or NULL. */
XPISECT_API const xpisect_keys *xpisect_keys_in_force(const xpisect *analyzer);

XPISECT_API size_t xpisect_keys_count(const xpisect_keys *keys);
/* A key in its standard spelling, and where it was declared. */
XPISECT_API const char *xpisect_keys_text(const xpisect_keys *keys, size_t key);
XPISECT_API const char *xpisect_keys_file(const xpisect_keys *keys, size_t key);
XPISECT_API size_t xpisect_keys_line(const xpisect_keys *keys, size_t key);
/* The prefixes that the set declares. Returns false past the last one. Here and below, any pointer
 * to fill in may be NULL. */
XPISECT_API bool xpisect_keys_namespace(const xpisect_keys *keys, size_t index, const char **prefix,
                                        const char **uri);
/* The constraints of a schema that the set does not cover in full. */
XPISECT_API bool xpisect_keys_omission(const xpisect_keys *keys, size_t index, const char **name,
                                       const char **reason, const char **file, size_t *line);

/* Does every document that satisfies the set satisfy the key? Yes comes with a core, whose keys are
 * all needed, and a derivation. No comes with a witness, which satisfies the set and breaks the
 * key. The result lasts no longer than the set. */
XPISECT_API const xpisect_result *xpisect_keys_implies(xpisect *analyzer, const xpisect_keys *keys,
                                                       const char *key);
/* Is the path absent from every document that satisfies the set? Answers as above. */
XPISECT_API const xpisect_result *xpisect_keys_prevents(xpisect *analyzer, const xpisect_keys *keys,
                                                        const char *path);
/* A step of such a derivation: the name of a rule, the key of the set that it brings in (or NULL),
 * and the key that it concludes. */
XPISECT_API bool xpisect_result_key_step(const xpisect_result *result, size_t index,
                                         const char **rule, const char **premise,
                                         const char **conclusion);

/* Checks a document, in time linear in its size. Of the violations, all are counted and the first
 * `limit` are kept. */
XPISECT_API const xpisect_key_check *xpisect_keys_check(xpisect *analyzer, const xpisect_keys *keys,
                                                        const char *path, size_t limit);
XPISECT_API size_t xpisect_key_check_violation_count(const xpisect_key_check *check);
/* How many nodes were targets of a key. None may mean a misspelt path, or a missing namespace. */
XPISECT_API size_t xpisect_key_check_target_count(const xpisect_key_check *check, size_t key);
/* A violation, in document order: the index of its key, one sentence, and the place of the start
 * tag of the target (or of the element that owns it). */
XPISECT_API bool xpisect_key_check_violation(const xpisect_key_check *check, size_t index,
                                             size_t *key, const char **message, size_t *line,
                                             size_t *column);
/* The earlier target that it clashes with. Returns false if it is a missing attribute instead. */
XPISECT_API bool xpisect_key_check_clash(const xpisect_key_check *check, size_t index, size_t *line,
                                         size_t *column);

/* Finds the keys that the others imply. Here and for propagation, a spent budget or a timeout gives
 * a report with nothing but its reason. */
XPISECT_API const xpisect_redundancy *xpisect_keys_redundant(xpisect *analyzer,
                                                             const xpisect_keys *keys);
XPISECT_API const char *xpisect_redundancy_reason(const xpisect_redundancy *report);
/* The index of such a key in the set. Those that are `removable` can all go at once; each of the
 * rest is implied only with the help of one that goes. */
XPISECT_API bool xpisect_redundancy_key(const xpisect_redundancy *report, size_t index, size_t *key,
                                        bool *removable);
/* The indexes of the keys that imply it. It may need none. */
XPISECT_API bool xpisect_redundancy_premise(const xpisect_redundancy *report, size_t index,
                                            size_t premise, size_t *key);

/* Reads a shredding mapping, and finds what the keys guarantee of each of its relations. */
XPISECT_API const xpisect_propagation *
xpisect_keys_propagate(xpisect *analyzer, const xpisect_keys *keys, const char *mapping_path);
XPISECT_API const char *xpisect_propagation_reason(const xpisect_propagation *report);
XPISECT_API const char *xpisect_propagation_relation(const xpisect_propagation *report,
                                                     size_t relation);
/* The fields that are null in every row. */
XPISECT_API const char *xpisect_propagation_null_field(const xpisect_propagation *report,
                                                       size_t relation, size_t index);
/* A minimum cover of the functional dependencies among the other fields: how many it has, and the
 * fields on the left and the right of each. The left may be empty. */
XPISECT_API size_t xpisect_propagation_dependency_count(const xpisect_propagation *report,
                                                        size_t relation);
XPISECT_API const char *xpisect_propagation_left_field(const xpisect_propagation *report,
                                                       size_t relation, size_t dependency,
                                                       size_t index);
XPISECT_API const char *xpisect_propagation_right_field(const xpisect_propagation *report,
                                                        size_t relation, size_t dependency,
                                                        size_t index);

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
