/* From a draft to a finished tree: its shape first, then names, values and variables. */
#include "xpath/formula/finishing.h"

static void index_facts(xpi_finishing *self)
{
    const xpi_facts *facts = &self->model->facts;
    for (size_t i = 0; i < facts->count; i++) {
        const xpi_node *node = facts->items[i].node;
        xpi_map_entry *entry =
            xpi_map_insert(self->arena, &self->facts_by_node, &node, sizeof(const xpi_node *));
        if (!entry->value)
            entry->value = XPI_NEW(self->arena, xpi_facts);
        xpi_facts *at_node = entry->value;
        XPI_PUSH(self->arena, at_node, facts->items[i]);
    }
}

xpi_claims xpi_claims_at(const xpi_finishing *self, const xpi_node *node, xpi_subject subject)
{
    xpi_claims claims = {0};
    if (self->model->facts.count == 0)
        return claims;
    const xpi_map_entry *entry =
        xpi_map_find(&self->facts_by_node, &node, sizeof(const xpi_node *));
    const xpi_facts *facts = entry ? entry->value : NULL;
    for (size_t i = 0; facts && i < facts->count; i++) {
        const xpi_value_test *test = facts->items[i].atom->value;
        if (test && test->subject == subject)
            XPI_PUSH(self->arena, &claims, (xpi_claim){test, facts->items[i].holds});
    }
    return claims;
}

bool xpi_tree_counts(const xpi_node *root, xpi_trees trees)
{
    if (trees == XPI_TREES_ANY)
        return true;
    size_t elements = 0;
    for (const xpi_node *child = root->first_child; child; child = child->next) {
        if (child->kind == XPI_KIND_TEXT)
            return false;
        elements += child->kind == XPI_KIND_ELEMENT;
    }
    return root->kind == XPI_KIND_DOCUMENT && elements == 1;
}

/* Parts adjacent text, and takes out the attributes that stood for namespace nodes. */
static bool finish_shape(xpi_finishing *self)
{
    xpi_model *model = self->model;
    for (xpi_node *node = model->root, *next = NULL; node; node = next) {
        if (node->kind == XPI_KIND_TEXT && node->next && node->next->kind == XPI_KIND_TEXT)
            xpi_node_insert(node->parent,
                            xpi_node_new(self->arena, XPI_KIND_COMMENT, (xpi_name){0}), node->next);
        next = xpi_node_following(node, model->root);
        if (!xpi_same_text(node->name.uri, XPI_XMLNS_NAMESPACE))
            continue;
        if (node->kind != XPI_KIND_ATTRIBUTE || node == model->context || node == model->selected ||
            !node->parent)
            return false;
        xpi_node_detach(node);
    }
    /* The case of another tree is about any tree, but a witness must be one that the question
     * allows. */
    return xpi_tree_counts(model->root, self->notes->question->world.trees);
}

bool xpi_finish_model(xpi_arena *arena, const xpi_lowered *lowered, xpi_model *model,
                      xpi_variable_values *variables)
{
    xpi_finishing self = {
        .arena = arena, .notes = lowered->notes, .model = model, .variables = variables};
    index_facts(&self);
    if (!finish_shape(&self) || !xpi_finish_names(&self) || !xpi_finish_values(&self))
        return false;
    *variables = (xpi_variable_values){0};

    xpi_finish_variables(&self);
    return true;
}
