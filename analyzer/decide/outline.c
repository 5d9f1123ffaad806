#include "analyzer/decide/outline.h"

#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

static void add_nodes(xpi_outline *self, xpi_site *site, bool may_grow);
static void add_condition(xpi_outline *self, xpi_site *site, bool may_grow);

static void add_edit(xpi_outline *self, xpi_site *site, bool widens)
{
    XPI_PUSH(self->arena, &self->edits, (xpi_edit){site, widens});
}

static void open_site(xpi_outline *self, xpi_site *site)
{
    size_t count = site->expr->operand_count;
    if (count == 0)
        return;
    site->operands = XPI_NEW_ARRAY(self->arena, xpi_site, count);
    for (size_t i = 0; i < count; i++) {
        site->operands[i].expr = site->expr->operands[i];
        site->operands[i].parent = site;
    }
    site->spare_operands = count - 1;
    self->site_count += count;
}

/* Returns the first predicate that counts positions, or NULL. */
static const xpi_site *add_predicates(xpi_outline *self, xpi_site *site, size_t first,
                                      bool may_grow)
{
    const xpi_site *guard = NULL;
    site->spare_operands = site->expr->operand_count - first;
    for (size_t i = site->expr->operand_count; i-- > first;) {
        xpi_site *predicate = &site->operands[i];
        predicate->guard = guard;
        if (may_grow)
            add_edit(self, predicate, false);
        bool is_path = predicate->expr->kind == XPI_EXPR_STEP;
        if (is_path || !xpi_may_be_numeric(predicate->expr))
            add_condition(self, predicate, may_grow);
        if (!is_path && xpi_is_positional(predicate->expr))
            guard = predicate;
    }
    return guard;
}

static bool asks_something(const xpi_step *step)
{
    bool is_principal = step->axis == XPI_AXIS_ATTRIBUTE || step->axis == XPI_AXIS_NAMESPACE;
    xpi_kinds all = is_principal ? (xpi_kinds)xpi_principal_kind(step->axis) : XPI_KINDS_ALL;
    return step->refinement || step->test.name.local || step->test.name.uri ||
           (step->test.kinds & all) != all;
}

static void add_step(xpi_outline *self, xpi_site *site, bool may_grow)
{
    const xpi_step *step = &site->expr->step;
    open_site(self, site);
    site->test_guard = add_predicates(self, site, 0, may_grow);
    XPI_PUSH(self->arena, &self->steps, site);
    /* At the start of a pattern, document-node() matches what node() does not. */
    bool is_special = step->axis == XPI_AXIS_CHILD && step->test.kinds == XPI_KIND_DOCUMENT;
    if (may_grow && asks_something(step) && !is_special)
        add_edit(self, site, true);
}

static void add_path(xpi_outline *self, xpi_site *site, bool may_grow)
{
    const xpi_expr *path = site->expr;
    size_t first = 0;
    for (size_t i = 1; i < path->operand_count; i++) {
        const xpi_expr *step = path->operands[i];
        if (step->kind == XPI_EXPR_STEP)
            continue;
        if (xpi_expr_yields(step) != XPI_YIELDS_NODES)
            return;
        if (xpi_expr_reads(step) & (XPI_READS_POSITION | XPI_READS_SIZE))
            first = i;
    }
    open_site(self, site);
    for (size_t i = first; i < path->operand_count; i++)
        add_nodes(self, &site->operands[i], may_grow);
}

static void add_chain(xpi_outline *self, xpi_site *site, bool may_grow)
{
    xpi_expr_kind kind = site->expr->kind;
    bool is_logical = kind == XPI_EXPR_AND || kind == XPI_EXPR_OR;
    bool drop_grows = kind != XPI_EXPR_OR && kind != XPI_EXPR_UNION;
    open_site(self, site);
    for (size_t i = 0; i < site->expr->operand_count; i++) {
        xpi_site *operand = &site->operands[i];
        bool is_taken_away = kind == XPI_EXPR_EXCEPT && i > 0;
        if (may_grow == drop_grows && (kind != XPI_EXPR_EXCEPT || i > 0))
            add_edit(self, operand, false);
        if (is_logical)
            add_condition(self, operand, may_grow);
        else
            add_nodes(self, operand, may_grow != is_taken_away);
    }
}

static void add_nodes(xpi_outline *self, xpi_site *site, bool may_grow)
{
    switch (site->expr->kind) {
    case XPI_EXPR_STEP:
        add_step(self, site, may_grow);
        break;
    case XPI_EXPR_PATH:
        add_path(self, site, may_grow);
        break;
    case XPI_EXPR_FILTER:
        /* Of other items, a condition takes the first alone. */
        if (xpi_expr_yields(site->expr->operands[0]) != XPI_YIELDS_NODES &&
            site->expr->operands[0]->kind != XPI_EXPR_HOSTED)
            break;
        open_site(self, site);
        site->operands[0].guard = add_predicates(self, site, 1, may_grow);
        add_nodes(self, &site->operands[0], may_grow);
        break;
    case XPI_EXPR_UNION:
    case XPI_EXPR_INTERSECT:
    case XPI_EXPR_EXCEPT:
        add_chain(self, site, may_grow);
        break;
    case XPI_EXPR_PATTERN:
    case XPI_EXPR_HOSTED:
        open_site(self, site);
        add_nodes(self, &site->operands[0], may_grow);
        break;
    default:
        break;
    }
}

static void add_condition(xpi_outline *self, xpi_site *site, bool may_grow)
{
    const xpi_expr *expr = site->expr;
    if (expr->kind == XPI_EXPR_AND || expr->kind == XPI_EXPR_OR) {
        add_chain(self, site, may_grow);
    } else if (expr->kind == XPI_EXPR_HOSTED || xpi_is_call(expr, "boolean", 1) ||
               xpi_is_call(expr, "not", 1)) {
        open_site(self, site);
        add_condition(self, &site->operands[0], may_grow != xpi_is_call(expr, "not", 1));
    } else if (xpi_is_call(expr, "exists", 1) || xpi_is_call(expr, "empty", 1)) {
        open_site(self, site);
        add_nodes(self, &site->operands[0], may_grow != xpi_is_call(expr, "empty", 1));
    } else {
        add_nodes(self, site, may_grow);
    }
}

void xpi_outline_add(xpi_outline *outline, xpi_site *site, bool may_grow)
{
    outline->site_count++;
    add_nodes(outline, site, may_grow);
}

bool xpi_edit_is_allowed(xpi_edit edit)
{
    const xpi_site *site = edit.site;
    if (edit.widens ? site->is_widened || (site->test_guard && !site->test_guard->is_dropped)
                    : site->parent->spare_operands == 0)
        return false;
    for (; site; site = site->parent)
        if (site->is_dropped || (site->guard && !site->guard->is_dropped))
            return false;
    return true;
}

void xpi_edit_apply(xpi_edit edit, bool is_applied)
{
    if (edit.widens) {
        edit.site->is_widened = is_applied;
        return;
    }
    edit.site->is_dropped = is_applied;
    if (is_applied)
        edit.site->parent->spare_operands--;
    else
        edit.site->parent->spare_operands++;
}

static void widen(xpi_step *step)
{
    bool is_principal = step->axis == XPI_AXIS_ATTRIBUTE || step->axis == XPI_AXIS_NAMESPACE;
    step->test = (xpi_node_test){.kinds = is_principal ? (xpi_kinds)xpi_principal_kind(step->axis)
                                                       : XPI_KINDS_ALL};
    step->refinement = NULL;
}

static const xpi_expr *only_operand(xpi_arena *arena, const xpi_expr *chain,
                                    const xpi_expr *operand)
{
    /* Alone in a predicate, a number would mean a position. */
    bool is_logical = chain->kind == XPI_EXPR_AND || chain->kind == XPI_EXPR_OR;
    return is_logical && xpi_may_be_numeric(operand) ? xpi_build_boolean(arena, operand) : operand;
}

const xpi_expr *xpi_site_expr(xpi_arena *arena, const xpi_site *site)
{
    const xpi_expr *expr = site->expr;
    if (!site->operands && !site->is_widened)
        return expr;
    const xpi_expr **operands = xpi_alloc_raw(arena, expr->operand_count * sizeof(xpi_expr *));
    size_t count = 0;
    bool has_changed = site->is_widened;
    for (size_t i = 0; site->operands && i < expr->operand_count; i++) {
        const xpi_site *operand = &site->operands[i];
        if (!operand->is_dropped)
            operands[count++] = xpi_site_expr(arena, operand);
        has_changed |= operand->is_dropped || operands[count - 1] != operand->expr;
    }
    if (!has_changed)
        return expr;
    if (count == 1 && expr->operand_count > 1 && expr->kind != XPI_EXPR_STEP)
        return only_operand(arena, expr, operands[0]);
    xpi_expr *copy = xpi_alloc_raw(arena, sizeof *copy);
    *copy = *expr;
    copy->operands = operands;
    copy->operand_count = count;
    if (site->is_widened)
        widen(&copy->step);
    return copy;
}

void xpi_site_add_parts(xpi_arena *arena, const xpi_site *site, size_t query, xpi_core *core)
{
    const xpi_expr *expr = site->expr;
    if (site->is_dropped)
        return;
    xpi_span span = {0};
    if (expr->kind == XPI_EXPR_STEP && !site->is_widened && asks_something(&expr->step))
        span = expr->step.test_span;
    else if (!site->operands && expr->kind != XPI_EXPR_STEP && expr->kind != XPI_EXPR_ROOT &&
             expr->kind != XPI_EXPR_CONTEXT_ITEM)
        span = expr->span;
    if (span.end > span.start)
        XPI_PUSH(arena, &core->parts, (xpi_core_part){query, expr, span});
    for (size_t i = 0; site->operands && i < expr->operand_count; i++)
        xpi_site_add_parts(arena, &site->operands[i], query, core);
}
