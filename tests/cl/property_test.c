/* Both routes of checking and of satisfiability, against the definition. */
#include "tests/cl/fixture.h"
#include "tests/cl/oracle.h"

#include <stdlib.h>

enum {
    RULE_COUNT = 3,
    /* With two values: for each `a`, absent or any of 16 sets of children; and 4 sets of `b`. */
    SMALL_CONFIG_COUNT = 17 * 17 * 4
};

TestSuite(cl_properties, .init = set_up, .fini = tear_down);

static const char *const shallow_paths[] = {"a", "a", "b", "ab", "aa"};
static const char *const any_paths[] = {"a",  "a",  "b",   "ab",  "aa",
                                        "*a", "*b", "a*b", "*ab", "*a*a"};

/* The rules whose bits are set. */
static const char *print_rules(const rule *const *rules, unsigned chosen)
{
    xpi_buffer text = {.arena = &arena};
    for (size_t i = 0; i < RULE_COUNT; i++) {
        if (chosen >> i & 1) {
            xpi_append(&text, text.length ? " and " : "");
            rule_print(&text, rules[i]);
        }
    }
    return xpi_buffer_text(&text);
}

static unsigned broken_rules(const rule *const *rules, const config *tree)
{
    unsigned broken = 0;
    for (size_t i = 0; i < RULE_COUNT; i++)
        broken |= (unsigned)!rule_holds(rules[i], tree) << i;
    return broken;
}

static unsigned reported_rules(const xpisect_cl_report *report)
{
    unsigned reported = 0;
    for (size_t i = 0; i < xpisect_cl_report_finding_count(report); i++)
        reported |= 1U << xpisect_cl_finding_rule(report, i);
    return reported;
}

Test(cl_properties, both_checks_agree_with_the_definition)
{
    test_random random = random_from(1);
    rule_style style = {&random, &arena, any_paths, XPI_COUNT_OF(any_paths), 2, MOST_DEPTH};
    size_t rounds = random_rounds(500);
    size_t broken_count = 0;
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_clear(&arena);
        const rule *rules[RULE_COUNT] = {rule_draw(&style, 3), rule_draw(&style, 5),
                                         rule_draw(&style, 7)};
        const char *text = print_rules(rules, ~0U);
        use_policy(text);
        config tree = config_draw(&random, 1 + (int)random_below(&random, 30), 3);
        xpi_buffer xml = {.arena = &arena};
        config_print(&xml, &tree, 0);
        unsigned broken = broken_rules(rules, &tree);
        broken_count += (size_t)__builtin_popcount(broken);
        for (int via_ctl = 0; via_ctl < 2; via_ctl++) {
            const xpisect_cl_report *report = check(xpi_buffer_text(&xml), via_ctl);
            cr_assert_eq(answer_of(report), broken ? XPISECT_NO : XPISECT_YES, "%s%s", text,
                         xml.bytes);
            cr_assert_eq(reported_rules(report), broken, "%s%s", text, xml.bytes);
        }
    }
    cr_assert(broken_count > rounds && broken_count < 2 * rounds, "%zu", broken_count);
}

Test(cl_properties, a_universal_rule_lists_just_the_values_that_break_it)
{
    test_random random = random_from(2);
    rule_style style = {&random, &arena, any_paths, XPI_COUNT_OF(any_paths), 2, 3};
    for (size_t round = 0, rounds = random_rounds(300); round < rounds; round++) {
        xpi_arena_clear(&arena);
        const rule *drawn = rule_draw(&style, 5);
        if (drawn->form != 'A')
            continue;
        use_policy(print_rules(&drawn, 1));
        config tree = config_draw(&random, 25, 3);
        xpi_buffer xml = {.arena = &arena};
        config_print(&xml, &tree, 0);
        const xpisect_cl_report *report = check(xpi_buffer_text(&xml), false);
        bool is_listed[3] = {false};
        const char *value = NULL;
        for (size_t i = 0; xpisect_cl_finding_binding(report, i, 0, NULL, &value, NULL, NULL); i++)
            is_listed[*value - '0'] = true;
        for (int i = 0; i < 3; i++) {
            const rule is_that_value = {.form = '=', .left = FIRST_VARIABLE, .right = i};
            const rule body = {.form = '>', .first = &is_that_value, .second = drawn->first};
            rule narrowed = *drawn;
            narrowed.first = &body;
            cr_assert_eq(is_listed[i], !rule_holds(&narrowed, &tree), "round %zu", round);
        }
    }
}

static config small_config(int number)
{
    config tree = {.count = 1};
    for (int value = 0; value < 2; value++) {
        int children = number % 17 - 1;
        number /= 17;
        int parent = tree.count;
        if (children >= 0)
            config_add(&tree, 0, 'a', value);
        for (int bit = 0; children >= 0 && bit < 4; bit++)
            if (children >> bit & 1)
                config_add(&tree, parent, "ab"[bit / 2], bit % 2);
    }
    for (int value = 0; value < 2; value++)
        if (number >> value & 1)
            config_add(&tree, 0, 'b', value);
    return tree;
}

/* Bit n says whether some small configuration satisfies the rules whose bits make n. */
static unsigned satisfiable_sets(const rule *const *rules)
{
    unsigned sets = 0;
    for (int number = 0; number < SMALL_CONFIG_COUNT && sets != 0xFF; number++) {
        config tree = small_config(number);
        unsigned broken = broken_rules(rules, &tree);
        for (unsigned set = 0; set < 1U << RULE_COUNT; set++)
            sets |= (unsigned)!(set & broken) << set;
    }
    return sets;
}

/* `is_exact`: the small configurations are all that matter. */
static xpisect_answer check_satisfiability(const rule *const *rules, unsigned sets, bool is_exact,
                                           bool via_ctl)
{
    const char *text = print_rules(rules, ~0U);
    use_policy(text);
    const xpisect_cl_report *report = satisfy(2, via_ctl);
    const xpisect_result *result = xpisect_cl_report_result(report);
    if (answer_of(report) == XPISECT_YES) {
        config witness = config_read(xpisect_result_witness_xml(result));
        cr_assert_eq(broken_rules(rules, &witness), 0, "%s", text);
        cr_assert(!is_exact || sets == 0xFF, "%s", text);
        return XPISECT_YES;
    }
    cr_assert_eq(answer_of(report), XPISECT_NO, "%s", text);
    unsigned core = reported_rules(report);
    cr_assert(core && !(sets >> core & 1) && xpisect_result_core_is_minimal(result), "%s", text);
    for (unsigned bit = 1; is_exact && bit <= core; bit *= 2)
        cr_assert(!(core & bit) || (sets >> (core - bit) & 1), "%s", text);
    if (xpisect_cl_report_covers_every_domain(report)) {
        use_policy(print_rules(rules, core));
        cr_assert_eq(answer_of(satisfy(5, false)), XPISECT_NO, "%s", text);
    }
    return XPISECT_NO;
}

static void check_random_policies(const char *const *paths, size_t path_count, uint64_t seed)
{
    test_random random = random_from(seed);
    size_t rounds = random_rounds(paths == shallow_paths ? 80 : 40);
    size_t refuted = 0;
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_clear(&arena);
        rule_style style = {&random,
                            &arena,
                            paths,
                            path_count,
                            1 + (int)(round % 2),
                            2 + (paths == shallow_paths && round % 5 == 0)};
        const rule *rules[RULE_COUNT] = {rule_draw(&style, 2), rule_draw(&style, 3),
                                         rule_draw(&style, 4)};
        unsigned sets = satisfiable_sets(rules);
        xpisect_answer answer = check_satisfiability(rules, sets, paths == shallow_paths, false);
        cr_assert_eq(check_satisfiability(rules, sets, paths == shallow_paths, true), answer,
                     "round %zu", round);
        refuted += answer == XPISECT_NO;
    }
    cr_assert(refuted > rounds / 10 && refuted < rounds * 9 / 10, "%zu", refuted);
}

Test(cl_properties, both_routes_of_sat_agree_with_all_small_configurations)
{
    check_random_policies(shallow_paths, XPI_COUNT_OF(shallow_paths), 3);
}

Test(cl_properties, both_routes_of_sat_agree_where_paths_have_stars)
{
    check_random_policies(any_paths, XPI_COUNT_OF(any_paths), 4);
}
