/* Random questions, by family. Few names and short paths keep both answers common. */
#ifndef XPISECT_TEST_QUERIES_H
#define XPISECT_TEST_QUERIES_H
#include "tests/support/random.h"
#include "xpath/formula/question.h"

typedef enum {
    FAMILY_DOWNWARD,
    FAMILY_FORWARD,     /* and following-sibling */
    FAMILY_ALTERNATING, /* every axis, with downward filters */
    FAMILY_FILTERS,     /* every axis in filters too; one to three queries */
    FAMILY_UNION,       /* and `|`, `and`, `or`, `intersect` */
    FAMILY_KINDS,       /* and attributes, text and comments. The families so far are positive. */
    FAMILY_NEGATION,
    FAMILY_VALUES,   /* attributes against literals, under negation */
    FAMILY_POSITION, /* [1], [2] and [last()], where they are exact */
    FAMILY_SUBSET,   /* COVER and EQUIV of near twins, with negation and values */
    /* Not every question of the rest is decided. */
    FAMILY_COUNTS,   /* position(), last() and count() anywhere */
    FAMILY_STRINGS,  /* numbers, string functions, names, and the values of elements */
    FAMILY_JOINS,    /* values of nodes against each other */
    FAMILY_OPAQUE,   /* the variable $v, and functions that are not modelled */
    FAMILY_FORMS,    /* if, for, let, some, every, instance of, current(), except */
    FAMILY_PATTERNS, /* XSLT patterns */
    FAMILY_COUNT
} test_family;

enum {
    MOST_TEST_QUERIES = 4
};

typedef struct {
    xpi_question question;
    const char *queries[MOST_TEST_QUERIES];
    const char *context; /* may be NULL */
    bool are_patterns;
    const char *text; /* the whole, for a message */
} test_case;

const char *family_name(test_family family);

/* One query of the family, relative unless it is a pattern. */
const char *random_query(xpi_arena *arena, test_random *random, test_family family);
/* The world is zeroed: set `trees` and `version` afterwards. */
test_case random_case(xpi_arena *arena, test_random *random, test_family family);

/* These abort on a syntax error. `queries` ends with a NULL; `context` may be NULL. */
test_case parse_case(xpi_arena *arena, xpi_ask ask, const char *const *queries, const char *context,
                     bool are_patterns);
const xpi_expr *parse_query(xpi_arena *arena, const char *text);
#endif
