/* Reasoning about claims on one subject. A conflict is a proof; a search that fails is none. */
#ifndef XPISECT_VALUE_SEARCH_H
#define XPISECT_VALUE_SEARCH_H
#include "xpath/formula/value_test.h"

/* Whether no value meets the claims, under any version that their tests stand for. */
bool xpi_claims_conflict(xpi_arena *arena, const xpi_claim *claims, size_t count);

/* Numbers that stand for all numbers as far as the claims can tell, the plainest first. */
typedef XPI_VECTOR(double) xpi_numbers;
xpi_numbers xpi_telling_numbers(xpi_arena *arena, const xpi_claim *claims, size_t count,
                                xpi_version version);

typedef struct {
    bool (*accepts)(void *data, const char *text); /* may be NULL */
    void *data;
} xpi_text_filter;

/* A short string that meets the claims and passes the filter, or NULL. It prefers one that meets
 * them under every version without a failed cast. */
const char *xpi_find_text(xpi_arena *arena, const xpi_claim *claims, size_t count,
                          xpi_text_filter filter);
#endif
