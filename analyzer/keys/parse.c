#include "analyzer/keys/parse.h"

#include "analyzer/keys/scanner.h"
#include "analyzer/keys/xsd.h"

/* attributes = "{" ("@" name ("," "@" name)*)? "}" | "∅" */
static bool parse_attributes(xpi_key_scanner *scanner, xpi_key *key)
{
    if (xpi_scan_accept(scanner, "\xE2\x88\x85"))
        return true;
    if (!xpi_scan_expect(scanner, "{", "before the attributes"))
        return false;
    if (xpi_scan_accept(scanner, "}"))
        return true;
    XPI_VECTOR(const xpi_label *) attributes = {0};
    do {
        uint32_t start = scanner->at;
        const xpi_label *label = NULL;
        if (!xpi_scan_expect(scanner, "@", "(a key is made of attributes)") ||
            !xpi_scan_label(scanner, true, &label))
            return false;
        if (key->target.attribute)
            return xpi_scan_fail(scanner, start, XPI_ERROR_TYPE,
                                 "the target is an attribute, which has no attributes; write {}");
        if (!xpi_key_has_attribute(key, label))
            XPI_PUSH(scanner->arena, &attributes, label);
        key->attributes = attributes.items;
        key->attribute_count = attributes.count;
        if (attributes.count > XPI_MAX_KEY_ATTRIBUTES)
            return xpi_scan_fail(scanner, start, XPI_ERROR_LIMIT,
                                 xpi_format(scanner->arena, "a key may have at most %d attributes",
                                            XPI_MAX_KEY_ATTRIBUTES));
    } while (xpi_scan_accept(scanner, ","));
    return xpi_scan_accept(scanner, "}") || xpi_scan_expected(scanner, "',' or '}'");
}

static bool parse_context(xpi_key_scanner *scanner, xpi_key *key)
{
    uint32_t start = scanner->at;
    return xpi_scan_path(scanner, &key->context) &&
           (!key->context.attribute || xpi_scan_fail(scanner, start, XPI_ERROR_TYPE,
                                                     "a context is an element, not an attribute"));
}

/* key = "(" path "," "(" path "," attributes ")" ")" */
static const xpi_key *parse_key(xpi_key_scanner *scanner)
{
    xpi_key *key = XPI_NEW(scanner->arena, xpi_key);
    key->file = scanner->source->name;
    key->line = xpi_source_position(scanner->source, scanner->at).line;
    if (!xpi_scan_accept(scanner, "(")) {
        xpi_scan_expected(scanner, "a key, such as (//book, (chapter, {@number}))");
        return NULL;
    }
    if (!parse_context(scanner, key) || !xpi_scan_expect(scanner, ",", "after the context") ||
        !xpi_scan_expect(scanner, "(", "before the target") ||
        !xpi_scan_path(scanner, &key->target) ||
        !xpi_scan_expect(scanner, ",", "after the target") || !parse_attributes(scanner, key) ||
        !xpi_scan_expect(scanner, ")", "after the attributes") ||
        !xpi_scan_expect(scanner, ")", "to close the key"))
        return NULL;
    key->text = xpi_key_text(scanner->arena, key);
    return key;
}

static bool parse_line(xpi_key_scanner *scanner, xpi_keys *keys)
{
    if (xpi_scan_accept(scanner, "namespace"))
        return xpi_scan_namespace(scanner);
    if (keys->list.count == XPI_MAX_KEYS)
        return xpi_scan_fail(
            scanner, scanner->at, XPI_ERROR_LIMIT,
            xpi_format(scanner->arena, "a file may have at most %d keys", XPI_MAX_KEYS));
    const xpi_key *key = parse_key(scanner);
    if (key)
        XPI_PUSH(scanner->arena, &keys->list, key);
    return key != NULL;
}

const xpi_keys *xpi_keys_parse(xpi_arena *arena, const xpi_source *source,
                               const xpi_key_scope *outer, const char *root, xpi_error *error)
{
    xpi_keys *keys = XPI_NEW(arena, xpi_keys);
    if (outer)
        keys->scope = xpi_key_scope_inside(outer);
    xpi_key_scanner scanner = xpi_key_scan(arena, source, &keys->scope, error);
    if (xpi_scan_next_line(&scanner) && xpi_scan_sees(&scanner, "<"))
        return xpi_keys_from_schema(arena, source, root, keys, error) ? keys : NULL;
    while (xpi_scan_next_line(&scanner))
        if (!parse_line(&scanner, keys) || !xpi_scan_line_end(&scanner))
            return NULL;
    return keys;
}

static bool expect_end(xpi_key_scanner *scanner)
{
    return !xpi_scan_next_line(scanner) || xpi_scan_expected(scanner, "nothing more");
}

const xpi_key *xpi_key_parse(xpi_arena *arena, const xpi_source *source, xpi_key_scope *scope,
                             xpi_error *error)
{
    xpi_key_scanner scanner = xpi_key_scan(arena, source, scope, error);
    xpi_scan_next_line(&scanner);
    const xpi_key *key = parse_key(&scanner);
    return key && expect_end(&scanner) ? key : NULL;
}

bool xpi_key_path_parse(xpi_arena *arena, const xpi_source *source, xpi_key_scope *scope,
                        xpi_key_path *path, xpi_error *error)
{
    xpi_key_scanner scanner = xpi_key_scan(arena, source, scope, error);
    xpi_scan_next_line(&scanner);
    return xpi_scan_path(&scanner, path) && expect_end(&scanner);
}
