#include "tests/solvers/small_trees.h"

#include "xpath/formula/values.h"

#include <criterion/criterion.h>

const xpi_name small_names[3] = {{"", "a", NULL}, {"", "b", NULL}, {"urn:n", "a", NULL}};
const char *const small_values[3] = {"p", "q", "r"};

static bool is_within(const small_tree *tree, int top, int node)
{
    while (node > top)
        node = tree->nodes[node].parent;
    return node == top;
}

static int siblings_between(const small_tree *tree, int node, int from, int to)
{
    int count = 0;
    for (int i = from + 1; i < to; i++)
        count += tree->nodes[i].parent == tree->nodes[node].parent;
    return count;
}

/* Whether node `at` may follow those before it. */
static bool may_follow(const small_tree *tree, int at, xpi_trees trees)
{
    const small_node *node = &tree->nodes[at];
    if (at == 0)
        return trees == XPI_TREES_ANY || node->kind == XPI_KIND_DOCUMENT;
    xpi_kind above = tree->nodes[node->parent].kind;
    bool is_outermost = trees == XPI_TREES_DOCUMENTS && above == XPI_KIND_DOCUMENT;
    if (!is_within(tree, node->parent, at - 1) || !(above & XPI_KINDS_PARENT) ||
        node->kind == XPI_KIND_DOCUMENT || (is_outermost && node->kind == XPI_KIND_TEXT) ||
        (node->kind == XPI_KIND_ATTRIBUTE && above != XPI_KIND_ELEMENT))
        return false;
    for (const small_node *other = tree->nodes; other < node; other++) {
        if (other->parent != node->parent)
            continue;
        if (is_outermost && node->kind == XPI_KIND_ELEMENT && other->kind == XPI_KIND_ELEMENT)
            return false;
        if (node->kind == XPI_KIND_ATTRIBUTE &&
            (other->kind != XPI_KIND_ATTRIBUTE ||
             (node->name.local && node->name.uri && xpi_name_equals(node->name, other->name))))
            return false;
    }
    return true;
}

static bool is_complete(const small_tree *tree, xpi_trees trees)
{
    for (int i = 0; i < tree->count; i++)
        if (tree->nodes[i].kind == XPI_KIND_ELEMENT)
            return true;
    return trees == XPI_TREES_ANY;
}

bool small_tree_is_legal(const small_tree *tree, xpi_trees trees)
{
    for (int i = 0; i < tree->count; i++)
        if (!may_follow(tree, i, trees))
            return false;
    return is_complete(tree, trees);
}

static const struct {
    xpi_kind kind;
    int name; /* -1 for none */
} labels[] = {{XPI_KIND_DOCUMENT, -1}, {XPI_KIND_ELEMENT, 0},   {XPI_KIND_ELEMENT, 1},
              {XPI_KIND_ELEMENT, 2},   {XPI_KIND_ATTRIBUTE, 0}, {XPI_KIND_ATTRIBUTE, 1},
              {XPI_KIND_ATTRIBUTE, 2}, {XPI_KIND_TEXT, -1},     {XPI_KIND_COMMENT, -1},
              {XPI_KIND_PI, 0}};

static size_t label_count(bool elements_only)
{
    return elements_only ? 4 : XPI_COUNT_OF(labels);
}

static small_node labelled(int parent, size_t label)
{
    small_node node = {.parent = parent, .kind = labels[label].kind};
    if (labels[label].name >= 0)
        node.name = small_names[labels[label].name];
    return node;
}

small_tree small_tree_draw(test_random *random, int size, xpi_trees trees, bool elements_only)
{
    small_tree tree = {0};
    for (int tries = 0;
         tree.count == 0 || !is_complete(&tree, trees) || (tree.count < size && tries < 20 * size);
         tries++) {
        if (tree.count == size)
            tree.count = 0;
        int parent = tree.count ? (int)random_below(random, (size_t)tree.count) : -1;
        small_node node = labelled(parent, random_below(random, label_count(elements_only)));
        node.value = RANDOM_PICK(random, small_values);
        node.true_atoms = (unsigned)random_below(random, 4);
        node.false_atoms = ~node.true_atoms;
        tree.nodes[tree.count] = node;
        tree.count += may_follow(&tree, tree.count, trees);
    }
    return tree;
}

static bool fact_holds(const small_node *node, const xpi_atom *atom, bool holds)
{
    bool equal = false;
    const char *literal = xpi_atom_string_literal(atom, &equal);
    if (literal)
        return xpi_same_text(literal, node->value) == (equal == holds);
    return (holds ? node->true_atoms & ~node->false_atoms
                  : node->false_atoms & ~node->true_atoms) >>
               atom->number &
           1;
}

bool constraint_holds(const small_tree *tree, const int *places, const xpi_constraint *constraint)
{
    int x = places[constraint->x];
    int y = places[constraint->y];
    if (x < 0 || y < 0)
        return false;
    const small_node *at_x = &tree->nodes[x];
    const small_node *at_y = &tree->nodes[y];
    switch (constraint->kind) {
    case XPI_IS_SAME:
        return x == y;
    case XPI_IS_DISTINCT:
        return x != y;
    case XPI_IS_CHILD:
        return at_y->parent == x;
    case XPI_IS_DESCENDANT:
        return is_within(tree, x, y);
    case XPI_IS_BEFORE:
        return x <= y;
    case XPI_IS_NEXT:
        return x < y && at_x->parent == at_y->parent && siblings_between(tree, x, x, y) == 0;
    case XPI_IS_SIBLING:
        return x <= y && at_x->parent == at_y->parent;
    case XPI_IS_LEAF:
        return x + 1 == tree->count || at_x[1].parent != x;
    case XPI_IS_FIRST:
        return siblings_between(tree, x, -1, x) == 0;
    case XPI_IS_LAST:
        return siblings_between(tree, x, x, tree->count) == 0;
    case XPI_IS_TEST:
        return xpi_node_passes(&(xpi_node){.kind = at_x->kind, .name = at_x->name},
                               &constraint->test);
    case XPI_IS_FACT:
        return fact_holds(at_x, constraint->fact.atom, constraint->fact.holds);
    case XPI_IS_SAME_VALUE:
    case XPI_IS_OTHER_VALUE:
        return at_x->value && at_y->value &&
               xpi_same_text(at_x->value, at_y->value) == (constraint->kind == XPI_IS_SAME_VALUE);
    case XPI_IS_UNCHECKED:
        break;
    }
    return true;
}

/* Takes every constraint on a variable from `known` on as true. */
static bool may_hold(const small_tree *tree, const int *places, const xpi_conjunction *body,
                     xpi_variable known)
{
    for (size_t i = 0; i < body->constraints.count; i++) {
        const xpi_constraint *constraint = &body->constraints.items[i];
        if (constraint->x < known && constraint->y < known &&
            !constraint_holds(tree, places, constraint))
            return false;
    }
    for (size_t i = 0; i < body->choices.count; i++) {
        bool holds = false;
        for (size_t j = 0; !holds && j < body->choices.items[i].count; j++)
            holds = may_hold(tree, places, &body->choices.items[i].items[j], known);
        if (!holds)
            return false;
    }
    return true;
}

bool conjunction_holds(const small_tree *tree, const int *places, const xpi_conjunction *body)
{
    return may_hold(tree, places, body, UINT32_MAX);
}

static bool can_place(const small_tree *tree, const xpi_tree_formula *formula, int *places,
                      xpi_variable known)
{
    if (!may_hold(tree, places, &formula->body, known))
        return false;
    if (known == formula->variable_count)
        return true;
    for (places[known] = 0; places[known] < tree->count; places[known]++)
        if (can_place(tree, formula, places, known + 1))
            return true;
    return false;
}

static bool can_grow(small_tree *tree, const xpi_tree_formula *formula, int size,
                     bool elements_only)
{
    int places[MOST_VARIABLES] = {0};
    int at = tree->count;
    if (at && is_complete(tree, formula->trees) && can_place(tree, formula, places, 1))
        return true;
    for (int parent = at ? 0 : -1; at < size && parent < at; parent++) {
        for (size_t label = 0; label < label_count(elements_only); label++) {
            tree->nodes[at] = labelled(parent, label);
            tree->count = at + 1;
            if (may_follow(tree, at, formula->trees) &&
                can_grow(tree, formula, size, elements_only))
                return true;
        }
    }
    return false;
}

bool has_small_model(const xpi_tree_formula *formula, int size, bool elements_only)
{
    small_tree tree = {0};
    return can_grow(&tree, formula, size, elements_only);
}

small_tree small_tree_of(const xpi_model *model, xpi_node *const *nodes, size_t count, int *places)
{
    small_tree tree = {.count = (int)xpi_tree_number(model->root)};
    cr_assert_leq(tree.count, MOST_NODES);
    for (xpi_node *node = model->root; node; node = xpi_node_following(node, model->root))
        tree.nodes[node->order] =
            (small_node){.parent = node->parent ? (int)node->parent->order : -1,
                         .kind = node->kind,
                         .name = node->name};
    for (size_t i = 0; i < model->facts.count; i++) {
        xpi_fact fact = model->facts.items[i];
        small_node *node = &tree.nodes[fact.node->order];
        bool equal = false;
        const char *literal = xpi_atom_string_literal(fact.atom, &equal);
        if (!literal) {
            *(fact.holds ? &node->true_atoms : &node->false_atoms) |= 1U << fact.atom->number;
        } else if (equal == fact.holds) {
            cr_assert(!node->value || strcmp(node->value, literal) == 0);
            node->value = literal;
        }
    }
    for (size_t x = 0; x < count; x++)
        places[x] = nodes[x] ? (int)nodes[x]->order : -1;
    return tree;
}
