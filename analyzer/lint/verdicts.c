/* The order of the checks on one entry, and what is left of their verdicts after all entries. */
#include "analyzer/lint/body.h"

static void check_unit(lint_worker *worker, void *data, size_t index)
{
    const lint_program *program = data;
    xpi_lint_check_shadows(worker, program, program->uses.items[index]);
    xpi_lint_check_body(worker, program->uses.items[index]);
}

static void check_selection(lint_worker *worker, void *data, size_t index)
{
    const lint_program *program = data;
    xpi_lint_check_selection(worker, program, program->uses.items[index]);
}

static void check_descents(lint_worker *worker, void *data, size_t index)
{
    xpi_lint_check_descents(worker, ((const lint_program *)data)->modes.items[index]);
}

static void check_ambiguity(lint_worker *worker, void *data, size_t index)
{
    const lint_program *program = data;
    xpi_lint_check_ambiguity(worker, program, program->uses.items[index]);
}

/* Of two reasons why something is dead, both of which are needed. */
static bool is_more_telling(const lint_finding *a, const lint_finding *b)
{
    if (a->needs_schema != b->needs_schema)
        return a->needs_schema;
    return a->check != b->check ? a->check < b->check : a->severity > b->severity;
}

/* Counts one more entry. The finding may live only as long as that, so it is copied. */
static void count_in(lint_run *run, lint_tally *tally, const lint_finding *finding)
{
    tally->count++;
    if (tally->finding && !is_more_telling(finding, tally->finding))
        return;
    lint_finding *kept = xpi_copy(run->arena, finding, sizeof *finding);
    kept->message = xpi_copy_string(run->arena, finding->message);
    kept->core.capacity = kept->core.count;
    kept->related.count = kept->related.capacity = 0;
    for (size_t i = 0; i < finding->related.count; i++)
        xpi_lint_relate(run->arena, kept, finding->related.items[i].place, "%s",
                        finding->related.items[i].message);
    tally->finding = kept;
}

/* A branch is dead if it is so in each of its modes, and at each precedence. */
static void tally_rules(lint_run *run, const lint_use *use)
{
    lint_unit *unit = use->unit;
    for (size_t i = 0; i < unit->branch_count; i++) {
        lint_branch *branch = &unit->branches[i];
        const lint_finding *verdict = NULL;
        bool is_dead = true;
        for (size_t j = i; j < use->rules.count; j += unit->branch_count) {
            const lint_rule *rule = use->rules.items[j];
            is_dead &= rule->verdict != NULL;
            /* That a module's second copy hides its first tells nothing. */
            bool counts = rule->verdict &&
                          (rule->precedence == use->precedence || rule->verdict->needs_schema);
            if (counts && (!verdict || is_more_telling(rule->verdict, verdict)))
                verdict = rule->verdict;
            if (rule->ambiguity &&
                (!branch->ambiguity || rule->ambiguity->severity > branch->ambiguity->severity))
                branch->ambiguity = rule->ambiguity;
        }
        if (is_dead && verdict)
            count_in(run, &branch->dead, verdict);
    }
}

static void find_what_is_reached(lint_program *program)
{
    lint_run *run = program->run;
    xpi_lint_follow_flow(program, LINT_PROVED);
    xpi_lint_share_out(run, program->modes.count, check_descents, program);
    xpi_lint_follow_flow(program, LINT_PROVED);
    xpi_lint_share_out(run, program->uses.count, check_selection, program);
    xpi_lint_follow_flow(program, LINT_PROVED);
    xpi_lint_judge_reach(program, LINT_PROVED);
    if (xpi_lint_is_described(run, LINT_FROM_SOURCE)) {
        xpi_lint_follow_flow(program, LINT_PROVED_BY_SCHEMA);
        xpi_lint_judge_reach(program, LINT_PROVED_BY_SCHEMA);
    }
    xpi_lint_check_modes(program);
}

void xpi_lint_check_program(lint_program *program)
{
    lint_run *run = program->run;
    for (size_t i = 0; i < program->modules.count; i++)
        program->modules.items[i]->entry_count++;
    if (program->is_too_large)
        return;
    xpi_lint_index_rules(program);
    xpi_lint_follow_flow(program, LINT_UNPROVED);
    xpi_lint_share_out(run, program->uses.count, check_unit, program);
    if (!program->is_open)
        find_what_is_reached(program);
    /* A module that we lack may settle any conflict. */
    if (program->entry->language == LINT_XSLT && !program->lacks_module &&
        !(run->options->disabled & 1U << LINT_AMBIGUOUS_MATCH)) {
        xpi_lint_index_peers(program);
        xpi_lint_share_out(run, program->uses.count, check_ambiguity, program);
    }
    for (size_t i = 0; i < program->uses.count; i++) {
        const lint_use *use = program->uses.items[i];
        tally_rules(run, use);
        if (use->unused)
            count_in(run, &use->unit->unused, use->unused);
        use->unit->is_ever_called |= use->flow.is_called;
    }
}

typedef struct {
    lint_worker *worker;
    lint_module *module;
    xpi_map warned; /* the modes and the rules that a warning has named already */
} conclusion;

static void add(conclusion *self, lint_finding *finding)
{
    if (finding)
        XPI_PUSH(self->worker->arena, &self->module->findings, finding);
}

static lint_finding *unanimous(const conclusion *self, const lint_tally *tally)
{
    return tally->count == self->module->entry_count ? tally->finding : NULL;
}

static bool is_about_reach(const lint_finding *finding)
{
    return finding->check == LINT_UNREACHABLE_TEMPLATE || finding->check == LINT_UNREACHABLE_MODE;
}

/* One warning is enough for one cause; further findings are notes. */
static void add_for_cause(conclusion *self, lint_finding *finding, const void *cause, size_t size)
{
    xpi_map_entry *entry = xpi_map_insert(self->worker->scratch, &self->warned, cause, size);
    if (entry->value)
        finding->severity = LINT_NOTE;
    if (finding->severity != LINT_NOTE &&
        !(finding->place.element->disabled & 1U << finding->check))
        entry->value = finding;
    add(self, finding);
}

static void add_unreached(conclusion *self, lint_finding *finding)
{
    if (finding->check == LINT_UNREACHABLE_MODE)
        add_for_cause(self, finding, finding->message, strlen(finding->message));
    else
        add(self, finding);
}

/* A rule for any name clashes with many, and one priority on it settles them all. */
static void add_ambiguity(conclusion *self, lint_finding *finding)
{
    if (finding->blames_related)
        add_for_cause(self, finding, (const void *)&finding->related.items[0].place.element,
                      sizeof(void *));
    else
        add(self, finding);
}

/* Makes one finding of those of all branches, if they are alike. */
static bool merge_shadows(conclusion *self, const lint_unit *unit)
{
    xpi_arena *arena = self->worker->arena;
    lint_finding *first = unit->branches[0].dead.finding;
    for (size_t i = 0; i < unit->branch_count; i++) {
        const lint_finding *finding = unit->branches[i].dead.finding;
        if (finding->check != first->check || finding->severity != first->severity ||
            finding->needs_schema != first->needs_schema || finding->check == LINT_DEAD_PATTERN)
            return false;
    }
    first->place = xpi_lint_place_of(unit->match, NULL);
    first->message =
        xpi_format(arena, "this %s never fires: %s",
                   first->check == LINT_SHADOWED_RULE ? "rule" : "template rule",
                   first->severity == LINT_NOTE ? "it is overridden"
                                                : "other rules take every node that it matches");
    for (size_t i = 1; i < unit->branch_count; i++) {
        const lint_finding *finding = unit->branches[i].dead.finding;
        for (size_t j = 0; j < finding->related.count; j++) {
            lint_related related = finding->related.items[j];
            lint_place last = first->related.items[first->related.count - 1].place;
            if (related.place.element != last.element ||
                related.place.span.start != last.span.start)
                XPI_PUSH(arena, &first->related, related);
        }
        for (size_t j = 0; j < finding->core.count; j++)
            XPI_PUSH(arena, &first->core, finding->core.items[j]);
    }
    add(self, first);
    return true;
}

static void conclude_rule(conclusion *self, const lint_unit *unit)
{
    size_t dead = 0;
    lint_finding *unreached = NULL;
    for (size_t i = 0; i < unit->branch_count; i++) {
        lint_finding *finding = unanimous(self, &unit->branches[i].dead);
        dead += finding != NULL;
        if (finding && is_about_reach(finding) &&
            (!unreached || is_more_telling(finding, unreached)))
            unreached = finding;
        if (finding && finding->check == LINT_SHADOWED_TEMPLATE && finding->remedy &&
            unit->is_ever_called)
            finding->remedy =
                "correct the pattern or its rank; keep the template, which is also called by name";
        if (finding && unit->instance)
            xpi_lint_relate(self->worker->arena, finding, xpi_lint_place_of_element(unit->instance),
                            "with the parameters of this pattern");
    }
    bool is_dead = dead == unit->branch_count;
    if (is_dead && unreached && !unit->is_ever_called)
        add_unreached(self, unreached);
    if (is_dead && !unreached && dead > 1 && merge_shadows(self, unit))
        return;
    const lint_element *last_partner = NULL;
    for (size_t i = 0; i < unit->branch_count; i++) {
        lint_finding *finding = unanimous(self, &unit->branches[i].dead);
        lint_finding *ambiguity = finding ? NULL : unit->branches[i].ambiguity;
        if (finding && !is_about_reach(finding))
            add(self, finding);
        if (ambiguity && ambiguity->related.items[0].place.element != last_partner) {
            last_partner = ambiguity->related.items[0].place.element;
            add_ambiguity(self, ambiguity);
        }
    }
}

static bool holds_span(xpi_span outer, xpi_span inner)
{
    return outer.start <= inner.start && inner.end <= outer.end;
}

static bool is_in_dead_branch(const conclusion *self, const lint_unit *unit, lint_place place)
{
    for (size_t i = 0;
         unit->match && place.element == unit->match->element && i < unit->branch_count; i++)
        if (unanimous(self, &unit->branches[i].dead) &&
            holds_span(xpi_lint_place_of_branch(&unit->branches[i]).span, place.span))
            return true;
    return false;
}

static lint_finding *same_finding_in(const lint_body *body, const lint_finding *finding)
{
    for (size_t i = 0; i < body->findings.count; i++) {
        lint_finding *other = body->findings.items[i];
        if (other->place.element == finding->place.element && other->check == finding->check &&
            other->place.span.start == finding->place.span.start &&
            other->place.span.end == finding->place.span.end)
            return other;
    }
    return NULL;
}

/* Keeps what was found in each context that the unit runs in. */
static void conclude_body(conclusion *self, const lint_unit *unit)
{
    const lint_body *first = NULL;
    for (size_t i = 0; i < unit->bodies.count; i++)
        if (!first || (unit->bodies.items[i]->is_live && !first->is_live))
            first = unit->bodies.items[i];
    for (size_t i = 0; first && i < first->findings.count; i++) {
        lint_finding *finding = first->findings.items[i];
        for (size_t j = 0; finding && j < unit->bodies.count; j++) {
            const lint_body *body = unit->bodies.items[j];
            if (body == first || !body->is_live)
                continue;
            lint_finding *other = same_finding_in(body, finding);
            if (!other || other->needs_schema || other->severity < finding->severity)
                finding = other;
        }
        if (finding && !is_in_dead_branch(self, unit, finding->place))
            add(self, finding);
    }
}

void xpi_lint_conclude(lint_worker *worker, lint_module *module)
{
    conclusion self = {.worker = worker, .module = module};
    for (size_t i = 0; i < module->units.count && module->entry_count > 0; i++) {
        const lint_unit *unit = module->units.items[i];
        if (unit->match)
            conclude_rule(&self, unit);
        add(&self, unanimous(&self, &unit->unused));
        for (size_t j = 0; unit->undefined && j < unit->applies.count; j++)
            add(&self, unanimous(&self, &unit->undefined[j]));
        conclude_body(&self, unit);
    }
}
