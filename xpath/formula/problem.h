/* What an engine takes and gives. */
#ifndef XPISECT_PROBLEM_H
#define XPISECT_PROBLEM_H
#include "xpath/base/budget.h"
#include "xpath/base/vector.h"
#include "xpath/formula/nav.h"
#include "xpath/formula/question.h"

/* Is there a tree in which `context` leads from the top node to some node, and `goal` from that
 * one to some node? */
typedef struct {
    const xpi_nav *context;
    /* The goal's outermost INTERSECT and EXCEPT forms all start at the context node. */
    const xpi_nav *goal;
    xpi_trees trees;
    const xpi_schema *schema; /* may be NULL; a proof that ignores it is still a proof */
    bool wants_reason;        /* put a refutation into words */
    xpi_buffer *trace;        /* for --explain, in whole lines; may be NULL */
} xpi_problem;

/* That an atom holds, or does not, at a node of a draft. */
typedef struct {
    const xpi_atom *atom;
    xpi_node *node; /* NULL for a global atom */
    bool holds;
} xpi_fact;

typedef XPI_VECTOR(xpi_fact) xpi_facts;

/* A draft of a witness. It is believed only once it has been finished and replayed. Finishing fills
 * in free names and values so as to make the facts true, and parts adjacent text with comments. */
typedef struct {
    xpi_node *root, *context, *selected;
    xpi_facts facts;
} xpi_model;

typedef enum {
    XPI_NOT_MINE, /* outside the engine's fragment */
    XPI_OUT_OF_BUDGET,
    XPI_REFUTED, /* a proof that there is no such tree */
    XPI_MODEL    /* of the problem, or of the engine's over-approximation of it */
} xpi_verdict;

typedef struct {
    xpi_verdict verdict;
    xpi_model model;
    /* MODEL: the engine dropped nothing, and the facts agree as far as they can be checked, so no
     * other engine will refute the problem. */
    bool is_faithful;
    /* REFUTED, if wanted: one clause in plain words, with no full stop. Otherwise why the engine
     * gave up. May be NULL. */
    const char *reason;
    /* REFUTED: the steps whose node tests the proof used. Only a hint for shrinking the core. */
    XPI_VECTOR(const xpi_expr *) used_steps;
    bool knows_used_steps;
} xpi_outcome;
#endif
