/* What the readers of XSLT and of Schematron share: scopes, expressions and instructions. */
#ifndef XPISECT_LINT_COMPILE_H
#define XPISECT_LINT_COMPILE_H
#include "analyzer/lint/module.h"
#include "xpath/syntax/parse.h"

typedef struct lint_visible lint_visible;

struct lint_visible {
    const lint_variable *variable;
    const lint_visible *outer;
};

/* What an element inherits. It is passed by value. */
typedef struct {
    xpi_version version;
    const char *default_namespace; /* of elements in XPath; NULL for none */
    const char *default_mode;      /* NULL if unknown */
    const lint_visible *variables;
    const lint_namespace *extensions; /* the namespaces of extension instructions */
    bool expands_text;
    bool is_opaque;   /* see lint_expression */
    bool is_unknown;  /* we cannot even tell what its names mean */
    bool is_forgiven; /* a processor need not compile it, so an error is not reported */
} lint_scope;

typedef struct {
    xpi_arena *arena, *scratch;
    lint_module *module;
    lint_unit *unit;
    /* Schematron binds prefixes by elements, and a fragment of a schema may lack them. */
    const lint_namespace *prefixes;
    xpi_prefixes *unbound_prefixes;
} lint_compiler;

/* Starts a unit, which later instructions belong to. */
lint_unit *xpi_lint_begin_unit(lint_compiler *compiler, lint_unit_kind kind,
                               const lint_element *element, const lint_scope *scope);
/* Adds a first child to `parent`; xpi_lint_end_children() puts the children in order. */
lint_instruction *xpi_lint_add_instruction(lint_compiler *compiler, lint_instruction *parent,
                                           lint_instruction_kind kind, const lint_element *element);
void xpi_lint_end_children(lint_instruction *parent);
/* Binds the instruction's variable for what follows in the scope. */
void xpi_lint_declare(lint_compiler *compiler, lint_scope *scope, lint_instruction *instruction,
                      xpi_name name);

/* Parses `text`, which is at `where`. What does not parse is recorded as an error of the module,
 * and gives an unknown expression, as does a NULL text. */
const lint_expression *xpi_lint_parse(lint_compiler *compiler, const lint_scope *scope,
                                      lint_expression where, const char *text, size_t length,
                                      bool is_pattern);
/* Adds the expressions of an attribute or text value template to the instruction. */
void xpi_lint_parse_template(lint_compiler *compiler, const lint_scope *scope,
                             lint_instruction *instruction, const lint_element *element,
                             const xpi_xml_attribute *attribute);

/* A QName or EQName; `local` is NULL if its prefix is not bound. */
xpi_name xpi_lint_parse_name(lint_compiler *compiler, const lint_element *element, const char *text,
                             size_t length);
/* The name in this attribute; `local` is NULL if there is none. */
xpi_name xpi_lint_name_in(lint_compiler *compiler, const lint_element *element,
                          const char *attribute);
#endif
