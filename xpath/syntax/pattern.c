/* The grammar is that of XSLT 3.0, 5.5.2. */
#include "xpath/syntax/pattern.h"

#include "xpath/base/vector.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"
#include "xpath/syntax/print.h"

typedef struct {
    xpi_arena *arena;
    xpi_error *error;
} checker;

static bool check_union(const checker *check, const xpi_expr *expr);

static bool refuse(const checker *check, const xpi_expr *expr, const char *message)
{
    return xpi_fail(check->arena, check->error, XPI_ERROR_SYNTAX, expr->span, "%s", message);
}

static bool is_parenthesized(const xpi_expr *expr)
{
    return expr->outer_span.start != expr->span.start;
}

static bool is_set_operation(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_UNION || expr->kind == XPI_EXPR_INTERSECT ||
           expr->kind == XPI_EXPR_EXCEPT;
}

static const xpi_expr *without_predicates(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_FILTER ? expr->operands[0] : expr;
}

/* FunctionCallP */
static bool check_call(const checker *check, const xpi_expr *call)
{
    static const char *const allowed[] = {"id", "key", "doc", "root", "element-with-id"};
    bool is_allowed = false;
    for (size_t i = 0; i < XPI_COUNT_OF(allowed); i++)
        is_allowed = is_allowed || xpi_is_call(call, allowed[i], call->operand_count);
    if (!is_allowed)
        return refuse(check, call,
                      "a pattern may start with id(), key(), doc(), root() or element-with-id(), "
                      "but no other function");
    for (size_t i = 0; i < call->operand_count; i++) {
        xpi_expr_kind kind = call->operands[i]->kind;
        if (kind != XPI_EXPR_STRING && kind != XPI_EXPR_NUMBER && kind != XPI_EXPR_VARIABLE)
            return refuse(check, call->operands[i],
                          "expected a literal or a variable as this argument in a pattern");
    }
    return true;
}

/* StepExprP, or the start of a RootedPath */
static bool check_step(const checker *check, const xpi_expr *expr, bool is_first)
{
    const xpi_expr *base = without_predicates(expr);
    if (base->kind == XPI_EXPR_STEP) {
        xpi_axis axis = base->step.axis;
        if (axis <= XPI_AXIS_DESCENDANT_OR_SELF || axis == XPI_AXIS_NAMESPACE)
            return true;
        return refuse(check, base,
                      xpi_format(check->arena,
                                 "a pattern cannot use the %s axis, except in a predicate",
                                 xpi_axis_name(axis)));
    }
    bool may_start = is_first || is_parenthesized(base);
    if (may_start && (base->kind == XPI_EXPR_ROOT || base->kind == XPI_EXPR_VARIABLE))
        return true;
    if (may_start && base->kind == XPI_EXPR_CALL)
        return check_call(check, base);
    if (is_set_operation(base) || base->kind == XPI_EXPR_PATH || base->kind == XPI_EXPR_FILTER)
        return check_union(check, base);
    if (base->kind == XPI_EXPR_CONTEXT_ITEM)
        return refuse(check, base, "'.' must be a whole pattern; write self::node() in a path");
    return refuse(check, base,
                  "expected a pattern: steps joined by '/' or '//', and alternatives by '|'");
}

/* UnionExprP, IntersectExceptExprP and PathExprP */
static bool check_union(const checker *check, const xpi_expr *expr)
{
    if (expr->kind != XPI_EXPR_PATH && !is_set_operation(expr))
        return check_step(check, expr, true);
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!check_step(check, expr->operands[i], i == 0 || expr->kind != XPI_EXPR_PATH))
            return false;
    return true;
}

bool xpi_check_pattern(xpi_arena *arena, const xpi_expr *expr, xpi_error *error)
{
    return without_predicates(expr)->kind == XPI_EXPR_CONTEXT_ITEM ||
           check_union(&(checker){arena, error}, expr);
}

typedef XPI_VECTOR(const xpi_expr *) branch_list;

static const xpi_expr *without_wrapper(const xpi_expr *pattern)
{
    return pattern->kind == XPI_EXPR_PATTERN ? pattern->operands[0] : pattern;
}

static void add_branches(xpi_arena *arena, branch_list *branches, const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_UNION) {
        for (size_t i = 0; i < expr->operand_count; i++)
            add_branches(arena, branches, expr->operands[i]);
        return;
    }
    xpi_expr *branch = xpi_build_node(arena, XPI_EXPR_PATTERN, &expr, 1);
    branch->span = expr->span;
    branch->outer_span = expr->outer_span;
    XPI_PUSH(arena, branches, branch);
}

const xpi_expr *const *xpi_pattern_branches(xpi_arena *arena, const xpi_expr *pattern,
                                            size_t *count)
{
    branch_list branches = {0};
    add_branches(arena, &branches, without_wrapper(pattern));
    *count = branches.count;
    return branches.items;
}

static double step_priority(const xpi_step *step)
{
    static const double by_specificity[] = {-0.5, 0, 0.25};
    if (step->refinement)
        return by_specificity[step->refinement->specificity];
    xpi_name name = step->test.name;
    if (name.uri && name.local)
        return 0;
    return name.uri || name.local ? -0.25 : -0.5;
}

double xpi_default_priority(const xpi_expr *branch, xpi_version version)
{
    const xpi_expr *expr = without_wrapper(branch);
    while (expr->kind == XPI_EXPR_INTERSECT || expr->kind == XPI_EXPR_EXCEPT)
        expr = expr->operands[0];
    if (without_predicates(expr)->kind == XPI_EXPR_CONTEXT_ITEM)
        return expr->kind == XPI_EXPR_FILTER ? 1 : -1;
    if (expr->kind == XPI_EXPR_ROOT)
        return version == XPI_XPATH_1 ? 0.5 : -0.5;
    if (expr->kind == XPI_EXPR_STEP && expr->operand_count == 0)
        return step_priority(&expr->step);
    return 0.5;
}
