#include "analyzer/decide/replay.h"

#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

typedef struct {
    xpi_arena *arena;
    const xpi_question *question;
    xpi_witness *witness;
    size_t node_count;
    xpi_environment environment;
    xpi_evaluation last;
} replayer;

/* How the queries fare on one node. */
typedef struct {
    size_t count;  /* of the queries that select it */
    size_t latest; /* 1 + the last of them */
} tally;

static bool evaluate(replayer *self, const xpi_expr *expr, xpi_node *context)
{
    self->environment.context = context;
    self->last = xpi_evaluate(self->arena, expr, &self->environment);
    return self->last.status == XPI_EVAL_OK;
}

static bool meets_assumptions(replayer *self)
{
    const xpi_world *world = &self->question->world;
    for (size_t i = 0; i < world->assumption_count; i++)
        if (!evaluate(self, xpi_build_boolean(self->arena, world->assumptions[i].condition),
                      self->witness->root) ||
            !self->last.value.items[0].boolean)
            return false;
    return true;
}

static bool allows_context(replayer *self)
{
    if (!self->question->context)
        return true;
    if (!evaluate(self, self->question->context, self->witness->root))
        return false;
    for (size_t i = 0; i < self->last.value.count; i++) {
        const xpi_item *item = &self->last.value.items[i];
        if (item->type == XPI_VALUE_NODE && item->node == self->witness->context)
            return true;
    }
    return false;
}

static bool is_sought(const xpi_question *question, tally node)
{
    switch (question->ask) {
    case XPI_ASK_INTERSECT:
        return node.count == question->query_count;
    case XPI_ASK_COVER:
        return node.latest == 1;
    case XPI_ASK_EQUIV:
        return node.count == 1;
    }
    return false;
}

static bool finds_node(replayer *self, bool may_choose)
{
    xpi_witness *witness = self->witness;
    tally *tallies = XPI_NEW_ARRAY(self->arena, tally, self->node_count);
    for (size_t query = 0; query < self->question->query_count; query++) {
        if (!evaluate(self, self->question->queries[query], witness->context))
            return false;
        for (size_t i = 0; i < self->last.value.count; i++) {
            const xpi_item *item = &self->last.value.items[i];
            if (item->type != XPI_VALUE_NODE || item->node->kind == XPI_KIND_NAMESPACE)
                continue;
            tally *node = &tallies[item->node->order];
            node->count += node->latest != query + 1;
            node->latest = query + 1;
        }
    }
    xpi_node *node = witness->node;
    if (!is_sought(self->question, tallies[node->order])) {
        node = may_choose ? witness->root : NULL;
        while (node && !is_sought(self->question, tallies[node->order]))
            node = xpi_node_following(node, witness->root);
    }
    if (!node)
        return false;
    size_t query = tallies[node->order].latest - 1;
    if (!may_choose && query != witness->selecting_query)
        return false;
    witness->node = node;
    witness->selecting_query = query;
    return true;
}

static bool replay_under(replayer *self, xpi_version version, bool may_choose)
{
    self->environment.version = version;
    self->last.status = XPI_EVAL_OK;
    return meets_assumptions(self) && allows_context(self) && finds_node(self, may_choose);
}

/* Navigation alone means the same in every version. */
static bool is_navigation(const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_CONTEXT_ITEM:
    case XPI_EXPR_ROOT:
    case XPI_EXPR_STEP:
    case XPI_EXPR_PATH:
    case XPI_EXPR_FILTER:
    case XPI_EXPR_UNION:
    case XPI_EXPR_INTERSECT:
    case XPI_EXPR_EXCEPT:
    case XPI_EXPR_AND:
    case XPI_EXPR_OR:
    case XPI_EXPR_PATTERN:
        break;
    default:
        if (!xpi_is_call(expr, "not", 1))
            return false;
    }
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!is_navigation(expr->operands[i]))
            return false;
    return true;
}

static bool may_depend_on_version(const xpi_question *question)
{
    for (size_t i = 0; i < question->query_count; i++)
        if (!is_navigation(question->queries[i]))
            return true;
    return question->context && !is_navigation(question->context);
}

static bool is_function_of_xpath_1(const xpi_expr *call)
{
    static const char *const functions[] = {"boolean",
                                            "ceiling",
                                            "concat",
                                            "contains",
                                            "count",
                                            "current",
                                            "false",
                                            "floor",
                                            "generate-id",
                                            "id",
                                            "lang",
                                            "last",
                                            "local-name",
                                            "name",
                                            "namespace-uri",
                                            "normalize-space",
                                            "not",
                                            "number",
                                            "position",
                                            "round",
                                            "starts-with",
                                            "string",
                                            "string-length",
                                            "substring",
                                            "substring-after",
                                            "substring-before",
                                            "sum",
                                            "translate",
                                            "true"};
    for (size_t i = 0; i < XPI_COUNT_OF(functions); i++)
        if (xpi_is_call(call, functions[i], call->operand_count))
            return true;
    return false;
}

/* Whether the form itself, apart from its operands, is in XPath 1.0, as far as the evaluator knows
 * it. */
static bool is_form_of_xpath_1(const xpi_expr *expr)
{
    switch (expr->kind) {
    case XPI_EXPR_STEP:
        return expr->step.test.name.uri || !expr->step.test.name.local;
    case XPI_EXPR_PATH:
        for (size_t i = 1; i < expr->operand_count; i++)
            if (expr->operands[i]->kind != XPI_EXPR_STEP &&
                expr->operands[i]->kind != XPI_EXPR_CONTEXT_ITEM)
                return false;
        return true;
    case XPI_EXPR_COMPARE:
        return expr->compare.style == XPI_COMPARE_GENERAL;
    case XPI_EXPR_CALL:
        return is_function_of_xpath_1(expr);
    case XPI_EXPR_STRING:
    case XPI_EXPR_NUMBER:
    case XPI_EXPR_VARIABLE:
    case XPI_EXPR_CONTEXT_ITEM:
    case XPI_EXPR_ROOT:
    case XPI_EXPR_FILTER:
    case XPI_EXPR_UNION:
    case XPI_EXPR_AND:
    case XPI_EXPR_OR:
    case XPI_EXPR_ARITHMETIC:
    case XPI_EXPR_UNARY:
    case XPI_EXPR_PATTERN:
    case XPI_EXPR_HOSTED:
        return true;
    default:
        return false;
    }
}

static bool is_xpath_1(const xpi_expr *expr)
{
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!is_xpath_1(expr->operands[i]))
            return false;
    return is_form_of_xpath_1(expr);
}

static bool is_asked_in_xpath_1(const xpi_question *question)
{
    for (size_t i = 0; i < question->query_count; i++)
        if (!is_xpath_1(question->queries[i]))
            return false;
    return !question->context || is_xpath_1(question->context);
}

static xpi_replay failure(const xpi_evaluation *last, xpi_version holds_under)
{
    bool has_culprit = last->status == XPI_EVAL_UNSUPPORTED || last->status == XPI_EVAL_ERROR;
    return (xpi_replay){.raises_error = last->status == XPI_EVAL_ERROR,
                        .is_unsupported = last->status == XPI_EVAL_UNSUPPORTED,
                        .culprit = has_culprit ? last->culprit : NULL,
                        .holds_under = holds_under};
}

xpi_replay xpi_replay_witness(xpi_arena *arena, const xpi_question *question, xpi_witness *witness,
                              xpi_budget *budget)
{
    replayer self = {.arena = arena,
                     .question = question,
                     .witness = witness,
                     .node_count = xpi_tree_number(witness->root),
                     .environment = {.variables = witness->variables, .budget = budget}};
    const xpi_replay success = {.holds = true};
    xpi_version version = question->world.version;
    bool holds_lately = replay_under(&self, version == XPI_XPATH_1 ? version : XPI_XPATH_3, true);
    xpi_evaluation lately = self.last;
    if (version != XPI_XPATH_BOTH || !may_depend_on_version(question))
        return holds_lately ? success : failure(&lately, XPI_XPATH_BOTH);

    bool held_early = replay_under(&self, XPI_XPATH_1, !holds_lately);
    if (holds_lately)
        return held_early || self.last.status == XPI_EVAL_ERROR ? success
                                                                : failure(&self.last, XPI_XPATH_3);
    if (!held_early || !is_asked_in_xpath_1(question))
        return failure(&lately, XPI_XPATH_BOTH);
    return lately.status == XPI_EVAL_ERROR ? (xpi_replay){.holds = true, .raises_error = true}
                                           : failure(&lately, XPI_XPATH_1);
}
