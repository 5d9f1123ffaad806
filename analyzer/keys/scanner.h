/* The words and paths that keys files and mappings share. A scanner always rests on a token or a
 * line end: blanks and `#` comments are passed over after each token. A function that returns
 * false, other than a test, has filled in the error with its place. */
#ifndef XPISECT_KEYS_SCANNER_H
#define XPISECT_KEYS_SCANNER_H
#include "analyzer/keys/key.h"

typedef struct {
    xpi_arena *arena;
    const xpi_source *source;
    xpi_key_scope *scope;
    xpi_error *error;
    uint32_t at;
    uint32_t token_end; /* of the last token */
    bool joins_lines;   /* line ends count as blanks */
} xpi_key_scanner;

xpi_key_scanner xpi_key_scan(xpi_arena *arena, const xpi_source *source, xpi_key_scope *scope,
                             xpi_error *error);

bool xpi_scan_sees(const xpi_key_scanner *scanner, const char *token);
bool xpi_scan_accept(xpi_key_scanner *scanner, const char *token);
/* `where` completes "expected `token` ...". */
bool xpi_scan_expect(xpi_key_scanner *scanner, const char *token, const char *where);
/* Fails with "expected WHAT, but found ...". */
bool xpi_scan_expected(xpi_key_scanner *scanner, const char *what);
/* Fails at what lies between `start` and the end of the last token. */
bool xpi_scan_fail(xpi_key_scanner *scanner, uint32_t start, xpi_error_code code,
                   const char *message);

/* Passes over empty lines, and tests whether any text is left. */
bool xpi_scan_next_line(xpi_key_scanner *scanner);
bool xpi_scan_line_end(xpi_key_scanner *scanner);

/* An NCName, or NULL if none stands here. */
const char *xpi_scan_word(xpi_key_scanner *scanner);
/* A name, after any `@`. */
bool xpi_scan_label(xpi_key_scanner *scanner, bool is_attribute, const xpi_label **label);
bool xpi_scan_path(xpi_key_scanner *scanner, xpi_key_path *path);
/* What follows the word `namespace`: an optional prefix, `=`, and a quoted URI. */
bool xpi_scan_namespace(xpi_key_scanner *scanner);
#endif
