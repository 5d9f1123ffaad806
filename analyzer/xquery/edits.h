/* Changing a module's text in place, so that all else stays as it was written. */
#ifndef XPISECT_XQUERY_EDITS_H
#define XPISECT_XQUERY_EDITS_H
#include "analyzer/xquery/program.h"
#include "analyzer/xquery/xquery.h"

typedef struct {
    xpi_span span;
    const char *text;
    size_t rewrite; /* the index of the rewrite that it is part of */
} xpi_edit;

typedef struct {
    XPI_VECTOR(xpi_xquery_rewrite) rewrites;
    /* Two are apart, or one lies within the other; the outer, or else the later, one wins. */
    XPI_VECTOR(xpi_edit) edits;
} xpi_edit_plan;

/* Sets the report's text, and lists the rewrites that had an effect. Comments in what is replaced
 * are kept. */
void xpi_apply_edits(xpi_arena *arena, const xpi_unit *unit, xpi_edit_plan *plan,
                     xpi_xquery_report *report);
#endif
