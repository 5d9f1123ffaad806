/* The getters that read what a result already holds. */
#include "analyzer/api/result.h"

static const char *nth(const xpi_texts *texts, size_t index)
{
    return index < texts->count ? texts->items[index] : NULL;
}

xpisect_answer xpisect_result_answer(const xpisect_result *result)
{
    return result ? result->answer : XPISECT_FAILED;
}

const char *xpisect_result_engine(const xpisect_result *result)
{
    return result ? result->engine : NULL;
}

const char *xpisect_result_query(const xpisect_result *result, int query)
{
    if (!result)
        return NULL;
    return query == XPISECT_CONTEXT_QUERY ? result->context : nth(&result->queries, (size_t)query);
}

const char *xpisect_result_unbound_prefix(const xpisect_result *result, size_t index)
{
    return result ? nth(&result->unbound_prefixes, index) : NULL;
}

const char *xpisect_result_explanation(const xpisect_result *result)
{
    return result ? result->explanation : NULL;
}

const char *xpisect_result_witness_xml(const xpisect_result *result)
{
    return result ? result->witness.xml : NULL;
}

const char *xpisect_result_witness_context(const xpisect_result *result)
{
    return result ? result->witness.context : NULL;
}

const char *xpisect_result_witness_node(const xpisect_result *result)
{
    return result ? result->witness.node : NULL;
}

const char *xpisect_result_witness_top(const xpisect_result *result)
{
    if (!result || !result->witness.xml)
        return NULL;
    switch (result->witness.tree.root ? result->witness.tree.root->kind : XPI_KIND_DOCUMENT) {
    case XPI_KIND_DOCUMENT:
        break;
    case XPI_KIND_ELEMENT:
        return "element";
    case XPI_KIND_ATTRIBUTE:
        return "attribute";
    case XPI_KIND_TEXT:
        return "text";
    case XPI_KIND_COMMENT:
        return "comment";
    case XPI_KIND_PI:
        return "processing-instruction";
    case XPI_KIND_NAMESPACE:
        return "namespace";
    }
    return "document";
}

int xpisect_result_witness_query(const xpisect_result *result)
{
    return result ? result->witness.query : XPISECT_NO_QUERY;
}

size_t xpisect_result_variable_count(const xpisect_result *result)
{
    return result ? result->witness.variables.count : 0;
}

const char *xpisect_result_variable_name(const xpisect_result *result, size_t index)
{
    return result && index < result->witness.variables.count
               ? result->witness.variables.items[index].name
               : NULL;
}

const char *xpisect_result_variable_value(const xpisect_result *result, size_t index)
{
    return result && index < result->witness.variables.count
               ? result->witness.variables.items[index].value
               : NULL;
}

const char *xpisect_result_core_message(const xpisect_result *result)
{
    return result ? result->core.message : NULL;
}

const char *xpisect_result_core_query(const xpisect_result *result, size_t index)
{
    return result ? nth(&result->core.queries, index) : NULL;
}

size_t xpisect_result_core_query_count(const xpisect_result *result)
{
    return result ? result->core.queries.count : 0;
}

bool xpisect_result_core_is_minimal(const xpisect_result *result)
{
    return result && result->core.is_minimal;
}

bool xpisect_result_core_needs_schema(const xpisect_result *result)
{
    return result && result->core.needs_schema;
}

const char *xpisect_result_core_key(const xpisect_result *result, size_t index)
{
    return result ? nth(&result->core.keys, index) : NULL;
}

const char *xpisect_result_reason(const xpisect_result *result)
{
    return result ? result->reason : NULL;
}

bool xpisect_result_ran_out(const xpisect_result *result)
{
    return result && result->ran_out;
}

bool xpisect_result_span(const xpisect_result *result, size_t index, int *query, size_t *start,
                         size_t *end)
{
    if (!result || index >= result->spans.count)
        return false;
    const xpi_query_span *found = &result->spans.items[index];
    if (query)
        *query = found->query;
    if (start)
        *start = found->span.start;
    if (end)
        *end = found->span.end;
    return true;
}
