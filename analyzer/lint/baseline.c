/* A baseline lists findings by file, rule, the text at fault and the declaration around it, so it
 * outlives moved lines and changed indentation. Each entry hides one finding. */
#include "analyzer/lint/paths.h"
#include "analyzer/lint/report.h"

#include <jansson.h>
#include <stdlib.h>

enum {
    VERSION = 1,
    MAX_BASELINE_BYTES = 64 * 1024 * 1024,
    MAX_TEXT_BYTES = 1000 /* of each part of an identity; stored baselines depend on it */
};

#define VERSION_FIELD "xpisect-baseline"

static void append_squeezed(xpi_buffer *out, const char *text, size_t length)
{
    size_t start = out->length;
    for (size_t i = 0; i < length; i++) {
        if (out->length - start >= MAX_TEXT_BYTES && ((unsigned char)text[i] & 0xC0) != 0x80)
            return;
        if (!strchr(LINT_SPACES, text[i]))
            xpi_append_char(out, text[i]);
    }
}

lint_identity xpi_lint_identity(xpi_arena *arena, lint_place place)
{
    static const char *const naming[] = {"name", "match", "mode", "context", "id"};
    const xpi_source *source = place.module->source;
    xpi_buffer text = {.arena = arena};
    xpi_buffer within = {.arena = arena};
    size_t end = place.span.end < source->length ? place.span.end : source->length;
    if (place.span.start < end)
        append_squeezed(&text, source->text + place.span.start, end - place.span.start);
    const lint_element *outer = place.element;
    while (outer && outer->parent && outer->parent->parent && !xpi_lint_attribute(outer, "context"))
        outer = outer->parent;
    for (size_t i = 0; outer && i < XPI_COUNT_OF(naming); i++) {
        const xpi_xml_attribute *attribute = xpi_lint_attribute(outer, naming[i]);
        if (!attribute)
            continue;
        xpi_appendf(&within, "%s%s=", within.length ? " " : "", naming[i]);
        append_squeezed(&within, attribute->value, attribute->length);
    }
    return (lint_identity){xpi_buffer_text(&text), xpi_buffer_text(&within)};
}

static const char *folder_of_baseline(xpi_arena *arena, const char *path)
{
    const char *folder = xpi_lint_real_path(arena, xpi_lint_folder_of(arena, path));
    return folder ? folder : "/";
}

static const char *const fields[] = {"file", "rule", "within", "text"};

/* In the order of `fields`. */
typedef struct {
    const char *values[XPI_COUNT_OF(fields)];
} record;

static record record_of(xpi_arena *arena, const char *folder, const struct xpisect_finding *finding)
{
    /* A name that is not UTF-8 cannot be held in JSON as it is. */
    char *file = xpi_copy_string(
        arena, xpi_lint_relative_path(arena, finding->found->place.module->real_path, folder));
    json_t *as_json = json_string(file);
    for (char *at = file; !as_json && *at; at++)
        if ((unsigned char)*at >= 0x80)
            *at = '?';
    json_decref(as_json);
    return (record){{file, xpi_lint_check_text(finding->check)->name, finding->identity.within,
                     finding->identity.text}};
}

static size_t *count_of(xpi_arena *arena, lint_baseline *baseline, const record *listed)
{
    xpi_buffer key = {.arena = arena};
    for (size_t i = 0; i < XPI_COUNT_OF(fields); i++)
        xpi_append_bytes(&key, listed->values[i], strlen(listed->values[i]) + 1);
    xpi_map_entry *entry = xpi_map_insert(arena, &baseline->counts, key.bytes, key.length);
    if (!entry->value)
        entry->value = XPI_NEW(arena, size_t);
    return entry->value;
}

static void release_json(void *value)
{
    json_decref(value);
}

static json_t *owned(xpi_arena *arena, json_t *value)
{
    if (!value)
        xpi_arena_exhausted(arena);
    xpi_arena_defer(arena, release_json, value);
    return value;
}

static bool refuse(xpi_arena *arena, const xpi_source *source, xpi_error *error, const char *cause)
{
    error->file = source->name;
    return xpi_fail(arena, error, XPI_ERROR_SYNTAX, (xpi_span){0}, "%s", cause);
}

bool xpi_lint_read_baseline(xpi_arena *arena, const char *path, lint_baseline *baseline,
                            xpi_error *error)
{
    const xpi_source *source = xpi_source_read(arena, path, MAX_BASELINE_BYTES, error);
    if (!source)
        return false;
    json_error_t fault;
    json_t *root = json_loadb(source->text, source->length, 0, &fault);
    if (!root) {
        uint32_t at = fault.position > 0 ? (uint32_t)fault.position - 1 : 0;
        return xpi_source_fail(arena, source, error, XPI_ERROR_SYNTAX, (xpi_span){at, at},
                               "the baseline is not JSON: %s", fault.text);
    }
    json_int_t version = json_integer_value(json_object_get(owned(arena, root), VERSION_FIELD));
    const json_t *findings = json_object_get(root, "findings");
    if (version > VERSION)
        return refuse(arena, source, error, "this baseline needs a later version of xpisect");
    if (version < 1 || !json_is_array(findings))
        return refuse(arena, source, error,
                      "this is not a baseline; make one with --write-baseline");
    *baseline = (lint_baseline){.folder = folder_of_baseline(arena, path)};
    for (size_t i = 0; i < json_array_size(findings); i++) {
        record listed;
        for (size_t j = 0; j < XPI_COUNT_OF(fields); j++) {
            listed.values[j] =
                json_string_value(json_object_get(json_array_get(findings, i), fields[j]));
            if (!listed.values[j])
                return refuse(arena, source, error,
                              xpi_format(arena,
                                         "finding %zu of the baseline lacks the string \"%s\"",
                                         i + 1, fields[j]));
        }
        ++*count_of(arena, baseline, &listed);
    }
    return true;
}

void xpi_lint_apply_baseline(xpi_arena *arena, lint_baseline *baseline, lint_report *report)
{
    size_t kept = 0;
    for (size_t i = 0; i < report->shown.count; i++) {
        record found = record_of(arena, baseline->folder, &report->shown.items[i]);
        size_t *count = count_of(arena, baseline, &found);
        if (*count == 0) {
            report->shown.items[kept++] = report->shown.items[i];
            continue;
        }
        --*count;
        XPI_PUSH(arena, &report->baselined, report->shown.items[i]);
    }
    report->shown.count = kept;
}

static int compare_lines(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static const char *line_of(xpi_arena *arena, record found)
{
    json_t *object = owned(arena, json_object());
    for (size_t i = 0; i < XPI_COUNT_OF(fields); i++)
        if (json_object_set_new(object, fields[i], json_string(found.values[i])) != 0)
            xpi_arena_exhausted(arena);
    size_t size = json_dumpb(object, NULL, 0, 0);
    char *line = xpi_alloc(arena, size + 1, 1);
    if (size == 0 || json_dumpb(object, line, size, 0) != size)
        xpi_arena_exhausted(arena);
    return line;
}

/* One finding a line, sorted, so that it merges well. */
const char *xpi_lint_baseline_text(xpi_arena *arena, const lint_report *report, const char *path)
{
    const char *folder = folder_of_baseline(arena, path);
    const lint_shown *lists[] = {&report->shown, &report->baselined};
    lint_names lines = {0};
    for (size_t i = 0; i < XPI_COUNT_OF(lists); i++)
        for (size_t j = 0; j < lists[i]->count; j++)
            XPI_PUSH(arena, &lines, line_of(arena, record_of(arena, folder, &lists[i]->items[j])));
    if (lines.count > 1)
        qsort((void *)lines.items, lines.count, sizeof *lines.items, compare_lines);
    xpi_buffer out = {.arena = arena};
    xpi_appendf(&out, "{\"" VERSION_FIELD "\": %d, \"findings\": [", VERSION);
    for (size_t i = 0; i < lines.count; i++)
        xpi_appendf(&out, "%s\n  %s", i ? "," : "", lines.items[i]);
    xpi_append(&out, "\n]}\n");
    return xpi_buffer_text(&out);
}
