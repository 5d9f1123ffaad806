/* The translation of Simple XPath, against libxml2. */
#include "tests/cl/fixture.h"
#include "tests/support/random.h"

#include <libxml/parser.h>
#include <libxml/xpath.h>

TestSuite(cl_from_xpath, .init = set_up, .fini = tear_down);

static void draw_condition(xpi_buffer *out, test_random *random, int size);

static void draw_path(xpi_buffer *out, test_random *random, int size)
{
    static const char *const axes[] = {
        "", "", "", "descendant::", ".//", "self::", "descendant-or-self::"};
    static const char *const tests[] = {"a", "b", "c", "*", "*"};
    for (size_t i = 0, count = 1 + random_below(random, 2); i < count; i++) {
        xpi_append(out, i ? "/" : random_chance(random, 10) ? "/" : "");
        xpi_append(out, RANDOM_PICK(random, axes));
        xpi_append(out, RANDOM_PICK(random, tests));
        if (size > 0 && random_chance(random, 40)) {
            xpi_append(out, "[");
            draw_condition(out, random, size - 1);
            xpi_append(out, "]");
        }
    }
}

static void draw_condition(xpi_buffer *out, test_random *random, int size)
{
    static const char *const joints[] = {" and ", " or ", " | "};
    xpi_append(out, random_chance(random, 20) ? "not(" : "(");
    draw_path(out, random, size);
    if (random_chance(random, 40)) {
        xpi_append(out, RANDOM_PICK(random, joints));
        draw_path(out, random, size);
    }
    xpi_append(out, ")");
}

/* `spare` holds the names that may still be used, if each is to be used once. */
static void draw_element(xpi_buffer *out, test_random *random, int depth, char *spare)
{
    size_t at = random_below(random, spare ? strlen(spare) : 3);
    char name = (spare ? spare : "abc")[at];
    if (spare)
        memmove(spare + at, spare + at + 1, strlen(spare + at));
    xpi_appendf(out, "<%c>", name);
    for (size_t count = depth ? random_below(random, 4) : 0; count && (!spare || *spare); count--)
        draw_element(out, random, depth - 1, spare);
    xpi_appendf(out, "</%c>", name);
}

static bool selects_something(const char *query, const char *xml)
{
    xmlDoc *document = xmlReadMemory(xml, (int)strlen(xml), NULL, NULL, 0);
    xmlXPathContext *context = xmlXPathNewContext(document);
    context->node = (xmlNode *)document;
    xmlXPathObject *value = xmlXPathEvalExpression((const xmlChar *)query, context);
    cr_assert(value, "%s", query);
    bool selects = xmlXPathCastToBoolean(value);
    xmlXPathFreeObject(value);
    xmlXPathFreeContext(context);
    xmlFreeDoc(document);
    return selects;
}

Test(cl_from_xpath, agrees_with_libxml2_wherever_it_claims_to)
{
    test_random random = random_from(5);
    size_t rounds = random_rounds(600);
    size_t selecting = 0;
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_clear(&arena);
        xpi_buffer query = {.arena = &arena};
        draw_path(&query, &random, 2);
        const char *formula = xpisect_cl_from_xpath(analyzer, xpi_buffer_text(&query));
        cr_assert(formula, "%s", query.bytes);
        char names[] = "abcde";
        xpi_buffer xml = {.arena = &arena};
        draw_element(&xml, &random, 3, *formula == '#' ? names : NULL);
        use_policy(formula);
        xpisect_policy_set_labels(analyzer, policy, true);
        bool selects = selects_something(query.bytes, xpi_buffer_text(&xml));
        selecting += selects;
        cr_assert_eq(answer_of(check(xml.bytes, false)), selects ? XPISECT_YES : XPISECT_NO,
                     "%s in %s", query.bytes, xml.bytes);
    }
    cr_assert(selecting > rounds / 10 && selecting < rounds * 9 / 10);
}

Test(cl_from_xpath, refuses_what_is_not_simple)
{
    static const char *const queries[] = {"a/..",   "a/@b",  "a[1]",     "a[b = 'x']",
                                          "text()", "xml:a", "count(a)", "a intersect b"};
    for (size_t i = 0; i < XPI_COUNT_OF(queries); i++) {
        cr_assert_null(xpisect_cl_from_xpath(analyzer, queries[i]), "%s", queries[i]);
        cr_assert_eq(xpisect_error_code(xpisect_last_error(analyzer)), XPISECT_ERROR_TYPE);
    }
}

Test(cl_from_xpath, refuses_a_translation_that_would_be_too_long)
{
    static const char *const steps[] = {"/a", "/(a|b)", "/descendant-or-self::a"};
    for (size_t i = 0; i < XPI_COUNT_OF(steps); i++) {
        xpi_buffer query = {.arena = &arena};
        for (size_t count = i ? 40 : 10000; count; count--)
            xpi_append(&query, steps[i]);
        cr_assert_null(xpisect_cl_from_xpath(analyzer, xpi_buffer_text(&query)));
        cr_assert_eq(xpisect_error_code(xpisect_last_error(analyzer)), XPISECT_ERROR_LIMIT);
    }
}
