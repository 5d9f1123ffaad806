#include "xpath/model/xml_reader.h"

#include "xpath/base/vector.h"
#include "xpath/model/xml_places.h"
#include "xpath/model/xml_session.h"

#include <libxml/SAX2.h>

/* What libxml2 passes to one callback. */
typedef struct {
    const char *name, *prefix, *uri;
    const char *text;
    size_t length;
    const char **namespaces, **attributes;
    size_t namespace_count, attribute_count;
} event;

typedef struct reader reader;
typedef bool (*event_action)(reader *self, const event *what);

struct reader {
    const xpi_xml_handler *handler;
    const xpi_source *source;
    xpi_arena *arena, *tag_arena; /* the reader's own; the second is cleared at each tag */
    xpi_xml_session session;
    xpi_xml_cursor cursor;
    xpi_span hidden; /* the encoding declaration, which no longer holds */
    size_t fed;      /* how much of the text libxml2 has */

    xpi_buffer text;     /* of the text node so far */
    uint32_t markup_end; /* where that text begins */
    XPI_VECTOR(xpi_xml_namespace) scope;
    XPI_VECTOR(size_t) outer_scopes; /* the size of `scope` outside each open element */

    event_action action;
    const event *event;
    bool in_entity;
    bool is_refused, is_exhausted;
    bool fault_is_placed;
    bool fault_is_echo; /* it only follows from a callback's refusal */
    uint32_t fault_offset;
};

/* How far libxml2 has read in the file itself. */
static uint32_t parsed_offset(const reader *self)
{
    const xmlParserCtxt *parser = self->session.parser;
    if (!parser || parser->inputNr == 0)
        return 0;
    const xmlParserInput *input = parser->inputTab[0];
    size_t offset = input->consumed + (size_t)(input->cur - input->base);
    return (uint32_t)(offset < self->source->length ? offset : self->source->length);
}

/* The place of markup that ends where the parser is, and whose `<` is the last before `back` bytes
 * from there. */
static xpi_xml_place markup_place(reader *self, size_t back)
{
    uint32_t end = parsed_offset(self);
    uint32_t start = self->in_entity ? xpi_xml_find_back(self->source, end, '&')
                                     : xpi_xml_find_back(self->source, end - (uint32_t)back, '<');
    self->markup_end = self->in_entity ? start : end;
    return xpi_xml_move(&self->cursor, start);
}

static bool flush_text(reader *self)
{
    size_t length = self->text.length;
    if (length == 0)
        return true;
    const char *text = xpi_buffer_text(&self->text);
    self->text.length = 0;
    return self->handler->text(self->handler->data, text, length,
                               xpi_xml_move(&self->cursor, self->markup_end));
}

static bool add_text(reader *self, const event *what)
{
    xpi_append_bytes(&self->text, what->text, what->length);
    return true;
}

/* libxml2 gives no URI in an external entity for a namespace that was declared outside it. */
static bool resolve_name(reader *self, xpi_name *name, bool takes_default)
{
    if (name->uri)
        return true;
    name->uri = "";
    if (!self->in_entity || (!name->prefix && !takes_default))
        return true;
    for (size_t i = self->scope.count; i-- > 0;)
        if (strcmp(self->scope.items[i].prefix, name->prefix ? name->prefix : "") == 0) {
            name->uri = self->scope.items[i].uri;
            return true;
        }
    if (name->prefix)
        xpi_xml_session_fail(&self->session, XPI_ERROR_SYNTAX,
                             "the namespace prefix '%s' is not declared", name->prefix);
    return !name->prefix;
}

static void open_scope(reader *self, const event *what, xpi_xml_element *element)
{
    size_t outer = self->scope.count;
    XPI_PUSH(self->arena, &self->outer_scopes, outer);
    for (size_t i = 0; i < what->namespace_count; i++) {
        const char *prefix = what->namespaces[2 * i];
        const char *uri = what->namespaces[2 * i + 1];
        XPI_PUSH(self->arena, &self->scope,
                 (xpi_xml_namespace){prefix ? prefix : "", uri ? uri : ""});
    }
    element->namespaces = what->namespace_count ? self->scope.items + outer : NULL;
    element->namespace_count = what->namespace_count;
}

static bool read_attributes(reader *self, const event *what, xpi_xml_element *element)
{
    xpi_arena_clear(self->tag_arena);
    xpi_xml_attribute *attributes =
        XPI_NEW_ARRAY(self->tag_arena, xpi_xml_attribute, what->attribute_count);
    for (size_t i = 0; i < what->attribute_count; i++) {
        const char **fields = what->attributes + 5 * i;
        xpi_xml_attribute *attribute = &attributes[i];
        attribute->name = (xpi_name){.local = fields[0], .prefix = fields[1], .uri = fields[2]};
        attribute->length = (size_t)(fields[4] - fields[3]);
        attribute->value = xpi_copy_text(self->tag_arena, fields[3], attribute->length);
        attribute->place = attribute->value_place = element->place;
        if (!resolve_name(self, &attribute->name, false))
            return false;
    }
    if (self->handler->places_attributes && !self->in_entity)
        xpi_xml_place_attributes(self->tag_arena, &self->cursor, self->session.parser->myDoc,
                                 attributes, what->attribute_count);
    element->attributes = attributes;
    element->attribute_count = what->attribute_count;
    return true;
}

static bool start_element(reader *self, const event *what)
{
    if (self->outer_scopes.count == XPI_XML_MAX_DEPTH) {
        xpi_xml_session_fail(&self->session, XPI_ERROR_LIMIT, "elements nest more than %d deep",
                             XPI_XML_MAX_DEPTH);
        return false;
    }
    if (!flush_text(self))
        return false;
    xpi_xml_element element = {.name = {what->uri, what->name, what->prefix},
                               .place = markup_place(self, 0)};
    if (!self->in_entity) {
        char next = self->source->text[self->markup_end++];
        if (next != '>' && next != '/')
            return true; /* The tag is malformed, as the parser is about to say. */
    }
    open_scope(self, what, &element);
    if (!self->handler->start)
        return true;
    return resolve_name(self, &element.name, true) &&
           (what->attribute_count == 0 || read_attributes(self, what, &element)) &&
           self->handler->start(self->handler->data, &element);
}

static bool end_element(reader *self, const event *what)
{
    (void)what;
    if (!flush_text(self))
        return false;
    if (self->in_entity)
        markup_place(self, 0);
    else
        self->markup_end = parsed_offset(self);
    if (self->outer_scopes.count > 0)
        self->scope.count = self->outer_scopes.items[--self->outer_scopes.count];
    return !self->handler->end || self->handler->end(self->handler->data);
}

static bool add_comment(reader *self, const event *what)
{
    if (!flush_text(self))
        return false;
    xpi_xml_place place = markup_place(self, strlen(what->text) + strlen("-->"));
    return !self->handler->comment ||
           self->handler->comment(self->handler->data, what->text, place);
}

static bool add_instruction(reader *self, const event *what)
{
    if (!flush_text(self))
        return false;
    xpi_xml_place place = markup_place(self, strlen(what->text) + strlen("?>"));
    return !self->handler->instruction ||
           self->handler->instruction(self->handler->data, what->name, what->text, place);
}

static void run_action(void *data)
{
    reader *self = data;
    self->is_refused = !self->action(self, self->event);
}

static bool has_stopped(const reader *self)
{
    return self->is_refused || self->is_exhausted || self->session.fault.code != XPI_ERROR_NONE;
}

/* Exhaustion is caught here and thrown again later, since it must not jump over libxml2. An entity
 * is read by a parser of its own. */
static void dispatch(xmlParserCtxtPtr parser, event_action action, const event *what)
{
    reader *self = parser->_private;
    if (!has_stopped(self) && parser->inSubset == 0) {
        self->action = action;
        self->event = what;
        self->in_entity = parser != self->session.parser;
        if (self->arena->trap)
            self->is_exhausted = !xpi_trap_run(self->arena->trap, run_action, self);
        else
            run_action(self);
    }
    if (has_stopped(self))
        xmlStopParser(parser);
}

static void on_start(void *parser, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes)
{
    (void)defaulted_count;
    dispatch(parser, start_element,
             &(event){.name = (const char *)name,
                      .prefix = (const char *)prefix,
                      .uri = (const char *)uri,
                      .namespaces = (const char **)namespaces,
                      .namespace_count = (size_t)namespace_count,
                      .attributes = (const char **)attributes,
                      .attribute_count = (size_t)attribute_count});
}

static void on_end(void *parser, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name;
    (void)prefix;
    (void)uri;
    dispatch(parser, end_element, NULL);
}

static void on_text(void *parser, const xmlChar *text, int length)
{
    dispatch(parser, add_text, &(event){.text = (const char *)text, .length = (size_t)length});
}

static void on_comment(void *parser, const xmlChar *text)
{
    dispatch(parser, add_comment, &(event){.text = text ? (const char *)text : ""});
}

static void on_instruction(void *parser, const xmlChar *target, const xmlChar *text)
{
    dispatch(parser, add_instruction,
             &(event){.name = (const char *)target, .text = text ? (const char *)text : ""});
}

static int feed(void *data, char *bytes, int size)
{
    reader *self = data;
    size_t left = self->source->length - self->fed;
    size_t count = left < (size_t)size ? left : (size_t)size;
    memcpy(bytes, self->source->text + self->fed, count);
    for (size_t at = self->fed; at < self->hidden.end && at < self->fed + count; at++)
        if (at >= self->hidden.start)
            bytes[at - self->fed] = ' ';
    self->fed += count;
    return (int)count;
}

/* libxml2's columns are not exact, and it has none inside an internal entity. */
static void place_fault(xpi_xml_session *session)
{
    reader *self = session->data;
    const char *file = session->fault.file;
    self->fault_is_placed = !*file || xpi_same_text(file, self->source->name);
    self->fault_is_echo = self->is_refused;
    self->fault_offset = parsed_offset(self);
}

static void parse(reader *self)
{
    xmlSAXHandler sax;
    xmlSAXVersion(&sax, 2);
    sax.startElementNs = on_start;
    sax.endElementNs = on_end;
    sax.characters = sax.ignorableWhitespace = self->handler->text ? on_text : NULL;
    sax.comment = on_comment;
    sax.processingInstruction = on_instruction;
    sax.reference = NULL;
    xmlParserCtxtPtr parser =
        xmlCreateIOParserCtxt(&sax, NULL, feed, NULL, self, XML_CHAR_ENCODING_NONE);
    if (!parser) {
        self->is_exhausted = true;
        return;
    }
    parser->_private = self;
    if (self->source->name)
        parser->input->filename = xpi_xml_base_uri(self->source->name);
    xpi_xml_session_guard(&self->session, parser);
    if (xmlParseDocument(parser) != 0 && !has_stopped(self))
        xpi_xml_session_fail(&self->session, XPI_ERROR_SYNTAX, "malformed XML");
    xmlFreeDoc(parser->myDoc);
    self->session.parser = NULL;
    xmlFreeParserCtxt(parser);
}

static bool report(const reader *self, xpi_arena *arena, xpi_error *error)
{
    if (self->fault_is_echo || xpi_xml_session_check(&self->session, arena, error))
        return !self->is_refused;
    if (self->fault_is_placed) {
        error->span = (xpi_span){self->fault_offset, self->fault_offset};
        xpi_source_locate(arena, self->source, error);
    }
    return false;
}

bool xpi_xml_read(xpi_arena *arena, const xpi_source *source, const xpi_xml_handler *handler,
                  xpi_error *error)
{
    xpi_arena own;
    xpi_arena tag;
    xpi_arena_init(&own, arena->trap);
    xpi_arena_init(&tag, arena->trap);
    reader self = {.handler = handler,
                   .source = source,
                   .arena = &own,
                   .tag_arena = &tag,
                   .cursor = {source, {1, 1, 0}},
                   .hidden = xpi_xml_encoding_declaration(source->text, source->length),
                   .text = {.arena = &own}};
    xpi_xml_session_begin(&self.session, handler->catalogs);
    xpi_xml_session_allow(&self.session, source->length);
    self.session.forgives_missing_dtd = self.session.forgives_validity = true;
    self.session.on_fault = place_fault;
    self.session.data = &self;
    parse(&self);
    xpi_xml_session_end(&self.session);
    xpi_arena_destroy(&own);
    xpi_arena_destroy(&tag);
    if (self.is_exhausted)
        xpi_arena_exhausted(arena);
    return report(&self, arena, error);
}

typedef struct {
    xpi_arena *arena, *text_arena;
    const char *path;
    const xpi_xml_handler *handler;
    xpi_error *error;
    bool is_read;
} file_job;

static void read_file(void *data)
{
    file_job *job = data;
    const xpi_source *source = xpi_xml_load(job->text_arena, job->path, job->error);
    if (source) {
        job->is_read = xpi_xml_read(job->arena, source, job->handler, job->error);
        return;
    }
    const char **texts[] = {&job->error->message, &job->error->file, &job->error->excerpt};
    for (size_t i = 0; i < XPI_COUNT_OF(texts); i++)
        if (*texts[i])
            *texts[i] = xpi_copy_string(job->arena, *texts[i]);
}

bool xpi_xml_read_file(xpi_arena *arena, const char *path, const xpi_xml_handler *handler,
                       xpi_error *error)
{
    /* Not a child of `arena`, which the callbacks may rewind. */
    xpi_arena text_arena;
    xpi_arena_init(&text_arena, arena->trap);
    file_job job = {arena, &text_arena, path, handler, error, false};
    bool has_ended = true;
    if (arena->trap)
        has_ended = xpi_trap_run(arena->trap, read_file, &job);
    else
        read_file(&job);
    xpi_arena_destroy(&text_arena);
    if (!has_ended)
        xpi_arena_exhausted(arena);
    return job.is_read;
}
