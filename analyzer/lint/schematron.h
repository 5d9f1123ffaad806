/* Reading ISO Schematron and Schematron 1.5. */
#ifndef XPISECT_LINT_SCHEMATRON_H
#define XPISECT_LINT_SCHEMATRON_H
#include "analyzer/lint/module.h"

bool xpi_lint_is_schematron(const lint_element *element);
/* Adds a link for each include, and each extends with an href. */
void xpi_lint_find_schematron_links(xpi_arena *arena, lint_module *module);
/* Once the links are resolved, gives the module a unit for each rule of each pattern, wherever that
 * is written. An abstract pattern gives units for each of its instances. */
void xpi_lint_compile_schematron(xpi_arena *arena, xpi_arena *scratch, lint_module *module);
#endif
