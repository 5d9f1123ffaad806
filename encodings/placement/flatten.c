#include "encodings/placement/flatten.h"

#include "xpath/formula/values.h"

#define NO_PARENT UINT32_MAX

typedef struct {
    xpi_arena *arena;
    xpi_flat_formula flat;
    xpi_variable *parents;          /* as the conjunction at hand and those around it give them */
    XPI_VECTOR(xpi_variable) given; /* the variables that have one, oldest first */
} flattener;

static void give_parent(flattener *self, xpi_variable child, xpi_variable parent)
{
    self->parents[child] = parent;
    XPI_PUSH(self->arena, &self->given, child);
}

static bool needs_parent(const xpi_constraint *constraint)
{
    if (constraint->kind != XPI_IS_TEST)
        return constraint->kind == XPI_IS_FIRST || constraint->kind == XPI_IS_LAST;
    /* A node whose every test admits an element of any name is never made an attribute. */
    const xpi_node_test *test = &constraint->test;
    return (test->kinds & XPI_KIND_ATTRIBUTE) &&
           (!(test->kinds & XPI_KIND_ELEMENT) || test->name.local);
}

static xpi_variable parent_of(flattener *self, size_t branch, xpi_variable child)
{
    if (self->parents[child] == NO_PARENT) {
        xpi_variable parent = self->flat.variable_count++;
        xpi_constraint edge = {.kind = XPI_IS_CHILD, .x = parent, .y = child};
        XPI_PUSH(self->arena, &self->flat.items,
                 (xpi_flat_item){.constraint = edge, .branch = branch, .unless_top = true});
        give_parent(self, child, parent);
    }
    return self->parents[child];
}

static void add_item(flattener *self, size_t branch, const xpi_constraint *constraint)
{
    xpi_flat_item item = {.constraint = *constraint, .branch = branch};
    if (needs_parent(constraint))
        item.parent = parent_of(self, branch, constraint->x);
    XPI_PUSH(self->arena, &self->flat.items, item);
}

static void add_kinds(flattener *self, size_t branch, xpi_variable x, xpi_kinds kinds)
{
    xpi_constraint test = {.kind = XPI_IS_TEST, .x = x, .y = x, .test = {.kinds = kinds}};
    add_item(self, branch, &test);
}

const char *xpi_given_value(const xpi_constraint *constraint)
{
    if (constraint->kind != XPI_IS_FACT || constraint->fact.atom->is_global)
        return NULL;
    bool equal = false;
    const char *literal = xpi_atom_string_literal(constraint->fact.atom, &equal);
    return equal == constraint->fact.holds ? literal : NULL;
}

static void add_conjunction(flattener *self, size_t branch, const xpi_conjunction *conjunction)
{
    size_t given_outside = self->given.count;
    for (size_t i = 0; i < conjunction->constraints.count; i++) {
        const xpi_constraint *constraint = &conjunction->constraints.items[i];
        if (constraint->kind == XPI_IS_CHILD && self->parents[constraint->y] == NO_PARENT)
            give_parent(self, constraint->y, constraint->x);
    }
    for (size_t i = 0; i < conjunction->constraints.count; i++) {
        const xpi_constraint *constraint = &conjunction->constraints.items[i];
        add_item(self, branch, constraint);
        if (xpi_same_text(xpi_given_value(constraint), ""))
            add_kinds(self, branch, constraint->x, XPI_KINDS_MODELLED & ~(xpi_kinds)XPI_KIND_TEXT);
    }
    for (size_t i = 0; i < conjunction->choices.count; i++) {
        const xpi_choice *alternatives = &conjunction->choices.items[i];
        xpi_flat_choice choice = {branch, self->flat.branch_count, alternatives->count};
        XPI_PUSH(self->arena, &self->flat.choices, choice);
        self->flat.branch_count += choice.count;
        for (size_t j = 0; j < choice.count; j++)
            add_conjunction(self, choice.first + j, &alternatives->items[j]);
    }
    while (self->given.count > given_outside)
        self->parents[self->given.items[--self->given.count]] = NO_PARENT;
}

static void add_document_element(flattener *self)
{
    xpi_variable element = self->flat.variable_count++;
    self->flat.document_element = element;
    add_kinds(self, 0, 0, XPI_KIND_DOCUMENT);
    add_kinds(self, 0, element, XPI_KIND_ELEMENT);
    add_item(self, 0, &(xpi_constraint){.kind = XPI_IS_CHILD, .x = 0, .y = element});
}

xpi_flat_formula xpi_flatten(xpi_arena *arena, const xpi_tree_formula *formula)
{
    flattener self = {
        .arena = arena,
        .flat = {.formula = formula, .branch_count = 1, .variable_count = formula->variable_count},
        .parents = XPI_NEW_ARRAY(arena, xpi_variable, formula->variable_count)};
    for (xpi_variable x = 0; x < formula->variable_count; x++)
        self.parents[x] = NO_PARENT;
    add_conjunction(&self, 0, &formula->body);
    if (formula->trees == XPI_TREES_DOCUMENTS)
        add_document_element(&self);
    return self.flat;
}
