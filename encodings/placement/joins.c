#include "encodings/placement/joins.h"

#include "xpath/formula/values.h"

typedef struct value_class value_class;

/* One for each node of the sketch; `leader` leads to the one that stands for the whole class. */
struct value_class {
    value_class *leader;
    bool is_joined;
    XPI_VECTOR(const xpi_sketch_node *) members;
    xpi_flat_items facts; /* about the string value */
    const char *value;
    bool is_being_chosen;
};

typedef struct {
    const xpi_sketch *sketch;
    value_class *classes;
} partition;

static value_class *class_of(const partition *self, const xpi_sketch_node *node)
{
    value_class *class = &self->classes[node - self->sketch->nodes];
    while (class->leader != class)
        class = class->leader = class->leader->leader;
    return class;
}

static value_class *class_at(const partition *self, xpi_variable x)
{
    return class_of(self, self->sketch->node_of[x]);
}

static partition make_classes(const xpi_sketch *sketch)
{
    partition self = {sketch, XPI_NEW_ARRAY(sketch->arena, value_class, sketch->node_count)};
    for (size_t i = 0; i < sketch->node_count; i++)
        self.classes[i].leader = &self.classes[i];
    for (size_t i = 0; i < sketch->joins.count; i++) {
        const xpi_constraint *join = &sketch->joins.items[i]->constraint;
        value_class *left = class_at(&self, join->x);
        value_class *right = class_at(&self, join->y);
        left->is_joined = right->is_joined = true;
        if (join->kind == XPI_IS_SAME_VALUE)
            right->leader = left;
    }
    for (size_t i = 0; i < sketch->node_count; i++) {
        const xpi_sketch_node *node = &sketch->nodes[i];
        value_class *class = class_of(&self, node);
        XPI_PUSH(sketch->arena, &class->members, node);
        for (size_t j = 0; j < node->facts.count; j++) {
            bool holds_if_empty = false;
            if (xpi_atom_tests_string_value(node->facts.items[j]->constraint.fact.atom,
                                            &holds_if_empty))
                XPI_PUSH(sketch->arena, &class->facts, node->facts.items[j]);
        }
    }
    return self;
}

static const char *literal_of(const value_class *class)
{
    for (size_t i = 0; i < class->facts.count; i++) {
        const char *literal = xpi_given_value(&class->facts.items[i]->constraint);
        if (literal)
            return literal;
    }
    return NULL;
}

/* After this, the value bits of the class's variables are equal in a solution like this one. */
static void unify_members(const partition *self, const value_class *class)
{
    for (size_t i = 0; i < class->members.count; i++)
        xpi_sketch_unify(self->sketch, class->members.items[i]);
}

static bool check_facts(const partition *self, const value_class *class)
{
    xpi_flat_items blamed = xpi_sketch_conflict(self->sketch, class->facts);
    if (!blamed.count)
        return true;
    unify_members(self, class);
    xpi_clauses *clauses = self->sketch->clauses;
    xpi_literals lemma = {0};
    for (size_t i = 0; i < blamed.count; i++) {
        xpi_clauses_blame(clauses, blamed.items[i], &lemma);
        if (i > 0)
            XPI_PUSH(clauses->arena, &lemma,
                     xpi_clauses_values_differ(clauses, blamed.items[0]->constraint.x,
                                               blamed.items[i]->constraint.x));
    }
    clauses->backend->add(clauses->backend->self, lemma.items, lemma.count);
    return false;
}

static bool check_difference(const partition *self, const xpi_constraint *join)
{
    const value_class *left = class_at(self, join->x);
    const value_class *right = class_at(self, join->y);
    if (left != right && !(literal_of(left) && xpi_same_text(literal_of(left), literal_of(right))))
        return true;
    unify_members(self, left);
    unify_members(self, right);
    return false;
}

bool xpi_joins_check(const xpi_sketch *sketch)
{
    if (!sketch->joins.count)
        return true;
    partition self = make_classes(sketch);
    bool fits = true;
    for (size_t i = 0; i < sketch->node_count; i++)
        if (self.classes[i].members.count > 1)
            fits &= check_facts(&self, &self.classes[i]);
    for (size_t i = 0; i < sketch->joins.count; i++)
        if (sketch->joins.items[i]->constraint.kind == XPI_IS_OTHER_VALUE)
            fits &= check_difference(&self, &sketch->joins.items[i]->constraint);
    return fits;
}

typedef XPI_VECTOR(const char *) strings;

static const char *choose(const partition *self, value_class *class);

static bool adds_to_string_value(const xpi_sketch_node *node)
{
    return node->drafted->kind & (XPI_KIND_ELEMENT | XPI_KIND_TEXT);
}

/* What the constrained nodes below `node` put into its string value. */
static const char *value_from_below(const partition *self, const xpi_sketch_node *node)
{
    xpi_buffer text = {.arena = self->sketch->arena};
    for (const xpi_sketch_node *below = node + 1; below < node + node->size; below++) {
        value_class *class = class_of(self, below);
        if (!adds_to_string_value(below) || (!class->is_joined && !class->facts.count))
            continue;
        const char *value = choose(self, class);
        if (value) {
            xpi_append(&text, value);
            below += below->size - 1;
        }
    }
    return xpi_buffer_text(&text);
}

static const char *literal_above(const partition *self, const xpi_sketch_node *node)
{
    const char *literal = NULL;
    if (adds_to_string_value(node))
        for (node = node->parent; node && !literal; node = node->parent)
            literal = literal_of(class_of(self, node));
    return literal;
}

static strings values_to_avoid(const partition *self, const value_class *class)
{
    const xpi_sketch *sketch = self->sketch;
    strings avoided = {0};
    for (size_t i = 0; i < sketch->joins.count; i++) {
        const xpi_constraint *join = &sketch->joins.items[i]->constraint;
        const value_class *left = class_at(self, join->x);
        const value_class *right = class_at(self, join->y);
        const value_class *other = left == class ? right : left;
        if (join->kind == XPI_IS_OTHER_VALUE && (left == class || right == class) && other->value)
            XPI_PUSH(sketch->arena, &avoided, other->value);
    }
    for (size_t i = 0; i < class->members.count; i++) {
        const xpi_sketch_node *member = class->members.items[i];
        for (size_t j = 0; j < member->size; j++) {
            if (member[j].drafted->kind == XPI_KIND_TEXT) {
                XPI_PUSH(sketch->arena, &avoided, "");
                return avoided;
            }
        }
    }
    return avoided;
}

static bool suits(const partition *self, const value_class *class, strings avoided,
                  const char *value)
{
    for (size_t i = 0; i < avoided.count; i++)
        if (strcmp(avoided.items[i], value) == 0)
            return false;
    xpi_arena *arena = self->sketch->arena;
    size_t count = class->facts.count;
    xpi_fact *facts = XPI_NEW_ARRAY(arena, xpi_fact, count + 1);
    memcpy(facts, xpi_sketch_facts(arena, class->facts, NULL), count * sizeof *facts);
    facts[count] = (xpi_fact){.atom = xpi_atom_for_literal(arena, value), .holds = true};
    return !xpi_facts_conflict(arena, facts, count + 1, NULL);
}

/* Prefers the values that an element can have together with its descendants and its ancestors.
 * Returns NULL if there is none, or while the class is waiting for the nodes below it. */
static const char *choose(const partition *self, value_class *class)
{
    if (class->value || class->is_being_chosen)
        return class->value;
    xpi_arena *arena = self->sketch->arena;
    class->is_being_chosen = true;
    strings candidates = {0};
    for (size_t i = 0; i < class->members.count; i++) {
        const char *value = value_from_below(self, class->members.items[i]);
        if (*value)
            XPI_PUSH(arena, &candidates, value);
    }
    XPI_PUSH(arena, &candidates, "");
    for (size_t i = 0; i < class->members.count; i++) {
        const char *value = literal_above(self, class->members.items[i]);
        if (value)
            XPI_PUSH(arena, &candidates, value);
    }
    strings avoided = values_to_avoid(self, class);
    for (size_t i = 0; i < candidates.count && !class->value; i++)
        if (suits(self, class, avoided, candidates.items[i]))
            class->value = candidates.items[i];
    if (!class->value)
        class->value = xpi_facts_pick_value(arena, xpi_sketch_facts(arena, class->facts, NULL),
                                            class->facts.count, avoided.items, avoided.count);
    return class->value;
}

bool xpi_joins_give_values(xpi_arena *arena, const xpi_sketch *sketch, xpi_model *model)
{
    if (!sketch->joins.count)
        return true;
    partition self = make_classes(sketch);
    for (size_t i = 0; i < sketch->node_count; i++)
        self.classes[i].value = literal_of(&self.classes[i]);
    bool has_all = true;
    for (size_t i = 0; i < sketch->node_count; i++) {
        value_class *class = class_of(&self, &sketch->nodes[i]);
        if (!class->is_joined)
            continue;
        const char *value = choose(&self, class);
        has_all &= value != NULL;
        if (value)
            XPI_PUSH(arena, &model->facts,
                     (xpi_fact){xpi_atom_for_literal(arena, xpi_copy_string(arena, value)),
                                sketch->nodes[i].drafted, true});
    }
    return has_all;
}
