/* The side of a DTD that is libxml2's: parsing it, and validating against it. */
#ifndef XPISECT_DTD_LOAD_H
#define XPISECT_DTD_LOAD_H
#include "xpath/base/error.h"
#include "xpath/model/schema.h"

#include <libxml/tree.h>
#include <pthread.h>

typedef struct {
    const char *path;
    xmlDocPtr document; /* its external subset is the DTD */
    /* libxml2 compiles a content model into the DTD when it first validates with it. */
    pthread_mutex_t lock;
} xpi_loaded_dtd;

/* It lives as long as `arena`. Returns NULL after an error. */
xpi_loaded_dtd *xpi_dtd_load(xpi_arena *arena, const char *source, const char *const *catalogs,
                             xpi_error *error);

/* For the declaration of an element or an attribute. */
xpi_declared_at xpi_dtd_place(const xmlNode *declaration);

/* A schema's `validate`, where its `validator` is an xpi_loaded_dtd. */
const char *xpi_dtd_validate(const xpi_schema *schema, xpi_arena *arena, const char *xml);
#endif
