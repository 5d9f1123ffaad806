#include <criterion/criterion.h>
#include <xpisect.h>

static xpisect *analyzer;

static void start(void)
{
    analyzer = xpisect_new();
}

static void finish(void)
{
    xpisect_free(analyzer);
}

TestSuite(optimize, .init = start, .fini = finish);

static const xpisect_optimization *optimize(const char *query)
{
    const xpisect_optimization *result = xpisect_xquery_optimize(analyzer, query);
    cr_assert(result, "%s: %s", query, xpisect_error_message(xpisect_last_error(analyzer)));
    return result;
}

static void expect_rewrite(const char *query, const char *expected)
{
    const xpisect_optimization *result = optimize(query);
    const char *text = xpisect_optimization_text(result);
    cr_expect_str_eq(text, expected, "%s became %s", query, text);
    cr_expect_eq(xpisect_optimization_rewrite(result, 0) == NULL, strcmp(query, expected) == 0);
}

static void expect_unchanged(const char *query)
{
    expect_rewrite(query, query);
}

Test(optimize, folds_empty_paths)
{
    expect_rewrite("@x/b", "()");
    expect_rewrite("text()/b", "()");
    expect_rewrite("a/self::b", "()");
    expect_rewrite("/parent::a", "()");
    expect_rewrite("a[b and not(b)]", "()");
    expect_rewrite("a[0]", "()");
    expect_rewrite("a/b[parent::c]", "()");
    expect_rewrite("a[@x=1 and not(@x)]", "()");
    expect_rewrite("a[1][preceding-sibling::a]", "()");
    expect_rewrite("count(@x/b/string())", "count(())");
    expect_rewrite("<r a='{(@x/b)}'>{a/(@x | text())/b}</r>", "<r a='{()}'>{()}</r>");
    expect_unchanged("a[<b/>/c][1][preceding-sibling::a]");
}

Test(optimize, assumes_a_document_only_where_it_is_known)
{
    expect_rewrite("doc('d')/a/following-sibling::b", "()");
    expect_rewrite("parse-xml('<a/>')/a/following-sibling::b", "()");
    expect_unchanged("/a/following-sibling::b");
    expect_unchanged("document {<a/>, <b/>}/a/following-sibling::b");
    expect_unchanged("parse-xml-fragment('<a/><b/>')/a/following-sibling::b");
    expect_unchanged("declare variable $d as document-node() external; $d/a/following-sibling::b");
    expect_unchanged("copy $d := doc('d') modify insert node <b/> into $d "
                     "return $d/a/following-sibling::b");
    expect_unchanged("text {@a}[. = '']");
    expect_unchanged("($n/self::*)[..]");
    xpisect_set_context(analyzer, "/");
    expect_rewrite("/a/following-sibling::b", "()");
    expect_unchanged("declare context item := document {<a/>, <b/>}; /a/following-sibling::b");
}

Test(optimize, drops_branches_but_keeps_order_and_duplicates)
{
    expect_rewrite("a | * | b[0]", "*");
    expect_rewrite("a | a", "a");
    expect_rewrite("x/(a[b] | a[not(b)] | a)[1]", "x/(a[b] | a[not(b)])[1]");
    expect_rewrite("$s/a | $s/*", "$s/*");
    expect_rewrite("$s | @x/b", "$s | ()");
    expect_rewrite("(b, a, b) except c", "(b, a, b) except ()");
    expect_rewrite("(/) | / | a[0] and b", "(/) and b");
    expect_rewrite("/ | a[0] and b", "/ | () and b");
    expect_rewrite("a intersect b, //a except //b, a except *", "(), //a, ()");
    expect_unchanged("$s/a | $t/*");
    expect_unchanged("$s/a intersect $s/a/*");
    expect_unchanged("a[1] | *[1]");
    expect_unchanged("doc('d')/a | doc('e')/*");
}

Test(optimize, drops_implied_predicates)
{
    expect_rewrite("a/b[parent::a][1]", "a/b[1]");
    expect_rewrite("a[b][b]", "a[b]");
    expect_rewrite("a[b]/b", "a/b");
    expect_rewrite("a[b and c and b/d]", "a[c and b/d]");
    expect_rewrite("a[@x = 1][@x]", "a[@x = 1]");
    expect_rewrite("a[.]div 2, a[.]-1", "a div 2, a -1");
    expect_unchanged("a[b][1]/b");
    expect_unchanged("a[self::a and $n]");
    /* The first keeps from the second what that would fail on. */
    expect_unchanged("a[b][xs:integer(@n) > 1]/b");
    expect_unchanged("(0, a)[.]");
}

Test(optimize, follows_variables_and_conditions)
{
    expect_rewrite("for $a in //a, $b in $a/@k/c return 1", "()");
    expect_rewrite("for $a in //a where $a/self::b return 1", "()");
    expect_rewrite("for $a in //a[b] where $a/b return 1", "for $a in //a[b] return 1");
    expect_rewrite("for $a in a let $b := $a/b where $b return if ($a/b) then 1 else 2",
                   "for $a in a let $b := $a/b where $b return 1");
    expect_rewrite("if (@k = 'a') then 1 else if (@k = 'a') then 2 else 3",
                   "if (@k = 'a') then 1 else 3");
    expect_rewrite("some $a in a satisfies $a/self::b, every $a in a[0] satisfies 1 div 0",
                   "false(), true()");
    expect_rewrite("typeswitch (a) case text() return 1 case $a as element() return $a/self::b "
                   "default return 3",
                   "typeswitch (a) case $a as element() return () default return 3");
    expect_rewrite("for $a allowing empty in a[0] return 1",
                   "for $a allowing empty in () return 1");
    expect_unchanged("let $s := a where $s/b return $s[not(b)]");
    expect_unchanged("for $a in a where $a/b return for $a in a return $a[not(b)]");
    expect_unchanged("if (b) then a[not(b)] else 1");
    expect_unchanged("for $a in a group by $k := 1 where $a/b return $a[not(b)]");
    expect_unchanged("let $s := for $i in (1, 2) return a[@n = $i] return $s[@n = 1] | $s[@n = 2]");
    expect_unchanged("let $debug := false() return if ($debug) then 1 else 2");
}

Test(optimize, follows_calls)
{
    expect_rewrite("declare function local:f($n) { $n/b }; local:f(//@x)",
                   "declare function local:f($n) { () }; local:f(//@x)");
    expect_rewrite("declare function local:f($n) { $n/@x }; local:f(a)/b",
                   "declare function local:f($n) { $n/@x }; ()");
    expect_unchanged("declare function local:f($n) { $n/b }; local:f(@x), local:f(a)");
    expect_unchanged("declare function local:f($n) { $n/b }; local:f(@x), local:f#1(a)");
    expect_unchanged("declare function local:f($n) { $n/b, $n/.. ! local:f(.) }; local:f(@x)");
    expect_unchanged("declare function local:f($n) { $n/b }; local:f(@x),"
                     "function-lookup(xs:QName('local:f'), 1)(a)");
    expect_unchanged("module namespace m = 'u'; declare function m:f($n) { $n/b };"
                     "declare function m:g($n) { m:f($n/@x) };");
}

Test(optimize, leaves_what_may_have_effects_or_another_meaning)
{
    expect_unchanged("trace(a)/@x/b");
    expect_unchanged("declare namespace v = 'u'; for $a in v:run()/@x/b return 1");
    expect_unchanged("declare function local:f() { error() }; local:f()/@x/b");
    expect_unchanged("for $a in a return delete node $a");
    expect_unchanged("try { 1/@x/b } catch * { 2 }");
    expect_unchanged("(# local:p #) { @x/b }");
    expect_unchanged("declare default collation 'http://www.w3.org/2013/collation/UCA?strength=1';"
                     "a[@k = 'a'][@k = 'A']");
    expect_unchanged("import schema 'u'; a[@k = 'a'][@k = 'b']");
    expect_unchanged("declare default function namespace 'u'; declare function not($a) { $a };"
                     "a[b][not(b)]");
    expect_unchanged("<r xmlns='u'>{ Q{u}a/self::a[b] }</r>");
}

Test(optimize, tells_apart_what_reads_alike_under_other_namespaces)
{
    expect_unchanged("declare namespace p = 'u'; if ($q eq xs:QName('p:x')) then 1 "
                     "else <a xmlns:p='v'>{ if ($q eq xs:QName('p:x')) then 2 else 3 }</a>");
    expect_unchanged("if ($q eq ('x' cast as xs:QName)) then 1 "
                     "else <a xmlns='v'>{ if ($q eq ('x' cast as xs:QName)) then 2 else 3 }</a>");
    expect_unchanged("declare namespace p = 'u';"
                     "for $e in *[@t = $q] return <a xmlns:p='v'>{ $e[@t = $q] }</a>");
    expect_rewrite("for $e in *[@t = $q] return <a>{ $e[@t = $q] }</a>",
                   "for $e in *[@t = $q] return <a>{ $e }</a>");
    expect_rewrite("for $e in *[@t = 'x'] return <a xmlns:p='v'>{ $e[@t = 'x'] }</a>",
                   "for $e in *[@t = 'x'] return <a xmlns:p='v'>{ $e }</a>");
}

Test(optimize, keeps_every_comment)
{
    expect_rewrite("(: a :) a (: b :) | *  (: c :)\n", "(: a :) (: b :) *  (: c :)\n");
    expect_rewrite("if (a[0]) (: a :) then 1 (: b :) else 2", "(: a :) (: b :) 2");
    expect_rewrite("<a>(: text :){ @x/(: a :)b }</a>", "<a>(: text :){ () (: a :) }</a>");
}

Test(optimize, reports_each_fault_once_with_its_place_and_core)
{
    const xpisect_optimization *result =
        optimize("let $e := a/b[parent::c]\nreturn ($e/d, if (@x/b) then a[0] else 2)");
    const xpisect_remark *path = xpisect_optimization_finding(result, 0);
    const xpisect_remark *branch = xpisect_optimization_finding(result, 1);
    cr_expect_str_eq(xpisect_remark_rule(path), "empty-path");
    cr_expect_str_eq(xpisect_remark_text(path), "parent::c");
    cr_expect_str_eq(xpisect_remark_rule(branch), "dead-branch");
    cr_expect(xpisect_remark_line(branch) == 2 && xpisect_remark_column(branch) == 19);
    cr_expect_null(xpisect_optimization_finding(result, 2));
    const char *core = xpisect_result_core_query(xpisect_remark_proof(path), 0);
    cr_expect_eq(xpisect_result_answer(xpisect_intersect(analyzer, &core, 1)), XPISECT_NO);
}

Test(optimize, refuses_mistakes_that_a_rewrite_would_hide)
{
    static const char *const queries[] = {"if (a[0]) then count(1, 2) else 3", "a[0]/local:f()",
                                          "every $a in $a satisfies 1", "import module 'u'; 1",
                                          NULL};
    for (size_t i = 0; i < sizeof queries / sizeof *queries; i++) {
        cr_expect_null(xpisect_xquery_optimize(analyzer, queries[i]));
        cr_expect(xpisect_error_message(xpisect_last_error(analyzer)));
    }
    cr_expect_null(xpisect_xquery_optimize(NULL, "1"));
    cr_expect_null(xpisect_remark_text(xpisect_optimization_rewrite(NULL, 0)));
}
