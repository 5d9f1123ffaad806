/* Fills in the free parts of names, so that the node passes no test that it was not meant to. */
#include "xpath/base/unicode.h"
#include "xpath/formula/finishing.h"

typedef struct {
    xpi_finishing *finishing;
    const xpi_node *node;
    xpi_claims of_name;
    bool has_fresh_local;
    size_t last_number;
    xpi_map taken; /* the local names of the question, once they are many */
} naming;

static bool is_tested_local(naming *state, const char *local)
{
    const xpi_names *names = &state->finishing->notes->names;
    if (names->count <= 32) {
        for (size_t i = 0; i < names->count; i++)
            if (xpi_same_text(names->items[i]->local, local))
                return true;
        return false;
    }
    bool is_listed = state->taken.entries.count > 0;
    for (size_t i = 0; !is_listed && i < names->count; i++)
        if (names->items[i]->local)
            xpi_map_put(state->finishing->arena, &state->taken, names->items[i]->local, state);
    return xpi_map_get(&state->taken, local) != NULL;
}

static bool is_free_local(void *data, const char *local)
{
    naming *state = data;
    const xpi_node *node = state->node;
    if (!xpi_is_ncname(local) || is_tested_local(state, local) ||
        xpi_is_reserved_name(node->kind, (xpi_name){.uri = "", .local = local}))
        return false;
    if (node->kind != XPI_KIND_ATTRIBUTE || !node->parent)
        return true;
    for (const xpi_node *other = node->parent->first_attribute; other; other = other->next)
        if (xpi_same_text(other->name.local, local))
            return false;
    return true;
}

static const char *choose_local(naming *state)
{
    static const char *const plain[] = {"x", "y", "z", "w"};
    xpi_arena *arena = state->finishing->arena;
    xpi_claims claims = xpi_claims_at(state->finishing, state->node, XPI_OF_LOCAL_NAME);
    for (size_t i = 0; i < state->of_name.count; i++) {
        xpi_claim claim = state->of_name.items[i];
        if (!claim.holds || !claim.test->text || !strchr(claim.test->text, ':'))
            XPI_PUSH(arena, &claims, claim);
    }
    xpi_text_filter filter = {is_free_local, state};
    const char *fitting =
        claims.count > 0 ? xpi_find_text(arena, claims.items, claims.count, filter) : NULL;
    /* Attributes take numbered names once the plain ones have run out anywhere. */
    bool has_run_out = state->node->kind == XPI_KIND_ATTRIBUTE && state->last_number > 0;
    for (size_t i = 0; !fitting && !has_run_out && i < XPI_COUNT_OF(plain); i++)
        fitting = is_free_local(state, plain[i]) ? plain[i] : NULL;
    while (!fitting) {
        fitting = xpi_format(arena, "x%zu", ++state->last_number);
        fitting = is_tested_local(state, fitting) ? NULL : fitting;
    }
    return fitting;
}

/* Whether giving the node this namespace lets it pass no further test, and clash with nothing. */
static bool is_free_uri(void *data, const char *uri)
{
    const naming *state = data;
    const xpi_node *node = state->node;
    const xpi_names *names = &state->finishing->notes->names;
    xpi_name name = {.uri = uri, .local = node->name.local};
    for (size_t i = 0; i < names->count; i++)
        if (names->items[i]->uri && xpi_names_meet(*names->items[i], name))
            return false;
    if (node->kind != XPI_KIND_ATTRIBUTE || !node->parent || state->has_fresh_local)
        return true;
    for (const xpi_node *other = node->parent->first_attribute; other; other = other->next)
        if (xpi_name_equals(other->name, name))
            return false;
    return true;
}

static const char *choose_uri(naming *state, bool has_prefix)
{
    xpi_arena *arena = state->finishing->arena;
    xpi_claims claims = xpi_claims_at(state->finishing, state->node, XPI_OF_URI);
    xpi_text_filter filter = {is_free_uri, state};
    const char *fitting =
        claims.count > 0 ? xpi_find_text(arena, claims.items, claims.count, filter) : NULL;
    if (fitting && (*fitting || !has_prefix))
        return fitting;
    if (!has_prefix && is_free_uri(state, ""))
        return "";
    for (size_t i = 1;; i++) {
        const char *uri = xpi_format(arena, "urn:example:%zu", i);
        if (is_free_uri(state, uri))
            return uri;
    }
}

static bool is_prefix(void *data, const char *prefix)
{
    const xpi_node *node = data;
    return *prefix ? xpi_is_ncname(prefix) && !xpi_starts_with(prefix, "xml")
                   : node->kind == XPI_KIND_ELEMENT || !node->name.uri;
}

/* The prefix that the facts ask for; NULL if they leave it open. */
static const char *choose_prefix(naming *state, xpi_node *node)
{
    xpi_arena *arena = state->finishing->arena;
    xpi_claims claims = xpi_claims_at(state->finishing, node, XPI_OF_PREFIX);
    for (size_t i = 0; i < state->of_name.count; i++) {
        xpi_claim claim = state->of_name.items[i];
        const char *colon = claim.holds && claim.test->text ? strchr(claim.test->text, ':') : NULL;
        if (colon)
            return colon == claim.test->text
                       ? "p"
                       : xpi_copy_text(arena, claim.test->text, (size_t)(colon - claim.test->text));
    }
    if (claims.count == 0 ||
        (node->name.prefix &&
         xpi_text_meets(arena, node->name.prefix, claims.items, claims.count, XPI_XPATH_1)))
        return NULL;
    return xpi_find_text(arena, claims.items, claims.count, (xpi_text_filter){is_prefix, node});
}

bool xpi_finish_names(xpi_finishing *self)
{
    naming state = {.finishing = self};
    const char *plain_local = NULL; /* for elements of which nothing is asked */
    xpi_node *root = self->model->root;
    for (xpi_node *node = root; node; node = xpi_node_following(node, root)) {
        if (!(node->kind & (XPI_KIND_ELEMENT | XPI_KIND_ATTRIBUTE | XPI_KIND_PI)))
            continue;
        state.node = node;
        state.of_name = xpi_claims_at(self, node, XPI_OF_NAME);
        if (node->kind == XPI_KIND_PI)
            node->name.uri = "";
        bool may_have_prefix = !node->name.uri || *node->name.uri;
        const char *prefix = may_have_prefix ? choose_prefix(&state, node) : NULL;
        bool is_plain = node->kind == XPI_KIND_ELEMENT && self->model->facts.count == 0;
        state.has_fresh_local = !node->name.local;
        if (!node->name.local) {
            node->name.local = is_plain && plain_local ? plain_local : choose_local(&state);
            plain_local = is_plain ? node->name.local : plain_local;
        }
        if (!node->name.uri) {
            node->name.uri = choose_uri(&state, prefix && *prefix);
            node->name.prefix = *node->name.uri && node->kind == XPI_KIND_ATTRIBUTE ? "p" : NULL;
        }
        if (prefix)
            node->name.prefix = prefix;
        if (xpi_is_reserved_name(node->kind, node->name))
            return false;
    }
    return true;
}
