/* The safe use of libxml2. Between _begin and _end, on this thread alone, libxml2 prints nothing
 * and opens only regular local files, and its first error is kept. _end restores the thread's
 * handlers; no process-wide setting is touched. Sessions may nest.
 *
 * Nothing may jump out of a session: allocate from an arena only under a trap of your own. */
#ifndef XPISECT_XML_SESSION_H
#define XPISECT_XML_SESSION_H
#include "xpath/base/error.h"

#include <libxml/parser.h>

enum {
    XPI_XML_MESSAGE_SIZE = 1024,
    /* Entities may expand to this many bytes, plus ten times the size of the files read. */
    XPI_XML_EXPANSION_BYTES = 32 * 1024 * 1024
};

typedef struct {
    xpi_error_code code; /* NONE while all is well */
    char message[XPI_XML_MESSAGE_SIZE];
    char file[XPI_XML_MESSAGE_SIZE]; /* "" if unknown */
    unsigned line, column;
} xpi_xml_fault;

typedef struct xpi_xml_session xpi_xml_session;

struct xpi_xml_session {
    /* The caller may set these after _begin. */
    bool forgives_missing_dtd; /* an external subset or parameter entity may be missing */
    bool forgives_validity;    /* validity errors, such as a repeated declaration, are ignored */
    void *data;
    void (*on_fault)(xpi_xml_session *session); /* may improve the place of the fault */

    xpi_xml_fault fault;
    char missing[XPI_XML_MESSAGE_SIZE]; /* the first file that could not be loaded, or "" */
    int64_t expansion_left;
    /* A bit for each hash of a path: only its first reading adds to the bound. */
    uint64_t opened[64];
    const char *const *catalogs;
    xmlParserCtxtPtr parser; /* the guarded one */

    xmlStructuredErrorFunc outer_structured;
    xmlGenericErrorFunc outer_generic;
    void *outer_structured_data, *outer_generic_data;
    xmlParserInputBufferCreateFilenameFunc outer_opener;
};

/* `catalogs` are files to try before the system's, ended by a NULL; it may be NULL. */
void xpi_xml_session_begin(xpi_xml_session *session, const char *const *catalogs);
void xpi_xml_session_end(xpi_xml_session *session);

/* The innermost session of this thread, for use in a libxml2 callback. */
xpi_xml_session *xpi_xml_session_current(void);

/* Makes a new parser load DTDs, use the catalogs, and expand entities within the bound. It takes
 * over getEntity and getParameterEntity of `parser->sax`; the other callbacks are the caller's. To
 * read a DTD, parse `<!DOCTYPE x SYSTEM "..."><x/>` and take `parser->myDoc->extSubset`. */
void xpi_xml_session_guard(xpi_xml_session *session, xmlParserCtxtPtr parser);

/* Raises the bound on expansion for a document of this size. */
void xpi_xml_session_allow(xpi_xml_session *session, size_t size);

/* The text of a file, for a parser. `stored` is its bytes, or NULL to read them. Returns NULL after
 * a fault. */
xmlParserInputBufferPtr xpi_xml_session_open(xpi_xml_session *session, const char *path,
                                             const xpi_buffer *stored);

/* The `filename` to give a parser's input, so that references resolve against `path`. The input
 * owns it. NULL if memory ran out. */
char *xpi_xml_base_uri(const char *path);

/* Keeps the fault if it is the first. */
XPI_PRINTF(3, 4)
void xpi_xml_session_fail(xpi_xml_session *session, xpi_error_code code, const char *format, ...);

/* After _end: returns false, and fills in `error`, if there was a fault. */
bool xpi_xml_session_check(const xpi_xml_session *session, xpi_arena *arena, xpi_error *error);

/* The path of the local file that a URI reference means, by the catalogs or relative to the file
 * `base` (which may be NULL). Either `public_id` or `reference` may be NULL. Returns NULL if it
 * means no local file; the file need not exist. Needs no session. */
const char *xpi_xml_resolve(xpi_arena *arena, const char *const *catalogs, const char *base,
                            const char *public_id, const char *reference);
#endif
