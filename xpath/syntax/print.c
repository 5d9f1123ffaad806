#include "xpath/syntax/print.h"

#include "xpath/base/unicode.h"
#include "xpath/syntax/operators.h"

static void print_at(xpi_buffer *out, const xpi_expr *expr, xpi_level loosest);

const char *xpi_axis_name(xpi_axis axis)
{
    static const char *const names[] = {
        [XPI_AXIS_SELF] = "self",
        [XPI_AXIS_CHILD] = "child",
        [XPI_AXIS_ATTRIBUTE] = "attribute",
        [XPI_AXIS_DESCENDANT] = "descendant",
        [XPI_AXIS_DESCENDANT_OR_SELF] = "descendant-or-self",
        [XPI_AXIS_FOLLOWING_SIBLING] = "following-sibling",
        [XPI_AXIS_FOLLOWING] = "following",
        [XPI_AXIS_NAMESPACE] = "namespace",
        [XPI_AXIS_PARENT] = "parent",
        [XPI_AXIS_ANCESTOR] = "ancestor",
        [XPI_AXIS_ANCESTOR_OR_SELF] = "ancestor-or-self",
        [XPI_AXIS_PRECEDING_SIBLING] = "preceding-sibling",
        [XPI_AXIS_PRECEDING] = "preceding",
    };
    return names[axis];
}

void xpi_print_string(xpi_buffer *out, const char *string)
{
    char quote = strchr(string, '\'') && !strchr(string, '"') ? '"' : '\'';
    xpi_append_char(out, quote);
    for (const char *at = strchr(string, quote); at; at = strchr(string, quote)) {
        xpi_append_bytes(out, string, (size_t)(at - string) + 1);
        xpi_append_char(out, quote);
        string = at + 1;
    }
    xpi_append(out, string);
    xpi_append_char(out, quote);
}

void xpi_print_name(xpi_buffer *out, xpi_name name)
{
    if (!name.uri) {
        if (name.local)
            xpi_append(out, "*:");
    } else if (name.prefix && *name.prefix) {
        xpi_append(out, name.prefix);
        xpi_append_char(out, ':');
    } else if (!name.local || (*name.uri && !name.prefix)) {
        xpi_appendf(out, "Q{%s}", name.uri);
    }
    xpi_append(out, name.local ? name.local : "*");
}

static const char *kind_test_name(xpi_kinds kinds)
{
    static const char *const by_bit[] = {"document-node", "element", "attribute",
                                         "text",          "comment", "processing-instruction",
                                         "namespace-node"};
    for (size_t bit = 0; bit < XPI_COUNT_OF(by_bit); bit++)
        if (kinds == 1U << bit)
            return by_bit[bit];
    return "node";
}

void xpi_print_node_test(xpi_buffer *out, xpi_axis axis, xpi_node_test test)
{
    xpi_name name = test.name;
    if (test.kinds == xpi_principal_kind(axis)) {
        xpi_print_name(out, name);
        return;
    }
    bool is_pi = test.kinds == XPI_KIND_PI;
    bool takes_name = test.kinds == XPI_KIND_ELEMENT || test.kinds == XPI_KIND_ATTRIBUTE;
    xpi_append(out, kind_test_name(test.kinds));
    xpi_append_char(out, '(');
    if (is_pi && name.local)
        xpi_append(out, name.local);
    else if (takes_name && name.local && name.uri)
        xpi_print_name(out, name);
    xpi_append_char(out, ')');
    /* What no kind test can say, a predicate does. */
    if (test.kinds == 0) {
        xpi_append(out, "[false()]");
    } else if (takes_name && !name.local != !name.uri) {
        xpi_append(out, name.local ? "[local-name() = " : "[namespace-uri() = ");
        xpi_print_string(out, name.local ? name.local : name.uri);
        xpi_append_char(out, ']');
    }
}

static void print_function_name(xpi_buffer *out, xpi_name name)
{
    if (!name.prefix && xpi_same_text(name.uri, XPI_FN_NAMESPACE))
        name.prefix = "";
    else if (!*name.uri)
        xpi_append(out, "Q{}");
    xpi_print_name(out, name);
}

static void print_variable(xpi_buffer *out, xpi_name name)
{
    xpi_append_char(out, '$');
    xpi_print_name(out, name);
}

static void print_type(xpi_buffer *out, const xpi_sequence_type *type)
{
    xpi_append(out, type->text);
    if (type->allows_many)
        xpi_append_char(out, type->allows_none ? '*' : '+');
    else if (type->allows_none)
        xpi_append_char(out, '?');
}

/* With a space on each side. A lone `/` before it would take most for a step, so gets brackets. */
static void print_keyword(xpi_buffer *out, const char *word)
{
    if (out->length && out->bytes[out->length - 1] == '/' && !strchr("|=!>+-:", *word)) {
        out->length--;
        xpi_append(out, "(/)");
    }
    xpi_append_char(out, ' ');
    xpi_append(out, word);
    xpi_append_char(out, ' ');
}

static void print_list(xpi_buffer *out, const char *open, const xpi_expr *expr, size_t first,
                       const char *close)
{
    xpi_append(out, open);
    for (size_t i = first; i < expr->operand_count; i++) {
        if (i > first)
            xpi_append(out, xpi_is_form(expr, XPI_FORM_MAP) && i % 2 ? " : " : ", ");
        print_at(out, expr->operands[i], XPI_LEVEL_SINGLE);
    }
    xpi_append(out, close);
}

static void print_between(xpi_buffer *out, const char *open, const xpi_expr *expr,
                          const char *close)
{
    xpi_append(out, open);
    print_at(out, expr, XPI_LEVEL_SEQUENCE);
    xpi_append(out, close);
}

static void print_predicates(xpi_buffer *out, const xpi_expr *expr, size_t first)
{
    for (size_t i = first; i < expr->operand_count; i++)
        print_between(out, "[", expr->operands[i], "]");
}

/* What is printed for `expr`: itself, or the operand of a wrapper or of a chain of one. */
static const xpi_expr *unwrapped(const xpi_expr *expr)
{
    static const bool is_transparent[XPI_EXPR_EXTENDED + 1] = {
        [XPI_EXPR_PATH] = true,      [XPI_EXPR_FILTER] = true,     [XPI_EXPR_UNION] = true,
        [XPI_EXPR_INTERSECT] = true, [XPI_EXPR_EXCEPT] = true,     [XPI_EXPR_SEQUENCE] = true,
        [XPI_EXPR_AND] = true,       [XPI_EXPR_OR] = true,         [XPI_EXPR_ARITHMETIC] = true,
        [XPI_EXPR_CONCAT] = true,    [XPI_EXPR_SIMPLE_MAP] = true, [XPI_EXPR_PATTERN] = true,
        [XPI_EXPR_HOSTED] = true,    [XPI_EXPR_FLWOR] = true};
    while (expr->operand_count == 1 && is_transparent[expr->kind])
        expr = expr->operands[0];
    return expr;
}

static bool abbreviates(const xpi_expr *expr, xpi_axis axis)
{
    return expr->kind == XPI_EXPR_STEP && expr->step.abbreviated && expr->step.axis == axis &&
           expr->step.test.kinds == XPI_KINDS_ALL && !expr->step.refinement;
}

static void print_step(xpi_buffer *out, const xpi_expr *expr)
{
    const xpi_step *step = &expr->step;
    bool implies_other_axis =
        step->test.kinds == XPI_KIND_ATTRIBUTE || step->test.kinds == XPI_KIND_NAMESPACE;
    /* XPath 1.0 allows no predicate on `..`. */
    if (abbreviates(expr, XPI_AXIS_PARENT) && expr->operand_count == 0) {
        xpi_append(out, "..");
        return;
    }
    if (step->abbreviated && step->axis == XPI_AXIS_ATTRIBUTE) {
        xpi_append_char(out, '@');
    } else if (!step->abbreviated || step->axis != XPI_AXIS_CHILD || implies_other_axis) {
        xpi_append(out, xpi_axis_name(step->axis));
        xpi_append(out, "::");
    }
    if (step->refinement)
        xpi_append(out, step->refinement->text);
    else
        xpi_print_node_test(out, step->axis, step->test);
    print_predicates(out, expr, 0);
}

static void print_path(xpi_buffer *out, const xpi_expr *path)
{
    if (unwrapped(path->operands[0])->kind != XPI_EXPR_ROOT)
        print_at(out, path->operands[0], XPI_LEVEL_STEP);
    for (size_t i = 1; i < path->operand_count; i++) {
        const xpi_expr *step = path->operands[i];
        xpi_append_char(out, '/');
        if (abbreviates(step, XPI_AXIS_DESCENDANT_OR_SELF) && step->operand_count == 0 &&
            i + 1 < path->operand_count) {
            xpi_append_char(out, '/');
            step = path->operands[++i];
        }
        print_at(out, step, XPI_LEVEL_STEP);
    }
}

static xpi_level level_of(const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_STEP:
        return XPI_LEVEL_STEP;
    case XPI_EXPR_ROOT:
    case XPI_EXPR_PATH:
        return XPI_LEVEL_PATH;
    case XPI_EXPR_UNARY:
        return XPI_LEVEL_UNARY;
    case XPI_EXPR_SEQUENCE:
        return expr->operand_count ? XPI_LEVEL_SEQUENCE : XPI_LEVEL_POSTFIX;
    case XPI_EXPR_IF:
    case XPI_EXPR_FLWOR:
    case XPI_EXPR_SOME:
    case XPI_EXPR_EVERY:
        return XPI_LEVEL_SINGLE;
    default: {
        const xpi_infix *infix = expr->operand_count ? xpi_infix_after(expr, 0) : NULL;
        return infix ? infix->level : XPI_LEVEL_POSTFIX;
    }
    }
}

/* A `+` or `*` after such an operand would be read as part of the type. */
static bool ends_in_type(const xpi_expr *expr)
{
    xpi_level level = level_of(expr);
    while (level >= XPI_LEVEL_MULTIPLICATIVE && level <= XPI_LEVEL_INTERSECT) {
        const xpi_expr *last = unwrapped(expr->operands[expr->operand_count - 1]);
        if (level_of(last) <= level)
            return false;
        expr = last;
        level = level_of(last);
    }
    return level == XPI_LEVEL_INSTANCE_OF || level == XPI_LEVEL_TREAT;
}

static bool needs_brackets(const xpi_expr *chain, size_t index)
{
    const xpi_expr *operand = unwrapped(chain->operands[index]);
    if (chain->kind == XPI_EXPR_ARITHMETIC)
        return index + 1 < chain->operand_count && ends_in_type(operand);
    /* XPath 1.0 reads `-a | b` as `-(a | b)`. */
    return chain->kind == XPI_EXPR_UNION && operand->kind == XPI_EXPR_UNARY;
}

static void print_infix(xpi_buffer *out, const xpi_expr *expr)
{
    xpi_level level = level_of(expr);
    for (size_t i = 0; i < expr->operand_count; i++) {
        const xpi_expr *operand = expr->operands[i];
        bool groups_left = i == 0 && level == XPI_LEVEL_INTERSECT && operand->kind != expr->kind;
        if (i > 0)
            print_keyword(out, xpi_infix_after(expr, i - 1)->text);
        if (needs_brackets(expr, i))
            print_between(out, "(", operand, ")");
        else
            print_at(out, operand, groups_left ? level : level + 1);
    }
    const xpi_infix *infix = expr->operand_count == 1 ? xpi_infix_after(expr, 0) : NULL;
    if (infix) {
        print_keyword(out, infix->text);
        xpi_appendf(out, "%s ", infix->second_word);
        print_type(out, expr->type);
    }
}

static void print_clause(xpi_buffer *out, const xpi_expr *clause)
{
    print_variable(out, clause->clause.binding->name);
    xpi_append(out, clause->kind == XPI_EXPR_FOR_CLAUSE ? " in " : " := ");
    print_at(out, clause->operands[0], XPI_LEVEL_SINGLE);
}

/* XPath has one kind of clause to an expression, so each change of kind starts another. */
static void print_binder(xpi_buffer *out, const xpi_expr *expr)
{
    size_t last = expr->operand_count - 1;
    for (size_t i = 0; i < last; i++) {
        const xpi_expr *clause = expr->operands[i];
        if (i > 0 && clause->kind == expr->operands[i - 1]->kind) {
            xpi_append(out, ", ");
        } else if (expr->kind != XPI_EXPR_FLWOR) {
            xpi_append(out, expr->kind == XPI_EXPR_SOME ? "some " : "every ");
        } else {
            if (i > 0)
                print_keyword(out, "return");
            xpi_append(out, clause->kind == XPI_EXPR_FOR_CLAUSE ? "for " : "let ");
        }
        print_at(out, clause, XPI_LEVEL_SINGLE);
    }
    print_keyword(out, expr->kind == XPI_EXPR_FLWOR ? "return" : "satisfies");
    print_at(out, expr->operands[last], XPI_LEVEL_SINGLE);
}

static void print_if(xpi_buffer *out, const xpi_expr *expr)
{
    print_between(out, "if (", expr->operands[0], ") then ");
    print_at(out, expr->operands[1], XPI_LEVEL_SINGLE);
    print_keyword(out, "else");
    print_at(out, expr->operands[2], XPI_LEVEL_SINGLE);
}

static void print_lookup(xpi_buffer *out, const xpi_expr *expr)
{
    const xpi_expr *key = expr->operand_count > 1 ? expr->operands[1] : NULL;
    print_at(out, expr->operands[0], XPI_LEVEL_POSTFIX);
    xpi_append_char(out, '?');
    if (!key)
        xpi_append_char(out, '*');
    else if (key->kind == XPI_EXPR_STRING && xpi_is_ncname(key->string))
        xpi_append(out, key->string);
    else if (key->kind == XPI_EXPR_NUMBER && key->number.type == XPI_NUMBER_INTEGER)
        xpi_append(out, key->number.digits);
    else
        print_between(out, "(", key, ")");
}

static void print_inline_function(xpi_buffer *out, const xpi_expr *expr)
{
    const xpi_extended *function = expr->extended;
    xpi_append(out, "function(");
    for (size_t i = 0; i <= function->binding_count; i++) {
        if (i == function->binding_count) {
            xpi_append_char(out, ')');
        } else {
            xpi_append(out, i ? ", " : "");
            print_variable(out, function->bindings[i]->name);
        }
        if (function->types[i]) {
            xpi_append(out, " as ");
            print_type(out, function->types[i]);
        }
    }
    print_between(out, " { ", expr->operands[0], " }");
}

static void print_form(xpi_buffer *out, const xpi_expr *expr)
{
    switch (expr->extended->form) {
    case XPI_FORM_MAP:
        print_list(out, "map {", expr, 0, "}");
        break;
    case XPI_FORM_SQUARE_ARRAY:
        print_list(out, "[", expr, 0, "]");
        break;
    case XPI_FORM_CURLY_ARRAY:
        print_between(out, "array {", expr->operands[0], "}");
        break;
    case XPI_FORM_LOOKUP:
        print_lookup(out, expr);
        break;
    case XPI_FORM_FUNCTION_NAME:
        print_function_name(out, expr->extended->name);
        xpi_appendf(out, "#%zu", expr->extended->arity);
        break;
    case XPI_FORM_INLINE_FUNCTION:
        print_inline_function(out, expr);
        break;
    case XPI_FORM_DYNAMIC_CALL:
        print_at(out, expr->operands[0], XPI_LEVEL_POSTFIX);
        print_list(out, "(", expr, 1, ")");
        break;
    case XPI_FORM_PARTIAL_CALL:
        print_function_name(out, expr->extended->name);
        print_list(out, "(", expr, 0, ")");
        break;
    case XPI_FORM_PLACEHOLDER:
        xpi_append_char(out, '?');
        break;
    default:
        xpi_append(out, "(: XQuery :)()");
    }
}

static void print_filter(xpi_buffer *out, const xpi_expr *expr)
{
    if (unwrapped(expr->operands[0])->kind == XPI_EXPR_FILTER)
        print_between(out, "(", expr->operands[0], ")");
    else
        print_at(out, expr->operands[0], XPI_LEVEL_POSTFIX);
    print_predicates(out, expr, 1);
}

static void print_bare(xpi_buffer *out, const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_STRING:
        xpi_print_string(out, expr->string);
        break;
    case XPI_EXPR_NUMBER:
        xpi_append(out, expr->number.digits);
        break;
    case XPI_EXPR_VARIABLE:
        print_variable(out, expr->variable.name);
        break;
    case XPI_EXPR_CONTEXT_ITEM:
    case XPI_EXPR_ROOT:
        xpi_append_char(out, expr->kind == XPI_EXPR_ROOT ? '/' : '.');
        break;
    case XPI_EXPR_STEP:
        print_step(out, expr);
        break;
    case XPI_EXPR_PATH:
        print_path(out, expr);
        break;
    case XPI_EXPR_FILTER:
        print_filter(out, expr);
        break;
    case XPI_EXPR_SEQUENCE:
        print_list(out, expr->operand_count ? "" : "()", expr, 0, "");
        break;
    case XPI_EXPR_UNARY:
        xpi_append_char(out, expr->negates ? '-' : '+');
        print_at(out, expr->operands[0], XPI_LEVEL_SIMPLE_MAP);
        break;
    case XPI_EXPR_CALL:
        print_function_name(out, expr->function);
        print_list(out, "(", expr, 0, ")");
        break;
    case XPI_EXPR_IF:
        print_if(out, expr);
        break;
    case XPI_EXPR_FLWOR:
    case XPI_EXPR_SOME:
    case XPI_EXPR_EVERY:
        print_binder(out, expr);
        break;
    case XPI_EXPR_FOR_CLAUSE:
    case XPI_EXPR_LET_CLAUSE:
        print_clause(out, expr);
        break;
    case XPI_EXPR_EXTENDED:
        print_form(out, expr);
        break;
    default:
        print_infix(out, expr);
    }
}

/* In brackets if it binds more loosely than `loosest`. */
static void print_at(xpi_buffer *out, const xpi_expr *expr, xpi_level loosest)
{
    expr = unwrapped(expr);
    if (loosest > XPI_LEVEL_SEQUENCE && level_of(expr) < loosest)
        print_between(out, "(", expr, ")");
    else
        print_bare(out, expr);
}

void xpi_print_expr(xpi_buffer *out, const xpi_expr *expr)
{
    print_at(out, expr, XPI_LEVEL_SEQUENCE);
}

const char *xpi_expr_text(xpi_arena *arena, const xpi_expr *expr)
{
    xpi_buffer out = {.arena = arena};
    xpi_print_expr(&out, expr);
    return xpi_buffer_text(&out);
}
