/* Pushes places through paths and conditions. Each term is visited once. */
#include "analyzer/decide/schema/places.h"
#include "analyzer/decide/schema/reasons.h"
#include "analyzer/decide/schema/terms.h"

enum {
    MOST_COUNTED = 3 /* places do not count, so a longer chain of siblings would show no more */
};

static const xpi_node_test any_node = {.kinds = XPI_KINDS_MODELLED};

static bool is_gap(const xpi_nav *nav)
{
    return nav->kind == XPI_NAV_STEP && nav->step.axis == XPI_AXIS_DESCENDANT_OR_SELF &&
           nav->step.test.kinds == any_node.kinds;
}

static xpi_places along_sequence(xpi_survey *survey, xpi_places places, const xpi_nav *nav)
{
    for (size_t i = 0; i < nav->part_count && places.kinds; i++) {
        const xpi_nav *next = i + 1 < nav->part_count ? nav->parts[i + 1] : NULL;
        /* As one step, `//a` is quicker, and its reason names the node that it starts from. */
        if (!xpi_budget_is_spent(survey->budget) && is_gap(nav->parts[i]) && next &&
            next->kind == XPI_NAV_STEP && next->step.axis == XPI_AXIS_CHILD && !places.children) {
            places = xpi_places_step(survey, &places, XPI_AXIS_DESCENDANT, &next->step.test);
            i++;
        } else {
            places = xpi_places_along(survey, &places, nav->parts[i]);
        }
    }
    return places;
}

static xpi_places along_chain(xpi_survey *survey, const xpi_places *from, const xpi_nav *nav)
{
    if (!nav->part_count)
        return xpi_places_none(survey, NULL);
    xpi_places result = xpi_places_along(survey, from, nav->parts[0]);
    for (size_t i = 1; i < nav->part_count && (result.kinds || nav->kind == XPI_NAV_UNION); i++) {
        xpi_places part = xpi_places_along(survey, from, nav->parts[i]);
        result = nav->kind == XPI_NAV_UNION ? xpi_places_join(survey, &result, &part)
                                            : xpi_places_meet(survey, &result, &part);
    }
    return result;
}

static xpi_places along_except(xpi_survey *survey, const xpi_places *from, const xpi_nav *nav)
{
    xpi_places reached = xpi_places_along(survey, from, nav->parts[0]);
    xpi_places rest = reached;
    for (size_t i = 1; i < nav->part_count && rest.kinds; i++)
        rest = xpi_places_except(survey, from, &rest, nav->parts[0], nav->parts[i]);
    /* What `rest` says is true only of the nodes that the last path was left to cover. */
    if (reached.kinds && !rest.kinds)
        rest.why = xpi_why_covered(survey, &reached);
    return rest;
}

static xpi_places along(xpi_survey *survey, const xpi_places *from, const xpi_nav *nav)
{
    switch (nav->kind) {
    case XPI_NAV_STEP:
        return xpi_places_step(survey, from, nav->step.axis, &nav->step.test);
    case XPI_NAV_FILTER:
        return xpi_places_where(survey, from, nav->condition, true);
    case XPI_NAV_TOP:
        return survey->top;
    case XPI_NAV_START:
        return survey->start;
    case XPI_NAV_ANYWHERE:
        break;
    case XPI_NAV_NEAREST:
        return xpi_places_along(survey, from, xpi_nav_among(survey->arena, nav));
    case XPI_NAV_SEQUENCE:
        return along_sequence(survey, *from, nav);
    case XPI_NAV_UNION:
    case XPI_NAV_INTERSECT:
        return along_chain(survey, from, nav);
    case XPI_NAV_EXCEPT:
        return along_except(survey, from, nav);
    case XPI_NAV_BOUNDS:
        return xpi_places_along(survey, from, nav->parts[1]);
    }
    return survey->anywhere;
}

xpi_places xpi_places_along(xpi_survey *survey, const xpi_places *from, const xpi_nav *nav)
{
    if (!from->kinds || !xpi_survey_enter(survey))
        return from->kinds ? survey->anywhere : *from;
    xpi_places to = along(survey, from, nav);
    survey->depth--;
    return to;
}

static xpi_places leading_somewhere(xpi_survey *survey, const xpi_places *from, const xpi_nav *nav);

/* Those from which the path may lead somewhere: out along it, and back by the same stations. */
static xpi_places out_and_back(xpi_survey *survey, const xpi_places *from, const xpi_nav *nav)
{
    if (nav->kind == XPI_NAV_NEAREST)
        return leading_somewhere(survey, from, xpi_nav_among(survey->arena, nav));
    if (nav->kind == XPI_NAV_BOUNDS)
        return leading_somewhere(survey, from, nav->parts[1]);
    if (nav->kind == XPI_NAV_UNION && nav->part_count) {
        xpi_places result = leading_somewhere(survey, from, nav->parts[0]);
        for (size_t i = 1; i < nav->part_count; i++) {
            xpi_places part = leading_somewhere(survey, from, nav->parts[i]);
            result = xpi_places_join(survey, &result, &part);
        }
        return result;
    }
    if (nav->kind != XPI_NAV_SEQUENCE) {
        xpi_places to = xpi_places_along(survey, from, nav);
        if (nav->kind == XPI_NAV_STEP)
            return xpi_places_step_back(survey, from, nav->step.axis, &to);
        return !to.kinds || xpi_nav_stays(nav) ? to : *from;
    }
    if (!nav->part_count)
        return *from;
    size_t last = nav->part_count - 1;
    xpi_places *stations = XPI_NEW_ARRAY(survey->arena, xpi_places, nav->part_count);
    stations[0] = *from;
    for (size_t i = 0; i < last; i++)
        stations[i + 1] = xpi_places_along(survey, &stations[i], nav->parts[i]);
    xpi_places back = leading_somewhere(survey, &stations[last], nav->parts[last]);
    for (size_t i = last; i-- > 0 && back.kinds;) {
        const xpi_nav *part = nav->parts[i];
        if (xpi_budget_is_spent(survey->budget))
            return *from;
        if (part->kind == XPI_NAV_STEP || part->kind == XPI_NAV_NEAREST)
            back = xpi_places_step_back(
                survey, &stations[i],
                part->kind == XPI_NAV_STEP ? part->step.axis : part->nearest.axis, &back);
        else if (!xpi_nav_stays(part))
            back = stations[i];
    }
    return back;
}

static xpi_places leading_somewhere(xpi_survey *survey, const xpi_places *from, const xpi_nav *nav)
{
    if (!from->kinds || !xpi_survey_enter(survey))
        return *from;
    xpi_places kept = out_and_back(survey, from, nav);
    survey->depth--;
    return kept;
}

static xpi_places where_all(xpi_survey *survey, xpi_places places, const xpi_cond *cond, bool holds)
{
    for (size_t i = 0; i < cond->part_count; i++)
        places = xpi_places_where(survey, &places, cond->parts[i], holds);
    return places;
}

static xpi_places where_any(xpi_survey *survey, const xpi_places *places, const xpi_cond *cond,
                            bool holds)
{
    xpi_places result = xpi_places_none(survey, NULL);
    for (size_t i = 0; i < cond->part_count; i++) {
        xpi_places part = xpi_places_where(survey, places, cond->parts[i], holds);
        result = i ? xpi_places_join(survey, &result, &part) : part;
    }
    return result;
}

static xpi_places with_fact(xpi_survey *survey, xpi_places places, const xpi_atom *atom, bool holds)
{
    if (atom->is_global)
        return places;
    places.facts = xpi_facts_with(survey->arena, places.facts, (xpi_fact){atom, NULL, holds});
    return places.facts ? xpi_places_tidy(survey, places) : xpi_places_none(survey, NULL);
}

static xpi_places where(xpi_survey *survey, const xpi_places *places, const xpi_cond *cond,
                        bool holds)
{
    xpi_places result = *places;
    switch (cond->kind) {
    case XPI_COND_AND:
    case XPI_COND_OR:
        return (cond->kind == XPI_COND_AND) == holds ? where_all(survey, result, cond, holds)
                                                     : where_any(survey, places, cond, holds);
    case XPI_COND_NOT:
        return xpi_places_where(survey, places, cond->parts[0], !holds);
    case XPI_COND_TEST:
        return holds ? xpi_places_step(survey, places, XPI_AXIS_SELF, &cond->test)
                     : xpi_places_failing(survey, places, &cond->test);
    case XPI_COND_EXISTS:
        result = xpi_places_none(survey, NULL);
        return holds ? leading_somewhere(survey, places, cond->path)
                     : xpi_places_avoiding(survey, places, cond->path, &result);
    case XPI_COND_AT_LEAST: {
        uint32_t count = cond->counted.count < MOST_COUNTED ? cond->counted.count : MOST_COUNTED;
        if (holds)
            result = leading_somewhere(survey, places, xpi_nav_through(survey->arena, cond, count));
        break;
    }
    case XPI_COND_ATOM:
        return with_fact(survey, result, cond->atom, holds);
    case XPI_COND_JOIN:
        if (holds) {
            result = leading_somewhere(survey, places, cond->join.left);
            result = leading_somewhere(survey, &result, cond->join.right);
        }
        break;
    case XPI_COND_BOUNDS:
        return xpi_places_where(survey, places, cond->parts[holds], holds);
    }
    return result;
}

xpi_places xpi_places_where(xpi_survey *survey, const xpi_places *places, const xpi_cond *cond,
                            bool holds)
{
    if (!places->kinds || !xpi_survey_enter(survey))
        return *places;
    xpi_places kept = where(survey, places, cond, holds);
    survey->depth--;
    return kept;
}
