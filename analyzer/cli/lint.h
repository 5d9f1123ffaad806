/* The formats of `xpisect lint`. Each writes the whole report to stdout. */
#ifndef XPISECT_CLI_LINT_H
#define XPISECT_CLI_LINT_H
#include "cli.h"

void cli_lint_text(const cli_call *call, const xpisect_report *report);
void cli_lint_github(const xpisect_report *report);
void cli_lint_json(const xpisect_report *report);
void cli_lint_sarif(const xpisect_report *report);

const char *cli_severity_name(xpisect_severity severity);
/* The index of the rule; past the last if there is no such rule. */
size_t cli_lint_rule_index(const char *name);
/* The message with its reason, hint, remedy and witness, a line each, and if asked the related
 * places. For free(). */
char *cli_lint_full_message(const xpisect_finding *finding, bool has_related);
#endif
