#include "tests/automata/navigation.h"

#define BIT(node) ((node_set)1 << (node))

static const char *const locals[] = {"a", "a", "b", "b", "c"};
static const char *const uris[] = {"", "", "", "", "u"};
static const xpi_atom atoms[ATOM_COUNT] = {
    {.number = 0}, {.number = 1}, {.number = 2, .is_global = true}};

bool world_of(world *result, xpi_node *root)
{
    *result = (world){.count = xpi_tree_number(root)};
    if (result->count > MOST_NODES)
        return false;
    for (const xpi_node *node = root; node; node = xpi_node_following(node, root))
        result->nodes[node->order] = node;
    return true;
}

bool world_of_model(world *result, const xpi_model *model)
{
    if (!world_of(result, model->root))
        return false;
    result->start = model->context->order;
    for (size_t i = 0; i < model->facts.count; i++) {
        const xpi_fact *fact = &model->facts.items[i];
        if (fact->holds)
            result->atoms[fact->atom->number] |= fact->node ? BIT(fact->node->order) : ~(node_set)0;
    }
    return true;
}

static bool is_well_placed(const xpi_node *node, xpi_trees trees)
{
    if (!node->parent)
        return trees == XPI_TREES_ANY || node->kind == XPI_KIND_DOCUMENT;
    if (node->kind == XPI_KIND_DOCUMENT || !(node->parent->kind & XPI_KINDS_PARENT))
        return false;
    bool is_prolog = trees == XPI_TREES_DOCUMENTS && node->parent->kind == XPI_KIND_DOCUMENT;
    for (const xpi_node *other = node->previous; other; other = other->previous) {
        if (node->kind == XPI_KIND_ATTRIBUTE && node->name.local && node->name.uri &&
            xpi_name_equals(node->name, other->name))
            return false;
        if (is_prolog && node->kind == XPI_KIND_ELEMENT && other->kind == XPI_KIND_ELEMENT)
            return false;
    }
    if (node->kind == XPI_KIND_TEXT)
        return !is_prolog && !(node->previous && node->previous->kind == XPI_KIND_TEXT);
    return node->kind != XPI_KIND_ATTRIBUTE || node->parent->kind == XPI_KIND_ELEMENT;
}

bool obeys_data_model(const world *in, xpi_trees trees)
{
    bool has_element = false;
    for (size_t i = 0; i < in->count; i++) {
        if (!is_well_placed(in->nodes[i], trees))
            return false;
        has_element |= in->nodes[i]->kind == XPI_KIND_ELEMENT;
    }
    return has_element || trees == XPI_TREES_ANY;
}

static xpi_node *random_node(xpi_arena *arena, test_random *random)
{
    static const xpi_kind kinds[] = {XPI_KIND_ELEMENT,   XPI_KIND_ELEMENT, XPI_KIND_ELEMENT,
                                     XPI_KIND_ELEMENT,   XPI_KIND_ELEMENT, XPI_KIND_ATTRIBUTE,
                                     XPI_KIND_ATTRIBUTE, XPI_KIND_TEXT,    XPI_KIND_COMMENT,
                                     XPI_KIND_PI};
    xpi_node *node = xpi_node_new(arena, RANDOM_PICK(random, kinds), (xpi_name){0});
    if (node->kind & (XPI_KIND_TEXT | XPI_KIND_COMMENT))
        return node;
    node->name.local = RANDOM_PICK(random, locals);
    node->name.uri = node->kind == XPI_KIND_PI ? "" : RANDOM_PICK(random, uris);
    return node;
}

world random_world(xpi_arena *arena, test_random *random, xpi_trees trees, size_t size)
{
    xpi_node *nodes[MOST_NODES] = {xpi_node_new(arena, XPI_KIND_DOCUMENT, (xpi_name){0})};
    size_t count = 1;
    if (trees == XPI_TREES_DOCUMENTS) {
        nodes[count++] = xpi_node_new(arena, XPI_KIND_ELEMENT,
                                      (xpi_name){"", RANDOM_PICK(random, locals), NULL});
        xpi_node_append(nodes[0], nodes[1]);
    } else if (random_chance(random, 60)) {
        nodes[0] = random_node(arena, random);
    }
    for (size_t tries = 0; tries < 4 * size && count < size; tries++) {
        xpi_node *node = random_node(arena, random);
        xpi_node_append(nodes[random_below(random, count)], node);
        if (is_well_placed(node, trees))
            nodes[count++] = node;
        else
            xpi_node_detach(node);
    }
    world result;
    world_of(&result, nodes[0]);
    result.start = random_below(random, count);
    result.atoms[0] = random_below(random, BIT(count));
    result.atoms[1] = random_below(random, BIT(count));
    result.atoms[2] = random_chance(random, 50) ? ~(node_set)0 : 0;
    return result;
}

static bool is_above(const xpi_node *upper, const xpi_node *lower)
{
    return lower->parent && (lower->parent == upper || is_above(upper, lower->parent));
}

static bool is_along(xpi_axis axis, const xpi_node *from, const xpi_node *to)
{
    bool is_content = to->kind != XPI_KIND_ATTRIBUTE;
    bool is_sibling = is_content && from->kind != XPI_KIND_ATTRIBUTE && from->parent == to->parent;
    switch (axis) {
    case XPI_AXIS_SELF:
        return from == to;
    case XPI_AXIS_CHILD:
    case XPI_AXIS_ATTRIBUTE:
        return to->parent == from && is_content == (axis == XPI_AXIS_CHILD);
    case XPI_AXIS_DESCENDANT:
        return is_content && is_above(from, to);
    case XPI_AXIS_DESCENDANT_OR_SELF:
        return from == to || (is_content && is_above(from, to));
    case XPI_AXIS_FOLLOWING_SIBLING:
        return is_sibling && to->order > from->order;
    case XPI_AXIS_PRECEDING_SIBLING:
        return is_sibling && to->order < from->order;
    case XPI_AXIS_FOLLOWING:
        return is_content && to->order > from->order && !is_above(from, to);
    case XPI_AXIS_PRECEDING:
        return is_content && to->order < from->order && !is_above(to, from);
    case XPI_AXIS_PARENT:
        return from->parent == to;
    case XPI_AXIS_ANCESTOR:
        return is_above(to, from);
    case XPI_AXIS_ANCESTOR_OR_SELF:
        return from == to || is_above(to, from);
    case XPI_AXIS_NAMESPACE:
        break;
    }
    return false;
}

static node_set along_where(const world *in, xpi_axis axis, size_t from, const xpi_cond *cond)
{
    node_set result = 0;
    for (size_t to = 0; to < in->count; to++)
        if (is_along(axis, in->nodes[from], in->nodes[to]) && holds_at(in, cond, to))
            result |= BIT(to);
    return result;
}

static node_set reached_from(const world *in, const xpi_nav *nav, size_t from)
{
    node_set result = 0;
    switch (nav->kind) {
    case XPI_NAV_STEP:
        return along_where(in, nav->step.axis, from,
                           &(xpi_cond){.kind = XPI_COND_TEST, .test = nav->step.test});
    case XPI_NAV_FILTER:
        return holds_at(in, nav->condition, from) ? BIT(from) : 0;
    case XPI_NAV_TOP:
        return BIT(0);
    case XPI_NAV_START:
        return BIT(in->start);
    case XPI_NAV_ANYWHERE:
        return ~(node_set)0 >> (MOST_NODES - in->count);
    case XPI_NAV_NEAREST:
        result = along_where(in, nav->nearest.axis, from, nav->nearest.condition);
        if (!result || nav->nearest.axis == XPI_AXIS_FOLLOWING_SIBLING)
            return result & -result;
        return BIT(63 - __builtin_clzll(result));
    case XPI_NAV_SEQUENCE:
        result = BIT(from);
        for (size_t i = 0; i < nav->part_count; i++)
            result = reached(in, nav->parts[i], result);
        return result;
    case XPI_NAV_UNION:
        for (size_t i = 0; i < nav->part_count; i++)
            result |= reached_from(in, nav->parts[i], from);
        return result;
    case XPI_NAV_INTERSECT:
    case XPI_NAV_EXCEPT:
        result = reached_from(in, nav->parts[0], from);
        for (size_t i = 1; i < nav->part_count; i++) {
            node_set part = reached_from(in, nav->parts[i], from);
            result &= nav->kind == XPI_NAV_EXCEPT ? ~part : part;
        }
        return result;
    case XPI_NAV_BOUNDS:
        return reached_from(in, nav->parts[from % 2], from);
    }
    return 0;
}

node_set reached(const world *in, const xpi_nav *nav, node_set from)
{
    node_set result = 0;
    for (size_t node = 0; node < in->count; node++)
        if (from & BIT(node))
            result |= reached_from(in, nav, node);
    return result;
}

bool holds_at(const world *in, const xpi_cond *cond, size_t node)
{
    switch (cond->kind) {
    case XPI_COND_AND:
    case XPI_COND_OR:
        for (size_t i = 0; i < cond->part_count; i++)
            if (holds_at(in, cond->parts[i], node) == (cond->kind == XPI_COND_OR))
                return cond->kind == XPI_COND_OR;
        return cond->kind == XPI_COND_AND;
    case XPI_COND_NOT:
        return !holds_at(in, cond->parts[0], node);
    case XPI_COND_TEST:
        return xpi_node_passes(in->nodes[node], &cond->test);
    case XPI_COND_EXISTS:
        return reached_from(in, cond->path, node) != 0;
    case XPI_COND_AT_LEAST:
        return __builtin_popcountll(
                   along_where(in, cond->counted.axis, node, cond->counted.condition)) >=
               (int)cond->counted.count;
    case XPI_COND_ATOM:
        return in->atoms[cond->atom->number] & BIT(node);
    case XPI_COND_JOIN:
        return false;
    case XPI_COND_BOUNDS:
        return holds_at(in, cond->parts[node % 2], node);
    }
    return false;
}

node_set solutions(const world *in, const xpi_problem *problem)
{
    return reached(in, problem->goal, reached(in, problem->context, BIT(0)) & BIT(in->start));
}

const char *problem_text(xpi_arena *arena, const xpi_problem *problem)
{
    xpi_buffer out = {.arena = arena};
    xpi_nav_print(&out, problem->goal);
    xpi_append(&out, problem->trees == XPI_TREES_ANY ? " in any tree, from " : " from ");
    xpi_nav_print(&out, problem->context);
    return xpi_buffer_text(&out);
}

static xpi_node_test random_test(test_random *random, xpi_kinds principal)
{
    static const xpi_kinds others[] = {XPI_KIND_TEXT, XPI_KIND_COMMENT, XPI_KIND_PI,
                                       XPI_KIND_DOCUMENT, XPI_KIND_ATTRIBUTE};
    if (random_chance(random, 25))
        return (xpi_node_test){.kinds = XPI_KINDS_MODELLED};
    if (random_chance(random, 10))
        return (xpi_node_test){.kinds = RANDOM_PICK(random, others)};
    xpi_node_test test = {.kinds = principal};
    if (random_chance(random, 25))
        return test;
    test.name.local = random_chance(random, 90) ? RANDOM_PICK(random, locals) : NULL;
    test.name.uri = random_chance(random, 90) ? RANDOM_PICK(random, uris) : NULL;
    return test;
}

static const xpi_nav *random_step(term_source *source)
{
    static const xpi_axis downward[] = {XPI_AXIS_CHILD, XPI_AXIS_CHILD, XPI_AXIS_DESCENDANT,
                                        XPI_AXIS_DESCENDANT_OR_SELF};
    xpi_axis axis = (xpi_axis)random_below(source->random, XPI_AXIS_PRECEDING + 1);
    if (axis == XPI_AXIS_NAMESPACE || (source->is_downward && random_chance(source->random, 80)))
        axis = RANDOM_PICK(source->random, downward);
    xpi_kinds principal = axis == XPI_AXIS_ATTRIBUTE ? XPI_KIND_ATTRIBUTE : XPI_KIND_ELEMENT;
    return xpi_nav_step(source->arena, axis, random_test(source->random, principal), NULL);
}

static const xpi_axis counted_axes[] = {XPI_AXIS_FOLLOWING_SIBLING, XPI_AXIS_PRECEDING_SIBLING,
                                        XPI_AXIS_ANCESTOR,          XPI_AXIS_CHILD,
                                        XPI_AXIS_ATTRIBUTE,         XPI_AXIS_DESCENDANT};

const xpi_nav *random_nav(term_source *source, unsigned depth)
{
    static const xpi_nav *const jumps[] = {&xpi_nav_top, &xpi_nav_start, &xpi_nav_anywhere};
    xpi_arena *arena = source->arena;
    size_t pick = random_below(source->random, source->nests_set_operations ? 24 : 20);
    if (pick == 0)
        return RANDOM_PICK(source->random, jumps);
    if (depth == 0 || pick < 4)
        return random_step(source);
    if (pick < 5)
        return xpi_nav_nearest(arena, counted_axes[random_below(source->random, 3)],
                               random_cond(source, depth - 1), NULL);
    const xpi_nav *parts[2] = {random_nav(source, depth - 1)};
    if (pick < 11)
        return xpi_nav_where(arena, parts[0], random_cond(source, depth - 1));
    parts[1] = random_nav(source, depth - 1);
    if (pick == 23)
        return xpi_nav_bounds(arena, parts[0], xpi_nav_either(arena, parts[0], parts[1]), NULL);
    xpi_nav_kind kind = pick < 18   ? XPI_NAV_SEQUENCE
                        : pick < 20 ? XPI_NAV_UNION
                        : pick < 21 ? XPI_NAV_INTERSECT
                                    : XPI_NAV_EXCEPT;
    return xpi_nav_chain(arena, kind, parts, 2, NULL);
}

const xpi_cond *random_cond(term_source *source, unsigned depth)
{
    xpi_arena *arena = source->arena;
    size_t pick = random_below(source->random, source->nests_set_operations ? 21 : 20);
    if (pick < 2)
        return xpi_cond_atom(arena, &RANDOM_PICK(source->random, atoms));
    if (pick < 4)
        return xpi_cond_test(arena, random_test(source->random, XPI_KIND_ELEMENT), NULL);
    if (depth == 0 || pick < (source->is_downward ? 13 : 10))
        return xpi_cond_exists(arena, random_nav(source, depth));
    if (pick < 15)
        return xpi_cond_not(arena, random_cond(source, depth));
    const xpi_cond *parts[2] = {random_cond(source, depth - 1)};
    if (pick < 16) {
        xpi_axis axis = RANDOM_PICK(source->random, counted_axes);
        return xpi_cond_at_least(arena, axis, parts[0],
                                 2 + (uint32_t)random_below(source->random, 2), NULL);
    }
    parts[1] = random_cond(source, depth - 1);
    if (pick == 20)
        return xpi_cond_bounds(arena, parts[0], xpi_cond_or(arena, parts[0], parts[1]), NULL);
    return xpi_cond_chain(arena, pick < 18 ? XPI_COND_AND : XPI_COND_OR, parts, 2, NULL);
}
