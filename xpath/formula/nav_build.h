/* Constructors that simplify as they build: they flatten chains, fold constants and turn `self`
 * steps inside conditions into tests. A clash between two steps of a query is left standing, for
 * an engine to find and explain. The arrays of parts are copied; `source` may be NULL. */
#ifndef XPISECT_NAV_BUILD_H
#define XPISECT_NAV_BUILD_H
#include "xpath/base/buffer.h"
#include "xpath/base/vector.h"
#include "xpath/formula/nav.h"

typedef XPI_VECTOR(const xpi_nav *) xpi_navs;
typedef XPI_VECTOR(const xpi_cond *) xpi_conds;

extern const xpi_nav xpi_nav_nothing, xpi_nav_identity, xpi_nav_top, xpi_nav_start,
    xpi_nav_anywhere;
extern const xpi_cond xpi_cond_true, xpi_cond_false;

static inline bool xpi_nav_is_nothing(const xpi_nav *nav)
{
    return nav->kind == XPI_NAV_UNION && nav->part_count == 0;
}

static inline bool xpi_nav_is_identity(const xpi_nav *nav)
{
    return nav->kind == XPI_NAV_SEQUENCE && nav->part_count == 0;
}

static inline bool xpi_cond_is_true(const xpi_cond *cond)
{
    return cond->kind == XPI_COND_AND && cond->part_count == 0;
}

static inline bool xpi_cond_is_false(const xpi_cond *cond)
{
    return cond->kind == XPI_COND_OR && cond->part_count == 0;
}

/* Upper bounds on the kinds of node that are reached from a node of one of the kinds `from`. */
xpi_kinds xpi_axis_kinds(xpi_axis axis, xpi_kinds from);
xpi_kinds xpi_nav_kinds(const xpi_nav *nav, xpi_kinds from);

/* An upper bound on the kinds of node where it holds. */
static inline xpi_kinds xpi_cond_kinds(const xpi_cond *cond)
{
    return XPI_KINDS_MODELLED & ~cond->excluded_kinds;
}

/* `axis` is not NAMESPACE. The test loses the kinds that the axis never reaches, unless that leaves
 * none. */
const xpi_nav *xpi_nav_step(xpi_arena *arena, xpi_axis axis, xpi_node_test test,
                            const xpi_expr *source);
/* A step whose test is node(). */
const xpi_nav *xpi_nav_along(xpi_arena *arena, xpi_axis axis);
const xpi_nav *xpi_nav_filter(xpi_arena *arena, const xpi_cond *condition);
const xpi_nav *xpi_nav_nearest(xpi_arena *arena, xpi_axis axis, const xpi_cond *condition,
                               const xpi_expr *source);
const xpi_nav *xpi_nav_bounds(xpi_arena *arena, const xpi_nav *lower, const xpi_nav *upper,
                              const xpi_expr *source);
/* `kind` is SEQUENCE, UNION, INTERSECT or EXCEPT; the last two need at least one part. */
const xpi_nav *xpi_nav_chain(xpi_arena *arena, xpi_nav_kind kind, const xpi_nav *const *parts,
                             size_t count, const xpi_expr *source);
const xpi_nav *xpi_nav_then(xpi_arena *arena, const xpi_nav *first, const xpi_nav *second);
const xpi_nav *xpi_nav_either(xpi_arena *arena, const xpi_nav *first, const xpi_nav *second);
/* `nav`, to the nodes where `condition` holds. */
const xpi_nav *xpi_nav_where(xpi_arena *arena, const xpi_nav *nav, const xpi_cond *condition);

const xpi_cond *xpi_cond_test(xpi_arena *arena, xpi_node_test test, const xpi_expr *source);
const xpi_cond *xpi_cond_has_kind(xpi_arena *arena, xpi_kinds kinds);
const xpi_cond *xpi_cond_not(xpi_arena *arena, const xpi_cond *cond);
/* `kind` is AND or OR. */
const xpi_cond *xpi_cond_chain(xpi_arena *arena, xpi_cond_kind kind, const xpi_cond *const *parts,
                               size_t count, const xpi_expr *source);
const xpi_cond *xpi_cond_and(xpi_arena *arena, const xpi_cond *first, const xpi_cond *second);
const xpi_cond *xpi_cond_or(xpi_arena *arena, const xpi_cond *first, const xpi_cond *second);
const xpi_cond *xpi_cond_exists(xpi_arena *arena, const xpi_nav *path);
/* Takes any count: 0 gives true, and 1 an EXISTS. */
const xpi_cond *xpi_cond_at_least(xpi_arena *arena, xpi_axis axis, const xpi_cond *condition,
                                  uint32_t count, const xpi_expr *source);
const xpi_cond *xpi_cond_atom(xpi_arena *arena, const xpi_atom *atom);
const xpi_cond *xpi_cond_join(xpi_arena *arena, const xpi_nav *left, xpi_relation relation,
                              const xpi_nav *right, const xpi_atom *atom);
const xpi_cond *xpi_cond_bounds(xpi_arena *arena, const xpi_cond *lower, const xpi_cond *upper,
                                const xpi_expr *source);

/* On one line, in a notation close to XPath; very large terms are cut short with "...". */
void xpi_nav_print(xpi_buffer *out, const xpi_nav *nav);
void xpi_cond_print(xpi_buffer *out, const xpi_cond *cond);
#endif
