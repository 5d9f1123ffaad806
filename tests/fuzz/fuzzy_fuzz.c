/* Fuzzy queries, under each kind of matching. */
#include "fuzz.h"

#include <stdlib.h>
#include <xpisect.h>

static const char DOCUMENT[] = "<a k='1'><b>2<c/></b><b k='x'><a><c>x y</c></a></b></a>";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    xpisect *analyzer = xpisect_new();
    xpisect_fuzzy *fuzzy = xpisect_fuzzy_new(analyzer);
    xpisect_set_budget(analyzer, 100000);
    const char *path = fuzz_file((const uint8_t *)DOCUMENT, sizeof DOCUMENT - 1);
    char *query = fuzz_text(data, size);
    xpisect_fuzzy_set_norm(fuzzy, size % 2 ? "mean" : "a1:0.3");
    for (int matching = 0; matching <= XPISECT_MATCH_LEXICAL; matching++) {
        xpisect_fuzzy_set_matching(fuzzy, (xpisect_matching)matching);
        const xpisect_matches *matches = xpisect_fuzzy_search(fuzzy, query, &path, 1);
        FUZZ_REQUIRE(matches || xpisect_error_message(xpisect_last_error(analyzer)));
        double last = 1;
        for (size_t i = 0; i < xpisect_matches_count(matches); i++) {
            double score = xpisect_matches_score(matches, i);
            FUZZ_REQUIRE(score >= 0 && score <= last + 1e-9);
            last = score;
        }
    }
    free(query);
    xpisect_fuzzy_free(fuzzy);
    xpisect_free(analyzer);
    return 0;
}
