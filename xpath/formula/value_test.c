#include "xpath/formula/value_test.h"

#include "xpath/base/unicode.h"
#include "xpath/model/number_text.h"

#include <math.h>

xpi_relation xpi_relation_mirrored(xpi_relation relation)
{
    switch (relation) {
    case XPI_LESS:
        return XPI_GREATER;
    case XPI_LESS_OR_EQUAL:
        return XPI_GREATER_OR_EQUAL;
    case XPI_GREATER:
        return XPI_LESS;
    case XPI_GREATER_OR_EQUAL:
        return XPI_LESS_OR_EQUAL;
    case XPI_EQUAL:
    case XPI_NOT_EQUAL:
        break;
    }
    return relation;
}

bool xpi_numbers_relate(double left, xpi_relation relation, double right)
{
    if (isnan(left) || isnan(right))
        return relation == XPI_NOT_EQUAL;
    if (left < right)
        return relation == XPI_NOT_EQUAL || relation == XPI_LESS || relation == XPI_LESS_OR_EQUAL;
    if (left > right)
        return relation == XPI_NOT_EQUAL || relation >= XPI_GREATER;
    return relation == XPI_EQUAL || relation == XPI_LESS_OR_EQUAL ||
           relation == XPI_GREATER_OR_EQUAL;
}

bool xpi_texts_relate(const char *left, xpi_relation relation, const char *right)
{
    int order = strcmp(left, right); /* UTF-8 sorts as its code points do. */
    return xpi_numbers_relate(order, relation, 0);
}

double xpi_number_under(const char *text, xpi_version version)
{
    if (version == XPI_XPATH_1)
        return xpi_number_from_text_1(text);
    double number = 0;
    return xpi_double_from_text(text, &number) ? number : NAN;
}

bool xpi_test_is_numeric(const xpi_value_test *test, xpi_version version, double *constant)
{
    if (test->kind == XPI_TEST_ORDER && version == XPI_XPATH_1) {
        *constant = xpi_number_from_text_1(test->text);
        return true;
    }
    *constant = test->number;
    return test->kind == XPI_TEST_NUMBER;
}

const char *xpi_normalized_space(xpi_arena *arena, const char *text)
{
    if (!strpbrk(text, " \t\r\n"))
        return text;
    char *normal = xpi_alloc_raw(arena, strlen(text) + 1);
    size_t length = 0;
    for (; *text; text++) {
        if (!xpi_is_xml_space(*text))
            normal[length++] = *text;
        else if (length > 0 && text[1] && !xpi_is_xml_space(text[1]))
            normal[length++] = ' ';
    }
    normal[length] = '\0';
    return normal;
}

bool xpi_ends_with(const char *text, const char *end)
{
    size_t length = strlen(text);
    size_t end_length = strlen(end);
    return end_length <= length && strcmp(text + length - end_length, end) == 0;
}

bool xpi_text_passes(xpi_arena *arena, const char *text, const xpi_value_test *test,
                     xpi_version version)
{
    if (test->normalizes)
        text = xpi_normalized_space(arena, text);
    double constant = 0;
    if (xpi_test_is_numeric(test, version, &constant))
        return xpi_numbers_relate(xpi_number_under(text, version), test->relation, constant);
    switch (test->kind) {
    case XPI_TEST_TEXT:
    case XPI_TEST_ORDER:
        return xpi_texts_relate(text, test->relation, test->text);
    case XPI_TEST_STARTS:
        return xpi_starts_with(text, test->text);
    case XPI_TEST_ENDS:
        return xpi_ends_with(text, test->text);
    case XPI_TEST_CONTAINS:
        return strstr(text, test->text) != NULL;
    case XPI_TEST_LENGTH:
        return (double)xpi_utf8_count(text, strlen(text)) >= test->number;
    case XPI_TEST_TRUE:
        return *text != '\0';
    case XPI_TEST_NUMBER:
    case XPI_TEST_PRESENT:
        break;
    }
    return true;
}

bool xpi_text_meets(xpi_arena *arena, const char *text, const xpi_claim *claims, size_t count,
                    xpi_version version)
{
    for (size_t i = 0; i < count; i++)
        if (xpi_text_passes(arena, text, claims[i].test, version) != claims[i].holds)
            return false;
    return true;
}

bool xpi_test_decides(xpi_arena *arena, const xpi_value_test *test, const char *text, bool *passes)
{
    *passes = xpi_text_passes(arena, text, test, xpi_first_version(test->version));
    return test->version != XPI_XPATH_BOTH ||
           *passes == xpi_text_passes(arena, text, test, XPI_XPATH_3);
}
