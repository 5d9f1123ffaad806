#include "tests/support/random.h"

#include <stdlib.h>

static uint64_t setting(const char *name, uint64_t otherwise)
{
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : otherwise;
}

test_random random_from(uint64_t seed)
{
    return (test_random){seed + setting("XPISECT_TEST_SEED", 0) * 1000003};
}

size_t random_below(test_random *random, size_t limit)
{
    /* Knuth's MMIX constants; only the high bits are good. */
    random->state = random->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)((random->state >> 32) * limit >> 32);
}

bool random_chance(test_random *random, unsigned percent)
{
    return random_below(random, 100) < percent;
}

size_t random_rounds(size_t usual)
{
    return usual * setting("XPISECT_TEST_SCALE", 1);
}
