/* Checking a document against keys, in one pass and in time linear in the document. */
#ifndef XPISECT_KEYS_CHECK_H
#define XPISECT_KEYS_CHECK_H
#include "analyzer/keys/key.h"
#include "xpath/model/tree.h"
#include "xpath/model/xml_reader.h"

/* A target that lacks an attribute, or that clashes with an earlier one. Each element breaks each
 * key at most once. */
typedef struct {
    size_t key;                     /* an index */
    const xpi_xml_element *element; /* the target, or its owner */
    const xpi_label *missing;       /* NULL for a clash */
    unsigned first_line, first_column;
    const char *const *values; /* of a clash: one for each of the key's attributes */
} xpi_key_breach;

/* The breach lasts only for the call. */
typedef void (*xpi_breach_handler)(void *data, const xpi_key_breach *breach);

typedef struct xpi_key_checker xpi_key_checker;

/* A prefix that `scope` leaves unbound matches the names that are written with it. */
xpi_key_checker *xpi_key_checker_new(xpi_arena *arena, const xpi_key_scope *scope,
                                     const xpi_key_list *keys, xpi_breach_handler on_breach,
                                     void *data);

/* What to give the XML reader. */
xpi_xml_handler xpi_key_checker_handler(xpi_key_checker *checker);
/* Reads a finished tree instead. The line of a node is its `order`. */
void xpi_key_checker_read_tree(xpi_key_checker *checker, const xpi_node *root);

/* How many nodes were targets of the key. */
size_t xpi_key_checker_targets(const xpi_key_checker *checker, size_t key);

bool xpi_keys_hold(xpi_arena *arena, const xpi_key_scope *scope, const xpi_key_list *keys,
                   const xpi_node *root);
#endif
