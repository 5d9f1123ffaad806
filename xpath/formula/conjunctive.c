#include "xpath/formula/conjunctive.h"

#include "xpath/formula/nav_build.h"

enum {
    /* Terms may be shared, so a small problem can unfold into a huge formula. */
    MOST_TERMS = 4 * 1000 * 1000,
    LARGEST_UNFOLDED_COUNT = 12
};

static const xpi_variable ANY_VARIABLE = UINT32_MAX;

typedef struct {
    xpi_arena *arena;
    xpi_tree_formula *formula;
    xpi_conjunction *into;
    xpi_kinds top_kinds;
    int64_t terms_left;
    XPI_VECTOR(xpi_variable) parents; /* by variable; 0 until a step goes up from it */
} lowering;

/* A variable, with an upper bound on its kind where the walk stands. */
typedef struct {
    xpi_variable variable;
    xpi_kinds kinds;
} place;

/* What the caller knows of the node that a walk ends on. */
typedef struct {
    xpi_variable variable; /* to end on, or ANY_VARIABLE */
    xpi_kinds kinds;       /* what comes next is false at any other kind */
} destination;

static place walk(lowering *self, const xpi_nav *nav, place from, destination to);
static void require(lowering *self, const xpi_cond *cond, place at, bool holds);

static destination anywhere(void)
{
    return (destination){ANY_VARIABLE, XPI_KINDS_MODELLED};
}

static xpi_variable fresh(lowering *self)
{
    return self->formula->variable_count++;
}

static xpi_variable end_of(lowering *self, destination to)
{
    return to.variable == ANY_VARIABLE ? fresh(self) : to.variable;
}

/* A node has one parent, so all steps up from it share a variable, whichever alternatives they are
 * in. That spares the solvers from finding it out for each pair of them. */
static xpi_variable end_of_step(lowering *self, xpi_axis axis, xpi_variable x, destination to)
{
    if (axis == XPI_AXIS_SELF)
        return x;
    if (axis != XPI_AXIS_PARENT || to.variable != ANY_VARIABLE)
        return end_of(self, to);
    while (self->parents.count <= x)
        XPI_PUSH(self->arena, &self->parents, 0);
    if (!self->parents.items[x])
        self->parents.items[x] = fresh(self);
    return self->parents.items[x];
}

static xpi_constraint *add(lowering *self, xpi_constraint_kind kind, xpi_variable x, xpi_variable y)
{
    xpi_conjunction *into = self->into;
    XPI_PUSH(self->arena, &into->constraints, (xpi_constraint){.kind = kind, .x = x, .y = y});
    return &into->constraints.items[into->constraints.count - 1];
}

static void add_test(lowering *self, xpi_variable x, xpi_node_test test, const xpi_expr *source)
{
    if ((test.kinds & XPI_KINDS_MODELLED) == XPI_KINDS_MODELLED)
        return;
    xpi_constraint *constraint = add(self, XPI_IS_TEST, x, x);
    constraint->test = test;
    constraint->source = source;
}

static void add_kinds(lowering *self, xpi_variable x, xpi_kinds kinds)
{
    add_test(self, x, (xpi_node_test){.kinds = kinds}, NULL);
}

static void add_strictly(lowering *self, xpi_constraint_kind kind, xpi_variable x, xpi_variable y)
{
    add(self, XPI_IS_DISTINCT, x, y);
    add(self, kind, x, y);
}

static place arrive(lowering *self, place at, destination to)
{
    if (to.variable != ANY_VARIABLE && to.variable != at.variable) {
        add(self, XPI_IS_SAME, at.variable, to.variable);
        at.variable = to.variable;
    }
    return at;
}

static xpi_conjunction *add_choice(lowering *self, size_t count)
{
    xpi_choice choice = {XPI_NEW_ARRAY(self->arena, xpi_conjunction, count), count, count};
    XPI_PUSH(self->arena, &self->into->choices, choice);
    return choice.items;
}

/* The axis holds an attribute only as the node that it starts from. */
static void keep_attribute_in_place(lowering *self, xpi_variable x, xpi_variable y)
{
    xpi_conjunction *outer = self->into;
    xpi_conjunction *alternatives = add_choice(self, 2);
    self->into = &alternatives[0];
    add_kinds(self, y, XPI_KINDS_MODELLED & ~(xpi_kinds)XPI_KIND_ATTRIBUTE);
    self->into = &alternatives[1];
    add(self, XPI_IS_SAME, x, y);
    add_kinds(self, y, XPI_KIND_ATTRIBUTE);
    self->into = outer;
}

/* Up to an ancestor or self, across to a sibling of that, and down. */
static void add_across(lowering *self, xpi_axis axis, xpi_variable x, xpi_variable y)
{
    xpi_variable near = fresh(self);
    xpi_variable far = fresh(self);
    add(self, XPI_IS_DESCENDANT, near, x);
    if (axis == XPI_AXIS_FOLLOWING) {
        add_strictly(self, XPI_IS_SIBLING, near, far);
    } else {
        add_strictly(self, XPI_IS_SIBLING, far, near);
        add_kinds(self, near, XPI_KINDS_CHILD);
    }
    add_kinds(self, far, XPI_KINDS_CHILD);
    add(self, XPI_IS_DESCENDANT, far, y);
}

static void add_axis(lowering *self, xpi_axis axis, place from, xpi_variable y)
{
    xpi_variable x = from.variable;
    switch (axis) {
    case XPI_AXIS_SELF:
        break;
    case XPI_AXIS_CHILD:
    case XPI_AXIS_ATTRIBUTE:
    case XPI_AXIS_NAMESPACE:
        add(self, XPI_IS_CHILD, x, y);
        break;
    case XPI_AXIS_DESCENDANT:
        add_strictly(self, XPI_IS_DESCENDANT, x, y);
        break;
    case XPI_AXIS_DESCENDANT_OR_SELF:
        add(self, XPI_IS_DESCENDANT, x, y);
        break;
    case XPI_AXIS_PARENT:
        add(self, XPI_IS_CHILD, y, x);
        break;
    case XPI_AXIS_ANCESTOR:
        add_strictly(self, XPI_IS_DESCENDANT, y, x);
        break;
    case XPI_AXIS_ANCESTOR_OR_SELF:
        add(self, XPI_IS_DESCENDANT, y, x);
        break;
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_PRECEDING_SIBLING: {
        bool forward = axis == XPI_AXIS_FOLLOWING_SIBLING;
        add_strictly(self, XPI_IS_SIBLING, forward ? x : y, forward ? y : x);
        if (from.kinds & XPI_KIND_ATTRIBUTE)
            add_kinds(self, x, XPI_KINDS_CHILD);
        break;
    }
    case XPI_AXIS_FOLLOWING:
    case XPI_AXIS_PRECEDING:
        add_across(self, axis, x, y);
        break;
    }
}

static place step(lowering *self, xpi_axis axis, xpi_node_test test, const xpi_expr *source,
                  place from, destination to)
{
    xpi_variable y = end_of_step(self, axis, from.variable, to);
    add_axis(self, axis, from, y);
    /* The kinds of `from` only spare work here, so that a clash is left for an engine to name. */
    test.kinds &= xpi_axis_kinds(axis, XPI_KINDS_MODELLED);
    if (axis == XPI_AXIS_DESCENDANT_OR_SELF && (test.kinds & XPI_KIND_ATTRIBUTE)) {
        if (from.kinds & to.kinds & XPI_KIND_ATTRIBUTE)
            keep_attribute_in_place(self, from.variable, y);
        else
            test.kinds &= ~(xpi_kinds)XPI_KIND_ATTRIBUTE;
    }
    add_test(self, y, test, source);
    return arrive(self, (place){y, test.kinds & xpi_axis_kinds(axis, from.kinds)}, to);
}

static place step_to_any(lowering *self, xpi_axis axis, place from, destination to)
{
    return step(self, axis, (xpi_node_test){.kinds = XPI_KINDS_MODELLED}, NULL, from, to);
}

static bool is_step(const xpi_nav *nav, xpi_axis axis)
{
    return nav->kind == XPI_NAV_STEP && nav->step.axis == axis;
}

static bool is_double_slash(const xpi_nav *nav)
{
    return is_step(nav, XPI_AXIS_DESCENDANT_OR_SELF) && nav->step.test.kinds == XPI_KINDS_MODELLED;
}

static destination start_of(const xpi_nav *next)
{
    destination start = anywhere();
    if (!xpi_nav_kinds(next, XPI_KIND_ATTRIBUTE))
        start.kinds &= ~(xpi_kinds)XPI_KIND_ATTRIBUTE;
    return start;
}

static place walk_sequence(lowering *self, const xpi_nav *nav, place at, destination to)
{
    size_t last_move = nav->part_count;
    while (last_move > 0 && nav->parts[last_move - 1]->kind == XPI_NAV_FILTER)
        last_move--;
    for (size_t i = 0; i < nav->part_count; i++) {
        const xpi_nav *part = nav->parts[i];
        bool descends = i + 1 < nav->part_count && is_double_slash(part) &&
                        is_step(nav->parts[i + 1], XPI_AXIS_CHILD);
        if (descends)
            part = nav->parts[++i];
        destination next = to;
        if (i + 1 < last_move)
            next = is_double_slash(part) ? start_of(nav->parts[i + 1]) : anywhere();
        if (descends)
            at = step(self, XPI_AXIS_DESCENDANT, part->step.test, part->source, at, next);
        else
            at = walk(self, part, at, next);
    }
    return arrive(self, at, to);
}

static place walk_union(lowering *self, const xpi_nav *nav, place from, destination to)
{
    to.variable = end_of(self, to);
    xpi_conjunction *outer = self->into;
    xpi_conjunction *alternatives = add_choice(self, nav->part_count);
    place end = {to.variable, 0};
    for (size_t i = 0; i < nav->part_count; i++) {
        self->into = &alternatives[i];
        end.kinds |= walk(self, nav->parts[i], from, to).kinds;
    }
    self->into = outer;
    return end;
}

static place walk_intersection(lowering *self, const xpi_nav *nav, place from, destination to)
{
    place end = walk(self, nav->parts[0], from, to);
    to.variable = end.variable;
    for (size_t i = 1; i < nav->part_count; i++)
        end.kinds &= walk(self, nav->parts[i], from, to).kinds;
    return end;
}

static bool has_room(lowering *self)
{
    if (self->terms_left-- > 0)
        return true;
    self->formula->is_exact = false;
    return false;
}

static place walk(lowering *self, const xpi_nav *nav, place from, destination to)
{
    switch (has_room(self) ? nav->kind : XPI_NAV_ANYWHERE) {
    case XPI_NAV_STEP:
        return step(self, nav->step.axis, nav->step.test, nav->source, from, to);
    case XPI_NAV_FILTER:
        require(self, nav->condition, from, true);
        from.kinds &= xpi_cond_kinds(nav->condition);
        return arrive(self, from, to);
    case XPI_NAV_TOP:
        return arrive(self, (place){0, self->top_kinds}, to);
    case XPI_NAV_START:
        return arrive(self, (place){self->formula->context, XPI_KINDS_MODELLED}, to);
    case XPI_NAV_ANYWHERE:
        break;
    case XPI_NAV_NEAREST: {
        self->formula->is_exact = false;
        place end = step_to_any(self, nav->nearest.axis, from, to);
        require(self, nav->nearest.condition, end, true);
        return end;
    }
    case XPI_NAV_SEQUENCE:
        return walk_sequence(self, nav, from, to);
    case XPI_NAV_UNION:
        return walk_union(self, nav, from, to);
    case XPI_NAV_INTERSECT:
        return walk_intersection(self, nav, from, to);
    case XPI_NAV_EXCEPT:
        self->formula->is_exact = false;
        return walk(self, nav->parts[0], from, to);
    case XPI_NAV_BOUNDS:
        return walk(self, nav->parts[1], from, to);
    }
    return (place){end_of(self, to), XPI_KINDS_MODELLED};
}

static void add_unchecked(lowering *self, const xpi_cond *cond, place at, bool holds)
{
    xpi_constraint *constraint = add(self, XPI_IS_UNCHECKED, at.variable, at.variable);
    constraint->source = cond->source;
    constraint->unchecked.condition = cond;
    constraint->unchecked.holds = holds;
}

static void add_fact(lowering *self, const xpi_atom *atom, place at, bool holds)
{
    xpi_constraint *constraint = add(self, XPI_IS_FACT, at.variable, at.variable);
    constraint->source = atom->source;
    constraint->fact.atom = atom;
    constraint->fact.holds = holds;
}

static void require_one(lowering *self, const xpi_cond *cond, place at, bool holds)
{
    xpi_conjunction *outer = self->into;
    xpi_conjunction *alternatives = add_choice(self, cond->part_count);
    for (size_t i = 0; i < cond->part_count; i++) {
        self->into = &alternatives[i];
        require(self, cond->parts[i], at, holds);
    }
    self->into = outer;
}

/* Where the nodes lie on one line, each is a step from the last, which leaves no symmetry. */
static void require_count(lowering *self, const xpi_cond *cond, place at)
{
    xpi_axis axis = cond->counted.axis;
    uint32_t count = cond->counted.count;
    if (count > LARGEST_UNFOLDED_COUNT) {
        add_unchecked(self, cond, at, true);
        count = 1;
    }
    bool is_line = axis != XPI_AXIS_ATTRIBUTE && axis != XPI_AXIS_DESCENDANT;
    xpi_variable found[LARGEST_UNFOLDED_COUNT];
    for (uint32_t i = 0; i < count; i++) {
        place node = step_to_any(self, axis, at, anywhere());
        require(self, cond->counted.condition, node, true);
        found[i] = node.variable;
        for (uint32_t j = 0; j < i && !is_line; j++)
            add(self, XPI_IS_DISTINCT, found[j], found[i]);
        if (is_line) {
            at = node;
            axis = axis == XPI_AXIS_CHILD ? XPI_AXIS_FOLLOWING_SIBLING : axis;
        }
    }
}

static void require_join(lowering *self, const xpi_cond *cond, place at, bool holds)
{
    add_fact(self, cond->join.atom, at, holds);
    if (!holds)
        return;
    xpi_variable left = walk(self, cond->join.left, at, anywhere()).variable;
    xpi_variable right = walk(self, cond->join.right, at, anywhere()).variable;
    bool same = cond->join.relation == XPI_EQUAL;
    add(self, same ? XPI_IS_SAME_VALUE : XPI_IS_OTHER_VALUE, left, right)->source = cond->source;
    self->formula->has_joins = true;
}

static void require(lowering *self, const xpi_cond *cond, place at, bool holds)
{
    if (!has_room(self))
        return;
    switch (cond->kind) {
    case XPI_COND_AND:
    case XPI_COND_OR:
        if (holds != (cond->kind == XPI_COND_AND)) {
            require_one(self, cond, at, holds);
            break;
        }
        for (size_t i = 0; i < cond->part_count; i++)
            require(self, cond->parts[i], at, holds);
        break;
    case XPI_COND_NOT:
        require(self, cond->parts[0], at, !holds);
        break;
    case XPI_COND_TEST:
        if (holds)
            add_test(self, at.variable, cond->test, cond->source);
        else if (!cond->test.name.local && !cond->test.name.uri)
            add_kinds(self, at.variable, XPI_KINDS_MODELLED & ~cond->test.kinds);
        else
            add_unchecked(self, cond, at, false);
        break;
    case XPI_COND_EXISTS:
        if (holds)
            walk(self, cond->path, at, anywhere());
        else
            add_unchecked(self, cond, at, false);
        break;
    case XPI_COND_AT_LEAST:
        if (holds)
            require_count(self, cond, at);
        else
            add_unchecked(self, cond, at, false);
        break;
    case XPI_COND_ATOM:
        add_fact(self, cond->atom, at, holds);
        break;
    case XPI_COND_JOIN:
        require_join(self, cond, at, holds);
        break;
    case XPI_COND_BOUNDS:
        require(self, cond->parts[holds ? 1 : 0], at, holds);
        break;
    }
}

const xpi_tree_formula *xpi_conjunctive_lower(xpi_arena *arena, const xpi_problem *problem)
{
    xpi_tree_formula *formula = XPI_NEW(arena, xpi_tree_formula);
    formula->variable_count = 1;
    formula->trees = problem->trees;
    formula->is_exact = true;
    enum {
        USUAL_SIZE = 32
    };
    formula->body.constraints.items = xpi_alloc_raw(arena, USUAL_SIZE * sizeof(xpi_constraint));
    formula->body.constraints.capacity = USUAL_SIZE;

    bool is_document = problem->trees == XPI_TREES_DOCUMENTS;
    lowering self = {.arena = arena,
                     .formula = formula,
                     .into = &formula->body,
                     .top_kinds = is_document ? XPI_KIND_DOCUMENT : XPI_KINDS_MODELLED,
                     .terms_left = MOST_TERMS};
    bool starts_at_top =
        problem->context->kind == XPI_NAV_TOP || xpi_nav_is_identity(problem->context);
    formula->context = starts_at_top ? 0 : fresh(&self);
    place context = walk(&self, problem->context, (place){0, self.top_kinds},
                         (destination){formula->context, XPI_KINDS_MODELLED});
    formula->selected = walk(&self, problem->goal, context, anywhere()).variable;
    return formula;
}
