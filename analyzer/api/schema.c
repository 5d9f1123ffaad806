/* The options that name files: the schema, and the catalogs that find it. */
#include "analyzer/api/analyzer.h"
#include "xpath/base/source.h"
#include "xpath/model/dtd.h"

#include <stdlib.h>

static bool add_catalog(xpisect *analyzer, void *data)
{
    const char *path = *(const char **)data;
    if (!path || strcmp(path, "-") == 0)
        return xpi_refuse(analyzer, "a catalog must be a file");
    /* libxml2 would pass over a catalog that it cannot read. */
    xpi_buffer stored = {.arena = analyzer->arena};
    if (!xpi_source_read_bytes(analyzer->arena, path, XPI_MAX_SOURCE_BYTES, &stored,
                               &analyzer->error.cause))
        return false;
    size_t count = 0;
    while (analyzer->catalogs && analyzer->catalogs[count])
        count++;
    char **catalogs = realloc(analyzer->catalogs, (count + 2) * sizeof *catalogs);
    if (!catalogs)
        return xpi_lack_memory(analyzer);
    analyzer->catalogs = catalogs;
    catalogs[count] = strdup(path);
    catalogs[count + 1] = NULL;
    return catalogs[count] || xpi_lack_memory(analyzer);
}

bool xpisect_add_catalog(xpisect *analyzer, const char *path)
{
    return xpi_enter(analyzer, add_catalog, &path);
}

typedef struct {
    const char *path, *root;
} schema_choice;

static bool load_schema(xpisect *analyzer, xpi_arena *arena, void *data)
{
    const schema_choice *choice = data;
    const xpi_schema *schema = NULL;
    if (choice->path) {
        schema = xpi_dtd_read(arena, choice->path, choice->root,
                              (const char *const *)analyzer->catalogs, &analyzer->error.cause);
        if (!schema)
            return false;
    }
    analyzer->world.schema = schema;
    return true;
}

bool xpisect_set_schema(xpisect *analyzer, const char *path, const char *root)
{
    schema_choice choice = {path, root};
    return analyzer && xpi_keep(analyzer, &analyzer->schema_memory, load_schema, &choice);
}
