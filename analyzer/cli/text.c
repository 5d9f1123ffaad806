/* Users' text on a terminal, where it must stay text. */
#include "frame.h"

#include <locale.h>
#include <string.h>
#include <wchar.h>

enum {
    LINE_BYTES = 160,  /* a longer line is cut down */
    LEAD_BYTES = 40,   /* shown before the first caret of a line that is cut */
    MOST_EXCERPTS = 12 /* of one text */
};

size_t cli_decode(const char *text, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *character = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return 0;
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    *character = value;
    bool is_surrogate = value >= 0xD800 && value <= 0xDFFF;
    return value < least[length] || value > 0x10FFFF || is_surrogate ? 0 : length;
}

/* One character as it is shown. */
typedef struct {
    char text[12];
    size_t bytes; /* of the original */
    uint32_t character;
} glyph;

static bool reorders_text(uint32_t character)
{
    return (character >= 0x202A && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

static glyph glyph_at(const char *text)
{
    glyph shown = {0};
    uint32_t character = 0;
    shown.bytes = cli_decode(text, &character);
    if (shown.bytes == 0 || character < 0x20 || character == 0x7F) {
        shown.bytes = 1;
        if (*text == '\n' || *text == '\t')
            memcpy(shown.text, *text == '\n' ? "\\n" : "\\t", 2);
        else
            snprintf(shown.text, sizeof shown.text, "\\x%02X", (unsigned char)*text);
    } else if ((character >= 0x80 && character < 0xA0) || reorders_text(character)) {
        snprintf(shown.text, sizeof shown.text, "\\u%04X", character);
    } else {
        memcpy(shown.text, text, shown.bytes);
        shown.character = character;
    }
    return shown;
}

/* In a line of source, white space is layout. */
static glyph source_glyph_at(const char *text)
{
    return glyph_at(*text == '\t' || *text == '\r' ? " " : text);
}

static size_t width_of(const glyph *shown)
{
    if (shown->character < 0x80)
        return strlen(shown->text);
    locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!unicode)
        return 1;
    locale_t before = uselocale(unicode);
    int width = wcwidth((wchar_t)shown->character);
    uselocale(before);
    freelocale(unicode);
    return width < 0 ? 1 : (size_t)width;
}

static void print_range(FILE *stream, const char *text, const char *end,
                        glyph (*glyph_of)(const char *text))
{
    while (text < end) {
        size_t plain = 0;
        while (text + plain < end && text[plain] >= ' ' && text[plain] <= '~')
            plain++;
        fwrite(text, 1, plain, stream);
        text += plain;
        if (text < end) {
            glyph shown = glyph_of(text);
            fputs(shown.text, stream);
            text += shown.bytes;
        }
    }
}

static void set_style(const cli_call *call, FILE *stream, cli_style style)
{
    static const char *const codes[] = {
        [CLI_PLAIN] = "0",    [CLI_BOLD] = "1",      [CLI_DIM] = "2",  [CLI_RED] = "1;31",
        [CLI_GREEN] = "1;32", [CLI_YELLOW] = "1;33", [CLI_CYAN] = "36"};
    if (stream == stderr ? call->colors_errors : call->colors_output)
        fprintf(stream, "\033[%sm", codes[style]);
}

void cli_print(const cli_call *call, FILE *stream, cli_style style, const char *text)
{
    if (!text)
        return;
    if (style != CLI_PLAIN)
        set_style(call, stream, style);
    print_range(stream, text, text + strlen(text), glyph_at);
    if (style != CLI_PLAIN)
        set_style(call, stream, CLI_PLAIN);
}

void cli_print_lines(FILE *stream, const char *indent, const char *text)
{
    while (text && *text) {
        const char *end = text + strcspn(text, "\n");
        fputs(end > text ? indent : "", stream);
        print_range(stream, text, end, source_glyph_at);
        fputc('\n', stream);
        text = *end ? end + 1 : end;
    }
}

size_t cli_offset_of_column(const char *line, size_t column)
{
    size_t offset = 0;
    for (; column > 1 && line[offset]; column--)
        offset += glyph_at(line + offset).bytes;
    return offset;
}

typedef struct {
    const cli_call *call;
    FILE *stream;
    const char *indent, *text;
    size_t length;
    const cli_range *ranges;
    size_t count;
} marked_text;

/* The first offset from `from` on that gets a caret, or SIZE_MAX. */
static size_t next_mark(const marked_text *marked, size_t from)
{
    size_t next = SIZE_MAX;
    for (size_t i = 0; i < marked->count; i++) {
        cli_range range = marked->ranges[i];
        size_t start = range.start < marked->length ? range.start : marked->length;
        size_t at = start > from ? start : from;
        if (at < next && (at == start || (at < range.end && at < marked->length)))
            next = at;
    }
    return next;
}

static size_t start_of_character(const char *text, size_t offset)
{
    for (int i = 0; i < 3 && offset > 0 && ((unsigned char)text[offset] & 0xC0) == 0x80; i++)
        offset--;
    return offset;
}

/* The part of the line around `mark` that fits. */
static cli_range excerpt_around(const marked_text *marked, size_t mark)
{
    const char *text = marked->text;
    cli_range line = {mark, mark + strcspn(text + mark, "\n")};
    while (line.start > 0 && text[line.start - 1] != '\n')
        line.start--;
    if (line.end - line.start > LINE_BYTES && mark - line.start > LEAD_BYTES)
        line.start = start_of_character(text, mark - LEAD_BYTES);
    if (line.end - line.start > LINE_BYTES)
        line.end = start_of_character(text, line.start + LINE_BYTES);
    return line;
}

static void repeat(FILE *stream, char byte, size_t times)
{
    while (times-- > 0)
        fputc(byte, stream);
}

static void print_underline(const marked_text *marked, cli_range part, size_t gap, bool ends_line)
{
    fputs(marked->indent, marked->stream);
    set_style(marked->call, marked->stream, CLI_CYAN);
    size_t mark = next_mark(marked, part.start);
    for (size_t at = part.start; at < part.end;) {
        glyph shown = source_glyph_at(marked->text + at);
        at += shown.bytes;
        if (mark >= at) {
            gap += width_of(&shown);
            continue;
        }
        repeat(marked->stream, ' ', gap);
        repeat(marked->stream, '^', width_of(&shown));
        gap = 0;
        mark = next_mark(marked, at);
    }
    /* A caret past the end shows where something is missing. */
    if (ends_line && mark == part.end && next_mark(marked, part.start) == mark) {
        repeat(marked->stream, ' ', gap);
        fputc('^', marked->stream);
    }
    set_style(marked->call, marked->stream, CLI_PLAIN);
    fputc('\n', marked->stream);
}

/* Returns the offset at which the next excerpt may have its first caret. */
static size_t print_excerpt(const marked_text *marked, size_t mark)
{
    const char *text = marked->text;
    cli_range part = excerpt_around(marked, mark);
    const char *cut = part.start > 0 && text[part.start - 1] != '\n' ? "..." : "";
    bool ends_line = text[part.end] == '\n' || text[part.end] == '\0';
    fprintf(marked->stream, "%s%s", marked->indent, cut);
    print_range(marked->stream, text + part.start, text + part.end, source_glyph_at);
    fputs(ends_line ? "\n" : "...\n", marked->stream);
    if (marked->count > 0)
        print_underline(marked, part, strlen(cut), ends_line);
    return part.end + ends_line;
}

void cli_print_carets(const cli_call *call, FILE *stream, const char *indent, const char *text,
                      const cli_range *ranges, size_t count)
{
    const marked_text marked = {call, stream, indent, text, strlen(text), ranges, count};
    size_t mark = count > 0 ? next_mark(&marked, 0) : 0;
    for (int shown = 0; mark != SIZE_MAX && shown < MOST_EXCERPTS; shown++)
        mark = next_mark(&marked, print_excerpt(&marked, mark));
    if (mark != SIZE_MAX)
        fprintf(stream, "%s...\n", indent);
}
