/* The evaluator and the writer against libxml2, on random documents and XPath 1.0. */
#include "tests/model/fixture.h"
#include "tests/support/brute_force.h"
#include "xpath/model/xml_write.h"

#include <libxml/xpathInternals.h>
#include <math.h>

TestSuite(libxml, .init = set_up, .fini = tear_down);

static void stay_silent(void *data, const char *format, ...)
{
    (void)data;
    (void)format;
}

/* Gives each node its place in document order, from 1. */
static uintptr_t number(xmlNodePtr node, uintptr_t next, xmlNodePtr *nodes)
{
    for (; node; node = node->next) {
        nodes[next] = node;
        node->_private = &nodes[next++];
        if (node->type == XML_ELEMENT_NODE)
            next = number((xmlNodePtr)node->properties, next, nodes);
        if (node->type != XML_ATTRIBUTE_NODE)
            next = number(node->children, next, nodes);
    }
    return next;
}

static const char *value_query(test_random *random, unsigned depth)
{
    static const char *const leaves[] = {"1",   "2",      "0.5",  "-1",       "''",
                                         "'x'", "' x y'", "'1'",  ".",        "@t",
                                         "*",   "..",     "//@*", "//text()", "true()"};
    static const char *const forms[] = {"(# = #)",
                                        "(# != #)",
                                        "(# < #)",
                                        "(# >= #)",
                                        "(# + #)",
                                        "(# * #)",
                                        "(# mod #)",
                                        "(# and #)",
                                        "(# or #)",
                                        "not(#)",
                                        "number(#)",
                                        "floor(#)",
                                        "ceiling(#)",
                                        "round(#)",
                                        "concat(#, #)",
                                        "contains(#, #)",
                                        "starts-with(#, #)",
                                        "substring(#, #)",
                                        "substring(#, #, #)",
                                        "substring-before(#, #)",
                                        "substring-after(#, #)",
                                        "string-length(#)",
                                        "normalize-space(#)",
                                        "translate(#, #, #)",
                                        "count(//*[#])",
                                        "name(//node()[#])",
                                        "sum(//@t[#])",
                                        "string(preceding-sibling::*[#])"};
    if (depth == 0 || random_chance(random, 20))
        return RANDOM_PICK(random, leaves);
    xpi_buffer out = {.arena = &arena};
    for (const char *at = RANDOM_PICK(random, forms); *at; at++) {
        if (*at == '#')
            xpi_append(&out, value_query(random, depth - 1));
        else
            xpi_append_char(&out, *at);
    }
    return xpi_buffer_text(&out);
}

static bool is_same_value(xpi_sequence ours, xmlXPathObjectPtr theirs, xmlNodePtr *nodes)
{
    if (theirs->type == XPATH_BOOLEAN)
        return ours.items[0].type == XPI_VALUE_BOOLEAN && ours.items[0].boolean == theirs->boolval;
    if (theirs->type == XPATH_NUMBER)
        return isnan(theirs->floatval) ? isnan(ours.items[0].number)
                                       : ours.items[0].number == theirs->floatval;
    if (theirs->type == XPATH_STRING)
        return strcmp(ours.items[0].string, (const char *)theirs->stringval) == 0;
    for (size_t i = 0; i < ours.count; i++)
        if (!xmlXPathNodeSetContains(theirs->nodesetval, nodes[ours.items[i].node->order]) ||
            (i && ours.items[i - 1].node->order >= ours.items[i].node->order))
            return false;
    return ours.count == (size_t)xmlXPathNodeSetGetLength(theirs->nodesetval);
}

/* libxml2 reads exponents, gives an empty processing instruction no value, and goes `following`
 * from an attribute and `preceding` from after the document element wrongly. */
static void avoid_known_faults(xpi_node *root, const char *query)
{
    while (strstr(query, "preceding::") && root->first_child->next)
        xpi_node_detach(root->last_child->kind == XPI_KIND_ELEMENT ? root->first_child
                                                                   : root->last_child);
    for (xpi_node *node = root; node; node = xpi_node_following(node, root)) {
        while (strstr(query, "following::") && node->first_child && node->first_attribute)
            xpi_node_detach(node->first_attribute);
        if (node->value &&
            (strchr(node->value, 'e') || (node->kind == XPI_KIND_PI && !*node->value)))
            node->value = "7";
    }
    xpi_tree_number(root);
}

/* Returns how many context nodes were compared. */
static size_t compare(test_random *random, const char *query)
{
    xpi_node *root = random_tree(&arena, random, XPI_TREES_DOCUMENTS, 4 + random_below(random, 30));
    avoid_known_faults(root, query);
    const char *xml = xpi_xml_text(&arena, root);
    xmlDocPtr document = xmlReadMemory(xml, (int)strlen(xml), NULL, "UTF-8", XML_PARSE_NONET);
    xmlNodePtr nodes[64];
    cr_assert_eq(number((xmlNodePtr)document, 0, nodes), xpi_tree_number(root), "%s", xml);
    xmlXPathContextPtr xpath = xmlXPathNewContext(document);
    const xpi_expr *expr = parse_query(&arena, query);
    size_t compared = 0;
    for (xpi_node *node = root; node; node = xpi_node_following(node, root)) {
        xpath->node = nodes[node->order];
        xpath->proximityPosition = xpath->contextSize = 1;
        xmlXPathObjectPtr theirs = xmlXPathEval(BAD_CAST query, xpath);
        if (!theirs)
            break;
        xpi_evaluation ours =
            xpi_evaluate(&arena, expr, &(xpi_environment){XPI_XPATH_1, node, {0}, NULL});
        if (ours.status != XPI_EVAL_OK || !is_same_value(ours.value, theirs, nodes))
            cr_assert_fail("%s from %s in %s", query, xpi_node_path(&arena, node), xml);
        xmlXPathFreeObject(theirs);
        compared++;
    }
    xmlXPathFreeContext(xpath);
    xmlFreeDoc(document);
    return compared;
}

Test(libxml, paths_select_the_same_nodes)
{
    xmlSetGenericErrorFunc(NULL, stay_silent); /* about the queries that are not XPath 1.0 */
    test_random random = random_from(51);
    size_t compared = 0;
    for (size_t round = 0; round < random_rounds(2000); round++) {
        const char *query =
            random_query(&arena, &random, (test_family)(round % (FAMILY_JOINS + 1)));
        if (!strstr(query, "1e"))
            compared +=
                compare(&random,
                        round % 3 ? query : xpi_format(&arena, "//%s", query + strspn(query, "/")));
        xpi_arena_clear(&arena);
    }
    cr_assert_gt(compared, 12000);
}

Test(libxml, functions_and_operators_give_the_same_values)
{
    test_random random = random_from(52);
    for (size_t round = 0; round < random_rounds(1000); round++) {
        const char *query = value_query(&random, 2);
        /* libxml2 takes a lone minus sign for a number. */
        if (!strstr(query, "-1") || !(strstr(query, "substring") || strstr(query, "translate")))
            cr_assert_gt(compare(&random, query), 0);
        xpi_arena_clear(&arena);
    }
}
