/* The C library rounds correctly, but its radix character depends on the locale. So strtod() only
 * ever sees digits and an exponent, and only those are taken from what snprintf() writes. */
#include "xpath/model/number_text.h"

#include "xpath/base/buffer.h"
#include "xpath/base/name.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    /* No point halfway between two doubles has more significant digits than 767. */
    KEPT_DIGITS = 800,
    EXACT_DIGITS = 15,
    ROUND_TRIP_DIGITS = 17
};

static const int64_t exponent_cap = 1000000000000;

typedef struct {
    char digits[KEPT_DIGITS + 32]; /* with no leading zeros; then room for an exponent */
    size_t count, significant;
    int64_t exponent;
    bool is_negative, has_plus, has_exponent;
} numeral;

static const char *skip_space(const char *text)
{
    while (xpi_is_xml_space(*text))
        text++;
    return text;
}

static void add_digit(numeral *number, char digit)
{
    if (number->count == 0 && digit == '0')
        return;
    if (number->count < KEPT_DIGITS)
        number->digits[number->count++] = digit;
    else
        number->exponent++;
    if (digit == '0')
        return;
    number->significant = number->count;
    /* The last kept digit stands for all the dropped ones: it only matters that it is not 0. */
    if (number->count == KEPT_DIGITS)
        number->digits[KEPT_DIGITS - 1] = '1';
}

static const char *scan_exponent(const char *at, numeral *number)
{
    bool is_negative = *at == '-';
    at += *at == '-' || *at == '+';
    if (!xpi_is_digit(*at))
        return NULL;
    int64_t exponent = 0;
    for (; xpi_is_digit(*at); at++)
        exponent = exponent < exponent_cap ? exponent * 10 + (*at - '0') : exponent;
    number->exponent += is_negative ? -exponent : exponent;
    return at;
}

static bool scan(const char *text, numeral *number)
{
    const char *at = skip_space(text);
    number->count = number->significant = 0;
    number->exponent = 0;
    number->is_negative = *at == '-';
    number->has_plus = *at == '+';
    at += number->is_negative || number->has_plus;
    if (!xpi_is_digit(at[0]) && !(at[0] == '.' && xpi_is_digit(at[1])))
        return false;
    for (; xpi_is_digit(*at); at++)
        add_digit(number, *at);
    if (*at == '.')
        for (at++; xpi_is_digit(*at); at++, number->exponent--)
            add_digit(number, *at);
    number->has_exponent = *at == 'e' || *at == 'E';
    if (number->has_exponent)
        at = scan_exponent(at + 1, number);
    return at && *skip_space(at) == '\0';
}

static double value_of(numeral *number)
{
    double size = 0;
    if (number->exponent == 0 && number->count <= EXACT_DIGITS) {
        for (size_t i = 0; i < number->count; i++)
            size = size * 10 + (number->digits[i] - '0');
    } else if (number->count > 0) {
        snprintf(number->digits + number->count, sizeof number->digits - number->count, "e%" PRId64,
                 number->exponent);
        size = strtod(number->digits, NULL);
    }
    return number->is_negative ? -size : size;
}

double xpi_number_from_text_1(const char *text)
{
    numeral number;
    return scan(text, &number) && !number.has_plus && !number.has_exponent ? value_of(&number)
                                                                           : (double)NAN;
}

static bool is_word(const char *text, const char *word)
{
    text = skip_space(text);
    return xpi_starts_with(text, word) && *skip_space(text + strlen(word)) == '\0';
}

bool xpi_double_from_text(const char *text, double *number)
{
    numeral scanned;
    if (scan(text, &scanned))
        *number = value_of(&scanned);
    else if (is_word(text, "INF") || is_word(text, "+INF"))
        *number = INFINITY;
    else if (is_word(text, "-INF"))
        *number = -INFINITY;
    else if (is_word(text, "NaN"))
        *number = NAN;
    else
        return false;
    return true;
}

bool xpi_decimal_from_text(const char *text, double *number, size_t *digits)
{
    numeral scanned;
    if (!scan(text, &scanned) || scanned.has_exponent)
        return false;
    *digits = scanned.significant;
    *number = scanned.count ? value_of(&scanned) : 0;
    return true;
}

double xpi_decimal_value(xpi_decimal decimal)
{
    if (decimal.exponent == 0)
        return (double)decimal.digits;
    char text[48];
    snprintf(text, sizeof text, "%" PRId64 "e%d", decimal.digits, decimal.exponent);
    return strtod(text, NULL);
}

static xpi_decimal rounded_to(double size, int precision)
{
    char text[64];
    snprintf(text, sizeof text, "%.*e", precision - 1, size);
    xpi_decimal decimal = {0, 0};
    const char *exponent = strrchr(text, 'e');
    for (const char *at = text; at < exponent; at++)
        if (xpi_is_digit(*at))
            decimal.digits = decimal.digits * 10 + (*at - '0');
    decimal.exponent = (int)strtol(exponent + 1, NULL, 10) - (precision - 1);
    return decimal;
}

static xpi_decimal shortest(double size)
{
    if (size < 1e15 && size == floor(size))
        return (xpi_decimal){(int64_t)size, 0};
    for (int precision = isnormal(size) ? EXACT_DIGITS : 1; precision < ROUND_TRIP_DIGITS;
         precision++) {
        xpi_decimal decimal = rounded_to(size, precision);
        if (xpi_decimal_value(decimal) == size)
            return decimal;
        /* At a power of two, more of what is above rounds to it than of what is below. */
        decimal.digits++;
        if (xpi_decimal_value(decimal) == size)
            return decimal;
    }
    return rounded_to(size, ROUND_TRIP_DIGITS);
}

xpi_decimal xpi_decimal_of(double number)
{
    xpi_decimal decimal = shortest(fabs(number));
    for (; decimal.digits != 0 && decimal.digits % 10 == 0; decimal.digits /= 10)
        decimal.exponent++;
    if (number < 0)
        decimal.digits = -decimal.digits;
    return decimal;
}

static void append_zeros(xpi_buffer *out, int count)
{
    for (int i = 0; i < count; i++)
        xpi_append_char(out, '0');
}

const char *xpi_number_text_1(xpi_arena *arena, double number)
{
    if (isnan(number))
        return "NaN";
    if (isinf(number))
        return number > 0 ? "Infinity" : "-Infinity";
    xpi_decimal decimal = xpi_decimal_of(fabs(number));
    const char *digits = xpi_format(arena, "%" PRId64, decimal.digits);
    int whole = (int)strlen(digits) + decimal.exponent;
    xpi_buffer out = {.arena = arena};
    xpi_append(&out, number < 0 ? "-" : "");
    if (decimal.exponent >= 0) {
        xpi_append(&out, digits);
        append_zeros(&out, decimal.exponent);
    } else if (whole > 0) {
        xpi_appendf(&out, "%.*s.%s", whole, digits, digits + whole);
    } else {
        xpi_append(&out, "0.");
        append_zeros(&out, -whole);
        xpi_append(&out, digits);
    }
    return xpi_buffer_text(&out);
}

const char *xpi_double_text(xpi_arena *arena, double number)
{
    if (isinf(number))
        return number > 0 ? "INF" : "-INF";
    if (number == 0)
        return signbit(number) ? "-0" : "0";
    if (isnan(number) || (fabs(number) >= 1e-6 && fabs(number) < 1e6))
        return xpi_number_text_1(arena, number);
    xpi_decimal decimal = xpi_decimal_of(fabs(number));
    const char *digits = xpi_format(arena, "%" PRId64, decimal.digits);
    return xpi_format(arena, "%s%c.%sE%d", number < 0 ? "-" : "", digits[0],
                      digits[1] ? digits + 1 : "0", (int)strlen(digits) - 1 + decimal.exponent);
}
