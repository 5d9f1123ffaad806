/* The files of weights and of similarities that fuzzy queries read. */
#include "fuzz.h"

#include <xpisect.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    xpisect *analyzer = xpisect_new();
    xpisect_fuzzy *fuzzy = xpisect_fuzzy_new(analyzer);
    const char *path = fuzz_file(data, size);
    FUZZ_REQUIRE(xpisect_fuzzy_set_weights(fuzzy, path) ||
                 xpisect_error_line(xpisect_last_error(analyzer)) > 0);
    FUZZ_REQUIRE(xpisect_fuzzy_fit_norm(fuzzy, path) ||
                 xpisect_error_line(xpisect_last_error(analyzer)) > 0);
    xpisect_fuzzy_free(fuzzy);
    xpisect_free(analyzer);
    return 0;
}
