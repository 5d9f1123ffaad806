/* The rules that are stated only when a sketch breaks them. Each check that fails adds clauses
 * which hold in every model, and which the solution at hand does not satisfy. */
#include "encodings/placement/sketch.h"

static void add_lemma(const xpi_sketch *sketch, const xpi_literals *lemma)
{
    const xpi_backend *backend = sketch->clauses->backend;
    backend->add(backend->self, lemma->items, lemma->count);
}

/* Adds to `lemma` that the item is not in force, or is not about the node of x. */
static void blame_at(const xpi_sketch *sketch, const xpi_flat_item *item, xpi_variable x,
                     xpi_literals *lemma)
{
    xpi_clauses *clauses = sketch->clauses;
    xpi_clauses_blame(clauses, item, lemma);
    XPI_PUSH(clauses->arena, lemma, -xpi_backend_same(clauses->backend, x, item->constraint.x));
}

static xpi_kinds kinds_for_place(const xpi_sketch *sketch, const xpi_sketch_node *node)
{
    xpi_kinds kinds = node->size > 1 ? XPI_KINDS_PARENT : XPI_KINDS_MODELLED;
    if (node->parent)
        kinds &= ~(xpi_kinds)XPI_KIND_DOCUMENT;
    xpi_variable root = sketch->clauses->flat->document_element;
    if (root && node->parent == sketch->nodes && node != sketch->node_of[root])
        kinds &= XPI_KIND_COMMENT | XPI_KIND_PI;
    return kinds;
}

static bool check_kinds(xpi_sketch *sketch)
{
    bool fits = true;
    xpi_variable root = sketch->clauses->flat->document_element;
    /* Backwards, since an attribute makes its parent an element. */
    for (size_t i = sketch->node_count; i-- > 0;) {
        xpi_sketch_node *node = &sketch->nodes[i];
        node->test.kinds &= kinds_for_place(sketch, node);
        if (node->parent && node->test.kinds == XPI_KIND_ATTRIBUTE) {
            node->parent->test.kinds &= XPI_KIND_ELEMENT;
            if (!node->parent->test.kinds)
                xpi_sketch_unify(sketch, node);
        }
        if (node->test.kinds)
            continue;
        fits = false;
        xpi_sketch_unify(sketch, node);
        if (root)
            xpi_clauses_unify(sketch->clauses, root, node->variables.items[0]);
        if (node->size > 1)
            xpi_clauses_only_parents_above(sketch->clauses, node->variables.items[0],
                                           node[1].variables.items[0]);
    }
    return fits;
}

/* Blames enough tests to make the node an attribute of its name, and returns the one that gives the
 * local name. */
static const xpi_flat_item *blame_attribute(const xpi_sketch *sketch, const xpi_sketch_node *node,
                                            xpi_literals *lemma)
{
    size_t first = 0;
    while (!node->tests.items[first]->constraint.test.name.local)
        first++;
    const xpi_flat_item *named = node->tests.items[first];
    xpi_clauses_blame(sketch->clauses, named, lemma);
    if (named->constraint.test.kinds != XPI_KIND_ATTRIBUTE || !named->constraint.test.name.uri)
        for (size_t i = 0; i < node->tests.count; i++)
            blame_at(sketch, node->tests.items[i], named->constraint.x, lemma);
    return named;
}

static bool is_named_attribute(const xpi_sketch_node *node)
{
    return node->test.kinds == XPI_KIND_ATTRIBUTE && node->test.name.local && node->test.name.uri;
}

static void merge_attributes(const xpi_sketch *sketch, const xpi_sketch_node *a,
                             const xpi_sketch_node *b)
{
    xpi_clauses *clauses = sketch->clauses;
    xpi_literals lemma = {0};
    const xpi_flat_item *first = blame_attribute(sketch, a, &lemma);
    const xpi_flat_item *second = blame_attribute(sketch, b, &lemma);
    XPI_PUSH(clauses->arena, &lemma,
             -xpi_backend_same(clauses->backend, first->parent, second->parent));
    XPI_PUSH(clauses->arena, &lemma,
             xpi_backend_same(clauses->backend, first->constraint.x, second->constraint.x));
    add_lemma(sketch, &lemma);
}

static bool check_attributes(const xpi_sketch *sketch)
{
    bool fits = true;
    for (size_t i = 1; i < sketch->node_count; i++) {
        const xpi_sketch_node *node = &sketch->nodes[i];
        if (!is_named_attribute(node))
            continue;
        for (const xpi_sketch_node *other = node->parent + 1; other < node; other += other->size) {
            if (is_named_attribute(other) && xpi_name_equals(node->test.name, other->test.name)) {
                merge_attributes(sketch, other, node);
                fits = false;
            }
        }
    }
    return fits;
}

static bool check_facts(const xpi_sketch *sketch, xpi_flat_items facts, bool are_global)
{
    xpi_flat_items blamed = xpi_sketch_conflict(sketch, facts);
    if (!blamed.count)
        return true;
    xpi_literals lemma = {0};
    for (size_t i = 0; i < blamed.count; i++)
        blame_at(sketch, blamed.items[i], blamed.items[are_global ? i : 0]->constraint.x, &lemma);
    add_lemma(sketch, &lemma);
    return false;
}

bool xpi_sketch_check(xpi_sketch *sketch)
{
    bool fits = check_kinds(sketch) && check_attributes(sketch);
    fits &= check_facts(sketch, sketch->global_facts, true);
    for (size_t i = 0; i < sketch->node_count; i++)
        fits &= check_facts(sketch, sketch->nodes[i].facts, false);
    return fits;
}
