#include "xpath/model/dtd/load.h"
#include "xpath/model/xml_session.h"

#include <libxml/valid.h>
#include <limits.h>

static bool is_valid_element(xmlValidCtxtPtr context, xmlDocPtr document, xmlNodePtr element)
{
    bool is_valid = xmlValidateOneElement(context, document, element) != 0;
    for (xmlAttrPtr attribute = element->properties; attribute; attribute = attribute->next) {
        xmlChar *value = xmlNodeGetContent((xmlNodePtr)attribute);
        is_valid &= xmlValidateOneAttribute(context, document, element, attribute, value) != 0;
        xmlFree(value);
    }
    const xmlChar *prefix = element->ns ? element->ns->prefix : NULL;
    for (xmlNsPtr ns = element->nsDef; ns; ns = ns->next)
        is_valid &= xmlValidateOneNamespace(context, document, element, prefix, ns, ns->href) != 0;
    return is_valid;
}

/* xmlValidateDtd() does the same, but by recursion. */
static bool is_valid_document(xmlValidCtxtPtr context, xmlDocPtr document)
{
    /* The parser has entered each xml:id, and validation would find it a second time. */
    xmlFreeIDTable(document->ids);
    document->ids = NULL;
    xmlNodePtr top = xmlDocGetRootElement(document);
    for (xmlNodePtr element = top; element;) {
        if (!is_valid_element(context, document, element))
            return false;
        xmlNodePtr next = xmlFirstElementChild(element);
        for (; !next && element != top; element = element->parent)
            next = xmlNextElementSibling(element);
        element = next;
    }
    return xmlValidateDocumentFinal(context, document) != 0;
}

const char *xpi_dtd_validate(const xpi_schema *schema, xpi_arena *arena, const char *xml)
{
    xpi_loaded_dtd *dtd = schema->validator;
    if (strlen(xml) > INT_MAX)
        return "it is too large to validate";
    xpi_xml_session session;
    xpi_xml_session_begin(&session, NULL);
    xmlDocPtr document =
        xmlReadMemory(xml, (int)strlen(xml), NULL, "UTF-8", XML_PARSE_NONET | XML_PARSE_HUGE);
    xmlValidCtxtPtr context = xmlNewValidCtxt();
    bool is_valid = document && context && session.fault.code == XPI_ERROR_NONE;
    if (is_valid) {
        pthread_mutex_lock(&dtd->lock);
        document->extSubset = dtd->document->extSubset;
        is_valid = is_valid_document(context, document);
        document->extSubset = NULL;
        pthread_mutex_unlock(&dtd->lock);
    }
    if (context)
        xmlFreeValidCtxt(context);
    xmlFreeDoc(document);
    xpi_xml_session_end(&session);
    if (is_valid)
        return NULL;
    return session.fault.code != XPI_ERROR_NONE ? xpi_copy_string(arena, session.fault.message)
                                                : "libxml2 finds it invalid";
}
