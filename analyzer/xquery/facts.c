/* Slots, the terms that refer to them, and the conditions that are known to hold. */
#include "analyzer/xquery/walk.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

static void register_slot(xpi_walk *walk, const xpi_binding *binding, xpi_slot *slot)
{
    uintptr_t address = (uintptr_t)binding;
    xpi_map_insert(walk->arena, &walk->slots, &address, sizeof address)->value = slot;
}

xpi_slot *xpi_slot_of(const xpi_walk *walk, const xpi_binding *binding)
{
    uintptr_t address = (uintptr_t)binding;
    const xpi_map_entry *entry = xpi_map_find(&walk->slots, &address, sizeof address);
    return entry ? entry->value : NULL;
}

xpi_slot *xpi_new_slot(xpi_walk *walk, const xpi_binding *binding, xpi_estimate value)
{
    if (!binding) {
        xpi_binding *unnamed = XPI_NEW(walk->arena, xpi_binding);
        unnamed->name.uri = "";
        unnamed->name.local = xpi_format(walk->arena, "_%zu", walk->slots.entries.count);
        binding = unnamed;
    }
    xpi_slot *slot = XPI_NEW(walk->arena, xpi_slot);
    slot->value = value;
    slot->value.term = xpi_build_variable(walk->arena, binding);
    register_slot(walk, binding, slot);
    return slot;
}

void xpi_bind(xpi_walk *walk, const xpi_binding *binding, xpi_estimate value)
{
    /* A constant is left behind its name: `let $debug := false()` makes no branch dead by mistake.
     */
    const xpi_expr *term = value.term;
    if (term && term->kind == XPI_EXPR_VARIABLE)
        register_slot(walk, binding, xpi_slot_of(walk, term->variable.binding));
    else if (term && (xpi_has(walk, term, XPI_HAS_VARIABLES) || xpi_is_nothing(&value)))
        xpi_new_slot(walk, binding, value)->value.term = term;
    else
        xpi_new_slot(walk, binding, value);
}

xpi_estimate xpi_one_of(const xpi_estimate *items)
{
    xpi_estimate item = *items;
    item.is_single = !xpi_is_nothing(items);
    item.term = NULL;
    return item;
}

const xpi_expr *xpi_ensure_term(xpi_walk *walk, xpi_estimate *value)
{
    if (!value->term)
        value->term = xpi_new_slot(walk, NULL, *value)->value.term;
    return value->term;
}

static size_t add_anchors(const xpi_walk *walk, const xpi_expr *term, xpi_slot **anchors,
                          size_t count)
{
    for (size_t i = 0; i < term->operand_count && !xpi_operand_has_own_focus(term, i); i++)
        count = add_anchors(walk, term->operands[i], anchors, count);
    if (term->kind != XPI_EXPR_VARIABLE || count == XPI_MOST_ANCHORS)
        return count;
    xpi_slot *slot = xpi_slot_of(walk, term->variable.binding);
    if (!slot->value.is_single || slot->value.origin_count == 0)
        return count;
    for (size_t i = 0; i < count; i++)
        if (anchors[i] == slot)
            return count;
    anchors[count] = slot;
    return count + 1;
}

size_t xpi_find_anchors(const xpi_walk *walk, const xpi_expr *term, xpi_slot **anchors)
{
    return add_anchors(walk, term, anchors, 0);
}

static bool refers_to(const xpi_expr *term, const xpi_slot *slot)
{
    return term->kind == XPI_EXPR_VARIABLE &&
           term->variable.binding == slot->value.term->variable.binding;
}

/* Inside a predicate, the anchor stays a variable of unknown value, which loses only precision. If
 * it may be no node, it is replaced only at the start of a path, where it must be one. */
const xpi_expr *xpi_anchor_at(xpi_walk *walk, const xpi_expr *term, const xpi_slot *anchor)
{
    xpi_arena *arena = walk->arena;
    if (refers_to(term, anchor))
        return anchor->value.others ? term : xpi_build_context_item(arena);
    if (term->kind == XPI_EXPR_PATH && refers_to(term->operands[0], anchor)) {
        xpi_expr_kind second = term->operands[1]->kind;
        if (second == XPI_EXPR_STEP || second == XPI_EXPR_ROOT)
            return xpi_build_chain(arena, XPI_EXPR_PATH, term->operands + 1,
                                   term->operand_count - 1);
        return xpi_build_replacing(arena, term, 0, xpi_build_context_item(arena));
    }
    if (term->operand_count == 0)
        return term;
    xpi_expr *copy = xpi_build_copy(arena, term, term->operands, term->operand_count);
    for (size_t i = 0; i < term->operand_count && !xpi_operand_has_own_focus(term, i); i++)
        copy->operands[i] = xpi_anchor_at(walk, term->operands[i], anchor);
    return copy;
}

void xpi_assume(xpi_walk *walk, const xpi_expr *term)
{
    XPI_PUSH(walk->arena, &walk->facts, term);
    xpi_slot *anchors[XPI_MOST_ANCHORS];
    size_t count = xpi_find_anchors(walk, term, anchors);
    for (size_t i = 0; i < count; i++) {
        xpi_slot *slot = anchors[i];
        const xpi_expr *predicate =
            xpi_weaken(walk->program, xpi_anchor_at(walk, term, slot), XPI_HAS_VARIABLES);
        XPI_PUSH(walk->arena, &walk->trail, (xpi_narrowing){slot, slot->value});
        slot->value = xpi_after_filter(walk->program, slot->value, predicate);
    }
}

xpi_fact_mark xpi_mark_facts(const xpi_walk *walk)
{
    return (xpi_fact_mark){walk->facts.count, walk->trail.count};
}

void xpi_forget_facts(xpi_walk *walk, xpi_fact_mark mark)
{
    walk->facts.count = mark.facts;
    while (walk->trail.count > mark.trail) {
        const xpi_narrowing *narrowing = &walk->trail.items[--walk->trail.count];
        narrowing->slot->value = narrowing->before;
    }
}
