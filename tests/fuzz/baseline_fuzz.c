/* Any bytes are a baseline or an error, and a baseline hides no more than was found. */
#include "analyzer/include/xpisect.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = XPISECT_SOURCE_DIR "/corpus/lint/cases/never-called/main.xsl";
    xpisect *analyzer = xpisect_new();
    xpisect_lint_options *options = xpisect_lint_options_new();
    FUZZ_REQUIRE(xpisect_lint_set_baseline(options, fuzz_file(data, size)));
    const xpisect_report *report = xpisect_lint(analyzer, &path, 1, options);
    if (report)
        FUZZ_REQUIRE(xpisect_report_count(report, XPISECT_COUNT_FINDINGS) +
                         xpisect_report_count(report, XPISECT_COUNT_BASELINED) ==
                     1);
    else
        FUZZ_REQUIRE(xpisect_error_message(xpisect_last_error(analyzer)));
    xpisect_lint_options_free(options);
    xpisect_free(analyzer);
    return 0;
}
