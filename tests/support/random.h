/* Seeded random numbers, the same on every machine, for property tests. */
#ifndef XPISECT_TEST_RANDOM_H
#define XPISECT_TEST_RANDOM_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} test_random;

/* The environment variable XPISECT_TEST_SEED is added to `seed`, to draw fresh cases. */
test_random random_from(uint64_t seed);
size_t random_below(test_random *random, size_t limit);
bool random_chance(test_random *random, unsigned percent);

/* `usual`, times the environment variable XPISECT_TEST_SCALE, for a longer run. */
size_t random_rounds(size_t usual);

#define RANDOM_PICK(random, array) ((array)[random_below(random, sizeof(array) / sizeof *(array))])
#endif
