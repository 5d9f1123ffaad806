/* Finds the rules that can matter to one another, in time that does not grow with the stylesheet.
 *
 * A rule that requires a name or string can help to cover another only if that one, or a third that
 * helps, mentions it. Leaving a rule out can only lose a finding. */
#include "analyzer/lint/program.h"

#include <stdlib.h>

enum {
    MAX_BLOCKERS = 64,
    MAX_SCANNED = 1024 /* of one list */
};

static int compare_ranks(const void *left, const void *right)
{
    const lint_rule *a = *(const lint_rule *const *)left;
    const lint_rule *b = *(const lint_rule *const *)right;
    if (a->precedence != b->precedence)
        return a->precedence > b->precedence ? -1 : 1;
    if (a->priority != b->priority)
        return a->priority > b->priority ? -1 : 1;
    if (a->order != b->order)
        return a->order > b->order ? -1 : 1;
    return (a->branch > b->branch) - (a->branch < b->branch);
}

static void sort_by_rank(lint_rules *rules)
{
    if (rules->count > 1)
        qsort((void *)rules->items, rules->count, sizeof *rules->items, compare_ranks);
}

lint_bucket *xpi_lint_bucket(xpi_arena *arena, lint_mode *mode, const char *local)
{
    lint_bucket *bucket = xpi_map_get(&mode->named, local);
    if (!bucket && arena) {
        bucket = XPI_NEW(arena, lint_bucket);
        xpi_map_put(arena, &mode->named, local, bucket);
    }
    return bucket;
}

bool xpi_lint_is_wildcard(const lint_branch *branch)
{
    for (size_t i = 0; i < branch->shape.count; i++)
        if (!branch->shape.tests[i].name.local)
            return true;
    return branch->shape.has_others;
}

static void note_importer(xpi_arena *arena, lint_bucket *bucket, const lint_rule *rule)
{
    if (!rule->use->passes_to_imports)
        return;
    size_t count = bucket->importers.count;
    if (count == 0 || bucket->importers.items[count - 1].precedence != rule->precedence)
        XPI_PUSH(arena, &bucket->importers, (lint_importer){rule->precedence, 0});
    bucket->importers.items[bucket->importers.count - 1].kinds |=
        xpi_lint_kinds(rule->branch->shape);
}

static void add_to_bucket(xpi_arena *arena, lint_bucket *bucket, lint_rule *rule)
{
    if (bucket->rules.count == 0 || bucket->rules.items[bucket->rules.count - 1] != rule)
        XPI_PUSH(arena, &bucket->rules, rule);
    note_importer(arena, bucket, rule);
}

typedef struct {
    size_t frequency;
    lint_rules rules;
} guard;

static guard *guard_of(xpi_arena *arena, lint_mode *mode, uint64_t symbol)
{
    xpi_map_entry *entry = xpi_map_insert(arena, &mode->guarded, &symbol, sizeof symbol);
    if (!entry->value)
        entry->value = XPI_NEW(arena, guard);
    return entry->value;
}

bool xpi_lint_keeps_its_nodes(const lint_rule *rule)
{
    return rule->branch->is_provable && !rule->is_uncertain && !rule->use->passes_to_next;
}

static void index_mode(xpi_arena *arena, lint_mode *mode)
{
    lint_rules *rules = &mode->all.rules;
    sort_by_rank(rules);
    for (size_t i = 0; i < rules->count; i++) {
        lint_rule *rule = rules->items[i];
        const lint_branch *branch = rule->branch;
        rule->rank = (uint32_t)i;
        note_importer(arena, &mode->all, rule);
        if (xpi_lint_is_wildcard(branch))
            add_to_bucket(arena, &mode->wildcard, rule);
        else
            for (size_t j = 0; j < branch->shape.count; j++)
                add_to_bucket(
                    arena, xpi_lint_bucket(arena, mode, branch->shape.tests[j].name.local), rule);
        for (size_t j = 0; j < branch->required.count; j++)
            guard_of(arena, mode, branch->required.items[j])->frequency++;
    }
    for (size_t i = 0; i < rules->count; i++) {
        const lint_symbols *required = &rules->items[i]->branch->required;
        guard *rarest = NULL;
        for (size_t j = 0; j < required->count; j++) {
            guard *candidate = guard_of(arena, mode, required->items[j]);
            if (!rarest || candidate->frequency < rarest->frequency)
                rarest = candidate;
        }
        lint_rules *list = rarest ? &rarest->rules : &mode->unguarded;
        if (xpi_lint_keeps_its_nodes(rules->items[i]))
            XPI_PUSH(arena, list, rules->items[i]);
    }
}

void xpi_lint_index_rules(lint_program *program)
{
    for (size_t i = 0; i < program->modes.count; i++)
        index_mode(program->arena, program->modes.items[i]);
}

typedef struct {
    xpi_arena *arena;
    const lint_rule *rule;
    uint32_t ceiling; /* a blocker has a lower precedence */
    bool takes_all;
    xpi_map mentioned;
    lint_rules found, waiting;
} search;

/* xsl:apply-imports skips all rules of its own precedence and above. */
static void lower_ceiling(search *self, const lint_bucket *bucket)
{
    xpi_kinds kinds = xpi_lint_kinds(self->rule->branch->shape);
    for (size_t i = 0; bucket && i < bucket->importers.count; i++) {
        lint_importer importer = bucket->importers.items[i];
        if (importer.precedence > self->rule->precedence && importer.precedence < self->ceiling &&
            importer.kinds & kinds)
            self->ceiling = importer.precedence;
    }
}

static void mention(search *self, const lint_branch *branch)
{
    for (size_t i = 0; i < branch->symbols.count; i++)
        xpi_map_insert(self->arena, &self->mentioned, &branch->symbols.items[i], sizeof(uint64_t));
}

static bool take_if_mentioned(search *self, lint_rule *candidate)
{
    const lint_symbols *required = &candidate->branch->required;
    for (size_t i = 0; i < required->count && !self->takes_all; i++)
        if (!xpi_map_find(&self->mentioned, &required->items[i], sizeof(uint64_t)))
            return false;
    for (size_t i = 0; i < self->found.count; i++)
        if (self->found.items[i]->branch == candidate->branch)
            return true;
    if (self->found.count < MAX_BLOCKERS) {
        XPI_PUSH(self->arena, &self->found, candidate);
        mention(self, candidate->branch);
    }
    return true;
}

static bool may_block(const search *self, const lint_rule *candidate)
{
    const lint_branch *own = self->rule->branch;
    const lint_branch *other = candidate->branch;
    if (other->dimension && other->dimension == own->dimension && other->value != own->value)
        return false;
    return other->unit != own->unit && candidate->precedence < self->ceiling &&
           xpi_lint_keeps_its_nodes(candidate) && xpi_lint_shapes_meet(own->shape, other->shape) &&
           (other->unit->version == own->unit->version || !other->has_predicates);
}

static void scan(search *self, const lint_rules *rules)
{
    for (size_t i = 0; i < rules->count && i < MAX_SCANNED && self->found.count < MAX_BLOCKERS;
         i++) {
        lint_rule *candidate = rules->items[i];
        if (candidate->rank >= self->rule->rank)
            return;
        if (may_block(self, candidate) && !take_if_mentioned(self, candidate))
            XPI_PUSH(self->arena, &self->waiting, candidate);
    }
}

static void scan_mentioned(search *self)
{
    const lint_mode *mode = self->rule->mode;
    for (size_t done = 0; done < self->mentioned.entries.count;) {
        for (; done < self->mentioned.entries.count; done++) {
            const xpi_map_entry *entry = xpi_map_find(
                &mode->guarded, self->mentioned.entries.items[done].key, sizeof(uint64_t));
            if (entry)
                scan(self, &((const guard *)entry->value)->rules);
        }
        for (size_t i = 0; i < self->waiting.count; i++)
            take_if_mentioned(self, self->waiting.items[i]);
    }
}

/* Calls `visit` on each bucket that may hold a rule for the same nodes. */
static void each_bucket(search *self, void (*visit)(search *self, const lint_bucket *bucket))
{
    lint_mode *mode = self->rule->mode;
    const lint_shape *shape = &self->rule->branch->shape;
    if (xpi_lint_is_wildcard(self->rule->branch)) {
        visit(self, &mode->all);
        return;
    }
    for (size_t i = 0; i < shape->count; i++)
        visit(self, xpi_lint_bucket(NULL, mode, shape->tests[i].name.local));
    visit(self, &mode->wildcard);
}

static void scan_bucket(search *self, const lint_bucket *bucket)
{
    scan(self, &bucket->rules);
}

lint_rules xpi_lint_blockers(xpi_arena *arena, const lint_program *program, const lint_rule *rule,
                             const lint_rule *partner, bool under_schema)
{
    search self = {.arena = arena,
                   .rule = rule,
                   .ceiling = program->lacks_module ? rule->precedence + 1 : UINT32_MAX};
    each_bucket(&self, lower_ceiling);
    mention(&self, rule->branch);
    if (partner)
        mention(&self, partner->branch);
    scan(&self, &rule->mode->unguarded);
    scan_mentioned(&self);
    /* A schema can imply a name that no rule mentions. */
    self.takes_all = under_schema;
    if (under_schema)
        each_bucket(&self, scan_bucket);
    sort_by_rank(&self.found);
    return self.found;
}
