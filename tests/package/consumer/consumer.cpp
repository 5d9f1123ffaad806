#include <cstdio>
#include <memory>
#include <xpisect.h>

int main()
{
    std::unique_ptr<xpisect, decltype(&xpisect_free)> analyzer(xpisect_new(), xpisect_free);
    xpisect_set_engine(analyzer.get(), "z3");
    const char *queries[] = {"/a/b", "//b"};
    const xpisect_result *result = xpisect_intersect(analyzer.get(), queries, 2);
    if (xpisect_result_answer(result) != XPISECT_YES)
        return 1;
    std::puts(xpisect_result_witness_xml(result));
}
