/* The bytes are the choices of a grammar, which gives a question. No two engines may contradict
 * each other, and a core must not have a witness. Since every witness is replayed, a contradiction
 * is a false proof. */
#include "tests/fuzz/fuzz.h"
#include "xpath/base/buffer.h"

#include <stdio.h>

enum {
    MAX_DEPTH = 3,
    MAX_QUERIES = 3
};

typedef struct {
    const uint8_t *next, *end;
    bool is_positive;
    xpi_buffer text;
} writer;

/* 0 once the bytes have run out, so the first choice of every rule must end it. */
static size_t choose(writer *out, size_t count)
{
    return out->next < out->end ? *out->next++ % count : 0;
}

#define PICK(out, ...)                                                                             \
    ((const char *[]){                                                                             \
        __VA_ARGS__}[choose(out, sizeof((const char *[]){__VA_ARGS__}) / sizeof(const char *))])

static void write_path(writer *out, int depth);

static void write_condition(writer *out, int depth)
{
    size_t choice = depth < MAX_DEPTH ? choose(out, out->is_positive ? 4 : 10) : 0;
    if (choice < 3) {
        write_path(out, depth);
    } else if (choice < 7) {
        xpi_append(&out->text, choice < 5 ? "(" : "not(");
        write_condition(out, depth + 1);
        if (choice < 5) {
            xpi_append(&out->text, PICK(out, " or ", " and "));
            write_condition(out, depth + 1);
        }
        xpi_append(&out->text, ")");
    } else if (choice == 7) {
        xpi_append(&out->text, PICK(out, "1", "2", "last()", "position() > 1", "count(a) > 1",
                                    "count(*) = 1", "$v", "name() = 'a'", "@x = */@y"));
    } else {
        xpi_append(&out->text, PICK(out, "@x", ".", "a", "text()", "@*", "string(@x)"));
        xpi_append(&out->text, PICK(out, " = '1'", " != '1'", " = ''", " = 1", " > 1", " = 'z'"));
    }
}

static void write_step(writer *out, int depth)
{
    if (depth < MAX_DEPTH && choose(out, 12) == 11) {
        xpi_append(&out->text, "(");
        write_path(out, depth + 1);
        xpi_append(&out->text,
                   PICK(out, " | ", " intersect ", out->is_positive ? "|" : " except "));
        write_path(out, depth + 1);
        xpi_append(&out->text, ")");
    } else {
        xpi_append(&out->text,
                   PICK(out, "", "", "descendant::", "descendant-or-self::", "self::", "parent::",
                        "ancestor::", "ancestor-or-self::", "following-sibling::",
                        "preceding-sibling::", "following::", "preceding::", "@"));
        xpi_append(&out->text, PICK(out, "a", "b", "*", "node()", "a", "*", "x", "text()",
                                    "comment()", "p:*", "*:a", "processing-instruction()"));
    }
    for (int i = 0; i < 2 && depth < MAX_DEPTH && choose(out, 4) == 3; i++) {
        xpi_append(&out->text, "[");
        write_condition(out, depth + 1);
        xpi_append(&out->text, "]");
    }
}

static void write_path(writer *out, int depth)
{
    xpi_append(&out->text, PICK(out, "", "", "", "/", "//"));
    for (size_t more = choose(out, depth ? 2 : 4); more > 0; more--) {
        write_step(out, depth);
        xpi_append(&out->text, "/");
    }
    write_step(out, depth);
}

typedef const xpisect_result *asker(xpisect *analyzer, const char *const *queries, size_t count);

static void check_core(xpisect *analyzer, asker *ask, const xpisect_result *result)
{
    const char *core[MAX_QUERIES];
    size_t count = 0;
    for (size_t i = 0; i < xpisect_result_core_query_count(result); i++)
        if (xpisect_result_core_query(result, i))
            core[count++] = xpisect_result_core_query(result, i);
    xpisect_set_engine(analyzer, "auto");
    const xpisect_result *again = ask(analyzer, core, count);
    FUZZ_REQUIRE(again && !xpisect_result_witness_xml(again));
}

static void compare_engines(xpisect *analyzer, asker *ask, const char **queries, size_t count,
                            bool with_solvers)
{
    static const char *const engines[] = {"auto", "rewrite", "paths", "automata", "sat", "z3"};
    xpisect_answer agreed = XPISECT_UNKNOWN;
    for (size_t i = 0; i < XPI_COUNT_OF(engines) - (with_solvers ? 0 : 2); i++) {
        xpisect_set_engine(analyzer, engines[i]);
        xpisect_set_cores(analyzer, i == 0);
        xpisect_set_budget(analyzer, i < 4 ? 1000000 : 20000000);
        const xpisect_result *result = ask(analyzer, queries, count);
        xpisect_answer answer = xpisect_result_answer(result);
        printf("%s: %d\n", engines[i], answer);
        fflush(stdout);
        FUZZ_REQUIRE(result);
        FUZZ_REQUIRE(answer == agreed || answer == XPISECT_UNKNOWN || agreed == XPISECT_UNKNOWN);
        agreed = answer == XPISECT_UNKNOWN ? agreed : answer;
        if (xpisect_result_core_message(result))
            check_core(analyzer, ask, result);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    xpi_arena arena;
    xpi_arena_init(&arena, NULL);
    writer out = {.next = data, .end = data + (size < 128 ? size : 128)};
    out.is_positive = choose(&out, 2) == 0;
    bool covers = choose(&out, 3) == 2;
    bool takes_any_tree = choose(&out, 4) == 3;
    size_t count = covers ? 2 + choose(&out, MAX_QUERIES - 1) : 1 + choose(&out, MAX_QUERIES);
    const char *queries[MAX_QUERIES];
    printf("xpisect %s%s", covers ? "covered" : "intersect", takes_any_tree ? " --trees any" : "");
    for (size_t i = 0; i < count; i++) {
        out.text = (xpi_buffer){.arena = &arena};
        write_path(&out, 0);
        queries[i] = xpi_buffer_text(&out.text);
        printf(" \"%s\"", queries[i]);
    }
    printf("\n");
    fflush(stdout);

    xpisect *analyzer = fuzz_analyzer();
    xpisect_set_trees(analyzer, takes_any_tree ? XPISECT_TREES_ANY : XPISECT_TREES_DOCUMENTS);
    /* The two solvers are slow, so they get one input in sixteen. */
    compare_engines(analyzer, covers ? xpisect_cover : xpisect_intersect, queries, count,
                    size % 16 == 4);
    xpi_arena_destroy(&arena);
    return 0;
}
