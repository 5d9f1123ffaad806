/* Composing trees. Operands are shared and arrays are copied. A new node has an empty span, so the
 * spans in a core are those of the parsed parts. */
#ifndef XPISECT_BUILD_H
#define XPISECT_BUILD_H
#include "xpath/syntax/ast.h"

/* A node with these operands, and its other fields zero. */
xpi_expr *xpi_build_node(xpi_arena *arena, xpi_expr_kind kind, const xpi_expr *const *operands,
                         size_t count);
/* A copy of `expr`, spans included, with other operands. The caller may change it further. */
xpi_expr *xpi_build_copy(xpi_arena *arena, const xpi_expr *expr, const xpi_expr *const *operands,
                         size_t count);
/* The same, with one operand replaced. */
xpi_expr *xpi_build_replacing(xpi_arena *arena, const xpi_expr *expr, size_t index,
                              const xpi_expr *operand);

/* A PATH, UNION, INTERSECT, EXCEPT, AND, OR or SEQUENCE, flattened where that keeps the meaning.
 * One operand is returned as it is. None gives `.` for PATH, true() for AND, false() for OR, and
 * otherwise `()`. */
const xpi_expr *xpi_build_chain(xpi_arena *arena, xpi_expr_kind kind,
                                const xpi_expr *const *operands, size_t count);
/* Chains of two. A NULL operand is left out, so a loop can start from NULL; each call copies the
 * chain, so a long one is for xpi_build_chain(). */
const xpi_expr *xpi_build_path(xpi_arena *arena, const xpi_expr *left, const xpi_expr *right);
const xpi_expr *xpi_build_union(xpi_arena *arena, const xpi_expr *left, const xpi_expr *right);
const xpi_expr *xpi_build_and(xpi_arena *arena, const xpi_expr *left, const xpi_expr *right);
const xpi_expr *xpi_build_or(xpi_arena *arena, const xpi_expr *left, const xpi_expr *right);

const xpi_expr *xpi_build_root(xpi_arena *arena);
const xpi_expr *xpi_build_context_item(xpi_arena *arena);
const xpi_expr *xpi_build_empty(xpi_arena *arena);
/* Abbreviated where XPath allows. */
const xpi_expr *xpi_build_step(xpi_arena *arena, xpi_axis axis, xpi_node_test test);
/* `axis::node()` */
const xpi_expr *xpi_build_any_step(xpi_arena *arena, xpi_axis axis);
/* `(base)[predicate]`; on a forward step, one more predicate of that step. */
const xpi_expr *xpi_build_filter(xpi_arena *arena, const xpi_expr *base, const xpi_expr *predicate);

/* A call of the standard function with this local name. */
const xpi_expr *xpi_build_call(xpi_arena *arena, const char *local,
                               const xpi_expr *const *arguments, size_t count);
const xpi_expr *xpi_build_not(xpi_arena *arena, const xpi_expr *operand);
const xpi_expr *xpi_build_boolean(xpi_arena *arena, const xpi_expr *operand);
const xpi_expr *xpi_build_compare(xpi_arena *arena, xpi_comparison style, xpi_relation relation,
                                  const xpi_expr *left, const xpi_expr *right);

const xpi_expr *xpi_build_pattern(xpi_arena *arena, const xpi_expr *operand);
const xpi_expr *xpi_build_hosted(xpi_arena *arena, const xpi_expr *operand, unsigned focus);

const xpi_expr *xpi_build_integer(xpi_arena *arena, size_t value);
const xpi_expr *xpi_build_variable(xpi_arena *arena, const xpi_binding *binding);
#endif
