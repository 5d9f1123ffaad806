#include "tests/cl/fixture.h"

xpisect *analyzer;
xpisect_policy *policy;
xpi_arena arena;

void set_up(void)
{
    analyzer = xpisect_new();
    xpi_arena_init(&arena, NULL);
}

void tear_down(void)
{
    xpisect_policy_free(policy);
    xpisect_free(analyzer);
    xpi_arena_destroy(&arena);
}

void use_policy(const char *text)
{
    xpisect_policy_free(policy);
    policy = xpisect_policy_new(analyzer, text);
    cr_assert(policy, "%s: %s", text, xpisect_error_message(xpisect_last_error(analyzer)));
}

const xpisect_cl_report *check(const char *xml, bool via_ctl)
{
    xpisect_policy_set_via_ctl(analyzer, policy, via_ctl);
    return xpisect_cl_check_bytes(analyzer, policy, xml, strlen(xml));
}

const xpisect_cl_report *satisfy(size_t values, bool via_ctl)
{
    xpisect_policy_set_via_ctl(analyzer, policy, via_ctl);
    xpisect_policy_set_values(analyzer, policy, values);
    return xpisect_cl_sat(analyzer, policy);
}

xpisect_answer answer_of(const xpisect_cl_report *report)
{
    return xpisect_result_answer(xpisect_cl_report_result(report));
}
