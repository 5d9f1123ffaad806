/* Which templates run, and on what. Shapes flow from the entry points through the instructions and
 * the built-in rules, until nothing grows. A unit is walked again only when its context, its modes
 * or a parameter that it reads has grown, and each can do so only a bounded number of times. */
#include "analyzer/lint/body.h"

enum {
    MAX_SITES = 64,
    MAX_MODES = 256 /* that a unit is known to run in, beyond which it may run in any */
};

/* The values of all parameters with one name, or of a global variable. */
typedef struct {
    lint_shape shape;
    lint_uses readers;
} cell;

typedef struct {
    lint_program *program;
    xpi_arena *arena, *scratch;
    lint_proof strength;
    const xpi_schema *schema; /* NULL unless it may be relied on */
    lint_uses queue;
    xpi_map parameters, globals;
    lint_use *use; /* being walked */
    lint_shape *variables;
} flow;

static void enqueue(flow *self, lint_use *use)
{
    if (!use->flow.is_queued)
        XPI_PUSH(self->arena, &self->queue, use);
    use->flow.is_queued = use->flow.is_live = true;
}

static void activate(flow *self, lint_use *use, lint_shape context, lint_mode *mode)
{
    bool has_grown = xpi_lint_widen(self->arena, &use->flow.context, context) || !use->flow.is_live;
    if (use->flow.modes.count >= MAX_MODES)
        mode = NULL;
    bool is_new_mode = use->reads_mode;
    for (size_t i = use->flow.modes.count; is_new_mode && i-- > 0;)
        is_new_mode = use->flow.modes.items[i] != mode;
    if (is_new_mode)
        XPI_PUSH(self->arena, &use->flow.modes, mode);
    if (has_grown || is_new_mode)
        enqueue(self, use);
}

static cell *cell_of(flow *self, xpi_map *cells, const char *name)
{
    xpi_map_entry *entry = xpi_map_insert(self->arena, cells, name, strlen(name));
    if (!entry->value)
        entry->value = XPI_NEW(self->arena, cell);
    return entry->value;
}

static lint_shape read_cell(flow *self, xpi_map *cells, const char *name)
{
    cell *read = cell_of(self, cells, name);
    if (!self->use->flow.was_walked)
        XPI_PUSH(self->arena, &read->readers, self->use);
    return read->shape;
}

static void write_cell(flow *self, xpi_map *cells, const char *name, lint_shape shape)
{
    cell *written = cell_of(self, cells, name);
    if (xpi_lint_widen(self->arena, &written->shape, shape))
        for (size_t i = 0; i < written->readers.count; i++)
            enqueue(self, written->readers.items[i]);
}

static bool has_arrived(const lint_arrivals *arrivals, lint_arrival arrival)
{
    for (size_t i = 0; i < arrivals->count; i++)
        if (!(arrival.origins & ~arrivals->items[i].origins) &&
            xpi_lint_test_covers(arrivals->items[i].test, arrival.test))
            return true;
    return false;
}

static bool is_proved(const flow *self, lint_proof proof)
{
    return proof != LINT_UNPROVED && proof <= self->strength;
}

static bool is_removed(const flow *self, const lint_rule *rule)
{
    return rule->verdict &&
           is_proved(self, rule->verdict->needs_schema ? LINT_PROVED_BY_SCHEMA : LINT_PROVED);
}

/* The precedences that every xsl:apply-imports so far looks at. It skips the modules that were only
 * imported beside its own, and then a built-in rule runs. */
typedef struct {
    uint32_t floor, ceiling;
} window;

/* Returns whether the rule keeps every such node from the rules after it. */
static bool offer(flow *self, lint_rule *rule, lint_arrival arrival, window *seen)
{
    const lint_branch *branch = rule->branch;
    bool meets = false;
    bool covers = false;
    for (size_t i = 0; i < branch->shape.count && !is_removed(self, rule); i++) {
        xpi_node_test both = xpi_node_test_meet(branch->shape.tests[i], arrival.test);
        if (!both.kinds)
            continue;
        meets = true;
        covers |= xpi_lint_test_covers(branch->shape.tests[i], arrival.test);
        rule->origins |= (uint8_t)arrival.origins;
        activate(self, rule->use, (lint_shape){&both, 1, (uint8_t)arrival.origins, false},
                 rule->mode);
    }
    if (meets && rule->use->passes_to_imports) {
        seen->ceiling = rule->precedence;
        if (rule->lowest_import > seen->floor)
            seen->floor = rule->lowest_import;
    }
    return covers && branch->is_total && !rule->is_uncertain && !rule->use->passes_to_next &&
           rule->precedence < seen->ceiling && rule->precedence >= seen->floor;
}

/* Offers nodes of one kind to the rules by rank. Returns whether none is left over. */
static bool offer_by_rank(flow *self, const lint_rules *a, const lint_rules *b,
                          lint_arrival arrival)
{
    window seen = {0, UINT32_MAX};
    for (size_t i = 0, j = 0; i < a->count || j < b->count;) {
        bool takes_a = j == b->count || (i < a->count && a->items[i]->rank < b->items[j]->rank);
        if (offer(self, takes_a ? a->items[i++] : b->items[j++], arrival, &seen))
            return true;
    }
    return false;
}

static void send_nodes(flow *self, lint_mode *mode, lint_shape shape);

static void run_built_in(flow *self, lint_mode *mode, lint_arrival parent)
{
    xpi_kinds kinds = parent.test.kinds == XPI_KIND_DOCUMENT ? mode->from_document : 0;
    if (parent.test.kinds == XPI_KIND_ELEMENT)
        kinds = mode->from_element;
    if (!kinds || is_proved(self, mode->never_descends))
        return;
    if (mode->flow.descents.count <= MAX_SITES)
        XPI_PUSH(self->arena, &mode->flow.descents, parent);
    xpi_node_test below = {.kinds = kinds};
    uint8_t origins = (uint8_t)parent.origins;
    send_nodes(self, mode,
               xpi_lint_valid_below(self->scratch, self->schema,
                                    (lint_shape){&parent.test, 1, origins, false},
                                    (lint_shape){&below, 1, origins, false}, true));
}

static void arrive(flow *self, lint_mode *mode, lint_arrival arrival)
{
    if (has_arrived(&mode->all.arrivals, arrival))
        return;
    const char *local = arrival.test.name.local;
    lint_bucket *bucket = local ? xpi_lint_bucket(self->arena, mode, local) : &mode->all;
    if (local && has_arrived(&bucket->arrivals, arrival))
        return;
    XPI_PUSH(self->arena, &bucket->arrivals, arrival);
    mode->flow.origins |= arrival.origins;
    if (!offer_by_rank(self, &bucket->rules, local ? &mode->wildcard.rules : &(lint_rules){0},
                       arrival))
        run_built_in(self, mode, arrival);
}

static void send_nodes(flow *self, lint_mode *mode, lint_shape shape)
{
    mode->flow.is_entered = true;
    for (size_t i = 0; i < shape.count; i++)
        for (xpi_kinds kind = 1; kind <= XPI_KINDS_ALL; kind <<= 1)
            if (shape.tests[i].kinds & kind)
                arrive(self, mode, (lint_arrival){{kind, shape.tests[i].name}, shape.origins});
    if (!shape.has_others || mode->flow.gets_others)
        return;
    mode->flow.gets_others = true;
    for (size_t i = 0; i < mode->wildcard.rules.count; i++) {
        lint_rule *rule = mode->wildcard.rules.items[i];
        if (rule->branch->shape.has_others) {
            rule->origins = LINT_FROM_ANYWHERE;
            activate(self, rule->use, xpi_lint_any_item(), mode);
        }
    }
}

static void apply_in(flow *self, lint_mode *mode, const lint_instruction *apply, lint_shape shape)
{
    size_t at = 0;
    while (at < mode->flow.sites.count && mode->flow.sites.items[at].apply != apply)
        at++;
    if (at == mode->flow.sites.count && at < MAX_SITES)
        XPI_PUSH(self->arena, &mode->flow.sites, (lint_site){self->use, apply, {0}});
    if (at < MAX_SITES)
        xpi_lint_widen(self->arena, &mode->flow.sites.items[at].shape, shape);
    else
        mode->flow.has_more_sites = true;
    send_nodes(self, mode, shape);
}

static void apply_templates(flow *self, const lint_instruction *apply, lint_shape shape)
{
    lint_program *program = self->program;
    bool is_any = !apply->name;
    if (xpi_same_text(apply->name, LINT_CURRENT_MODE)) {
        for (size_t i = 0; i < self->use->flow.modes.count; i++) {
            lint_mode *mode = self->use->flow.modes.items[i];
            is_any |= !mode;
            if (mode)
                apply_in(self, mode, apply, shape);
        }
    } else if (!is_any) {
        apply_in(self, xpi_lint_mode(program, apply->name), apply, shape);
    }
    for (size_t i = 0; is_any && i < program->modes.count; i++)
        apply_in(self, program->modes.items[i], apply, shape);
}

static void call_template(flow *self, const lint_instruction *call, lint_shape focus)
{
    /* A computed name makes the program open, and then every template runs anyway. */
    const lint_uses *callees =
        call->name ? xpi_map_get(&self->program->templates, call->name) : NULL;
    for (size_t i = 0; callees && i < callees->count; i++) {
        lint_use *callee = callees->items[i];
        callee->flow.is_called = true;
        for (size_t j = 0; j < self->use->flow.modes.count; j++)
            activate(self, callee, focus, self->use->flow.modes.items[j]);
        if (self->use->flow.modes.count == 0)
            activate(self, callee, focus, NULL);
    }
}

/* What code that we do not see may hand in. Under --library, a schema describes that too. */
static lint_shape from_outside(const flow *self)
{
    const lint_program *program = self->program;
    bool is_declared = program->run->options->is_library && !program->lacks_module &&
                       xpi_lint_is_described(program->run, LINT_FROM_SOURCE);
    lint_shape shape = xpi_lint_any_item();
    shape.origins = is_declared ? LINT_FROM_SOURCE : LINT_FROM_ANYWHERE;
    return shape;
}

static lint_shape shape_of_variable(void *data, const xpi_expr *reference)
{
    flow *self = data;
    const lint_variable *variable = xpi_lint_variable_of(reference);
    if (variable && self->variables[variable->slot].tests)
        return self->variables[variable->slot];
    const char *name = xpi_lint_key(self->scratch, reference->variable.name);
    if (reference->variable.binding || self->program->is_open ||
        !xpi_map_get(&self->program->globals, name))
        return xpi_lint_any_item();
    return read_cell(self, &self->globals, name);
}

static void bind(flow *self, const lint_instruction *instruction, lint_shape value)
{
    const lint_unit *unit = self->use->unit;
    const char *name = instruction->name ? instruction->name : "*";
    if (instruction->kind == LINT_WITH_PARAM) {
        write_cell(self, &self->parameters, name, value);
        return;
    }
    if (instruction->is_uncertain || xpi_map_get(&self->program->run->assignables, name) ||
        (instruction->kind == LINT_PARAM && (unit->kind != LINT_TEMPLATE || self->use->is_entry)))
        value = xpi_lint_any_item();
    if (instruction->kind == LINT_PARAM) {
        xpi_lint_widen(self->scratch, &value, read_cell(self, &self->parameters, name));
        xpi_lint_widen(self->scratch, &value, read_cell(self, &self->parameters, "*"));
        if (self->program->is_open)
            xpi_lint_widen(self->scratch, &value, from_outside(self));
    }
    if (instruction->element == unit->element)
        write_cell(self, &self->globals, name, value);
    /* A slot with no tests at all is one that was never bound. */
    if (!value.tests)
        value.tests = xpi_lint_any_item().tests;
    if (instruction->variable)
        self->variables[instruction->variable->slot] = value;
}

static void walk(flow *self, const lint_instruction *instruction, lint_shape focus)
{
    lint_proof death =
        self->use->body ? self->use->body->deaths[instruction->number] : LINT_UNPROVED;
    if (!instruction->has_flow || is_proved(self, death))
        return;
    lint_surroundings around = {shape_of_variable, self, self->schema, focus};
    lint_shape value = {0};
    if (instruction->kind >= LINT_FOR_EACH && instruction->kind != LINT_CALL)
        value = xpi_lint_shape_of_select(self->scratch, instruction, &around);
    bool moves = instruction->kind == LINT_FOR_EACH || instruction->kind == LINT_REFOCUS;
    for (const lint_instruction *child = instruction->first_child; child; child = child->next)
        walk(self, child, moves ? value : focus);
    if (instruction->kind == LINT_APPLY)
        apply_templates(self, instruction, value);
    else if (instruction->kind == LINT_CALL)
        call_template(self, instruction, focus);
    else if (instruction->kind >= LINT_VARIABLE)
        bind(self, instruction, value);
}

static void reset(lint_program *program)
{
    for (size_t i = 0; i < program->uses.count; i++)
        memset(&program->uses.items[i]->flow, 0, sizeof program->uses.items[i]->flow);
    for (size_t i = 0; i < program->modes.count; i++) {
        lint_mode *mode = program->modes.items[i];
        memset(&mode->flow, 0, sizeof mode->flow);
        mode->all.arrivals.count = 0;
        for (size_t j = 0; j < mode->named.entries.count; j++)
            ((lint_bucket *)mode->named.entries.items[j].value)->arrivals.count = 0;
        for (size_t j = 0; j < mode->all.rules.count; j++)
            mode->all.rules.items[j]->origins = 0;
    }
}

static lint_shape start_of(const flow *self, const lint_mode *mode)
{
    const lint_program *program = self->program;
    if (program->entry->language == LINT_SCHEMATRON) {
        const lint_rules *rules = &mode->all.rules;
        bool is_other = rules->count > 0 && rules->items[0]->use->unit->reads_other_documents;
        return xpi_lint_any_node(is_other ? LINT_FROM_DOCUMENT : LINT_FROM_SOURCE);
    }
    if (program->is_open || mode->is_exposed)
        return from_outside(self);
    return mode->is_requested ? xpi_lint_any_node(LINT_FROM_SOURCE)
                              : xpi_lint_document_node(LINT_FROM_SOURCE);
}

static void start(flow *self)
{
    lint_program *program = self->program;
    lint_shape source =
        program->starts_anywhere ? xpi_lint_any_item() : xpi_lint_document_node(LINT_FROM_SOURCE);
    for (size_t i = 0; i < program->uses.count; i++) {
        lint_use *use = program->uses.items[i];
        const lint_unit *unit = use->unit;
        bool is_named = unit->name || unit->has_unknown_name;
        if (unit->kind == LINT_OTHER) {
            activate(self, use, xpi_lint_any_item(), NULL);
        } else if (unit->kind == LINT_GLOBAL) {
            activate(self, use, source, NULL);
        } else if (is_named && (program->is_open || use->is_entry)) {
            use->flow.is_called = true;
            bool is_exposed = program->is_open || use->is_exposed;
            lint_shape focus = unit->starts_anywhere ? xpi_lint_any_item() : source;
            activate(self, use, is_exposed ? from_outside(self) : focus,
                     is_exposed ? NULL : xpi_lint_mode(program, LINT_UNNAMED_MODE));
            if (program->entry->default_mode)
                activate(self, use, focus, xpi_lint_mode(program, program->entry->default_mode));
        }
    }
    for (size_t i = 0; i < program->modes.count; i++) {
        lint_mode *mode = program->modes.items[i];
        if (program->is_open || mode->is_entry)
            send_nodes(self, mode, start_of(self, mode));
    }
}

void xpi_lint_follow_flow(lint_program *program, lint_proof strength)
{
    flow self = {.program = program,
                 .arena = program->arena,
                 .scratch = xpi_arena_child(program->arena),
                 .strength = strength};
    if (strength == LINT_PROVED_BY_SCHEMA)
        self.schema = program->run->options->world.schema;
    reset(program);
    start(&self);
    for (size_t i = 0; i < self.queue.count && program->entry->language == LINT_XSLT; i++) {
        self.use = self.queue.items[i];
        self.use->flow.is_queued = false;
        xpi_arena_clear(self.scratch);
        self.variables = XPI_NEW_ARRAY(self.scratch, lint_shape, self.use->unit->variable_count);
        const lint_instruction *body = &self.use->unit->body;
        for (const lint_instruction *child = body->first_child; child; child = child->next)
            walk(&self, child, self.use->flow.context);
        self.use->flow.was_walked = true;
    }
}
