/* The linter as a whole: files in, a report out. */
#ifndef XPISECT_LINT_REPORT_H
#define XPISECT_LINT_REPORT_H
#include "analyzer/lint/run.h"

/* Lines and columns count from 1, and the end is exclusive. */
struct xpisect_place {
    const char *file, *message;
    xpi_line_column start, end;
    const char *excerpt; /* the first line, or the part of a long one around the start */
    xpi_span marked;     /* in the excerpt */
};

/* What identifies a finding when lines have moved. */
typedef struct {
    const char *text;   /* at fault */
    const char *within; /* the declaration around it */
} lint_identity;

struct xpisect_finding {
    const lint_finding *found;
    lint_check check; /* as it is shown */
    lint_severity severity;
    struct xpisect_place *places; /* its own, then the related ones */
    size_t place_count;
    lint_identity identity;
    const char *fingerprint;
    const char *hint; /* from the samples; may be NULL */
};

typedef XPI_VECTOR(struct xpisect_finding) lint_shown;

typedef struct {
    lint_shown shown, baselined; /* by file and place */
    const lint_problem *problems;
    size_t problem_count;
    size_t files, entries, templates, expressions, exact, undecided;
    size_t undescribed; /* the templates that a schema was given for, but may get other trees */
    size_t suppressed, below_level;
} lint_report;

/* ---- lint.c ---- */

/* Fails only if the baseline or a sample is bad. */
bool xpi_lint(xpi_arena *arena, const lint_options *options, const char *const *paths, size_t count,
              lint_report *report, xpi_error *error);

/* ---- report.c ---- */

/* Fills in `shown` and the counts from the modules. */
void xpi_lint_gather(const lint_run *run, lint_report *report);

/* ---- baseline.c ---- */

typedef struct {
    const char *folder; /* that its paths are relative to */
    xpi_map counts;
} lint_baseline;

bool xpi_lint_read_baseline(xpi_arena *arena, const char *path, lint_baseline *baseline,
                            xpi_error *error);
/* Moves what the baseline lists from `shown` to `baselined`, using it up. */
void xpi_lint_apply_baseline(xpi_arena *arena, lint_baseline *baseline, lint_report *report);
/* A baseline of all the findings, to be stored at `path`. */
const char *xpi_lint_baseline_text(xpi_arena *arena, const lint_report *report, const char *path);
lint_identity xpi_lint_identity(xpi_arena *arena, lint_place place);
#endif
