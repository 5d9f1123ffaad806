/* CTL over the state variables of a configuration's Kripke structure, and the translation ω of
 * Configuration Logic into it. */
#ifndef XPISECT_CTL_FORMULA_H
#define XPISECT_CTL_FORMULA_H
#include "xpath/formula/cl.h"
#include "xpath/model/configuration.h"

/* The state variables: the name, value and number of a node, and then a freeze variable for each
 * depth of quantifiers. All are XPI_UNDEFINED at the start. */
enum {
    XPI_ALPHA,
    XPI_BETA,
    XPI_GAMMA,
    XPI_FIRST_FROZEN
};

typedef enum {
    XPI_CTL_NAMED, /* alpha fits the policy's name `value` */
    XPI_CTL_IS,    /* `variable`, which is not alpha, is `value` */
    XPI_CTL_SAME,  /* `variable` equals the variable `value` */
    XPI_CTL_NOT,
    XPI_CTL_AND, /* none is true */
    XPI_CTL_OR,  /* none is false */
    XPI_CTL_IMPLIES,
    XPI_CTL_EX,
    XPI_CTL_AX,
    XPI_CTL_AG,
    XPI_CTL_EU
} xpi_ctl_kind;

typedef struct xpi_ctl xpi_ctl;

struct xpi_ctl {
    xpi_ctl_kind kind;
    uint32_t variable, value;
    XPI_VECTOR(const xpi_ctl *) parts;
};

xpi_ctl *xpi_ctl_atom(xpi_arena *arena, xpi_ctl_kind kind, uint32_t variable, uint32_t value);
/* A part that is NULL is left out. More may be pushed to a conjunction or disjunction. */
xpi_ctl *xpi_ctl_of(xpi_arena *arena, xpi_ctl_kind kind, const xpi_ctl *first,
                    const xpi_ctl *second);

/* ω of a closed part of the policy. It is linear in the formula, and true at the start of a
 * configuration's structure just when the formula holds of the configuration. */
const xpi_ctl *xpi_ctl_omega(xpi_arena *arena, const xpi_cl_policy *policy,
                             const xpi_cl_formula *formula);

/* How a printer writes what differs between notations. */
typedef struct {
    void (*write_named)(xpi_buffer *out, const void *data, uint32_t name);
    void (*write_value)(xpi_buffer *out, const void *data, uint32_t value);
    const void *data;
} xpi_ctl_notation;

/* In the syntax of NuSMV, with the freeze variables x1, x2 and so on. */
void xpi_ctl_write(xpi_buffer *out, const xpi_ctl *formula, const xpi_ctl_notation *notation);
/* The same for people: names and values as the policy writes them, and # for undefined. */
void xpi_ctl_print(xpi_buffer *out, const xpi_ctl *formula, const xpi_cl_policy *policy);
#endif
