#include "analyzer/decide/core.h"

#include "analyzer/decide/outline.h"
#include "xpath/formula/lower.h"
#include "xpath/syntax/build.h"

enum {
    CORE_WORK = 200 * 1000 * 1000,
    WORK_PER_SITE = 40
};

typedef struct {
    xpi_arena *arena;
    const xpi_question *question;
    xpi_terms terms;
    xpi_budget budget;
    xpi_outline outline;
    /* The operands of these are the queries, the assumptions, and the context. */
    xpi_site queries, assumptions, context;
    const xpi_schema *schema;
    bool is_minimal;
} shrinker;

static xpi_question edited_question(const shrinker *self)
{
    xpi_arena *arena = self->arena;
    const xpi_question *whole = self->question;
    xpi_question question = *whole;
    const xpi_expr **queries = xpi_alloc_raw(arena, whole->query_count * sizeof(xpi_expr *));
    question.queries = queries;
    question.query_count = 0;
    for (size_t i = 0; i < whole->query_count; i++)
        if (!self->queries.operands[i].is_dropped)
            queries[question.query_count++] = xpi_site_expr(arena, &self->queries.operands[i]);
    if (whole->context)
        question.context = self->context.operands->is_dropped
                               ? NULL
                               : xpi_site_expr(arena, self->context.operands);
    xpi_assumption *assumptions =
        xpi_alloc_raw(arena, whole->world.assumption_count * sizeof *assumptions);
    question.world.assumptions = assumptions;
    question.world.assumption_count = 0;
    for (size_t i = 0; i < whole->world.assumption_count; i++)
        if (!self->assumptions.operands[i].is_dropped)
            assumptions[question.world.assumption_count++] = whole->world.assumptions[i];
    question.world.schema = self->schema;
    question.world.admit = NULL;
    return question;
}

static bool is_still_refuted(shrinker *self)
{
    xpi_found found = XPI_FOUND_UNKNOWN;
    if (xpi_budget_spend(&self->budget, WORK_PER_SITE * (int64_t)self->outline.site_count)) {
        xpi_arena_mark mark = xpi_arena_save(self->arena);
        xpi_question question = edited_question(self);
        found = xpi_attempt_question(self->arena, &question, &self->terms).found;
        xpi_arena_rewind(self->arena, mark);
    }
    self->is_minimal &= found != XPI_FOUND_UNKNOWN;
    return found == XPI_FOUND_NONE;
}

/* Makes as many of the edits as the proof survives: all at once, or else half by half. `is_needed`
 * says that it is known not to survive them all. Returns whether it made all that were allowed. */
static bool make_edits(shrinker *self, const xpi_edit *edits, size_t count, bool is_needed)
{
    if (count == 0 || xpi_budget_is_spent(&self->budget)) {
        self->is_minimal &= count == 0;
        return count == 0;
    }
    xpi_edit *made = xpi_alloc_raw(self->arena, count * sizeof *made);
    size_t made_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (xpi_edit_is_allowed(edits[i])) {
            xpi_edit_apply(edits[i], true);
            made[made_count++] = edits[i];
        }
    }
    if (made_count == 0 || (!is_needed && is_still_refuted(self)))
        return true;
    for (size_t i = 0; i < made_count; i++)
        xpi_edit_apply(made[i], false);
    if (count > 1) {
        size_t half = count / 2;
        bool made_first = make_edits(self, edits, half, false);
        make_edits(self, edits + half, count - half, made_first);
    }
    return false;
}

static void make_each_edit(shrinker *self, const xpi_edit *edits, size_t count)
{
    for (size_t i = 0; i < count; i++)
        make_edits(self, &edits[i], 1, false);
}

static void mark_used(xpi_outline *outline, const xpi_outcome *refutation)
{
    for (size_t i = 0; i < outline->steps.count; i++) {
        xpi_site *step = outline->steps.items[i];
        for (size_t j = 0; j < refutation->used_steps.count && !step->is_test_used; j++)
            step->is_test_used = refutation->used_steps.items[j] == step->expr;
        for (xpi_site *site = step; step->is_test_used && site && !site->is_used;
             site = site->parent)
            site->is_used = true;
    }
}

static bool is_likely_needed(xpi_edit edit)
{
    return edit.widens ? edit.site->is_test_used : edit.site->is_used;
}

/* What the proof is known to use is tried singly, and last. */
static void edit_outline(shrinker *self, size_t first, const xpi_outcome *refutation)
{
    size_t count = self->outline.edits.count - first;
    if (count == 0)
        return;
    xpi_edit *edits = self->outline.edits.items + first;
    if (refutation->knows_used_steps)
        mark_used(&self->outline, refutation);
    xpi_edit *likely = xpi_alloc_raw(self->arena, count * sizeof *likely);
    size_t likely_count = 0;
    size_t other_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_likely_needed(edits[i]))
            likely[likely_count++] = edits[i];
        else
            edits[other_count++] = edits[i];
    }
    make_edits(self, edits, other_count, false);
    make_each_edit(self, likely, likely_count);
}

/* Makes `list` a site whose operands can each be dropped, and returns those edits. */
static xpi_edit *open_list(xpi_arena *arena, xpi_site *list, size_t count, size_t spare)
{
    list->operands = XPI_NEW_ARRAY(arena, xpi_site, count);
    list->spare_operands = spare;
    xpi_edit *drops = XPI_NEW_ARRAY(arena, xpi_edit, count);
    for (size_t i = 0; i < count; i++) {
        list->operands[i].parent = list;
        drops[i].site = &list->operands[i];
    }
    return drops;
}

static void shrink(shrinker *self, const xpi_outcome *refutation)
{
    const xpi_question *question = self->question;
    xpi_arena *arena = self->arena;
    size_t count = question->query_count;
    size_t fixed = question->ask == XPI_ASK_COVER ? 1 : 0;
    xpi_edit *query_drops =
        open_list(arena, &self->queries, count, count > fixed ? count - fixed - 1 : 0) + fixed;
    size_t assumption_count = question->world.assumption_count;
    xpi_edit *assumption_drops =
        open_list(arena, &self->assumptions, assumption_count, assumption_count);
    xpi_edit *context_drop = open_list(arena, &self->context, 1, 1);
    self->context.operands->expr = question->context;
    for (size_t i = 0; i < count; i++) {
        self->queries.operands[i].expr = question->queries[i];
        if (question->ask != XPI_ASK_EQUIV)
            xpi_outline_add(&self->outline, &self->queries.operands[i], i == 0 || !fixed);
    }

    /* A proof that needs neither keys nor a schema is the stronger one. */
    make_edits(self, assumption_drops, assumption_count, false);
    if (self->schema) {
        self->schema = NULL;
        if (!is_still_refuted(self))
            self->schema = question->world.schema;
    }
    if (fixed)
        make_edits(self, query_drops, count - fixed, false);
    edit_outline(self, 0, refutation);
    if (question->ask == XPI_ASK_INTERSECT && count > 1)
        make_each_edit(self, query_drops, count);
    /* Last, so that the queries are minimal under the context as it was given. */
    if (question->context && !make_edits(self, context_drop, 1, false)) {
        size_t first = self->outline.edits.count;
        xpi_outline_add(&self->outline, self->context.operands, true);
        edit_outline(self, first, refutation);
    }
}

static bool are_steps_refuted(shrinker *self, const xpi_expr *path, size_t first, size_t end)
{
    xpi_arena_mark mark = xpi_arena_save(self->arena);
    xpi_question question = edited_question(self);
    const xpi_expr *steps =
        xpi_build_chain(self->arena, XPI_EXPR_PATH, path->operands + first, end - first);
    question.queries = &steps;
    question.context = first == 0 ? question.context : NULL;
    bool is_refuted =
        xpi_attempt_question(self->arena, &question, &self->terms).found == XPI_FOUND_NONE;
    xpi_arena_rewind(self->arena, mark);
    return is_refuted;
}

/* The steps of a lone path that select nothing from anywhere, as `@id/text()` do. */
static xpi_span clashing_steps(shrinker *self, const xpi_site *site)
{
    enum {
        LONGEST_SEARCHED = 16
    };
    const xpi_expr *path = xpi_site_expr(self->arena, site);
    if (path->kind != XPI_EXPR_PATH || path->operand_count < 3 ||
        path->operand_count > LONGEST_SEARCHED || edited_question(self).query_count > 1)
        return site->expr->span;
    size_t first = 0;
    size_t end = path->operand_count;
    while (end > 2 && are_steps_refuted(self, path, first, end - 1))
        end--;
    while (first + 2 < end && are_steps_refuted(self, path, first + 1, end))
        first++;
    return (xpi_span){site->expr->operands[first]->outer_span.start,
                      site->expr->operands[end - 1]->outer_span.end};
}

static void add_parts(shrinker *self, const xpi_site *site, size_t query, xpi_core *core)
{
    size_t before = core->parts.count;
    xpi_site_add_parts(self->arena, site, query, core);
    if (core->parts.count > before || site->is_dropped)
        return;
    /* Where the axes alone clash, there is no test to point at. */
    bool is_path = site->expr->kind == XPI_EXPR_PATH && query < self->question->query_count;
    xpi_span span = is_path ? clashing_steps(self, site) : site->expr->span;
    if (span.end > span.start)
        XPI_PUSH(self->arena, &core->parts, (xpi_core_part){query, site->expr, span});
}

/* Such a name lowers to nothing, so no engine has words for it. */
static const char *reserved_name_words(const xpi_core *core)
{
    for (size_t i = 0; i < core->parts.count; i++) {
        const xpi_expr *part = core->parts.items[i].expr;
        if (part->kind == XPI_EXPR_STEP &&
            xpi_is_reserved_name(part->step.test.kinds, part->step.test.name))
            return part->step.test.kinds == XPI_KIND_PI
                       ? "the XML declaration is not a processing instruction"
                       : "a namespace declaration is neither an attribute nor an element";
    }
    return NULL;
}

static const char *general_words(const xpi_question *question)
{
    switch (question->ask) {
    case XPI_ASK_INTERSECT:
        return question->query_count == 1 ? "the marked conditions contradict each other"
                                          : "no node meets all the marked conditions";
    case XPI_ASK_COVER:
        return question->query_count == 2
                   ? "the marked parts of the first query imply the second"
                   : "the marked parts of the first query imply one of the others";
    case XPI_ASK_EQUIV:
        break;
    }
    return "each query selects all that the other does";
}

static const char *message_of(shrinker *self, const xpi_core *core, xpi_budget *budget)
{
    xpi_question question = edited_question(self);
    xpi_terms terms = self->terms;
    terms.budget = budget;
    terms.wants_reason = true;
    xpi_attempt attempt = {0};
    if (question.ask != XPI_ASK_EQUIV)
        attempt = xpi_attempt_question(self->arena, &question, &terms);
    const char *reason = attempt.found == XPI_FOUND_NONE ? attempt.outcome.reason : NULL;
    if (reserved_name_words(core))
        return reserved_name_words(core);
    bool saw_first_alone =
        attempt.engine == XPI_ENGINE_REWRITE || attempt.engine == XPI_ENGINE_PATHS;

    xpi_buffer out = {.arena = self->arena};
    if (reason && question.ask == XPI_ASK_COVER && saw_first_alone)
        xpi_append(&out, "the first query selects nothing: ");
    xpi_append(&out, reason ? reason : general_words(&question));
    for (size_t i = 0; i < core->assumptions.count; i++)
        xpi_appendf(&out, "%s%s", i == 0 ? ", given " : " and ", core->assumptions.items[i]->label);
    if (core->needs_schema && !reason)
        xpi_append(&out, ", under the schema");
    return xpi_buffer_text(&out);
}

xpi_core xpi_find_core(xpi_arena *arena, const xpi_question *question, const xpi_terms *terms,
                       const xpi_attempt *refutation)
{
    shrinker self = {.arena = arena,
                     .question = question,
                     .terms = {terms->decider, terms->engine, &self.budget, true, false, NULL},
                     .budget = xpi_budget_take(terms->budget, CORE_WORK),
                     .outline = {.arena = arena},
                     .schema = question->world.schema,
                     .is_minimal = true};
    shrink(&self, &refutation->outcome);

    size_t count = question->query_count;
    xpi_core core = {.queries = XPI_NEW_ARRAY(arena, const xpi_expr *, count),
                     .needs_schema = self.schema != NULL,
                     .is_minimal = self.is_minimal};
    for (size_t i = 0; i < count; i++) {
        const xpi_site *query = &self.queries.operands[i];
        core.queries[i] = query->is_dropped ? NULL : xpi_site_expr(arena, query);
        add_parts(&self, query, i, &core);
    }
    if (question->context)
        add_parts(&self, self.context.operands, count, &core);
    for (size_t i = 0; i < question->world.assumption_count; i++)
        if (!self.assumptions.operands[i].is_dropped)
            XPI_PUSH(arena, &core.assumptions, &question->world.assumptions[i]);
    xpi_budget_refund(terms->budget, &self.budget);
    xpi_budget wording = xpi_budget_take(terms->budget, CORE_WORK);
    core.message = message_of(&self, &core, &wording);
    xpi_budget_refund(terms->budget, &wording);
    return core;
}
