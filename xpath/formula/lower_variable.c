/* Variables, and the forms that bind them. */
#include "xpath/formula/lowering.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

enum {
    LONGEST_ALIAS_CHAIN = 16,
    LARGEST_SUBSTITUTED = 400 /* in nodes of the result, which also bounds its depth */
};

const xpi_expr *xpi_resolved(const xpi_expr *expr)
{
    const xpi_expr *value = expr;
    for (int i = 0; i < LONGEST_ALIAS_CHAIN; i++) {
        const xpi_binding *binding =
            value->kind == XPI_EXPR_VARIABLE ? value->variable.binding : NULL;
        if (!binding || !binding->value)
            return value;
        value = binding->value;
    }
    return expr;
}

static bool is_listed(xpi_lowering *self, const xpi_binding *binding, const xpi_varying *list)
{
    for (; list; list = list->next)
        if (list->binding == binding || self->fuel-- <= 0)
            return true;
    return false;
}

bool xpi_is_varying(xpi_lowering *self, const xpi_binding *binding, const xpi_scope *scope)
{
    return binding &&
           (is_listed(self, binding, scope->varying) || is_listed(self, binding, self->eliminated));
}

/* What `within` selects from any node of any tree, as seen in one tree. */
static const xpi_nav *lower_range(xpi_lowering *self, const xpi_expr *within,
                                  const xpi_scope *scope)
{
    xpi_scope anywhere = {
        .kinds = XPI_KINDS_MODELLED, .roams = true, .below_current = -1, .varying = scope->varying};
    xpi_selection range = xpi_lower_nodes(self, within, &anywhere, XPI_USE_ALL);
    const xpi_nav *here = xpi_nav_then(self->arena, &xpi_nav_anywhere, range.nav);
    return range.foreign ? xpi_nav_either(self->arena, here, range.foreign) : here;
}

xpi_selection xpi_lower_variable(xpi_lowering *self, const xpi_expr *variable,
                                 const xpi_scope *scope)
{
    const xpi_binding *binding = variable->variable.binding;
    if (xpi_resolved(variable) != variable && self->fuel > 0)
        return xpi_lower_nodes(self, xpi_resolved(variable), scope, XPI_USE_ALL);
    xpi_selection nodes = {.nav = &xpi_nav_anywhere};
    if (binding && binding->within && self->fuel > 0)
        nodes.nav = lower_range(self, binding->within, scope);
    xpi_term *member = xpi_term_of(self, XPI_TERM_MEMBER, variable, scope);
    if (member)
        nodes.nav =
            xpi_nav_where(self->arena, nodes.nav,
                          xpi_cond_atom(self->arena, xpi_term_atom(self, member, variable)));
    bool is_home = binding && binding->in_context_tree && self->trusts_tree_hints && !scope->roams;
    if (!is_home && xpi_lowering_admits_rare(self))
        nodes.foreign = nodes.nav;
    return member ? nodes : xpi_some_of(self, nodes, variable);
}

static void add_varying(xpi_lowering *self, xpi_scope *scope, const xpi_binding *binding)
{
    if (!binding)
        return;
    xpi_varying varying = {binding, scope->varying};
    scope->varying = xpi_copy(self->arena, &varying, sizeof varying);
}

static void add_bindings(xpi_lowering *self, xpi_scope *scope, const xpi_expr *clause)
{
    if (clause->kind != XPI_EXPR_EXTENDED) {
        add_varying(self, scope, clause->clause.binding);
        add_varying(self, scope, clause->clause.position);
        return;
    }
    for (size_t i = 0; i < clause->extended->binding_count; i++)
        add_varying(self, scope, clause->extended->bindings[i]);
    for (size_t i = 0; xpi_is_form(clause, XPI_FORM_GROUP_BY) && i < clause->operand_count; i++)
        if (clause->operands[i]->kind == XPI_EXPR_LET_CLAUSE)
            add_bindings(self, scope, clause->operands[i]);
}

xpi_scope xpi_scope_of_body(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope)
{
    xpi_scope inside = *scope;
    for (size_t i = 0; i + 1 < expr->operand_count; i++)
        add_bindings(self, &inside, expr->operands[i]);
    return inside;
}

typedef struct {
    xpi_arena *arena;
    const xpi_binding *binding;
    const xpi_expr *value;
    int64_t value_size;
    bool value_reads_focus;
    int64_t room; /* negative once it has failed */
} substitution;

static int64_t size_up_to(const xpi_expr *expr, int64_t limit)
{
    int64_t size = 1;
    for (size_t i = 0; i < expr->operand_count && size <= limit; i++)
        size += size_up_to(expr->operands[i], limit - size);
    return size;
}

/* A value that reads the focus cannot be moved under another, and new nodes cannot be made twice.
 */
static const xpi_expr *substituted(substitution *change, const xpi_expr *expr, bool has_same_focus)
{
    if (expr->kind == XPI_EXPR_VARIABLE && expr->variable.binding == change->binding) {
        change->room -= change->value_size;
        if (change->value_reads_focus && !has_same_focus)
            change->room = -1;
        return change->value;
    }
    change->room--;
    xpi_expr *copy = NULL;
    for (size_t i = 0; i < expr->operand_count && change->room >= 0; i++) {
        bool keeps_focus = has_same_focus && !xpi_operand_has_own_focus(expr, i) &&
                           expr->kind != XPI_EXPR_HOSTED && expr->kind != XPI_EXPR_PATTERN;
        const xpi_expr *operand = substituted(change, expr->operands[i], keeps_focus);
        if (operand != expr->operands[i] && !copy)
            copy = xpi_build_copy(change->arena, expr, expr->operands, expr->operand_count);
        if (copy)
            copy->operands[i] = operand;
    }
    return copy ? copy : expr;
}

bool xpi_is_repeatable(const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_EXTENDED)
        return false;
    if (expr->kind == XPI_EXPR_CALL && (xpi_expr_yields(expr) & XPI_YIELDS_NODES) &&
        !xpi_is_node_set(expr) && !xpi_is_call(expr, "doc", 1))
        return false;
    for (size_t i = 0; i < expr->operand_count; i++)
        if (!xpi_is_repeatable(expr->operands[i]))
            return false;
    return true;
}

static const xpi_expr *substitute(xpi_lowering *self, const xpi_expr *body,
                                  const xpi_binding *binding, const xpi_expr *value)
{
    substitution change = {.arena = self->arena,
                           .binding = binding,
                           .value = value,
                           .value_size = size_up_to(value, LARGEST_SUBSTITUTED),
                           .room = LARGEST_SUBSTITUTED};
    if (change.value_size > LARGEST_SUBSTITUTED || !xpi_is_repeatable(value))
        return NULL;
    change.value_reads_focus = xpi_expr_reads(value) & (XPI_READS_FOCUS | XPI_READS_CURRENT);
    const xpi_expr *result = substituted(&change, body, true);
    self->fuel -= LARGEST_SUBSTITUTED;
    if (change.room < 0)
        return NULL;
    xpi_varying eliminated = {binding, self->eliminated};
    self->eliminated = xpi_copy(self->arena, &eliminated, sizeof eliminated);
    return result;
}

/* The form without its first clause; NULL if later clauses need the whole stream of tuples. */
static const xpi_expr *after_first_clause(xpi_arena *arena, const xpi_expr *expr)
{
    const xpi_expr *last = expr->operands[expr->operand_count - 1];
    for (size_t i = 1; i + 1 < expr->operand_count; i++)
        if (expr->operands[i]->kind == XPI_EXPR_EXTENDED &&
            !xpi_is_form(expr->operands[i], XPI_FORM_WHERE))
            return NULL;
    if (expr->operand_count > 2)
        return xpi_build_copy(arena, expr, expr->operands + 1, expr->operand_count - 1);
    return expr->kind == XPI_EXPR_FLWOR ? last : xpi_build_boolean(arena, last);
}

const xpi_expr *xpi_without_clause(xpi_lowering *self, const xpi_expr *expr)
{
    xpi_arena *arena = self->arena;
    const xpi_expr *clause = expr->operands[0];
    if (self->fuel <= 0 || expr->operand_count > LARGEST_SUBSTITUTED)
        return NULL;
    const xpi_expr *rest = after_first_clause(arena, expr);
    if (rest && xpi_is_form(clause, XPI_FORM_WHERE)) {
        const xpi_expr *operands[] = {clause->operands[0], rest, xpi_build_empty(arena)};
        return xpi_build_node(arena, XPI_EXPR_IF, operands, XPI_COUNT_OF(operands));
    }
    if (!rest || clause->kind == XPI_EXPR_EXTENDED || clause->clause.position ||
        clause->clause.allows_empty)
        return NULL;
    const xpi_expr *items = clause->operands[0];
    if (clause->kind == XPI_EXPR_LET_CLAUSE)
        return substitute(self, rest, clause->clause.binding, items);
    /* The variable becomes the context node, so nothing else may need the focus. */
    if (!xpi_yields_only_nodes(items) || (xpi_expr_reads(rest) & XPI_READS_FOCUS))
        return NULL;
    rest = substitute(self, rest, clause->clause.binding, xpi_build_context_item(arena));
    if (!rest)
        return NULL;
    if (expr->kind == XPI_EXPR_FLWOR)
        return xpi_build_node(arena, XPI_EXPR_SIMPLE_MAP, (const xpi_expr *[]){items, rest}, 2);
    bool is_some = expr->kind == XPI_EXPR_SOME;
    const xpi_expr *test = is_some ? rest : xpi_build_not(arena, rest);
    const xpi_expr *found =
        xpi_build_node(arena, XPI_EXPR_FILTER, (const xpi_expr *[]){items, test}, 2);
    return is_some ? xpi_build_boolean(arena, found) : xpi_build_not(arena, found);
}
