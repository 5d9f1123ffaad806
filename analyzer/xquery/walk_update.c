/* Constructors, and the changes that the expressions of the Update Facility make. */
#include "analyzer/xquery/walk.h"
#include "xpath/base/unicode.h"
#include "xpath/syntax/build.h"

enum {
    MOST_TESTS = 32
};

static const xpi_node_test any_content = {.kinds = XPI_KINDS_CHILD | XPI_KIND_ATTRIBUTE};
static const xpi_node_test text_node = {.kinds = XPI_KIND_TEXT};

static void add_test(xpi_arena *arena, xpi_node_tests *tests, xpi_node_test test)
{
    if (tests->count >= MOST_TESTS)
        test.name = (xpi_name){0};
    for (size_t i = 0; i < tests->count; i++)
        if (tests->items[i].kinds == test.kinds && xpi_name_equals(tests->items[i].name, test.name))
            return;
    XPI_PUSH(arena, tests, test);
}

/* Adds tests for the nodes that the value becomes as content, and for the nodes within those. */
static void add_content(xpi_arena *arena, const xpi_estimate *value, xpi_node_tests *added,
                        xpi_node_tests *within)
{
    if (value->others)
        add_test(arena, added, value->others & XPI_ITEMS_COMPOUND ? any_content : text_node);
    if (value->others & XPI_ITEMS_COMPOUND)
        add_test(arena, within, any_content);
    for (size_t i = 0; i < value->origin_count; i++) {
        const xpi_origin *origin = &value->origins[i];
        add_test(arena, added, origin->test.kinds & XPI_KIND_DOCUMENT ? any_content : origin->test);
        for (size_t j = 0; origin->contents && j < origin->contents->count; j++)
            add_test(arena, within, origin->contents->items[j]);
        if (!origin->contents && (origin->test.kinds & XPI_KINDS_PARENT))
            add_test(arena, within, any_content);
    }
}

xpi_estimate xpi_walk_constructor(xpi_walk *walk, const xpi_expr *expr)
{
    xpi_arena *arena = walk->arena;
    const xpi_extended *form = expr->extended;
    bool is_parent = (form->test.kinds & XPI_KINDS_PARENT) != 0;
    xpi_node_tests *contents = XPI_NEW(arena, xpi_node_tests);
    if (is_parent && form->has_literal_text)
        add_test(arena, contents, text_node);
    for (size_t i = 0; i < expr->operand_count; i++) {
        bool is_content = is_parent && (i > 0 || !form->has_computed_name);
        xpi_estimate value =
            xpi_walk_used(walk, expr->operands[i], is_content ? XPI_USES_SUBTREE : XPI_USES_VALUE);
        if (is_content && walk->footprint)
            add_content(arena, &value, contents, contents);
    }
    xpi_origin origin = xpi_origin_of(arena, XPI_FROM_CONSTRUCTOR, form->test);
    origin.path = xpi_build_filter(
        arena, origin.path, xpi_build_not(arena, xpi_build_any_step(arena, XPI_AXIS_PARENT)));
    origin.contents = walk->footprint ? contents : NULL;
    xpi_estimate value = xpi_nodes_of(arena, origin);
    value.is_single = form->test.kinds != XPI_KIND_TEXT; /* `text {()}` is empty */
    return value;
}

static xpi_estimate along(xpi_walk *walk, const xpi_estimate *from, xpi_axis axis, xpi_kinds kinds)
{
    return xpi_after_step(walk->program, from,
                          xpi_build_step(walk->arena, axis, (xpi_node_test){.kinds = kinds}));
}

static void note_change(xpi_walk *walk, xpi_change change, xpi_change_kind kind,
                        xpi_estimate target)
{
    change.kind = kind;
    for (size_t i = 0; i < target.origin_count; i++) {
        change.target = target.origins[i];
        if (change.target.test.kinds)
            XPI_PUSH(walk->arena, &walk->footprint->changes, change);
    }
}

/* The text nodes on either side of a removed node may become one. */
static void note_removal(xpi_walk *walk, xpi_change change, const xpi_estimate *target)
{
    static const xpi_axis sides[] = {XPI_AXIS_PRECEDING_SIBLING, XPI_AXIS_FOLLOWING_SIBLING};
    note_change(walk, change, XPI_REMOVES, *target);
    for (size_t i = 0; i < XPI_COUNT_OF(sides); i++) {
        xpi_estimate between = xpi_after_filter(
            walk->program, *target, xpi_build_step(walk->arena, sides[1 - i], text_node));
        note_change(walk, change, XPI_MERGES, along(walk, &between, sides[i], XPI_KIND_TEXT));
    }
}

static void note_insertion(xpi_walk *walk, xpi_change change, const xpi_estimate *source,
                           xpi_estimate parent)
{
    add_content(walk->arena, source, &change.added, &change.contents);
    if (change.added.count)
        note_change(walk, change, XPI_INSERTS, parent);
    for (size_t i = 0; i < change.added.count; i++) {
        xpi_node_test test = change.added.items[i];
        if ((test.kinds & (XPI_KIND_ATTRIBUTE | XPI_KIND_NAMESPACE)) &&
            (test.kinds == XPI_KIND_NAMESPACE || !xpi_same_text(test.name.uri, ""))) {
            note_change(walk, change, XPI_BINDS_PREFIX, parent);
            return;
        }
    }
}

static void note_new_value(xpi_walk *walk, xpi_change change, const xpi_estimate *target)
{
    xpi_estimate text = xpi_atomic_values();
    xpi_estimate elements = along(walk, target, XPI_AXIS_SELF, XPI_KIND_ELEMENT);
    note_change(walk, change, XPI_SETS_VALUE, *target);
    note_change(walk, change, XPI_REMOVES, along(walk, &elements, XPI_AXIS_CHILD, XPI_KINDS_ALL));
    note_insertion(walk, change, &text, elements);
    /* An empty value deletes a text node. */
    note_change(walk, change, XPI_REMOVES, along(walk, target, XPI_AXIS_SELF, XPI_KIND_TEXT));
}

static void note_rename(xpi_walk *walk, xpi_change change, const xpi_estimate *target,
                        const xpi_expr *name)
{
    xpi_node_test test = {.kinds = XPI_KIND_ELEMENT | XPI_KIND_ATTRIBUTE | XPI_KIND_PI};
    if (name->kind == XPI_EXPR_STRING && xpi_is_ncname(name->string))
        test.name.local = name->string;
    add_test(walk->arena, &change.added, test);
    note_change(walk, change, XPI_RENAMES, *target);
    if (test.name.local && !*walk->unit->module->element_namespace)
        return;
    xpi_estimate attributes = along(walk, target, XPI_AXIS_SELF, XPI_KIND_ATTRIBUTE);
    note_change(walk, change, XPI_BINDS_PREFIX, *target);
    note_change(walk, change, XPI_BINDS_PREFIX,
                along(walk, &attributes, XPI_AXIS_PARENT, XPI_KINDS_ALL));
}

static void note_update(xpi_walk *walk, const xpi_expr *expr, const xpi_estimate *first,
                        const xpi_estimate *second)
{
    xpi_change change = {.site = {walk->unit, expr}};
    if (!walk->footprint->update.expr)
        walk->footprint->update = change.site;
    switch (expr->extended->form) {
    case XPI_FORM_INSERT_INTO:
        note_insertion(walk, change, first, *second);
        break;
    case XPI_FORM_INSERT_BESIDE:
        note_insertion(walk, change, first, along(walk, second, XPI_AXIS_PARENT, XPI_KINDS_ALL));
        break;
    case XPI_FORM_REPLACE_NODE:
        note_removal(walk, change, first);
        note_insertion(walk, change, second, along(walk, first, XPI_AXIS_PARENT, XPI_KINDS_ALL));
        break;
    case XPI_FORM_REPLACE_VALUE:
        note_new_value(walk, change, first);
        break;
    case XPI_FORM_RENAME:
        note_rename(walk, change, first, expr->operands[1]);
        break;
    default:
        note_removal(walk, change, first);
    }
}

/* A copy is renamed, filled and emptied at will, so nothing is known of it but that it is new. */
static xpi_estimate walk_copied(xpi_walk *walk, const xpi_expr *expr)
{
    xpi_walk_used(walk, expr, XPI_USES_SUBTREE);
    return xpi_nodes_of(walk->arena, xpi_origin_of(walk->arena, XPI_FROM_CONSTRUCTOR,
                                                   (xpi_node_test){.kinds = XPI_KINDS_ALL}));
}

static xpi_estimate walk_copy(xpi_walk *walk, const xpi_expr *expr)
{
    size_t count = expr->operand_count - 2;
    for (size_t i = 0; i < count; i++) {
        xpi_estimate copy = walk_copied(walk, expr->operands[i]->operands[0]);
        xpi_new_slot(walk, expr->operands[i]->clause.binding, xpi_one_of(&copy));
    }
    walk->copy_depth++;
    xpi_walk_expr(walk, expr->operands[count]);
    walk->copy_depth--;
    return xpi_without_variables(walk->program, xpi_walk_expr(walk, expr->operands[count + 1]));
}

xpi_estimate xpi_walk_update(xpi_walk *walk, const xpi_expr *expr)
{
    if (xpi_is_form(expr, XPI_FORM_COPY))
        return walk_copy(walk, expr);
    if (xpi_is_form(expr, XPI_FORM_TRANSFORM_WITH)) {
        xpi_estimate copies = walk_copied(walk, expr->operands[0]);
        walk->copy_depth++;
        xpi_walk_each(walk, &copies, expr->operands[1]);
        walk->copy_depth--;
        return copies;
    }
    xpi_estimate operands[2] = {0};
    for (size_t i = 0; i < expr->operand_count; i++)
        operands[i] = xpi_walk_used(walk, expr->operands[i], XPI_USES_SUBTREE);
    if (walk->footprint && walk->copy_depth == 0)
        note_update(walk, expr, &operands[0], &operands[1]);
    /* It yields nothing, but must not pass for what does nothing. */
    return xpi_atomic_values();
}
