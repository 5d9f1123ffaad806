/* Checks the instructions of a unit, each in its context: the chain of selections that led to the
 * focus, the tests that held or failed on the way, and the variables in scope.
 *
 * A question follows that chain from any node. Where a link cannot be modelled the chain is cut,
 * and starts anew from any node of the right shape, so what is left always holds of the real focus.
 */
#ifndef XPISECT_LINT_BODY_H
#define XPISECT_LINT_BODY_H
#include "analyzer/lint/footprint.h"
#include "analyzer/lint/program.h"

typedef struct lint_focus lint_focus;

struct lint_focus {
    const lint_focus *outer;       /* NULL where the chain starts */
    const xpi_expr *select;        /* from `outer`, or a filter on any node; NULL for none */
    const lint_expression *source; /* the pattern or select behind it; may be NULL */
    lint_shape shape;
    lint_footprint constraints; /* of the predicates on the way */
    uint32_t number, depth;
    bool is_from_callers; /* its start is known only from the calls that this entry makes */
};

typedef struct lint_condition lint_condition;

struct lint_condition {
    const lint_condition *outer;
    const lint_expression *source;
    const xpi_expr *test;
    bool holds;
    bool is_deliberate; /* a constant has a part in it */
    const lint_focus *focus;
    lint_footprint footprint;
};

typedef struct {
    const lint_focus *focus;
    const lint_focus *host; /* that of the instruction, which current() returns */
    const lint_condition *conditions;
} lint_context;

/* What one check of a unit found. */
struct lint_body {
    lint_shape start;
    bool starts_at_pattern;
    lint_findings findings;
    lint_proof *deaths;       /* by the number of the instruction */
    const lint_focus **sites; /* the same: what an xsl:apply-templates selects */
    bool is_live;             /* it has served for an entry that runs the unit */
};

typedef struct {
    lint_shape shape;
    const xpi_expr *value; /* NULL if it cannot stand in for the variable */
    const lint_focus *focus;
    bool reads_focus, is_deliberate, is_empty;
} lint_definition;

typedef struct {
    lint_worker *worker;
    const lint_unit *unit;
    lint_body *body;
    lint_definition *definitions; /* by slot */
    uint32_t focus_count;
} lint_checker;

/* ---- body.c ---- */

/* Sets `use->body`, for the context that the last flow found. */
void xpi_lint_check_body(lint_worker *worker, lint_use *use);
/* What the instruction selects or binds. `around->current` is its focus. */
lint_shape xpi_lint_shape_of_select(xpi_arena *arena, const lint_instruction *instruction,
                                    const lint_surroundings *around);

/* ---- context.c ---- */

/* An expression made ready for a question, with the values of variables in their place. */
typedef struct {
    const xpi_expr *tree; /* NULL if nothing may be proved from it */
    lint_footprint footprint;
    bool is_deliberate;
} lint_piece;

lint_piece xpi_lint_piece(lint_checker *checker, xpi_arena *arena, lint_context context,
                          const xpi_expr *expr);
lint_surroundings xpi_lint_surroundings(lint_checker *checker, lint_context context);
/* Any item of this shape. */
lint_focus *xpi_lint_fresh_focus(lint_checker *checker, xpi_arena *arena, lint_shape shape);
/* Each item of `select`. */
lint_focus *xpi_lint_move_focus(lint_checker *checker, xpi_arena *arena, lint_context context,
                                const xpi_expr *select);
/* A query for the nodes that may be the focus. */
const xpi_expr *xpi_lint_focus_query(xpi_arena *arena, const lint_focus *focus);

/* ---- refute.c ---- */

typedef struct {
    lint_proof proof;
    XPI_VECTOR(const lint_condition *) conditions; /* those that it needs, innermost first */
    bool needs_focus, is_deliberate;
    xpi_question question;
} lint_refutation;

typedef enum {
    LINT_AS_PATH,
    LINT_AS_TEST,
    LINT_AS_OTHERWISE /* the piece has no tree, and the footprint of the tests before it */
} lint_role;

/* Tries to prove that the path is empty, or the test false, in the context. The result is in the
 * worker's scratch arena. */
lint_refutation xpi_lint_refute(lint_checker *checker, lint_context context,
                                const lint_piece *piece, lint_role role);
bool xpi_lint_has_no_focus(lint_checker *checker, lint_context context);
/* Gives the finding its reason, core and related places, and adds it to the body's. */
void xpi_lint_report(lint_checker *checker, lint_context context, const lint_piece *piece,
                     const lint_refutation *refutation, lint_finding *finding);

/* ---- empty_paths.c ---- */

/* Reports the paths in the expression that select nothing. Returns the proof if all of it is such
 * a path, and was reported as a warning. */
lint_proof xpi_lint_check_paths(lint_checker *checker, lint_context context,
                                const lint_expression *expression, bool is_test);
/* The same for the predicates of a pattern, or of one of its branches. */
void xpi_lint_check_predicates(lint_checker *checker, const lint_expression *expression,
                               const xpi_expr *pattern, unsigned origins);
#endif
