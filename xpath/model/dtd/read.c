/* A DTD declares names as they are written, so one declaration gives a type for each default
 * namespace that can be in scope on it: XHTML's <p> is in a namespace only under <html>. */
#include "xpath/base/spelling.h"
#include "xpath/model/dtd.h"
#include "xpath/model/dtd/attributes.h"
#include "xpath/model/grammar/build.h"

#include <libxml/entities.h>

enum {
    MAX_MOVES = 4 * 1000 * 1000
};

typedef struct variant {
    const char *scope; /* the default namespace on the element; NULL if a document chooses it */
    xpi_type type;
    const struct variant *next;
} variant;

typedef struct {
    const xmlElement *element;
    const char *written;
    const xpi_attribute_list *attributes;
    const variant *variants;
} declaration;

typedef struct {
    const declaration *declared;
    const char *scope;
} type_origin;

typedef struct {
    xpi_arena *arena, *scratch;
    xpi_schema *schema;
    xpi_dtd_attributes attributes;
    xpi_map declarations; /* by the name as written */
    XPI_VECTOR(type_origin) origins;
    XPI_VECTOR(xpi_draft_automaton) contents;
    size_t move_count;
} reader;

static const char *written_name(xpi_arena *arena, const xmlChar *prefix, const xmlChar *name)
{
    return prefix ? xpi_format(arena, "%s:%s", prefix, name) : (const char *)name;
}

static void read_declarations(reader *r, const xmlDtd *dtd)
{
    static const xpi_attribute_list none = {0};
    XPI_VECTOR(const char *) entities = {0};
    xpi_dtd_read_attributes(&r->attributes, dtd);
    for (const xmlNode *node = dtd->children; node; node = node->next) {
        if (node->type == XML_ENTITY_DECL &&
            ((const xmlEntity *)node)->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY)
            XPI_PUSH(r->arena, &entities, (const char *)node->name);
        if (node->type != XML_ELEMENT_DECL)
            continue;
        declaration *declared = XPI_NEW(r->scratch, declaration);
        declared->element = (const xmlElement *)node;
        declared->written = written_name(r->arena, declared->element->prefix, node->name);
        declared->attributes = xpi_map_get(&r->attributes.lists, declared->written);
        if (!declared->attributes)
            declared->attributes = &none;
        xpi_map_put(r->scratch, &r->declarations, declared->written, declared);
    }
    r->schema->entities = entities.items;
    r->schema->entity_count = entities.count;
}

static xpi_type type_of(reader *r, declaration *declared, const char *scope)
{
    const xmlAttribute *xmlns = declared->attributes->xmlns;
    if (xmlns)
        scope = xmlns->def == XML_ATTRIBUTE_FIXED ? (const char *)xmlns->defaultValue : NULL;
    for (const variant *known = declared->variants; known; known = known->next)
        if (xpi_same_text(known->scope, scope))
            return known->type;
    variant fresh = {scope, (xpi_type)r->origins.count, declared->variants};
    declared->variants = xpi_copy(r->scratch, &fresh, sizeof fresh);
    XPI_PUSH(r->scratch, &r->origins, (type_origin){declared, scope});
    return fresh.type;
}

static void add_move(reader *r, xpi_draft_automaton *draft, xpi_draft_move move)
{
    r->move_count++;
    XPI_PUSH(r->scratch, &draft->moves, move);
}

static void add_any_child(reader *r, xpi_draft_automaton *draft, const char *scope)
{
    for (size_t i = 0; i < r->declarations.entries.count; i++) {
        xpi_type type = type_of(r, r->declarations.entries.items[i].value, scope);
        add_move(r, draft, (xpi_draft_move){0, 0, type});
    }
}

/* Not if the DTD leaves it to an ancestor to declare the element's prefix. */
static bool can_be_root(const reader *r, const declaration *declared)
{
    const char *prefix = (const char *)declared->element->prefix;
    for (size_t i = 0; i < declared->attributes->namespaces.count; i++)
        if (xpi_same_text(declared->attributes->namespaces.items[i].prefix, prefix))
            return true;
    return !prefix || !xpi_map_get(&r->schema->prefixes, prefix);
}

/* No move is added into `from` or out of `to`, so alternatives can share both. A long list is a
 * chain of second operands, which are looped over; libxml2 limits the nesting of the others. */
static void add_particle(reader *r, xpi_draft_automaton *draft, const char *scope,
                         const xmlElementContent *particle, uint32_t from, uint32_t to)
{
    for (; particle; particle = particle->c2) {
        if (particle->ocur == XML_ELEMENT_CONTENT_OPT ||
            particle->ocur == XML_ELEMENT_CONTENT_MULT ||
            particle->type == XML_ELEMENT_CONTENT_PCDATA)
            add_move(r, draft, (xpi_draft_move){from, to, XPI_NO_TYPE});
        if (particle->ocur == XML_ELEMENT_CONTENT_PLUS ||
            particle->ocur == XML_ELEMENT_CONTENT_MULT) {
            uint32_t again = draft->state_count++;
            uint32_t done = draft->state_count++;
            add_move(r, draft, (xpi_draft_move){from, again, XPI_NO_TYPE});
            add_move(r, draft, (xpi_draft_move){done, again, XPI_NO_TYPE});
            add_move(r, draft, (xpi_draft_move){done, to, XPI_NO_TYPE});
            from = again;
            to = done;
        }
        if (particle->type == XML_ELEMENT_CONTENT_OR) {
            add_particle(r, draft, scope, particle->c1, from, to);
        } else if (particle->type == XML_ELEMENT_CONTENT_SEQ) {
            uint32_t between = draft->state_count++;
            add_particle(r, draft, scope, particle->c1, from, between);
            from = between;
        } else if (particle->type == XML_ELEMENT_CONTENT_ELEMENT) {
            declaration *child = xpi_map_get(
                &r->declarations, written_name(r->scratch, particle->prefix, particle->name));
            if (child)
                add_move(r, draft, (xpi_draft_move){from, to, type_of(r, child, scope)});
        }
    }
}

/* Writing down one content model may call for further types. Returns false past the limits. */
static bool draft_contents(reader *r)
{
    while (r->contents.count < r->origins.count) {
        if (r->origins.count > XPI_MAX_SCHEMA_TYPES || r->move_count > MAX_MOVES)
            return false;
        type_origin origin = r->origins.items[r->contents.count];
        const xmlElement *element = origin.declared->element;
        xpi_draft_automaton draft = {.state_count = 2};
        if (element->etype == XML_ELEMENT_TYPE_ANY)
            add_any_child(r, &draft, origin.scope);
        if (element->content)
            add_particle(r, &draft, origin.scope, element->content, 0, 1);
        else
            add_move(r, &draft, (xpi_draft_move){0, 1, XPI_NO_TYPE});
        XPI_PUSH(r->scratch, &r->contents, draft);
    }
    return true;
}

static xpi_element_type *describe_types(const reader *r)
{
    xpi_element_type *types = XPI_NEW_ARRAY(r->arena, xpi_element_type, r->origins.count + 1);
    for (size_t i = 0; i < r->origins.count; i++) {
        const declaration *declared = r->origins.items[i].declared;
        const xmlElement *element = declared->element;
        const char *prefix = (const char *)element->prefix;
        types[i] = (xpi_element_type){
            .name = {prefix ? xpi_dtd_prefix_uri(&r->attributes, prefix)
                            : r->origins.items[i].scope,
                     (const char *)element->name, prefix},
            .written = declared->written,
            .place = xpi_dtd_place((const xmlNode *)element),
            .content = element->etype == XML_ELEMENT_TYPE_EMPTY     ? XPI_CONTENT_EMPTY
                       : element->etype == XML_ELEMENT_TYPE_ELEMENT ? XPI_CONTENT_ELEMENTS
                                                                    : XPI_CONTENT_MIXED,
            .attributes = declared->attributes->uses.items,
            .attribute_count = declared->attributes->uses.count,
            .namespaces = declared->attributes->namespaces.items,
            .namespace_count = declared->attributes->namespaces.count};
    }
    return types;
}

/* That of the root under which the most names can occur, so that the SVG in a DTD of documents
 * does not set the namespace for all. */
static const char *main_namespace(const reader *r)
{
    const xpi_schema *schema = r->schema;
    const char *best = NULL;
    size_t best_score = 0;
    XPI_EACH_MEMBER (root, schema->roots, schema->words) {
        const xmlAttribute *xmlns = r->origins.items[root].declared->attributes->xmlns;
        const char *uri = xmlns ? (const char *)xmlns->defaultValue : NULL;
        const uint64_t *below = schema->types[root].descendants;
        size_t reach = xpi_types_count(below, schema->words) + !xpi_types_have(below, root);
        if (2 * reach + (uri != NULL) > best_score) {
            best_score = 2 * reach + (uri != NULL);
            best = uri;
        }
    }
    return best && *best ? best : NULL;
}

static bool fail_for_root(const reader *r, const char *root, xpi_error *error)
{
    xpi_speller speller = {.word = root};
    for (size_t i = 0; i < r->declarations.entries.count; i++)
        xpi_speller_consider(&speller, r->declarations.entries.items[i].key);
    return xpi_fail(r->arena, error, XPI_ERROR_REQUEST, (xpi_span){0},
                    "the root element <%s> is not declared in %s%s", root, r->schema->source,
                    speller.best ? xpi_format(r->arena, "; did you mean <%s>?", speller.best) : "");
}

static bool build(reader *r, const char *root, xpi_error *error)
{
    xpi_draft_automaton document = {.state_count = 2};
    declaration *chosen = root ? xpi_map_get(&r->declarations, root) : NULL;
    if (!r->declarations.entries.count)
        return xpi_fail(r->arena, error, XPI_ERROR_FILE, (xpi_span){0},
                        "the DTD declares no element, so no document is valid");
    if (root && !chosen)
        return fail_for_root(r, root, error);
    for (size_t i = 0; i < r->declarations.entries.count; i++) {
        declaration *declared = r->declarations.entries.items[i].value;
        if (root ? declared == chosen : can_be_root(r, declared))
            add_move(r, &document, (xpi_draft_move){0, 1, type_of(r, declared, "")});
    }
    bool fits = draft_contents(r);
    /* What cannot occur under the root still gets a type, so that a reason can name it. */
    for (size_t i = 0; fits && i < r->declarations.entries.count; i++) {
        declaration *declared = r->declarations.entries.items[i].value;
        if (!declared->variants)
            type_of(r, declared, root ? r->origins.items[0].scope : "");
    }
    if (!fits || !draft_contents(r))
        return xpi_fail(r->arena, error, XPI_ERROR_LIMIT, (xpi_span){0},
                        "the DTD has more than %d element types or %d parts of content models",
                        XPI_MAX_SCHEMA_TYPES, MAX_MOVES);
    XPI_PUSH(r->scratch, &r->contents, document);
    r->schema->type_count = (uint32_t)r->origins.count;
    if (!xpi_grammar_build(r->arena, r->schema, describe_types(r), r->contents.items, error))
        return false;
    const xpi_element_type *first = &r->schema->types[0];
    if (xpi_types_are_none(r->schema->roots, r->schema->words))
        return xpi_fail(r->arena, error, XPI_ERROR_FILE, (xpi_span){0},
                        "no document is valid: <%s> (%s:%u)%s needs children that nest without end "
                        "or are not declared%s",
                        first->written, first->place.file, first->place.line,
                        root ? "" : ", like every element,",
                        r->schema->lacks_ids ? ", or an ID that nothing can have" : "");
    r->schema->default_namespace = main_namespace(r);
    return true;
}

const xpi_schema *xpi_dtd_read(xpi_arena *arena, const char *source, const char *root,
                               const char *const *catalogs, xpi_error *error)
{
    xpi_loaded_dtd *dtd = xpi_dtd_load(arena, source, catalogs, error);
    if (!dtd)
        return NULL;
    const char *slash = strrchr(dtd->path, '/');
    xpi_schema *schema = XPI_NEW(arena, xpi_schema);
    *schema = (xpi_schema){.source = slash ? slash + 1 : dtd->path,
                           .root_name = root ? xpi_copy_string(arena, root) : NULL,
                           .validate = xpi_dtd_validate,
                           .validator = dtd};
    reader r = {.arena = arena,
                .scratch = xpi_arena_child(arena),
                .schema = schema,
                .attributes = {.arena = arena, .schema = schema}};
    read_declarations(&r, dtd->document->extSubset);
    bool is_built = build(&r, root, error);
    xpi_arena_clear(r.scratch);
    if (!is_built && error->code != XPI_ERROR_REQUEST)
        error->file = dtd->path;
    return is_built ? schema : NULL;
}
