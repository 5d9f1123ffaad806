/* The public functions for XQuery. */
#include "analyzer/xquery/api.h"

#include "analyzer/api/query.h"
#include "analyzer/api/result.h"
#include "analyzer/include/xpisect.h"
#include "analyzer/xquery/xquery.h"

struct xpisect_remark {
    const char *rule, *message, *file, *text;
    xpi_line_column place;
    size_t offset;
    const xpisect_result *proof;
};

typedef XPI_VECTOR(const xpisect_remark *) remark_list;

struct xpisect_optimization {
    const char *text, *bytes;
    size_t size;
    remark_list rewrites, findings;
    size_t undecided;
};

struct xpisect_independence {
    const xpisect_result *result;
    const xpisect_remark *sides[2];
};

typedef struct {
    const char *inputs[2];
    bool are_paths;
    const void *result;
} job;

static const char *resolve_prefix(void *analyzer, const char *prefix)
{
    const char *uri = xpi_bound_uri(analyzer, prefix, strlen(prefix));
    return uri && *uri ? uri : NULL;
}

xpi_static_context xpi_bound_prefixes(xpisect *analyzer)
{
    return (xpi_static_context){.resolve_prefix = resolve_prefix, .data = analyzer};
}

static bool find_options(xpisect *analyzer, xpi_xquery_options *options)
{
    xpisect_query context = {0};
    if (analyzer->context && !xpi_parse_query(analyzer, analyzer->arena, analyzer->context,
                                              XPISECT_CONTEXT_QUERY, &context))
        return false;
    *options = (xpi_xquery_options){analyzer->decider, analyzer->world, analyzer->effort,
                                    context.expr, xpi_bound_prefixes(analyzer)};
    return true;
}

static const xpi_source *read_input(xpisect *analyzer, const job *work, size_t index)
{
    const char *input = work->inputs[index];
    xpi_error *error = &analyzer->error.cause;
    if (!input) {
        xpi_refuse(analyzer, work->are_paths ? "a path is NULL" : "a query is NULL");
        return NULL;
    }
    if (work->are_paths)
        return xpi_source_read(analyzer->arena, input, XPI_MAX_SOURCE_BYTES, error);
    return xpi_source_decode(analyzer->arena, NULL, input, strlen(input), XPI_MAX_SOURCE_BYTES,
                             error);
}

static const xpisect_result *result_of_proof(xpisect *analyzer, const xpi_xquery_proof *proof)
{
    xpisect_result *result = xpi_result_new(analyzer, XPISECT_YES);
    result->context = proof->context;
    result->core.message = proof->message;
    result->core.is_minimal = proof->is_minimal;
    result->core.needs_schema = proof->needs_schema;
    for (size_t i = 0; i < proof->query_count; i++) {
        XPI_PUSH(analyzer->arena, &result->core.queries, proof->queries[i]);
        XPI_PUSH(analyzer->arena, &result->queries, proof->queries[i] ? proof->queries[i] : "");
    }
    return result;
}

static xpisect_remark *new_remark(xpisect *analyzer, const xpi_source *source, xpi_span span,
                                  const char *message)
{
    xpisect_remark *remark = XPI_NEW(analyzer->arena, xpisect_remark);
    remark->message = message;
    remark->file = source->name;
    remark->text = xpi_copy_text(analyzer->arena, source->text + span.start, span.end - span.start);
    remark->place = xpi_source_position(source, span.start);
    remark->offset = span.start;
    return remark;
}

static remark_list remarks_of(xpisect *analyzer, const xpi_source *source,
                              const xpi_xquery_finding *items, size_t count)
{
    remark_list remarks = {0};
    for (size_t i = 0; i < count; i++) {
        xpisect_remark *remark = new_remark(analyzer, source, items[i].span, items[i].message);
        remark->rule = items[i].rule;
        remark->proof = result_of_proof(analyzer, items[i].proof);
        XPI_PUSH(analyzer->arena, &remarks, remark);
    }
    return remarks;
}

static bool optimize(xpisect *analyzer, void *data)
{
    job *work = data;
    xpi_arena *arena = analyzer->arena;
    xpi_xquery_options options;
    const xpi_source *source = read_input(analyzer, work, 0);
    if (!source || !find_options(analyzer, &options))
        return false;
    const xpi_xquery_report *report =
        xpi_xquery_analyze(arena, source, &options, &analyzer->error.cause);
    if (!report)
        return false;
    xpisect_optimization *result = XPI_NEW(arena, xpisect_optimization);
    result->text = report->optimized;
    result->bytes =
        xpi_source_encode(arena, source, result->text, strlen(result->text), &result->size);
    if (!result->bytes)
        return xpi_refuse(analyzer, "the query cannot be written in its encoding; use UTF-8");
    result->rewrites = remarks_of(analyzer, source, report->rewrites.items, report->rewrites.count);
    result->findings = remarks_of(analyzer, source, report->findings.items, report->findings.count);
    result->undecided = report->undecided;
    work->result = result;
    return true;
}

static bool compare(xpisect *analyzer, void *data)
{
    job *work = data;
    xpi_arena *arena = analyzer->arena;
    xpi_xquery_options options;
    const xpi_source *query = read_input(analyzer, work, 0);
    const xpi_source *update = query ? read_input(analyzer, work, 1) : NULL;
    if (!update || !find_options(analyzer, &options))
        return false;
    const xpi_xquery_conflict *conflict =
        xpi_xquery_find_conflict(arena, query, update, &options, &analyzer->error.cause);
    if (!conflict)
        return false;
    xpisect_result *result = conflict->answer.found == XPI_FOUND_NONE
                                 ? xpi_result_new(analyzer, XPISECT_YES)
                                 : xpi_result_of(analyzer, &conflict->answer, 2, XPISECT_NO);
    xpisect_independence *independence = XPI_NEW(arena, xpisect_independence);
    independence->result = result;
    const xpi_xquery_access *sides[] = {&conflict->query, &conflict->update};
    for (size_t i = 0; i < XPI_COUNT_OF(sides); i++) {
        XPI_PUSH(arena, &result->queries, sides[i]->path);
        if (sides[i]->source)
            independence->sides[i] =
                new_remark(analyzer, sides[i]->source, sides[i]->span, sides[i]->action);
    }
    work->result = independence;
    return true;
}

static const void *run(xpisect *analyzer, bool (*body)(xpisect *analyzer, void *data), job work)
{
    return xpi_enter(analyzer, body, &work) ? work.result : NULL;
}

const xpisect_optimization *xpisect_xquery_optimize(xpisect *analyzer, const char *text)
{
    return run(analyzer, optimize, (job){.inputs = {text}});
}

const xpisect_optimization *xpisect_xquery_optimize_file(xpisect *analyzer, const char *path)
{
    return run(analyzer, optimize, (job){.inputs = {path}, .are_paths = true});
}

const char *xpisect_optimization_text(const xpisect_optimization *optimization)
{
    return optimization ? optimization->text : NULL;
}

const char *xpisect_optimization_bytes(const xpisect_optimization *optimization, size_t *size)
{
    if (size)
        *size = optimization ? optimization->size : 0;
    return optimization ? optimization->bytes : NULL;
}

static const xpisect_remark *remark_at(const remark_list *remarks, size_t index)
{
    return index < remarks->count ? remarks->items[index] : NULL;
}

const xpisect_remark *xpisect_optimization_rewrite(const xpisect_optimization *optimization,
                                                   size_t index)
{
    return optimization ? remark_at(&optimization->rewrites, index) : NULL;
}

const xpisect_remark *xpisect_optimization_finding(const xpisect_optimization *optimization,
                                                   size_t index)
{
    return optimization ? remark_at(&optimization->findings, index) : NULL;
}

size_t xpisect_optimization_undecided(const xpisect_optimization *optimization)
{
    return optimization ? optimization->undecided : 0;
}

const xpisect_independence *xpisect_xquery_independent(xpisect *analyzer, const char *query,
                                                       const char *update)
{
    return run(analyzer, compare, (job){.inputs = {query, update}});
}

const xpisect_independence *
xpisect_xquery_independent_files(xpisect *analyzer, const char *query_path, const char *update_path)
{
    return run(analyzer, compare, (job){.inputs = {query_path, update_path}, .are_paths = true});
}

const xpisect_result *xpisect_independence_result(const xpisect_independence *independence)
{
    return independence ? independence->result : NULL;
}

const xpisect_remark *xpisect_independence_remark(const xpisect_independence *independence,
                                                  int query)
{
    return independence && (query == 0 || query == 1) ? independence->sides[query] : NULL;
}

const char *xpisect_remark_rule(const xpisect_remark *remark)
{
    return remark ? remark->rule : NULL;
}

const char *xpisect_remark_message(const xpisect_remark *remark)
{
    return remark ? remark->message : NULL;
}

const char *xpisect_remark_file(const xpisect_remark *remark)
{
    return remark ? remark->file : NULL;
}

size_t xpisect_remark_line(const xpisect_remark *remark)
{
    return remark ? remark->place.line : 0;
}

size_t xpisect_remark_column(const xpisect_remark *remark)
{
    return remark ? remark->place.column : 0;
}

const char *xpisect_remark_text(const xpisect_remark *remark)
{
    return remark ? remark->text : NULL;
}

size_t xpisect_remark_offset(const xpisect_remark *remark)
{
    return remark ? remark->offset : 0;
}

const xpisect_result *xpisect_remark_proof(const xpisect_remark *remark)
{
    return remark ? remark->proof : NULL;
}
