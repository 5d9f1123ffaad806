/* Any text as a formula: the routes must agree, and as Simple XPath: its translation must parse. */
#include "fuzz.h"

#include <stdlib.h>
#include <string.h>
#include <xpisect.h>

static xpisect_answer answer_of(const xpisect_cl_report *report)
{
    return xpisect_result_answer(xpisect_cl_report_result(report));
}

static bool agree(const xpisect_answer *answers)
{
    return answers[0] == answers[1] || answers[0] == XPISECT_UNKNOWN ||
           answers[1] == XPISECT_UNKNOWN;
}

static void compare_routes(xpisect *analyzer, xpisect_policy *policy)
{
    static const char xml[] =
        "<r xmlns:p='urn:p'><a b='1'>1<a>2</a></a><a>2<p:b>1<c/></p:b></a><b>2</b></r>";
    xpisect_answer checked[2];
    xpisect_answer found[2];
    xpisect_set_budget(analyzer, 500000);
    xpisect_policy_set_values(analyzer, policy, 2);
    for (int via_ctl = 0; via_ctl < 2; via_ctl++) {
        xpisect_policy_set_via_ctl(analyzer, policy, via_ctl);
        checked[via_ctl] = answer_of(xpisect_cl_check_bytes(analyzer, policy, xml, strlen(xml)));
        found[via_ctl] = answer_of(xpisect_cl_sat(analyzer, policy));
    }
    FUZZ_REQUIRE(agree(checked) && agree(found));
    FUZZ_REQUIRE(xpisect_cl_ctl(analyzer, policy));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_text(data, size);
    xpisect *analyzer = xpisect_new();
    xpisect_policy *policy = xpisect_policy_new(analyzer, text);
    if (!policy) {
        FUZZ_REQUIRE(xpisect_error_message(xpisect_last_error(analyzer)));
        const char *formula = xpisect_cl_from_xpath(analyzer, text);
        policy = formula ? xpisect_policy_new(analyzer, formula) : NULL;
        FUZZ_REQUIRE(policy || !formula);
    }
    if (policy)
        compare_routes(analyzer, policy);
    xpisect_policy_free(policy);
    xpisect_free(analyzer);
    free(text);
    return 0;
}
