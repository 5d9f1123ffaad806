#include "xpath/model/xml_session.h"

#include "xpath/base/map.h"
#include "xpath/model/xml_source.h"

#include <libxml/SAX2.h>
#include <libxml/catalog.h>
#include <libxml/uri.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    EXPANSION_FACTOR = 10,
    REFERENCE_COST = 20, /* so that empty entities are bounded too */
    FILE_COST = 1000
};

xpi_xml_session *xpi_xml_session_current(void)
{
    return xmlStructuredErrorContext;
}

void xpi_xml_session_fail(xpi_xml_session *session, xpi_error_code code, const char *format, ...)
{
    if (session->fault.code != XPI_ERROR_NONE)
        return;
    session->fault.code = code;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(session->fault.message, sizeof session->fault.message, format, arguments);
    va_end(arguments);
    if (session->on_fault)
        session->on_fault(session);
}

void xpi_xml_session_allow(xpi_xml_session *session, size_t size)
{
    session->expansion_left += EXPANSION_FACTOR * (int64_t)size;
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static bool has_scheme(const char *uri)
{
    const char *at = uri;
    while (is_letter(*at) || (at > uri && *at && strchr("0123456789+-.", *at)))
        at++;
    return at > uri && *at == ':';
}

/* The path in a URI, still escaped, or NULL if it names no local file. */
static const char *local_part(const char *uri)
{
    static const char *const prefixes[] = {"file://localhost/", "file:///"};
    for (size_t i = 0; i < XPI_COUNT_OF(prefixes); i++) {
        int length = (int)strlen(prefixes[i]);
        if (xmlStrncasecmp(BAD_CAST uri, BAD_CAST prefixes[i], length) == 0)
            return uri + length - 1;
    }
    if (xmlStrncasecmp(BAD_CAST uri, BAD_CAST "file:", 5) == 0)
        return strncmp(uri + 5, "//", 2) == 0 ? NULL : uri + 5;
    return has_scheme(uri) ? NULL : uri;
}

char *xpi_xml_base_uri(const char *path)
{
    return (char *)xmlURIEscapeStr(BAD_CAST path, BAD_CAST "/");
}

typedef struct {
    xpi_xml_session *session;
    xpi_arena *arena;
    const char *path;
    const xpi_buffer *stored; /* NULL if the file is yet to be read */
    xmlParserInputBufferPtr input;
} opening;

static void keep_decoding_fault(xpi_xml_session *session, const char *path, const xpi_error *error)
{
    xpi_xml_fault *fault = &session->fault;
    if (fault->code != XPI_ERROR_NONE)
        return;
    (void)snprintf(fault->file, sizeof fault->file, "%s", path);
    fault->line = error->line;
    fault->column = error->column;
    xpi_xml_session_fail(session, error->code, "%s", error->message);
}

static void decode_for_parser(void *data)
{
    opening *job = data;
    xpi_error error = {0};
    const xpi_source *source =
        job->stored
            ? xpi_xml_decode(job->arena, job->path, xpi_buffer_text(job->stored),
                             job->stored->length, &error)
            : xpi_xml_load(job->arena, strcmp(job->path, "-") == 0 ? "./-" : job->path, &error);
    if (!source) {
        keep_decoding_fault(job->session, job->path, &error);
        return;
    }
    xpi_span declared = xpi_xml_encoding_declaration(source->text, source->length);
    const char *text = source->text;
    if (declared.end > 0)
        text = xpi_format(job->arena, "%.*sencoding='UTF-8'%s", (int)declared.start, text,
                          text + declared.end);
    job->input = xmlParserInputBufferCreateMem(text, (int)strlen(text), XML_CHAR_ENCODING_NONE);
}

/* libxml2 would take a NUL, or a byte that is not in the encoding, for the end of a DTD, in
 * silence. So it is given only text that has been decoded and checked. */
xmlParserInputBufferPtr xpi_xml_session_open(xpi_xml_session *session, const char *path,
                                             const xpi_buffer *stored)
{
    xpi_trap trap = {0};
    xpi_arena arena;
    xpi_arena_init(&arena, &trap);
    opening job = {session, &arena, path, stored, NULL};
    if (!xpi_trap_run(&trap, decode_for_parser, &job) || !job.input)
        xpi_xml_session_fail(session, XPI_ERROR_LIMIT, "out of memory");
    xpi_arena_destroy(&arena);
    return job.input;
}

static void charge_file(xpi_xml_session *session, const char *path, size_t size)
{
    uint64_t hash = xpi_hash(path, strlen(path));
    uint64_t *word = &session->opened[hash / 64 % XPI_COUNT_OF(session->opened)];
    uint64_t bit = (uint64_t)1 << hash % 64;
    if (!(*word & bit))
        xpi_xml_session_allow(session, size);
    *word |= bit;
    session->expansion_left -= (int64_t)size + FILE_COST;
}

/* A pipe or a device could block or never end, so only regular files are opened. */
static xmlParserInputBufferPtr open_regular(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || access(path, R_OK) != 0)
        return NULL;
    xpi_xml_session *session = xpi_xml_session_current();
    charge_file(session, path, (size_t)status.st_size);
    return xpi_xml_session_open(session, path, NULL);
}

/* Every file that libxml2 opens, catalogs included, comes through here. */
static xmlParserInputBufferPtr open_local(const char *uri, xmlCharEncoding encoding)
{
    (void)encoding;
    const char *path = local_part(uri);
    xmlParserInputBufferPtr input = path ? open_regular(path) : NULL;
    if (input || !path || !strchr(path, '%'))
        return input;
    char *unescaped = xmlURIUnescapeString(path, 0, NULL);
    input = unescaped ? open_regular(unescaped) : NULL;
    xmlFree(unescaped);
    return input;
}

static bool is_in_dtd(const xpi_xml_session *session)
{
    return session->parser && session->parser->inSubset != 0;
}

static bool is_harmless(const xpi_xml_session *session, const xmlError *error)
{
    if (error->code == XML_WAR_UNDECLARED_ENTITY)
        return session->forgives_missing_dtd && is_in_dtd(session);
    if (error->domain == XML_FROM_VALID || error->domain == XML_FROM_DTD)
        return session->forgives_validity || error->level < XML_ERR_ERROR;
    /* libxml2 forgets the namespaces in scope when it enters an external entity. */
    if (error->code == XML_NS_ERR_UNDEFINED_NAMESPACE && error->ctxt != session->parser)
        return true;
    return error->level < XML_ERR_ERROR || error->code == XML_WAR_NS_URI ||
           error->domain == XML_FROM_CATALOG;
}

static void keep_place(xpi_xml_session *session, const xmlError *error)
{
    xpi_xml_fault *fault = &session->fault;
    const char *path = error->file ? local_part(error->file) : NULL;
    if (!path || strlen(path) >= sizeof fault->file)
        return;
    xmlURIUnescapeString(path, 0, fault->file);
    fault->line = error->line > 0 ? (unsigned)error->line : 0;
    fault->column = error->int2 > 0 ? (unsigned)error->int2 : 0;
}

static void note_missing(xpi_xml_session *session, const xmlError *error)
{
    const char *uri = error->str1 ? error->str1 : "an entity";
    if (!session->missing[0])
        (void)snprintf(session->missing, sizeof session->missing, "%s", uri);
    if (session->forgives_missing_dtd && is_in_dtd(session))
        return;
    keep_place(session, error);
    xpi_xml_session_fail(session, XPI_ERROR_FILE, "cannot load %s%s", uri,
                         local_part(uri) ? ""
                                         : ": the network is never used, so map it to a local "
                                           "file in an XML catalog");
}

static void report_undeclared(xpi_xml_session *session, const char *name)
{
    if (session->missing[0])
        xpi_xml_session_fail(session, XPI_ERROR_SYNTAX,
                             "the entity '%s' is not declared, and %s cannot be loaded; put it "
                             "there, or map it to a local file in an XML catalog",
                             name, session->missing);
    else
        xpi_xml_session_fail(session, XPI_ERROR_SYNTAX, "the entity '%s' is not declared", name);
}

static void keep_error(void *data, xmlErrorPtr error)
{
    xpi_xml_session *session = data;
    if (session->fault.code != XPI_ERROR_NONE)
        return;
    if (error->code == XML_IO_LOAD_ERROR || error->code == XML_IO_NETWORK_ATTEMPT) {
        note_missing(session, error);
        return;
    }
    if (is_harmless(session, error))
        return;
    keep_place(session, error);
    const char *message = error->message ? error->message : "malformed XML";
    if (error->code == XML_ERR_NO_MEMORY)
        xpi_xml_session_fail(session, XPI_ERROR_LIMIT, "out of memory");
    else if (error->str1 &&
             (error->code == XML_WAR_UNDECLARED_ENTITY || error->code == XML_ERR_UNDECLARED_ENTITY))
        report_undeclared(session, error->str1);
    else
        xpi_xml_session_fail(session, XPI_ERROR_SYNTAX, "%.*s", (int)strcspn(message, "\n"),
                             message);
}

static void stay_silent(void *data, const char *format, ...)
{
    (void)data;
    (void)format;
}

static void start_libxml2(void)
{
    xmlInitParser();
}

void xpi_xml_session_begin(xpi_xml_session *session, const char *const *catalogs)
{
    /* xmlInitParser() reads its own flag without a lock. */
    static pthread_once_t started = PTHREAD_ONCE_INIT;
    pthread_once(&started, start_libxml2);
    *session = (xpi_xml_session){.expansion_left = XPI_XML_EXPANSION_BYTES,
                                 .catalogs = catalogs,
                                 .outer_structured = xmlStructuredError,
                                 .outer_structured_data = xmlStructuredErrorContext,
                                 .outer_generic = xmlGenericError,
                                 .outer_generic_data = xmlGenericErrorContext,
                                 .outer_opener = xmlParserInputBufferCreateFilenameValue};
    xmlSetStructuredErrorFunc(session, keep_error);
    xmlSetGenericErrorFunc(NULL, stay_silent);
    xmlParserInputBufferCreateFilenameValue = open_local;
}

void xpi_xml_session_end(xpi_xml_session *session)
{
    xmlResetLastError();
    xmlSetStructuredErrorFunc(session->outer_structured_data, session->outer_structured);
    xmlSetGenericErrorFunc(session->outer_generic_data, session->outer_generic);
    xmlParserInputBufferCreateFilenameValue = session->outer_opener;
}

static xmlEntityPtr charge_entity(xmlParserCtxtPtr parser, xmlEntityPtr entity)
{
    xpi_xml_session *session = xpi_xml_session_current();
    session->expansion_left -= REFERENCE_COST + (entity ? entity->length : 0);
    if (session->expansion_left < 0)
        xpi_xml_session_fail(session, XPI_ERROR_LIMIT,
                             "entities expand to more than %d MB plus %d times the input's size",
                             XPI_XML_EXPANSION_BYTES / (1024 * 1024), EXPANSION_FACTOR);
    if (session->fault.code == XPI_ERROR_NONE)
        return entity;
    /* A parser that is still well-formed would look the entity up by itself. */
    parser->wellFormed = 0;
    xmlStopParser(parser);
    return NULL;
}

static xmlEntityPtr get_entity(void *parser, const xmlChar *name)
{
    return charge_entity(parser, xmlSAX2GetEntity(parser, name));
}

static xmlEntityPtr get_parameter_entity(void *parser, const xmlChar *name)
{
    return charge_entity(parser, xmlSAX2GetParameterEntity(parser, name));
}

static void *local_catalogs(const char *const *paths)
{
    void *catalogs = NULL;
    for (; paths && *paths; paths++) {
        char *uri = local_part(*paths) == *paths ? xpi_xml_base_uri(*paths) : NULL;
        catalogs = xmlCatalogAddLocal(catalogs, BAD_CAST(uri ? uri : *paths));
        xmlFree(uri);
    }
    return catalogs;
}

void xpi_xml_session_guard(xpi_xml_session *session, xmlParserCtxtPtr parser)
{
    session->parser = parser;
    /* HUGE lifts libxml2's own guesses at abuse, which refuse some real documents. */
    xmlCtxtUseOptions(parser, XML_PARSE_NOENT | XML_PARSE_DTDLOAD | XML_PARSE_DTDATTR |
                                  XML_PARSE_NONET | XML_PARSE_NOCDATA | XML_PARSE_HUGE);
    parser->sax->getEntity = get_entity;
    parser->sax->getParameterEntity = get_parameter_entity;
    parser->catalogs = local_catalogs(session->catalogs);
}

bool xpi_xml_session_check(const xpi_xml_session *session, xpi_arena *arena, xpi_error *error)
{
    const xpi_xml_fault *fault = &session->fault;
    if (fault->code == XPI_ERROR_NONE)
        return true;
    xpi_fail(arena, error, fault->code, (xpi_span){0}, "%s", fault->message);
    error->file = fault->file[0] ? xpi_copy_string(arena, fault->file) : NULL;
    error->line = fault->line;
    error->column = fault->column;
    return false;
}

static xmlChar *look_up(void *local, const xmlChar *public_id, const xmlChar *reference)
{
    xmlChar *found = local && reference ? xmlCatalogLocalResolveURI(local, reference) : NULL;
    if (!found && local)
        found = xmlCatalogLocalResolve(local, public_id, reference);
    /* The system's catalogs are large, and hold no relative references. */
    if (found || (!public_id && !has_scheme((const char *)reference)))
        return found;
    found = reference ? xmlCatalogResolveURI(reference) : NULL;
    return found ? found : xmlCatalogResolve(public_id, reference);
}

static void free_xml(void *memory)
{
    xmlFree(memory);
}

const char *xpi_xml_resolve(xpi_arena *arena, const char *const *catalogs, const char *base,
                            const char *public_id, const char *reference)
{
    if (!public_id && !reference)
        return NULL;
    xpi_xml_session session;
    xpi_xml_session_begin(&session, catalogs);
    void *local = local_catalogs(catalogs);
    char *found = (char *)look_up(local, BAD_CAST public_id, BAD_CAST reference);
    xmlCatalogFreeLocal(local);
    xpi_xml_session_end(&session);
    if (found)
        xpi_arena_defer(arena, free_xml, found);

    const char *uri = found ? found : reference;
    const char *escaped = uri ? local_part(uri) : NULL;
    if (!escaped)
        return NULL;
    if (!*escaped)
        return base;
    char *path = xpi_copy_string(arena, escaped);
    xmlURIUnescapeString(escaped, 0, path);
    const char *slash = base && !found && *path != '/' ? strrchr(base, '/') : NULL;
    return slash ? xpi_format(arena, "%.*s%s", (int)(slash + 1 - base), base, path) : path;
}
