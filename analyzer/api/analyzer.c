/* The life of an analyzer, and the way into it. */
#include "analyzer/api/analyzer.h"

#include <stdlib.h>

const char *xpisect_version(void)
{
    return XPISECT_VERSION;
}

static void start_decider(void *data)
{
    xpisect *analyzer = data;
    analyzer->decider = xpi_decider_new(&analyzer->home);
}

xpisect *xpisect_new(void)
{
    xpisect *analyzer = calloc(1, sizeof *analyzer);
    if (!analyzer)
        return NULL;
    xpi_arena_init(&analyzer->home, &analyzer->trap);
    xpi_arena_init(&analyzer->turns[0], &analyzer->trap);
    xpi_arena_init(&analyzer->turns[1], &analyzer->trap);
    analyzer->arena = &analyzer->turns[0];
    if (!xpi_trap_run(&analyzer->trap, start_decider, analyzer)) {
        xpisect_free(analyzer);
        return NULL;
    }
    return analyzer;
}

void xpi_free_kept(xpi_arena *memory)
{
    if (memory)
        xpi_arena_destroy(memory);
    free(memory);
}

void xpisect_free(xpisect *analyzer)
{
    if (!analyzer)
        return;
    xpi_arena_destroy(&analyzer->turns[0]);
    xpi_arena_destroy(&analyzer->turns[1]);
    xpi_arena_destroy(&analyzer->home);
    xpi_free_kept(analyzer->schema_memory);
    xpi_free_kept(analyzer->keys_memory);
    for (size_t i = 0; i < analyzer->prefix_count; i++) {
        free(analyzer->prefixes[i].prefix);
        free(analyzer->prefixes[i].uri);
    }
    free(analyzer->prefixes);
    for (char **catalog = analyzer->catalogs; catalog && *catalog; catalog++)
        free(*catalog);
    free(analyzer->catalogs);
    free(analyzer->context);
    free(analyzer);
}

static void set_error(xpisect *analyzer, xpi_error_code code, const char *message)
{
    analyzer->error =
        (xpisect_error){.cause = {.code = code, .message = message}, .query = XPISECT_NO_QUERY};
}

bool xpi_accept(xpisect *analyzer)
{
    if (analyzer)
        set_error(analyzer, XPI_ERROR_NONE, NULL);
    return analyzer != NULL;
}

bool xpi_refuse(xpisect *analyzer, const char *message)
{
    if (analyzer)
        set_error(analyzer, XPI_ERROR_REQUEST, message);
    return false;
}

bool xpi_lack_memory(xpisect *analyzer)
{
    set_error(analyzer, XPI_ERROR_LIMIT, "out of memory");
    return false;
}

typedef struct {
    xpisect *analyzer;
    bool (*body)(xpisect *analyzer, void *data);
    void *data;
    bool succeeded;
} entry;

static void run_body(void *data)
{
    entry *call = data;
    call->succeeded = call->body(call->analyzer, call->data);
}

bool xpi_enter(xpisect *analyzer, bool (*body)(xpisect *analyzer, void *data), void *data)
{
    if (!xpi_accept(analyzer))
        return false;
    xpi_arena *last = analyzer->arena;
    analyzer->arena = &analyzer->turns[last == &analyzer->turns[0]];
    entry call = {analyzer, body, data, false};
    bool finished = xpi_trap_run(&analyzer->trap, run_body, &call);
    xpi_arena_clear(last);
    if (!finished) {
        xpi_arena_destroy(analyzer->arena);
        return xpi_lack_memory(analyzer);
    }
    return call.succeeded && xpi_accept(analyzer);
}

typedef struct {
    xpi_arena *arena;
    bool (*load)(xpisect *analyzer, xpi_arena *arena, void *data);
    void *data;
} loading;

static void free_kept_later(void *memory)
{
    xpi_free_kept(memory);
}

static bool run_load(xpisect *analyzer, void *data)
{
    loading *job = data;
    if (job->load(analyzer, job->arena, job->data))
        return true;
    /* The error may point into the new arena, which so lasts as long as the error does. */
    xpi_arena *arena = job->arena;
    job->arena = NULL;
    xpi_arena_defer(analyzer->arena, free_kept_later, arena);
    return false;
}

bool xpi_keep(xpisect *analyzer, xpi_arena **memory,
              bool (*load)(xpisect *analyzer, xpi_arena *arena, void *data), void *data)
{
    loading job = {malloc(sizeof *job.arena), load, data};
    if (!job.arena)
        return xpi_lack_memory(analyzer);
    xpi_arena_init(job.arena, &analyzer->trap);
    if (!xpi_enter(analyzer, run_load, &job)) {
        xpi_free_kept(job.arena);
        return false;
    }
    xpi_free_kept(*memory);
    *memory = job.arena;
    return true;
}
