#include "analyzer/cl/witness.h"

#include "analyzer/cl/evaluate.h"
#include "xpath/model/xml_source.h"
#include "xpath/model/xml_write.h"

enum {
    WORK_PER_REPLAY = 5000,
    WORK_PER_BYTE = 10,
    MOST_WORK_FOR_SHRINKING = 50000000
};

typedef struct {
    const xpi_cl_policy *policy;
    const char *const *values;
    xpi_cl_model model;
    xpi_name filler; /* for the node of a star */
    xpi_arena *scratch;
} builder;

static xpi_name unused_name(xpi_arena *arena, const xpi_cl_policy *policy)
{
    xpi_map used = {0};
    for (size_t i = 0; i < policy->names.count; i++)
        xpi_map_put(arena, &used, policy->names.items[i].local, &used);
    const char *local = "group";
    for (size_t number = 1; xpi_map_get(&used, local); number++)
        local = xpi_format(arena, "group%zu", number);
    return (xpi_name){.uri = "", .local = local};
}

static xpi_node *add_element(xpi_arena *arena, xpi_node *parent, xpi_name name, const char *value)
{
    name.uri = name.uri ? name.uri : "";
    xpi_node *element = xpi_node_new(arena, XPI_KIND_ELEMENT, name);
    xpi_node_append(parent, element);
    if (*value) {
        xpi_node *text = xpi_node_new(arena, XPI_KIND_TEXT, (xpi_name){0});
        text->value = value;
        xpi_node_append(element, text);
    }
    return element;
}

/* A candidate whose parent is not there is left out. */
static xpi_node *build(xpi_arena *arena, const builder *self)
{
    const xpi_cltree *tree = self->model.tree;
    xpi_node *document = xpi_node_new(arena, XPI_KIND_DOCUMENT, (xpi_name){0});
    xpi_node **elements = XPI_NEW_ARRAY(arena, xpi_node *, tree->anchored.count);
    elements[0] = add_element(arena, document, (xpi_name){.local = "configuration"}, "");
    for (size_t i = 1; i < tree->anchored.count; i++) {
        const xpi_anchored_node *node = &tree->anchored.items[i];
        if (!self->model.is_there[i] || !elements[node->parent])
            continue;
        bool is_filler = node->name == XPI_CL_STAR;
        elements[i] = add_element(arena, elements[node->parent],
                                  is_filler ? self->filler : self->policy->names.items[node->name],
                                  is_filler ? "" : self->values[node->value]);
    }
    return document;
}

static bool replays(const builder *self, xpi_budget *budget)
{
    xpi_arena *arena = self->scratch;
    xpi_arena_clear(arena);
    const xpi_node *document = build(arena, self);
    if (!xpi_xml_can_hold(document))
        return false;
    const char *text = xpi_xml_text(arena, document);
    size_t length = strlen(text);
    xpi_budget_spend(budget, (int64_t)(WORK_PER_REPLAY + length * WORK_PER_BYTE +
                                       self->model.tree->anchored.count));
    xpi_error error = {0};
    const xpi_source *xml = xpi_xml_decode(arena, NULL, text, length, &error);
    xpi_configuration_style style = {.known_values = self->policy->constants.items,
                                     .known_value_count = self->policy->constants.count};
    const xpi_configuration *configuration =
        xml ? xpi_configuration_read(arena, xml, &style, &error) : NULL;
    if (!configuration)
        return false;
    xpi_cl_checker *checker = xpi_cl_checker_new(arena, self->policy, configuration);
    xpi_cl_violations violations = {0};
    for (size_t i = 0; i < self->policy->rules.count && !violations.count; i++)
        xpi_cl_find_violations(checker, self->policy->rules.items[i], 1, &violations, budget);
    return !violations.count && !xpi_budget_is_spent(budget);
}

/* Drops whole subtrees, from the top down. Returns whether it dropped any. */
static bool shrink(const builder *self, xpi_budget *budget)
{
    const xpi_cltree *tree = self->model.tree;
    bool *is_there = self->model.is_there;
    bool has_shrunk = false;
    for (size_t i = 1; i < tree->anchored.count && !xpi_budget_is_spent(budget); i++) {
        if (!is_there[i])
            continue;
        is_there[i] = false;
        is_there[i] = is_there[tree->anchored.items[i].parent] && !replays(self, budget);
        has_shrunk |= !is_there[i];
    }
    return has_shrunk;
}

xpi_node *xpi_cl_witness(xpi_arena *arena, const xpi_cl_policy *policy, const char *const *values,
                         xpi_cl_model model, xpi_budget *budget)
{
    builder self = {policy, values, model, unused_name(arena, policy), xpi_arena_child(arena)};
    if (!replays(&self, budget))
        return NULL;
    xpi_budget share = xpi_budget_take(budget, MOST_WORK_FOR_SHRINKING);
    while (shrink(&self, &share))
        continue;
    xpi_budget_refund(budget, &share);
    return build(arena, &self);
}
