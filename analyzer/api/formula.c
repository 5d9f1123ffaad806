/* The question about a conjunction of atoms. */
#include "analyzer/api/result.h"
#include "xpath/base/source.h"

typedef struct {
    const char *argument; /* the text, or its path */
    bool is_path;
    const xpisect_result *result;
} request;

static const char *draw_core(const xpisect_result *result)
{
    const char *text = result->queries.items[0];
    return xpi_draw_formula_core(result->arena, text, strlen(text), result->draw_data);
}

static bool decide_text(xpisect *analyzer, request *job, const char *text, size_t length)
{
    xpi_answer *answer = XPI_NEW(analyzer->arena, xpi_answer);
    if (!xpi_decide_formula(analyzer->decider, analyzer->arena, text, length, &analyzer->effort,
                            answer, &analyzer->error.cause))
        return false;
    xpisect_result *result = xpi_result_of(analyzer, answer, 1, XPISECT_YES);
    XPI_PUSH(analyzer->arena, &result->queries, text);
    if (result->core.message) {
        result->draw = draw_core;
        result->draw_data = &answer->core;
    }
    job->result = result;
    return true;
}

static bool answer_request(xpisect *analyzer, void *data)
{
    request *job = data;
    xpi_arena *arena = analyzer->arena;
    xpi_error *error = &analyzer->error.cause;
    if (!job->argument)
        return xpi_refuse(analyzer, "the formula is NULL");
    if (job->is_path) {
        const xpi_source *source =
            xpi_source_read(arena, job->argument, XPI_MAX_QUERY_BYTES, error);
        return source && (decide_text(analyzer, job, source->text, source->length) ||
                          xpi_source_locate(arena, source, error));
    }
    size_t length = strnlen(job->argument, (size_t)XPI_MAX_QUERY_BYTES + 1);
    if (length > XPI_MAX_QUERY_BYTES)
        return xpi_fail(arena, error, XPI_ERROR_LIMIT, (xpi_span){0},
                        "the formula is longer than 1 MiB");
    analyzer->error.text = xpi_copy_text(arena, job->argument, length);
    return decide_text(analyzer, job, analyzer->error.text, length);
}

const xpisect_result *xpisect_formula(xpisect *analyzer, const char *text)
{
    request job = {.argument = text};
    return xpi_enter(analyzer, answer_request, &job) ? job.result : NULL;
}

const xpisect_result *xpisect_formula_file(xpisect *analyzer, const char *path)
{
    request job = {.argument = path, .is_path = true};
    return xpi_enter(analyzer, answer_request, &job) ? job.result : NULL;
}
