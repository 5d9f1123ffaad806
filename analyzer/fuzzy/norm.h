/* The ways to combine two weights: Tables 3 and 5 of Damiani, Tanca and Arcelli Fontana, and the
 * tunable product of their section 9. Each maps [0, 1]² to [0, 1], and is monotone and symmetric.
 */
#ifndef XPISECT_FUZZY_NORM_H
#define XPISECT_FUZZY_NORM_H
#include "xpath/base/source.h"

typedef enum {
    XPI_NORM_MEAN,
    XPI_NORM_MIN,
    XPI_NORM_PRODUCT,
    XPI_NORM_LUKASIEWICZ,
    XPI_NORM_HAMACHER,
    XPI_NORM_DRASTIC,
    XPI_NORM_A1,
    XPI_NORM_A2,
    XPI_NORM_A3,
    XPI_NORM_A4,
    XPI_NORM_POWER
} xpi_norm_kind;

typedef struct {
    xpi_norm_kind kind;
    double parameter; /* from 0 to 1, for the kinds from A1 on */
} xpi_norm;

double xpi_norm_apply(xpi_norm norm, double x, double y);

/* A t-norm is associative, and never exceeds an operand. */
static inline bool xpi_norm_is_triangular(xpi_norm norm)
{
    return norm.kind >= XPI_NORM_MIN && norm.kind <= XPI_NORM_DRASTIC;
}

/* Whether it is a·x + b for each fixed y. */
static inline bool xpi_norm_is_affine(xpi_norm norm)
{
    return norm.kind == XPI_NORM_MEAN || norm.kind == XPI_NORM_A3;
}

/* As `min`, or `a1:0.3` with a parameter. */
bool xpi_norm_parse(xpi_arena *arena, const char *text, xpi_norm *norm, xpi_error *error);
const char *xpi_norm_text(xpi_arena *arena, xpi_norm norm);

/* Reads lines of `a b similarity`, and finds the greatest norm under which they are transitive: the
 * minimum, a power of the product, the product, Łukasiewicz's or the drastic one. */
bool xpi_norm_fit(xpi_arena *arena, const xpi_source *source, xpi_norm *norm, xpi_error *error);
#endif
