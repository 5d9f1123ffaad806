/* CTL formulas in negation normal form, and the clauses that describe one state.
 *
 * Each subformula has a literal that implies it. `AG f` is `f and AX AG f`, and an until is
 * unrolled a given number of times; so what one state leaves to others is just its EX and AX
 * formulas. */
#ifndef XPISECT_CTL_CLOSURE_H
#define XPISECT_CTL_CLOSURE_H
#include "encodings/ctl/formula.h"
#include "encodings/sat/solver.h"

typedef enum {
    XPI_NORMAL_LOCAL, /* says nothing about other states */
    XPI_NORMAL_AND,
    XPI_NORMAL_OR,
    XPI_NORMAL_EX,
    XPI_NORMAL_AX
} xpi_normal_kind;

typedef struct {
    xpi_normal_kind kind;
    xpi_literal literal;
    xpi_cl_numbers parts;
} xpi_normal_form;

typedef struct {
    uint32_t name_count;  /* any of the names may fit alpha together */
    uint32_t value_count; /* of beta and of the freeze variables, beside XPI_UNDEFINED */
    uint32_t node_count;  /* the same for gamma */
    uint32_t frozen_count;
    uint32_t until_steps; /* the most that an until may need */
} xpi_ctl_bounds;

typedef struct {
    xpi_arena *arena;
    xpi_sat *sat;
    xpi_ctl_bounds bounds;
    XPI_VECTOR(xpi_normal_form) forms;
    xpi_literal *first_literals; /* for each state variable */
    xpi_map normalised;
} xpi_closure;

xpi_closure *xpi_closure_new(xpi_arena *arena, xpi_ctl_bounds bounds);

/* Returns the number of the formula's normal form. AG must not occur under a negation. */
uint32_t xpi_closure_add(xpi_closure *self, const xpi_ctl *formula);

/* The value of gamma in the solver's last solution. */
uint32_t xpi_closure_node(const xpi_closure *self);
#endif
