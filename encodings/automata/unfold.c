#include "encodings/automata/unfold.h"

enum {
    WORK_PER_NODE = 50,
    MOST_NODES = 1 << 19
};

typedef struct {
    const xpi_branch *branch;
    xpi_node *node;
    size_t neighbours[XPI_MOVES]; /* indexes of places; 0 for none */
} place;

typedef XPI_VECTOR(place) places;

static xpi_node *make_node(xpi_arena *arena, const xpi_modal_store *store, const xpi_branch *branch,
                           xpi_model *model)
{
    xpi_node *node = xpi_node_new(arena, branch->kind, (xpi_name){0});
    bool has_name = branch->kind & (XPI_KIND_ELEMENT | XPI_KIND_ATTRIBUTE | XPI_KIND_PI);
    for (uint32_t i = 0; i < branch->trait_count; i++) {
        xpi_modal trait = branch->traits[i];
        const xpi_modal_term *term = xpi_modal_term_of(store, trait);
        bool holds = !xpi_modal_is_negated(trait);
        if (trait == XPI_MODAL_MARK)
            model->context = node;
        else if (term->form == XPI_MODAL_ATOM)
            XPI_PUSH(arena, &model->facts,
                     (xpi_fact){term->atom, term->is_global ? NULL : node, holds});
        else if (holds && has_name && term->which == XPI_LABEL_LOCAL)
            node->name.local = term->text;
        else if (holds && has_name && term->which == XPI_LABEL_URI)
            node->name.uri = term->text;
    }
    return node;
}

/* Place 0 is a dummy. The others are made breadth first, so the vector is its own queue. */
static bool make_places(xpi_arena *arena, const xpi_modal_store *store, places *all,
                        xpi_budget *budget, xpi_model *model)
{
    for (size_t i = 1; i < all->count; i++) {
        const xpi_branch *branch = all->items[i].branch;
        if (!xpi_budget_spend(budget, WORK_PER_NODE + (int64_t)branch->trait_count) ||
            all->count + model->facts.count > MOST_NODES)
            return false;
        all->items[i].node = make_node(arena, store, branch, model);
        for (xpi_move move = 0; move < XPI_MOVES; move++) {
            if (!branch->beyond[move])
                continue;
            place next = {.branch = branch->beyond[move]};
            next.neighbours[xpi_move_back(move)] = i;
            all->items[i].neighbours[move] = all->count;
            XPI_PUSH(store->arena, all, next);
        }
    }
    return true;
}

bool xpi_unfold(xpi_arena *arena, const xpi_modal_store *store, const xpi_branch *origin,
                xpi_budget *budget, xpi_model *model)
{
    places all = {0};
    XPI_PUSH(store->arena, &all, (place){0});
    XPI_PUSH(store->arena, &all, (place){.branch = origin});
    *model = (xpi_model){0};
    if (!make_places(arena, store, &all, budget, model))
        return false;
    for (size_t i = 1; i < all.count; i++) {
        const place *at = &all.items[i];
        if (!at->neighbours[XPI_MOVE_UP] && !at->neighbours[XPI_MOVE_PREVIOUS])
            model->root = at->node;
        for (size_t child = at->neighbours[XPI_MOVE_DOWN]; child;
             child = all.items[child].neighbours[XPI_MOVE_NEXT])
            xpi_node_append(at->node, all.items[child].node);
    }
    model->selected = all.items[1].node;
    if (!model->context)
        model->context = model->root;
    return true;
}
