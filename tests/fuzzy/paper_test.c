/* The figures of Damiani, Tanca and Arcelli Fontana. */
#include "analyzer/fuzzy/closure.h"
#include "analyzer/fuzzy/weights.h"

#include <criterion/criterion.h>
#include <math.h>

static xpi_arena memory;
static xpi_arena *const arena = &memory;

static void set_up(void)
{
    xpi_arena_init(arena, NULL);
}

static void tear_down(void)
{
    xpi_arena_destroy(arena);
}

TestSuite(paper, .init = set_up, .fini = tear_down);

enum {
    CAR,
    MAKER,
    MODEL,
    SERIALCODE,
    MODELNAME,
    YEAR,
    DESCRIPTION,
    PLANT,
    ADDRESS,
    NODE_COUNT
};

static const xpi_source *source_of(const char *text)
{
    return xpi_source_decode(arena, NULL, text, strlen(text), 1000, &(xpi_error){0});
}

static const double *weigh(xpi_corpus *corpus, xpi_weighting weighting, const char *tags)
{
    xpi_error error = {0};
    cr_assert(xpi_tag_weights_parse(arena, source_of(tags), &weighting.tags, &error));
    return xpi_arc_weights(arena, &weighting, corpus, xpi_count_paths(arena, &weighting, corpus),
                           &corpus->graphs.items[0]);
}

static xpi_corpus car(void)
{
    xpi_corpus corpus = {.arena = arena, .keeps_content = true};
    cr_assert(xpi_corpus_add(&corpus, XPISECT_SOURCE_DIR "/corpus/fuzzy/car.xml", &(xpi_error){0}));
    cr_assert_eq(corpus.graphs.items[0].nodes.count, NODE_COUNT);
    return corpus;
}

static const char TABLE_1[] = "maker 0.5\nmodel 0.8\nserialcode 0.8\nplant 0.8\n";

static void expect_weights(const double *found, const double *expected, size_t count, double margin)
{
    for (size_t i = 1; i < count; i++)
        cr_assert_float_eq(found[i], expected[i], margin, "arc %zu weighs %g", i, found[i]);
}

Test(paper, table_2)
{
    xpi_corpus corpus = car();
    const double third = 1.0 / 3;
    const double expected[] = {0,     2 * third, 2 * third, third, third,
                               third, third,     2 * third, third};
    expect_weights(weigh(&corpus, (xpi_weighting){0}, ""), expected, NODE_COUNT, 1e-12);
}

/* The paper prints 0.52 for serialcode, but the mean of 0.8 and 1/3 is 0.57. */
Test(paper, table_4)
{
    xpi_corpus corpus = car();
    const double expected[] = {0, 0.58, 0.73, 0.57, 0.33, 0.33, 0.33, 0.73, 0.33};
    expect_weights(weigh(&corpus, (xpi_weighting){0}, TABLE_1), expected, NODE_COUNT, 0.005);
}

Test(paper, equation_2)
{
    xpi_corpus corpus = car();
    const double unit = 1.0 / 15;
    const double expected[] = {0,        2 * unit, 9 * unit, 2 * unit, 2 * unit,
                               2 * unit, 2 * unit, 3 * unit, 2 * unit};
    expect_weights(weigh(&corpus, (xpi_weighting){.structure = XPI_STRUCTURE_SIZE}, ""), expected,
                   NODE_COUNT, 1e-12);
}

Test(paper, the_closure_arc_of_section_8)
{
    xpi_corpus corpus = car();
    const double *weights = weigh(&corpus, (xpi_weighting){0}, TABLE_1);
    xpi_budget budget = xpi_budget_of(INT64_MAX, 0);
    xpi_closure closure = {&corpus.graphs.items[0], weights, weights, {0}, 0.45, &budget};
    double scores[NODE_COUNT];
    double arcs[NODE_COUNT];
    bool wanted[NODE_COUNT] = {[ADDRESS] = true, [YEAR] = true};
    for (size_t i = 0; i < NODE_COUNT; i++)
        scores[i] = i == MAKER ? 0 : XPI_NO_SCORE;
    xpi_closure_best(arena, &closure, scores, XPI_JOIN_ARC_ALONE, wanted, false, arcs);
    cr_assert_float_eq(arcs[ADDRESS], 0.4958, 1e-4);
}

Test(paper, frequencies_over_all_documents)
{
    xpi_corpus corpus = {.arena = arena, .keeps_content = true};
    xpi_error error = {0};
    cr_assert(xpi_corpus_add_source(
        &corpus, source_of("<r><a>The<e/>the</a><b k='rare'>THE one</b></r>"), &error));
    cr_assert(xpi_corpus_add_source(&corpus, source_of("<r><a/><a/></r>"), &error));
    xpi_weighting weighting = {.structure = XPI_STRUCTURE_NONE, .path_share = 1};
    double path = 1 - log(3) / log(9); /* /r/a is 3 of 8 nodes */
    double the = 1 - log(3) / log(6);  /* 3 of 5 terms */
    expect_weights(weigh(&corpus, weighting, ""), (double[]){0, path, 1, 1, 1}, 5, 1e-12);
    weighting.path_share = 0.25;
    weighting.term_share = 0.75;
    expect_weights(weigh(&corpus, weighting, "@k 0.1\nk 0.2"),
                   (double[]){0, path / 4 + 0.75 * the, 1, 0.25 + 0.75 * (the + 1) / 2, 0.1}, 5,
                   1e-12);
}

static double apply(const char *text, double x, double y)
{
    xpi_norm norm = {0};
    cr_assert(xpi_norm_parse(arena, text, &norm, &(xpi_error){0}), "%s", text);
    return xpi_norm_apply(norm, x, y);
}

Test(paper, tables_3_and_5)
{
    const struct {
        const char *norm;
        double value;
    } at_08_and_05[] = {{"min", 0.5},
                        {"product", 0.4},
                        {"lukasiewicz", 0.3},
                        {"hamacher", 0.4 / 0.9},
                        {"drastic", 0},
                        {"a1:0.25", 0.25 * 0.8 + 0.75 * 0.5},
                        {"a2:0.25", pow(0.9, 0.25) * pow(0.4, 0.75)},
                        {"a3:0.25", 0.25 * 0.9 + 0.75 * 0.4},
                        {"a4:0.25", 0.25 * 0.5 + 0.75 * 0.65},
                        {"a4:0", 0.65},
                        {"a5", 0.65},
                        {"power:0.5", sqrt(0.4)}};
    for (size_t i = 0; i < XPI_COUNT_OF(at_08_and_05); i++) {
        const char *norm = at_08_and_05[i].norm;
        cr_assert_float_eq(apply(norm, 0.8, 0.5), at_08_and_05[i].value, 1e-12, "%s", norm);
        cr_assert_eq(apply(norm, 0.8, 0.5), apply(norm, 0.5, 0.8), "%s", norm);
        cr_assert_eq(apply(norm, 0, 0), 0, "%s", norm);
        if (i < 5)
            cr_assert_eq(apply(norm, 1, 0.3), 0.3, "%s", norm);
    }
}

static xpi_norm fit(const char *samples)
{
    xpi_norm norm = {0};
    xpi_error error = {0};
    cr_assert(xpi_norm_fit(arena, source_of(samples), &norm, &error), "%s", error.message);
    return norm;
}

Test(paper, section_9)
{
    cr_assert_eq(fit("a b 0.2\nb c 0.2\na c 0.04").kind, XPI_NORM_PRODUCT);
    xpi_norm tuned = fit("a b 0.1\na c 0.2\nb c 0.3");
    cr_assert_eq(tuned.kind, XPI_NORM_POWER);
    cr_assert_float_eq(tuned.parameter, -1 / (-2 + log10(6)), 2e-6);
    cr_assert_eq(fit("a b 0.2\nb c 0.5\na c 0.2").kind, XPI_NORM_MIN);
    cr_assert_eq(fit("a b 0.5\nb c 0.5\na c 0").kind, XPI_NORM_LUKASIEWICZ);
    cr_assert_eq(fit("a b 0.9\nb c 0.9\na c 0.1").kind, XPI_NORM_DRASTIC);
}
