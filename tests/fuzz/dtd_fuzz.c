/* DTDs. One that is read has a valid document, so `/` followed by `*` is never refuted. */
#include "fuzz.h"

#include <xpisect.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const queries[] = {"/*", "//*/*/@*", "//a[not(b)]/following-sibling::*[2]",
                                          "//*[@k = 'x']//text()", "//b[a]/ancestor::c"};
    xpisect *analyzer = xpisect_new();
    xpisect_set_timeout(analyzer, 1);
    bool is_read = xpisect_set_schema(analyzer, fuzz_file(data, size), size % 2 ? "a" : NULL);
    FUZZ_REQUIRE(is_read || xpisect_error_message(xpisect_last_error(analyzer)));
    for (size_t i = 0; is_read && i < sizeof queries / sizeof *queries; i++) {
        const xpisect_result *result = xpisect_intersect(analyzer, &queries[i], 1);
        FUZZ_REQUIRE(i > 0 || xpisect_result_answer(result) != XPISECT_NO);
    }
    xpisect_free(analyzer);
    return 0;
}
