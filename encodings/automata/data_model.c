#include "encodings/automata/data_model.h"

#include "xpath/formula/modal_axes.h"
#include "xpath/formula/values.h"

enum {
    WORK_PER_FACT = 100
};

typedef enum {
    CHECKED_NAME,
    CHECKED_ATOMS
} checked_sort;

static xpi_modal is(xpi_kind kind)
{
    return xpi_modal_kind(kind);
}

static xpi_modal is_not(xpi_kind kind)
{
    return xpi_modal_not(xpi_modal_kind(kind));
}

static xpi_modal lacks(xpi_move move)
{
    return xpi_modal_not(xpi_modal_has(move));
}

static void add_shape_clauses(xpi_trail *trail)
{
    xpi_modal up = xpi_modal_has(XPI_MOVE_UP), previous = xpi_modal_has(XPI_MOVE_PREVIOUS);
    XPI_TRAIL_CLAUSE(trail, is(XPI_KIND_ELEMENT), is(XPI_KIND_DOCUMENT), is(XPI_KIND_ATTRIBUTE),
                     is(XPI_KIND_TEXT), is(XPI_KIND_COMMENT), is(XPI_KIND_PI));
    XPI_TRAIL_CLAUSE(trail, lacks(XPI_MOVE_UP), lacks(XPI_MOVE_PREVIOUS));
    XPI_TRAIL_CLAUSE(trail, lacks(XPI_MOVE_NEXT), up, previous);
    XPI_TRAIL_CLAUSE(trail, lacks(XPI_MOVE_DOWN), is(XPI_KIND_ELEMENT), is(XPI_KIND_DOCUMENT));
    XPI_TRAIL_CLAUSE(trail, is_not(XPI_KIND_DOCUMENT), lacks(XPI_MOVE_UP));
    XPI_TRAIL_CLAUSE(trail, is_not(XPI_KIND_DOCUMENT), lacks(XPI_MOVE_PREVIOUS));
    if (trail->store->trees == XPI_TREES_DOCUMENTS) {
        XPI_TRAIL_CLAUSE(trail, is(XPI_KIND_DOCUMENT), up, previous);
        XPI_TRAIL_CLAUSE(trail, is_not(XPI_KIND_DOCUMENT), xpi_modal_has(XPI_MOVE_DOWN));
    }
}

/* One element among the children, and otherwise comments and processing instructions. */
static xpi_modal document_content(xpi_modal_store *store)
{
    xpi_modal aside = xpi_modal_kind_among(store, XPI_KIND_COMMENT | XPI_KIND_PI);
    xpi_modal more = xpi_modal_until(store, XPI_WAY_NEXT, XPI_MODAL_TRUE, xpi_modal_not(aside));
    xpi_modal last = xpi_modal_if_step(store, XPI_MOVE_NEXT, xpi_modal_not(more));
    xpi_modal element = xpi_modal_and(store, is(XPI_KIND_ELEMENT), last);
    return xpi_modal_step(store, XPI_MOVE_DOWN,
                          xpi_modal_until(store, XPI_WAY_NEXT, aside, element));
}

/* The theory of values would find the same, but a pair at a time. */
static void make_literals_exclusive(xpi_trail *trail)
{
    xpi_modal_store *store = trail->store;
    for (xpi_modal atom = 0; atom < 2 * store->terms.count; atom += 2) {
        const xpi_modal_term *term = xpi_modal_term_of(store, atom);
        bool is_equality = false;
        const char *text =
            term->form == XPI_MODAL_ATOM ? xpi_atom_string_literal(term->atom, &is_equality) : NULL;
        if (text && is_equality)
            xpi_trail_add_rule(trail, atom, xpi_modal_label(store, XPI_LABEL_VALUE, text));
    }
}

void xpi_data_model_init(xpi_data_model *model, xpi_node_solver *solver)
{
    *model = (xpi_data_model){.solver = solver};
    xpi_trail *trail = &solver->trail;
    xpi_modal_store *store = trail->store;
    add_shape_clauses(trail);
    if (store->has_values)
        make_literals_exclusive(trail);
    xpi_modal leads = xpi_modal_if_step(store, XPI_MOVE_PREVIOUS, is(XPI_KIND_ATTRIBUTE));
    xpi_modal owned = xpi_modal_if_step(store, XPI_MOVE_UP, is(XPI_KIND_ELEMENT));
    xpi_trail_add_rule(trail, is(XPI_KIND_ATTRIBUTE), xpi_modal_and(store, leads, owned));
    xpi_trail_add_rule(trail, is(XPI_KIND_TEXT),
                       xpi_modal_if_step(store, XPI_MOVE_NEXT, is_not(XPI_KIND_TEXT)));
    xpi_trail_add_rule(trail, is(XPI_KIND_PI), xpi_modal_label(store, XPI_LABEL_URI, ""));
    if (store->trees == XPI_TREES_DOCUMENTS)
        xpi_trail_add_rule(trail, is(XPI_KIND_DOCUMENT), document_content(store));
}

static bool is_new_name(xpi_data_model *model, xpi_modal local, xpi_modal uri)
{
    const uint32_t key[] = {CHECKED_NAME, local, uri};
    size_t count = model->checked.entries.count;
    xpi_arena *arena = model->solver->trail.store->arena;
    return xpi_map_intern(arena, &model->checked, key, sizeof key) == count;
}

static bool admits_attribute_name(xpi_data_model *model)
{
    xpi_trail *trail = &model->solver->trail;
    xpi_modal_store *store = trail->store;
    xpi_modal local = trail->labels[XPI_LABEL_LOCAL], uri = trail->labels[XPI_LABEL_URI];
    if (!xpi_trail_is_true(trail, local) || !xpi_trail_is_true(trail, uri) ||
        !is_new_name(model, local, uri))
        return true;
    xpi_modal attribute = is(XPI_KIND_ATTRIBUTE);
    xpi_modal named = xpi_modal_all(store, (const xpi_modal[]){attribute, local, uri}, 3);
    xpi_modal again = xpi_modal_until(store, XPI_WAY_NEXT, attribute, named);
    const xpi_modal ways[] = {xpi_modal_not(attribute),
                              xpi_modal_if_step(store, XPI_MOVE_NEXT, xpi_modal_not(again)),
                              xpi_modal_not(uri)};
    xpi_trail_add_rule(trail, local, xpi_modal_any(store, ways, XPI_COUNT_OF(ways)));
    return false;
}

/* Returns false if the literals in `key`, after its first item, conflict. */
static bool admits_together(xpi_data_model *model)
{
    xpi_trail *trail = &model->solver->trail;
    xpi_arena *arena = trail->store->arena;
    size_t count = model->key.count - 1, key_size = model->key.count * sizeof(xpi_modal);
    if (!count || xpi_map_find(&model->checked, model->key.items, key_size))
        return true;
    xpi_modal *literals = model->key.items + 1;
    xpi_node node = {0};
    model->facts.count = 0;
    for (size_t i = 0; i < count; i++) {
        const xpi_atom *atom = xpi_modal_term_of(trail->store, literals[i])->atom;
        XPI_PUSH(
            arena, &model->facts,
            (xpi_fact){atom, atom->is_global ? NULL : &node, !xpi_modal_is_negated(literals[i])});
    }
    trail->work += (int64_t)count * WORK_PER_FACT;
    bool *in_conflict = XPI_NEW_ARRAY(arena, bool, count);
    if (!xpi_facts_conflict(arena, model->facts.items, count, in_conflict)) {
        xpi_map_intern(arena, &model->checked, model->key.items, key_size);
        return true;
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (in_conflict[i])
            literals[kept++] = xpi_modal_not(literals[i]);
    xpi_trail_add_clause(trail, literals, kept, XPI_NO_PREMISE);
    return false;
}

static bool admits_values(xpi_data_model *model, bool of_globals)
{
    const xpi_node_solver *solver = model->solver;
    const xpi_modal_store *store = solver->trail.store;
    model->key.count = 0;
    XPI_PUSH(store->arena, &model->key, CHECKED_ATOMS);
    for (size_t i = 0; i < solver->needed.count; i++) {
        xpi_modal literal = solver->needed.items[i];
        const xpi_modal_term *term = xpi_modal_term_of(store, literal);
        if (term->form == XPI_MODAL_ATOM && term->atom->value && term->is_global == of_globals)
            XPI_PUSH(store->arena, &model->key, literal);
    }
    return admits_together(model);
}

bool xpi_data_model_admits(xpi_data_model *model)
{
    if (model->grammar && !xpi_grammar_admits(model->grammar))
        return false;
    if (model->solver->kind == XPI_KIND_ATTRIBUTE && !admits_attribute_name(model))
        return false;
    return !model->solver->trail.store->has_values ||
           (admits_values(model, false) && admits_values(model, true));
}
