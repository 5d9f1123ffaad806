#include "xpath/base/vector.h"

void *xpi_vector_grow(xpi_arena *arena, const void *items, size_t *capacity, size_t item_size)
{
    size_t used = *capacity * item_size;
    if (used > SIZE_MAX / 4)
        xpi_arena_exhausted(arena);
    size_t larger = *capacity ? *capacity * 2 : 4;
    void *copy = xpi_alloc_raw(arena, larger * item_size);
    if (used)
        memcpy(copy, items, used);
    *capacity = larger;
    return copy;
}
