/* Equality and hashing of trees. A variable that is bound inside a tree is known by its place:
 * how many binders out its declaration is, and which of that binder's it is. */
#include "xpath/base/map.h"
#include "xpath/syntax/inspect.h"

/* The binders around a subexpression, innermost first. */
typedef struct binder {
    const xpi_expr *expr;
    const struct binder *outer;
} binder;

enum {
    FEW_DECLARATIONS = 16
};

static bool is_binder(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_FLWOR || expr->kind == XPI_EXPR_SOME ||
           expr->kind == XPI_EXPR_EVERY || xpi_is_form(expr, XPI_FORM_INLINE_FUNCTION);
}

static bool is_clause(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_FOR_CLAUSE || expr->kind == XPI_EXPR_LET_CLAUSE;
}

static uint32_t declaration_start(const xpi_expr *expr, size_t index)
{
    return expr->kind == XPI_EXPR_EXTENDED ? expr->extended->bindings[index]->span.start
                                           : expr->operands[index]->span.start;
}

/* From 1; 0 if the binder does not declare it. */
static size_t place_in(const xpi_expr *expr, const xpi_binding *binding)
{
    bool is_function = expr->kind == XPI_EXPR_EXTENDED;
    size_t low = 0;
    size_t high = is_function ? expr->extended->binding_count : expr->operand_count - 1;
    /* Only the parser makes long lists, and it makes them in the order of the text. */
    while (high - low > FEW_DECLARATIONS) {
        size_t middle = low + (high - low) / 2;
        if (declaration_start(expr, middle) <= binding->span.start)
            low = middle;
        else
            high = middle;
    }
    for (size_t i = low; i < high; i++) {
        if (is_function) {
            if (expr->extended->bindings[i] == binding)
                return i + 1;
        } else if (is_clause(expr->operands[i])) {
            if (expr->operands[i]->clause.binding == binding)
                return 2 * i + 1;
            if (expr->operands[i]->clause.position == binding)
                return 2 * i + 2;
        }
    }
    return 0;
}

/* 0 for a variable that is bound outside the tree, or not at all. */
static uint64_t place_of(const xpi_binding *binding, const binder *binders)
{
    for (uint64_t distance = 0; binding && binders; binders = binders->outer, distance++) {
        size_t place = place_in(binders->expr, binding);
        if (place)
            return distance << 32 | place;
    }
    return 0;
}

static bool types_equal(const xpi_sequence_type *a, const xpi_sequence_type *b)
{
    return a == b || (a && b && a->allows_none == b->allows_none &&
                      a->allows_many == b->allows_many && xpi_same_text(a->key, b->key));
}

static bool forms_equal(const xpi_extended *a, const xpi_extended *b)
{
    /* The tree leaves out some of what XQuery's own forms say, so each equals only itself. */
    if (a->form > XPI_FORM_PLACEHOLDER)
        return a == b;
    if (a->form != b->form || a->arity != b->arity || a->type_count != b->type_count ||
        !xpi_name_equals(a->name, b->name))
        return false;
    for (size_t i = 0; i < a->type_count; i++)
        if (!types_equal(a->types[i], b->types[i]))
            return false;
    return true;
}

/* Decimals that differ may round to one double, but not if they are short. */
static bool numbers_equal(const xpi_expr *a, const xpi_expr *b)
{
    enum {
        EXACT_DIGITS = 15
    };
    if (a->number.type != b->number.type || a->number.value != b->number.value)
        return false;
    return xpi_same_text(a->number.digits, b->number.digits) ||
           (strlen(a->number.digits) <= EXACT_DIGITS && strlen(b->number.digits) <= EXACT_DIGITS);
}

static bool fields_equal(const xpi_expr *a, const xpi_expr *b)
{
    switch (a->kind) {
    case XPI_EXPR_STRING:
        return xpi_same_text(a->string, b->string);
    case XPI_EXPR_NUMBER:
        return numbers_equal(a, b);
    case XPI_EXPR_VARIABLE:
        return a->variable.binding == b->variable.binding &&
               xpi_name_equals(a->variable.name, b->variable.name);
    case XPI_EXPR_STEP:
        return a->step.axis == b->step.axis && a->step.test.kinds == b->step.test.kinds &&
               xpi_name_equals(a->step.test.name, b->step.test.name) &&
               types_equal(a->step.refinement, b->step.refinement);
    case XPI_EXPR_COMPARE:
        return a->compare.style == b->compare.style && a->compare.relation == b->compare.relation;
    case XPI_EXPR_ARITHMETIC:
        return !memcmp(a->operators, b->operators, (a->operand_count - 1) * sizeof *a->operators);
    case XPI_EXPR_UNARY:
        return a->negates == b->negates;
    case XPI_EXPR_CALL:
        return xpi_name_equals(a->function, b->function);
    case XPI_EXPR_FOR_CLAUSE:
    case XPI_EXPR_LET_CLAUSE:
        return a->clause.allows_empty == b->clause.allows_empty &&
               types_equal(a->clause.type, b->clause.type);
    case XPI_EXPR_INSTANCE_OF:
    case XPI_EXPR_TREAT:
    case XPI_EXPR_CASTABLE:
    case XPI_EXPR_CAST:
        return types_equal(a->type, b->type);
    case XPI_EXPR_HOSTED:
        return a->focus == b->focus;
    case XPI_EXPR_EXTENDED:
        return forms_equal(a->extended, b->extended);
    default:
        return true;
    }
}

static bool trees_equal(const xpi_expr *a, const binder *around_a, const xpi_expr *b,
                        const binder *around_b)
{
    if (a == b && !around_a)
        return true;
    if (a->kind != b->kind || a->operand_count != b->operand_count)
        return false;
    if (a->kind == XPI_EXPR_VARIABLE) {
        uint64_t place_a = place_of(a->variable.binding, around_a);
        uint64_t place_b = place_of(b->variable.binding, around_b);
        if (place_a || place_b)
            return place_a == place_b;
    }
    if (!fields_equal(a, b))
        return false;
    binder in_a = {a, around_a};
    binder in_b = {b, around_b};
    bool binds = is_binder(a);
    for (size_t i = 0; i < a->operand_count; i++)
        if (!trees_equal(a->operands[i], binds ? &in_a : around_a, b->operands[i],
                         binds ? &in_b : around_b))
            return false;
    return true;
}

bool xpi_expr_equals(const xpi_expr *a, const xpi_expr *b)
{
    return trees_equal(a, NULL, b, NULL);
}

static uint64_t mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 29;
}

static uint64_t hash_text(const char *text)
{
    return text ? xpi_hash(text, strlen(text)) : 0;
}

static uint64_t hash_name(xpi_name name)
{
    return mix(hash_text(name.local), hash_text(name.uri));
}

static uint64_t hash_fields(const xpi_expr *expr, const binder *binders)
{
    switch (expr->kind) {
    case XPI_EXPR_STRING:
        return hash_text(expr->string);
    case XPI_EXPR_NUMBER:
        return xpi_hash(&expr->number.value, sizeof expr->number.value);
    case XPI_EXPR_VARIABLE: {
        uint64_t place = place_of(expr->variable.binding, binders);
        return place ? place : hash_name(expr->variable.name);
    }
    case XPI_EXPR_STEP:
        return mix(hash_name(expr->step.test.name), expr->step.test.kinds << 4 | expr->step.axis);
    case XPI_EXPR_COMPARE:
        return expr->compare.style << 4 | expr->compare.relation;
    case XPI_EXPR_ARITHMETIC:
        return xpi_hash(expr->operators, (expr->operand_count - 1) * sizeof *expr->operators);
    case XPI_EXPR_CALL:
        return hash_name(expr->function);
    case XPI_EXPR_INSTANCE_OF:
    case XPI_EXPR_TREAT:
    case XPI_EXPR_CASTABLE:
    case XPI_EXPR_CAST:
        return hash_text(expr->type->key);
    case XPI_EXPR_HOSTED:
        return expr->focus;
    case XPI_EXPR_EXTENDED:
        return mix(hash_name(expr->extended->name), expr->extended->form);
    default:
        return 0;
    }
}

static uint64_t hash_tree(const xpi_expr *expr, const binder *binders)
{
    uint64_t hash = mix(mix(expr->operand_count << 8, expr->kind), hash_fields(expr, binders));
    binder inside = {expr, binders};
    for (size_t i = 0; i < expr->operand_count; i++)
        hash = mix(hash, hash_tree(expr->operands[i], is_binder(expr) ? &inside : binders));
    return hash;
}

uint64_t xpi_expr_hash(const xpi_expr *expr)
{
    return hash_tree(expr, NULL);
}
