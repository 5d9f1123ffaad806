/* Plain XPath 1.0 that selects just one node of a document. */
#ifndef XPISECT_FUZZY_LOCATE_H
#define XPISECT_FUZZY_LOCATE_H
#include "analyzer/fuzzy/graph.h"

typedef struct xpi_locator xpi_locator;

/* `prefixes` leads from a namespace ("" for none) to the prefix ("" for none) that the reader of
 * the paths has for its elements. Other names are tested with local-name(). */
xpi_locator *xpi_locator_new(xpi_arena *arena, const xpi_corpus *corpus, const xpi_map *prefixes);

/* It has a position only where a step needs one. */
const char *xpi_locate(xpi_locator *locator, size_t graph, uint32_t node);
#endif
