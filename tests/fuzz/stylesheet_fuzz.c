/* Any bytes are linted or refused, and each finding has a place in its file. */
#include "analyzer/include/xpisect.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = fuzz_file(data, size);
    xpisect *analyzer = xpisect_new();
    xpisect_lint_options *options = xpisect_lint_options_new();
    FUZZ_REQUIRE(xpisect_set_budget(analyzer, 100000));
    FUZZ_REQUIRE(xpisect_lint_set_level(options, XPISECT_SEVERITY_NOTE));
    const xpisect_report *report = xpisect_lint(analyzer, &path, 1, options);
    FUZZ_REQUIRE(report);
    for (size_t i = 0; xpisect_report_finding(report, i); i++) {
        const xpisect_place *place = xpisect_finding_place(xpisect_report_finding(report, i), 0);
        size_t start = 0;
        size_t end = 0;
        const char *excerpt = xpisect_place_excerpt(place, &start, &end);
        FUZZ_REQUIRE(xpisect_place_line(place) > 0 && start <= end && end <= strlen(excerpt));
    }
    FUZZ_REQUIRE(xpisect_report_baseline(report, "baseline.json"));
    xpisect_lint_options_free(options);
    xpisect_free(analyzer);
    return 0;
}
