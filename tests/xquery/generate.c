#include "generate.h"

#include "xpath/syntax/build.h"
#include "xpath/syntax/module.h"

#include <criterion/criterion.h>

/* In a template, N is an expression that yields nodes, C a condition, S a step, V a variable that
 * is in scope, and R any expression. # declares a variable, which is in scope after the next ^. */
typedef struct {
    xpi_buffer out;
    test_random *random;
    bool has_focus, has_function;
} generator;

static const char *const steps[] = {"a",
                                    "a",
                                    "b",
                                    "b",
                                    "*",
                                    "*",
                                    "@t",
                                    "text()",
                                    "node()",
                                    "..",
                                    "self::a",
                                    "self::b",
                                    "parent::a",
                                    "descendant::b",
                                    "ancestor::*",
                                    "following-sibling::*",
                                    "preceding-sibling::a",
                                    "following::b",
                                    "descendant-or-self::node()/a"};

static const char *const nested_steps[] = {"S[C]",         "S[C]",    "S[C][C]", "S[1]",
                                           "S[C][last()]", "S[2][C]", "(S | S)", "S/S"};

static const char *const node_forms[] = {
    "N/S",
    "N/S",
    "N/S",
    "(N)[C]",
    "(N)[1]",
    "(N | N)",
    "(N | N | N)",
    "(N except N)",
    "(N intersect N)",
    "(N, N)",
    "N/(N)",
    "(N ! N)",
    "reverse(N)",
    "root((N)[1])",
    "(if (C) then N else N)",
    "(for # in N^ return N)",
    "(for # in N^ where C return N)",
    "(let # := N^ return N)",
    "(let # := N^ where C return N)",
    "(typeswitch (N) case element(a) return N case element()+ | text() return N default return N)"};

static const char *const conditions[] = {"N",
                                         "N",
                                         "not(N)",
                                         "not(C)",
                                         "(C and C)",
                                         "C and C",
                                         "(C or C)",
                                         "empty(N)",
                                         "N/@t = '1'",
                                         "N/@t != 'x'",
                                         "N = 'x'",
                                         "count(N) > 1",
                                         "(some # in N^ satisfies C)",
                                         "(every # in N^ satisfies C)"};

static const char *const results[] = {"N",
                                      "N",
                                      "count(N)",
                                      "(R, R)",
                                      "N/name()",
                                      "N/string()",
                                      "(if (C) then R else R)",
                                      "(for # in N^ where C return R)",
                                      "(for # in N^ return if (C) then R else R)"};

static void expand(generator *self, const char *template, unsigned depth, unsigned variables);

static void expand_nodes(generator *self, unsigned depth, unsigned variables)
{
    test_random *random = self->random;
    if (depth > 0 && self->has_function && random_chance(random, 8))
        expand(self, "local:f(N)", depth - 1, variables);
    else if (depth > 0 && random_chance(random, 65))
        expand(self, RANDOM_PICK(random, node_forms), depth - 1, variables);
    else if (variables && (!self->has_focus || random_chance(random, 60)))
        expand(self, random_chance(random, 70) ? "V/S" : "V", depth, variables);
    else
        expand(self, RANDOM_PICK(random, ((const char *[]){"S", "S", "S", ".//S", "."})), depth,
               variables);
}

static void expand_symbol(generator *self, char symbol, unsigned depth, unsigned variables)
{
    test_random *random = self->random;
    if (symbol == 'N')
        expand_nodes(self, depth, variables);
    else if (symbol == 'V')
        xpi_appendf(&self->out, "$v%zu",
                    variables - 1 - (variables > 1 && random_chance(random, 25) ? (size_t)1 : 0));
    else if (symbol == 'S' && (depth == 0 || random_chance(random, 65)))
        xpi_append(&self->out, RANDOM_PICK(random, steps));
    else if (symbol == 'S')
        expand(self, RANDOM_PICK(random, nested_steps), depth - 1, variables);
    else if (depth == 0)
        expand(self, symbol == 'C' && random_chance(random, 40) ? "not(N)" : "N", 0, variables);
    else
        expand(self, symbol == 'C' ? RANDOM_PICK(random, conditions) : RANDOM_PICK(random, results),
               depth - 1, variables);
}

static void expand(generator *self, const char *template, unsigned depth, unsigned variables)
{
    bool had_focus = self->has_focus;
    for (const char *at = template; *at; at++) {
        if (*at == '[' || *at == '/' || *at == '!')
            self->has_focus = self->has_focus || at[1] != '=';
        if (*at == '#')
            xpi_appendf(&self->out, "$v%u", variables);
        else if (*at == '^')
            variables++;
        else if (strchr("NCSVR", *at))
            expand_symbol(self, *at, depth, variables);
        else
            xpi_append_char(&self->out, *at);
    }
    self->has_focus = had_focus;
}

const char *random_module(xpi_arena *arena, test_random *random, unsigned depth)
{
    generator self = {.out.arena = arena, .random = random};
    if (random_chance(random, 30)) {
        expand(&self, "declare function local:f(#^) { N }; ", 2, 0);
        self.has_function = true;
    }
    self.has_focus = true;
    expand(&self, "R", depth, 0);
    return self.out.bytes;
}

const char *random_target(xpi_arena *arena, test_random *random)
{
    static const char *const targets[] = {"/*/S", "/*/S", "/a/S/S", "//b/S", "/*/*/S"};
    generator self = {.out.arena = arena, .random = random, .has_focus = true};
    expand(&self, RANDOM_PICK(random, targets), 1, 0);
    return self.out.bytes;
}

static const xpi_expr *conditional(xpi_arena *arena, const xpi_expr *test, const xpi_expr *then,
                                   const xpi_expr *otherwise)
{
    return xpi_build_node(arena, XPI_EXPR_IF, (const xpi_expr *[]){test, then, otherwise}, 3);
}

static const xpi_expr *without_where(xpi_arena *arena, const xpi_expr *flwor)
{
    const xpi_expr *result = flwor->operands[flwor->operand_count - 1];
    for (size_t i = flwor->operand_count - 1; i-- > 0;) {
        const xpi_expr *clause = flwor->operands[i];
        result = xpi_is_form(clause, XPI_FORM_WHERE)
                     ? conditional(arena, clause->operands[0], result, xpi_build_empty(arena))
                     : xpi_build_copy(arena, flwor, (const xpi_expr *[]){clause, result}, 2);
    }
    return result;
}

static const xpi_expr *without_typeswitch(xpi_arena *arena, const xpi_expr *expr)
{
    const xpi_expr *result = expr->operands[expr->operand_count - 1]->operands[0];
    for (size_t i = expr->operand_count - 1; i-- > 1;) {
        const xpi_expr *branch = expr->operands[i];
        for (size_t j = 0; j < branch->extended->type_count; j++) {
            xpi_expr *test = xpi_build_node(arena, XPI_EXPR_INSTANCE_OF, expr->operands, 1);
            test->type = branch->extended->types[j];
            result = conditional(arena, test, branch->operands[0], result);
        }
    }
    return result;
}

static const xpi_expr *as_xpath(xpi_arena *arena, const xpi_module *module, const xpi_expr *expr)
{
    xpi_expr *copy = xpi_build_copy(arena, expr, expr->operands, expr->operand_count);
    for (size_t i = 0; i < expr->operand_count; i++)
        copy->operands[i] = as_xpath(arena, module, expr->operands[i]);
    if (expr->kind == XPI_EXPR_FLWOR)
        return without_where(arena, copy);
    if (xpi_is_form(expr, XPI_FORM_TYPESWITCH))
        return without_typeswitch(arena, copy);
    if (expr->kind != XPI_EXPR_CALL || !xpi_same_text(expr->function.uri, XPI_LOCAL_NAMESPACE))
        return copy;
    const xpi_function_declaration *function = module->functions.items;
    xpi_expr *clause = xpi_build_node(arena, XPI_EXPR_LET_CLAUSE, copy->operands, 1);
    clause->clause.binding = function->signature->bindings[0];
    return xpi_build_node(arena, XPI_EXPR_FLWOR,
                          (const xpi_expr *[]){clause, as_xpath(arena, module, function->body)}, 2);
}

const xpi_expr *module_as_xpath(xpi_arena *arena, const char *text)
{
    xpi_error error;
    const xpi_module *module = xpi_parse_module(arena, text, strlen(text), NULL, &error);
    if (!module)
        cr_assert_fail("%s: %s, at %u", text, error.message, error.span.start);
    return as_xpath(arena, module, module->body);
}
