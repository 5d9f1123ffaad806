#include "xpath/model/dtd/load.h"

#include "xpath/base/source.h"
#include "xpath/model/xml_session.h"

#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>
#include <libxml/uri.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    const char *path;
    xpi_buffer bytes;
} dtd_file;

static xmlParserInputPtr open_dtd(void *data, const xmlChar *public_id, const xmlChar *system_id)
{
    (void)public_id;
    (void)system_id;
    xpi_xml_session *session = xpi_xml_session_current();
    const dtd_file *file = session->data;
    xmlParserInputBufferPtr buffer = xpi_xml_session_open(session, file->path, &file->bytes);
    xmlParserInputPtr input =
        buffer ? xmlNewIOInputStream(data, buffer, XML_CHAR_ENCODING_NONE) : NULL;
    if (input)
        input->filename = xpi_xml_base_uri(file->path);
    else
        xmlFreeParserInputBuffer(buffer);
    return input;
}

/* The parser is just past the declaration, which may have begun some lines before. */
static int first_line(const xmlParserInput *input)
{
    int line = input->line;
    for (const xmlChar *at = input->cur; at > input->base; at--) {
        if (at[-1] == '<')
            return line;
        line -= at[-1] == '\n';
    }
    return input->line;
}

/* libxml2 keeps no place for a declaration, so "LINE FILE" is hung on it. */
static void note_place(xmlParserCtxtPtr parser, xmlNodePtr previous)
{
    xmlNodePtr declaration = parser->myDoc->extSubset->last;
    int level = parser->inputNr - 1;
    while (level > 0 && !parser->inputTab[level]->filename)
        level--;
    const xmlParserInput *input = parser->inputTab[level];
    if (declaration == previous || !input->filename)
        return;
    const char *slash = strrchr(input->filename, '/');
    bool is_whole = declaration->type == XML_ELEMENT_DECL && input == parser->input;
    char place[XPI_XML_MESSAGE_SIZE];
    (void)snprintf(place, sizeof place, "%d %s", is_whole ? first_line(input) : input->line,
                   slash ? slash + 1 : input->filename);
    if (strchr(place, '%'))
        xmlURIUnescapeString(place, 0, place);
    declaration->_private = (void *)xmlDictLookup(parser->dict, BAD_CAST place, -1);
}

xpi_declared_at xpi_dtd_place(const xmlNode *declaration)
{
    char *rest = NULL;
    const char *place = declaration->_private ? declaration->_private : "0 the DTD";
    unsigned line = (unsigned)strtoul(place, &rest, 10);
    return (xpi_declared_at){rest + 1, line};
}

static void declare_element(void *data, const xmlChar *name, int type, xmlElementContentPtr content)
{
    xmlParserCtxtPtr parser = data;
    xmlNodePtr previous = parser->myDoc->extSubset->last;
    xmlSAX2ElementDecl(data, name, type, content);
    note_place(parser, previous);
}

static void declare_attribute(void *data, const xmlChar *element, const xmlChar *name, int type,
                              int use, const xmlChar *value, xmlEnumerationPtr values)
{
    xmlParserCtxtPtr parser = data;
    xmlNodePtr previous = parser->myDoc->extSubset->last;
    xmlSAX2AttributeDecl(data, element, name, type, use, value, values);
    note_place(parser, previous);
}

static xmlDocPtr parse(xpi_xml_session *session)
{
    static const char wrapper[] = "<!DOCTYPE xpisect SYSTEM 'dtd'><xpisect/>";
    xmlParserCtxtPtr parser = xmlCreateMemoryParserCtxt(wrapper, sizeof wrapper - 1);
    if (!parser)
        return NULL;
    xpi_xml_session_guard(session, parser);
    parser->sax->resolveEntity = open_dtd;
    parser->sax->elementDecl = declare_element;
    parser->sax->attributeDecl = declare_attribute;
    parser->sax->comment = NULL;
    xmlParseDocument(parser);
    xmlDocPtr document = parser->myDoc;
    session->parser = NULL;
    xmlFreeParserCtxt(parser);
    return document;
}

static void release(void *data)
{
    xpi_loaded_dtd *dtd = data;
    xmlFreeDoc(dtd->document);
    pthread_mutex_destroy(&dtd->lock);
}

static const char *skip_prolog(const char *text)
{
    for (;;) {
        text += strspn(text, " \t\r\n");
        const char *end = xpi_starts_with(text, "<!--") ? "-->"
                          : xpi_starts_with(text, "<?") ? "?>"
                          : *text == '#'                ? "\n"
                                                        : NULL;
        if (!end || !strstr(text, end))
            return text;
        text = strstr(text, end) + strlen(end);
    }
}

/* What a file that is no DTD is instead, or NULL. */
static const char *other_language(xpi_arena *arena, const dtd_file *file)
{
    static const char *const compact[] = {"namespace ", "default ", "datatypes ", "start",
                                          "grammar",    "element ", "include "};
    xpi_error ignored = {0};
    const xpi_source *source =
        xpi_source_decode(arena, NULL, xpi_buffer_text(&file->bytes), file->bytes.length,
                          XPI_MAX_SOURCE_BYTES, &ignored);
    const char *text = skip_prolog(source ? source->text : xpi_buffer_text(&file->bytes));
    const char *extension = strrchr(file->path, '.');
    bool is_compact = xpi_same_text(extension, ".rnc");
    for (size_t i = 0; i < XPI_COUNT_OF(compact); i++)
        is_compact |= xpi_starts_with(text, compact[i]);
    if (is_compact)
        return "a RELAX NG schema in compact syntax";
    if (xpi_starts_with(text, "<!") &&
        (strstr(text, " - O ") || strstr(text, " - - ") || strstr(text, " O O ")))
        return "an SGML DTD";
    if (*text != '<' || (text[1] == '!' && !xpi_starts_with(text, "<!DOCTYPE")))
        return NULL;
    if (strstr(text, "http://relaxng.org/ns/structure/"))
        return "a RELAX NG schema";
    if (strstr(text, XPI_XS_NAMESPACE "\"") || strstr(text, XPI_XS_NAMESPACE "'"))
        return "an XML Schema (XSD)";
    return strstr(text, "schematron") ? "a Schematron schema" : "an XML document";
}

static bool read_file(xpi_arena *arena, const char *source, const char *const *catalogs,
                      dtd_file *file, xpi_error *error)
{
    bool is_public = xpi_starts_with(source, "-//") || xpi_starts_with(source, "+//") ||
                     xpi_starts_with(source, "ISO");
    bool is_identifier = is_public || strstr(source, "://") || xpi_starts_with(source, "urn:");
    file->path = source;
    if (is_identifier && access(source, F_OK) != 0) {
        file->path = xpi_xml_resolve(arena, catalogs, NULL, is_public ? source : NULL,
                                     is_public ? NULL : source);
        if (!file->path)
            return xpi_fail(arena, error, XPI_ERROR_FILE, (xpi_span){0},
                            "'%s' is no file, and no XML catalog knows it; install that DTD, or "
                            "give its file (the network is never used)",
                            source);
    }
    if (!xpi_source_read_bytes(arena, file->path, XPI_MAX_SOURCE_BYTES, &file->bytes, error))
        return false;
    file->path = xpi_copy_string(arena, xpi_same_text(file->path, "-") ? "<stdin>" : file->path);
    return true;
}

xpi_loaded_dtd *xpi_dtd_load(xpi_arena *arena, const char *source, const char *const *catalogs,
                             xpi_error *error)
{
    dtd_file file = {.bytes = {.arena = arena}};
    if (!read_file(arena, source, catalogs, &file, error))
        return NULL;
    xpi_loaded_dtd *dtd = XPI_NEW(arena, xpi_loaded_dtd);
    dtd->path = file.path;
    pthread_mutex_init(&dtd->lock, NULL);
    xpi_arena_defer(arena, release, dtd);

    xpi_xml_session session;
    xpi_xml_session_begin(&session, catalogs);
    session.data = &file;
    xpi_xml_session_allow(&session, file.bytes.length);
    dtd->document = parse(&session);
    xpi_xml_session_end(&session);
    if (xpi_xml_session_check(&session, arena, error)) {
        if (!dtd->document || !dtd->document->extSubset)
            xpi_arena_exhausted(arena);
        return dtd;
    }
    const char *language = other_language(arena, &file);
    if (language) {
        *error = (xpi_error){0};
        xpi_fail(arena, error, XPI_ERROR_FILE, (xpi_span){0},
                 "this is %s, and only XML DTDs are supported", language);
    }
    if (!error->file)
        error->file = file.path;
    return NULL;
}
