/* The formulas of the two papers, and the edges of the language. */
#include "tests/cl/fixture.h"

TestSuite(cl_examples, .init = set_up, .fini = tear_down);

/* It has what the text of the 2006 paper says of its Figure 1. */
static const char forest[] = "<r><a>1<b>2</b><d>3</d></a><a>6<b>6<e>7</e></b><d>1</d></a></r>";

static void expect_check(const char *formula, const char *xml, bool holds)
{
    use_policy(formula);
    for (int via_ctl = 0; via_ctl < 2; via_ctl++)
        cr_assert_eq(answer_of(check(xml, via_ctl)), holds ? XPISECT_YES : XPISECT_NO, "%s in %s",
                     formula, xml);
}

static void expect_sat(const char *formula, size_t values, xpisect_answer answer)
{
    use_policy(formula);
    for (int via_ctl = 0; via_ctl < 2; via_ctl++)
        cr_assert_eq(answer_of(satisfy(values, via_ctl)), answer, "%s", formula);
}

Test(cl_examples, formulas_6_to_8_of_the_2006_paper)
{
    expect_check("<; a = x1> <a = x1; b = x2> x1 != x2", forest, true);
    expect_check("<; a = x1> <; b = x2> x1 != x2", forest, false);
    expect_check("[; a = x1] <a = x1; b = x2> <a = x1; d = x3> x2 != x3", forest, true);
    expect_check("<a = 6, b = 6; e = x> x = 7", forest, true);
}

Test(cl_examples, translation_25_of_the_2006_paper)
{
    use_policy("<; a = x1> <a = x1; b = x2> x1 != x2");
    cr_assert_str_eq(xpisect_cl_ctl(analyzer, policy),
                     "EX (alpha = a & x1 = # & EX (x1 != # & EX (alpha = a & beta = x1 & "
                     "EX (alpha = b & x2 = # & EX (x2 != # & x1 != x2)))))");
}

Test(cl_examples, queries_9_and_11_of_the_2006_paper)
{
    static const char *const queries[] = {
        "/[child::site/child::regions/child::africa/child::item/child::description/child::parlist/"
        "child::listitem/child::text]",
        "/ [descendant::item/descendant::text]"};
    for (size_t i = 0; i < XPI_COUNT_OF(queries); i++) {
        use_policy(xpisect_cl_from_xpath(analyzer, queries[i]));
        cr_assert_eq(answer_of(satisfy(0, false)), XPISECT_YES);
        xpisect_policy_set_labels(analyzer, policy, true);
        cr_assert_eq(
            answer_of(check(
                "<site><regions><africa><item><description><parlist><listitem><text/></listitem>"
                "</parlist></description></item></africa></regions></site>",
                true)),
            XPISECT_YES);
        cr_assert_eq(answer_of(check("<site><text><item/></text></site>", true)), XPISECT_NO);
    }
    expect_sat("<*; n = x1> <*, n = x1, *; n = x2> x1 = 'item' and x2 = 'text'", 2, XPISECT_YES);
}

Test(cl_examples, what_the_2006_translation_gets_wrong)
{
    expect_check("[a = 9; b = x] false", forest, true);
    expect_check("[*; b = x] x = 2", forest, false);
    expect_check("<a = 1, b = 2; c = x> true", "<r><a>1<b>2</b></a><a>3<b>2<c/></b></a></r>",
                 false);
}

Test(cl_examples, the_unsatisfiable_formula_of_the_2008_paper)
{
    for (size_t values = 1; values < 4; values++)
        expect_sat("<; a = x1> [; a = x2] x1 != x2", values, XPISECT_NO);
    cr_assert(xpisect_cl_report_covers_every_domain(satisfy(0, false)));
    cr_assert_str_eq(xpisect_cl_ctl(analyzer, policy),
                     "EX (alpha = a & x1 = # & EX (x1 != # & AX ((alpha = a & x2 = #) -> EX (x2 != "
                     "# & x1 != x2))))");
}

Test(cl_examples, a_relation_as_in_theorem_1_of_the_2008_paper)
{
    /* Not empty, irreflexive, asymmetric and serial: it takes a cycle of three. */
    const char *formula = "(<; p = x> true) and [; p = x] (<p = x; p = y> <; p = z> z = y) and "
                          "[p = x; p = y] [p = y; p = z] z != x";
    expect_sat(formula, 2, XPISECT_NO);
    cr_assert_not(xpisect_cl_report_covers_every_domain(satisfy(2, false)));
    expect_sat(formula, 3, XPISECT_YES);
}

Test(cl_examples, precedence_and_reach)
{
    expect_check("true or true and false", "<r/>", true);
    expect_check("not true or true", "<r/>", true);
    expect_check("false -> false -> false", "<r/>", true);
    expect_check("true or true -> false", "<r/>", false);
    expect_check("[; a = x] true and false", "<r/>", true);
    expect_check("([; a = x] true) and false", "<r/>", false);
    expect_check("<;a=x><;a=y>x=y->x='it''s' # a comment", "<r><a>it's</a></r>", true);
    expect_check("<; not = x> <*, *; or = y> x = y", "<r not='1'><or>1</or></r>", true);
    expect_check("<; a = x> x = 01", "<r><a>1</a></r>", false);
}

Test(cl_examples, values_of_elements)
{
    expect_check("<; a = x> x = 'p q'", "<r><a>\n p<b>no</b> <![CDATA[q]]> </a></r>", true);
    static const char *const keys[] = {"name", "id"};
    use_policy("(<; a = x> x = 1) and (<; b = x> x = 3) and <; c = x> x = 5");
    cr_assert(xpisect_policy_set_value_from(analyzer, policy, keys, 2));
    cr_assert_eq(
        answer_of(check(
            "<r><a id='2'><name>1</name></a><b>4<id> 3 </id></b><c>5<d name='6'/></c></r>", false)),
        XPISECT_YES);
}

Test(cl_examples, namespaces)
{
    const char *xml = "<r xmlns='urn:r' xmlns:p='urn:p'><a k='3'>1</a><p:a>2</p:a></r>";
    expect_check("(<; a = x> x = 1) and <; a = x> x = 2", xml, true);
    expect_check("[; p:a = x] x = 2", xml, true);
    use_policy("[; q:a = x] x = 2");
    cr_assert_null(check(xml, false));
    cr_assert_eq(xpisect_error_column(xpisect_last_error(analyzer)), 4);
    xpisect_set_namespace(analyzer, "q", "urn:r");
    expect_check("<; q:a = x> x = 1", xml, true);
    expect_sat("(<; q:a = x> true) and [; a = x] false", 1, XPISECT_NO);
    expect_sat("(<; a = x> true) and (<; p:a = x> true) and [; q:a = x] false", 1, XPISECT_YES);
    xpisect_set_namespace(analyzer, "", "urn:r");
    expect_check("[; a = x] x = 1 and <a = x; k = y> y = 3", xml, true);
    expect_sat("(<; a = x> true) and [; q:a = x] false", 1, XPISECT_NO);
}

Test(cl_examples, errors_have_a_place)
{
    static const struct {
        const char *text;
        size_t column;
        const char *words;
    } cases[] = {{"<; a = x> x = y", 15, "no quantifier binds"},
                 {"<a = x; b = x> true", 6, "no quantifier binds"},
                 {"<; a = x> [; b = x] true", 18, "already bound"},
                 {"<; a = x> x = 10.0.0.1", 17, "needs quotes"},
                 {"<; a = x> x = 'up", 15, "not closed"},
                 {"<a = 1> true", 7, "',' or ';'"},
                 {"<; a = 1> true", 8, "a new variable"},
                 {"(true", 6, "the formula ends"},
                 {"true true", 6, "or the end"},
                 {"", 1, "expected a formula"}};
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++) {
        cr_assert_null(xpisect_policy_new(analyzer, cases[i].text));
        const xpisect_error *error = xpisect_last_error(analyzer);
        cr_assert_eq(xpisect_error_column(error), cases[i].column, "%s", cases[i].text);
        cr_assert(strstr(xpisect_error_message(error), cases[i].words), "%s", cases[i].text);
    }
}

static const char *repeated(const char *format, size_t count, const char *end)
{
    xpi_buffer text = {.arena = &arena};
    for (size_t i = 0; i < count; i++)
        for (const char *at = format; *at; at++)
            *at == '%' ? xpi_appendf(&text, "%zu", i) : xpi_append_char(&text, *at);
    xpi_append(&text, end);
    return xpi_buffer_text(&text);
}

Test(cl_examples, nesting_is_limited_and_length_is_not)
{
    static const char *const pieces[] = {"not ", "<; a = x%> ", "true -> "};
    for (size_t i = 0; i < XPI_COUNT_OF(pieces); i++) {
        expect_check(repeated(pieces[i], 500, "true"), "<r><a/></r>", true);
        cr_assert_eq(answer_of(satisfy(0, false)), XPISECT_YES);
        cr_assert_null(xpisect_policy_new(analyzer, repeated(pieces[i], 501, "true")));
        cr_assert_eq(xpisect_error_code(xpisect_last_error(analyzer)), XPISECT_ERROR_LIMIT);
    }
    expect_check(repeated("% != % or ", 20000, "<; a = x> true"), "<r><a/></r>", true);
    expect_check("<*; b = x> true",
                 repeated("<a>", 20000, xpi_format(&arena, "<b/>%s", repeated("</a>", 20000, ""))),
                 true);
}

Test(cl_examples, joins_take_linear_work)
{
    const char *xml =
        xpi_format(&arena, "<r>%s",
                   repeated("<port>%<ip>a%</ip></port><host>h%<ip>a%</ip></host>", 2000, "</r>"));
    xpisect_set_budget(analyzer, 20000000);
    use_policy(
        "([; port = p] [; port = q] [port = p; ip = a] [port = q; ip = b] a = b -> p = q) and "
        "[*; ip = a] <; host = h> <host = h; ip = b> a = b and "
        "<; port = p> p = 1999 or p = b");
    cr_assert_eq(answer_of(check(xml, false)), XPISECT_YES);
    cr_assert(xpisect_result_ran_out(xpisect_cl_report_result(check(xml, true))));
}

Test(cl_examples, a_spent_budget_never_gives_a_wrong_answer)
{
    use_policy("([; a = x] <*; d = y> x != y) and (<; a = x> true) and not <*; c = z> true");
    for (int via_ctl = 0; via_ctl < 2; via_ctl++) {
        size_t unknown = 0;
        for (int64_t work = 1; work < 3000000; work += 1 + work / 4) {
            xpisect_set_budget(analyzer, work);
            xpisect_answer checked = answer_of(check(forest, via_ctl));
            xpisect_answer found = answer_of(satisfy(2, via_ctl));
            cr_assert(checked == XPISECT_YES || checked == XPISECT_UNKNOWN);
            cr_assert(found == XPISECT_YES || found == XPISECT_UNKNOWN);
            unknown += checked == XPISECT_UNKNOWN && found == XPISECT_UNKNOWN;
        }
        cr_assert(unknown > 0 && answer_of(satisfy(2, via_ctl)) == XPISECT_YES);
    }
}

Test(cl_examples, a_value_that_no_element_can_have_is_unknown)
{
    expect_sat("<; a = x> x = ' 1'", 0, XPISECT_UNKNOWN);
    expect_sat("<; a = x> x = '<&\"'", 0, XPISECT_YES);
}

Test(cl_examples, null_arguments_are_errors)
{
    cr_assert_null(xpisect_policy_new(analyzer, NULL));
    cr_assert_null(xpisect_policy_new(NULL, "true"));
    cr_assert_null(xpisect_cl_sat(analyzer, NULL));
    cr_assert_not(xpisect_policy_set_values(analyzer, NULL, 1));
    use_policy("true");
    cr_assert_null(xpisect_cl_check(analyzer, policy, NULL));
    cr_assert_null(xpisect_cl_smv(analyzer, policy, NULL));
    cr_assert_not(xpisect_policy_set_value_from(analyzer, policy, NULL, 1));
    cr_assert_eq(xpisect_error_code(xpisect_last_error(analyzer)), XPISECT_ERROR_REQUEST);
    cr_assert_null(xpisect_cl_finding_text(NULL, 0));
}
