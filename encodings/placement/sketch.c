#include "encodings/placement/sketch.h"

#include "xpath/formula/values.h"

#include <assert.h>
#include <stdlib.h>

enum {
    WORK_PER_ITEM = 20
};

typedef struct {
    xpi_interval interval;
    xpi_variable variable;
} placed_variable;

/* One alternative of each choice is enough, however many the solution takes. */
static bool *taken_branches(xpi_arena *arena, const xpi_clauses *clauses)
{
    const xpi_backend *backend = clauses->backend;
    bool *taken = XPI_NEW_ARRAY(arena, bool, clauses->flat->branch_count);
    taken[0] = true;
    for (size_t i = 0; i < clauses->flat->choices.count; i++) {
        xpi_flat_choice choice = clauses->flat->choices.items[i];
        if (!taken[choice.owner])
            continue;
        size_t branch = choice.first;
        while (branch + 1 < choice.first + choice.count &&
               !backend->holds(backend->self, clauses->branches[branch]))
            branch++;
        taken[branch] = true;
    }
    return taken;
}

static bool is_global(const xpi_constraint *constraint)
{
    return constraint->kind == XPI_IS_FACT && constraint->fact.atom->is_global;
}

static size_t list_variables(xpi_arena *arena, const xpi_flat_formula *flat, const bool *taken,
                             xpi_variable *variables)
{
    bool *mentioned = XPI_NEW_ARRAY(arena, bool, flat->variable_count);
    mentioned[0] = mentioned[flat->formula->context] = mentioned[flat->formula->selected] = true;
    for (size_t i = 0; i < flat->items.count; i++) {
        const xpi_flat_item *item = &flat->items.items[i];
        if (taken[item->branch])
            mentioned[item->constraint.x] = mentioned[item->constraint.y] = true;
    }
    size_t count = 0;
    for (xpi_variable x = 0; x < flat->variable_count; x++)
        if (mentioned[x])
            variables[count++] = x;
    return count;
}

static int compare_places(const void *left, const void *right)
{
    const placed_variable *a = left;
    const placed_variable *b = right;
    if (a->interval.start != b->interval.start)
        return a->interval.start < b->interval.start ? -1 : 1;
    return (a->variable > b->variable) - (a->variable < b->variable);
}

static void make_nodes(xpi_sketch *sketch, const xpi_variable *variables, size_t count,
                       const xpi_interval *intervals)
{
    placed_variable *order = XPI_NEW_ARRAY(sketch->arena, placed_variable, count);
    for (size_t i = 0; i < count; i++)
        order[i] = (placed_variable){intervals[variables[i]], variables[i]};
    qsort(order, count, sizeof *order, compare_places);
    sketch->nodes = XPI_NEW_ARRAY(sketch->arena, xpi_sketch_node, count);
    xpi_sketch_node *node = NULL;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || order[i].interval.start != order[i - 1].interval.start) {
            xpi_sketch_node *parent = node;
            while (parent && intervals[parent->variables.items[0]].end < order[i].interval.end)
                parent = parent->parent;
            assert(parent || order[i].variable == 0);
            node = &sketch->nodes[sketch->node_count++];
            *node =
                (xpi_sketch_node){.parent = parent, .size = 1, .test.kinds = XPI_KINDS_MODELLED};
        }
        XPI_PUSH(sketch->arena, &node->variables, order[i].variable);
        sketch->node_of[order[i].variable] = node;
    }
    for (size_t i = sketch->node_count; i-- > 1;)
        sketch->nodes[i].parent->size += sketch->nodes[i].size;
}

static void sort_item(xpi_sketch *sketch, const xpi_flat_item *item)
{
    const xpi_constraint *constraint = &item->constraint;
    xpi_sketch_node *node = sketch->node_of[constraint->x];
    if (constraint->kind == XPI_IS_TEST) {
        XPI_PUSH(sketch->arena, &node->tests, item);
        node->test = xpi_node_test_meet(node->test, constraint->test);
    } else if (is_global(constraint)) {
        XPI_PUSH(sketch->arena, &sketch->global_facts, item);
    } else if (constraint->kind == XPI_IS_FACT) {
        XPI_PUSH(sketch->arena, &node->facts, item);
    } else if (constraint->kind == XPI_IS_SAME_VALUE || constraint->kind == XPI_IS_OTHER_VALUE) {
        XPI_PUSH(sketch->arena, &sketch->joins, item);
    } else if (constraint->kind == XPI_IS_UNCHECKED) {
        sketch->has_unchecked = true;
    }
}

xpi_sketch *xpi_sketch_read(xpi_arena *arena, xpi_clauses *clauses, xpi_budget *budget)
{
    const xpi_flat_formula *flat = clauses->flat;
    xpi_budget_spend(budget, (int64_t)flat->items.count * WORK_PER_ITEM);
    const bool *taken = taken_branches(arena, clauses);
    xpi_variable *variables = XPI_NEW_ARRAY(arena, xpi_variable, flat->variable_count);
    size_t count = list_variables(arena, flat, taken, variables);
    xpi_interval *intervals = XPI_NEW_ARRAY(arena, xpi_interval, flat->variable_count);
    if (!clauses->backend->arrange(clauses->backend->self, variables, count, intervals, budget))
        return NULL;

    xpi_sketch *sketch = XPI_NEW(arena, xpi_sketch);
    *sketch = (xpi_sketch){.arena = arena, .clauses = clauses};
    sketch->node_of = XPI_NEW_ARRAY(arena, xpi_sketch_node *, flat->variable_count);
    make_nodes(sketch, variables, count, intervals);
    for (size_t i = 0; i < flat->items.count; i++)
        if (taken[flat->items.items[i].branch])
            sort_item(sketch, &flat->items.items[i]);
    return sketch;
}

bool xpi_sketch_unify(const xpi_sketch *sketch, const xpi_sketch_node *node)
{
    bool is_news = false;
    for (size_t i = 0; i < node->variables.count; i++)
        for (size_t j = 0; j < i; j++)
            is_news |= xpi_clauses_unify(sketch->clauses, node->variables.items[j],
                                         node->variables.items[i]);
    return is_news;
}

xpi_kind xpi_sketch_kind(const xpi_sketch_node *node)
{
    static const xpi_kind preferred[] = {XPI_KIND_DOCUMENT, XPI_KIND_ELEMENT, XPI_KIND_TEXT,
                                         XPI_KIND_COMMENT, XPI_KIND_PI};
    for (size_t i = 0; i < XPI_COUNT_OF(preferred); i++)
        if (node->test.kinds & preferred[i])
            return preferred[i];
    return XPI_KIND_ATTRIBUTE;
}

xpi_fact *xpi_sketch_facts(xpi_arena *arena, xpi_flat_items items, xpi_node *node)
{
    xpi_fact *facts = XPI_NEW_ARRAY(arena, xpi_fact, items.count);
    for (size_t i = 0; i < items.count; i++) {
        const xpi_constraint *constraint = &items.items[i]->constraint;
        facts[i] = (xpi_fact){constraint->fact.atom, node, constraint->fact.holds};
    }
    return facts;
}

xpi_flat_items xpi_sketch_conflict(const xpi_sketch *sketch, xpi_flat_items facts)
{
    xpi_flat_items blamed = {0};
    if (!facts.count)
        return blamed;
    bool *in_conflict = XPI_NEW_ARRAY(sketch->arena, bool, facts.count);
    if (xpi_facts_conflict(sketch->arena, xpi_sketch_facts(sketch->arena, facts, NULL), facts.count,
                           in_conflict))
        for (size_t i = 0; i < facts.count; i++)
            if (in_conflict[i])
                XPI_PUSH(sketch->arena, &blamed, facts.items[i]);
    return blamed;
}
