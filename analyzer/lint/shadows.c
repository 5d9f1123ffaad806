/* dead-pattern, shadowed-template and shadowed-rule. */
#include "analyzer/lint/footprint.h"
#include "analyzer/lint/pattern_errors.h"
#include "analyzer/lint/program.h"
#include "xpath/model/number_text.h"
#include "xpath/syntax/inspect.h"

typedef struct {
    lint_worker *worker;
    const lint_rule *rule;
    unsigned origins;
    bool is_schematron;
} judge;

static unsigned origins_of(const lint_program *program, const lint_rule *rule)
{
    return xpi_lint_tree_class(program->run,
                               rule->origins ? rule->origins : rule->mode->flow.origins);
}

static const char *subject(const judge *self)
{
    const lint_branch *branch = self->rule->branch;
    if (branch->unit->branch_count == 1)
        return self->is_schematron ? "this rule" : "this template rule";
    return xpi_format(self->worker->scratch, "the branch '%s'",
                      xpi_lint_brief_expr(self->worker->scratch, branch->pattern));
}

lint_finding *xpi_lint_find_dead_pattern(lint_worker *worker, const xpi_expr *pattern,
                                         lint_place place, unsigned origins, xpi_version version)
{
    xpi_question question = {.queries = &pattern, .query_count = 1};
    lint_proof proof = xpi_lint_prove(worker, &question, origins, version);
    if (proof == LINT_UNPROVED)
        return NULL;
    bool is_deliberate = xpi_lint_is_switched_off(pattern->operands[0]);
    lint_finding *finding = xpi_lint_finding(
        worker->arena, LINT_DEAD_PATTERN, is_deliberate ? LINT_NOTE : LINT_WARNING, place,
        "the pattern '%s' matches nothing", xpi_lint_brief_expr(worker->scratch, pattern));
    finding->needs_schema = proof == LINT_PROVED_BY_SCHEMA;
    finding->remedy = "correct the pattern, or remove it";
    finding->subject = pattern;
    xpi_answer answer = xpi_lint_answer(worker, &question);
    xpi_lint_give_reason(worker, finding, &answer);
    bool has_core = answer.found == XPI_FOUND_NONE && answer.core.queries && answer.core.queries[0];
    xpi_lint_rest_on(worker, finding, has_core ? answer.core.queries[0] : pattern);
    return finding;
}

static bool plainly_matches(const judge *self)
{
    const lint_branch *branch = self->rule->branch;
    return branch->is_total && branch->shape.count > 0 &&
           !xpi_lint_is_described(self->worker->run, self->origins);
}

static bool plainly_covers(const lint_branch *winner, const lint_branch *loser)
{
    bool covers = winner->is_total && winner->shape.count == 1;
    for (size_t i = 0; covers && i < loser->shape.count; i++)
        covers = xpi_lint_test_covers(winner->shape.tests[0], loser->shape.tests[i]);
    return covers;
}

static const char *why_it_wins(const judge *self, const lint_rule *winner)
{
    xpi_arena *scratch = self->worker->scratch;
    if (self->is_schematron)
        return "it comes first in the pattern";
    if (winner->precedence > self->rule->precedence)
        return "it has higher import precedence";
    if (winner->priority > self->rule->priority)
        return xpi_format(scratch, "its priority is %s, against %s",
                          xpi_number_text_1(scratch, winner->priority),
                          xpi_number_text_1(scratch, self->rule->priority));
    return xpi_format(scratch, "it comes later, with the same priority of %s",
                      xpi_number_text_1(scratch, winner->priority));
}

static const char *remedy_for(const judge *self, bool crosses_imports)
{
    if (self->is_schematron)
        return "merge the rules, or move this one into a pattern of its own";
    if (crosses_imports)
        return "narrow what wins or call xsl:apply-imports there; priority does not count across "
               "imports";
    return "remove it, or give it a higher priority";
}

static lint_finding *describe_shadow(const judge *self, const lint_rules *winners)
{
    lint_worker *worker = self->worker;
    const lint_branch *branch = self->rule->branch;
    const lint_rule *first = winners->items[0];
    bool crosses_imports = first->precedence > self->rule->precedence;
    bool overrides = winners->count == 1 && crosses_imports &&
                     xpi_expr_equals(first->branch->pattern, branch->pattern);
    const char *cause = winners->count == 1
                            ? "another rule takes every node that it matches"
                            : "other rules together take every node that it matches";
    lint_finding *finding = xpi_lint_finding(
        worker->arena, self->is_schematron ? LINT_SHADOWED_RULE : LINT_SHADOWED_TEMPLATE,
        overrides ? LINT_NOTE : LINT_WARNING, xpi_lint_place_of_branch(branch),
        "%s never fires: %s", subject(self), overrides ? "it is overridden" : cause);
    finding->remedy = overrides ? NULL : remedy_for(self, crosses_imports);
    xpi_lint_rest_on(worker, finding, branch->pattern);
    for (size_t i = 0; i < winners->count; i++) {
        const lint_branch *winner = winners->items[i]->branch;
        xpi_lint_relate(worker->arena, finding, xpi_lint_place_of_branch(winner), "'%s' wins: %s",
                        xpi_lint_brief_expr(worker->scratch, winner->pattern),
                        why_it_wins(self, winners->items[i]));
        xpi_lint_rest_on(worker, finding, winner->pattern);
    }
    return finding;
}

static xpi_question cover_question(const judge *self, const lint_rules *blockers)
{
    const xpi_expr **queries =
        XPI_NEW_ARRAY(self->worker->scratch, const xpi_expr *, blockers->count + 1);
    queries[0] = xpi_lint_possible_match(self->worker->scratch, self->rule->branch);
    for (size_t i = 0; i < blockers->count; i++)
        queries[i + 1] = xpi_lint_sure_match(self->worker->scratch, blockers->items[i]->branch);
    return (xpi_question){
        .ask = XPI_ASK_COVER, .queries = queries, .query_count = blockers->count + 1};
}

/* Prefers the same pattern, since that makes an override deliberate. */
static lint_rule *plain_winner(const judge *self, const lint_rules *blockers)
{
    const lint_branch *branch = self->rule->branch;
    lint_rule *winner = NULL;
    for (size_t i = blockers->count; i-- > 0;) {
        const lint_branch *other = blockers->items[i]->branch;
        if (xpi_expr_equals(other->pattern, branch->pattern))
            return blockers->items[i];
        if (plainly_covers(other, branch))
            winner = blockers->items[i];
    }
    return winner;
}

static const lint_finding *find_cover(const judge *self, lint_rules blockers)
{
    lint_worker *worker = self->worker;
    lint_rule *winner = plain_winner(self, &blockers);
    if (winner)
        return describe_shadow(self, &(lint_rules){&winner, 1, 1});
    if (blockers.count == 0)
        return NULL;
    xpi_question question = cover_question(self, &blockers);
    lint_proof proof =
        xpi_lint_prove(worker, &question, self->origins, self->rule->branch->unit->version);
    if (proof == LINT_UNPROVED)
        return NULL;
    xpi_answer answer = xpi_lint_answer(worker, &question);
    lint_rules needed = {0};
    for (size_t i = 0; i < blockers.count; i++)
        if (answer.found != XPI_FOUND_NONE || !answer.core.queries || answer.core.queries[i + 1])
            XPI_PUSH(worker->scratch, &needed, blockers.items[i]);
    lint_finding *finding = describe_shadow(self, needed.count > 0 ? &needed : &blockers);
    finding->needs_schema = proof == LINT_PROVED_BY_SCHEMA;
    if (finding->needs_schema)
        xpi_lint_give_reason(worker, finding, &answer);
    return finding;
}

/* A clash among equals is the better finding, as it does not depend on who imports the module. */
static const lint_finding *find_shadow(const judge *self, lint_rules blockers)
{
    lint_rules equals = blockers;
    while (equals.count > 0 && equals.items[0]->precedence > self->rule->precedence) {
        equals.items++;
        equals.count--;
    }
    const lint_finding *finding = find_cover(self, equals);
    if ((finding && !finding->needs_schema) || equals.count == blockers.count)
        return finding;
    const lint_finding *wider = find_cover(self, blockers);
    return wider && !(finding && wider->needs_schema) ? wider : finding;
}

static const lint_finding *find_verdict(const judge *self, lint_rules blockers)
{
    const lint_branch *branch = self->rule->branch;
    const lint_finding *dead = NULL;
    if (!plainly_matches(self))
        dead = xpi_lint_find_dead_pattern(self->worker, branch->pattern,
                                          xpi_lint_place_of_branch(branch), self->origins,
                                          branch->unit->version);
    if (dead && !dead->needs_schema)
        return dead;
    /* What holds without the schema is the stronger finding. */
    judge plain = *self;
    if (dead)
        plain.origins |= LINT_FROM_DOCUMENT;
    const lint_finding *shadow = find_shadow(&plain, blockers);
    return shadow ? shadow : dead;
}

static void check_rule(lint_worker *worker, const lint_program *program, lint_rule *rule)
{
    lint_branch *branch = rule->branch;
    if (!branch->is_provable || branch->shape.has_others)
        return;
    judge self = {worker, rule, origins_of(program, rule),
                  program->entry->language == LINT_SCHEMATRON};
    lint_rules blockers = {0};
    if (!branch->unit->has_unknown_rank)
        blockers = xpi_lint_blockers(worker->scratch, program, rule, NULL,
                                     xpi_lint_is_described(worker->run, self.origins));
    if (blockers.count == 0 && plainly_matches(&self))
        return;
    uintptr_t *key = XPI_NEW_ARRAY(worker->scratch, uintptr_t, blockers.count + 1);
    key[blockers.count] = self.origins;
    for (size_t i = 0; i < blockers.count; i++)
        key[i] = (uintptr_t)blockers.items[i]->branch |
                 (blockers.items[i]->precedence > rule->precedence);
    size_t size = (blockers.count + 1) * sizeof *key;
    const xpi_map_entry *known = xpi_map_find(&branch->answers, key, size);
    rule->verdict = known ? known->value : find_verdict(&self, blockers);
    if (!known)
        xpi_map_insert(worker->arena, &branch->answers, key, size)->value = (void *)rule->verdict;
}

void xpi_lint_check_shadows(lint_worker *worker, const lint_program *program, lint_use *use)
{
    for (size_t i = 0; i < use->rules.count; i++) {
        xpi_arena_clear(worker->scratch);
        check_rule(worker, program, use->rules.items[i]);
    }
}
