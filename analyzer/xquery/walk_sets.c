/* Union, intersect and except: operands that make no difference. */
#include "analyzer/xquery/walk.h"

enum {
    MOST_COMPARED = 64 /* operands; each is compared with all the others */
};

typedef struct {
    const xpi_expr *expr;
    xpi_estimate *operands;
    const xpi_xquery_proof **needless; /* for each operand, why it can go, or NULL */
} operation;

/* The operator sorts its result and drops duplicates, so only such an operand can replace it. */
static bool is_in_document_order(const xpi_expr *expr, const xpi_estimate *value)
{
    if (value->others)
        return false;
    while (expr->kind == XPI_EXPR_FILTER)
        expr = expr->operands[0];
    return value->is_single || (expr->kind >= XPI_EXPR_ROOT && expr->kind <= XPI_EXPR_PATH) ||
           (expr->kind >= XPI_EXPR_UNION && expr->kind <= XPI_EXPR_EXCEPT);
}

/* Whether the operand would take what follows the whole operation for a part of itself. */
static bool is_open_ended(const xpi_walk *walk, const xpi_expr *operand)
{
    char last = walk->unit->source->text[operand->outer_span.end - 1];
    return last == '/' || operand->kind == XPI_EXPR_TREAT;
}

/* The needless operand that must stay, as `()`, to keep the operator; or the count of operands. */
static size_t find_placeholder(const xpi_walk *walk, const operation *op)
{
    size_t count = op->expr->operand_count;
    size_t kept_count = 0;
    size_t last_kept = 0;
    size_t last_needless = count;
    for (size_t i = 0; i < count; i++) {
        if (op->needless[i]) {
            last_needless = i;
        } else {
            kept_count++;
            last_kept = i;
        }
    }
    const xpi_expr *kept = op->expr->operands[last_kept];
    bool needs_operator =
        (kept_count == 1 && !is_in_document_order(kept, &op->operands[last_kept])) ||
        (last_kept + 1 < count && is_open_ended(walk, kept));
    return needs_operator ? last_needless : count;
}

static void drop_needless(xpi_walk *walk, const operation *op, const char *rule, const char *lead)
{
    size_t placeholder = find_placeholder(walk, op);
    bool has_kept = false;
    for (size_t i = 0; i < op->expr->operand_count; i++) {
        const xpi_expr *operand = op->expr->operands[i];
        bool is_empty = xpi_is_nothing(&op->operands[i]);
        if (!op->needless[i] || i == placeholder) {
            has_kept = true;
            if (op->needless[i] && !is_empty &&
                xpi_add_rewrite(walk, rule, operand->span, lead, op->needless[i]))
                xpi_add_edit(walk, operand->outer_span, "()");
        } else if (xpi_add_rewrite(walk, is_empty ? "empty-path" : rule, operand->span,
                                   is_empty ? "this branch selects nothing" : lead,
                                   op->needless[i])) {
            xpi_delete_operand(walk, op->expr, i, has_kept);
        }
    }
}

/* Whether the operands from `first` on that are still there hold all of operand `index`. */
static const xpi_xquery_proof *prove_covered(xpi_walk *walk, const operation *op, size_t index,
                                             size_t first)
{
    if (op->expr->operand_count > MOST_COMPARED)
        return NULL;
    const xpi_estimate **others =
        XPI_NEW_ARRAY(walk->arena, const xpi_estimate *, op->expr->operand_count);
    size_t count = 0;
    for (size_t i = first; i < op->expr->operand_count; i++)
        if (i != index && !op->needless[i])
            others[count++] = &op->operands[i];
    return xpi_prove_covered(walk, &op->operands[index], others, count);
}

static xpi_estimate walk_union(xpi_walk *walk, const operation *op)
{
    xpi_estimate value = {0};
    for (size_t i = 0; i < op->expr->operand_count; i++)
        value = xpi_join(walk->arena, &value, &op->operands[i]);
    if (xpi_is_nothing(&value))
        return xpi_fold_to_nothing(walk, op->expr, "empty-path", "no branch selects anything",
                                   xpi_why_nothing(&value));
    for (size_t i = op->expr->operand_count; i-- > 0;) {
        const xpi_estimate *branch = &op->operands[i];
        if (xpi_may_drop(walk, op->expr->operands[i]))
            op->needless[i] =
                xpi_is_nothing(branch) ? xpi_why_nothing(branch) : prove_covered(walk, op, i, 0);
    }
    drop_needless(walk, op, "redundant-branch", "the other branches select all that this does");
    return value;
}

static xpi_estimate fold_operation(xpi_walk *walk, const operation *op, size_t findings,
                                   const char *rule, const char *lead,
                                   const xpi_xquery_proof *proof)
{
    xpi_add_finding(walk, findings, "empty-path", op->expr->span, lead, proof);
    return xpi_fold_to_nothing(walk, op->expr, rule, lead, proof);
}

static xpi_estimate walk_intersection(xpi_walk *walk, const operation *op, size_t findings)
{
    size_t count = op->expr->operand_count;
    for (size_t i = 0; i < count; i++)
        if (xpi_is_nothing(&op->operands[i]))
            return xpi_fold_to_nothing(walk, op->expr, "empty-path", "an operand selects nothing",
                                       xpi_why_nothing(&op->operands[i]));
    for (size_t i = 1; i < count && i < MOST_COMPARED; i++) {
        for (size_t j = 0; j < i; j++) {
            const xpi_xquery_proof *proof =
                xpi_prove_disjoint(walk, &op->operands[j], &op->operands[i]);
            if (proof)
                return fold_operation(walk, op, findings, "disjoint-paths",
                                      "these paths have no node in common", proof);
        }
    }
    return op->operands[0];
}

static xpi_estimate walk_difference(xpi_walk *walk, const operation *op, size_t findings)
{
    const xpi_estimate *whole = &op->operands[0];
    if (xpi_is_nothing(whole))
        return xpi_fold_to_nothing(walk, op->expr, "empty-path",
                                   "the first operand selects nothing", xpi_why_nothing(whole));
    const xpi_xquery_proof *proof = prove_covered(walk, op, 0, 1);
    if (proof)
        return fold_operation(walk, op, findings, "empty-path", "every node is excepted", proof);
    for (size_t i = 1; i < op->expr->operand_count; i++) {
        const xpi_estimate *part = &op->operands[i];
        if (xpi_may_drop(walk, op->expr->operands[i]))
            op->needless[i] = xpi_is_nothing(part) ? xpi_why_nothing(part)
                                                   : xpi_prove_disjoint(walk, whole, part);
    }
    drop_needless(walk, op, "disjoint-paths", "this excepts nothing");
    return *whole;
}

xpi_estimate xpi_walk_set_operation(xpi_walk *walk, const xpi_expr *expr)
{
    size_t findings = xpi_mark_findings(walk);
    operation op = {expr, XPI_NEW_ARRAY(walk->arena, xpi_estimate, expr->operand_count),
                    XPI_NEW_ARRAY(walk->arena, const xpi_xquery_proof *, expr->operand_count)};
    for (size_t i = 0; i < expr->operand_count; i++) {
        op.operands[i] = xpi_walk_expr(walk, expr->operands[i]);
        xpi_note_place(walk, expr, &op.operands[i]);
    }
    xpi_estimate value;
    if (expr->kind == XPI_EXPR_UNION)
        value = walk_union(walk, &op);
    else if (expr->kind == XPI_EXPR_INTERSECT)
        value = walk_intersection(walk, &op, findings);
    else
        value = walk_difference(walk, &op, findings);
    if (xpi_is_nothing(&value))
        return value;
    value.others = value.origin_count ? 0 : value.others;
    value.is_single = false;
    value.term = xpi_compose_term(walk, expr, op.operands);
    return value;
}
