#include "analyzer/decide/paths/paths.h"

#include "analyzer/decide/paths/loop.h"
#include "analyzer/decide/paths/tours.h"

static xpi_outcome not_mine(const char *reason)
{
    return (xpi_outcome){.verdict = XPI_NOT_MINE, .reason = reason};
}

static xpi_outcome solve_routes(xpi_filters *filters, const xpi_routes *routes)
{
    if (routes->is_forward)
        return xpi_tours_solve(filters, routes);
    if (routes->routes.count > 2)
        return not_mine("more than two paths, and not all go forward");
    if (filters->trees != XPI_TREES_DOCUMENTS)
        return not_mine("a path goes backward, in trees that need not be documents");
    xpi_route loop = xpi_close_loop(filters->arena, routes);
    if (loop.count > XPI_LONGEST_LOOP)
        return not_mine("a path goes backward, and there are more than 1,000 steps");
    return xpi_loop_solve(filters, &loop, routes->start_at_top);
}

xpi_outcome xpi_paths_solve(xpi_arena *arena, const xpi_problem *problem, xpi_budget *budget)
{
    xpi_filters filters = {arena, budget, problem->trees, true};
    xpi_routes routes;
    if (!xpi_routes_of(&filters, problem, &routes))
        return xpi_budget_is_spent(budget) ? (xpi_outcome){.verdict = XPI_OUT_OF_BUDGET}
                                           : not_mine("a query is not a plain path");
    xpi_outcome outcome = solve_routes(&filters, &routes);
    outcome.is_faithful = routes.is_exact && filters.is_exact;
    if (outcome.verdict == XPI_REFUTED && problem->wants_reason && routes.routes.count > 1)
        outcome.reason = "no way through a document takes these paths to the same node";
    return outcome;
}

void xpi_paths_describe(xpi_arena *arena, const xpi_problem *problem, xpi_buffer *out)
{
    enum {
        ENOUGH_WORK = 100 * 1000 * 1000
    };
    xpi_budget budget = xpi_budget_of(ENOUGH_WORK, 0);
    xpi_filters filters = {arena, &budget, problem->trees, true};
    xpi_routes routes;
    xpi_append(out, "degree of alternation: ");
    if (!xpi_routes_of(&filters, problem, &routes)) {
        xpi_append(out, "none (a query is not a plain path)\n");
    } else if (routes.is_forward) {
        xpi_append(out, "1 (all paths go forward)\n");
    } else if (routes.routes.count > 2) {
        xpi_append(out, "none (more than two paths)\n");
    } else {
        xpi_route loop = xpi_close_loop(arena, &routes);
        xpi_appendf(out, "%zu\n", xpi_degree_of_alternation(&loop));
    }
}
