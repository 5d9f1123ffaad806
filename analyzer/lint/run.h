/* One run of the linter: its options, its modules and its threads.
 *
 * Entry stylesheets are taken one at a time. Within one, threads share out the units, and each
 * writes only to the unit that it has, so the result does not depend on their number. */
#ifndef XPISECT_LINT_RUN_H
#define XPISECT_LINT_RUN_H
#include "analyzer/decide/decide.h"
#include "analyzer/lint/module.h"
#include "xpath/syntax/parse.h"

typedef void (*lint_progress)(void *data, size_t done, size_t total, const char *file);

typedef struct {
    xpi_world world;
    xpi_effort effort;
    xpi_static_context xquery_names; /* the prefixes that a processor predeclares */
    const char *const *catalogs;
    lint_names entry_modes, entry_templates, samples; /* names as the user wrote them */
    const char *baseline;                             /* may be NULL */
    bool is_library;
    lint_checks disabled;
    lint_severity level;
    size_t jobs;
    lint_progress progress; /* may be NULL */
    void *progress_data;
} lint_options;

/* Something that kept part of the input from being linted. */
typedef struct {
    xpi_error error;
    bool is_fatal; /* the input is bad, and not merely incomplete */
} lint_problem;

typedef struct lint_run lint_run;

typedef struct {
    const lint_run *run;
    xpi_arena *arena;   /* lasts as long as the run */
    xpi_arena *scratch; /* cleared before each task */
    xpi_decider *decider;
    xpi_trap trap;
    size_t undecided;
} lint_worker;

struct lint_run {
    xpi_arena *arena;
    const lint_options *options;
    XPI_VECTOR(lint_module *) modules;
    xpi_map modules_by_path;
    XPI_VECTOR(lint_problem) problems;
    xpi_map problems_seen;
    XPI_VECTOR(lint_worker *) workers;
    xpi_map pure_namespaces, assignables; /* of all modules */
};

/* ---- workers.c ---- */

void xpi_lint_hire_workers(lint_run *run);
/* Runs `task` once for each index. Lack of memory on any thread is reported on the caller's. */
void xpi_lint_share_out(lint_run *run, size_t count,
                        void (*task)(lint_worker *worker, void *data, size_t index), void *data);

/* ---- files.c ---- */

/* Loads the files, those under the folders, and all that they refer to. */
void xpi_lint_load(lint_run *run, const char *const *paths, size_t count);
/* A problem that is met twice is kept once. */
void xpi_lint_add_problem(lint_run *run, xpi_error error, bool is_fatal);
XPI_PRINTF(4, 5)
void xpi_lint_problem_at(lint_run *run, lint_place place, bool is_fatal, const char *format, ...);

/* ---- ask.c ---- */

typedef enum {
    LINT_UNPROVED,
    LINT_PROVED,
    LINT_PROVED_BY_SCHEMA
} lint_proof;

/* Whether a schema or keys describe all nodes of these origins. */
bool xpi_lint_is_described(const lint_run *run, unsigned origins);
/* The least informative origins that give the same trees. */
unsigned xpi_lint_tree_class(const lint_run *run, unsigned origins);
xpi_world xpi_lint_world(const lint_run *run, unsigned origins, xpi_version version,
                         bool with_schema);

/* Whether the question, in its own world, is proved to have no witness. */
bool xpi_lint_refutes(lint_worker *worker, const xpi_question *question);
/* Tries without the schema first, and leaves in the question the world of the last try. */
lint_proof xpi_lint_prove(lint_worker *worker, xpi_question *question, unsigned origins,
                          xpi_version version);
/* An answer with its core, and one with its witness, in the worker's scratch arena. */
xpi_answer xpi_lint_answer(lint_worker *worker, const xpi_question *question);
xpi_answer xpi_lint_witness(lint_worker *worker, const xpi_question *question);
/* Gives the finding the reason of an answer that is a proof. */
void xpi_lint_give_reason(lint_worker *worker, lint_finding *finding, const xpi_answer *answer);
/* Adds to the finding's core. */
void xpi_lint_rest_on(lint_worker *worker, lint_finding *finding, const xpi_expr *query);

/* ---- The checks that need no entry ---- */

void xpi_lint_check_namespaces(lint_worker *worker, lint_module *module);
void xpi_lint_check_xquery(lint_worker *worker, lint_module *module);
#endif
