#include "xpath/base/unicode.h"

size_t xpi_utf8_decode(const char *text, size_t length, uint32_t *character)
{
    static const uint32_t least_of_size[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (length == 0)
        return 0;
    if (bytes[0] < 0x80) {
        *character = bytes[0];
        return 1;
    }
    size_t size = 2 + (size_t)(bytes[0] >= 0xE0) + (size_t)(bytes[0] >= 0xF0);
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || size > length)
        return 0;
    uint32_t value = bytes[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < least_of_size[size] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return 0;
    *character = value;
    return size;
}

void xpi_append_utf8(xpi_buffer *buffer, uint32_t character)
{
    static const uint32_t lead_of_size[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t size = 1 + (size_t)(character >= 0x80) + (size_t)(character >= 0x800) +
                  (size_t)(character >= 0x10000);
    char bytes[4];
    for (size_t i = size - 1; i > 0; i--) {
        bytes[i] = (char)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    bytes[0] = (char)(lead_of_size[size] | character);
    xpi_append_bytes(buffer, bytes, size);
}

size_t xpi_utf8_count(const char *text, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += ((unsigned char)text[i] & 0xC0) != 0x80;
    return count;
}

static bool is_between(uint32_t character, uint32_t first, uint32_t last)
{
    return character - first <= last - first;
}

bool xpi_is_xml_char(uint32_t character)
{
    return is_between(character, 0x20, 0xD7FF) || character == '\n' || character == '\t' ||
           character == '\r' || is_between(character, 0xE000, 0xFFFD) ||
           is_between(character, 0x10000, 0x10FFFF);
}

static bool is_ascii_name_start(uint32_t character)
{
    return is_between(character | 0x20, 'a', 'z') || character == '_';
}

static bool is_ascii_name_char(uint32_t character)
{
    return is_ascii_name_start(character) || is_between(character, '0', '9') || character == '-' ||
           character == '.';
}

bool xpi_is_name_start(uint32_t character)
{
    static const uint32_t ranges[][2] = {{0xC0, 0xD6},     {0xD8, 0xF6},     {0xF8, 0x2FF},
                                         {0x370, 0x37D},   {0x37F, 0x1FFF},  {0x200C, 0x200D},
                                         {0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF},
                                         {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF}};
    if (character < 0x80)
        return is_ascii_name_start(character);
    for (size_t i = 0; i < XPI_COUNT_OF(ranges); i++)
        if (is_between(character, ranges[i][0], ranges[i][1]))
            return true;
    return false;
}

bool xpi_is_name_char(uint32_t character)
{
    return is_ascii_name_char(character) || xpi_is_name_start(character) || character == 0xB7 ||
           is_between(character, 0x300, 0x36F) || is_between(character, 0x203F, 0x2040);
}

size_t xpi_xml_text_length(const char *text, size_t length)
{
    size_t at = 0;
    while (at < length) {
        uint32_t character = (unsigned char)text[at];
        if (is_between(character, 0x20, 0x7F)) {
            at++;
            continue;
        }
        size_t size = xpi_utf8_decode(text + at, length - at, &character);
        if (size == 0 || !xpi_is_xml_char(character))
            break;
        at += size;
    }
    return at;
}

size_t xpi_ncname_length(const char *text, size_t length)
{
    size_t at = 0;
    while (at < length) {
        uint32_t character = (unsigned char)text[at];
        if (character < 0x80) {
            if (!(at ? is_ascii_name_char(character) : is_ascii_name_start(character)))
                break;
            at++;
            continue;
        }
        size_t size = xpi_utf8_decode(text + at, length - at, &character);
        if (size == 0 || !(at ? xpi_is_name_char(character) : xpi_is_name_start(character)))
            break;
        at += size;
    }
    return at;
}

bool xpi_is_ncname(const char *string)
{
    return *string && !string[xpi_ncname_length(string, strlen(string))];
}
