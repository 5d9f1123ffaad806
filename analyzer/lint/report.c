/* From the modules' findings to those that are shown. */
#include "analyzer/lint/report.h"

#include "analyzer/lint/body.h"
#include "analyzer/lint/suppression.h"
#include "xpath/model/xml_places.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    EXCERPT_MARGIN = 400 /* bytes on each side of the start */
};

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* Findings come in order, so a cursor keeps the work linear where a file is one long line. */
static xpi_line_column position_of(xpi_xml_cursor *cursor, const xpi_source *source,
                                   uint32_t offset)
{
    if (offset > source->length)
        offset = (uint32_t)source->length;
    if (cursor->source != source)
        *cursor = (xpi_xml_cursor){source, {1, 1, 0}};
    xpi_xml_place place = xpi_xml_move(cursor, offset);
    return (xpi_line_column){place.line, place.column};
}

static struct xpisect_place resolve(xpi_arena *arena, xpi_xml_cursor *cursor, lint_place place,
                                    const char *message)
{
    const xpi_source *source = place.module->source;
    struct xpisect_place resolved = {.file = source->name,
                                     .message = message,
                                     .start = position_of(cursor, source, place.span.start)};
    xpi_xml_cursor ahead = *cursor;
    resolved.end = position_of(&ahead, source, place.span.end);
    xpi_span line = xpi_source_line(source, resolved.start.line);
    uint32_t start = place.span.start < line.end ? place.span.start : line.end;
    if (start - line.start > EXCERPT_MARGIN)
        line.start = start - EXCERPT_MARGIN;
    if (line.end - start > EXCERPT_MARGIN)
        line.end = start + EXCERPT_MARGIN;
    while (continues_character(source->text[line.start]))
        line.start++;
    while (continues_character(source->text[line.end]))
        line.end--;
    uint32_t end = place.span.end < line.end ? place.span.end : line.end;
    resolved.excerpt = xpi_copy_text(arena, source->text + line.start, line.end - line.start);
    resolved.marked = (xpi_span){start - line.start, (end > start ? end : start) - line.start};
    return resolved;
}

static int compare_sizes(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

static int compare_places(const struct xpisect_finding *a, const struct xpisect_finding *b)
{
    lint_place here = a->found->place;
    lint_place there = b->found->place;
    int order = here.module == there.module ? 0 : strcmp(here.module->path, there.module->path);
    return order ? order : compare_sizes(here.span.start, there.span.start);
}

static int compare_findings(const void *left, const void *right)
{
    const struct xpisect_finding *a = left;
    const struct xpisect_finding *b = right;
    int order = compare_places(a, b);
    order = order ? order : compare_sizes(b->severity, a->severity);
    order = order ? order : compare_sizes(a->found->check, b->found->check);
    /* Until the places are resolved, this holds the order in which they were found. */
    return order ? order : compare_sizes(a->place_count, b->place_count);
}

/* FNV-1a, since this is stored by others and must never change. */
static const char *fingerprint_of(xpi_arena *arena, const struct xpisect_finding *finding)
{
    const char *parts[] = {xpi_lint_check_text(finding->check)->name, finding->identity.within,
                           finding->identity.text};
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < XPI_COUNT_OF(parts); i++)
        for (size_t j = 0, length = strlen(parts[i]); j <= length; j++)
            hash = (hash ^ (unsigned char)parts[i][j]) * 0x100000001B3U;
    return xpi_format(arena, "%016" PRIx64, hash);
}

static void show(xpi_arena *arena, xpi_xml_cursor *cursor, lint_report *report,
                 struct xpisect_finding finding)
{
    const lint_finding *found = finding.found;
    const char *message = found->message;
    if (found->needs_schema && found->place.element)
        message = xpi_format(arena, "in valid documents, %s", message);
    finding.place_count = 1 + found->related.count;
    finding.places = XPI_NEW_ARRAY(arena, struct xpisect_place, finding.place_count);
    finding.places[0] = resolve(arena, cursor, found->place, message);
    xpi_xml_cursor nearby = *cursor;
    for (size_t i = 0; i < found->related.count; i++)
        finding.places[i + 1] =
            resolve(arena, &nearby, found->related.items[i].place, found->related.items[i].message);
    finding.identity = xpi_lint_identity(arena, found->place);
    finding.fingerprint = fingerprint_of(arena, &finding);
    XPI_PUSH(arena, &report->shown, finding);
}

static bool escapes_schema(const lint_run *run, const lint_unit *unit)
{
    for (size_t i = 0; i < unit->bodies.count; i++)
        if (unit->bodies.items[i]->is_live &&
            !xpi_lint_is_described(run, unit->bodies.items[i]->start.origins))
            return xpi_lint_is_described(run, LINT_FROM_SOURCE);
    return false;
}

static void count_module(const lint_run *run, lint_report *report, const lint_module *module)
{
    report->files += module->language >= LINT_XSLT;
    report->expressions += module->expression_count + module->expressions.count;
    report->exact += module->exact_count;
    for (size_t i = 0; i < module->units.count; i++) {
        const lint_unit *unit = module->units.items[i];
        report->templates += unit->kind == LINT_TEMPLATE;
        report->undescribed += unit->kind == LINT_TEMPLATE && escapes_schema(run, unit);
    }
}

static void add_unsuppressed(const lint_run *run, const lint_module *module, lint_shown *all,
                             lint_report *report)
{
    for (size_t i = 0; i < module->findings.count; i++) {
        const lint_finding *found = module->findings.items[i];
        lint_check check = found->needs_schema ? LINT_SCHEMA_DEAD : found->check;
        if ((run->options->disabled | xpi_lint_disabled_at(found->place)) &
            (1U << check | 1U << found->check)) {
            report->suppressed++;
            continue;
        }
        /* What is wrong within another's library is not the user's to mend. */
        bool is_others = found->place.module->is_third_party;
        for (size_t j = 0; j < found->related.count; j++)
            is_others &= found->related.items[j].place.module->is_third_party;
        XPI_PUSH(run->arena, all,
                 (struct xpisect_finding){.found = found,
                                          .check = check,
                                          .severity = is_others ? LINT_NOTE : found->severity,
                                          .place_count = all->count});
    }
}

void xpi_lint_gather(const lint_run *run, lint_report *report)
{
    lint_shown all = {0};
    xpi_xml_cursor cursor = {0};
    for (size_t i = 0; i < run->modules.count; i++) {
        count_module(run, report, run->modules.items[i]);
        add_unsuppressed(run, run->modules.items[i], &all, report);
    }
    for (size_t i = 0; i < run->workers.count; i++)
        report->undecided += run->workers.items[i]->undecided;
    if (all.count > 1)
        qsort(all.items, all.count, sizeof *all.items, compare_findings);
    for (size_t i = 0; i < all.count; i++) {
        if (i > 0 && compare_places(&all.items[i - 1], &all.items[i]) == 0)
            continue;
        if (all.items[i].severity < run->options->level)
            report->below_level++;
        else
            show(run->arena, &cursor, report, all.items[i]);
    }
    report->problems = run->problems.items;
    report->problem_count = run->problems.count;
}
