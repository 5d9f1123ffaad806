#include "analyzer/keys/world.h"

#include "analyzer/keys/check.h"
#include "xpath/model/number_text.h"
#include "xpath/syntax/build.h"

#include <math.h>

enum {
    /* An assumption grows with the square of its key's target. Longer ones are left to admit(). */
    MOST_ASSUMED_STEPS = 32,
    MOST_REPAIR_ROUNDS = 8
};

/* NULL stands for any element. */
static const xpi_expr *element_step(xpi_arena *arena, xpi_axis axis, const xpi_label *label)
{
    xpi_node_test test = {XPI_KIND_ELEMENT, label ? label->name : (xpi_name){0}};
    return xpi_build_step(arena, axis, test);
}

static const xpi_expr *attribute_step(xpi_arena *arena, const xpi_label *label)
{
    return xpi_build_step(arena, XPI_AXIS_ATTRIBUTE,
                          (xpi_node_test){XPI_KIND_ATTRIBUTE, label->name});
}

static xpi_key_path after(xpi_key_path path, size_t steps)
{
    return (xpi_key_path){path.steps + steps, path.length - steps, path.attribute};
}

/* `start`, which may be NULL, and then the path. NULL if that is no step at all. */
static const xpi_expr *follow(xpi_arena *arena, const xpi_expr *start, xpi_key_path path)
{
    XPI_VECTOR(const xpi_expr *) steps = {0};
    if (start)
        XPI_PUSH(arena, &steps, start);
    for (size_t i = 0; i < path.length; i++) {
        xpi_axis axis = i > 0 && !path.steps[i - 1] ? XPI_AXIS_DESCENDANT : XPI_AXIS_CHILD;
        if (path.steps[i])
            XPI_PUSH(arena, &steps, element_step(arena, axis, path.steps[i]));
        else if (i + 1 == path.length)
            XPI_PUSH(arena, &steps, element_step(arena, XPI_AXIS_DESCENDANT_OR_SELF, NULL));
    }
    if (path.attribute)
        XPI_PUSH(arena, &steps, attribute_step(arena, path.attribute));
    return steps.count ? xpi_build_chain(arena, XPI_EXPR_PATH, steps.items, steps.count) : NULL;
}

static const xpi_expr *where(xpi_arena *arena, const xpi_expr *base, const xpi_expr *condition)
{
    return condition ? xpi_build_filter(arena, base, condition) : base;
}

/* The step, with a condition that holds of it and of a later sibling. */
static const xpi_expr *two_siblings(xpi_arena *arena, xpi_axis axis, const xpi_label *label,
                                    const xpi_expr *condition)
{
    const xpi_expr *later = element_step(arena, XPI_AXIS_FOLLOWING_SIBLING, label);
    return xpi_build_path(arena, where(arena, element_step(arena, axis, label), condition),
                          where(arena, later, condition));
}

static bool descends(xpi_key_path path)
{
    for (size_t i = 0; i < path.length; i++)
        if (!path.steps[i])
            return true;
    return false;
}

/* A condition under which the path leads to two nodes; NULL if it never does. It is exact but where
 * one match of a run of names between two `//` starts inside another. */
static const xpi_expr *leads_to_two(xpi_arena *arena, xpi_key_path path)
{
    if (path.length == 0)
        return NULL;
    bool is_below = !path.steps[0];
    if (is_below && path.length == 1 && !path.attribute)
        return element_step(arena, XPI_AXIS_CHILD, NULL);
    const xpi_label *name = is_below && path.length == 1 ? NULL : path.steps[is_below];
    xpi_key_path tail = after(path, name ? is_below + 1U : 1U);
    const xpi_expr *goes_on = follow(arena, NULL, tail);
    const xpi_expr *ways = NULL;
    if (is_below) {
        const xpi_expr *at_or_below =
            where(arena, element_step(arena, XPI_AXIS_DESCENDANT_OR_SELF, name), goes_on);
        const xpi_expr *below =
            where(arena, element_step(arena, XPI_AXIS_DESCENDANT, name), goes_on);
        ways = two_siblings(arena, XPI_AXIS_DESCENDANT, NULL, at_or_below);
        /* Without a later `//`, two starts have two ends. */
        if (!descends(tail))
            ways =
                xpi_build_or(arena, xpi_build_path(arena, name ? below : at_or_below, below), ways);
    } else {
        ways = two_siblings(arena, XPI_AXIS_CHILD, name, goes_on);
    }
    const xpi_expr *later = leads_to_two(arena, tail);
    if (!later)
        return ways;
    const xpi_expr *first =
        element_step(arena, is_below ? XPI_AXIS_DESCENDANT : XPI_AXIS_CHILD, name);
    return xpi_build_or(arena, ways, where(arena, first, later));
}

/* The nodes at which the key is broken whatever the values are; NULL if there can be none. */
static const xpi_expr *breaches(xpi_arena *arena, const xpi_key *key)
{
    const xpi_expr *document =
        xpi_build_step(arena, XPI_AXIS_SELF, (xpi_node_test){.kinds = XPI_KIND_DOCUMENT});
    const xpi_expr *top =
        xpi_build_path(arena, document, element_step(arena, XPI_AXIS_CHILD, NULL));
    const xpi_expr *contexts = follow(arena, top, key->context);
    if (key->attribute_count == 0) {
        const xpi_expr *two =
            key->target.length <= MOST_ASSUMED_STEPS ? leads_to_two(arena, key->target) : NULL;
        return two ? where(arena, contexts, two) : NULL;
    }
    const xpi_expr *has_all = NULL;
    for (size_t i = 0; i < key->attribute_count; i++)
        has_all = xpi_build_and(arena, has_all, attribute_step(arena, key->attributes[i]));
    return where(arena, follow(arena, contexts, key->target), xpi_build_not(arena, has_all));
}

typedef struct {
    xpi_arena *arena;
    const xpi_keys *keys;
    xpi_node **nodes; /* by order */
    size_t changes;
    bool is_broken, is_beyond_repair;
} repair;

static xpi_node *find_attribute(const xpi_node *element, const xpi_label *label)
{
    xpi_node *attribute = element->first_attribute;
    while (attribute && !xpi_name_equals(attribute->name, label->name))
        attribute = attribute->next;
    return attribute;
}

/* Another value, which most tests that hold of `value` hold of too. */
static const char *variation(repair *self, const char *value)
{
    self->changes++;
    if (isnan(xpi_number_from_text_1(value)))
        return xpi_format(self->arena, "%sk%zu", value, self->changes);
    return xpi_format(self->arena, "%s%s%0*d", value, strchr(value, '.') ? "" : ".",
                      (int)self->changes, 0);
}

static void mend(void *data, const xpi_key_breach *breach)
{
    repair *self = data;
    const xpi_key *key = self->keys->list.items[breach->key];
    xpi_node *element = self->nodes[breach->element->place.line];
    self->is_broken = true;
    self->is_beyond_repair |= key->attribute_count == 0;
    xpi_node *changed = NULL;
    for (size_t i = 0; i < key->attribute_count; i++) {
        xpi_node *attribute = find_attribute(element, key->attributes[i]);
        if (!attribute) {
            attribute = xpi_node_new(self->arena, XPI_KIND_ATTRIBUTE, key->attributes[i]->name);
            attribute->value = variation(self, "");
            xpi_node_append(element, attribute);
        }
        /* An empty value is the likeliest to be one that no query asked for. */
        if (!changed || !*attribute->value)
            changed = attribute;
    }
    if (changed && !breach->missing)
        changed->value = variation(self, changed->value);
}

static bool admit(const void *data, xpi_arena *arena, xpi_node *root)
{
    repair self = {.arena = arena, .keys = data, .is_broken = true};
    for (int round = 0; round < MOST_REPAIR_ROUNDS; round++) {
        self.nodes = XPI_NEW_ARRAY(arena, xpi_node *, xpi_tree_number(root));
        for (xpi_node *node = root; node; node = xpi_node_following(node, root))
            self.nodes[node->order] = node;
        self.is_broken = false;
        xpi_key_checker_read_tree(
            xpi_key_checker_new(arena, &self.keys->scope, &self.keys->list, mend, &self), root);
        if (!self.is_broken || self.is_beyond_repair)
            break;
    }
    return !self.is_broken;
}

void xpi_keys_restrict(xpi_arena *arena, const xpi_keys *keys, xpi_world *world)
{
    XPI_VECTOR(xpi_assumption) assumptions = {0};
    for (size_t i = 0; keys && i < keys->list.count; i++) {
        const xpi_key *key = keys->list.items[i];
        const xpi_expr *broken = breaches(arena, key);
        if (broken)
            XPI_PUSH(
                arena, &assumptions,
                (xpi_assumption){.condition = xpi_build_not(arena, broken), .label = key->text});
    }
    world->assumptions = assumptions.items;
    world->assumption_count = assumptions.count;
    world->admit = keys ? admit : NULL;
    world->admit_data = keys;
}
