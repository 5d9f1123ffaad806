#include "encodings/placement/clauses.h"

enum {
    KIND_COUNT = 6, /* the bits of XPI_KINDS_MODELLED */
    WORK_PER_ITEM_AND_VARIABLE = 10
};

static xpi_literal label_bit(const xpi_clauses *self, xpi_variable x, int bit)
{
    return self->first_label + (int)x * self->label_width + bit;
}

static xpi_literal may_be(const xpi_clauses *self, xpi_variable x, xpi_kind kind)
{
    return label_bit(self, x, __builtin_ctz(kind));
}

static xpi_literal boolean(const xpi_clauses *self)
{
    return self->backend->booleans(self->backend->self, 1);
}

/* Values need numbers only where they are joined. */
static const char *given_value(const xpi_clauses *self, const xpi_constraint *constraint)
{
    return self->flat->formula->has_joins ? xpi_given_value(constraint) : NULL;
}

static size_t number_of(xpi_clauses *self, xpi_label_field *field, const char *string)
{
    return string ? xpi_map_intern(self->arena, &field->strings, string, strlen(string)) : 0;
}

static void lay_out(xpi_clauses *self, xpi_label_field *field, size_t unnamed_strings)
{
    field->offset = self->label_width;
    while (((size_t)1 << field->width) < field->strings.entries.count + unnamed_strings)
        field->width++;
    self->label_width += field->width;
}

static void make_labels(xpi_clauses *self)
{
    const xpi_flat_formula *flat = self->flat;
    for (size_t i = 0; i < flat->items.count; i++) {
        const xpi_constraint *constraint = &flat->items.items[i].constraint;
        if (constraint->kind == XPI_IS_TEST) {
            number_of(self, &self->local, constraint->test.name.local);
            number_of(self, &self->uri, constraint->test.name.uri);
        }
        number_of(self, &self->value, given_value(self, constraint));
    }
    self->label_width = KIND_COUNT;
    lay_out(self, &self->local, 0);
    lay_out(self, &self->uri, 0);
    lay_out(self, &self->value, flat->formula->has_joins ? flat->variable_count : 0);
    self->first_label = self->backend->booleans(self->backend->self,
                                                flat->variable_count * (size_t)self->label_width);
}

static void make_selectors(xpi_clauses *self)
{
    xpi_map numbers = {0};
    self->item_selectors = XPI_NEW_ARRAY(self->arena, xpi_literal, self->flat->items.count);
    for (size_t i = 0; i < self->flat->items.count; i++) {
        const xpi_constraint *constraint = &self->flat->items.items[i].constraint;
        self->item_selectors[i] = XPI_SAT_TRUE;
        if (constraint->kind != XPI_IS_TEST || !constraint->source)
            continue;
        uintptr_t key = (uintptr_t)constraint->source;
        size_t number = xpi_map_intern(self->arena, &numbers, &key, sizeof key);
        if (number == self->steps.count) {
            XPI_PUSH(self->arena, &self->steps, constraint->source);
            XPI_PUSH(self->arena, &self->selectors, boolean(self));
        }
        self->item_selectors[i] = self->selectors.items[number];
    }
}

static void state_choices(xpi_clauses *self)
{
    self->branches = XPI_NEW_ARRAY(self->arena, xpi_literal, self->flat->branch_count);
    self->branches[0] = XPI_SAT_TRUE;
    xpi_literals clause = {0};
    for (size_t i = 0; i < self->flat->choices.count; i++) {
        xpi_flat_choice choice = self->flat->choices.items[i];
        xpi_literal owner = self->branches[choice.owner];
        clause.count = 0;
        XPI_PUSH(self->arena, &clause, -owner);
        for (size_t branch = choice.first; branch < choice.first + choice.count; branch++) {
            self->branches[branch] = boolean(self);
            XPI_BACKEND_CLAUSE(self->backend, -self->branches[branch], owner);
            XPI_PUSH(self->arena, &clause, self->branches[branch]);
        }
        self->backend->add(self->backend->self, clause.items, clause.count);
    }
}

static void state_data_model(xpi_clauses *self, xpi_variable x)
{
    const xpi_backend *backend = self->backend;
    xpi_literal kinds[KIND_COUNT];
    for (int bit = 0; bit < KIND_COUNT; bit++)
        kinds[bit] = label_bit(self, x, bit);
    backend->add(backend->self, kinds, KIND_COUNT);
    xpi_literal is_top = xpi_backend_same(backend, 0, x);
    XPI_BACKEND_CLAUSE(backend, -may_be(self, x, XPI_KIND_DOCUMENT), is_top);

    xpi_variable root = self->flat->document_element;
    if (!root)
        return;
    xpi_literal inside = xpi_backend_above(backend, root, x);
    XPI_BACKEND_CLAUSE(backend, -may_be(self, x, XPI_KIND_ELEMENT), inside,
                       xpi_backend_same(backend, root, x));
    XPI_BACKEND_CLAUSE(backend, -may_be(self, x, XPI_KIND_ATTRIBUTE), inside);
    XPI_BACKEND_CLAUSE(backend, -may_be(self, x, XPI_KIND_TEXT), inside);
    xpi_clauses_unify(self, 0, x);
}

static void state_string(xpi_clauses *self, const xpi_flat_item *item, xpi_label_field *field,
                         const char *string)
{
    size_t number = number_of(self, field, string);
    xpi_literal selector = self->item_selectors[item - self->flat->items.items];
    for (int bit = 0; string && bit < field->width; bit++) {
        xpi_literal set = label_bit(self, item->constraint.x, field->offset + bit);
        XPI_BACKEND_CLAUSE(self->backend, -self->branches[item->branch], -selector,
                           (number >> bit & 1) ? set : -set);
    }
}

static void state_test(xpi_clauses *self, const xpi_flat_item *item)
{
    const xpi_node_test *test = &item->constraint.test;
    xpi_literal selector = self->item_selectors[item - self->flat->items.items];
    for (int bit = 0; bit < KIND_COUNT; bit++)
        if (!(test->kinds >> bit & 1))
            XPI_BACKEND_CLAUSE(self->backend, -self->branches[item->branch], -selector,
                               -label_bit(self, item->constraint.x, bit));
    state_string(self, item, &self->local, test->name.local);
    state_string(self, item, &self->uri, test->name.uri);
}

static void state_child(xpi_clauses *self, const xpi_flat_item *item)
{
    const xpi_backend *backend = self->backend;
    xpi_variable x = item->constraint.x;
    xpi_variable y = item->constraint.y;
    xpi_literal guard = self->branches[item->branch];
    if (item->unless_top) {
        xpi_literal has_parent = boolean(self);
        xpi_literal is_top = xpi_backend_same(backend, 0, y);
        XPI_BACKEND_CLAUSE(backend, -guard, is_top, has_parent);
        XPI_BACKEND_CLAUSE(backend, -guard, -is_top, xpi_backend_same(backend, 0, x));
        guard = has_parent;
    }
    backend->parent(backend->self, guard, x, y);
    XPI_BACKEND_CLAUSE(backend, -guard, -may_be(self, y, XPI_KIND_ATTRIBUTE),
                       -may_be(self, x, XPI_KIND_DOCUMENT));
    xpi_clauses_only_parents_above(self, x, y);
}

/* For the constraints that say where no node lies: z does not lie there. */
static void state_absence(xpi_clauses *self, const xpi_flat_item *item, xpi_variable z)
{
    const xpi_backend *backend = self->backend;
    xpi_variable x = item->constraint.x;
    xpi_literal off = -self->branches[item->branch];
    if (item->constraint.kind == XPI_IS_LEAF)
        XPI_BACKEND_CLAUSE(backend, off, -xpi_backend_above(backend, x, z));
    else if (item->constraint.kind == XPI_IS_FIRST)
        XPI_BACKEND_CLAUSE(backend, off, -xpi_backend_above(backend, item->parent, z),
                           -xpi_backend_before(backend, z, x));
    else
        XPI_BACKEND_CLAUSE(backend, off, -xpi_backend_before(backend, x, z),
                           xpi_backend_above(backend, x, z),
                           item->constraint.kind == XPI_IS_LAST
                               ? -xpi_backend_above(backend, item->parent, z)
                               : -xpi_backend_before(backend, z, item->constraint.y));
}

static void state_absences(xpi_clauses *self, const xpi_flat_item *item)
{
    for (xpi_variable z = 0; z < self->flat->variable_count; z++)
        state_absence(self, item, z);
}

static void state_equal_bits(xpi_clauses *self, xpi_literal guard, xpi_variable x, xpi_variable y,
                             int offset, int width)
{
    for (int bit = offset; bit < offset + width; bit++) {
        XPI_BACKEND_CLAUSE(self->backend, -guard, -label_bit(self, x, bit),
                           label_bit(self, y, bit));
        XPI_BACKEND_CLAUSE(self->backend, -guard, label_bit(self, x, bit),
                           -label_bit(self, y, bit));
    }
}

static void state_unchecked(xpi_clauses *self, const xpi_flat_item *item)
{
    if (item->branch == 0)
        return;
    if (!self->is_strict)
        self->is_strict = boolean(self);
    XPI_BACKEND_CLAUSE(self->backend, -self->is_strict, -self->branches[item->branch]);
}

static void state_item(xpi_clauses *self, const xpi_flat_item *item)
{
    const xpi_backend *backend = self->backend;
    xpi_variable x = item->constraint.x;
    xpi_variable y = item->constraint.y;
    xpi_literal guard = self->branches[item->branch];
    switch (item->constraint.kind) {
    case XPI_IS_SAME:
        XPI_BACKEND_CLAUSE(backend, -guard, xpi_backend_same(backend, x, y));
        xpi_clauses_unify(self, x, y);
        break;
    case XPI_IS_DISTINCT:
        XPI_BACKEND_CLAUSE(backend, -guard, -xpi_backend_same(backend, x, y));
        break;
    case XPI_IS_CHILD:
        state_child(self, item);
        break;
    case XPI_IS_DESCENDANT:
        XPI_BACKEND_CLAUSE(backend, -guard, xpi_backend_above(backend, x, y),
                           xpi_backend_same(backend, x, y));
        break;
    case XPI_IS_BEFORE:
        XPI_BACKEND_CLAUSE(backend, -guard, -xpi_backend_before(backend, y, x));
        break;
    case XPI_IS_NEXT:
        backend->siblings(backend->self, guard, x, y);
        XPI_BACKEND_CLAUSE(backend, -guard, xpi_backend_before(backend, x, y));
        state_absences(self, item);
        break;
    case XPI_IS_SIBLING:
        backend->siblings(backend->self, guard, x, y);
        XPI_BACKEND_CLAUSE(backend, -guard, -xpi_backend_before(backend, y, x));
        break;
    case XPI_IS_LEAF:
    case XPI_IS_FIRST:
    case XPI_IS_LAST:
        state_absences(self, item);
        break;
    case XPI_IS_TEST:
        state_test(self, item);
        break;
    case XPI_IS_FACT:
        state_string(self, item, &self->value, given_value(self, &item->constraint));
        break;
    case XPI_IS_SAME_VALUE:
        state_equal_bits(self, guard, x, y, self->value.offset, self->value.width);
        break;
    case XPI_IS_OTHER_VALUE:
        XPI_BACKEND_CLAUSE(backend, -guard, xpi_clauses_values_differ(self, x, y));
        break;
    case XPI_IS_UNCHECKED:
        state_unchecked(self, item);
        break;
    }
}

xpi_clauses *xpi_clauses_new(xpi_arena *arena, const xpi_backend *backend,
                             const xpi_flat_formula *flat, xpi_budget *budget)
{
    size_t count = flat->variable_count;
    if (!xpi_budget_spend(budget,
                          (int64_t)(flat->items.count * count) * WORK_PER_ITEM_AND_VARIABLE) ||
        !backend->begin(backend->self, flat->variable_count, budget))
        return NULL;
    xpi_clauses *self = XPI_NEW(arena, xpi_clauses);
    *self = (xpi_clauses){.arena = arena, .backend = backend, .flat = flat};
    self->unified = XPI_NEW_ARRAY(arena, bool, (count * count));
    make_selectors(self);
    state_choices(self);
    make_labels(self);
    for (xpi_variable x = 0; x < count; x++)
        state_data_model(self, x);
    for (size_t i = 0; i < flat->items.count; i++)
        state_item(self, &flat->items.items[i]);
    return self;
}

bool xpi_clauses_unify(xpi_clauses *self, xpi_variable x, xpi_variable y)
{
    size_t count = self->flat->variable_count;
    if (x == y || self->unified[x * count + y])
        return false;
    self->unified[x * count + y] = self->unified[y * count + x] = true;
    state_equal_bits(self, xpi_backend_same(self->backend, x, y), x, y, 0, self->label_width);
    return true;
}

void xpi_clauses_only_parents_above(xpi_clauses *self, xpi_variable x, xpi_variable y)
{
    xpi_literal above = xpi_backend_above(self->backend, x, y);
    for (int bit = 0; bit < KIND_COUNT; bit++)
        if (!(XPI_KINDS_PARENT >> bit & 1))
            XPI_BACKEND_CLAUSE(self->backend, -above, -label_bit(self, x, bit));
}

xpi_literal xpi_clauses_values_differ(xpi_clauses *self, xpi_variable x, xpi_variable y)
{
    xpi_literals clause = {0};
    xpi_literal differ = boolean(self);
    XPI_PUSH(self->arena, &clause, -differ);
    for (int i = 0; i < self->value.width; i++) {
        xpi_literal of_x = label_bit(self, x, self->value.offset + i);
        xpi_literal of_y = label_bit(self, y, self->value.offset + i);
        xpi_literal differ_here = boolean(self);
        XPI_BACKEND_CLAUSE(self->backend, -differ_here, of_x, of_y);
        XPI_BACKEND_CLAUSE(self->backend, -differ_here, -of_x, -of_y);
        XPI_PUSH(self->arena, &clause, differ_here);
    }
    self->backend->add(self->backend->self, clause.items, clause.count);
    return differ;
}

void xpi_clauses_blame(const xpi_clauses *self, const xpi_flat_item *item, xpi_literals *lemma)
{
    XPI_PUSH(self->arena, lemma, -self->branches[item->branch]);
    XPI_PUSH(self->arena, lemma, -self->item_selectors[item - self->flat->items.items]);
}
