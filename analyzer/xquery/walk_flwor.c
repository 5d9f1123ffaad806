/* FLWOR and quantified expressions: loops over nothing, and `where` clauses that decide nothing. */
#include "analyzer/xquery/walk.h"
#include "xpath/syntax/build.h"

typedef struct {
    const xpi_expr *expr;
    xpi_fact_mark facts;
    XPI_VECTOR(const xpi_binding *) variables; /* that a grouping has yet to turn into sequences */
    /* Set once no tuple is left. */
    const xpi_xquery_proof *emptiness;
    const char *rule, *lead;
} tuples;

static void bind_variable(xpi_walk *walk, tuples *stream, const xpi_binding *binding,
                          xpi_estimate value)
{
    xpi_bind(walk, binding, value);
    XPI_PUSH(walk->arena, &stream->variables, binding);
}

static bool is_loop_over_nothing(tuples *stream, const xpi_estimate *items)
{
    if (!xpi_is_nothing(items))
        return false;
    stream->emptiness = xpi_why_nothing(items);
    stream->rule = "empty-loop";
    stream->lead = "this loop is over nothing";
    return true;
}

static void walk_for(xpi_walk *walk, tuples *stream, const xpi_expr *clause)
{
    xpi_estimate items = xpi_walk_expr(walk, clause->operands[0]);
    if (!clause->clause.allows_empty && is_loop_over_nothing(stream, &items))
        return;
    xpi_estimate item = xpi_one_of(&items);
    item.is_single = item.is_single && !clause->clause.allows_empty;
    bind_variable(walk, stream, clause->clause.binding,
                  xpi_check_type(walk, clause->operands[0], item, clause->clause.type));
    if (clause->clause.position)
        bind_variable(walk, stream, clause->clause.position, xpi_atomic_values());
}

static void walk_let(xpi_walk *walk, tuples *stream, const xpi_expr *clause)
{
    xpi_estimate value = xpi_walk_expr(walk, clause->operands[0]);
    bind_variable(walk, stream, clause->clause.binding,
                  xpi_check_type(walk, clause->operands[0], value, clause->clause.type));
}

static void walk_window(xpi_walk *walk, tuples *stream, const xpi_expr *clause)
{
    xpi_estimate items = xpi_walk_expr(walk, clause->operands[0]);
    if (is_loop_over_nothing(stream, &items))
        return;
    const xpi_extended *window = clause->extended;
    xpi_check_type(walk, clause->operands[0], items, window->types[0]);
    items.term = NULL;
    items.is_single = false;
    bind_variable(walk, stream, window->bindings[0], items);
    items.others |= XPI_ITEMS_ATOMIC; /* the others are items or positions */
    for (size_t i = 1; i < window->binding_count; i++)
        bind_variable(walk, stream, window->bindings[i], items);
    for (size_t i = 1; i < clause->operand_count; i++)
        xpi_walk_expr(walk, clause->operands[i]);
}

static void walk_where(xpi_walk *walk, tuples *stream, const xpi_expr *clause)
{
    size_t findings = xpi_mark_findings(walk);
    const xpi_expr *test = clause->operands[0];
    xpi_condition condition = xpi_walk_condition(walk, test);
    if (condition.never_true) {
        stream->emptiness = condition.never_true;
        stream->rule = "dead-branch";
        stream->lead = "the where clause is never true";
        xpi_add_finding(walk, findings, stream->rule, test->span, stream->lead, stream->emptiness);
    } else if (!condition.never_false) {
        xpi_assume(walk, condition.term);
    } else if (xpi_may_drop(walk, test) &&
               xpi_add_rewrite(walk, "implied-predicate", clause->span,
                               "the where clause is never false", condition.never_false)) {
        xpi_add_deletion(walk, stream->expr->span.start, clause->span);
    }
}

/* Each variable keeps its binding but gets a new value, so all that was known of the old goes. */
static void walk_group_by(xpi_walk *walk, tuples *stream, const xpi_expr *clause)
{
    for (size_t i = 0; i < clause->operand_count; i++) {
        const xpi_expr *key = clause->operands[i];
        bool is_let = key->kind == XPI_EXPR_LET_CLAUSE;
        xpi_walk_used(walk, is_let ? key->operands[0] : key, XPI_USES_VALUE);
        if (is_let)
            xpi_new_slot(walk, key->clause.binding, xpi_atomic_values());
    }
    for (size_t i = 0; i < stream->variables.count; i++) {
        const xpi_binding *binding = stream->variables.items[i];
        xpi_estimate all = xpi_without_variables(walk->program, xpi_slot_of(walk, binding)->value);
        all.is_single = false;
        xpi_new_slot(walk, binding, all);
    }
    xpi_forget_facts(walk, stream->facts);
    stream->variables.count = 0;
    for (size_t i = 0; i < clause->operand_count; i++) {
        const xpi_expr *key = clause->operands[i];
        if (key->kind == XPI_EXPR_VARIABLE && key->variable.binding)
            xpi_new_slot(walk, key->variable.binding, xpi_atomic_values());
    }
}

static void walk_clause(xpi_walk *walk, tuples *stream, const xpi_expr *clause)
{
    if (clause->kind == XPI_EXPR_FOR_CLAUSE)
        walk_for(walk, stream, clause);
    else if (clause->kind == XPI_EXPR_LET_CLAUSE)
        walk_let(walk, stream, clause);
    else if (xpi_is_form(clause, XPI_FORM_WINDOW))
        walk_window(walk, stream, clause);
    else if (xpi_is_form(clause, XPI_FORM_WHERE))
        walk_where(walk, stream, clause);
    else if (xpi_is_form(clause, XPI_FORM_GROUP_BY))
        walk_group_by(walk, stream, clause);
    else if (xpi_is_form(clause, XPI_FORM_COUNT))
        bind_variable(walk, stream, clause->extended->bindings[0], xpi_atomic_values());
    else
        for (size_t i = 0; i < clause->operand_count; i++)
            xpi_walk_used(walk, clause->operands[i], XPI_USES_VALUE);
}

/* Stops where no tuple is left. Returns whether all that it walked may go unevaluated. */
static bool walk_clauses(xpi_walk *walk, tuples *stream)
{
    bool may_drop = !xpi_has(walk, stream->expr, XPI_HAS_UNDECLARED);
    for (size_t i = 0; i + 1 < stream->expr->operand_count && !stream->emptiness; i++) {
        walk_clause(walk, stream, stream->expr->operands[i]);
        may_drop = may_drop && xpi_may_drop(walk, stream->expr->operands[i]);
    }
    return may_drop;
}

xpi_estimate xpi_walk_flwor(xpi_walk *walk, const xpi_expr *expr)
{
    tuples stream = {expr, .facts = xpi_mark_facts(walk)};
    bool may_drop = walk_clauses(walk, &stream);
    xpi_estimate value = {0};
    if (!stream.emptiness)
        value = xpi_walk_expr(walk, expr->operands[expr->operand_count - 1]);
    xpi_forget_facts(walk, stream.facts);
    if (stream.emptiness) {
        if (may_drop &&
            xpi_add_rewrite(walk, stream.rule, expr->span, stream.lead, stream.emptiness))
            xpi_add_edit(walk, expr->outer_span, "()");
        return xpi_nothing(walk, stream.emptiness);
    }
    if (xpi_is_nothing(&value))
        return xpi_fold_to_nothing(walk, expr, "empty-loop", "this expression returns nothing",
                                   xpi_why_nothing(&value));
    value.is_single = false;
    return xpi_without_variables(walk->program, value);
}

static const char *boolean_text(const xpi_walk *walk, bool value)
{
    if (xpi_same_text(walk->unit->module->function_namespace, XPI_FN_NAMESPACE))
        return value ? "true()" : "false()";
    return value ? "(1 eq 1)" : "(1 eq 0)";
}

xpi_estimate xpi_walk_quantifier(xpi_walk *walk, const xpi_expr *expr)
{
    bool is_every = expr->kind == XPI_EXPR_EVERY;
    tuples stream = {expr, .facts = xpi_mark_facts(walk)};
    bool may_drop = walk_clauses(walk, &stream);
    if (!stream.emptiness) {
        const xpi_expr *test = expr->operands[expr->operand_count - 1];
        xpi_condition condition = xpi_walk_condition(walk, test);
        stream.emptiness = is_every ? condition.never_false : condition.never_true;
        stream.rule = "dead-branch";
        stream.lead = is_every ? "the test is never false" : "the test is never true";
        may_drop = may_drop && xpi_may_drop(walk, test);
    }
    xpi_estimate value = xpi_atomic_values();
    if (!stream.emptiness)
        return value;
    if (may_drop && xpi_add_rewrite(walk, stream.rule, expr->span, stream.lead, stream.emptiness))
        xpi_add_edit(walk, expr->span, boolean_text(walk, is_every));
    value.term = xpi_build_call(walk->arena, is_every ? "true" : "false", NULL, 0);
    return value;
}
