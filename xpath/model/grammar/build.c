/* Reduces a grammar, and works out the relations between its types. */
#include "xpath/model/grammar/build.h"
#include "xpath/model/grammar/content.h"

enum {
    /* So that a witness takes an element that needs no reference wherever it has the choice. */
    ID_REFERENCE_SIZE = 10,
    MISSING_ENTITY_SIZE = 10000
};

typedef struct {
    xpi_arena *arena, *scratch;
    xpi_schema *schema;
    xpi_element_type *types;
    size_t words;
    xpi_type count;
} builder;

static uint64_t *new_table(const builder *b, xpi_arena *arena)
{
    return xpi_types_new(arena, (b->count + 1) * b->words);
}

static uint64_t *row(const builder *b, uint64_t *table, xpi_type type)
{
    return table + type * b->words;
}

static uint64_t *children_table(const builder *b, xpi_arena *arena)
{
    uint64_t *table = new_table(b, arena);
    for (xpi_type t = 0; t <= b->count; t++)
        for (size_t e = 0; e < b->types[t].edge_count; e++)
            xpi_types_add_all(row(b, table, t), b->types[t].edges[e].types, b->words);
    return table;
}

static uint64_t *transposed(const builder *b, xpi_arena *arena, uint64_t *table,
                            const uint64_t *sources)
{
    uint64_t *result = new_table(b, arena);
    XPI_EACH_MEMBER (from, sources, b->words)
        XPI_EACH_MEMBER (to, row(b, table, from), b->words)
            xpi_types_add(row(b, result, to), from);
    return result;
}

static uint64_t own_size(const xpi_schema *schema, const xpi_element_type *type)
{
    uint64_t size = 1;
    for (size_t i = 0; i < type->attribute_count; i++) {
        const xpi_attribute_use *use = &type->attributes[i];
        if (use->is_always_there && xpi_is_entity_reference(use) && !schema->entity_count)
            size += MISSING_ENTITY_SIZE;
        else if (use->is_always_there)
            size += xpi_is_id_reference(use) ? ID_REFERENCE_SIZE : 1;
    }
    return size;
}

/* Sizes only fall, and a fall makes the parents due again. Returns the types that have a size. */
static uint64_t *find_least_sizes(const builder *b)
{
    uint64_t *all = xpi_types_new(b->scratch, b->words);
    for (xpi_type t = 0; t < b->count; t++)
        xpi_types_add(all, t);
    uint64_t *parents = transposed(b, b->scratch, children_table(b, b->scratch), all);
    uint64_t *due = xpi_types_copy(b->scratch, all, b->words);
    uint64_t *productive = xpi_types_new(b->scratch, b->words);
    while (!xpi_types_are_none(due, b->words)) {
        XPI_EACH_MEMBER (t, due, b->words) {
            xpi_types_remove(due, t);
            xpi_element_type *type = &b->types[t];
            xpi_arena_mark mark = xpi_arena_save(b->scratch);
            xpi_content_plan plan = {0};
            bool has_one = xpi_content_plan_least(b->scratch, b->schema, type, all, NULL, 0, &plan);
            xpi_arena_rewind(b->scratch, mark);
            uint64_t size = plan.size + own_size(b->schema, type);
            size = size < UINT32_MAX ? size : UINT32_MAX;
            if (!has_one || (type->least_size && type->least_size <= size))
                continue;
            type->least_size = (uint32_t)size;
            xpi_types_add(productive, t);
            xpi_types_add_all(due, row(b, parents, t), b->words);
        }
    }
    return productive;
}

static uint64_t *closure_of(const builder *b, uint64_t *children)
{
    uint64_t *table = new_table(b, b->arena);
    uint64_t *done = xpi_types_new(b->scratch, b->words);
    for (xpi_type t = 0; t <= b->count; t++) {
        uint64_t *found = row(b, table, t);
        memset(done, 0, b->words * sizeof *done);
        xpi_types_add_all(found, row(b, children, t), b->words);
        while (!xpi_types_within(found, done, b->words)) {
            XPI_EACH_MEMBER (next, found, b->words) {
                if (xpi_types_have(done, next))
                    continue;
                xpi_types_add(done, next);
                xpi_types_add_all(found, row(b, next < t ? table : children, next), b->words);
                if (next < t)
                    xpi_types_add_all(done, row(b, table, next), b->words);
            }
        }
    }
    return table;
}

static void add_to_index(const builder *b, xpi_map *index, const char *local, xpi_type type)
{
    xpi_map_entry *entry = xpi_map_insert(b->arena, index, local, strlen(local));
    if (!entry->value)
        entry->value = xpi_types_new(b->arena, b->words);
    xpi_types_add(entry->value, type);
}

static void relate(const builder *b)
{
    uint64_t *children = children_table(b, b->arena);
    uint64_t *descendants = closure_of(b, children);
    b->schema->roots = row(b, children, b->count);
    b->schema->usable = row(b, descendants, b->count);
    uint64_t *parents = transposed(b, b->arena, children, b->schema->usable);
    uint64_t *ancestors = transposed(b, b->arena, descendants, b->schema->usable);
    for (xpi_type t = 0; t <= b->count; t++) {
        xpi_element_type *type = &b->types[t];
        type->children = row(b, children, t);
        type->descendants = row(b, descendants, t);
        type->parents = row(b, parents, t);
        type->ancestors = row(b, ancestors, t);
        if (t < b->count)
            add_to_index(b, &b->schema->types_by_name, type->name.local, t);
        for (size_t i = 0; i < type->attribute_count; i++)
            add_to_index(b, &b->schema->types_by_attribute, type->attributes[i].name.local, t);
    }
}

static void reduce(const builder *b)
{
    const uint64_t *productive = find_least_sizes(b);
    for (xpi_type t = 0; t <= b->count; t++)
        xpi_automaton_trim(b->arena, &b->types[t], productive, b->words);
    relate(b);
}

static bool has_references_but_no_ids(const builder *b)
{
    bool has_references = false;
    XPI_EACH_MEMBER (t, b->schema->usable, b->words) {
        for (size_t i = 0; i < b->types[t].attribute_count; i++) {
            if (b->types[t].attributes[i].form == XPI_ATTRIBUTE_ID)
                return false;
            has_references |= xpi_is_id_reference(&b->types[t].attributes[i]);
        }
    }
    return has_references;
}

/* A type that must have a reference is left with no valid content. */
static void drop_references(const builder *b, xpi_element_type *type)
{
    xpi_attribute_use *kept = XPI_NEW_ARRAY(b->arena, xpi_attribute_use, type->attribute_count);
    size_t count = 0;
    for (size_t i = 0; i < type->attribute_count; i++) {
        if (!xpi_is_id_reference(&type->attributes[i]))
            kept[count++] = type->attributes[i];
        else if (type->attributes[i].is_always_there)
            type->is_final = XPI_NEW_ARRAY(b->arena, bool, type->state_count);
    }
    type->attributes = kept;
    type->attribute_count = count;
    type->least_size = 0;
}

bool xpi_grammar_build(xpi_arena *arena, xpi_schema *schema, xpi_element_type *types,
                       const xpi_draft_automaton *contents, xpi_error *error)
{
    schema->types = types;
    schema->words = (schema->type_count + XPI_SCHEMA_SPARE_BITS + 63) / 64;
    builder b = {arena, xpi_arena_child(arena), schema, types, schema->words, schema->type_count};
    types[b.count] = (xpi_element_type){.written = "/", .content = XPI_CONTENT_ELEMENTS};
    int64_t work = XPI_MAX_SCHEMA_WORK;
    for (xpi_type t = 0; t <= b.count; t++)
        if (!xpi_automaton_compile(b.scratch, b.scratch, &contents[t], b.words, &types[t], &work))
            return xpi_fail(arena, error, XPI_ERROR_LIMIT, (xpi_span){0},
                            "the content models, up to that of <%s>, are too large to compile",
                            types[t].written);
    reduce(&b);
    schema->lacks_ids = has_references_but_no_ids(&b);
    for (xpi_type t = 0; schema->lacks_ids && t < b.count; t++)
        drop_references(&b, &types[t]);
    if (schema->lacks_ids)
        reduce(&b);
    xpi_arena_clear(b.scratch);
    return true;
}
