/* The passes against the evaluator, on random queries, updates and trees. */
#include "generate.h"

#include "analyzer/xquery/xquery.h"
#include "tests/support/brute_force.h"
#include "xpath/model/xml_write.h"

#include <criterion/criterion.h>

static xpi_arena home, arena;
static xpi_xquery_options options;

static void start(void)
{
    xpi_arena_init(&home, NULL);
    xpi_arena_init(&arena, NULL);
    options.decider = xpi_decider_new(&home);
    options.effort.work = 200000;
}

static void finish(void)
{
    xpi_arena_destroy(&arena);
    xpi_arena_destroy(&home);
}

TestSuite(xquery_properties, .init = start, .fini = finish);

static const xpi_source *source_of(const char *text)
{
    xpi_error error;
    return xpi_source_decode(&arena, NULL, text, strlen(text), XPI_MAX_SOURCE_BYTES, &error);
}

static xpi_evaluation evaluate(const xpi_expr *expr, xpi_node *context)
{
    xpi_budget budget = xpi_budget_of(100000, 0);
    return xpi_evaluate(&arena, expr, &(xpi_environment){XPI_XPATH_3, context, .budget = &budget});
}

/* Nodes by identity, and with their content if `serializes`. NULL if there is no result. */
static const char *result_text(const xpi_expr *expr, xpi_node *context, bool serializes)
{
    xpi_evaluation result = evaluate(expr, context);
    if (result.status != XPI_EVAL_OK)
        return result.status == XPI_EVAL_ERROR ? "error" : NULL;
    xpi_buffer text = {.arena = &arena};
    for (size_t i = 0; i < result.value.count; i++) {
        const xpi_item *item = &result.value.items[i];
        if (item->type == XPI_VALUE_NODE)
            xpi_appendf(&text, "%p%s,", (void *)item->node,
                        serializes ? xpi_xml_text(&arena, item->node) : "");
        else if (item->type == XPI_VALUE_STRING)
            xpi_appendf(&text, "'%s',", item->string);
        else
            xpi_appendf(&text, "%g,", item->number);
    }
    return xpi_buffer_text(&text);
}

static bool differ(const char *before, const char *after)
{
    return before && after && strcmp(before, "error") != 0 && strcmp(before, after) != 0;
}

/* Returns how many runs had a result that was not empty. */
static size_t compare_runs(test_random *random, const char *query, const char *optimized)
{
    const xpi_expr *before = module_as_xpath(&arena, query);
    const xpi_expr *after = module_as_xpath(&arena, optimized);
    size_t results = 0;
    for (size_t i = 0; i < 8; i++) {
        xpi_node *root =
            random_tree(&arena, random, i % 2 ? XPI_TREES_ANY : XPI_TREES_DOCUMENTS, 12);
        for (xpi_node *node = root; node; node = xpi_node_following(node, root)) {
            const char *expected = result_text(before, node, false);
            if (differ(expected, result_text(after, node, false)))
                cr_assert_fail("%s\nbecame %s\nwhich differs from %s in %s", query, optimized,
                               xpi_node_path(&arena, node), xpi_xml_text(&arena, root));
            results += expected && *expected && strcmp(expected, "error") != 0;
        }
    }
    return results;
}

Test(xquery_properties, optimizing_keeps_the_result)
{
    test_random random = random_from(6);
    size_t rounds = random_rounds(400);
    size_t telling = 0;
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_clear(&arena);
        const char *query = random_module(&arena, &random, 2 + (unsigned)(round % 3));
        xpi_error error;
        const xpi_xquery_report *report =
            xpi_xquery_analyze(&arena, source_of(query), &options, &error);
        if (!report)
            cr_assert_fail("%s: %s", query, error.message);
        if (report->rewrites.count)
            telling += compare_runs(&random, query, report->optimized) > 0;
    }
    cr_expect_gt(telling, rounds / 10, "only %zu rewritten queries had a result", telling);
}

typedef enum {
    DELETE,
    INSERT_INTO,
    INSERT_BEFORE,
    REPLACE_NODE,
    REPLACE_VALUE,
    RENAME
} update_kind;

typedef enum {
    LEAF,
    NESTED,
    TEXT,
    ATTRIBUTE
} payload;

typedef struct {
    update_kind kind;
    payload content;
    const char *target, *text;
} update;

static update random_update(test_random *random)
{
    static const char *const contents[] = {"<c/>", "<c><b t='1'>x</b></c>", "'x'",
                                           "attribute t {1}"};
    static const char *const actions[][2] = {{"delete node $n", NULL},
                                             {"insert node ", " as last into $n"},
                                             {"insert node ", " before $n"},
                                             {"replace node $n with ", ""},
                                             {"replace value of node $n with 'x'", NULL},
                                             {"rename node $n as 'b'", NULL}};
    update made = {.kind = (update_kind)random_below(random, XPI_COUNT_OF(actions))};
    made.content = (payload)random_below(random, made.kind == INSERT_INTO ? 4 : 3);
    made.target = random_target(&arena, random);
    const char *const *action = actions[made.kind];
    made.text = xpi_format(&arena, "for $n in %s return %s%s%s", made.target, action[0],
                           action[1] ? contents[made.content] : "", action[1] ? action[1] : "");
    return made;
}

static xpi_node *new_node(xpi_kind kind, const char *name, const char *value)
{
    xpi_node *node = xpi_node_new(&arena, kind, (xpi_name){name ? "" : NULL, name, NULL});
    node->value = value;
    return node;
}

static xpi_node *new_content(payload content)
{
    if (content == TEXT)
        return new_node(XPI_KIND_TEXT, NULL, "x");
    if (content == ATTRIBUTE)
        return new_node(XPI_KIND_ATTRIBUTE, "t", "1");
    xpi_node *element = new_node(XPI_KIND_ELEMENT, "c", NULL);
    if (content == NESTED) {
        xpi_node_append(element, new_node(XPI_KIND_ELEMENT, "b", NULL));
        xpi_node_append(element->first_child, new_content(ATTRIBUTE));
        xpi_node_append(element->first_child, new_content(TEXT));
    }
    return element;
}

/* A target that the Update Facility would refuse is left alone, which is a smaller update. */
static void apply_to(xpi_node *node, const update *change)
{
    bool is_child = node->parent && node->kind != XPI_KIND_ATTRIBUTE;
    if (change->kind == INSERT_INTO && node->kind == XPI_KIND_ELEMENT)
        xpi_node_append(node, new_content(change->content));
    if ((change->kind == INSERT_BEFORE || change->kind == REPLACE_NODE) && is_child)
        xpi_node_insert(node->parent, new_content(change->content), node);
    if ((change->kind == DELETE && node->parent) || (change->kind == REPLACE_NODE && is_child))
        xpi_node_detach(node);
    if (change->kind == RENAME && node->name.local)
        node->name.local = "b";
    if (change->kind == REPLACE_VALUE && !(node->kind & XPI_KINDS_PARENT))
        node->value = "x";
    if (change->kind == REPLACE_VALUE && node->kind == XPI_KIND_ELEMENT) {
        while (node->first_child)
            xpi_node_detach(node->first_child);
        xpi_node_append(node, new_content(TEXT));
    }
}

/* Returns whether there was a target. */
static bool apply(const update *change, const xpi_expr *target, xpi_node *root)
{
    xpi_sequence nodes = evaluate(target, root).value;
    for (size_t i = 0; i < nodes.count; i++)
        apply_to(nodes.items[i].node, change);
    for (xpi_node *node = root; node; node = xpi_node_following(node, root)) {
        while (node->kind == XPI_KIND_TEXT && node->next && node->next->kind == XPI_KIND_TEXT) {
            node->value = xpi_format(&arena, "%s%s", node->value, node->next->value);
            xpi_node_detach(node->next);
        }
    }
    xpi_tree_number(root);
    return nodes.count > 0;
}

/* Returns on how many trees the update had a target and the query a result. */
static size_t try_update(test_random *random, const char *query, const update *change)
{
    const xpi_expr *body = module_as_xpath(&arena, query);
    const xpi_expr *target = module_as_xpath(&arena, change->target);
    size_t telling = 0;
    for (size_t i = 0; i < 60; i++) {
        xpi_node *root = random_tree(&arena, random, XPI_TREES_DOCUMENTS, 6 + i % 16);
        const char *document = xpi_xml_text(&arena, root);
        const char *before = result_text(body, root, true);
        if (!apply(change, target, root))
            continue;
        if (differ(before, result_text(body, root, true)))
            cr_assert_fail("%s\nis changed by %s\nin %s", query, change->text, document);
        telling += before && *before;
    }
    return telling;
}

Test(xquery_properties, an_independent_update_keeps_the_result)
{
    test_random random = random_from(7);
    size_t rounds = random_rounds(400);
    size_t telling = 0;
    size_t conflicts = 0;
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_clear(&arena);
        const char *query = random_module(&arena, &random, 1 + (unsigned)(round % 3));
        /* Few steps lead anywhere from the root itself. */
        const char *body = strchr(query, ';') ? strchr(query, ';') + 1 : query;
        query = xpi_format(&arena, "%.*s %s ! (%s)", (int)(body - query), query,
                           round % 2 ? "/*" : "/*/a", body);
        update change = random_update(&random);
        xpi_error error;
        const xpi_xquery_conflict *conflict = xpi_xquery_find_conflict(
            &arena, source_of(query), source_of(change.text), &options, &error);
        if (!conflict)
            cr_assert_fail("%s, %s: %s", query, change.text, error.message);
        conflicts += conflict->answer.found == XPI_FOUND_WITNESS;
        if (conflict->answer.found == XPI_FOUND_NONE)
            telling += try_update(&random, query, &change) > 0;
    }
    cr_expect_gt(conflicts, rounds / 10);
    cr_expect_gt(telling, rounds / 20, "only %zu independent pairs had a result", telling);
}
