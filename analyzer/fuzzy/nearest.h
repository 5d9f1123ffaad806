/* What a dead expression probably meant, going by sample documents. It is a hint and no proof. */
#ifndef XPISECT_FUZZY_NEAREST_H
#define XPISECT_FUZZY_NEAREST_H
#include "xpath/syntax/ast.h"

/* Only the distinct paths of the documents are kept, so a look-up is cheap at any size. */
typedef struct xpi_sample xpi_sample;

/* Returns NULL if a document cannot be read. */
const xpi_sample *xpi_sample_read(xpi_arena *arena, const char *const *paths, size_t count,
                                  xpi_error *error);

typedef struct {
    const char *path; /* such as /book/info/title, with the sample's prefixes; NULL for none */
    const char *uri;  /* the namespace of its last name; "" for none */
    const char *file; /* where it first occurs */
    unsigned line;
    const char *sentence; /* "in the sample, the nearest is ...", with no full stop */
} xpi_nearest;

/* The real path that comes nearest to `expr`, which is any expression or pattern. `context` selects
 * or matches its context node, and may be NULL. Only the local names of steps count, and a name
 * that the sample lacks stands for the one spelled most like it. */
xpi_nearest xpi_sample_nearest(xpi_arena *arena, const xpi_sample *sample, const xpi_expr *context,
                               const xpi_expr *expr);
#endif
