#include "tests/schema/fixture.h"

#include <stdlib.h>
#include <unistd.h>

xpi_arena arena;
xpi_decider *decider;
static xpi_arena home;

void set_up(void)
{
    xpi_arena_init(&arena, NULL);
    xpi_arena_init(&home, NULL);
    decider = xpi_decider_new(&home);
}

void tear_down(void)
{
    xpi_arena_destroy(&arena);
    xpi_arena_destroy(&home);
}

const xpi_schema *read_dtd(const char *text, const char *root, xpi_error *error)
{
    const char *folder = getenv("TMPDIR");
    char *path =
        xpi_copy_string(&arena, xpi_format(&arena, "%s/xpisect-XXXXXX", folder ? folder : "/tmp"));
    int file = mkstemp(path);
    cr_assert(file >= 0 && write(file, text, strlen(text)) == (ssize_t)strlen(text));
    close(file);
    const xpi_schema *schema = xpi_dtd_read(&arena, path, root, NULL, error);
    unlink(path);
    return schema;
}
