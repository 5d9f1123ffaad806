/* The linter's rules, declared once. */
#ifndef XPISECT_LINT_CATALOGUE_H
#define XPISECT_LINT_CATALOGUE_H
#include <stddef.h>

typedef enum {
    LINT_DEAD_PATTERN,
    LINT_SHADOWED_TEMPLATE,
    LINT_UNREACHABLE_TEMPLATE,
    LINT_UNREACHABLE_MODE,
    LINT_UNDEFINED_MODE,
    LINT_UNUSED_NAMED_TEMPLATE,
    LINT_AMBIGUOUS_MATCH,
    LINT_EMPTY_PATH,
    LINT_DEAD_BRANCH,
    LINT_SHADOWED_RULE,
    LINT_SCHEMA_DEAD,
    LINT_NAMESPACE_MISMATCH,
    LINT_CHECK_COUNT
} lint_check;

/* One bit for each check. */
typedef unsigned lint_checks;

typedef struct {
    const char *name, *summary, *explanation;
} lint_check_text;

const lint_check_text *xpi_lint_check_text(lint_check check);

/* LINT_CHECK_COUNT if no check has this name. */
lint_check xpi_lint_check_named(const char *name, size_t length);
#endif
