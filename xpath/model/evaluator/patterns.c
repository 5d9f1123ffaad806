/* Patterns (XSLT 3.0, 5.5.3): a node matches P if it is among `root(.)//(P)`, where a first step
 * can also select the top node itself. */
#include "xpath/model/evaluator/evaluator.h"

static bool is_set_operation(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_UNION || expr->kind == XPI_EXPR_INTERSECT ||
           expr->kind == XPI_EXPR_EXCEPT;
}

static bool reaches_top(const xpi_step *step, const xpi_node *top)
{
    if (top->kind == XPI_KIND_DOCUMENT)
        return step->axis == XPI_AXIS_CHILD && step->abbreviated &&
               step->test.kinds == XPI_KIND_DOCUMENT;
    return step->axis == (top->kind == XPI_KIND_ATTRIBUTE ? XPI_AXIS_ATTRIBUTE : XPI_AXIS_CHILD) &&
           xpi_node_passes(top, &step->test);
}

/* What the pattern selects from a parent that the top node is imagined to have. */
static xpi_sequence from_above(xpi_evaluator *ev, const xpi_expr *expr, const xpi_eval_scope *scope)
{
    const xpi_expr *const *operands = expr->operands;
    size_t count = expr->operand_count;
    if (expr->kind == XPI_EXPR_STEP && reaches_top(&expr->step, ev->root)) {
        xpi_eval_support(ev, !expr->step.refinement);
        return xpi_eval_filter(ev, xpi_eval_one(ev, xpi_node_item(ev->root)), operands, count,
                               scope);
    }
    if (expr->kind == XPI_EXPR_PATH)
        return xpi_eval_steps(ev, operands + 1, count - 1, from_above(ev, operands[0], scope),
                              scope, false);
    if (expr->kind == XPI_EXPR_FILTER)
        return xpi_eval_filter(ev, from_above(ev, operands[0], scope), operands + 1, count - 1,
                               scope);
    if (!is_set_operation(expr))
        return (xpi_sequence){0};
    xpi_sequence *values = XPI_NEW_ARRAY(ev->arena, xpi_sequence, count);
    for (size_t i = 0; i < count; i++)
        values[i] = from_above(ev, operands[i], scope);
    return xpi_eval_combine(ev, expr, values);
}

static xpi_sequence all_matches(xpi_evaluator *ev, const xpi_expr *expr,
                                const xpi_eval_scope *scope)
{
    static const xpi_expr gap = {
        .kind = XPI_EXPR_STEP,
        .step = {.axis = XPI_AXIS_DESCENDANT_OR_SELF, .test = {.kinds = XPI_KINDS_ALL}}};
    const xpi_expr *steps[] = {&gap, expr};
    xpi_sequence top = xpi_eval_one(ev, xpi_node_item(ev->root));
    xpi_sequence out = {0};
    xpi_eval_append(ev, &out, xpi_eval_steps(ev, steps, 2, top, scope, false));
    xpi_eval_append(ev, &out, from_above(ev, expr, scope));
    for (size_t i = 0; i < out.count; i++)
        xpi_eval_node(ev, out.items[i]);
    xpi_eval_sort(ev, &out);
    return out;
}

/* A pattern is often tried on every node, so its matches are kept unless current() chose them. */
static bool is_selected(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    uint64_t key[] = {(uintptr_t)expr, focus->scope->outer->serial};
    const xpi_map_entry *known = xpi_map_find(&ev->memo, key, sizeof key);
    if (known)
        return xpi_eval_sorted_has(*(const xpi_sequence *)known->value, focus->item.node);
    uint64_t current_reads = ev->current_reads;
    xpi_sequence matches = all_matches(ev, expr, focus->scope);
    if (ev->budget->left <= ev->memo_from && ev->current_reads == current_reads) {
        if (matches.count)
            matches.items =
                xpi_copy(ev->memo_arena, matches.items, matches.count * sizeof *matches.items);
        xpi_map_insert(ev->memo_arena, &ev->memo, key, sizeof key)->value =
            xpi_copy(ev->memo_arena, &matches, sizeof matches);
    }
    return xpi_eval_sorted_has(matches, focus->item.node);
}

static const xpi_expr *head_of(const xpi_expr *expr)
{
    while (expr->kind == XPI_EXPR_PATH || expr->kind == XPI_EXPR_FILTER)
        expr = expr->operands[0];
    return expr;
}

static bool matches(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus)
{
    const xpi_expr *head = head_of(expr);
    if (head->kind == XPI_EXPR_CONTEXT_ITEM && expr->kind != XPI_EXPR_PATH)
        return xpi_eval(ev, expr, focus).count > 0;
    if (expr->kind == XPI_EXPR_UNION) {
        for (size_t i = 0; i < expr->operand_count; i++)
            if (matches(ev, expr->operands[i], focus))
                return true;
        return false;
    }
    if (focus->item.type != XPI_VALUE_NODE ||
        (head->kind == XPI_EXPR_ROOT && ev->root->kind != XPI_KIND_DOCUMENT))
        return false;
    bool is_match = is_selected(ev, expr, focus);
    /* Processors differ from the letter of the specification in two ways. Some take `intersect`
     * and `except` on whole patterns, and some let `self::` match an attribute. */
    if (is_set_operation(expr)) {
        bool by_parts = matches(ev, expr->operands[0], focus);
        for (size_t i = 1; by_parts && i < expr->operand_count; i++)
            by_parts = matches(ev, expr->operands[i], focus) == (expr->kind == XPI_EXPR_INTERSECT);
        xpi_eval_support(ev, by_parts == is_match);
    } else if (!is_match && focus->item.node->kind == XPI_KIND_ATTRIBUTE) {
        xpi_sequence from_itself =
            xpi_eval_steps(ev, &expr, 1, xpi_eval_one(ev, focus->item), focus->scope, false);
        xpi_eval_support(ev, !xpi_eval_sorted_has(from_itself, focus->item.node));
    }
    return is_match;
}

bool xpi_eval_matches(xpi_evaluator *ev, const xpi_expr *pattern, const xpi_focus *focus)
{
    xpi_eval_scope scope = xpi_eval_hosting(ev, focus->scope, focus->item);
    return matches(ev, pattern, &(xpi_focus){focus->item, 1, 1, &scope});
}
