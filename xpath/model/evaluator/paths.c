/* Paths and predicates. A step goes from all its context nodes at once, unless a predicate turns
 * out to depend on positions, and a costly predicate is evaluated once a node. So a navigational
 * query takes polynomial time however its filters nest, and a path is linear in the tree. */
#include "xpath/model/evaluator/evaluator.h"

enum {
    WORTH_REMEMBERING = 16 /* in units of work */
};

static bool reads_position(const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_STEP || expr->kind == XPI_EXPR_PATTERN ||
        expr->kind == XPI_EXPR_HOSTED)
        return false;
    if (expr->kind == XPI_EXPR_PATH || expr->kind == XPI_EXPR_FILTER ||
        expr->kind == XPI_EXPR_SIMPLE_MAP)
        return reads_position(expr->operands[0]);
    if (expr->kind == XPI_EXPR_CALL && expr->operand_count == 0)
        return xpi_same_text(expr->function.local, "position") ||
               xpi_same_text(expr->function.local, "last");
    for (size_t i = 0; i < expr->operand_count; i++)
        if (reads_position(expr->operands[i]))
            return true;
    return false;
}

/* The value of a predicate: a number, or else a boolean. */
static xpi_item judge_afresh(xpi_evaluator *ev, const xpi_expr *predicate, const xpi_focus *focus)
{
    xpi_arena_mark mark = xpi_arena_save(ev->arena);
    bool is_path = predicate->kind == XPI_EXPR_STEP || predicate->kind == XPI_EXPR_PATH;
    xpi_sequence value =
        is_path ? xpi_eval_path(ev, predicate, focus, true) : xpi_eval(ev, predicate, focus);
    xpi_item verdict = value.count == 1 && xpi_item_is_number(value.items[0])
                           ? value.items[0]
                           : xpi_boolean_item(xpi_eval_boolean(ev, value));
    xpi_arena_rewind(ev->arena, mark);
    return verdict;
}

static xpi_item judge(xpi_evaluator *ev, const xpi_expr *predicate, const xpi_focus *focus)
{
    if (focus->item.type != XPI_VALUE_NODE || predicate->kind == XPI_EXPR_NUMBER)
        return judge_afresh(ev, predicate, focus);
    bool is_absolute =
        predicate->kind == XPI_EXPR_PATH && predicate->operands[0]->kind == XPI_EXPR_ROOT;
    uint64_t key[] = {(uintptr_t)predicate, focus->scope->serial,
                      is_absolute ? 0 : focus->item.node->order, 0, 0};
    int64_t before = ev->budget->left;
    if (before > ev->memo_from)
        return judge_afresh(ev, predicate, focus);
    if (reads_position(predicate)) {
        key[3] = focus->position;
        key[4] = focus->size;
    }
    xpi_eval_charge(ev, 2);
    const xpi_map_entry *known = xpi_map_find(&ev->memo, key, sizeof key);
    if (known)
        return *(const xpi_item *)known->value;
    xpi_item verdict = judge_afresh(ev, predicate, focus);
    if (before - ev->budget->left >= WORTH_REMEMBERING) {
        xpi_eval_charge(ev, WORTH_REMEMBERING);
        xpi_map_insert(ev->memo_arena, &ev->memo, key, sizeof key)->value =
            xpi_copy(ev->memo_arena, &verdict, sizeof verdict);
    }
    return verdict;
}

/* Filters the items from `start` on, in place. */
static void filter_tail(xpi_evaluator *ev, xpi_sequence *items, size_t start,
                        const xpi_expr *const *predicates, size_t count,
                        const xpi_eval_scope *scope)
{
    for (size_t p = 0; p < count; p++) {
        size_t kept = start;
        for (size_t i = start; i < items->count; i++) {
            xpi_focus focus = {items->items[i], i - start + 1, items->count - start, scope};
            xpi_item verdict = judge(ev, predicates[p], &focus);
            if (verdict.type == XPI_VALUE_BOOLEAN ? verdict.boolean
                                                  : verdict.number == (double)focus.position)
                items->items[kept++] = focus.item;
        }
        items->count = kept;
    }
}

xpi_sequence xpi_eval_filter(xpi_evaluator *ev, xpi_sequence items,
                             const xpi_expr *const *predicates, size_t count,
                             const xpi_eval_scope *scope)
{
    xpi_sequence out = {0};
    xpi_eval_append(ev, &out, items);
    filter_tail(ev, &out, 0, predicates, count, scope);
    return out;
}

typedef struct {
    xpi_evaluator *ev;
    const xpi_expr *expr;
    const xpi_eval_scope *scope;
    xpi_sequence *out;
    size_t limit; /* on the count of `out` */
    bool needs_positions;
} selection;

static bool collect(void *data, xpi_node *node)
{
    selection *s = data;
    XPI_PUSH(s->ev->arena, s->out, xpi_node_item(node));
    return s->out->count < s->limit;
}

static bool collect_if_true(void *data, xpi_node *node)
{
    selection *s = data;
    xpi_focus focus = {xpi_node_item(node), 0, 0, s->scope};
    for (size_t i = 0; i < s->expr->operand_count; i++) {
        xpi_item verdict = judge(s->ev, s->expr->operands[i], &focus);
        s->needs_positions = verdict.type != XPI_VALUE_BOOLEAN;
        if (s->needs_positions || !verdict.boolean)
            return !s->needs_positions;
    }
    return collect(data, node);
}

static void select_by_position(selection *s, const xpi_step *step, xpi_sequence from)
{
    const xpi_expr *first = s->expr->operands[0];
    bool is_bounded = first->kind == XPI_EXPR_NUMBER && first->number.value >= 1 &&
                      first->number.value < UINT32_MAX;
    s->out->count = 0;
    for (size_t i = 0; i < from.count; i++) {
        size_t start = s->out->count;
        s->limit = is_bounded ? start + (size_t)first->number.value : SIZE_MAX;
        xpi_eval_walk(s->ev, step, (xpi_sequence){&from.items[i], 1, 1}, false, collect, s);
        filter_tail(s->ev, s->out, start, s->expr->operands, s->expr->operand_count, s->scope);
    }
}

static bool is_bare_step(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_STEP && expr->operand_count == 0 && !expr->step.refinement;
}

static xpi_axis without_self(xpi_axis axis)
{
    if (axis == XPI_AXIS_DESCENDANT_OR_SELF)
        return XPI_AXIS_DESCENDANT;
    return axis == XPI_AXIS_ANCESTOR_OR_SELF ? XPI_AXIS_ANCESTOR : axis;
}

/* Whether the operands begin with `//a`, which is `descendant::a` if positions do not count. */
static bool begins_with_gap(const xpi_expr *const *operands, size_t count)
{
    const xpi_step *gap = &operands[0]->step;
    return count > 1 && is_bare_step(operands[0]) && gap->axis == XPI_AXIS_DESCENDANT_OR_SELF &&
           gap->test.kinds == XPI_KINDS_ALL && operands[1]->kind == XPI_EXPR_STEP &&
           operands[1]->step.axis == XPI_AXIS_CHILD;
}

/* Takes the first step of the operands, or the first two, and returns how many. */
static size_t take_steps(selection *s, const xpi_expr *const *operands, size_t count,
                         xpi_sequence from, bool any_will_do)
{
    size_t taken = begins_with_gap(operands, count) ? 2 : 1;
    s->expr = s->ev->at = operands[taken - 1];
    s->limit = any_will_do && taken == count ? 1 : SIZE_MAX;
    s->needs_positions = false;
    for (size_t i = 0; i < s->expr->operand_count; i++)
        s->needs_positions |= reads_position(s->expr->operands[i]);
    xpi_step step = s->expr->step;
    if (taken == 2)
        step.axis = XPI_AXIS_DESCENDANT;
    /* If the next step goes on the same way, it reaches from the nearest nodes all that it can. */
    bool nearest_only = !s->expr->operand_count && taken < count && is_bare_step(operands[taken]) &&
                        without_self(operands[taken]->step.axis) == without_self(step.axis);
    if (!s->needs_positions)
        xpi_eval_walk(s->ev, &step, from, nearest_only,
                      s->expr->operand_count ? collect_if_true : collect, s);
    if (s->needs_positions) {
        if (taken == 2)
            from = xpi_eval_steps(s->ev, operands, 1, from, s->scope, false);
        select_by_position(s, &s->expr->step, from);
    }
    xpi_eval_sort(s->ev, s->out);
    return taken;
}

/* Whether it yields only nodes, and can be taken from many context nodes at once. */
static bool is_navigation(const xpi_expr *expr)
{
    if (expr->kind != XPI_EXPR_PATH && expr->kind != XPI_EXPR_UNION)
        return expr->kind == XPI_EXPR_STEP || expr->kind == XPI_EXPR_CONTEXT_ITEM ||
               expr->kind == XPI_EXPR_ROOT;
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!is_navigation(expr->operands[i]))
            return false;
    return true;
}

static void navigate(xpi_evaluator *ev, const xpi_expr *expr, xpi_sequence from,
                     const xpi_eval_scope *scope, xpi_sequence *out)
{
    if (expr->kind == XPI_EXPR_CONTEXT_ITEM)
        xpi_eval_append(ev, out, from);
    else if (expr->kind == XPI_EXPR_ROOT)
        xpi_eval_append(ev, out, xpi_eval(ev, expr, &(xpi_focus){from.items[0], 1, 1, scope}));
    else if (expr->kind == XPI_EXPR_PATH)
        xpi_eval_append(
            ev, out, xpi_eval_steps(ev, expr->operands, expr->operand_count, from, scope, false));
    for (size_t i = 0; expr->kind == XPI_EXPR_UNION && i < expr->operand_count; i++)
        xpi_eval_append(ev, out, xpi_eval_steps(ev, &expr->operands[i], 1, from, scope, false));
}

/* `from/expr`, for what is not a step. */
static void take_expression(xpi_evaluator *ev, const xpi_expr *expr, xpi_sequence from,
                            const xpi_eval_scope *scope, xpi_sequence *out)
{
    bool is_at_once = is_navigation(expr);
    if (is_at_once)
        navigate(ev, expr, from, scope, out);
    for (size_t i = 0; !is_at_once && i < from.count; i++) {
        xpi_focus focus = {from.items[i], i + 1, from.count, scope};
        xpi_eval_append(ev, out, xpi_eval(ev, expr, &focus));
    }
    size_t node_count = 0;
    for (size_t i = 0; i < out->count; i++)
        node_count += out->items[i].type == XPI_VALUE_NODE;
    xpi_eval_require(ev, node_count == 0 || node_count == out->count);
    if (node_count)
        xpi_eval_sort(ev, out);
}

xpi_sequence xpi_eval_steps(xpi_evaluator *ev, const xpi_expr *const *operands, size_t count,
                            xpi_sequence from, const xpi_eval_scope *scope, bool any_will_do)
{
    const xpi_expr *outer = ev->at;
    xpi_sequence buffers[2] = {{0}, {0}};
    selection s = {.ev = ev, .scope = scope};
    xpi_eval_support(ev, ++ev->depth < XPI_EVAL_MAX_DEPTH);
    for (size_t i = 0, turn = 0; i < count && from.count; turn++) {
        ev->at = operands[i];
        xpi_eval_require(ev, from.items[0].type == XPI_VALUE_NODE);
        s.out = &buffers[turn % 2];
        s.out->count = 0;
        if (operands[i]->kind == XPI_EXPR_STEP)
            i += take_steps(&s, operands + i, count - i, from, any_will_do);
        else
            take_expression(ev, operands[i++], from, scope, s.out);
        from = *s.out;
    }
    ev->depth--;
    ev->at = outer;
    return from;
}

xpi_sequence xpi_eval_path(xpi_evaluator *ev, const xpi_expr *expr, const xpi_focus *focus,
                           bool any_will_do)
{
    xpi_item item = focus->item;
    xpi_sequence from = {&item, 1, 1};
    if (expr->kind == XPI_EXPR_STEP)
        return xpi_eval_steps(ev, &expr, 1, from, focus->scope, any_will_do);
    if (expr->operands[0]->kind == XPI_EXPR_STEP)
        return xpi_eval_steps(ev, expr->operands, expr->operand_count, from, focus->scope,
                              any_will_do);
    from = xpi_eval(ev, expr->operands[0], focus);
    bool is_sorted = true;
    for (size_t i = 0; i < from.count; i++) {
        const xpi_node *node = xpi_eval_node(ev, from.items[i]);
        is_sorted &= i == 0 || from.items[i - 1].node->order < node->order;
    }
    size_t next = 1;
    if (!is_sorted) {
        /* In `(b, a)/position()`, the first sequence keeps its order and its duplicates. */
        xpi_sequence out = {0};
        if (is_navigation(expr->operands[1])) {
            xpi_eval_append(ev, &out, from);
            xpi_eval_sort(ev, &out);
        } else {
            take_expression(ev, expr->operands[next++], from, focus->scope, &out);
        }
        from = out;
    }
    return xpi_eval_steps(ev, expr->operands + next, expr->operand_count - next, from, focus->scope,
                          any_will_do);
}

static xpi_sequence node_set(xpi_evaluator *ev, const xpi_sequence *values, size_t count)
{
    xpi_sequence out = {0};
    for (size_t i = 0; i < count; i++)
        xpi_eval_append(ev, &out, values[i]);
    for (size_t i = 0; i < out.count; i++)
        xpi_eval_node(ev, out.items[i]);
    xpi_eval_sort(ev, &out);
    return out;
}

xpi_sequence xpi_eval_combine(xpi_evaluator *ev, const xpi_expr *expr, const xpi_sequence *values)
{
    if (expr->kind == XPI_EXPR_UNION)
        return node_set(ev, values, expr->operand_count);
    xpi_sequence out = node_set(ev, values, 1);
    for (size_t i = 1; i < expr->operand_count; i++) {
        xpi_sequence other = node_set(ev, values + i, 1);
        size_t kept = 0;
        xpi_eval_charge(ev, out.count);
        for (size_t j = 0; j < out.count; j++)
            if (xpi_eval_sorted_has(other, out.items[j].node) == (expr->kind == XPI_EXPR_INTERSECT))
                out.items[kept++] = out.items[j];
        out.count = kept;
    }
    return out;
}
