/* The program that docs/compiler-pass.md walks through. */
#include <criterion/criterion.h>
#include <criterion/redirect.h>

#define main prune_main
#include "docs/examples/prune.c" /* NOLINT(bugprone-suspicious-include) */
#undef main

Test(example, prunes_a_union, .init = cr_redirect_stdout)
{
    char *words[] = {"prune", "//a[b]", "@x/b", "//a"};
    cr_expect_eq(prune_main(4, words), 0);
    fflush(stdout);
    cr_expect_stdout_eq_str("drop //a[b]: another branch selects all that it does\n"
                            "drop @x/b: an attribute has no children\n"
                            "keep //a\n");
}
