/* Comparisons. Where one version raises an error, as 3.1 does for `'1' = 1`, the other's meaning
 * serves for both: an evaluation that raises an error does not count. */
#include "xpath/formula/lowering.h"
#include "xpath/model/number_text.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

#include <math.h>

enum {
    STRIPES_WORKED_OUT = 2, /* the first positions, at which `position() mod n` is known */
    EXACT_DIGITS = 15       /* Decimals this short compare as their doubles do. */
};

/* A comparison, turned so that the more constant side is on the right. */
typedef struct {
    const xpi_expr *left, *right;
    xpi_relation relation;
    bool is_general;
    const xpi_expr *source;
    const xpi_scope *scope;
} comparison;

bool xpi_as_literal(const xpi_expr *expr, xpi_literal *literal)
{
    expr = xpi_resolved(expr);
    double sign = 1;
    if (expr->kind == XPI_EXPR_UNARY) {
        sign = expr->negates ? -1 : 1;
        expr = expr->operands[0];
    } else if (expr->kind == XPI_EXPR_STRING) {
        *literal = (xpi_literal){.text = expr->string};
        return true;
    }
    if (expr->kind != XPI_EXPR_NUMBER || strlen(expr->number.digits) > EXACT_DIGITS)
        return false;
    *literal = (xpi_literal){.number = sign * expr->number.value};
    return true;
}

static bool are_literals(const xpi_expr *expr)
{
    xpi_literal literal = {0};
    if (expr->kind != XPI_EXPR_SEQUENCE || expr->operand_count == 0)
        return xpi_as_literal(expr, &literal);
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!xpi_as_literal(expr->operands[i], &literal))
            return false;
    return true;
}

static bool is_boolean_constant(const xpi_expr *expr)
{
    return xpi_is_call(expr, "true", 0) || xpi_is_call(expr, "false", 0);
}

static bool is_focus_free(const xpi_expr *expr)
{
    return !(xpi_expr_reads(expr) & XPI_READS_FOCUS);
}

static int constancy(const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_STEP)
        return 0;
    if (are_literals(expr) || is_boolean_constant(expr))
        return 2;
    return is_focus_free(expr);
}

static xpi_value_test test_against(const comparison *compared, xpi_literal literal)
{
    xpi_value_test test = {
        .relation = compared->relation, .text = literal.text, .number = literal.number};
    if (!literal.text)
        test.kind = XPI_TEST_NUMBER;
    else if (compared->is_general && compared->relation > XPI_NOT_EQUAL)
        test.kind = XPI_TEST_ORDER;
    return test;
}

static bool is_never_empty(const xpi_expr *number)
{
    if (number->kind != XPI_EXPR_ARITHMETIC)
        return number->kind == XPI_EXPR_NUMBER || xpi_is_call(number, "position", 0) ||
               xpi_is_call(number, "last", 0) || xpi_is_call(number, "number", 1) ||
               xpi_is_call(number, "count", 1) || xpi_is_call(number, "sum", 1) ||
               xpi_is_call(number, "string-length", 1);
    for (size_t i = 0; i < number->operand_count; i++)
        if (!is_never_empty(number->operands[i]))
            return false;
    return true;
}

/* Whether the value is one number, or is empty and so compares as NaN does, save under `!=`. */
static bool is_one_number(const xpi_expr *expr, xpi_relation relation)
{
    bool is_computed = expr->kind == XPI_EXPR_ARITHMETIC || expr->kind == XPI_EXPR_UNARY ||
                       xpi_is_call(expr, "floor", 1) || xpi_is_call(expr, "ceiling", 1) ||
                       xpi_is_call(expr, "round", 1) || xpi_is_call(expr, "abs", 1);
    return is_never_empty(expr) || (is_computed && relation != XPI_NOT_EQUAL);
}

/* The `n` of `position() mod n`, if it is a whole number; else 0. */
static double stripe_width(const xpi_expr *number)
{
    xpi_literal width = {0};
    bool is_striped = number->kind == XPI_EXPR_ARITHMETIC && number->operand_count == 2 &&
                      number->operators[0] == XPI_MODULO &&
                      xpi_is_call(number->operands[0], "position", 0) &&
                      xpi_as_literal(number->operands[1], &width);
    return is_striped && width.number == floor(width.number) ? width.number : 0;
}

static const xpi_cond *compare_number(xpi_lowering *self, const comparison *compared,
                                      const xpi_expr *number, xpi_value_test test)
{
    if (test.text)
        test = (xpi_value_test){.kind = XPI_TEST_NUMBER,
                                .relation = test.relation,
                                .number = xpi_number_from_text_1(test.text)};
    const xpi_term *term = xpi_term_of(self, XPI_TERM_NUMBER, number, compared->scope);
    const xpi_cond *passes = xpi_term_passes(self, term, XPI_OF_NUMBER, test, compared->source);
    xpi_arena *arena = self->arena;
    double width = stripe_width(number);
    for (size_t position = STRIPES_WORKED_OUT; width > 0 && position > 0; position--) {
        const xpi_cond *is_later =
            xpi_lower_counting(self, number->operands[0], XPI_GREATER,
                               xpi_build_integer(arena, position), compared->scope);
        passes = xpi_numbers_relate(fmod((double)position, width), test.relation, test.number)
                     ? xpi_cond_or(arena, xpi_cond_not(arena, is_later), passes)
                     : xpi_cond_and(arena, is_later, passes);
    }
    return passes;
}

/* That what is not known to be nodes is in the relation to one literal. */
static const xpi_cond *compare_items(xpi_lowering *self, const comparison *compared,
                                     xpi_literal literal)
{
    const xpi_expr *left = compared->left;
    const xpi_scope *scope = compared->scope;
    xpi_value_test test = test_against(compared, literal);
    if (xpi_is_one_string(left))
        return xpi_lower_string_test(self, left, test, scope, compared->source);
    bool converts_context = xpi_is_call(left, "number", 0);
    if (!literal.text && (converts_context ||
                          (xpi_is_call(left, "number", 1) && xpi_is_node_set(left->operands[0]))))
        return xpi_lower_string_test(self, converts_context ? NULL : left->operands[0], test, scope,
                                     compared->source);
    if (is_one_number(left, compared->relation))
        return compare_number(self, compared, left, test);
    const xpi_term *items = xpi_term_of(self, XPI_TERM_ITEMS, left, scope);
    if (compared->is_general)
        return xpi_term_passes(self, items, XPI_OF_ITEMS, test, compared->source);
    xpi_value_test is_present = {.kind = XPI_TEST_PRESENT};
    const xpi_cond *present =
        xpi_term_passes(self, items, XPI_OF_ITEMS, is_present, compared->source);
    if (!literal.text)
        return xpi_cond_and(self->arena, present, compare_number(self, compared, left, test));
    const xpi_term *string = xpi_term_of(self, XPI_TERM_STRING, left, scope);
    return xpi_cond_and(self->arena, present,
                        xpi_term_passes(self, string, XPI_OF_STRING, test, compared->source));
}

static const xpi_cond *compare_with_literals(xpi_lowering *self, const comparison *compared)
{
    xpi_arena *arena = self->arena;
    bool is_list = compared->right->kind == XPI_EXPR_SEQUENCE;
    size_t count = is_list ? compared->right->operand_count : 1;
    xpi_selection nodes = {0};
    if (xpi_yields_only_nodes(compared->left))
        nodes = xpi_lower_nodes(self, compared->left, compared->scope, XPI_USE_ALL);
    bool is_modelled = nodes.nav && !nodes.foreign;
    if (!is_modelled && count > 1 && self->fuel <= 0)
        return NULL;
    xpi_kinds kinds = is_modelled ? xpi_nav_kinds(nodes.nav, compared->scope->kinds) : 0;
    const xpi_cond **parts = xpi_alloc_raw(arena, count * sizeof(const xpi_cond *));
    for (size_t i = 0; i < count; i++) {
        xpi_literal literal = {0};
        xpi_as_literal(is_list ? compared->right->operands[i] : compared->right, &literal);
        if (is_modelled)
            parts[i] = xpi_lower_value_test(self, test_against(compared, literal), kinds,
                                            nodes.is_single, compared->source);
        else if (i > 0 && self->fuel <= 0)
            return NULL;
        else
            parts[i] = compare_items(self, compared, literal);
    }
    const xpi_cond *any = xpi_cond_chain(arena, XPI_COND_OR, parts, count, compared->source);
    return is_modelled ? xpi_cond_exists(arena, xpi_nav_where(arena, nodes.nav, any)) : any;
}

static bool is_one_boolean(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_AND || expr->kind == XPI_EXPR_OR ||
           (expr->kind == XPI_EXPR_COMPARE && expr->compare.style == XPI_COMPARE_GENERAL) ||
           is_boolean_constant(expr) || xpi_is_call(expr, "not", 1) ||
           xpi_is_call(expr, "boolean", 1) || xpi_is_call(expr, "exists", 1) ||
           xpi_is_call(expr, "empty", 1) || xpi_is_call(expr, "contains", 2) ||
           xpi_is_call(expr, "starts-with", 2) || xpi_is_call(expr, "ends-with", 2);
}

static bool compares_booleans(const xpi_lowering *self, const comparison *compared)
{
    if (compared->relation > XPI_NOT_EQUAL)
        return false;
    if (self->version == XPI_XPATH_1 && compared->is_general)
        return is_one_boolean(compared->left) || is_one_boolean(compared->right);
    return is_one_boolean(compared->left) && is_one_boolean(compared->right);
}

static const xpi_cond *compare_booleans(xpi_lowering *self, const comparison *compared)
{
    xpi_arena *arena = self->arena;
    const xpi_cond *left = xpi_lower_truth(self, compared->left, compared->scope);
    const xpi_cond *right = xpi_lower_truth(self, compared->right, compared->scope);
    if (left->size + right->size > XPI_LARGEST_REPEATED)
        return NULL;
    if (compared->relation == XPI_NOT_EQUAL)
        right = xpi_cond_not(arena, right);
    return xpi_cond_or(arena, xpi_cond_and(arena, left, right),
                       xpi_cond_and(arena, xpi_cond_not(arena, left), xpi_cond_not(arena, right)));
}

static const xpi_expr *with_left(xpi_arena *arena, const comparison *compared, const xpi_expr *left)
{
    return xpi_build_compare(arena, compared->is_general ? XPI_COMPARE_GENERAL : XPI_COMPARE_VALUE,
                             compared->relation, left, compared->right);
}

/* `a/name() = 'x'` holds if `(a)[name() = 'x']` has a node. NULL for any other form. */
static const xpi_expr *as_filter(xpi_lowering *self, const comparison *compared)
{
    xpi_arena *arena = self->arena;
    const xpi_expr *path = compared->left;
    if (path->kind != XPI_EXPR_PATH || self->fuel <= 0)
        return NULL;
    const xpi_expr *last = path->operands[path->operand_count - 1];
    if (!(xpi_is_one_string(last) || is_never_empty(last) || xpi_is_call(last, "number", 0)) ||
        (xpi_expr_reads(last) & (XPI_READS_POSITION | XPI_READS_SIZE)))
        return NULL;
    const xpi_expr *nodes =
        xpi_build_chain(arena, XPI_EXPR_PATH, path->operands, path->operand_count - 1);
    const xpi_expr *operands[] = {nodes, with_left(arena, compared, last)};
    return xpi_yields_only_nodes(nodes) ? xpi_build_node(arena, XPI_EXPR_FILTER, operands, 2)
                                        : NULL;
}

/* `nodes = $x` holds if `. = $x` does at one of the nodes. In 1.0 it can also hold with no nodes,
 * if $x is a boolean. */
static const xpi_cond *compare_each_node(xpi_lowering *self, const comparison *compared,
                                         xpi_selection nodes)
{
    xpi_arena *arena = self->arena;
    xpi_scope there = xpi_scope_after(compared->scope, nodes);
    const xpi_expr *one = with_left(arena, compared, xpi_build_context_item(arena));
    xpi_term *term = xpi_term_of(self, XPI_TERM_TRUTH, one, &there);
    if (!term || nodes.nav->size > XPI_LARGEST_REPEATED)
        return NULL;
    const xpi_cond *some = xpi_cond_exists(
        arena, xpi_nav_where(arena, nodes.nav, xpi_term_holds(self, term, compared->source)));
    bool may_be_boolean = xpi_expr_yields(xpi_resolved(compared->right)) & XPI_YIELDS_BOOLEANS;
    if (!may_be_boolean || !compared->is_general || self->version == XPI_XPATH_3 ||
        (compared->right->kind == XPI_EXPR_VARIABLE && !xpi_lowering_admits_rare(self)))
        return some;
    const xpi_expr *none = with_left(arena, compared, xpi_build_empty(arena));
    const xpi_cond *holds_of_none = xpi_term_holds(
        self, xpi_term_of(self, XPI_TERM_TRUTH, none, compared->scope), compared->source);
    const xpi_cond *is_empty = xpi_cond_not(arena, xpi_cond_exists(arena, nodes.nav));
    return xpi_cond_or(arena, some, xpi_cond_and(arena, is_empty, holds_of_none));
}

static const xpi_cond *compare_nodes(xpi_lowering *self, const comparison *compared)
{
    xpi_arena *arena = self->arena;
    const xpi_scope *scope = compared->scope;
    xpi_selection left = xpi_lower_nodes(self, compared->left, scope, XPI_USE_ALL);
    if (left.foreign)
        return NULL;
    xpi_selection right = {0};
    if (xpi_yields_only_nodes(compared->right))
        right = xpi_lower_nodes(self, compared->right, scope, XPI_USE_ALL);
    bool is_modelled = right.nav && !right.foreign;
    if (is_modelled && compared->relation <= XPI_NOT_EQUAL) {
        bool is_turned = xpi_expr_hash(compared->left) > xpi_expr_hash(compared->right);
        const xpi_expr *in_order = xpi_build_compare(arena, XPI_COMPARE_GENERAL, compared->relation,
                                                     is_turned ? compared->right : compared->left,
                                                     is_turned ? compared->left : compared->right);
        xpi_term *whole = xpi_term_of(self, XPI_TERM_TRUTH, in_order, scope);
        if (whole)
            return xpi_cond_join(arena, left.nav, compared->relation, right.nav,
                                 xpi_term_atom(self, whole, compared->source));
    }
    const xpi_cond *each =
        is_focus_free(compared->right) ? compare_each_node(self, compared, left) : NULL;
    if (each)
        return each;
    const xpi_cond *whole = xpi_lower_opaque(self, compared->source, scope);
    if (self->version != XPI_XPATH_3 && (xpi_expr_yields(compared->right) & XPI_YIELDS_BOOLEANS))
        return whole;
    if (is_modelled)
        whole = xpi_cond_and(arena, xpi_cond_exists(arena, right.nav), whole);
    return xpi_cond_and(arena, xpi_cond_exists(arena, left.nav), whole);
}

/* More than one node on a side of `is` is an error, so any common node will do. */
static const xpi_cond *compare_identity(xpi_lowering *self, const xpi_expr *expr,
                                        const xpi_scope *scope)
{
    if (expr->compare.relation != XPI_EQUAL)
        return NULL;
    xpi_selection sides[2];
    for (size_t i = 0; i < 2; i++)
        sides[i] = xpi_lower_nodes(self, expr->operands[i], scope, XPI_USE_ALL);
    xpi_selection common = xpi_combine(self, XPI_NAV_INTERSECT, sides, 2, expr);
    return common.foreign ? NULL : xpi_cond_exists(self->arena, common.nav);
}

const xpi_cond *xpi_lower_comparison(xpi_lowering *self, const xpi_expr *expr,
                                     const xpi_scope *scope)
{
    if (expr->compare.style == XPI_COMPARE_NODE)
        return compare_identity(self, expr, scope);
    comparison compared = {.left = xpi_resolved(expr->operands[0]),
                           .right = xpi_resolved(expr->operands[1]),
                           .relation = expr->compare.relation,
                           .is_general = expr->compare.style == XPI_COMPARE_GENERAL,
                           .source = expr,
                           .scope = scope};
    if (self->fuel <= 0 &&
        (compared.left != expr->operands[0] || compared.right != expr->operands[1]))
        return NULL;
    int left_constancy = constancy(compared.left);
    int right_constancy = constancy(compared.right);
    if (left_constancy > right_constancy ||
        (left_constancy == right_constancy && !xpi_yields_only_nodes(compared.left) &&
         xpi_yields_only_nodes(compared.right))) {
        const xpi_expr *left = compared.left;
        compared.left = compared.right;
        compared.right = left;
        compared.relation = xpi_relation_mirrored(compared.relation);
    }
    if (xpi_is_call(compared.left, "data", 1) && are_literals(compared.right) &&
        xpi_yields_only_nodes(compared.left->operands[0]))
        compared.left = compared.left->operands[0];
    const xpi_cond *counted =
        xpi_lower_counting(self, compared.left, compared.relation, compared.right, scope);
    if (counted)
        return counted;
    if (compares_booleans(self, &compared))
        return compare_booleans(self, &compared);
    if (are_literals(compared.right)) {
        const xpi_expr *filter = as_filter(self, &compared);
        return filter ? xpi_lower_truth(self, filter, scope)
                      : compare_with_literals(self, &compared);
    }
    return xpi_yields_only_nodes(compared.left) ? compare_nodes(self, &compared) : NULL;
}
