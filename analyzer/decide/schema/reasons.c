#include "analyzer/decide/schema/reasons.h"

#include "xpath/base/spelling.h"
#include "xpath/formula/node_words.h"

enum {
    MOST_NAMED = 3,
    MOST_VALUES = 12,
    LONGEST_REASON = 300
};

typedef XPI_VECTOR(const xpi_element_type *) type_list;

/* One type for each declaration, up to a few more than can be named. */
static type_list declarations_of(const xpi_survey *survey, const uint64_t *types, size_t *count)
{
    type_list list = {0};
    xpi_map seen = {0};
    XPI_EACH_MEMBER (index, types, survey->words) {
        const xpi_element_type *type = &survey->schema->types[index];
        if (xpi_map_intern(survey->arena, &seen, type->written, strlen(type->written)) ==
                list.count &&
            list.count <= MOST_NAMED)
            XPI_PUSH(survey->arena, &list, type);
    }
    *count = seen.entries.count;
    if (*count > MOST_NAMED)
        list.count = MOST_NAMED - 1;
    return list;
}

/* Such as `<a>`, `<a> or <b>` or `<a>, <b> or 12 others`. */
static const char *names(const xpi_survey *survey, const uint64_t *types, const char *conjunction)
{
    size_t count = 0;
    type_list list = declarations_of(survey, types, &count);
    xpi_buffer out = {.arena = survey->arena};
    for (size_t i = 0; i < list.count; i++) {
        if (i)
            xpi_append(&out, i + 1 < count ? ", " : conjunction);
        if (list.items[i]->name.local)
            xpi_appendf(&out, "<%s>", list.items[i]->written);
        else
            xpi_append(&out, "the document node");
    }
    if (count > list.count)
        xpi_appendf(&out, "%s%zu others", conjunction, count - list.count);
    return xpi_buffer_text(&out);
}

/* ` (file:line, ...)` for the types that names() lists, or for their attribute if one is given. */
static const char *cited(const xpi_survey *survey, const uint64_t *types, const xpi_name *attribute)
{
    size_t count = 0;
    type_list list = declarations_of(survey, types, &count);
    xpi_buffer out = {.arena = survey->arena};
    for (size_t i = 0; i < list.count; i++) {
        const xpi_attribute_use *use =
            attribute ? xpi_type_attribute(list.items[i], *attribute) : NULL;
        xpi_declared_at place = use ? use->place : list.items[i]->place;
        if (place.file)
            xpi_appendf(&out, "%s%s:%u", out.length ? ", " : " (", place.file, place.line);
    }
    return out.length ? xpi_format(survey->arena, "%s)", xpi_buffer_text(&out)) : "";
}

static bool is_none(const xpi_survey *survey, const uint64_t *types)
{
    return xpi_types_are_none(types, survey->words);
}

static const char *node_words(const xpi_survey *survey, const xpi_places *places)
{
    xpi_node_test leaves = {places->kinds & XPI_KINDS_LEAF, {0}};
    if (leaves.kinds == XPI_KIND_ATTRIBUTE)
        leaves.name = places->attribute;
    if (!leaves.kinds)
        return names(survey, places->types, " or ");
    return is_none(survey, places->types) ? xpi_node_words(survey->arena, leaves) : "the node";
}

/* A schema's default namespace goes without saying. */
static const char *test_words(const xpi_survey *survey, const xpi_node_test *test)
{
    xpi_node_test plain = *test;
    if (test->kinds == XPI_KIND_ELEMENT && test->name.local && !test->name.prefix)
        plain.name.uri = plain.name.uri ? "" : NULL;
    return xpi_node_words(survey->arena, plain);
}

static bool is_few(const xpi_survey *survey, const uint64_t *types)
{
    size_t count = 0;
    declarations_of(survey, types, &count);
    return count <= MOST_NAMED;
}

/* "<a> cannot contain <b> (file:line)" */
static const char *cannot(const xpi_survey *survey, const uint64_t *types, const char *verb,
                          const char *object)
{
    if (!is_few(survey, types))
        return xpi_format(survey->arena, "no element that %s allows here can %s %s",
                          survey->schema->source, verb, object);
    return xpi_format(survey->arena, "%s cannot %s %s%s", names(survey, types, " and "), verb,
                      object, cited(survey, types, NULL));
}

static const char *namespace_words(const xpi_survey *survey, const char *uri)
{
    return *uri ? xpi_format(survey->arena, "the namespace %s", uri) : "no namespace";
}

/* If the holders can contain the `held` one's declaration, but under another default namespace. */
static const char *why_other_namespace(const xpi_survey *survey, const uint64_t *holders,
                                       const xpi_element_type *held)
{
    const xpi_element_type *types = survey->schema->types;
    XPI_EACH_MEMBER (holder, holders, survey->words)
        XPI_EACH_MEMBER (child, types[holder].children, survey->words) {
            const char *uri = types[child].name.uri;
            if (uri && held->name.uri && strcmp(uri, held->name.uri) != 0 &&
                xpi_same_text(types[child].written, held->written))
                return xpi_format(survey->arena, "here, <%s> is in %s, not in %s (%s:%u)",
                                  held->written, namespace_words(survey, uri),
                                  namespace_words(survey, held->name.uri), held->place.file,
                                  held->place.line);
        }
    return NULL;
}

/* Where too many `holders` are to be named, it says where the `held` can be instead. */
static const char *cannot_contain(const xpi_survey *survey, const uint64_t *holders,
                                  const uint64_t *held, const char *words)
{
    size_t count = 0;
    type_list declared = declarations_of(survey, held, &count);
    const char *moved = count == 1 ? why_other_namespace(survey, holders, declared.items[0]) : NULL;
    if (moved)
        return moved;
    if (is_few(survey, holders) || is_none(survey, held) || !is_few(survey, held))
        return cannot(survey, holders, "contain", words);
    uint64_t *homes = xpi_types_new(survey->arena, survey->words);
    XPI_EACH_MEMBER (type, held, survey->words)
        xpi_types_add_all(homes, survey->schema->types[type].parents, survey->words);
    if (is_none(survey, homes))
        return xpi_format(survey->arena, "%s can only be the root element%s",
                          names(survey, held, " or "), cited(survey, held, NULL));
    return xpi_format(survey->arena, "%s cannot be here, but only in %s%s",
                      names(survey, held, " or "), names(survey, homes, " or "),
                      cited(survey, homes, NULL));
}

static const char *suggestion(const xpi_survey *survey, const xpi_speller *speller, bool is_element)
{
    if (!speller->best)
        return "";
    return xpi_format(survey->arena, is_element ? "; did you mean <%s>?" : "; did you mean @%s?",
                      speller->best);
}

/* Of two names that are as close, one that can be a child of `near` is the likelier. */
static const char *why_undeclared(const xpi_survey *survey, const uint64_t *near,
                                  const xpi_node_test *test)
{
    const xpi_schema *schema = survey->schema;
    uint64_t *likely = xpi_types_new(survey->arena, survey->words);
    XPI_EACH_MEMBER (parent, near, survey->words)
        xpi_types_add_all(likely, schema->types[parent].children, survey->words);
    xpi_speller speller = {.word = test->name.local};
    XPI_EACH_MEMBER (type, likely, survey->words)
        xpi_speller_consider(&speller, schema->types[type].name.local);
    for (xpi_type type = 0; type < schema->type_count; type++)
        xpi_speller_consider(&speller, schema->types[type].name.local);
    return xpi_format(survey->arena, "%s is not declared in %s%s", test_words(survey, test),
                      schema->source, suggestion(survey, &speller, true));
}

/* Why no element of a valid document has the name, if none has. */
static const char *why_no_such_element(const xpi_survey *survey, const uint64_t *near,
                                       const xpi_node_test *test)
{
    const xpi_schema *schema = survey->schema;
    if (test->kinds != XPI_KIND_ELEMENT || !is_none(survey, xpi_types_passing(survey, test)))
        return NULL;
    if (!test->name.local)
        return xpi_format(survey->arena, "%s has no element in %s", schema->source,
                          namespace_words(survey, test->name.uri));
    const uint64_t *named = xpi_map_get(&schema->types_by_name, test->name.local);
    if (!named)
        return why_undeclared(survey, near, test);
    const uint64_t *usable = xpi_survey_both(survey, named, schema->usable);
    bool is_usable = !is_none(survey, usable);
    const xpi_element_type *type =
        &schema->types[xpi_types_next(is_usable ? usable : named, survey->words, 0)];
    const char *cause = "has no valid content";
    if (is_usable)
        cause = xpi_format(survey->arena, "is in %s, not in %s",
                           namespace_words(survey, type->name.uri),
                           namespace_words(survey, test->name.uri));
    else if (type->least_size && schema->root_name)
        cause = xpi_format(survey->arena, "cannot occur under the root <%s>", schema->root_name);
    return xpi_format(survey->arena, "<%s> %s (%s:%u)", type->written, cause, type->place.file,
                      type->place.line);
}

static const char *why_no_attribute(const xpi_survey *survey, const uint64_t *owners, xpi_name name)
{
    const xpi_schema *schema = survey->schema;
    const char *words = xpi_node_words(survey->arena, (xpi_node_test){XPI_KIND_ATTRIBUTE, name});
    const uint64_t *declaring =
        name.local ? xpi_map_get(&schema->types_by_attribute, name.local) : NULL;
    if (schema->lacks_ids && declaring && xpi_types_meet(declaring, owners, survey->words))
        return xpi_format(survey->arena,
                          "%s must refer to an ID, and no element of %s can have one", words,
                          schema->source);
    xpi_speller speller = {.word = name.local ? name.local : ""};
    XPI_EACH_MEMBER (owner, owners, survey->words)
        for (size_t i = 0; i < schema->types[owner].attribute_count; i++)
            xpi_speller_consider(&speller, schema->types[owner].attributes[i].name.local);
    bool is_anywhere = xpi_types_within(schema->usable, owners, survey->words);
    return xpi_format(
        survey->arena, "%s%s",
        is_anywhere ? xpi_format(survey->arena, "no element of %s has %s", schema->source, words)
                    : cannot(survey, owners, "have", words),
        suggestion(survey, &speller, false));
}

static const char *form_words(xpi_attribute_form form)
{
    if (form == XPI_ATTRIBUTE_TOKEN || form == XPI_ATTRIBUTE_TOKENS)
        return "must be made of name characters";
    return form == XPI_ATTRIBUTE_TEXT ? "cannot have such a value"
                                      : "must have the form of an XML name";
}

static const char *why_no_value(const xpi_survey *survey, const uint64_t *owners, xpi_name name)
{
    xpi_map values = {0};
    const char *rule = NULL;
    XPI_EACH_MEMBER (owner, owners, survey->words) {
        const xpi_attribute_use *use = xpi_type_attribute(&survey->schema->types[owner], name);
        for (size_t i = 0; i < use->value_count; i++)
            xpi_map_put(survey->arena, &values, use->values[i], NULL);
        if (!use->value_count)
            rule =
                form_words(!rule || rule == form_words(use->form) ? use->form : XPI_ATTRIBUTE_TEXT);
    }
    size_t count = values.entries.count;
    if (!name.local || count > MOST_VALUES || (rule && count))
        rule = form_words(XPI_ATTRIBUTE_TEXT);
    xpi_buffer out = {.arena = survey->arena};
    xpi_append(&out, xpi_node_words(survey->arena, (xpi_node_test){XPI_KIND_ATTRIBUTE, name}));
    if (is_few(survey, owners))
        xpi_appendf(&out, " of %s", names(survey, owners, " or "));
    xpi_appendf(&out, " %s", rule ? rule : "can only be");
    for (size_t i = 0; !rule && i < count; i++)
        xpi_appendf(&out, "%s'%s'",
                    i == 0          ? " "
                    : i + 1 < count ? ", "
                                    : " or ",
                    values.entries.items[i].key);
    xpi_append(&out, cited(survey, owners, &name));
    return xpi_buffer_text(&out);
}

static const char *why_no_content(const xpi_survey *survey, const xpi_places *places)
{
    xpi_buffer out = {.arena = survey->arena};
    size_t count = places->need_count;
    for (size_t i = 0; i < count; i++)
        xpi_appendf(&out, "%s%s", i == 0 ? (count == 2 ? "both " : "") : " and ",
                    names(survey, places->needs[i], " or "));
    uint64_t *banned = xpi_types_new(survey->arena, survey->words);
    XPI_EACH_MEMBER (type, places->types, survey->words)
        xpi_types_add_all(banned, survey->schema->types[type].children, survey->words);
    xpi_types_remove_all(banned, places->children ? places->children : banned, survey->words);
    if (is_none(survey, banned))
        return cannot(survey, places->types, "contain",
                      count ? xpi_buffer_text(&out) : "such text");
    xpi_appendf(&out, "%swithout %s", count ? " " : "", names(survey, banned, " or "));
    return cannot(survey, places->types, count ? "contain" : "be", xpi_buffer_text(&out));
}

static bool can_nest(const xpi_survey *survey, const uint64_t *outer, const uint64_t *inner)
{
    XPI_EACH_MEMBER (type, outer, survey->words)
        if (xpi_types_meet(survey->schema->types[type].descendants, inner, survey->words))
            return true;
    return xpi_types_meet(outer, inner, survey->words);
}

static const char *why_not_within(const xpi_survey *survey, const xpi_places *places)
{
    for (size_t i = 0; i < places->within_count; i++) {
        const uint64_t *a = places->within[i];
        if (!(places->kinds & XPI_KINDS_LEAF) && !is_none(survey, places->types) &&
            !can_nest(survey, a, places->types))
            return cannot(survey, a, "contain",
                          xpi_format(survey->arena, "%s at any depth", node_words(survey, places)));
        for (size_t j = 0; j < i; j++) {
            const uint64_t *b = places->within[j];
            if (!can_nest(survey, a, b) && !can_nest(survey, b, a))
                return xpi_format(
                    survey->arena,
                    "nothing is inside both %s%s and %s%s, as neither can contain the other",
                    names(survey, b, " or "), cited(survey, b, NULL), names(survey, a, " or "),
                    cited(survey, a, NULL));
        }
    }
    return NULL;
}

const char *xpi_why_untidy(const xpi_survey *survey, const xpi_places *places)
{
    xpi_kinds leaves = places->need_count ? 0 : places->kinds & XPI_KINDS_LEAF;
    bool has_types = !is_none(survey, places->types);
    const char *why = why_not_within(survey, places);
    if (why || is_none(survey, places->parents) || (!leaves && !has_types))
        return why;
    if (leaves == XPI_KIND_ATTRIBUTE && !has_types) {
        const uint64_t *owners = xpi_attribute_owners(survey->arena, survey->schema,
                                                      places->parents, places->attribute, NULL);
        if (is_none(survey, owners))
            return why_no_attribute(survey, places->parents, places->attribute);
        bool is_by_value =
            is_none(survey, xpi_attribute_owners(survey->arena, survey->schema, owners,
                                                 places->attribute, places->facts));
        return is_by_value ? why_no_value(survey, owners, places->attribute) : NULL;
    }
    /* Each cause is tried without the others, so that the one that is named is enough. */
    xpi_survey quiet = *survey;
    quiet.explains = false;
    xpi_places by_content = *places;
    by_content.parents = by_content.ancestors = survey->anywhere.types;
    by_content.within_count = 0;
    if (!leaves && !xpi_places_tidy(&quiet, by_content).kinds)
        return why_no_content(survey, places);
    xpi_places by_parent = {.kinds = leaves,
                            .types = places->types,
                            .parents = places->parents,
                            .ancestors = survey->anywhere.types,
                            .facts = has_types ? NULL : places->facts};
    if (xpi_places_tidy(&quiet, by_parent).kinds)
        return NULL;
    return cannot_contain(survey, places->parents, leaves ? survey->top.parents : places->types,
                          leaves == XPI_KIND_TEXT && places->facts ? "such text"
                                                                   : node_words(survey, places));
}

static bool can_contain(const xpi_survey *survey, const uint64_t *holders, const uint64_t *held)
{
    XPI_EACH_MEMBER (type, holders, survey->words)
        if (xpi_types_meet(survey->schema->types[type].children, held, survey->words))
            return true;
    return false;
}

static bool is_misplaced(const xpi_survey *survey, const xpi_places *node, const xpi_places *place)
{
    return node->kinds == XPI_KIND_ELEMENT && is_few(survey, node->types) &&
           !is_none(survey, place->parents) && !can_contain(survey, place->parents, node->types);
}

const char *xpi_why_apart(const xpi_survey *survey, const xpi_places *a, const xpi_places *b)
{
    if (is_misplaced(survey, a, b))
        return cannot_contain(survey, b->parents, a->types, node_words(survey, a));
    if (is_misplaced(survey, b, a))
        return cannot_contain(survey, a->parents, b->types, node_words(survey, b));
    if (!((a->kinds | b->kinds) & XPI_KINDS_LEAF) &&
        !xpi_types_meet(a->types, b->types, survey->words))
        return xpi_format(survey->arena, "the node is %s%s in one case and %s%s in the other",
                          node_words(survey, a), cited(survey, a->types, NULL),
                          node_words(survey, b), cited(survey, b->types, NULL));
    if (xpi_types_meet(a->parents, b->parents, survey->words) || is_none(survey, a->parents) ||
        is_none(survey, b->parents))
        return NULL;
    /* Where either has many parents, tidying can say more. */
    if (!is_few(survey, a->parents) || !is_few(survey, b->parents))
        return NULL;
    return xpi_format(survey->arena, "the node's parent is %s%s in one case and %s%s in the other",
                      names(survey, a->parents, " or "), cited(survey, a->parents, NULL),
                      names(survey, b->parents, " or "), cited(survey, b->parents, NULL));
}

static const char *why_not_above(const xpi_survey *survey, const xpi_places *from, xpi_axis axis,
                                 const xpi_node_test *test)
{
    bool is_parent = axis == XPI_AXIS_PARENT;
    const uint64_t *wanted = xpi_types_passing(survey, test);
    bool is_possible = from->kinds & XPI_KIND_ATTRIBUTE || is_none(survey, wanted);
    XPI_EACH_MEMBER (index, wanted, survey->words) {
        const xpi_element_type *type = &survey->schema->types[index];
        is_possible |= from->kinds & XPI_KINDS_LEAF && type->content != XPI_CONTENT_EMPTY;
        is_possible |= xpi_types_meet(is_parent ? type->children : type->descendants, from->types,
                                      survey->words);
    }
    if (!is_possible)
        return cannot(survey, wanted, "contain",
                      from->kinds & XPI_KINDS_LEAF
                          ? "anything"
                          : xpi_format(survey->arena, "%s%s", node_words(survey, from),
                                       is_parent ? "" : " at any depth"));
    xpi_places inside = *from;
    xpi_survey_demand(survey, inside.within, &inside.within_count, wanted);
    const char *why = is_none(survey, wanted) || xpi_types_have(wanted, survey->document)
                          ? NULL
                          : why_not_within(survey, &inside);
    if (why)
        return why;
    const uint64_t *found = is_parent ? from->parents : from->ancestors;
    if (is_none(survey, found))
        return NULL;
    return xpi_format(survey->arena, "here, %s of %s can only be %s%s",
                      is_parent ? "the parent" : "an ancestor", node_words(survey, from),
                      names(survey, found, " or "), cited(survey, found, NULL));
}

static const char *why_not_beside(const xpi_survey *survey, const xpi_places *from, bool forward,
                                  const xpi_node_test *test)
{
    if (from->kinds != XPI_KIND_ELEMENT)
        return NULL;
    const uint64_t *wanted = xpi_types_passing(survey, test);
    bool is_held = can_contain(survey, from->parents, wanted);
    const char *words = test_words(survey, test);
    if (is_held && xpi_types_within(wanted, from->types, survey->words))
        words = xpi_format(survey->arena, "more than one %s", words);
    else if (is_held)
        words = xpi_format(survey->arena, "%s %s %s", words, forward ? "after" : "before",
                           node_words(survey, from));
    return cannot_contain(survey, from->parents, is_held ? survey->top.parents : wanted, words);
}

static const char *why_not_child(const xpi_survey *survey, const xpi_places *from,
                                 const xpi_node_test *test)
{
    const uint64_t *wanted = xpi_types_passing(survey, test);
    if (can_contain(survey, from->types, wanted))
        return NULL;
    if (from->kinds == XPI_KIND_DOCUMENT && test->kinds == XPI_KIND_ELEMENT)
        return survey->schema->root_name
                   ? xpi_format(survey->arena, "the root element is <%s>, not %s",
                                survey->schema->root_name, test_words(survey, test))
                   : xpi_format(survey->arena, "as the root, %s cannot declare its namespace%s",
                                test_words(survey, test), cited(survey, wanted, NULL));
    return cannot_contain(survey, from->types, wanted,
                          test->kinds == XPI_KINDS_CHILD ? "anything" : test_words(survey, test));
}

const char *xpi_why_no_step(const xpi_survey *survey, const xpi_places *from, xpi_axis axis,
                            const xpi_node_test *test)
{
    const char *why =
        why_no_such_element(survey, axis == XPI_AXIS_CHILD ? from->types : from->parents, test);
    if (why)
        return why;
    if (axis == XPI_AXIS_PARENT || axis == XPI_AXIS_ANCESTOR)
        return why_not_above(survey, from, axis, test);
    if (axis == XPI_AXIS_FOLLOWING_SIBLING || axis == XPI_AXIS_PRECEDING_SIBLING)
        return why_not_beside(survey, from, axis == XPI_AXIS_FOLLOWING_SIBLING, test);
    if (axis == XPI_AXIS_FOLLOWING || axis == XPI_AXIS_PRECEDING)
        return xpi_format(survey->arena, "%s lets %s come nowhere %s %s", survey->schema->source,
                          test_words(survey, test), axis == XPI_AXIS_FOLLOWING ? "after" : "before",
                          node_words(survey, from));
    if (is_none(survey, from->types) ||
        (axis == XPI_AXIS_SELF && test->kinds == XPI_KIND_ATTRIBUTE))
        return NULL;
    if (axis == XPI_AXIS_SELF && test->kinds == XPI_KIND_ELEMENT &&
        !is_none(survey, from->parents) && xpi_types_count(from->types, survey->words) > 1)
        return why_not_child(
            survey, &(xpi_places){.kinds = XPI_KIND_ELEMENT, .types = from->parents}, test);
    if (axis == XPI_AXIS_SELF)
        return xpi_format(survey->arena, "the node can only be %s%s", node_words(survey, from),
                          cited(survey, from->parents, NULL));
    if (axis == XPI_AXIS_DESCENDANT)
        return cannot(survey, from->types, "contain",
                      xpi_format(survey->arena, "%s at any depth", test_words(survey, test)));
    return axis == XPI_AXIS_CHILD ? why_not_child(survey, from, test) : NULL;
}

const char *xpi_why_always(const xpi_survey *survey, const xpi_places *from, xpi_axis axis,
                           const xpi_node_test *test)
{
    if (!survey->explains)
        return NULL;
    const char *subject = node_words(survey, from);
    const char *words = test_words(survey, test);
    if (axis == XPI_AXIS_SELF)
        return xpi_format(survey->arena, "the node can only be %s%s", subject,
                          cited(survey, from->parents, NULL));
    if (axis == XPI_AXIS_PARENT || axis == XPI_AXIS_ANCESTOR)
        return xpi_format(survey->arena, "here, %s is always %s %s%s", subject,
                          axis == XPI_AXIS_PARENT ? "a child of" : "inside", words,
                          cited(survey, from->parents, NULL));
    if (axis == XPI_AXIS_ATTRIBUTE)
        return xpi_format(survey->arena, "%s always has %s, which is required or has a default%s",
                          subject, words, cited(survey, from->types, &test->name));
    if (axis == XPI_AXIS_CHILD && (from->need_count || from->children)) {
        xpi_places limited = *from;
        limited.children =
            xpi_survey_without(survey, from->children ? from->children : survey->schema->usable,
                               xpi_types_passing(survey, test));
        return why_no_content(survey, &limited);
    }
    return xpi_format(survey->arena, "%s must contain %s%s%s", subject, words,
                      axis == XPI_AXIS_CHILD ? "" : " at some depth",
                      cited(survey, from->types, NULL));
}

const char *xpi_why_covered(const xpi_survey *survey, const xpi_places *places)
{
    if (!survey->explains || places->kinds != XPI_KIND_ELEMENT || !is_few(survey, places->types))
        return NULL;
    return xpi_format(survey->arena, "every such %s%s in %s%s is covered",
                      node_words(survey, places), cited(survey, places->types, NULL),
                      names(survey, places->parents, " or "), cited(survey, places->parents, NULL));
}

const char *xpi_why_neither(const xpi_survey *survey, const char *one, const char *other)
{
    if (!one || !other)
        return one ? one : other;
    if (strstr(one, other) || strlen(one) > LONGEST_REASON)
        return one;
    bool is_asking = one[strlen(one) - 1] == '?';
    return xpi_format(survey->arena, "%s, and %s", is_asking ? other : one,
                      is_asking ? one : other);
}
