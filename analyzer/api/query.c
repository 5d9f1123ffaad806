#include "analyzer/api/query.h"

#include "xpath/base/map.h"
#include "xpath/syntax/inspect.h"

typedef struct {
    const xpisect *analyzer;
    xpi_arena *arena;
    xpi_map uris; /* the copies, by prefix */
} resolver;

static const char *resolve_prefix(void *data, const char *prefix)
{
    resolver *names = data;
    const char *uri = xpi_bound_uri(names->analyzer, prefix, strlen(prefix));
    if (!uri || !*uri)
        return NULL;
    xpi_map_entry *copy = xpi_map_insert(names->arena, &names->uris, prefix, strlen(prefix));
    if (!copy->value)
        copy->value = xpi_copy_string(names->arena, uri);
    return copy->value;
}

static const char *name_of_sort(unsigned sorts)
{
    switch (sorts) {
    case XPI_YIELDS_BOOLEANS:
        return "a boolean, not nodes; to ask where it holds, write self::node()[...]";
    case XPI_YIELDS_NUMBERS:
        return "a number, not nodes";
    case XPI_YIELDS_STRINGS:
        return "a string, not nodes";
    default:
        return "values, not nodes";
    }
}

static bool check_yields_nodes(xpi_arena *arena, const xpi_expr *expr, xpi_error *error)
{
    unsigned sorts = xpi_expr_yields(expr);
    return sorts == 0 || (sorts & XPI_YIELDS_NODES) ||
           xpi_fail(arena, error, XPI_ERROR_TYPE, expr->span, "the expression yields %s",
                    name_of_sort(sorts));
}

bool xpi_parse_query(xpisect *analyzer, xpi_arena *arena, const char *text, int index,
                     xpisect_query *query)
{
    if (!text)
        return xpi_refuse(analyzer, "a query is NULL");
    /* One byte past the limit is enough for the parser to refuse it. */
    size_t length = strnlen(text, (size_t)XPI_MAX_QUERY_BYTES + 1);
    *query = (xpisect_query){.text = xpi_copy_text(arena, text, length)};
    resolver names = {.analyzer = analyzer, .arena = arena};
    xpi_static_context scope = {.version = analyzer->world.version,
                                .resolve_prefix = resolve_prefix,
                                .data = &names,
                                .default_element_namespace = resolve_prefix(&names, ""),
                                .unbound_prefixes = &query->unbound_prefixes};
    xpi_error *error = &analyzer->error.cause;
    bool is_pattern = analyzer->reads_patterns && index != XPISECT_CONTEXT_QUERY;
    query->expr = is_pattern ? xpi_parse_pattern(arena, query->text, length, &scope, error)
                             : xpi_parse_xpath(arena, query->text, length, &scope, error);
    if (query->expr && (is_pattern || check_yields_nodes(arena, query->expr, error)))
        return true;
    analyzer->error.query = index;
    analyzer->error.text = query->text;
    return false;
}

/* What xpisect_query_new() hands out. */
typedef struct {
    xpisect_query query;
    xpi_arena *memory;
} owned_query;

typedef struct {
    const char *text;
    owned_query *owned;
} parsing;

static bool parse_owned(xpisect *analyzer, xpi_arena *arena, void *data)
{
    parsing *job = data;
    job->owned = XPI_NEW(arena, owned_query);
    return xpi_parse_query(analyzer, arena, job->text, 0, &job->owned->query);
}

xpisect_query *xpisect_query_new(xpisect *analyzer, const char *text)
{
    parsing job = {.text = text};
    xpi_arena *memory = NULL;
    if (!analyzer || !xpi_keep(analyzer, &memory, parse_owned, &job))
        return NULL;
    memory->trap = NULL;
    job.owned->memory = memory;
    return &job.owned->query;
}

void xpisect_query_free(xpisect_query *query)
{
    if (query)
        xpi_free_kept(((owned_query *)query)->memory);
}
