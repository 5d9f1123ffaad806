/* What an expression holds: effects, variables, and what the engines must not be shown. */
#include "analyzer/xquery/program.h"
#include "xpath/syntax/functions.h"
#include "xpath/syntax/inspect.h"
#include "xpath/syntax/static_reads.h"

enum {
    MAY_DO_ANYTHING = XPI_HAS_FOREIGN | XPI_HAS_EFFECTS,
    LARGEST_SIZE = 1 << 30,
    SMALL_SIZE = 64
};

static bool is_one_of(const char *local, const char *const *list)
{
    while (*list && !xpi_same_text(local, *list))
        list++;
    return *list != NULL;
}

static unsigned built_in_flags(const xpi_program *program, xpi_name name)
{
    static const char *const with_effects[] = {
        "error", "trace", "put", "transform", "load-xquery-module", "function-lookup",
        /* These call a function that they are given. */
        "apply", "filter", "fold-left", "fold-right", "for-each", "for-each-pair", "sort", NULL};
    static const char *const making_nodes[] = {"analyze-string", "json-to-xml", "parse-xml",
                                               "parse-xml-fragment", NULL};
    bool is_map_put =
        xpi_same_text(name.local, "put") && !xpi_same_text(name.uri, XPI_FN_NAMESPACE);
    if (is_one_of(name.local, with_effects) && !is_map_put)
        return MAY_DO_ANYTHING;
    const xpi_function *function = xpi_standard_function(name);
    bool compares = !function || function->use != XPI_USES_IDENTITY;
    return is_one_of(name.local, making_nodes) || (compares && program->changes_comparisons)
               ? XPI_HAS_FOREIGN
               : 0;
}

static unsigned function_flags(const xpi_program *program, const xpi_expr *expr)
{
    xpi_name name = *xpi_function_named_by(expr);
    if (xpi_is_built_in(name))
        return built_in_flags(program, name);
    const xpi_routine *routine = xpi_routine_of(program, expr);
    if (!routine)
        return MAY_DO_ANYTHING | XPI_HAS_UNDECLARED;
    return routine->has_effects ? MAY_DO_ANYTHING : XPI_HAS_FOREIGN;
}

static unsigned form_flags(xpi_form form)
{
    bool is_update = form >= XPI_FORM_INSERT_INTO && form <= XPI_FORM_RENAME;
    bool has_effects = is_update || form == XPI_FORM_UPDATING_CALL ||
                       form == XPI_FORM_DYNAMIC_CALL || form == XPI_FORM_PRAGMA;
    return has_effects ? MAY_DO_ANYTHING : XPI_HAS_FOREIGN;
}

/* Of the node alone. */
static unsigned own_flags(const xpi_program *program, const xpi_expr *expr)
{
    unsigned flags = xpi_function_named_by(expr) ? function_flags(program, expr) : 0;
    if (program->varying_context && (program->varying_context & xpi_static_reads(expr)))
        return flags | XPI_HAS_FOREIGN;
    switch (expr->kind) {
    case XPI_EXPR_VARIABLE:
        return XPI_HAS_VARIABLES;
    case XPI_EXPR_STEP:
        return expr->step.test.kinds == XPI_KIND_NAMESPACE ? XPI_HAS_FOREIGN : 0;
    case XPI_EXPR_COMPARE:
        return program->changes_comparisons ? XPI_HAS_FOREIGN : 0;
    case XPI_EXPR_FOR_CLAUSE:
    case XPI_EXPR_LET_CLAUSE:
        return expr->clause.position || expr->clause.type || expr->clause.allows_empty
                   ? XPI_HAS_FOREIGN
                   : 0;
    case XPI_EXPR_EXTENDED:
        return flags | form_flags(expr->extended->form);
    default:
        return flags;
    }
}

xpi_traits xpi_traits_of(xpi_program *program, const xpi_expr *expr)
{
    if (expr->operand_count == 0)
        return (xpi_traits){own_flags(program, expr), 1};
    uintptr_t address = (uintptr_t)expr;
    const xpi_map_entry *known = xpi_map_find(&program->traits, &address, sizeof address);
    if (known)
        return *(const xpi_traits *)known->value;
    xpi_traits traits = {own_flags(program, expr), 1};
    for (size_t i = 0; i < expr->operand_count; i++) {
        xpi_traits inner = xpi_traits_of(program, expr->operands[i]);
        traits.flags |= inner.flags;
        traits.size =
            traits.size + inner.size < LARGEST_SIZE ? traits.size + inner.size : LARGEST_SIZE;
    }
    xpi_map_insert(program->arena, &program->traits, &address, sizeof address)->value =
        xpi_copy(program->arena, &traits, sizeof traits);
    return traits;
}

static bool is_safe_test(const xpi_expr *expr);

static bool all_operands(const xpi_expr *expr, bool (*holds)(const xpi_expr *operand))
{
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!holds(expr->operands[i]))
            return false;
    return true;
}

static bool is_safe_path(const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_STEP)
        return all_operands(expr, is_safe_test);
    return (expr->kind == XPI_EXPR_CONTEXT_ITEM || expr->kind == XPI_EXPR_PATH ||
            expr->kind == XPI_EXPR_UNION) &&
           all_operands(expr, is_safe_path);
}

static bool is_safe_text(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_STRING || is_safe_path(expr);
}

static bool is_safe_test(const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_COMPARE)
        return expr->compare.style == XPI_COMPARE_GENERAL && all_operands(expr, is_safe_text);
    if (expr->kind == XPI_EXPR_AND || expr->kind == XPI_EXPR_OR || xpi_is_call(expr, "not", 1) ||
        xpi_is_call(expr, "boolean", 1) || xpi_is_call(expr, "exists", 1) ||
        xpi_is_call(expr, "empty", 1))
        return all_operands(expr, is_safe_test);
    return is_safe_path(expr);
}

bool xpi_never_fails(xpi_program *program, const xpi_expr *expr)
{
    xpi_traits traits = xpi_traits_of(program, expr);
    return traits.flags == 0 && traits.size <= SMALL_SIZE && is_safe_test(expr);
}

/* `caller` is NULL outside functions. */
static void survey(xpi_program *program, xpi_routine *caller, const xpi_expr *expr)
{
    if (!expr)
        return;
    unsigned flags = own_flags(program, expr);
    xpi_routine *callee = xpi_routine_of(program, expr);
    if (caller && callee)
        XPI_PUSH(program->arena, &callee->callers, caller);
    if (caller && (flags & XPI_HAS_EFFECTS))
        caller->has_effects = true;
    if (xpi_is_form(expr, XPI_FORM_TRY))
        program->has_try = true;
    const xpi_name *name = xpi_function_named_by(expr);
    if (name && ((flags & XPI_HAS_UNDECLARED) || xpi_same_text(name->local, "function-lookup")))
        program->calls_by_name = true;
    for (size_t i = 0; i < expr->operand_count; i++)
        survey(program, caller, expr->operands[i]);
}

void xpi_find_effects(xpi_program *program)
{
    for (size_t i = 0; i < program->units.count; i++) {
        const xpi_module *module = program->units.items[i]->module;
        survey(program, NULL, module->body);
        survey(program, NULL, module->context_item ? module->context_item->value : NULL);
        for (size_t j = 0; j < module->variables.count; j++)
            survey(program, NULL, module->variables.items[j].value);
    }
    XPI_VECTOR(xpi_routine *) pending = {0};
    for (size_t i = 0; i < program->routines.entries.count; i++) {
        xpi_routine *routine = program->routines.entries.items[i].value;
        routine->has_effects = !routine->declaration->body;
        survey(program, routine, routine->declaration->body);
        if (routine->has_effects)
            XPI_PUSH(program->arena, &pending, routine);
    }
    while (pending.count) {
        const xpi_routine *routine = pending.items[--pending.count];
        for (size_t i = 0; i < routine->callers.count; i++) {
            xpi_routine *caller = routine->callers.items[i];
            if (!caller->has_effects)
                XPI_PUSH(program->arena, &pending, caller);
            caller->has_effects = true;
        }
    }
}
