/* What the linter reports. */
#ifndef XPISECT_LINT_FINDING_H
#define XPISECT_LINT_FINDING_H
#include "analyzer/lint/document.h"
#include "xpath/base/vector.h"
#include "xpath/syntax/ast.h"

typedef enum {
    LINT_NOTE,
    LINT_WARNING,
    LINT_ERROR
} lint_severity;

typedef struct {
    lint_place place;
    const char *message;
} lint_related;

typedef struct {
    lint_check check;
    bool needs_schema; /* it is then reported as LINT_SCHEMA_DEAD */
    lint_severity severity;
    lint_place place;
    const char *message, *remedy; /* with no full stop; the remedy may be NULL */
    XPI_VECTOR(lint_related) related;
    bool blames_related;               /* the remedy lies at the first related place */
    const char *reason;                /* the proof in words; may be NULL */
    XPI_VECTOR(const char *) core;     /* the queries that the proof rests on */
    const xpi_expr *subject, *context; /* what selects nothing, and from where; may be NULL */
    struct {
        const char *xml, *node, *outline;
    } witness;
} lint_finding;

typedef XPI_VECTOR(lint_finding *) lint_findings;

XPI_PRINTF(5, 6)
lint_finding *xpi_lint_finding(xpi_arena *arena, lint_check check, lint_severity severity,
                               lint_place place, const char *format, ...);
XPI_PRINTF(4, 5)
void xpi_lint_relate(xpi_arena *arena, lint_finding *finding, lint_place place, const char *format,
                     ...);

/* The text with each run of white space as one space, and cut short if it is long. */
const char *xpi_lint_brief(xpi_arena *arena, const char *text, size_t length);
const char *xpi_lint_brief_expr(xpi_arena *arena, const xpi_expr *expr);
#endif
