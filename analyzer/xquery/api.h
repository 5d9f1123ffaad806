/* What lint shares with the public functions for XQuery. */
#ifndef XPISECT_XQUERY_API_H
#define XPISECT_XQUERY_API_H
#include "analyzer/api/analyzer.h"
#include "xpath/syntax/parse.h"

/* The analyzer's namespaces, as `names` of the options. It only reads the analyzer. */
xpi_static_context xpi_bound_prefixes(xpisect *analyzer);
#endif
