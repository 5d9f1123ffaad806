#include <criterion/criterion.h>
#include <xpisect.h>

static void expect_answer(const char *query, const char *update, xpisect_answer expected)
{
    xpisect *analyzer = xpisect_new();
    const xpisect_independence *found = xpisect_xquery_independent(analyzer, query, update);
    const xpisect_result *result = xpisect_independence_result(found);
    cr_expect_eq(xpisect_result_answer(result), expected, "%s against %s: %d", query, update,
                 xpisect_result_answer(result));
    if (expected == XPISECT_NO)
        cr_expect(xpisect_result_witness_xml(result) && xpisect_result_query(result, 1) &&
                  xpisect_independence_remark(found, 0) && xpisect_independence_remark(found, 1));
    xpisect_free(analyzer);
}

static void independent(const char *query, const char *update)
{
    expect_answer(query, update, XPISECT_YES);
}

static void conflict(const char *query, const char *update)
{
    expect_answer(query, update, XPISECT_NO);
}

Test(independent, deletions)
{
    independent("/r/a/b", "delete nodes /r/c");
    independent("/r/a[@k = '1']", "delete nodes /r/a[@k = '2']");
    independent("count(/r/a)", "delete nodes /r/a/b");
    independent("string(/r)", "delete nodes //@k");
    conflict("//a/b", "delete nodes //c");
    conflict("/r/a", "delete nodes /r/a/b");
    conflict("/r/a[2][@k = '1']/name()", "delete nodes /r/a[@k = '2']");
    conflict("count(/r/a[not(b)])", "delete nodes /r/a/b");
    /* The text on either side becomes one node. */
    conflict("count(/r/text())", "delete nodes /r/a");
}

Test(independent, insertions)
{
    independent("count(//a)", "insert node <b><c/></b> into /r");
    independent("string(/r)", "insert node <b k='v'/> into /r");
    independent("/r/a/@k/string()", "insert node attribute j {1} into /r/a");
    independent("/r/a", "insert node <b/> after /r/a");
    conflict("count(//a)", "insert node <b><a/></b> into /r");
    conflict("count(//a)", "insert node /r/b into /r/c");
    conflict("count(//@k)", "insert node <b k='v'/> into /r");
    conflict("string(/r)", "insert node <b>text</b> into /r");
    conflict("/r/*[1]/name()", "insert node <b/> before /r/a");
    conflict("/r/a/following::b/name()", "insert node <b/> into /r/c");
    /* The element that is returned inherits the prefix. */
    conflict("/r/a", "declare namespace p = 'u'; insert node attribute p:k {1} into /r");
}

Test(independent, renames_and_replacements)
{
    independent("count(/r/a)", "rename node /r/b as 'c'");
    independent("count(/r/*)", "rename node /r/b as 'c'");
    independent("/r/a[@k = '1']/@v/string()",
                "for $a in /r/a where $a/@k = '2' return replace value of node $a/@v with 1");
    conflict("count(/r/a)", "rename node /r/b as 'a'");
    conflict("count(/r/a)", "rename node /r/b as string(/r/@n)");
    conflict("/r/*/name()", "rename node /r/b as 'c'");
    conflict("/r/* instance of element(b)*", "rename node /r/b as 'c'");
    conflict("count(/r/a/b)", "replace value of node /r/a with 'text'");
    conflict("count(/r/a)", "replace node /r/b with <a/>");
}

Test(independent, functions_and_documents)
{
    independent("doc('a.xml')//a", "delete nodes doc('b.xml')//a");
    independent("<a><b/></a>/b", "delete nodes //b");
    independent("//a", "copy $c := /r modify delete nodes $c//a return ()");
    independent("declare function local:f($n) { count($n/b) }; local:f(/r/a)", "delete node /r/b");
    conflict("doc('a.xml')//a", "delete nodes doc('./a.xml')//a");
    conflict("doc('a.xml')//a", "delete nodes //a");
    conflict("declare function local:f($n) { $n/b, $n/* ! local:f(.) }; count(local:f(/r))",
             "delete node /r/c/d/b");
    conflict("count(//b)",
             "declare updating function local:f($n) { delete node $n }; local:f(//b)");
    conflict("for-each(/r/a, function($a) { count($a/../b) })", "delete node /r/b");
    conflict("count(id('x'))", "replace value of node /r/@xml:id with 'x'");
}

Test(independent, what_a_function_item_returns_is_read)
{
    const char *update = "replace value of node doc('d.xml')/r/a[1]/@k with '9'";
    conflict(
        "declare function local:k($i) { doc('d.xml')/r/a[$i]/@k }; sort((1, 2), (), local:k#1)",
        update);
    conflict("sort(('d.xml', 'e.xml'), (), doc#1)", "delete node doc('d.xml')/r/a");
    conflict("declare variable $f external; count($f())", update);
}

Test(independent, a_removed_node_from_outside_loses_its_place)
{
    conflict("declare variable $x external; declare variable $y external; $x << $y",
             "delete node /r/a");
    conflict("declare variable $x as node() external; ($x | /r/b)[1] is /r/b", "delete node /r/a");
    conflict("declare variable $s external; $s/self::*/name()", "delete node /r/a");
    conflict("declare variable $x as node() external; count($x/..)", "delete node /r/a");
    independent("declare variable $x as node() external; count($x/b)", "delete node /r/a");
    independent(
        "declare function local:f($n) { count($n/@b), $n/c ! local:f(.) }; count(local:f(/r))",
        "delete node /r/a");
}

Test(independent, gives_up_on_what_it_cannot_see_into)
{
    expect_answer("declare namespace v = 'u'; count(v:read())", "delete node /r/a",
                  XPISECT_UNKNOWN);
    expect_answer("1", "put(<a/>, 'a.xml')", XPISECT_UNKNOWN);
    expect_answer("delete node /r/a", "/r/a", XPISECT_FAILED);
    expect_answer("1", "delete node", XPISECT_FAILED);
}
