#include "encodings/clmodel/tree.h"

/* The Booleans of a pair of floating nodes x < y. */
enum {
    SAME,
    X_BEFORE,
    Y_BEFORE,
    X_ABOVE,
    Y_ABOVE,
    RELATION_COUNT
};

xpi_cltree *xpi_cltree_new(xpi_arena *arena)
{
    xpi_cltree *tree = XPI_NEW(arena, xpi_cltree);
    tree->arena = arena;
    tree->sat = xpi_sat_new(arena);
    XPI_PUSH(arena, &tree->anchored, (xpi_anchored_node){.is_there = XPI_SAT_TRUE});
    return tree;
}

uint32_t xpi_cltree_anchor(xpi_cltree *tree, uint32_t parent, uint32_t name, uint32_t value)
{
    const uint32_t key[] = {parent, name, value};
    uint32_t number = 1 + (uint32_t)xpi_map_intern(tree->arena, &tree->anchors, key, sizeof key);
    if (number == tree->anchored.count) {
        xpi_anchored_node *above = &tree->anchored.items[parent];
        xpi_anchored_node node = {.parent = parent,
                                  .name = name,
                                  .value = value,
                                  .next_sibling = above->first_child,
                                  .is_there = xpi_sat_variable(tree->sat)};
        above->first_child = number;
        XPI_SAT_CLAUSE(tree->sat, -node.is_there, above->is_there);
        XPI_PUSH(tree->arena, &tree->anchored, node);
    }
    return number;
}

static xpi_literal relations(const xpi_cltree *tree, uint32_t x, uint32_t y)
{
    return tree->first_relation + (xpi_literal)(y * (y - 1) / 2 + x) * RELATION_COUNT;
}

static void state_pair(const xpi_cltree *tree, uint32_t x, uint32_t y)
{
    xpi_literal pair = relations(tree, x, y);
    const xpi_literal order[] = {pair + SAME, pair + X_BEFORE, pair + Y_BEFORE};
    xpi_sat_add(tree->sat, order, XPI_COUNT_OF(order));
    xpi_sat_at_most_one(tree->sat, order, XPI_COUNT_OF(order));
    XPI_SAT_CLAUSE(tree->sat, -(pair + X_ABOVE), pair + X_BEFORE);
    XPI_SAT_CLAUSE(tree->sat, -(pair + Y_ABOVE), pair + Y_BEFORE);
    if (x == 0)
        XPI_SAT_CLAUSE(tree->sat, pair + SAME, pair + X_ABOVE);
    /* Whichever of the three is tried first, the guess is the order of numbering. */
    xpi_sat_prefer(tree->sat, pair + X_BEFORE);
}

void xpi_cltree_float(xpi_cltree *tree, uint32_t count)
{
    tree->scratch = xpi_arena_child(tree->arena);
    tree->first_relation =
        xpi_sat_variables(tree->sat, (size_t)count * (count - 1) / 2 * RELATION_COUNT);
    for (uint32_t y = 1; y < count; y++)
        for (uint32_t x = 0; x < y; x++)
            state_pair(tree, x, y);
}

xpi_literal xpi_cltree_placed(const xpi_cltree *tree, xpi_placed how, uint32_t x, uint32_t y)
{
    if (x == y)
        return how == XPI_PLACED_SAME ? XPI_SAT_TRUE : XPI_SAT_FALSE;
    xpi_literal pair = x < y ? relations(tree, x, y) : relations(tree, y, x);
    if (how == XPI_PLACED_SAME)
        return pair + SAME;
    return pair + (how == XPI_PLACED_BEFORE ? X_BEFORE : X_ABOVE) + (x > y);
}
