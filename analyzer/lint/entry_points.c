#include "analyzer/lint/program.h"

#define INITIAL_TEMPLATE "Q{" LINT_XSLT_NAMESPACE "}initial-template"
/* SaxonJS enters these modes on events in a browser. */
#define EVENT_MODES "Q{http://saxonica.com/ns/interactiveXSLT}"

bool xpi_lint_key_fits(const char *key, const char *written)
{
    if (strcmp(key, written) == 0)
        return true;
    if (strcmp(written, "#default") == 0)
        return strcmp(key, LINT_UNNAMED_MODE) == 0;
    const char *local = strrchr(key, '}');
    if (xpi_starts_with(written, "Q{}"))
        return strcmp(key, written + strlen("Q{}")) == 0;
    if (*written == '{')
        return strcmp(key + 1, written) == 0;
    const char *colon = strchr(written, '{') ? NULL : strchr(written, ':');
    return local && strcmp(local + 1, colon ? colon + 1 : written) == 0;
}

static bool is_listed(const lint_names *written, const char *key)
{
    for (size_t i = 0; i < written->count; i++)
        if (xpi_lint_key_fits(key, written->items[i]))
            return true;
    return false;
}

static void add_named(lint_program *program, xpi_map *names, lint_use *use)
{
    xpi_map_entry *entry =
        xpi_map_insert(program->arena, names, use->unit->name, strlen(use->unit->name));
    if (!entry->value)
        entry->value = XPI_NEW(program->arena, lint_uses);
    XPI_PUSH(program->arena, (lint_uses *)entry->value, use);
}

static void drop_overridden(xpi_map *names)
{
    for (size_t i = 0; i < names->entries.count; i++) {
        lint_uses *uses = names->entries.items[i].value;
        const lint_use *best = NULL;
        for (size_t j = 0; j < uses->count; j++)
            if (!uses->items[j]->is_uncertain &&
                (!best || uses->items[j]->precedence > best->precedence))
                best = uses->items[j];
        size_t kept = 0;
        for (size_t j = 0; j < uses->count; j++) {
            if (best && uses->items[j]->precedence < best->precedence)
                uses->items[j]->overrider = best;
            else
                uses->items[kept++] = uses->items[j];
        }
        uses->count = kept;
    }
}

/* Returns whether a call or a variable lacks its declaration, so that this is part of something. */
static bool link_calls(lint_program *program, bool *has_computed_call)
{
    bool is_incomplete = false;
    for (size_t i = 0; i < program->uses.count; i++) {
        lint_use *use = program->uses.items[i];
        for (size_t j = 0; j < use->unit->calls.count; j++) {
            const char *name = use->unit->calls.items[j]->name;
            const lint_uses *callees = name ? xpi_map_get(&program->templates, name) : NULL;
            *has_computed_call |= !name;
            is_incomplete |= name && !callees;
            for (size_t k = 0; callees && k < callees->count; k++)
                XPI_PUSH(program->arena, &callees->items[k]->callers, use);
        }
    }
    for (size_t i = 0; i < program->modules.count; i++) {
        const xpi_map *read = &program->modules.items[i]->globals_read;
        for (size_t j = 0; j < read->entries.count; j++)
            is_incomplete |= !xpi_map_get(&program->globals, read->entries.items[j].key);
    }
    return is_incomplete;
}

static bool inherit(lint_use *caller, const lint_use *callee)
{
    bool has_grown = (callee->passes_to_next && !caller->passes_to_next) ||
                     (callee->passes_to_imports && !caller->passes_to_imports) ||
                     (callee->reads_mode && !caller->reads_mode);
    caller->passes_to_next |= callee->passes_to_next;
    caller->passes_to_imports |= callee->passes_to_imports;
    caller->reads_mode |= callee->reads_mode;
    return has_grown;
}

/* A called template keeps its caller's current rule and mode. */
static void spread_to_callers(lint_program *program, bool has_unseen_calls)
{
    lint_uses queue = {0};
    for (size_t i = 0; i < program->uses.count; i++) {
        lint_use *use = program->uses.items[i];
        use->passes_to_next = use->unit->has_next_match;
        use->passes_to_imports = use->unit->has_apply_imports;
        for (size_t j = 0; j < use->unit->applies.count; j++)
            use->reads_mode |= xpi_same_text(use->unit->applies.items[j]->name, LINT_CURRENT_MODE);
        /* What we do not see may define or override a template, and hand the node on there. */
        if (use->unit->calls.count > 0 && has_unseen_calls)
            use->passes_to_next = use->reads_mode = true;
        XPI_PUSH(program->arena, &queue, use);
    }
    lint_use attribute_sets = {0};
    for (size_t i = 0; i < queue.count; i++) {
        const lint_use *use = queue.items[i];
        if (xpi_lint_is_xslt(use->unit->element, "attribute-set"))
            inherit(&attribute_sets, use);
        for (size_t j = 0; j < use->callers.count; j++)
            if (inherit(use->callers.items[j], use))
                XPI_PUSH(program->arena, &queue, use->callers.items[j]);
    }
    for (size_t i = 0; i < program->uses.count; i++)
        inherit(program->uses.items[i], &attribute_sets);
}

static bool is_exposed(const lint_program *program, const char *key)
{
    const lint_names *names = &program->entry->exposed;
    for (size_t i = 0; i < names->count; i++)
        if (xpi_same_text(names->items[i], "*") || xpi_same_text(names->items[i], key))
            return true;
    return false;
}

static bool mark_entry_templates(lint_program *program)
{
    bool has_entry = false;
    for (size_t i = 0; i < program->uses.count; i++) {
        lint_use *use = program->uses.items[i];
        const lint_unit *unit = use->unit;
        if (unit->kind != LINT_TEMPLATE || !unit->name || use->overrider)
            continue;
        /* Before XSLT 3.0 there was no standard name, and this one is the custom. */
        bool is_main = unit->version != XPI_XPATH_1 && xpi_same_text(unit->name, "main");
        use->is_exposed = unit->is_public || is_exposed(program, unit->name);
        use->is_entry = use->is_exposed || is_main || xpi_same_text(unit->name, INITIAL_TEMPLATE) ||
                        is_listed(&program->run->options->entry_templates, unit->name);
        has_entry |= use->is_entry;
    }
    return has_entry;
}

static bool mark_entry_modes(lint_program *program)
{
    const char *initial = program->entry->default_mode;
    bool has_entry = false;
    for (size_t i = 0; i < program->modes.count; i++) {
        lint_mode *mode = program->modes.items[i];
        mode->is_exposed |=
            is_exposed(program, mode->name) || xpi_starts_with(mode->name, EVENT_MODES);
        mode->is_requested = is_listed(&program->run->options->entry_modes, mode->name);
        mode->is_entry = mode->is_exposed || mode->is_requested || !initial ||
                         xpi_same_text(mode->name, initial) ||
                         xpi_same_text(mode->name, LINT_UNNAMED_MODE);
        mode->is_exposed |= mode->is_entry && program->starts_anywhere;
        has_entry |= mode->is_entry && (mode->all.rules.count > 0 || mode->is_declared);
        for (size_t j = 0; mode->is_entry && j < mode->all.rules.count; j++)
            program->has_start |=
                xpi_lint_kinds(mode->all.rules.items[j]->branch->shape) == XPI_KIND_DOCUMENT;
    }
    return has_entry;
}

void xpi_lint_connect(lint_program *program)
{
    if (program->entry->language != LINT_XSLT) {
        program->is_open = true;
        return;
    }
    bool has_unseen = program->lacks_module;
    for (size_t i = 0; i < program->modules.count; i++) {
        has_unseen |= program->modules.items[i]->uses_packages;
        program->starts_anywhere |= program->modules.items[i]->starts_anywhere;
    }
    for (size_t i = 0; i < program->uses.count; i++) {
        lint_use *use = program->uses.items[i];
        has_unseen |= use->unit->has_unknown_name && use->unit->kind == LINT_TEMPLATE;
        if (use->unit->name)
            add_named(program,
                      use->unit->kind == LINT_GLOBAL ? &program->globals : &program->templates,
                      use);
    }
    drop_overridden(&program->templates);
    drop_overridden(&program->globals);
    bool is_incomplete = link_calls(program, &has_unseen);
    spread_to_callers(program, has_unseen);
    program->is_open |= has_unseen || is_incomplete || program->run->options->is_library;
    bool has_entry_template = mark_entry_templates(program);
    program->seems_library = !mark_entry_modes(program) && !has_entry_template;
}
