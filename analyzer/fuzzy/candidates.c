/* The nodes of a document that a node of a pattern may stand for. */
#include "analyzer/fuzzy/pattern.h"

#include "xpath/base/unicode.h"
#include "xpath/formula/value_test.h"

void xpi_append_normalised(xpi_buffer *out, const char *text, size_t length)
{
    xpi_append(out, "");
    size_t start = out->length;
    for (size_t at = 0; at < length; at++) {
        size_t end = at;
        while (end < length && !xpi_is_xml_space(text[end]))
            end++;
        if (end > at && out->length > start)
            xpi_append_char(out, ' ');
        if (end > at)
            xpi_append_bytes(out, text + at, end - at);
        at = end;
    }
}

static bool passes(const xpi_content_test *test, const xpi_buffer *value)
{
    size_t length = test->text ? strlen(test->text) : 0;
    switch (test->kind) {
    case XPI_CONTENT_TEXT:
        break;
    case XPI_CONTENT_NUMBER:
        return xpi_numbers_relate(xpi_number_under(value->bytes, XPI_XPATH_3), test->relation,
                                  test->number);
    case XPI_CONTENT_CONTAINS:
        return strstr(value->bytes, test->text) != NULL;
    case XPI_CONTENT_STARTS:
        return strncmp(value->bytes, test->text, length) == 0;
    case XPI_CONTENT_ENDS:
        return length <= value->length &&
               strcmp(value->bytes + value->length - length, test->text) == 0;
    }
    return xpi_texts_relate(value->bytes, test->relation, test->text);
}

bool *xpi_pattern_candidates(xpi_arena *arena, const xpi_pattern_node *node, bool other_kind,
                             const xpi_corpus *corpus, const xpi_graph *graph, xpi_budget *budget)
{
    bool *candidates = XPI_NEW_ARRAY(arena, bool, graph->nodes.count);
    xpi_arena_mark mark = xpi_arena_save(arena);
    bool is_attribute = node->is_attribute != other_kind;
    bool *fits = XPI_NEW_ARRAY(arena, bool, corpus->tags.count);
    for (size_t i = 0; i < corpus->tags.count; i++)
        fits[i] = corpus->tags.items[i].is_attribute == is_attribute &&
                  xpi_names_meet(corpus->tags.items[i].name, node->name);
    const xpi_buffer *content = is_attribute ? &graph->values : &graph->text;
    xpi_buffer value = {.arena = arena};
    for (size_t at = 0; at < graph->nodes.count; at++) {
        candidates[at] = fits[graph->nodes.items[at].tag];
        if (!candidates[at] || node->tests.count == 0)
            continue;
        xpi_span span = graph->nodes.items[at].value;
        size_t length = span.end - span.start;
        if (!xpi_budget_spend(budget, (int64_t)((1 + length / 8) * node->tests.count)))
            break;
        value.length = 0;
        xpi_append_normalised(&value, content->bytes + span.start, length);
        for (size_t i = 0; i < node->tests.count && candidates[at]; i++)
            candidates[at] = passes(&node->tests.items[i], &value);
    }
    xpi_arena_rewind(arena, mark);
    return candidates;
}
