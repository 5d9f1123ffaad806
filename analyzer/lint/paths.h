/* Names of files. */
#ifndef XPISECT_LINT_PATHS_H
#define XPISECT_LINT_PATHS_H
#include "xpath/base/arena.h"

/* Absolute, with no links, `.` or `..`; NULL if there is no such file, with errno set. */
const char *xpi_lint_real_path(xpi_arena *arena, const char *path);
/* Without the last component: "." for a bare name. */
const char *xpi_lint_folder_of(xpi_arena *arena, const char *path);
/* For these two, both paths are real. */
bool xpi_lint_is_under(const char *path, const char *folder);
const char *xpi_lint_relative_path(xpi_arena *arena, const char *path, const char *folder);
/* In any case of letters. `extensions` is such as ".xsl .xslt". */
bool xpi_lint_has_extension(const char *path, const char *extensions);
#endif
