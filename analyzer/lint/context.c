/* Foci, and the values of variables. */
#include "analyzer/lint/body.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

enum {
    MAX_CHAIN = 12,
    MAX_PIECE_SIZE = 2000
};

static const lint_definition *definition_of(const lint_checker *checker, const xpi_expr *expr)
{
    const lint_variable *variable =
        expr->kind == XPI_EXPR_VARIABLE ? xpi_lint_variable_of(expr) : NULL;
    const lint_definition *definition = variable ? &checker->definitions[variable->slot] : NULL;
    return definition && definition->focus ? definition : NULL;
}

typedef struct {
    lint_checker *checker;
    xpi_arena *arena;
    const lint_focus *focus; /* NULL under another focus */
    bool *is_deliberate;
} inliner;

static const xpi_expr *with_values(inliner self, const xpi_expr *expr)
{
    const lint_definition *definition = definition_of(self.checker, expr);
    if (definition && definition->value &&
        (!definition->reads_focus || definition->focus == self.focus)) {
        *self.is_deliberate |= definition->is_deliberate;
        return definition->value;
    }
    xpi_expr *copy = NULL;
    for (size_t i = 0; i < expr->operand_count; i++) {
        inliner inner = self;
        if (xpi_operand_has_own_focus(expr, i))
            inner.focus = NULL;
        const xpi_expr *operand = with_values(inner, expr->operands[i]);
        if (operand != expr->operands[i] && !copy)
            copy = xpi_build_copy(self.arena, expr, expr->operands, expr->operand_count);
        if (copy)
            copy->operands[i] = operand;
    }
    return copy ? copy : expr;
}

static bool may_be_namespace(lint_shape shape)
{
    xpi_kinds kinds = xpi_lint_kinds(shape);
    return kinds & XPI_KIND_NAMESPACE && kinds != XPI_KINDS_ALL;
}

lint_piece xpi_lint_piece(lint_checker *checker, xpi_arena *arena, lint_context context,
                          const xpi_expr *expr)
{
    lint_piece piece = {.is_deliberate = xpi_lint_is_switched_off(expr)};
    const xpi_expr *tree =
        with_values((inliner){checker, arena, context.focus, &piece.is_deliberate}, expr);
    piece.footprint = xpi_lint_footprint(checker->worker->run, tree);
    const lint_footprint *print = &piece.footprint;
    lint_shape shape = context.focus->shape;
    /* The engines take the focus for a node of a kind that they model, and for current(). */
    bool is_misread = (print->reads_item && shape.has_others) ||
                      (print->reads_focus && may_be_namespace(shape)) ||
                      (print->reads_current && context.focus != context.host);
    if (!is_misread && !print->is_impure && print->size <= MAX_PIECE_SIZE)
        piece.tree = tree;
    return piece;
}

static lint_shape shape_of_variable(void *checker, const xpi_expr *reference)
{
    const lint_definition *definition = definition_of(checker, reference);
    return definition ? definition->shape : xpi_lint_any_item();
}

lint_surroundings xpi_lint_surroundings(lint_checker *checker, lint_context context)
{
    return (lint_surroundings){shape_of_variable, checker, NULL, context.host->shape};
}

static lint_focus *new_focus(lint_checker *checker, xpi_arena *arena, lint_shape shape)
{
    lint_focus *focus = XPI_NEW(arena, lint_focus);
    focus->shape = shape;
    focus->shape.has_others &= !xpi_lint_has_only_node_sets(checker->unit);
    focus->number = checker->focus_count++;
    return focus;
}

lint_focus *xpi_lint_fresh_focus(lint_checker *checker, xpi_arena *arena, lint_shape shape)
{
    lint_focus *focus = new_focus(checker, arena, shape);
    if (!focus->shape.has_others)
        focus->select = xpi_lint_shape_filter(arena, shape);
    return focus;
}

/* A variable, or a path from one, that was defined by a path under another focus. */
static const lint_focus *through_variable(lint_checker *checker, xpi_arena *arena,
                                          const xpi_expr **select)
{
    bool is_path = (*select)->kind == XPI_EXPR_PATH;
    const lint_definition *definition =
        definition_of(checker, is_path ? (*select)->operands[0] : *select);
    if (!definition || !definition->value || !xpi_lint_stays_in_tree(definition->value))
        return NULL;
    lint_context there = {definition->focus, definition->focus, NULL};
    *select = xpi_build_chain(arena, XPI_EXPR_PATH, is_path ? (*select)->operands + 1 : NULL,
                              is_path ? (*select)->operand_count - 1 : 0);
    return xpi_lint_move_focus(checker, arena, there, definition->value);
}

lint_focus *xpi_lint_move_focus(lint_checker *checker, xpi_arena *arena, lint_context context,
                                const xpi_expr *select)
{
    lint_surroundings around = xpi_lint_surroundings(checker, context);
    lint_shape shape = xpi_lint_shape_of(arena, select, context.focus->shape, &around);
    if (!select)
        return xpi_lint_fresh_focus(checker, arena, shape);
    const lint_focus *defined = through_variable(checker, arena, &select);
    if (defined)
        context.focus = defined;
    const lint_focus *outer = context.focus;
    lint_piece piece = xpi_lint_piece(checker, arena, context, select);
    if (!piece.tree || !xpi_lint_stays_in_tree(piece.tree) || piece.footprint.leaves_tree ||
        piece.footprint.reads_context || piece.is_deliberate || outer->depth == MAX_CHAIN ||
        outer->shape.has_others) {
        lint_focus *focus = xpi_lint_fresh_focus(checker, arena, shape);
        focus->is_from_callers = outer->is_from_callers;
        return focus;
    }
    lint_focus *focus = new_focus(checker, arena, shape);
    focus->outer = outer;
    focus->select = xpi_build_hosted(arena, piece.tree, outer->number);
    focus->depth = outer->depth + 1;
    focus->is_from_callers = outer->is_from_callers;
    focus->constraints = outer->constraints;
    if (!xpi_lint_is_plain_path(piece.tree) || piece.tree->kind == XPI_EXPR_UNION)
        xpi_lint_join_footprints(&focus->constraints, &piece.footprint);
    return focus;
}

const xpi_expr *xpi_lint_focus_query(xpi_arena *arena, const lint_focus *focus)
{
    const xpi_expr *outer = focus->outer ? xpi_lint_focus_query(arena, focus->outer) : NULL;
    return outer || focus->select ? xpi_build_path(arena, outer, focus->select) : NULL;
}
