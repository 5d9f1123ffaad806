#include "tests/support/libxml_replay.h"

#include "xpath/model/xml_write.h"

#include <libxml/parser.h>
#include <libxml/xpathInternals.h>

static void ignore_message(void *data, const char *format, ...)
{
    (void)data;
    (void)format;
}

/* NULL if libxml2 cannot evaluate the query to nodes. */
static xmlXPathObjectPtr evaluate(xmlXPathContextPtr xpath, const char *query, xmlNodePtr context)
{
    xpath->node = context;
    xmlXPathObjectPtr result = xmlXPathEval((const xmlChar *)query, xpath);
    if (result && result->type == XPATH_NODESET)
        return result;
    xmlXPathFreeObject(result);
    return NULL;
}

static xmlNodePtr find_node(xpi_arena *arena, xmlXPathContextPtr xpath, const xpi_node *node)
{
    xmlXPathObjectPtr result = evaluate(xpath, xpi_node_path(arena, node), (xmlNodePtr)xpath->doc);
    xmlNodePtr found = result && xmlXPathNodeSetGetLength(result->nodesetval) == 1
                           ? result->nodesetval->nodeTab[0]
                           : NULL;
    xmlXPathFreeObject(result);
    return found;
}

static libxml_verdict selects(xmlXPathContextPtr xpath, const char *query, xmlNodePtr context,
                              xmlNodePtr node)
{
    xmlXPathObjectPtr result = evaluate(xpath, query, context);
    if (!result)
        return LIBXML_CANNOT_TELL;
    bool has_node = xmlXPathNodeSetContains(result->nodesetval, node);
    xmlXPathFreeObject(result);
    return has_node ? LIBXML_ACCEPTS : LIBXML_REJECTS;
}

static libxml_verdict judge(xpi_arena *arena, xmlXPathContextPtr xpath, const test_case *asked,
                            const xpi_witness *witness)
{
    xmlNodePtr context = find_node(arena, xpath, witness->context);
    xmlNodePtr node = find_node(arena, xpath, witness->node);
    if (!context || !node)
        return LIBXML_REJECTS;
    libxml_verdict verdict = asked->context
                                 ? selects(xpath, asked->context, (xmlNodePtr)xpath->doc, context)
                                 : LIBXML_ACCEPTS;
    const xpi_question *question = &asked->question;
    size_t selecting = question->ask == XPI_ASK_EQUIV ? witness->selecting_query : 0;
    for (size_t i = 0; i < question->query_count && verdict == LIBXML_ACCEPTS; i++) {
        bool must_select = question->ask == XPI_ASK_INTERSECT || i == selecting;
        verdict = selects(xpath, asked->queries[i], context, node);
        if (!must_select && verdict != LIBXML_CANNOT_TELL)
            verdict = verdict == LIBXML_ACCEPTS ? LIBXML_REJECTS : LIBXML_ACCEPTS;
    }
    return verdict;
}

static bool meets_known_fault(const test_case *asked, const xpi_node *root)
{
    if (strstr(asked->text, "preceding::") && root->first_child && root->first_child->first_child &&
        root->first_child->next)
        return true;
    if (!strstr(asked->text, "following::"))
        return false;
    for (const xpi_node *node = root; node; node = xpi_node_following(node, root))
        if (node->first_attribute && node->first_child)
            return true;
    return false;
}

libxml_verdict libxml_replay(xpi_arena *arena, const test_case *asked, const xpi_witness *witness)
{
    const xpi_world *world = &asked->question.world;
    if (asked->are_patterns || witness->root->kind != XPI_KIND_DOCUMENT ||
        world->version == XPI_XPATH_3)
        return LIBXML_CANNOT_TELL;
    const char *text = xpi_xml_text(arena, witness->root);
    xmlSetGenericErrorFunc(NULL, ignore_message);
    xmlDocPtr document = xmlReadMemory(text, (int)strlen(text), NULL, "UTF-8", XML_PARSE_NONET);
    libxml_verdict verdict = world->trees == XPI_TREES_ANY ? LIBXML_CANNOT_TELL : LIBXML_REJECTS;
    if (document) {
        xmlXPathContextPtr xpath = xmlXPathNewContext(document);
        xpath->proximityPosition = xpath->contextSize = 1;
        verdict = judge(arena, xpath, asked, witness);
        xmlXPathFreeContext(xpath);
        xmlFreeDoc(document);
    }
    xmlSetGenericErrorFunc(NULL, NULL);
    return verdict == LIBXML_REJECTS && meets_known_fault(asked, witness->root) ? LIBXML_CANNOT_TELL
                                                                                : verdict;
}
