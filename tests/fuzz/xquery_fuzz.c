/* XQuery modules. What the optimiser writes must be a module again. */
#include "fuzz.h"

#include <stdlib.h>
#include <string.h>
#include <xpisect.h>

static void check_rewrites(xpisect *analyzer, const char *text)
{
    const xpisect_optimization *optimization = xpisect_xquery_optimize(analyzer, text);
    if (!optimization) {
        FUZZ_REQUIRE(xpisect_error_message(xpisect_last_error(analyzer)));
        return;
    }
    FUZZ_REQUIRE(xpisect_xquery_optimize(analyzer, xpisect_optimization_text(optimization)));
    FUZZ_REQUIRE(xpisect_xquery_independent(analyzer, "//a[b]/@c", text) ||
                 xpisect_error_code(xpisect_last_error(analyzer)) == XPISECT_ERROR_REQUEST);
    FUZZ_REQUIRE(xpisect_xquery_independent(analyzer, text, "replace node //a with <b/>") ||
                 xpisect_error_code(xpisect_last_error(analyzer)) == XPISECT_ERROR_REQUEST);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_text(data, size);
    xpisect *analyzer = xpisect_new();
    xpisect_set_budget(analyzer, 20000);
    /* An import would read whatever file the input names. */
    if (!strstr(text, "import"))
        check_rewrites(analyzer, text);
    xpisect_free(analyzer);
    free(text);
    return 0;
}
