/* Loads the files, finds the entry stylesheets among them, checks each, and gathers the findings.
 */
#include "analyzer/fuzzy/nearest.h"
#include "analyzer/lint/footprint.h"
#include "analyzer/lint/program.h"
#include "analyzer/lint/report.h"
#include "analyzer/lint/schematron.h"
#include "analyzer/lint/suppression.h"

static bool is_root(const lint_module *module)
{
    bool is_used = module->is_imported || module->is_included;
    if (module->language == LINT_SCHEMATRON)
        is_used &= !xpi_same_text(module->root->name.local, "schema");
    return module->is_listed && !is_used;
}

static void check_alone(lint_worker *worker, void *data, size_t index)
{
    lint_module *module = ((lint_run *)data)->modules.items[index];
    if (module->language == LINT_SCHEMATRON && is_root(module))
        xpi_lint_compile_schematron(worker->arena, worker->scratch, module);
    if (module->language == LINT_XQUERY)
        xpi_lint_check_xquery(worker, module);
    else
        xpi_lint_check_namespaces(worker, module);
}

static void conclude(lint_worker *worker, void *data, size_t index)
{
    xpi_lint_conclude(worker, ((lint_run *)data)->modules.items[index]);
}

static void add_all(lint_run *run, xpi_map *set, const lint_names *names)
{
    for (size_t i = 0; i < names->count; i++)
        xpi_map_put(run->arena, set, names->items[i], run);
}

static void pool_modules(lint_run *run)
{
    for (size_t i = 0; i < run->modules.count; i++) {
        const lint_module *module = run->modules.items[i];
        add_all(run, &run->pure_namespaces, &module->functions);
        add_all(run, &run->assignables, &module->assignables);
        for (size_t j = 0; j < module->errors.count; j++)
            xpi_lint_add_problem(run, module->errors.items[j], !module->is_third_party);
        xpi_lint_check_suppressions(run, module);
    }
}

/* Two tests that read alike may differ if they call an extension function. */
static void distrust_impure_patterns(lint_worker *worker, void *data, size_t index)
{
    const lint_module *module = ((lint_run *)data)->modules.items[index];
    for (size_t i = 0; i < module->units.count; i++)
        for (size_t j = 0; j < module->units.items[i]->branch_count; j++) {
            lint_branch *branch = &module->units.items[i]->branches[j];
            if (branch->has_predicates &&
                xpi_lint_footprint(worker->run, branch->pattern).is_impure)
                branch->is_provable = false;
        }
}

static bool unit_has_name(const lint_unit *unit, const char *written, bool is_mode)
{
    for (size_t i = 0; is_mode && i < unit->modes.count; i++)
        if (xpi_lint_key_fits(unit->modes.items[i], written) ||
            xpi_same_text(unit->modes.items[i], LINT_ALL_MODES))
            return true;
    return !is_mode && unit->kind == LINT_TEMPLATE && unit->name &&
           xpi_lint_key_fits(unit->name, written);
}

static bool module_has_name(const lint_module *module, const char *written, bool is_mode)
{
    for (size_t i = 0; i < module->units.count; i++)
        if (unit_has_name(module->units.items[i], written, is_mode))
            return true;
    for (size_t i = 0; is_mode && i < module->mode_declarations.count; i++) {
        const char *name = module->mode_declarations.items[i].name;
        if (!name || xpi_lint_key_fits(name, written))
            return true;
    }
    return is_mode && (xpi_lint_key_fits(LINT_UNNAMED_MODE, written) ||
                       (module->default_mode && xpi_lint_key_fits(module->default_mode, written)));
}

static void check_entry_names(lint_run *run, const lint_names *names, bool is_mode)
{
    for (size_t i = 0; i < names->count; i++) {
        bool is_found = false;
        for (size_t j = 0; j < run->modules.count && !is_found; j++)
            is_found = module_has_name(run->modules.items[j], names->items[i], is_mode);
        if (is_found)
            continue;
        const char *message =
            xpi_format(run->arena, "the entry %s '%s' is in none of the stylesheets",
                       is_mode ? "mode" : "template", names->items[i]);
        xpi_lint_add_problem(run, (xpi_error){.code = XPI_ERROR_REQUEST, .message = message}, true);
    }
}

/* Returns whether the module was taken as an entry. */
static bool check_entry(lint_run *run, xpi_arena *arena, lint_module *module, bool only_if_whole)
{
    lint_program *program = xpi_lint_begin_program(run, arena, module);
    bool is_taken = !only_if_whole || (program->has_start && !program->is_open);
    if (is_taken)
        xpi_lint_check_program(program);
    xpi_lint_end_program(program);
    xpi_arena_clear(arena);
    return is_taken;
}

static size_t check_entries(lint_run *run)
{
    const lint_options *options = run->options;
    xpi_arena *arena = xpi_arena_child(run->arena);
    size_t entries = 0;
    for (size_t i = 0; i < run->modules.count; i++) {
        lint_module *module = run->modules.items[i];
        if (options->progress)
            options->progress(options->progress_data, i, run->modules.count, module->path);
        bool is_xslt = module->language == LINT_XSLT;
        /* What others use may be run on its own too, if it is whole and has a rule for `/`. */
        if ((is_xslt || module->language == LINT_SCHEMATRON) && is_root(module))
            entries += check_entry(run, arena, module, false);
        else if (is_xslt && module->is_listed)
            entries += check_entry(run, arena, module, true);
    }
    /* What is left is used only from a cycle. */
    for (size_t i = 0; i < run->modules.count; i++) {
        lint_module *module = run->modules.items[i];
        if (module->language == LINT_XSLT && module->is_listed && module->entry_count == 0)
            entries += check_entry(run, arena, module, false);
    }
    return entries;
}

static void add_hints(xpi_arena *arena, const xpi_sample *sample, lint_report *report)
{
    for (size_t i = 0; i < report->shown.count; i++) {
        const lint_finding *found = report->shown.items[i].found;
        if (!found->subject)
            continue;
        xpi_nearest nearest = xpi_sample_nearest(arena, sample, found->context, found->subject);
        report->shown.items[i].hint = nearest.path ? nearest.sentence : NULL;
    }
}

bool xpi_lint(xpi_arena *arena, const lint_options *options, const char *const *paths, size_t count,
              lint_report *report, xpi_error *error)
{
    lint_baseline baseline = {0};
    if (options->baseline && !xpi_lint_read_baseline(arena, options->baseline, &baseline, error))
        return false;
    const xpi_sample *sample = NULL;
    if (options->samples.count > 0) {
        sample = xpi_sample_read(arena, options->samples.items, options->samples.count, error);
        if (!sample)
            return false;
    }
    lint_run *run = xpi_copy(arena, &(lint_run){.arena = arena, .options = options}, sizeof *run);
    xpi_lint_hire_workers(run);
    xpi_lint_load(run, paths, count);
    xpi_lint_share_out(run, run->modules.count, check_alone, run);
    pool_modules(run);
    xpi_lint_share_out(run, run->modules.count, distrust_impure_patterns, run);
    check_entry_names(run, &options->entry_modes, true);
    check_entry_names(run, &options->entry_templates, false);
    *report = (lint_report){.entries = check_entries(run)};
    xpi_lint_share_out(run, run->modules.count, conclude, run);
    xpi_lint_gather(run, report);
    if (options->baseline)
        xpi_lint_apply_baseline(arena, &baseline, report);
    if (sample)
        add_hints(arena, sample, report);
    return true;
}
