/* Fills in values. A leaf's value is its own; an element's is spread over the text below it. */
#include "xpath/base/unicode.h"
#include "xpath/formula/finishing.h"

enum {
    MOST_SPREAD_TEXTS = 64,
    MOST_DROPPED_TEXTS = 8,
    MOST_SPREAD_TRIES = 20 * 1000
};

bool xpi_kind_can_hold(xpi_kind kind, const char *text)
{
    size_t length = strlen(text);
    if (xpi_xml_text_length(text, length) != length)
        return false;
    if (kind == XPI_KIND_COMMENT)
        return !strstr(text, "--") && !xpi_ends_with(text, "-") && !strchr(text, '\r');
    if (kind == XPI_KIND_PI)
        return !strstr(text, "?>") && !xpi_is_xml_space(*text) && !strchr(text, '\r');
    return kind != XPI_KIND_TEXT || length > 0;
}

const char *xpi_value_of_node(xpi_arena *arena, const xpi_node *node)
{
    if (!(node->kind & XPI_KINDS_PARENT))
        return node->value;
    xpi_buffer out = {.arena = arena};
    for (const xpi_node *below = node; below; below = xpi_node_following(below, node))
        if (below->kind == XPI_KIND_TEXT)
            xpi_append(&out, below->value);
    return xpi_buffer_text(&out);
}

static bool meets(const xpi_finishing *self, const char *text, xpi_claims claims)
{
    xpi_version version = self->notes->question->world.version;
    return xpi_text_meets(self->arena, text, claims.items, claims.count,
                          xpi_first_version(version)) ||
           xpi_text_meets(self->arena, text, claims.items, claims.count, xpi_last_version(version));
}

static bool fits_leaf(void *data, const char *text)
{
    const xpi_node *node = data;
    return xpi_kind_can_hold(node->kind, text);
}

static bool is_xml_attribute(const xpi_node *node, const char *local)
{
    return node->kind == XPI_KIND_ATTRIBUTE && xpi_same_text(node->name.local, local) &&
           xpi_same_text(node->name.uri, XPI_XML_NAMESPACE);
}

static bool is_unused_id(void *data, const char *text)
{
    return xpi_is_ncname(text) && !xpi_map_get(data, text);
}

/* A value for xml:id or xml:space that no parser complains of, if the claims allow one. `ids` has
 * those that were given out. */
static const char *proper_value(xpi_finishing *self, const xpi_node *node, xpi_claims claims,
                                xpi_map *ids)
{
    if (is_xml_attribute(node, "space")) {
        if (meets(self, "default", claims))
            return "default";
        return meets(self, "preserve", claims) ? "preserve" : NULL;
    }
    if (!is_xml_attribute(node, "id"))
        return NULL;
    const char *id = xpi_format(self->arena, "id%zu", ids->entries.count + 1);
    if (!is_unused_id(ids, id) || !meets(self, id, claims))
        id = xpi_find_text(self->arena, claims.items, claims.count,
                           (xpi_text_filter){is_unused_id, ids});
    if (id)
        xpi_map_put(self->arena, ids, id, self);
    return id;
}

/* A node whose value is a run of the text nodes below an element. */
typedef struct {
    size_t first, end;
    xpi_claims claims;
} text_run;

typedef struct {
    xpi_finishing *finishing;
    XPI_VECTOR(xpi_node *) texts;
    XPI_VECTOR(text_run) runs;
    const char *whole;
    size_t cuts[MOST_SPREAD_TEXTS + 1]; /* where the value of each text node starts */
    int tries_left;
} spreading;

static size_t count_texts(const xpi_node *node)
{
    size_t count = 0;
    for (const xpi_node *below = node; below; below = xpi_node_following(below, node))
        count += below->kind == XPI_KIND_TEXT;
    return count;
}

static const char *piece(const spreading *state, size_t first, size_t end)
{
    return xpi_copy_text(state->finishing->arena, state->whole + state->cuts[first],
                         state->cuts[end] - state->cuts[first]);
}

static bool runs_hold(const spreading *state, size_t end)
{
    for (size_t i = 0; i < state->runs.count; i++) {
        const text_run *run = &state->runs.items[i];
        if (run->end == end && !meets(state->finishing, piece(state, run->first, end), run->claims))
            return false;
    }
    return true;
}

static bool cut_from(spreading *state, size_t index, size_t length)
{
    if (index == state->texts.count)
        return state->cuts[index] == length;
    bool is_last = index + 1 == state->texts.count;
    for (size_t end = state->cuts[index] + 1; end <= length && state->tries_left > 0; end++) {
        if ((is_last && end < length) || (state->whole[end] & 0xC0) == 0x80)
            continue;
        state->tries_left--;
        state->cuts[index + 1] = end;
        if (runs_hold(state, index + 1) && cut_from(state, index + 1, length))
            return true;
    }
    return false;
}

static bool spreads(void *data, const char *whole)
{
    spreading *state = data;
    state->whole = whole;
    if (!xpi_kind_can_hold(XPI_KIND_ELEMENT, whole) || !cut_from(state, 0, strlen(whole)))
        return false;
    for (size_t i = 0; i < state->texts.count; i++)
        state->texts.items[i]->value = piece(state, i, i + 1);
    return true;
}

/* The claims of the element, and then that it has the present value of each run as a part. */
static xpi_claims with_parts(const spreading *state, xpi_claims claims)
{
    xpi_arena *arena = state->finishing->arena;
    xpi_claims all = {0};
    for (size_t i = 0; i < claims.count; i++)
        XPI_PUSH(arena, &all, claims.items[i]);
    xpi_buffer present = {.arena = arena};
    for (size_t i = 0; i < state->texts.count; i++)
        xpi_append(&present, state->texts.items[i]->value);
    xpi_value_test test = {.kind = XPI_TEST_CONTAINS, .text = xpi_buffer_text(&present)};
    xpi_claim has_part = {xpi_copy(arena, &test, sizeof test), true};
    XPI_PUSH(arena, &all, has_part);
    return all;
}

/* Gives new values to the text nodes below the element, keeping what is claimed further down. */
static bool spread_value(xpi_finishing *self, xpi_node *element, xpi_claims claims)
{
    spreading state = {.finishing = self, .tries_left = MOST_SPREAD_TRIES};
    if (count_texts(element) > MOST_SPREAD_TEXTS)
        return false;
    for (xpi_node *node = xpi_node_following(element, element); node;
         node = xpi_node_following(node, element)) {
        text_run run = {.first = state.texts.count};
        if (node->kind & (XPI_KIND_ELEMENT | XPI_KIND_TEXT))
            run.claims = xpi_claims_at(self, node, XPI_OF_NODE);
        run.end = run.first + (run.claims.count > 0 ? count_texts(node) : 0);
        if (run.end > run.first)
            XPI_PUSH(self->arena, &state.runs, run);
        if (node->kind == XPI_KIND_TEXT)
            XPI_PUSH(self->arena, &state.texts, node);
    }
    xpi_text_filter filter = {spreads, &state};
    if (state.texts.count == 0)
        return false;
    if (xpi_find_text(self->arena, claims.items, claims.count, filter))
        return true;
    xpi_claims wider = with_parts(&state, claims);
    return xpi_find_text(self->arena, wider.items, wider.count, filter) != NULL;
}

/* The draft has a text node for each demand that there be one, where one may serve several. */
static bool spreads_with_fewer_texts(xpi_finishing *self, xpi_node *parent, xpi_claims claims)
{
    size_t count = count_texts(parent);
    for (xpi_node *node = parent; node && count > 1 && count <= MOST_DROPPED_TEXTS;
         node = xpi_node_following(node, parent)) {
        if (node->kind != XPI_KIND_TEXT || node == self->model->context ||
            node == self->model->selected ||
            xpi_map_find(&self->facts_by_node, &node, sizeof(const xpi_node *)))
            continue;
        xpi_node *holder = node->parent;
        xpi_node *successor = node->next;
        xpi_node_detach(node);
        bool is_spare = holder == parent || count_texts(holder) > 0;
        if (is_spare && spread_value(self, parent, claims))
            return true;
        xpi_node_insert(holder, node, successor);
    }
    return false;
}

/* The lowering asks for text wherever a test needs it, so an element with none is meant to have
 * none, whatever its atoms say. */
static bool is_meant_empty(const xpi_finishing *self, const xpi_node *parent, xpi_claims claims)
{
    bool passes = false;
    for (size_t i = 0; i < claims.count; i++)
        if (claims.items[i].test->adds_text ||
            !xpi_test_decides(self->arena, claims.items[i].test, "", &passes))
            return false;
    return count_texts(parent) == 0;
}

/* Tries the text nodes that there are, one fewer, then one more at the end, the start, and both. */
static bool finish_parent(xpi_finishing *self, xpi_node *parent, xpi_claims claims)
{
    if (meets(self, xpi_value_of_node(self->arena, parent), claims) ||
        is_meant_empty(self, parent, claims) || spread_value(self, parent, claims))
        return true;
    if (spreads_with_fewer_texts(self, parent, claims))
        return true;
    xpi_node *holder = parent;
    if (parent->kind == XPI_KIND_DOCUMENT && self->notes->question->world.trees != XPI_TREES_ANY)
        for (holder = parent->first_child; holder->kind != XPI_KIND_ELEMENT;)
            holder = holder->next;
    for (unsigned sides = 1; sides <= 3; sides++) {
        xpi_node *added[2] = {0};
        for (unsigned side = 0; side < 2; side++) {
            const xpi_node *neighbour = side == 0 ? holder->last_child : holder->first_child;
            if (!(sides >> side & 1) || (neighbour && neighbour->kind == XPI_KIND_TEXT))
                continue;
            added[side] = xpi_node_new(self->arena, XPI_KIND_TEXT, (xpi_name){0});
            added[side]->value = "x";
            xpi_node_insert(holder, added[side], side == 0 ? NULL : holder->first_child);
        }
        if ((added[0] || added[1]) && spread_value(self, parent, claims))
            return true;
        for (unsigned side = 0; side < 2; side++)
            if (added[side])
                xpi_node_detach(added[side]);
    }
    return false;
}

/* Whether values are cast to numbers, which raises an error on any other. */
static bool casts_values(const xpi_finishing *self)
{
    for (size_t i = 0; i < self->notes->atoms.count; i++) {
        const xpi_value_test *test = self->notes->atoms.items[i]->atom.value;
        if (test && test->subject == XPI_OF_NODE && test->kind == XPI_TEST_NUMBER)
            return test->version != XPI_XPATH_1;
    }
    return false;
}

bool xpi_finish_values(xpi_finishing *self)
{
    bool is_cast = casts_values(self);
    XPI_VECTOR(xpi_node *) parents = {0}; /* of which something is claimed */
    xpi_map ids = {0};
    xpi_node *root = self->model->root;
    for (xpi_node *node = root; node; node = xpi_node_following(node, root)) {
        xpi_claims claims = xpi_claims_at(self, node, XPI_OF_NODE);
        if (node->kind & XPI_KINDS_PARENT) {
            if (claims.count > 0)
                XPI_PUSH(self->arena, &parents, node);
            continue;
        }
        if (!node->value)
            node->value = proper_value(self, node, claims, &ids);
        if (!node->value && claims.count > 0)
            node->value = xpi_find_text(self->arena, claims.items, claims.count,
                                        (xpi_text_filter){fits_leaf, node});
        /* A fact that cannot be met may not matter: the replay decides. */
        if (!node->value)
            node->value = is_cast ? "0" : fits_leaf(node, "") ? "" : "x";
        if (!xpi_kind_can_hold(node->kind, node->value))
            return false;
    }
    for (size_t i = parents.count; i-- > 0;)
        finish_parent(self, parents.items[i], xpi_claims_at(self, parents.items[i], XPI_OF_NODE));
    return true;
}
