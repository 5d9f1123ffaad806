/* Formulas of Configuration Logic (Hallé, Villemaire and Cherkaoui): first-order quantification
 * over the values in a tree of name=value nodes.
 *
 * Names, constants and variables are numbers into the tables of their policy. Each quantifier has a
 * variable of its own, even where two are spelt alike. */
#ifndef XPISECT_CL_FORMULA_H
#define XPISECT_CL_FORMULA_H
#include "xpath/base/error.h"
#include "xpath/base/name.h"
#include "xpath/base/vector.h"

enum {
    XPI_CL_MAX_BYTES = 1024 * 1024,
    XPI_CL_MAX_DEPTH = 500 /* of parentheses, `not`, `->` and the steps of quantifiers, together */
};

/* In place of a name. */
#define XPI_CL_STAR UINT32_MAX

typedef struct {
    bool is_variable;
    uint32_t number;
} xpi_cl_term;

/* A child `name = value`; or, for XPI_CL_STAR, any number of steps down, none included. */
typedef struct {
    uint32_t name;
    xpi_cl_term value;
} xpi_cl_step;

typedef enum {
    XPI_CL_EQUAL,
    XPI_CL_NOT_EQUAL,
    XPI_CL_NOT,
    XPI_CL_AND, /* none is true */
    XPI_CL_OR,  /* none is false */
    XPI_CL_IMPLIES,
    XPI_CL_EXISTS,
    XPI_CL_FORALL
} xpi_cl_kind;

typedef struct xpi_cl_formula xpi_cl_formula;
typedef XPI_VECTOR(const xpi_cl_formula *) xpi_cl_formulas;
typedef XPI_VECTOR(uint32_t) xpi_cl_numbers;

struct xpi_cl_formula {
    xpi_cl_kind kind;
    xpi_span span;
    xpi_cl_formulas parts;
    xpi_cl_term left, right;
    /* A quantifier's path ends with the step that binds its variable, and has no two stars in a
     * row. */
    XPI_VECTOR(xpi_cl_step) path;
    uint32_t variable;
    xpi_cl_numbers free; /* the variables from outside that it mentions, in increasing order */
};

typedef struct {
    const char *name;
    uint32_t depth; /* the number of quantifiers around its own */
} xpi_cl_variable;

/* A closed formula. */
typedef struct {
    const xpi_cl_formula *formula;
    xpi_cl_formulas rules; /* its conjuncts */
    XPI_VECTOR(xpi_cl_variable) variables;
    uint32_t depth; /* the most variables that are bound at once */
    XPI_VECTOR(const char *) constants;
    /* As parsed they have no URI, and so fit every namespace; a caller may copy the policy and bind
     * their prefixes. */
    XPI_VECTOR(xpi_name) names;
    XPI_VECTOR(xpi_span) name_spans; /* where each is first used */
} xpi_cl_policy;

/* `text` is UTF-8, and ends in a NUL. Returns NULL on failure. */
const xpi_cl_policy *xpi_cl_parse(xpi_arena *arena, const char *text, xpi_error *error);

/* Quotes a value, unless it is all digits. */
void xpi_cl_print_value(xpi_buffer *out, const char *value);
void xpi_cl_print_name(xpi_buffer *out, xpi_name name);

static inline bool xpi_cl_is_quantifier(const xpi_cl_formula *formula)
{
    return formula->kind == XPI_CL_EXISTS || formula->kind == XPI_CL_FORALL;
}

static inline bool xpi_cl_is_comparison(const xpi_cl_formula *formula)
{
    return formula->kind == XPI_CL_EQUAL || formula->kind == XPI_CL_NOT_EQUAL;
}

/* The next two let a walk push negation inwards as it goes. For the formula to have the value
 * `truth`, is it every part (or instance) that must have a certain value, or just one? */
static inline bool xpi_cl_needs_all(const xpi_cl_formula *formula, bool truth)
{
    return formula->kind == XPI_CL_NOT ||
           (formula->kind == XPI_CL_AND || formula->kind == XPI_CL_FORALL) == truth;
}

/* And which value is that? */
static inline bool xpi_cl_part_truth(const xpi_cl_formula *formula, size_t part, bool truth)
{
    return truth != (formula->kind == XPI_CL_NOT || (formula->kind == XPI_CL_IMPLIES && part == 0));
}

/* `values` is indexed by variable. A constant's value is its own number. */
static inline uint32_t xpi_cl_value(xpi_cl_term term, const uint32_t *values)
{
    return term.is_variable ? values[term.number] : term.number;
}
#endif
