#include "encodings/ctl/closure.h"

#include <assert.h>

static uint32_t normalise(xpi_closure *self, const xpi_ctl *formula, bool truth);

static uint32_t domain_size(const xpi_closure *self, uint32_t variable)
{
    return variable == XPI_GAMMA ? self->bounds.node_count : self->bounds.value_count;
}

static xpi_literal has_value(const xpi_closure *self, uint32_t variable, uint32_t value)
{
    return self->first_literals[variable] +
           (xpi_literal)(value == XPI_UNDEFINED ? domain_size(self, variable) : value);
}

xpi_closure *xpi_closure_new(xpi_arena *arena, xpi_ctl_bounds bounds)
{
    xpi_closure *self = XPI_NEW(arena, xpi_closure);
    *self = (xpi_closure){.arena = arena, .sat = xpi_sat_new(arena), .bounds = bounds};
    uint32_t variable_count = XPI_FIRST_FROZEN + bounds.frozen_count;
    self->first_literals = XPI_NEW_ARRAY(arena, xpi_literal, variable_count);
    self->first_literals[XPI_ALPHA] = xpi_sat_variables(self->sat, bounds.name_count);
    for (uint32_t variable = XPI_BETA; variable < variable_count; variable++) {
        uint32_t count = domain_size(self, variable) + 1;
        self->first_literals[variable] = xpi_sat_variables(self->sat, count);
        xpi_literal *choices = XPI_NEW_ARRAY(arena, xpi_literal, count);
        for (uint32_t value = 0; value < count; value++)
            choices[value] = has_value(self, variable, value);
        xpi_sat_add(self->sat, choices, count);
        xpi_sat_at_most_one(self->sat, choices, count);
    }
    return self;
}

uint32_t xpi_closure_node(const xpi_closure *self)
{
    for (uint32_t node = 0; node < self->bounds.node_count; node++)
        if (xpi_sat_holds(self->sat, has_value(self, XPI_GAMMA, node)))
            return node;
    return XPI_UNDEFINED;
}

static uint32_t add_form(xpi_closure *self, xpi_normal_kind kind, xpi_literal literal)
{
    XPI_PUSH(self->arena, &self->forms, (xpi_normal_form){.kind = kind, .literal = literal});
    return (uint32_t)self->forms.count - 1;
}

static uint32_t in_successor(xpi_closure *self, bool in_all, uint32_t part)
{
    uint32_t number =
        add_form(self, in_all ? XPI_NORMAL_AX : XPI_NORMAL_EX, xpi_sat_variable(self->sat));
    XPI_PUSH(self->arena, &self->forms.items[number].parts, part);
    return number;
}

static uint32_t combine(xpi_closure *self, bool needs_all, const uint32_t *parts, size_t count)
{
    xpi_literal whole = xpi_sat_variable(self->sat);
    uint32_t number = add_form(self, XPI_NORMAL_LOCAL, whole);
    xpi_normal_form *form = &self->forms.items[number];
    xpi_literals clause = {0};
    XPI_PUSH(self->arena, &clause, -whole);
    for (size_t i = 0; i < count; i++) {
        const xpi_normal_form *part = &self->forms.items[parts[i]];
        XPI_PUSH(self->arena, &form->parts, parts[i]);
        if (part->kind != XPI_NORMAL_LOCAL)
            form->kind = needs_all ? XPI_NORMAL_AND : XPI_NORMAL_OR;
        if (needs_all)
            XPI_SAT_CLAUSE(self->sat, -whole, part->literal);
        else
            XPI_PUSH(self->arena, &clause, part->literal);
    }
    if (!needs_all)
        xpi_sat_add(self->sat, clause.items, clause.count);
    return number;
}

static xpi_literal are_same(const xpi_closure *self, uint32_t left, uint32_t right)
{
    xpi_literal same = xpi_sat_variable(self->sat);
    for (uint32_t value = 0; value <= self->bounds.value_count; value++) {
        XPI_SAT_CLAUSE(self->sat, -has_value(self, left, value), -has_value(self, right, value),
                       same);
        XPI_SAT_CLAUSE(self->sat, -has_value(self, left, value), has_value(self, right, value),
                       -same);
    }
    return same;
}

static uint32_t atom(xpi_closure *self, const xpi_ctl *formula, bool truth)
{
    xpi_literal literal = formula->kind == XPI_CTL_SAME
                              ? are_same(self, formula->variable, formula->value)
                              : has_value(self, formula->variable, formula->value);
    return add_form(self, XPI_NORMAL_LOCAL, truth ? literal : -literal);
}

static uint32_t connective(xpi_closure *self, const xpi_ctl *formula, bool truth)
{
    uint32_t *parts = XPI_NEW_ARRAY(self->arena, uint32_t, formula->parts.count);
    for (size_t i = 0; i < formula->parts.count; i++)
        parts[i] = normalise(self, formula->parts.items[i],
                             truth != (formula->kind == XPI_CTL_IMPLIES && i == 0));
    return combine(self, (formula->kind == XPI_CTL_AND) == truth, parts, formula->parts.count);
}

static uint32_t globally(xpi_closure *self, const xpi_ctl *formula)
{
    uint32_t here = normalise(self, formula->parts.items[0], true);
    uint32_t later = in_successor(self, true, 0);
    uint32_t whole = combine(self, true, (const uint32_t[]){here, later}, 2);
    self->forms.items[later].parts.items[0] = whole;
    return whole;
}

static uint32_t until(xpi_closure *self, const xpi_ctl *formula, bool truth)
{
    uint32_t along = normalise(self, formula->parts.items[0], truth);
    uint32_t goal = normalise(self, formula->parts.items[1], truth);
    uint32_t whole = goal;
    for (uint32_t i = 0; i < self->bounds.until_steps; i++) {
        uint32_t later =
            combine(self, truth, (const uint32_t[]){along, in_successor(self, !truth, whole)}, 2);
        whole = combine(self, !truth, (const uint32_t[]){goal, later}, 2);
    }
    return whole;
}

static uint32_t normalise_anew(xpi_closure *self, const xpi_ctl *formula, bool truth)
{
    switch (formula->kind) {
    case XPI_CTL_NAMED:
    case XPI_CTL_IS:
    case XPI_CTL_SAME:
        return atom(self, formula, truth);
    case XPI_CTL_NOT:
        return normalise(self, formula->parts.items[0], !truth);
    case XPI_CTL_AND:
    case XPI_CTL_OR:
    case XPI_CTL_IMPLIES:
        return connective(self, formula, truth);
    case XPI_CTL_EX:
    case XPI_CTL_AX:
        return in_successor(self, (formula->kind == XPI_CTL_AX) == truth,
                            normalise(self, formula->parts.items[0], truth));
    case XPI_CTL_AG:
        assert(truth);
        return globally(self, formula);
    case XPI_CTL_EU:
        break;
    }
    return until(self, formula, truth);
}

static uint32_t normalise(xpi_closure *self, const xpi_ctl *formula, bool truth)
{
    const uintptr_t key[] = {(uintptr_t)formula, truth};
    const xpi_map_entry *known = xpi_map_find(&self->normalised, key, sizeof key);
    if (known)
        return *(const uint32_t *)known->value;
    uint32_t number = normalise_anew(self, formula, truth);
    xpi_map_insert(self->arena, &self->normalised, key, sizeof key)->value =
        xpi_copy(self->arena, &number, sizeof number);
    return number;
}

uint32_t xpi_closure_add(xpi_closure *self, const xpi_ctl *formula)
{
    return normalise(self, formula, true);
}
