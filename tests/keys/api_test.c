#include <criterion/criterion.h>
#include <xpisect.h>

Test(api, a_set_outlives_its_analyzer)
{
    xpisect *first = xpisect_new();
    cr_assert(xpisect_set_namespace(first, "p", "urn:p"));
    xpisect_keys *keys = xpisect_keys_parse(first, "(p:a, (//b, {}))", NULL);
    xpisect_free(first);
    xpisect *second = xpisect_new();
    const xpisect_result *result = xpisect_keys_prevents(second, keys, "Q{urn:p}a/b/b");
    cr_assert_eq(xpisect_result_answer(result), XPISECT_YES);
    cr_assert_str_eq(xpisect_result_core_key(result, 0), "(p:a, (//b, {}))");
    const char *rule = NULL;
    cr_assert(xpisect_result_key_step(result, 0, &rule, NULL, NULL));
    cr_assert_str_eq(rule, "double-path");
    cr_assert_not(xpisect_result_key_step(result, 1, NULL, NULL, NULL));
    cr_assert_not(xpisect_result_key_step(xpisect_subset(second, "a", "*"), 0, NULL, NULL, NULL));
    xpisect_free(second);
    xpisect_keys_free(keys);
}

Test(api, keys_restrict_questions_until_they_are_lifted)
{
    xpisect *analyzer = xpisect_new();
    const char *query = "/*/book[not(@isbn)]";
    cr_assert(xpisect_set_keys(analyzer, XPISECT_SOURCE_DIR "/corpus/keys/library.keys"));
    cr_assert_not(xpisect_set_keys(analyzer, XPISECT_SOURCE_DIR "/corpus/keys/absent.keys"));
    cr_assert_eq(xpisect_keys_count(xpisect_keys_in_force(analyzer)), 3);
    cr_assert_eq(xpisect_result_answer(xpisect_intersect(analyzer, &query, 1)), XPISECT_NO);
    cr_assert(xpisect_set_keys(analyzer, NULL));
    cr_assert_null(xpisect_keys_in_force(analyzer));
    cr_assert_eq(xpisect_result_answer(xpisect_intersect(analyzer, &query, 1)), XPISECT_YES);
    xpisect_free(analyzer);
}

Test(api, null_arguments_are_failures)
{
    xpisect *analyzer = xpisect_new();
    cr_assert_null(xpisect_keys_read(NULL, "x", NULL));
    cr_assert_null(xpisect_keys_parse(analyzer, NULL, NULL));
    cr_assert_null(xpisect_keys_implies(analyzer, NULL, "(., (a, {}))"));
    cr_assert_null(xpisect_keys_check(analyzer, NULL, "x", 1));
    cr_assert_null(xpisect_keys_redundant(analyzer, NULL));
    cr_assert_null(xpisect_keys_propagate(analyzer, NULL, "x"));
    cr_assert_eq(xpisect_error_code(xpisect_last_error(analyzer)), XPISECT_ERROR_REQUEST);
    xpisect_free(analyzer);
}
