/* Random formulas and configurations, and the definition of Configuration Logic, word for word. */
#ifndef XPISECT_TEST_CL_ORACLE_H
#define XPISECT_TEST_CL_ORACLE_H
#include "tests/support/random.h"
#include "xpath/base/buffer.h"

enum {
    MOST_STEPS = 4,
    MOST_CONFIG_NODES = 64,
    MOST_DEPTH = 4,
    FIRST_VARIABLE = 100 /* a term is a constant, or this plus the depth of a variable */
};

typedef struct rule rule;

struct rule {
    char form; /* one of = ! ~ & | > E A, for: equal, unequal, not, and, or, implies, exists, all */
    const rule *first, *second;
    int left, right;
    char names[MOST_STEPS + 1]; /* the path and the bound name; '*' is a star */
    int terms[MOST_STEPS];
};

typedef struct {
    test_random *random;
    xpi_arena *arena;
    const char *const *paths;
    size_t path_count;
    int constant_count, most_depth;
} rule_style;

const rule *rule_draw(const rule_style *style, int size);
void rule_print(xpi_buffer *out, const rule *formula);

/* Node 0 is the source, and a parent comes before its children. Siblings may be alike. */
typedef struct {
    struct {
        int parent, value;
        char name;
    } nodes[MOST_CONFIG_NODES];
    int count;
} config;

bool rule_holds(const rule *formula, const config *tree);

void config_add(config *tree, int parent, char name, int value);
config config_draw(test_random *random, int size, int value_count);
/* Some leaves are attributes. */
void config_print(xpi_buffer *out, const config *tree, int node);
/* Reads a witness with libxml2. Values that are no digits are numbered from 10. */
config config_read(const char *xml);
#endif
