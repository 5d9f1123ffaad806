/* Simple XPath as Configuration Logic (Hallé, Villemaire and Cherkaoui 2006, section 2.2). Each
 * element is a node `n = its name`, and each step down a quantifier whose path is the steps so far.
 *
 * Such a path stands for every element that it fits, not for one. So the translation is exact while
 * it asks one thing of an element; where it asks two, or denies one, it says so. */
#include "analyzer/cl/policy.h"
#include "xpath/syntax/parse.h"

/* What is left to translate: an expression, and then more. */
typedef struct task task;

struct task {
    const xpi_expr *expr;
    size_t done; /* of its operands; a step itself counts as one */
    const task *next;
};

/* The node that has been reached. */
typedef struct {
    const char *path;
    unsigned variable; /* that holds its name; 0 for the root */
    bool is_any_below; /* or any under it, after a `//` */
} place;

typedef struct {
    xpi_arena *arena;
    xpi_error *error;
    xpi_buffer out;
    unsigned variable_count, depth;
    bool is_exact;
} translator;

static bool translate(translator *self, place at, const task *todo);

static bool unsupported(translator *self, const xpi_expr *expr, const char *what)
{
    return xpi_fail(self->arena, self->error, XPI_ERROR_TYPE, expr->span,
                    "%s has no translation; use the child, descendant and self axes, names without "
                    "prefixes, *, predicates, |, and, or and not()",
                    what);
}

static const char *extended(const translator *self, const char *path, const char *step)
{
    return xpi_format(self->arena, "%s%s%s", path, *path ? ", " : "", step);
}

static bool test_name(translator *self, unsigned variable, const xpi_expr *step, place at,
                      const task *rest)
{
    if (step->step.test.name.local)
        xpi_appendf(&self->out, "x%u = \"%s\"", variable, step->step.test.name.local);
    if (step->step.test.name.local && !rest)
        return true;
    xpi_append(&self->out, step->step.test.name.local ? " and " : "");
    return translate(self, at, rest);
}

static bool go_down(translator *self, const xpi_expr *step, place at, const task *rest)
{
    unsigned variable = ++self->variable_count;
    const char *path = at.is_any_below ? extended(self, at.path, "*") : at.path;
    xpi_appendf(&self->out, "<%s; n = x%u> ", path, variable);
    place below = {.path = extended(self, path, xpi_format(self->arena, "n = x%u", variable)),
                   .variable = variable};
    return test_name(self, variable, step, below, rest);
}

static bool stay(translator *self, const xpi_expr *step, place at, const task *rest)
{
    if (at.variable)
        return test_name(self, at.variable, step, at, rest);
    xpi_append(&self->out, "false"); /* the root is no element */
    return true;
}

static bool is_any_node(const xpi_step *step)
{
    return step->test.kinds == XPI_KINDS_ALL;
}

static bool translate_step(translator *self, const xpi_expr *expr, place at, const task *rest)
{
    const xpi_step *step = &expr->step;
    bool may_stay = step->axis == XPI_AXIS_SELF || step->axis == XPI_AXIS_DESCENDANT_OR_SELF;
    if (!may_stay && step->axis != XPI_AXIS_CHILD && step->axis != XPI_AXIS_DESCENDANT)
        return unsupported(self, expr, "this axis");
    at.is_any_below |=
        step->axis == XPI_AXIS_DESCENDANT || step->axis == XPI_AXIS_DESCENDANT_OR_SELF;
    if (may_stay && is_any_node(step))
        return translate(self, at, rest);
    if (step->test.kinds != XPI_KIND_ELEMENT || step->refinement ||
        (step->test.name.uri && *step->test.name.uri))
        return unsupported(self, expr, "this node test");
    if (!may_stay)
        return go_down(self, expr, at, rest);
    if (!at.is_any_below)
        return stay(self, expr, at, rest);
    xpi_append(&self->out, "((");
    if (!stay(self, expr, (place){.path = at.path, .variable = at.variable}, rest))
        return false;
    xpi_append(&self->out, ") or ");
    bool is_done = go_down(self, expr, at, rest);
    xpi_append(&self->out, ")");
    return is_done;
}

/* Whether the expression looks at no node but its context. */
static bool is_local(const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_STEP && expr->step.axis != XPI_AXIS_SELF)
        return false;
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!is_local(expr->operands[i]))
            return false;
    return true;
}

static bool enclose(translator *self, const char *before, place at, const task *todo)
{
    xpi_appendf(&self->out, "%s(", before);
    bool is_done = translate(self, at, todo);
    xpi_append(&self->out, ")");
    return is_done;
}

static bool translate_condition(translator *self, const xpi_expr *expr, place at, const task *rest)
{
    if (at.is_any_below)
        return unsupported(self, expr, "a predicate on a node of any kind");
    const task alone = {.expr = expr};
    if (!rest)
        return translate(self, at, &alone);
    self->is_exact &= !at.variable || is_local(expr);
    if (!enclose(self, "", at, &alone))
        return false;
    xpi_append(&self->out, " and ");
    return translate(self, at, rest);
}

static bool translate_chain(translator *self, const xpi_expr *expr, place at, const task *rest)
{
    size_t far_count = 0;
    xpi_append(&self->out, "(");
    for (size_t i = 0; i < expr->operand_count; i++) {
        const char *joint = expr->kind == XPI_EXPR_AND ? " and " : " or ";
        far_count += !is_local(expr->operands[i]);
        if (!enclose(self, i ? joint : "", at, &(task){.expr = expr->operands[i], .next = rest}))
            return false;
    }
    xpi_append(&self->out, ")");
    self->is_exact &= !at.variable || expr->kind != XPI_EXPR_AND || far_count < 2;
    return true;
}

static bool translate_boolean(translator *self, const xpi_expr *expr, place at, const task *rest)
{
    bool is_not =
        expr->kind == XPI_EXPR_CALL && expr->operand_count == 1 &&
        xpi_name_equals(expr->function, (xpi_name){.uri = XPI_FN_NAMESPACE, .local = "not"});
    if (rest || at.is_any_below || (expr->kind == XPI_EXPR_CALL && !is_not))
        return unsupported(self, expr, "this expression");
    if (!is_not)
        return translate_chain(self, expr, at, NULL);
    self->is_exact &= !at.variable || is_local(expr);
    return enclose(self, "not ", at, &(task){.expr = expr->operands[0]});
}

static bool translate_task(translator *self, place at, const task *todo)
{
    const xpi_expr *expr = todo->expr;
    /* The operands from `done` on: the steps of a path, or predicates. */
    task later = {.expr = expr, .done = todo->done + 1, .next = todo->next};
    size_t operand = todo->done - (expr->kind == XPI_EXPR_STEP);
    const task *rest = operand + 1 < expr->operand_count ? &later : todo->next;
    switch (expr->kind) {
    case XPI_EXPR_CONTEXT_ITEM:
        return translate(self, at, todo->next);
    case XPI_EXPR_ROOT:
        return translate(self, (place){.path = ""}, todo->next);
    case XPI_EXPR_STEP:
        return todo->done ? translate_condition(self, expr->operands[operand], at, rest)
                          : translate_step(self, expr, at, rest);
    case XPI_EXPR_FILTER:
    case XPI_EXPR_PATH:
        if (expr->kind == XPI_EXPR_FILTER && todo->done)
            return translate_condition(self, expr->operands[operand], at, rest);
        return translate(self, at, &(task){.expr = expr->operands[operand], .next = rest});
    case XPI_EXPR_UNION:
        return translate_chain(self, expr, at, todo->next);
    case XPI_EXPR_AND:
    case XPI_EXPR_OR:
    case XPI_EXPR_CALL:
        return translate_boolean(self, expr, at, todo->next);
    default:
        return unsupported(self, expr, "this expression");
    }
}

static bool translate(translator *self, place at, const task *todo)
{
    if (!todo) {
        xpi_append(&self->out, "true");
        return true;
    }
    if (self->depth == XPI_CL_MAX_DEPTH || self->out.length > XPI_CL_MAX_BYTES)
        return xpi_fail(self->arena, self->error, XPI_ERROR_LIMIT, todo->expr->span,
                        "the query is too long to translate");
    self->depth++;
    bool is_done = translate_task(self, at, todo);
    self->depth--;
    return is_done;
}

/* The paper writes `/[condition]` for a condition on the root, where XPath 3.1 reads an array. */
static const xpi_expr *parse(xpi_arena *arena, const char *query, xpi_error *error)
{
    static const char space[] = " \t\r\n";
    char *text = xpi_copy_string(arena, query);
    char *slash = text + strspn(text, space);
    if (*slash == '/' && slash[1 + strspn(slash + 1, space)] == '[')
        *slash = '.';
    return xpi_parse_xpath(arena, text, strlen(text), NULL, error);
}

typedef struct {
    const char *query, *formula;
} request;

static bool translate_query(xpisect *analyzer, void *data)
{
    request *job = data;
    xpi_arena *arena = analyzer->arena;
    if (!job->query)
        return xpi_refuse(analyzer, "the query is NULL");
    analyzer->error.query = 0;
    analyzer->error.text =
        xpi_copy_text(arena, job->query, strnlen(job->query, XPI_MAX_QUERY_BYTES + 1));
    translator self = {
        .arena = arena, .error = &analyzer->error.cause, .out = {.arena = arena}, .is_exact = true};
    const xpi_expr *expr = parse(arena, analyzer->error.text, self.error);
    if (!expr || !translate(&self, (place){.path = ""}, &(task){.expr = expr}))
        return false;
    job->formula = xpi_format(
        arena, "%s%s",
        self.is_exact
            ? ""
            : "# Exact only where no two elements that one step selects have the same name.\n",
        xpi_buffer_text(&self.out));
    return xpi_cl_parse(arena, job->formula, &(xpi_error){0}) ||
           xpi_fail(arena, self.error, XPI_ERROR_LIMIT, expr->span,
                    "the query is too long to translate");
}

const char *xpisect_cl_from_xpath(xpisect *analyzer, const char *query)
{
    request job = {.query = query};
    return xpi_enter(analyzer, translate_query, &job) ? job.formula : NULL;
}
