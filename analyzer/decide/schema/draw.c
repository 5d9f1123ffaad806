/* From a scaffold to a draft. */
#include "analyzer/decide/schema/scaffold.h"
#include "xpath/formula/values.h"
#include "xpath/model/grammar/complete.h"

typedef struct {
    xpi_scaffold *scaffold;
    xpi_arena *arena;
    xpi_drawing *drawing;
    xpi_map marks; /* by the address of their nodes */
    bool states_values;
    bool has_reference;
    size_t free_ids;  /* ID attributes whose value no fact gives */
    xpi_map literals; /* the names that facts give: NULL for a reference that no ID answers */
} artist;

static const xpi_type_limits *draw_nodes(artist *a)
{
    xpi_mark *root = a->scaffold->root;
    for (xpi_mark *mark = root; mark; mark = xpi_scaffold_following(mark, root)) {
        xpi_node *node = mark->drawn = xpi_node_new(a->arena, mark->kind, mark->name);
        if (mark->parent)
            xpi_node_append(mark->parent->drawn, node);
        xpi_map_insert(a->arena, &a->marks, &node, sizeof(xpi_node *))->value = mark;
        for (size_t i = 0; mark->facts && i < mark->facts->count; i++)
            XPI_PUSH(a->arena, &a->drawing->model.facts,
                     (xpi_fact){mark->facts->items[i].atom, node, mark->facts->items[i].holds});
    }
    xpi_type_limits *limits =
        XPI_NEW_ARRAY(a->arena, xpi_type_limits, xpi_tree_number(root->drawn));
    for (xpi_mark *mark = root; mark; mark = xpi_scaffold_following(mark, root))
        limits[mark->drawn->order] = (xpi_type_limits){mark->types, mark->children};
    return limits;
}

static const xpi_mark *mark_of(const artist *a, const xpi_node *node)
{
    const xpi_map_entry *entry = xpi_map_find(&a->marks, &node, sizeof(xpi_node *));
    return entry ? entry->value : NULL;
}

static const xpi_node_facts *facts_of(const artist *a, const xpi_node *node)
{
    const xpi_mark *mark = mark_of(a, node);
    return mark ? mark->facts : NULL;
}

/* Takes the first of the values that the node's facts allow. */
static bool choose_value(artist *a, xpi_node *node, const char *usual, const char *const *values,
                         size_t count)
{
    const xpi_node_facts *facts = facts_of(a, node);
    if (!facts && !a->states_values && count)
        return true;
    for (size_t i = usual ? 0 : 1; i <= count; i++) {
        const char *value = i ? values[i - 1] : usual;
        if (xpi_facts_fit_value(a->arena, facts, value)) {
            XPI_PUSH(a->arena, &a->drawing->model.facts,
                     (xpi_fact){xpi_atom_for_literal(a->arena, value), node, true});
            return true;
        }
    }
    return false;
}

static void count_ids(artist *a, const xpi_node *attribute, const xpi_attribute_use *use)
{
    bool is_id = use->form == XPI_ATTRIBUTE_ID;
    if (!is_id && !xpi_is_id_reference(use))
        return;
    a->has_reference |= !is_id;
    const xpi_node_facts *facts = facts_of(a, attribute);
    const char *names = NULL;
    for (size_t i = 0; facts && i < facts->count && !names; i++) {
        bool is_equal = false;
        const char *literal = xpi_atom_string_literal(facts->items[i].atom, &is_equal);
        names = is_equal == facts->items[i].holds ? literal : NULL;
    }
    a->free_ids += is_id && !names;
    for (size_t length = 0; names && *names; names += length + (names[length] != '\0')) {
        length = strcspn(names, " ");
        xpi_map_entry *entry = xpi_map_insert(a->arena, &a->literals, names, length);
        entry->value = is_id ? a : entry->value;
    }
}

static bool lacks_id(const artist *a)
{
    size_t wanted = a->has_reference && !a->literals.entries.count;
    for (size_t i = 0; i < a->literals.entries.count; i++)
        wanted += !a->literals.entries.items[i].value;
    return wanted > a->free_ids;
}

static bool choose_values(artist *a, xpi_typed_element element)
{
    static const char *const blanks[] = {" ", "\n", "  "};
    for (xpi_node *at = element.node->first_attribute; at; at = at->next) {
        const xpi_attribute_use *use = xpi_use_of(element.type, at);
        count_ids(a, at, use);
        /* A default is the natural value for an attribute that no query looks at. */
        bool is_chosen =
            use->value_count || (use->default_value && !a->states_values && !mark_of(a, at));
        if (is_chosen && !choose_value(a, at, use->default_value, use->values, use->value_count))
            return false;
    }
    for (xpi_node *child = element.node->first_child; child; child = child->next)
        if (child->kind == XPI_KIND_TEXT && element.type->content != XPI_CONTENT_MIXED &&
            !choose_value(a, child, NULL, blanks, XPI_COUNT_OF(blanks)))
            return false;
    return true;
}

/* The attribute that the scaffold added as an ID takes the name of one. */
static void name_ids(const artist *a)
{
    const xpi_survey *survey = a->scaffold->survey;
    xpi_mark *root = a->scaffold->root;
    for (xpi_mark *mark = root; mark; mark = xpi_scaffold_following(mark, root)) {
        if (!mark->is_id || mark->name.local)
            continue;
        const xpi_element_type *type =
            &survey->schema->types[xpi_types_next(mark->parent->types, survey->words, 0)];
        for (size_t i = 0; i < type->attribute_count; i++)
            if (type->attributes[i].form == XPI_ATTRIBUTE_ID)
                mark->drawn->name = type->attributes[i].name;
    }
}

bool xpi_scaffold_draw(xpi_scaffold *scaffold, bool states_values, xpi_drawing *drawing)
{
    xpi_survey *survey = scaffold->survey;
    artist a = {.scaffold = scaffold,
                .arena = survey->arena,
                .drawing = drawing,
                .states_values = states_values};
    *drawing = (xpi_drawing){0};
    const xpi_type_limits *limits = draw_nodes(&a);
    name_ids(&a);
    drawing->model.root = scaffold->root->drawn;
    xpi_typing typing;
    if (!xpi_complete_typed(a.arena, survey->schema, drawing->model.root, limits, survey->budget,
                            &typing) ||
        !xpi_declare_namespaces(a.arena, survey->schema, &typing))
        return false;
    for (size_t i = 1; i < typing.count; i++)
        if (!choose_values(&a, typing.items[i]))
            return false;
    drawing->lacks_id = lacks_id(&a);
    return true;
}
