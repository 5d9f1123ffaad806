/* What the lower_*.c files share. docs/semantics.md gives the rules, and why each is safe.
 *
 * The invariant: take any tree, any values of the variables, and any evaluation that raises no
 * error. Let each atom have the truth value of what it stands for. Then each lowered term holds of
 * just the nodes that its expression does, or else lies between its BOUNDS. */
#ifndef XPISECT_LOWERING_H
#define XPISECT_LOWERING_H
#include "xpath/base/map.h"
#include "xpath/formula/lower.h"
#include "xpath/formula/nav_build.h"
#include "xpath/formula/term.h"

enum {
    /* A rule that repeats a term does not apply to a larger one, or nesting would double it. */
    XPI_LARGEST_REPEATED = 2000,
    XPI_LARGEST_COUNT = 256 /* of nodes that are counted exactly */
};

typedef struct {
    xpi_atom atom;
    const xpi_term *term; /* of an opaque atom */
    xpi_kinds kinds;      /* of the nodes whose string value it is asked of */
    bool is_of_context;   /* it is asked of `.`, of which other conditions may be asked too */
} xpi_atom_note;

typedef XPI_VECTOR(const xpi_name *) xpi_names;

struct xpi_lowering_notes {
    const xpi_question *question;
    XPI_VECTOR(xpi_atom_note *) atoms; /* by number */
    xpi_names names;                   /* of every node test */
    bool has_namespace_nodes;
};

typedef struct {
    xpi_arena *arena;
    struct xpi_lowering_notes *notes;
    xpi_lowered *lowered;
    xpi_version version;
    xpi_map terms, tests;
    uint32_t term_count;
    /* A narrow pass leaves out what no witness could show: other trees, namespace nodes, variables
     * of unusual types, and tops that `/` fails on. If it met any, a full pass follows. */
    bool is_narrow, was_narrowed;
    bool models_namespaces; /* as attributes in XPI_XMLNS_NAMESPACE */
    bool has_any_top;       /* the tree need not be a document */
    bool trusts_tree_hints; /* xpi_binding.in_context_tree is about the tree of the top node */
    bool needs_document;    /* a narrow pass met a `/` that would be an error under another top */
    unsigned open_conditions;
    bool asks_for_names;
    const struct xpi_varying *eliminated; /* by substitution; a host's hint may still name one */
    xpi_names known_names;                /* those of an earlier pass */
    unsigned loose_count;                 /* BOUNDS that no atom stands for yet */
    unsigned depth; /* of lowering, which bindings can make deeper than the syntax */
    int64_t fuel;   /* for rules that visit an expression more than once */
} xpi_lowering;

/* How many items of the focus lie on one side of the context node. */
typedef struct {
    enum {
        XPI_TALLY_UNKNOWN,
        XPI_TALLY_NONE,
        XPI_TALLY_ALONG, /* the members along `axis` */
        XPI_TALLY_TRIED  /* `count`; `*next` falls to the least larger count that was asked about */
    } kind;
    xpi_axis axis;
    uint32_t count, *next;
} xpi_tally;

typedef struct xpi_scope xpi_scope;

typedef struct {
    xpi_tally before, after;
    const xpi_cond *member; /* with ALONG or `is_whole_axis`: what the items have */
    bool is_whole_axis;     /* the items are the members along `axis` from the node's parent */
    xpi_axis axis;
    /* The sequence is known by `owner` cut to `operand_count` operands, in `owner_scope`; or else
     * by the scope's host; or else not at all. */
    const xpi_expr *owner;
    size_t operand_count;
    const xpi_scope *owner_scope;
    bool is_hosted;
} xpi_focus;

/* A variable whose value changes during the evaluation. */
typedef struct xpi_varying {
    const xpi_binding *binding;
    const struct xpi_varying *next;
} xpi_varying;

/* What is known of the dynamic context. */
struct xpi_scope {
    xpi_kinds kinds;        /* that the context node may have */
    bool at_start;          /* it is the question's context node */
    bool roams;             /* it may be in another tree than that node */
    bool current_is_start;  /* current() is the question's context node */
    int below_current;      /* current() is so many parents up; -1 if that is not known */
    uint64_t host;          /* 0, or 1 + the focus of the enclosing HOSTED */
    const xpi_focus *focus; /* NULL if nothing is known */
    const xpi_varying *varying;
};

/* The nodes among an expression's items. */
typedef struct {
    const xpi_nav *nav; /* to those in the context node's tree */
    /* From any node of another tree, to those in that tree. NULL if there are none. */
    const xpi_nav *foreign;
    bool is_single; /* there is at most one */
} xpi_selection;

typedef enum {
    XPI_USE_ALL,
    XPI_USE_ANY /* all that matters is whether there are nodes */
} xpi_use;

/* lower_path.c */
xpi_selection xpi_lower_nodes(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope,
                              xpi_use use);
const xpi_cond *xpi_lower_node_test(xpi_lowering *self, xpi_node_test test, const xpi_expr *source);
/* Some of the nodes of `selection`. */
xpi_selection xpi_some_of(xpi_lowering *self, xpi_selection selection, const xpi_expr *source);
/* Any nodes of any tree. */
xpi_selection xpi_unknown_nodes(xpi_lowering *self, const xpi_expr *source);
xpi_selection xpi_combine(xpi_lowering *self, xpi_nav_kind kind, const xpi_selection *parts,
                          size_t count, const xpi_expr *source);
/* The scope at the nodes that `selection` leads to, with an unknown focus. */
xpi_scope xpi_scope_after(const xpi_scope *scope, xpi_selection selection);
xpi_scope xpi_scope_hosted(const xpi_scope *scope, const xpi_expr *hosted);

/* lower_call.c: what yields nodes by other means than paths */
xpi_selection xpi_lower_call_nodes(xpi_lowering *self, const xpi_expr *call,
                                   const xpi_scope *scope);
xpi_selection xpi_lower_opaque_nodes(xpi_lowering *self, const xpi_expr *expr);

/* lower_filter.c */
/* Applies the predicates of a STEP or FILTER to `base`. */
xpi_selection xpi_lower_predicates(xpi_lowering *self, const xpi_expr *owner, xpi_selection base,
                                   const xpi_scope *scope, xpi_use use);

/* lower_order.c */
/* Whether `nav` leads to just the nodes along one axis that have a condition. */
bool xpi_as_axis(xpi_arena *arena, const xpi_nav *nav, xpi_axis *axis, const xpi_cond **member);
/* Returns the first moves of `*nav`, as far as they reach at most one node, and leaves the rest. */
const xpi_nav *xpi_split_origin(xpi_arena *arena, const xpi_nav **nav);
/* To the first node in document order; NULL if that cannot be said. */
const xpi_nav *xpi_first_node(xpi_arena *arena, xpi_selection selection);
/* That so many members lie along the axis; NULL for `following` and `preceding`. */
const xpi_cond *xpi_count_along(xpi_arena *arena, xpi_axis axis, const xpi_cond *member,
                                uint32_t count);
/* That there are so many nodes; NULL unless they are those along one axis from one node. */
const xpi_cond *xpi_count_nodes(xpi_arena *arena, xpi_selection nodes, uint32_t least);
/* Whether the value is a sequence of distinct nodes in document order. */
bool xpi_is_node_set(const xpi_expr *expr);

/* lower_count.c */
/* Comparisons of position(), last(), count() and string-length() with constants; else NULL. */
const xpi_cond *xpi_lower_counting(xpi_lowering *self, const xpi_expr *left, xpi_relation relation,
                                   const xpi_expr *right, const xpi_scope *scope);
/* A predicate that is a constant, or last() less one; else NULL. */
const xpi_cond *xpi_lower_index(xpi_lowering *self, const xpi_expr *predicate,
                                const xpi_scope *scope);
/* Whether the predicate is such an index, or equates position() with one. */
bool xpi_keeps_one(const xpi_expr *predicate);

/* lower_condition.c */
const xpi_cond *xpi_lower_truth(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope);
const xpi_cond *xpi_lower_exists(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope);
/* That `selection`, which was lowered from `expr`, is not empty. */
const xpi_cond *xpi_selection_exists(xpi_lowering *self, xpi_selection selection,
                                     const xpi_expr *expr, const xpi_scope *scope);
bool xpi_yields_only_nodes(const xpi_expr *expr);

/* lower_compare.c */
typedef struct {
    const char *text; /* NULL for a number */
    double number;
} xpi_literal;

bool xpi_as_literal(const xpi_expr *expr, xpi_literal *literal);
const xpi_cond *xpi_lower_comparison(xpi_lowering *self, const xpi_expr *expr,
                                     const xpi_scope *scope);

/* lower_string.c */
/* That the value of `expr`, as one string, passes the test. A NULL `expr` is the context node. */
const xpi_cond *xpi_lower_string_test(xpi_lowering *self, const xpi_expr *expr, xpi_value_test test,
                                      const xpi_scope *scope, const xpi_expr *source);
/* That the string value of the node, which has one of `kinds`, passes the test. */
const xpi_cond *xpi_lower_value_test(xpi_lowering *self, xpi_value_test test, xpi_kinds kinds,
                                     bool is_of_context, const xpi_expr *source);
/* Whether `expr` always yields one string. */
bool xpi_is_one_string(const xpi_expr *expr);
/* Holds at the top node: the values that atoms give to nodes fit those of their ancestors. */
const xpi_cond *xpi_nested_values_agree(xpi_lowering *self);

/* lower_derived.c */
/* A canonical test on what concat(), substring() and their kin yield; NULL if no rule applies. */
const xpi_cond *xpi_lower_derived_test(xpi_lowering *self, const xpi_expr *expr,
                                       xpi_value_test test, const xpi_scope *scope,
                                       const xpi_expr *source);

/* lower_name.c */
const xpi_cond *xpi_lower_name_test(xpi_lowering *self, xpi_value_test test,
                                    const xpi_expr *source);

/* lower_pattern.c */
const xpi_nav *xpi_lower_pattern(xpi_lowering *self, const xpi_expr *pattern,
                                 const xpi_scope *scope);

/* lower_variable.c */
/* What the variable equals, by its binding; else `expr` itself. */
const xpi_expr *xpi_resolved(const xpi_expr *expr);
xpi_selection xpi_lower_variable(xpi_lowering *self, const xpi_expr *variable,
                                 const xpi_scope *scope);
/* Whether two evaluations surely give the very same items. */
bool xpi_is_repeatable(const xpi_expr *expr);
bool xpi_is_varying(xpi_lowering *self, const xpi_binding *binding, const xpi_scope *scope);
/* An equivalent of a FLWOR, SOME or EVERY with one clause fewer, or NULL. It may differ in the
 * order and repetition of items. */
const xpi_expr *xpi_without_clause(xpi_lowering *self, const xpi_expr *expr);
/* The scope of the last operand of such a form. */
xpi_scope xpi_scope_of_body(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope);

/* lower_atom.c */
/* NULL if the value may differ from one visit of a node to the next. */
xpi_term *xpi_term_of(xpi_lowering *self, xpi_role role, const xpi_expr *expr,
                      const xpi_scope *scope);
/* These two take a NULL term, and then give bounds that say nothing. */
const xpi_cond *xpi_term_holds(xpi_lowering *self, xpi_term *term, const xpi_expr *source);
const xpi_cond *xpi_term_passes(xpi_lowering *self, const xpi_term *term, xpi_subject subject,
                                xpi_value_test test, const xpi_expr *source);
xpi_atom_note *xpi_value_atom(xpi_lowering *self, xpi_value_test test, const xpi_expr *source);
const xpi_atom *xpi_term_atom(xpi_lowering *self, xpi_term *term, const xpi_expr *source);
/* An opaque atom for the truth of `expr`. */
const xpi_cond *xpi_lower_opaque(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope);
/* `rough` has bounds; `exact` is an atom with the same meaning. Keeps what both tell. */
const xpi_cond *xpi_pinned(xpi_lowering *self, const xpi_cond *rough, const xpi_cond *exact);
void xpi_note_approximation(xpi_lowering *self, const xpi_expr *expr);
/* The same, for an expression that was lowered to bounds. */
void xpi_note_bounds(xpi_lowering *self, const xpi_expr *expr);

/* Brackets the lowering of one expression. If it returns false, say nothing of the expression. */
static inline bool xpi_lowering_enter(xpi_lowering *self)
{
    if (self->depth > 4 * XPI_MAX_NESTING)
        return false;
    self->depth++;
    self->fuel -= 4;
    return true;
}

static inline void xpi_lowering_leave(xpi_lowering *self)
{
    self->depth--;
}

/* Whether to model something that a narrow pass leaves out. */
static inline bool xpi_lowering_admits_rare(xpi_lowering *self)
{
    self->was_narrowed = true;
    return !self->is_narrow;
}
#endif
