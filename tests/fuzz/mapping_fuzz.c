/* Shredding mappings. */
#include "fuzz.h"

#include <xpisect.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    xpisect *analyzer = xpisect_new();
    xpisect_keys *keys = xpisect_keys_parse(
        analyzer, "(., (//a, {@k}))\n(//a, (b, {@k, @l}))\n(//b, (//c, {}))\n(c, (//@l, {}))",
        NULL);
    xpisect_set_timeout(analyzer, 1);
    const xpisect_propagation *report =
        xpisect_keys_propagate(analyzer, keys, fuzz_file(data, size));
    FUZZ_REQUIRE(report || xpisect_error_line(xpisect_last_error(analyzer)) > 0);
    for (size_t relation = 0; xpisect_propagation_relation(report, relation); relation++)
        for (size_t i = 0; i < xpisect_propagation_dependency_count(report, relation); i++)
            FUZZ_REQUIRE(xpisect_propagation_right_field(report, relation, i, 0));
    xpisect_keys_free(keys);
    xpisect_free(analyzer);
    return 0;
}
