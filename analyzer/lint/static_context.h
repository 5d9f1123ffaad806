/* Where a stylesheet changes what xpath/syntax/static_reads.h speaks of. */
#ifndef XPISECT_LINT_STATIC_CONTEXT_H
#define XPISECT_LINT_STATIC_CONTEXT_H
#include "analyzer/lint/document.h"
#include "xpath/syntax/ast.h"

/* Whether it may mean something else in another module. */
bool xpi_lint_reads_static_context(const xpi_expr *expr);

/* Whether it may mean something else on `element` than on `outer`, which is around that. */
bool xpi_lint_differs_within(const xpi_expr *expr, const lint_element *element,
                             const lint_element *outer);
#endif
