/* XPath's regular expressions, by backtracking. Categories, back-references, class subtraction and
 * repeats of what may be empty are unsupported, and so is all that is not well-formed. */
#ifndef XPISECT_EVALUATOR_REGEX_H
#define XPISECT_EVALUATOR_REGEX_H
#include "xpath/model/evaluator/evaluator.h"

enum {
    XPI_REGEX_GROUPS = 10 /* with the whole match, which is group 0 */
};

typedef struct xpi_regex xpi_regex;

/* The start and the end of each group; NULL for one that took no part. */
typedef struct {
    const char *at[2 * XPI_REGEX_GROUPS];
} xpi_regex_match;

/* The flags are any of `i` and `s`. */
const xpi_regex *xpi_regex_compile(xpi_evaluator *ev, const char *pattern, const char *flags);

/* The first match in `text` that starts at `from` or later. */
bool xpi_regex_find(xpi_evaluator *ev, const xpi_regex *regex, const char *text, const char *from,
                    xpi_regex_match *match);
#endif
