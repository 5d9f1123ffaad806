/* XML keys, as in Davidson, Fan and Hara. The key (Q, (P, S)) holds if, for each context that Q
 * reaches from the document element, every target that P reaches from there has the attributes S,
 * and no two targets agree on all of them. With S empty, there is at most one target. */
#ifndef XPISECT_KEYS_KEY_H
#define XPISECT_KEYS_KEY_H
#include "xpath/base/map.h"
#include "xpath/base/name.h"
#include "xpath/base/source.h"

enum {
    XPI_MAX_KEY_STEPS = 250, /* in one path; `//` counts as a step */
    XPI_MAX_KEY_ATTRIBUTES = 250,
    XPI_MAX_KEYS = 100000
};

/* A name of elements or attributes. Within a scope, equal names are one object. */
typedef struct xpi_label xpi_label;
struct xpi_label {
    xpi_name name;
    size_t number;             /* from 0, through the outer scopes too */
    const xpi_label *namesake; /* the next with the same local name */
};

/* Labels and prefixes. A question adds its own in an inner scope, so a set never changes. */
typedef struct xpi_key_scope xpi_key_scope;
struct xpi_key_scope {
    const xpi_key_scope *outer;
    xpi_map labels; /* by local name */
    size_t label_count;
    xpi_map prefixes; /* to URIs; "" is for unprefixed element names */
    XPI_VECTOR(const char *) unbound_prefixes;
};

typedef struct {
    const xpi_label *const *steps; /* NULL stands for `//`: any number of elements, or none */
    size_t length;
    const xpi_label *attribute; /* after the steps, or NULL */
} xpi_key_path;

typedef struct {
    xpi_key_path context, target;       /* only the target may end in an attribute */
    const xpi_label *const *attributes; /* distinct; none if the target ends in an attribute */
    size_t attribute_count;
    const char *text;
    const char *file; /* may be NULL */
    unsigned line;
} xpi_key;

typedef XPI_VECTOR(const xpi_key *) xpi_key_list;

/* A constraint of an XML Schema that is no key of this class, or only in part. */
typedef struct {
    const char *name, *reason, *file;
    unsigned line;
} xpi_key_omission;

typedef struct xpi_keys {
    xpi_key_scope scope;
    xpi_key_list list;
    XPI_VECTOR(xpi_key_omission) omissions;
} xpi_keys;

xpi_key_scope xpi_key_scope_inside(const xpi_key_scope *outer);
/* These return NULL if no scope has it. */
const char *xpi_key_scope_uri(const xpi_key_scope *scope, const char *prefix);
const xpi_label *xpi_label_find(const xpi_key_scope *scope, xpi_name name);
/* Copies the name if it is new. */
const xpi_label *xpi_label_intern(xpi_arena *arena, xpi_key_scope *scope, xpi_name name);
/* A name in no namespace that no label has: `stem`, perhaps with a number. */
xpi_name xpi_key_fresh_name(xpi_arena *arena, const xpi_key_scope *scope, const char *stem);

bool xpi_key_has_attribute(const xpi_key *key, const xpi_label *attribute);
/* `first`, which has no attribute, and then `second`. */
xpi_key_path xpi_key_path_join(xpi_arena *arena, xpi_key_path first, xpi_key_path second);

/* In the syntax of a keys file. */
const char *xpi_label_text(xpi_arena *arena, const xpi_label *label);
const char *xpi_key_path_text(xpi_arena *arena, xpi_key_path path);
const char *xpi_key_text(xpi_arena *arena, const xpi_key *key);
#endif
