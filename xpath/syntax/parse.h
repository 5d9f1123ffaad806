/* Parsing XPath 3.1 and XSLT patterns. The tree is allocated in the arena and does not point into
 * the text, which need not end in a NUL. It does point to what the callbacks return. */
#ifndef XPISECT_PARSE_H
#define XPISECT_PARSE_H
#include "xpath/base/vector.h"
#include "xpath/syntax/ast.h"

#define XPI_MATH_NAMESPACE XPI_FN_NAMESPACE "/math"
#define XPI_MAP_NAMESPACE XPI_FN_NAMESPACE "/map"
#define XPI_ARRAY_NAMESPACE XPI_FN_NAMESPACE "/array"
/* Followed by an unbound prefix, this is the namespace that stands in for it. */
#define XPI_UNBOUND_NAMESPACE "urn:xpisect:prefix:"

typedef XPI_VECTOR(const char *) xpi_prefixes;

/* Zeroed, it means 3.1 syntax, the predeclared prefixes alone, and free variables. */
typedef struct {
    /* XPI_XPATH_1 accepts all of 3.1, and also what only 1.0 allows, such as `1 < 2 < 3`. Where the
     * grammars differ, as on `a = b < c` and `-a | b`, it groups as 1.0 does. */
    xpi_version version;
    /* Returns the prefix's URI, or NULL. It is not asked about `xml`. Where it has no answer, fn,
     * xs, math, map and array have their usual meanings. May be NULL. */
    const char *(*resolve_prefix)(void *data, const char *prefix);
    /* For a variable that the expression does not bind itself. Returns NULL if the host does not
     * know it either. May be NULL. */
    const xpi_binding *(*resolve_variable)(void *data, xpi_name name);
    void *data;
    const char *default_element_namespace; /* NULL for none */
    /* If NULL, an unbound prefix is an error. Otherwise it stands for a namespace of its own, and
     * is added here, in the parser's arena, unless it is here already. */
    xpi_prefixes *unbound_prefixes;
} xpi_static_context;

/* These return NULL after a SYNTAX or LIMIT error. `context` may be NULL. */
const xpi_expr *xpi_parse_xpath(xpi_arena *arena, const char *text, size_t length,
                                const xpi_static_context *context, xpi_error *error);
/* Accepts the patterns of XSLT 1.0 to 3.0, and returns an XPI_EXPR_PATTERN. */
const xpi_expr *xpi_parse_pattern(xpi_arena *arena, const char *text, size_t length,
                                  const xpi_static_context *context, xpi_error *error);
#endif
