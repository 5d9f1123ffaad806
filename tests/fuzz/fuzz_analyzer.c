#include "tests/fuzz/fuzz.h"

xpisect *fuzz_analyzer(void)
{
    static xpisect *analyzer;
    if (!analyzer) {
        analyzer = xpisect_new();
        FUZZ_REQUIRE(xpisect_set_budget(analyzer, 1000000));
    }
    return analyzer;
}
