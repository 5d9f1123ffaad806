#include "analyzer/decide/paths/route.h"

static const xpi_node_test ANY_NODE = {.kinds = XPI_KINDS_MODELLED};

typedef struct {
    xpi_filters *filters;
    xpi_route route;
    bool is_forward;
} builder;

static xpi_move move_of(xpi_direction direction, bool repeats, bool is_optional, xpi_kinds to_kinds)
{
    return (xpi_move){direction, repeats, is_optional, XPI_KINDS_MODELLED, to_kinds};
}

static xpi_move anywhere_below(void)
{
    return move_of(XPI_DOWN, true, true, XPI_KINDS_MODELLED);
}

static void add_stop(builder *self, xpi_move move)
{
    self->is_forward &= move.direction == XPI_DOWN || move.direction == XPI_RIGHT;
    XPI_PUSH(self->filters->arena, &self->route, (xpi_stop){.move = move, .test = ANY_NODE});
}

static xpi_stop *last_stop(builder *self)
{
    return &self->route.items[self->route.count - 1];
}

static void add_sibling(builder *self, xpi_direction direction, xpi_kinds from_kinds)
{
    xpi_move move = move_of(direction, false, false, XPI_KINDS_CHILD);
    move.from_kinds = from_kinds;
    add_stop(self, move);
}

static void add_axis(builder *self, xpi_axis axis)
{
    switch (axis) {
    case XPI_AXIS_SELF:
        break;
    case XPI_AXIS_CHILD:
    case XPI_AXIS_DESCENDANT:
    case XPI_AXIS_DESCENDANT_OR_SELF:
        add_stop(self, move_of(XPI_DOWN, axis != XPI_AXIS_CHILD,
                               axis == XPI_AXIS_DESCENDANT_OR_SELF, XPI_KINDS_CHILD));
        break;
    case XPI_AXIS_ATTRIBUTE:
    case XPI_AXIS_NAMESPACE:
        add_stop(self, move_of(XPI_DOWN, false, false, XPI_KIND_ATTRIBUTE));
        break;
    case XPI_AXIS_PARENT:
    case XPI_AXIS_ANCESTOR:
    case XPI_AXIS_ANCESTOR_OR_SELF:
        add_stop(self, move_of(XPI_UP, axis != XPI_AXIS_PARENT, axis == XPI_AXIS_ANCESTOR_OR_SELF,
                               XPI_KINDS_PARENT));
        break;
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_PRECEDING_SIBLING:
        add_sibling(self, xpi_axis_is_reverse(axis) ? XPI_LEFT : XPI_RIGHT, XPI_KINDS_CHILD);
        break;
    case XPI_AXIS_FOLLOWING:
    case XPI_AXIS_PRECEDING:
        add_axis(self, XPI_AXIS_ANCESTOR_OR_SELF);
        if (axis == XPI_AXIS_FOLLOWING)
            add_sibling(self, XPI_RIGHT, XPI_KINDS_CHILD | XPI_KIND_ATTRIBUTE);
        else
            add_sibling(self, XPI_LEFT, XPI_KINDS_CHILD);
        add_axis(self, XPI_AXIS_DESCENDANT_OR_SELF);
        break;
    }
}

static bool is_at_start(builder *self)
{
    return self->route.count == 1 && !last_stop(self)->filters.count &&
           last_stop(self)->test.kinds == XPI_KINDS_MODELLED;
}

static bool add_path(builder *self, const xpi_nav *nav)
{
    xpi_stop *stop = last_stop(self);
    if (!xpi_budget_spend(self->filters->budget, 10))
        return false;
    switch (nav->kind) {
    case XPI_NAV_STEP:
        add_axis(self, nav->step.axis);
        last_stop(self)->test = xpi_node_test_meet(last_stop(self)->test, nav->step.test);
        return true;
    case XPI_NAV_FILTER:
        stop->test = xpi_node_test_meet(stop->test, xpi_filter_test(self->filters, nav->condition));
        XPI_PUSH(self->filters->arena, &stop->filters, nav->condition);
        return true;
    case XPI_NAV_SEQUENCE:
        for (size_t i = 0; i < nav->part_count; i++)
            if (!add_path(self, nav->parts[i]))
                return false;
        return true;
    case XPI_NAV_TOP:
        return is_at_start(self);
    case XPI_NAV_ANYWHERE:
        if (!is_at_start(self))
            return false;
        add_stop(self, anywhere_below());
        return true;
    case XPI_NAV_EXCEPT:
        self->filters->is_exact = false;
        return add_path(self, nav->parts[0]);
    case XPI_NAV_BOUNDS:
        return add_path(self, nav->parts[1]);
    case XPI_NAV_START:
    case XPI_NAV_NEAREST:
    case XPI_NAV_UNION:
    case XPI_NAV_INTERSECT:
        break;
    }
    return false;
}

static const xpi_nav *first_part(const xpi_nav *nav)
{
    while (nav->part_count && (nav->kind == XPI_NAV_SEQUENCE || nav->kind == XPI_NAV_EXCEPT))
        nav = nav->parts[0];
    return nav->kind == XPI_NAV_BOUNDS ? first_part(nav->parts[1]) : nav;
}

static bool is_absolute(const xpi_nav *nav)
{
    xpi_nav_kind kind = first_part(nav)->kind;
    return kind == XPI_NAV_TOP || kind == XPI_NAV_ANYWHERE;
}

static void gather_queries(xpi_arena *arena, const xpi_nav *goal, xpi_navs *queries)
{
    if (goal->kind != XPI_NAV_INTERSECT) {
        XPI_PUSH(arena, queries, goal);
        return;
    }
    for (size_t i = 0; i < goal->part_count; i++)
        gather_queries(arena, goal->parts[i], queries);
}

bool xpi_routes_of(xpi_filters *filters, const xpi_problem *problem, xpi_routes *routes)
{
    xpi_navs queries = {0};
    gather_queries(filters->arena, problem->goal, &queries);
    size_t relative_count = 0;
    for (size_t i = 0; i < queries.count; i++)
        relative_count += !is_absolute(queries.items[i]);
    const xpi_nav *context = problem->context;
    bool is_any = context->kind == XPI_NAV_ANYWHERE;
    bool is_top = context->kind == XPI_NAV_TOP || xpi_nav_is_identity(context);
    /* Each relative route finds a context node of its own, which is exact only if there is one. */
    *routes =
        (xpi_routes){.start_at_top = !is_any || relative_count < queries.count, .is_forward = true};
    bool is_exact =
        is_top || relative_count == 1 || (is_any && (relative_count == 0 || !routes->start_at_top));
    for (size_t i = 0; i < queries.count; i++) {
        builder self = {.filters = filters, .is_forward = true};
        add_stop(&self, (xpi_move){0});
        if (!is_absolute(queries.items[i])) {
            if (routes->start_at_top && !add_path(&self, context))
                return false;
            last_stop(&self)->is_context = true;
        }
        if (!add_path(&self, queries.items[i]))
            return false;
        last_stop(&self)->is_selected = true;
        routes->is_forward &= self.is_forward;
        XPI_PUSH(filters->arena, &routes->routes, self.route);
    }
    routes->is_exact = is_exact && filters->is_exact;
    return true;
}

static xpi_move inverse(xpi_move move)
{
    static const xpi_direction opposite[] = {
        [XPI_DOWN] = XPI_UP, [XPI_UP] = XPI_DOWN, [XPI_RIGHT] = XPI_LEFT, [XPI_LEFT] = XPI_RIGHT};
    return (xpi_move){opposite[move.direction], move.repeats, move.is_optional, move.to_kinds,
                      move.from_kinds};
}

static void fold_into(xpi_arena *arena, xpi_stop *stop, const xpi_stop *other)
{
    xpi_conds filters = {0};
    for (size_t i = 0; i < stop->filters.count + other->filters.count; i++)
        XPI_PUSH(arena, &filters,
                 i < stop->filters.count ? stop->filters.items[i]
                                         : other->filters.items[i - stop->filters.count]);
    stop->filters = filters;
    stop->test = xpi_node_test_meet(stop->test, other->test);
    stop->is_context |= other->is_context;
    stop->is_selected |= other->is_selected;
}

xpi_route xpi_close_loop(xpi_arena *arena, const xpi_routes *routes)
{
    /* A lone route is met by one that goes anywhere. */
    xpi_stop anywhere[] = {{.test = ANY_NODE},
                           {.move = inverse(anywhere_below()), .test = ANY_NODE},
                           {.move = anywhere_below(), .test = ANY_NODE}};
    xpi_route out = routes->routes.items[0];
    xpi_route back =
        routes->routes.count > 1 ? routes->routes.items[1] : (xpi_route){anywhere, 3, 3};
    xpi_route loop = {0};
    for (size_t i = 0; i < out.count; i++)
        XPI_PUSH(arena, &loop, out.items[i]);
    fold_into(arena, &loop.items[loop.count - 1], &back.items[back.count - 1]);
    for (size_t i = back.count - 1; i-- > 0;) {
        XPI_PUSH(arena, &loop, back.items[i]);
        loop.items[loop.count - 1].move = inverse(back.items[i + 1].move);
    }
    if (loop.count > 1) {
        const xpi_stop *end = &loop.items[--loop.count];
        fold_into(arena, &loop.items[0], end);
        loop.items[0].move = end->move;
    }
    return loop;
}

static bool is_forward(const xpi_stop *stop)
{
    return stop->move.direction == XPI_DOWN || stop->move.direction == XPI_RIGHT;
}

size_t xpi_degree_of_alternation(const xpi_route *loop)
{
    size_t turns = 0;
    for (size_t i = 0; i < loop->count; i++)
        turns += !is_forward(&loop->items[i]) && is_forward(&loop->items[(i + 1) % loop->count]);
    return turns;
}

void xpi_stop_visit(xpi_filters *filters, const xpi_stop *stop, xpi_node *node, xpi_model *model)
{
    for (size_t i = 0; i < stop->filters.count; i++)
        xpi_filter_grow(filters, stop->filters.items[i], node, model);
    if (stop->is_context)
        model->context = node;
    if (stop->is_selected)
        model->selected = node;
}
