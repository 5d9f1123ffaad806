#include "fixture.h"

#include "xpath/syntax/module.h"

TestSuite(module, .init = open_arena, .fini = close_arena);

static const xpi_module *try_module(const char *text, xpi_error *error)
{
    return xpi_parse_module(&arena, text, strlen(text), NULL, error);
}

static const xpi_module *parse_module(const char *text)
{
    xpi_error error;
    const xpi_module *module = try_module(text, &error);
    if (!module)
        cr_assert_fail("%.200s: %s, at %u", text, error.message, error.span.start);
    return module;
}

Test(module, reads_each_form)
{
    static const struct {
        const char *text;
        xpi_form form;
    } cases[] = {
        {"switch (a) case 1 case 2 return 3 default return 4", XPI_FORM_SWITCH},
        {"typeswitch (a) case $e as element() | text() return $e default $d return $d",
         XPI_FORM_TYPESWITCH},
        {"try {a} catch err:FOER0000 | *:b {$err:code} catch * {}", XPI_FORM_TRY},
        {"unordered {a}", XPI_FORM_ORDERING},
        {"validate type xs:int {a}", XPI_FORM_VALIDATE},
        {"(# local:p (: #) (#local:q#) {a}", XPI_FORM_PRAGMA},
        {"``[a `{b}` ' (: `{}`]``", XPI_FORM_STRING_CONSTRUCTOR},
        {"<a b='{c}''{{&lt;'>(: ' }}<![CDATA[<]]><!--d--><?e f?>{g}<h/>&#x41;</a >",
         XPI_FORM_CONSTRUCTOR},
        {"element div {}", XPI_FORM_CONSTRUCTOR},
        {"attribute {a} {b}", XPI_FORM_CONSTRUCTOR},
        {"%local:a(1, 'b') function($a) {}", XPI_FORM_INLINE_FUNCTION},
        {"insert nodes a as last into b", XPI_FORM_INSERT_INTO},
        {"insert node a after b", XPI_FORM_INSERT_BESIDE},
        {"delete node node", XPI_FORM_DELETE},
        {"replace node a with b", XPI_FORM_REPLACE_NODE},
        {"replace value of node a with b", XPI_FORM_REPLACE_VALUE},
        {"rename node a as 'b'", XPI_FORM_RENAME},
        {"copy $a := b, $c := $a modify delete node $a/d return $c", XPI_FORM_COPY},
        {"a transform with {delete node b}", XPI_FORM_TRANSFORM_WITH},
        {"invoke updating $f(a)", XPI_FORM_UPDATING_CALL},
    };
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++) {
        const xpi_expr *body = parse_module(cases[i].text)->body;
        cr_expect(xpi_is_form(body, cases[i].form), "%s", cases[i].text);
        cr_expect_eq(body->span.end, strlen(cases[i].text), "%s", cases[i].text);
    }
}

Test(module, reads_every_clause)
{
    const xpi_expr *body =
        parse_module("for $a as item() allowing empty at $i in b, $c in d let $e := 1 where $e "
                     "for sliding window $w in f start $s at $p when 1 only end next $n when $s "
                     "group by $a, $k := 2 stable order by 1 descending empty least count $z "
                     "return $w")
            ->body;
    cr_expect_eq(body->operand_count, 9);
    cr_expect_eq(body->operands[8]->variable.binding, body->operands[4]->extended->bindings[0]);
}

Test(module, reads_the_prolog)
{
    const xpi_module *module = parse_module(
        "xquery version '3.1' encoding 'UTF-8'; module namespace m = 'u';"
        "import module namespace n = 'v' at 'a.xqm', 'b.xqm'; declare boundary-space strip;"
        "declare default collation 'c'; declare variable $m:v as xs:int external := 1;"
        "declare %private updating function m:f($a) { () }; declare option m:o 'p';");
    cr_expect_str_eq(module->uri, "u");
    cr_expect_str_eq(module->imports.items[1].location, "b.xqm");
    cr_expect(module->changes_comparisons && !module->body);
    cr_expect(module->variables.items[0].is_external && module->variables.items[0].value);
    cr_expect(module->functions.items[0].annotations.is_private);
}

Test(module, takes_keywords_for_names_where_they_start_nothing)
{
    static const char *const paths[] = {"declare/import", "delete/node",   "element/text",
                                        "validate/try",   "xquery/module", "copy/ordered"};
    for (size_t i = 0; i < XPI_COUNT_OF(paths); i++)
        cr_expect_eq(parse_module(paths[i])->body->kind, XPI_EXPR_PATH, "%s", paths[i]);
}

Test(module, applies_a_namespace_to_the_attributes_before_it)
{
    const xpi_expr *element =
        parse_module("declare namespace p = 'outer';"
                     "<a b='{p:c, d, <e f=\"{q:g}\" xmlns:q=\"v\"/>}' xmlns:p='u' xmlns='w'/>")
            ->body;
    const xpi_expr *const *inside = element->operands[0]->operands[0]->operands;
    cr_expect_str_eq(element->extended->test.name.uri, "w");
    cr_expect_str_eq(inside[0]->step.test.name.uri, "u");
    cr_expect_str_eq(inside[1]->step.test.name.uri, "w");
    cr_expect_str_eq(inside[2]->operands[0]->operands[0]->step.test.name.uri, "v");
    /* Each level is read twice in all, and not twice for each reading of the level above. */
    parse_module(repeated("<a b='{p:c, ", "1", "}' xmlns:p='u'/>", 200));
}

Test(module, lists_comments_but_not_text_that_looks_like_them)
{
    const xpi_module *module = parse_module("(:1:) <a>(:x:){(:2:) '(:y:)' (:3:)}</a> (:4:)");
    cr_assert_eq(module->comments.count, 4);
    cr_expect_eq(module->comments.items[2].start, 29);
}

Test(module, refuses_static_errors_with_their_place)
{
    static const struct {
        const char *text;
        uint32_t offset;
        const char *message;
    } cases[] = {
        {"xquery version '1.0-ml'; 1", 15, "not supported"},
        {"db:open('a')", 0, "the prefix 'db' is not bound"},
        {"<a b='{p:c}'/>", 7, "the prefix 'p' is not bound"},
        {"a update {}", 2, "expected an operator"},
        {"<a></b>", 5, "expected </a>"},
        {"<a>", 1, "expected </a>"},
        {"<a>}</a>", 3, "'}}'"},
        {"<a b='1' b='2'/>", 9, "given twice"},
        {"'a & b'", 3, "write &amp;"},
        {"'&#0;'", 1, "not a character"},
        {"namespace::a", 0, "no namespace axis"},
        {"1 cast as xs:integr", 10, "not known"},
        {"schema-element(a)", 15, "no schema is imported"},
        {"declare variable $a := 1; declare namespace p = 'u'; 1", 26, "must come before"},
        {"declare ordering ordered; declare ordering ordered; 1", 34, "given twice"},
        {"module namespace m = 'u'; 1", 26, "library module"},
    };
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++) {
        xpi_error error;
        cr_assert_null(try_module(cases[i].text, &error), "%s", cases[i].text);
        cr_expect_eq(error.span.start, cases[i].offset, "%s: %u", cases[i].text, error.span.start);
        cr_expect(strstr(error.message, cases[i].message), "%s: %s", cases[i].text, error.message);
    }
}

Test(module, limits_the_nesting_of_elements)
{
    xpi_error error;
    cr_assert_null(try_module(repeated("<a>", "", "</a>", 20000), &error));
    cr_expect_eq(error.code, XPI_ERROR_LIMIT);
}
