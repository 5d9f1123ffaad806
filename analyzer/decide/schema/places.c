#include "analyzer/decide/schema/places.h"

#include "analyzer/decide/schema/reasons.h"

enum {
    MAX_DEPTH = 120
};

bool xpi_survey_enter(xpi_survey *survey)
{
    bool has_room = survey->depth < MAX_DEPTH && xpi_budget_spend(survey->budget, 20);
    survey->depth += has_room;
    return has_room;
}

uint64_t *xpi_survey_both(const xpi_survey *survey, const uint64_t *a, const uint64_t *b)
{
    uint64_t *set = xpi_types_copy(survey->arena, a, survey->words);
    xpi_types_keep(set, b, survey->words);
    return set;
}

uint64_t *xpi_survey_either(const xpi_survey *survey, const uint64_t *a, const uint64_t *b)
{
    uint64_t *set = xpi_types_copy(survey->arena, a, survey->words);
    xpi_types_add_all(set, b, survey->words);
    return set;
}

uint64_t *xpi_survey_without(const xpi_survey *survey, const uint64_t *a, const uint64_t *b)
{
    uint64_t *set = xpi_types_copy(survey->arena, a, survey->words);
    xpi_types_remove_all(set, b, survey->words);
    return set;
}

uint64_t *xpi_types_passing(const xpi_survey *survey, const xpi_node_test *test)
{
    uint64_t *set = test->kinds & XPI_KIND_ELEMENT
                        ? xpi_schema_types_named(survey->arena, survey->schema, test->name)
                        : xpi_types_new(survey->arena, survey->words);
    if (test->kinds & XPI_KIND_DOCUMENT)
        xpi_types_add(set, survey->document);
    return set;
}

uint64_t *xpi_types_surely_passing(const xpi_survey *survey, const xpi_node_test *test)
{
    uint64_t *set = xpi_types_passing(survey, test);
    if (!test->name.uri)
        return set;
    XPI_EACH_MEMBER (type, set, survey->words)
        if (!survey->schema->types[type].name.uri)
            xpi_types_remove(set, type);
    return set;
}

void xpi_survey_begin(xpi_survey *survey, xpi_arena *arena, const xpi_schema *schema,
                      xpi_budget *budget)
{
    *survey = (xpi_survey){.arena = arena,
                           .schema = schema,
                           .words = schema->words,
                           .document = schema->type_count,
                           .budget = budget};
    const uint64_t *none = xpi_types_new(arena, schema->words);
    const uint64_t *top = xpi_types_passing(survey, &(xpi_node_test){.kinds = XPI_KIND_DOCUMENT});
    const uint64_t *all = xpi_survey_either(survey, schema->usable, top);
    survey->top =
        (xpi_places){.kinds = XPI_KIND_DOCUMENT, .types = top, .parents = none, .ancestors = none};
    survey->anywhere =
        (xpi_places){.kinds = XPI_KINDS_MODELLED, .types = all, .parents = all, .ancestors = all};
    survey->start = survey->anywhere;
}

xpi_places xpi_places_none(const xpi_survey *survey, const char *why)
{
    const uint64_t *none = survey->top.parents;
    return (xpi_places){.types = none, .parents = none, .ancestors = none, .why = why};
}

static void charge_for(const xpi_survey *survey, const uint64_t *set)
{
    xpi_budget_spend(survey->budget, (int64_t)((4 + xpi_types_count(set, survey->words)) *
                                               (4 + survey->words) / 8));
}

/* The types that a line of `ancestors` can lead down to, and that are among them. */
static const uint64_t *connected(const xpi_survey *survey, const uint64_t *ancestors)
{
    if (xpi_types_within(survey->anywhere.types, ancestors, survey->words))
        return ancestors;
    uint64_t *found = xpi_survey_both(survey, survey->top.types, ancestors);
    uint64_t *done = xpi_types_new(survey->arena, survey->words);
    while (!xpi_types_within(found, done, survey->words)) {
        XPI_EACH_MEMBER (type, found, survey->words) {
            if (xpi_types_have(done, type))
                continue;
            xpi_types_add(done, type);
            const uint64_t *children = survey->schema->types[type].children;
            for (size_t i = 0; i < survey->words; i++)
                found[i] |= children[i] & ancestors[i];
        }
    }
    charge_for(survey, found);
    return found;
}

static bool can_hold_text(const xpi_survey *survey, const xpi_element_type *type)
{
    XPI_EACH_MEMBER (below, type->descendants, survey->words)
        if (survey->schema->types[below].content == XPI_CONTENT_MIXED)
            return true;
    return type->content == XPI_CONTENT_MIXED;
}

static bool meets_needs(const xpi_survey *survey, const xpi_places *places,
                        const xpi_element_type *type)
{
    for (size_t i = 0; i < places->need_count; i++)
        if (!xpi_types_meet(type->children, places->needs[i], survey->words))
            return false;
    bool is_limited =
        places->children && !xpi_types_within(type->children, places->children, survey->words);
    if (!is_limited && places->need_count < 2)
        return true;
    xpi_budget_spend(survey->budget, 10 + 4 * (int64_t)type->edge_count);
    return xpi_content_holds_all(survey->arena, type,
                                 is_limited ? places->children : type->children, survey->words,
                                 places->needs, places->need_count);
}

static void narrow_by_content(const xpi_survey *survey, const xpi_places *places, uint64_t *types)
{
    bool needs_text = !xpi_facts_fit_blank(survey->arena, places->facts);
    if (!needs_text && !places->children && !places->need_count)
        return;
    XPI_EACH_MEMBER (index, types, survey->words) {
        const xpi_element_type *type = &survey->schema->types[index];
        if (!meets_needs(survey, places, type) || (needs_text && !can_hold_text(survey, type)))
            xpi_types_remove(types, index);
    }
}

/* Adds to `parents` those of the candidates that can hold one of the leaves; returns which. */
static xpi_kinds find_leaf_parents(const xpi_survey *survey, const xpi_places *places,
                                   const uint64_t *candidates, uint64_t *parents)
{
    xpi_kinds wanted = places->need_count ? 0 : places->kinds & XPI_KINDS_LEAF;
    xpi_kinds found = 0;
    if (wanted & XPI_KIND_ATTRIBUTE) {
        const uint64_t *owners = xpi_attribute_owners(survey->arena, survey->schema, candidates,
                                                      places->attribute, places->facts);
        xpi_types_add_all(parents, owners, survey->words);
        found |= xpi_types_are_none(owners, survey->words) ? 0 : XPI_KIND_ATTRIBUTE;
    }
    if (!(wanted & XPI_KINDS_CHILD))
        return found;
    bool may_be_blank = xpi_facts_fit_blank(survey->arena, places->facts);
    XPI_EACH_MEMBER (type, candidates, survey->words) {
        xpi_kinds held = 0;
        if (xpi_type_holds_leaf(survey->schema, type, XPI_KIND_TEXT, may_be_blank))
            held |= XPI_KIND_TEXT;
        if (xpi_type_holds_leaf(survey->schema, type, XPI_KIND_COMMENT, true))
            held |= XPI_KIND_COMMENT | XPI_KIND_PI;
        if (held & wanted)
            xpi_types_add(parents, type);
        found |= held & wanted;
    }
    return found;
}

xpi_places xpi_places_tidy(xpi_survey *survey, xpi_places places)
{
    size_t words = survey->words;
    const uint64_t *line = connected(survey, places.ancestors);
    const uint64_t *candidates = xpi_survey_both(survey, places.parents, line);
    uint64_t *types = xpi_types_copy(survey->arena, places.types, words);
    narrow_by_content(survey, &places, types);

    uint64_t *parents = xpi_types_new(survey->arena, words);
    xpi_kinds kinds = find_leaf_parents(survey, &places, candidates, parents);
    uint64_t *hosted = xpi_types_copy(survey->arena, survey->top.types, words);
    uint64_t *ancestors = xpi_types_copy(survey->arena, survey->top.types, words);
    XPI_EACH_MEMBER (index, candidates, words) {
        const xpi_element_type *parent = &survey->schema->types[index];
        if (xpi_types_meet(parent->children, types, words)) {
            xpi_types_add(parents, index);
            xpi_types_add_all(hosted, parent->children, words);
            kinds |= XPI_KIND_ELEMENT;
        }
        if (xpi_types_have(parents, index))
            xpi_types_add_all(ancestors, parent->ancestors, words);
    }
    charge_for(survey, candidates);
    charge_for(survey, types);
    xpi_types_keep(types, hosted, words);
    xpi_types_add_all(ancestors, parents, words);
    xpi_types_keep(ancestors, line, words);
    kinds |= xpi_types_have(types, survey->document) ? XPI_KIND_DOCUMENT : 0;
    for (size_t i = 0; i < places.within_count; i++)
        kinds = xpi_types_meet(places.within[i], ancestors, words) ? kinds : 0;
    if (!kinds)
        return xpi_places_none(survey, survey->explains ? xpi_why_untidy(survey, &places) : NULL);
    places.kinds = kinds;
    places.types = types;
    places.parents = parents;
    places.ancestors = ancestors;
    return places;
}

static const char *common_text(const char *a, const char *b)
{
    return xpi_same_text(a, b) ? a : NULL;
}

xpi_places xpi_places_join(xpi_survey *survey, const xpi_places *a, const xpi_places *b)
{
    if (!a->kinds && !b->kinds)
        return xpi_places_none(survey, xpi_why_neither(survey, a->why, b->why));
    if (!a->kinds || !b->kinds)
        return a->kinds ? *a : *b;
    xpi_places joined = {.kinds = a->kinds | b->kinds,
                         .types = xpi_survey_either(survey, a->types, b->types),
                         .parents = xpi_survey_either(survey, a->parents, b->parents),
                         .ancestors = xpi_survey_either(survey, a->ancestors, b->ancestors),
                         .attribute = a->kinds & XPI_KIND_ATTRIBUTE ? a->attribute : b->attribute,
                         .facts = a->facts == b->facts ? a->facts : NULL};
    if (a->kinds & b->kinds & XPI_KIND_ATTRIBUTE)
        joined.attribute = (xpi_name){.uri = common_text(a->attribute.uri, b->attribute.uri),
                                      .local = common_text(a->attribute.local, b->attribute.local)};
    if (a->children && b->children)
        joined.children = xpi_survey_either(survey, a->children, b->children);
    if (a->need_count && b->need_count)
        joined.needs[joined.need_count++] =
            xpi_survey_either(survey, a->needs[a->need_count - 1], b->needs[b->need_count - 1]);
    if (a->within_count && b->within_count)
        joined.within[joined.within_count++] = xpi_survey_either(
            survey, a->within[a->within_count - 1], b->within[b->within_count - 1]);
    return joined;
}

void xpi_survey_demand(const xpi_survey *survey, const uint64_t **list, size_t *count,
                       const uint64_t *types)
{
    for (size_t i = 0; i < *count; i++)
        if (xpi_types_within(list[i], types, survey->words))
            return;
    if (*count == XPI_MAX_UNORDERED)
        memmove(list, list + 1, --*count * sizeof *list);
    list[(*count)++] = types;
}

xpi_places xpi_places_meet(xpi_survey *survey, const xpi_places *a, const xpi_places *b)
{
    if (!a->kinds || !b->kinds)
        return a->kinds ? *b : *a;
    xpi_places met = *a;
    xpi_node_test leaves = xpi_node_test_meet((xpi_node_test){XPI_KIND_ATTRIBUTE, a->attribute},
                                              (xpi_node_test){XPI_KIND_ATTRIBUTE, b->attribute});
    met.kinds &= b->kinds & (leaves.kinds | ~(xpi_kinds)XPI_KIND_ATTRIBUTE);
    met.attribute = leaves.name;
    met.types = xpi_survey_both(survey, a->types, b->types);
    met.parents = xpi_survey_both(survey, a->parents, b->parents);
    met.ancestors = xpi_survey_both(survey, a->ancestors, b->ancestors);
    if (b->children)
        met.children =
            a->children ? xpi_survey_both(survey, a->children, b->children) : b->children;
    for (size_t i = 0; i < b->need_count; i++)
        xpi_survey_demand(survey, met.needs, &met.need_count, b->needs[i]);
    for (size_t i = 0; i < b->within_count; i++)
        xpi_survey_demand(survey, met.within, &met.within_count, b->within[i]);
    for (size_t i = 0; b->facts && b->facts != a->facts && i < b->facts->count; i++)
        if (!(met.facts = xpi_facts_with(survey->arena, met.facts, b->facts->items[i])))
            return xpi_places_none(survey, NULL);
    met = xpi_places_tidy(survey, met);
    const char *why = !met.kinds && survey->explains ? xpi_why_apart(survey, a, b) : NULL;
    if (why)
        met.why = why;
    return met;
}
