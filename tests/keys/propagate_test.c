#include "analyzer/keys/propagate.h"
#include "tests/keys/cases.h"
#include "xpath/model/xml_write.h"

#include <criterion/criterion.h>

static xpi_arena *const arena = &test_memory;

TestSuite(propagate, .fini = free_test_memory);

enum {
    MOST_VARIABLES = 7,
    MOST_FIELDS = 4,
    MOST_ROWS = 300
};

typedef struct {
    const char *values[MOST_FIELDS]; /* NULL for null */
} row;

typedef XPI_VECTOR(row) relation;

static void shred_from(const xpi_shredding_rule *rule, xpi_node **bound, size_t next,
                       relation *rows)
{
    if (next == rule->variables.count) {
        row made = {0};
        for (size_t i = 0; i < rule->fields.count; i++) {
            const xpi_node *node = bound[rule->fields.items[i].variable];
            const xpi_node *text =
                node && node->kind == XPI_KIND_ELEMENT ? node->first_child : node;
            made.values[i] = text && text->value ? text->value : node ? "" : NULL;
        }
        XPI_PUSH(arena, rows, made);
        return;
    }
    const xpi_rule_variable *variable = &rule->variables.items[next];
    xpi_node *parent = bound[variable->parent];
    node_list nodes = parent ? nodes_at(arena, parent, variable->path) : (node_list){0};
    for (size_t i = 0; i == 0 || i < nodes.count; i++) {
        bound[next] = nodes.count ? nodes.items[i] : NULL;
        shred_from(rule, bound, next + 1, rows);
    }
}

static relation shred(const xpi_shredding_rule *rule, xpi_node *document)
{
    xpi_node *bound[MOST_VARIABLES] = {document->first_child};
    relation rows = {0};
    shred_from(rule, bound, 1, &rows);
    return rows;
}

static bool holds_in(const relation *rows, unsigned given, size_t field)
{
    for (size_t i = 0; i < rows->count; i++) {
        for (size_t j = 0; j < i; j++) {
            unsigned same = 0;
            for (size_t at = 0; at < MOST_FIELDS; at++)
                same |=
                    (unsigned)xpi_same_text(rows->items[i].values[at], rows->items[j].values[at])
                    << at;
            if ((same & given) == given && !(same >> field & 1))
                return false;
        }
    }
    return true;
}

static const char *random_mapping(test_random *random)
{
    static const char *const first[] = {"/a", "//a", "//b", "/a/b", "/a//b", "//a/b", "//@k"};
    static const char *const later[] = {"/a",  "/b",  "/b",    "/a/b", "/@k",
                                        "/@k", "/@l", "/b/@k", "/a/@l"};
    xpi_buffer bindings = {.arena = arena};
    bool is_attribute[MOST_VARIABLES] = {0};
    size_t count = 3 + random_below(random, MOST_VARIABLES - 2);
    for (size_t i = 1; i < count; i++) {
        size_t parent = i == 1 || random_chance(random, 5) ? 0 : 1 + random_below(random, i - 1);
        while (is_attribute[parent])
            parent--;
        const char *path = parent ? RANDOM_PICK(random, later) : RANDOM_PICK(random, first);
        is_attribute[i] = strchr(path, '@') != NULL;
        xpi_appendf(&bindings, "x%zu <- %s%s\n", i,
                    parent ? xpi_format(arena, "x%zu", parent) : "r", path);
    }
    xpi_buffer out = {.arena = arena};
    for (size_t i = 0; i < MOST_FIELDS; i++)
        xpi_appendf(&out, "%sf%zu: value(x%zu)", i ? ", " : "Rule(R) = {", i,
                    random_chance(random, 85) && i + 1 < count
                        ? count - 1 - i
                        : 1 + random_below(random, count - 1));
    xpi_appendf(&out, "}\n%s", bindings.bytes);
    return out.bytes;
}

/* Two levels with an attribute each, as composite dependencies need. */
static const char *nested_mapping(test_random *random)
{
    static const char *const outer[] = {"//a", "/a", "//b", "//a/a"};
    static const char *const inner[] = {"x1/b", "x1/a", "x1/a/b"};
    static const char *const leaves[] = {"x3/@l", "x3/b",    "x3/a",    "x3/b/@k",
                                         "x1/@l", "x1/b/@l", "x1/b/@k", "x1/a"};
    const char *paths[] = {RANDOM_PICK(random, outer), NULL, NULL, NULL};
    paths[1] = RANDOM_PICK(random, inner);
    paths[2] = RANDOM_PICK(random, leaves);
    paths[3] = RANDOM_PICK(random, leaves);
    return xpi_format(arena,
                      "Rule(R) = {f0: value(x2), f1: value(x4), f2: value(x5), f3: value(x6)}\n"
                      "x1 <- r%s, x2 <- x1/@k, x3 <- %s, x4 <- x3/@k, x5 <- %s, x6 <- %s\n",
                      paths[0], paths[1], paths[2], paths[3]);
}

static unsigned closure_of(const xpi_dependencies *cover, size_t skipped, unsigned fields)
{
    for (size_t round = 0; round < cover->count; round++)
        for (size_t i = 0; i < cover->count; i++)
            if (i != skipped && !(cover->items[i].given.words[0] & ~(uint64_t)fields))
                fields |= (unsigned)cover->items[i].determined.words[0];
    return fields;
}

typedef struct {
    const char *story;
    const xpi_keys *keys;
    xpi_key_scope scope;
    const xpi_shredding_rule *rule;
    xpi_propagation found;
} trial;

static void check_against_documents(const trial *self, test_random *random)
{
    for (size_t round = 0; round < 15; round++) {
        xpi_node *document = random_model(arena, random, &self->keys->list);
        relation rows = document ? shred(self->rule, document) : (relation){0};
        rows.count = rows.count < MOST_ROWS ? rows.count : MOST_ROWS;
        bool is_right = true;
        for (size_t i = 0; i < rows.count; i++)
            XPI_EACH_BIT (field, &self->found.null_fields)
                is_right &= rows.items[i].values[field] == NULL;
        for (size_t i = 0; i < self->found.cover.count; i++)
            XPI_EACH_BIT (field, &self->found.cover.items[i].determined)
                is_right &=
                    holds_in(&rows, (unsigned)self->found.cover.items[i].given.words[0], field);
        if (!is_right)
            cr_assert_fail("%sis contradicted by %s", self->story, xpi_xml_text(arena, document));
    }
}

/* Whatever the cover does not imply has a counterexample. */
static void check_completeness(const trial *self)
{
    xpi_budget budget = xpi_budget_of(INT64_MAX, 0);
    xpi_rows *rows = xpi_rows_new(arena, &self->scope, &self->keys->list, self->rule, &budget);
    unsigned nulls = (unsigned)self->found.null_fields.words[0];
    for (unsigned given = 0; given < 1U << MOST_FIELDS; given++) {
        unsigned implied = closure_of(&self->found.cover, SIZE_MAX, given) | nulls;
        for (size_t field = 0; field < MOST_FIELDS; field++) {
            xpi_node *document = NULL;
            if (implied >> field & 1)
                continue;
            if (xpi_rows_determine(rows, (xpi_bits){{given}}, field, &document))
                cr_assert_fail("%sthe cover lacks %u -> f%zu", self->story, given, field);
            relation shredded = shred(self->rule, document);
            if (!satisfies_all(arena, document, &self->keys->list) ||
                holds_in(&shredded, given, field))
                cr_assert_fail("%s%u -> f%zu: bad witness %s", self->story, given, field,
                               xpi_xml_text(arena, document));
        }
    }
}

static void check_minimality(const trial *self)
{
    const xpi_dependencies *cover = &self->found.cover;
    for (size_t i = 0; i < cover->count; i++) {
        unsigned given = (unsigned)cover->items[i].given.words[0];
        unsigned determined = (unsigned)cover->items[i].determined.words[0];
        bool is_least = !(closure_of(cover, i, given) & determined);
        XPI_EACH_BIT (field, &cover->items[i].given)
            is_least &= (determined & ~closure_of(cover, SIZE_MAX, given & ~(1U << field))) != 0;
        if (!is_least)
            cr_assert_fail("%sdependency %zu can shrink", self->story, i);
    }
}

/* Keys that are likelier than random ones to bear on a mapping. */
static const char *likely_keys(test_random *random)
{
    static const char *const keys[] = {
        "(., (//a, {@k}))", "(., (//b, {@k}))",     "(//a, (b, {@k}))", "(//, (a, {@l}))",
        "(//, (b, {}))",    "(., (//a, {@k, @l}))", "(//a, (a, {}))",   "(//b, (., {@l}))",
        "(., (//b, {@l}))", "(//a, (b/@k, {}))",    "(//, (b, {@k}))",  "(//a, (//b, {@k}))"};
    xpi_buffer out = {.arena = arena};
    for (size_t count = random_below(random, 7); count > 0; count--)
        xpi_appendf(&out, "%s\n", RANDOM_PICK(random, keys));
    xpi_append(&out, random_key_set(arena, random, 3));
    return out.bytes;
}

Test(propagate, the_cover_is_sound_complete_and_least)
{
    test_random random = random_from(821);
    size_t composite = 0;
    size_t nulls = 0;
    for (size_t round = 0; round < random_rounds(600); round++) {
        xpi_arena_clear(arena);
        const char *set = likely_keys(&random);
        const char *text = round % 2 ? random_mapping(&random) : nested_mapping(&random);
        trial self = {.story = xpi_format(arena, "%s%s", set, text), .keys = keys_of(arena, set)};
        self.scope = xpi_key_scope_inside(&self.keys->scope);
        xpi_mapping mapping = {0};
        xpi_error error = {0};
        if (!xpi_mapping_parse(arena, source_of(arena, text), &self.scope, &mapping, &error))
            cr_assert_fail("%s: %s", text, error.message);
        self.rule = &mapping.items[0];
        xpi_budget budget = xpi_budget_of(INT64_MAX, 0);
        self.found = xpi_keys_propagate(arena, &self.scope, &self.keys->list, self.rule, &budget);
        check_against_documents(&self, &random);
        check_completeness(&self);
        check_minimality(&self);
        nulls += !xpi_bits_is_empty(&self.found.null_fields);
        for (size_t i = 0; i < self.found.cover.count; i++)
            composite += __builtin_popcountll(self.found.cover.items[i].given.words[0]) > 1;
    }
    cr_assert(composite > 5 && nulls > 5, "%zu composite, %zu with nulls", composite, nulls);
}

/* The deepest field has 2^20 least determinants. */
Test(propagate, alternative_keys_on_many_levels_stay_within_a_small_budget)
{
    enum {
        LEVELS = 20
    };
    xpi_buffer set = {.arena = arena};
    xpi_buffer fields = {.arena = arena};
    xpi_buffer bindings = {.arena = arena};
    for (int i = 1; i <= LEVELS; i++) {
        xpi_appendf(&set, "(//, (e%d, {@a}))\n(//, (e%d, {@b}))\n", i, i);
        xpi_appendf(&fields, "a%d: value(a%d), b%d: value(b%d), ", i, i, i, i);
        xpi_appendf(&bindings, "x%d <- %s/e%d, a%d <- x%d/@a, b%d <- x%d/@b\n", i,
                    i > 1 ? xpi_format(arena, "x%d", i - 1) : "r", i, i, i, i, i);
    }
    const xpi_keys *keys = keys_of(arena, set.bytes);
    xpi_key_scope scope = xpi_key_scope_inside(&keys->scope);
    const char *text = xpi_format(arena, "Rule(R) = {%s last: value(x%d)}\n%s", fields.bytes,
                                  LEVELS, bindings.bytes);
    xpi_mapping mapping = {0};
    cr_assert(xpi_mapping_parse(arena, source_of(arena, text), &scope, &mapping, &(xpi_error){0}));
    xpi_budget budget = xpi_budget_of(100000000, 0);
    xpi_propagation found = xpi_keys_propagate(arena, &scope, &keys->list, mapping.items, &budget);
    cr_assert_not(xpi_budget_is_spent(&budget));
    cr_assert_eq(found.cover.count, 2 * LEVELS);
}
