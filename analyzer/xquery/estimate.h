/* What an expression's value may hold. An estimate only ever errs on the large side, so one that
 * allows no item proves the value empty. Estimates are immutable, and bounded in size. */
#ifndef XPISECT_XQUERY_ESTIMATE_H
#define XPISECT_XQUERY_ESTIMATE_H
#include "analyzer/xquery/program.h"
#include "analyzer/xquery/xquery.h"

/* Where a node's tree comes from, which decides the trees that a question is about. */
typedef enum {
    XPI_FROM_INPUT,       /* the user's world, with its schema */
    XPI_FROM_PARSER,      /* a new document, from parse-xml() */
    XPI_FROM_CONSTRUCTOR, /* a new tree of any shape */
    XPI_FROM_UNKNOWN      /* any of these */
} xpi_provenance;

typedef XPI_VECTOR(xpi_node_test) xpi_node_tests;

/* The nodes that `path` selects from some node of such a tree. */
typedef struct {
    xpi_provenance provenance;
    const char *file; /* INPUT: the argument of doc(), if it is known */
    const xpi_expr *path;
    size_t size; /* of the path, in nodes */
    xpi_node_test test;
    /* For a node straight from its constructor: each node in it passes one of these. Or NULL. */
    const xpi_node_tests *contents;
} xpi_origin;

enum {
    XPI_ITEMS_ATOMIC = 1,
    XPI_ITEMS_COMPOUND = 2 /* functions, maps and arrays */
};

typedef struct {
    const xpi_origin *origins; /* each node has one of them */
    size_t origin_count;
    unsigned others; /* the items that are not nodes */
    bool is_single;  /* exactly one item */
    /* An XPath expression with exactly this value, or NULL. It reads no focus, only variables. */
    const xpi_expr *term;
    const xpi_xquery_proof *emptiness; /* why it allows no item; may be NULL even so */
} xpi_estimate;

static inline bool xpi_is_nothing(const xpi_estimate *estimate)
{
    return estimate->origin_count == 0 && !estimate->others;
}

static inline bool xpi_is_only_nodes(const xpi_estimate *estimate)
{
    return estimate->origin_count > 0 && !estimate->others;
}

static inline xpi_estimate xpi_atomic_values(void)
{
    return (xpi_estimate){.others = XPI_ITEMS_ATOMIC};
}

/* The nodes of such trees that pass the test. */
xpi_origin xpi_origin_of(xpi_arena *arena, xpi_provenance provenance, xpi_node_test test);
/* The document nodes of such trees. */
xpi_origin xpi_document_origin(xpi_arena *arena, xpi_provenance provenance, const char *file);
xpi_estimate xpi_nodes_of(xpi_arena *arena, xpi_origin origin);
xpi_estimate xpi_anything(void);

/* The items of both. */
xpi_estimate xpi_join(xpi_arena *arena, const xpi_estimate *a, const xpi_estimate *b);
/* Given that the value has the type, which may be NULL. */
xpi_estimate xpi_with_type(xpi_arena *arena, xpi_estimate estimate, const xpi_sequence_type *type);

/* The kinds of node that the axis can lead to from another node. */
xpi_kinds xpi_kinds_along(xpi_axis axis);
/* The nodes that a STEP or ROOT leads to. Its predicates must not be foreign. */
xpi_estimate xpi_after_step(xpi_program *program, const xpi_estimate *from, const xpi_expr *step);
/* The items for which a predicate holds that is not foreign, and not about positions. It may be
 * NULL, for true. Only the nodes are narrowed. */
xpi_estimate xpi_after_filter(xpi_program *program, xpi_estimate from, const xpi_expr *predicate);
/* Every node of the same trees, or their tops. */
xpi_estimate xpi_whole_trees(xpi_arena *arena, const xpi_estimate *from);
xpi_estimate xpi_tree_tops(xpi_arena *arena, const xpi_estimate *from);

/* A condition that `condition` implies, which is small and has none of the `banned` traits. NULL
 * stands for true. */
const xpi_expr *xpi_weaken(xpi_program *program, const xpi_expr *condition, unsigned banned);
/* A path that selects at least as much, with no predicate that has a `banned` trait. */
const xpi_expr *xpi_widen_path(xpi_program *program, const xpi_expr *path, unsigned banned);
/* For a value that leaves the scope of variables, where they no longer have one value each. */
xpi_estimate xpi_without_variables(xpi_program *program, xpi_estimate estimate);

/* The same nodes as the origin's path, selected from the top of the tree. */
const xpi_expr *xpi_path_from_top(xpi_arena *arena, const xpi_expr *path);
/* `left/right`, where a lone `.` is left out. */
const xpi_expr *xpi_extend_path(xpi_arena *arena, const xpi_expr *left, const xpi_expr *right);
#endif
