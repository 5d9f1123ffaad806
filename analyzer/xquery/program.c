/* Loading modules. Only local files are read. */
#include "analyzer/xquery/program.h"

#include "xpath/base/unicode.h"
#include "xpath/syntax/functions.h"
#include "xpath/syntax/static_reads.h"

#include <errno.h>
#include <strings.h>
#include <sys/stat.h>

enum {
    MAX_MODULES = 1000
};

typedef struct {
    xpi_program *program;
    const xpi_static_context *names;
    xpi_map files;      /* to xpi_unit, by device and inode */
    xpi_map variables;  /* a set */
    xpi_map namespaces; /* of the library modules, to one of each */
    xpi_error *error;
} loader;

static const char *routine_key(xpi_arena *arena, xpi_name name, size_t arity)
{
    return xpi_format(arena, "%s#%zu %s", name.local, arity, name.uri);
}

bool xpi_is_built_in(xpi_name name)
{
    static const char *const namespaces[] = {XPI_FN_NAMESPACE, XPI_XS_NAMESPACE, XPI_MATH_NAMESPACE,
                                             XPI_MAP_NAMESPACE, XPI_ARRAY_NAMESPACE};
    for (size_t i = 0; i < XPI_COUNT_OF(namespaces); i++)
        if (xpi_same_text(name.uri, namespaces[i]))
            return true;
    return false;
}

const xpi_name *xpi_function_named_by(const xpi_expr *expr)
{
    if (xpi_is_form(expr, XPI_FORM_PARTIAL_CALL) || xpi_is_form(expr, XPI_FORM_FUNCTION_NAME))
        return &expr->extended->name;
    return expr->kind == XPI_EXPR_CALL ? &expr->function : NULL;
}

static size_t arity_of(const xpi_expr *expr)
{
    return xpi_is_form(expr, XPI_FORM_FUNCTION_NAME) ? expr->extended->arity : expr->operand_count;
}

xpi_routine *xpi_routine_of(const xpi_program *program, const xpi_expr *expr)
{
    const xpi_name *name = xpi_function_named_by(expr);
    if (!name || xpi_is_built_in(*name))
        return NULL;
    return xpi_map_get(&program->routines, routine_key(program->arena, *name, arity_of(expr)));
}

static bool refuse(const loader *load, const xpi_unit *unit, xpi_error_code code, xpi_span span,
                   const char *message)
{
    return xpi_source_fail(load->program->arena, unit->source, load->error, code, span, "%s",
                           message);
}

static bool declare_function(loader *load, const xpi_unit *unit,
                             const xpi_function_declaration *function)
{
    xpi_program *program = load->program;
    if (xpi_is_built_in(function->name) || !*function->name.uri)
        return refuse(load, unit, XPI_ERROR_SYNTAX, function->span,
                      "a function needs a namespace of its own; give it the prefix local:");
    const char *key =
        routine_key(program->arena, function->name, function->signature->binding_count);
    if (xpi_map_get(&program->routines, key))
        return refuse(load, unit, XPI_ERROR_SYNTAX, function->span,
                      "this function is declared twice");
    xpi_routine *routine = XPI_NEW(program->arena, xpi_routine);
    *routine = (xpi_routine){function, unit, .index = program->routines.entries.count};
    xpi_map_put(program->arena, &program->routines, key, routine);
    return true;
}

static bool declare_all(loader *load, const xpi_unit *unit)
{
    xpi_arena *arena = load->program->arena;
    const xpi_module *module = unit->module;
    for (size_t i = 0; i < module->functions.count; i++)
        if (!declare_function(load, unit, &module->functions.items[i]))
            return false;
    for (size_t i = 0; i < module->variables.count; i++) {
        const xpi_variable_declaration *variable = &module->variables.items[i];
        const char *key = xpi_variable_key(arena, variable->name);
        if (xpi_map_find(&load->variables, key, strlen(key)))
            return refuse(load, unit, XPI_ERROR_SYNTAX, variable->span,
                          "this variable is declared twice");
        xpi_map_put(arena, &load->variables, key, NULL);
    }
    return true;
}

/* Files are read as Unicode. A processor that heeds another declaration sees other characters. */
static bool check_encoding(const loader *load, const xpi_unit *unit)
{
    const xpi_source *source = unit->source;
    const char *declared = unit->module->encoding;
    if (!declared || !source->name || strncasecmp(declared, "UTF", strlen("UTF")) == 0 ||
        xpi_utf8_count(source->text, source->length) == source->length)
        return true;
    return refuse(load, unit, XPI_ERROR_FILE, unit->module->encoding_span,
                  "text beyond ASCII is read only as Unicode; save the file as UTF-8, and declare "
                  "that");
}

static xpi_unit *add_unit(loader *load, const xpi_source *source)
{
    xpi_program *program = load->program;
    xpi_unit *unit = XPI_NEW(program->arena, xpi_unit);
    unit->source = source;
    unit->module =
        xpi_parse_module(program->arena, source->text, source->length, load->names, load->error);
    if (!unit->module) {
        xpi_source_locate(program->arena, source, load->error);
        return NULL;
    }
    if (unit->module->changes_comparisons)
        program->changes_comparisons = true;
    if (unit->module->has_inner_namespaces)
        program->varying_context |= XPI_STATIC_ALL & ~XPI_STATIC_BASE_URI;
    if (program->units.count > 0)
        program->varying_context = XPI_STATIC_ALL;
    if (unit->module->uri)
        xpi_map_put(program->arena, &load->namespaces, unit->module->uri, unit);
    XPI_PUSH(program->arena, &program->units, unit);
    return check_encoding(load, unit) && declare_all(load, unit) ? unit : NULL;
}

static int hex_value(char digit)
{
    static const char digits[] = "0123456789abcdef";
    const char *found = digit > ' ' ? strchr(digits, digit | 0x20) : NULL;
    return found ? (int)(found - digits) : -1;
}

/* The path that a location stands for, or NULL if it is a URI of something else than a file. */
static const char *path_of(xpi_arena *arena, const char *importer, const char *location)
{
    if (xpi_starts_with(location, "file:///"))
        location += strlen("file://");
    else if (xpi_starts_with(location, "file:"))
        location += strlen("file:");
    else if (location[strcspn(location, ":/")] == ':')
        return NULL;
    xpi_buffer path = {.arena = arena};
    const char *slash = importer ? strrchr(importer, '/') : NULL;
    if (*location != '/' && slash)
        xpi_append_bytes(&path, importer, (size_t)(slash - importer) + 1);
    for (const char *at = location; *at; at++) {
        if (*at == '%' && hex_value(at[1]) > 0 && hex_value(at[2]) >= 0) {
            xpi_append_char(&path, (char)(hex_value(at[1]) << 4 | hex_value(at[2])));
            at += 2;
        } else {
            xpi_append_char(&path, *at);
        }
    }
    return xpi_same_text(path.bytes, "-") ? "./-" : xpi_buffer_text(&path);
}

static size_t file_index(loader *load, const struct stat *file)
{
    uint64_t identity[] = {file->st_dev, file->st_ino};
    return xpi_map_intern(load->program->arena, &load->files, identity, sizeof identity);
}

/* By binding its prefix to its namespace, the user says that the processor provides a module. */
static bool is_provided(const loader *load, const xpi_import *import)
{
    const xpi_static_context *names = load->names;
    return import->prefix && names->resolve_prefix &&
           xpi_same_text(names->resolve_prefix(names->data, import->prefix), import->uri);
}

static bool load_import(loader *load, const xpi_unit *importer, const xpi_import *import)
{
    xpi_arena *arena = load->program->arena;
    const char *path = path_of(arena, importer->source->name, import->location);
    if (!path && is_provided(load, import))
        return true;
    struct stat file;
    const char *obstacle = NULL;
    if (!path)
        obstacle = "only local files are read; keep a copy beside the query";
    else if (stat(path, &file) != 0)
        obstacle = errno == ENOENT ? "there is no such file" : "it cannot be opened";
    else if (!S_ISREG(file.st_mode))
        obstacle = "it is not a regular file";
    if (obstacle)
        return refuse(load, importer, XPI_ERROR_FILE, import->span,
                      xpi_format(arena, "cannot import the module at %s: %s",
                                 path ? path : import->location, obstacle));
    size_t index = file_index(load, &file);
    xpi_unit *unit = load->files.entries.items[index].value;
    if (!unit) {
        if (load->program->units.count == MAX_MODULES)
            return refuse(load, importer, XPI_ERROR_LIMIT, import->span,
                          "the query has more than 1,000 modules");
        const xpi_source *source = xpi_source_read(arena, path, XPI_MAX_SOURCE_BYTES, load->error);
        unit = source ? add_unit(load, source) : NULL;
        load->files.entries.items[index].value = unit;
    }
    if (unit && !xpi_same_text(unit->module->uri, import->uri))
        return refuse(load, importer, XPI_ERROR_FILE, import->span,
                      xpi_format(arena, "%s is not a library module with the namespace %s", path,
                                 import->uri));
    return unit != NULL;
}

/* An import with no location is met if another one has loaded a module of that namespace. */
static bool check_bare_import(const loader *load, const xpi_unit *importer,
                              const xpi_import *import)
{
    const xpi_program *program = load->program;
    if (xpi_map_get(&load->namespaces, import->uri) || is_provided(load, import))
        return true;
    return refuse(load, importer, XPI_ERROR_FILE, import->span,
                  xpi_format(program->arena,
                             "cannot find the module %s; say where it is with at \"FILE\", or bind "
                             "its prefix with --ns if your processor provides it",
                             import->uri));
}

/* Those with a location, or those without. The list of units grows meanwhile. */
static bool follow_imports(loader *load, bool located)
{
    for (size_t i = 0; i < load->program->units.count; i++) {
        const xpi_unit *unit = load->program->units.items[i];
        for (size_t j = 0; j < unit->module->imports.count; j++) {
            const xpi_import *import = &unit->module->imports.items[j];
            if ((import->location != NULL) != located)
                continue;
            if (!(located ? load_import(load, unit, import)
                          : check_bare_import(load, unit, import)))
                return false;
        }
    }
    return true;
}

/* A function in another namespace may be one that a processor provides. */
static bool is_known_function(const loader *load, const xpi_expr *expr, xpi_name name)
{
    if (xpi_is_built_in(name))
        return xpi_is_built_in_function(name, arity_of(expr));
    return xpi_routine_of(load->program, expr) ||
           (*name.uri && !xpi_same_text(name.uri, XPI_LOCAL_NAMESPACE) &&
            !xpi_map_get(&load->namespaces, name.uri));
}

/* A variable that nothing declares may be one that a processor provides, but not if the module
 * binds that name elsewhere. */
static bool is_out_of_scope(const loader *load, const xpi_unit *unit, const xpi_expr *variable)
{
    if (variable->variable.binding)
        return false;
    const char *key = xpi_variable_key(load->program->arena, variable->variable.name);
    return !xpi_map_find(&load->variables, key, strlen(key)) &&
           xpi_map_find(&unit->module->local_names, key, strlen(key));
}

/* `expr` may be NULL. */
static bool check_references(const loader *load, const xpi_unit *unit, const xpi_expr *expr)
{
    if (!expr)
        return true;
    const xpi_name *function = xpi_function_named_by(expr);
    if (function && !is_known_function(load, expr, *function))
        return refuse(load, unit, XPI_ERROR_SYNTAX, expr->span,
                      xpi_format(load->program->arena,
                                 "there is no function %s with %zu argument%s", function->local,
                                 arity_of(expr), arity_of(expr) == 1 ? "" : "s"));
    if (expr->kind == XPI_EXPR_VARIABLE && is_out_of_scope(load, unit, expr))
        return refuse(load, unit, XPI_ERROR_SYNTAX, expr->span,
                      "this variable is not in scope here; if it comes from outside, declare it "
                      "as external");
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!check_references(load, unit, expr->operands[i]))
            return false;
    return true;
}

static bool check_unit(const loader *load, const xpi_unit *unit)
{
    const xpi_module *module = unit->module;
    for (size_t i = 0; i < module->variables.count; i++)
        if (!check_references(load, unit, module->variables.items[i].value))
            return false;
    for (size_t i = 0; i < module->functions.count; i++)
        if (!check_references(load, unit, module->functions.items[i].body))
            return false;
    return check_references(load, unit,
                            module->context_item ? module->context_item->value : NULL) &&
           check_references(load, unit, module->body);
}

xpi_program *xpi_program_load(xpi_arena *arena, const xpi_source *source,
                              const xpi_static_context *names, xpi_error *error)
{
    xpi_program *program = XPI_NEW(arena, xpi_program);
    program->arena = arena;
    loader load = {.program = program, .names = names, .error = error};
    xpi_unit *first = add_unit(&load, source);
    if (!first)
        return NULL;
    struct stat file;
    if (source->name && stat(source->name, &file) == 0) {
        size_t index = file_index(&load, &file);
        load.files.entries.items[index].value = first;
    }
    if (!follow_imports(&load, true) || !follow_imports(&load, false))
        return NULL;
    for (size_t i = 0; i < program->units.count; i++)
        if (!check_unit(&load, program->units.items[i]))
            return NULL;
    xpi_find_effects(program);
    return program;
}
