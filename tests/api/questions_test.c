/* The public API, used as a client would. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <xpisect.h>

static xpisect *analyzer;

static void begin(void)
{
    analyzer = xpisect_new();
    cr_assert_not_null(analyzer);
}

static void end(void)
{
    xpisect_free(analyzer);
}

TestSuite(api, .init = begin, .fini = end);

#define LIST(...)                                                                                  \
    (const char *[]){__VA_ARGS__}, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *)
#define INTERSECT(...) xpisect_intersect(analyzer, LIST(__VA_ARGS__))
#define ANSWER(result) xpisect_result_answer(result)

static xpisect_code last_code(void)
{
    return xpisect_error_code(xpisect_last_error(analyzer));
}

Test(api, yes_has_a_witness_and_no_core)
{
    const xpisect_result *result = INTERSECT("//a/b", "/c//b");
    cr_assert_eq(ANSWER(result), XPISECT_YES);
    cr_assert_str_eq(xpisect_result_witness_xml(result), "<c><a><b/></a></c>");
    cr_assert_str_eq(xpisect_result_witness_node(result), "/*[1]/*[1]/*[1]");
    cr_assert_str_eq(xpisect_result_witness_label(result), "/c/a/b");
    cr_assert_str_eq(xpisect_result_witness_top(result), "document");
    cr_assert_not_null(strstr(xpisect_result_witness_outline(result), "<b/>   <-- here"));
    cr_assert_eq(xpisect_result_witness_query(result), XPISECT_NO_QUERY);
    cr_assert_null(xpisect_result_core_message(result));
    cr_assert_null(xpisect_result_reason(result));
    cr_assert_null(xpisect_last_error(analyzer));
}

Test(api, no_has_a_core_with_spans)
{
    const xpisect_result *result = INTERSECT("//a/b[x]", "//c/b", "//*");
    cr_assert_eq(ANSWER(result), XPISECT_NO);
    cr_assert_eq(xpisect_result_core_query_count(result), 3);
    cr_assert_str_eq(xpisect_result_core_query(result, 0), "//a/node()");
    cr_assert_str_eq(xpisect_result_core_query(result, 1), "//c/node()");
    cr_assert_null(xpisect_result_core_query(result, 2));
    cr_assert(xpisect_result_core_is_minimal(result));
    for (size_t i = 0; i < 2; i++) {
        int query = -1;
        size_t start = 0;
        size_t stop = 0;
        cr_assert(xpisect_result_span(result, i, &query, &start, &stop));
        cr_assert(query == (int)i && start == 2 && stop == 3);
    }
    cr_assert_not(xpisect_result_span(result, 2, NULL, NULL, NULL));
    cr_assert_null(xpisect_result_witness_xml(result));
}

Test(api, cover_says_which_are_needed)
{
    const xpisect_result *result = xpisect_cover(analyzer, LIST("p", "p[@id]", "q", "*[not(@id)]"));
    cr_assert_eq(ANSWER(result), XPISECT_YES);
    cr_assert_not_null(xpisect_result_core_query(result, 1));
    cr_assert_null(xpisect_result_core_query(result, 2));
    cr_assert_not_null(xpisect_result_core_query(result, 3));
    cr_assert_eq(ANSWER(xpisect_cover(analyzer, LIST("p", "p[@id]", "q"))), XPISECT_NO);
}

Test(api, equiv_says_which_side_selects)
{
    cr_assert_eq(xpisect_result_witness_query(xpisect_equiv(analyzer, "a", "a[b]")), 0);
    cr_assert_eq(xpisect_result_witness_query(xpisect_equiv(analyzer, "a[b]", "a")), 1);
    const xpisect_result *result = xpisect_equiv(analyzer, "a/b/..", "a[ b ]");
    cr_assert_eq(ANSWER(result), XPISECT_YES);
    cr_assert_str_eq(xpisect_result_core_query(result, 1), "a[ b ]");
}

Test(api, an_argument_may_be_borrowed_from_the_last_result)
{
    const xpisect_result *result = INTERSECT("//a/b[x]", "//c/b");
    result = INTERSECT(xpisect_result_core_query(result, 0), xpisect_result_core_query(result, 1));
    cr_assert_eq(ANSWER(result), XPISECT_NO);
    cr_assert_str_eq(xpisect_result_query(result, 1), "//c/node()");
}

Test(api, a_parsed_query_outlives_its_analyzer_and_keeps_its_namespaces)
{
    xpisect *parser = xpisect_new();
    cr_assert(xpisect_set_namespace(parser, "p", "urn:one"));
    xpisect_query *queries[] = {xpisect_query_new(parser, "p:a"), NULL};
    cr_assert(xpisect_set_namespace(parser, "p", "urn:two"));
    queries[1] = xpisect_query_new(parser, "p:*");
    xpisect_query *any = xpisect_query_new(parser, "*");
    xpisect_free(parser);

    cr_assert_eq(ANSWER(xpisect_intersect_queries(analyzer, queries, 2)), XPISECT_NO);
    cr_assert_eq(ANSWER(xpisect_cover_queries(analyzer, queries, 2)), XPISECT_NO);
    cr_assert_eq(ANSWER(xpisect_subset_queries(analyzer, queries[0], any)), XPISECT_YES);
    cr_assert_eq(ANSWER(xpisect_equiv_queries(analyzer, queries[0], any)), XPISECT_NO);
    xpisect_query_free(queries[0]);
    xpisect_query_free(queries[1]);
    xpisect_query_free(any);
}

Test(api, an_unbound_prefix_is_a_namespace_of_its_own)
{
    const xpisect_result *result = INTERSECT("p:a", "q:a", "p:*");
    cr_assert_eq(ANSWER(result), XPISECT_NO);
    cr_assert_str_eq(xpisect_result_unbound_prefix(result, 0), "p");
    cr_assert_str_eq(xpisect_result_unbound_prefix(result, 1), "q");
    cr_assert_null(xpisect_result_unbound_prefix(result, 2));

    cr_assert(xpisect_set_namespace(analyzer, "q", "urn:x"));
    cr_assert(xpisect_set_namespace(analyzer, "p", "urn:x"));
    cr_assert(xpisect_set_namespace(analyzer, "", "urn:x"));
    cr_assert_eq(ANSWER(INTERSECT("p:a", "q:a", "a")), XPISECT_YES);
    cr_assert(xpisect_set_namespace(analyzer, "p", NULL));
    cr_assert_eq(ANSWER(INTERSECT("p:a", "q:a")), XPISECT_NO);
}

Test(api, options_change_the_answer_until_they_are_lifted)
{
    cr_assert(xpisect_set_context(analyzer, "//@id"));
    cr_assert_eq(ANSWER(INTERSECT("*")), XPISECT_NO);
    cr_assert(xpisect_set_context(analyzer, NULL));
    cr_assert_eq(ANSWER(INTERSECT("*")), XPISECT_YES);

    cr_assert_eq(ANSWER(INTERSECT("b", "a/b")), XPISECT_NO);
    cr_assert(xpisect_set_patterns(analyzer, true));
    cr_assert_eq(ANSWER(INTERSECT("b", "a/b")), XPISECT_YES);

    cr_assert_eq(ANSWER(INTERSECT("/text()")), XPISECT_NO);
    cr_assert(xpisect_set_trees(analyzer, XPISECT_TREES_ANY));
    cr_assert_eq(ANSWER(INTERSECT("/text()")), XPISECT_YES);

    cr_assert(xpisect_set_cores(analyzer, false));
    cr_assert_null(xpisect_result_core_message(INTERSECT("a", "b")));
    cr_assert_null(xpisect_result_explanation(INTERSECT("a", "b")));
    cr_assert(xpisect_set_explain(analyzer, true));
    cr_assert_not_null(xpisect_result_explanation(INTERSECT("a", "b")));
}

Test(api, a_schema_holds_until_it_is_lifted_and_a_failed_one_changes_nothing)
{
    cr_assert(xpisect_set_schema(analyzer, "-//W3C//DTD XHTML 1.0 Strict//EN", "html"));
    cr_assert_not(xpisect_set_schema(analyzer, "no such file.dtd", NULL));
    cr_assert_eq(last_code(), XPISECT_ERROR_FILE);
    const xpisect_result *result = INTERSECT("//head/div");
    cr_assert_eq(ANSWER(result), XPISECT_NO);
    cr_assert(xpisect_result_core_needs_schema(result));
    cr_assert(xpisect_set_schema(analyzer, NULL, NULL));
    cr_assert_eq(ANSWER(INTERSECT("//head/div")), XPISECT_YES);
}

Test(api, a_spent_budget_is_unknown)
{
    const char *a = "//a[not(following::b[not(c)])]/preceding::d";
    const char *b = "//d[following::a]";
    cr_assert(xpisect_set_budget(analyzer, 1));
    const xpisect_result *result = xpisect_subset(analyzer, a, b);
    cr_assert_eq(ANSWER(result), XPISECT_UNKNOWN);
    cr_assert(xpisect_result_ran_out(result));
    cr_assert_not_null(xpisect_result_reason(result));
    cr_assert(xpisect_set_budget(analyzer, 0));
    cr_assert_eq(ANSWER(xpisect_subset(analyzer, a, b)), XPISECT_YES);
}

Test(api, an_error_names_its_query_and_bytes)
{
    cr_assert_null(INTERSECT("a", "b//"));
    const xpisect_error *error = xpisect_last_error(analyzer);
    cr_assert_eq(xpisect_error_code(error), XPISECT_ERROR_SYNTAX);
    cr_assert_eq(xpisect_error_query(error), 1);
    cr_assert_str_eq(xpisect_error_text(error), "b//");

    cr_assert_null(xpisect_query_new(analyzer, "a)"));
    cr_assert_eq(xpisect_error_start(xpisect_last_error(analyzer)), 1);
    cr_assert_str_eq(xpisect_error_text(xpisect_last_error(analyzer)), "a)");
    cr_assert_null(INTERSECT("1 + 1"));
    cr_assert_eq(last_code(), XPISECT_ERROR_TYPE);

    cr_assert(xpisect_set_context(analyzer, "//"));
    cr_assert_null(xpisect_last_error(analyzer));
    cr_assert_null(INTERSECT("a"));
    cr_assert_eq(xpisect_error_query(xpisect_last_error(analyzer)), XPISECT_CONTEXT_QUERY);
}

Test(api, misuse_is_an_error_and_no_crash)
{
#define REFUSED(call) cr_assert(!(call) && last_code() == XPISECT_ERROR_REQUEST, #call)
    REFUSED(xpisect_intersect(analyzer, NULL, 2));
    REFUSED(xpisect_intersect(analyzer, (const char *[]){"a"}, 0));
    REFUSED(xpisect_cover(analyzer, LIST("a")));
    REFUSED(xpisect_subset(analyzer, "a", NULL));
    REFUSED(xpisect_equiv_queries(analyzer, NULL, NULL));
    REFUSED(xpisect_formula(analyzer, NULL));
    REFUSED(xpisect_query_new(analyzer, NULL));
    REFUSED(xpisect_add_catalog(analyzer, NULL));
    REFUSED(xpisect_set_engine(analyzer, NULL));
    REFUSED(xpisect_set_engine(analyzer, "guess"));
    REFUSED(xpisect_set_trees(analyzer, (xpisect_trees)7));
    REFUSED(xpisect_set_xpath(analyzer, (xpisect_xpath)7));
    REFUSED(xpisect_set_budget(analyzer, -1));
    REFUSED(xpisect_set_timeout(analyzer, NAN));
    REFUSED(xpisect_set_namespace(analyzer, "a:b", "urn:x"));
    REFUSED(xpisect_set_namespace(analyzer, "xml", "urn:x"));
    REFUSED(xpisect_set_namespace(analyzer, "p", ""));

    cr_assert_eq(ANSWER(xpisect_subset(NULL, "a", "b")), XPISECT_FAILED);
    cr_assert_not(xpisect_set_schema(NULL, "a.dtd", NULL));
    cr_assert_not(xpisect_set_budget(NULL, 1));
    cr_assert_null(xpisect_query_new(NULL, "a"));
    cr_assert_null(xpisect_result_dot(NULL));
    cr_assert_null(xpisect_error_message(xpisect_last_error(NULL)));
    cr_assert_eq(ANSWER(INTERSECT("a")), XPISECT_YES);
}

Test(api, a_formula_binds_its_variables)
{
    const xpisect_result *result = xpisect_formula(analyzer, "child(x,y), label(x,a), label(y,b)");
    cr_assert_str_eq(xpisect_result_witness_xml(result), "<a><b/></a>");
    cr_assert_eq(xpisect_result_variable_count(result), 2);
    cr_assert_str_eq(xpisect_result_variable_name(result, 1), "y");
    cr_assert_str_eq(xpisect_result_variable_value(result, 1), "/*[1]/*[1]");
    cr_assert_null(xpisect_result_variable_name(result, 2));
    cr_assert_eq(ANSWER(xpisect_formula(analyzer, "label(x,a), label(x,b)")), XPISECT_NO);
}
