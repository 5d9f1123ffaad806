/* Places along one axis. */
#include "analyzer/decide/schema/places.h"
#include "analyzer/decide/schema/reasons.h"

static const xpi_node_test any_node = {.kinds = XPI_KINDS_MODELLED};

static xpi_places unbounded(const xpi_survey *survey, xpi_kinds leaves)
{
    xpi_places places = survey->anywhere;
    places.kinds = leaves;
    places.types = survey->schema->usable;
    return places;
}

static void keep_surroundings(const xpi_places *from, xpi_places *to)
{
    memcpy(to->within, from->within, sizeof to->within);
    to->within_count = from->within_count;
}

static xpi_places downward(const xpi_survey *survey, const xpi_places *from, xpi_axis axis)
{
    xpi_places places = unbounded(survey, XPI_KINDS_CHILD);
    uint64_t *parents = xpi_types_copy(survey->arena, from->types, survey->words);
    if (axis == XPI_AXIS_ATTRIBUTE) {
        places.kinds = XPI_KIND_ATTRIBUTE;
        places.types = survey->top.parents;
    } else if (axis == XPI_AXIS_DESCENDANT) {
        XPI_EACH_MEMBER (type, from->types, survey->words)
            xpi_types_add_all(parents, survey->schema->types[type].descendants, survey->words);
    } else if (from->children) {
        places.types = xpi_survey_both(survey, places.types, from->children);
    }
    places.parents = parents;
    places.ancestors = xpi_survey_either(survey, from->ancestors, parents);
    keep_surroundings(from, &places);
    if (!(from->kinds & XPI_KIND_DOCUMENT))
        xpi_survey_demand(survey, places.within, &places.within_count, from->types);
    return places;
}

static xpi_places upward(const xpi_places *from, xpi_axis axis)
{
    xpi_places places = {.types = axis == XPI_AXIS_PARENT ? from->parents : from->ancestors,
                         .parents = from->ancestors,
                         .ancestors = from->ancestors};
    if (axis == XPI_AXIS_PARENT && !(from->kinds & XPI_KINDS_LEAF))
        places.needs[places.need_count++] = from->types;
    return places;
}

static xpi_places sideways(const xpi_survey *survey, const xpi_places *from, bool forward)
{
    xpi_places places = unbounded(survey, XPI_KINDS_CHILD);
    places.parents = from->kinds & XPI_KINDS_CHILD ? from->parents : survey->top.parents;
    places.ancestors = from->ancestors;
    keep_surroundings(from, &places);
    if (from->kinds & XPI_KINDS_LEAF & XPI_KINDS_CHILD)
        return places;
    uint64_t *types = xpi_types_new(survey->arena, survey->words);
    XPI_EACH_MEMBER (parent, places.parents, survey->words) {
        const xpi_element_type *type = &survey->schema->types[parent];
        xpi_budget_spend(survey->budget, 5 + 2 * (int64_t)type->edge_count);
        xpi_content_siblings(survey->arena, type, from->types, survey->words, forward, types);
    }
    places.types = types;
    return places;
}

/* Of the parents of `to`, keeps those where one of `to` can come after, or before, one of `from`.
 */
static void pair_siblings(const xpi_survey *survey, const xpi_places *from, bool forward,
                          xpi_places *to)
{
    if ((from->kinds | to->kinds) & XPI_KINDS_LEAF & XPI_KINDS_CHILD)
        return;
    const uint64_t *pair[] = {forward ? from->types : to->types, forward ? to->types : from->types};
    uint64_t *parents = xpi_types_copy(survey->arena, to->parents, survey->words);
    XPI_EACH_MEMBER (parent, parents, survey->words) {
        const xpi_element_type *type = &survey->schema->types[parent];
        if (!xpi_content_embeds(survey->arena, type, type->children, survey->words, pair, 2))
            xpi_types_remove(parents, parent);
    }
    to->parents = parents;
}

static xpi_places tested(const xpi_survey *survey, xpi_places places, const xpi_node_test *test)
{
    places.types = xpi_survey_both(survey, places.types, xpi_types_passing(survey, test));
    places.kinds &= test->kinds;
    if (places.kinds & XPI_KIND_ATTRIBUTE) {
        xpi_node_test both =
            xpi_node_test_meet(*test, (xpi_node_test){XPI_KIND_ATTRIBUTE, places.attribute});
        places.kinds &= both.kinds | ~(xpi_kinds)XPI_KIND_ATTRIBUTE;
        places.attribute = both.name;
    }
    return places;
}

/* `following` and `preceding`. */
static xpi_places across(xpi_survey *survey, const xpi_places *from, bool forward,
                         const xpi_node_test *test)
{
    xpi_places line = xpi_places_step(survey, from, XPI_AXIS_ANCESTOR_OR_SELF, &any_node);
    xpi_places beside = xpi_places_step(
        survey, &line, forward ? XPI_AXIS_FOLLOWING_SIBLING : XPI_AXIS_PRECEDING_SIBLING,
        &any_node);
    if (forward && from->kinds & XPI_KIND_ATTRIBUTE) {
        xpi_places owners = xpi_places_step(survey, from, XPI_AXIS_PARENT, &any_node);
        xpi_places inside = xpi_places_step(survey, &owners, XPI_AXIS_CHILD, &any_node);
        beside = xpi_places_join(survey, &beside, &inside);
    }
    return xpi_places_step(survey, &beside, XPI_AXIS_DESCENDANT_OR_SELF, test);
}

static xpi_places or_self(xpi_survey *survey, const xpi_places *from, xpi_axis axis,
                          const xpi_node_test *test)
{
    xpi_places self = xpi_places_step(survey, from, XPI_AXIS_SELF, test);
    xpi_places others = xpi_places_step(survey, from, axis, test);
    self.why = others.why;
    return xpi_places_join(survey, &self, &others);
}

static xpi_places to_children(xpi_survey *survey, const xpi_places *from, const xpi_node_test *test)
{
    xpi_places to =
        xpi_places_tidy(survey, tested(survey, downward(survey, from, XPI_AXIS_CHILD), test));
    if (to.kinds != XPI_KIND_ELEMENT || !(from->need_count || from->children))
        return to;
    /* The child must be able to stand beside the others that its parent needs. */
    xpi_places parents = xpi_places_step_back(survey, from, XPI_AXIS_CHILD, &to);
    if (!parents.kinds)
        return parents;
    to.parents = parents.types;
    return xpi_places_tidy(survey, to);
}

static xpi_places step(xpi_survey *survey, const xpi_places *from, xpi_axis axis,
                       const xpi_node_test *test)
{
    xpi_places to = survey->anywhere;
    switch (axis) {
    case XPI_AXIS_SELF:
        return xpi_places_tidy(survey, tested(survey, *from, test));
    case XPI_AXIS_CHILD:
        return to_children(survey, from, test);
    case XPI_AXIS_ATTRIBUTE:
    case XPI_AXIS_DESCENDANT:
        return xpi_places_tidy(survey, tested(survey, downward(survey, from, axis), test));
    case XPI_AXIS_PARENT:
    case XPI_AXIS_ANCESTOR:
        return xpi_places_tidy(survey, tested(survey, upward(from, axis), test));
    case XPI_AXIS_DESCENDANT_OR_SELF:
        return or_self(survey, from, XPI_AXIS_DESCENDANT, test);
    case XPI_AXIS_ANCESTOR_OR_SELF:
        return or_self(survey, from, XPI_AXIS_ANCESTOR, test);
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_PRECEDING_SIBLING:
        to = tested(survey, sideways(survey, from, axis == XPI_AXIS_FOLLOWING_SIBLING), test);
        pair_siblings(survey, from, axis == XPI_AXIS_FOLLOWING_SIBLING, &to);
        return xpi_places_tidy(survey, to);
    case XPI_AXIS_FOLLOWING:
    case XPI_AXIS_PRECEDING:
        return across(survey, from, axis == XPI_AXIS_FOLLOWING, test);
    case XPI_AXIS_NAMESPACE:
        break;
    }
    return to;
}

xpi_places xpi_places_step(xpi_survey *survey, const xpi_places *from, xpi_axis axis,
                           const xpi_node_test *test)
{
    if (!from->kinds)
        return *from;
    xpi_places to = step(survey, from, axis, test);
    const char *why =
        !to.kinds && survey->explains ? xpi_why_no_step(survey, from, axis, test) : NULL;
    if (why)
        to.why = why;
    return to;
}

/* The nodes that can have one of `to` for their parent, or for an ancestor. */
static xpi_places under(const xpi_survey *survey, const xpi_places *to, xpi_axis axis)
{
    xpi_places places = downward(survey, to, axis);
    places.kinds = XPI_KINDS_LEAF;
    return places;
}

xpi_places xpi_places_step_back(xpi_survey *survey, const xpi_places *from, xpi_axis axis,
                                const xpi_places *to)
{
    if (!to->kinds || axis == XPI_AXIS_SELF)
        return *to;
    xpi_places back = *from;
    switch (axis) {
    case XPI_AXIS_CHILD:
    case XPI_AXIS_ATTRIBUTE:
        back = upward(to, XPI_AXIS_PARENT);
        break;
    case XPI_AXIS_DESCENDANT:
        back = upward(to, XPI_AXIS_ANCESTOR);
        break;
    case XPI_AXIS_PARENT:
        back = under(survey, to, XPI_AXIS_CHILD);
        break;
    case XPI_AXIS_ANCESTOR:
        back = under(survey, to, XPI_AXIS_DESCENDANT);
        break;
    case XPI_AXIS_FOLLOWING_SIBLING:
    case XPI_AXIS_PRECEDING_SIBLING:
        back = sideways(survey, to, axis == XPI_AXIS_PRECEDING_SIBLING);
        break;
    case XPI_AXIS_DESCENDANT_OR_SELF:
    case XPI_AXIS_ANCESTOR_OR_SELF: {
        xpi_places self = xpi_places_meet(survey, from, to);
        back = xpi_places_step_back(
            survey, from,
            axis == XPI_AXIS_ANCESTOR_OR_SELF ? XPI_AXIS_ANCESTOR : XPI_AXIS_DESCENDANT, to);
        self.why = back.why;
        return xpi_places_join(survey, &self, &back);
    }
    case XPI_AXIS_SELF:
    case XPI_AXIS_FOLLOWING:
    case XPI_AXIS_PRECEDING:
    case XPI_AXIS_NAMESPACE:
        return back;
    }
    /* It is not tidy yet, so its kinds must not make it look empty. */
    back.kinds |= XPI_KINDS_PARENT;
    return xpi_places_meet(survey, from, &back);
}
