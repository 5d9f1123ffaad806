#include "analyzer/fuzzy/nearest.h"
#include "xpath/syntax/parse.h"

#include <criterion/criterion.h>

static xpi_arena memory;
static xpi_arena *const arena = &memory;
static const xpi_sample *sample;

static void set_up(void)
{
    const char *paths[] = {XPISECT_SOURCE_DIR "/corpus/fuzzy/car.xml",
                           XPISECT_SOURCE_DIR "/corpus/fuzzy/manual.xml"};
    xpi_arena_init(arena, NULL);
    sample = xpi_sample_read(arena, paths, 2, &(xpi_error){0});
    cr_assert_not_null(sample);
}

static void tear_down(void)
{
    xpi_arena_destroy(arena);
}

TestSuite(nearest, .init = set_up, .fini = tear_down);

static xpi_nearest nearest(const char *pattern, const char *text)
{
    xpi_error error = {0};
    const xpi_expr *context =
        pattern ? xpi_parse_pattern(arena, pattern, strlen(pattern), NULL, &error) : NULL;
    const xpi_expr *expr = xpi_parse_xpath(arena, text, strlen(text), NULL, &error);
    cr_assert_eq(error.code, XPI_ERROR_NONE, "%s", error.message);
    return xpi_sample_nearest(arena, sample, context, expr);
}

Test(nearest, mends_the_structure)
{
    xpi_nearest found = nearest(NULL, "/car/maker/address");
    cr_assert_str_eq(found.sentence, "in the sample, the nearest is /car/plant/address");
    cr_assert_eq(found.line, 10);
    cr_assert_str_eq(nearest(NULL, "@serialcode/year[1][. > 3 or $x]").path, "/car/model/year");
}

Test(nearest, starts_from_the_context_and_prefers_what_is_below)
{
    cr_assert_str_eq(nearest("chapter", "title").path, "/book/chapter/info/title");
    cr_assert_str_eq(nearest("book", "title").path, "/book/title");
    cr_assert_str_eq(nearest("section", "title").path, "/book/chapter/section/title");
    cr_assert_str_eq(nearest("section", "/book/title").path, "/book/title");
    cr_assert_str_eq(nearest("car", "title").path, "/book/title");
}

Test(nearest, mends_names_and_kinds)
{
    cr_assert_str_eq(nearest("car", "plant/adress").path, "/car/plant/address");
    cr_assert_str_eq(nearest("car", "model/serialcode").path, "/car/model/@serialcode");
    cr_assert_str_eq(nearest("car", "factory/Address/text()").path, "/car/plant/address");
}

Test(nearest, names_the_namespace)
{
    cr_assert_str_eq(nearest(NULL, "/book/title").sentence,
                     "in the sample, the nearest is /book/title, in the namespace urn:manual");
}

Test(nearest, has_nothing_for_a_name_unlike_any)
{
    cr_assert_null(nearest("car", "model/price").path);
    cr_assert_null(nearest("car", "1 + 1").path);
}
