/* The public functions that read sets of keys and look into them. */
#include "analyzer/keys/api.h"
#include "analyzer/keys/parse.h"
#include "analyzer/keys/world.h"
#include "xpath/model/schema.h"
#include "xpath/model/xml_source.h"
#include "xpath/syntax/parse.h"

xpi_budget xpi_keys_budget(const xpisect *analyzer)
{
    const int64_t about_a_minute = INT64_C(6000000000);
    return xpi_budget_of(analyzer->effort.work ? analyzer->effort.work : about_a_minute,
                         analyzer->effort.seconds);
}

const char *xpi_keys_shortfall(const xpi_budget *budget)
{
    if (!xpi_budget_is_spent(budget))
        return NULL;
    return budget->timed_out ? "the time ran out" : "the budget ran out";
}

typedef struct {
    const char *path, *text; /* one of them */
    const char *root;
    xpisect_keys *keys;
} reading;

static void bind_like(xpi_arena *arena, xpi_key_scope *scope, const xpisect *analyzer,
                      const char *prefix)
{
    const char *uri = xpi_bound_uri(analyzer, prefix, strlen(prefix));
    if (uri)
        xpi_map_put(arena, &scope->prefixes, prefix, xpi_copy_string(arena, uri));
}

static const xpi_key_scope *user_prefixes(xpi_arena *arena, const xpisect *analyzer)
{
    xpi_key_scope *scope = XPI_NEW(arena, xpi_key_scope);
    const xpi_schema *schema = analyzer->world.schema;
    bind_like(arena, scope, analyzer, "");
    for (size_t i = 0; i < analyzer->prefix_count; i++)
        bind_like(arena, scope, analyzer, analyzer->prefixes[i].prefix);
    for (size_t i = 0; schema && i < schema->prefixes.entries.count; i++)
        bind_like(arena, scope, analyzer, schema->prefixes.entries.items[i].key);
    return scope;
}

static bool read_set(xpisect *analyzer, xpi_arena *arena, void *data)
{
    reading *job = data;
    xpi_error *error = &analyzer->error.cause;
    xpi_buffer stored = {.arena = analyzer->arena};
    const xpi_source *source = NULL;
    if (job->text)
        source = xpi_source_decode(arena, NULL, job->text, strlen(job->text), XPI_MAX_SOURCE_BYTES,
                                   error);
    else if (xpi_source_read_bytes(arena, job->path, XPI_MAX_SOURCE_BYTES, &stored, error))
        source = xpi_xml_decode(arena, strcmp(job->path, "-") == 0 ? "<stdin>" : job->path,
                                stored.bytes, stored.length, error);
    const xpi_keys *set =
        source ? xpi_keys_parse(arena, source, user_prefixes(arena, analyzer), job->root, error)
               : NULL;
    if (!set)
        return false;
    job->keys = XPI_NEW(arena, xpisect_keys);
    *job->keys = (xpisect_keys){*set, arena};
    return true;
}

static xpisect_keys *new_set(xpisect *analyzer, reading job)
{
    xpi_arena *memory = NULL;
    if (!analyzer || (!job.path && !job.text))
        xpi_refuse(analyzer, "the keys must not be NULL");
    else if (xpi_keep(analyzer, &memory, read_set, &job))
        memory->trap = NULL; /* it may outlive the analyzer */
    return memory ? job.keys : NULL;
}

xpisect_keys *xpisect_keys_read(xpisect *analyzer, const char *path, const char *root)
{
    return new_set(analyzer, (reading){.path = path, .root = root});
}

xpisect_keys *xpisect_keys_parse(xpisect *analyzer, const char *text, const char *root)
{
    return new_set(analyzer, (reading){.text = text, .root = root});
}

void xpisect_keys_free(xpisect_keys *keys)
{
    if (keys)
        xpi_free_kept(keys->memory);
}

static bool restrict_world(xpisect *analyzer, xpi_arena *arena, void *data)
{
    reading *job = data;
    if (job->path && !read_set(analyzer, arena, job))
        return false;
    xpi_keys_restrict(arena, job->path ? &job->keys->set : NULL, &analyzer->world);
    return true;
}

bool xpisect_set_keys(xpisect *analyzer, const char *path)
{
    return analyzer &&
           xpi_keep(analyzer, &analyzer->keys_memory, restrict_world, &(reading){.path = path});
}

const xpisect_keys *xpisect_keys_in_force(const xpisect *analyzer)
{
    return analyzer ? analyzer->world.admit_data : NULL;
}

size_t xpisect_keys_count(const xpisect_keys *keys)
{
    return keys ? keys->set.list.count : 0;
}

const char *xpisect_keys_text(const xpisect_keys *keys, size_t key)
{
    return key < xpisect_keys_count(keys) ? keys->set.list.items[key]->text : NULL;
}

const char *xpisect_keys_file(const xpisect_keys *keys, size_t key)
{
    return key < xpisect_keys_count(keys) ? keys->set.list.items[key]->file : NULL;
}

size_t xpisect_keys_line(const xpisect_keys *keys, size_t key)
{
    return key < xpisect_keys_count(keys) ? keys->set.list.items[key]->line : 0;
}

bool xpisect_keys_namespace(const xpisect_keys *keys, size_t index, const char **prefix,
                            const char **uri)
{
    for (size_t i = 0; keys && i < keys->set.scope.prefixes.entries.count; i++) {
        const xpi_map_entry *entry = &keys->set.scope.prefixes.entries.items[i];
        bool is_bound = !xpi_starts_with(entry->value, XPI_UNBOUND_NAMESPACE);
        if (is_bound && index-- == 0) {
            XPI_GIVE(prefix, entry->key);
            XPI_GIVE(uri, entry->value);
            return true;
        }
    }
    return false;
}

bool xpisect_keys_omission(const xpisect_keys *keys, size_t index, const char **name,
                           const char **reason, const char **file, size_t *line)
{
    if (!keys || index >= keys->set.omissions.count)
        return false;
    const xpi_key_omission *omission = &keys->set.omissions.items[index];
    XPI_GIVE(name, omission->name);
    XPI_GIVE(reason, omission->reason);
    XPI_GIVE(file, omission->file);
    XPI_GIVE(line, omission->line);
    return true;
}
