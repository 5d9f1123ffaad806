#ifndef XPISECT_KEYS_H
#define XPISECT_KEYS_H
#include "xpisect.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- XML keys ----
 * Of the options, the namespaces, the catalogs, the budget and the timeout apply. */

typedef struct xpisect_keys xpisect_keys;
typedef struct xpisect_key_check xpisect_key_check;
typedef struct xpisect_redundancy xpisect_redundancy;
typedef struct xpisect_propagation xpisect_propagation;

/* Reads one key a line, such as (//book, (chapter, {@number})), or the xs:key declarations of an
 * XML Schema. `root` names a schema's document element; with NULL it is the one global element that
 * nothing refers to. A set never changes: it may outlive the analyzer, and serve several at once.
 */
XPISECT_API xpisect_keys *xpisect_keys_read(xpisect *analyzer, const char *path, const char *root);
XPISECT_API xpisect_keys *xpisect_keys_parse(xpisect *analyzer, const char *text, const char *root);
XPISECT_API void xpisect_keys_free(xpisect_keys *keys);

/* The set that xpisect_set_keys() read, until it is called again; or NULL. */
XPISECT_API const xpisect_keys *xpisect_keys_in_force(const xpisect *analyzer);

XPISECT_API size_t xpisect_keys_count(const xpisect_keys *keys);
/* A key in its standard spelling, and where it was declared. */
XPISECT_API const char *xpisect_keys_text(const xpisect_keys *keys, size_t key);
XPISECT_API const char *xpisect_keys_file(const xpisect_keys *keys, size_t key);
XPISECT_API size_t xpisect_keys_line(const xpisect_keys *keys, size_t key);
/* The prefixes that the set declares. Returns false past the last one. Here and below, any pointer
 * to fill in may be NULL. */
XPISECT_API bool xpisect_keys_namespace(const xpisect_keys *keys, size_t index, const char **prefix,
                                        const char **uri);
/* The constraints of a schema that the set does not cover in full. */
XPISECT_API bool xpisect_keys_omission(const xpisect_keys *keys, size_t index, const char **name,
                                       const char **reason, const char **file, size_t *line);

/* Does every document that satisfies the set satisfy the key? Yes comes with a core, whose keys are
 * all needed, and a derivation. No comes with a witness, which satisfies the set and breaks the
 * key. The result lasts no longer than the set. */
XPISECT_API const xpisect_result *xpisect_keys_implies(xpisect *analyzer, const xpisect_keys *keys,
                                                       const char *key);
/* Is the path absent from every document that satisfies the set? Answers as above. */
XPISECT_API const xpisect_result *xpisect_keys_prevents(xpisect *analyzer, const xpisect_keys *keys,
                                                        const char *path);
/* A step of such a derivation: the name of a rule, the key of the set that it brings in (or NULL),
 * and the key that it concludes. */
XPISECT_API bool xpisect_result_key_step(const xpisect_result *result, size_t index,
                                         const char **rule, const char **premise,
                                         const char **conclusion);

/* Checks a document, in time linear in its size. Of the violations, all are counted and the first
 * `limit` are kept. */
XPISECT_API const xpisect_key_check *xpisect_keys_check(xpisect *analyzer, const xpisect_keys *keys,
                                                        const char *path, size_t limit);
XPISECT_API size_t xpisect_key_check_violation_count(const xpisect_key_check *check);
/* How many nodes were targets of a key. None may mean a misspelt path, or a missing namespace. */
XPISECT_API size_t xpisect_key_check_target_count(const xpisect_key_check *check, size_t key);
/* A violation, in document order: the index of its key, one sentence, and the place of the start
 * tag of the target (or of the element that owns it). */
XPISECT_API bool xpisect_key_check_violation(const xpisect_key_check *check, size_t index,
                                             size_t *key, const char **message, size_t *line,
                                             size_t *column);
/* The earlier target that it clashes with. Returns false if it is a missing attribute instead. */
XPISECT_API bool xpisect_key_check_clash(const xpisect_key_check *check, size_t index, size_t *line,
                                         size_t *column);

/* Finds the keys that the others imply. Here and for propagation, a spent budget or a timeout gives
 * a report with nothing but its reason. */
XPISECT_API const xpisect_redundancy *xpisect_keys_redundant(xpisect *analyzer,
                                                             const xpisect_keys *keys);
XPISECT_API const char *xpisect_redundancy_reason(const xpisect_redundancy *report);
/* The index of such a key in the set. Those that are `removable` can all go at once; each of the
 * rest is implied only with the help of one that goes. */
XPISECT_API bool xpisect_redundancy_key(const xpisect_redundancy *report, size_t index, size_t *key,
                                        bool *removable);
/* The indexes of the keys that imply it. It may need none. */
XPISECT_API bool xpisect_redundancy_premise(const xpisect_redundancy *report, size_t index,
                                            size_t premise, size_t *key);

/* Reads a shredding mapping, and finds what the keys guarantee of each of its relations. */
XPISECT_API const xpisect_propagation *
xpisect_keys_propagate(xpisect *analyzer, const xpisect_keys *keys, const char *mapping_path);
XPISECT_API const char *xpisect_propagation_reason(const xpisect_propagation *report);
XPISECT_API const char *xpisect_propagation_relation(const xpisect_propagation *report,
                                                     size_t relation);
/* The fields that are null in every row. */
XPISECT_API const char *xpisect_propagation_null_field(const xpisect_propagation *report,
                                                       size_t relation, size_t index);
/* A minimum cover of the functional dependencies among the other fields: how many it has, and the
 * fields on the left and the right of each. The left may be empty. */
XPISECT_API size_t xpisect_propagation_dependency_count(const xpisect_propagation *report,
                                                        size_t relation);
XPISECT_API const char *xpisect_propagation_left_field(const xpisect_propagation *report,
                                                       size_t relation, size_t dependency,
                                                       size_t index);
XPISECT_API const char *xpisect_propagation_right_field(const xpisect_propagation *report,
                                                        size_t relation, size_t dependency,
                                                        size_t index);

#ifdef __cplusplus
}
#endif
#endif
