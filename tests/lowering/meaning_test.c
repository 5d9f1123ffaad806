/* Reads lowered terms off random trees, and compares them with the evaluator. No engine is used. */
#include "tests/support/brute_force.h"
#include "xpath/formula/finishing.h"
#include "xpath/formula/lowering.h"
#include "xpath/model/xml_write.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

#include <criterion/criterion.h>

typedef uint64_t node_set;

typedef struct {
    xpi_arena *arena;
    const xpi_lowered *lowered;
    xpi_node *nodes[64];
    size_t count;
    xpi_environment environment; /* its context is the question's */
    node_set along[XPI_AXIS_PRECEDING + 1][64];
} reading;

static node_set only(const xpi_node *node)
{
    return UINT64_C(1) << node->order;
}

static node_set nodes_of(xpi_sequence items)
{
    node_set nodes = 0;
    for (size_t i = 0; i < items.count; i++)
        nodes |= items.items[i].type == XPI_VALUE_NODE ? only(items.items[i].node) : 0;
    return nodes;
}

static xpi_evaluation evaluate_at(const reading *self, const xpi_expr *expr, xpi_node *node)
{
    xpi_environment environment = self->environment;
    environment.context = node;
    return xpi_evaluate(self->arena, expr, &environment);
}

static void load_tree(reading *self, xpi_node *root)
{
    self->count = 0;
    for (xpi_node *node = root; node; node = xpi_node_following(node, root))
        self->nodes[self->count++] = node;
    for (xpi_axis axis = 0; axis <= XPI_AXIS_PRECEDING; axis++)
        for (size_t i = 0; i < self->count && axis != XPI_AXIS_NAMESPACE; i++)
            self->along[axis][i] = nodes_of(
                evaluate_at(self, xpi_build_any_step(self->arena, axis), self->nodes[i]).value);
}

/* With `upper`, whether it may hold; otherwise whether it must. */
static bool atom_holds(const reading *self, const xpi_atom *atom, xpi_node *node, bool upper)
{
    const xpi_value_test *test = atom->value;
    const xpi_term *term = self->lowered->notes->atoms.items[atom->number]->term;
    if (!term) {
        const char *local = node->name.local ? node->name.local : "";
        const char *text = test->subject == XPI_OF_NODE  ? xpi_value_of_node(self->arena, node)
                           : test->subject >= XPI_OF_URI ? ""
                                                         : local;
        return xpi_text_passes(self->arena, text, test, self->environment.version);
    }
    if (test || (term->role != XPI_TERM_TRUTH && term->role != XPI_TERM_MEMBER) ||
        (xpi_expr_reads(term->expr) & (XPI_READS_POSITION | XPI_READS_SIZE | XPI_READS_CURRENT)))
        return upper;
    bool is_member = term->role == XPI_TERM_MEMBER;
    xpi_evaluation result = evaluate_at(
        self, is_member ? term->expr : xpi_build_boolean(self->arena, term->expr), node);
    if (result.status != XPI_EVAL_OK)
        return upper;
    return is_member ? (nodes_of(result.value) & only(node)) != 0 : result.value.items[0].boolean;
}

static node_set reached(const reading *self, const xpi_nav *nav, xpi_node *from, bool upper);

static bool holds(const reading *self, const xpi_cond *cond, xpi_node *node, bool upper);

static node_set those_where(const reading *self, node_set nodes, const xpi_cond *cond, bool upper)
{
    for (size_t i = 0; i < self->count; i++)
        if ((nodes >> i & 1) && !holds(self, cond, self->nodes[i], upper))
            nodes &= ~only(self->nodes[i]);
    return nodes;
}

static bool join_holds(const reading *self, const xpi_cond *cond, xpi_node *node, bool upper)
{
    node_set left = reached(self, cond->join.left, node, upper);
    node_set right = reached(self, cond->join.right, node, upper);
    for (size_t i = 0; i < self->count; i++)
        for (size_t j = 0; (left >> i & 1) && j < self->count; j++)
            if ((right >> j & 1) && xpi_same_text(xpi_value_of_node(self->arena, self->nodes[i]),
                                                  xpi_value_of_node(self->arena, self->nodes[j])) ==
                                        (cond->join.relation == XPI_EQUAL))
                return true;
    return false;
}

static bool holds(const reading *self, const xpi_cond *cond, xpi_node *node, bool upper)
{
    if (node->kind & cond->excluded_kinds)
        return false;
    switch (cond->kind) {
    case XPI_COND_AND:
    case XPI_COND_OR:
        for (size_t i = 0; i < cond->part_count; i++)
            if (holds(self, cond->parts[i], node, upper) == (cond->kind == XPI_COND_OR))
                return cond->kind == XPI_COND_OR;
        return cond->kind == XPI_COND_AND;
    case XPI_COND_NOT:
        return !holds(self, cond->parts[0], node, !upper);
    case XPI_COND_TEST:
        return xpi_node_passes(node, &cond->test);
    case XPI_COND_EXISTS:
        return reached(self, cond->path, node, upper) != 0;
    case XPI_COND_AT_LEAST:
        return __builtin_popcountll(those_where(self, self->along[cond->counted.axis][node->order],
                                                cond->counted.condition, upper)) >=
               (int)cond->counted.count;
    case XPI_COND_ATOM:
        return atom_holds(self, cond->atom, node, upper);
    case XPI_COND_JOIN:
        return join_holds(self, cond, node, upper);
    case XPI_COND_BOUNDS:
        break;
    }
    return holds(self, cond->parts[upper], node, upper);
}

static node_set nearest(const reading *self, const xpi_nav *nav, xpi_node *node, bool upper)
{
    xpi_axis axis = nav->nearest.axis;
    node_set found = 0;
    node_set candidates = self->along[axis][node->order];
    do {
        node = axis == XPI_AXIS_ANCESTOR            ? node->parent
               : axis == XPI_AXIS_FOLLOWING_SIBLING ? node->next
                                                    : node->previous;
        if (!node || !(candidates & only(node)))
            break;
        found |= holds(self, nav->nearest.condition, node, upper) ? only(node) : 0;
    } while (!holds(self, nav->nearest.condition, node, !upper));
    return found;
}

static node_set reached_by_chain(const reading *self, const xpi_nav *nav, xpi_node *from,
                                 bool upper)
{
    node_set nodes = nav->kind == XPI_NAV_SEQUENCE ? only(from) : 0;
    for (size_t i = 0; i < nav->part_count; i++) {
        if (nav->kind == XPI_NAV_SEQUENCE) {
            node_set next = 0;
            for (size_t j = 0; j < self->count; j++)
                next |= nodes >> j & 1 ? reached(self, nav->parts[i], self->nodes[j], upper) : 0;
            nodes = next;
        } else if (i == 0 || nav->kind == XPI_NAV_UNION) {
            nodes |= reached(self, nav->parts[i], from, upper);
        } else if (nav->kind == XPI_NAV_INTERSECT) {
            nodes &= reached(self, nav->parts[i], from, upper);
        } else {
            nodes &= ~reached(self, nav->parts[i], from, !upper);
        }
    }
    return nodes;
}

static node_set reached(const reading *self, const xpi_nav *nav, xpi_node *from, bool upper)
{
    node_set nodes = 0;
    if (nav->kind == XPI_NAV_STEP)
        nodes = self->along[nav->step.axis][from->order];
    else if (nav->kind == XPI_NAV_FILTER)
        nodes = those_where(self, only(from), nav->condition, upper);
    else if (nav->kind == XPI_NAV_TOP || nav->kind == XPI_NAV_START)
        nodes = only(nav->kind == XPI_NAV_TOP ? self->nodes[0] : self->environment.context);
    else if (nav->kind == XPI_NAV_ANYWHERE)
        nodes = (UINT64_C(1) << self->count) - 1;
    else if (nav->kind == XPI_NAV_NEAREST)
        nodes = nearest(self, nav, from, upper);
    else if (nav->kind == XPI_NAV_BOUNDS)
        nodes = reached(self, nav->parts[upper], from, upper);
    else
        nodes = reached_by_chain(self, nav, from, upper);
    for (size_t i = 0; i < self->count; i++)
        if ((self->nodes[i]->kind & nav->excluded_kinds) ||
            (nav->kind == XPI_NAV_STEP && !xpi_node_passes(self->nodes[i], &nav->step.test)))
            nodes &= ~only(self->nodes[i]);
    return nodes;
}

/* The widest case about the context node's tree. */
static const xpi_nav *goal_of(const xpi_lowered *lowered)
{
    size_t index = lowered->cases.count - 1;
    while (xpi_nav_is_identity(lowered->cases.items[index].context))
        index--;
    return lowered->cases.items[index].goal;
}

/* Returns how many selections were not empty. */
static size_t check_query(reading *self, const test_case *asked, bool must_be_exact)
{
    xpi_lowered lowered = xpi_lower(self->arena, &asked->question);
    self->lowered = &lowered;
    cr_assert(!must_be_exact || lowered.approximated.count == 0, "%s is not exact", asked->text);
    bool has_variable = strstr(asked->text, "$v");
    size_t selections = 0;
    for (size_t i = 0; i < self->count; i++) {
        xpi_node *context = self->environment.context = self->nodes[i];
        xpi_evaluation result = evaluate_at(self, asked->question.queries[0], context);
        if (result.status != XPI_EVAL_OK)
            continue;
        node_set selected = nodes_of(result.value);
        node_set upper = reached(self, goal_of(&lowered), context, true);
        node_set lower = reached(self, goal_of(&lowered), context, false);
        bool is_exact = lowered.approximated.count == 0 && !has_variable;
        if ((selected & ~upper) || (lower & ~selected) || (is_exact && lower != upper)) {
            xpi_buffer goal = {.arena = self->arena};
            xpi_nav_print(&goal, goal_of(&lowered));
            cr_assert_fail("%s, version %d, from %s in %s selects %lx, not %lx to %lx: %s",
                           asked->text, self->environment.version,
                           xpi_node_path(self->arena, context),
                           xpi_xml_text(self->arena, self->nodes[0]), selected, lower, upper,
                           xpi_buffer_text(&goal));
        }
        selections += selected != 0;
    }
    return selections;
}

static void check_family(test_family family, bool must_be_exact)
{
    xpi_arena arena;
    xpi_arena_init(&arena, NULL);
    test_random random = random_from(family);
    reading self = {.arena = &arena};
    size_t selections = 0;
    for (size_t round = 0; round < random_rounds(36); round++) {
        xpi_trees trees = round % 3 == 0 ? XPI_TREES_ANY : XPI_TREES_DOCUMENTS;
        self.environment.version = round % 2 ? XPI_XPATH_1 : XPI_XPATH_3;
        load_tree(&self, random_tree(&arena, &random, trees, 16));
        for (size_t i = 0; i < 25; i++) {
            const char *queries[] = {random_query(&arena, &random, family), NULL};
            test_case asked =
                parse_case(&arena, XPI_ASK_INTERSECT, queries, NULL, family == FAMILY_PATTERNS);
            asked.question.world.trees = trees;
            asked.question.world.version = i % 2 ? self.environment.version : XPI_XPATH_BOTH;
            self.environment.variables = sample_variables(&arena, self.nodes[0], round + i);
            selections += check_query(&self, &asked, must_be_exact);
        }
        xpi_arena_clear(&arena);
    }
    cr_assert_gt(selections, 200);
    xpi_arena_destroy(&arena);
}

Test(meaning, navigation_values_and_indices_are_exact)
{
    check_family(FAMILY_NEGATION, true);
    check_family(FAMILY_VALUES, true);
    check_family(FAMILY_POSITION, true);
}

Test(meaning, counts_lie_between_their_bounds)
{
    check_family(FAMILY_COUNTS, false);
}

Test(meaning, strings_lie_between_their_bounds)
{
    check_family(FAMILY_STRINGS, false);
}

Test(meaning, joins_lie_between_their_bounds)
{
    check_family(FAMILY_JOINS, false);
}

Test(meaning, opaque_expressions_lie_between_their_bounds)
{
    check_family(FAMILY_OPAQUE, false);
}

Test(meaning, binding_forms_lie_between_their_bounds)
{
    check_family(FAMILY_FORMS, false);
}

Test(meaning, patterns_lie_between_their_bounds)
{
    check_family(FAMILY_PATTERNS, false);
}
