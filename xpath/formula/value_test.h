/* Tests on one value against a constant: what a value atom says, and whether a value passes. */
#ifndef XPISECT_VALUE_TEST_H
#define XPISECT_VALUE_TEST_H
#include "xpath/base/vector.h"
#include "xpath/formula/nav.h"

typedef struct xpi_term xpi_term;

typedef enum {
    XPI_OF_NODE, /* its string value */
    XPI_OF_NAME,
    XPI_OF_LOCAL_NAME,
    XPI_OF_URI,
    XPI_OF_PREFIX,
    XPI_OF_STRING, /* the term, as one string */
    XPI_OF_NUMBER, /* the term, as one number */
    XPI_OF_ITEMS   /* the term, of any type and length, as `=` and `<` take it */
} xpi_subject;

typedef enum {
    XPI_TEST_TEXT,     /* in `relation` to `text`, by code points */
    XPI_TEST_NUMBER,   /* converted, it is in `relation` to `number` */
    XPI_TEST_ORDER,    /* `<` and its kin with `text`: as numbers in 1.0, and later as strings */
    XPI_TEST_STARTS,   /* with `text` */
    XPI_TEST_ENDS,     /* with `text` */
    XPI_TEST_CONTAINS, /* `text` */
    XPI_TEST_LENGTH,   /* has at least `number` characters */
    XPI_TEST_TRUE,     /* ITEMS alone: its effective boolean value */
    XPI_TEST_PRESENT   /* ITEMS alone: it is not empty */
} xpi_test_kind;

struct xpi_value_test {
    xpi_subject subject;
    const xpi_term *term; /* NULL for a property of the node */
    xpi_test_kind kind;
    xpi_relation relation;
    bool normalizes; /* tests normalize-space() of the value */
    bool adds_text;  /* a draft may say this of an element without giving it any text */
    xpi_version version;
    const char *text;
    double number;
};

/* That a test passes, or fails. */
typedef struct {
    const xpi_value_test *test;
    bool holds;
} xpi_claim;

typedef XPI_VECTOR(xpi_claim) xpi_claims;

/* The versions that `version` stands for, each XPI_XPATH_1 or XPI_XPATH_3, from first to last. */
static inline xpi_version xpi_first_version(xpi_version version)
{
    return version == XPI_XPATH_3 ? XPI_XPATH_3 : XPI_XPATH_1;
}

static inline xpi_version xpi_last_version(xpi_version version)
{
    return version == XPI_XPATH_1 ? XPI_XPATH_1 : XPI_XPATH_3;
}

/* The relation that holds of (b, a) where `relation` holds of (a, b). */
xpi_relation xpi_relation_mirrored(xpi_relation relation);
bool xpi_numbers_relate(double left, xpi_relation relation, double right);
/* By code points. */
bool xpi_texts_relate(const char *left, xpi_relation relation, const char *right);

/* Below, `version` is not XPI_XPATH_BOTH. A cast that would fail gives NaN. */
double xpi_number_under(const char *text, xpi_version version);
/* Whether the test compares numbers; if so, with which. */
bool xpi_test_is_numeric(const xpi_value_test *test, xpi_version version, double *constant);
bool xpi_text_passes(xpi_arena *arena, const char *text, const xpi_value_test *test,
                     xpi_version version);
bool xpi_text_meets(xpi_arena *arena, const char *text, const xpi_claim *claims, size_t count,
                    xpi_version version);

/* Whether all the versions that the test stands for agree about `text`; if so, on what. */
bool xpi_test_decides(xpi_arena *arena, const xpi_value_test *test, const char *text, bool *passes);

const char *xpi_normalized_space(xpi_arena *arena, const char *text);
bool xpi_ends_with(const char *text, const char *end);
#endif
