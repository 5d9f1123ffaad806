/* A hash table from byte strings to pointers, in an arena. A zeroed map is empty.
 * `entries` is in order of insertion, so a loop over it is the same on every run, and an entry's
 * index can serve as the interned form of its key. */
#ifndef XPISECT_MAP_H
#define XPISECT_MAP_H
#include "xpath/base/vector.h"

typedef struct {
    const char *key; /* the map's own copy, followed by a NUL */
    size_t length;
    uint64_t hash;
    void *value;
} xpi_map_entry;

typedef struct {
    XPI_VECTOR(xpi_map_entry) entries;
    uint32_t *slots; /* 1 + an index into `entries`, or 0 */
    size_t slot_count;
} xpi_map;

uint64_t xpi_hash(const void *bytes, size_t length);

/* Returns NULL if the key is absent. An entry moves when another key is added. */
xpi_map_entry *xpi_map_find(const xpi_map *map, const void *key, size_t length);
/* Finds the key, or adds it with a NULL value. */
xpi_map_entry *xpi_map_insert(xpi_arena *arena, xpi_map *map, const void *key, size_t length);
/* The same, as an index into `entries`. */
size_t xpi_map_intern(xpi_arena *arena, xpi_map *map, const void *key, size_t length);

/* For keys that end in a NUL. */
void *xpi_map_get(const xpi_map *map, const char *key);
void xpi_map_put(xpi_arena *arena, xpi_map *map, const char *key, void *value);
#endif
