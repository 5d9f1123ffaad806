#include "analyzer/decide/schema/scaffold.h"

enum {
    LONGEST_GAP = 40,
    CHANGED_LEVELS = 3
};

void xpi_scaffold_begin(xpi_scaffold *scaffold, xpi_survey *survey)
{
    *scaffold = (xpi_scaffold){.survey = survey, .root = XPI_NEW(survey->arena, xpi_mark)};
    *scaffold->root = (xpi_mark){.kind = XPI_KIND_DOCUMENT, .types = survey->top.types};
}

size_t xpi_scaffold_first_choice(xpi_scaffold *scaffold, size_t count)
{
    if (!scaffold->dice)
        return 0;
    scaffold->dice = xpi_hash(&scaffold->dice, sizeof scaffold->dice) | 1;
    return (size_t)((scaffold->dice >> 32) * count >> 32);
}

xpi_mark *xpi_scaffold_edit_node(xpi_scaffold *scaffold, xpi_mark *node)
{
    XPI_PUSH(scaffold->survey->arena, &scaffold->edits, (xpi_scaffold_edit){node, *node});
    return node;
}

void xpi_scaffold_undo(xpi_scaffold *scaffold, size_t edit_count)
{
    while (scaffold->edits.count > edit_count) {
        const xpi_scaffold_edit *edit = &scaffold->edits.items[--scaffold->edits.count];
        *edit->node = edit->before;
    }
}

xpi_mark *xpi_scaffold_add(xpi_scaffold *scaffold, xpi_mark *parent, xpi_mark *previous,
                           xpi_kind kind)
{
    xpi_mark **link = previous ? &xpi_scaffold_edit_node(scaffold, previous)->next
                               : &xpi_scaffold_edit_node(scaffold, parent)->first_child;
    xpi_mark *node = XPI_NEW(scaffold->survey->arena, xpi_mark);
    *node = (xpi_mark){.kind = kind, .parent = parent, .next = *link};
    if (kind == XPI_KIND_ELEMENT)
        node->types = scaffold->survey->schema->usable;

    return *link = node;
}

xpi_mark *xpi_scaffold_split(xpi_scaffold *scaffold, xpi_mark *node, bool gap_above, bool gap_below)
{
    xpi_mark *previous = NULL;
    for (xpi_mark *at = node->parent->first_child; at != node; at = at->next)
        previous = at;
    xpi_mark *between = xpi_scaffold_add(scaffold, node->parent, previous, XPI_KIND_ELEMENT);
    between->next = node->next;
    between->first_child = node;
    between->has_gap = gap_above;
    xpi_scaffold_edit_node(scaffold, node);
    node->parent = between;
    node->next = NULL;
    node->has_gap = gap_below;
    return between;
}

/* The types that the child of `node->parent` on the way to this element can have. */
static const uint64_t *branch_types(const xpi_survey *survey, const xpi_mark *node)
{
    if (!node->has_gap)
        return node->types;
    uint64_t *types = xpi_types_new(survey->arena, survey->words);
    XPI_EACH_MEMBER (type, node->types, survey->words)
        xpi_types_add_all(types, survey->schema->types[type].ancestors, survey->words);
    if (node->ancestors)
        xpi_types_keep(types, node->ancestors, survey->words);
    xpi_types_add_all(types, node->types, survey->words);
    xpi_budget_spend(survey->budget, (int64_t)xpi_types_count(node->types, survey->words));
    return types;
}

static bool has_id(const xpi_element_type *type)
{
    for (size_t i = 0; i < type->attribute_count; i++)
        if (type->attributes[i].form == XPI_ATTRIBUTE_ID)
            return true;
    return false;
}

static void keep_holders(const xpi_scaffold *scaffold, const xpi_mark *leaf, uint64_t *types)
{
    const xpi_survey *survey = scaffold->survey;
    if (leaf->kind == XPI_KIND_ATTRIBUTE)
        xpi_types_keep(
            types,
            xpi_attribute_owners(survey->arena, survey->schema, types, leaf->name, leaf->facts),
            survey->words);
    /* Text is part of the value of every element above it. */
    bool may_be_blank = true;
    for (const xpi_mark *node = leaf; node && leaf->kind == XPI_KIND_TEXT; node = node->parent)
        may_be_blank &= xpi_facts_fit_blank(survey->arena, node->facts);
    XPI_EACH_MEMBER (type, types, survey->words)
        if (leaf->kind == XPI_KIND_ATTRIBUTE
                ? leaf->is_id && !has_id(&survey->schema->types[type])
                : !xpi_type_holds_leaf(survey->schema, type, leaf->kind, may_be_blank))
            xpi_types_remove(types, type);
}

static void keep_embedding(const xpi_survey *survey, const xpi_mark *node,
                           const uint64_t *const *wanted, size_t count, uint64_t *types)
{
    XPI_EACH_MEMBER (index, types, survey->words) {
        const xpi_element_type *type = &survey->schema->types[index];
        bool fits = true;
        for (size_t i = 0; i < count && fits; i++)
            fits = xpi_types_meet(type->children, wanted[i], survey->words);
        xpi_budget_spend(survey->budget, 1);
        if (fits && (count > 1 || node->children)) {
            xpi_budget_spend(survey->budget, (int64_t)((count + 1) * (3 + type->edge_count)));
            fits = xpi_content_embeds(survey->arena, type,
                                      node->children ? node->children : type->children,
                                      survey->words, wanted, count);
        }
        if (!fits)
            xpi_types_remove(types, index);
    }
}

static const uint64_t *tighter(const xpi_survey *survey, const uint64_t *limit,
                               const uint64_t *more)
{
    if (!more || (limit && xpi_types_within(limit, more, survey->words)))
        return limit;
    return limit ? xpi_survey_both(survey, limit, more) : more;
}

/* Narrows an element or the document by its children. Returns whether that changed it. */
static bool narrow(xpi_scaffold *scaffold, xpi_mark *node)
{
    const xpi_survey *survey = scaffold->survey;
    uint64_t *types = xpi_types_copy(survey->arena, node->types, survey->words);
    const uint64_t *ancestors = node->ancestors;
    XPI_VECTOR(const uint64_t *) wanted = {0};
    for (const xpi_mark *child = node->first_child; child; child = child->next) {
        xpi_budget_spend(survey->budget, 20);
        ancestors = tighter(survey, ancestors, child->ancestors);
        if (child->ancestors)
            xpi_types_keep(types, child->ancestors, survey->words);
        if (child->parents && !child->has_gap)
            xpi_types_keep(types, child->parents, survey->words);
        if (child->kind == XPI_KIND_ELEMENT)
            XPI_PUSH(survey->arena, &wanted, branch_types(survey, child));
        else
            keep_holders(scaffold, child, types);
    }
    if (wanted.count || node->children)
        keep_embedding(survey, node, wanted.items, wanted.count, types);
    if (ancestors == node->ancestors && xpi_types_within(node->types, types, survey->words))
        return false;
    xpi_scaffold_edit_node(scaffold, node)->types = types;
    node->ancestors = ancestors;
    return true;
}

bool xpi_scaffold_propagate(xpi_scaffold *scaffold, xpi_mark *node)
{
    for (unsigned level = 1; node; node = node->parent, level++) {
        if (!node->types)
            continue;
        bool is_changed = narrow(scaffold, node);
        if (xpi_types_are_none(node->types, scaffold->survey->words))
            return false;
        if (!is_changed && level >= CHANGED_LEVELS)
            break;
    }
    return xpi_budget_spend(scaffold->survey->budget, 10);
}

bool xpi_scaffold_require(xpi_scaffold *scaffold, xpi_mark *node, const xpi_node_test *test)
{
    xpi_node_test both = xpi_node_test_meet((xpi_node_test){node->kind, node->name}, *test);
    if (!both.kinds)
        return false;
    xpi_scaffold_edit_node(scaffold, node)->name = both.name;
    if (node->kind == XPI_KIND_ELEMENT)
        node->types = xpi_survey_both(scaffold->survey, node->types,
                                      xpi_types_passing(scaffold->survey, test));
    return xpi_scaffold_propagate(scaffold, node);
}

xpi_places xpi_scaffold_places(const xpi_scaffold *scaffold, const xpi_mark *node)
{
    xpi_survey *survey = scaffold->survey;
    if (node->kind == XPI_KIND_DOCUMENT)
        return survey->top;
    xpi_places places = survey->anywhere;
    places.kinds = node->kind;
    places.types = node->types ? node->types : survey->top.parents;
    places.attribute = node->name;
    places.facts = node->facts;
    return places;
}

bool xpi_scaffold_confine(xpi_scaffold *scaffold, xpi_mark *node, const xpi_places *places)
{
    const xpi_survey *survey = scaffold->survey;
    if (!(places->kinds & node->kind))
        return false;
    xpi_scaffold_edit_node(scaffold, node);
    if (node->types)
        node->types = tighter(survey, node->types, places->types);
    node->children = tighter(survey, node->children, places->children);
    node->parents = tighter(survey, node->parents, places->parents);
    node->ancestors = tighter(survey, node->ancestors, places->ancestors);
    return xpi_scaffold_propagate(scaffold, node);
}

xpi_mark *xpi_scaffold_following(const xpi_mark *node, const xpi_mark *top)
{
    if (node->first_child)
        return node->first_child;
    for (; node != top; node = node->parent)
        if (node->next)
            return node->next;
    return NULL;
}

/* With dice, leaves an element a random part of its types, so that drafts differ. */
static void vary(xpi_scaffold *scaffold, xpi_mark *node)
{
    const xpi_survey *survey = scaffold->survey;
    if (!scaffold->dice || !node->types || xpi_types_count(node->types, survey->words) < 2)
        return;
    uint64_t *types = xpi_types_copy(survey->arena, node->types, survey->words);
    XPI_EACH_MEMBER (type, types, survey->words)
        if (xpi_scaffold_first_choice(scaffold, 2))
            xpi_types_remove(types, type);
    size_t state = scaffold->edits.count;
    xpi_scaffold_edit_node(scaffold, node)->types = types;
    if (!xpi_scaffold_propagate(scaffold, node))
        xpi_scaffold_undo(scaffold, state);
}

/* Each round leaves one more element directly above the last, and tries to end the gap there. */
static bool close_gap(xpi_scaffold *scaffold, xpi_mark *node)
{
    for (unsigned length = 0; length < LONGEST_GAP; length++) {
        size_t state = scaffold->edits.count;
        xpi_scaffold_edit_node(scaffold, node)->has_gap = false;
        if (xpi_scaffold_propagate(scaffold, node->parent))
            return true;
        xpi_scaffold_undo(scaffold, state);
        node = xpi_scaffold_split(scaffold, node, true, false);
        if (!xpi_scaffold_propagate(scaffold, node))
            return false;
        vary(scaffold, node);
    }
    return false;
}

bool xpi_scaffold_close_gaps(xpi_scaffold *scaffold)
{
    for (xpi_mark *node = scaffold->root; node;
         node = xpi_scaffold_following(node, scaffold->root)) {
        vary(scaffold, node);
        if (node->has_gap && !close_gap(scaffold, node))
            return false;
    }
    return true;
}
