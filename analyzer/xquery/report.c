/* Recording findings and rewrites. */
#include "analyzer/xquery/walk.h"
#include "xpath/base/unicode.h"
#include "xpath/syntax/build.h"

static const char *message_of(xpi_walk *walk, const char *lead, const xpi_xquery_proof *proof)
{
    return xpi_format(walk->arena, "%s: %s", lead, proof->message);
}

size_t xpi_mark_findings(const xpi_walk *walk)
{
    return walk->report ? walk->report->findings.count : 0;
}

void xpi_add_finding(xpi_walk *walk, size_t mark, const char *rule, xpi_span span, const char *lead,
                     const xpi_xquery_proof *proof)
{
    if (!xpi_is_asking(walk))
        return;
    walk->report->findings.count = mark;
    XPI_PUSH(walk->arena, &walk->report->findings,
             (xpi_xquery_finding){rule, span, message_of(walk, lead, proof), .proof = proof});
}

bool xpi_add_rewrite(xpi_walk *walk, const char *rule, xpi_span span, const char *lead,
                     const xpi_xquery_proof *proof)
{
    if (!xpi_is_asking(walk) || walk->frozen_depth)
        return false;
    XPI_PUSH(walk->arena, &walk->plan.rewrites,
             (xpi_xquery_rewrite){rule, span, message_of(walk, lead, proof), .proof = proof});
    return true;
}

void xpi_add_edit(xpi_walk *walk, xpi_span span, const char *text)
{
    XPI_PUSH(walk->arena, &walk->plan.edits, (xpi_edit){span, text, walk->plan.rewrites.count - 1});
}

void xpi_add_deletion(xpi_walk *walk, uint32_t limit, xpi_span span)
{
    while (span.start > limit && xpi_is_xml_space(walk->unit->source->text[span.start - 1]))
        span.start--;
    xpi_add_edit(walk, span, "");
}

void xpi_delete_operand(xpi_walk *walk, const xpi_expr *chain, size_t index, bool is_after_kept)
{
    xpi_span span = chain->operands[index]->outer_span;
    if (is_after_kept)
        span.start = chain->operands[index - 1]->outer_span.end;
    else
        span.end = chain->operands[index + 1]->outer_span.start;
    xpi_add_edit(walk, span, "");
}

bool xpi_may_drop(xpi_walk *walk, const xpi_expr *expr)
{
    return !xpi_has(walk, expr, XPI_HAS_EFFECTS | XPI_HAS_UNDECLARED);
}

xpi_estimate xpi_nothing(xpi_walk *walk, const xpi_xquery_proof *proof)
{
    return (xpi_estimate){.term = xpi_build_empty(walk->arena), .emptiness = proof};
}

xpi_estimate xpi_fold_to_nothing(xpi_walk *walk, const xpi_expr *expr, const char *rule,
                                 const char *lead, const xpi_xquery_proof *proof)
{
    if (xpi_may_drop(walk, expr) && xpi_add_rewrite(walk, rule, expr->span, lead, proof))
        xpi_add_edit(walk, expr->outer_span, "()");
    return xpi_nothing(walk, proof);
}
