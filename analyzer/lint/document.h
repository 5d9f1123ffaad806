/* An XML file as a tree of elements that know their places, namespaces and suppressions. */
#ifndef XPISECT_LINT_DOCUMENT_H
#define XPISECT_LINT_DOCUMENT_H
#include "analyzer/lint/catalogue.h"
#include "xpath/model/xml_reader.h"

#define LINT_XSLT_NAMESPACE "http://www.w3.org/1999/XSL/Transform"
#define LINT_SPACES " \t\n\r"

enum {
    LINT_MAX_DEPTH = 1000 /* of elements, so that a walk may recurse */
};

typedef struct lint_module lint_module;
typedef struct lint_element lint_element;
typedef struct lint_namespace lint_namespace;

struct lint_namespace {
    const char *prefix, *uri;
    const lint_namespace *outer;
};

/* Text that is not all white space is an element with no name and one nameless attribute. */
struct lint_element {
    xpi_name name;
    uint32_t offset;      /* of the `<` */
    lint_checks disabled; /* by a comment before it or before an ancestor */
    const xpi_xml_attribute *attributes;
    size_t attribute_count;
    const lint_namespace *namespaces;
    const lint_module *module;
    lint_element *parent, *first_child, *next;
};

/* Where a finding is. The span is in the module's source. */
typedef struct {
    const lint_module *module;
    const lint_element *element; /* NULL in a file that is not XML */
    xpi_span span;
} lint_place;

/* Returns the document element, or NULL after an error. If `wants` refuses the name of the document
 * element, that is returned with no content, and the rest of the file is not parsed. */
const lint_element *xpi_lint_read_document(xpi_arena *arena, const lint_module *module,
                                           const xpi_source *source, const char *const *catalogs,
                                           bool (*wants)(const lint_element *root),
                                           xpi_error *error);

const xpi_xml_attribute *xpi_lint_attribute_in(const lint_element *element, const char *uri,
                                               const char *local);
/* An attribute in no namespace, and its value; NULL if there is none. */
const xpi_xml_attribute *xpi_lint_attribute(const lint_element *element, const char *local);
const char *xpi_lint_value(const lint_element *element, const char *local);
/* Whether the attribute's value, without the white space around it, is `word`. */
bool xpi_lint_value_is(const xpi_xml_attribute *attribute, const char *word);
/* Moves `*text` to the next word of a list, and returns its length; 0 at the end. */
size_t xpi_lint_next_word(const char **text);
bool xpi_lint_has_word(const char *list, const char *word);

/* NULL if the prefix is not bound; "" is the default namespace. */
const char *xpi_lint_namespace_of(const lint_element *element, const char *prefix, size_t length);

bool xpi_lint_in_xslt(const lint_element *element);
bool xpi_lint_is_xslt(const lint_element *element, const char *local);

/* The element's name in its start tag. */
lint_place xpi_lint_place_of_element(const lint_element *element);
/* These bytes of the attribute's value, and all of it but the white space around. */
lint_place xpi_lint_place_in(const lint_element *element, const xpi_xml_attribute *attribute,
                             xpi_span span);
lint_place xpi_lint_place_of_value(const lint_element *element, const xpi_xml_attribute *attribute);
#endif
