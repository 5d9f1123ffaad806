/* What lies behind the public settings of a fuzzy search. */
#ifndef XPISECT_FUZZY_API_H
#define XPISECT_FUZZY_API_H
#include "analyzer/api/analyzer.h"
#include "analyzer/fuzzy/match.h"
#include "analyzer/fuzzy/weights.h"
#include "analyzer/include/xpisect.h"

struct xpisect_fuzzy {
    xpisect *analyzer;
    xpi_weighting weighting;
    xpi_arena *tags_memory; /* holds `weighting.tags` */
    double alpha;
    xpi_matching matching;
    size_t top;
};
#endif
