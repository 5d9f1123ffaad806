/* The two passes over a program. */
#include "analyzer/xquery/walk.h"
#include "xpath/syntax/build.h"

#include <stdlib.h>

enum {
    CALL_WORK = 100 * 1000,
    DETAIL = 10 * 1000 * 1000
};

static xpi_walk new_walk(xpi_program *program, const xpi_xquery_options *options)
{
    xpi_arena *arena = program->arena;
    return (xpi_walk){.arena = arena,
                      .scratch = xpi_arena_child(arena),
                      .program = program,
                      .options = options,
                      .calls = XPI_NEW_ARRAY(arena, xpi_calls, program->routines.entries.count),
                      .allowance = xpi_allowance_of(options)};
}

static xpi_estimate given_context(xpi_walk *walk)
{
    xpi_arena *arena = walk->arena;
    const xpi_xquery_options *options = walk->options;
    if (!options->context && !options->world.schema)
        return xpi_anything();
    if (!options->context)
        return xpi_nodes_of(
            arena, xpi_origin_of(arena, XPI_FROM_INPUT, (xpi_node_test){.kinds = XPI_KINDS_ALL}));
    /* It is walked like a call: it has no place in the module. */
    xpi_estimate root = xpi_nodes_of(arena, xpi_document_origin(arena, XPI_FROM_INPUT, NULL));
    const xpi_unit *unit = walk->unit;
    walk->unit = NULL;
    walk->call_depth++;
    xpi_estimate nodes = xpi_walk_each(walk, &root, options->context);
    walk->call_depth--;
    walk->unit = unit;
    return xpi_is_nothing(&nodes) ? xpi_anything() : nodes;
}

/* `given` is what the variable holds if it is set from outside. */
static xpi_estimate declared_value(xpi_walk *walk, const xpi_variable_declaration *variable,
                                   xpi_estimate given)
{
    if (!variable->value)
        return xpi_with_type(walk->arena, given, variable->type);
    xpi_estimate value = xpi_walk_expr(walk, variable->value);
    if (variable->is_external)
        value = xpi_join(walk->arena, &value, &given);
    return xpi_check_type(walk, variable->value, value, variable->type);
}

static void walk_globals(xpi_walk *walk, const xpi_unit *unit)
{
    walk->unit = unit;
    for (size_t i = 0; i < unit->module->variables.count; i++) {
        const xpi_variable_declaration *variable = &unit->module->variables.items[i];
        xpi_binding *binding = XPI_NEW(walk->arena, xpi_binding);
        binding->name = variable->name;
        xpi_estimate value = declared_value(walk, variable, xpi_anything());
        xpi_bind(walk, binding, variable->is_external ? xpi_from_outside(walk, value) : value);
        xpi_map_put(walk->arena, &walk->globals, xpi_variable_key(walk->arena, variable->name),
                    xpi_slot_of(walk, binding));
    }
}

/* Walks all but the functions. A variable that is read before it is declared may hold anything. */
static void walk_program(xpi_walk *walk)
{
    const xpi_program *program = walk->program;
    const xpi_unit *first = program->units.items[0];
    walk->call_work = CALL_WORK;
    walk->program->detail_left = DETAIL;
    walk->globals = (xpi_map){0};
    walk->unit = first;
    walk->focus = xpi_new_slot(walk, NULL, xpi_anything());
    xpi_estimate context = given_context(walk);
    if (first->module->context_item)
        context = declared_value(walk, first->module->context_item, context);
    if (!xpi_is_nothing(&context))
        walk->focus = xpi_new_slot(walk, NULL, xpi_one_of(&context));
    walk->call_depth++;
    for (size_t i = program->units.count; i-- > 1;)
        walk_globals(walk, program->units.items[i]);
    walk->call_depth--;
    walk_globals(walk, first);
    if (first->module->body)
        xpi_walk_used(walk, first->module->body, XPI_USES_SUBTREE);
}

static bool is_called_from_outside(const xpi_program *program, const xpi_routine *routine)
{
    xpi_annotations annotations = routine->declaration->annotations;
    bool is_library = !program->units.items[0]->module->body;
    return annotations.is_foreign || (is_library && !annotations.is_private);
}

static void walk_opened(xpi_walk *walk)
{
    if (walk->program->calls_by_name)
        xpi_open_all_routines(walk);
    for (size_t i = 0; i < walk->opened.count; i++)
        xpi_walk_routine(walk, walk->opened.items[i]);
}

xpi_footprint xpi_footprint_of(xpi_program *program, const xpi_xquery_options *options)
{
    xpi_footprint footprint = {0};
    xpi_walk walk = new_walk(program, options);
    walk.footprint = &footprint;
    walk_program(&walk);
    xpi_site update = footprint.update;
    walk_opened(&walk);
    footprint.update = update;
    footprint.is_coarse = program->detail_left < 0;
    return footprint;
}

static int compare_findings(const void *left, const void *right)
{
    uint32_t a = ((const xpi_xquery_finding *)left)->span.start;
    uint32_t b = ((const xpi_xquery_finding *)right)->span.start;
    return (a > b) - (a < b);
}

const xpi_xquery_report *xpi_xquery_analyze(xpi_arena *arena, const xpi_source *source,
                                            const xpi_xquery_options *options, xpi_error *error)
{
    xpi_program *program = xpi_program_load(arena, source, &options->names, error);
    if (!program)
        return NULL;
    const xpi_unit *first = program->units.items[0];
    const xpi_map_entry *routines = program->routines.entries.items;
    size_t routine_count = program->routines.entries.count;
    xpi_walk walk = new_walk(program, options);
    walk_program(&walk);
    for (size_t i = 0; i < routine_count; i++)
        if (is_called_from_outside(program, routines[i].value))
            xpi_open_routine(&walk, routines[i].value);
    walk_opened(&walk);

    xpi_xquery_report *report = walk.report = XPI_NEW(arena, xpi_xquery_report);
    walk_program(&walk);
    for (size_t i = 0; i < routine_count; i++)
        if (((const xpi_routine *)routines[i].value)->unit == first)
            xpi_walk_routine(&walk, routines[i].value);
    report->undecided += program->detail_left < 0;
    if (report->findings.count)
        qsort(report->findings.items, report->findings.count, sizeof *report->findings.items,
              compare_findings);
    xpi_apply_edits(arena, first, &walk.plan, report);
    return report;
}
