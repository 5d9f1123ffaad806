/* Parsing XQuery 3.1 with the Update Facility 3.0. A variable that no enclosing expression binds
 * has no binding in the tree: it is global, and known by its name. */
#ifndef XPISECT_MODULE_H
#define XPISECT_MODULE_H
#include "xpath/base/map.h"
#include "xpath/syntax/parse.h"

#define XPI_LOCAL_NAMESPACE "http://www.w3.org/2005/xquery-local-functions"
#define XPI_ERR_NAMESPACE "http://www.w3.org/2005/xqt-errors"

typedef struct {
    unsigned visibility_count; /* of %public and %private */
    bool is_private;
    bool is_foreign; /* has one that only some processor knows, which may then call or bind it */
} xpi_annotations;

typedef struct {
    xpi_name name;
    xpi_span span; /* of the name */
    xpi_annotations annotations;
    const xpi_extended *signature; /* as that of an inline function */
    const xpi_expr *body;          /* NULL if it is external */
} xpi_function_declaration;

/* A variable, or the context item. */
typedef struct {
    xpi_name name;
    xpi_span span;
    const xpi_sequence_type *type; /* may be NULL */
    const xpi_expr *value;         /* may be NULL; only a default if it is external */
    bool is_external;
} xpi_variable_declaration;

/* One location of an imported module. */
typedef struct {
    const char *uri;
    const char *prefix;   /* may be NULL */
    const char *location; /* NULL if the import gives none */
    xpi_span span;
} xpi_import;

typedef struct {
    const char *uri;      /* of a library module; NULL for a main one */
    const xpi_expr *body; /* NULL for a library module */
    const char *encoding; /* as declared, or NULL */
    xpi_span encoding_span;
    XPI_VECTOR(xpi_import) imports;
    XPI_VECTOR(xpi_variable_declaration) variables;
    XPI_VECTOR(xpi_function_declaration) functions;
    const xpi_variable_declaration *context_item; /* may be NULL */
    xpi_map local_names; /* of the variables that expressions bind; by xpi_variable_key() */
    XPI_VECTOR(xpi_span) comments;                      /* in order; neighbours share one span */
    const char *element_namespace, *function_namespace; /* the defaults */
    /* A default collation, or types from a schema, may change what a comparison means. */
    bool changes_comparisons;
    bool has_inner_namespaces; /* a constructor declares one */
} xpi_module;

/* Text that is equal for equal names. */
const char *xpi_variable_key(xpi_arena *arena, xpi_name name);

/* Returns NULL after a SYNTAX or LIMIT error. Lines must end in LF. Of `context`, which may be
 * NULL, only the prefixes count. */
const xpi_module *xpi_parse_module(xpi_arena *arena, const char *text, size_t length,
                                   const xpi_static_context *context, xpi_error *error);
#endif
