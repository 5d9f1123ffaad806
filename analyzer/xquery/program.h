/* A module with all that it imports, and what can be told of its expressions without a solver. */
#ifndef XPISECT_XQUERY_PROGRAM_H
#define XPISECT_XQUERY_PROGRAM_H
#include "xpath/base/map.h"
#include "xpath/base/source.h"
#include "xpath/syntax/module.h"

typedef struct {
    const xpi_source *source;
    const xpi_module *module;
} xpi_unit;

typedef struct xpi_routine {
    const xpi_function_declaration *declaration;
    const xpi_unit *unit;
    size_t index; /* in `routines` */
    bool has_effects;
    XPI_VECTOR(struct xpi_routine *) callers;
} xpi_routine;

typedef struct {
    xpi_arena *arena;
    XPI_VECTOR(const xpi_unit *) units; /* the first imports the others */
    xpi_map routines;                   /* to xpi_routine, by name and arity */
    xpi_map traits;                     /* by the address of an expression */
    /* Bounds the memory of a pass. Once it is spent, a step leads to nodes of unknown origin. */
    int64_t detail_left;
    unsigned varying_context; /* the XPI_STATIC_* that differ from place to place */
    bool changes_comparisons;
    bool has_try;
    bool calls_by_name; /* it may call any function through a name that it computes */
} xpi_program;

/* Parses the source and what it imports. Returns NULL after an error, which has its place. */
xpi_program *xpi_program_load(xpi_arena *arena, const xpi_source *source,
                              const xpi_static_context *names, xpi_error *error);

/* Of a call, partial call or function name; NULL for other expressions. */
const xpi_name *xpi_function_named_by(const xpi_expr *expr);
/* The declared function that the expression names, or NULL. */
xpi_routine *xpi_routine_of(const xpi_program *program, const xpi_expr *expr);

/* Whether the function is in the namespace fn, math, map, array or xs. */
bool xpi_is_built_in(xpi_name name);

/* What an expression holds, at any depth. */
enum {
    XPI_HAS_FOREIGN = 1,    /* what is not XPath, or may not mean what the engines take it to */
    XPI_HAS_EFFECTS = 2,    /* an update, error(), trace(), or a call that may do anything */
    XPI_HAS_UNDECLARED = 4, /* a call that only a processor can tell from a mistake */
    XPI_HAS_VARIABLES = 8
};

typedef struct {
    unsigned flags;
    uint32_t size; /* in nodes, as if none were shared; it saturates */
} xpi_traits;

/* Remembers its answers, so `expr` must last as long as the program. */
xpi_traits xpi_traits_of(xpi_program *program, const xpi_expr *expr);

/* Whether a small predicate or step, on a node, surely raises no error. */
bool xpi_never_fails(xpi_program *program, const xpi_expr *expr);

/* Sets `has_effects` of each routine, `has_try` and `calls_by_name`. */
void xpi_find_effects(xpi_program *program);
#endif
