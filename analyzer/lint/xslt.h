/* Reading an XSLT module: its declarations (xslt.c) and their bodies (xslt_body.c). */
#ifndef XPISECT_LINT_XSLT_H
#define XPISECT_LINT_XSLT_H
#include "analyzer/lint/compile.h"

bool xpi_lint_is_stylesheet(const lint_element *root);
/* Fills in the module from its root. Its links are left unresolved. */
void xpi_lint_compile_xslt(xpi_arena *arena, xpi_arena *scratch, lint_module *module);

typedef enum {
    LINT_ABSENT,
    LINT_PERHAPS,
    LINT_PRESENT
} lint_presence;

/* Applies the element's standard attributes to the scope, and tells what its use-when says. */
lint_presence xpi_lint_enter_element(lint_compiler *compiler, const lint_element *element,
                                     lint_scope *scope);

/* Whether a shadow attribute, such as _select, stands for this one. */
bool xpi_lint_is_shadowed(const lint_element *element, const char *attribute);
/* The key of the name in the attribute, or NULL if there is none or it is unknown. */
const char *xpi_lint_key_in(lint_compiler *compiler, const lint_element *element,
                            const char *attribute);
/* One word of a mode attribute; NULL if it is unknown. */
const char *xpi_lint_mode_named(lint_compiler *compiler, const lint_element *element,
                                const lint_scope *scope, const char *word, size_t length);
/* NULL if the element has no such attribute. */
const lint_expression *xpi_lint_expression_in(lint_compiler *compiler, const lint_element *element,
                                              const lint_scope *scope, const char *attribute,
                                              bool is_pattern);

/* Adds the element, or its children, to `parent`. */
void xpi_lint_compile_instruction(lint_compiler *compiler, lint_instruction *parent,
                                  const lint_element *element, lint_scope *siblings);
void xpi_lint_compile_children(lint_compiler *compiler, lint_instruction *parent,
                               const lint_element *element, lint_scope scope);
#endif
