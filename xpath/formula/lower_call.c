/* Functions that yield nodes, and whatever else does so by means that are not modelled. */
#include "xpath/formula/lowering.h"
#include "xpath/syntax/inspect.h"

typedef enum {
    SAME_NODES,  /* those of the first argument */
    SOME_NODES,  /* some of those */
    THEIR_TOPS,  /* the top of the argument's tree, or of the context node's */
    BY_ID,       /* elements of the context node's tree */
    BY_KEY,      /* nodes of the context node's tree */
    DOCUMENTS,   /* the same document nodes at every call */
    STABLE_NODES /* the same nodes at every call */
} node_source;

static const struct {
    const char *name;
    size_t least_arity, most_arity;
    node_source source;
} functions[] = {
    {"exactly-one", 1, 1, SAME_NODES},
    {"zero-or-one", 1, 1, SAME_NODES},
    {"one-or-more", 1, 1, SAME_NODES},
    {"reverse", 1, 1, SAME_NODES},
    {"unordered", 1, 1, SAME_NODES},
    {"trace", 1, 2, SAME_NODES},
    {"sort", 1, 3, SAME_NODES},
    {"head", 1, 1, SOME_NODES},
    {"tail", 1, 1, SOME_NODES},
    {"subsequence", 2, 3, SOME_NODES},
    {"remove", 2, 2, SOME_NODES},
    {"innermost", 1, 1, SOME_NODES},
    {"outermost", 1, 1, SOME_NODES},
    {"filter", 2, 2, SOME_NODES},
    {"root", 0, 1, THEIR_TOPS},
    {"id", 1, 1, BY_ID},
    {"element-with-id", 1, 1, BY_ID},
    {"key", 2, 2, BY_KEY},
    {"idref", 1, 1, BY_KEY},
    {"doc", 1, 1, DOCUMENTS},
    {"document", 1, 2, STABLE_NODES},
    {"collection", 0, 1, STABLE_NODES},
    {"key", 3, 3, STABLE_NODES},
    {"id", 2, 2, STABLE_NODES},
    {"current-group", 0, 0, STABLE_NODES},
};

xpi_selection xpi_lower_opaque_nodes(xpi_lowering *self, const xpi_expr *expr)
{
    if (!(xpi_expr_yields(expr) & XPI_YIELDS_NODES))
        return (xpi_selection){.nav = &xpi_nav_nothing};
    xpi_selection some = xpi_unknown_nodes(self, expr);
    if (xpi_is_form(expr, XPI_FORM_CONSTRUCTOR)) {
        const xpi_cond *built = xpi_lower_node_test(self, expr->extended->test, expr);
        some.nav = xpi_nav_where(self->arena, some.nav, built);
        if (some.foreign)
            some.foreign = xpi_nav_where(self->arena, some.foreign, built);
    }
    return some;
}

static xpi_selection lower_current(xpi_lowering *self, const xpi_expr *call, const xpi_scope *scope)
{
    xpi_selection current = {.nav = &xpi_nav_identity, .is_single = true};
    if (scope->below_current >= 0) {
        for (int i = 0; i < scope->below_current; i++)
            current.nav =
                xpi_nav_then(self->arena, current.nav, xpi_nav_along(self->arena, XPI_AXIS_PARENT));
    } else if (scope->roams) {
        current = xpi_unknown_nodes(self, call);
    } else if (scope->current_is_start) {
        current.nav = &xpi_nav_start;
    } else {
        current.nav = &xpi_nav_anywhere;
        current = xpi_some_of(self, current, call);
    }
    return current;
}

static bool arguments_read_focus(const xpi_expr *call)
{
    for (size_t i = 0; i < call->operand_count; i++)
        if (xpi_expr_reads(call->operands[i]) & (XPI_READS_FOCUS | XPI_READS_CURRENT))
            return true;
    return false;
}

/* Being among the results is a property of the node if the arguments are the same at every call. */
static xpi_selection lower_lookup(xpi_lowering *self, const xpi_expr *call, xpi_kinds kinds,
                                  bool leaves_tree, const xpi_scope *scope)
{
    xpi_arena *arena = self->arena;
    xpi_selection found = {
        .nav = xpi_nav_where(arena, &xpi_nav_anywhere, xpi_cond_has_kind(arena, kinds))};
    bool is_fixed = !arguments_read_focus(call) || (scope->at_start && scope->current_is_start &&
                                                    scope->focus && scope->focus->is_hosted);
    xpi_term *term = is_fixed ? xpi_term_of(self, XPI_TERM_MEMBER, call, scope) : NULL;
    if (term)
        found.nav = xpi_nav_where(arena, found.nav, xpi_term_holds(self, term, call));
    if (leaves_tree && xpi_lowering_admits_rare(self))
        found.foreign = found.nav;
    return term ? found : xpi_some_of(self, found, call);
}

static xpi_selection lower_tops(xpi_lowering *self, const xpi_expr *call, const xpi_scope *scope)
{
    if (call->operand_count == 0)
        return (xpi_selection){.nav = &xpi_nav_top, .is_single = true};
    xpi_selection tops = xpi_lower_nodes(self, call->operands[0], scope, XPI_USE_ALL);
    tops.nav = xpi_nav_then(self->arena, tops.nav, &xpi_nav_top);
    if (tops.foreign)
        tops.foreign = xpi_nav_then(self->arena, tops.foreign, &xpi_nav_top);
    return tops;
}

static xpi_selection lower_known(xpi_lowering *self, const xpi_expr *call, node_source source,
                                 const xpi_scope *scope)
{
    switch (source) {
    case SAME_NODES:
        return xpi_lower_nodes(self, call->operands[0], scope, XPI_USE_ALL);
    case SOME_NODES: {
        xpi_selection all = xpi_lower_nodes(self, call->operands[0], scope, XPI_USE_ALL);
        bool is_head = xpi_is_call(call, "head", 1) && xpi_is_node_set(call->operands[0]);
        const xpi_nav *first = is_head ? xpi_first_node(self->arena, all) : NULL;
        return first ? (xpi_selection){.nav = first, .is_single = true}
                     : xpi_some_of(self, all, call);
    }
    case THEIR_TOPS:
        return lower_tops(self, call, scope);
    case BY_ID:
        return lower_lookup(self, call, XPI_KIND_ELEMENT, false, scope);
    case BY_KEY:
        return lower_lookup(self, call, XPI_KINDS_MODELLED, false, scope);
    case DOCUMENTS:
        return lower_lookup(self, call, XPI_KIND_DOCUMENT, true, scope);
    case STABLE_NODES:
        break;
    }
    /* With a fragment identifier, document() may yield any node. */
    xpi_literal uri = {0};
    bool is_whole = xpi_is_call(call, "document", 1) && xpi_as_literal(call->operands[0], &uri) &&
                    uri.text && !strchr(uri.text, '#');
    return lower_lookup(self, call, is_whole ? XPI_KIND_DOCUMENT : XPI_KINDS_MODELLED, true, scope);
}

xpi_selection xpi_lower_call_nodes(xpi_lowering *self, const xpi_expr *call, const xpi_scope *scope)
{
    if (xpi_is_call(call, "current", 0))
        return lower_current(self, call, scope);
    size_t arity = call->operand_count;
    for (size_t i = 0; i < XPI_COUNT_OF(functions); i++)
        if (arity >= functions[i].least_arity && arity <= functions[i].most_arity &&
            xpi_is_call(call, functions[i].name, arity))
            return lower_known(self, call, functions[i].source, scope);
    return xpi_lower_opaque_nodes(self, call);
}
