/* Analyzers on several threads at once, with queries that they share. Run under ThreadSanitizer. */
#include <pthread.h>
#include <stdio.h>
#include <xpisect.h>

enum {
    THREAD_COUNT = 4,
    ROUNDS = 3
};

typedef struct {
    xpisect_query *const *shared; /* the first two overlap; the last two do not */
    size_t first_engine;
    int wrong;
} worker;

static const char *const engines[] = {"z3", "auto", "rewrite", "paths", "sat", "automata"};

static void expect(worker *self, const xpisect_result *result, xpisect_answer answer)
{
    self->wrong += xpisect_result_answer(result) != answer;
}

static void ask_every_engine(worker *self, xpisect *analyzer)
{
    const size_t count = sizeof engines / sizeof *engines;
    for (size_t i = 0; i < count; i++) {
        xpisect_set_engine(analyzer, engines[(self->first_engine + i) % count]);
        expect(self, xpisect_intersect_queries(analyzer, self->shared, 2), XPISECT_YES);
        expect(self, xpisect_intersect_queries(analyzer, self->shared + 1, 2), XPISECT_NO);
    }
    xpisect_set_engine(analyzer, "auto");
    expect(self, xpisect_subset(analyzer, "a[@n > 3][1]", "a[@n > 2]"), XPISECT_YES);
    expect(self, xpisect_equiv(analyzer, "a[not(b)]", "a[not(*)]"), XPISECT_NO);
    expect(self, xpisect_formula(analyzer, "child(x,y), child(y,x)"), XPISECT_NO);
    expect(self, xpisect_subset(analyzer, "a[", "a"), XPISECT_FAILED);
}

/* Reading a DTD uses libxml2, whose error handlers and catalogs are global. */
static void ask_under_schema(worker *self, xpisect *analyzer)
{
    self->wrong += xpisect_set_schema(analyzer, XPISECT_SOURCE_DIR "/CMakeLists.txt", NULL);
    self->wrong += !xpisect_set_schema(analyzer, "-//W3C//DTD XHTML 1.0 Strict//EN", "html");
    expect(self, xpisect_intersect(analyzer, (const char *[]){"//head/div"}, 1), XPISECT_NO);
    expect(self, xpisect_intersect(analyzer, (const char *[]){"//ul/li"}, 1), XPISECT_YES);
}

static void *work(void *data)
{
    xpisect *analyzer = xpisect_new();
    for (int round = 0; round < ROUNDS; round++)
        ask_every_engine(data, analyzer);
    ask_under_schema(data, analyzer);
    xpisect_free(analyzer);
    return NULL;
}

/* A plain program, so that ThreadSanitizer watches these threads and none of a test runner. */
int main(void)
{
    xpisect *parser = xpisect_new();
    xpisect_query *shared[] = {xpisect_query_new(parser, "/c//b"),
                               xpisect_query_new(parser, "//a/b"),
                               xpisect_query_new(parser, "//d/b")};
    xpisect_free(parser);

    worker workers[THREAD_COUNT];
    pthread_t threads[THREAD_COUNT];
    for (size_t i = 0; i < THREAD_COUNT; i++) {
        workers[i] = (worker){.shared = shared, .first_engine = i / 2};
        if (pthread_create(&threads[i], NULL, work, &workers[i]) != 0)
            return 2;
    }
    int failed = 0;
    for (size_t i = 0; i < THREAD_COUNT; i++) {
        pthread_join(threads[i], NULL);
        failed += workers[i].wrong > 0;
    }
    for (size_t i = 0; i < sizeof shared / sizeof *shared; i++)
        xpisect_query_free(shared[i]);
    printf("%d passed, %d failed\n", THREAD_COUNT - failed, failed);
    return failed > 0;
}
