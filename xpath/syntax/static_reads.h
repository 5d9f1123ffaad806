/* Two expressions that read alike may differ, if they look up a prefix or the base URI as they run:
 * `key('p:k', .)`, `doc('a.xml')`. The engines take them for the same, so whoever joins expressions
 * from several static contexts must keep these out of one question. */
#ifndef XPISECT_STATIC_READS_H
#define XPISECT_STATIC_READS_H
#include "xpath/syntax/ast.h"

enum {
    XPI_STATIC_PREFIXES = 1,
    XPI_STATIC_DEFAULT_NAMESPACE = 2,
    XPI_STATIC_BASE_URI = 4,
    /* Both of the first two, but only to cast an untyped value that is compared with a QName. */
    XPI_STATIC_NAMES_IN_COMPARISONS = 8,
    XPI_STATIC_ALL = 15
};

/* The parts of the static context that this node reads at run time, leaving its operands aside. */
unsigned xpi_static_reads(const xpi_expr *expr);
#endif
