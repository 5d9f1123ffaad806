/* Splits a question into cases: what a witness can show, then all else in the context node's tree,
 * then other trees. */
#include "xpath/formula/lowering.h"
#include "xpath/syntax/inspect.h"

enum {
    FUEL = 1000 * 1000
};

typedef struct {
    xpi_selection context;
    xpi_selection goals[2];
    size_t goal_count;
    const xpi_cond *assumed; /* at the top node */
} lowered_parts;

static xpi_scope top_scope(const xpi_lowering *self)
{
    static const xpi_focus unknown_focus = {0};
    return (xpi_scope){.kinds = self->has_any_top ? XPI_KINDS_MODELLED : XPI_KIND_DOCUMENT,
                       .focus = &unknown_focus};
}

static xpi_selection lower_context(xpi_lowering *self, const xpi_expr *context)
{
    if (!context)
        return (xpi_selection){.nav = &xpi_nav_anywhere};
    xpi_scope scope = top_scope(self);
    xpi_selection selection = xpi_lower_nodes(self, context, &scope, XPI_USE_ALL);
    if (!selection.foreign)
        return selection;
    self->trusts_tree_hints = false;
    selection = xpi_lower_nodes(self, context, &scope, XPI_USE_ALL);
    self->trusts_tree_hints = true;
    self->has_any_top = true;
    return selection;
}

static const xpi_cond *lower_assumptions(xpi_lowering *self, const xpi_world *world)
{
    if (world->assumption_count == 0)
        return &xpi_cond_true;
    xpi_scope scope = top_scope(self);
    xpi_conds conditions = {0};
    for (size_t i = 0; i < world->assumption_count; i++) {
        const xpi_cond *condition = xpi_lower_truth(self, world->assumptions[i].condition, &scope);
        XPI_PUSH(self->arena, &conditions, condition);
    }
    return xpi_cond_chain(self->arena, XPI_COND_AND, conditions.items, conditions.count, NULL);
}

/* Bounds alone could not show that a query covers itself, so an atom marks what it selects. */
static xpi_selection lower_query(xpi_lowering *self, const xpi_expr *query, const xpi_scope *start)
{
    xpi_arena *arena = self->arena;
    unsigned loose_before = self->loose_count;
    xpi_selection selection = xpi_lower_nodes(self, query, start, XPI_USE_ALL);
    if (self->loose_count == loose_before || self->notes->question->ask == XPI_ASK_INTERSECT ||
        selection.nav->size > XPI_LARGEST_REPEATED || !xpi_is_repeatable(query))
        return selection;
    xpi_term *member = xpi_term_of(self, XPI_TERM_MEMBER, query, start);
    if (!member)
        return selection;
    const xpi_cond *is_member = xpi_term_holds(self, member, query);
    const xpi_nav *members = xpi_nav_where(arena, &xpi_nav_anywhere, is_member);
    selection.nav = xpi_nav_bounds(arena, xpi_nav_either(arena, selection.nav, members),
                                   xpi_nav_where(arena, selection.nav, is_member), query);
    return selection;
}

static lowered_parts lower_parts(xpi_lowering *self, const xpi_question *question)
{
    static const xpi_focus hosted_focus = {.is_hosted = true};
    static const xpi_scope start = {.kinds = XPI_KINDS_MODELLED,
                                    .at_start = true,
                                    .current_is_start = true,
                                    .focus = &hosted_focus};
    self->fuel = FUEL;
    self->has_any_top = question->world.trees == XPI_TREES_ANY;
    self->trusts_tree_hints = true;
    self->lowered->approximated.count = 0;

    lowered_parts parts = {.goal_count = 1};
    parts.assumed = lower_assumptions(self, &question->world);
    parts.context = lower_context(self, question->context);
    size_t count = question->query_count;
    xpi_selection *queries = xpi_alloc_raw(self->arena, count * sizeof *queries);
    for (size_t i = 0; i < count; i++)
        queries[i] = lower_query(self, question->queries[i], &start);

    if (count == 0) {
        parts.goals[0] = (xpi_selection){.nav = &xpi_nav_anywhere};
        return parts;
    }
    xpi_nav_kind kind = question->ask == XPI_ASK_INTERSECT ? XPI_NAV_INTERSECT : XPI_NAV_EXCEPT;
    parts.goals[0] = xpi_combine(self, kind, queries, count, NULL);
    if (question->ask == XPI_ASK_EQUIV) {
        xpi_selection swapped[] = {queries[1], queries[0]};
        parts.goals[parts.goal_count++] = xpi_combine(self, kind, swapped, 2, NULL);
    }
    return parts;
}

static void add_case(xpi_lowering *self, const xpi_cond *at_top, const xpi_nav *context,
                     const xpi_nav *goal, const xpi_world *world)
{
    if (!xpi_cond_is_true(at_top))
        context = xpi_nav_then(self->arena, xpi_nav_filter(self->arena, at_top), context);
    /* A schema would forbid the attributes that stand for namespace nodes. */
    xpi_problem problem = {.context = context,
                           .goal = goal,
                           .trees = world->trees,
                           .schema = self->models_namespaces ? NULL : world->schema};
    XPI_PUSH(self->arena, &self->lowered->cases, problem);
}

static void add_cases(xpi_lowering *self, const xpi_question *question)
{
    static const xpi_world other_tree = {.trees = XPI_TREES_ANY};
    lowered_parts parts = lower_parts(self, question);
    if (self->asks_for_names && self->known_names.count == 0 && self->notes->names.count > 0) {
        self->known_names = self->notes->names;
        parts = lower_parts(self, question);
    }
    const xpi_cond *agree = xpi_nested_values_agree(self);
    const xpi_cond *at_top = xpi_cond_and(self->arena, parts.assumed, agree);
    if (self->is_narrow && self->needs_document)
        at_top =
            xpi_cond_and(self->arena, xpi_cond_has_kind(self->arena, XPI_KIND_DOCUMENT), at_top);
    for (size_t i = 0; i < parts.goal_count; i++) {
        xpi_selection goal = parts.goals[i];
        add_case(self, at_top, parts.context.nav, goal.nav, &question->world);
        if (parts.context.foreign)
            add_case(self, agree, parts.context.foreign, goal.nav, &other_tree);
        if (goal.foreign && (parts.context.foreign || !xpi_nav_is_nothing(parts.context.nav)))
            add_case(self, agree, &xpi_nav_identity, goal.foreign, &other_tree);
    }
}

xpi_lowered xpi_lower(xpi_arena *arena, const xpi_question *question)
{
    struct xpi_lowering_notes *notes = XPI_NEW(arena, struct xpi_lowering_notes);
    notes->question = question;
    xpi_lowered lowered = {.notes = notes};
    xpi_lowering self = {.arena = arena,
                         .notes = notes,
                         .lowered = &lowered,
                         .version = question->world.version,
                         .is_narrow = true};
    add_cases(&self, question);
    size_t narrow_count = lowered.cases.count;
    /* Once more if only the full pass comes to a test for namespace nodes. */
    while (self.was_narrowed &&
           (self.is_narrow || self.models_namespaces != notes->has_namespace_nodes)) {
        self.is_narrow = false;
        self.models_namespaces = notes->has_namespace_nodes;
        lowered.cases.count = narrow_count;
        add_cases(&self, question);
    }
    return lowered;
}
