/* Conjunctive formulas as text, in the syntax of `xpisect formula` as far as that goes. */
#ifndef XPISECT_CONJUNCTIVE_PRINT_H
#define XPISECT_CONJUNCTIVE_PRINT_H
#include "xpath/formula/conjunctive.h"

/* Such as "child". */
const char *xpi_constraint_name(xpi_constraint_kind kind);

/* What a constraint on one variable says of it, such as `<a>` or `leaf`. */
void xpi_constraint_print_property(xpi_buffer *out, const xpi_constraint *constraint);

static inline bool xpi_constraint_is_binary(xpi_constraint_kind kind)
{
    return kind <= XPI_IS_SIBLING || kind == XPI_IS_SAME_VALUE || kind == XPI_IS_OTHER_VALUE;
}

/* Whole lines; a very large formula is cut short. `names` of the variables may be NULL. */
void xpi_conjunctive_print(xpi_buffer *out, const xpi_tree_formula *formula,
                           const char *const *names);
#endif
