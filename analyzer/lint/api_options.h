/* What lies behind the public handle for the linter's options. */
#ifndef XPISECT_LINT_API_OPTIONS_H
#define XPISECT_LINT_API_OPTIONS_H
#include "analyzer/include/xpisect.h"
#include "analyzer/lint/run.h"

#define LINT_DEFAULT_OPTIONS ((lint_options){.level = LINT_WARNING, .jobs = 1})

struct xpisect_lint_options {
    lint_options given;
    xpi_arena arena;
    xpi_trap trap;
};
#endif
