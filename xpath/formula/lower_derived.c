/* Tests on a string that is computed from one other, turned into tests on that one. The commonest
 * is contains(concat(' ', @class, ' '), ' note '). */
#include "xpath/base/unicode.h"
#include "xpath/formula/lowering.h"
#include "xpath/syntax/inspect.h"

enum {
    LONGEST_CONSTANT = 200,
    MOST_PLACINGS = 16
};

/* A string between two constants. */
typedef struct {
    const char *before, *after;
    const xpi_expr *middle;
} padded;

static const char *text_of(const xpi_expr *expr)
{
    xpi_literal literal = {0};
    return xpi_as_literal(expr, &literal) && literal.text && strlen(literal.text) < LONGEST_CONSTANT
               ? literal.text
               : NULL;
}

static bool is_equality(const xpi_value_test *test)
{
    return test->kind == XPI_TEST_TEXT && test->relation == XPI_EQUAL;
}

static bool as_padded(const xpi_expr *expr, padded *string)
{
    size_t count = expr->operand_count;
    if ((expr->kind != XPI_EXPR_CONCAT && !xpi_is_call(expr, "concat", count)) || count < 2 ||
        count > 3)
        return false;
    const char *first = text_of(expr->operands[0]);
    const char *last = text_of(expr->operands[count - 1]);
    if (count == 3 ? !first || !last : !first == !last)
        return false;
    *string = (padded){first ? first : "", last ? last : "", expr->operands[first ? 1 : 0]};
    return true;
}

static xpi_test_kind kind_reaching(bool start, bool end)
{
    if (start)
        return end ? XPI_TEST_TEXT : XPI_TEST_STARTS;
    return end ? XPI_TEST_ENDS : XPI_TEST_CONTAINS;
}

/* The text has its first `head` bytes in what is before the middle, its last `tail` in what is
 * after, and the rest in the middle. Each such placing is one way to pass. */
static const xpi_cond *test_padded(xpi_lowering *self, padded string, xpi_value_test test,
                                   const xpi_scope *scope, const xpi_expr *source)
{
    const char *text = test.text;
    bool is_at_start = is_equality(&test) || test.kind == XPI_TEST_STARTS;
    bool is_at_end = is_equality(&test) || test.kind == XPI_TEST_ENDS;
    if ((!is_at_start && !is_at_end && test.kind != XPI_TEST_CONTAINS) ||
        strlen(text) >= LONGEST_CONSTANT)
        return NULL;
    if ((!is_at_end && xpi_text_passes(self->arena, string.before, &test, XPI_XPATH_3)) ||
        (!is_at_start && xpi_text_passes(self->arena, string.after, &test, XPI_XPATH_3)))
        return &xpi_cond_true;
    size_t length = strlen(text);
    size_t before = strlen(string.before);
    size_t after = strlen(string.after);
    const xpi_cond *ways[MOST_PLACINGS];
    size_t count = 0;
    for (size_t head = before + 1; head-- > (is_at_start ? before : 0);) {
        if (head > length || memcmp(string.before + before - head, text, head) != 0)
            continue;
        for (size_t tail = after + 1; tail-- > (is_at_end ? after : 0);) {
            if (head + tail > length || memcmp(string.after, text + length - tail, tail) != 0)
                continue;
            xpi_value_test rest = {
                .kind = kind_reaching(is_at_start || head > 0, is_at_end || tail > 0),
                .text = xpi_copy_text(self->arena, text + head, length - head - tail)};
            if (count == MOST_PLACINGS ||
                (count > 0 && ways[0]->size > XPI_LARGEST_REPEATED / MOST_PLACINGS))
                return NULL;
            ways[count++] = xpi_lower_string_test(self, string.middle, rest, scope, source);
        }
    }
    return xpi_cond_chain(self->arena, XPI_COND_OR, ways, count, source);
}

static double number_of(const xpi_expr *expr)
{
    xpi_literal literal = {0};
    return xpi_as_literal(expr, &literal) && !literal.text ? literal.number : -1;
}

/* substring(s, 1, 2) = 'ab' and substring-before(s, ':') = 'ab' tell how `s` starts. */
static const xpi_cond *test_start(xpi_lowering *self, const xpi_expr *call, xpi_value_test test,
                                  const xpi_scope *scope, const xpi_expr *source)
{
    if (xpi_is_call(call, "substring", 3)) {
        double length = (double)xpi_utf8_count(test.text, strlen(test.text));
        if (number_of(call->operands[1]) != 1 || number_of(call->operands[2]) != length)
            return NULL;
    } else {
        const char *mark =
            xpi_is_call(call, "substring-before", 2) ? text_of(call->operands[1]) : NULL;
        if (!mark)
            return NULL;
        const char *start = xpi_format(self->arena, "%s%s", test.text, mark);
        if (strstr(start, mark) != start + strlen(test.text))
            return &xpi_cond_false;
        test.text = start;
    }
    test.kind = XPI_TEST_STARTS;
    return xpi_lower_string_test(self, call->operands[0], test, scope, source);
}

static bool keeps_empty(const xpi_expr *call)
{
    static const char *const functions[] = {"translate", "upper-case",       "lower-case",
                                            "substring", "substring-before", "substring-after"};
    for (size_t i = 0; i < XPI_COUNT_OF(functions) && call->operand_count > 0; i++)
        if (xpi_is_call(call, functions[i], call->operand_count))
            return true;
    return false;
}

/* An atom, but for an empty argument, of which the result is empty too. */
static const xpi_cond *test_unless_empty(xpi_lowering *self, const xpi_expr *call,
                                         xpi_value_test test, const xpi_scope *scope,
                                         const xpi_expr *source)
{
    xpi_arena *arena = self->arena;
    bool passes_if_empty = false;
    if (!keeps_empty(call) || !xpi_test_decides(arena, &test, "", &passes_if_empty))
        return NULL;
    const xpi_cond *passes = xpi_term_passes(self, xpi_term_of(self, XPI_TERM_STRING, call, scope),
                                             XPI_OF_STRING, test, source);
    xpi_value_test is_not_empty = {.kind = XPI_TEST_LENGTH, .number = 1};
    const xpi_cond *has_text =
        xpi_lower_string_test(self, call->operands[0], is_not_empty, scope, source);
    return passes_if_empty ? xpi_cond_or(arena, passes, xpi_cond_not(arena, has_text))
                           : xpi_cond_and(arena, passes, has_text);
}

const xpi_cond *xpi_lower_derived_test(xpi_lowering *self, const xpi_expr *expr,
                                       xpi_value_test test, const xpi_scope *scope,
                                       const xpi_expr *source)
{
    if (!expr || self->fuel <= 0)
        return NULL;
    padded string = {0};
    const xpi_cond *exact = NULL;
    if (!test.normalizes && test.text && as_padded(expr, &string))
        return test_padded(self, string, test, scope, source);
    if (!test.normalizes && is_equality(&test))
        exact = test_start(self, expr, test, scope, source);
    return exact ? exact : test_unless_empty(self, expr, test, scope, source);
}
