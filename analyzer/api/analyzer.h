/* What lies behind the public handles, for the files that define public functions.
 *
 * A public function packs its arguments into a struct and passes its body to xpi_enter(), which
 * gives the body an empty arena and a trap. What the body allocates there is what the caller
 * borrows, so a report needs no _free function. */
#ifndef XPISECT_ANALYZER_H
#define XPISECT_ANALYZER_H
#include "analyzer/decide/decide.h"
#include "analyzer/include/xpisect.h"

struct xpisect_error {
    xpi_error cause;
    int query;        /* an index, XPISECT_CONTEXT_QUERY or XPISECT_NO_QUERY */
    const char *text; /* the argument that `cause.span` is in, or NULL; copy it into the arena */
};

/* Both strings come from malloc(). */
typedef struct {
    char *prefix, *uri;
} xpi_bound_prefix;

struct xpisect {
    xpi_arena *arena;    /* of the running call, or of the last one */
    xpisect_error error; /* a body that fails fills this in */
    xpi_decider *decider;

    xpi_world world;
    xpi_effort effort;
    char *context;
    bool reads_patterns;
    xpi_bound_prefix *prefixes; /* sorted by prefix */
    size_t prefix_count;
    char **catalogs; /* NULL, or ended by a NULL; from malloc() */
    /* What `world` points into; see xpi_keep(). */
    xpi_arena *schema_memory, *keys_memory;

    xpi_trap trap;
    xpi_arena home;
    /* Calls take turns at these, so that an argument may be borrowed from the last result. */
    xpi_arena turns[2];
};

/* Runs `body` with a cleared error and an empty `analyzer->arena`. Returns false if the analyzer is
 * NULL, if the body does, or if memory runs out. A body must not call a public function. */
bool xpi_enter(xpisect *analyzer, bool (*body)(xpisect *analyzer, void *data), void *data);

/* Fails with a `request` error and returns false. `message` is a literal or lives in the arena. It
 * needs no trap, and accepts a NULL analyzer. */
bool xpi_refuse(xpisect *analyzer, const char *message);

/* The same for memory that malloc() would not give. */
bool xpi_lack_memory(xpisect *analyzer);

/* Ends a call that needed no xpi_enter(): clears the error, and returns whether there is an
 * analyzer. */
bool xpi_accept(xpisect *analyzer);

/* Replaces `*memory` by an arena that holds what `load` allocates, if `load` succeeds. The old one
 * is freed then, so `load` updates what pointed into it as its last step. It runs under
 * xpi_enter(). */
bool xpi_keep(xpisect *analyzer, xpi_arena **memory,
              bool (*load)(xpisect *analyzer, xpi_arena *arena, void *data), void *data);

/* Frees what xpi_keep() made; accepts NULL. */
void xpi_free_kept(xpi_arena *memory);

/* The URI that the user, or else the schema, bound the prefix to; or NULL. For "", the namespace of
 * unprefixed element names. */
const char *xpi_bound_uri(const xpisect *analyzer, const char *prefix, size_t length);
#endif
