/* What the files that define the public functions for keys share. */
#ifndef XPISECT_KEYS_API_H
#define XPISECT_KEYS_API_H
#include "analyzer/api/analyzer.h"
#include "analyzer/include/xpisect.h"
#include "analyzer/keys/key.h"

struct xpisect_keys {
    xpi_keys set;      /* first, so that a world's `admit_data` leads back here */
    xpi_arena *memory; /* holds all of it, this struct too */
};

/* For one call. The default is ample for any set of a practical size. */
xpi_budget xpi_keys_budget(const xpisect *analyzer);
/* Why there is no answer; NULL if the budget is not spent. */
const char *xpi_keys_shortfall(const xpi_budget *budget);

/* Stores a value for a caller who asked for it. */
#define XPI_GIVE(pointer, value) ((pointer) ? (void)(*(pointer) = (value)) : (void)0)
#endif
