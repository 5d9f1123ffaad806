#include "analyzer/decide/draft.h"

xpi_kind xpi_plainest_kind(xpi_kinds kinds)
{
    static const xpi_kind preferred[] = {XPI_KIND_DOCUMENT, XPI_KIND_ELEMENT, XPI_KIND_TEXT,
                                         XPI_KIND_COMMENT, XPI_KIND_PI};
    for (size_t i = 0; i < XPI_COUNT_OF(preferred); i++)
        if (kinds & preferred[i])
            return preferred[i];
    return XPI_KIND_ATTRIBUTE;
}

xpi_node *xpi_draft_node(xpi_arena *arena, xpi_node_test test)
{
    return xpi_node_new(arena, xpi_plainest_kind(test.kinds), test.name);
}

xpi_node *xpi_draft_attribute(const xpi_node *element, xpi_name name)
{
    if (!name.local || !name.uri)
        return NULL;
    xpi_node *attribute = element->first_attribute;
    while (attribute && !xpi_name_equals(attribute->name, name))
        attribute = attribute->next;
    return attribute;
}

void xpi_draft_complete_document(xpi_arena *arena, xpi_node *document)
{
    for (const xpi_node *child = document->first_child; child; child = child->next)
        if (child->kind == XPI_KIND_ELEMENT)
            return;
    xpi_node_append(document, xpi_draft_node(arena, (xpi_node_test){.kinds = XPI_KIND_ELEMENT}));
}
