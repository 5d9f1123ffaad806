#include "analyzer/lint/paths.h"

#include "analyzer/lint/document.h"

#include <limits.h>
#include <stdlib.h>
#include <strings.h>

const char *xpi_lint_real_path(xpi_arena *arena, const char *path)
{
    char real[PATH_MAX];
    return realpath(path, real) ? xpi_copy_string(arena, real) : NULL;
}

const char *xpi_lint_folder_of(xpi_arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash)
        return ".";
    return slash == path ? "/" : xpi_copy_text(arena, path, (size_t)(slash - path));
}

bool xpi_lint_is_under(const char *path, const char *folder)
{
    size_t length = strlen(folder);
    return length == 1 || (strncmp(path, folder, length) == 0 && path[length] == '/');
}

const char *xpi_lint_relative_path(xpi_arena *arena, const char *path, const char *folder)
{
    if (*path != '/')
        return path;
    xpi_buffer out = {.arena = arena};
    for (; !xpi_lint_is_under(path, folder); folder = xpi_lint_folder_of(arena, folder))
        xpi_append(&out, "../");
    xpi_append(&out, path + strlen(folder) + (strlen(folder) > 1));
    return xpi_buffer_text(&out);
}

bool xpi_lint_has_extension(const char *path, const char *extensions)
{
    const char *dot = strrchr(path, '.');
    for (size_t length = 0; dot && (length = xpi_lint_next_word(&extensions)) > 0;
         extensions += length)
        if (strlen(dot) == length && strncasecmp(dot, extensions, length) == 0)
            return true;
    return false;
}
