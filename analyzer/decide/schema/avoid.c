/* Negation: the places where a path need not lead anywhere. What is taken away must be sure. */
#include "analyzer/decide/schema/places.h"
#include "analyzer/decide/schema/reasons.h"
#include "analyzer/decide/schema/terms.h"

static bool name_implies(xpi_name known, xpi_name wanted)
{
    return (!wanted.local || xpi_same_text(known.local, wanted.local)) &&
           (!wanted.uri || xpi_same_text(known.uri, wanted.uri));
}

xpi_places xpi_places_failing(xpi_survey *survey, const xpi_places *places,
                              const xpi_node_test *test)
{
    xpi_places rest = *places;
    rest.types = xpi_survey_without(survey, rest.types, xpi_types_surely_passing(survey, test));
    if (!test->name.local && !test->name.uri)
        rest.kinds &= ~test->kinds;
    else if (name_implies(rest.attribute, test->name))
        rest.kinds &= ~(test->kinds & XPI_KIND_ATTRIBUTE);
    if (!(rest.kinds & XPI_KINDS_LEAF) && xpi_types_are_none(rest.types, survey->words))
        return xpi_places_none(survey, xpi_why_always(survey, places, XPI_AXIS_SELF, test));
    return xpi_places_tidy(survey, rest);
}

/* The types outside `banned` that have a valid element with none of those below it. */
static const uint64_t *free_of(const xpi_survey *survey, const uint64_t *banned)
{
    const xpi_schema *schema = survey->schema;
    uint64_t *open = xpi_survey_without(survey, schema->usable, banned);
    uint64_t *found = xpi_types_new(survey->arena, survey->words);
    for (bool is_changed = true; is_changed;) {
        is_changed = false;
        XPI_EACH_MEMBER (index, open, survey->words) {
            const xpi_element_type *type = &schema->types[index];
            if (!xpi_budget_spend(survey->budget, 2 + (int64_t)type->edge_count))
                return schema->usable;
            if (type->is_final[0] ||
                xpi_content_embeds(survey->arena, type, found, survey->words, NULL, 0)) {
                xpi_types_add(found, index);
                xpi_types_remove(open, index);
                is_changed = true;
            }
        }
    }
    return found;
}

static bool always_has(const xpi_survey *survey, xpi_type index, const xpi_node_test *test,
                       const xpi_places *spared)
{
    const xpi_element_type *type = &survey->schema->types[index];
    bool spares_some = spared->kinds & XPI_KIND_ATTRIBUTE && xpi_types_have(spared->parents, index);
    for (size_t i = 0; i < type->attribute_count; i++) {
        const xpi_attribute_use *use = &type->attributes[i];
        if (use->is_always_there && name_implies(use->name, test->name) &&
            !(spares_some && xpi_names_meet(use->name, spared->attribute) &&
              xpi_facts_fit_use(survey->arena, spared->facts, use)))
            return true;
    }
    return false;
}

static const uint64_t *lacking_attribute(const xpi_survey *survey, const uint64_t *types,
                                         const xpi_node_test *test, const xpi_places *spared)
{
    uint64_t *rest = xpi_types_copy(survey->arena, types, survey->words);
    XPI_EACH_MEMBER (type, rest, survey->words) {
        xpi_budget_spend(survey->budget, 4);
        if (test->kinds & XPI_KIND_ATTRIBUTE && always_has(survey, type, test, spared))
            xpi_types_remove(rest, type);
    }
    return rest;
}

static xpi_places avoiding_self(xpi_survey *survey, const xpi_places *places,
                                const xpi_places *failing, const xpi_places *spared)
{
    if (!spared->kinds && (failing->kinds || !spared->why))
        return *failing;
    xpi_places passing = xpi_places_meet(survey, places, spared);
    if (!failing->kinds)
        return passing;
    return xpi_places_join(survey, failing, &passing);
}

static xpi_places avoiding_step(xpi_survey *survey, const xpi_places *places, xpi_axis axis,
                                const xpi_node_test *test, const xpi_places *spared)
{
    if (!places->kinds)
        return *places;
    xpi_places rest = *places;
    if (axis == XPI_AXIS_SELF || axis == XPI_AXIS_DESCENDANT_OR_SELF ||
        axis == XPI_AXIS_ANCESTOR_OR_SELF) {
        xpi_places failing = xpi_places_failing(survey, places, test);
        rest = avoiding_self(survey, places, &failing, spared);
        if (axis == XPI_AXIS_SELF)
            return rest;
        return avoiding_step(survey, &rest,
                             axis == XPI_AXIS_ANCESTOR_OR_SELF ? XPI_AXIS_ANCESTOR
                                                               : XPI_AXIS_DESCENDANT,
                             test, spared);
    }
    const uint64_t *banned =
        xpi_survey_without(survey, xpi_types_surely_passing(survey, test), spared->types);
    const uint64_t *children = rest.children ? rest.children : survey->schema->usable;
    if (axis == XPI_AXIS_CHILD)
        rest.children = xpi_survey_without(survey, children, banned);
    else if (axis == XPI_AXIS_DESCENDANT)
        rest.children = xpi_survey_both(survey, children, free_of(survey, banned));
    else if (axis == XPI_AXIS_PARENT)
        rest.parents = xpi_survey_without(survey, rest.parents, banned);
    else if (axis == XPI_AXIS_ANCESTOR)
        rest.ancestors = xpi_survey_without(survey, rest.ancestors, banned);
    else if (axis == XPI_AXIS_ATTRIBUTE)
        rest.types = lacking_attribute(survey, rest.types, test, spared);
    else
        return rest;
    rest = xpi_places_tidy(survey, rest);
    if (!rest.kinds)
        rest.why = spared->kinds ? NULL : xpi_why_always(survey, places, axis, test);
    return rest;
}

static xpi_places avoiding_sequence(xpi_survey *survey, const xpi_places *places,
                                    const xpi_nav *nav, xpi_places spared)
{
    if (!nav->part_count)
        return xpi_places_meet(survey, places, &spared);
    /* The leading parts that stay on the node can be asked about `places` themselves. */
    size_t moving = 0;
    while (moving + 1 < nav->part_count && xpi_nav_stays(nav->parts[moving]))
        moving++;
    for (size_t i = nav->part_count; i-- > 0;)
        spared = xpi_places_avoiding(survey, i <= moving ? places : &survey->anywhere,
                                     nav->parts[i], &spared);
    return spared;
}

static xpi_places avoiding(xpi_survey *survey, const xpi_places *places, const xpi_nav *nav,
                           const xpi_places *spared)
{
    xpi_places rest = *places;
    switch (nav->kind) {
    case XPI_NAV_STEP:
        return avoiding_step(survey, places, nav->step.axis, &nav->step.test, spared);
    case XPI_NAV_FILTER:
        rest = xpi_places_where(survey, places, nav->condition, false);
        return avoiding_self(survey, places, &rest, spared);
    case XPI_NAV_TOP:
        return spared->kinds & XPI_KIND_DOCUMENT ? rest : xpi_places_none(survey, spared->why);
    case XPI_NAV_NEAREST:
        return spared->kinds
                   ? rest
                   : xpi_places_avoiding(survey, places, xpi_nav_among(survey->arena, nav), spared);
    case XPI_NAV_SEQUENCE:
        return avoiding_sequence(survey, places, nav, *spared);
    case XPI_NAV_UNION:
        for (size_t i = 0; i < nav->part_count; i++)
            rest = xpi_places_avoiding(survey, &rest, nav->parts[i], spared);
        break;
    case XPI_NAV_BOUNDS:
        return xpi_places_avoiding(survey, places, nav->parts[0], spared);
    case XPI_NAV_START:
    case XPI_NAV_ANYWHERE:
    case XPI_NAV_INTERSECT:
    case XPI_NAV_EXCEPT:
        break;
    }
    return rest;
}

xpi_places xpi_places_avoiding(xpi_survey *survey, const xpi_places *places, const xpi_nav *nav,
                               const xpi_places *spared)
{
    if (!places->kinds || !xpi_survey_enter(survey))
        return *places;
    xpi_places rest = avoiding(survey, places, nav, spared);
    survey->depth--;
    return rest;
}

/* The rest of a path that starts by going to the top, or NULL. */
static const xpi_nav *from_the_top(xpi_arena *arena, const xpi_nav *nav)
{
    if (nav->kind == XPI_NAV_TOP)
        return &xpi_nav_identity;
    if (nav->kind != XPI_NAV_SEQUENCE || !nav->part_count || nav->parts[0]->kind != XPI_NAV_TOP)
        return NULL;
    return xpi_nav_chain(arena, XPI_NAV_SEQUENCE, nav->parts + 1, nav->part_count - 1, NULL);
}

xpi_places xpi_places_except(xpi_survey *survey, const xpi_places *from, const xpi_places *reached,
                             const xpi_nav *first, const xpi_nav *other)
{
    xpi_places rest = *reached;
    if (other->kind == XPI_NAV_UNION) {
        for (size_t i = 0; i < other->part_count; i++)
            rest = xpi_places_except(survey, from, &rest, first, other->parts[i]);
        return rest;
    }
    xpi_places spared = xpi_places_none(survey, NULL);
    if (xpi_nav_stays(first) && xpi_nav_stays(other))
        return xpi_places_avoiding(survey, reached, other, &spared);
    /* Only the document node is known by its type alone. */
    const xpi_nav *relative = from_the_top(survey->arena, other);
    if (!relative && from->kinds == XPI_KIND_DOCUMENT)
        relative = other;
    const xpi_nav *back = relative ? xpi_nav_inverse(survey->arena, relative) : NULL;
    if (!back)
        return rest;
    spared = survey->anywhere;
    spared.kinds &= ~(xpi_kinds)XPI_KIND_DOCUMENT;
    spared.types = survey->schema->usable;
    return xpi_places_avoiding(survey, reached, back, &spared);
}
