#include "analyzer/lint/api_options.h"

#include <stdlib.h>

enum {
    MAX_JOBS = 256
};

xpisect_lint_options *xpisect_lint_options_new(void)
{
    xpisect_lint_options *options = calloc(1, sizeof *options);
    if (options) {
        options->given = LINT_DEFAULT_OPTIONS;
        xpi_arena_init(&options->arena, &options->trap);
    }
    return options;
}

void xpisect_lint_options_free(xpisect_lint_options *options)
{
    if (options)
        xpi_arena_destroy(&options->arena);
    free(options);
}

bool xpisect_lint_set_level(xpisect_lint_options *options, xpisect_severity level)
{
    if (!options || (unsigned)level > XPISECT_SEVERITY_ERROR)
        return false;
    options->given.level = (lint_severity)level;
    return true;
}

bool xpisect_lint_disable(xpisect_lint_options *options, const char *rule)
{
    lint_check check = rule ? xpi_lint_check_named(rule, strlen(rule)) : LINT_CHECK_COUNT;
    if (!options || check == LINT_CHECK_COUNT)
        return false;
    options->given.disabled |= 1U << check;
    return true;
}

bool xpisect_lint_set_library(xpisect_lint_options *options, bool library)
{
    if (options)
        options->given.is_library = library;
    return options;
}

typedef struct {
    xpi_arena *arena;
    const char *text;
    lint_names *list; /* to add the copy to; may be NULL */
} copying;

static void copy_text(void *data)
{
    copying *job = data;
    job->text = xpi_copy_string(job->arena, job->text);
    if (job->list)
        XPI_PUSH(job->arena, job->list, job->text);
}

/* Returns the options' own copy, or NULL. */
static const char *keep(xpisect_lint_options *options, const char *text, lint_names *list)
{
    copying job = {&options->arena, text, list};
    return text && xpi_trap_run(&options->trap, copy_text, &job) ? job.text : NULL;
}

bool xpisect_lint_add_entry_mode(xpisect_lint_options *options, const char *name)
{
    return options && keep(options, name, &options->given.entry_modes);
}

bool xpisect_lint_add_entry_template(xpisect_lint_options *options, const char *name)
{
    return options && keep(options, name, &options->given.entry_templates);
}

bool xpisect_lint_add_sample(xpisect_lint_options *options, const char *path)
{
    return options && keep(options, path, &options->given.samples);
}

bool xpisect_lint_set_baseline(xpisect_lint_options *options, const char *path)
{
    const char *copy = options ? keep(options, path, NULL) : NULL;
    if (!options || (path && !copy))
        return false;
    options->given.baseline = copy;
    return true;
}

bool xpisect_lint_set_jobs(xpisect_lint_options *options, size_t jobs)
{
    if (!options || jobs < 1 || jobs > MAX_JOBS)
        return false;
    options->given.jobs = jobs;
    return true;
}

bool xpisect_lint_set_progress(xpisect_lint_options *options, lint_progress progress, void *data)
{
    if (!options)
        return false;
    options->given.progress = progress;
    options->given.progress_data = data;
    return true;
}
