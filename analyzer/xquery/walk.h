/* The abstract interpreter. It walks an expression, and returns an estimate of its value.
 *
 * The first pass asks nothing. It follows each call into the function's body, and so learns what
 * each function may be given, and the footprint. The second pass walks the main module again, asks
 * about each path and condition, and plans the rewrites.
 *
 * Each variable and each focus is a slot, which terms refer to. A question about a term picks one
 * slot that holds a single item, its anchor, and makes that the context node. */
#ifndef XPISECT_XQUERY_WALK_H
#define XPISECT_XQUERY_WALK_H
#include "analyzer/xquery/edits.h"
#include "analyzer/xquery/footprint.h"

typedef struct {
    xpi_estimate value; /* its term is the reference to this slot */
} xpi_slot;

/* What the first pass has learnt about a function. */
typedef struct {
    xpi_estimate *arguments; /* of all its calls together; NULL if there was none */
    bool is_open;            /* it may be given anything */
    bool is_running;
} xpi_calls;

typedef struct {
    xpi_slot *slot;
    xpi_estimate before;
} xpi_narrowing;

typedef struct {
    xpi_arena *arena, *scratch;
    xpi_program *program;
    const xpi_xquery_options *options;

    const xpi_unit *unit;
    xpi_slot *focus;
    xpi_map slots;                      /* by the address of a binding */
    xpi_map globals, documents;         /* to slots, by name */
    XPI_VECTOR(const xpi_expr *) facts; /* terms that are true here */
    XPI_VECTOR(xpi_narrowing) trail;    /* how to undo what the facts did to the slots */
    unsigned depth;

    xpi_calls *calls; /* by the routine's index */
    XPI_VECTOR(const xpi_routine *) opened;
    unsigned call_depth;
    int64_t call_work; /* how many more expressions may be walked inside calls */

    xpi_footprint *footprint; /* NULL if it is not wanted */
    unsigned copy_depth;      /* updates here change only copies */

    xpi_xquery_report *report; /* NULL in the first pass */
    xpi_edit_plan plan;
    unsigned frozen_depth; /* the text here is not to be changed */
    int64_t allowance;     /* what is left of xpi_allowance_of() */
} xpi_walk;

typedef struct {
    size_t facts, trail;
} xpi_fact_mark;

/* Whether this is the second pass, outside any call. */
static inline bool xpi_is_asking(const xpi_walk *walk)
{
    return walk->report && walk->call_depth == 0;
}

static inline bool xpi_has(xpi_walk *walk, const xpi_expr *expr, unsigned traits)
{
    return (xpi_traits_of(walk->program, expr).flags & traits) != 0;
}

/* walk.c */

xpi_estimate xpi_walk_expr(xpi_walk *walk, const xpi_expr *expr);
/* With one of the items as the focus. */
xpi_estimate xpi_walk_each(xpi_walk *walk, const xpi_estimate *items, const xpi_expr *expr);
/* Walks it, and notes how its nodes are used. */
xpi_estimate xpi_walk_used(xpi_walk *walk, const xpi_expr *expr, xpi_node_use use);
void xpi_note_use(xpi_walk *walk, const xpi_expr *expr, const xpi_estimate *value,
                  xpi_node_use use);
/* Notes that it matters which tree each node is in, as it does for document order. */
void xpi_note_place(xpi_walk *walk, const xpi_expr *expr, const xpi_estimate *value);
/* Returns the value, which comes from outside the query. */
xpi_estimate xpi_from_outside(xpi_walk *walk, xpi_estimate value);
/* The value of `expr`, once it is checked against the type, which may be NULL. */
xpi_estimate xpi_check_type(xpi_walk *walk, const xpi_expr *expr, xpi_estimate value,
                            const xpi_sequence_type *type);
/* `expr` with the terms of these operands, or NULL if it is foreign or too large. */
const xpi_expr *xpi_compose_term(xpi_walk *walk, const xpi_expr *expr, xpi_estimate *operands);

/* facts.c */

/* `binding` is NULL for a slot that the query has no name for. */
xpi_slot *xpi_new_slot(xpi_walk *walk, const xpi_binding *binding, xpi_estimate value);
/* Like xpi_new_slot(), but the variable stands for the value's own term if it has a fit one. */
void xpi_bind(xpi_walk *walk, const xpi_binding *binding, xpi_estimate value);
xpi_slot *xpi_slot_of(const xpi_walk *walk, const xpi_binding *binding);
/* One of the items. */
xpi_estimate xpi_one_of(const xpi_estimate *items);
/* The value's term; a new slot stands in if it has none. */
const xpi_expr *xpi_ensure_term(xpi_walk *walk, xpi_estimate *value);

enum {
    XPI_MOST_ANCHORS = 4
};

/* Fills in the slots that the term could be anchored at, and returns their number. */
size_t xpi_find_anchors(const xpi_walk *walk, const xpi_expr *term, xpi_slot **anchors);
/* The term, as an expression whose context item is the slot's. */
const xpi_expr *xpi_anchor_at(xpi_walk *walk, const xpi_expr *term, const xpi_slot *anchor);

void xpi_assume(xpi_walk *walk, const xpi_expr *term);
xpi_fact_mark xpi_mark_facts(const xpi_walk *walk);
void xpi_forget_facts(xpi_walk *walk, xpi_fact_mark mark);

/* ask.c. Each returns the proof, or NULL if it finds none or the walk is not asking. */

/* That the estimate allows no node. */
const xpi_xquery_proof *xpi_prove_no_nodes(xpi_walk *walk, const xpi_estimate *value);
/* That the term's effective boolean value is never true, given the facts. */
const xpi_xquery_proof *xpi_prove_never(xpi_walk *walk, const xpi_expr *term);
const xpi_xquery_proof *xpi_prove_disjoint(xpi_walk *walk, const xpi_estimate *a,
                                           const xpi_estimate *b);
/* That each node of `part` is in one of the others. */
const xpi_xquery_proof *xpi_prove_covered(xpi_walk *walk, const xpi_estimate *part,
                                          const xpi_estimate *const *others, size_t count);
/* For a value that is nothing; never NULL. */
const xpi_xquery_proof *xpi_why_nothing(const xpi_estimate *value);
/* The trees that a question about nodes of this provenance is asked of. */
xpi_world xpi_world_of(const xpi_xquery_options *options, xpi_provenance provenance);
/* The user's effort, with a default that suits many small questions. */
xpi_effort xpi_effort_of(const xpi_xquery_options *options);

/* How many small questions one module may ask in all. It grows with the budget. */
int64_t xpi_allowance_of(const xpi_xquery_options *options);

/* report.c. These do nothing unless the walk is asking. */

/* For xpi_add_finding(), which drops the findings made since. */
size_t xpi_mark_findings(const xpi_walk *walk);
void xpi_add_finding(xpi_walk *walk, size_t mark, const char *rule, xpi_span span, const char *lead,
                     const xpi_xquery_proof *proof);
/* Starts a rewrite, and returns whether its edits are wanted. */
bool xpi_add_rewrite(xpi_walk *walk, const char *rule, xpi_span span, const char *lead,
                     const xpi_xquery_proof *proof);
void xpi_add_edit(xpi_walk *walk, xpi_span span, const char *text);
/* Deletes the span with the white space before it, but not before `limit`. */
void xpi_add_deletion(xpi_walk *walk, uint32_t limit, xpi_span span);
/* Deletes the operands of a chain that are not kept, with their operators. One is kept. */
void xpi_delete_operand(xpi_walk *walk, const xpi_expr *chain, size_t index, bool is_after_kept);
/* Whether `expr` may go unevaluated. */
bool xpi_may_drop(xpi_walk *walk, const xpi_expr *expr);
/* Replaces `expr` by `()` if it may be dropped, and returns the estimate of nothing. */
xpi_estimate xpi_fold_to_nothing(xpi_walk *walk, const xpi_expr *expr, const char *rule,
                                 const char *lead, const xpi_xquery_proof *proof);
xpi_estimate xpi_nothing(xpi_walk *walk, const xpi_xquery_proof *proof);

/* walk_path.c, walk_sets.c, walk_flwor.c, walk_branch.c, walk_call.c and walk_update.c */

/* PATH, STEP, ROOT and FILTER */
xpi_estimate xpi_walk_path(xpi_walk *walk, const xpi_expr *expr);
/* UNION, INTERSECT and EXCEPT */
xpi_estimate xpi_walk_set_operation(xpi_walk *walk, const xpi_expr *expr);
xpi_estimate xpi_walk_flwor(xpi_walk *walk, const xpi_expr *expr);
xpi_estimate xpi_walk_quantifier(xpi_walk *walk, const xpi_expr *expr);

typedef struct {
    const xpi_expr *term;
    const xpi_xquery_proof *never_true, *never_false;
} xpi_condition;

xpi_condition xpi_walk_condition(xpi_walk *walk, const xpi_expr *expr);
xpi_estimate xpi_walk_if(xpi_walk *walk, const xpi_expr *expr);
xpi_estimate xpi_walk_typeswitch(xpi_walk *walk, const xpi_expr *expr);

xpi_estimate xpi_walk_call(xpi_walk *walk, const xpi_expr *expr);
/* FUNCTION_NAME, PARTIAL_CALL and INLINE_FUNCTION */
xpi_estimate xpi_walk_function_item(xpi_walk *walk, const xpi_expr *expr);
/* Walks the body for all the calls that the first pass has seen, or for any if it is open. */
void xpi_walk_routine(xpi_walk *walk, const xpi_routine *routine);
void xpi_open_routine(xpi_walk *walk, const xpi_routine *routine);
void xpi_open_all_routines(xpi_walk *walk);
/* Notes that `expr` may read anything, and may change anything if it is `updating`. */
void xpi_note_unknown(xpi_walk *walk, const xpi_expr *expr, bool updating);

xpi_estimate xpi_walk_constructor(xpi_walk *walk, const xpi_expr *expr);
/* INSERT_INTO to TRANSFORM_WITH */
xpi_estimate xpi_walk_update(xpi_walk *walk, const xpi_expr *expr);
#endif
