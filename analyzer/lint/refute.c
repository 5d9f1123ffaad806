/* From a context and a piece to a question, and from its proof to what it rests on. */
#include "analyzer/lint/body.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

enum {
    MAX_CONDITIONS = 48,
    MAX_SCANNED = 1024
};

typedef XPI_VECTOR(const xpi_expr *) expressions;

typedef struct {
    lint_checker *checker;
    xpi_arena *arena;
    const lint_focus *focus;
    const lint_piece *piece;
    lint_role role;
    unsigned origins;
    lint_refutation result;
} attempt;

static bool is_on_chain(const lint_focus *focus, const lint_focus *sought)
{
    while (focus && focus != sought)
        focus = focus->outer;
    return focus;
}

static bool is_usable(const attempt *self, const lint_condition *condition)
{
    const lint_footprint *print = &condition->footprint;
    /* A step in another tree would cost us the schema. */
    if (print->leaves_tree && xpi_lint_is_described(self->checker->worker->run, self->origins))
        return false;
    if (print->reads_context)
        return condition->focus == self->focus;
    return !print->reads_focus || is_on_chain(self->focus, condition->focus);
}

static bool is_relevant(const attempt *self, const lint_condition *condition,
                        const lint_footprint *wanted)
{
    if (!condition->holds && xpi_lint_has_stray_string(condition->source->tree))
        return true;
    bool is_linked = xpi_lint_is_described(self->checker->worker->run, self->origins) &&
                     wanted->reads_focus && condition->footprint.reads_focus;
    if (!condition->is_deliberate && !is_linked &&
        !xpi_lint_footprints_meet(&condition->footprint, wanted))
        return false;
    return condition->holds || wanted->negates ||
           xpi_lint_might_cover(condition->test, wanted->mentions);
}

static void choose_conditions(attempt *self, const lint_condition *conditions)
{
    lint_footprint wanted = self->piece->footprint;
    wanted.negates |= self->role == LINT_AS_OTHERWISE;
    /* The second pass adds what bears on the first one's choice. */
    for (size_t pass = 0; pass < 2; pass++) {
        lint_footprint sought = wanted;
        size_t scanned = 0;
        self->result.conditions.count = 0;
        for (const lint_condition *at = conditions;
             at && scanned++ < MAX_SCANNED && self->result.conditions.count < MAX_CONDITIONS;
             at = at->outer) {
            if (!is_relevant(self, at, &sought) || !is_usable(self, at))
                continue;
            XPI_PUSH(self->arena, &self->result.conditions, at);
            if (at->holds || at->footprint.negates)
                xpi_lint_join_footprints(&wanted, &at->footprint);
        }
        if (self->result.conditions.count == 0)
            return;
    }
}

/* Whether nothing that is known of the focus bears on the footprint. */
static bool is_unconstrained(const attempt *self, const lint_footprint *print, bool may_look_around)
{
    if (!print->reads_focus)
        return true;
    lint_footprint below = *print;
    below.looks_around = false;
    return (may_look_around || !print->looks_around) &&
           xpi_lint_kinds(self->focus->shape) & XPI_KIND_ELEMENT &&
           !xpi_lint_is_described(self->checker->worker->run, self->origins) &&
           !xpi_lint_footprints_meet(&self->focus->constraints, &below);
}

static bool can_fail_freely(const attempt *self, const lint_condition *condition)
{
    return !condition->holds && !condition->footprint.negates &&
           xpi_lint_is_plain_test(condition->test) &&
           is_unconstrained(self, &condition->footprint, false);
}

static bool is_plainly_possible(const attempt *self)
{
    const lint_piece *piece = self->piece;
    if (self->role == LINT_AS_OTHERWISE) {
        for (size_t i = 0; i < self->result.conditions.count; i++)
            if (!can_fail_freely(self, self->result.conditions.items[i]))
                return false;
        return true;
    }
    if (self->result.conditions.count > 0)
        return false;
    if (self->role == LINT_AS_PATH)
        return xpi_lint_is_plain_path(piece->tree) &&
               is_unconstrained(self, &piece->footprint, true);
    return xpi_lint_is_plain_test(piece->tree) &&
           is_unconstrained(self, &piece->footprint, false) &&
           (!piece->footprint.repeats ||
            (!piece->footprint.negates && piece->tree->kind == XPI_EXPR_OR));
}

static const xpi_expr *truth_of(xpi_arena *arena, const xpi_expr *test, bool holds)
{
    if (!holds)
        return xpi_build_not(arena, test);
    unsigned yields = xpi_expr_yields(test);
    return yields == XPI_YIELDS_BOOLEANS || yields == XPI_YIELDS_NODES
               ? test
               : xpi_build_boolean(arena, test);
}

static const xpi_expr *filter_at(xpi_arena *arena, const lint_focus *focus,
                                 const expressions *tests)
{
    const xpi_expr *all = xpi_build_chain(arena, XPI_EXPR_AND, tests->items, tests->count);
    return xpi_build_filter(arena, xpi_build_any_step(arena, XPI_AXIS_SELF),
                            xpi_build_hosted(arena, all, focus->number));
}

static void add_steps(const attempt *self, const lint_focus *focus, expressions *steps)
{
    bool is_last = focus == self->focus;
    if (focus->outer && self->result.needs_focus)
        add_steps(self, focus->outer, steps);
    if (focus->select && self->result.needs_focus)
        XPI_PUSH(self->arena, steps, focus->select);
    expressions tests = {0};
    for (size_t i = self->result.conditions.count; i-- > 0;) {
        const lint_condition *condition = self->result.conditions.items[i];
        if (condition->footprint.reads_focus ? condition->focus == focus : is_last)
            XPI_PUSH(self->arena, &tests, truth_of(self->arena, condition->test, condition->holds));
    }
    if (is_last && self->role == LINT_AS_TEST)
        XPI_PUSH(self->arena, &tests, truth_of(self->arena, self->piece->tree, true));
    if (tests.count > 0)
        XPI_PUSH(self->arena, steps, filter_at(self->arena, focus, &tests));
    if (is_last && self->role == LINT_AS_PATH)
        XPI_PUSH(self->arena, steps,
                 xpi_build_hosted(self->arena, self->piece->tree, focus->number));
}

static xpi_question *compose(attempt *self)
{
    expressions steps = {0};
    add_steps(self, self->focus, &steps);
    const xpi_expr *query = xpi_build_chain(self->arena, XPI_EXPR_PATH, steps.items, steps.count);
    self->result.question.queries = xpi_copy(self->arena, (const void *)&query, sizeof query);
    self->result.question.query_count = 1;
    return &self->result.question;
}

static void shrink(attempt *self)
{
    lint_worker *worker = self->checker->worker;
    lint_refutation *result = &self->result;
    /* The outermost go first, so that the nearest cause is the one that is named. */
    for (size_t i = result->conditions.count; i-- > 0;) {
        const lint_condition **items = result->conditions.items;
        const lint_condition *dropped = items[i];
        size_t after = --result->conditions.count - i;
        memmove((void *)(items + i), (const void *)(items + i + 1), after * sizeof *items);
        if (xpi_lint_refutes(worker, compose(self)))
            continue;
        memmove((void *)(items + i + 1), (const void *)(items + i), after * sizeof *items);
        items[i] = dropped;
        result->conditions.count++;
        result->is_deliberate |= dropped->is_deliberate;
    }
    if (result->needs_focus) {
        result->needs_focus = false;
        result->needs_focus = !xpi_lint_refutes(worker, compose(self));
    }
    compose(self);
}

lint_refutation xpi_lint_refute(lint_checker *checker, lint_context context,
                                const lint_piece *piece, lint_role role)
{
    attempt self = {.checker = checker,
                    .arena = checker->worker->scratch,
                    .focus = context.focus,
                    .piece = piece,
                    .role = role,
                    .origins = context.focus->shape.origins,
                    .result.is_deliberate = piece->is_deliberate};
    if (!piece->tree && role != LINT_AS_OTHERWISE)
        return self.result;
    if (piece->footprint.leaves_tree)
        self.origins = LINT_FROM_ANYWHERE;
    choose_conditions(&self, context.conditions);
    if (is_plainly_possible(&self))
        return self.result;
    self.result.needs_focus = piece->footprint.reads_focus;
    for (size_t i = 0; i < self.result.conditions.count; i++) {
        const lint_footprint *print = &self.result.conditions.items[i]->footprint;
        self.result.needs_focus |= print->reads_focus;
        if (print->leaves_tree)
            self.origins = LINT_FROM_ANYWHERE;
    }
    if (!self.result.needs_focus)
        self.origins = LINT_FROM_ANYWHERE;
    self.result.proof =
        xpi_lint_prove(checker->worker, compose(&self), self.origins, checker->unit->version);
    if (self.result.proof != LINT_UNPROVED)
        shrink(&self);
    return self.result;
}

bool xpi_lint_has_no_focus(lint_checker *checker, lint_context context)
{
    lint_piece itself = {.tree = xpi_build_any_step(checker->worker->scratch, XPI_AXIS_SELF),
                         .footprint = {.elements = UINT64_MAX,
                                       .attributes = UINT64_MAX,
                                       .mentions = UINT64_MAX,
                                       .looks_around = true,
                                       .reads_focus = true}};
    return xpi_lint_refute(checker, context, &itself, LINT_AS_PATH).proof != LINT_UNPROVED;
}

static void relate_focus(lint_checker *checker, const lint_focus *focus, lint_finding *finding)
{
    lint_worker *worker = checker->worker;
    const xpi_expr *query = xpi_lint_focus_query(worker->scratch, focus);
    if (query)
        xpi_lint_rest_on(worker, finding, query);
    if (focus->is_from_callers)
        finding->severity = LINT_NOTE;
    while (!focus->source && focus->outer)
        focus = focus->outer;
    if (focus->source && focus->source->element != finding->place.element)
        xpi_lint_relate(worker->arena, finding, xpi_lint_place_of(focus->source, NULL),
                        "the context node comes from here");
    else if (focus->is_from_callers && focus->select)
        xpi_lint_relate(worker->arena, finding, xpi_lint_place_of_element(checker->unit->element),
                        "the template is called only on %s",
                        xpi_lint_brief_expr(worker->scratch, focus->select));
}

void xpi_lint_report(lint_checker *checker, lint_context context, const lint_piece *piece,
                     const lint_refutation *refutation, lint_finding *finding)
{
    lint_worker *worker = checker->worker;
    finding->needs_schema = refutation->proof == LINT_PROVED_BY_SCHEMA;
    if (refutation->is_deliberate)
        finding->severity = LINT_NOTE;
    if (refutation->needs_focus)
        relate_focus(checker, context.focus, finding);
    for (size_t i = refutation->conditions.count; i-- > 0;) {
        const lint_condition *condition = refutation->conditions.items[i];
        xpi_lint_relate(worker->arena, finding, xpi_lint_place_of(condition->source, NULL),
                        condition->holds ? "this enclosing test holds there"
                                         : "this earlier test has failed there");
        xpi_lint_rest_on(worker, finding,
                         condition->holds ? condition->test
                                          : xpi_build_not(worker->scratch, condition->test));
    }
    if (piece->tree)
        xpi_lint_rest_on(worker, finding, piece->tree);
    /* With conditions, the related places say it better. */
    if (!refutation->is_deliberate &&
        (refutation->conditions.count == 0 || finding->needs_schema)) {
        xpi_answer answer = xpi_lint_answer(worker, &refutation->question);
        xpi_lint_give_reason(worker, finding, &answer);
    }
    if (checker->unit->instance && finding->place.element->parent != checker->unit->instance)
        xpi_lint_relate(worker->arena, finding, xpi_lint_place_of_element(checker->unit->instance),
                        "with the parameters of this pattern");
    XPI_PUSH(worker->arena, &checker->body->findings, finding);
}
