/* Numbers to and from text, as XPath defines it: correctly rounded, and the same in any locale.
 * Text may have XML white space around it. */
#ifndef XPISECT_NUMBER_TEXT_H
#define XPISECT_NUMBER_TEXT_H
#include "xpath/base/unicode.h"

/* XPath 1.0's number(): NaN unless the text is digits with an optional `-` and `.`. */
double xpi_number_from_text_1(const char *text);

/* The cast to xs:double, which also takes `+`, exponents, INF and NaN. False if it fails. */
bool xpi_double_from_text(const char *text, double *number);

/* The cast to xs:decimal: no exponent. `digits` gets the count of significant digits. */
bool xpi_decimal_from_text(const char *text, double *number, size_t *digits);

/* XPath 1.0's string(): the fewest digits that read back, and never an exponent. It is also the
 * text of an xs:integer or xs:decimal. */
const char *xpi_number_text_1(xpi_arena *arena, double number);

/* The cast of an xs:double to a string: 1.0E6, -0, INF. */
const char *xpi_double_text(xpi_arena *arena, double number);

/* The number `digits` × 10^`exponent`. */
typedef struct {
    int64_t digits;
    int exponent;
} xpi_decimal;

/* The shortest decimal that reads back as the finite `number`; `digits` does not end in 0. */
xpi_decimal xpi_decimal_of(double number);
/* The nearest double. */
double xpi_decimal_value(xpi_decimal decimal);
#endif
