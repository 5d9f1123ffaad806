/* The checker, and keys as facts for the analyzer, against the plain definition. */
#include "analyzer/keys/check.h"
#include "analyzer/keys/world.h"
#include "tests/keys/cases.h"
#include "xpath/model/evaluate.h"
#include "xpath/model/xml_write.h"

#include <criterion/criterion.h>

static xpi_arena *const arena = &test_memory;

TestSuite(documents, .fini = free_test_memory);

enum {
    MOST_KEYS = 4,
    MOST_NODES = 128
};

typedef struct {
    unsigned breaches[MOST_KEYS][MOST_NODES];
} tally;

static void count_breach(void *data, const xpi_key_breach *breach)
{
    ((tally *)data)->breaches[breach->key][breach->element->place.line]++;
}

Test(documents, the_checker_finds_each_offender_once)
{
    test_random random = random_from(811);
    size_t total = 0;
    for (size_t round = 0; round < random_rounds(5000); round++) {
        xpi_arena_clear(arena);
        const char *set = random_key_set(arena, &random, MOST_KEYS);
        const xpi_keys *keys = keys_of(arena, set);
        xpi_node *document = random_document(arena, &random, 25);
        tally found = {0};
        tally expected = {0};
        xpi_key_checker_read_tree(
            xpi_key_checker_new(arena, &keys->scope, &keys->list, count_breach, &found), document);
        for (size_t i = 0; i < keys->list.count; i++) {
            node_list nodes = offenders(arena, document, keys->list.items[i]);
            for (size_t j = 0; j < nodes.count; j++)
                expected.breaches[i][nodes.items[j]->order]++;
            total += nodes.count;
        }
        if (memcmp(&found, &expected, sizeof found) != 0)
            cr_assert_fail("%s on %s", set, xpi_xml_text(arena, document));
    }
    cr_assert_gt(total, 1000);
}

static bool assumptions_hold(const xpi_world *world, xpi_node *document)
{
    xpi_environment environment = {.version = XPI_XPATH_3, .context = document};
    for (size_t i = 0; i < world->assumption_count; i++) {
        xpi_evaluation result = xpi_evaluate(arena, world->assumptions[i].condition, &environment);
        if (result.status != XPI_EVAL_OK)
            cr_assert_fail("cannot evaluate %s", world->assumptions[i].label);
        if (!result.value.items[0].boolean)
            return false;
    }
    return true;
}

static size_t count_descents(xpi_key_path path)
{
    size_t count = 0;
    for (size_t i = 0; i < path.length; i++)
        count += !path.steps[i];
    return count;
}

Test(documents, an_assumption_follows_from_its_key_and_admit_does_the_rest)
{
    test_random random = random_from(812);
    size_t repaired = 0;
    for (size_t round = 0; round < random_rounds(6000); round++) {
        xpi_arena_clear(arena);
        const xpi_keys *keys = keys_of(arena, random_key(arena, &random));
        const xpi_key *key = keys->list.items[0];
        xpi_world world = {0};
        xpi_keys_restrict(arena, keys, &world);
        xpi_node *document = random_document(arena, &random, 12);
        const char *xml = xpi_xml_text(arena, document);
        bool holds = satisfies_all(arena, document, &keys->list);
        bool is_exact = key->attribute_count == 0 && count_descents(key->target) < 2;
        if (assumptions_hold(&world, document) != holds && (holds || is_exact))
            cr_assert_fail("the assumption for %s is wrong on %s", key->text, xml);
        bool is_admitted = world.admit(world.admit_data, arena, document);
        xpi_tree_number(document);
        if (is_admitted != (holds || key->attribute_count > 0) ||
            is_admitted != satisfies_all(arena, document, &keys->list))
            cr_assert_fail("admit is wrong for %s on %s", key->text, xml);
        if (holds && strcmp(xml, xpi_xml_text(arena, document)) != 0)
            cr_assert_fail("admit changed %s, which satisfies %s", xml, key->text);
        repaired += is_admitted && !holds;
    }
    cr_assert_gt(repaired, 100);
}
