/* What is known of the standard functions of XPath, XQuery and XSLT without calling them. */
#ifndef XPISECT_FUNCTIONS_H
#define XPISECT_FUNCTIONS_H
#include "xpath/syntax/ast.h"

/* How much of a node in its arguments a function looks at. */
typedef enum {
    XPI_USES_VALUE,    /* it atomizes the node */
    XPI_USES_IDENTITY, /* only which node it is, or that it is there */
    XPI_USES_NAME,
    XPI_USES_SUBTREE,
    XPI_USES_TREE /* anything that can be reached from it */
} xpi_node_use;

typedef struct {
    const char *local;
    unsigned yields; /* XPI_YIELDS_* */
    xpi_node_use use;
    int focus_arity;  /* the arity at which it reads the context item; -1 for none */
    bool picks_items; /* the result is some of the items of the first argument */
} xpi_function;

/* Returns NULL for a function that is not in the fn namespace, or is not known. */
const xpi_function *xpi_standard_function(xpi_name name);
#endif
