#include "analyzer/keys/chain.h"

#include <assert.h>

static_assert(2 * XPI_MAX_KEY_STEPS < XPI_BITS_LIMIT, "a context and a target make one chain");

xpi_bits xpi_chain_follow(const xpi_chain *chain, xpi_key_path pattern, xpi_bits from)
{
    size_t length = chain->path.length;
    for (size_t i = 0; i < pattern.length && !xpi_bits_is_empty(&from); i++) {
        const xpi_label *step = pattern.steps[i];
        xpi_bits to = {0};
        for (size_t depth = xpi_bits_next(&from, 0); depth <= length; depth++) {
            if (!step)
                xpi_bits_add(&to, depth);
            else if (depth < length && chain->path.steps[depth] == step &&
                     xpi_bits_has(&from, depth))
                xpi_bits_add(&to, depth + 1);
        }
        from = to;
    }
    return from;
}

/* A quick test that spares most keys of a large set the matching. */
static bool may_end_in(xpi_key_path pattern, xpi_key_path path)
{
    const xpi_label *last = pattern.length ? pattern.steps[pattern.length - 1] : NULL;
    for (size_t i = 0; last && i < path.length; i++)
        if (path.steps[i] == last)
            return true;
    return !last;
}

static void add_bearing(xpi_arena *arena, xpi_chain *chain, const xpi_bearing *bearing)
{
    XPI_PUSH(arena, &chain->bearings, *bearing);
    for (size_t i = 0; i < bearing->key->attribute_count; i++) {
        const size_t *number = &bearing->key->attributes[i]->number;
        xpi_map_entry *entry = xpi_map_insert(arena, &chain->required, number, sizeof *number);
        xpi_bits *depths = entry->value ? entry->value : XPI_NEW(arena, xpi_bits);
        *depths = xpi_bits_union(*depths, bearing->reached);
        entry->value = depths;
    }
}

xpi_chain xpi_chain_of(xpi_arena *arena, const xpi_key_list *keys, xpi_key_path path,
                       xpi_budget *budget)
{
    assert(path.length < XPI_BITS_LIMIT);
    xpi_chain chain = {.path = path};
    for (size_t i = 0; i < keys->count && xpi_budget_spend(budget, 1); i++) {
        const xpi_key *key = keys->items[i];
        if (!may_end_in(key->target, path) || !may_end_in(key->context, path))
            continue;
        xpi_budget_spend(budget,
                         (int64_t)((key->context.length + key->target.length) * path.length / 8));
        xpi_bearing bearing = {.key = key};
        bearing.contexts = xpi_chain_follow(&chain, key->context, xpi_bits_only(0));
        bearing.reached = xpi_chain_follow(&chain, key->target, bearing.contexts);
        if (!xpi_bits_is_empty(&bearing.reached))
            add_bearing(arena, &chain, &bearing);
    }
    return chain;
}

const xpi_key *xpi_chain_requirer(const xpi_chain *chain, size_t depth, const xpi_label *attribute)
{
    for (size_t i = 0; i < chain->bearings.count; i++) {
        const xpi_bearing *bearing = &chain->bearings.items[i];
        if (xpi_bits_has(&bearing->reached, depth) &&
            xpi_key_has_attribute(bearing->key, attribute))
            return bearing->key;
    }
    return NULL;
}

xpi_bits xpi_chain_owners(const xpi_chain *chain, const xpi_label *attribute)
{
    const xpi_map_entry *entry =
        xpi_map_find(&chain->required, &attribute->number, sizeof attribute->number);
    xpi_bits owners = entry ? *(const xpi_bits *)entry->value : (xpi_bits){0};
    if (chain->path.attribute == attribute)
        xpi_bits_add(&owners, chain->path.length);
    return owners;
}

typedef struct {
    xpi_arena *arena;
    const xpi_chain *chain;
    const xpi_key *agreed;
    xpi_name filler;
    size_t values;
    xpi_node **latest; /* by label: the attribute that was made last */
} writer;

static xpi_node *add_attribute(writer *self, xpi_node *element, const xpi_label *label, bool agrees)
{
    xpi_node **latest = &self->latest[label->number];
    if (*latest && (*latest)->parent == element)
        return *latest;
    *latest = xpi_node_new(self->arena, XPI_KIND_ATTRIBUTE, label->name);
    (*latest)->value = agrees ? "same" : xpi_format(self->arena, "%zu", ++self->values);
    xpi_node_append(element, *latest);
    return *latest;
}

static xpi_node *add_element(writer *self, xpi_node *parent, size_t depth, xpi_name name)
{
    xpi_node *element = xpi_node_new(self->arena, XPI_KIND_ELEMENT, name);
    xpi_node_append(parent, element);
    bool may_agree = self->agreed && depth == self->chain->path.length;
    for (size_t i = 0; i < self->chain->bearings.count; i++) {
        const xpi_bearing *bearing = &self->chain->bearings.items[i];
        if (!xpi_bits_has(&bearing->reached, depth))
            continue;
        for (size_t j = 0; j < bearing->key->attribute_count; j++) {
            const xpi_label *label = bearing->key->attributes[j];
            add_attribute(self, element, label,
                          may_agree && xpi_key_has_attribute(self->agreed, label));
        }
    }
    return element;
}

/* Adds the steps from depth `from` to depth `to`, and returns the last element. */
static xpi_node *extend(writer *self, xpi_node *node, size_t from, size_t to)
{
    for (size_t depth = from; depth < to; depth++) {
        const xpi_label *step = self->chain->path.steps[depth];
        node = add_element(self, node, depth + 1, step ? step->name : self->filler);
    }
    return node;
}

static xpi_node *add_branch(writer *self, xpi_node *node, size_t depth)
{
    xpi_key_path path = self->chain->path;
    node = extend(self, node, depth, path.length);
    return path.attribute ? add_attribute(self, node, path.attribute, false) : node;
}

xpi_chain_document xpi_chain_write(xpi_arena *arena, const xpi_key_scope *scope,
                                   const xpi_chain *chain, size_t context, size_t fork,
                                   const xpi_key *agreed)
{
    writer self = {.arena = arena,
                   .chain = chain,
                   .agreed = agreed,
                   .filler = xpi_key_fresh_name(arena, scope, "any"),
                   .latest = XPI_NEW_ARRAY(arena, xpi_node *, scope->label_count)};
    xpi_chain_document document = {.root = xpi_node_new(arena, XPI_KIND_DOCUMENT, (xpi_name){0})};
    xpi_node *top = add_element(&self, document.root, 0, xpi_key_fresh_name(arena, scope, "root"));
    document.context = extend(&self, top, 0, context);
    xpi_node *shared = extend(&self, document.context, context, fork);
    document.first = add_branch(&self, shared, fork);
    if (fork < chain->path.length)
        document.second = add_branch(&self, shared, fork);
    xpi_tree_number(document.root);
    return document;
}
