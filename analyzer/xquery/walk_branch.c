/* Conditions, and the branches that they rule out. */
#include "analyzer/xquery/walk.h"
#include "xpath/syntax/build.h"

xpi_condition xpi_walk_condition(xpi_walk *walk, const xpi_expr *expr)
{
    xpi_estimate value = xpi_walk_expr(walk, expr);
    xpi_condition condition = {.term = xpi_ensure_term(walk, &value)};
    if (!xpi_is_asking(walk))
        return condition;
    condition.never_true =
        xpi_is_nothing(&value) ? xpi_why_nothing(&value) : xpi_prove_never(walk, condition.term);
    if (!condition.never_true)
        condition.never_false = xpi_prove_never(walk, xpi_build_not(walk->arena, condition.term));
    return condition;
}

static xpi_estimate walk_assuming(xpi_walk *walk, const xpi_expr *fact, const xpi_expr *expr)
{
    xpi_fact_mark mark = xpi_mark_facts(walk);
    xpi_assume(walk, fact);
    xpi_estimate value = xpi_walk_expr(walk, expr);
    xpi_forget_facts(walk, mark);
    return value;
}

static bool is_empty_literal(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_SEQUENCE && expr->operand_count == 0;
}

static xpi_estimate walk_one_branch(xpi_walk *walk, const xpi_expr *expr, xpi_condition condition,
                                    size_t findings)
{
    const xpi_expr *test = expr->operands[0];
    const xpi_expr *live = expr->operands[condition.never_true ? 2 : 1];
    const xpi_expr *dead = expr->operands[condition.never_true ? 1 : 2];
    const xpi_xquery_proof *proof =
        condition.never_true ? condition.never_true : condition.never_false;
    const char *lead = condition.never_true
                           ? "the condition is never true, so the then branch is never taken"
                           : "the condition is never false, so the else branch is never taken";
    /* The grammar demands an else branch, so a dead `else ()` is no mistake. */
    if (condition.never_true || !is_empty_literal(dead))
        xpi_add_finding(walk, findings, "dead-branch", test->span, lead, proof);
    if (xpi_may_drop(walk, test) && !xpi_has(walk, dead, XPI_HAS_UNDECLARED) &&
        xpi_add_rewrite(walk, "dead-branch", test->span, lead, proof)) {
        xpi_add_edit(walk, (xpi_span){expr->span.start, live->outer_span.start}, "");
        if (condition.never_false)
            xpi_add_edit(walk, (xpi_span){live->outer_span.end, expr->span.end}, "");
    }
    xpi_estimate value = xpi_walk_expr(walk, live);
    if (xpi_is_nothing(&value) && !value.emptiness)
        value.emptiness = proof;
    return value;
}

xpi_estimate xpi_walk_if(xpi_walk *walk, const xpi_expr *expr)
{
    size_t findings = xpi_mark_findings(walk);
    xpi_condition condition = xpi_walk_condition(walk, expr->operands[0]);
    if (condition.never_true || condition.never_false)
        return walk_one_branch(walk, expr, condition, findings);
    xpi_estimate first = walk_assuming(walk, condition.term, expr->operands[1]);
    xpi_estimate second =
        walk_assuming(walk, xpi_build_not(walk->arena, condition.term), expr->operands[2]);
    xpi_estimate value = xpi_join(walk->arena, &first, &second);
    value.is_single = first.is_single && second.is_single;
    return value;
}

/* A test that each node of a value of one of the case's types passes. NULL if a value of other
 * items, or of none, may match. `*is_exact` is whether one node that passes it matches. */
static const xpi_expr *case_test(xpi_walk *walk, const xpi_extended *branch, bool *is_exact)
{
    enum {
        MOST_TYPES = 16
    };
    const xpi_expr *test = NULL;
    *is_exact = true;
    for (size_t i = 0; i < branch->type_count; i++) {
        const xpi_sequence_type *type = branch->types[i];
        if (type->item != XPI_ITEM_NODE || type->allows_none || i == MOST_TYPES ||
            type->test.kinds == XPI_KIND_NAMESPACE)
            return NULL;
        *is_exact = *is_exact && !type->is_refined;
        test =
            xpi_build_or(walk->arena, test, xpi_build_step(walk->arena, XPI_AXIS_SELF, type->test));
    }
    return test;
}

/* Reports a case that no value reaches, and deletes it if `may_go`. Returns whether it stays. */
static bool drop_case(xpi_walk *walk, const xpi_expr *typeswitch, size_t index, bool may_go,
                      const xpi_xquery_proof *proof)
{
    const xpi_expr *branch = typeswitch->operands[index];
    const char *lead = "this case never matches";
    xpi_add_finding(walk, xpi_mark_findings(walk), "dead-branch", branch->span, lead, proof);
    if (!may_go || xpi_has(walk, branch, XPI_HAS_UNDECLARED) ||
        !xpi_add_rewrite(walk, "dead-branch", branch->span, lead, proof))
        return true;
    xpi_add_deletion(walk, typeswitch->span.start, branch->span);
    return false;
}

static xpi_estimate walk_case(xpi_walk *walk, const xpi_expr *branch, const xpi_estimate *operand,
                              xpi_estimate matching, const xpi_expr *test)
{
    xpi_fact_mark mark = xpi_mark_facts(walk);
    if (test && operand->is_single)
        xpi_assume(walk, xpi_build_path(walk->arena, operand->term,
                                        xpi_build_filter(
                                            walk->arena,
                                            xpi_build_any_step(walk->arena, XPI_AXIS_SELF), test)));
    if (branch->extended->binding_count)
        xpi_new_slot(walk, branch->extended->bindings[0], matching);
    xpi_estimate value = xpi_walk_expr(walk, branch->operands[0]);
    xpi_forget_facts(walk, mark);
    return value;
}

xpi_estimate xpi_walk_typeswitch(xpi_walk *walk, const xpi_expr *expr)
{
    xpi_estimate operand = xpi_walk_expr(walk, expr->operands[0]);
    xpi_ensure_term(walk, &operand);
    xpi_estimate unmatched = operand;
    xpi_estimate value = {0};
    bool has_case = false; /* the grammar demands one */
    for (size_t i = 1; i < expr->operand_count; i++) {
        const xpi_expr *branch = expr->operands[i];
        for (size_t j = 0; j < branch->extended->type_count; j++)
            xpi_check_type(walk, expr->operands[0], operand, branch->extended->types[j]);
        bool is_exact = false;
        const xpi_expr *test = case_test(walk, branch->extended, &is_exact);
        xpi_estimate matching = xpi_after_filter(walk->program, unmatched, test);
        const xpi_xquery_proof *proof = test ? xpi_prove_no_nodes(walk, &matching) : NULL;
        if (proof) {
            bool may_go = has_case || i + 2 < expr->operand_count;
            has_case = drop_case(walk, expr, i, may_go, proof) || has_case;
            continue;
        }
        has_case = true;
        if (test && matching.origin_count)
            matching.others = 0;
        xpi_estimate result = walk_case(walk, branch, &operand, matching, test);
        value = xpi_join(walk->arena, &value, &result);
        if (test && is_exact && operand.is_single)
            unmatched =
                xpi_after_filter(walk->program, unmatched, xpi_build_not(walk->arena, test));
    }
    return xpi_without_variables(walk->program, value);
}
