#include "tests/keys/cases.h"

#include <criterion/criterion.h>

xpi_arena test_memory;

void free_test_memory(void)
{
    xpi_arena_destroy(&test_memory);
}

const xpi_source *source_of(xpi_arena *arena, const char *text)
{
    xpi_error error = {0};
    return xpi_source_decode(arena, NULL, text, strlen(text), XPI_MAX_SOURCE_BYTES, &error);
}

const xpi_keys *keys_of(xpi_arena *arena, const char *text)
{
    xpi_error error = {0};
    const xpi_keys *keys = xpi_keys_parse(arena, source_of(arena, text), NULL, NULL, &error);
    if (!keys)
        cr_assert_fail("%s: %s", text, error.message);
    return keys;
}

const xpi_key *key_of(xpi_arena *arena, xpi_key_scope *scope, const char *text)
{
    xpi_error error = {0};
    const xpi_key *key = xpi_key_parse(arena, source_of(arena, text), scope, &error);
    if (!key)
        cr_assert_fail("%s: %s", text, error.message);
    return key;
}

const char *random_path(xpi_arena *arena, test_random *random, size_t most_steps, bool attribute)
{
    static const char *const steps[] = {"/a", "/a", "/b", "/b", "//.", "//a", "//b"};
    xpi_buffer out = {.arena = arena};
    xpi_append(&out, ".");
    for (size_t count = random_below(random, most_steps + 1); count > 0; count--)
        xpi_append(&out, RANDOM_PICK(random, steps));
    if (attribute)
        xpi_append(&out, random_chance(random, 70) ? "/@k" : "/@l");
    return out.bytes;
}

const char *random_key(xpi_arena *arena, test_random *random)
{
    static const char *const sets[] = {"", "", "", "@k", "@k", "@l", "@k, @l"};
    bool attribute = random_chance(random, 25);
    const char *context = random_path(arena, random, 2, false);
    const char *target = random_path(arena, random, 2 + random_chance(random, 20), attribute);
    return xpi_format(arena, "(%s, (%s, {%s}))", context, target,
                      attribute ? "" : RANDOM_PICK(random, sets));
}

const char *random_key_set(xpi_arena *arena, test_random *random, size_t most)
{
    xpi_buffer out = {.arena = arena};
    for (size_t count = 1 + random_below(random, most); count > 0; count--)
        xpi_appendf(&out, "%s\n", random_key(arena, random));
    return out.bytes;
}

static xpi_node *add(xpi_arena *arena, xpi_node *parent, xpi_kind kind, const char *name,
                     const char *value)
{
    xpi_node *node = xpi_node_new(arena, kind, (xpi_name){name ? "" : NULL, name, NULL});
    node->value = value;
    xpi_node_append(parent, node);
    return node;
}

xpi_node *random_document(xpi_arena *arena, test_random *random, size_t most_elements)
{
    static const char *const names[] = {"a", "a", "a", "b", "b", "b", "c"};
    static const char *const values[] = {"1", "2"};
    xpi_node *document = xpi_node_new(arena, XPI_KIND_DOCUMENT, (xpi_name){0});
    node_list elements = {0};
    unsigned presence = (unsigned)random_below(random, 101);
    for (size_t count = 2 + random_below(random, most_elements - 1); count > 0; count--) {
        xpi_node *parent = document;
        if (elements.count > 0)
            parent =
                elements.items[random_chance(random, 40) ? elements.count - 1
                                                         : random_below(random, elements.count)];
        xpi_node *element = add(arena, parent, XPI_KIND_ELEMENT, RANDOM_PICK(random, names), NULL);
        add(arena, element, XPI_KIND_TEXT, NULL, RANDOM_PICK(random, values));
        for (size_t i = 0; i < 2; i++)
            if (random_chance(random, presence))
                add(arena, element, XPI_KIND_ATTRIBUTE, i ? "l" : "k", RANDOM_PICK(random, values));
        XPI_PUSH(arena, &elements, element);
    }
    xpi_tree_number(document);
    return document;
}

static xpi_node *attribute_of(const xpi_node *element, const xpi_label *label)
{
    for (xpi_node *at = element->first_attribute; at; at = at->next)
        if (xpi_name_equals(at->name, label->name))
            return at;
    return NULL;
}

static void add_once(xpi_arena *arena, node_list *list, xpi_node *node)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == node)
            return;
    XPI_PUSH(arena, list, node);
}

static void collect(xpi_arena *arena, xpi_node *at, xpi_key_path path, size_t step,
                    node_list *found)
{
    if (step == path.length) {
        xpi_node *end = path.attribute ? attribute_of(at, path.attribute) : at;
        if (end)
            add_once(arena, found, end);
        return;
    }
    if (!path.steps[step])
        collect(arena, at, path, step + 1, found);
    for (xpi_node *child = at->first_child; child; child = child->next) {
        if (child->kind != XPI_KIND_ELEMENT)
            continue;
        if (!path.steps[step])
            collect(arena, child, path, step, found);
        else if (xpi_name_equals(child->name, path.steps[step]->name))
            collect(arena, child, path, step + 1, found);
    }
}

node_list nodes_at(xpi_arena *arena, xpi_node *from, xpi_key_path path)
{
    node_list found = {0};
    collect(arena, from, path, 0, &found);
    return found;
}

static bool agree(const xpi_node *a, const xpi_node *b, const xpi_key *key)
{
    for (size_t i = 0; i < key->attribute_count; i++) {
        const xpi_node *x = attribute_of(a, key->attributes[i]);
        const xpi_node *y = attribute_of(b, key->attributes[i]);
        if (!x || !y || strcmp(x->value, y->value) != 0)
            return false;
    }
    return true;
}

node_list offenders(xpi_arena *arena, xpi_node *document, const xpi_key *key)
{
    node_list found = {0};
    node_list contexts = nodes_at(arena, document->first_child, key->context);
    for (size_t i = 0; i < contexts.count; i++) {
        node_list targets = nodes_at(arena, contexts.items[i], key->target);
        for (size_t j = 0; j < targets.count; j++) {
            xpi_node *target = targets.items[j];
            bool offends = !agree(target, target, key);
            for (size_t other = 0; other < targets.count; other++)
                offends |= targets.items[other]->order < target->order &&
                           agree(targets.items[other], target, key);
            if (offends)
                add_once(arena, &found, key->target.attribute ? target->parent : target);
        }
    }
    return found;
}

bool satisfies_all(xpi_arena *arena, xpi_node *document, const xpi_key_list *keys)
{
    for (size_t i = 0; i < keys->count; i++)
        if (offenders(arena, document, keys->items[i]).count > 0)
            return false;
    return true;
}

static void mend(xpi_arena *arena, test_random *random, xpi_node *element, const xpi_key *key)
{
    if (key->attribute_count > 0) {
        const xpi_label *label = key->attributes[random_below(random, key->attribute_count)];
        xpi_node *attribute = attribute_of(element, label);
        if (!attribute)
            attribute = add(arena, element, XPI_KIND_ATTRIBUTE, label->name.local, NULL);
        attribute->value = xpi_format(arena, "%zu", 1 + random_below(random, 6));
    } else if (key->target.attribute && random_chance(random, 70)) {
        xpi_node_detach(attribute_of(element, key->target.attribute));
    } else {
        xpi_node_detach(element);
    }
}

xpi_node *random_model(xpi_arena *arena, test_random *random, const xpi_key_list *keys)
{
    xpi_node *document = random_document(arena, random, 12);
    for (size_t repairs = 0, i = 0; i < keys->count;) {
        node_list broken = offenders(arena, document, keys->items[i]);
        if (broken.count == 0) {
            i++;
            continue;
        }
        if (++repairs > 60)
            return NULL;
        mend(arena, random, broken.items[0], keys->items[i]);
        xpi_tree_number(document);
        i = 0;
    }
    return document;
}
