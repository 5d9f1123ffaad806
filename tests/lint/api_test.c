#include <criterion/criterion.h>
#include <xpisect.h>

#define CASES XPISECT_SOURCE_DIR "/corpus/lint/cases/"

Test(lint_api, reports_a_finding_with_default_options)
{
    xpisect *analyzer = xpisect_new();
    const char *path = CASES "covered-by-two";
    const xpisect_report *report = xpisect_lint(analyzer, &path, 1, NULL);
    cr_assert_eq(xpisect_report_count(report, XPISECT_COUNT_FINDINGS), 1);
    cr_assert_eq(xpisect_report_count(report, XPISECT_COUNT_TEMPLATES), 3);
    cr_assert_null(xpisect_report_problem(report, 0));

    const xpisect_finding *finding = xpisect_report_finding(report, 0);
    cr_assert_str_eq(xpisect_finding_rule(finding), "shadowed-template");
    cr_assert_str_eq(xpisect_finding_core_query(finding, 0), "item");
    cr_assert_not_null(xpisect_finding_place(finding, 2));
    cr_assert_null(xpisect_finding_place(finding, 3));
    size_t start = 0;
    size_t end = 0;
    const char *excerpt = xpisect_place_excerpt(xpisect_finding_place(finding, 0), &start, &end);
    cr_assert_eq(end - start, strlen("item"));
    cr_assert_arr_eq(excerpt + start, "item", strlen("item"));
    xpisect_free(analyzer);
}

static void count_call(void *calls, size_t done, size_t total, const char *file)
{
    cr_assert(done < total && file);
    ++*(size_t *)calls;
}

Test(lint_api, report_outlives_options_and_a_bad_file_is_a_problem)
{
    xpisect *analyzer = xpisect_new();
    xpisect_lint_options *options = xpisect_lint_options_new();
    size_t calls = 0;
    cr_assert(xpisect_lint_set_progress(options, count_call, &calls));
    cr_assert(xpisect_lint_add_entry_template(options, "old-imprint"));
    const char *paths[] = {CASES "never-called/main.xsl", CASES "absent.xsl"};
    const xpisect_report *report = xpisect_lint(analyzer, paths, 2, options);
    xpisect_lint_options_free(options);
    cr_assert_eq(calls, 1);
    cr_assert_null(xpisect_report_finding(report, 0));
    cr_assert(xpisect_report_problem_is_fatal(report, 0));
    cr_assert_str_eq(xpisect_error_file(xpisect_report_problem(report, 0)), paths[1]);
    xpisect_free(analyzer);
}

Test(lint_api, refuses_what_makes_no_sense)
{
    xpisect *analyzer = xpisect_new();
    xpisect_lint_options *options = xpisect_lint_options_new();
    cr_assert_not(xpisect_lint_set_jobs(options, 0));
    cr_assert_not(xpisect_lint_disable(options, "no-such-rule"));
    cr_assert_not(xpisect_lint_add_entry_mode(options, NULL));
    cr_assert_not(xpisect_lint_set_library(NULL, true));
    const char *path = NULL;
    cr_assert_null(xpisect_lint(analyzer, &path, 1, options));
    cr_assert_eq(xpisect_error_code(xpisect_last_error(analyzer)), XPISECT_ERROR_REQUEST);
    cr_assert_null(xpisect_lint(NULL, &path, 1, options));
    cr_assert_null(xpisect_place_file(xpisect_finding_place(xpisect_report_finding(NULL, 0), 0)));
    xpisect_lint_options_free(options);
    xpisect_free(analyzer);
}
