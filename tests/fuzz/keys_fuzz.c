/* Keys files and XML Schemas. Every counterexample must replay. */
#include "fuzz.h"

#include <xpisect.h>

enum {
    MOST_ASKED = 8
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    xpisect *analyzer = xpisect_new();
    const char *path = fuzz_file(data, size);
    xpisect_keys *keys = xpisect_keys_read(analyzer, path, NULL);
    FUZZ_REQUIRE(keys || xpisect_error_message(xpisect_last_error(analyzer)));
    xpisect_keys *other = xpisect_keys_parse(analyzer, "(//a, (b, {@k}))\n(a, (//c, {}))", NULL);
    xpisect_set_timeout(analyzer, 1);
    for (size_t i = 0; i < xpisect_keys_count(keys) && i < MOST_ASKED; i++) {
        const char *key = xpisect_keys_text(keys, i);
        const xpisect_result *result = xpisect_keys_implies(analyzer, other, key);
        FUZZ_REQUIRE(xpisect_result_answer(result) != XPISECT_UNKNOWN ||
                     xpisect_result_ran_out(result));
    }
    if (keys) {
        const xpisect_result *result = xpisect_keys_implies(analyzer, keys, "(a, (//b/c, {@k}))");
        FUZZ_REQUIRE(xpisect_result_answer(result) != XPISECT_UNKNOWN ||
                     xpisect_result_ran_out(result));
        FUZZ_REQUIRE(xpisect_keys_redundant(analyzer, keys));
        FUZZ_REQUIRE(xpisect_set_keys(analyzer, path));
    }
    xpisect_keys_free(other);
    xpisect_keys_free(keys);
    xpisect_free(analyzer);
    return 0;
}
