/* What a DTD can say beyond the random ones: namespaces, references, and faults. */
#include "tests/schema/fixture.h"
#include "tests/support/queries.h"
#include "xpath/model/schema_valid.h"
#include "xpath/model/xml_write.h"

TestSuite(dtd, .init = set_up, .fini = tear_down);

/* The witness, "none" or "unknown". */
static const char *answer(const char *dtd, const char *root, const char *query)
{
    xpi_error error = {0};
    xpi_question question =
        parse_case(&arena, XPI_ASK_INTERSECT, (const char *const[]){query, NULL}, NULL, false)
            .question;
    question.world.schema = read_dtd(dtd, root, &error);
    cr_assert_not_null(question.world.schema, "%s", error.message);
    xpi_answer found = xpi_decide(decider, &arena, &question, &(xpi_effort){0});
    if (found.found == XPI_FOUND_WITNESS)
        return xpi_xml_text(&arena, found.witness.root);
    return found.found == XPI_FOUND_NONE ? "none" : "unknown";
}

#define EXPECT(dtd, root, query, expected)                                                         \
    do {                                                                                           \
        const char *given = answer(dtd, root, query);                                              \
        cr_expect_str_eq(given, expected, "%s gives %s", query, given);                            \
    } while (0)

Test(dtd, a_name_is_in_the_namespace_that_an_ancestor_fixes)
{
    const char *dtd = "<!ELEMENT r (u?, v?)><!ELEMENT u (x)><!ELEMENT v (x)><!ELEMENT x EMPTY>"
                      "<!ATTLIST u xmlns CDATA #FIXED 'urn:u'>";
    EXPECT(dtd, "r", "//Q{urn:u}x", "<r><u xmlns=\"urn:u\"><x/></u></r>");
    EXPECT(dtd, "r", "//x", "<r><v><x/></v></r>");
    EXPECT(dtd, "r", "//*:u/x", "none");
    EXPECT(dtd, "r", "//@xmlns", "none");
    EXPECT(dtd, NULL, "/Q{urn:u}x", "none");
}

Test(dtd, a_document_chooses_a_namespace_that_is_not_fixed)
{
    const char *dtd = "<!ELEMENT r (x)><!ELEMENT x EMPTY><!ATTLIST r xmlns CDATA 'urn:d'>";
    EXPECT(dtd, "r", "/*", "<r xmlns=\"urn:d\"><x/></r>");
    EXPECT(dtd, "r", "//Q{urn:other}x", "<r xmlns=\"urn:other\"><x/></r>");
    EXPECT(dtd, "r", "//*:x[not(self::Q{urn:d}x)]/parent::r", "<r><x/></r>");
}

Test(dtd, a_prefix_is_declared_where_the_dtd_allows)
{
    const char *dtd = "<!ELEMENT r (p:x)><!ELEMENT p:x EMPTY><!ATTLIST p:x p:k CDATA #IMPLIED>"
                      "<!ATTLIST r xmlns:p CDATA #FIXED 'urn:p' xmlns:q (urn:q) #REQUIRED>";
    EXPECT(dtd, NULL, "//@Q{urn:p}k", "<r xmlns:p=\"urn:p\" xmlns:q=\"urn:q\"><p:x p:k=\"\"/></r>");
    EXPECT(dtd, NULL, "//@k", "none");
    EXPECT(dtd, NULL, "/*:x", "none");
}

Test(dtd, references_resolve)
{
    const char *dtd = "<!ELEMENT r (to*, from*)><!ELEMENT to EMPTY><!ELEMENT from EMPTY>"
                      "<!ATTLIST to id ID #IMPLIED><!ATTLIST from refs IDREFS #REQUIRED>";
    EXPECT(dtd, "r", "//from", "<r><to id=\"id1\"/><from refs=\"id1\"/></r>");
    EXPECT(dtd, "r", "//from[@refs = 'k']", "<r><to id=\"k\"/><from refs=\"k\"/></r>");
    EXPECT(dtd, "r", "//from[@refs = 'k l']",
           "<r><to id=\"k\"/><to id=\"l\"/><from refs=\"k l\"/></r>");
    EXPECT(dtd, "r", "//to[@id]/following-sibling::to[@id]",
           "<r><to id=\"id1\"/><to id=\"id2\"/></r>");
    EXPECT(dtd, "r", "//to[@id = '1']", "none");
    EXPECT(dtd, "r", "//to[@id = 'k']/following-sibling::to[@id = 'k']", "unknown");
    EXPECT("<!ELEMENT r (from?)><!ELEMENT from EMPTY><!ATTLIST from ref IDREF #REQUIRED>", "r",
           "//from", "none");
}

Test(dtd, tokens_entities_and_defaults_get_values)
{
    const char *dtd = "<!NOTATION png SYSTEM 'png'><!ENTITY logo SYSTEM 'logo.png' NDATA png>"
                      "<!ELEMENT r (#PCDATA)><!ATTLIST r e ENTITY #REQUIRED n NMTOKEN #REQUIRED "
                      "f NOTATION (png) #REQUIRED d CDATA 'a&amp;b'>";
    EXPECT(dtd, "r", "/r", "<r e=\"logo\" n=\"x\" f=\"png\" d=\"a&amp;b\"/>");
    EXPECT(dtd, "r", "/r[@n = 'a b']", "none");
    EXPECT(dtd, "r", "/r[not(@d)]", "none");
}

Test(dtd, text_goes_where_it_may)
{
    const char *dtd = "<!ELEMENT r (e?, t?)><!ELEMENT e EMPTY><!ELEMENT t (#PCDATA)>";
    EXPECT(dtd, "r", "/r[. = 'x']", "<r><t>x</t></r>");
    EXPECT(dtd, "r", "/r/text()", "<r> </r>");
    EXPECT(dtd, "r", "/r/text()[normalize-space()]", "none");
    EXPECT(dtd, "r", "//e/comment()", "none");
}

Test(dtd, a_draft_of_another_engine_is_completed)
{
    xpi_error error = {0};
    const xpi_schema *schema =
        read_dtd("<!ELEMENT r (h, (p | s)+, f)><!ELEMENT h EMPTY><!ELEMENT s (h, p)>"
                 "<!ELEMENT p EMPTY><!ELEMENT f EMPTY><!ATTLIST f k (y | z) #REQUIRED>",
                 "r", &error);
    xpi_node *root = xpi_node_new(&arena, XPI_KIND_DOCUMENT, (xpi_name){0});
    xpi_node *node = root;
    for (size_t depth = 0; depth < 3; depth++, node = node->last_child)
        xpi_node_append(node, xpi_node_new(&arena, XPI_KIND_ELEMENT, (xpi_name){0}));
    xpi_budget budget = xpi_budget_of(100000, 0);
    cr_assert(xpi_schema_complete(&arena, schema, root, &budget) &&
              xpi_schema_settle(&arena, schema, root, &budget));
    cr_assert_str_eq(xpi_xml_text(&arena, root), "<r><h/><s><h/><p/></s><f k=\"y\"/></r>");
    xpi_node_append(node, xpi_node_new(&arena, XPI_KIND_ELEMENT, (xpi_name){0}));
    cr_assert_not(xpi_schema_complete(&arena, schema, root, &budget));
}

Test(dtd, a_huge_smallest_document_is_not_built)
{
    xpi_buffer dtd = {.arena = &arena};
    for (int i = 0; i < 60; i++)
        xpi_appendf(&dtd, "<!ELEMENT e%d (e%d, e%d)>", i, i + 1, i + 1);
    xpi_append(&dtd, "<!ELEMENT e60 EMPTY>");
    EXPECT(xpi_buffer_text(&dtd), "e0", "//e3/e5", "none");
    EXPECT(xpi_buffer_text(&dtd), "e0", "/e0", "unknown");
}

Test(dtd, faults_are_named)
{
    static const struct {
        const char *text, *root, *words;
        unsigned line;
    } rows[] = {
        {"<!ELEMENT a EMPTY>\n<!ELEMENT b (a,>", NULL, "ContentDecl", 2},
        {"<!ELEMENT a EMPTY>\n\n<!ELEMENT a ANY>", NULL, "Redefinition of element a", 3},
        {"<!ELEMENT a (%b;)>", NULL, "'b' is not declared", 1},
        {"<!ENTITY % m SYSTEM 'absent.mod'>%m;", NULL, "cannot load", 0},
        {"<!-- nothing -->", NULL, "declares no element", 0},
        {"<!ELEMENT a (a)>", NULL, "no document is valid", 0},
        {"<!ELEMENT a (b)><!ELEMENT c EMPTY>", "a", "no document is valid", 0},
        {"<!ELEMENT book EMPTY>", "boko", "did you mean <book>?", 0},
        {"<?xml version='1.0'?><s:schema xmlns:s='" XPI_XS_NAMESPACE "'/>", NULL, "XML Schema", 0},
        {"<grammar xmlns='http://relaxng.org/ns/structure/1.0'/>", NULL, "RELAX NG", 0},
        {"# a\nelement a { text }", NULL, "RELAX NG", 0},
        {"<!ELEMENT BR - O EMPTY>", NULL, "SGML", 0},
        {"<a/>", NULL, "an XML document", 0}};
    for (size_t i = 0; i < XPI_COUNT_OF(rows); i++) {
        xpi_error error = {0};
        cr_assert_null(read_dtd(rows[i].text, rows[i].root, &error), "%s", rows[i].text);
        cr_expect(strstr(error.message, rows[i].words) &&
                      (!rows[i].line || error.line == rows[i].line),
                  "%s: line %u: %s", rows[i].text, error.line, error.message);
    }
}

Test(dtd, sizes_past_the_limits_are_refused)
{
    xpi_buffer many = {.arena = &arena};
    xpi_buffer optional = {.arena = &arena};
    xpi_append(&optional, "<!ELEMENT b EMPTY><!ELEMENT a (b?");
    for (int i = 0; i <= 10000; i++) {
        xpi_appendf(&many, "<!ELEMENT e%d EMPTY>", i);
        xpi_append(&optional, ", b?");
    }
    xpi_append(&optional, ")>");
    xpi_error error = {0};
    cr_assert(!read_dtd(xpi_buffer_text(&many), NULL, &error) && error.code == XPI_ERROR_LIMIT);
    error = (xpi_error){0};
    cr_assert(!read_dtd(xpi_buffer_text(&optional), NULL, &error) && error.code == XPI_ERROR_LIMIT);
}
