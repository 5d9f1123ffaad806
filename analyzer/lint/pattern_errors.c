/* That an expression succeeds is written as XPath. What XPath cannot say is a call of a function
 * that the engines do not know, and so an atom that two patterns can share. */
#include "analyzer/lint/pattern_errors.h"

#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

#define TEXT (unsigned)(XPI_YIELDS_NODES | XPI_YIELDS_STRINGS)

typedef XPI_VECTOR(const xpi_expr *) expressions;

/* What an expression needs in order to succeed, once its operands have. */
typedef enum {
    NEEDS_NOTHING,
    NEEDS_SINGLE_OPERANDS,
    NEEDS_NUMERALS, /* it compares nodes with a number */
    NEEDS_UNKNOWN
} need;

typedef enum {
    IS_TRUE,
    IS_FALSE,
    IS_EVALUATED
} outcome;

static bool calls_one_of(const xpi_expr *expr, const char *names)
{
    if (expr->kind != XPI_EXPR_CALL || !xpi_same_text(expr->function.uri, XPI_FN_NAMESPACE))
        return false;
    return xpi_lint_has_word(names, expr->function.local);
}

static bool maps_single_values(const xpi_expr *expr)
{
    return calls_one_of(expr, "concat contains ends-with generate-id lang local-name lower-case "
                              "name namespace-uri normalize-space number root starts-with string "
                              "string-length substring-after substring-before translate "
                              "upper-case");
}

static bool is_single(const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_STEP:
        return expr->step.axis == XPI_AXIS_SELF || expr->step.axis == XPI_AXIS_PARENT ||
               (expr->step.axis == XPI_AXIS_ATTRIBUTE && expr->step.test.name.local &&
                expr->step.test.name.uri) ||
               (expr->operand_count > 0 && expr->operands[0]->kind == XPI_EXPR_NUMBER);
    case XPI_EXPR_PATH:
        for (size_t i = 0; i < expr->operand_count; i++)
            if (!is_single(expr->operands[i]))
                return false;
        return true;
    case XPI_EXPR_CALL:
        return maps_single_values(expr) || calls_one_of(expr, "count current last position");
    default:
        return expr->kind == XPI_EXPR_STRING || expr->kind == XPI_EXPR_NUMBER ||
               expr->kind == XPI_EXPR_CONTEXT_ITEM || expr->kind == XPI_EXPR_ARITHMETIC;
    }
}

static need need_of_singles(const xpi_expr *expr)
{
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!is_single(expr->operands[i]))
            return NEEDS_SINGLE_OPERANDS;
    return NEEDS_NOTHING;
}

static need need_of_comparison(const xpi_expr *expr, xpi_version version)
{
    bool is_general = expr->compare.style == XPI_COMPARE_GENERAL;
    unsigned left = xpi_expr_yields(expr->operands[0]);
    unsigned both = left | xpi_expr_yields(expr->operands[1]);
    if (is_general && version == XPI_XPATH_1)
        return NEEDS_NOTHING;
    if (!(both & ~TEXT) || both == XPI_YIELDS_NUMBERS || both == XPI_YIELDS_BOOLEANS)
        return is_general ? NEEDS_NOTHING : need_of_singles(expr);
    bool is_numeric = both == (XPI_YIELDS_NODES | XPI_YIELDS_NUMBERS) && left != both &&
                      expr->operands[left == XPI_YIELDS_NODES]->kind == XPI_EXPR_NUMBER;
    return is_general && is_numeric ? NEEDS_NUMERALS : NEEDS_UNKNOWN;
}

static need need_of_call(const xpi_expr *call, xpi_version version)
{
    if (calls_one_of(call, "boolean contains-token count current empty exists false id key last "
                           "not position true"))
        return NEEDS_NOTHING;
    if (maps_single_values(call) ||
        (calls_one_of(call, "matches tokenize") && call->operand_count == 2 &&
         call->operands[1]->kind == XPI_EXPR_STRING))
        return version == XPI_XPATH_1 ? NEEDS_NOTHING : need_of_singles(call);
    bool converts_freely =
        version == XPI_XPATH_1 && calls_one_of(call, "ceiling floor round substring");
    return converts_freely ? NEEDS_NOTHING : NEEDS_UNKNOWN;
}

static bool is_safe_arithmetic(const xpi_expr *expr)
{
    for (size_t i = 0; i < expr->operand_count; i++) {
        const xpi_expr *operand = expr->operands[i];
        bool divides = i > 0 && expr->operators[i - 1] >= XPI_DIVIDE;
        if (xpi_expr_yields(operand) != XPI_YIELDS_NUMBERS || !is_single(operand) ||
            (divides && (operand->kind != XPI_EXPR_NUMBER || operand->number.value == 0)))
            return false;
    }
    return true;
}

static need need_of(const xpi_expr *expr, xpi_version version)
{
    switch (expr->kind) {
    case XPI_EXPR_COMPARE:
        return need_of_comparison(expr, version);
    case XPI_EXPR_CALL:
        return need_of_call(expr, version);
    case XPI_EXPR_ARITHMETIC:
    case XPI_EXPR_UNARY:
        return version == XPI_XPATH_1 || is_safe_arithmetic(expr) ? NEEDS_NOTHING : NEEDS_UNKNOWN;
    case XPI_EXPR_ROOT: /* of a tree that has no document node */
        return version == XPI_XPATH_1 ? NEEDS_NOTHING : NEEDS_UNKNOWN;
    case XPI_EXPR_CONCAT:
        return need_of_singles(expr);
    case XPI_EXPR_RANGE:
    case XPI_EXPR_TREAT:
    case XPI_EXPR_CAST:
    case XPI_EXPR_EXTENDED:
        return NEEDS_UNKNOWN;
    default:
        return NEEDS_NOTHING;
    }
}

static bool can_fail(const xpi_expr *expr, xpi_version version)
{
    if (need_of(expr, version) != NEEDS_NOTHING)
        return true;
    for (size_t i = 0; i < expr->operand_count; i++)
        if (can_fail(expr->operands[i], version))
            return true;
    return false;
}

/* `converter(name(operand))`, where the engines know the converter alone. */
static const xpi_expr *opaque(xpi_arena *arena, const char *converter, const char *name,
                              const xpi_expr *operand)
{
    xpi_expr *call = xpi_build_node(arena, XPI_EXPR_CALL, &operand, 1);
    call->function = (xpi_name){.uri = "urn:xpisect:errors", .local = name};
    return xpi_build_call(arena, converter, &(const xpi_expr *){call}, 1);
}

static const xpi_expr *succeeds(xpi_arena *arena, const xpi_expr *expr)
{
    return opaque(arena, "boolean", "succeeds", expr);
}

static const xpi_expr *compared(xpi_arena *arena, const xpi_expr *left, xpi_relation relation,
                                size_t right)
{
    return xpi_build_compare(arena, XPI_COMPARE_GENERAL, relation, left,
                             xpi_build_integer(arena, right));
}

/* Every node is a numeral, or one that passes comes before the first that is not. */
static const xpi_expr *numerals_suffice(xpi_arena *arena, const xpi_expr *comparison)
{
    size_t side = comparison->operands[0]->kind == XPI_EXPR_NUMBER;
    const xpi_expr *nodes = comparison->operands[side];
    const xpi_expr *item = xpi_build_context_item(arena);
    const xpi_expr *is_ordered = xpi_build_or(arena, compared(arena, item, XPI_GREATER, 0),
                                              compared(arena, item, XPI_LESS_OR_EQUAL, 0));
    const xpi_expr *unordered = xpi_build_filter(arena, nodes, xpi_build_not(arena, is_ordered));
    /* The atom is for `NaN`, which is a numeral but in no order. */
    const xpi_expr *all = xpi_build_or(arena, xpi_build_not(arena, unordered),
                                       opaque(arena, "boolean", "are-numerals", nodes));
    xpi_relation relation = comparison->compare.relation;
    if (is_single(nodes))
        return all;
    if (relation == XPI_NOT_EQUAL)
        return xpi_build_or(arena, all, succeeds(arena, comparison));
    /* Of those before the first that is no numeral. */
    const xpi_expr *highest = opaque(arena, "number", "highest-numeral", nodes);
    const xpi_expr *lowest = opaque(arena, "number", "lowest-numeral", nodes);
    if (relation == XPI_EQUAL) {
        const xpi_expr *sought = comparison->operands[1 - side];
        const xpi_expr *found[] = {
            succeeds(arena, comparison),
            xpi_build_compare(arena, XPI_COMPARE_GENERAL, XPI_GREATER_OR_EQUAL, highest, sought),
            xpi_build_compare(arena, XPI_COMPARE_GENERAL, XPI_LESS_OR_EQUAL, lowest, sought)};
        return xpi_build_or(arena, all,
                            xpi_build_chain(arena, XPI_EXPR_AND, found, XPI_COUNT_OF(found)));
    }
    bool seeks_high = (relation == XPI_GREATER || relation == XPI_GREATER_OR_EQUAL) == (side == 0);
    return xpi_build_or(
        arena, all, xpi_build_replacing(arena, comparison, side, seeks_high ? highest : lowest));
}

/* Adds tests that together hold just if the need is met. */
static void add_need(xpi_arena *arena, expressions *tests, const xpi_expr *expr, need needed)
{
    if (needed == NEEDS_NUMERALS)
        XPI_PUSH(arena, tests, numerals_suffice(arena, expr));
    for (size_t i = 0; needed == NEEDS_SINGLE_OPERANDS && i < expr->operand_count; i++)
        if (!is_single(expr->operands[i]))
            XPI_PUSH(arena, tests,
                     compared(arena, xpi_build_call(arena, "count", &expr->operands[i], 1),
                              XPI_LESS_OR_EQUAL, 1));
}

/* A test that implies success, in any order of evaluation. NULL if it always succeeds. */
static const xpi_expr *sure_success(xpi_arena *arena, const xpi_expr *expr, xpi_version version)
{
    need needed = need_of(expr, version);
    bool binds = expr->kind >= XPI_EXPR_FLWOR && expr->kind <= XPI_EXPR_EVERY;
    if (needed == NEEDS_UNKNOWN)
        return succeeds(arena, expr);
    expressions tests = {0};
    add_need(arena, &tests, expr, needed);
    for (size_t i = 0; i < expr->operand_count; i++) {
        if (binds || xpi_operand_has_own_focus(expr, i)) {
            if (can_fail(expr->operands[i], version))
                return succeeds(arena, expr);
            continue;
        }
        const xpi_expr *test = sure_success(arena, expr->operands[i], version);
        if (test)
            XPI_PUSH(arena, &tests, test);
    }
    if (tests.count == 0)
        return NULL;
    return xpi_build_or(arena, succeeds(arena, expr),
                        xpi_build_chain(arena, XPI_EXPR_AND, tests.items, tests.count));
}

/* Adds what follows from the outcome of an evaluation that succeeded. */
static void add_known_success(xpi_arena *arena, expressions *tests, const xpi_expr *expr,
                              outcome known, xpi_version version)
{
    if (!can_fail(expr, version))
        return;
    XPI_PUSH(arena, tests, succeeds(arena, expr));
    add_need(arena, tests, expr, need_of(expr, version));
    size_t evaluated = 0;
    outcome of_operands = IS_EVALUATED;
    if (xpi_is_call(expr, "not", 1)) {
        evaluated = 1;
        of_operands = known == IS_EVALUATED ? known : known == IS_TRUE ? IS_FALSE : IS_TRUE;
    } else if (expr->kind == XPI_EXPR_AND || expr->kind == XPI_EXPR_OR) {
        if (known == (expr->kind == XPI_EXPR_AND ? IS_TRUE : IS_FALSE))
            evaluated = expr->operand_count;
        of_operands = known;
    } else if (expr->kind == XPI_EXPR_PATH) {
        evaluated = expr->operands[0]->kind == XPI_EXPR_ROOT;
    } else if ((expr->kind == XPI_EXPR_COMPARE && known == IS_TRUE) || maps_single_values(expr)) {
        evaluated = expr->operand_count;
    }
    for (size_t i = 0; i < evaluated; i++)
        add_known_success(arena, tests, expr->operands[i], of_operands, version);
}

static size_t first_predicate(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_STEP     ? 0
           : expr->kind == XPI_EXPR_FILTER ? 1
                                           : expr->operand_count;
}

/* Whether one of the steps of a pattern has a predicate that can fail. */
static bool has_fallible_predicate(const xpi_expr *steps, xpi_version version)
{
    for (size_t i = 0; i < steps->operand_count; i++)
        if (i < first_predicate(steps) ? has_fallible_predicate(steps->operands[i], version)
                                       : can_fail(steps->operands[i], version))
            return true;
    return false;
}

/* Gives each step one more predicate, on the success of its others. */
static const xpi_expr *guarded(xpi_arena *arena, const xpi_expr *steps, xpi_version version,
                               bool is_sure)
{
    expressions operands = {0};
    expressions tests = {0};
    for (size_t i = 0; i < steps->operand_count; i++) {
        const xpi_expr *operand = steps->operands[i];
        if (i < first_predicate(steps)) {
            operand = guarded(arena, operand, version, is_sure);
        } else if (!is_sure) {
            add_known_success(arena, &tests, operand,
                              xpi_may_be_numeric(operand) ? IS_EVALUATED : IS_TRUE, version);
        } else {
            /* A position depends on the other nodes, on which an error may be raised too. */
            if (tests.count > 0 && xpi_is_positional(operand))
                XPI_PUSH(arena, &tests, xpi_build_call(arena, "false", NULL, 0));
            const xpi_expr *test = sure_success(arena, operand, version);
            if (test)
                XPI_PUSH(arena, &tests, test);
        }
        XPI_PUSH(arena, &operands, operand);
    }
    if (tests.count > 0)
        XPI_PUSH(arena, &operands, xpi_build_chain(arena, XPI_EXPR_AND, tests.items, tests.count));
    return xpi_build_copy(arena, steps, operands.items, operands.count);
}

static const xpi_expr *guarded_branch(xpi_arena *arena, const lint_branch *branch, bool is_sure)
{
    xpi_version version = branch->unit->version;
    return has_fallible_predicate(branch->pattern, version)
               ? guarded(arena, branch->pattern, version, is_sure)
               : branch->pattern;
}

const xpi_expr *xpi_lint_sure_match(xpi_arena *arena, const lint_branch *branch)
{
    return guarded_branch(arena, branch, true);
}

const xpi_expr *xpi_lint_possible_match(xpi_arena *arena, const lint_branch *branch)
{
    return guarded_branch(arena, branch, false);
}

bool xpi_lint_errors_may_widen(const xpi_expr *pattern, xpi_version version)
{
    for (size_t i = 0; i < first_predicate(pattern); i++)
        if (pattern->kind == XPI_EXPR_EXCEPT && i > 0
                ? has_fallible_predicate(pattern->operands[i], version)
                : xpi_lint_errors_may_widen(pattern->operands[i], version))
            return true;
    return false;
}
