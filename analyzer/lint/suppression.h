/* Comments such as `xpisect disable=empty-path,dead-branch`. */
#ifndef XPISECT_LINT_SUPPRESSION_H
#define XPISECT_LINT_SUPPRESSION_H
#include "analyzer/lint/run.h"

/* The checks that a comment with this text turns off. */
lint_checks xpi_lint_disabled_by(const char *comment);
lint_checks xpi_lint_disabled_at(lint_place place);

/* Warns of names that are no rule's. It is no error, since a later release may have the rule. */
void xpi_lint_check_suppressions(lint_run *run, const lint_module *module);
#endif
