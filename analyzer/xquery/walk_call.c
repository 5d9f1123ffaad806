/* Calls. A declared function's body is walked at each call, with the estimates of the arguments.
 * Where that would recurse or take too long, the function is opened instead: its body is walked
 * once, for any arguments, and the call may yield whatever its type allows. */
#include "analyzer/xquery/walk.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

enum {
    DEEPEST_CALL = 200 /* in expressions, counting those of the callers */
};

void xpi_note_unknown(xpi_walk *walk, const xpi_expr *expr, bool updating)
{
    xpi_footprint *footprint = walk->footprint;
    if (footprint && !footprint->unknown_read.expr)
        footprint->unknown_read = (xpi_site){walk->unit, expr};
    if (footprint && updating && !footprint->unknown_change.expr)
        footprint->unknown_change = (xpi_site){walk->unit, expr};
}

void xpi_open_routine(xpi_walk *walk, const xpi_routine *routine)
{
    if (walk->report || walk->calls[routine->index].is_open)
        return;
    walk->calls[routine->index].is_open = true;
    XPI_PUSH(walk->arena, &walk->opened, routine);
}

void xpi_open_all_routines(xpi_walk *walk)
{
    const xpi_map *routines = &walk->program->routines;
    for (size_t i = 0; !walk->report && walk->opened.count < routines->entries.count; i++)
        xpi_open_routine(walk, routines->entries.items[i].value);
}

/* The function conversion rules atomize what an atomic type is asked of. */
static xpi_estimate convert(xpi_walk *walk, const xpi_expr *expr, xpi_estimate value,
                            const xpi_sequence_type *type)
{
    if (type && type->item == XPI_ITEM_ATOMIC)
        xpi_note_use(walk, expr, &value, XPI_USES_VALUE);
    return xpi_without_variables(walk->program, xpi_check_type(walk, expr, value, type));
}

/* `arguments` is NULL for any. */
static xpi_estimate walk_body(xpi_walk *walk, const xpi_extended *signature, const xpi_expr *body,
                              const xpi_estimate *arguments)
{
    xpi_estimate anything = xpi_anything();
    for (size_t i = 0; i < signature->binding_count; i++)
        xpi_new_slot(walk, signature->bindings[i],
                     arguments ? arguments[i]
                               : xpi_with_type(walk->arena, anything, signature->types[i]));
    xpi_slot *focus = walk->focus;
    walk->focus = xpi_new_slot(walk, NULL, anything);
    xpi_estimate value = xpi_walk_expr(walk, body);
    walk->focus = focus;
    return convert(walk, body, value, signature->types[signature->binding_count]);
}

static xpi_estimate run(xpi_walk *walk, const xpi_routine *routine, const xpi_estimate *arguments)
{
    const xpi_unit *unit = walk->unit;
    xpi_calls *calls = &walk->calls[routine->index];
    walk->unit = routine->unit;
    calls->is_running = true;
    xpi_estimate value =
        walk_body(walk, routine->declaration->signature, routine->declaration->body, arguments);
    calls->is_running = false;
    walk->unit = unit;
    return value;
}

void xpi_walk_routine(xpi_walk *walk, const xpi_routine *routine)
{
    const xpi_calls *calls = &walk->calls[routine->index];
    if (routine->declaration->body)
        run(walk, routine, calls->is_open ? NULL : calls->arguments);
}

static void note_arguments(xpi_walk *walk, xpi_calls *calls, const xpi_estimate *arguments,
                           size_t count)
{
    bool is_first = !calls->arguments;
    if (is_first)
        calls->arguments = XPI_NEW_ARRAY(walk->arena, xpi_estimate, count + 1);
    for (size_t i = 0; i < count; i++) {
        xpi_estimate *all = &calls->arguments[i];
        bool is_single = arguments[i].is_single && (is_first || all->is_single);
        *all = xpi_join(walk->arena, all, &arguments[i]);
        all->is_single = is_single;
    }
}

static xpi_estimate call_routine(xpi_walk *walk, const xpi_expr *call, const xpi_routine *routine,
                                 xpi_estimate *arguments)
{
    const xpi_extended *signature = routine->declaration->signature;
    xpi_calls *calls = &walk->calls[routine->index];
    for (size_t i = 0; i < call->operand_count; i++)
        arguments[i] = convert(walk, call->operands[i], arguments[i], signature->types[i]);
    if (!routine->declaration->body)
        xpi_note_unknown(walk, call, true);
    if (!routine->declaration->body || calls->is_running || walk->depth > DEEPEST_CALL ||
        walk->call_work <= 0) {
        xpi_open_routine(walk, routine);
        return xpi_with_type(walk->arena, xpi_anything(),
                             signature->types[signature->binding_count]);
    }
    if (!walk->report)
        note_arguments(walk, calls, arguments, call->operand_count);
    walk->call_depth++;
    xpi_estimate value = run(walk, routine, arguments);
    walk->call_depth--;
    return value;
}

/* Calls of doc() with one literal yield one node, so they share a slot. */
static xpi_estimate call_doc(xpi_walk *walk, const xpi_expr *uri)
{
    xpi_arena *arena = walk->arena;
    if (uri->kind != XPI_EXPR_STRING)
        return xpi_nodes_of(arena, xpi_document_origin(arena, XPI_FROM_INPUT, NULL));
    const char *key = xpi_format(arena, "%p %s", (const void *)walk->unit, uri->string);
    xpi_slot *slot = xpi_map_get(&walk->documents, key);
    if (!slot) {
        xpi_estimate document =
            xpi_nodes_of(arena, xpi_document_origin(arena, XPI_FROM_INPUT, uri->string));
        slot = xpi_new_slot(walk, NULL, xpi_one_of(&document));
        xpi_map_put(arena, &walk->documents, key, slot);
    }
    return slot->value;
}

static bool is_named(const xpi_function *function, const char *local)
{
    return xpi_same_text(function->local, local);
}

/* `last` is the last argument, which may be the context item. */
static xpi_estimate standard_result(xpi_walk *walk, const xpi_function *function,
                                    const xpi_estimate *first, const xpi_estimate *last)
{
    xpi_arena *arena = walk->arena;
    if (function->picks_items) {
        /* Some of these raise an error rather than yield nothing. */
        bool is_single = is_named(function, "exactly-one");
        if (xpi_is_nothing(first) && (is_single || is_named(function, "one-or-more")))
            return xpi_atomic_values();
        xpi_estimate items = xpi_one_of(first);
        items.is_single = is_single;
        return items;
    }
    if (!(function->yields & XPI_YIELDS_NODES))
        return (xpi_estimate){.others = function->yields & XPI_YIELDS_OTHERS
                                            ? XPI_ITEMS_ATOMIC | XPI_ITEMS_COMPOUND
                                            : XPI_ITEMS_ATOMIC};
    if (is_named(function, "collection") && !walk->options->world.schema)
        return xpi_from_outside(walk, xpi_anything());
    if (is_named(function, "collection"))
        return xpi_nodes_of(arena, xpi_document_origin(arena, XPI_FROM_INPUT, NULL));
    if (is_named(function, "parse-xml"))
        return xpi_nodes_of(arena, xpi_document_origin(arena, XPI_FROM_PARSER, NULL));
    if (function->yields != XPI_YIELDS_NODES || !last->origin_count)
        return xpi_anything();
    if (is_named(function, "root"))
        return xpi_tree_tops(arena, last);
    return function->use == XPI_USES_TREE ? xpi_whole_trees(arena, last) : xpi_anything();
}

static void note_hidden_access(xpi_walk *walk, const xpi_expr *expr, xpi_name name)
{
    static const char *const readers[] = {"unparsed-text", "unparsed-text-lines", "transform",
                                          "load-xquery-module", "function-lookup"};
    for (size_t i = 0; i < XPI_COUNT_OF(readers); i++)
        if (xpi_same_text(name.local, readers[i]))
            xpi_note_unknown(walk, expr, false);
    if (xpi_name_equals(name, (xpi_name){XPI_FN_NAMESPACE, "put", NULL}))
        xpi_note_unknown(walk, expr, true);
}

/* `arguments` has room for one more, the context item. */
static xpi_estimate call_standard(xpi_walk *walk, const xpi_expr *call,
                                  const xpi_function *function, xpi_estimate *arguments)
{
    size_t count = call->operand_count;
    const xpi_expr **operands = XPI_NEW_ARRAY(walk->arena, const xpi_expr *, count + 1);
    for (size_t i = 0; i < count; i++) {
        operands[i] = call->operands[i];
        bool is_atomized = i > 0 && function->use == XPI_USES_IDENTITY;
        xpi_note_use(walk, operands[i], &arguments[i],
                     is_atomized ? XPI_USES_VALUE : function->use);
    }
    if (function->focus_arity >= 0 && (size_t)function->focus_arity == count) {
        xpi_note_use(walk, call, &walk->focus->value, function->use);
        operands[count] = call;
        arguments[count++] = walk->focus->value;
    }
    note_hidden_access(walk, call, call->function);
    if (xpi_is_call(call, "doc", 1))
        return call_doc(walk, operands[0]);
    xpi_estimate value =
        standard_result(walk, function, arguments, &arguments[count ? count - 1 : 0]);
    if (!is_named(function, "position") && !is_named(function, "last"))
        value.term =
            xpi_compose_term(walk, xpi_build_copy(walk->arena, call, operands, count), arguments);
    return value;
}

xpi_estimate xpi_walk_call(xpi_walk *walk, const xpi_expr *expr)
{
    xpi_estimate *arguments = XPI_NEW_ARRAY(walk->arena, xpi_estimate, expr->operand_count + 1);
    for (size_t i = 0; i < expr->operand_count; i++)
        arguments[i] = xpi_walk_expr(walk, expr->operands[i]);
    const xpi_routine *routine = xpi_routine_of(walk->program, expr);
    if (routine)
        return call_routine(walk, expr, routine, arguments);
    if (!xpi_is_built_in(expr->function)) {
        xpi_note_unknown(walk, expr, true);
        return xpi_anything();
    }
    const xpi_function *function = xpi_standard_function(expr->function);
    if (function)
        return call_standard(walk, expr, function, arguments);
    bool is_atomic = xpi_same_text(expr->function.uri, XPI_XS_NAMESPACE) ||
                     xpi_same_text(expr->function.uri, XPI_MATH_NAMESPACE);
    for (size_t i = 0; i < expr->operand_count; i++)
        xpi_note_use(walk, expr->operands[i], &arguments[i],
                     is_atomic ? XPI_USES_VALUE : XPI_USES_SUBTREE);
    xpi_estimate value = is_atomic ? xpi_atomic_values() : xpi_anything();
    value.term = xpi_compose_term(walk, expr, arguments);
    return value;
}

/* Calls of function items are not followed. So a body is walked for any arguments, and whoever
 * passes or returns a node is taken to read all of it. */
xpi_estimate xpi_walk_function_item(xpi_walk *walk, const xpi_expr *expr)
{
    xpi_estimate item = {.others = XPI_ITEMS_COMPOUND, .is_single = true};
    if (xpi_is_form(expr, XPI_FORM_INLINE_FUNCTION)) {
        xpi_estimate result = walk_body(walk, expr->extended, expr->operands[0], NULL);
        xpi_note_use(walk, expr->operands[0], &result, XPI_USES_SUBTREE);
        return item;
    }
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!xpi_is_form(expr->operands[i], XPI_FORM_PLACEHOLDER))
            xpi_walk_used(walk, expr->operands[i], XPI_USES_SUBTREE);
    xpi_name name = expr->extended->name;
    const xpi_routine *routine = xpi_routine_of(walk->program, expr);
    const xpi_function *function = xpi_standard_function(name);
    xpi_estimate result = xpi_anything();
    if (routine) {
        const xpi_extended *signature = routine->declaration->signature;
        result = xpi_with_type(walk->arena, result, signature->types[signature->binding_count]);
    }
    if (routine || (function && (function->yields & XPI_YIELDS_NODES)))
        xpi_note_use(walk, expr, &result, XPI_USES_SUBTREE);
    if (routine && routine->declaration->body)
        xpi_open_routine(walk, routine);
    else if (!xpi_is_built_in(name))
        xpi_note_unknown(walk, expr, true);
    else if (function && (function->use == XPI_USES_TREE || function->focus_arity >= 0 ||
                          is_named(function, "collection")))
        xpi_note_unknown(walk, expr, false);
    note_hidden_access(walk, expr, name);
    return item;
}
