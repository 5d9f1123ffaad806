/* Documents as flat trees of elements and attributes. Node 0 is the document element, and a node
 * comes after its parent. The arc from a parent to its child goes by the child's number. */
#ifndef XPISECT_FUZZY_GRAPH_H
#define XPISECT_FUZZY_GRAPH_H
#include "xpath/base/map.h"
#include "xpath/base/name.h"
#include "xpath/model/xml_source.h"

/* The name and kind of a node. */
typedef struct {
    xpi_name name; /* with the prefix that it was first seen with */
    bool is_attribute;
    uint32_t local_number; /* the same for tags that differ only in their namespace */
} xpi_tag;

typedef struct {
    uint32_t parent; /* 0 for node 0 */
    uint32_t tag : 31;
    uint32_t has_content : 1; /* an attribute, or an element with text of its own */
    uint32_t line, column;    /* of the start tag */
    xpi_span value;           /* in `values` for an attribute, and otherwise in `text` */
} xpi_graph_node;

typedef struct {
    const char *file;
    XPI_VECTOR(xpi_graph_node) nodes;
    xpi_buffer text, values;
} xpi_graph;

/* Start with {.arena = arena} and the flags. */
typedef struct {
    xpi_arena *arena;
    bool reads_content; /* sets `has_content` */
    bool keeps_content; /* sets that and `value` */
    bool merges_paths;  /* nodes with the same path are one; otherwise they are in document order */
    const char *const *catalogs;

    XPI_VECTOR(xpi_graph) graphs;
    XPI_VECTOR(xpi_tag) tags;
    xpi_map tag_numbers, local_numbers;
} xpi_corpus;

bool xpi_corpus_add(xpi_corpus *corpus, const char *path, xpi_error *error);
bool xpi_corpus_add_source(xpi_corpus *corpus, const xpi_source *source, xpi_error *error);

/* The tag that is spelled most like the name, or NULL if none comes close. Between tags that are as
 * close, one of the same kind wins. */
const xpi_tag *xpi_corpus_likeliest(const xpi_corpus *corpus, const char *local, bool is_attribute);
#endif
