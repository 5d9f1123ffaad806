/* Finding and loading modules. */
#include "analyzer/lint/paths.h"
#include "analyzer/lint/run.h"
#include "analyzer/lint/schematron.h"
#include "analyzer/lint/xslt.h"
#include "xpath/model/xml_session.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#define XML_EXTENSIONS ".xsl .xslt .sch"
#define XQUERY_EXTENSIONS ".xq .xql .xqm .xqy .xqu .xquery"

typedef struct {
    lint_run *run;
    const char *here;  /* the working folder; may be NULL */
    lint_names nearby; /* folders */
    size_t first;      /* of the modules being loaded */
} loader;

void xpi_lint_add_problem(lint_run *run, xpi_error error, bool is_fatal)
{
    const char *key = xpi_format(run->arena, "%s:%u:%u:%s", error.file ? error.file : "",
                                 error.line, error.column, error.message);
    if (xpi_map_get(&run->problems_seen, key))
        return;
    xpi_map_put(run->arena, &run->problems_seen, key, run);
    XPI_PUSH(run->arena, &run->problems, (lint_problem){error, is_fatal});
}

void xpi_lint_problem_at(lint_run *run, lint_place place, bool is_fatal, const char *format, ...)
{
    xpi_buffer message = {.arena = run->arena};
    va_list arguments;
    va_start(arguments, format);
    xpi_vappendf(&message, format, arguments);
    va_end(arguments);
    xpi_error error = {
        .code = XPI_ERROR_FILE, .message = xpi_buffer_text(&message), .span = place.span};
    xpi_source_locate(run->arena, place.module->source, &error);
    xpi_lint_add_problem(run, error, is_fatal);
}

static void refuse(loader *self, const char *path, const char *message)
{
    xpi_lint_add_problem(
        self->run, (xpi_error){.code = XPI_ERROR_FILE, .message = message, .file = path}, true);
}

static void refuse_by_errno(loader *self, const char *path)
{
    char cause[256] = "";
    strerror_r(errno, cause, sizeof cause);
    refuse(self, path, xpi_format(self->run->arena, "cannot read it: %s", cause));
}

static lint_module *module_at(loader *self, const char *path, const char *real_path)
{
    lint_run *run = self->run;
    lint_module *module = xpi_map_get(&run->modules_by_path, real_path);
    if (module)
        return module;
    module = XPI_NEW(run->arena, lint_module);
    module->path = path;
    module->real_path = real_path;
    module->is_third_party = true;
    xpi_map_put(run->arena, &run->modules_by_path, real_path, module);
    XPI_PUSH(run->arena, &run->modules, module);
    return module;
}

static void list_file(loader *self, const char *path, bool is_named)
{
    const char *real_path = xpi_lint_real_path(self->run->arena, path);
    lint_module *module = module_at(self, path, real_path && strcmp(path, "-") ? real_path : path);
    module->is_listed = true;
    module->is_named |= is_named;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void close_folder(void *folder)
{
    closedir(folder);
}

static lint_names paths_in(loader *self, const char *folder)
{
    xpi_arena *arena = self->run->arena;
    xpi_arena *holder = xpi_arena_child(arena);
    lint_names paths = {0};
    DIR *listing = opendir(folder);
    if (!listing) {
        refuse_by_errno(self, folder);
        return paths;
    }
    xpi_arena_defer(holder, close_folder, listing);
    const char *separator = folder[strlen(folder) - 1] == '/' ? "" : "/";
    if (strcmp(folder, ".") == 0)
        folder = separator = "";
    for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing))
        if (entry->d_name[0] != '.')
            XPI_PUSH(arena, &paths, xpi_format(arena, "%s%s%s", folder, separator, entry->d_name));
    xpi_arena_destroy(holder);
    if (paths.count > 1)
        qsort((void *)paths.items, paths.count, sizeof *paths.items, compare_names);
    return paths;
}

/* A link to a folder is not followed, so the walk ends. */
static void list_folder(loader *self, const char *folder)
{
    lint_names paths = paths_in(self, folder);
    for (size_t i = 0; i < paths.count; i++) {
        const char *path = paths.items[i];
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            list_folder(self, path);
        else if (xpi_lint_has_extension(path, XML_EXTENSIONS " " XQUERY_EXTENSIONS) &&
                 stat(path, &status) == 0 && S_ISREG(status.st_mode))
            list_file(self, path, false);
    }
}

static void list_operand(loader *self, const char *path)
{
    xpi_arena *arena = self->run->arena;
    struct stat status = {0};
    if (strcmp(path, "-") != 0 && stat(path, &status) != 0) {
        refuse_by_errno(self, path);
        return;
    }
    bool is_folder = S_ISDIR(status.st_mode);
    const char *folder =
        xpi_lint_real_path(arena, is_folder ? path : xpi_lint_folder_of(arena, path));
    if (folder)
        XPI_PUSH(arena, &self->nearby, folder);
    if (is_folder)
        list_folder(self, path);
    else
        list_file(self, path, true);
}

/* Unlike `.sch`, these extensions have no other use. */
static bool is_meant_as_xslt(const lint_module *module)
{
    return xpi_lint_has_extension(module->path, ".xsl .xslt");
}

static bool is_wanted(const lint_element *root)
{
    return xpi_lint_is_stylesheet(root) || xpi_lint_is_schematron(root) ||
           !root->module->is_listed || is_meant_as_xslt(root->module);
}

static void read_module(lint_worker *worker, lint_module *module)
{
    xpi_arena *arena = worker->arena;
    if (module->is_listed && xpi_lint_has_extension(module->path, XQUERY_EXTENSIONS)) {
        module->source =
            xpi_source_read(arena, module->path, XPI_MAX_SOURCE_BYTES, &module->failure);
        module->language = module->source ? LINT_XQUERY : LINT_UNREADABLE;
        return;
    }
    module->source = xpi_xml_load(arena, module->path, &module->failure);
    if (module->source)
        module->root =
            xpi_lint_read_document(arena, module, module->source, worker->run->options->catalogs,
                                   is_wanted, &module->failure);
    if (!module->root)
        return;
    module->language = LINT_UNRELATED;
    if (xpi_lint_is_stylesheet(module->root)) {
        module->language = LINT_XSLT;
        xpi_lint_compile_xslt(arena, worker->scratch, module);
    } else if (xpi_lint_is_schematron(module->root)) {
        module->language = LINT_SCHEMATRON;
        xpi_lint_find_schematron_links(arena, module);
    }
}

static void load_module(lint_worker *worker, void *data, size_t index)
{
    const loader *self = data;
    read_module(worker, self->run->modules.items[self->first + index]);
}

/* The file that references on the element are relative to, given xml:base. */
static const char *base_of(loader *self, const lint_element *element)
{
    const char *base = element->parent ? base_of(self, element->parent) : element->module->path;
    const xpi_xml_attribute *moved = xpi_lint_attribute_in(element, XPI_XML_NAMESPACE, "base");
    if (!moved || !base)
        return base;
    return xpi_xml_resolve(self->run->arena, self->run->options->catalogs, base, NULL,
                           moved->value);
}

static void resolve_link(loader *self, const lint_module *module, lint_link *link)
{
    xpi_arena *arena = self->run->arena;
    const char *base = base_of(self, link->element);
    if (link->href && base)
        link->path = xpi_xml_resolve(arena, self->run->options->catalogs, base, NULL, link->href);
    const char *real_path = link->path ? xpi_lint_real_path(arena, link->path) : NULL;
    struct stat status;
    if (!real_path || stat(real_path, &status) != 0 || !S_ISREG(status.st_mode))
        return;
    /* What the module refers to is relative to the path as given, even if that is a link. */
    const char *folder = xpi_lint_real_path(arena, xpi_lint_folder_of(arena, link->path));
    const char *name = strrchr(link->path, '/');
    const char *shown = real_path;
    if (folder)
        shown = xpi_format(arena, "%s/%s", folder[1] ? folder : "", name ? name + 1 : link->path);
    if (*link->path != '/' && self->here)
        shown = xpi_lint_relative_path(arena, shown, self->here);
    link->target = module_at(self, shown, real_path);
    if (link->target != module)
        *(link->kind == LINT_IMPORT ? &link->target->is_imported : &link->target->is_included) =
            true;
}

static bool is_relative(const char *href)
{
    return *href != '/' && href[strcspn(href, ":/")] != ':';
}

static void mark_ownership(loader *self)
{
    lint_run *run = self->run;
    XPI_VECTOR(lint_module *) own = {0};
    for (size_t i = 0; i < run->modules.count; i++) {
        lint_module *module = run->modules.items[i];
        module->is_nearby = module->is_listed;
        for (size_t j = 0; j < self->nearby.count && !module->is_nearby; j++)
            module->is_nearby = xpi_lint_is_under(module->real_path, self->nearby.items[j]);
        module->is_third_party = !module->is_nearby;
        if (module->is_nearby)
            XPI_PUSH(run->arena, &own, module);
    }
    for (size_t i = 0; i < own.count; i++)
        for (size_t j = 0; j < own.items[i]->links.count; j++) {
            const lint_link *link = &own.items[i]->links.items[j];
            if (link->target && link->target->is_third_party && is_relative(link->href)) {
                link->target->is_third_party = false;
                XPI_PUSH(run->arena, &own, link->target);
            }
        }
}

static void report_link(loader *self, const lint_module *module, const lint_link *link)
{
    const char *cause = NULL;
    if (!link->href)
        cause = "its name is not known until the stylesheet is compiled";
    else if (!link->target && strchr(link->href, '#'))
        cause = "a stylesheet inside another document is not read";
    else if (!link->path)
        cause = "it is no local file, and no catalog maps it to one";
    else if (!link->target)
        cause = "there is no such file";
    else if (link->target->language == LINT_UNREADABLE)
        cause = "it cannot be read";
    else if (link->target->language != module->language && module->language == LINT_XSLT)
        cause = "it is not a stylesheet";
    if (cause)
        xpi_lint_problem_at(self->run, xpi_lint_place_of_element(link->element), false,
                            "cannot load %s, as %s; nothing is claimed that it could change",
                            link->href ? link->href : "this module", cause);
}

static void report_module(loader *self, const lint_module *module)
{
    if (module->language == LINT_UNREADABLE) {
        xpi_error error = module->failure;
        error.file = error.file ? error.file : module->path;
        xpi_lint_add_problem(self->run, error, module->is_listed);
    } else if (module->language == LINT_UNRELATED &&
               (module->is_named || (module->is_listed && is_meant_as_xslt(module)))) {
        xpi_lint_problem_at(self->run, xpi_lint_place_of_element(module->root), module->is_named,
                            "this is neither XSLT nor Schematron: its document element is <%s> in "
                            "%s%s",
                            module->root->name.local, *module->root->name.uri ? "" : "no namespace",
                            module->root->name.uri);
    }
    for (size_t i = 0; i < module->links.count; i++)
        report_link(self, module, &module->links.items[i]);
}

void xpi_lint_load(lint_run *run, const char *const *paths, size_t count)
{
    loader self = {.run = run, .here = xpi_lint_real_path(run->arena, ".")};
    for (size_t i = 0; i < count; i++)
        list_operand(&self, paths[i]);
    if (run->modules.count == 0 && run->problems.count == 0)
        refuse(&self, paths[0],
               "no file to lint here; looked for " XML_EXTENSIONS " " XQUERY_EXTENSIONS);
    while (self.first < run->modules.count) {
        size_t end = run->modules.count;
        xpi_lint_share_out(run, end - self.first, load_module, &self);
        for (; self.first < end; self.first++) {
            lint_module *module = run->modules.items[self.first];
            for (size_t i = 0; i < module->links.count; i++)
                resolve_link(&self, module, &module->links.items[i]);
        }
    }
    mark_ownership(&self);
    for (size_t i = 0; i < run->modules.count; i++)
        report_module(&self, run->modules.items[i]);
}
