#include "xpath/syntax/operators.h"

#define INFIX(spelling, tightness, node)                                                           \
    .text = (spelling), .level = XPI_LEVEL_##tightness, .kind = XPI_EXPR_##node
#define COMPARISON(spelling, how, what)                                                            \
    INFIX(spelling, COMPARISON, COMPARE), .style = XPI_COMPARE_##how, .relation = XPI_##what

/* The commonest come first; of two spellings, the first is printed. */
static const xpi_infix infixes[] = {
    {INFIX("|", UNION, UNION)},
    {COMPARISON("=", GENERAL, EQUAL)},
    {INFIX("and", AND, AND)},
    {INFIX("or", OR, OR)},
    {COMPARISON("!=", GENERAL, NOT_EQUAL)},
    {COMPARISON("<", GENERAL, LESS)},
    {COMPARISON("<=", GENERAL, LESS_OR_EQUAL)},
    {COMPARISON(">", GENERAL, GREATER)},
    {COMPARISON(">=", GENERAL, GREATER_OR_EQUAL)},
    {INFIX("intersect", INTERSECT, INTERSECT)},
    {INFIX("except", INTERSECT, EXCEPT)},
    {INFIX("union", UNION, UNION)},
    {INFIX("+", ADDITIVE, ARITHMETIC), .arithmetic = XPI_ADD},
    {INFIX("-", ADDITIVE, ARITHMETIC), .arithmetic = XPI_SUBTRACT},
    {INFIX("*", MULTIPLICATIVE, ARITHMETIC), .arithmetic = XPI_MULTIPLY},
    {INFIX("div", MULTIPLICATIVE, ARITHMETIC), .arithmetic = XPI_DIVIDE},
    {INFIX("idiv", MULTIPLICATIVE, ARITHMETIC), .arithmetic = XPI_INTEGER_DIVIDE},
    {INFIX("mod", MULTIPLICATIVE, ARITHMETIC), .arithmetic = XPI_MODULO},
    {COMPARISON("eq", VALUE, EQUAL)},
    {COMPARISON("ne", VALUE, NOT_EQUAL)},
    {COMPARISON("lt", VALUE, LESS)},
    {COMPARISON("le", VALUE, LESS_OR_EQUAL)},
    {COMPARISON("gt", VALUE, GREATER)},
    {COMPARISON("ge", VALUE, GREATER_OR_EQUAL)},
    {COMPARISON("is", NODE, EQUAL)},
    {COMPARISON("<<", NODE, LESS)},
    {COMPARISON(">>", NODE, GREATER)},
    {INFIX("||", CONCAT, CONCAT)},
    {INFIX("to", RANGE, RANGE)},
    {INFIX("instance", INSTANCE_OF, INSTANCE_OF), .second_word = "of"},
    {INFIX("treat", TREAT, TREAT), .second_word = "as"},
    {INFIX("castable", CASTABLE, CASTABLE), .second_word = "as"},
    {INFIX("cast", CAST, CAST), .second_word = "as"},
    {INFIX("=>", ARROW, CALL)},
    {INFIX("!", SIMPLE_MAP, SIMPLE_MAP)},
};

const xpi_infix *xpi_infix_spelt(const char *text, size_t length)
{
    for (const xpi_infix *infix = infixes; infix < infixes + XPI_COUNT_OF(infixes); infix++)
        if (*infix->text == *text && strncmp(infix->text, text, length) == 0 &&
            !infix->text[length])
            return infix;
    return NULL;
}

static bool spells(const xpi_infix *infix, const xpi_expr *expr, size_t index)
{
    if (infix->kind != expr->kind || expr->kind == XPI_EXPR_CALL)
        return false;
    if (expr->kind == XPI_EXPR_COMPARE)
        return infix->style == expr->compare.style && infix->relation == expr->compare.relation;
    return expr->kind != XPI_EXPR_ARITHMETIC || infix->arithmetic == expr->operators[index];
}

const xpi_infix *xpi_infix_after(const xpi_expr *expr, size_t index)
{
    for (const xpi_infix *infix = infixes; infix < infixes + XPI_COUNT_OF(infixes); infix++)
        if (spells(infix, expr, index))
            return infix;
    return NULL;
}
