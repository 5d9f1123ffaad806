/* Growable arrays in an arena. A zeroed vector is empty. */
#ifndef XPISECT_VECTOR_H
#define XPISECT_VECTOR_H
#include "xpath/base/arena.h"

#define XPI_VECTOR(type)                                                                           \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Returns a larger copy of `items`, and updates `capacity`. */
void *xpi_vector_grow(xpi_arena *arena, const void *items, size_t *capacity, size_t item_size);

/* `vector` is a pointer, and is evaluated more than once. The value must not push to it. */
#define XPI_PUSH(arena, vector, ...)                                                               \
    do {                                                                                           \
        if ((vector)->count == (vector)->capacity)                                                 \
            (vector)->items = xpi_vector_grow(arena, (vector)->items, &(vector)->capacity,         \
                                              sizeof *(vector)->items);                            \
        (vector)->items[(vector)->count] = (__VA_ARGS__);                                          \
        (vector)->count++;                                                                         \
    } while (0)
#endif
