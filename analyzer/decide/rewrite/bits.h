/* A set of up to 128 small numbers, which is one row of a bit matrix. The vector type makes `&`,
 * `|` and `~` single instructions where the machine has them. */
#ifndef XPISECT_BITS_H
#define XPISECT_BITS_H
#include <stdbool.h>
#include <stdint.h>

enum {
    XPI_BITS_WIDTH = 128
};

typedef uint64_t xpi_bits __attribute__((vector_size(16), aligned(8)));

static inline xpi_bits xpi_bit(unsigned member)
{
    uint64_t bit = UINT64_C(1) << (member % 64);
    return member < 64 ? (xpi_bits){bit, 0} : (xpi_bits){0, bit};
}

static inline bool xpi_bits_any(xpi_bits set)
{
    return (set[0] | set[1]) != 0;
}

static inline bool xpi_bits_has(xpi_bits set, unsigned member)
{
    return (member < 64 ? set[0] : set[1]) >> (member % 64) & 1;
}

static inline unsigned xpi_bits_count(xpi_bits set)
{
    return (unsigned)(__builtin_popcountll(set[0]) + (set[1] ? __builtin_popcountll(set[1]) : 0));
}

/* The least member, or XPI_BITS_WIDTH if there is none. */
static inline unsigned xpi_bits_first(xpi_bits set)
{
    if (set[0])
        return (unsigned)__builtin_ctzll(set[0]);
    return set[1] ? 64 + (unsigned)__builtin_ctzll(set[1]) : XPI_BITS_WIDTH;
}

typedef struct {
    uint64_t low, high;
    unsigned member;
} xpi_bits_cursor;

static inline xpi_bits_cursor xpi_bits_begin(xpi_bits set)
{
    return (xpi_bits_cursor){set[0], set[1], 0};
}

static inline bool xpi_bits_next(xpi_bits_cursor *cursor)
{
    if (cursor->low) {
        cursor->member = (unsigned)__builtin_ctzll(cursor->low);
        cursor->low &= cursor->low - 1;
        return true;
    }
    if (!cursor->high)
        return false;
    cursor->member = 64 + (unsigned)__builtin_ctzll(cursor->high);
    cursor->high &= cursor->high - 1;
    return true;
}

/* Loops over a copy of the set, with each member in `cursor.member`. */
#define XPI_EACH_MEMBER(cursor, set)                                                               \
    for (xpi_bits_cursor cursor = xpi_bits_begin(set); xpi_bits_next(&(cursor));)
#endif
