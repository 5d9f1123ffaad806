/* Expanded names and node kinds. Names are plain values, with no table behind them, so syntax
 * trees can be shared between threads; an engine numbers the few that its question uses. */
#ifndef XPISECT_NAME_H
#define XPISECT_NAME_H
#include <stdbool.h>
#include <string.h>

#define XPI_XML_NAMESPACE "http://www.w3.org/XML/1998/namespace"
#define XPI_XMLNS_NAMESPACE "http://www.w3.org/2000/xmlns/"
#define XPI_FN_NAMESPACE "http://www.w3.org/2005/xpath-functions"
#define XPI_XS_NAMESPACE "http://www.w3.org/2001/XMLSchema"

typedef struct {
    const char *uri;    /* "" for no namespace; NULL for any */
    const char *local;  /* NULL for any */
    const char *prefix; /* as written, or NULL; no part of the name's identity */
} xpi_name;

/* One bit each, so that an `xpi_kinds` is their union. */
typedef enum {
    XPI_KIND_DOCUMENT = 1,
    XPI_KIND_ELEMENT = 2,
    XPI_KIND_ATTRIBUTE = 4,
    XPI_KIND_TEXT = 8,
    XPI_KIND_COMMENT = 16,
    XPI_KIND_PI = 32,
    XPI_KIND_NAMESPACE = 64
} xpi_kind;

typedef unsigned xpi_kinds;

#define XPI_KINDS_PARENT ((xpi_kinds)(XPI_KIND_DOCUMENT | XPI_KIND_ELEMENT))
#define XPI_KINDS_CHILD                                                                            \
    ((xpi_kinds)(XPI_KIND_ELEMENT | XPI_KIND_TEXT | XPI_KIND_COMMENT | XPI_KIND_PI))
/* Every kind that engines model: all but namespace nodes. */
#define XPI_KINDS_MODELLED (XPI_KINDS_CHILD | XPI_KIND_DOCUMENT | XPI_KIND_ATTRIBUTE)
#define XPI_KINDS_ALL (XPI_KINDS_MODELLED | XPI_KIND_NAMESPACE)

/* The nodes of one of these kinds with this name. A part of the name is given only where all the
 * kinds have names; a processing instruction's target is a local name in no namespace. */
typedef struct {
    xpi_kinds kinds;
    xpi_name name;
} xpi_node_test;

/* NULL equals only NULL. */
static inline bool xpi_same_text(const char *a, const char *b)
{
    return a == b || (a && b && *a == *b && strcmp(a, b) == 0);
}

static inline bool xpi_starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static inline bool xpi_name_equals(xpi_name a, xpi_name b)
{
    return xpi_same_text(a.local, b.local) && xpi_same_text(a.uri, b.uri);
}

/* Whether some name fits both, given their wildcards. */
static inline bool xpi_names_meet(xpi_name a, xpi_name b)
{
    return (!a.local || !b.local || xpi_same_text(a.local, b.local)) &&
           (!a.uri || !b.uri || xpi_same_text(a.uri, b.uri));
}

/* The nodes that pass both tests; `kinds` is 0 if there are none. */
static inline xpi_node_test xpi_node_test_meet(xpi_node_test a, xpi_node_test b)
{
    a.kinds = xpi_names_meet(a.name, b.name) ? a.kinds & b.kinds : 0;
    if (!a.name.local)
        a.name.local = b.name.local;
    if (!a.name.uri) {
        a.name.uri = b.name.uri;
        a.name.prefix = b.name.prefix;
    }
    return a;
}
#endif
