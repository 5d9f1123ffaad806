/* The pipeline: the one door through which every use of the analyzer asks its questions. */
#ifndef XPISECT_DECIDE_H
#define XPISECT_DECIDE_H
#include "xpath/formula/question.h"
#include "xpath/model/evaluate.h"

typedef enum {
    XPI_ENGINE_AUTO,
    XPI_ENGINE_REWRITE,
    XPI_ENGINE_PATHS,
    XPI_ENGINE_Z3,
    XPI_ENGINE_SAT,
    XPI_ENGINE_AUTOMATA,
    XPI_ENGINE_SCHEMA,
    XPI_ENGINE_CONTAINMENT
} xpi_engine;

const char *xpi_engine_name(xpi_engine engine);

/* Zeroed, it asks for a full answer under the default budget. */
typedef struct {
    xpi_engine engine;
    int64_t work;   /* 0 for the default */
    double seconds; /* 0 for no timeout */
    /* Only a proof is of use: stop with POSSIBLE once none can be had, and build no witness. */
    bool skips_witness;
    bool skips_core;
    bool explains;
} xpi_effort;

typedef enum {
    XPI_FOUND_UNKNOWN,
    XPI_FOUND_NONE,    /* proved */
    XPI_FOUND_WITNESS, /* replayed */
    XPI_FOUND_POSSIBLE /* only with `skips_witness`; claims nothing */
} xpi_found;

typedef struct {
    xpi_node *root, *context, *node;
    xpi_variable_values variables;
    size_t selecting_query; /* COVER and EQUIV: the query that selects the node */
} xpi_witness;

typedef struct {
    size_t query; /* the count of queries stands for the context */
    const xpi_expr *expr;
    xpi_span span;
} xpi_core_part;

typedef struct {
    /* The queries without what the proof does not need; NULL for one that it does not need at all.
     * COVER keeps its first query and at least one more. */
    const xpi_expr **queries;
    XPI_VECTOR(xpi_core_part) parts; /* the tests and conditions that are left */
    XPI_VECTOR(const xpi_assumption *) assumptions;
    bool needs_schema;
    bool is_minimal;
    const char *message; /* one sentence, with no full stop */
} xpi_core;

typedef struct {
    xpi_found found;
    xpi_engine engine; /* the one that settled it */
    xpi_witness witness;
    xpi_core core;
    const char *reason;      /* UNKNOWN: such as "depends on the function my:f()" */
    const xpi_expr *culprit; /* UNKNOWN: the expression that `reason` is about, or NULL */
    size_t culprit_query;    /* the count of queries stands for the context */
    bool ran_out;            /* UNKNOWN: for lack of budget or time */
    bool is_exact;           /* nothing in the question was approximated */
    const char *explanation; /* with `explains`: whole lines */
} xpi_answer;

/* Holds the solvers, which start only when a question first needs them. One a thread. */
typedef struct xpi_decider xpi_decider;

/* The decider lives as long as `home`. */
xpi_decider *xpi_decider_new(xpi_arena *home);

/* The answer is allocated in `arena`, and points into the question. */
xpi_answer xpi_decide(xpi_decider *decider, xpi_arena *arena, const xpi_question *question,
                      const xpi_effort *effort);

/* A conjunction of Cheney's atoms, as text. In the witness, the root of the tree is the document
 * element, and `variables` gives each variable's node. The core has `parts` (the atoms that are
 * left) and a message. Returns false for text that does not parse. */
bool xpi_decide_formula(xpi_decider *decider, xpi_arena *arena, const char *text, size_t length,
                        const xpi_effort *effort, xpi_answer *answer, xpi_error *error);

/* The constraint graph in DOT, with what the core keeps marked. */
const char *xpi_draw_core(xpi_arena *arena, const xpi_question *question, const xpi_core *core);
/* The same for text that xpi_decide_formula() accepted. */
const char *xpi_draw_formula_core(xpi_arena *arena, const char *text, size_t length,
                                  const xpi_core *core);
#endif
