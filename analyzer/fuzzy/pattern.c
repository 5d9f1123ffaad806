#include "analyzer/fuzzy/pattern.h"

#include "xpath/formula/value_test.h"
#include "xpath/model/number_text.h"
#include "xpath/syntax/inspect.h"
#include "xpath/syntax/parse.h"

typedef struct {
    xpi_arena *arena;
    xpi_pattern *pattern;
    xpi_error *error;
    const xpi_corpus *corpus; /* if set, nothing is an error */
    bool lost_last_step;
    size_t bindings_followed;
} builder;

/* Each function that takes `at` moves it along the expression. It starts as XPI_NO_PATTERN_NODE. */
static bool follow(builder *self, const xpi_expr *expr, size_t *at);

static bool refuse(builder *self, const xpi_expr *expr, const char *what)
{
    return self->corpus || xpi_fail(self->arena, self->error, XPI_ERROR_TYPE, expr->span,
                                    "a fuzzy query is a tree pattern, which cannot have %s", what);
}

static bool add_node(builder *self, const xpi_expr *expr, xpi_pattern_node node, size_t *at)
{
    if (self->pattern->nodes.count == XPI_MAX_PATTERN_NODES) {
        self->lost_last_step = true;
        return self->corpus ||
               xpi_fail(self->arena, self->error, XPI_ERROR_LIMIT, expr->span,
                        "a fuzzy query may have at most %d steps", XPI_MAX_PATTERN_NODES);
    }
    node.parent = *at;
    *at = self->pattern->nodes.count;
    XPI_PUSH(self->arena, &self->pattern->nodes, node);
    self->lost_last_step = false;
    return true;
}

static bool need_node(builder *self, const xpi_expr *expr, size_t *at)
{
    return *at != XPI_NO_PATTERN_NODE || add_node(self, expr, (xpi_pattern_node){0}, at);
}

static bool is_unary_call(const xpi_expr *expr, const char *local)
{
    return xpi_is_call(expr, local, 0) || xpi_is_call(expr, local, 1);
}

static bool add_test(builder *self, const xpi_expr *subject, size_t at, xpi_content_test test)
{
    while (subject &&
           (is_unary_call(subject, "normalize-space") || is_unary_call(subject, "string") ||
            is_unary_call(subject, "number") || is_unary_call(subject, "data")))
        subject = subject->operand_count ? subject->operands[0] : NULL;
    if (subject && !follow(self, subject, &at))
        return false;
    if (!self->corpus) {
        XPI_PUSH(self->arena, &self->pattern->nodes.items[at].tests, test);
        self->pattern->tests_content = true;
    }
    return true;
}

static bool is_literal(const xpi_expr *expr)
{
    return expr->kind == XPI_EXPR_STRING || expr->kind == XPI_EXPR_NUMBER ||
           (expr->kind == XPI_EXPR_UNARY && expr->operands[0]->kind == XPI_EXPR_NUMBER);
}

static xpi_content_test test_against(builder *self, xpi_relation relation, const xpi_expr *literal)
{
    xpi_content_test test = {.kind = XPI_CONTENT_NUMBER, .relation = relation};
    if (literal->kind == XPI_EXPR_UNARY) {
        test.number = (literal->negates ? -1 : 1) * literal->operands[0]->number.value;
    } else if (literal->kind == XPI_EXPR_NUMBER) {
        test.number = literal->number.value;
    } else if (relation == XPI_EQUAL || relation == XPI_NOT_EQUAL ||
               !xpi_double_from_text(literal->string, &test.number)) {
        xpi_buffer text = {.arena = self->arena};
        xpi_append_normalised(&text, literal->string, strlen(literal->string));
        test.kind = XPI_CONTENT_TEXT;
        test.text = text.bytes;
    }
    return test;
}

static bool add_comparison(builder *self, const xpi_expr *expr, size_t at)
{
    const xpi_expr *left = expr->operands[0];
    const xpi_expr *right = expr->operands[1];
    xpi_relation relation = expr->compare.relation;
    if (expr->compare.style == XPI_COMPARE_NODE || is_literal(left) == is_literal(right))
        return refuse(self, expr, "a comparison other than of a path with a literal");
    if (is_literal(left))
        return add_test(self, right, at, test_against(self, xpi_relation_mirrored(relation), left));
    return add_test(self, left, at, test_against(self, relation, right));
}

static bool add_predicate(builder *self, const xpi_expr *expr, size_t at)
{
    static const char *const searches[] = {[XPI_CONTENT_CONTAINS] = "contains",
                                           [XPI_CONTENT_STARTS] = "starts-with",
                                           [XPI_CONTENT_ENDS] = "ends-with"};
    if (expr->kind == XPI_EXPR_AND) {
        for (size_t i = 0; i < expr->operand_count; i++)
            if (!add_predicate(self, expr->operands[i], at))
                return false;
        return true;
    }
    if (is_literal(expr) || (xpi_expr_reads(expr) & (XPI_READS_POSITION | XPI_READS_SIZE)))
        return refuse(self, expr, "a position; leave it out");
    if (expr->kind == XPI_EXPR_OR)
        return refuse(self, expr, "'or'; join whole queries with '|'");
    if (expr->kind == XPI_EXPR_COMPARE)
        return add_comparison(self, expr, at);
    for (size_t kind = XPI_CONTENT_CONTAINS; kind < XPI_COUNT_OF(searches); kind++)
        if (xpi_is_call(expr, searches[kind], 2) && expr->operands[1]->kind == XPI_EXPR_STRING)
            return add_test(self, expr->operands[0], at,
                            (xpi_content_test){.kind = (xpi_content_test_kind)kind,
                                               .text = expr->operands[1]->string});
    bool is_wrapped = xpi_is_call(expr, "exists", 1) || xpi_is_call(expr, "boolean", 1);
    return follow(self, is_wrapped ? expr->operands[0] : expr, &at);
}

static bool add_predicates(builder *self, const xpi_expr *expr, size_t first, size_t *at)
{
    if (first == expr->operand_count || self->lost_last_step)
        return true;
    if (!need_node(self, expr, at))
        return false;
    for (size_t i = first; i < expr->operand_count; i++)
        if (!add_predicate(self, expr->operands[i], *at))
            return false;
    self->lost_last_step = false;
    return true;
}

/* A name that says nothing sure of its namespace matches in any. */
static xpi_name loosened(xpi_name name)
{
    size_t stem = strlen(XPI_UNBOUND_NAMESPACE);
    if (name.uri && (!*name.uri || strncmp(name.uri, XPI_UNBOUND_NAMESPACE, stem) == 0))
        name.uri = NULL;
    return name;
}

static bool take_step(builder *self, const xpi_expr *expr, size_t *at)
{
    const xpi_step *step = &expr->step;
    xpi_pattern_node node = {.name = loosened(step->test.name),
                             .is_attribute = step->axis == XPI_AXIS_ATTRIBUTE ||
                                             step->test.kinds == XPI_KIND_ATTRIBUTE};
    xpi_pattern_node *here = *at == XPI_NO_PATTERN_NODE ? NULL : &self->pattern->nodes.items[*at];
    bool is_bare = step->test.kinds == XPI_KINDS_ALL;
    if (step->test.kinds == XPI_KIND_TEXT ||
        (is_bare && (step->axis == XPI_AXIS_SELF || step->axis == XPI_AXIS_DESCENDANT_OR_SELF)))
        return true;
    if (step->axis == XPI_AXIS_NAMESPACE ||
        !(step->test.kinds & (XPI_KIND_ELEMENT | XPI_KIND_ATTRIBUTE)))
        return refuse(self, expr, "nodes other than elements, attributes and their text");
    if (is_bare && step->axis == XPI_AXIS_PARENT && here && here->parent != XPI_NO_PATTERN_NODE) {
        *at = here->parent;
        return true;
    }
    if (self->corpus && node.name.local) {
        const xpi_tag *tag = xpi_corpus_likeliest(self->corpus, node.name.local, node.is_attribute);
        self->lost_last_step = !tag;
        if (!tag)
            return true;
        node = (xpi_pattern_node){.name.local = tag->name.local, .is_attribute = tag->is_attribute};
    }
    if (step->axis != XPI_AXIS_SELF || !here)
        return add_node(self, expr, node, at);
    if (!self->corpus && !xpi_names_meet(here->name, node.name))
        return refuse(self, expr, "two names for one node");
    here->name.local = node.name.local ? node.name.local : here->name.local;
    here->name.uri = node.name.uri ? node.name.uri : here->name.uri;
    return true;
}

/* For a sample, what a host's expression most likely stands for. */
static bool guess(builder *self, const xpi_expr *expr, size_t *at)
{
    const xpi_binding *binding = expr->kind == XPI_EXPR_VARIABLE ? expr->variable.binding : NULL;
    const xpi_expr *value = binding && binding->value ? binding->value : NULL;
    value = binding && !value ? binding->within : value;
    if (expr->kind == XPI_EXPR_HOSTED || expr->kind == XPI_EXPR_PATTERN ||
        expr->kind == XPI_EXPR_UNION || expr->kind == XPI_EXPR_INTERSECT ||
        expr->kind == XPI_EXPR_EXCEPT)
        return follow(self, expr->operands[0], at);
    *at = XPI_NO_PATTERN_NODE;
    return !value || self->bindings_followed++ >= 4 || follow(self, value, at);
}

static bool follow(builder *self, const xpi_expr *expr, size_t *at)
{
    if (expr->kind == XPI_EXPR_CONTEXT_ITEM)
        return true;
    if (expr->kind == XPI_EXPR_STEP)
        return take_step(self, expr, at) && add_predicates(self, expr, 0, at);
    if (expr->kind == XPI_EXPR_FILTER)
        return follow(self, expr->operands[0], at) && add_predicates(self, expr, 1, at);
    if (expr->kind == XPI_EXPR_PATH) {
        for (size_t i = 0; i < expr->operand_count; i++)
            if (!follow(self, expr->operands[i], at))
                return false;
        return true;
    }
    if (self->corpus)
        return guess(self, expr, at);
    if (expr->kind == XPI_EXPR_ROOT) /* in a predicate, `//a` is likely meant as `.//a` */
        return true;
    if (expr->kind == XPI_EXPR_UNION)
        return refuse(self, expr, "a union inside a path; join whole queries with '|'");
    if (expr->kind == XPI_EXPR_CALL)
        return refuse(self, expr, xpi_format(self->arena, "%s() here", expr->function.local));
    return refuse(self, expr, "this; it has steps, predicates, 'and' and tests of values");
}

static bool add_branches(builder *self, const xpi_expr *expr, size_t start)
{
    bool is_list =
        expr->kind == XPI_EXPR_UNION ||
        (self->corpus && (expr->kind == XPI_EXPR_PATTERN || expr->kind == XPI_EXPR_HOSTED));
    if (is_list) {
        for (size_t i = 0; i < expr->operand_count; i++)
            if (!add_branches(self, expr->operands[i], start))
                return false;
        return true;
    }
    size_t at = start;
    self->lost_last_step = false;
    if (!follow(self, expr, &at))
        return false;
    if (at == XPI_NO_PATTERN_NODE)
        return self->corpus || xpi_fail(self->arena, self->error, XPI_ERROR_TYPE, expr->span,
                                        "a fuzzy query names at least one element or attribute");
    if (!self->lost_last_step)
        XPI_PUSH(self->arena, &self->pattern->outputs, at);
    return true;
}

bool xpi_pattern_of(xpi_arena *arena, const xpi_expr *expr, xpi_pattern *pattern, xpi_error *error)
{
    *pattern = (xpi_pattern){0};
    builder self = {.arena = arena, .pattern = pattern, .error = error};
    return add_branches(&self, expr, XPI_NO_PATTERN_NODE);
}

xpi_pattern xpi_pattern_near(xpi_arena *arena, const xpi_corpus *corpus, const xpi_expr *context,
                             const xpi_expr *expr)
{
    xpi_pattern pattern = {0};
    builder self = {.arena = arena, .pattern = &pattern, .corpus = corpus};
    size_t start = XPI_NO_PATTERN_NODE;
    if (context)
        follow(&self, context, &start);
    add_branches(&self, expr, start);
    return pattern;
}
