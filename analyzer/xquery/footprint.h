/* What a query reads of its input, and what an update changes. Both are said of the trees as they
 * are before the update. */
#ifndef XPISECT_XQUERY_FOOTPRINT_H
#define XPISECT_XQUERY_FOOTPRINT_H
#include "analyzer/xquery/estimate.h"
#include "xpath/syntax/functions.h"

typedef struct {
    const xpi_unit *unit;
    const xpi_expr *expr; /* NULL for no place */
} xpi_site;

/* A step that is taken from the nodes, or else a look at the nodes themselves. */
typedef struct {
    xpi_site site;
    xpi_origin nodes;
    const xpi_step *step;
    bool is_deep; /* the step comes after `//` */
    /* If it does not hold at a node that the step finds, that node adds nothing. May be NULL. */
    const xpi_expr *relevance;
    xpi_node_use use;    /* where there is no step */
    bool may_be_outside; /* the nodes may have been handed to the query, not found by it */
} xpi_read;

typedef enum {
    XPI_REMOVES,
    XPI_MERGES, /* text nodes that become neighbours */
    XPI_INSERTS,
    XPI_RENAMES,
    XPI_SETS_VALUE,
    XPI_BINDS_PREFIX /* which the element's descendants inherit */
} xpi_change_kind;

typedef struct {
    xpi_site site;
    xpi_change_kind kind;
    xpi_origin target; /* INSERTS: the parent of the new nodes */
    /* INSERTS: each new child or attribute passes a test of `added`, and each node in those one of
     * `contents`. RENAMES: `added` has the new name. */
    xpi_node_tests added, contents;
} xpi_change;

typedef struct {
    XPI_VECTOR(xpi_read) reads;
    XPI_VECTOR(xpi_change) changes;
    xpi_site unknown_read, unknown_change; /* something that may read, or change, anything */
    xpi_site update;                       /* an update that the main module's body makes */
    bool has_outside_nodes;                /* from an external variable or a collection */
    bool is_coarse;                        /* the module was too large to follow in detail */
} xpi_footprint;

/* `program` has a main module. */
xpi_footprint xpi_footprint_of(xpi_program *program, const xpi_xquery_options *options);
#endif
