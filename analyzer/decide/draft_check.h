/* Tries a draft against the whole problem, negations included. An engine that looked only at the
 * positive part often has a model of the rest too, and this finds out in microseconds. */
#ifndef XPISECT_DRAFT_CHECK_H
#define XPISECT_DRAFT_CHECK_H
#include "xpath/formula/problem.h"

typedef enum {
    XPI_DRAFT_FAILS,
    XPI_DRAFT_PASSES,
    XPI_DRAFT_UNCHECKED /* too large, or too far from finished */
} xpi_draft_verdict;

/* An atom that the facts leave open is settled as its first use would like, if the other facts on
 * that node allow it, and is added to them. Neither verdict is a proof. */
xpi_draft_verdict xpi_check_draft(xpi_arena *arena, const xpi_problem *problem, xpi_model *model);
#endif
