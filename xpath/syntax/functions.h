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
    /* In XQuery, a digit each, and `+` for any more; "" if XSLT alone has it. */
    const char *arities;
    unsigned yields; /* XPI_YIELDS_* */
    xpi_node_use use;
    int focus_arity;  /* the arity at which it reads the context item; -1 for none */
    bool picks_items; /* the result is some of the items of the first argument */
} xpi_function;

/* Returns NULL for a function that is not in the fn namespace, or is not known. */
const xpi_function *xpi_standard_function(xpi_name name);

/* Whether XQuery 3.1 has the function, in any of its namespaces. */
bool xpi_is_built_in_function(xpi_name name, size_t arity);

/* Where the name of a type may stand. */
enum {
    XPI_TYPE_OF_ITEMS = 1, /* in a sequence type */
    XPI_TYPE_OF_CASTS = 2,
    XPI_TYPE_OF_NODES = 4 /* in element() and attribute() */
};

/* The places where it may, with no schema imported; 0 for a name that is not known. */
unsigned xpi_built_in_type(xpi_name name);
#endif
