/* What is asked, in terms of syntax trees. Every question is whether a witness exists: a tree, a
 * context node and a node that is sought. */
#ifndef XPISECT_QUESTION_H
#define XPISECT_QUESTION_H
#include "xpath/model/tree.h"
#include "xpath/syntax/ast.h"

typedef struct xpi_schema xpi_schema;

typedef enum {
    XPI_ASK_INTERSECT, /* sought: a node that every query selects */
    XPI_ASK_COVER,     /* sought: a node that the first selects, and none of the others */
    XPI_ASK_EQUIV      /* sought: a node that exactly one of the two selects */
} xpi_ask;

/* Something that is true of every tree that counts, such as a key. */
typedef struct {
    const xpi_expr *condition; /* holds at the top node */
    const char *label;         /* how a core names it */
} xpi_assumption;

/* Which trees count. Zeroed, it means all documents, under both versions of XPath. */
typedef struct {
    xpi_trees trees;
    xpi_version version;
    const xpi_schema *schema; /* with its choice of root; may be NULL */
    const xpi_assumption *assumptions;
    size_t assumption_count;
    /* For what assumptions cannot say. Gets a finished tree before it is replayed, may add to it or
     * change its values, and returns whether it counts. May be NULL. */
    bool (*admit)(const void *data, xpi_arena *arena, xpi_node *root);
    const void *admit_data;
} xpi_world;

typedef struct {
    xpi_ask ask;
    const xpi_expr *const *queries; /* all evaluated from the context node */
    size_t query_count;
    const xpi_expr *context; /* selects the context node from the top node; NULL for any node */
    xpi_world world;
} xpi_question;
#endif
