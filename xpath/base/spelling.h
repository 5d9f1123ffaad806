/* Finds the name that a misspelt one was meant to be. */
#ifndef XPISECT_SPELLING_H
#define XPISECT_SPELLING_H
#include <stddef.h>

/* Start with `xpi_speller speller = {.word = word};`. */
typedef struct {
    const char *word;
    const char *best; /* NULL until a candidate is close enough; the first wins a tie */
    size_t distance;
} xpi_speller;

/* Close enough is one edit for every three bytes, and at most three, with case ignored. To swap
 * two neighbours is one edit. The word itself is never the answer. */
void xpi_speller_consider(xpi_speller *speller, const char *candidate);
#endif
