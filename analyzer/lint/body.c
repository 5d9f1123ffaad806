/* The walk over a unit's instructions, and dead-branch. */
#include "analyzer/lint/body.h"

#include "analyzer/lint/pattern_errors.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"
#include "xpath/syntax/pattern.h"

enum {
    MAX_VALUE_SIZE = 60, /* of an expression that may stand in for its variable */
    MAX_CALLER_TESTS = 8
};

static void walk(lint_checker *self, const lint_instruction *instruction, lint_context context);

lint_shape xpi_lint_shape_of_select(xpi_arena *arena, const lint_instruction *instruction,
                                    const lint_surroundings *around)
{
    bool is_binding = instruction->kind >= LINT_VARIABLE && instruction->kind <= LINT_WITH_PARAM;
    const lint_element *element = instruction->element;
    lint_shape shape = xpi_lint_any_item();
    if (instruction->select)
        shape = xpi_lint_shape_of(arena, instruction->select->tree, around->current, around);
    else if (is_binding && !element->first_child)
        shape = (lint_shape){.has_others = true};
    else if (is_binding && !xpi_lint_attribute(element, "as") && !instruction->is_converted)
        shape = xpi_lint_document_node(LINT_FROM_TEMPORARY);
    shape.has_others |= instruction->is_converted;
    return shape;
}

static void walk_children(lint_checker *self, const lint_instruction *parent, lint_context context)
{
    for (const lint_instruction *child = parent->first_child; child; child = child->next)
        walk(self, child, context);
}

static const xpi_expr *provable_tree(const lint_expression *expression)
{
    return expression && !expression->is_opaque ? expression->tree : NULL;
}

static const char *cause_of(const lint_refutation *refutation, bool is_otherwise)
{
    bool has_enclosing = false;
    bool has_earlier = false;
    for (size_t i = 0; i < refutation->conditions.count; i++)
        *(refutation->conditions.items[i]->holds ? &has_enclosing : &has_earlier) = true;
    if (is_otherwise)
        return "the tests before it leave no case over";
    if (has_enclosing)
        return "its test contradicts an enclosing one";
    if (has_earlier)
        return "an earlier xsl:when takes every case in which its test holds";
    return refutation->needs_focus ? "its test is never true in this context"
                                   : "its test is never true";
}

/* An empty xsl:otherwise, or one that reports an error, is there for safety. */
static bool is_safety_net(const lint_instruction *branch)
{
    for (const lint_element *child = branch->element->first_child; child; child = child->next)
        if (xpi_lint_is_xslt(child, "message") || xpi_lint_is_xslt(child, "assert") ||
            (xpi_lint_value(child, "select") && strstr(xpi_lint_value(child, "select"), "error(")))
            return true;
    return !branch->element->first_child;
}

/* Returns whether the branch is dead, and reported. */
static bool check_branch(lint_checker *self, const lint_instruction *branch, lint_context context,
                         const lint_piece *test)
{
    lint_worker *worker = self->worker;
    bool is_otherwise = branch->kind == LINT_OTHERWISE;
    xpi_arena_mark mark = xpi_arena_save(worker->scratch);
    lint_refutation refutation =
        xpi_lint_refute(self, context, test, is_otherwise ? LINT_AS_OTHERWISE : LINT_AS_TEST);
    if (refutation.proof != LINT_UNPROVED) {
        const lint_element *element = branch->element;
        lint_finding *finding =
            xpi_lint_finding(worker->arena, LINT_DEAD_BRANCH,
                             is_otherwise && is_safety_net(branch) ? LINT_NOTE : LINT_WARNING,
                             is_otherwise ? xpi_lint_place_of_element(element)
                                          : xpi_lint_place_of(branch->select, NULL),
                             xpi_lint_in_xslt(element) ? "this xsl:%s is never taken: %s"
                                                       : "this %s never fires: %s",
                             element->name.local, cause_of(&refutation, is_otherwise));
        finding->remedy = is_otherwise ? "correct the tests, or remove it"
                                       : "correct the test, or remove the branch";
        finding->subject = is_otherwise ? NULL : branch->select->tree;
        finding->context = provable_tree(self->unit->match);
        xpi_lint_report(self, context, test, &refutation, finding);
        /* What a deliberate switch turns off is not reported again as unused. */
        if (finding->severity != LINT_NOTE)
            self->body->deaths[branch->number] = refutation.proof;
    }
    xpi_arena_rewind(worker->scratch, mark);
    return refutation.proof != LINT_UNPROVED;
}

static lint_context assuming(lint_checker *self, lint_context context,
                             const lint_instruction *branch, const lint_piece *test, bool holds)
{
    if (!test->tree)
        return context;
    lint_condition *condition = XPI_NEW(self->worker->scratch, lint_condition);
    *condition = (lint_condition){.outer = context.conditions,
                                  .source = branch->select,
                                  .test = test->tree,
                                  .holds = holds,
                                  .is_deliberate = test->is_deliberate,
                                  .focus = context.focus,
                                  .footprint = test->footprint};
    context.conditions = condition;
    return context;
}

/* Returns the test, with no tree if its failure tells nothing. */
static lint_piece walk_conditional(lint_checker *self, const lint_instruction *branch,
                                   lint_context context)
{
    const xpi_expr *tree = provable_tree(branch->select);
    lint_piece test = {0};
    if (tree)
        test = xpi_lint_piece(self, self->worker->scratch, context, tree);
    if (check_branch(self, branch, context, &test))
        return (lint_piece){0};
    xpi_lint_check_paths(self, context, branch->select, true);
    walk_children(self, branch, assuming(self, context, branch, &test, true));
    return branch->is_uncertain ? (lint_piece){0} : test;
}

static void walk_choose(lint_checker *self, const lint_instruction *choose, lint_context context)
{
    lint_piece rest = {0};
    bool has_tests = false;
    for (const lint_instruction *branch = choose->first_child; branch; branch = branch->next) {
        if (branch->kind == LINT_WHEN) {
            lint_piece test = walk_conditional(self, branch, context);
            context = assuming(self, context, branch, &test, false);
            has_tests |= test.tree != NULL;
            xpi_lint_join_footprints(&rest.footprint, &test.footprint);
        } else if (branch->kind != LINT_OTHERWISE || !has_tests ||
                   !check_branch(self, branch, context, &rest)) {
            walk(self, branch, context);
        }
    }
}

static lint_focus *focus_on(lint_checker *self, const lint_instruction *instruction,
                            lint_context context)
{
    lint_focus *focus =
        xpi_lint_move_focus(self, self->worker->arena, context, provable_tree(instruction->select));
    if (focus->select)
        focus->source = instruction->select;
    return focus;
}

static void define(lint_checker *self, const lint_instruction *instruction, lint_context context,
                   bool is_empty)
{
    if (instruction->kind != LINT_VARIABLE || !instruction->variable || instruction->is_uncertain)
        return;
    xpi_arena *arena = self->worker->arena;
    lint_surroundings around = xpi_lint_surroundings(self, context);
    lint_definition definition = {.shape = xpi_lint_shape_of_select(arena, instruction, &around),
                                  .focus = context.focus,
                                  .is_empty = is_empty};
    const xpi_expr *tree = provable_tree(instruction->select);
    if (tree && !instruction->is_converted && !is_empty) {
        lint_piece piece = xpi_lint_piece(self, arena, context, tree);
        const lint_footprint *print = &piece.footprint;
        definition.reads_focus = print->reads_focus;
        definition.is_deliberate = piece.is_deliberate;
        definition.is_empty = piece.is_deliberate;
        if (!print->makes_nodes && !print->leaves_tree && !print->reads_context &&
            print->size <= MAX_VALUE_SIZE)
            definition.value = piece.tree;
    }
    /* So that what is done with an empty variable is not reported again. */
    if (definition.shape.count == 0 && !definition.shape.has_others)
        definition.shape = xpi_lint_any_item();
    self->definitions[instruction->variable->slot] = definition;
}

static void check_other_pattern(lint_checker *self, const lint_expression *expression)
{
    lint_worker *worker = self->worker;
    size_t count = 0;
    const xpi_expr *const *branches =
        xpi_pattern_branches(worker->scratch, expression->tree, &count);
    for (size_t i = 0; i < count; i++) {
        lint_shape shape = xpi_lint_shape_of_pattern(worker->scratch, branches[i]);
        if (shape.has_others || xpi_lint_kinds(shape) & XPI_KIND_NAMESPACE ||
            xpi_lint_errors_may_widen(branches[i], self->unit->version))
            continue;
        /* A key serves every tree. */
        lint_finding *finding = xpi_lint_find_dead_pattern(
            worker, branches[i], xpi_lint_place_of(expression, count > 1 ? branches[i] : NULL),
            LINT_FROM_ANYWHERE, self->unit->version);
        if (finding)
            XPI_PUSH(worker->arena, &self->body->findings, finding);
        else
            xpi_lint_check_predicates(self, expression, branches[i], LINT_FROM_ANYWHERE);
    }
}

static void walk(lint_checker *self, const lint_instruction *instruction, lint_context context)
{
    if (instruction->kind == LINT_IF || instruction->kind == LINT_WHEN) {
        walk_conditional(self, instruction, context);
        return;
    }
    if (instruction->kind == LINT_CHOOSE) {
        walk_choose(self, instruction, context);
        return;
    }
    for (size_t i = 0; i < instruction->others.count; i++) {
        const lint_expression *other = instruction->others.items[i];
        if (provable_tree(other) && other->tree->kind == XPI_EXPR_PATTERN)
            check_other_pattern(self, other);
        else
            xpi_lint_check_paths(self, context, other, false);
    }
    size_t found = self->body->findings.count;
    lint_proof emptiness = LINT_UNPROVED;
    if (!instruction->borrows_select)
        emptiness = xpi_lint_check_paths(self, context, instruction->select,
                                         !xpi_lint_in_xslt(instruction->element));
    bool has_finding = found != self->body->findings.count;
    bool moves = instruction->kind == LINT_FOR_EACH || instruction->kind == LINT_REFOCUS;
    if (moves && emptiness != LINT_UNPROVED) {
        self->body->deaths[instruction->number] = emptiness;
        return;
    }
    lint_context inner = context;
    if (moves)
        inner.focus = inner.host = focus_on(self, instruction, context);
    /* Under a focus that cannot exist, everything would be dead. */
    if (moves && ((has_finding && xpi_lint_has_no_focus(self, inner)) ||
                  (inner.focus->shape.count == 0 && !inner.focus->shape.has_others)))
        return;
    if (instruction->kind == LINT_APPLY && emptiness == LINT_UNPROVED)
        self->body->sites[instruction->number] = focus_on(self, instruction, context);
    walk_children(self, instruction, inner);
    define(self, instruction, context, emptiness != LINT_UNPROVED);
}

/* Returns the pattern, or NULL if it matches nothing. */
static const xpi_expr *check_own_pattern(lint_checker *self, lint_footprint *constraints)
{
    lint_worker *worker = self->worker;
    const lint_unit *unit = self->unit;
    unsigned origins = self->body->start.origins;
    bool is_live = false;
    for (size_t i = 0; i < unit->branch_count; i++) {
        const lint_branch *branch = &unit->branches[i];
        xpi_question question = {.queries = &branch->pattern, .query_count = 1};
        bool may_be_dead = !branch->is_total || branch->shape.count == 0 ||
                           xpi_lint_is_described(worker->run, origins);
        if (may_be_dead && (branch->has_predicates || !is_live) &&
            xpi_lint_prove(worker, &question, origins, unit->version) != LINT_UNPROVED)
            continue;
        is_live = true;
        if (!branch->has_predicates)
            continue;
        lint_footprint print = xpi_lint_footprint(worker->run, branch->pattern);
        xpi_lint_join_footprints(constraints, &print);
        xpi_lint_check_predicates(self, unit->match, branch->pattern, origins);
    }
    return is_live ? unit->match->tree : NULL;
}

static void check(lint_worker *worker, const lint_unit *unit, lint_body *body)
{
    lint_checker self = {worker, unit, body,
                         XPI_NEW_ARRAY(worker->scratch, lint_definition, unit->variable_count), 0};
    body->deaths = XPI_NEW_ARRAY(worker->arena, lint_proof, unit->instruction_count);
    if (unit->applies.count > 0)
        body->sites = XPI_NEW_ARRAY(worker->arena, const lint_focus *, unit->instruction_count);
    lint_focus *focus = xpi_lint_fresh_focus(&self, worker->arena, body->start);
    focus->is_from_callers =
        unit->kind == LINT_TEMPLATE && !body->starts_at_pattern && focus->select;
    if (body->starts_at_pattern) {
        focus->select = check_own_pattern(&self, &focus->constraints);
        focus->source = unit->match;
        if (!focus->select)
            return;
    }
    walk_children(&self, &unit->body, (lint_context){focus, focus, NULL});
}

static bool is_pattern_trusted(const lint_run *run, const lint_unit *unit)
{
    for (size_t i = 0; i < unit->branch_count; i++)
        if (!unit->branches[i].is_provable || unit->branches[i].shape.has_others ||
            (unit->branches[i].has_predicates &&
             xpi_lint_footprint(run, unit->branches[i].pattern).leaves_tree))
            return false;
    return unit->match;
}

static lint_body start_of(lint_worker *worker, const lint_use *use)
{
    const lint_unit *unit = use->unit;
    lint_body body = {.start = use->flow.is_live ? use->flow.context : xpi_lint_any_item()};
    unsigned origins = xpi_lint_tree_class(worker->run, body.start.origins);
    if (!use->flow.is_called && is_pattern_trusted(worker->run, unit)) {
        body = (lint_body){.starts_at_pattern = true};
        for (size_t i = 0; i < unit->branch_count; i++)
            xpi_lint_widen(worker->scratch, &body.start, unit->branches[i].shape);
    } else if (body.start.count > MAX_CALLER_TESTS || body.start.count == 0 ||
               (unit->match && !use->flow.is_called)) {
        body.start.tests = xpi_lint_any_item().tests;
        body.start.count = 1;
    }
    body.start.origins = (uint8_t)origins;
    return body;
}

static bool start_alike(const lint_body *a, const lint_body *b)
{
    if (a->starts_at_pattern != b->starts_at_pattern || a->start.origins != b->start.origins ||
        a->start.has_others != b->start.has_others || a->start.count != b->start.count)
        return false;
    for (size_t i = 0; i < a->start.count; i++)
        if (a->start.tests[i].kinds != b->start.tests[i].kinds ||
            !xpi_name_equals(a->start.tests[i].name, b->start.tests[i].name))
            return false;
    return true;
}

void xpi_lint_check_body(lint_worker *worker, lint_use *use)
{
    lint_unit *unit = use->unit;
    lint_body start = start_of(worker, use);
    for (size_t i = 0; i < unit->bodies.count && !use->body; i++)
        if (start_alike(unit->bodies.items[i], &start))
            use->body = unit->bodies.items[i];
    if (!use->body) {
        start.start.tests = xpi_copy(worker->arena, start.start.tests,
                                     start.start.count * sizeof *start.start.tests);
        use->body = xpi_copy(worker->arena, &start, sizeof start);
        XPI_PUSH(worker->arena, &unit->bodies, use->body);
        check(worker, unit, use->body);
    }
    use->body->is_live |= use->flow.is_live;
}
