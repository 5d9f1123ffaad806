/* The search stands on one node of the scaffold, and works off a list of goals. What must hold is
 * built; what must not hold only narrows the types, and is checked on the finished draft. */
#include "analyzer/decide/schema/grow.h"

#include "analyzer/decide/draft_check.h"
#include "analyzer/decide/schema/scaffold.h"
#include "analyzer/decide/schema/terms.h"
#include "xpath/formula/values.h"

enum {
    MAX_DEPTH = 350,   /* of goals; a level takes about a kilobyte of stack */
    MAX_DRAWINGS = 12, /* in one attempt */
    ATTEMPTS = 12,
    MAX_COUNTED = 200
};

typedef enum {
    GO,           /* along `nav`, from its part `index` on */
    GO_TOO,       /* the parts of `nav` from `index` on lead here from `node` too, or do not */
    MAKE,         /* `cond` from its part `index` on, or the opposite */
    FOIL,         /* `nav` from its part `index` on, by building what one of its filters forbids */
    STAND_ON,     /* `node` */
    BE_ON,        /* `node` */
    NOTE_CONTEXT, /* the node is the context node */
    NOTE_SELECTED,
    BE_AN_ID
} goal_kind;

typedef struct goal {
    goal_kind kind;
    const xpi_nav *nav;
    const xpi_cond *cond;
    bool holds;
    size_t index;
    xpi_mark *node;
    const struct goal *next;
} goal;

typedef struct {
    xpi_survey *survey;
    xpi_arena *arena;
    const xpi_problem *problem;
    xpi_scaffold scaffold;
    xpi_mark *context, *selected;
    xpi_facts global_facts;
    bool needs_check; /* something was not built, but only hoped for */

    unsigned depth, drawings;
    xpi_model *model;
} grower;

typedef struct {
    grower *g;
    const goal *next;
} continuation;

static bool pursue(grower *g, const goal *now, xpi_mark *node);

static bool carry_on(void *data, xpi_mark *node)
{
    const continuation *rest = data;
    return pursue(rest->g, rest->next, node);
}

static bool go(grower *g, const xpi_nav *nav, const goal *next, xpi_mark *node)
{
    return pursue(g, &(goal){GO, .nav = nav, .next = next}, node);
}

static bool make(grower *g, const xpi_cond *cond, bool holds, const goal *next, xpi_mark *node)
{
    return pursue(g, &(goal){MAKE, .cond = cond, .holds = holds, .next = next}, node);
}

static bool add_id(grower *g)
{
    xpi_node_test attribute = {.kinds = XPI_KIND_ATTRIBUTE};
    const xpi_nav *path =
        xpi_nav_then(g->arena,
                     xpi_nav_step(g->arena, XPI_AXIS_DESCENDANT,
                                  (xpi_node_test){.kinds = XPI_KIND_ELEMENT}, NULL),
                     xpi_nav_step(g->arena, XPI_AXIS_ATTRIBUTE, attribute, NULL));
    return go(g, path, &(goal){.kind = BE_AN_ID}, g->scaffold.root);
}

static bool finish(grower *g)
{
    xpi_drawing drawing;
    if (!xpi_scaffold_close_gaps(&g->scaffold) || ++g->drawings > MAX_DRAWINGS ||
        !xpi_scaffold_draw(&g->scaffold, g->needs_check, &drawing))
        return false;
    xpi_model *model = &drawing.model;
    model->context = g->context->drawn;
    model->selected = g->selected->drawn;
    for (size_t i = 0; i < g->global_facts.count; i++)
        XPI_PUSH(g->arena, &model->facts, g->global_facts.items[i]);
    if (g->needs_check && xpi_check_draft(g->arena, g->problem, model) != XPI_DRAFT_PASSES)
        return false;
    if (drawing.lacks_id)
        return add_id(g);
    *g->model = *model;
    return true;
}

static const xpi_nav *in_single_steps(xpi_arena *arena, xpi_axis axis, xpi_node_test test)
{
    bool is_forward = axis == XPI_AXIS_FOLLOWING;
    const xpi_nav *across = xpi_nav_then(
        arena, xpi_nav_along(arena, XPI_AXIS_ANCESTOR_OR_SELF),
        xpi_nav_along(arena, is_forward ? XPI_AXIS_FOLLOWING_SIBLING : XPI_AXIS_PRECEDING_SIBLING));
    if (is_forward) {
        const xpi_nav *inward[] = {
            xpi_nav_step(arena, XPI_AXIS_SELF, (xpi_node_test){.kinds = XPI_KIND_ATTRIBUTE}, NULL),
            xpi_nav_along(arena, XPI_AXIS_PARENT), xpi_nav_along(arena, XPI_AXIS_CHILD)};
        across = xpi_nav_either(
            arena, xpi_nav_chain(arena, XPI_NAV_SEQUENCE, inward, XPI_COUNT_OF(inward), NULL),
            across);
    }
    return xpi_nav_then(arena, across,
                        xpi_nav_step(arena, XPI_AXIS_DESCENDANT_OR_SELF, test, NULL));
}

static bool go_anywhere(grower *g, const goal *next)
{
    if (next && next->kind == BE_ON)
        return pursue(g, next->next, next->node);
    const xpi_nav *down = xpi_nav_along(g->arena, XPI_AXIS_DESCENDANT_OR_SELF);
    return go(g, down, next, g->scaffold.root) ||
           go(g, xpi_nav_then(g->arena, down, xpi_nav_along(g->arena, XPI_AXIS_ATTRIBUTE)), next,
              g->scaffold.root);
}

static bool go_along(grower *g, const goal *now, xpi_mark *node)
{
    const xpi_nav *nav = now->nav;
    goal rest = *now;
    switch (nav->kind) {
    case XPI_NAV_STEP:
        if (nav->step.axis == XPI_AXIS_FOLLOWING || nav->step.axis == XPI_AXIS_PRECEDING)
            return go(g, in_single_steps(g->arena, nav->step.axis, nav->step.test), now->next,
                      node);
        return xpi_scaffold_move(&g->scaffold, node, nav->step.axis, &nav->step.test, carry_on,
                                 &(continuation){g, now->next});
    case XPI_NAV_FILTER:
        return make(g, nav->condition, true, now->next, node);
    case XPI_NAV_TOP:
        return pursue(g, now->next, g->scaffold.root);
    case XPI_NAV_START:
        return g->context && pursue(g, now->next, g->context);
    case XPI_NAV_ANYWHERE:
        return go_anywhere(g, now->next);
    case XPI_NAV_NEAREST:
        g->needs_check = true;
        return go(g, xpi_nav_among(g->arena, nav), now->next, node);
    case XPI_NAV_SEQUENCE:
        if (++rest.index > nav->part_count)
            return pursue(g, now->next, node);
        return go(g, nav->parts[now->index], rest.index < nav->part_count ? &rest : now->next,
                  node);
    case XPI_NAV_UNION:
    case XPI_NAV_BOUNDS:
        rest.index = nav->kind == XPI_NAV_UNION
                         ? xpi_scaffold_first_choice(&g->scaffold, nav->part_count)
                         : 0;
        for (size_t i = 0; i < nav->part_count; i++)
            if (go(g, nav->parts[(rest.index + i) % nav->part_count], now->next, node))
                return true;
        return false;
    case XPI_NAV_INTERSECT:
    case XPI_NAV_EXCEPT:
        rest = (goal){GO_TOO, .nav = nav, .index = 1, .node = node, .next = now->next};
        return go(g, nav->parts[0], &rest, node);
    }
    return false;
}

/* It follows the path only as far as there is no choice of where to go. */
static bool foil(grower *g, const goal *now, xpi_mark *node)
{
    const xpi_nav *nav = now->nav;
    if (nav->kind == XPI_NAV_SEQUENCE && now->index == nav->part_count)
        return false;
    const xpi_nav *part = nav->kind == XPI_NAV_SEQUENCE ? nav->parts[now->index] : nav;
    goal rest = {FOIL, .nav = part == nav ? &xpi_nav_identity : nav,
                 .index = part == nav ? 0 : now->index + 1, .next = now->next};
    if (part->kind == XPI_NAV_FILTER)
        return make(g, part->condition, false, now->next, node) || pursue(g, &rest, node);
    if (part->kind != XPI_NAV_STEP)
        return false;
    if (part->step.axis == XPI_AXIS_SELF)
        return make(g, xpi_cond_test(g->arena, part->step.test, NULL), false, now->next, node) ||
               pursue(g, &rest, node);
    return part->step.axis == XPI_AXIS_PARENT && go(g, part, &rest, node);
}

/* Goes on in the hope that `path` leads nowhere from the node, or else sees to it. */
static bool hope_or_foil(grower *g, const xpi_nav *path, const goal *next, xpi_mark *node)
{
    goal back = {STAND_ON, .node = node, .next = next};
    goal plan = {FOIL, .nav = path, .next = &back};
    g->needs_check = true;
    bool foils_first = path && xpi_scaffold_first_choice(&g->scaffold, 2);
    return (foils_first && pursue(g, &plan, node)) || pursue(g, next, node) ||
           (path && !foils_first && pursue(g, &plan, node));
}

static bool go_too(grower *g, const goal *now, xpi_mark *node)
{
    if (now->index == now->nav->part_count)
        return pursue(g, now->next, node);
    const xpi_nav *part = now->nav->parts[now->index];
    goal rest = *now;
    rest.index++;
    if (now->nav->kind == XPI_NAV_EXCEPT) {
        xpi_places from = xpi_scaffold_places(&g->scaffold, now->node);
        xpi_places places = xpi_scaffold_places(&g->scaffold, node);
        places = xpi_places_except(g->survey, &from, &places, now->nav->parts[0], part);
        return xpi_scaffold_confine(&g->scaffold, node, &places) &&
               hope_or_foil(g, xpi_nav_inverse(g->arena, part), &rest, node);
    }
    /* Most paths go down, and there are far fewer ways up. */
    const xpi_nav *back = xpi_nav_inverse(g->arena, part);
    if (!back)
        return go(g, part, &(goal){BE_ON, .node = node, .next = &rest}, now->node);
    goal return_here = {STAND_ON, .node = node, .next = &rest};
    return go(g, back, &(goal){BE_ON, .node = now->node, .next = &return_here}, node);
}

static bool add_fact(grower *g, xpi_fact fact, const goal *next, xpi_mark *node)
{
    if (fact.atom->is_global) {
        XPI_PUSH(g->arena, &g->global_facts, fact);
        return !xpi_facts_conflict(g->arena, g->global_facts.items, g->global_facts.count, NULL) &&
               pursue(g, next, node);
    }
    if (node->facts && node->facts->count == XPI_MAX_CLAIMS)
        g->needs_check = true;
    xpi_scaffold_edit_node(&g->scaffold, node)->facts = xpi_facts_with(g->arena, node->facts, fact);
    for (xpi_mark *part = node; part; part = xpi_scaffold_following(part, node))
        if (!node->facts || (!part->types && !xpi_scaffold_propagate(&g->scaffold, part)))
            return false;
    return pursue(g, next, node);
}

static bool make_parts(grower *g, const goal *now, xpi_mark *node)
{
    const xpi_cond *cond = now->cond;
    if ((cond->kind == XPI_COND_AND) != now->holds) {
        size_t first = xpi_scaffold_first_choice(&g->scaffold, cond->part_count);
        for (size_t i = 0; i < cond->part_count; i++)
            if (make(g, cond->parts[(first + i) % cond->part_count], now->holds, now->next, node))
                return true;
        return false;
    }
    goal rest = *now;
    if (rest.index++ == cond->part_count)
        return pursue(g, now->next, node);
    return make(g, cond->parts[now->index], now->holds, &rest, node);
}

static bool hope_against(grower *g, const goal *now, xpi_mark *node)
{
    const xpi_nav *path = now->cond->kind == XPI_COND_EXISTS ? now->cond->path : NULL;
    xpi_places places = xpi_scaffold_places(&g->scaffold, node);
    places = xpi_places_where(g->survey, &places, now->cond, false);
    return xpi_scaffold_confine(&g->scaffold, node, &places) &&
           hope_or_foil(g, path, now->next, node);
}

static bool make_join(grower *g, const goal *now, xpi_mark *node)
{
    const xpi_cond *cond = now->cond;
    goal done = {STAND_ON, .node = node, .next = now->next};
    goal right = {GO, .nav = cond->join.right, .next = &done};
    goal between = {STAND_ON, .node = node, .next = &right};
    goal left = {GO, .nav = cond->join.left, .next = &between};
    return add_fact(g, (xpi_fact){cond->join.atom, NULL, true}, &left, node);
}

static bool make_true(grower *g, const goal *now, xpi_mark *node)
{
    const xpi_cond *cond = now->cond;
    goal back = {STAND_ON, .node = node, .next = now->next};
    switch (cond->kind) {
    case XPI_COND_AND:
    case XPI_COND_OR:
        return make_parts(g, now, node);
    case XPI_COND_NOT:
        return make(g, cond->parts[0], !now->holds, now->next, node);
    case XPI_COND_ATOM:
        return add_fact(g, (xpi_fact){cond->atom, NULL, now->holds}, now->next, node);
    case XPI_COND_BOUNDS:
        return make(g, cond->parts[!now->holds], now->holds, now->next, node) ||
               make(g, cond->parts[now->holds], now->holds, now->next, node);
    case XPI_COND_TEST:
        if (now->holds)
            return xpi_scaffold_require(&g->scaffold, node, &cond->test) &&
                   pursue(g, now->next, node);
        break;
    case XPI_COND_EXISTS:
        if (now->holds)
            return go(g, cond->path, &back, node);
        break;
    case XPI_COND_AT_LEAST:
        g->needs_check = true;
        if (now->holds)
            return cond->counted.count <= MAX_COUNTED &&
                   go(g, xpi_nav_through(g->arena, cond, cond->counted.count), &back, node);
        break;
    case XPI_COND_JOIN:
        if (now->holds)
            return make_join(g, now, node);
        break;
    }
    return hope_against(g, now, node);
}

static bool work_on(grower *g, const goal *now, xpi_mark *node)
{
    switch (now->kind) {
    case GO:
        return go_along(g, now, node);
    case GO_TOO:
        return go_too(g, now, node);
    case MAKE:
        return make_true(g, now, node);
    case FOIL:
        return foil(g, now, node);
    case STAND_ON:
        return pursue(g, now->next, now->node);
    case BE_ON:
        return node == now->node && pursue(g, now->next, node);
    case NOTE_CONTEXT:
        g->context = node;
        return pursue(g, now->next, node);
    case NOTE_SELECTED:
        g->selected = node;
        return pursue(g, now->next, node);
    case BE_AN_ID:
        for (const xpi_mark *other = node->parent->first_child; other; other = other->next)
            if (other->is_id)
                return false;
        xpi_scaffold_edit_node(&g->scaffold, node)->is_id = true;
        return !node->name.local && xpi_scaffold_propagate(&g->scaffold, node) &&
               pursue(g, now->next, node);
    }
    return false;
}

/* Returns true once there is a model, and otherwise leaves all as it was. */
static bool pursue(grower *g, const goal *now, xpi_mark *node)
{
    if (g->depth == MAX_DEPTH || g->drawings > MAX_DRAWINGS ||
        !xpi_budget_spend(g->survey->budget, 5))
        return false;
    size_t state = g->scaffold.edits.count;
    size_t fact_count = g->global_facts.count;
    xpi_mark *context = g->context;
    g->depth++;
    bool is_done = now ? work_on(g, now, node) : finish(g);
    g->depth--;
    if (!is_done) {
        xpi_scaffold_undo(&g->scaffold, state);
        g->global_facts.count = fact_count;
        g->context = context;
    }
    return is_done;
}

bool xpi_grow_model(xpi_survey *survey, const xpi_problem *problem, xpi_model *model)
{
    grower g = {.survey = survey, .arena = survey->arena, .problem = problem, .model = model};
    xpi_scaffold_begin(&g.scaffold, survey);
    goal selected = {.kind = NOTE_SELECTED};
    goal path = {GO, .nav = problem->goal, .next = &selected};
    goal context = {NOTE_CONTEXT, .next = &path};
    /* One early choice can doom all the later ones, so several short searches beat a long one. */
    xpi_budget *whole = survey->budget;
    bool is_found = false;
    bool is_exhausted = false;
    for (unsigned attempt = 0; attempt < ATTEMPTS && !is_found && !is_exhausted; attempt++) {
        xpi_budget part = xpi_budget_take(whole, whole->left / (attempt ? ATTEMPTS - attempt : 3));
        survey->budget = &part;
        g.scaffold.dice = attempt;
        g.drawings = 0;
        is_found = go(&g, problem->context, &context, g.scaffold.root);
        is_exhausted = !xpi_budget_is_spent(&part) && g.drawings <= MAX_DRAWINGS;
        xpi_budget_refund(whole, &part);
    }
    survey->budget = whole;
    return is_found;
}
