#include "tests/schema/random_dtd.h"

#include <stdlib.h>

enum {
    MOST_ELEMENTS = 8,
    MOST_EXHAUSTED = 4, /* every arrangement of up to this many elements is kept */
    KEPT_OF_A_SIZE = 14
};

typedef struct attribute_rule {
    const char *declaration; /* NULL if there is none */
    bool is_always_there;
    const char *values[4]; /* all that it allows, unless it is open */
    bool is_open;
} attribute_rule;

static const attribute_rule rules[] = {{NULL, false, {NULL}, false},
                                       {NULL, false, {NULL}, false},
                                       {"CDATA #IMPLIED", false, {"x", "y", "1", ""}, true},
                                       {"CDATA #REQUIRED", true, {"x", "y", "2", "xy"}, true},
                                       {"CDATA #FIXED 'x'", true, {"x"}, false},
                                       {"(x | y) #IMPLIED", false, {"x", "y"}, false},
                                       {"(y | 1 | xy) 'y'", true, {"y", "1", "xy"}, false}};

static const char *const names[DTD_NAMES] = {"a", "b", "c"};
static const char *const attribute_names[DTD_ATTRIBUTES] = {"t", "u"};

static void add_particle(test_random *random, unsigned depth, xpi_buffer *model,
                         xpi_buffer *pattern)
{
    static const char *const repeats[] = {"", "", "?", "?", "*", "+"};
    if (depth == 0 || (depth == 1 && random_chance(random, 70))) {
        const char *name = RANDOM_PICK(random, names);
        xpi_append(model, name);
        xpi_appendf(pattern, "(%s[ ?]*)", name);
    } else {
        bool is_choice = random_chance(random, 40);
        xpi_append(model, "(");
        xpi_append(pattern, "(");
        for (size_t i = 0, count = 1 + random_below(random, 3); i < count; i++) {
            xpi_append(model, i == 0 ? "" : is_choice ? " | " : ", ");
            xpi_append(pattern, i && is_choice ? "|" : "");
            add_particle(random, depth - 1, model, pattern);
        }
        xpi_append(model, ")");
        xpi_append(pattern, ")");
    }
    const char *repeat = RANDOM_PICK(random, repeats);
    xpi_append(model, repeat);
    xpi_append(pattern, repeat);
}

static void release(void *pattern)
{
    regfree(pattern);
}

const test_dtd *random_dtd(xpi_arena *arena, test_random *random)
{
    static const char *const plain[][2] = {{"EMPTY", ""},
                                           {"EMPTY", ""},
                                           {"ANY", ".*"},
                                           {"(#PCDATA)", "[T ?]*"},
                                           {"(#PCDATA | b)*", "[bT ?]*"},
                                           {"(#PCDATA | c | a)*", "[acT ?]*"}};
    test_dtd *dtd = XPI_NEW(arena, test_dtd);
    xpi_buffer text = {.arena = arena};
    for (size_t i = 0; i < DTD_NAMES; i++) {
        xpi_buffer pattern = {.arena = arena};
        xpi_appendf(&text, "<!ELEMENT %s ", names[i]);
        if (random_chance(random, 15 + 25 * (unsigned)i)) {
            const char *const *choice = RANDOM_PICK(random, plain);
            xpi_append(&text, choice[0]);
            xpi_appendf(&pattern, "^%s$", choice[1]);
        } else {
            xpi_append(&pattern, "^[ ?]*");
            add_particle(random, 2, &text, &pattern);
            xpi_append(&pattern, "$");
        }
        xpi_append(&text, ">\n");
        if (regcomp(&dtd->elements[i].children, xpi_buffer_text(&pattern),
                    REG_EXTENDED | REG_NOSUB))
            abort();
        xpi_arena_defer(arena, release, &dtd->elements[i].children);
        for (size_t j = 0; j < DTD_ATTRIBUTES; j++) {
            const attribute_rule *rule = dtd->elements[i].attributes[j] =
                &RANDOM_PICK(random, rules);
            if (rule->declaration)
                xpi_appendf(&text, "<!ATTLIST %s %s %s>\n", names[i], attribute_names[j],
                            rule->declaration);
        }
    }
    dtd->text = xpi_buffer_text(&text);
    dtd->root = random_chance(random, 70) ? "a" : NULL;
    return dtd;
}

static bool allows_attributes(const attribute_rule *const *declared, const xpi_node *element)
{
    size_t known = 0;
    for (size_t i = 0; i < DTD_ATTRIBUTES; i++) {
        const xpi_node *at = element->first_attribute;
        while (at && !xpi_name_equals(at->name, (xpi_name){"", attribute_names[i], NULL}))
            at = at->next;
        bool fits = at ? declared[i]->is_open : !declared[i]->is_always_there;
        for (size_t j = 0; at && j < XPI_COUNT_OF(declared[i]->values); j++)
            fits |= xpi_same_text(declared[i]->values[j], at->value);
        if (!fits)
            return false;
        known += at != NULL;
    }
    for (const xpi_node *at = element->first_attribute; at; at = at->next)
        known--;
    return known == 0;
}

static bool allows_children(const test_dtd *dtd, size_t name, const char *children)
{
    return regexec(&dtd->elements[name].children, children, 0, NULL, 0) == 0;
}

static bool allows_element(xpi_arena *arena, const test_dtd *dtd, const xpi_node *element)
{
    size_t name = (size_t)(element->name.local[0] - 'a');
    if (name >= DTD_NAMES || element->name.local[1] || *element->name.uri)
        return false;
    xpi_buffer children = {.arena = arena};
    for (const xpi_node *child = element->first_child; child; child = child->next) {
        if (child->kind == XPI_KIND_TEXT)
            xpi_append(&children, child->value[strspn(child->value, " \t\r\n")] ? "T" : " ");
        else
            xpi_append(&children, child->kind == XPI_KIND_ELEMENT ? child->name.local : "?");
    }
    return allows_attributes(dtd->elements[name].attributes, element) &&
           allows_children(dtd, name, xpi_buffer_text(&children));
}

bool dtd_allows(xpi_arena *arena, const test_dtd *dtd, const xpi_node *root)
{
    for (const xpi_node *node = root; node; node = xpi_node_following(node, root))
        if (node->kind == XPI_KIND_ELEMENT &&
            (!allows_element(arena, dtd, node) ||
             (node->parent == root && dtd->root && strcmp(node->name.local, dtd->root) != 0)))
            return false;
    return true;
}

/* A shape is written as a name, its children's shapes, and a `)`. */
typedef XPI_VECTOR(const char *) shape_list;

typedef struct {
    xpi_arena *arena;
    test_random *random;
    const test_dtd *dtd;
    shape_list shapes[MOST_ELEMENTS + 1][DTD_NAMES]; /* by size and name */
    size_t met;
} enumerator;

/* Keeps a fair sample of all that are offered. */
static void offer(enumerator *e, shape_list *list, const char *shape)
{
    size_t place = list->count < KEPT_OF_A_SIZE ? list->count : random_below(e->random, e->met + 1);
    e->met++;
    if (place == list->count && place < KEPT_OF_A_SIZE)
        XPI_PUSH(e->arena, list, shape);
    else if (place < KEPT_OF_A_SIZE)
        list->items[place] = shape;
}

/* `word` has the names of the children, and `sizes` their sizes. `choice` counts through the
 * combinations of their shapes. */
static const char *shape_of(enumerator *e, size_t name, const char *word, const size_t *sizes,
                            size_t choice)
{
    xpi_buffer shape = {.arena = e->arena};
    xpi_append(&shape, names[name]);
    for (size_t i = 0; word[i]; i++) {
        const shape_list *list = &e->shapes[sizes[i]][word[i] - 'a'];
        xpi_append(&shape, list->items[choice % list->count]);
        choice /= list->count;
    }
    xpi_append(&shape, ")");
    return xpi_buffer_text(&shape);
}

static void add_shapes(enumerator *e, size_t size, size_t name, const char *word,
                       const size_t *sizes)
{
    shape_list *list = &e->shapes[size][name];
    size_t choices = 1;
    for (size_t i = 0; word[i]; i++)
        choices *= e->shapes[sizes[i]][word[i] - 'a'].count;
    for (size_t choice = 0; size <= MOST_EXHAUSTED && choice < choices; choice++)
        XPI_PUSH(e->arena, list, shape_of(e, name, word, sizes, choice));
    for (size_t draw = 0; size > MOST_EXHAUSTED && draw < 3; draw++)
        offer(e, list, shape_of(e, name, word, sizes, random_below(e->random, choices)));
}

static void extend(enumerator *e, size_t size, size_t name, size_t left, char *word, size_t *sizes)
{
    size_t count = strlen(word);
    if (left == 0 && allows_children(e->dtd, name, word))
        add_shapes(e, size, name, word, sizes);
    for (size_t next = 1; next <= left && count < 4; next++) {
        for (size_t child = 0; child < DTD_NAMES; child++) {
            if (!e->shapes[next][child].count)
                continue;
            word[count] = names[child][0];
            sizes[count] = next;
            extend(e, size, name, left - next, word, sizes);
            word[count] = '\0';
        }
    }
}

static void maybe_add_leaf(enumerator *e, xpi_node *parent, unsigned percent)
{
    static const xpi_node leaves[] = {{.kind = XPI_KIND_TEXT, .value = "x"},
                                      {.kind = XPI_KIND_TEXT, .value = "1"},
                                      {.kind = XPI_KIND_TEXT, .value = " "},
                                      {.kind = XPI_KIND_COMMENT, .value = "x"},
                                      {.kind = XPI_KIND_PI, .name = {"", "a", NULL}, .value = ""}};
    const xpi_node *leaf = &RANDOM_PICK(e->random, leaves);
    bool fits = parent->kind == XPI_KIND_DOCUMENT && leaf->kind != XPI_KIND_TEXT;
    if (parent->kind == XPI_KIND_ELEMENT) {
        size_t name = (size_t)(parent->name.local[0] - 'a');
        bool is_empty = allows_children(e->dtd, name, "") && !allows_children(e->dtd, name, " ");
        bool is_text = leaf->kind == XPI_KIND_TEXT && *leaf->value != ' ';
        fits = is_text ? allows_children(e->dtd, name, "T") : !is_empty;
    }
    if (fits && random_chance(e->random, percent))
        xpi_node_append(parent, xpi_copy(e->arena, leaf, sizeof *leaf));
}

static xpi_node *document_of(enumerator *e, const char *shape, unsigned percent)
{
    xpi_node *root = xpi_node_new(e->arena, XPI_KIND_DOCUMENT, (xpi_name){0});
    for (xpi_node *node = root; *shape; shape++) {
        maybe_add_leaf(e, node, percent / 2);
        if (*shape == ')') {
            node = node->parent;
            continue;
        }
        size_t name = (size_t)(*shape - 'a');
        xpi_node_append(
            node, xpi_node_new(e->arena, XPI_KIND_ELEMENT, (xpi_name){"", names[name], NULL}));
        node = node->last_child;
        for (size_t i = 0; i < DTD_ATTRIBUTES; i++) {
            const attribute_rule *rule = e->dtd->elements[name].attributes[i];
            const char *value = RANDOM_PICK(e->random, rule->values);
            if (!rule->is_always_there && !(rule->declaration && random_chance(e->random, percent)))
                continue;
            xpi_node_append(node, xpi_node_new(e->arena, XPI_KIND_ATTRIBUTE,
                                               (xpi_name){"", attribute_names[i], NULL}));
            node->last_attribute->value = value ? value : rule->values[0];
        }
    }
    maybe_add_leaf(e, root, percent / 2);
    xpi_tree_number(root);
    return root;
}

test_forest valid_documents(xpi_arena *arena, test_random *random, const test_dtd *dtd)
{
    enumerator e = {.arena = arena, .random = random, .dtd = dtd};
    test_forest forest = {0};
    for (size_t size = 1; size <= MOST_ELEMENTS; size++) {
        for (size_t name = 0; name < DTD_NAMES; name++) {
            char word[MOST_ELEMENTS + 1] = "";
            size_t sizes[MOST_ELEMENTS];
            e.met = 0;
            extend(&e, size, name, size - 1, word, sizes);
            const shape_list *list = &e.shapes[size][name];
            bool is_whole = size <= MOST_EXHAUSTED;
            size_t count = dtd->root || is_whole ? list->count : (list->count + 1) / 2;
            for (size_t i = 0; i < count && (!dtd->root || name == 0); i++)
                for (unsigned percent = is_whole ? 0 : 60; percent < 100; percent += 45)
                    XPI_PUSH(arena, &forest, document_of(&e, list->items[i], percent));
        }
    }
    return forest;
}
