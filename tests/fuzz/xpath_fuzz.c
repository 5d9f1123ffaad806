/* Any text as XPath and as a pattern: what parses must print to text that parses to the same, and
 * the question whether it selects anything must get an answer. */
#include "tests/fuzz/fuzz.h"
#include "xpath/syntax/parse.h"
#include "xpath/syntax/print.h"

#include <stdlib.h>
#include <xpisect.h>

static void check_round_trip(const char *text, size_t length, xpi_version version)
{
    xpi_arena arena;
    xpi_arena_init(&arena, NULL);
    xpi_prefixes unbound = {0};
    xpi_static_context context = {.version = version, .unbound_prefixes = &unbound};
    xpi_error error = {0};
    const xpi_expr *expr = xpi_parse_xpath(&arena, text, length, &context, &error);
    if (expr) {
        const char *printed = xpi_expr_text(&arena, expr);
        const xpi_expr *again = xpi_parse_xpath(&arena, printed, strlen(printed), &context, &error);
        FUZZ_REQUIRE(again ? strcmp(xpi_expr_text(&arena, again), printed) == 0
                           : error.code == XPI_ERROR_LIMIT);
    } else {
        FUZZ_REQUIRE(error.message && error.span.start <= error.span.end);
        FUZZ_REQUIRE(error.span.end <= length);
    }
    xpi_arena_destroy(&arena);
}

static void check_question(xpisect *analyzer, const char *text)
{
    const xpisect_result *result = xpisect_intersect(analyzer, &text, 1);
    FUZZ_REQUIRE(!result != !xpisect_last_error(analyzer));
    size_t end = 0;
    for (size_t i = 0; xpisect_result_span(result, i, NULL, NULL, &end); i++)
        FUZZ_REQUIRE(end <= strlen(text));
    if (xpisect_result_answer(result) == XPISECT_YES)
        FUZZ_REQUIRE(xpisect_result_witness_outline(result) && xpisect_result_dot(result));
    if (xpisect_result_answer(result) == XPISECT_NO) {
        const char *core = xpisect_result_core_query(result, 0);
        FUZZ_REQUIRE(core && xpisect_result_dot(result));
        xpisect_answer again = xpisect_result_answer(xpisect_intersect(analyzer, &core, 1));
        FUZZ_REQUIRE(again == XPISECT_NO || again == XPISECT_UNKNOWN);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    check_round_trip((const char *)data, size, XPI_XPATH_BOTH);
    check_round_trip((const char *)data, size, XPI_XPATH_1);

    char *text = fuzz_text(data, size);
    xpisect *analyzer = fuzz_analyzer();
    for (int is_pattern = 0; is_pattern <= 1; is_pattern++) {
        xpisect_set_patterns(analyzer, is_pattern);
        check_question(analyzer, text);
    }
    free(text);
    return 0;
}
