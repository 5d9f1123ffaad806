#include "analyzer/keys/implies.h"
#include "tests/keys/cases.h"
#include "xpath/model/xml_write.h"

#include <criterion/criterion.h>

static xpi_arena *const arena = &test_memory;

TestSuite(implies, .fini = free_test_memory);

static xpi_key_proof imply(const xpi_key_scope *scope, const xpi_key_list *keys, const xpi_key *key)
{
    xpi_budget budget = xpi_budget_of(INT64_MAX, 0);
    return xpi_keys_imply(arena, scope, keys, key, &budget);
}

/* The rules of the derivation, or "no" after a replay. */
static const char *answer(const char *set, const char *text)
{
    const xpi_keys *keys = keys_of(arena, set);
    xpi_key_scope scope = xpi_key_scope_inside(&keys->scope);
    const xpi_key *key = key_of(arena, &scope, text);
    xpi_key_proof proof = imply(&scope, &keys->list, key);
    if (proof.verdict == XPI_KEYS_REFUTED) {
        cr_assert(satisfies_all(arena, proof.document.root, &keys->list));
        cr_assert_gt(offenders(arena, proof.document.root, key).count, 0);
        return "no";
    }
    xpi_buffer rules = {.arena = arena};
    for (size_t i = 0; i < proof.steps.count; i++)
        xpi_appendf(&rules, "%s%s", i ? " " : "", proof.steps.items[i].rule);
    return xpi_buffer_text(&rules);
}

Test(implies, example_1_1)
{
    cr_assert_str_eq(answer("(a, (//b, {}))", "(., (a/b/b, {}))"), "double-path no-target");
    cr_assert_str_eq(answer("(a, (//b, {}))", "(., (a/b, {}))"), "no");
}

Test(implies, double_path)
{
    cr_assert_str_eq(answer("(q, (//p, {}))", "(., (q/p/x/p//, {@any, @set}))"),
                     "double-path no-target");
    cr_assert_str_eq(answer("(q, (p, {}))", "(., (q/p/x/p//, {}))"), "no");
}

Test(implies, double_attribute)
{
    const char *key = "(., (q/a/b//, {@any}))";
    cr_assert_str_eq(answer("(q, (//@l, {}))\n(q/a, (., {@l}))\n(q/a/b, (., {@l}))", key),
                     "required-attribute required-attribute double-attribute no-target");
    cr_assert_str_eq(answer("(q, (//@l, {}))\n(q/a, (., {@l}))", key), "no");
    cr_assert_str_eq(answer("(q, (//@l, {}))\n(q/a/b, (., {@l}))", key), "no");
}

Test(implies, attribute_on_a_path)
{
    const char *key = "(., (q/a/b/@l, {}))";
    cr_assert_str_eq(answer("(q, (//@l, {}))\n(q/a, (., {@l}))", key),
                     "required-attribute attribute-on-a-path");
    cr_assert_str_eq(answer("(q, (//@l, {}))", key), "no");
}

/* The paper's `prevent` takes `//` for one element, and so says yes to the first of each pair. */
Test(implies, a_descent_may_be_empty)
{
    cr_assert_str_eq(answer("(a, (//, {}))", "(., (a//, {}))"), "no");
    cr_assert_str_neq(answer("(a, (//, {}))\n(., (a, {}))", "(., (a//, {}))"), "no");
    const char *set = "(a, (//@l, {}))\n(., (a, {@l}))";
    cr_assert_str_eq(answer(set, "(., (a//@l, {}))"), "no");
    cr_assert_str_neq(answer(set, "(a, (//@l, {}))"), "no");
}

Test(implies, base_rules)
{
    cr_assert_str_eq(answer("", "(a, (., {}))"), "epsilon");
    cr_assert_str_eq(answer("", "(a, (@k, {}))"), "attribute");
    cr_assert_str_eq(answer("(//a, (//b, {@k}))", "(x/a, (y/b, {@k}))"),
                     "given context-containment target-containment");
    cr_assert_str_eq(answer("(., (a/b, {@k}))", "(a, (b, {@k}))"), "given target-to-context");
    cr_assert_str_eq(answer("(., (a, {}))\n(a, (b, {@k}))", "(., (a/b, {@k}))"),
                     "given given context-to-target");
    cr_assert_str_eq(answer("(., (a, {@k}))\n(a, (., {@l}))", "(., (a, {@k, @l}))"),
                     "given required-attribute superkey");
    cr_assert_str_eq(answer("(., (a, {@k}))", "(., (a, {@k, @l}))"), "no");
    cr_assert_str_eq(answer("(., (a/@k, {}))\n(a, (., {@k}))", "(., (a, {}))"),
                     "given required-attribute uniqueness");
}

static void check_proof(test_random *random, xpi_key_scope *scope, const xpi_key_proof *proof,
                        const xpi_key *key, const char *story)
{
    for (size_t round = 0; round < 12; round++) {
        xpi_node *document = random_model(arena, random, &proof->used);
        for (size_t i = 0; document && i <= proof->steps.count; i++) {
            const xpi_key *claim = i < proof->steps.count
                                       ? key_of(arena, scope, proof->steps.items[i].conclusion)
                                       : key;
            if (offenders(arena, document, claim).count > 0)
                cr_assert_fail("%s: %s is broken by %s", story, claim->text,
                               xpi_xml_text(arena, document));
        }
    }
    for (size_t i = 0; i < proof->used.count; i++) {
        xpi_key_list fewer = {0};
        for (size_t j = 0; j < proof->used.count; j++)
            if (j != i)
                XPI_PUSH(arena, &fewer, proof->used.items[j]);
        if (imply(scope, &fewer, key).verdict != XPI_KEYS_REFUTED)
            cr_assert_fail("%s: %s is not needed", story, proof->used.items[i]->text);
    }
}

Test(implies, no_document_contradicts_a_yes_and_every_no_replays)
{
    test_random random = random_from(801);
    size_t proofs = 0;
    size_t rounds = random_rounds(8000);
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_clear(arena);
        const char *set = random_key_set(arena, &random, 7);
        const xpi_keys *keys = keys_of(arena, set);
        xpi_key_scope scope = xpi_key_scope_inside(&keys->scope);
        const xpi_key *key = key_of(arena, &scope, random_key(arena, &random));
        const char *story = xpi_format(arena, "%s=> %s", set, key->text);
        xpi_key_proof proof = imply(&scope, &keys->list, key);
        proofs += proof.used.count > 0;
        if (proof.verdict == XPI_KEYS_PROVED && proof.used.count > 0)
            check_proof(&random, &scope, &proof, key, story);
        else if (proof.verdict != XPI_KEYS_PROVED &&
                 (!satisfies_all(arena, proof.document.root, &keys->list) ||
                  offenders(arena, proof.document.root, key).count == 0))
            cr_assert_fail("%s: bad witness %s", story, xpi_xml_text(arena, proof.document.root));
    }
    cr_assert(proofs > rounds / 10 && proofs < rounds * 9 / 10, "%zu proofs", proofs);
}

Test(implies, prevented_paths_never_occur_and_others_do)
{
    test_random random = random_from(802);
    size_t proofs = 0;
    size_t rounds = random_rounds(3000);
    for (size_t round = 0; round < rounds; round++) {
        xpi_arena_clear(arena);
        const char *set = random_key_set(arena, &random, 6);
        const xpi_keys *keys = keys_of(arena, set);
        xpi_key_scope scope = xpi_key_scope_inside(&keys->scope);
        const char *text = random_path(arena, &random, 4, random_chance(&random, 30));
        xpi_key_path path = key_of(arena, &scope, xpi_format(arena, "(., (%s, {}))", text))->target;
        xpi_budget budget = xpi_budget_of(INT64_MAX, 0);
        xpi_key_proof proof = xpi_keys_prevent(arena, &scope, &keys->list, path, &budget);
        xpi_node *witness = proof.document.root;
        if (witness && (!satisfies_all(arena, witness, &keys->list) ||
                        nodes_at(arena, witness->first_child, path).count == 0))
            cr_assert_fail("%s%s: bad witness %s", set, text, xpi_xml_text(arena, witness));
        proofs += !witness;
        for (size_t i = 0; !witness && i < 30; i++) {
            xpi_node *document = random_model(arena, &random, &proof.used);
            if (document && nodes_at(arena, document->first_child, path).count > 0)
                cr_assert_fail("%s%s occurs in %s", set, text, xpi_xml_text(arena, document));
        }
    }
    cr_assert_gt(proofs, rounds / 50);
}

Test(implies, what_is_left_of_a_set_implies_what_can_go)
{
    test_random random = random_from(803);
    size_t removed = 0;
    for (size_t round = 0; round < random_rounds(300); round++) {
        xpi_arena_clear(arena);
        const char *set = random_key_set(arena, &random, 10);
        const xpi_keys *keys = keys_of(arena, set);
        xpi_budget budget = xpi_budget_of(INT64_MAX, 0);
        xpi_redundant_keys found = xpi_keys_redundant(arena, &keys->list, &budget);
        xpi_key_list kept = {0};
        for (size_t i = 0, next = 0; i < keys->list.count; i++) {
            bool is_found = next < found.count && found.items[next].index == i;
            if (!is_found || !found.items[next].is_removable)
                XPI_PUSH(arena, &kept, keys->list.items[i]);
            next += is_found;
        }
        removed += keys->list.count - kept.count;
        for (size_t i = 0; i < keys->list.count; i++)
            if (imply(&keys->scope, &kept, keys->list.items[i]).verdict != XPI_KEYS_PROVED)
                cr_assert_fail("%s loses %s", set, keys->list.items[i]->text);
        if (xpi_keys_redundant(arena, &kept, &budget).count > 0)
            cr_assert_fail("%s keeps too much", set);
    }
    cr_assert_gt(removed, 100);
}

Test(implies, a_spent_budget_gives_no_verdict)
{
    const xpi_keys *keys = keys_of(arena, "(a, (//b, {}))\n(., (a, {}))");
    xpi_budget budget = xpi_budget_of(1, 0);
    xpi_key_proof proof =
        xpi_keys_imply(arena, &keys->scope, &keys->list, keys->list.items[0], &budget);
    cr_assert_eq(proof.verdict, XPI_KEYS_OUT_OF_BUDGET);
}
