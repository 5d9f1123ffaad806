/* Questions under small random DTDs, against the valid documents. */
#include "tests/schema/fixture.h"
#include "tests/schema/random_dtd.h"
#include "xpath/model/schema_valid.h"
#include "xpath/model/xml_write.h"

TestSuite(enumeration, .init = set_up, .fini = tear_down);

typedef struct {
    const test_dtd *dtd;
    const xpi_schema *schema; /* NULL if no document is valid */
    test_forest documents;
} sample;

static sample draw_sample(test_random *random)
{
    sample s = {.dtd = random_dtd(&arena, random)};
    xpi_error error = {0};
    s.schema = read_dtd(s.dtd->text, s.dtd->root, &error);
    s.documents = valid_documents(&arena, random, s.dtd);
    cr_assert(s.schema || (!s.documents.count && strstr(error.message, "no document is valid")),
              "%s%s", s.dtd->text, error.message);
    return s;
}

static xpi_found checked_answer(const sample *s, const test_case *asked, xpi_engine engine)
{
    xpi_answer answer = xpi_decide(decider, &arena, &asked->question,
                                   &(xpi_effort){.engine = engine, .skips_core = true});
    const char *fault = answer_fault(&arena, &s->documents, asked, &answer);
    if (answer.found == XPI_FOUND_WITNESS && !dtd_allows(&arena, s->dtd, answer.witness.root))
        fault = xpi_format(&arena, "%s: not valid: %s", asked->text,
                           xpi_xml_text(&arena, answer.witness.root));
    if (fault)
        cr_assert_fail("%s, root %s:\n%s%s", xpi_engine_name(answer.engine),
                       s->dtd->root ? s->dtd->root : "any", s->dtd->text, fault);
    return answer.found;
}

/* Most are questions that some document has a witness for, so that the schema matters. */
static test_case draw_case(test_random *random, test_family family)
{
    for (;;) {
        test_case asked = random_case(&arena, random, family);
        xpi_effort effort = {.skips_witness = true, .skips_core = true};
        if (random_chance(random, 5) ||
            xpi_decide(decider, &arena, &asked.question, &effort).found != XPI_FOUND_NONE)
            return asked;
    }
}

typedef struct {
    xpi_engine engine;
    test_family first, last;
    size_t dtd_count;
    unsigned least_percent_decided;
} trial;

static void run(trial plan)
{
    test_random random = random_from(500 + 20 * plan.engine + plan.first);
    size_t found[XPI_FOUND_POSSIBLE + 1] = {0};
    size_t total = 0;
    for (size_t round = 0; round < random_rounds(plan.dtd_count); round++) {
        sample s = draw_sample(&random);
        for (size_t i = 0; s.schema && i < 12; i++, total++) {
            test_family family =
                plan.first + (test_family)random_below(&random, plan.last - plan.first + 1);
            test_case asked = draw_case(&random, family);
            asked.question.world.schema = s.schema;
            xpi_found answer = checked_answer(&s, &asked, plan.engine);
            found[answer]++;
            /* No engine is complete for `intersect` in a filter under a schema. */
            cr_expect(answer || plan.engine != XPI_ENGINE_AUTO || strstr(asked.text, " intersect "),
                      "unknown, root %s:\n%s%s", s.dtd->root ? s.dtd->root : "any", s.dtd->text,
                      asked.text);
            /* A false proof may need a larger document to show than those that are tried. */
            if (answer == XPI_FOUND_NONE && plan.engine == XPI_ENGINE_SCHEMA)
                cr_assert_neq(checked_answer(&s, &asked, XPI_ENGINE_AUTOMATA), XPI_FOUND_WITNESS,
                              "%s%s", s.dtd->text, asked.text);
        }
        xpi_arena_clear(&arena);
    }
    cr_assert(found[XPI_FOUND_NONE] > total / 10 && found[XPI_FOUND_WITNESS] > total / 10,
              "%zu proofs and %zu witnesses", found[XPI_FOUND_NONE], found[XPI_FOUND_WITNESS]);
    cr_assert_geq(100 * (total - found[XPI_FOUND_UNKNOWN]), plan.least_percent_decided * total,
                  "%zu of %zu unknown", found[XPI_FOUND_UNKNOWN], total);
}

Test(enumeration, the_schema_engine_decides_most_positive_questions)
{
    run((trial){XPI_ENGINE_SCHEMA, FAMILY_DOWNWARD, FAMILY_KINDS, 16, 90});
}

Test(enumeration, the_schema_engine_is_never_wrong_about_the_rest)
{
    run((trial){XPI_ENGINE_SCHEMA, FAMILY_NEGATION, FAMILY_PATTERNS, 24, 70});
}

Test(enumeration, the_pipeline_decides_all_that_is_modelled)
{
    run((trial){XPI_ENGINE_AUTO, FAMILY_DOWNWARD, FAMILY_SUBSET, 20, 98});
}

Test(enumeration, the_grammar_accepts_just_the_valid_documents)
{
    test_random random = random_from(55);
    size_t counts[2] = {0};
    for (size_t round = 0; round < random_rounds(14); round++) {
        sample s = draw_sample(&random);
        test_forest others = valid_documents(&arena, &random, random_dtd(&arena, &random));
        for (size_t i = 0; s.schema && i < 40; i++) {
            const test_forest *forest = i % 2 ? &others : &s.documents;
            if (!forest->count)
                continue;
            const xpi_node *root = forest->items[random_below(&random, forest->count)];
            bool is_valid = dtd_allows(&arena, s.dtd, root);
            counts[is_valid]++;
            if (xpi_schema_accepts(&arena, s.schema, root, NULL) != is_valid ||
                (i % 2 == 0 && !is_valid))
                cr_assert_fail("%s%s", s.dtd->text, xpi_xml_text(&arena, root));
        }
        xpi_arena_clear(&arena);
    }
    cr_assert(counts[false] > 50 && counts[true] > 50);
}
