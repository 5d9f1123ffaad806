/* Sets of a schema's types, as bits. All the sets of one schema have the same number of words. */
#ifndef XPISECT_TYPE_SET_H
#define XPISECT_TYPE_SET_H
#include "xpath/base/arena.h"

typedef uint32_t xpi_type; /* an index into the schema's types */

#define XPI_NO_TYPE UINT32_MAX

static inline uint64_t *xpi_types_new(xpi_arena *arena, size_t words)
{
    return XPI_NEW_ARRAY(arena, uint64_t, words);
}

static inline uint64_t *xpi_types_copy(xpi_arena *arena, const uint64_t *set, size_t words)
{
    return memcpy(xpi_alloc_raw(arena, words * sizeof *set), set, words * sizeof *set);
}

static inline bool xpi_types_have(const uint64_t *set, xpi_type type)
{
    return set[type / 64] >> type % 64 & 1;
}

static inline void xpi_types_add(uint64_t *set, xpi_type type)
{
    set[type / 64] |= (uint64_t)1 << type % 64;
}

static inline void xpi_types_remove(uint64_t *set, xpi_type type)
{
    set[type / 64] &= ~((uint64_t)1 << type % 64);
}

/* Returns whether `set` grew. */
static inline bool xpi_types_add_all(uint64_t *set, const uint64_t *more, size_t words)
{
    uint64_t fresh = 0;
    for (size_t i = 0; i < words; i++) {
        fresh |= more[i] & ~set[i];
        set[i] |= more[i];
    }
    return fresh != 0;
}

static inline void xpi_types_keep(uint64_t *set, const uint64_t *kept, size_t words)
{
    for (size_t i = 0; i < words; i++)
        set[i] &= kept[i];
}

static inline void xpi_types_remove_all(uint64_t *set, const uint64_t *removed, size_t words)
{
    for (size_t i = 0; i < words; i++)
        set[i] &= ~removed[i];
}

static inline bool xpi_types_meet(const uint64_t *a, const uint64_t *b, size_t words)
{
    for (size_t i = 0; i < words; i++)
        if (a[i] & b[i])
            return true;
    return false;
}

static inline bool xpi_types_within(const uint64_t *part, const uint64_t *whole, size_t words)
{
    for (size_t i = 0; i < words; i++)
        if (part[i] & ~whole[i])
            return false;
    return true;
}

static inline bool xpi_types_are_none(const uint64_t *set, size_t words)
{
    return !xpi_types_meet(set, set, words);
}

static inline size_t xpi_types_count(const uint64_t *set, size_t words)
{
    size_t count = 0;
    for (size_t i = 0; i < words; i++)
        count += (size_t)__builtin_popcountll(set[i]);
    return count;
}

/* The least member that is at least `from`, or XPI_NO_TYPE. */
static inline xpi_type xpi_types_next(const uint64_t *set, size_t words, xpi_type from)
{
    uint64_t mask = ~(uint64_t)0 << from % 64;
    for (size_t i = from / 64; i < words; i++, mask = ~(uint64_t)0)
        if (set[i] & mask)
            return (xpi_type)(i * 64 + (size_t)__builtin_ctzll(set[i] & mask));
    return XPI_NO_TYPE;
}

#define XPI_EACH_MEMBER(type, set, words)                                                          \
    for (xpi_type type = xpi_types_next(set, words, 0); (type) != XPI_NO_TYPE;                     \
         (type) = xpi_types_next(set, words, (type) + 1))
#endif
