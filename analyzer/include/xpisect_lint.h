/* The linter for XSLT, Schematron and XQuery. The rules of xpisect.h hold here too. */
#ifndef XPISECT_LINT_H
#define XPISECT_LINT_H
#include "xpisect.h"

#ifdef __cplusplus
extern "C" {
#endif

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

#ifdef __cplusplus
}
#endif
#endif
