/* Both solver engines against the meaning of a formula. A model is checked outright. A refutation
 * must be shared by the other engine, and by a search of all small trees; and since formulas are
 * mostly drawn true of a larger tree, an engine that loses models is caught there too. */
#include "encodings/clmodel/clmodel.h"
#include "encodings/order/order.h"
#include "tests/solvers/small_trees.h"
#include "xpath/formula/values.h"

#include <criterion/criterion.h>

enum {
    STEP_COUNT = 64,
    AMPLE_WORK = 1000000000
};

typedef enum {
    CHENEY, /* elements, and all the relations */
    KINDS,  /* all the kinds, and the relations that XPath is lowered to */
    VALUES  /* those, with facts and joins */
} vocabulary;

typedef struct {
    test_random *random;
    vocabulary dialect;
    small_tree tree;
    int places[MOST_VARIABLES];
    uint32_t variable_count;
    size_t steps_used;
} drawing;

static xpi_arena arena;
static xpi_order_solver *z3;
static xpi_expr steps[STEP_COUNT];
static const xpi_atom opaque[] = {{.number = 0}, {.number = 1}};

static void set_up(void)
{
    xpi_arena_init(&arena, NULL);
    z3 = xpi_order_solver_new(&arena);
}

static void tear_down(void)
{
    xpi_arena_destroy(&arena);
}

TestSuite(engines, .init = set_up, .fini = tear_down);

static xpi_outcome solve(bool with_z3, const xpi_tree_formula *formula, int64_t work,
                         xpi_node **nodes)
{
    xpi_budget budget = xpi_budget_of(work, 0);
    return with_z3 ? xpi_order_solve(z3, &arena, formula, &budget, nodes)
                   : xpi_clmodel_solve(&arena, formula, &budget, nodes);
}

static void relate(xpi_conjunction *body, xpi_constraint_kind kind, xpi_variable x, xpi_variable y)
{
    XPI_PUSH(&arena, &body->constraints, (xpi_constraint){.kind = kind, .x = x, .y = y});
}

static void test(xpi_conjunction *body, xpi_variable x, xpi_kinds kinds, xpi_name name)
{
    relate(body, XPI_IS_TEST, x, x);
    body->constraints.items[body->constraints.count - 1].test = (xpi_node_test){kinds, name};
}

static xpi_node_test draw_test(drawing *self)
{
    static const xpi_kinds named[] = {XPI_KIND_ELEMENT, XPI_KIND_ATTRIBUTE,
                                      XPI_KIND_ELEMENT | XPI_KIND_ATTRIBUTE};
    if (self->dialect != CHENEY && random_chance(self->random, 40))
        return (xpi_node_test){.kinds =
                                   (xpi_kinds)random_below(self->random, XPI_KINDS_MODELLED + 1)};
    xpi_node_test drawn = {self->dialect == CHENEY ? XPI_KIND_ELEMENT
                                                   : RANDOM_PICK(self->random, named),
                           RANDOM_PICK(self->random, small_names)};
    if (random_chance(self->random, 25))
        *(random_chance(self->random, 50) ? &drawn.name.local : &drawn.name.uri) = NULL;
    return drawn;
}

static xpi_constraint draw_constraint(drawing *self)
{
    static const xpi_constraint_kind kinds[] = {
        XPI_IS_BEFORE,  XPI_IS_NEXT,       XPI_IS_LEAF,       XPI_IS_FIRST,      XPI_IS_LAST,
        XPI_IS_SAME,    XPI_IS_DISTINCT,   XPI_IS_CHILD,      XPI_IS_CHILD,      XPI_IS_DESCENDANT,
        XPI_IS_SIBLING, XPI_IS_TEST,       XPI_IS_TEST,       XPI_IS_TEST,       XPI_IS_FACT,
        XPI_IS_FACT,    XPI_IS_SAME_VALUE, XPI_IS_SAME_VALUE, XPI_IS_OTHER_VALUE};
    static const size_t first[] = {[CHENEY] = 0, [KINDS] = 5, [VALUES] = 5};
    static const size_t count[] = {[CHENEY] = 12, [KINDS] = 9, [VALUES] = 14};
    test_random *random = self->random;
    xpi_constraint drawn = {
        .kind = kinds[first[self->dialect] + random_below(random, count[self->dialect])]};
    drawn.x = (xpi_variable)random_below(random, self->variable_count);
    drawn.y = (xpi_variable)random_below(random, self->variable_count);
    if (drawn.kind >= XPI_IS_LEAF && drawn.kind <= XPI_IS_FACT)
        drawn.y = drawn.x;
    if (drawn.kind == XPI_IS_TEST) {
        drawn.test = draw_test(self);
        drawn.source = &steps[self->steps_used++ % STEP_COUNT];
    } else if (drawn.kind == XPI_IS_FACT) {
        drawn.fact.atom = random_chance(random, 30)
                              ? &RANDOM_PICK(random, opaque)
                              : xpi_atom_for_literal(&arena, RANDOM_PICK(random, small_values));
        drawn.fact.holds = random_chance(random, 60);
    }
    return drawn;
}

/* Adds a constraint; if `is_planted`, one that is true in the drawing's tree. */
static void add_constraint(drawing *self, xpi_conjunction *body, bool is_planted)
{
    for (;;) {
        xpi_constraint drawn = draw_constraint(self);
        bool ends_on_attribute = self->tree.nodes[self->places[drawn.y]].kind == XPI_KIND_ATTRIBUTE;
        if (is_planted && (!constraint_holds(&self->tree, self->places, &drawn) ||
                           (drawn.kind == XPI_IS_SIBLING && ends_on_attribute)))
            continue;
        XPI_PUSH(&arena, &body->constraints, drawn);
        if (drawn.kind == XPI_IS_SIBLING)
            test(body, drawn.y, XPI_KINDS_CHILD | XPI_KIND_DOCUMENT, (xpi_name){0});
        return;
    }
}

static xpi_conjunction draw_conjunction(drawing *self, size_t size, int depth, bool is_planted)
{
    xpi_conjunction body = {0};
    for (size_t i = 0; i < size; i++)
        add_constraint(self, &body, is_planted);
    for (size_t choices = depth ? random_below(self->random, 3) : 0; choices; choices--) {
        xpi_choice choice = {0};
        size_t count = 1 + random_below(self->random, 3);
        size_t planted = random_below(self->random, count);
        for (size_t i = 0; i < count; i++)
            XPI_PUSH(&arena, &choice,
                     draw_conjunction(self, 2, depth - 1, is_planted && i == planted));
        XPI_PUSH(&arena, &body.choices, choice);
    }
    return body;
}

static void check_model(const xpi_tree_formula *formula, const xpi_model *model, xpi_node **nodes,
                        size_t round)
{
    int places[MOST_VARIABLES];
    small_tree tree = small_tree_of(model, nodes, formula->variable_count, places);
    cr_assert(small_tree_is_legal(&tree, formula->trees), "round %zu", round);
    cr_assert(conjunction_holds(&tree, places, &formula->body), "round %zu", round);
    cr_assert(nodes[0] == model->root && nodes[formula->selected] == model->selected);
}

static xpi_conjunction with_used_tests(const xpi_conjunction *body, const xpi_outcome *outcome)
{
    xpi_conjunction kept = {0};
    for (size_t i = 0; i < body->constraints.count; i++) {
        bool is_used = !body->constraints.items[i].source;
        for (size_t j = 0; j < outcome->used_steps.count; j++)
            is_used |= outcome->used_steps.items[j] == body->constraints.items[i].source;
        if (is_used)
            XPI_PUSH(&arena, &kept.constraints, body->constraints.items[i]);
    }
    for (size_t i = 0; i < body->choices.count; i++) {
        xpi_choice choice = {0};
        for (size_t j = 0; j < body->choices.items[i].count; j++)
            XPI_PUSH(&arena, &choice, with_used_tests(&body->choices.items[i].items[j], outcome));
        XPI_PUSH(&arena, &kept.choices, choice);
    }
    return kept;
}

static xpi_verdict check_engines(const xpi_tree_formula *formula, size_t round)
{
    xpi_verdict verdicts[2];
    for (int with_z3 = 0; with_z3 < 2; with_z3++) {
        xpi_node *nodes[MOST_VARIABLES];
        xpi_outcome outcome = solve(with_z3, formula, AMPLE_WORK, nodes);
        verdicts[with_z3] = outcome.verdict;
        if (outcome.verdict == XPI_MODEL) {
            check_model(formula, &outcome.model, nodes, round);
            continue;
        }
        cr_assert_eq(outcome.verdict, XPI_REFUTED, "round %zu, z3 %d", round, with_z3);
        xpi_tree_formula core = *formula;
        core.body = with_used_tests(&formula->body, &outcome);
        cr_assert_eq(solve(false, &core, AMPLE_WORK, NULL).verdict, XPI_REFUTED, "round %zu",
                     round);
    }
    cr_assert_eq(verdicts[0], verdicts[1], "round %zu", round);
    return verdicts[0];
}

static void check_dialect(vocabulary dialect, uint64_t seed)
{
    test_random random = random_from(seed);
    size_t rounds = random_rounds(35);
    size_t refuted = 0;
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_mark mark = xpi_arena_save(&arena);
        xpi_tree_formula formula = {.variable_count = 3 + (uint32_t)random_below(&random, 5),
                                    .selected = 1,
                                    .is_exact = true,
                                    .has_joins = dialect == VALUES};
        formula.trees = random_chance(&random, 60) ? XPI_TREES_DOCUMENTS : XPI_TREES_ANY;
        drawing self = {
            .random = &random, .dialect = dialect, .variable_count = formula.variable_count};
        self.tree = small_tree_draw(&random, 3 + (int)random_below(&random, 7), formula.trees,
                                    dialect == CHENEY);
        for (xpi_variable x = 1; x < formula.variable_count; x++)
            self.places[x] = (int)random_below(&random, (size_t)self.tree.count);
        formula.body = draw_conjunction(&self, 3 + random_below(&random, 18), 2, true);
        for (xpi_variable x = 0; dialect == CHENEY && x < formula.variable_count; x++)
            test(&formula.body, x, XPI_KINDS_PARENT, (xpi_name){0});
        cr_assert_eq(check_engines(&formula, round), XPI_MODEL, "round %zu", round);

        add_constraint(&self, &formula.body, false);
        add_constraint(&self, &formula.body, false);
        if (check_engines(&formula, round) == XPI_REFUTED) {
            refuted++;
            if (dialect != VALUES)
                cr_assert_not(
                    has_small_model(&formula, dialect == CHENEY ? 5 : 4, dialect == CHENEY),
                    "round %zu", round);
        }
        xpi_arena_rewind(&arena, mark);
    }
    cr_assert(refuted > rounds / 10 && refuted < rounds, "%zu refuted", refuted);
}

Test(engines, agree_with_the_meaning_of_cheneys_atoms)
{
    check_dialect(CHENEY, 1);
}

Test(engines, agree_with_the_data_model)
{
    check_dialect(KINDS, 2);
}

Test(engines, agree_with_facts_and_joins)
{
    check_dialect(VALUES, 3);
}

static void expect(const xpi_tree_formula *formula, xpi_verdict verdict)
{
    cr_assert_eq(check_engines(formula, 0), verdict);
}

Test(engines, refute_a_descendant_that_is_a_sibling)
{
    xpi_tree_formula formula = {.variable_count = 3, .trees = XPI_TREES_ANY};
    relate(&formula.body, XPI_IS_DESCENDANT, 1, 2);
    relate(&formula.body, XPI_IS_SIBLING, 1, 2);
    expect(&formula, XPI_MODEL);
    relate(&formula.body, XPI_IS_DISTINCT, 1, 2);
    expect(&formula, XPI_REFUTED);
}

Test(engines, find_parents_that_no_variable_names)
{
    xpi_tree_formula formula = {.variable_count = 4};
    for (xpi_variable x = 1; x < 4; x++) {
        relate(&formula.body, XPI_IS_FIRST, x, x);
        relate(&formula.body, XPI_IS_LAST, x, x);
        relate(&formula.body, XPI_IS_LEAF, x, x);
        relate(&formula.body, XPI_IS_DISTINCT, x, x % 3 + 1);
        test(&formula.body, x, XPI_KIND_ELEMENT, small_names[0]);
    }
    expect(&formula, XPI_MODEL);
}

Test(engines, keep_attribute_names_unique_on_one_element_only)
{
    xpi_tree_formula formula = {.variable_count = 4};
    test(&formula.body, 1, XPI_KIND_ATTRIBUTE, small_names[2]);
    test(&formula.body, 2, XPI_KIND_ATTRIBUTE, (xpi_name){.local = "a"});
    relate(&formula.body, XPI_IS_DISTINCT, 1, 2);
    xpi_tree_formula apart = formula;
    relate(&formula.body, XPI_IS_CHILD, 3, 1);
    relate(&formula.body, XPI_IS_CHILD, 3, 2);
    expect(&formula, XPI_MODEL);
    test(&formula.body, 2, XPI_KIND_ATTRIBUTE, (xpi_name){.uri = "urn:n"});
    expect(&formula, XPI_REFUTED);
    apart.body.constraints.capacity = apart.body.constraints.count;
    test(&apart.body, 2, XPI_KIND_ATTRIBUTE, (xpi_name){.uri = "urn:n"});
    expect(&apart, XPI_MODEL);
}

Test(engines, refute_a_choice_without_alternatives)
{
    xpi_tree_formula formula = {.variable_count = 1};
    expect(&formula, XPI_MODEL);
    XPI_PUSH(&arena, &formula.body.choices, (xpi_choice){0});
    expect(&formula, XPI_REFUTED);
}

/* More distinct nodes than there are places for them: hard for any resolution. */
static xpi_tree_formula pigeons(xpi_variable holes)
{
    xpi_tree_formula formula = {.variable_count = 2 * holes + 1};
    for (xpi_variable x = 1; x < holes; x++)
        relate(&formula.body, XPI_IS_CHILD, x - 1, x);
    for (xpi_variable x = holes; x <= 2 * holes; x++) {
        relate(&formula.body, XPI_IS_DESCENDANT, x, holes - 1);
        for (xpi_variable y = holes; y < x; y++)
            relate(&formula.body, XPI_IS_DISTINCT, x, y);
    }
    return formula;
}

Test(engines, stop_at_the_budget_and_work_afterwards)
{
    xpi_tree_formula hard = pigeons(14);
    xpi_tree_formula easy = pigeons(3);
    for (int with_z3 = 0; with_z3 < 2; with_z3++) {
        for (int64_t work = 1; work < 20000000; work *= 60)
            cr_assert_eq(solve(with_z3, &hard, work, NULL).verdict, XPI_OUT_OF_BUDGET);
        cr_assert_eq(solve(with_z3, &easy, AMPLE_WORK, NULL).verdict, XPI_REFUTED);
    }
}

Test(engines, decline_a_formula_that_is_too_large)
{
    xpi_tree_formula formula = {.variable_count = 100000};
    for (int with_z3 = 0; with_z3 < 2; with_z3++) {
        xpi_outcome outcome = solve(with_z3, &formula, AMPLE_WORK, NULL);
        cr_assert_eq(outcome.verdict, XPI_NOT_MINE);
        cr_assert(strstr(outcome.reason, "100001 nodes"));
    }
}

Test(engines, say_why_z3_cannot_be_loaded)
{
    const char *const files[] = {"libxpisect-absent.so", "libm.so.6"};
    const char *const causes[] = {"install the package", "has no function"};
    xpi_tree_formula formula = {.variable_count = 1};
    for (size_t i = 0; i < XPI_COUNT_OF(files); i++) {
        z3 = xpi_order_solver_with_library(&arena, files[i]);
        xpi_outcome outcome = solve(true, &formula, AMPLE_WORK, NULL);
        cr_assert_eq(outcome.verdict, XPI_NOT_MINE);
        cr_assert(strstr(outcome.reason, causes[i]), "%s", outcome.reason);
    }
}
