#include "analyzer/xquery/estimate.h"

#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

enum {
    MANY_ORIGINS = 8,
    PROVENANCES = XPI_FROM_UNKNOWN + 1,
    LARGEST_PATH = 160,
    LARGEST_CONDITION = 100
};

static const xpi_node_test any_node = {.kinds = XPI_KINDS_ALL};
static const xpi_expr context_item = {.kind = XPI_EXPR_CONTEXT_ITEM};
static const xpi_origin unknown_origin = {XPI_FROM_UNKNOWN, .path = &context_item, .size = 1,
                                          .test.kinds = XPI_KINDS_ALL};

xpi_origin xpi_origin_of(xpi_arena *arena, xpi_provenance provenance, xpi_node_test test)
{
    /* A step can test for one kind, and the engines know no namespace nodes. */
    bool is_one_kind = test.kinds && !(test.kinds & (test.kinds - 1));
    const xpi_expr *path = is_one_kind && test.kinds != XPI_KIND_NAMESPACE
                               ? xpi_build_step(arena, XPI_AXIS_SELF, test)
                               : xpi_build_context_item(arena);
    return (xpi_origin){.provenance = provenance, .path = path, .size = 1, .test = test};
}

xpi_origin xpi_document_origin(xpi_arena *arena, xpi_provenance provenance, const char *file)
{
    return (xpi_origin){provenance, file, xpi_build_root(arena), 1,
                        .test.kinds = XPI_KIND_DOCUMENT};
}

xpi_estimate xpi_nodes_of(xpi_arena *arena, xpi_origin origin)
{
    return (xpi_estimate){.origins = xpi_copy(arena, &origin, sizeof origin), .origin_count = 1};
}

xpi_estimate xpi_anything(void)
{
    return (xpi_estimate){&unknown_origin, 1, .others = XPI_ITEMS_ATOMIC | XPI_ITEMS_COMPOUND};
}

/* Forgets how the nodes were reached. */
static xpi_origin forgetting_path(xpi_arena *arena, const xpi_origin *origin, xpi_node_test test)
{
    xpi_origin wider = xpi_origin_of(arena, origin->provenance, test);
    wider.file = origin->file;
    return wider;
}

static xpi_origin merge(xpi_arena *arena, const xpi_origin *a, const xpi_origin *b)
{
    bool same_test = a->test.kinds == b->test.kinds && xpi_name_equals(a->test.name, b->test.name);
    xpi_node_test test = {.kinds = a->test.kinds | b->test.kinds};
    xpi_origin merged = forgetting_path(arena, a, same_test ? a->test : test);
    if (!xpi_same_text(a->file, b->file))
        merged.file = NULL;
    if (a->size + b->size < LARGEST_PATH / 2) {
        merged.path = xpi_build_union(arena, a->path, b->path);
        merged.size = a->size + b->size + 1;
    }
    return merged;
}

static bool same_origin(const xpi_origin *a, const xpi_origin *b)
{
    return a->provenance == b->provenance && a->size == b->size && a->contents == b->contents &&
           a->test.kinds == b->test.kinds && xpi_same_text(a->file, b->file) &&
           xpi_expr_equals(a->path, b->path);
}

/* `list` has room for MANY_ORIGINS + PROVENANCES. Returns its new length. */
static size_t add_origin(xpi_arena *arena, xpi_origin *list, size_t count, const xpi_origin *origin)
{
    xpi_origin *smallest = NULL;
    for (size_t i = 0; i < count; i++) {
        if (same_origin(&list[i], origin))
            return count;
        if (list[i].provenance == origin->provenance &&
            (!smallest || list[i].size < smallest->size))
            smallest = &list[i];
    }
    if (count >= MANY_ORIGINS && smallest) {
        *smallest = merge(arena, smallest, origin);
        return count;
    }
    list[count] = *origin;
    return count + 1;
}

xpi_estimate xpi_join(xpi_arena *arena, const xpi_estimate *a, const xpi_estimate *b)
{
    const xpi_estimate *larger = a->origin_count ? a : b;
    xpi_estimate joined = {larger->origins, larger->origin_count, a->others | b->others,
                           .emptiness = a->emptiness ? a->emptiness : b->emptiness};
    if (a->origin_count && b->origin_count) {
        xpi_origin list[MANY_ORIGINS + PROVENANCES];
        memcpy(list, a->origins, a->origin_count * sizeof *list);
        for (size_t i = 0; i < b->origin_count; i++)
            joined.origin_count = add_origin(arena, list, joined.origin_count, &b->origins[i]);
        joined.origins = xpi_copy(arena, list, joined.origin_count * sizeof *list);
    }
    return joined;
}

/* Makes the origins of `estimate` a copy, to be changed. */
static xpi_origin *own_origins(xpi_arena *arena, xpi_estimate *estimate)
{
    xpi_origin *copy = XPI_NEW_ARRAY(arena, xpi_origin, estimate->origin_count);
    for (size_t i = 0; i < estimate->origin_count; i++)
        copy[i] = estimate->origins[i];
    estimate->origins = copy;
    return copy;
}

/* A type that a value cannot have is an error for the processor to raise, so this never narrows an
 * estimate to nothing. */
xpi_estimate xpi_with_type(xpi_arena *arena, xpi_estimate estimate, const xpi_sequence_type *type)
{
    if (!type || xpi_is_nothing(&estimate) || type->item == XPI_ITEM_NONE)
        return estimate;
    if (!type->allows_none && !type->allows_many)
        estimate.is_single = true;
    if (type->item == XPI_ITEM_ATOMIC) {
        estimate.origin_count = 0;
        estimate.others = XPI_ITEMS_ATOMIC;
    } else if (type->item == XPI_ITEM_NODE && estimate.origin_count) {
        estimate.others = 0;
        xpi_origin *origins = own_origins(arena, &estimate);
        for (size_t i = 0; i < estimate.origin_count; i++)
            if (origins[i].path->kind == XPI_EXPR_CONTEXT_ITEM)
                origins[i] = forgetting_path(arena, &origins[i], type->test);
    }
    return estimate;
}

xpi_kinds xpi_kinds_along(xpi_axis axis)
{
    if (axis == XPI_AXIS_ATTRIBUTE)
        return XPI_KIND_ATTRIBUTE;
    if (axis == XPI_AXIS_PARENT || axis == XPI_AXIS_ANCESTOR)
        return XPI_KINDS_PARENT;
    bool has_self = axis == XPI_AXIS_SELF || axis == XPI_AXIS_DESCENDANT_OR_SELF ||
                    axis == XPI_AXIS_ANCESTOR_OR_SELF || axis == XPI_AXIS_NAMESPACE;
    return has_self ? XPI_KINDS_ALL : XPI_KINDS_CHILD;
}

const xpi_expr *xpi_extend_path(xpi_arena *arena, const xpi_expr *left, const xpi_expr *right)
{
    if (right->kind == XPI_EXPR_CONTEXT_ITEM)
        return left;
    return left->kind == XPI_EXPR_CONTEXT_ITEM ? right : xpi_build_path(arena, left, right);
}

static void take_step(xpi_arena *arena, xpi_origin *origin, const xpi_expr *step, size_t size)
{
    if (step->kind == XPI_EXPR_ROOT) {
        *origin = xpi_document_origin(arena, origin->provenance, origin->file);
        return;
    }
    if (origin->size + size > LARGEST_PATH)
        *origin = forgetting_path(arena, origin, origin->test);
    xpi_node_test test = step->step.test;
    test.kinds &= xpi_kinds_along(step->step.axis);
    origin->test = step->step.axis == XPI_AXIS_SELF ? xpi_node_test_meet(origin->test, test) : test;
    origin->contents = NULL;
    if (step->step.test.kinds == XPI_KIND_NAMESPACE) {
        *origin = forgetting_path(arena, origin, step->step.test);
        return;
    }
    origin->path = xpi_extend_path(arena, origin->path, step);
    origin->size += size;
}

/* In words of memory, roughly, for making each path one step longer. */
static bool afford_detail(xpi_program *program, const xpi_estimate *estimate)
{
    for (size_t i = 0; i < estimate->origin_count; i++)
        program->detail_left -= (int64_t)estimate->origins[i].size + 40;
    return program->detail_left >= 0;
}

xpi_estimate xpi_after_step(xpi_program *program, const xpi_estimate *from, const xpi_expr *step)
{
    /* A step from what is no node is an error, which must not pass for an empty result. */
    if (from->origin_count == 0)
        return (xpi_estimate){.others = from->others, .emptiness = from->emptiness};
    if (!afford_detail(program, from))
        return (xpi_estimate){.origins = &unknown_origin, .origin_count = 1};
    size_t size = xpi_traits_of(program, step).size;
    if (size > LARGEST_PATH) {
        step = xpi_build_copy(program->arena, step, NULL, 0);
        size = 1;
    }
    xpi_estimate result = {.origins = from->origins, .origin_count = from->origin_count};
    xpi_origin *origins = own_origins(program->arena, &result);
    for (size_t i = 0; i < result.origin_count; i++)
        take_step(program->arena, &origins[i], step, size);
    return result;
}

/* Puts the predicate on the last step, which reads best. */
static const xpi_expr *filtered(xpi_arena *arena, const xpi_expr *path, const xpi_expr *predicate)
{
    size_t last = path->operand_count - 1;
    if (path->kind != XPI_EXPR_PATH)
        return xpi_build_filter(arena, path, predicate);
    return xpi_build_replacing(arena, path, last,
                               xpi_build_filter(arena, path->operands[last], predicate));
}

xpi_estimate xpi_after_filter(xpi_program *program, xpi_estimate from, const xpi_expr *predicate)
{
    if (!predicate || !afford_detail(program, &from))
        return from;
    size_t size = xpi_traits_of(program, predicate).size;
    xpi_origin *origins = own_origins(program->arena, &from);
    for (size_t i = 0; i < from.origin_count; i++) {
        if (origins[i].size + size > LARGEST_PATH)
            continue;
        origins[i].path = filtered(program->arena, origins[i].path, predicate);
        origins[i].size += size;
    }
    return from;
}

xpi_estimate xpi_whole_trees(xpi_arena *arena, const xpi_estimate *from)
{
    xpi_estimate result = {from->origins, from->origin_count, .others = from->others};
    xpi_origin *origins = own_origins(arena, &result);
    for (size_t i = 0; i < result.origin_count; i++)
        origins[i] = forgetting_path(arena, &origins[i], any_node);
    return result;
}

xpi_estimate xpi_tree_tops(xpi_arena *arena, const xpi_estimate *from)
{
    xpi_estimate result = xpi_whole_trees(arena, from);
    xpi_origin *origins = own_origins(arena, &result);
    const xpi_expr *is_top = xpi_build_not(arena, xpi_build_any_step(arena, XPI_AXIS_PARENT));
    for (size_t i = 0; i < result.origin_count; i++) {
        xpi_origin *origin = &origins[i];
        if (origin->provenance <= XPI_FROM_PARSER)
            *origin = xpi_document_origin(arena, origin->provenance, origin->file);
        else
            origin->path = xpi_build_filter(arena, origin->path, is_top);
    }
    return result;
}

/* A condition implied by `condition`, or by its negation if it is not `positive`. */
static const xpi_expr *consequence(xpi_program *program, const xpi_expr *condition, bool positive,
                                   unsigned banned)
{
    xpi_arena *arena = program->arena;
    if (!(xpi_traits_of(program, condition).flags & banned))
        return positive ? condition : xpi_build_not(arena, condition);
    if (xpi_is_call(condition, "not", 1) || xpi_is_call(condition, "boolean", 1))
        return consequence(program, condition->operands[0],
                           positive != xpi_is_call(condition, "not", 1), banned);
    if (condition->kind != XPI_EXPR_AND && condition->kind != XPI_EXPR_OR)
        return NULL;
    xpi_expr_kind kind = (condition->kind == XPI_EXPR_AND) == positive ? XPI_EXPR_AND : XPI_EXPR_OR;
    const xpi_expr *result = NULL;
    for (size_t i = 0; i < condition->operand_count; i++) {
        const xpi_expr *part = consequence(program, condition->operands[i], positive, banned);
        if (!part && kind == XPI_EXPR_OR)
            return NULL;
        result = kind == XPI_EXPR_AND ? xpi_build_and(arena, result, part)
                                      : xpi_build_or(arena, result, part);
    }
    return result;
}

const xpi_expr *xpi_weaken(xpi_program *program, const xpi_expr *condition, unsigned banned)
{
    if (xpi_traits_of(program, condition).size > LARGEST_CONDITION)
        return NULL;
    const xpi_expr *weaker = consequence(program, condition, true, banned);
    return weaker && xpi_may_be_numeric(weaker) ? xpi_build_boolean(program->arena, weaker)
                                                : weaker;
}

const xpi_expr *xpi_widen_path(xpi_program *program, const xpi_expr *path, unsigned banned)
{
    if (!(xpi_traits_of(program, path).flags & banned))
        return path;
    xpi_expr *wider = xpi_build_copy(program->arena, path, path->operands, path->operand_count);
    bool has_predicates = path->kind == XPI_EXPR_STEP || path->kind == XPI_EXPR_FILTER;
    bool is_exact = true; /* positions count what is left, so they need all that came before */
    wider->operand_count = 0;
    for (size_t i = 0; i < path->operand_count; i++) {
        const xpi_expr *operand = path->operands[i];
        const xpi_expr *kept = operand;
        if (!has_predicates || !xpi_operand_has_own_focus(path, i))
            kept = xpi_widen_path(program, operand, banned);
        else if (!xpi_is_positional(operand))
            kept = xpi_weaken(program, operand, banned);
        else if (!is_exact || (xpi_traits_of(program, operand).flags & banned))
            kept = NULL;
        is_exact = is_exact && kept == operand;
        if (kept)
            wider->operands[wider->operand_count++] = kept;
    }
    return wider->kind == XPI_EXPR_FILTER && wider->operand_count == 1 ? wider->operands[0] : wider;
}

xpi_estimate xpi_without_variables(xpi_program *program, xpi_estimate estimate)
{
    xpi_origin *origins = own_origins(program->arena, &estimate);
    for (size_t i = 0; i < estimate.origin_count; i++)
        origins[i].path = xpi_widen_path(program, origins[i].path, XPI_HAS_VARIABLES);
    estimate.term = NULL;
    return estimate;
}

static bool starts_at_root(const xpi_expr *path)
{
    while (path->kind == XPI_EXPR_PATH || path->kind == XPI_EXPR_FILTER)
        path = path->operands[0];
    if (path->kind != XPI_EXPR_UNION)
        return path->kind == XPI_EXPR_ROOT;
    for (size_t i = 0; i < path->operand_count; i++)
        if (!starts_at_root(path->operands[i]))
            return false;
    return true;
}

const xpi_expr *xpi_path_from_top(xpi_arena *arena, const xpi_expr *path)
{
    if (starts_at_root(path))
        return path;
    const xpi_expr *first = path->kind == XPI_EXPR_PATH ? path->operands[0] : path;
    const xpi_expr *start = xpi_build_path(arena, xpi_build_context_item(arena),
                                           xpi_build_any_step(arena, XPI_AXIS_DESCENDANT_OR_SELF));
    bool may_start_at_attribute =
        first->kind != XPI_EXPR_STEP || first->step.axis > XPI_AXIS_DESCENDANT ||
        (first->step.axis == XPI_AXIS_SELF && (first->step.test.kinds & XPI_KIND_ATTRIBUTE));
    if (may_start_at_attribute) {
        const xpi_expr *attributes =
            xpi_build_step(arena, XPI_AXIS_ATTRIBUTE, (xpi_node_test){.kinds = XPI_KIND_ATTRIBUTE});
        start = xpi_build_path(arena, start,
                               xpi_build_union(arena, xpi_build_context_item(arena), attributes));
    }
    return xpi_extend_path(arena, start, path);
}
