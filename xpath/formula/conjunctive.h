/* Conjunctive tree formulas (Cheney 2011), with disjunction kept as disjunction.
 *
 * Variables are numbered from 0 and are all existential. Variable 0 is the top node. Attributes
 * count as children that come before the others, so every relation below includes them. A formula
 * lowered from XPath never puts anything before an attribute and has no NEXT, FIRST, LAST or
 * BEFORE; so an engine may ignore the order of attributes, and the rule that text nodes are not
 * adjacent.
 *
 * The rest of the data model is the engine's to enforce: only elements and the top node have
 * children, only the top node is a document node, only elements have attributes, attribute names
 * are unique on an element, and `trees` holds. */
#ifndef XPISECT_CONJUNCTIVE_H
#define XPISECT_CONJUNCTIVE_H
#include "xpath/formula/problem.h"

typedef uint32_t xpi_variable;

typedef enum {
    XPI_IS_SAME,       /* x is y */
    XPI_IS_DISTINCT,   /* x is not y */
    XPI_IS_CHILD,      /* y is a child of x */
    XPI_IS_DESCENDANT, /* y is x or below it */
    XPI_IS_BEFORE,     /* x is y or before it in document order */
    XPI_IS_NEXT,       /* y is the next sibling of x */
    XPI_IS_SIBLING,    /* y is x or a later sibling of it */
    XPI_IS_LEAF,       /* x has no children */
    XPI_IS_FIRST,      /* x has no earlier sibling */
    XPI_IS_LAST,       /* x has no later sibling */
    XPI_IS_TEST,       /* x passes `test` */
    XPI_IS_FACT,       /* `fact.atom` holds at x, or does not; to be copied into the model */
    XPI_IS_SAME_VALUE, /* x and y have the same string value */
    XPI_IS_OTHER_VALUE,
    XPI_IS_UNCHECKED /* `unchecked.condition` holds at x, or does not; an engine may ignore it */
} xpi_constraint_kind;

typedef struct {
    xpi_constraint_kind kind;
    xpi_variable x, y;      /* y is x where there is only one */
    const xpi_expr *source; /* for a TEST, the step that asks for it; may be NULL */
    union {
        xpi_node_test test;
        struct {
            const xpi_atom *atom;
            bool holds;
        } fact;
        struct {
            const xpi_cond *condition;
            bool holds;
        } unchecked;
    };
} xpi_constraint;

typedef struct xpi_conjunction xpi_conjunction;

/* Holds if one of its alternatives does; with none, it is false. */
typedef XPI_VECTOR(xpi_conjunction) xpi_choice;

struct xpi_conjunction {
    XPI_VECTOR(xpi_constraint) constraints;
    XPI_VECTOR(xpi_choice) choices;
};

typedef struct {
    xpi_conjunction body;
    uint32_t variable_count;
    xpi_variable context, selected;
    xpi_trees trees;
    bool is_exact; /* nothing of the problem was dropped, save what UNCHECKED constraints hold */
    bool has_joins;
} xpi_tree_formula;

/* The positive part of the problem, of size linear in it: each witness of the problem is a model.
 */
const xpi_tree_formula *xpi_conjunctive_lower(xpi_arena *arena, const xpi_problem *problem);
#endif
