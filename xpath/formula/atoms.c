#include "xpath/formula/atoms.h"

static void add_variable(xpi_arena *arena, xpi_tree_formula *formula, bool *is_known,
                         xpi_variable variable)
{
    if (variable == 0 || is_known[variable])
        return;
    is_known[variable] = true;
    XPI_PUSH(arena, &formula->body.constraints,
             (xpi_constraint){XPI_IS_TEST, variable, variable, .test.kinds = XPI_KIND_ELEMENT});
}

const xpi_tree_formula *xpi_atoms_formula(xpi_arena *arena, const xpi_atom_list *list,
                                          const bool *is_dropped)
{
    xpi_tree_formula *formula = XPI_NEW(arena, xpi_tree_formula);
    formula->variable_count = (uint32_t)list->names.count;
    formula->is_exact = true;
    bool *is_known = XPI_NEW_ARRAY(arena, bool, list->names.count);
    for (size_t i = 0; i < list->atoms.count; i++) {
        if (is_dropped && is_dropped[i])
            continue;
        xpi_constraint constraint = list->atoms.items[i].constraint;
        add_variable(arena, formula, is_known, constraint.x);
        add_variable(arena, formula, is_known, constraint.y);
        XPI_PUSH(arena, &formula->body.constraints, constraint);
        constraint.kind = XPI_IS_DISTINCT;
        if (list->atoms.items[i].is_strict)
            XPI_PUSH(arena, &formula->body.constraints, constraint);
    }
    return formula;
}

static bool is_at_or_above(const xpi_node *x, const xpi_node *y)
{
    while (y && y != x)
        y = y->parent;
    return y != NULL;
}

static bool holds(const xpi_constraint *constraint, const xpi_node *x, const xpi_node *y)
{
    switch (constraint->kind) {
    case XPI_IS_SAME:
        return x == y;
    case XPI_IS_DISTINCT:
        return x != y;
    case XPI_IS_CHILD:
        return y->parent == x;
    case XPI_IS_DESCENDANT:
        return is_at_or_above(x, y);
    case XPI_IS_BEFORE:
        return x->order <= y->order;
    case XPI_IS_NEXT:
        return x->next == y;
    case XPI_IS_SIBLING:
        return x->parent == y->parent && x->order <= y->order;
    case XPI_IS_LEAF:
        return !x->first_child;
    case XPI_IS_FIRST:
        return !x->previous;
    case XPI_IS_LAST:
        return !x->next;
    case XPI_IS_TEST:
        return xpi_node_passes(x, &constraint->test);
    default:
        return false;
    }
}

bool xpi_atoms_hold(const xpi_atom_list *list, xpi_node *const *nodes)
{
    for (size_t i = 0; i < list->atoms.count; i++) {
        const xpi_written_atom *atom = &list->atoms.items[i];
        const xpi_node *x = nodes[atom->constraint.x];
        const xpi_node *y = nodes[atom->constraint.y];
        if (!x || !y || y->kind != XPI_KIND_ELEMENT || (atom->is_strict && x == y) ||
            !holds(&atom->constraint, x, y))
            return false;
    }
    return true;
}
