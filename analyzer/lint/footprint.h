/* What can be told of an expression at a glance. The bits and the guesses here only choose which
 * questions are worth asking; the flags decide what a proof may rest on. */
#ifndef XPISECT_LINT_FOOTPRINT_H
#define XPISECT_LINT_FOOTPRINT_H
#include "analyzer/lint/run.h"

typedef struct {
    /* Hashed names. Two tests that share no bit are taken to be independent. */
    uint64_t elements, attributes, variables;
    uint64_t mentions; /* hashed names and strings */
    uint32_t size;
    bool looks_around; /* at the node itself, or up or sideways */
    bool repeats;      /* a bit is set twice */
    bool negates;      /* it may be true for lack of something */

    bool reads_focus, reads_current;
    bool reads_item;    /* in a way that is no error if that is not a node */
    bool reads_context; /* as current-group() does */
    bool leaves_tree;   /* it takes a step in a tree that may not be that of the focus */
    bool is_impure;     /* it may have another value each time */
    bool makes_nodes;   /* it may, as a function of the stylesheet can */
} lint_footprint;

lint_footprint xpi_lint_footprint(const lint_run *run, const xpi_expr *expr);
bool xpi_lint_footprints_meet(const lint_footprint *a, const lint_footprint *b);
/* Adds the bits of `more`. */
void xpi_lint_join_footprints(lint_footprint *all, const lint_footprint *more);

/* Whether the failure of `test` might rule out a test without negation that has these mentions. */
bool xpi_lint_might_cover(const xpi_expr *test, uint64_t mentions);

/* It yields only nodes, of the tree of the focus. */
bool xpi_lint_stays_in_tree(const xpi_expr *expr);
/* Steps down from an element, with no predicates, as can always be taken. */
bool xpi_lint_is_plain_path(const xpi_expr *expr);
/* A test that can go either way, unless it repeats itself or the context says otherwise. */
bool xpi_lint_is_plain_test(const xpi_expr *expr);

/* It reads nothing; `/..` counts as the constant that it is meant to be. */
bool xpi_lint_is_constant(const xpi_expr *expr);
/* A string that is an alternative of its own makes it true, as in `@a = 'x' or 'y'`. */
bool xpi_lint_has_stray_string(const xpi_expr *test);
/* A constant decides it, as in `false() and a` or `a[1 = 0]`. */
bool xpi_lint_is_switched_off(const xpi_expr *expr);
#endif
