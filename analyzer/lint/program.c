/* Import precedence (XSLT 3.0, 3.11.3), and the rules of each mode. */
#include "analyzer/lint/program.h"

#include <math.h>

enum {
    MAX_LINK_DEPTH = 200,
    MAX_COPIES = 2 * 1000 * 1000 /* of units and modules, where some are imported many times */
};

#define OTHER_MODES "#other"

typedef struct {
    lint_use *use;
    uint32_t precedence, lowest_import;
    bool is_uncertain;
} declaration;

typedef struct {
    const lint_mode_declaration *mode;
    uint32_t precedence;
    bool is_uncertain;
} mode_declaration;

typedef struct {
    lint_program *program;
    XPI_VECTOR(declaration) declarations; /* by rising precedence, then in order */
    XPI_VECTOR(mode_declaration) modes;
    xpi_map seen;
    const lint_module *open[MAX_LINK_DEPTH];
    size_t depth, copies;
    uint32_t precedence, lowest_import;
} builder;

static bool may_follow(builder *self, const lint_link *link)
{
    lint_program *program = self->program;
    const char *fault = self->depth == MAX_LINK_DEPTH ? "modules nest too deep here" : NULL;
    if (program->is_too_large)
        return false;
    if (!link->target || link->target->language != LINT_XSLT) {
        program->lacks_module = true;
        return false;
    }
    for (size_t i = 0; i < self->depth; i++)
        if (self->open[i] == link->target)
            fault = "this module imports or includes itself, directly or through others";
    self->copies += 100 + link->target->units.count;
    if (self->copies > MAX_COPIES) {
        fault = "modules are imported too many times over";
        program->is_too_large = true;
    }
    if (fault) {
        xpi_lint_problem_at(program->run, xpi_lint_place_of_element(link->element),
                            !link->is_uncertain, "%s", fault);
        program->lacks_module = true;
    }
    return !fault;
}

static void add_level(builder *self, lint_module *module, bool is_uncertain);

static void add_imports(builder *self, lint_module *module, bool is_uncertain)
{
    self->open[self->depth++] = module;
    for (size_t i = 0; i < module->links.count; i++) {
        const lint_link *link = &module->links.items[i];
        if (may_follow(self, link))
            (link->kind == LINT_IMPORT ? add_level : add_imports)(
                self, link->target, is_uncertain || link->is_uncertain);
    }
    self->depth--;
}

static void declare(builder *self, lint_unit *unit, bool is_uncertain)
{
    lint_program *program = self->program;
    is_uncertain |= unit->is_uncertain;
    if (!unit->use) {
        lint_use *use = XPI_NEW(program->arena, lint_use);
        use->unit = unit;
        XPI_PUSH(program->arena, &program->uses, use);
        unit->use = use;
    }
    unit->use->precedence = self->precedence;
    unit->use->is_uncertain = is_uncertain;
    XPI_PUSH(program->arena, &self->declarations,
             (declaration){unit->use, self->precedence, self->lowest_import, is_uncertain});
}

static void add_declarations(builder *self, lint_module *module, bool is_uncertain)
{
    lint_program *program = self->program;
    if (!xpi_map_get(&self->seen, module->real_path)) {
        xpi_map_put(program->arena, &self->seen, module->real_path, module);
        XPI_PUSH(program->arena, &program->modules, module);
    }
    for (size_t i = 0; i < module->mode_declarations.count; i++) {
        const lint_mode_declaration *mode = &module->mode_declarations.items[i];
        XPI_PUSH(program->arena, &self->modes,
                 (mode_declaration){mode, self->precedence, is_uncertain || mode->is_uncertain});
    }
    self->open[self->depth++] = module;
    size_t done = 0;
    for (size_t i = 0; i < module->links.count && module->language == LINT_XSLT; i++) {
        const lint_link *link = &module->links.items[i];
        while (done < link->position)
            declare(self, module->units.items[done++], is_uncertain);
        if (link->kind == LINT_INCLUDE && may_follow(self, link))
            add_declarations(self, link->target, is_uncertain || link->is_uncertain);
    }
    while (done < module->units.count)
        declare(self, module->units.items[done++], is_uncertain);
    self->depth--;
}

static void add_level(builder *self, lint_module *module, bool is_uncertain)
{
    uint32_t lowest_import = self->precedence + 1;
    if (module->language == LINT_XSLT)
        add_imports(self, module, is_uncertain);
    self->lowest_import = lowest_import;
    self->precedence++;
    add_declarations(self, module, is_uncertain);
}

lint_mode *xpi_lint_mode(lint_program *program, const char *name)
{
    lint_mode *mode = xpi_map_get(&program->modes_by_name, name);
    if (mode)
        return mode;
    mode = XPI_NEW(program->arena, lint_mode);
    mode->name = name;
    mode->from_document = mode->from_element = XPI_KINDS_CHILD;
    xpi_map_put(program->arena, &program->modes_by_name, name, mode);
    XPI_PUSH(program->arena, &program->modes, mode);
    return mode;
}

static void find_modes(lint_program *program)
{
    xpi_lint_mode(program, LINT_UNNAMED_MODE);
    if (program->entry->default_mode)
        xpi_lint_mode(program, program->entry->default_mode);
    for (size_t i = 0; i < program->uses.count; i++) {
        const lint_unit *unit = program->uses.items[i]->unit;
        for (size_t j = 0; j < unit->modes.count; j++) {
            bool is_all = xpi_same_text(unit->modes.items[j], LINT_ALL_MODES);
            xpi_lint_mode(program, is_all ? OTHER_MODES : unit->modes.items[j]);
        }
        for (size_t j = 0; j < unit->applies.count; j++) {
            const char *name = unit->applies.items[j]->name;
            if (name && !xpi_same_text(name, LINT_CURRENT_MODE))
                xpi_lint_mode(program, name);
        }
    }
}

static void declare_modes(builder *self)
{
    lint_program *program = self->program;
    bool has_unknown = false;
    for (size_t i = 0; i < self->modes.count; i++) {
        const lint_mode_declaration *declared = self->modes.items[i].mode;
        has_unknown |= !declared->name;
        if (!declared->name)
            continue;
        lint_mode *mode = xpi_lint_mode(program, declared->name);
        mode->is_declared = true;
        if (declared->sets_conflict)
            mode->fails_on_conflict =
                declared->fails_on_conflict && !self->modes.items[i].is_uncertain;
        mode->is_exposed |= declared->is_public;
        if (!declared->sets_built_in)
            continue;
        if (!self->modes.items[i].is_uncertain)
            mode->from_document = mode->from_element = 0;
        mode->from_document |= declared->from_document;
        mode->from_element |= declared->from_element;
    }
    program->is_open |= has_unknown;
}

static void add_rules(lint_program *program, const declaration *declared, lint_mode *mode,
                      uint32_t order)
{
    lint_use *use = declared->use;
    const lint_unit *unit = use->unit;
    lint_rule *rules = XPI_NEW_ARRAY(program->arena, lint_rule, unit->branch_count);
    for (size_t i = 0; i < unit->branch_count; i++) {
        rules[i] = (lint_rule){.branch = &unit->branches[i],
                               .use = use,
                               .mode = mode,
                               .priority = unit->has_unknown_rank ? (double)INFINITY
                                                                  : unit->branches[i].priority,
                               .precedence = declared->precedence,
                               .lowest_import = declared->lowest_import,
                               .order = order,
                               .is_uncertain = declared->is_uncertain || unit->has_unknown_rank};
        XPI_PUSH(program->arena, &use->rules, &rules[i]);
        XPI_PUSH(program->arena, &mode->all.rules, &rules[i]);
    }
}

static void add_declared_rules(lint_program *program, const declaration *declared, uint32_t order)
{
    const lint_names *modes = &declared->use->unit->modes;
    for (size_t i = 0; i < modes->count; i++) {
        if (!xpi_same_text(modes->items[i], LINT_ALL_MODES)) {
            add_rules(program, declared, xpi_lint_mode(program, modes->items[i]), order);
            continue;
        }
        for (size_t j = 0; j < program->modes.count; j++)
            add_rules(program, declared, program->modes.items[j], order);
    }
}

lint_program *xpi_lint_begin_program(lint_run *run, xpi_arena *arena, lint_module *entry)
{
    lint_program *program = XPI_NEW(arena, lint_program);
    *program = (lint_program){.run = run, .arena = arena, .entry = entry};
    builder self = {.program = program};
    add_level(&self, entry, false);
    find_modes(program);
    declare_modes(&self);
    /* In Schematron the first rule wins. */
    uint32_t count = program->is_too_large ? 0 : (uint32_t)self.declarations.count;
    for (uint32_t i = 0; i < count; i++)
        add_declared_rules(program, &self.declarations.items[i],
                           entry->language == LINT_XSLT ? i : count - i);
    xpi_lint_connect(program);
    return program;
}

void xpi_lint_end_program(lint_program *program)
{
    for (size_t i = 0; i < program->uses.count; i++)
        program->uses.items[i]->unit->use = NULL;
}
