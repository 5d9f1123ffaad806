/* The places where a query can be made to ask for less, and the query that is left.
 *
 * Where a query is wanted to select more, a test may be widened to node(), and a predicate or an
 * operand of `and` or `intersect` dropped. Where it is wanted to select less, as under not(), a
 * branch of `or` or of a union may be dropped. Nothing changes in front of a predicate that counts
 * positions, until that one has been dropped. */
#ifndef XPISECT_OUTLINE_H
#define XPISECT_OUTLINE_H
#include "analyzer/decide/decide.h"

typedef struct xpi_site xpi_site;

/* A subexpression. One that has no `operands` is taken as a whole. */
struct xpi_site {
    const xpi_expr *expr;
    xpi_site *parent;
    xpi_site *operands;         /* one for each of the expression's, or NULL */
    const xpi_site *guard;      /* must be dropped before this, or anything in it, changes */
    const xpi_site *test_guard; /* must be dropped before the test is widened */
    size_t spare_operands;      /* how many more of them may be dropped */
    bool is_dropped, is_widened;
    bool is_used; /* the proof is known to rest on a test in here */
    bool is_test_used;
};

typedef struct {
    xpi_site *site;
    bool widens; /* or else drops */
} xpi_edit;

typedef struct {
    xpi_arena *arena;
    XPI_VECTOR(xpi_edit) edits; /* an edit comes after those that guard it, or contain it */
    XPI_VECTOR(xpi_site *) steps;
    size_t site_count;
} xpi_outline;

/* Fills in `site`, whose `expr` and `parent` are set, and adds its edits to the outline. */
void xpi_outline_add(xpi_outline *outline, xpi_site *site, bool may_grow);

bool xpi_edit_is_allowed(xpi_edit edit);
void xpi_edit_apply(xpi_edit edit, bool is_applied);

/* The expression after the edits that are applied; the same pointer if there are none. */
const xpi_expr *xpi_site_expr(xpi_arena *arena, const xpi_site *site);

/* Adds the tests and conditions that are left. */
void xpi_site_add_parts(xpi_arena *arena, const xpi_site *site, size_t query, xpi_core *core);
#endif
