/* Small sets of numbers, as values: depths along a path, or the fields of a relation. */
#ifndef XPISECT_KEYS_BITS_H
#define XPISECT_KEYS_BITS_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    XPI_BITS_WORDS = 8,
    XPI_BITS_LIMIT = XPI_BITS_WORDS * 64
};

typedef struct {
    uint64_t words[XPI_BITS_WORDS];
} xpi_bits;

static inline bool xpi_bits_has(const xpi_bits *bits, size_t member)
{
    return bits->words[member / 64] >> (member % 64) & 1;
}

static inline void xpi_bits_add(xpi_bits *bits, size_t member)
{
    bits->words[member / 64] |= UINT64_C(1) << (member % 64);
}

static inline void xpi_bits_remove(xpi_bits *bits, size_t member)
{
    bits->words[member / 64] &= ~(UINT64_C(1) << (member % 64));
}

static inline xpi_bits xpi_bits_only(size_t member)
{
    xpi_bits bits = {0};
    xpi_bits_add(&bits, member);
    return bits;
}

/* The least member that is `from` or more; XPI_BITS_LIMIT if there is none. */
static inline size_t xpi_bits_next(const xpi_bits *bits, size_t from)
{
    for (; from < XPI_BITS_LIMIT; from = (from / 64 + 1) * 64) {
        uint64_t later = bits->words[from / 64] >> (from % 64);
        if (later)
            return from + (size_t)__builtin_ctzll(later);
    }
    return XPI_BITS_LIMIT;
}

#define XPI_EACH_BIT(member, bits)                                                                 \
    for (size_t member = xpi_bits_next(bits, 0); (member) < XPI_BITS_LIMIT;                        \
         (member) = xpi_bits_next(bits, (member) + 1))

static inline bool xpi_bits_is_empty(const xpi_bits *bits)
{
    return xpi_bits_next(bits, 0) == XPI_BITS_LIMIT;
}

static inline xpi_bits xpi_bits_union(xpi_bits a, xpi_bits b)
{
    for (size_t i = 0; i < XPI_BITS_WORDS; i++)
        a.words[i] |= b.words[i];
    return a;
}

static inline xpi_bits xpi_bits_minus(xpi_bits a, xpi_bits b)
{
    for (size_t i = 0; i < XPI_BITS_WORDS; i++)
        a.words[i] &= ~b.words[i];
    return a;
}

static inline xpi_bits xpi_bits_common(xpi_bits a, xpi_bits b)
{
    return xpi_bits_minus(a, xpi_bits_minus(a, b));
}

static inline bool xpi_bits_meet(xpi_bits a, xpi_bits b)
{
    xpi_bits common = xpi_bits_common(a, b);
    return !xpi_bits_is_empty(&common);
}

static inline bool xpi_bits_within(xpi_bits a, xpi_bits b)
{
    xpi_bits outside = xpi_bits_minus(a, b);
    return xpi_bits_is_empty(&outside);
}
#endif
