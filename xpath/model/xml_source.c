#include "xpath/model/xml_source.h"

#include "xpath/base/unicode.h"

#include <errno.h>
#include <iconv.h>

enum {
    MAX_DECLARATION = 512,
    CHUNK = 16 * 1024
};

static bool starts_with(const char *text, size_t length, const char *prefix)
{
    return length >= strlen(prefix) && memcmp(text, prefix, strlen(prefix)) == 0;
}

xpi_span xpi_xml_encoding_declaration(const char *text, size_t length)
{
    const xpi_span none = {0};
    if (length < 6 || !starts_with(text, length, "<?xml") || !xpi_is_xml_space(text[5]))
        return none;
    const char *close = memchr(text, '>', length < MAX_DECLARATION ? length : MAX_DECLARATION);
    uint32_t end = close ? (uint32_t)(close - text) : 0;
    uint32_t start = 0;
    while (start < end && !starts_with(text + start, end - start, "encoding"))
        start++;
    uint32_t at = start + (uint32_t)strlen("encoding");
    while (at < end && (text[at] == '=' || xpi_is_xml_space(text[at])))
        at++;
    if (at >= end || (text[at] != '"' && text[at] != '\''))
        return none;
    const char *quote = memchr(text + at + 1, text[at], end - at - 1);
    return quote ? (xpi_span){start, (uint32_t)(quote + 1 - text)} : none;
}

/* NULL for none, or for an encoding that the bytes themselves tell. */
static const char *legacy_encoding(xpi_arena *arena, const char *text, size_t length)
{
    xpi_span span = xpi_xml_encoding_declaration(text, length);
    if (span.end == 0)
        return NULL;
    const char *last = text + span.end - 1;
    const char *name = (const char *)memchr(text + span.start, *last, span.end - span.start) + 1;
    char *upper = xpi_copy_text(arena, name, (size_t)(last - name));
    for (char *at = upper; *at; at++)
        if (*at >= 'a' && *at <= 'z')
            *at = (char)(*at - 'a' + 'A');
    static const char *const unicode[] = {"UTF-8", "UTF8", "UTF-16", "UTF16", "UTF-32"};
    for (size_t i = 0; i < XPI_COUNT_OF(unicode); i++)
        if (starts_with(upper, strlen(upper), unicode[i]))
            return NULL;
    return upper;
}

static void close_converter(void *converter)
{
    iconv_close(converter);
}

/* Returns false if there is no converter. Stops at the first bad byte, and says whether it met one.
 */
static bool convert(const char *encoding, const char *bytes, size_t size, xpi_buffer *out,
                    bool *is_whole)
{
    /* To iconv, "" is the locale's encoding and "/" begins options. */
    if (!*encoding || strchr(encoding, '/'))
        return false;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    xpi_arena_defer(out->arena, close_converter, converter);
    char *in = (char *)bytes;
    bool goes_on = true;
    while (size > 0 && goes_on) {
        char chunk[CHUNK];
        char *next = chunk;
        size_t room = sizeof chunk;
        goes_on = iconv(converter, &in, &size, &next, &room) != (size_t)-1 || errno == E2BIG;
        xpi_append_bytes(out, chunk, sizeof chunk - room);
    }
    *is_whole = size == 0;
    return true;
}

static const char *declared_encoding(xpi_arena *scratch, const char *bytes, size_t size)
{
    if (!starts_with(bytes, size, "\x4C\x6F\xA7\x94"))
        return legacy_encoding(scratch, bytes, size);
    /* That is `<?xm` in EBCDIC, whose code pages agree on the letters of the declaration. */
    xpi_buffer head = {.arena = scratch};
    bool is_whole = false;
    convert("IBM037", bytes, size < MAX_DECLARATION ? size : MAX_DECLARATION, &head, &is_whole);
    return legacy_encoding(scratch, xpi_buffer_text(&head), head.length);
}

static const xpi_source *decode(xpi_arena *arena, xpi_arena *scratch, const char *name,
                                const char *bytes, size_t size, xpi_error *error)
{
    const char *encoding = declared_encoding(scratch, bytes, size);
    if (!encoding || size > XPI_MAX_XML_BYTES)
        return xpi_source_decode(arena, name, bytes, size, XPI_MAX_XML_BYTES, error);
    xpi_buffer text = {.arena = scratch};
    bool is_whole = false;
    bool is_known = convert(encoding, bytes, size, &text, &is_whole);
    const xpi_source *source =
        xpi_source_decode(arena, name, text.bytes, text.length, XPI_MAX_XML_BYTES, error);
    if (!source || is_whole)
        return source;
    xpi_span end = {(uint32_t)source->length, (uint32_t)source->length};
    xpi_source_fail(arena, source, error, XPI_ERROR_FILE, end,
                    is_known ? "this byte is not valid in the declared encoding, %s"
                             : "this system cannot decode the declared encoding, '%s'; save the "
                               "file as UTF-8",
                    encoding);
    return NULL;
}

const xpi_source *xpi_xml_decode(xpi_arena *arena, const char *name, const char *bytes, size_t size,
                                 xpi_error *error)
{
    xpi_arena *scratch = xpi_arena_child(arena);
    const xpi_source *source = decode(arena, scratch, name, bytes, size, error);
    xpi_arena_destroy(scratch);
    return source;
}

const xpi_source *xpi_xml_load(xpi_arena *arena, const char *path, xpi_error *error)
{
    xpi_buffer stored = {.arena = xpi_arena_child(arena)};
    const xpi_source *source = NULL;
    if (xpi_source_read_bytes(arena, path, XPI_MAX_XML_BYTES, &stored, error))
        source = xpi_xml_decode(arena, strcmp(path, "-") == 0 ? "<stdin>" : path, stored.bytes,
                                stored.length, error);
    xpi_arena_destroy(stored.arena);
    return source;
}
