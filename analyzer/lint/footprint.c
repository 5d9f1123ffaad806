#include "analyzer/lint/footprint.h"

#include "xpath/syntax/functions.h"
#include "xpath/syntax/inspect.h"

static uint64_t bit_of(const char *text)
{
    return (uint64_t)1 << xpi_lint_symbol(text) % 64;
}

static void add_bits(lint_footprint *print, uint64_t *bits, uint64_t more)
{
    print->repeats |= (*bits & more) != 0;
    *bits |= more;
}

static void add_step(lint_footprint *print, const xpi_expr *expr)
{
    const xpi_step *step = &expr->step;
    uint64_t bits = step->test.name.local ? bit_of(step->test.name.local) : UINT64_MAX;
    print->mentions |= bits;
    if (step->axis == XPI_AXIS_ATTRIBUTE)
        add_bits(print, &print->attributes, bits);
    else if (step->axis == XPI_AXIS_CHILD || step->axis == XPI_AXIS_DESCENDANT)
        add_bits(print, &print->elements, bits);
    else if (step->axis != XPI_AXIS_DESCENDANT_OR_SELF || !step->abbreviated)
        print->looks_around = true;
    /* Of these the engines know nothing. */
    print->leaves_tree |= step->axis == XPI_AXIS_NAMESPACE;
}

static bool is_pure_namespace(const lint_run *run, const char *uri)
{
    if (xpi_starts_with(uri, "http://exslt.org/"))
        return !strstr(uri, "random") && !strstr(uri, "math") && !strstr(uri, "dynamic") &&
               !strstr(uri, "dates");
    return xpi_starts_with(uri, XPI_FN_NAMESPACE) || xpi_same_text(uri, XPI_XS_NAMESPACE) ||
           xpi_map_get(&run->pure_namespaces, uri);
}

static void add_call(const lint_run *run, lint_footprint *print, const xpi_expr *call,
                     bool is_outer)
{
    const char *name = call->function.local;
    const xpi_function *known = xpi_standard_function(call->function);
    if (!xpi_same_text(call->function.uri, XPI_FN_NAMESPACE)) {
        print->is_impure |= !is_pure_namespace(run, call->function.uri);
        print->makes_nodes |= !xpi_same_text(call->function.uri, XPI_XS_NAMESPACE);
    } else if (xpi_is_call(call, "current", 0)) {
        print->reads_current = print->reads_item = print->looks_around = true;
    } else if (xpi_starts_with(name, "current-") || xpi_same_text(name, "regex-group")) {
        print->reads_context = true;
        print->is_impure |= xpi_same_text(name, "current-output-uri");
    } else {
        print->makes_nodes |= !known || (known->yields & XPI_YIELDS_NODES && !known->picks_items);
    }
    bool reads_item = known && known->focus_arity == (int)call->operand_count;
    bool reads_position = xpi_is_call(call, "position", 0) || xpi_is_call(call, "last", 0);
    print->reads_item |= reads_item && is_outer;
    print->looks_around |= reads_item;
    if (reads_position && is_outer)
        add_bits(print, &print->variables, bit_of("position()"));
    print->negates |= !xpi_is_call(call, "exists", 1) && !xpi_is_call(call, "boolean", 1) &&
                      !xpi_is_call(call, "local-name", call->operand_count) &&
                      !xpi_is_call(call, "name", call->operand_count);
}

static void add_variable(const lint_run *run, lint_footprint *print, const xpi_expr *reference)
{
    xpi_name name = reference->variable.name;
    add_bits(print, &print->variables, bit_of(name.local));
    if (!reference->variable.binding)
        print->is_impure |= xpi_same_text(name.uri, "http://www.w3.org/2005/xqt-errors");
    print->is_impure |=
        run->assignables.entries.count && xpi_map_get(&run->assignables, name.local);
}

static void add(const lint_run *run, lint_footprint *print, const xpi_expr *expr, bool is_outer)
{
    print->size++;
    switch (expr->kind) {
    case XPI_EXPR_STEP:
        add_step(print, expr);
        break;
    case XPI_EXPR_CONTEXT_ITEM:
        print->reads_item |= is_outer;
        print->looks_around = true;
        break;
    case XPI_EXPR_ROOT:
        print->looks_around = true;
        break;
    case XPI_EXPR_STRING:
        print->mentions |= bit_of(expr->string);
        break;
    case XPI_EXPR_VARIABLE:
        add_variable(run, print, expr);
        break;
    case XPI_EXPR_CALL:
        add_call(run, print, expr, is_outer);
        break;
    case XPI_EXPR_COMPARE:
        print->negates |= expr->compare.relation != XPI_EQUAL;
        break;
    case XPI_EXPR_PATH:
    case XPI_EXPR_FILTER:
    case XPI_EXPR_SIMPLE_MAP:
        for (size_t i = 0; i == 0 || (i + 1 < expr->operand_count && expr->kind != XPI_EXPR_FILTER);
             i++)
            print->leaves_tree |= !xpi_lint_stays_in_tree(expr->operands[i]);
        break;
    case XPI_EXPR_EXTENDED:
        print->is_impure |= xpi_is_form(expr, XPI_FORM_DYNAMIC_CALL);
        print->negates = true;
        break;
    default:
        print->negates |= expr->kind != XPI_EXPR_AND && expr->kind != XPI_EXPR_OR &&
                          expr->kind != XPI_EXPR_UNION && expr->kind != XPI_EXPR_NUMBER;
    }
    for (size_t i = 0; i < expr->operand_count; i++)
        add(run, print, expr->operands[i], is_outer && !xpi_operand_has_own_focus(expr, i));
}

lint_footprint xpi_lint_footprint(const lint_run *run, const xpi_expr *expr)
{
    lint_footprint print = {0};
    add(run, &print, expr, true);
    print.reads_focus =
        print.reads_context || print.reads_current || xpi_expr_reads(expr) & XPI_READS_FOCUS;
    /* So that a test such as system-property('a') = 'b' meets its own kind. */
    if (!print.elements && !print.attributes && !print.variables && !print.looks_around)
        print.variables = bit_of("");
    return print;
}

bool xpi_lint_footprints_meet(const lint_footprint *a, const lint_footprint *b)
{
    return a->elements & b->elements || a->attributes & b->attributes ||
           a->variables & b->variables || (a->looks_around && b->looks_around);
}

void xpi_lint_join_footprints(lint_footprint *all, const lint_footprint *more)
{
    all->elements |= more->elements;
    all->attributes |= more->attributes;
    all->variables |= more->variables;
    all->mentions |= more->mentions;
    all->looks_around |= more->looks_around;
}

bool xpi_lint_might_cover(const xpi_expr *test, uint64_t mentions)
{
    bool needs_all = test->kind == XPI_EXPR_AND || test->kind == XPI_EXPR_PATH ||
                     test->kind == XPI_EXPR_STEP ||
                     (test->kind == XPI_EXPR_COMPARE && test->compare.relation == XPI_EQUAL);
    if (test->kind == XPI_EXPR_STRING)
        return mentions & bit_of(test->string);
    if (test->kind == XPI_EXPR_STEP && test->step.test.name.local &&
        !(mentions & bit_of(test->step.test.name.local)))
        return false;
    if (!needs_all && test->kind != XPI_EXPR_OR && test->kind != XPI_EXPR_UNION)
        return true;
    for (size_t i = 0; i < test->operand_count; i++)
        if (xpi_lint_might_cover(test->operands[i], mentions) != needs_all)
            return !needs_all;
    return needs_all;
}

static bool all_operands(const xpi_expr *expr, bool (*holds)(const xpi_expr *operand))
{
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!holds(expr->operands[i]))
            return false;
    return true;
}

bool xpi_lint_stays_in_tree(const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_STEP:
        return expr->step.axis != XPI_AXIS_NAMESPACE;
    case XPI_EXPR_ROOT:
    case XPI_EXPR_CONTEXT_ITEM:
        return true;
    case XPI_EXPR_FILTER:
        return xpi_lint_stays_in_tree(expr->operands[0]);
    case XPI_EXPR_PATH:
    case XPI_EXPR_UNION:
    case XPI_EXPR_INTERSECT:
    case XPI_EXPR_EXCEPT:
        return all_operands(expr, xpi_lint_stays_in_tree);
    default:
        return xpi_is_call(expr, "current", 0);
    }
}

static bool is_plain_step(const xpi_expr *expr, bool is_last)
{
    if (expr->kind == XPI_EXPR_CONTEXT_ITEM)
        return true;
    if (expr->kind != XPI_EXPR_STEP || expr->operand_count > 1)
        return false;
    if (expr->operand_count == 1 && !xpi_is_call(expr->operands[0], "last", 0) &&
        (expr->operands[0]->kind != XPI_EXPR_NUMBER || expr->operands[0]->number.value != 1))
        return false;
    xpi_kinds kinds = expr->step.test.kinds;
    if (expr->step.axis == XPI_AXIS_ATTRIBUTE)
        return is_last && kinds & XPI_KIND_ATTRIBUTE &&
               !xpi_same_text(expr->step.test.name.local, "xmlns");
    return (expr->step.axis == XPI_AXIS_CHILD || expr->step.axis == XPI_AXIS_DESCENDANT ||
            expr->step.axis == XPI_AXIS_DESCENDANT_OR_SELF) &&
           kinds & (is_last ? XPI_KINDS_CHILD : XPI_KIND_ELEMENT);
}

bool xpi_lint_is_plain_path(const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_UNION)
        return xpi_lint_is_plain_path(expr->operands[0]);
    if (expr->kind == XPI_EXPR_FILTER)
        return expr->operand_count == 2 && expr->operands[1]->kind == XPI_EXPR_NUMBER &&
               expr->operands[1]->number.value == 1 &&
               (expr->operands[0]->kind == XPI_EXPR_VARIABLE ||
                xpi_lint_is_plain_path(expr->operands[0]));
    if (expr->kind != XPI_EXPR_PATH)
        return is_plain_step(expr, true);
    const xpi_expr *head = expr->operands[0];
    bool has_free_head = head->kind == XPI_EXPR_VARIABLE ||
                         (head->kind == XPI_EXPR_CALL && !xpi_is_call(head, "current", 0));
    for (size_t i = has_free_head; i < expr->operand_count; i++)
        if (!is_plain_step(expr->operands[i], i + 1 == expr->operand_count))
            return false;
    return true;
}

static bool is_literal(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_STRING || expr->kind == XPI_EXPR_NUMBER;
}

static bool is_plain_argument(const xpi_expr *expr)
{
    return is_literal(expr) || xpi_lint_is_plain_test(expr);
}

bool xpi_lint_is_plain_test(const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_VARIABLE:
        return true;
    case XPI_EXPR_AND:
    case XPI_EXPR_OR:
        return all_operands(expr, xpi_lint_is_plain_test);
    case XPI_EXPR_COMPARE:
        /* A count is never less than 0, and a name never has a space. */
        if (expr->operands[0]->kind == XPI_EXPR_CALL && expr->compare.relation != XPI_EQUAL &&
            expr->compare.relation != XPI_NOT_EQUAL && expr->compare.relation != XPI_GREATER)
            return false;
        return !all_operands(expr, is_literal) && all_operands(expr, is_plain_argument);
    case XPI_EXPR_CALL:
        return !all_operands(expr, is_literal) && all_operands(expr, is_plain_argument);
    default:
        return xpi_lint_is_plain_path(expr);
    }
}

bool xpi_lint_is_constant(const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_PATH:
        return expr->operands[0]->kind == XPI_EXPR_ROOT &&
               expr->operands[1]->kind == XPI_EXPR_STEP &&
               expr->operands[1]->step.axis == XPI_AXIS_PARENT;
    case XPI_EXPR_CALL:
        return xpi_is_call(expr, "true", 0) || xpi_is_call(expr, "false", 0) ||
               ((xpi_is_call(expr, "not", 1) || xpi_is_call(expr, "boolean", 1)) &&
                xpi_lint_is_constant(expr->operands[0]));
    case XPI_EXPR_SEQUENCE:
    case XPI_EXPR_AND:
    case XPI_EXPR_OR:
    case XPI_EXPR_COMPARE:
    case XPI_EXPR_ARITHMETIC:
    case XPI_EXPR_UNARY:
        return all_operands(expr, xpi_lint_is_constant);
    default:
        return is_literal(expr);
    }
}

bool xpi_lint_has_stray_string(const xpi_expr *test)
{
    for (size_t i = 1; test->kind == XPI_EXPR_OR && i < test->operand_count; i++)
        if (test->operands[i]->kind == XPI_EXPR_STRING && *test->operands[i]->string &&
            test->operands[i - 1]->kind == XPI_EXPR_COMPARE)
            return true;
    return false;
}

bool xpi_lint_is_switched_off(const xpi_expr *expr)
{
    if (xpi_lint_is_constant(expr))
        return true;
    if (xpi_lint_has_stray_string(expr))
        return false;
    bool is_logical =
        expr->kind == XPI_EXPR_AND || expr->kind == XPI_EXPR_OR || xpi_is_call(expr, "not", 1);
    bool is_path =
        expr->kind == XPI_EXPR_PATH || expr->kind == XPI_EXPR_STEP || expr->kind == XPI_EXPR_FILTER;
    /* `a[0]` is a mistake about where positions start, and `a[false]` one about the syntax. */
    for (size_t i = 0; (is_logical || is_path) && i < expr->operand_count; i++)
        if ((is_logical || !is_literal(expr->operands[i])) &&
            xpi_lint_is_switched_off(expr->operands[i]))
            return true;
    return false;
}
