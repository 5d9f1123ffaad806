#include "analyzer/decide/witness.h"

#include "xpath/model/schema_valid.h"
#include "xpath/model/xml_write.h"

enum {
    LARGEST_SHRUNK = 200,
    SHRINKING_WORK = 2 * 1000 * 1000
};

typedef struct {
    xpi_arena *arena;
    const xpi_question *question;
    const xpi_model *model;
    xpi_witness *witness;
    xpi_budget *budget;
    bool allows_error; /* a witness that holds under 1.0 alone will do */
    bool met_error;    /* such a one was refused */
} repair_trial;

static bool replays(void *data)
{
    repair_trial *self = data;
    xpi_witness trial = *self->witness;
    trial.context = self->model->context;
    const xpi_schema *schema = self->question->world.schema;
    xpi_replay replay = xpi_replay_witness(self->arena, self->question, &trial, self->budget);
    if (!replay.holds || !xpi_xml_can_hold(trial.root) ||
        (schema && !xpi_schema_accepts(self->arena, schema, trial.root, NULL)))
        return false;
    self->met_error |= replay.raises_error;
    if (replay.raises_error && !self->allows_error)
        return false;
    *self->witness = trial;
    return true;
}

/* From 2.0 on, comparing an empty element with a number is an error. Gives each such element the
 * value, and takes it back unless that makes a witness. */
static bool replays_with_filling(repair_trial *self, const char *value)
{
    XPI_VECTOR(xpi_node *) added = {0};
    xpi_node *root = self->witness->root;
    for (xpi_node *node = root; node; node = xpi_node_following(node, root)) {
        if (node->kind != XPI_KIND_ELEMENT || node->first_child)
            continue;
        xpi_node *text = xpi_node_new(self->arena, XPI_KIND_TEXT, (xpi_name){0});
        text->value = value;
        xpi_node_append(node, text);
        XPI_PUSH(self->arena, &added, text);
    }
    if (added.count > 0 && replays(self))
        return true;
    for (size_t i = 0; i < added.count; i++)
        xpi_node_detach(added.items[i]);
    xpi_tree_number(root);
    return false;
}

/* A witness on which no version raises an error is the better one. */
static bool repairs(repair_trial *self, const xpi_lowered *lowered, xpi_model *draft)
{
    xpi_witness_judge judge = {replays, self};
    xpi_variable_values *variables = &self->witness->variables;
    if (xpi_repair_model(self->arena, lowered, draft, variables, judge, self->budget))
        return true;
    self->allows_error = true;
    return self->met_error &&
           xpi_repair_model(self->arena, lowered, draft, variables, judge, self->budget);
}

xpi_replay xpi_witness_from_draft(xpi_arena *arena, const xpi_question *question,
                                  const xpi_lowered *lowered, xpi_model *draft,
                                  xpi_witness *witness, xpi_budget *budget)
{
    const xpi_world *world = &question->world;
    *witness = (xpi_witness){0};
    if (!xpi_finish_model(arena, lowered, draft, &witness->variables))
        return (xpi_replay){0};
    witness->root = draft->root;
    witness->context = draft->context;
    witness->node = draft->selected;
    if ((world->schema && !xpi_schema_settle(arena, world->schema, witness->root, budget)) ||
        (world->admit && !world->admit(world->admit_data, arena, witness->root)) ||
        !xpi_xml_can_hold(witness->root))
        return (xpi_replay){0};
    xpi_replay replay = xpi_replay_witness(arena, question, witness, budget);
    if (replay.holds && world->schema)
        replay.holds = xpi_schema_accepts(arena, world->schema, witness->root, NULL);
    if (replay.is_unsupported || world->admit)
        return replay;
    repair_trial trial = {arena, question, draft, witness, budget, false, false};
    bool is_filled = replay.raises_error &&
                     (replays_with_filling(&trial, "0") || replays_with_filling(&trial, "NaN"));
    if (!is_filled && (replay.holds || !repairs(&trial, lowered, draft)))
        return replay;
    xpi_witness_shrink(arena, question, witness, budget);
    return (xpi_replay){.holds = true};
}

typedef struct {
    xpi_arena *arena;
    const xpi_question *question;
    xpi_witness *witness;
    xpi_budget budget;
    bool allows_error; /* the witness held under 1.0 alone to begin with */
} shrinker;

static bool is_within(const xpi_node *node, const xpi_node *top)
{
    while (node && node != top)
        node = node->parent;
    return node != NULL;
}

static bool is_named(const xpi_witness *witness, const xpi_node *node, bool or_below)
{
    if (or_below ? is_within(witness->context, node) || is_within(witness->node, node)
                 : node == witness->context || node == witness->node)
        return true;
    for (size_t i = 0; i < witness->variables.count; i++) {
        const xpi_sequence *value = &witness->variables.items[i].value;
        for (size_t j = 0; j < value->count; j++)
            if (value->items[j].type == XPI_VALUE_NODE && is_within(value->items[j].node, node))
                return true;
    }
    return false;
}

static bool has_sound_children(const xpi_node *parent, xpi_trees trees)
{
    bool is_document = parent->kind == XPI_KIND_DOCUMENT && trees == XPI_TREES_DOCUMENTS;
    size_t elements = 0;
    for (const xpi_node *child = parent->first_child; child; child = child->next) {
        elements += child->kind == XPI_KIND_ELEMENT;
        if (child->kind == XPI_KIND_TEXT &&
            (is_document || (child->next && child->next->kind == XPI_KIND_TEXT)))
            return false;
    }
    return !is_document || elements == 1;
}

static bool still_holds(shrinker *self, const xpi_node *changed)
{
    const xpi_world *world = &self->question->world;
    if (!has_sound_children(changed, world->trees))
        return false;
    xpi_arena_mark mark = xpi_arena_save(self->arena);
    xpi_witness trial = *self->witness;
    xpi_replay replay = xpi_replay_witness(self->arena, self->question, &trial, &self->budget);
    bool holds =
        replay.holds && (self->allows_error || !replay.raises_error) &&
        (!world->schema || xpi_schema_accepts(self->arena, world->schema, trial.root, NULL));
    xpi_arena_rewind(self->arena, mark);
    if (holds)
        *self->witness = trial;
    return holds;
}

static bool try_removing(shrinker *self, xpi_node *node)
{
    if (is_named(self->witness, node, true))
        return false;
    xpi_node *parent = node->parent;
    xpi_node *successor = node->next;
    xpi_node_detach(node);
    if (still_holds(self, parent))
        return true;
    xpi_node_insert(parent, node, successor);
    return false;
}

/* Puts an element's children in its place. */
static bool try_unwrapping(shrinker *self, xpi_node *node)
{
    if (!node->first_child || node->first_attribute || is_named(self->witness, node, false))
        return false;
    xpi_node *parent = node->parent;
    xpi_node *successor = node->next;
    xpi_node *first = node->first_child;
    xpi_node_detach(node);
    while (node->first_child) {
        xpi_node *child = node->first_child;
        xpi_node_detach(child);
        xpi_node_insert(parent, child, successor);
    }
    if (still_holds(self, parent))
        return true;
    xpi_node_insert(parent, node, first);
    while (node->next != successor) {
        xpi_node *child = node->next;
        xpi_node_detach(child);
        xpi_node_append(node, child);
    }
    return false;
}

void xpi_witness_shrink(xpi_arena *arena, const xpi_question *question, xpi_witness *witness,
                        xpi_budget *budget)
{
    xpi_node *root = witness->root;
    /* Admitting a tree may change it, so it cannot judge a trial. */
    if (question->world.admit || xpi_tree_number(root) > LARGEST_SHRUNK)
        return;
    shrinker self = {arena, question, witness, xpi_budget_take(budget, SHRINKING_WORK), false};
    self.allows_error = question->world.version == XPI_XPATH_BOTH &&
                        xpi_replay_witness(arena, question, witness, &self.budget).raises_error;
    bool has_shrunk = true;
    while (has_shrunk) {
        has_shrunk = false;
        xpi_node *kept = root;
        for (xpi_node *node = xpi_node_following(kept, root);
             node && !xpi_budget_is_spent(&self.budget); node = xpi_node_following(kept, root)) {
            if (try_removing(&self, node) || try_unwrapping(&self, node))
                has_shrunk = true;
            else
                kept = node;
        }
    }
    xpi_budget_refund(budget, &self.budget);
    xpi_tree_number(root);
}
