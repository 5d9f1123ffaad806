/* Puts into words why there are no places, naming the declarations that say so. Each function
 * returns one clause, or NULL if it has nothing to say or the survey wants no words. */
#ifndef XPISECT_SCHEMA_REASONS_H
#define XPISECT_SCHEMA_REASONS_H
#include "analyzer/decide/schema/places.h"

/* Tidying left nothing of these. */
const char *xpi_why_untidy(const xpi_survey *survey, const xpi_places *places);
/* They have no node in common. */
const char *xpi_why_apart(const xpi_survey *survey, const xpi_places *a, const xpi_places *b);
/* The step leads nowhere from them. */
const char *xpi_why_no_step(const xpi_survey *survey, const xpi_places *from, xpi_axis axis,
                            const xpi_node_test *test);
/* The step leads somewhere from each of them. */
const char *xpi_why_always(const xpi_survey *survey, const xpi_places *from, xpi_axis axis,
                           const xpi_node_test *test);
/* Wherever they stand, another path selects them. */
const char *xpi_why_covered(const xpi_survey *survey, const xpi_places *places);
/* Two alternatives have failed. */
const char *xpi_why_neither(const xpi_survey *survey, const char *one, const char *other);
#endif
