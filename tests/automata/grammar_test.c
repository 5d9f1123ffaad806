/* The engine under small random DTDs, with libxml2 as the judge of validity. */
#include "tests/automata/checks.h"
#include "tests/support/queries.h"
#include "xpath/formula/lower.h"
#include "xpath/model/dtd.h"
#include "xpath/model/schema_valid.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    POOL_SIZE = 12,
    LARGEST_DOCUMENT = 20,
    PROBLEMS_PER_SCHEMA = 40
};

TestSuite(grammar, .init = set_up, .fini = tear_down);

/* No name comes twice, so the model is deterministic, as libxml2 demands. */
static void append_particle(xpi_buffer *out, test_random *random, const char *names, size_t count)
{
    static const char *const repeats[] = {"", "", "?", "?", "*", "+"};
    if (count == 1) {
        xpi_append_char(out, *names);
    } else {
        size_t first = 1 + random_below(random, count - 1);
        xpi_append(out, "(");
        append_particle(out, random, names, first);
        xpi_append(out, random_chance(random, 60) ? "," : "|");
        append_particle(out, random, names + first, count - first);
        xpi_append(out, ")");
    }
    xpi_append(out, RANDOM_PICK(random, repeats));
}

static const char *random_dtd(test_random *random)
{
    static const char *const orders[] = {"abcd", "bcda", "cdba", "dbac", "dcab", "bdca"};
    static const char *const fixed[] = {"EMPTY", "ANY", "(#PCDATA)", "(#PCDATA|b|c)*"};
    xpi_buffer out = {.arena = &test_arena};
    for (const char *name = "abcd"; *name; name++) {
        xpi_appendf(&out, "<!ELEMENT %c ", *name);
        if (random_chance(random, 30)) {
            xpi_append(&out, RANDOM_PICK(random, fixed));
        } else {
            xpi_append(&out, "(");
            append_particle(&out, random, RANDOM_PICK(random, orders), 1 + random_below(random, 4));
            xpi_append(&out, ")");
        }
        xpi_append(&out, ">");
        for (const char *attribute = "ab"; *attribute; attribute++)
            if (random_chance(random, 40))
                xpi_appendf(&out, "<!ATTLIST %c %c CDATA %s>", *name, *attribute,
                            random_chance(random, 40) ? "#REQUIRED" : "#IMPLIED");
    }
    return xpi_buffer_text(&out);
}

/* NULL if no document is valid. */
static const xpi_schema *read_dtd(const char *text, const char *root)
{
    char path[] = "/tmp/xpisect-grammar-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    cr_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
    xpi_error error = {0};
    const xpi_schema *schema = xpi_dtd_read(&test_arena, path, root, NULL, &error);
    unlink(path);
    return schema;
}

static xpi_node *add_node(xpi_node *parent, xpi_kind kind, xpi_name name)
{
    xpi_node *node = xpi_node_new(&test_arena, kind, name);
    xpi_node_append(parent, node);
    return node;
}

/* A random walk that may well go wrong; returns false once the document is too large. */
static bool grow(test_random *random, const xpi_schema *schema, xpi_type type, xpi_node *node,
                 size_t *room)
{
    static const xpi_kind leaves[] = {XPI_KIND_TEXT, XPI_KIND_COMMENT, XPI_KIND_PI};
    const xpi_element_type *declared = &schema->types[type];
    for (size_t i = 0; i < declared->attribute_count; i++)
        if (declared->attributes[i].is_always_there || random_chance(random, 40))
            add_node(node, XPI_KIND_ATTRIBUTE, declared->attributes[i].name);
    for (uint32_t state = 0; !declared->is_final[state] || random_chance(random, 70);) {
        if (declared->content != XPI_CONTENT_EMPTY && random_chance(random, 8))
            add_node(node, RANDOM_PICK(random, leaves), (xpi_name){0});
        if (!declared->edge_count)
            break;
        const xpi_content_edge *edge = &declared->edges[random_below(random, declared->edge_count)];
        xpi_type child = (xpi_type)random_below(random, schema->type_count);
        if (edge->from != state || !xpi_types_have(edge->types, child))
            continue;
        if (!*room)
            return false;
        --*room;
        if (!grow(random, schema, child,
                  add_node(node, XPI_KIND_ELEMENT, schema->types[child].name), room))
            return false;
        state = edge->to;
    }
    return true;
}

static bool is_valid_once_finished(const xpi_schema *schema, xpi_node *root)
{
    for (xpi_node *node = root; node; node = xpi_node_following(node, root)) {
        if (node->kind == XPI_KIND_PI && !node->name.local)
            node->name = (xpi_name){"", "p", NULL};
        if (!(node->kind & XPI_KINDS_PARENT))
            node->value = node->kind == XPI_KIND_TEXT ? " " : "x";
    }
    return xpi_schema_accepts(&test_arena, schema, root, NULL);
}

static size_t valid_worlds(test_random *random, const xpi_schema *schema, world *pool)
{
    size_t count = 0;
    for (size_t tries = 0; tries < 4 * POOL_SIZE && count < POOL_SIZE; tries++) {
        xpi_node *root = xpi_node_new(&test_arena, XPI_KIND_DOCUMENT, (xpi_name){0});
        size_t room = LARGEST_DOCUMENT / 2;
        world *next = &pool[count];
        if (!grow(random, schema, schema->type_count, root, &room) || !world_of(next, root) ||
            !obeys_data_model(next, XPI_TREES_DOCUMENTS) || !is_valid_once_finished(schema, root))
            continue;
        next->start = random_below(random, next->count);
        next->atoms[0] = random_below(random, SIZE_MAX);
        count++;
    }
    return count;
}

/* Returns whether it was refuted. */
static bool check_problem(const xpi_problem *problem, const char *dtd, const world *pool,
                          size_t count)
{
    xpi_outcome outcome = solve(problem);
    if (outcome.verdict == XPI_MODEL) {
        check_model(problem, &outcome.model);
        if (!is_valid_once_finished(problem->schema, outcome.model.root))
            cr_assert_fail("invalid model: %s under %s", problem_text(&test_arena, problem), dtd);
        return false;
    }
    for (size_t i = 0; i < count; i++)
        if (some_context_solves(pool[i], problem))
            cr_assert_fail("false refutation: %s under %s", problem_text(&test_arena, problem),
                           dtd);
    return true;
}

Test(grammar, models_are_valid_and_refutations_survive_valid_documents)
{
    test_random random = random_from(4);
    term_source source = {.arena = &test_arena, .random = &random};
    size_t refuted_by_schema = 0, described = 0;
    for (size_t round = 0; round < random_rounds(40); round++) {
        xpi_arena_clear(&test_arena);
        const char *dtd = random_dtd(&random);
        const xpi_schema *schema = read_dtd(dtd, round % 2 ? "a" : NULL);
        world pool[POOL_SIZE];
        size_t count = schema ? valid_worlds(&random, schema, pool) : 0;
        for (size_t i = 0; count && i < PROBLEMS_PER_SCHEMA; i++) {
            xpi_problem problem =
                i % 2 ? random_problem(&source, i % 3 + 1)
                      : description_of(&source, &pool[i / 2 % count], XPI_TREES_DOCUMENTS);
            problem.trees = XPI_TREES_DOCUMENTS;
            bool is_possible = solve(&problem).verdict == XPI_MODEL;
            problem.schema = schema;
            refuted_by_schema += check_problem(&problem, dtd, pool, count) && is_possible;
            described += i % 2 == 0;
        }
    }
    cr_assert(refuted_by_schema >= 20 && described >= 200, "%zu, %zu", refuted_by_schema,
              described);
}

Test(grammar, the_document_node_has_no_parent_to_be_wrong_about)
{
    const char *const query[] = {"self::a[parent::node()[not(parent::node()[not(self::a)])]]",
                                 NULL};
    test_case asked = parse_case(&test_arena, XPI_ASK_INTERSECT, query, NULL, false);
    asked.question.world.schema = read_dtd("<!ELEMENT a (b?)><!ELEMENT b EMPTY>", "a");
    xpi_lowered lowered = xpi_lower(&test_arena, &asked.question);
    cr_assert_eq(solve(&lowered.cases.items[0]).verdict, XPI_MODEL);
}
