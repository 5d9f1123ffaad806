/* An analyzer and a policy for each test, used through the public functions. */
#ifndef XPISECT_TEST_CL_FIXTURE_H
#define XPISECT_TEST_CL_FIXTURE_H
#include "xpath/base/buffer.h"

#include <criterion/criterion.h>
#include <xpisect.h>

extern xpisect *analyzer;
extern xpisect_policy *policy;
extern xpi_arena arena;

void set_up(void);
void tear_down(void);

/* Replaces the policy. */
void use_policy(const char *text);

const xpisect_cl_report *check(const char *xml, bool via_ctl);
const xpisect_cl_report *satisfy(size_t values, bool via_ctl);
xpisect_answer answer_of(const xpisect_cl_report *report);
#endif
