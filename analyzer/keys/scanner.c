#include "analyzer/keys/scanner.h"

#include "xpath/base/unicode.h"
#include "xpath/syntax/parse.h"

static const char *rest(const xpi_key_scanner *scanner)
{
    return scanner->source->text + scanner->at;
}

static size_t word_length(const xpi_key_scanner *scanner, size_t ahead)
{
    return xpi_ncname_length(rest(scanner) + ahead, scanner->source->length - scanner->at - ahead);
}

static void advance(xpi_key_scanner *scanner, size_t length)
{
    scanner->at += (uint32_t)length;
    scanner->token_end = scanner->at;
    for (;;) {
        scanner->at += (uint32_t)strspn(rest(scanner), scanner->joins_lines ? " \t\n" : " \t");
        if (*rest(scanner) != '#')
            return;
        scanner->at += (uint32_t)strcspn(rest(scanner), "\n");
    }
}

xpi_key_scanner xpi_key_scan(xpi_arena *arena, const xpi_source *source, xpi_key_scope *scope,
                             xpi_error *error)
{
    xpi_key_scanner scanner = {.arena = arena, .source = source, .scope = scope, .error = error};
    advance(&scanner, 0);
    return scanner;
}

bool xpi_scan_sees(const xpi_key_scanner *scanner, const char *token)
{
    return xpi_starts_with(rest(scanner), token);
}

bool xpi_scan_accept(xpi_key_scanner *scanner, const char *token)
{
    if (!xpi_scan_sees(scanner, token))
        return false;
    advance(scanner, strlen(token));
    return true;
}

bool xpi_scan_expect(xpi_key_scanner *scanner, const char *token, const char *where)
{
    return xpi_scan_accept(scanner, token) ||
           xpi_scan_expected(scanner, xpi_format(scanner->arena, "'%s' %s", token, where));
}

bool xpi_scan_expected(xpi_key_scanner *scanner, const char *what)
{
    enum {
        LONGEST_QUOTE = 60
    };
    const char *text = rest(scanner);
    size_t length = 0;
    const char *found = *text ? "the end of the line" : "the end of the text";
    if (*text && *text != '\n') {
        uint32_t character = 0;
        length = word_length(scanner, 0);
        if (length == 0 || length > LONGEST_QUOTE)
            length = xpi_utf8_decode(text, scanner->source->length - scanner->at, &character);
        found = xpi_format(scanner->arena, "'%.*s'", (int)length, text);
    }
    xpi_span span = {scanner->at, scanner->at + (uint32_t)length};
    return xpi_source_fail(scanner->arena, scanner->source, scanner->error, XPI_ERROR_SYNTAX, span,
                           "expected %s, but found %s", what, found);
}

bool xpi_scan_fail(xpi_key_scanner *scanner, uint32_t start, xpi_error_code code,
                   const char *message)
{
    xpi_span span = {start, scanner->token_end > start ? scanner->token_end : start + 1};
    return xpi_source_fail(scanner->arena, scanner->source, scanner->error, code, span, "%s",
                           message);
}

bool xpi_scan_next_line(xpi_key_scanner *scanner)
{
    while (*rest(scanner) == '\n')
        advance(scanner, 1);
    return *rest(scanner) != '\0';
}

bool xpi_scan_line_end(xpi_key_scanner *scanner)
{
    return *rest(scanner) == '\n' || *rest(scanner) == '\0' ||
           xpi_scan_expected(scanner, "the end of the line");
}

const char *xpi_scan_word(xpi_key_scanner *scanner)
{
    size_t length = word_length(scanner, 0);
    if (length == 0)
        return NULL;
    const char *word = xpi_copy_text(scanner->arena, rest(scanner), length);
    advance(scanner, length);
    return word;
}

/* Reads a URI from `ahead` bytes on, up to the character `close`. */
static const char *scan_uri(xpi_key_scanner *scanner, size_t ahead, char close)
{
    uint32_t start = scanner->at;
    const char *text = rest(scanner) + ahead;
    size_t length = strcspn(text, (const char[]){close, '\n', '\0'});
    const char *uri = xpi_copy_text(scanner->arena, text, length);
    const char *fault = NULL;
    if (text[length] != close)
        fault = xpi_format(scanner->arena, "the namespace lacks its closing %c", close);
    else if (xpi_xml_text_length(uri, length) < length || !strcmp(uri, XPI_XMLNS_NAMESPACE))
        fault = "no name in a document can have this namespace";
    if (fault) {
        xpi_scan_fail(scanner, start, XPI_ERROR_SYNTAX, fault);
        return NULL;
    }
    advance(scanner, ahead + length + 1);
    return uri;
}

static const char *resolve_prefix(xpi_key_scanner *scanner, const char *prefix)
{
    if (strcmp(prefix, "xml") == 0)
        return XPI_XML_NAMESPACE;
    const char *uri = xpi_key_scope_uri(scanner->scope, prefix);
    if (uri)
        return uri;
    uri = xpi_format(scanner->arena, XPI_UNBOUND_NAMESPACE "%s", prefix);
    xpi_map_put(scanner->arena, &scanner->scope->prefixes, prefix, (void *)uri);
    XPI_PUSH(scanner->arena, &scanner->scope->unbound_prefixes, prefix);
    return uri;
}

bool xpi_scan_label(xpi_key_scanner *scanner, bool is_attribute, const xpi_label **label)
{
    uint32_t start = scanner->at;
    size_t length = word_length(scanner, 0);
    const char *usual = is_attribute ? NULL : xpi_key_scope_uri(scanner->scope, "");
    xpi_name name = {.uri = usual ? usual : "", .prefix = usual && *usual ? "" : NULL};
    if (xpi_scan_sees(scanner, "Q{")) {
        name = (xpi_name){.uri = scan_uri(scanner, 2, '}')};
        if (!name.uri)
            return false;
    } else if (length > 0 && rest(scanner)[length] == ':' && word_length(scanner, length + 1) > 0) {
        name.prefix = xpi_scan_word(scanner);
        name.uri = resolve_prefix(scanner, name.prefix);
        advance(scanner, 1);
    }
    if (xpi_scan_sees(scanner, "*"))
        return xpi_scan_fail(scanner, scanner->at, XPI_ERROR_SYNTAX,
                             "the paths of keys have no wildcard; name the step, or use '//'");
    name.local = xpi_scan_word(scanner);
    if (!name.local)
        return xpi_scan_expected(scanner, is_attribute ? "an attribute name" : "an element name");
    if (xpi_same_text(name.prefix, "xmlns") ||
        (is_attribute && !*name.uri && strcmp(name.local, "xmlns") == 0))
        return xpi_scan_fail(scanner, start, XPI_ERROR_SYNTAX,
                             "a namespace declaration is not an attribute");
    *label = xpi_label_intern(scanner->arena, scanner->scope, name);
    return true;
}

static bool sees_step(const xpi_key_scanner *scanner)
{
    return word_length(scanner, 0) > 0 || (*rest(scanner) && strchr("@.*", *rest(scanner)));
}

/* The paper writes the empty path as an epsilon. */
static bool accept_empty_step(xpi_key_scanner *scanner)
{
    static const char epsilon[] = "\xCE\xB5";
    if (word_length(scanner, 0) == strlen(epsilon) && xpi_scan_accept(scanner, epsilon))
        return true;
    return !xpi_scan_sees(scanner, "..") && xpi_scan_accept(scanner, ".");
}

static bool check_path_end(xpi_key_scanner *scanner, const xpi_key_path *path)
{
    const char *fault = NULL;
    if (xpi_scan_sees(scanner, "["))
        fault = "the paths of keys have no predicates";
    else if (xpi_scan_sees(scanner, "::"))
        fault = "the paths of keys have no axes; use '/', '//' and '@'";
    else if (path->attribute && xpi_scan_sees(scanner, "/"))
        fault = "an attribute ends a path";
    return !fault || xpi_scan_fail(scanner, scanner->at, XPI_ERROR_SYNTAX, fault);
}

/* path = "//"? step (("/" | "//") step)* "//"? | "//"     step = "." | name | "@" name */
bool xpi_scan_path(xpi_key_scanner *scanner, xpi_key_path *path)
{
    XPI_VECTOR(const xpi_label *) steps = {0};
    uint32_t start = scanner->at;
    *path = (xpi_key_path){0};
    bool descends = xpi_scan_accept(scanner, "//");
    if (!descends && xpi_scan_sees(scanner, "/"))
        return xpi_scan_fail(scanner, start, XPI_ERROR_SYNTAX,
                             "a path starts at the document element; leave out the '/', and that "
                             "element's name");
    if (!descends && !sees_step(scanner))
        return xpi_scan_expected(scanner, "a path ('.' is the empty one)");
    do {
        if (descends && (steps.count == 0 || steps.items[steps.count - 1]))
            XPI_PUSH(scanner->arena, &steps, NULL);
        if (descends && !sees_step(scanner))
            break;
        if (xpi_scan_accept(scanner, "@")) {
            if (!xpi_scan_label(scanner, true, &path->attribute))
                return false;
            break;
        }
        if (!accept_empty_step(scanner)) {
            const xpi_label *label = NULL;
            if (!xpi_scan_label(scanner, false, &label))
                return false;
            XPI_PUSH(scanner->arena, &steps, label);
        }
        descends = xpi_scan_accept(scanner, "//");
    } while (steps.count <= XPI_MAX_KEY_STEPS && (descends || xpi_scan_accept(scanner, "/")));
    if (steps.count > XPI_MAX_KEY_STEPS)
        return xpi_scan_fail(
            scanner, start, XPI_ERROR_LIMIT,
            xpi_format(scanner->arena, "a path may have at most %d steps", XPI_MAX_KEY_STEPS));
    path->steps = steps.items;
    path->length = steps.count;
    return check_path_end(scanner, path);
}

bool xpi_scan_namespace(xpi_key_scanner *scanner)
{
    uint32_t start = scanner->at;
    const char *prefix = xpi_scan_word(scanner);
    if (!xpi_scan_expect(scanner, "=", "before the namespace"))
        return false;
    if (!xpi_scan_sees(scanner, "\"") && !xpi_scan_sees(scanner, "'"))
        return xpi_scan_expected(scanner, "a namespace in quotes");
    const char *uri = scan_uri(scanner, 1, *rest(scanner));
    if (!uri)
        return false;
    if (prefix && !*uri)
        return xpi_scan_fail(scanner, start, XPI_ERROR_SYNTAX, "a prefix needs a namespace");
    const char *before = xpi_map_get(&scanner->scope->prefixes, prefix ? prefix : "");
    if (before && strcmp(before, uri) != 0)
        return xpi_scan_fail(
            scanner, start, XPI_ERROR_SYNTAX,
            "this prefix is in use already; declare it once, before its first use");
    xpi_map_put(scanner->arena, &scanner->scope->prefixes, prefix ? prefix : "", (void *)uri);
    return true;
}
