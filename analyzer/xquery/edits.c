#include "analyzer/xquery/edits.h"

#include "xpath/base/unicode.h"

#include <stdlib.h>

static int compare_edits(const void *left, const void *right)
{
    const xpi_edit *a = left;
    const xpi_edit *b = right;
    if (a->span.start != b->span.start)
        return a->span.start < b->span.start ? -1 : 1;
    if (a->span.end != b->span.end)
        return a->span.end > b->span.end ? -1 : 1;
    return (a->rewrite < b->rewrite) - (a->rewrite > b->rewrite);
}

/* Whether the two bytes, side by side, might become one token. */
static bool might_fuse(char left, char right)
{
    if (xpi_is_xml_space(left) || xpi_is_xml_space(right))
        return false;
    if (left == '(')
        return right == ':' || right == '#';
    return !strchr(")[]{},", left) && !strchr("()[]{},/;", right);
}

static void append_apart(xpi_buffer *out, const char *text, size_t length)
{
    if (out->length && length && might_fuse(out->bytes[out->length - 1], *text))
        xpi_append_char(out, ' ');
    xpi_append_bytes(out, text, length);
}

/* `*next` is the first comment that may lie in the span. */
static void keep_comments(xpi_buffer *out, const xpi_unit *unit, xpi_span span, size_t *next)
{
    const xpi_span *comments = unit->module->comments.items;
    for (; *next < unit->module->comments.count && comments[*next].start < span.end; ++*next) {
        xpi_span comment = comments[*next];
        if (comment.start < span.start)
            continue;
        if (out->length && !xpi_is_xml_space(out->bytes[out->length - 1]))
            xpi_append_char(out, ' ');
        xpi_append_bytes(out, unit->source->text + comment.start, comment.end - comment.start);
        if (!xpi_is_xml_space(unit->source->text[span.end]))
            xpi_append_char(out, ' ');
    }
}

void xpi_apply_edits(xpi_arena *arena, const xpi_unit *unit, xpi_edit_plan *plan,
                     xpi_xquery_report *report)
{
    const char *text = unit->source->text;
    xpi_buffer out = {.arena = arena};
    bool *is_listed = XPI_NEW_ARRAY(arena, bool, plan->rewrites.count);
    uint32_t copied = 0;
    size_t next_comment = 0;
    if (plan->edits.count)
        qsort(plan->edits.items, plan->edits.count, sizeof *plan->edits.items, compare_edits);
    for (size_t i = 0; i < plan->edits.count; i++) {
        const xpi_edit *edit = &plan->edits.items[i];
        if (edit->span.start < copied)
            continue;
        append_apart(&out, text + copied, edit->span.start - copied);
        append_apart(&out, edit->text, strlen(edit->text));
        keep_comments(&out, unit, edit->span, &next_comment);
        copied = edit->span.end;
        if (!is_listed[edit->rewrite])
            XPI_PUSH(arena, &report->rewrites, plan->rewrites.items[edit->rewrite]);
        is_listed[edit->rewrite] = true;
    }
    append_apart(&out, text + copied, unit->source->length - copied);
    report->optimized = xpi_buffer_text(&out);
}
