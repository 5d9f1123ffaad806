#include "xpath/base/source.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    HARD_LIMIT = 1024 * 1024 * 1024, /* keeps the offsets of converted text within 32 bits */
    READ_CHUNK = 16 * 1024,
    SNIFFED_BYTES = 4096
};

typedef struct {
    const char *bytes;
    size_t size;
} byte_run;

static const struct {
    const char *name;
    byte_run mark;
} ENCODINGS[] = {
    [XPI_UTF_8] = {"UTF-8", {"\xEF\xBB\xBF", 3}},
    [XPI_UTF_16LE] = {"UTF-16LE", {"\xFF\xFE", 2}},
    [XPI_UTF_16BE] = {"UTF-16BE", {"\xFE\xFF", 2}},
    [XPI_UTF_32LE] = {"UTF-32LE", {"\xFF\xFE\0\0", 4}},
    [XPI_UTF_32BE] = {"UTF-32BE", {"\0\0\xFE\xFF", 4}},
};

static const char *const LINE_ENDS[] = {
    [XPI_LINE_END_LF] = "\n", [XPI_LINE_END_CRLF] = "\r\n", [XPI_LINE_END_CR] = "\r"};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The index of the line that holds `offset`. */
static size_t line_index(const xpi_source *source, size_t offset)
{
    size_t low = 0;
    size_t high = source->line_count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (source->line_starts[middle] <= offset)
            low = middle;
        else
            high = middle;
    }
    return low;
}

xpi_line_column xpi_source_position(const xpi_source *source, size_t offset)
{
    offset = smaller(offset, source->length);
    size_t index = line_index(source, offset);
    unsigned column = 1;
    for (size_t i = source->line_starts[index]; i < offset; i++)
        column += ((unsigned char)source->text[i] & 0xC0) != 0x80;
    return (xpi_line_column){(unsigned)index + 1, column};
}

xpi_span xpi_source_line(const xpi_source *source, size_t line)
{
    uint32_t end = (uint32_t)source->length;
    if (line == 0 || line > source->line_count)
        return (xpi_span){end, end};
    return (xpi_span){source->line_starts[line - 1],
                      line < source->line_count ? source->line_starts[line] - 1 : end};
}

bool xpi_source_locate(xpi_arena *arena, const xpi_source *source, xpi_error *error)
{
    xpi_line_column position = xpi_source_position(source, error->span.start);
    xpi_span line = xpi_source_line(source, position.line);
    error->file = source->name ? xpi_copy_string(arena, source->name) : NULL;
    error->line = position.line;
    error->column = position.column;
    error->excerpt = xpi_copy_text(arena, source->text + line.start, line.end - line.start);
    return false;
}

bool xpi_source_fail(xpi_arena *arena, const xpi_source *source, xpi_error *error,
                     xpi_error_code code, xpi_span span, const char *format, ...)
{
    xpi_buffer message = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    xpi_vappendf(&message, format, arguments);
    va_end(arguments);
    *error = (xpi_error){.code = code, .message = xpi_buffer_text(&message), .span = span};
    return xpi_source_locate(arena, source, error);
}

/* Our languages are mostly ASCII, so UTF-16 shows as a zero in every other byte. */
static xpi_encoding guess_encoding(byte_run stored)
{
    size_t units = smaller(stored.size, SNIFFED_BYTES) / 2;
    size_t little = 0;
    size_t big = 0;
    for (size_t i = 0; i < units; i++) {
        little += stored.bytes[2 * i] != 0 && stored.bytes[2 * i + 1] == 0;
        big += stored.bytes[2 * i] == 0 && stored.bytes[2 * i + 1] != 0;
    }
    size_t most = little > big ? little : big;
    bool starts_so = units > 0 && (stored.bytes[0] == 0) != (stored.bytes[1] == 0);
    if (2 * most <= units && !(starts_so && most > 1))
        return XPI_UTF_8;
    return little > big ? XPI_UTF_16LE : XPI_UTF_16BE;
}

static bool starts_with(byte_run text, byte_run start)
{
    return text.size >= start.size && memcmp(text.bytes, start.bytes, start.size) == 0;
}

/* A tool that converts a marked file may add a mark of its own. */
static byte_run skip_further_marks(byte_run text)
{
    byte_run mark = ENCODINGS[XPI_UTF_8].mark;
    while (starts_with(text, mark))
        text = (byte_run){text.bytes + mark.size, text.size - mark.size};
    return text;
}

/* Returns what follows the mark. */
static byte_run detect_encoding(xpi_source *source, byte_run stored)
{
    /* Backwards, since the mark of UTF-32LE begins with that of UTF-16LE. */
    for (size_t i = XPI_COUNT_OF(ENCODINGS); i-- > 0;) {
        byte_run mark = ENCODINGS[i].mark;
        if (starts_with(stored, mark)) {
            source->encoding = (xpi_encoding)i;
            source->has_mark = true;
            return (byte_run){stored.bytes + mark.size, stored.size - mark.size};
        }
    }
    source->encoding = guess_encoding(stored);
    return stored;
}

typedef enum {
    CONVERTED,
    MALFORMED, /* the output holds what came before the fault */
    NO_CONVERTER
} conversion;

static conversion convert(xpi_encoding from, xpi_encoding to, byte_run input, xpi_buffer *output)
{
    size_t capacity = (from == XPI_UTF_8 ? 4 : 2) * input.size;
    size_t room = capacity;
    char *start = xpi_alloc_raw(output->arena, capacity + 1);
    iconv_t converter = iconv_open(ENCODINGS[to].name, ENCODINGS[from].name);
    if ((intptr_t)converter == -1)
        return NO_CONVERTER;
    char *in = (char *)input.bytes;
    char *out = start;
    size_t result = iconv(converter, &in, &input.size, &out, &room);
    iconv_close(converter);
    xpi_append_bytes(output, start, capacity - room);
    return result == (size_t)-1 ? MALFORMED : CONVERTED;
}

/* The length of the character at `at`, or 0 for a NUL or malformed UTF-8 (RFC 3629, section 4). */
static size_t character_length(const unsigned char *at, size_t left)
{
    if (at[0] < 0x80)
        return at[0] != 0;
    size_t length = 2 + (size_t)(at[0] >= 0xE0) + (size_t)(at[0] >= 0xF0);
    if (at[0] < 0xC2 || at[0] > 0xF4 || length > left)
        return 0;
    for (size_t i = 1; i < length; i++)
        if ((at[i] & 0xC0) != 0x80)
            return 0;
    bool overlong = (at[0] == 0xE0 && at[1] < 0xA0) || (at[0] == 0xF0 && at[1] < 0x90);
    bool no_character = (at[0] == 0xED && at[1] > 0x9F) || (at[0] == 0xF4 && at[1] > 0x8F);
    return overlong || no_character ? 0 : length;
}

/* Whether the next word's bytes are all from 1 to 127. */
static bool is_plain_word(const char *bytes)
{
    const uint64_t ones = UINT64_MAX / 0xFF;
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return ((word | (word - ones)) & (ones * 0x80)) == 0;
}

static size_t valid_length(byte_run text)
{
    size_t at = 0;
    while (at < text.size) {
        if (text.size - at >= sizeof(uint64_t) && is_plain_word(text.bytes + at)) {
            at += sizeof(uint64_t);
            continue;
        }
        size_t length = character_length((const unsigned char *)text.bytes + at, text.size - at);
        if (length == 0)
            break;
        at += length;
    }
    return at;
}

/* The offset of the first `byte` from `start` on, or the size. */
static size_t find_byte(byte_run text, size_t start, char byte)
{
    const char *found = memchr(text.bytes + start, byte, text.size - start);
    return found ? (size_t)(found - text.bytes) : text.size;
}

static size_t count_byte(byte_run text, char byte)
{
    size_t count = 0;
    for (size_t at = find_byte(text, 0, byte); at < text.size; at = find_byte(text, at + 1, byte))
        count++;
    return count;
}

static void set_text(xpi_arena *arena, xpi_source *source, byte_run from)
{
    size_t most_lines = 1 + count_byte(from, '\n') + count_byte(from, '\r');
    char *text = xpi_alloc_raw(arena, from.size + 1);
    uint32_t *starts = XPI_NEW_ARRAY(arena, uint32_t, most_lines);
    uint8_t *ends = XPI_NEW_ARRAY(arena, uint8_t, most_lines);
    size_t length = 0;
    size_t lines = 1;
    size_t next_lf = find_byte(from, 0, '\n');
    size_t next_cr = find_byte(from, 0, '\r');
    for (size_t at = 0; at < from.size;) {
        next_lf = next_lf < at ? find_byte(from, at, '\n') : next_lf;
        next_cr = next_cr < at ? find_byte(from, at, '\r') : next_cr;
        size_t end = smaller(next_lf, next_cr);
        memcpy(text + length, from.bytes + at, end - at);
        length += end - at;
        if (end == from.size)
            break;
        bool pair = next_lf == end + 1 && next_lf < from.size;
        if (end == next_cr)
            ends[lines - 1] = pair ? XPI_LINE_END_CRLF : XPI_LINE_END_CR;
        text[length++] = '\n';
        starts[lines++] = (uint32_t)length;
        at = end + 1 + pair;
    }
    text[length] = '\0';
    source->text = text;
    source->length = length;
    source->line_starts = starts;
    source->line_ends = ends;
    source->line_count = lines;
}

static const xpi_source *refuse(xpi_arena *arena, const char *name, xpi_error *error,
                                xpi_error_code code, const char *message)
{
    *error = (xpi_error){
        .code = code, .message = message, .file = name ? xpi_copy_string(arena, name) : NULL};
    return NULL;
}

static const xpi_source *refuse_size(xpi_arena *arena, const char *name, size_t limit,
                                     xpi_error *error)
{
    size_t mebibyte = (size_t)1 << 20;
    bool round = limit > 0 && limit % mebibyte == 0;
    return refuse(arena, name, error, XPI_ERROR_LIMIT,
                  xpi_format(arena, "the input is larger than the limit of %zu %s",
                             round ? limit / mebibyte : limit, round ? "MiB" : "bytes"));
}

/* Why decoding stopped after `valid` bytes of `text`; NULL if it did not stop. */
static const char *decoding_fault(xpi_arena *arena, const xpi_source *source, byte_run text,
                                  size_t valid, conversion outcome)
{
    const char *encoding = ENCODINGS[source->encoding].name;
    if (valid < text.size && text.bytes[valid] == '\0')
        return "found a NUL character; this is not a text file";
    if (valid < text.size)
        return xpi_format(arena, "the byte 0x%02X is not valid UTF-8; save the text as UTF-8",
                          (unsigned char)text.bytes[valid]);
    if (outcome == NO_CONVERTER)
        return xpi_format(arena, "this system cannot decode %s; save the text as UTF-8", encoding);
    if (outcome == MALFORMED)
        return xpi_format(arena, "the %s text is damaged or cut short here", encoding);
    return NULL;
}

const xpi_source *xpi_source_decode(xpi_arena *arena, const char *name, const void *bytes,
                                    size_t size, size_t limit, xpi_error *error)
{
    limit = smaller(limit, HARD_LIMIT);
    if (size > limit)
        return refuse_size(arena, name, limit, error);
    xpi_source *source = XPI_NEW(arena, xpi_source);
    source->name = name ? xpi_copy_string(arena, name) : NULL;
    byte_run text = detect_encoding(source, (byte_run){size ? bytes : "", size});
    conversion outcome = CONVERTED;
    if (source->encoding != XPI_UTF_8) {
        xpi_buffer converted = {.arena = arena};
        outcome = convert(source->encoding, XPI_UTF_8, text, &converted);
        text = (byte_run){xpi_buffer_text(&converted), converted.length};
    }
    text = skip_further_marks(text);
    size_t valid = valid_length(text);
    set_text(arena, source, (byte_run){text.bytes, valid});
    const char *fault = decoding_fault(arena, source, text, valid, outcome);
    if (!fault)
        return source;
    xpi_span end = {(uint32_t)source->length, (uint32_t)source->length};
    xpi_source_fail(arena, source, error, XPI_ERROR_FILE, end, "%s", fault);
    return NULL;
}

static void close_descriptor(void *descriptor)
{
    if (*(int *)descriptor >= 0)
        close(*(int *)descriptor);
}

/* Returns 0, or an errno value: EFBIG past the limit. */
static int read_all(int descriptor, size_t limit, xpi_buffer *stored)
{
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
        if ((size_t)status.st_size > limit)
            return EFBIG;
        /* Growing by steps would leave as much again behind in the arena. */
        stored->capacity = (size_t)status.st_size + 2;
        stored->bytes = xpi_alloc_raw(stored->arena, stored->capacity);
        stored->bytes[0] = '\0';
    }
    char chunk[READ_CHUNK];
    while (stored->length <= limit) {
        ssize_t count = read(descriptor, chunk, sizeof chunk);
        if (count == 0)
            return 0;
        if (count > 0)
            xpi_append_bytes(stored, chunk, (size_t)count);
        else if (errno != EINTR)
            return errno;
    }
    return EFBIG;
}

static int read_path(const char *path, size_t limit, xpi_buffer *stored)
{
    int *descriptor = XPI_NEW(stored->arena, int);
    *descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (*descriptor < 0)
        return errno;
    xpi_arena_defer(stored->arena, close_descriptor, descriptor);
    return read_all(*descriptor, limit, stored);
}

static const char *name_of(const char *path)
{
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

bool xpi_source_read_bytes(xpi_arena *arena, const char *path, size_t limit, xpi_buffer *stored,
                           xpi_error *error)
{
    limit = smaller(limit, HARD_LIMIT);
    int failure = strcmp(path, "-") == 0 ? read_all(STDIN_FILENO, limit, stored)
                                         : read_path(path, limit, stored);
    if (failure == EFBIG) {
        refuse_size(arena, name_of(path), limit, error);
    } else if (failure != 0) {
        char cause[128] = "";
        (void)strerror_r(failure, cause, sizeof cause);
        refuse(arena, name_of(path), error, XPI_ERROR_FILE,
               xpi_format(arena, "cannot read: %s", cause));
    }
    return failure == 0;
}

const xpi_source *xpi_source_read(xpi_arena *arena, const char *path, size_t limit,
                                  xpi_error *error)
{
    xpi_buffer stored = {.arena = xpi_arena_child(arena)};
    const xpi_source *source = NULL;
    if (xpi_source_read_bytes(arena, path, limit, &stored, error))
        source = xpi_source_decode(arena, name_of(path), stored.bytes, stored.length, limit, error);
    xpi_arena_destroy(stored.arena);
    return source;
}

static xpi_line_end commonest_line_end(const xpi_source *source)
{
    size_t counts[XPI_COUNT_OF(LINE_ENDS)] = {0};
    xpi_line_end commonest = XPI_LINE_END_LF;
    for (size_t i = 0; i + 1 < source->line_count; i++)
        if (++counts[source->line_ends[i]] > counts[commonest])
            commonest = (xpi_line_end)source->line_ends[i];
    return commonest;
}

static void restore_line_ends(const xpi_source *source, byte_run text, xpi_buffer *out)
{
    size_t shorter = smaller(text.size, source->length);
    size_t head = 0;
    size_t tail = 0;
    while (head < shorter && text.bytes[head] == source->text[head])
        head++;
    while (tail < shorter - head &&
           text.bytes[text.size - 1 - tail] == source->text[source->length - 1 - tail])
        tail++;
    xpi_line_end commonest = commonest_line_end(source);
    for (size_t i = 0; i < text.size; i++) {
        size_t rest = text.size - i;
        if (text.bytes[i] != '\n') {
            xpi_append_char(out, text.bytes[i]);
        } else if (i < head || rest <= tail) {
            size_t line = line_index(source, i < head ? i : source->length - rest);
            xpi_append(out, LINE_ENDS[source->line_ends[line]]);
        } else {
            xpi_append(out, LINE_ENDS[commonest]);
        }
    }
}

const char *xpi_source_encode(xpi_arena *arena, const xpi_source *source, const char *text,
                              size_t length, size_t *size)
{
    xpi_buffer restored = {.arena = arena};
    if (source->has_mark)
        xpi_append(&restored, ENCODINGS[XPI_UTF_8].mark.bytes);
    restore_line_ends(source, (byte_run){text, length}, &restored);
    if (source->encoding != XPI_UTF_8) {
        byte_run input = {xpi_buffer_text(&restored), restored.length};
        restored = (xpi_buffer){.arena = arena};
        if (convert(XPI_UTF_8, source->encoding, input, &restored) != CONVERTED)
            return NULL;
    }
    *size = restored.length;
    return xpi_buffer_text(&restored);
}
