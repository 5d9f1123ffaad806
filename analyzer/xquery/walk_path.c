/* Paths and predicates: a path that selects nothing, and a predicate that removes nothing. */
#include "analyzer/xquery/walk.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"
#include "xpath/syntax/lexer.h"

#include <math.h>

enum {
    LOOKAHEAD = 8 /* in predicates or steps */
};

/* The operands of a path that come after some step. */
typedef struct {
    const xpi_expr *const *operands;
    size_t count;
} path_rest;

/* What a node must meet, to add to the path's result: the predicates of `owner` from `first` on,
 * then the rest of the path. It stops at what is positional, or is not `usable`. NULL for true. */
static const xpi_expr *demand_after(xpi_walk *walk, const xpi_expr *owner, size_t first,
                                    path_rest rest,
                                    bool (*usable)(xpi_program *program, const xpi_expr *expr))
{
    const xpi_expr *demand = NULL;
    for (size_t i = first; i < owner->operand_count; i++) {
        const xpi_expr *predicate = owner->operands[i];
        if (i == first + LOOKAHEAD || !usable(walk->program, predicate) ||
            xpi_is_positional(predicate))
            return demand;
        demand = xpi_build_and(walk->arena, demand, predicate);
    }
    const xpi_expr *onward = NULL;
    for (size_t i = 0; i < rest.count && i < LOOKAHEAD; i++) {
        const xpi_expr *step = rest.operands[i];
        if (step->kind != XPI_EXPR_STEP || step->step.test.kinds == XPI_KIND_NAMESPACE)
            break;
        bool is_whole = usable(walk->program, step);
        onward = xpi_build_path(walk->arena, onward,
                                is_whole ? step : xpi_build_copy(walk->arena, step, NULL, 0));
        if (!is_whole)
            break;
    }
    return xpi_build_and(walk->arena, demand, onward);
}

static bool is_closed_xpath(xpi_program *program, const xpi_expr *expr)
{
    return xpi_traits_of(program, expr).flags == 0;
}

static void note_step(xpi_walk *walk, const xpi_estimate *from, const xpi_expr *step,
                      path_rest rest, bool is_deep)
{
    /* With `try`, a node adds to the result by raising an error, too. */
    const xpi_expr *relevance = demand_after(
        walk, step, 0, rest, walk->program->has_try ? xpi_never_fails : is_closed_xpath);
    if (relevance)
        relevance = xpi_weaken(walk->program, relevance, 0);
    for (size_t i = 0; i < from->origin_count; i++)
        XPI_PUSH(walk->arena, &walk->footprint->reads,
                 (xpi_read){{walk->unit, step},
                            from->origins[i],
                            &step->step,
                            is_deep,
                            relevance,
                            .use = XPI_USES_IDENTITY});
}

static bool is_downward_step(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_STEP &&
           (expr->step.axis == XPI_AXIS_CHILD || expr->step.axis == XPI_AXIS_ATTRIBUTE);
}

/* `//a` depends on the elements a alone, though its first step finds every node. */
static bool note_deep_steps(xpi_walk *walk, const xpi_estimate *from, const xpi_expr *step,
                            path_rest rest)
{
    if (step->step.axis != XPI_AXIS_DESCENDANT_OR_SELF || step->step.test.kinds != XPI_KINDS_ALL ||
        step->operand_count || rest.count == 0)
        return false;
    const xpi_expr *next = rest.operands[0];
    bool is_union = next->kind == XPI_EXPR_UNION;
    const xpi_expr *const *branches = is_union ? next->operands : rest.operands;
    size_t count = is_union ? next->operand_count : 1;
    for (size_t i = 0; i < count; i++)
        if (!is_downward_step(branches[i]))
            return false;
    for (size_t i = 0; i < count; i++)
        note_step(walk, from, branches[i], (path_rest){rest.operands + 1, rest.count - 1}, true);
    return true;
}

/* Whether each of the nodes that meets the demand also meets the condition. */
static const xpi_xquery_proof *prove_implied(xpi_walk *walk, const xpi_estimate *nodes,
                                             const xpi_expr *demand, const xpi_expr *condition)
{
    if (!xpi_is_only_nodes(nodes) || xpi_has(walk, condition, XPI_HAS_FOREIGN))
        return NULL;
    xpi_estimate failing =
        xpi_after_filter(walk->program, *nodes, xpi_build_not(walk->arena, condition));
    failing = xpi_after_filter(walk->program, failing, demand);
    return xpi_prove_no_nodes(walk, &failing);
}

static xpi_estimate meeting(xpi_walk *walk, xpi_estimate nodes, const xpi_expr *condition)
{
    return xpi_after_filter(walk->program, nodes,
                            xpi_weaken(walk->program, condition, XPI_HAS_FOREIGN));
}

/* With its brackets. */
static xpi_span predicate_span(const xpi_walk *walk, const xpi_expr *owner, size_t index)
{
    const char *text = walk->unit->source->text;
    uint32_t before = owner->kind == XPI_EXPR_STEP ? owner->step.test_span.end : 0;
    if (index > 0)
        before = owner->operands[index - 1]->outer_span.end;
    xpi_token open = xpi_scan(text, before);
    if (open.kind == XPI_TOKEN_CLOSE_BRACKET)
        open = xpi_scan(text, open.span.end);
    return (xpi_span){open.span.start,
                      xpi_scan(text, owner->operands[index]->outer_span.end).span.end};
}

/* What is left of such a conjunction is still a test, and not a position. */
static bool may_lose_conjuncts(const xpi_walk *walk, const xpi_expr *predicate)
{
    if (predicate->kind != XPI_EXPR_AND || predicate->operand_count > LOOKAHEAD)
        return false;
    for (size_t i = 0; i < predicate->operand_count; i++) {
        const xpi_expr *conjunct = predicate->operands[i];
        if (xpi_may_be_numeric(conjunct) ||
            walk->unit->source->text[conjunct->outer_span.end - 1] == '/')
            return false;
    }
    return true;
}

/* The later conjuncts may only vouch for one if they raise no error on the nodes that it would
 * have kept from them. */
static xpi_estimate drop_implied_conjuncts(xpi_walk *walk, xpi_estimate nodes,
                                           const xpi_expr *conjunction)
{
    bool has_kept = false;
    for (size_t i = 0; i < conjunction->operand_count; i++) {
        const xpi_expr *conjunct = conjunction->operands[i];
        const xpi_expr *demand =
            demand_after(walk, conjunction, i + 1, (path_rest){0}, xpi_never_fails);
        const xpi_xquery_proof *proof = has_kept || i + 1 < conjunction->operand_count
                                            ? prove_implied(walk, &nodes, demand, conjunct)
                                            : NULL;
        if (proof && xpi_add_rewrite(walk, "implied-predicate", conjunct->span,
                                     "this condition removes nothing", proof)) {
            xpi_delete_operand(walk, conjunction, i, has_kept);
        } else {
            nodes = meeting(walk, nodes, conjunct);
            has_kept = true;
        }
    }
    return nodes;
}

/* Returns the nodes that pass a predicate that is not positional. One that is dropped is left out
 * of the estimate, so that it cannot vouch for what vouched for it. */
static xpi_estimate apply_condition(xpi_walk *walk, xpi_estimate nodes, const xpi_expr *owner,
                                    size_t index, path_rest rest)
{
    const xpi_expr *predicate = owner->operands[index];
    if (!xpi_is_asking(walk) || walk->frozen_depth)
        return meeting(walk, nodes, predicate);
    const xpi_xquery_proof *proof = prove_implied(
        walk, &nodes, demand_after(walk, owner, index + 1, rest, xpi_never_fails), predicate);
    if (proof) {
        xpi_span span = predicate_span(walk, owner, index);
        xpi_add_rewrite(walk, "implied-predicate", span, "this predicate removes nothing", proof);
        xpi_add_deletion(walk, owner->span.start, span);
        return nodes;
    }
    return may_lose_conjuncts(walk, predicate) ? drop_implied_conjuncts(walk, nodes, predicate)
                                               : meeting(walk, nodes, predicate);
}

static bool is_no_position(const xpi_expr *predicate)
{
    return predicate->kind == XPI_EXPR_NUMBER &&
           (predicate->number.value < 1 ||
            floor(predicate->number.value) < predicate->number.value);
}

/* `from` is what a STEP is taken from, and NULL for a FILTER. */
static xpi_estimate apply_predicates(xpi_walk *walk, const xpi_estimate *from, xpi_estimate items,
                                     const xpi_expr *owner, path_rest rest)
{
    bool is_exact = from != NULL; /* positions count what the predicates before them leave */
    for (size_t i = from ? 0 : 1; i < owner->operand_count && !xpi_is_nothing(&items); i++) {
        const xpi_expr *predicate = owner->operands[i];
        xpi_estimate truth = xpi_walk_each(walk, &items, predicate);
        if (xpi_is_nothing(&truth))
            return truth;
        is_exact = is_exact && i < LOOKAHEAD && !xpi_has(walk, predicate, XPI_HAS_FOREIGN);
        if (!xpi_is_positional(predicate))
            items = apply_condition(walk, items, owner, i, rest);
        else if (is_exact)
            items = xpi_after_step(walk->program, from,
                                   xpi_build_copy(walk->arena, owner, owner->operands, i + 1));
        else if (is_no_position(predicate))
            items = xpi_after_filter(walk->program, items, predicate);
    }
    items.is_single = false;
    return items;
}

static xpi_estimate walk_step(xpi_walk *walk, const xpi_estimate *from, const xpi_expr *step,
                              path_rest rest)
{
    if (step->kind == XPI_EXPR_ROOT) {
        xpi_note_place(walk, step, from);
        return xpi_after_step(walk->program, from, step);
    }
    if (walk->footprint && !note_deep_steps(walk, from, step, rest))
        note_step(walk, from, step, rest, false);
    const xpi_expr *bare = step->operand_count ? xpi_build_copy(walk->arena, step, NULL, 0) : step;
    xpi_estimate nodes = xpi_after_step(walk->program, from, bare);
    if (step->step.refinement)
        xpi_note_use(walk, step, &nodes, XPI_USES_SUBTREE);
    return apply_predicates(walk, from, nodes, step, rest);
}

static bool is_step(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_STEP || expr->kind == XPI_EXPR_ROOT;
}

/* Asks whether the estimate, on the way through `expr`, is empty. */
static xpi_estimate check_nodes(xpi_walk *walk, const xpi_expr *expr, xpi_estimate value,
                                size_t findings)
{
    const xpi_xquery_proof *proof =
        xpi_is_only_nodes(&value) ? xpi_prove_no_nodes(walk, &value) : NULL;
    if (!proof)
        return value;
    xpi_add_finding(walk, findings, "empty-path", expr->span, "this path selects nothing", proof);
    if (value.origins[0].provenance != XPI_FROM_CONSTRUCTOR)
        walk->report->findings.items[findings].path = value.origins[0].path;
    return xpi_nothing(walk, proof);
}

static const xpi_expr *path_term(xpi_walk *walk, const xpi_expr *expr, xpi_estimate *start)
{
    const xpi_expr *first = expr->kind == XPI_EXPR_PATH ? expr->operands[0] : expr;
    if (is_step(first)) {
        const xpi_expr *const *steps = first == expr ? &expr : expr->operands;
        size_t count = first == expr ? 1 : expr->operand_count;
        xpi_expr *path = xpi_build_node(walk->arena, XPI_EXPR_PATH, NULL, 0);
        path->operands = XPI_NEW_ARRAY(walk->arena, const xpi_expr *, count + 1);
        for (size_t i = 0; i < count; i++)
            path->operands[i + 1] = steps[i];
        path->operand_count = count + 1;
        expr = path;
    }
    const xpi_expr *term = xpi_compose_term(walk, expr, start);
    return term && term->kind == XPI_EXPR_PATH
               ? xpi_build_chain(walk->arena, XPI_EXPR_PATH, term->operands, term->operand_count)
               : term;
}

static xpi_estimate walk_steps(xpi_walk *walk, const xpi_expr *expr, xpi_estimate value,
                               path_rest rest, size_t findings)
{
    if (!value.is_single)
        xpi_note_place(walk, expr, &value);
    while (rest.count && !xpi_is_nothing(&value)) {
        const xpi_expr *operand = *rest.operands++;
        rest.count--;
        if (!is_step(operand)) {
            value.others = value.origin_count ? 0 : value.others;
            value = xpi_walk_each(walk, &value, operand);
            xpi_note_place(walk, expr, &value);
            continue;
        }
        value = walk_step(walk, &value, operand, rest);
        if (operand->kind == XPI_EXPR_STEP && (rest.count == 0 || !is_step(*rest.operands)))
            value = check_nodes(walk, expr, value, findings);
    }
    return value;
}

xpi_estimate xpi_walk_path(xpi_walk *walk, const xpi_expr *expr)
{
    size_t findings = xpi_mark_findings(walk);
    path_rest rest = {expr->operands, expr->operand_count};
    if (is_step(expr))
        rest = (path_rest){&expr, 1};
    xpi_estimate start = walk->focus->value;
    if (expr->kind == XPI_EXPR_FILTER || !is_step(*rest.operands)) {
        start = xpi_walk_expr(walk, *rest.operands++);
        rest.count--;
    }
    xpi_estimate value;
    if (expr->kind == XPI_EXPR_FILTER)
        value = check_nodes(walk, expr, apply_predicates(walk, NULL, start, expr, (path_rest){0}),
                            findings);
    else
        value = walk_steps(walk, expr, start, rest, findings);
    if (xpi_is_nothing(&value))
        return xpi_fold_to_nothing(walk, expr, "empty-path", "this path selects nothing",
                                   xpi_why_nothing(&value));
    value.term = path_term(walk, expr, &start);
    return value;
}
