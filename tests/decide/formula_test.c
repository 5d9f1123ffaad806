/* Conjunctions of atoms, against every small tree. The trees here are arrays of parents in
 * preorder, so they share nothing with the product's. */
#include "tests/decide/fixture.h"

enum {
    MOST_NODES = 5,
    MOST_VARIABLES = 4,
    MOST_ATOMS = 9,
    LARGEST_WITNESS = 64
};

typedef enum {
    DISTINCT,
    CHILD,
    DESCENDANT,
    BEFORE,
    NEXT,
    SIBLING,
    ROOT,
    LEAF,
    FIRST,
    LAST,
    LABEL,
    ATOM_KINDS
} atom_kind;

static const char *const atom_names[] = {"distinct",       "child", "descendant-or-self",
                                         "before-or-self", "next",  "following-sibling-or-self",
                                         "root",           "leaf",  "first",
                                         "last",           "label"};

typedef struct {
    atom_kind kind;
    int x, y; /* for LABEL, y is the label */
} atom;

typedef struct {
    atom atoms[MOST_ATOMS];
    int count;
} formula;

typedef struct {
    int parents[LARGEST_WITNESS];
    int count;
} tree;

static bool has_child_between(const tree *shape, int parent, int after, int before)
{
    for (int node = after + 1; node < before; node++)
        if (shape->parents[node] == parent)
            return true;
    return false;
}

static bool atom_holds(const tree *shape, atom_kind kind, int x, int y)
{
    const int *parents = shape->parents;
    switch (kind) {
    case DISTINCT:
        return x != y;
    case CHILD:
        return parents[y] == x;
    case DESCENDANT:
        while (y > x)
            y = parents[y];
        return x == y;
    case BEFORE:
        return x <= y;
    case NEXT:
        return x < y && parents[x] == parents[y] && !has_child_between(shape, parents[x], x, y);
    case SIBLING:
        return x <= y && parents[x] == parents[y];
    case ROOT:
        return x == 0;
    case LEAF:
        return !has_child_between(shape, x, x, shape->count);
    case FIRST:
        return !has_child_between(shape, parents[x], -1, x);
    case LAST:
        return !has_child_between(shape, parents[x], x, shape->count);
    default:
        return true;
    }
}

static bool holds(const formula *atoms, const tree *shape, const int *nodes)
{
    for (const atom *a = atoms->atoms; a < atoms->atoms + atoms->count; a++) {
        if (!atom_holds(shape, a->kind, nodes[a->x], nodes[a->y]))
            return false;
        for (const atom *b = atoms->atoms; a->kind == LABEL && b < a; b++)
            if (b->kind == LABEL && nodes[a->x] == nodes[b->x] && a->y != b->y)
                return false;
    }
    return true;
}

static bool holds_somewhere(const formula *atoms, const tree *shape, int *nodes, int variable)
{
    if (variable == MOST_VARIABLES)
        return holds(atoms, shape, nodes);
    for (nodes[variable] = 0; nodes[variable] < shape->count; nodes[variable]++)
        if (holds_somewhere(atoms, shape, nodes, variable + 1))
            return true;
    return false;
}

static bool has_small_model(const formula *atoms, tree shape)
{
    int nodes[MOST_VARIABLES];
    if (holds_somewhere(atoms, &shape, nodes, 0))
        return true;
    int last = shape.count++ - 1;
    for (int parent = last; parent >= 0 && shape.count <= MOST_NODES;
         parent = shape.parents[parent]) {
        shape.parents[last + 1] = parent;
        if (has_small_model(atoms, shape))
            return true;
    }
    return false;
}

static formula random_formula(test_random *random)
{
    formula drawn = {.count = 2 + (int)random_below(random, MOST_ATOMS - 1)};
    for (atom *a = drawn.atoms; a < drawn.atoms + drawn.count; a++) {
        a->kind = (atom_kind)random_below(random, random_chance(random, 30) ? ROOT : ATOM_KINDS);
        a->x = (int)random_below(random, MOST_VARIABLES);
        a->y = (a->x + 1 + (int)random_below(random, MOST_VARIABLES - 1)) % MOST_VARIABLES;
        a->y = a->kind == LABEL ? a->y % 2 : a->y;
    }
    return drawn;
}

static const char *text_of(xpi_arena *arena, const formula *atoms)
{
    xpi_buffer out = {.arena = arena};
    for (const atom *a = atoms->atoms; a < atoms->atoms + atoms->count; a++) {
        xpi_appendf(&out, "%s(v%d", atom_names[a->kind], a->x);
        if (a->kind < ROOT || a->kind == LABEL)
            xpi_appendf(&out, ", %c%d", a->kind == LABEL ? 'l' : 'v', a->y);
        xpi_append(&out, "), ");
    }
    return xpi_buffer_text(&out);
}

TestSuite(formula, .init = set_up, .fini = tear_down);

static xpi_answer ask(const char *text, xpi_engine engine, bool skips_core)
{
    xpi_answer answer;
    xpi_error error = {0};
    xpi_effort effort = {.engine = engine, .skips_core = skips_core};
    cr_assert(
        xpi_decide_formula(test_decider, &test_arena, text, strlen(text), &effort, &answer, &error),
        "%s: %s", text, error.message);
    return answer;
}

static bool witness_holds(const formula *atoms, const xpi_witness *witness)
{
    tree shape = {.count = 0};
    xpi_node *top = witness->root->first_child;
    for (xpi_node *node = top; node; node = xpi_node_following(node, top))
        shape.parents[shape.count++] = (int)node->parent->order - 1;
    int nodes[MOST_VARIABLES] = {0};
    const char *labels[MOST_VARIABLES] = {0};
    for (size_t i = 0; i < witness->variables.count; i++) {
        const xpi_variable_value *variable = &witness->variables.items[i];
        nodes[variable->name.local[1] - '0'] = (int)variable->value.items[0].node->order - 1;
        labels[variable->name.local[1] - '0'] = variable->value.items[0].node->name.local;
    }
    for (const atom *a = atoms->atoms; a < atoms->atoms + atoms->count; a++)
        if (a->kind == LABEL && !xpi_same_text(labels[a->x], a->y ? "l1" : "l0"))
            return false;
    return holds(atoms, &shape, nodes);
}

static void compare_with_small_trees(xpi_engine engine, size_t rounds)
{
    test_random random = random_from(11 + engine);
    size_t refuted = 0;
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_mark mark = xpi_arena_save(&test_arena);
        formula atoms = random_formula(&random);
        const char *text = text_of(&test_arena, &atoms);
        xpi_answer answer = ask(text, engine, true);
        if (answer.found == XPI_FOUND_WITNESS) {
            cr_assert(witness_holds(&atoms, &answer.witness), "false witness: %s", text);
        } else {
            cr_assert_eq(answer.found, XPI_FOUND_NONE, "undecided: %s", text);
            cr_assert_not(has_small_model(&atoms, (tree){{-1}, 1}), "false proof: %s", text);
            refuted++;
        }
        xpi_arena_rewind(&test_arena, mark);
    }
    cr_assert(refuted > rounds / 10 && refuted < rounds - rounds / 10);
}

Test(formula, rewriting_agrees_with_small_trees)
{
    compare_with_small_trees(XPI_ENGINE_REWRITE, random_rounds(1500));
}

Test(formula, sat_agrees_with_small_trees)
{
    compare_with_small_trees(XPI_ENGINE_SAT, random_rounds(200));
}

Test(formula, z3_agrees_with_small_trees)
{
    compare_with_small_trees(XPI_ENGINE_Z3, random_rounds(60));
}

static const char *core_without(const char *text, const xpi_core *core, size_t left_out)
{
    xpi_buffer out = {.arena = &test_arena};
    xpi_append(&out, "same(v0, v0), ");
    for (size_t i = 0; i < core->parts.count; i++) {
        xpi_span span = core->parts.items[i].span;
        if (i != left_out)
            xpi_appendf(&out, "%.*s, ", (int)(span.end - span.start), text + span.start);
    }
    return xpi_buffer_text(&out);
}

Test(formula, a_core_clashes_and_no_part_of_it_does)
{
    test_random random = random_from(5);
    for (size_t round = 0; round < random_rounds(300); round++) {
        formula atoms = random_formula(&random);
        const char *text = text_of(&test_arena, &atoms);
        xpi_answer answer = ask(text, XPI_ENGINE_AUTO, false);
        size_t count = answer.core.parts.count;
        for (size_t i = 0; answer.found == XPI_FOUND_NONE && i <= count; i++)
            cr_assert_eq(ask(core_without(text, &answer.core, i), XPI_ENGINE_AUTO, true).found,
                         i < count ? XPI_FOUND_WITNESS : XPI_FOUND_NONE, "%s", text);
    }
}

Test(formula, the_cases_that_the_papers_rules_leave_open)
{
    cr_assert_eq(ask("x ◁* z, x →* z, x ≉ z", XPI_ENGINE_REWRITE, true).found, XPI_FOUND_NONE);
    cr_assert_eq(ask("p ◁+ x, p ◁+ y, x ≉ y, fst(x), fst(y)", XPI_ENGINE_REWRITE, true).found,
                 XPI_FOUND_WITNESS);
    cr_assert_eq(ask("x → y, x ≺ z, z ≺ y, leaf(x)", XPI_ENGINE_REWRITE, true).found,
                 XPI_FOUND_NONE);
    cr_assert_eq(ask("x → y, x ≺ z, z ≺ y", XPI_ENGINE_REWRITE, true).found, XPI_FOUND_WITNESS);
}

Test(formula, errors_have_a_place)
{
    static const struct {
        const char *text, *message;
        uint32_t offset;
    } cases[] = {{"", "expected an atom", 0},
                 {"child(x)", "expected ','", 7},
                 {"child(x, y), parent(x, y)", "unknown atom", 13},
                 {"label(x, 1)", "expected a label", 9},
                 {"leaf(x) and # more\n", "but the formula ends", 11}};
    for (size_t i = 0; i < XPI_COUNT_OF(cases); i++) {
        xpi_answer answer;
        xpi_error error = {0};
        cr_assert_not(xpi_decide_formula(test_decider, &test_arena, cases[i].text,
                                         strlen(cases[i].text), &(xpi_effort){0}, &answer, &error));
        cr_assert(strstr(error.message, cases[i].message), "%s", error.message);
        cr_assert_eq(error.span.start, cases[i].offset, "%s", cases[i].text);
    }
}
