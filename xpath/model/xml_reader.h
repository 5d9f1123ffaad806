/* Reads an XML file as a stream of events, with their exact places.
 *
 * Entities are expanded, within a bound. DTDs and external entities come from local files and
 * catalogs, never from the network. An external DTD that cannot be had is passed over, but a
 * reference to an undeclared entity is an error. Nothing is printed, threads may read at once, and
 * a callback may run out of arena memory. */
#ifndef XPISECT_XML_READER_H
#define XPISECT_XML_READER_H
#include "xpath/base/name.h"
#include "xpath/model/xml_source.h"

enum {
    XPI_XML_MAX_DEPTH = 100000
};

/* What comes out of an entity has the place of the reference to it. */
typedef struct {
    unsigned line, column; /* from 1; the column counts characters */
    uint32_t offset;       /* in the source's text */
} xpi_xml_place;

/* A character or entity reference in an attribute: `value` spans what it became, and `source` the
 * reference itself. Between references, value and source run in step. */
typedef struct {
    xpi_span value, source;
} xpi_xml_reference;

typedef struct {
    xpi_name name;
    const char *value; /* ends in a NUL */
    size_t length;
    /* The rest is set only with `places_attributes`. An attribute that is not written in its tag
     * (a default, or in an entity) has its element's place for both. */
    bool is_written;
    xpi_xml_place place, value_place;
    const xpi_xml_reference *references;
    size_t reference_count;
} xpi_xml_attribute;

typedef struct {
    const char *prefix; /* "" for the default namespace */
    const char *uri;    /* "" to undeclare it */
} xpi_xml_namespace;

typedef struct {
    xpi_name name;       /* the prefix is NULL if there is none */
    xpi_xml_place place; /* of the `<` */
    const xpi_xml_attribute *attributes;
    size_t attribute_count;
    const xpi_xml_namespace *namespaces; /* those declared here */
    size_t namespace_count;
} xpi_xml_element;

/* Any callback may be NULL. One that returns false ends the reading, and must itself have filled
 * in the error. The strings of names and namespaces last until the reading ends, and equal ones
 * have equal pointers (but for ""); all else lasts only for the call. */
typedef struct {
    bool (*start)(void *data, const xpi_xml_element *element);
    bool (*end)(void *data);
    /* A whole text node, with CDATA sections and entities merged in. It ends in a NUL. */
    bool (*text)(void *data, const char *text, size_t length, xpi_xml_place place);
    bool (*comment)(void *data, const char *text, xpi_xml_place place);
    bool (*instruction)(void *data, const char *target, const char *text, xpi_xml_place place);
    void *data;
    bool places_attributes;
    /* Catalog files to try before the system's (XML_CATALOG_FILES, or /etc/xml/catalog), ended by
     * a NULL. May be NULL. */
    const char *const *catalogs;
} xpi_xml_handler;

/* Reads the file at `path`, or standard input for "-". Only the error is allocated in `arena`, so
 * callbacks may use it freely. */
bool xpi_xml_read_file(xpi_arena *arena, const char *path, const xpi_xml_handler *handler,
                       xpi_error *error);

/* The same for text that xml_source.h has decoded, which the caller may keep. Its name is the base
 * of its relative references. */
bool xpi_xml_read(xpi_arena *arena, const xpi_source *source, const xpi_xml_handler *handler,
                  xpi_error *error);

/* The source offset of the byte at `offset` in the attribute's value. Inside what a reference
 * became, it is the start of the reference, or its end if `is_end`. */
uint32_t xpi_xml_source_offset(const xpi_xml_attribute *attribute, uint32_t offset, bool is_end);
#endif
