/* A schema, as a regular tree grammar. A document is valid if each element can be given a type so
 * that the document element's is in `roots`, each element has its type's name and attributes, and
 * the types of its element children spell a word of its type's automaton.
 *
 * One name may have several types. The grammar is reduced: `roots` and the edges hold only types
 * that occur in some valid document, and every state lies on a way from the start to a final one.
 * Documents are seen as a validating parser reports them, so a defaulted attribute is always there.
 * A schema is immutable, and may be shared between threads. */
#ifndef XPISECT_SCHEMA_H
#define XPISECT_SCHEMA_H
#include "xpath/base/map.h"
#include "xpath/model/tree.h"
#include "xpath/model/type_set.h"

typedef struct {
    const char *file; /* without its folder */
    unsigned line;
} xpi_declared_at;

typedef enum {
    XPI_ATTRIBUTE_TEXT,    /* any string */
    XPI_ATTRIBUTE_TOKEN,   /* one or more name characters */
    XPI_ATTRIBUTE_TOKENS,  /* one or more tokens, parted by single spaces */
    XPI_ATTRIBUTE_ID,      /* a name that no other ID of the document has */
    XPI_ATTRIBUTE_IDREF,   /* the value of an ID */
    XPI_ATTRIBUTE_IDREFS,  /* one or more, parted by single spaces */
    XPI_ATTRIBUTE_ENTITY,  /* the name of an unparsed entity */
    XPI_ATTRIBUTE_ENTITIES /* one or more, parted by single spaces */
} xpi_attribute_form;

typedef struct {
    xpi_name name; /* `uri` is NULL where the schema lets a document choose it */
    xpi_attribute_form form;
    bool is_always_there; /* required, fixed or defaulted */
    /* If there are any, the value is one of these: an enumeration, or the one fixed value. */
    const char *const *values;
    size_t value_count;
    const char *default_value; /* may be NULL */
    xpi_declared_at place;
} xpi_attribute_use;

/* What an element may hold beside elements, at any place among them. */
typedef enum {
    XPI_CONTENT_EMPTY,    /* nothing at all */
    XPI_CONTENT_ELEMENTS, /* comments, processing instructions, and text that is all white space */
    XPI_CONTENT_MIXED     /* comments, processing instructions, and any text */
} xpi_content_kind;

/* A child of any of these types leads from one state to the other. */
typedef struct {
    uint32_t from, to;
    const uint64_t *types; /* never empty */
} xpi_content_edge;

/* A namespace declaration that the schema lets an element make. */
typedef struct {
    const char *prefix; /* "" for the default namespace */
    const char *uri;    /* fixed or defaulted; NULL if there is no such value */
    bool is_required;
} xpi_namespace_use;

typedef struct {
    xpi_name name;       /* `uri` is NULL where the schema lets a document choose it */
    const char *written; /* the name as declared */
    xpi_declared_at place;

    xpi_content_kind content;
    /* An automaton, perhaps not deterministic, that starts in state 0. `(a | b | c)*` has one state
     * and one edge. Edges are sorted by `from`, and at most one joins a pair of states. */
    uint32_t state_count;
    const bool *is_final;
    const xpi_content_edge *edges;
    size_t edge_count;

    const xpi_attribute_use *attributes; /* it has no others */
    size_t attribute_count;
    const xpi_namespace_use *namespaces;
    size_t namespace_count;

    /* The size of its smallest valid element, with a surcharge for attributes that must refer to
     * something; 0 if it has none, as with `<!ELEMENT a (a)>`. */
    uint32_t least_size;
    /* The types that can stand in these relations to it in a valid document. */
    const uint64_t *children, *descendants, *parents, *ancestors;
} xpi_element_type;

typedef struct xpi_schema xpi_schema;

struct xpi_schema {
    /* After the last comes one that stands for the document node, and is in no set here. */
    const xpi_element_type *types;
    uint32_t type_count;
    /* The length of every set. It has room for XPI_SCHEMA_SPARE_BITS more members than types. */
    size_t words;
    const uint64_t *roots;
    const uint64_t *usable; /* the types that occur in some valid document */
    /* From a local name to the set of the types that have it, and that have such an attribute. */
    xpi_map types_by_name, types_by_attribute;
    /* No element can have an ID. Attributes that refer to one are then left out of the types. */
    bool lacks_ids;

    const char *source;            /* the file, without its folder */
    const char *root_name;         /* as the user chose it; NULL for any */
    const char *default_namespace; /* what the schema fixes `xmlns` to; NULL if nothing */
    xpi_map prefixes;              /* from each prefix that the schema binds to its URI */
    const char *const *entities;   /* the unparsed ones */
    size_t entity_count;

    /* Has the last word on a witness, given as XML. Returns NULL, or why it is not valid. */
    const char *(*validate)(const xpi_schema *schema, xpi_arena *arena, const char *xml);
    void *validator;
};

enum {
    XPI_SCHEMA_SPARE_BITS = 8
};

/* The usable types whose elements may have the name, which may have wildcards. */
uint64_t *xpi_schema_types_named(xpi_arena *arena, const xpi_schema *schema, xpi_name name);

/* The first use that an attribute of this name, which may have wildcards, may be; or NULL. */
const xpi_attribute_use *xpi_type_attribute(const xpi_element_type *type, xpi_name name);

/* Whether element content can hold the text. */
static inline bool xpi_is_blank(const char *text)
{
    return text[strspn(text, " \t\r\n")] == '\0';
}

static inline bool xpi_is_id_reference(const xpi_attribute_use *use)
{
    return use->form == XPI_ATTRIBUTE_IDREF || use->form == XPI_ATTRIBUTE_IDREFS;
}

static inline bool xpi_is_entity_reference(const xpi_attribute_use *use)
{
    return use->form == XPI_ATTRIBUTE_ENTITY || use->form == XPI_ATTRIBUTE_ENTITIES;
}

/* Whether the value has the use's form, and is among its values. References are not followed. */
bool xpi_attribute_allows(const xpi_attribute_use *use, const char *value);
#endif
