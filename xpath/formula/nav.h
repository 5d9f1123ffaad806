/* The navigational core: what is left of XPath once its functions, conversions, positions and
 * versions are lowered away. Every engine starts from it.
 *
 * A `xpi_nav` is a relation between the nodes of one tree, and a `xpi_cond` a property of a node.
 * What cannot be modelled is an atom, or a BOUNDS form that leaves the engine to take the upper
 * bound in a positive place and the lower one in a negative place. There are no namespace nodes.
 * Short chains are flat, and terms are immutable and may be shared. nav_build.h makes them. */
#ifndef XPISECT_NAV_H
#define XPISECT_NAV_H
#include "xpath/syntax/ast.h"

typedef struct xpi_nav xpi_nav;
typedef struct xpi_cond xpi_cond;
typedef struct xpi_value_test xpi_value_test;

enum {
    XPI_MAX_TERM_SIZE = 1 << 30
};

typedef enum {
    XPI_NAV_STEP,      /* along `step.axis` to the nodes that pass `step.test` */
    XPI_NAV_FILTER,    /* stays on the node, if `condition` holds there */
    XPI_NAV_TOP,       /* to the node without a parent, of whatever kind */
    XPI_NAV_START,     /* to the question's context node, as current() goes */
    XPI_NAV_ANYWHERE,  /* to every node of the tree */
    XPI_NAV_NEAREST,   /* to the first node along `nearest.axis` where its condition holds */
    XPI_NAV_SEQUENCE,  /* the parts one after another; none is the identity */
    XPI_NAV_UNION,     /* none is the empty relation */
    XPI_NAV_INTERSECT, /* two or more parts */
    XPI_NAV_EXCEPT,    /* the first part, without any of the others */
    XPI_NAV_BOUNDS     /* some relation that contains parts[0] and is contained in parts[1] */
} xpi_nav_kind;

struct xpi_nav {
    xpi_nav_kind kind;
    xpi_kinds excluded_kinds; /* it never leads to a node of these kinds */
    uint32_t size;            /* in terms, as if nothing were shared; stops at XPI_MAX_TERM_SIZE */
    const xpi_expr *source;   /* what it was lowered from; may be NULL */
    size_t part_count;
    const xpi_nav *const *parts;
    union {
        struct {
            xpi_axis axis;
            xpi_node_test test;
        } step;
        const xpi_cond *condition;
        struct {
            xpi_axis axis; /* FOLLOWING_SIBLING, PRECEDING_SIBLING or ANCESTOR */
            const xpi_cond *condition;
        } nearest;
    };
};

typedef enum {
    XPI_COND_AND, /* none is true */
    XPI_COND_OR,  /* none is false */
    XPI_COND_NOT,
    XPI_COND_TEST,     /* the node passes `test` */
    XPI_COND_EXISTS,   /* `path` leads somewhere */
    XPI_COND_AT_LEAST, /* `counted.count` nodes along its axis have its condition */
    XPI_COND_ATOM,
    XPI_COND_JOIN,  /* the string values of a node from each side are in the relation */
    XPI_COND_BOUNDS /* some property that parts[0] implies and that implies parts[1] */
} xpi_cond_kind;

/* A property that is not about the shape of the tree. Within one lowered question, atoms that mean
 * the same are one object, and are numbered from 0. */
typedef struct {
    uint32_t number;
    bool is_global;              /* has one truth value for all nodes, as `$x = 1` does */
    const xpi_value_test *value; /* what it says about a value; NULL if it is opaque */
    const xpi_expr *source;
} xpi_atom;

struct xpi_cond {
    xpi_cond_kind kind;
    xpi_kinds excluded_kinds; /* it never holds at a node of these kinds */
    uint32_t size;
    const xpi_expr *source; /* may be NULL */
    size_t part_count;
    const xpi_cond *const *parts;
    union {
        xpi_node_test test;
        const xpi_nav *path;
        struct {
            xpi_axis axis; /* CHILD, ATTRIBUTE, DESCENDANT, ANCESTOR or a sibling axis */
            const xpi_cond *condition;
            uint32_t count; /* 2 or more */
        } counted;
        const xpi_atom *atom;
        struct {
            const xpi_nav *left, *right;
            xpi_relation relation; /* EQUAL or NOT_EQUAL */
            const xpi_atom *atom;  /* stands for the join in an engine without joins */
        } join;
    };
};
#endif
