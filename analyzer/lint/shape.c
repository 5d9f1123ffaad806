#include "analyzer/lint/shape.h"

#include "xpath/syntax/build.h"
#include "xpath/syntax/functions.h"
#include "xpath/syntax/inspect.h"

enum {
    MAX_TESTS = 48
};

static const xpi_node_test any_node = {.kinds = XPI_KINDS_ALL};
static const xpi_node_test document_node = {.kinds = XPI_KIND_DOCUMENT};
static const xpi_node_test any_element = {.kinds = XPI_KIND_ELEMENT};

lint_shape xpi_lint_any_item(void)
{
    return (lint_shape){&any_node, 1, LINT_FROM_ANYWHERE, true};
}

lint_shape xpi_lint_any_node(unsigned origins)
{
    return (lint_shape){&any_node, 1, (uint8_t)origins, false};
}

lint_shape xpi_lint_document_node(unsigned origins)
{
    return (lint_shape){&document_node, 1, (uint8_t)origins, false};
}

static lint_shape shape_of_test(xpi_arena *arena, xpi_node_test test, uint8_t origins)
{
    if (!test.kinds)
        return (lint_shape){0};
    return (lint_shape){xpi_copy(arena, &test, sizeof test), 1, origins, false};
}

xpi_kinds xpi_lint_kinds(lint_shape shape)
{
    xpi_kinds kinds = 0;
    for (size_t i = 0; i < shape.count; i++)
        kinds |= shape.tests[i].kinds;
    return kinds;
}

bool xpi_lint_test_covers(xpi_node_test outer, xpi_node_test inner)
{
    return !(inner.kinds & ~outer.kinds) &&
           (!outer.name.local || xpi_same_text(outer.name.local, inner.name.local)) &&
           (!outer.name.uri || xpi_same_text(outer.name.uri, inner.name.uri));
}

bool xpi_lint_shapes_meet(lint_shape a, lint_shape b)
{
    for (size_t i = 0; i < a.count; i++)
        for (size_t j = 0; j < b.count; j++)
            if (xpi_node_test_meet(a.tests[i], b.tests[j]).kinds)
                return true;
    return a.has_others && b.has_others;
}

static bool holds_test(lint_shape shape, xpi_node_test test)
{
    for (size_t i = 0; i < shape.count; i++)
        if (xpi_lint_test_covers(shape.tests[i], test))
            return true;
    return false;
}

bool xpi_lint_widen(xpi_arena *arena, lint_shape *shape, lint_shape more)
{
    bool has_grown = (more.origins & ~shape->origins) || (more.has_others && !shape->has_others);
    shape->origins |= more.origins;
    shape->has_others |= more.has_others;
    xpi_node_test *tests = NULL;
    for (size_t i = 0; i < more.count; i++) {
        if (holds_test(*shape, more.tests[i]))
            continue;
        if (!tests) {
            tests = xpi_alloc_raw(arena, (shape->count + more.count - i) * sizeof *tests);
            for (size_t j = 0; j < shape->count; j++)
                tests[j] = shape->tests[j];
            shape->tests = tests;
        }
        tests[shape->count++] = more.tests[i];
    }
    if (tests && shape->count > MAX_TESTS) {
        tests[0] = (xpi_node_test){.kinds = xpi_lint_kinds(*shape)};
        shape->count = 1;
    }
    return has_grown || tests;
}

static lint_shape passing(xpi_arena *arena, lint_shape shape, xpi_node_test test)
{
    xpi_node_test *tests = xpi_alloc_raw(arena, shape.count * sizeof *tests);
    uint32_t count = 0;
    for (size_t i = 0; i < shape.count; i++) {
        tests[count] = xpi_node_test_meet(shape.tests[i], test);
        count += tests[count].kinds != 0;
    }
    return (lint_shape){tests, count, count ? shape.origins : 0, false};
}

/* Of the nodes other than the start that the axis may reach. */
static xpi_kinds kinds_along(xpi_axis axis, xpi_kinds from)
{
    bool has_parent = from & ~(xpi_kinds)XPI_KIND_DOCUMENT;
    switch (axis) {
    case XPI_AXIS_SELF:
        return 0;
    case XPI_AXIS_CHILD:
    case XPI_AXIS_DESCENDANT:
    case XPI_AXIS_DESCENDANT_OR_SELF:
        return from & XPI_KINDS_PARENT ? XPI_KINDS_CHILD : 0;
    case XPI_AXIS_ATTRIBUTE:
    case XPI_AXIS_NAMESPACE:
        return from & XPI_KIND_ELEMENT ? xpi_principal_kind(axis) : 0;
    case XPI_AXIS_PARENT:
    case XPI_AXIS_ANCESTOR:
    case XPI_AXIS_ANCESTOR_OR_SELF:
        return has_parent ? XPI_KINDS_PARENT : 0;
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_PRECEDING_SIBLING:
    case XPI_AXIS_FOLLOWING:
    case XPI_AXIS_PRECEDING:
        break;
    }
    return has_parent ? XPI_KINDS_CHILD : 0;
}

static lint_shape along(xpi_arena *arena, lint_shape from, const xpi_step *step)
{
    xpi_axis axis = step->axis;
    xpi_node_test test = step->test;
    xpi_node_test reached = test;
    /* The pattern document-node() is a child step with no axis written. */
    if (axis != XPI_AXIS_CHILD || test.kinds != XPI_KIND_DOCUMENT || !step->abbreviated)
        reached.kinds &= kinds_along(axis, xpi_lint_kinds(from));
    lint_shape shape = shape_of_test(arena, reached, from.origins);
    if (axis == XPI_AXIS_SELF || axis == XPI_AXIS_DESCENDANT_OR_SELF ||
        axis == XPI_AXIS_ANCESTOR_OR_SELF)
        xpi_lint_widen(arena, &shape, passing(arena, from, test));
    return shape;
}

static uint64_t *types_below(xpi_arena *arena, const xpi_schema *schema, lint_shape above,
                             bool are_children)
{
    uint64_t *types = xpi_types_new(arena, schema->words);
    for (size_t i = 0; i < above.count; i++) {
        if (above.tests[i].kinds & XPI_KIND_DOCUMENT)
            xpi_types_add_all(types, are_children ? schema->roots : schema->usable, schema->words);
        if (!(above.tests[i].kinds & XPI_KIND_ELEMENT))
            continue;
        const uint64_t *parents = xpi_schema_types_named(arena, schema, above.tests[i].name);
        XPI_EACH_MEMBER (parent, parents, schema->words) {
            const xpi_element_type *type = &schema->types[parent];
            xpi_types_add_all(types, are_children ? type->children : type->descendants,
                              schema->words);
        }
    }
    return types;
}

lint_shape xpi_lint_valid_below(xpi_arena *arena, const xpi_schema *schema, lint_shape above,
                                lint_shape below, bool are_children)
{
    if (!schema || above.origins != LINT_FROM_SOURCE || !(xpi_lint_kinds(below) & XPI_KIND_ELEMENT))
        return below;
    const uint64_t *types = types_below(arena, schema, above, are_children);
    if (xpi_types_count(types, schema->words) >= MAX_TESTS)
        return below;
    xpi_node_test others = {.kinds = XPI_KINDS_ALL & ~(xpi_kinds)XPI_KIND_ELEMENT};
    lint_shape valid = passing(arena, below, others);
    XPI_EACH_MEMBER (type, types, schema->words)
        if (type < schema->type_count)
            xpi_lint_widen(
                arena, &valid,
                passing(arena, below, (xpi_node_test){XPI_KIND_ELEMENT, schema->types[type].name}));
    return valid;
}

static lint_shape shape_of_step(xpi_arena *arena, const xpi_step *step, lint_shape focus,
                                const lint_surroundings *around)
{
    lint_shape shape = along(arena, focus, step);
    if (step->axis != XPI_AXIS_CHILD && step->axis != XPI_AXIS_DESCENDANT)
        return shape;
    return xpi_lint_valid_below(arena, around->schema, focus, shape, step->axis == XPI_AXIS_CHILD);
}

static lint_shape satisfying(xpi_arena *arena, lint_shape shape, const xpi_expr *predicate)
{
    if (predicate->kind == XPI_EXPR_STEP && predicate->step.axis == XPI_AXIS_SELF)
        return passing(arena, shape, predicate->step.test);
    if (predicate->kind == XPI_EXPR_AND) {
        for (size_t i = 0; i < predicate->operand_count; i++)
            shape = satisfying(arena, shape, predicate->operands[i]);
    } else if (predicate->kind == XPI_EXPR_OR || predicate->kind == XPI_EXPR_UNION) {
        lint_shape all = {0};
        for (size_t i = 0; i < predicate->operand_count; i++)
            xpi_lint_widen(arena, &all, satisfying(arena, shape, predicate->operands[i]));
        return all;
    }
    return shape;
}

static lint_shape filtered(xpi_arena *arena, lint_shape shape, const xpi_expr *expr, size_t first)
{
    for (size_t i = first; i < expr->operand_count; i++)
        shape = satisfying(arena, shape, expr->operands[i]);
    return shape;
}

static lint_shape shape_of_other(const xpi_expr *expr)
{
    /* A built-in rule goes on to the members of an array. */
    if (xpi_expr_yields_from(expr, XPI_YIELDS_ANYTHING) & (XPI_YIELDS_NODES | XPI_YIELDS_OTHERS))
        return xpi_lint_any_item();
    return (lint_shape){.has_others = true};
}

static lint_shape shape_of_call(xpi_arena *arena, const xpi_expr *call, lint_shape focus,
                                const lint_surroundings *around)
{
    const xpi_function *known = xpi_standard_function(call->function);
    const char *name = call->function.local;
    size_t arity = call->operand_count;
    if (!xpi_same_text(call->function.uri, XPI_FN_NAMESPACE))
        return shape_of_other(call);
    if (xpi_is_call(call, "current", 0))
        return around->current;
    if (xpi_is_call(call, "id", 1))
        return (lint_shape){&any_element, 1, focus.origins, false};
    if (xpi_is_call(call, "key", 2) || xpi_is_call(call, "root", 0))
        return xpi_lint_any_node(focus.origins);
    if (xpi_is_call(call, "doc", 1))
        return xpi_lint_document_node(LINT_FROM_DOCUMENT);
    if (xpi_same_text(name, "document")) /* A fragment identifier may pick any node. */
        return xpi_lint_any_node(LINT_FROM_DOCUMENT);
    if (arity > 0 && known && known->picks_items)
        return xpi_lint_shape_of(arena, call->operands[0], focus, around);
    return shape_of_other(call);
}

static lint_shape shape_of_all(xpi_arena *arena, const xpi_expr *expr, size_t first,
                               lint_shape focus, const lint_surroundings *around)
{
    lint_shape shape = {0};
    for (size_t i = first; i < expr->operand_count; i++)
        xpi_lint_widen(arena, &shape, xpi_lint_shape_of(arena, expr->operands[i], focus, around));
    return shape;
}

lint_shape xpi_lint_shape_of(xpi_arena *arena, const xpi_expr *expr, lint_shape focus,
                             const lint_surroundings *around)
{
    if (!expr)
        return xpi_lint_any_item();
    switch (expr->kind) {
    case XPI_EXPR_CONTEXT_ITEM:
        return focus;
    case XPI_EXPR_ROOT:
        return focus.count ? xpi_lint_document_node(focus.origins) : (lint_shape){0};
    case XPI_EXPR_VARIABLE:
        return around->variable ? around->variable(around->data, expr) : xpi_lint_any_item();
    case XPI_EXPR_STEP:
        return filtered(arena, shape_of_step(arena, &expr->step, focus, around), expr, 0);
    case XPI_EXPR_FILTER:
        return filtered(arena, xpi_lint_shape_of(arena, expr->operands[0], focus, around), expr, 1);
    case XPI_EXPR_PATH:
    case XPI_EXPR_SIMPLE_MAP:
        for (size_t i = 0; i < expr->operand_count; i++)
            focus = xpi_lint_shape_of(arena, expr->operands[i], focus, around);
        return focus;
    case XPI_EXPR_UNION:
    case XPI_EXPR_SEQUENCE:
        return shape_of_all(arena, expr, 0, focus, around);
    case XPI_EXPR_IF:
        return shape_of_all(arena, expr, 1, focus, around);
    case XPI_EXPR_INTERSECT:
    case XPI_EXPR_EXCEPT:
    case XPI_EXPR_TREAT:
        return xpi_lint_shape_of(arena, expr->operands[0], focus, around);
    case XPI_EXPR_CALL:
        return shape_of_call(arena, expr, focus, around);
    default:
        return shape_of_other(expr);
    }
}

lint_shape xpi_lint_shape_of_pattern(xpi_arena *arena, const xpi_expr *pattern)
{
    lint_surroundings around = {.current = xpi_lint_any_item()};
    return xpi_lint_shape_of(arena, pattern ? pattern->operands[0] : NULL, around.current, &around);
}

const xpi_expr *xpi_lint_shape_filter(xpi_arena *arena, lint_shape shape)
{
    if (shape.count == 0 || xpi_lint_kinds(shape) & XPI_KIND_NAMESPACE)
        return NULL;
    const xpi_expr *filter = NULL;
    for (size_t i = 0; i < shape.count; i++)
        for (xpi_kinds kind = 1; kind <= XPI_KINDS_ALL; kind <<= 1)
            if (shape.tests[i].kinds & kind) {
                xpi_node_test test = {kind, shape.tests[i].name};
                filter = xpi_build_union(arena, filter, xpi_build_step(arena, XPI_AXIS_SELF, test));
            }
    return filter;
}
