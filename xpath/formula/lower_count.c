/* Positions, sizes, counts and lengths: whole numbers, which are known by "at least n". */
#include "xpath/formula/lowering.h"
#include "xpath/syntax/inspect.h"

#include <math.h>

/* A whole number that is not negative. */
typedef struct {
    xpi_role role;        /* BEFORE, AFTER, SIZE, COUNT, or STRING for its length */
    const xpi_expr *expr; /* what is counted or measured */
    const xpi_expr *source;
    xpi_selection nodes; /* COUNT of a set of nodes */
    const xpi_scope *scope;
} quantity;

static const xpi_cond *opaque_at_least(xpi_lowering *self, const quantity *number, double least)
{
    xpi_value_test test = {
        .kind = XPI_TEST_NUMBER, .relation = XPI_GREATER_OR_EQUAL, .number = least};
    const xpi_term *term = xpi_term_of(self, number->role, number->expr, number->scope);
    return xpi_term_passes(self, term, XPI_OF_NUMBER, test, number->source);
}

static const xpi_cond *side_at_least(xpi_lowering *self, quantity number, xpi_role side,
                                     double least)
{
    number.role = side;
    const xpi_focus *focus = number.scope->focus;
    const xpi_tally *tally = !focus                    ? NULL
                             : side == XPI_TERM_BEFORE ? &focus->before
                                                       : &focus->after;
    if (least <= 0)
        return &xpi_cond_true;
    if (tally && tally->kind == XPI_TALLY_NONE)
        return &xpi_cond_false;
    if (!tally || tally->kind == XPI_TALLY_UNKNOWN || least > XPI_LARGEST_COUNT)
        return opaque_at_least(self, &number, least);
    uint32_t count = (uint32_t)least;
    if (tally->kind == XPI_TALLY_ALONG)
        return xpi_count_along(self->arena, tally->axis, focus->member, count);
    if (count <= tally->count)
        return &xpi_cond_true;
    if (count < *tally->next)
        *tally->next = count;
    return &xpi_cond_false;
}

static const xpi_cond *size_at_least(xpi_lowering *self, quantity size, double least)
{
    xpi_arena *arena = self->arena;
    const xpi_focus *focus = size.scope->focus;
    if (least <= 1)
        return &xpi_cond_true;
    if (focus && focus->before.kind == XPI_TALLY_NONE)
        return &xpi_cond_false;
    if (!focus || least > XPI_LARGEST_COUNT)
        return opaque_at_least(self, &size, least);
    if (focus->is_whole_axis) {
        const xpi_cond *enough =
            xpi_count_along(arena, focus->axis, focus->member, (uint32_t)least);
        return xpi_cond_at_least(arena, XPI_AXIS_PARENT, enough, 1, NULL);
    }
    bool tries_before = focus->before.kind == XPI_TALLY_TRIED;
    if (tries_before || focus->after.kind == XPI_TALLY_TRIED) {
        double nearer = tries_before ? focus->before.count : focus->after.count;
        if (nearer + 1 < least) /* The answer changes with the very next count. */
            side_at_least(self, size, tries_before ? XPI_TERM_BEFORE : XPI_TERM_AFTER, nearer + 1);
        return side_at_least(self, size, tries_before ? XPI_TERM_AFTER : XPI_TERM_BEFORE,
                             least - 1 - nearer);
    }
    const xpi_cond *before = side_at_least(self, size, XPI_TERM_BEFORE, 1);
    const xpi_cond *several =
        xpi_cond_or(arena, before, side_at_least(self, size, XPI_TERM_AFTER, 1));
    return least == 2 ? several : xpi_cond_and(arena, several, opaque_at_least(self, &size, least));
}

static const xpi_cond *count_at_least(xpi_lowering *self, quantity count, double least)
{
    const xpi_nav *nav = count.nodes.nav;
    if (least > 1 && nav && count.nodes.is_single)
        return &xpi_cond_false;
    const xpi_cond *exact = least > 1 && least <= XPI_LARGEST_COUNT && nav
                                ? xpi_count_nodes(self->arena, count.nodes, (uint32_t)least)
                                : NULL;
    if (exact)
        return exact;
    if (least > 1 && (nav ? nav->size > XPI_LARGEST_REPEATED : self->fuel <= 0))
        return opaque_at_least(self, &count, least);
    const xpi_cond *any = nav ? xpi_selection_exists(self, count.nodes, count.expr, count.scope)
                              : xpi_lower_exists(self, count.expr, count.scope);
    return least == 1 ? any : xpi_cond_and(self->arena, any, opaque_at_least(self, &count, least));
}

static const xpi_cond *at_least(xpi_lowering *self, const quantity *number, double least)
{
    if (least <= 0)
        return &xpi_cond_true;
    if (number->role == XPI_TERM_SIZE)
        return size_at_least(self, *number, least);
    if (number->role == XPI_TERM_COUNT)
        return count_at_least(self, *number, least);
    if (number->role != XPI_TERM_STRING)
        return side_at_least(self, *number, number->role, least);
    if (self->fuel <= 0)
        return xpi_term_holds(self, NULL, number->source);
    xpi_value_test length = {.kind = XPI_TEST_LENGTH, .number = least};
    return xpi_lower_string_test(self, number->expr, length, number->scope, number->source);
}

static const xpi_cond *compare_quantity(xpi_lowering *self, const quantity *number,
                                        xpi_relation relation, double constant)
{
    xpi_arena *arena = self->arena;
    if (relation == XPI_GREATER_OR_EQUAL)
        return at_least(self, number, ceil(constant));
    if (relation == XPI_GREATER)
        return at_least(self, number, floor(constant) + 1);
    if (relation == XPI_LESS)
        return xpi_cond_not(arena, at_least(self, number, ceil(constant)));
    if (relation == XPI_LESS_OR_EQUAL)
        return xpi_cond_not(arena, at_least(self, number, floor(constant) + 1));
    const xpi_cond *equal = &xpi_cond_false;
    if (constant == floor(constant))
        equal = at_least(self, number, constant);
    if (!xpi_cond_is_false(equal))
        equal =
            xpi_cond_and(arena, equal, xpi_cond_not(arena, at_least(self, number, constant + 1)));
    return relation == XPI_EQUAL ? equal : xpi_cond_not(arena, equal);
}

/* position * position() + size * last() + constant */
typedef struct {
    int position, size;
    double constant;
} linear_sum;

static bool add_to_sum(linear_sum *sum, const xpi_expr *expr, int sign)
{
    xpi_literal literal = {0};
    if (xpi_is_call(expr, "position", 0)) {
        sum->position += sign;
    } else if (xpi_is_call(expr, "last", 0)) {
        sum->size += sign;
    } else if (xpi_as_literal(expr, &literal)) {
        sum->constant += sign * literal.number;
        /* Sums of small halves are exact in every numeric type. */
        return !literal.text && fabs(literal.number) < 1e6 &&
               2 * literal.number == floor(2 * literal.number);
    } else if (expr->kind == XPI_EXPR_ARITHMETIC) {
        for (size_t i = 0; i < expr->operand_count; i++) {
            xpi_operator joint = i == 0 ? XPI_ADD : expr->operators[i - 1];
            if ((joint != XPI_ADD && joint != XPI_SUBTRACT) ||
                !add_to_sum(sum, expr->operands[i], joint == XPI_ADD ? sign : -sign))
                return false;
        }
    } else {
        return false;
    }
    return true;
}

/* That the sum is in the relation to 0. */
static const xpi_cond *compare_sum(xpi_lowering *self, linear_sum sum, xpi_relation relation,
                                   const xpi_scope *scope, const xpi_expr *source)
{
    if (sum.size < 0 || (sum.size == 0 && sum.position < 0)) {
        sum = (linear_sum){-sum.position, -sum.size, -sum.constant};
        relation = xpi_relation_mirrored(relation);
    }
    quantity number = {.scope = scope, .source = source};
    if (sum.size == 0 && sum.position == 0)
        return xpi_numbers_relate(sum.constant, relation, 0) ? &xpi_cond_true : &xpi_cond_false;
    if (sum.size == 0 && sum.position == 1) {
        number.role = XPI_TERM_BEFORE;
        return compare_quantity(self, &number, relation, -sum.constant - 1);
    }
    if (sum.size != 1 || (sum.position != 0 && sum.position != -1))
        return NULL;
    number.role = sum.position == 0 ? XPI_TERM_SIZE : XPI_TERM_AFTER;
    return compare_quantity(self, &number, relation, -sum.constant);
}

const xpi_cond *xpi_lower_index(xpi_lowering *self, const xpi_expr *predicate,
                                const xpi_scope *scope)
{
    linear_sum sum = {.position = 1};
    return add_to_sum(&sum, predicate, -1) ? compare_sum(self, sum, XPI_EQUAL, scope, predicate)
                                           : NULL;
}

bool xpi_keeps_one(const xpi_expr *predicate)
{
    linear_sum sum = {0};
    if (predicate->kind != XPI_EXPR_COMPARE)
        return add_to_sum(&sum, predicate, 1) && sum.position == 0;
    return predicate->compare.relation == XPI_EQUAL &&
           add_to_sum(&sum, predicate->operands[0], 1) &&
           add_to_sum(&sum, predicate->operands[1], -1) && sum.position != 0;
}

const xpi_cond *xpi_lower_counting(xpi_lowering *self, const xpi_expr *left, xpi_relation relation,
                                   const xpi_expr *right, const xpi_scope *scope)
{
    linear_sum sum = {0};
    if (add_to_sum(&sum, left, 1) && add_to_sum(&sum, right, -1))
        return compare_sum(self, sum, relation, scope, left);
    xpi_literal literal = {0};
    if (!xpi_as_literal(right, &literal) || literal.text || !(fabs(literal.number) < 1e15))
        return NULL;
    quantity number = {.role = XPI_TERM_STRING, .source = left, .scope = scope};
    if (xpi_is_call(left, "count", 1)) {
        number.role = XPI_TERM_COUNT;
        number.expr = left->operands[0];
        if (xpi_is_node_set(number.expr))
            number.nodes = xpi_lower_nodes(self, number.expr, scope, XPI_USE_ALL);
    } else if (xpi_is_call(left, "string-length", 1)) {
        number.expr = left->operands[0];
    } else if (!xpi_is_call(left, "string-length", 0)) {
        return NULL;
    }
    return compare_quantity(self, &number, relation, literal.number);
}
