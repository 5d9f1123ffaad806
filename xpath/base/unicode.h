/* UTF-8, and the character classes of XML 1.0 (fifth edition). No function reads the locale. */
#ifndef XPISECT_UNICODE_H
#define XPISECT_UNICODE_H
#include "xpath/base/buffer.h"

/* Returns the length of the character that `text` starts with, or 0 if there is none: no bytes, or
 * a truncated, overlong or surrogate form. */
size_t xpi_utf8_decode(const char *text, size_t length, uint32_t *character);
void xpi_append_utf8(xpi_buffer *buffer, uint32_t character);
/* The number of characters in valid UTF-8. */
size_t xpi_utf8_count(const char *text, size_t length);

bool xpi_is_xml_char(uint32_t character);
/* The first and the later characters of an NCName, which has no colon. */
bool xpi_is_name_start(uint32_t character);
bool xpi_is_name_char(uint32_t character);

static inline bool xpi_is_xml_space(char byte)
{
    return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r';
}

static inline bool xpi_is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

/* The length in bytes of the longest prefix that is UTF-8 of XML characters. */
size_t xpi_xml_text_length(const char *text, size_t length);
/* The length in bytes of the longest prefix that is an NCName; 0 if none is. */
size_t xpi_ncname_length(const char *text, size_t length);
bool xpi_is_ncname(const char *string);
#endif
