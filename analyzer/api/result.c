/* Turns the pipeline's answers into text. */
#include "analyzer/api/result.h"

#include "xpath/model/number_text.h"
#include "xpath/model/xml_write.h"
#include "xpath/syntax/print.h"

#include <math.h>
#include <stdlib.h>

xpisect_result *xpi_result_new(xpisect *analyzer, xpisect_answer answer)
{
    xpisect_result *result = XPI_NEW(analyzer->arena, xpisect_result);
    result->arena = analyzer->arena;
    result->answer = answer;
    result->witness.query = XPISECT_NO_QUERY;
    return result;
}

static void print_double(xpi_buffer *out, double number)
{
    if (isfinite(number))
        xpi_appendf(out, "%se0", xpi_number_text_1(out->arena, number));
    else
        xpi_appendf(out, "xs:double('%s')", xpi_double_text(out->arena, number));
}

static void print_item(xpi_buffer *out, const xpi_item *item)
{
    switch (item->type) {
    case XPI_VALUE_NODE:
        xpi_append(out, xpi_node_path(out->arena, item->node));
        break;
    case XPI_VALUE_STRING:
        xpi_print_string(out, item->string);
        break;
    case XPI_VALUE_UNTYPED:
        xpi_append(out, "xs:untypedAtomic(");
        xpi_print_string(out, item->string);
        xpi_append(out, ")");
        break;
    case XPI_VALUE_INTEGER:
    case XPI_VALUE_DECIMAL:
        xpi_append(out, xpi_number_text_1(out->arena, item->number));
        break;
    case XPI_VALUE_DOUBLE:
        print_double(out, item->number);
        break;
    case XPI_VALUE_BOOLEAN:
        xpi_append(out, item->boolean ? "true()" : "false()");
        break;
    }
}

static xpi_variable_text variable_text(xpi_arena *arena, const xpi_variable_value *variable)
{
    xpi_buffer name = {.arena = arena};
    xpi_print_name(&name, variable->name);
    xpi_buffer value = {.arena = arena};
    for (size_t i = 0; i < variable->value.count; i++) {
        xpi_append(&value, i ? ", " : "");
        print_item(&value, &variable->value.items[i]);
    }
    const char *items = xpi_buffer_text(&value);
    return (xpi_variable_text){xpi_buffer_text(&name), variable->value.count == 1
                                                           ? items
                                                           : xpi_format(arena, "(%s)", items)};
}

void xpi_result_set_witness(xpisect_result *result, const xpi_witness *witness)
{
    xpi_arena *arena = result->arena;
    result->witness.tree = *witness;
    result->witness.xml = xpi_xml_text(arena, witness->root);
    if (witness->context)
        result->witness.context = xpi_node_path(arena, witness->context);
    if (witness->node)
        result->witness.node = xpi_node_path(arena, witness->node);
    for (size_t i = 0; i < witness->variables.count; i++)
        XPI_PUSH(arena, &result->witness.variables,
                 variable_text(arena, &witness->variables.items[i]));
}

static void add_span(xpisect_result *result, size_t query, size_t query_count, xpi_span span)
{
    int index = query < query_count ? (int)query : XPISECT_CONTEXT_QUERY;
    XPI_PUSH(result->arena, &result->spans, (xpi_query_span){index, span});
}

/* By query, with the context last, and then by place. */
static int compare_spans(const void *left, const void *right)
{
    const xpi_query_span *a = left;
    const xpi_query_span *b = right;
    if (a->query != b->query)
        return (unsigned)a->query < (unsigned)b->query ? -1 : 1;
    if (a->span.start != b->span.start)
        return a->span.start < b->span.start ? -1 : 1;
    return (a->span.end > b->span.end) - (a->span.end < b->span.end);
}

static void set_core(xpisect_result *result, const xpi_core *core, size_t query_count)
{
    result->core.message = core->message;
    result->core.is_minimal = core->is_minimal;
    result->core.needs_schema = core->needs_schema;
    for (size_t i = 0; i < core->parts.count; i++)
        add_span(result, core->parts.items[i].query, query_count, core->parts.items[i].span);
    if (result->spans.count > 1)
        qsort(result->spans.items, result->spans.count, sizeof *result->spans.items, compare_spans);
    for (size_t i = 0; i < core->assumptions.count; i++)
        XPI_PUSH(result->arena, &result->core.keys, core->assumptions.items[i]->label);
}

xpisect_result *xpi_result_of(xpisect *analyzer, const xpi_answer *answer, size_t query_count,
                              xpisect_answer if_witness)
{
    xpisect_result *result = xpi_result_new(analyzer, XPISECT_UNKNOWN);
    result->explanation = answer->explanation;
    switch (answer->found) {
    case XPI_FOUND_WITNESS:
        result->answer = if_witness;
        result->engine = xpi_engine_name(answer->engine);
        xpi_result_set_witness(result, &answer->witness);
        break;
    case XPI_FOUND_NONE:
        result->answer = if_witness == XPISECT_YES ? XPISECT_NO : XPISECT_YES;
        result->engine = xpi_engine_name(answer->engine);
        if (!analyzer->effort.skips_core)
            set_core(result, &answer->core, query_count);
        break;
    case XPI_FOUND_UNKNOWN:
    case XPI_FOUND_POSSIBLE:
        result->reason = answer->reason ? answer->reason : "no proof was found";
        result->ran_out = answer->ran_out;
        if (answer->culprit)
            add_span(result, answer->culprit_query, query_count, answer->culprit->span);
        break;
    }
    return result;
}
