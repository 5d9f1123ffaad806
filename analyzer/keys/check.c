/* A `search` follows one path down from one element: a key's context path from the document
 * element, or its target path from a context. Its threads wait in stacks, one for each label, so an
 * element costs nothing for the keys that do not name it.
 *
 * Two facts keep the number of threads independent of the document. Once a search has passed a
 * `//`, what comes before that `//` can find nothing new below. And once a search for targets has
 * passed its first `//`, it finds all that a search from a context below would, so none is begun.
 */
#include "analyzer/keys/check.h"

#include "xpath/syntax/parse.h"

typedef struct {
    size_t key;
    bool seeks_contexts;
    size_t passed;       /* the steps up to and with the last `//` that is open; 0 for none */
    uint64_t number;     /* tells its values from those of other searches */
    xpi_xml_place first; /* of its one target, for a key with no attributes */
    bool has_target;
} search;

typedef struct {
    size_t search; /* an index */
    size_t next;   /* the step that it waits for */
    size_t depth;  /* of the element that it waits at */
} thread;

typedef XPI_VECTOR(thread) threads;

/* What to take back when an element ends: a push to `stack`, or else a change of `passed`. */
typedef struct {
    threads *stack;
    size_t search, passed;
} change;

typedef struct {
    size_t changes, searches;
} level;

typedef struct {
    size_t open_descents; /* searches for its targets that have passed a `//` */
    size_t targets;
    uint64_t last_target, last_breach; /* numbers of elements */
} key_state;

struct xpi_key_checker {
    xpi_arena *arena;
    const xpi_key_scope *scope;
    const xpi_key_list *keys;
    xpi_breach_handler on_breach;
    void *data;

    key_state *states;
    threads *for_children, *for_descendants; /* by label */
    threads for_all;                         /* those past a final `//` */
    XPI_VECTOR(search) searches;
    XPI_VECTOR(change) changes;
    XPI_VECTOR(level) levels;
    uint64_t element_count, search_count;
    const xpi_xml_element *element;

    xpi_map seen;                     /* from a search's number and values... */
    XPI_VECTOR(xpi_xml_place) firsts; /* ...to the place of that index here */
    xpi_buffer tuple;
    const char *values[XPI_MAX_KEY_ATTRIBUTES];
};

xpi_key_checker *xpi_key_checker_new(xpi_arena *arena, const xpi_key_scope *scope,
                                     const xpi_key_list *keys, xpi_breach_handler on_breach,
                                     void *data)
{
    xpi_key_checker *self = XPI_NEW(arena, xpi_key_checker);
    self->arena = self->tuple.arena = arena;
    self->scope = scope;
    self->keys = keys;
    self->on_breach = on_breach;
    self->data = data;
    self->states = XPI_NEW_ARRAY(arena, key_state, keys->count);
    self->for_children = XPI_NEW_ARRAY(arena, threads, scope->label_count);
    self->for_descendants = XPI_NEW_ARRAY(arena, threads, scope->label_count);
    return self;
}

static bool has_label(xpi_name name, const xpi_label *label)
{
    if (!xpi_same_text(name.local, label->name.local))
        return false;
    const size_t stem = strlen(XPI_UNBOUND_NAMESPACE);
    return xpi_same_text(name.uri, label->name.uri) ||
           (name.prefix && strncmp(label->name.uri, XPI_UNBOUND_NAMESPACE, stem) == 0 &&
            strcmp(label->name.uri + stem, name.prefix) == 0);
}

static const char *value_of(const xpi_xml_element *element, const xpi_label *label)
{
    for (size_t i = 0; i < element->attribute_count; i++)
        if (has_label(element->attributes[i].name, label))
            return element->attributes[i].value;
    return NULL;
}

static void report(xpi_key_checker *self, size_t key, const xpi_label *missing, xpi_xml_place first)
{
    if (self->states[key].last_breach == self->element_count)
        return;
    self->states[key].last_breach = self->element_count;
    self->on_breach(self->data, &(xpi_key_breach){key, self->element, missing, first.line,
                                                  first.column, self->values});
}

static void compare_values(xpi_key_checker *self, const search *seeker, const xpi_key *key)
{
    self->tuple.length = 0;
    xpi_append_bytes(&self->tuple, (const char *)&seeker->number, sizeof seeker->number);
    for (size_t i = 0; i < key->attribute_count; i++) {
        self->values[i] = value_of(self->element, key->attributes[i]);
        if (!self->values[i]) {
            report(self, seeker->key, key->attributes[i], (xpi_xml_place){0});
            return;
        }
        xpi_append_bytes(&self->tuple, self->values[i], strlen(self->values[i]) + 1);
    }
    size_t index = xpi_map_intern(self->arena, &self->seen, self->tuple.bytes, self->tuple.length);
    if (index < self->firsts.count)
        report(self, seeker->key, NULL, self->firsts.items[index]);
    else
        XPI_PUSH(self->arena, &self->firsts, self->element->place);
}

static void meet_target(xpi_key_checker *self, search *seeker)
{
    const xpi_key *key = self->keys->items[seeker->key];
    if (key->target.attribute && !value_of(self->element, key->target.attribute))
        return;
    key_state *state = &self->states[seeker->key];
    state->targets += state->last_target != self->element_count;
    state->last_target = self->element_count;
    if (key->attribute_count > 0) {
        compare_values(self, seeker, key);
    } else if (seeker->has_target) {
        report(self, seeker->key, NULL, seeker->first);
    } else {
        seeker->has_target = true;
        seeker->first = self->element->place;
    }
}

static void wait_in(xpi_key_checker *self, threads *stack, size_t index, size_t next)
{
    XPI_PUSH(self->arena, stack, (thread){index, next, self->levels.count});
    XPI_PUSH(self->arena, &self->changes, (change){.stack = stack});
}

static void set_passed(xpi_key_checker *self, search *seeker, size_t passed)
{
    size_t *open = &self->states[seeker->key].open_descents;
    if (!seeker->seeks_contexts)
        *open = *open + (passed > 0) - (seeker->passed > 0);
    seeker->passed = passed;
}

/* Moves a thread that has taken `next` steps to the present element. Returns whether that is the
 * end of its path. */
static bool arrive(xpi_key_checker *self, size_t index, size_t next)
{
    search *seeker = &self->searches.items[index];
    const xpi_key *key = self->keys->items[seeker->key];
    const xpi_key_path *path = seeker->seeks_contexts ? &key->context : &key->target;
    if (next == path->length)
        return true;
    if (path->steps[next]) {
        wait_in(self, &self->for_children[path->steps[next]->number], index, next);
        return false;
    }
    while (next < path->length && !path->steps[next])
        next++;
    if (next <= seeker->passed)
        return false;
    XPI_PUSH(self->arena, &self->changes, (change){NULL, index, seeker->passed});
    set_passed(self, seeker, next);
    if (next == path->length)
        wait_in(self, &self->for_all, index, next);
    else
        wait_in(self, &self->for_descendants[path->steps[next]->number], index, next);
    return next == path->length;
}

static size_t begin_search(xpi_key_checker *self, size_t key, bool seeks_contexts)
{
    XPI_PUSH(self->arena, &self->searches,
             (search){.key = key, .seeks_contexts = seeks_contexts, .number = self->search_count});
    self->search_count++;
    return self->searches.count - 1;
}

static void step(xpi_key_checker *self, size_t index, size_t next)
{
    if (!arrive(self, index, next))
        return;
    if (self->searches.items[index].seeks_contexts) {
        size_t key = self->searches.items[index].key;
        if (self->states[key].open_descents > 0)
            return;
        index = begin_search(self, key, false);
        if (!arrive(self, index, 0))
            return;
    }
    meet_target(self, &self->searches.items[index]);
}

/* Threads that were added at the present element wait for what lies below it. */
static void wake(xpi_key_checker *self, const xpi_label *label)
{
    size_t depth = self->levels.count;
    const threads *children = &self->for_children[label->number];
    for (size_t i = children->count; i-- > 0 && children->items[i].depth + 1 >= depth;)
        if (children->items[i].depth < depth)
            step(self, children->items[i].search, children->items[i].next + 1);
    const threads *descendants = &self->for_descendants[label->number];
    for (size_t i = 0; i < descendants->count && descendants->items[i].depth < depth; i++)
        step(self, descendants->items[i].search, descendants->items[i].next + 1);
}

static bool open_element(void *data, const xpi_xml_element *element)
{
    xpi_key_checker *self = data;
    self->element = element;
    self->element_count++;
    XPI_PUSH(self->arena, &self->levels, (level){self->changes.count, self->searches.count});
    if (self->levels.count == 1) {
        for (size_t i = 0; i < self->keys->count; i++)
            step(self, begin_search(self, i, true), 0);
        return true;
    }
    for (size_t i = 0, count = self->for_all.count; i < count; i++)
        step(self, self->for_all.items[i].search, self->for_all.items[i].next);
    for (const xpi_key_scope *scope = self->scope; scope; scope = scope->outer) {
        const xpi_label *label = xpi_map_get(&scope->labels, element->name.local);
        for (; label; label = label->namesake)
            if (has_label(element->name, label))
                wake(self, label);
    }
    return true;
}

static bool close_element(void *data)
{
    xpi_key_checker *self = data;
    level before = self->levels.items[--self->levels.count];
    while (self->changes.count > before.changes) {
        change last = self->changes.items[--self->changes.count];
        if (last.stack)
            last.stack->count--;
        else
            set_passed(self, &self->searches.items[last.search], last.passed);
    }
    self->searches.count = before.searches;
    return true;
}

xpi_xml_handler xpi_key_checker_handler(xpi_key_checker *checker)
{
    return (xpi_xml_handler){.start = open_element, .end = close_element, .data = checker};
}

static void open_node(xpi_key_checker *self, const xpi_node *node)
{
    XPI_VECTOR(xpi_xml_attribute) attributes = {0};
    for (const xpi_node *at = node->first_attribute; at; at = at->next)
        XPI_PUSH(
            self->arena, &attributes,
            (xpi_xml_attribute){.name = {at->name.uri, at->name.local, NULL}, .value = at->value});
    open_element(self, &(xpi_xml_element){.name = {node->name.uri, node->name.local, NULL},
                                          .place = {.line = node->order},
                                          .attributes = attributes.items,
                                          .attribute_count = attributes.count});
}

void xpi_key_checker_read_tree(xpi_key_checker *checker, const xpi_node *root)
{
    const xpi_node *node = root->kind == XPI_KIND_DOCUMENT ? root->first_child : NULL;
    while (node) {
        if (node->kind == XPI_KIND_ELEMENT)
            open_node(checker, node);
        if (node->first_child) {
            node = node->first_child;
            continue;
        }
        for (; node != root; node = node->parent) {
            if (node->kind == XPI_KIND_ELEMENT)
                close_element(checker);
            if (node->next)
                break;
        }
        node = node == root ? NULL : node->next;
    }
}

size_t xpi_key_checker_targets(const xpi_key_checker *checker, size_t key)
{
    return checker->states[key].targets;
}

static void note_breach(void *holds, const xpi_key_breach *breach)
{
    (void)breach;
    *(bool *)holds = false;
}

bool xpi_keys_hold(xpi_arena *arena, const xpi_key_scope *scope, const xpi_key_list *keys,
                   const xpi_node *root)
{
    xpi_arena_mark mark = xpi_arena_save(arena);
    bool holds = true;
    xpi_key_checker_read_tree(xpi_key_checker_new(arena, scope, keys, note_breach, &holds), root);
    xpi_arena_rewind(arena, mark);
    return holds;
}
