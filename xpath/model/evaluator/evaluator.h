/* What the parts of the evaluator share. A failure of any kind jumps back to xpi_evaluate().
 *
 * Under XPI_XPATH_1, what 1.0 has keeps its 1.0 meaning, and the rest is read as in 3.1's
 * compatibility mode. Integers and decimals are held in doubles, so one with more than
 * XPI_EXACT_DIGITS digits is unsupported. */
#ifndef XPISECT_EVALUATOR_H
#define XPISECT_EVALUATOR_H
#include "xpath/base/map.h"
#include "xpath/model/evaluate.h"

enum {
    XPI_EXACT_DIGITS = 15,
    /* Of expressions, paths and clauses under way, so that 1 MiB of stack is enough. */
    XPI_EVAL_MAX_DEPTH = 2 * XPI_MAX_NESTING + 100,
    /* Begins every result of generate-id(). No document or query can hold it, so it shows where an
     * answer would depend on how a processor spells its identifiers. */
    XPI_GENERATED_MARK = 1
};

/* The variables that the expression binds, innermost first, and current(). */
typedef struct xpi_eval_scope {
    const xpi_binding *binding; /* may be NULL */
    xpi_sequence value;
    xpi_item current;
    const struct xpi_eval_scope *outer;
    uint64_t serial; /* no two scopes of one evaluation have the same */
} xpi_eval_scope;

typedef struct {
    xpi_item item;
    size_t position, size;
    const xpi_eval_scope *scope;
} xpi_focus;

typedef struct {
    xpi_arena *arena; /* rewound after each predicate */
    const xpi_environment *environment;
    bool is_1;
    xpi_node *root;
    xpi_budget *budget;
    int64_t memo_from; /* results are remembered once the budget has fallen to this */
    xpi_arena *memo_arena;
    xpi_map memo;
    uint64_t scope_count, current_reads;
    unsigned depth;
    const xpi_expr *at; /* the culprit, should something fail now */
    xpi_evaluation result;
    jmp_buf exit;
} xpi_evaluator;

_Noreturn void xpi_eval_stop(xpi_evaluator *ev, xpi_eval_status status);

static inline void xpi_eval_require(xpi_evaluator *ev, bool is_allowed)
{
    if (!is_allowed)
        xpi_eval_stop(ev, XPI_EVAL_ERROR);
}

static inline void xpi_eval_support(xpi_evaluator *ev, bool is_supported)
{
    if (!is_supported)
        xpi_eval_stop(ev, XPI_EVAL_UNSUPPORTED);
}

static inline void xpi_eval_charge(xpi_evaluator *ev, size_t work)
{
    if (!xpi_budget_spend(ev->budget, (int64_t)work))
        xpi_eval_stop(ev, XPI_EVAL_OUT_OF_BUDGET);
}

static inline xpi_item xpi_node_item(xpi_node *node)
{
    return (xpi_item){.type = XPI_VALUE_NODE, .node = node};
}

static inline xpi_item xpi_string_item(const char *string)
{
    return (xpi_item){.type = XPI_VALUE_STRING, .string = string};
}

static inline xpi_item xpi_boolean_item(bool boolean)
{
    return (xpi_item){.type = XPI_VALUE_BOOLEAN, .boolean = boolean};
}

/* Only a double has a negative zero. */
static inline xpi_item xpi_number_item(xpi_item_type type, double number)
{
    return (xpi_item){.type = type, .number = type != XPI_VALUE_DOUBLE && number == 0 ? 0 : number};
}

static inline bool xpi_item_is_number(xpi_item item)
{
    return item.type == XPI_VALUE_INTEGER || item.type == XPI_VALUE_DECIMAL ||
           item.type == XPI_VALUE_DOUBLE;
}

static inline bool xpi_item_is_text(xpi_item item)
{
    return item.type == XPI_VALUE_STRING || item.type == XPI_VALUE_UNTYPED;
}

static inline xpi_sequence xpi_eval_one(xpi_evaluator *ev, xpi_item item)
{
    xpi_item *items = xpi_alloc_raw(ev->arena, sizeof item);
    *items = item;
    return (xpi_sequence){items, 1, 1};
}

static inline xpi_node *xpi_eval_node(xpi_evaluator *ev, xpi_item item)
{
    xpi_eval_require(ev, item.type == XPI_VALUE_NODE);
    return item.node;
}

/* evaluate.c. A sequence that is returned may be shared, and must not be changed. */
xpi_sequence xpi_eval(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus);
/* The effective boolean value, with no more work than that needs. */
bool xpi_eval_truth(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus);
void xpi_eval_append(xpi_evaluator *ev, xpi_sequence *out, xpi_sequence more);
/* A scope inside `outer` in which current() is `item`. */
xpi_eval_scope xpi_eval_hosting(xpi_evaluator *ev, const xpi_eval_scope *outer, xpi_item item);

/* axes.c */
typedef bool xpi_visitor(void *data, xpi_node *node); /* returns whether to go on */
/* Visits what passes the step's node test along its axis from any of `from`, which is in document
 * order, in time linear in the tree. From one node, the order is the axis's. With `nearest_only`,
 * it may leave out what lies further along the same axis from a visited node. */
void xpi_eval_walk(xpi_evaluator *ev, const xpi_step *step, xpi_sequence from, bool nearest_only,
                   xpi_visitor *visit, void *data);
/* Puts nodes in document order, without duplicates. */
void xpi_eval_sort(xpi_evaluator *ev, xpi_sequence *nodes);
bool xpi_eval_sorted_has(xpi_sequence nodes, const xpi_node *node);

/* paths.c. With `any_will_do`, a result of nodes may stop short after its first. */
xpi_sequence xpi_eval_path(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus,
                           bool any_will_do);
/* `from/operands[0]/operands[1]/...`, for nodes in document order. */
xpi_sequence xpi_eval_steps(xpi_evaluator *ev, const xpi_expr *const *operands, size_t count,
                            xpi_sequence from, const xpi_eval_scope *scope, bool any_will_do);
xpi_sequence xpi_eval_filter(xpi_evaluator *ev, xpi_sequence items,
                             const xpi_expr *const *predicates, size_t count,
                             const xpi_eval_scope *scope);
/* A UNION, INTERSECT or EXCEPT of these values of its operands. */
xpi_sequence xpi_eval_combine(xpi_evaluator *ev, const xpi_expr *expr, const xpi_sequence *values);

/* patterns.c */
bool xpi_eval_matches(xpi_evaluator *ev, const xpi_expr *pattern, const xpi_focus *focus);

/* conversions.c */
const char *xpi_eval_string(xpi_evaluator *ev, xpi_item item);
double xpi_eval_number(xpi_evaluator *ev, xpi_item item); /* as number() */
bool xpi_eval_boolean(xpi_evaluator *ev, xpi_sequence value);
xpi_item xpi_eval_atomize(xpi_evaluator *ev, xpi_item item);
/* Where one item is expected: 1.0 takes the first. Returns false for none. */
bool xpi_eval_single(xpi_evaluator *ev, xpi_sequence value, xpi_item *item);
/* An item where a number is expected. */
xpi_item xpi_eval_numeric(xpi_evaluator *ev, xpi_item item);
/* Returns false if the cast raises an error. */
bool xpi_eval_cast(xpi_evaluator *ev, xpi_item *item, xpi_item_type type);
/* Stops at a type that items cannot have here. */
xpi_item_type xpi_eval_type_named(xpi_evaluator *ev, xpi_name name);
bool xpi_eval_is_instance(xpi_evaluator *ev, xpi_sequence value, const xpi_sequence_type *type);

/* operators.c */
xpi_sequence xpi_eval_compare(xpi_evaluator *ev, const xpi_expr *expr, xpi_sequence left,
                              xpi_sequence right);
bool xpi_eval_are_comparable(xpi_item a, xpi_item b);
/* As `eq` and its kin compare atomic items. */
bool xpi_eval_relates(xpi_evaluator *ev, xpi_item a, xpi_relation relation, xpi_item b);
xpi_item xpi_eval_arithmetic(xpi_evaluator *ev, xpi_item a, xpi_operator operation, xpi_item b);

/* functions.c and the files of functions */
typedef struct {
    xpi_evaluator *ev;
    const xpi_focus *focus;
    const xpi_sequence *arguments;
    size_t count;
} xpi_call;

typedef struct {
    const char *name;
    size_t least, most;   /* arguments */
    bool takes_the_focus; /* called with none, it gets the context item */
    xpi_sequence (*run)(const xpi_call *call);
} xpi_function;

/* Each ends with a NULL name. */
extern const xpi_function xpi_node_functions[], xpi_string_functions[], xpi_number_functions[],
    xpi_sequence_functions[];

xpi_sequence xpi_eval_call(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus);
/* Arguments by the rules of function conversion. No string is "". */
const char *xpi_call_string(const xpi_call *call, size_t index);
double xpi_call_double(const xpi_call *call, size_t index);
double xpi_call_integer(const xpi_call *call, size_t index);
xpi_sequence xpi_return_string(const xpi_call *call, const char *string);
xpi_sequence xpi_return_boolean(const xpi_call *call, bool boolean);
xpi_sequence xpi_return_count(const xpi_call *call, size_t count);
/* Whether substring() or subsequence() keeps the position: `from` <= it < `to`. */
void xpi_call_window(const xpi_call *call, double *from, double *to);
/* As round(): a half goes up. */
double xpi_round(double number);
#endif
