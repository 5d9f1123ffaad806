/* The questions about queries, on text and on parsed queries. */
#include "analyzer/api/query.h"
#include "analyzer/api/result.h"
#include "xpath/base/map.h"
#include "xpath/syntax/print.h"

enum {
    MAX_QUERIES = 100000
};

typedef struct {
    xpi_ask ask;
    size_t count;
    const char *const *texts; /* or else `parsed` */
    const xpisect_query *const *parsed;
    const xpisect_result *result;
} request;

/* A question with all that its result may need later. */
typedef struct {
    xpisect_query *queries; /* the context comes after them */
    xpi_question question;
    xpi_answer answer;
} asked;

static bool check_request(xpisect *analyzer, const request *job)
{
    if (job->count < (job->ask == XPI_ASK_INTERSECT ? 1 : 2))
        return xpi_refuse(analyzer, "too few queries");
    if (!job->texts && !job->parsed)
        return xpi_refuse(analyzer, "the list of queries is NULL");
    return job->count <= MAX_QUERIES ||
           xpi_fail(analyzer->arena, &analyzer->error.cause, XPI_ERROR_LIMIT, (xpi_span){0},
                    "a question may have at most %d queries", MAX_QUERIES);
}

static bool get_query(xpisect *analyzer, const request *job, size_t index, xpisect_query *query)
{
    if (job->texts)
        return xpi_parse_query(analyzer, analyzer->arena, job->texts[index], (int)index, query);
    if (!job->parsed[index])
        return xpi_refuse(analyzer, "a query is NULL");
    *query = *job->parsed[index];
    return true;
}

static bool pose(xpisect *analyzer, const request *job, asked *posed)
{
    posed->queries = XPI_NEW_ARRAY(analyzer->arena, xpisect_query, job->count + 1);
    const xpi_expr **exprs = XPI_NEW_ARRAY(analyzer->arena, const xpi_expr *, job->count);
    for (size_t i = 0; i < job->count; i++) {
        if (!get_query(analyzer, job, i, &posed->queries[i]))
            return false;
        exprs[i] = posed->queries[i].expr;
    }
    xpisect_query *context = &posed->queries[job->count];
    if (analyzer->context && !xpi_parse_query(analyzer, analyzer->arena, analyzer->context,
                                              XPISECT_CONTEXT_QUERY, context))
        return false;
    posed->question = (xpi_question){.ask = job->ask,
                                     .queries = exprs,
                                     .query_count = job->count,
                                     .context = context->expr,
                                     .world = analyzer->world};
    return true;
}

static void add_texts(xpisect_result *result, const asked *posed)
{
    size_t count = posed->question.query_count;
    for (size_t i = 0; i < count; i++)
        XPI_PUSH(result->arena, &result->queries, posed->queries[i].text);
    result->context = posed->queries[count].text;

    xpi_map seen = {0};
    for (size_t i = 0; i <= count; i++) {
        const xpi_prefixes *prefixes = &posed->queries[i].unbound_prefixes;
        for (size_t j = 0; j < prefixes->count; j++)
            xpi_map_put(result->arena, &seen, prefixes->items[j], NULL);
    }
    for (size_t i = 0; i < seen.entries.count; i++)
        XPI_PUSH(result->arena, &result->unbound_prefixes, seen.entries.items[i].key);
}

static const char *draw_core(const xpisect_result *result)
{
    const asked *posed = result->draw_data;
    return xpi_draw_core(result->arena, &posed->question, &posed->answer.core);
}

static void add_core_queries(xpisect_result *result, const asked *posed)
{
    for (size_t i = 0; i < posed->question.query_count; i++) {
        const xpi_expr *kept = posed->answer.core.queries[i];
        const char *text = NULL;
        if (kept == posed->queries[i].expr || posed->question.ask == XPI_ASK_EQUIV)
            text = posed->queries[i].text;
        else if (kept)
            text = xpi_expr_text(result->arena, kept);
        XPI_PUSH(result->arena, &result->core.queries, text);
    }
    result->draw = draw_core;
    result->draw_data = posed;
}

static bool answer_request(xpisect *analyzer, void *data)
{
    request *job = data;
    asked *posed = XPI_NEW(analyzer->arena, asked);
    if (!check_request(analyzer, job) || !pose(analyzer, job, posed))
        return false;
    posed->answer =
        xpi_decide(analyzer->decider, analyzer->arena, &posed->question, &analyzer->effort);
    bool intersects = job->ask == XPI_ASK_INTERSECT;
    xpisect_result *result =
        xpi_result_of(analyzer, &posed->answer, job->count, intersects ? XPISECT_YES : XPISECT_NO);
    add_texts(result, posed);
    if (result->core.message)
        add_core_queries(result, posed);
    if (result->witness.xml && !intersects)
        result->witness.query = (int)posed->answer.witness.selecting_query;
    job->result = result;
    return true;
}

static const xpisect_result *ask_texts(xpisect *analyzer, xpi_ask ask, const char *const *texts,
                                       size_t count)
{
    request job = {.ask = ask, .count = count, .texts = texts};
    return xpi_enter(analyzer, answer_request, &job) ? job.result : NULL;
}

static const xpisect_result *ask_parsed(xpisect *analyzer, xpi_ask ask,
                                        const xpisect_query *const *parsed, size_t count)
{
    request job = {.ask = ask, .count = count, .parsed = parsed};
    return xpi_enter(analyzer, answer_request, &job) ? job.result : NULL;
}

const xpisect_result *xpisect_intersect(xpisect *analyzer, const char *const *queries, size_t count)
{
    return ask_texts(analyzer, XPI_ASK_INTERSECT, queries, count);
}

const xpisect_result *xpisect_subset(xpisect *analyzer, const char *a, const char *b)
{
    return ask_texts(analyzer, XPI_ASK_COVER, (const char *[]){a, b}, 2);
}

const xpisect_result *xpisect_equiv(xpisect *analyzer, const char *a, const char *b)
{
    return ask_texts(analyzer, XPI_ASK_EQUIV, (const char *[]){a, b}, 2);
}

const xpisect_result *xpisect_cover(xpisect *analyzer, const char *const *queries, size_t count)
{
    return ask_texts(analyzer, XPI_ASK_COVER, queries, count);
}

const xpisect_result *xpisect_intersect_queries(xpisect *analyzer, xpisect_query *const *queries,
                                                size_t count)
{
    return ask_parsed(analyzer, XPI_ASK_INTERSECT, (const xpisect_query *const *)queries, count);
}

const xpisect_result *xpisect_subset_queries(xpisect *analyzer, const xpisect_query *a,
                                             const xpisect_query *b)
{
    return ask_parsed(analyzer, XPI_ASK_COVER, (const xpisect_query *[]){a, b}, 2);
}

const xpisect_result *xpisect_equiv_queries(xpisect *analyzer, const xpisect_query *a,
                                            const xpisect_query *b)
{
    return ask_parsed(analyzer, XPI_ASK_EQUIV, (const xpisect_query *[]){a, b}, 2);
}

const xpisect_result *xpisect_cover_queries(xpisect *analyzer, xpisect_query *const *queries,
                                            size_t count)
{
    return ask_parsed(analyzer, XPI_ASK_COVER, (const xpisect_query *const *)queries, count);
}
