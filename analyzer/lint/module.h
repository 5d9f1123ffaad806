/* One file, compiled once however many entry stylesheets use it. XSLT and Schematron both become
 * units of instructions: a Schematron rule is a template, and its pattern a mode.
 *
 * What is not known before the stylesheet is compiled (a shadow attribute, a use-when) is NULL or
 * `uncertain`, and then nothing is claimed that it could change.
 * The name of a mode, template or global variable is a key of the form `local` or `Q{uri}local`. */
#ifndef XPISECT_LINT_MODULE_H
#define XPISECT_LINT_MODULE_H
#include "analyzer/lint/finding.h"
#include "analyzer/lint/shape.h"
#include "xpath/base/map.h"

#define LINT_UNNAMED_MODE "#unnamed"
#define LINT_CURRENT_MODE "#current"
#define LINT_ALL_MODES "#all"

typedef XPI_VECTOR(const char *) lint_names;
typedef struct lint_instruction lint_instruction;
typedef struct lint_unit lint_unit;

typedef struct {
    const xpi_expr *tree; /* NULL if unknown */
    const lint_element *element;
    const xpi_xml_attribute *attribute; /* NULL for one that is implied */
    uint32_t start;                     /* of its text in the attribute's value */
    bool is_rewritten;                  /* its spans are not those of the attribute */
    bool is_opaque; /* it depends on what we do not model, such as a collation */
} lint_expression;

typedef XPI_VECTOR(const lint_expression *) lint_expressions;

/* A local variable or parameter. */
typedef struct {
    xpi_binding binding;
    uint32_t slot; /* among those of its unit */
} lint_variable;

typedef enum {
    LINT_PLAIN,
    LINT_IF,
    LINT_CHOOSE,
    LINT_WHEN,
    LINT_OTHERWISE,
    LINT_FOR_EACH, /* its children have each item of `select` as their focus */
    LINT_REFOCUS,  /* its children have a focus that is not known */
    LINT_VARIABLE,
    LINT_PARAM,
    LINT_WITH_PARAM,
    LINT_APPLY,
    LINT_CALL
} lint_instruction_kind;

struct lint_instruction {
    lint_instruction_kind kind;
    uint32_t number; /* in its unit */
    bool is_uncertain;
    bool borrows_select; /* from the instruction that it sorts for, which checks it */
    bool is_converted;   /* a variable's `as` may change its value */
    bool has_flow;       /* it or a descendant binds a value or invokes a template */
    const lint_element *element;
    const lint_expression *select; /* or the test; may be NULL */
    lint_expressions others;       /* evaluated under the instruction's own focus */
    const char *name;              /* of the mode, template or parameter; NULL if unknown */
    const lint_variable *variable;
    lint_instruction *first_child, *next;
};

typedef XPI_VECTOR(uint64_t) lint_symbols;

/* Something is reported only if it holds from every entry that uses the module. */
typedef struct {
    size_t count;          /* of the entries from which it holds */
    lint_finding *finding; /* the most telling of theirs */
} lint_tally;

/* One alternative of a pattern. */
typedef struct {
    const xpi_expr *pattern; /* NULL if unknown */
    lint_unit *unit;
    double priority;
    lint_shape shape;
    bool is_total;    /* it matches every node of its shape */
    bool is_provable; /* the engines' model of it can be trusted */
    bool has_predicates;
    /* Hashes of the names and strings that it mentions, and of those that a match needs. */
    lint_symbols symbols, required;
    /* Branches of one dimension (the parent's name, an attribute's value) and of different values
     * match no common node. The dimension is 0 for none. */
    uint64_t dimension, value;

    xpi_map answers; /* kept from one entry to the next */
    lint_tally dead;
    lint_finding *ambiguity;
} lint_branch;

typedef enum {
    LINT_TEMPLATE,
    LINT_GLOBAL, /* a variable or parameter */
    LINT_OTHER   /* a function, key, attribute set and so on, taken to run with any focus */
} lint_unit_kind;

struct lint_unit {
    lint_unit_kind kind;
    const lint_element *element;
    const lint_module *owner; /* in Schematron, not always that of the element */
    xpi_version version;
    const char *name; /* NULL if it has none */
    bool has_unknown_name, has_unknown_rank;
    bool is_uncertain, is_public;
    const lint_expression *match; /* NULL if it is no rule */
    lint_branch *branches;
    size_t branch_count;
    lint_names modes;
    lint_instruction body;
    uint32_t instruction_count, variable_count;
    XPI_VECTOR(const lint_instruction *) calls, applies;
    bool starts_anywhere; /* it declares a context item that is no document node */
    bool has_next_match, has_apply_imports;
    bool reads_other_documents;   /* a Schematron rule that checks subordinate documents */
    const lint_element *instance; /* the Schematron pattern that gave it its parameters */

    struct lint_use *use;                  /* in the entry at hand */
    XPI_VECTOR(struct lint_body *) bodies; /* one for each context that it was checked in */
    lint_tally unused;
    bool is_ever_called;
    lint_tally *undefined; /* for each of `applies`; NULL until one has no rule to go to */
};

typedef enum {
    LINT_IMPORT,
    LINT_INCLUDE
} lint_link_kind;

typedef struct {
    lint_link_kind kind;
    const lint_element *element;
    const char *href; /* NULL if unknown */
    const char *path; /* NULL if it is no local file */
    bool is_uncertain;
    size_t position;     /* the number of units before it */
    lint_module *target; /* NULL if it could not be found */
} lint_link;

typedef struct {
    const char *name;
    xpi_kinds from_document, from_element; /* what the built-in rule goes on to */
    bool fails_on_conflict, sets_conflict, sets_built_in, is_public, is_uncertain;
} lint_mode_declaration;

typedef enum {
    LINT_UNREADABLE,
    LINT_UNRELATED, /* XML, but nothing that we lint */
    LINT_XSLT,
    LINT_SCHEMATRON,
    LINT_XQUERY
} lint_language;

struct lint_module {
    const char *path; /* as it is shown */
    const char *real_path;
    lint_language language;
    const xpi_source *source;
    const lint_element *root;
    xpi_error failure;             /* why it is unreadable */
    XPI_VECTOR(xpi_error) errors;  /* in its expressions */
    bool is_named, is_listed;      /* an operand itself; an operand or found under one */
    bool is_nearby;                /* listed, or under the folder of an operand */
    bool is_third_party;           /* not nearby, and reached only through absolute references */
    bool is_imported, is_included; /* by some other module */

    XPI_VECTOR(lint_unit *) units;
    XPI_VECTOR(lint_link) links;
    XPI_VECTOR(lint_mode_declaration) mode_declarations;
    const char *default_mode; /* NULL if unknown */
    lint_names exposed;       /* templates and modes; "*" for all */
    bool uses_packages;
    bool uses_later_xpath;  /* under version 1.0, as a later processor allows */
    bool starts_anywhere;   /* it declares a global context item that is no document node */
    lint_names functions;   /* the namespaces of those that it declares */
    lint_names assignables; /* the local names of variables that an extension may assign */
    xpi_map globals_read;   /* by name */
    xpi_map constructed;    /* the names of the elements that it builds */
    lint_expressions expressions;
    size_t expression_count; /* beside those, in XQuery */
    size_t exact_count;

    size_t entry_count; /* of the entries that use it */
    lint_findings findings;
};

/* NULL for a free variable, or one that the expression binds itself. */
const lint_variable *xpi_lint_variable_of(const xpi_expr *reference);
/* Whether every sequence is a set of nodes there, as in XPath 1.0. */
bool xpi_lint_has_only_node_sets(const lint_unit *unit);
const char *xpi_lint_key(xpi_arena *arena, xpi_name name);

/* Where a part of the expression is written. A NULL part means all of it. */
lint_place xpi_lint_place_of(const lint_expression *expression, const xpi_expr *part);
/* Whether the part comes out of an entity or a parameter, and so may serve other places too. */
bool xpi_lint_is_shared_text(const lint_expression *expression, const xpi_expr *part);
lint_place xpi_lint_place_of_branch(const lint_branch *branch);

/* Splits the unit's pattern into branches. `priority` is NULL for the default. */
void xpi_lint_split_pattern(xpi_arena *arena, lint_unit *unit, const double *priority);
uint64_t xpi_lint_symbol(const char *text);
#endif
