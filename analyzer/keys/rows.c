#include "analyzer/keys/rows.h"

#include "analyzer/keys/implies.h"

typedef struct shape shape;

/* That nodes of a shape are targets of a key, for their ancestor at some depth. */
typedef struct {
    const xpi_key *key;
    size_t context;
    const shape **attributes; /* of the key */
} duty;

/* A path from the document element. All nodes on one path are subject to the same keys. */
struct shape {
    const shape *parent;
    const xpi_label *label; /* NULL for the document element, and for `//` */
    bool is_attribute;
    size_t depth, number;
    XPI_VECTOR(const shape *) required;
    XPI_VECTOR(duty) duties;
};

struct xpi_rows {
    xpi_arena *arena, *scratch;
    const xpi_key_scope *scope;
    const xpi_key_list *keys;
    const xpi_shredding_rule *rule;
    xpi_budget *budget;
    xpi_map shapes;
    const shape **ends; /* by variable */
};

/* Nodes are joined, and values equated, in two union-find forests. */
typedef struct node node;
struct node {
    const shape *shape;
    node *parent, *same_node, *same_value;
    node *earlier; /* of the same shape */
    xpi_node *written;
    const char *value;
};

typedef struct {
    xpi_rows *rows;
    xpi_arena *arena;
    XPI_VECTOR(node *) nodes;
    node **latest;   /* by shape */
    node **bound[2]; /* by row and variable; NULL for null */
    bool *matters;   /* by variable */
    bool has_changed, is_impossible;
} chase;

static shape *shape_below(xpi_rows *self, const shape *parent, const xpi_label *label,
                          bool is_attribute, bool *is_new)
{
    size_t key[] = {parent ? parent->number + 1 : 0, label ? label->number + 1 : 0, is_attribute};
    xpi_map_entry *entry = xpi_map_insert(self->arena, &self->shapes, key, sizeof key);
    if (is_new)
        *is_new = !entry->value;
    if (!entry->value)
        entry->value = xpi_copy(self->arena,
                                &(shape){.parent = parent,
                                         .label = label,
                                         .is_attribute = is_attribute,
                                         .depth = parent ? parent->depth + 1 : 0,
                                         .number = self->shapes.entries.count - 1},
                                sizeof(shape));
    return entry->value;
}

static void add_duties(xpi_rows *self, shape *element, const xpi_chain *chain,
                       const xpi_bearing *bearing)
{
    const xpi_key *key = bearing->key;
    const shape **attributes = XPI_NEW_ARRAY(self->arena, const shape *, key->attribute_count);
    for (size_t i = 0; i < key->attribute_count; i++) {
        attributes[i] = shape_below(self, element, key->attributes[i], true, NULL);
        if (xpi_chain_requirer(chain, element->depth, key->attributes[i]) == key)
            XPI_PUSH(self->arena, &element->required, attributes[i]);
    }
    shape *target = key->target.attribute
                        ? shape_below(self, element, key->target.attribute, true, NULL)
                        : element;
    XPI_EACH_BIT (context, &bearing->contexts) {
        xpi_bits targets = xpi_chain_follow(chain, key->target, xpi_bits_only(context));
        if (xpi_bits_has(&targets, element->depth))
            XPI_PUSH(self->arena, &target->duties, (duty){key, context, attributes});
        xpi_budget_spend(self->budget, (int64_t)(1 + key->target.length * chain->path.length / 8));
    }
}

static const shape *shape_of(xpi_rows *self, xpi_key_path path)
{
    xpi_arena_clear(self->scratch);
    xpi_chain chain = xpi_chain_of(self->scratch, self->keys, path, self->budget);
    shape *at = NULL;
    for (size_t depth = 0; depth <= path.length; depth++) {
        bool is_new = false;
        at = shape_below(self, at, depth ? path.steps[depth - 1] : NULL, false, &is_new);
        for (size_t i = 0; is_new && i < chain.bearings.count; i++)
            if (xpi_bits_has(&chain.bearings.items[i].reached, depth) &&
                !xpi_budget_is_spent(self->budget))
                add_duties(self, at, &chain, &chain.bearings.items[i]);
    }
    return path.attribute ? shape_below(self, at, path.attribute, true, NULL) : at;
}

xpi_rows *xpi_rows_new(xpi_arena *arena, const xpi_key_scope *scope, const xpi_key_list *keys,
                       const xpi_shredding_rule *rule, xpi_budget *budget)
{
    xpi_rows *self = XPI_NEW(arena, xpi_rows);
    *self = (xpi_rows){.arena = arena,
                       .scratch = xpi_arena_child(arena),
                       .scope = scope,
                       .keys = keys,
                       .rule = rule,
                       .budget = budget,
                       .ends = XPI_NEW_ARRAY(arena, const shape *, rule->variables.count)};
    for (size_t i = 0; i < rule->variables.count; i++)
        self->ends[i] = shape_of(self, rule->variables.items[i].from_top);
    return self;
}

static size_t parent_of(const xpi_rows *rows, size_t variable)
{
    return rows->rule->variables.items[variable].parent;
}

size_t xpi_rows_family(const xpi_rows *rows, size_t field)
{
    size_t variable = rows->rule->fields.items[field].variable;
    while (parent_of(rows, variable) != 0)
        variable = parent_of(rows, variable);
    return variable;
}

static node *leader(node *at)
{
    while (at->same_node != at)
        at = at->same_node = at->same_node->same_node;
    return at;
}

static node *value_leader(node *at)
{
    while (at->same_value != at)
        at = at->same_value = at->same_value->same_value;
    return at;
}

static node *ancestor(node *at, size_t depth)
{
    while (at->shape->depth > depth)
        at = at->parent;
    return leader(at);
}

static void equate(chase *self, node *a, node *b)
{
    self->has_changed |= value_leader(a) != value_leader(b);
    value_leader(b)->same_value = value_leader(a);
}

static void join(chase *self, node *a, node *b)
{
    self->is_impossible |= a->shape != b->shape;
    for (; !self->is_impossible && leader(a) != leader(b); a = a->parent, b = b->parent) {
        leader(b)->same_node = leader(a);
        equate(self, a, b);
        self->has_changed = true;
    }
}

static node *add_node(chase *self, node *parent, const shape *form)
{
    node *made = XPI_NEW(self->arena, node);
    *made = (node){.shape = form,
                   .parent = parent,
                   .same_node = made,
                   .same_value = made,
                   .earlier = self->latest[form->number]};
    self->latest[form->number] = made;
    XPI_PUSH(self->arena, &self->nodes, made);
    for (size_t i = 0; i < form->required.count; i++)
        add_node(self, made, form->required.items[i]);
    return made;
}

static node *add_branch(chase *self, node *from, const shape *end)
{
    return end == from->shape ? from : add_node(self, add_branch(self, from, end->parent), end);
}

static node *bind_variable(chase *self, size_t row, size_t variable)
{
    if (!self->bound[row][variable]) {
        node *from = bind_variable(self, row, parent_of(self->rows, variable));
        self->bound[row][variable] = add_branch(self, from, self->rows->ends[variable]);
        self->has_changed = true;
    }
    return self->bound[row][variable];
}

/* Joins `at` with the node that was noted under the same bytes, if there is one. */
static void note(chase *self, xpi_map *seen, const void *bytes, size_t size, node *at)
{
    xpi_map_entry *entry = xpi_map_insert(self->arena, seen, bytes, size);
    if (entry->value)
        join(self, entry->value, at);
    else
        entry->value = at;
    xpi_budget_spend(self->rows->budget, 8);
}

static void apply_duty(chase *self, const xpi_map *attributes, xpi_map *targets, node *at,
                       const duty *owed)
{
    const void *identity[2 + XPI_MAX_KEY_ATTRIBUTES];
    identity[0] = owed->key;
    identity[1] = ancestor(at, owed->context);
    for (size_t i = 0; i < owed->key->attribute_count; i++) {
        const void *place[] = {leader(at), owed->attributes[i]};
        const xpi_map_entry *entry = xpi_map_find(attributes, place, sizeof place);
        if (!entry) /* `at` was joined in this round, so there will be another */
            return;
        identity[2 + i] = value_leader(entry->value);
    }
    note(self, targets, identity, (2 + owed->key->attribute_count) * sizeof *identity, at);
}

static void apply_keys(chase *self)
{
    xpi_arena_mark mark = xpi_arena_save(self->arena);
    xpi_map attributes = {0};
    xpi_map targets = {0};
    for (size_t i = 0; i < self->nodes.count; i++) {
        node *at = self->nodes.items[i];
        if (at->shape->is_attribute) {
            const void *place[] = {leader(at->parent), at->shape};
            note(self, &attributes, place, sizeof place, at);
        }
    }
    for (size_t i = 0; i < self->nodes.count; i++) {
        node *at = self->nodes.items[i];
        for (size_t j = 0; j < at->shape->duties.count; j++)
            apply_duty(self, &attributes, &targets, at, &at->shape->duties.items[j]);
    }
    xpi_budget_spend(self->rows->budget, (int64_t)self->nodes.count);
    xpi_arena_rewind(self->arena, mark);
}

/* A variable cannot be null where its path leads somewhere. */
static void bind_if_reachable(chase *self, size_t row, size_t variable)
{
    node *from = self->bound[row][parent_of(self->rows, variable)];
    node *at = from ? self->latest[self->rows->ends[variable]->number] : NULL;
    for (; at && !self->bound[row][variable]; at = at->earlier) {
        if (ancestor(at, from->shape->depth) == leader(from))
            bind_variable(self, row, variable);
        xpi_budget_spend(self->rows->budget, 1);
    }
}

static void run_round(chase *self, const xpi_bits *given)
{
    const xpi_shredding_rule *rule = self->rows->rule;
    self->has_changed = false;
    for (size_t variable = 1; variable < rule->variables.count; variable++)
        for (size_t row = 0; row < 2 && self->matters[variable]; row++)
            bind_if_reachable(self, row, variable);
    XPI_EACH_BIT (field, given) {
        size_t variable = rule->fields.items[field].variable;
        if (self->bound[0][variable] || self->bound[1][variable])
            equate(self, bind_variable(self, 0, variable), bind_variable(self, 1, variable));
    }
    xpi_budget_spend(self->rows->budget, (int64_t)rule->variables.count);
    apply_keys(self);
}

static xpi_node *write_document(const chase *self)
{
    xpi_arena *arena = self->rows->arena;
    xpi_node *document = xpi_node_new(arena, XPI_KIND_DOCUMENT, (xpi_name){0});
    for (size_t i = 0; i < self->nodes.count; i++) {
        node *at = self->nodes.items[i];
        if (leader(at)->written)
            continue;
        const shape *form = at->shape;
        xpi_name name =
            form->label ? form->label->name : xpi_key_fresh_name(arena, self->rows->scope, "any");
        xpi_node *made =
            xpi_node_new(arena, form->is_attribute ? XPI_KIND_ATTRIBUTE : XPI_KIND_ELEMENT, name);
        xpi_node_append(at->parent ? leader(at->parent)->written : document, made);
        leader(at)->written = made;
        if (!form->is_attribute) {
            xpi_node_append(made, xpi_node_new(arena, XPI_KIND_TEXT, (xpi_name){0}));
            made = made->first_child;
        }
        if (!value_leader(at)->value)
            value_leader(at)->value = xpi_format(arena, "%zu", i);
        made->value = value_leader(at)->value;
    }
    xpi_tree_number(document);
    return document;
}

/* An attribute that is reached straight from r, perhaps by a final `//`, stands alone. */
static bool is_single(xpi_rows *rows, size_t variable, xpi_node **counterexample)
{
    xpi_key single = {.target = rows->rule->variables.items[variable].path};
    xpi_key_proof proof = xpi_keys_imply(counterexample ? rows->arena : rows->scratch, rows->scope,
                                         rows->keys, &single, rows->budget);
    if (counterexample)
        *counterexample = proof.document.root;
    return proof.verdict == XPI_KEYS_PROVED;
}

bool xpi_rows_determine(xpi_rows *rows, xpi_bits given, size_t field, xpi_node **counterexample)
{
    const xpi_shredding_rule *rule = rows->rule;
    size_t wanted = rule->fields.items[field].variable;
    size_t family = xpi_rows_family(rows, field);
    xpi_arena_clear(rows->scratch);
    chase self = {.rows = rows, .arena = rows->scratch, .has_changed = true};
    self.matters = XPI_NEW_ARRAY(self.arena, bool, rule->variables.count);
    XPI_EACH_BIT (other, &given) {
        if (rule->fields.items[other].variable == wanted)
            return true;
        if (xpi_rows_family(rows, other) == family)
            self.matters[rule->fields.items[other].variable] = true;
        else
            xpi_bits_remove(&given, other);
    }
    if (rows->ends[family]->is_attribute)
        return is_single(rows, family, counterexample);
    self.matters[wanted] = true;
    for (size_t variable = rule->variables.count; variable-- > 1;)
        self.matters[parent_of(rows, variable)] |= self.matters[variable];
    self.latest = XPI_NEW_ARRAY(self.arena, node *, rows->shapes.entries.count);
    node *top = add_node(&self, NULL, rows->ends[0]);
    for (size_t row = 0; row < 2; row++) {
        self.bound[row] = XPI_NEW_ARRAY(self.arena, node *, rule->variables.count);
        self.bound[row][0] = top;
        bind_variable(&self, row, family);
    }
    node *first = bind_variable(&self, 0, wanted);
    while (self.has_changed && !xpi_budget_is_spent(rows->budget)) {
        run_round(&self, &given);
        node *second = self.bound[1][wanted];
        if (self.is_impossible || (second && value_leader(first) == value_leader(second)))
            return true;
    }
    if (counterexample)
        *counterexample = write_document(&self);
    return false;
}
