/* What the index of rules needs to know of each branch of a pattern. */
#include "analyzer/lint/module.h"
#include "analyzer/lint/pattern_errors.h"
#include "analyzer/lint/static_context.h"
#include "xpath/syntax/inspect.h"
#include "xpath/syntax/pattern.h"

enum {
    PARENT_DIMENSION = 1
};

uint64_t xpi_lint_symbol(const char *text)
{
    return xpi_hash(text, strlen(text));
}

/* Each word of a string counts too, since a test for a token is implied by a longer list. */
static void add_words(xpi_arena *arena, lint_symbols *symbols, const char *text)
{
    for (size_t length = 0; (length = xpi_lint_next_word(&text)) > 0; text += length)
        XPI_PUSH(arena, symbols, xpi_hash(text, length));
}

static void add_mentioned(xpi_arena *arena, lint_branch *branch, const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_STEP && expr->step.test.name.local)
        XPI_PUSH(arena, &branch->symbols, xpi_lint_symbol(expr->step.test.name.local));
    if (expr->kind == XPI_EXPR_STRING)
        add_words(arena, &branch->symbols, expr->string);
    if (expr->kind == XPI_EXPR_FILTER || (expr->kind == XPI_EXPR_STEP && expr->operand_count))
        branch->has_predicates = true;
    for (size_t i = 0; i < expr->operand_count; i++)
        add_mentioned(arena, branch, expr->operands[i]);
}

/* The other side of `... = 'text'`, or NULL. */
static const xpi_expr *equated_with_string(const xpi_expr *expr, const char **text)
{
    if (expr->kind != XPI_EXPR_COMPARE || expr->compare.relation != XPI_EQUAL)
        return NULL;
    for (size_t side = 0; side < 2; side++)
        if (expr->operands[side]->kind == XPI_EXPR_STRING) {
            *text = expr->operands[side]->string;
            return expr->operands[1 - side];
        }
    return NULL;
}

static const char *token_sought(const xpi_expr *expr)
{
    bool takes_token = xpi_is_call(expr, "contains-token", 2);
    if ((!takes_token && !xpi_is_call(expr, "contains", 2)) ||
        expr->operands[1]->kind != XPI_EXPR_STRING)
        return NULL;
    const char *text = expr->operands[1]->string;
    return takes_token || (*text == ' ' && text[strlen(text) - 1] == ' ') ? text : NULL;
}

static void add_required(xpi_arena *arena, lint_branch *branch, const xpi_expr *expr)
{
    const char *text = token_sought(expr);
    const xpi_expr *compared = equated_with_string(expr, &text);
    if (text)
        add_words(arena, &branch->required, text);
    if (compared)
        add_required(arena, branch, compared);
    if (expr->kind == XPI_EXPR_STEP && expr->step.test.name.local)
        XPI_PUSH(arena, &branch->required, xpi_lint_symbol(expr->step.test.name.local));
    if (expr->kind == XPI_EXPR_STEP || expr->kind == XPI_EXPR_PATH || expr->kind == XPI_EXPR_AND)
        for (size_t i = 0; i < expr->operand_count; i++)
            add_required(arena, branch, expr->operands[i]);
}

static bool is_named_step(const xpi_expr *expr, xpi_axis axis)
{
    return expr->kind == XPI_EXPR_STEP && expr->step.axis == axis && expr->step.test.name.local;
}

static void find_dimension(lint_branch *branch, const xpi_expr *path)
{
    size_t length = path->kind == XPI_EXPR_PATH ? path->operand_count : 1;
    const xpi_expr *last = length > 1 ? path->operands[length - 1] : path;
    if (last->kind != XPI_EXPR_STEP)
        return;
    for (size_t i = 0; i < last->operand_count; i++) {
        const char *text = NULL;
        const xpi_expr *compared = equated_with_string(last->operands[i], &text);
        if (compared && is_named_step(compared, XPI_AXIS_ATTRIBUTE) &&
            compared->step.test.name.uri) {
            branch->dimension = xpi_expr_hash(compared) | 2;
            branch->value = xpi_lint_symbol(text);
            return;
        }
    }
    bool goes_down_one = last->step.axis == XPI_AXIS_CHILD || last->step.axis == XPI_AXIS_ATTRIBUTE;
    if (length > 1 && goes_down_one && is_named_step(path->operands[length - 2], XPI_AXIS_CHILD)) {
        branch->dimension = PARENT_DIMENSION;
        branch->value = xpi_lint_symbol(path->operands[length - 2]->step.test.name.local);
    }
}

static bool is_total(const xpi_expr *path)
{
    if (path->kind == XPI_EXPR_ROOT || path->kind == XPI_EXPR_CONTEXT_ITEM)
        return true;
    return path->kind == XPI_EXPR_STEP && path->operand_count == 0 && !path->step.refinement &&
           (path->step.axis == XPI_AXIS_CHILD || path->step.axis == XPI_AXIS_ATTRIBUTE);
}

static bool starts_at_any_item(const xpi_expr *path)
{
    return (path->kind == XPI_EXPR_FILTER ? path->operands[0] : path)->kind ==
           XPI_EXPR_CONTEXT_ITEM;
}

static void describe(xpi_arena *arena, lint_branch *branch)
{
    branch->shape = xpi_lint_shape_of_pattern(arena, branch->pattern);
    if (!branch->pattern)
        return;
    const xpi_expr *path = branch->pattern->operands[0];
    branch->shape.has_others = starts_at_any_item(path) && branch->shape.has_others;
    branch->is_total = is_total(path);
    add_mentioned(arena, branch, path);
    branch->is_provable =
        !(branch->unit->match->is_opaque && branch->has_predicates) &&
        !xpi_lint_reads_static_context(path) &&
        !xpi_lint_errors_may_widen(path, branch->unit->version) &&
        !(path->kind == XPI_EXPR_STEP && path->step.test.kinds == XPI_KIND_NAMESPACE) &&
        xpi_lint_kinds(branch->shape) != XPI_KIND_NAMESPACE;
    if (!branch->is_provable)
        return;
    add_required(arena, branch, path);
    find_dimension(branch, path);
}

void xpi_lint_split_pattern(xpi_arena *arena, lint_unit *unit, const double *priority)
{
    const xpi_expr *const *patterns = &unit->match->tree;
    unit->branch_count = 1;
    if (unit->match->tree)
        patterns = xpi_pattern_branches(arena, unit->match->tree, &unit->branch_count);
    unit->branches = XPI_NEW_ARRAY(arena, lint_branch, unit->branch_count);
    for (size_t i = 0; i < unit->branch_count; i++) {
        lint_branch *branch = &unit->branches[i];
        *branch = (lint_branch){.pattern = patterns[i], .unit = unit};
        if (priority)
            branch->priority = *priority;
        else if (branch->pattern)
            branch->priority = xpi_default_priority(branch->pattern, unit->version);
        else
            unit->has_unknown_rank = true;
        describe(arena, branch);
    }
}
