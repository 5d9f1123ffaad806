/* Small random DTDs over the names of random queries, and their valid documents. Validity is
 * judged with POSIX regular expressions, apart from the library's automata. */
#ifndef XPISECT_TEST_RANDOM_DTD_H
#define XPISECT_TEST_RANDOM_DTD_H
#include "tests/support/brute_force.h"

#include <regex.h>

enum {
    DTD_NAMES = 3,
    DTD_ATTRIBUTES = 2
};

typedef struct {
    const char *text;
    const char *root; /* may be NULL */
    struct {
        /* Over their names; blank text is ` `, other text `T`, and the rest `?`. */
        regex_t children;
        const struct attribute_rule *attributes[DTD_ATTRIBUTES];
    } elements[DTD_NAMES];
} test_dtd;

/* It lives as long as the arena. */
const test_dtd *random_dtd(xpi_arena *arena, test_random *random);

bool dtd_allows(xpi_arena *arena, const test_dtd *dtd, const xpi_node *root);

/* Every valid arrangement of up to four elements, and a sample of those of up to eight, each with
 * some choices of attributes, text and comments. */
test_forest valid_documents(xpi_arena *arena, test_random *random, const test_dtd *dtd);
#endif
