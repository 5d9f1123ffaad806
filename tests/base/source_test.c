#include "xpath/base/source.h"

#include <criterion/criterion.h>

static xpi_arena arena;
static xpi_error error;

static void set_up(void)
{
    xpi_arena_init(&arena, NULL);
}

static void tear_down(void)
{
    xpi_arena_destroy(&arena);
}

TestSuite(source, .init = set_up, .fini = tear_down);

typedef struct {
    const char *bytes;
    size_t size;
} stored_text;

#define STORED(literal) ((stored_text){literal, sizeof(literal) - 1})

static const xpi_source *decode(stored_text stored)
{
    return xpi_source_decode(&arena, "f", stored.bytes, stored.size, 100, &error);
}

Test(source, every_stored_form_gives_one_text_and_comes_back)
{
    const stored_text forms[] = {
        STORED("x\né\n"),
        STORED("\xEF\xBB\xBFx\r\né\r\n"),
        STORED("x\ré\r\n"),
        STORED("\xFF\xFEx\0\r\0\n\0\xE9\0\n\0"),
        STORED("\xFE\xFF\0x\0\n\0\xE9\0\n"),
        STORED("x\0\n\0\xE9\0\n\0"),
        STORED("\0x\0\n\0\xE9\0\n"),
        STORED("\xFF\xFE\0\0x\0\0\0\n\0\0\0\xE9\0\0\0\n\0\0\0"),
    };
    for (size_t i = 0; i < XPI_COUNT_OF(forms); i++) {
        const xpi_source *source = decode(forms[i]);
        cr_assert_not_null(source, "form %zu: %s", i, error.message);
        cr_assert_str_eq(source->text, "x\né\n");
        size_t size = 0;
        const char *bytes = xpi_source_encode(&arena, source, source->text, source->length, &size);
        cr_assert_eq(size, forms[i].size);
        cr_assert_arr_eq(bytes, forms[i].bytes, size);
    }
}

Test(source, a_changed_copy_keeps_the_ends_of_untouched_lines)
{
    const xpi_source *source = decode(STORED("a\nb\r\nc\r\nd\r"));
    const char *changed = "a\nx\ny\nc\nd\n";
    size_t size = 0;
    cr_assert_str_eq(xpi_source_encode(&arena, source, changed, strlen(changed), &size),
                     "a\nx\r\ny\r\nc\r\nd\r");
}

Test(source, undecodable_text_is_an_error_with_a_place)
{
    const struct {
        stored_text stored;
        const char *cause;
    } cases[] = {
        {STORED("a\r\né\xE9!"), "0xE9"},
        {STORED("a\né\xC0\x80"), "0xC0"},
        {STORED("a\né\xED\xA0\x80"), "0xED"},
        {STORED("a\né\xF0\x9F"), "0xF0"},
        {STORED("a\né\0z"), "NUL"},
        {STORED("\xFF\xFEx\0\n\0y\0\0\xD8z\0"), "UTF-16LE"},
        {STORED("\xFF\xFEx\0\n\0y\0z"), "cut short"},
    };
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++) {
        cr_assert_null(decode(cases[i].stored));
        cr_assert_eq(error.code, XPI_ERROR_FILE);
        cr_assert(error.line == 2 && error.column == 2, "case %zu", i);
        cr_assert_not_null(strstr(error.message, cases[i].cause), "%s", error.message);
    }
}

Test(source, a_span_gives_the_line_column_and_excerpt)
{
    const xpi_source *source = decode(STORED("one\r\ntwé x\r\n"));
    xpi_source_fail(&arena, source, &error, XPI_ERROR_SYNTAX, (xpi_span){9, 10}, "bad");
    cr_assert(error.line == 2 && error.column == 5);
    cr_assert_str_eq(error.file, "f");
    cr_assert_str_eq(error.excerpt, "twé x");
    cr_assert_eq(xpi_source_position(source, 99).line, 3);
    cr_assert_eq(xpi_source_position(decode(STORED("")), 0).column, 1);
}

Test(source, files_that_cannot_be_read_are_refused)
{
    const char *file = XPISECT_SOURCE_DIR "/CMakeLists.txt";
    cr_assert_not_null(xpi_source_read(&arena, file, XPI_MAX_SOURCE_BYTES, &error));
    cr_assert_null(xpi_source_read(&arena, file, 10, &error));
    cr_assert_eq(error.code, XPI_ERROR_LIMIT);
    cr_assert_null(xpi_source_read(&arena, "/dev/zero", 100000, &error));
    cr_assert_eq(error.code, XPI_ERROR_LIMIT);
    cr_assert_null(xpi_source_read(&arena, XPISECT_SOURCE_DIR, 10, &error));
    cr_assert_eq(error.code, XPI_ERROR_FILE);
    cr_assert_null(xpi_source_read(&arena, "no such file", 10, &error));
    cr_assert_str_eq(error.file, "no such file");
}
