/* empty-path. The outermost path that selects nothing is reported, and nothing inside it. */
#include "analyzer/lint/body.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

enum {
    MAX_STEPS = 64 /* after which the predicates of a path are not looked into */
};

typedef struct {
    lint_checker *checker;
    xpi_arena *arena;
    const lint_expression *expression;
    lint_context context;
    bool is_test; /* only whether it selects anything counts */
    bool is_negated;
    bool is_alternative; /* one of several, any of which would do */
} walker;

static lint_proof check_parts(walker self, const xpi_expr *expr);

static bool starts_at_empty_variable(const walker *self, const xpi_expr *path)
{
    while (path->kind == XPI_EXPR_PATH || path->kind == XPI_EXPR_FILTER)
        path = path->operands[0];
    const lint_variable *variable =
        path->kind == XPI_EXPR_VARIABLE ? xpi_lint_variable_of(path) : NULL;
    return variable && self->checker->definitions[variable->slot].is_empty;
}

static lint_shape shape_of(const walker *self, const xpi_expr *expr)
{
    lint_surroundings around = xpi_lint_surroundings(self->checker, self->context);
    return xpi_lint_shape_of(self->arena, expr, self->context.focus->shape, &around);
}

static bool filters_nodes(const walker *self, const xpi_expr *filter)
{
    lint_shape shape = shape_of(self, filter->operands[0]);
    return !shape.has_others ||
           (shape.count > 0 && xpi_lint_has_only_node_sets(self->checker->unit));
}

/* The longest start of the path that surely yields nodes alone; NULL if there is none. */
static const xpi_expr *node_part(const walker *self, const xpi_expr *path)
{
    if (xpi_lint_stays_in_tree(path))
        return path;
    if (path->kind == XPI_EXPR_FILTER)
        return filters_nodes(self, path) ? path : NULL;
    if (path->kind != XPI_EXPR_PATH)
        return NULL;
    size_t count = 1;
    while (count < path->operand_count && xpi_lint_stays_in_tree(path->operands[count]))
        count++;
    if (count == 1 && !xpi_lint_stays_in_tree(path->operands[0]))
        return NULL;
    return xpi_build_chain(self->arena, XPI_EXPR_PATH, path->operands, count);
}

static const lint_definition *known_variable(const walker *self, const xpi_expr *expr)
{
    const lint_variable *variable =
        expr->kind == XPI_EXPR_VARIABLE ? xpi_lint_variable_of(expr) : NULL;
    const lint_definition *definition =
        variable ? &self->checker->definitions[variable->slot] : NULL;
    return definition && definition->value ? definition : NULL;
}

/* `$v[p]` as `$v/self::node()[p]`, where the value cannot simply take the variable's place. */
static const xpi_expr *filter_as_path(const walker *self, const xpi_expr *filter)
{
    const lint_definition *definition = known_variable(self, filter->operands[0]);
    if (!definition || definition->focus == self->context.focus ||
        !xpi_lint_stays_in_tree(definition->value))
        return filter;
    for (size_t i = 1; i < filter->operand_count; i++)
        if (xpi_is_positional(filter->operands[i]))
            return filter;
    const xpi_expr *step =
        xpi_build_copy(self->arena, xpi_build_any_step(self->arena, XPI_AXIS_SELF),
                       filter->operands + 1, filter->operand_count - 1);
    return xpi_build_path(self->arena, filter->operands[0], step);
}

/* As in `doc('a.xml')/@id`, where the kind of node that the path starts at rules it out. */
static bool starts_at_wrong_kind(const walker *self, const xpi_expr *path)
{
    if (xpi_lint_stays_in_tree(path->operands[0]))
        return false;
    lint_shape start = shape_of(self, path->operands[0]);
    return !start.has_others && start.count > 0 && shape_of(self, path).count == 0;
}

/* Starts a path from a variable or call at the focus that this leads to. */
static const xpi_expr *skip_variable(walker *self, const xpi_expr *path)
{
    if (path->kind == XPI_EXPR_FILTER)
        path = filter_as_path(self, path);
    if (path->kind != XPI_EXPR_PATH ||
        (!known_variable(self, path->operands[0]) && !starts_at_wrong_kind(self, path)))
        return path;
    self->context.focus =
        xpi_lint_move_focus(self->checker, self->arena, self->context, path->operands[0]);
    return xpi_build_chain(self->arena, XPI_EXPR_PATH, path->operands + 1, path->operand_count - 1);
}

/* As in `@* | node()`, which is written out of habit. */
static bool selects_whole_kinds(const xpi_expr *expr)
{
    for (size_t i = 0; expr->kind == XPI_EXPR_UNION && i < expr->operand_count; i++)
        if (!selects_whole_kinds(expr->operands[i]))
            return false;
    return expr->kind == XPI_EXPR_UNION ||
           (expr->kind == XPI_EXPR_STEP && expr->operand_count == 0 && expr->step.abbreviated &&
            !expr->step.test.name.local);
}

static lint_severity severity_of(const walker *self, const xpi_expr *shown,
                                 const lint_refutation *refutation)
{
    /* Asking again what an earlier test settled does no harm. */
    bool is_redundant = refutation->conditions.count > 0 && (self->is_test || self->is_alternative);
    bool is_habit =
        !self->expression->attribute ||
        ((self->is_alternative || shown->kind == XPI_EXPR_UNION) && selects_whole_kinds(shown));
    return is_redundant || is_habit || xpi_lint_is_shared_text(self->expression, shown)
               ? LINT_NOTE
               : LINT_WARNING;
}

/* Reports `shown` if `path` selects nothing. */
static lint_finding *report_if_empty(walker self, const xpi_expr *path, const xpi_expr *shown)
{
    lint_worker *worker = self.checker->worker;
    xpi_arena_mark mark = xpi_arena_save(self.arena);
    const xpi_expr *asked = node_part(&self, path);
    lint_finding *finding = NULL;
    if (asked) {
        asked = skip_variable(&self, asked);
        lint_piece piece = xpi_lint_piece(self.checker, self.arena, self.context, asked);
        lint_refutation refutation =
            xpi_lint_refute(self.checker, self.context, &piece, LINT_AS_PATH);
        /* After `a` has failed, `not(a)` only spells the case out. */
        if (refutation.proof != LINT_UNPROVED &&
            !(self.is_negated && refutation.conditions.count > 0)) {
            bool is_local = refutation.needs_focus || refutation.conditions.count > 0;
            finding = xpi_lint_finding(
                worker->arena, LINT_EMPTY_PATH, severity_of(&self, shown, &refutation),
                xpi_lint_place_of(self.expression, shown), "'%s' %s",
                xpi_lint_brief_expr(self.arena, shown),
                is_local ? "selects nothing here" : "never selects anything");
            finding->remedy = "correct the path, or remove it";
            finding->subject = shown;
            finding->context = self.checker->unit->match ? self.checker->unit->match->tree : NULL;
            xpi_lint_report(self.checker, self.context, &piece, &refutation, finding);
        }
    }
    xpi_arena_rewind(self.arena, mark);
    return finding;
}

static const xpi_expr *without_predicates(xpi_arena *arena, const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_FILTER)
        return expr->operands[0];
    bool has_some = expr->kind == XPI_EXPR_STEP && expr->operand_count > 0;
    return has_some ? xpi_build_copy(arena, expr, NULL, 0) : expr;
}

static bool has_paths(const xpi_expr *expr)
{
    for (size_t i = 0; i < expr->operand_count; i++)
        if (has_paths(expr->operands[i]))
            return true;
    return expr->kind == XPI_EXPR_STEP;
}

static walker moved(walker self, const xpi_expr *const *steps, size_t count)
{
    if (count > 0)
        self.context.focus =
            xpi_lint_move_focus(self.checker, self.arena, self.context,
                                xpi_build_chain(self.arena, XPI_EXPR_PATH, steps, count));
    return self;
}

static void check_predicates(walker self, const xpi_expr *step, const xpi_expr *const *bare,
                             size_t count)
{
    for (size_t i = step->kind == XPI_EXPR_FILTER; i < step->operand_count; i++) {
        if (!has_paths(step->operands[i]))
            continue;
        walker inner = moved(self, bare, count);
        inner.is_test = true;
        inner.is_alternative = false;
        check_parts(inner, step->operands[i]);
    }
}

/* A branch of a union in `path` may select something, and yet nothing that passes what follows. */
static void check_later_filters(walker self, const xpi_expr *path, size_t index)
{
    const xpi_expr *step = path->kind == XPI_EXPR_PATH ? path->operands[index] : path;
    const xpi_expr *group = without_predicates(self.arena, step);
    bool is_last = path == step || index + 1 == path->operand_count;
    if (group->kind != XPI_EXPR_UNION || group->operand_count > MAX_STEPS ||
        (is_last && group == step))
        return;
    for (size_t i = 1; group != step && i < step->operand_count; i++)
        if (xpi_is_positional(step->operands[i]))
            return;
    for (size_t i = 0; i < group->operand_count; i++) {
        const xpi_expr *branch = group->operands[i];
        const xpi_expr *narrowed =
            group == step ? branch : xpi_build_replacing(self.arena, step, 0, branch);
        if (path != step)
            narrowed = xpi_build_replacing(self.arena, path, index, narrowed);
        lint_finding *finding = report_if_empty(self, narrowed, branch);
        if (finding) {
            finding->severity = LINT_NOTE;
            finding->message = xpi_format(self.checker->worker->arena,
                                          "nothing that '%s' selects passes what follows",
                                          xpi_lint_brief_expr(self.arena, branch));
        }
    }
}

static void check_inside(walker self, const xpi_expr *path)
{
    const xpi_expr *const *steps = path->kind == XPI_EXPR_PATH ? path->operands : &path;
    size_t count = path->kind == XPI_EXPR_PATH ? path->operand_count : 1;
    const xpi_expr *bare[MAX_STEPS];
    for (size_t i = 0; i < count && i < MAX_STEPS; i++) {
        bare[i] = without_predicates(self.arena, steps[i]);
        size_t found = self.checker->body->findings.count;
        if (bare[i]->kind != XPI_EXPR_STEP && has_paths(bare[i]))
            check_parts(moved(self, bare, i), bare[i]);
        if (found == self.checker->body->findings.count)
            check_later_filters(self, path, i);
        if (bare[i] != steps[i])
            check_predicates(self, steps[i], bare, i + 1);
    }
}

static lint_proof check_whole(walker self, const xpi_expr *path, bool *is_reported)
{
    *is_reported = xpi_lint_is_switched_off(path) || starts_at_empty_variable(&self, path);
    const lint_finding *finding = *is_reported ? NULL : report_if_empty(self, path, path);
    *is_reported |= finding != NULL;
    if (!finding || finding->severity == LINT_NOTE)
        return LINT_UNPROVED;
    return finding->needs_schema ? LINT_PROVED_BY_SCHEMA : LINT_PROVED;
}

static lint_proof check_parts(walker self, const xpi_expr *expr)
{
    bool is_path =
        expr->kind == XPI_EXPR_PATH || expr->kind == XPI_EXPR_STEP || expr->kind == XPI_EXPR_FILTER;
    if (is_path || expr->kind == XPI_EXPR_UNION || expr->kind == XPI_EXPR_INTERSECT ||
        expr->kind == XPI_EXPR_EXCEPT) {
        bool is_reported = false;
        lint_proof proof = check_whole(self, expr, &is_reported);
        if (is_path && !is_reported)
            check_inside(self, expr);
        if (is_path || is_reported)
            return proof;
    }
    self.is_negated |= xpi_is_call(expr, "not", 1) || xpi_is_call(expr, "empty", 1);
    self.is_alternative |= expr->kind == XPI_EXPR_UNION || expr->kind == XPI_EXPR_SEQUENCE;
    for (size_t i = 0; i < expr->operand_count; i++) {
        walker inner = self;
        if (xpi_operand_has_own_focus(expr, i) && expr->kind == XPI_EXPR_SIMPLE_MAP)
            inner.context.focus = xpi_lint_move_focus(
                self.checker, self.arena, self.context,
                i < MAX_STEPS ? (i == 1 ? expr->operands[0]
                                        : xpi_build_copy(self.arena, expr, expr->operands, i))
                              : NULL);
        else if (xpi_operand_has_own_focus(expr, i))
            inner.context.focus =
                xpi_lint_fresh_focus(self.checker, self.arena, xpi_lint_any_item());
        check_parts(inner, expr->operands[i]);
    }
    return LINT_UNPROVED;
}

lint_proof xpi_lint_check_paths(lint_checker *checker, lint_context context,
                                const lint_expression *expression, bool is_test)
{
    if (!expression || !expression->tree || expression->is_opaque)
        return LINT_UNPROVED;
    walker self = {checker, checker->worker->scratch, expression, context, is_test, false, false};
    xpi_arena_mark mark = xpi_arena_save(self.arena);
    lint_proof proof = check_parts(self, expression->tree);
    xpi_arena_rewind(self.arena, mark);
    return proof;
}

void xpi_lint_check_predicates(lint_checker *checker, const lint_expression *expression,
                               const xpi_expr *pattern, unsigned origins)
{
    const xpi_expr *path = pattern->operands[0];
    const xpi_expr *const *steps = path->kind == XPI_EXPR_PATH ? path->operands : &path;
    size_t count = path->kind == XPI_EXPR_PATH ? path->operand_count : 1;
    walker self = {.checker = checker,
                   .arena = checker->worker->scratch,
                   .expression = expression,
                   .is_test = true};
    const xpi_expr *bare[MAX_STEPS];
    for (size_t i = 0; i < count && i < MAX_STEPS && !expression->is_opaque; i++) {
        bare[i] = without_predicates(self.arena, steps[i]);
        if (steps[i]->kind != XPI_EXPR_STEP && steps[i]->kind != XPI_EXPR_ROOT)
            return;
        if (bare[i] == steps[i])
            continue;
        const xpi_expr *start =
            xpi_build_pattern(self.arena, xpi_build_chain(self.arena, XPI_EXPR_PATH, bare, i + 1));
        lint_shape shape = xpi_lint_shape_of_pattern(self.arena, start);
        shape.origins = (uint8_t)origins;
        lint_focus *focus = xpi_lint_fresh_focus(checker, self.arena, shape);
        focus->select = start;
        self.context = (lint_context){
            focus, xpi_lint_fresh_focus(checker, self.arena, xpi_lint_any_item()), NULL};
        check_predicates(self, steps[i], NULL, 0);
    }
}
