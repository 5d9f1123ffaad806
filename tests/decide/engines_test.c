/* Each engine alone, against brute force over small trees; witnesses are replayed by libxml2. */
#include "tests/decide/fixture.h"

TestSuite(engines, .init = set_up, .fini = tear_down);

typedef struct {
    xpi_engine engine;
    xpi_trees trees;
    test_family first, last;
    size_t rounds; /* a family */
    unsigned least_percent_decided;
} trial;

static void run(trial plan)
{
    test_random random = random_from(100 + 10 * plan.engine + plan.trees + plan.first);
    test_forest forest = small_forest(&test_arena, &random, plan.trees, 30);
    size_t found[XPI_FOUND_POSSIBLE + 1] = {0};
    size_t total = 0;
    for (test_family family = plan.first; family <= plan.last; family++) {
        for (size_t round = 0; round < random_rounds(plan.rounds); round++, total++) {
            xpi_arena_mark mark = xpi_arena_save(&test_arena);
            test_case asked = random_case(&test_arena, &random, family);
            asked.question.world.trees = plan.trees;
            xpi_answer answer =
                decide(&asked.question, (xpi_effort){.engine = plan.engine, .skips_core = true});
            const char *fault = answer_fault(&test_arena, &forest, &asked, &answer);
            cr_assert_null(fault, "%s: %s", asked.text, fault);
            cr_assert(answer.found || plan.least_percent_decided < 100, "%s: %s", asked.text,
                      answer.reason);
            /* A false proof may need a larger tree to show than brute force tries. */
            xpi_effort second = {.engine = XPI_ENGINE_AUTOMATA, .skips_core = true};
            cr_assert(answer.found != XPI_FOUND_NONE ||
                          decide(&asked.question, second).found != XPI_FOUND_WITNESS,
                      "%s", asked.text);
            found[answer.found]++;
            xpi_arena_rewind(&test_arena, mark);
        }
    }
    cr_assert(found[XPI_FOUND_NONE] > 0 && found[XPI_FOUND_WITNESS] > 0);
    cr_assert_geq(100 * (total - found[XPI_FOUND_UNKNOWN]), plan.least_percent_decided * total,
                  "%zu of %zu unknown", found[XPI_FOUND_UNKNOWN], total);
}

Test(engines, rewrite_decides_positive_queries)
{
    run((trial){XPI_ENGINE_REWRITE, XPI_TREES_DOCUMENTS, FAMILY_DOWNWARD, FAMILY_KINDS, 100, 100});
    run((trial){XPI_ENGINE_REWRITE, XPI_TREES_ANY, FAMILY_DOWNWARD, FAMILY_KINDS, 50, 100});
}

Test(engines, paths_decides_paths_with_downward_filters)
{
    run((trial){XPI_ENGINE_PATHS, XPI_TREES_DOCUMENTS, FAMILY_DOWNWARD, FAMILY_ALTERNATING, 150,
                90});
    run((trial){XPI_ENGINE_PATHS, XPI_TREES_ANY, FAMILY_DOWNWARD, FAMILY_FORWARD, 60, 80});
}

Test(engines, the_positive_engines_are_never_wrong_outside_their_fragments)
{
    run((trial){XPI_ENGINE_PATHS, XPI_TREES_DOCUMENTS, FAMILY_FILTERS, FAMILY_PATTERNS, 30, 5});
    run((trial){XPI_ENGINE_REWRITE, XPI_TREES_DOCUMENTS, FAMILY_NEGATION, FAMILY_PATTERNS, 30, 30});
}

Test(engines, sat_decides_positive_queries)
{
    run((trial){XPI_ENGINE_SAT, XPI_TREES_DOCUMENTS, FAMILY_DOWNWARD, FAMILY_KINDS, 15, 100});
    run((trial){XPI_ENGINE_SAT, XPI_TREES_ANY, FAMILY_KINDS, FAMILY_KINDS, 20, 100});
}

Test(engines, z3_decides_positive_queries)
{
    run((trial){XPI_ENGINE_Z3, XPI_TREES_DOCUMENTS, FAMILY_DOWNWARD, FAMILY_KINDS, 6, 100});
    run((trial){XPI_ENGINE_Z3, XPI_TREES_ANY, FAMILY_KINDS, FAMILY_KINDS, 15, 100});
}

Test(engines, paths_meet_where_the_paper_would_prune_or_miss_them)
{
    const struct {
        xpi_question question;
        xpi_found found;
    } cases[] = {
        {QUESTION(XPI_ASK_INTERSECT, "text()[a]"), XPI_FOUND_NONE},
        {QUESTION(XPI_ASK_INTERSECT, "a[self::b]"), XPI_FOUND_NONE},
        {QUESTION(XPI_ASK_INTERSECT, "/*/following-sibling::*"), XPI_FOUND_NONE},
        {QUESTION(XPI_ASK_INTERSECT, "/a/following-sibling::comment()/../b"), XPI_FOUND_NONE},
        {QUESTION(XPI_ASK_INTERSECT, "/r/a", "/r/a/preceding-sibling::b/following-sibling::a"),
         XPI_FOUND_WITNESS},
        {QUESTION(XPI_ASK_INTERSECT, "//@a", "descendant-or-self::node()"), XPI_FOUND_WITNESS},
        {QUESTION(XPI_ASK_INTERSECT, "//self::document-node()/a", "//a"), XPI_FOUND_WITNESS},
        {QUESTION(XPI_ASK_INTERSECT, "@a/following::b", "b"), XPI_FOUND_WITNESS},
        {QUESTION(XPI_ASK_INTERSECT, ".", "following-sibling::a/following-sibling::b"),
         XPI_FOUND_NONE},
        {QUESTION(XPI_ASK_INTERSECT, "//*:a//c", "/Q{u}*/c", "/*/*"), XPI_FOUND_WITNESS}};
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++)
        cr_assert_eq(decide(&cases[i].question, (xpi_effort){.engine = XPI_ENGINE_PATHS}).found,
                     cases[i].found, "case %zu", i);
}

static const char *repeated(const char *part, const char *separator, size_t count, const char *end)
{
    xpi_buffer out = {.arena = &test_arena};
    for (size_t i = 0; i < count; i++)
        xpi_appendf(&out, "%s%s", i ? separator : "", part);
    xpi_append(&out, end);
    return xpi_buffer_text(&out);
}

Test(engines, what_is_too_large_for_rewriting_goes_to_paths)
{
    const struct {
        xpi_question question;
        xpi_found found;
    } cases[] = {
        {QUESTION(XPI_ASK_INTERSECT, repeated("a", "//", 150, ""), repeated("*", "/", 150, "")),
         XPI_FOUND_WITNESS},
        {QUESTION(XPI_ASK_INTERSECT, repeated("a", "//", 151, ""), repeated("*", "/", 150, "")),
         XPI_FOUND_NONE},
        {QUESTION(XPI_ASK_INTERSECT, repeated("a/following::b", "/", 40, ""), "preceding::b"),
         XPI_FOUND_NONE},
        {QUESTION(XPI_ASK_INTERSECT, repeated("a[@b = 'c']", "/", 150, "")), XPI_FOUND_WITNESS}};
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++) {
        xpi_answer answer = decide(&cases[i].question, (xpi_effort){.skips_core = true});
        cr_assert_eq(answer.found, cases[i].found, "case %zu", i);
        cr_assert_eq(answer.engine, XPI_ENGINE_PATHS, "case %zu", i);
    }
}

Test(engines, a_spent_budget_is_unknown)
{
    xpi_question question = QUESTION(XPI_ASK_INTERSECT, "following::a//b", "preceding::c//b");
    for (xpi_engine engine = XPI_ENGINE_AUTO; engine <= XPI_ENGINE_AUTOMATA; engine++) {
        xpi_answer answer = decide(&question, (xpi_effort){.engine = engine, .work = 1});
        cr_assert(answer.found == XPI_FOUND_UNKNOWN && answer.ran_out, "%s",
                  xpi_engine_name(engine));
    }
}

/* Short paths over every kind of node, where the top of a document and attributes matter most. */
static const char *odd_path(test_random *random, size_t axis_count)
{
    static const char *const axes[] = {
        "child",    "descendant",       "descendant-or-self", "descendant-or-self",
        "self",     "attribute",        "following-sibling",  "parent",
        "ancestor", "ancestor-or-self", "preceding-sibling",  "following",
        "preceding"};
    static const char *const tests[] = {
        "node()",     "node()", "node()", "node()",    "node()",
        "node()",     "*",      "*",      "a",         "b",
        "*:a",        "Q{u}*",  "text()", "comment()", "document-node()",
        "attribute()"};
    xpi_buffer out = {.arena = &test_arena};
    xpi_append(&out, random_chance(random, 40) ? "/" : "");
    for (size_t left = 1 + random_below(random, 4); left > 0; left--) {
        const char *axis = axes[random_below(random, axis_count)];
        xpi_appendf(&out, "%s::%s%s", axis, RANDOM_PICK(random, tests), left > 1 ? "/" : "");
    }
    return xpi_buffer_text(&out);
}

Test(engines, agree_on_paths_over_odd_nodes)
{
    enum {
        FORWARD_AXES = 7,
        ALL_AXES = 13
    };
    test_random random = random_from(9);
    size_t witnesses = 0;
    for (size_t round = 0; round < random_rounds(3000); round++) {
        xpi_arena_mark mark = xpi_arena_save(&test_arena);
        size_t axis_count = round % 2 ? FORWARD_AXES : ALL_AXES;
        const char *queries[] = {odd_path(&random, axis_count), odd_path(&random, axis_count),
                                 NULL};
        const char *context = round % 5 ? NULL : odd_path(&random, axis_count);
        test_case asked = parse_case(&test_arena, XPI_ASK_INTERSECT, queries, context, false);
        asked.question.world.trees = round % 3 ? XPI_TREES_DOCUMENTS : XPI_TREES_ANY;
        xpi_effort effort = {.engine = XPI_ENGINE_AUTOMATA, .skips_core = true};
        xpi_found expected = decide(&asked.question, effort).found;
        effort.engine = XPI_ENGINE_REWRITE;
        cr_assert_eq(decide(&asked.question, effort).found, expected, "%s", asked.text);
        effort.engine = XPI_ENGINE_PATHS;
        xpi_found by_paths = decide(&asked.question, effort).found;
        cr_assert(by_paths == expected || by_paths == XPI_FOUND_UNKNOWN, "%s", asked.text);
        witnesses += by_paths == XPI_FOUND_WITNESS;
        xpi_arena_rewind(&test_arena, mark);
    }
    cr_assert_gt(witnesses, 100);
}
