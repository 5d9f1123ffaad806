#include "xpath/syntax/lexer.h"

#include "xpath/base/unicode.h"

/* Stops at the start of a comment that is never closed. */
static uint32_t skip_comment(const char *text, uint32_t start)
{
    size_t depth = 1;
    for (uint32_t at = start + 2; text[at]; at++) {
        if (text[at] == '(' && text[at + 1] == ':') {
            depth++;
            at++;
        } else if (text[at] == ':' && text[at + 1] == ')') {
            at++;
            if (--depth == 0)
                return at + 1;
        }
    }
    return start;
}

static inline uint32_t skip_blanks(const char *text, uint32_t at)
{
    for (;;) {
        while (xpi_is_xml_space(text[at]))
            at++;
        if (text[at] != '(' || text[at + 1] != ':')
            return at;
        uint32_t end = skip_comment(text, at);
        if (end == at)
            return at;
        at = end;
    }
}

uint32_t xpi_scan_ncname(const char *text, uint32_t offset)
{
    /* The NUL ends a name before the length matters. */
    return offset + (uint32_t)xpi_ncname_length(text + offset, SIZE_MAX);
}

static xpi_token token_of(xpi_token_kind kind, uint32_t start, uint32_t end)
{
    return (xpi_token){.kind = kind, .span = {start, end}, .local = start, .next = end};
}

static xpi_token name_token(const char *text, xpi_token_kind kind, uint32_t start, uint32_t local,
                            uint32_t end)
{
    return (xpi_token){kind, {start, end}, local, skip_blanks(text, end)};
}

/* What follows `p:` or `Q{uri}`; `otherwise` if that is neither a name nor `*`. */
static xpi_token scan_local_part(const char *text, uint32_t local, xpi_token otherwise)
{
    uint32_t start = otherwise.span.start;
    if (text[local] == '*')
        return name_token(text, XPI_TOKEN_WILDCARD, start, local, local + 1);
    uint32_t end = xpi_scan_ncname(text, local);
    return end > local ? name_token(text, XPI_TOKEN_QNAME, start, local, end) : otherwise;
}

static xpi_token scan_name(const char *text, uint32_t start)
{
    uint32_t end = xpi_scan_ncname(text, start);
    if (end == start) {
        do
            end++;
        while (((unsigned char)text[end] & 0xC0) == 0x80);
        return token_of(XPI_TOKEN_STRAY, start, end);
    }
    if (text[start] == 'Q' && text[start + 1] == '{') {
        uint32_t close = end + 1 + (uint32_t)strcspn(text + end + 1, "{}");
        xpi_token open = token_of(XPI_TOKEN_OPEN_URI, start, end + 1);
        return text[close] == '}' ? scan_local_part(text, close + 1, open) : open;
    }
    xpi_token name = name_token(text, XPI_TOKEN_NAME, start, start, end);
    return text[end] == ':' ? scan_local_part(text, end + 1, name) : name;
}

static uint32_t skip_digits(const char *text, uint32_t at)
{
    while (xpi_is_digit(text[at]))
        at++;
    return at;
}

static xpi_token scan_number(const char *text, uint32_t start)
{
    xpi_token_kind kind = XPI_TOKEN_INTEGER;
    uint32_t end = skip_digits(text, start);
    if (text[end] == '.') {
        kind = XPI_TOKEN_DECIMAL;
        end = skip_digits(text, end + 1);
    }
    if (text[end] == 'e' || text[end] == 'E') {
        uint32_t digits = end + (text[end + 1] == '+' || text[end + 1] == '-' ? 2 : 1);
        if (xpi_is_digit(text[digits]))
            return token_of(XPI_TOKEN_DOUBLE, start, skip_digits(text, digits));
    }
    return token_of(kind, start, end);
}

static xpi_token scan_string(const char *text, uint32_t start)
{
    const char *end = text + start;
    do {
        end = strchr(end + 1, text[start]);
        if (!end)
            return token_of(XPI_TOKEN_OPEN_STRING, start, start + 1);
        end++;
    } while (*end == text[start]);
    return token_of(XPI_TOKEN_STRING, start, (uint32_t)(end - text));
}

static xpi_token scan_star(const char *text, uint32_t start)
{
    uint32_t local = start + 2;
    uint32_t end = text[start + 1] == ':' ? xpi_scan_ncname(text, local) : local;
    return end > local ? name_token(text, XPI_TOKEN_WILDCARD, start, local, end)
                       : token_of(XPI_TOKEN_STAR, start, start + 1);
}

/* By first byte: the token that it is alone, and those that it makes with one more byte. */
static const struct symbol {
    unsigned char alone;
    struct {
        char second;
        unsigned char kind;
    } pairs[2];
} symbols[128] = {
    ['('] = {XPI_TOKEN_OPEN_PAREN, {{':', XPI_TOKEN_OPEN_COMMENT}}},
    [')'] = {.alone = XPI_TOKEN_CLOSE_PAREN},
    ['['] = {.alone = XPI_TOKEN_OPEN_BRACKET},
    [']'] = {.alone = XPI_TOKEN_CLOSE_BRACKET},
    ['{'] = {.alone = XPI_TOKEN_OPEN_BRACE},
    ['}'] = {.alone = XPI_TOKEN_CLOSE_BRACE},
    [','] = {.alone = XPI_TOKEN_COMMA},
    [';'] = {.alone = XPI_TOKEN_SEMICOLON},
    [':'] = {XPI_TOKEN_COLON, {{':', XPI_TOKEN_AXIS}, {'=', XPI_TOKEN_ASSIGN}}},
    ['/'] = {XPI_TOKEN_SLASH, {{'/', XPI_TOKEN_DOUBLE_SLASH}}},
    ['.'] = {XPI_TOKEN_DOT, {{'.', XPI_TOKEN_DOUBLE_DOT}}},
    ['@'] = {.alone = XPI_TOKEN_AT},
    ['$'] = {.alone = XPI_TOKEN_DOLLAR},
    ['#'] = {.alone = XPI_TOKEN_HASH},
    ['%'] = {.alone = XPI_TOKEN_PERCENT},
    ['?'] = {.alone = XPI_TOKEN_QUESTION},
    ['!'] = {XPI_TOKEN_BANG, {{'=', XPI_TOKEN_NOT_EQUAL}}},
    ['`'] = {.alone = XPI_TOKEN_BACKTICK},
    ['+'] = {.alone = XPI_TOKEN_PLUS},
    ['-'] = {.alone = XPI_TOKEN_MINUS},
    ['|'] = {XPI_TOKEN_BAR, {{'|', XPI_TOKEN_DOUBLE_BAR}}},
    ['='] = {XPI_TOKEN_EQUAL, {{'>', XPI_TOKEN_ARROW}}},
    ['<'] = {XPI_TOKEN_LESS, {{'=', XPI_TOKEN_LESS_OR_EQUAL}, {'<', XPI_TOKEN_PRECEDES}}},
    ['>'] = {XPI_TOKEN_GREATER, {{'=', XPI_TOKEN_GREATER_OR_EQUAL}, {'>', XPI_TOKEN_FOLLOWS}}},
};

xpi_token xpi_scan(const char *text, uint32_t offset)
{
    uint32_t start = skip_blanks(text, offset);
    unsigned char first = (unsigned char)text[start];
    if (first == '\0')
        return token_of(XPI_TOKEN_END, start, start);
    char second = text[start + 1];
    if (xpi_is_digit((char)first) || (first == '.' && xpi_is_digit(second)))
        return scan_number(text, start);
    if (first < XPI_COUNT_OF(symbols) && symbols[first].alone) {
        const struct symbol *symbol = &symbols[first];
        for (size_t i = 0; i < XPI_COUNT_OF(symbol->pairs) && symbol->pairs[i].second; i++)
            if (symbol->pairs[i].second == second)
                return token_of(symbol->pairs[i].kind, start, start + 2);
        return token_of(symbol->alone, start, start + 1);
    }
    if (first == '"' || first == '\'')
        return scan_string(text, start);
    return first == '*' ? scan_star(text, start) : scan_name(text, start);
}
