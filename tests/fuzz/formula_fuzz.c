/* Any text as a conjunction of atoms: rewriting and SAT must not contradict each other. */
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

static xpisect_answer ask(const char *engine, const char *text)
{
    xpisect *analyzer = fuzz_analyzer();
    xpisect_set_engine(analyzer, engine);
    const xpisect_result *result = xpisect_formula(analyzer, text);
    xpisect_answer answer = xpisect_result_answer(result);
    if (answer == XPISECT_YES || answer == XPISECT_NO)
        FUZZ_REQUIRE(xpisect_result_dot(result));
    return answer;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_text(data, size);
    xpisect_answer first = ask("rewrite", text);
    xpisect_answer second = ask("sat", text);
    FUZZ_REQUIRE(first == second || first == XPISECT_UNKNOWN || second == XPISECT_UNKNOWN);
    free(text);
    return 0;
}
