/* A compiler pass: prunes the union of the paths on the command line, such as
 * `prune '//a[b]' '@x/b' '//a'`. It drops those that select nothing, and those that others cover.
 */
#include <stdio.h>
#include <stdlib.h>
#include <xpisect.h>

/* Why the branch adds nothing to the others, or NULL if there is no proof of that. */
static const char *why_needless(xpisect *analyzer, xpisect_query **branches, size_t count,
                                size_t index)
{
    const xpisect_result *result = xpisect_intersect_queries(analyzer, &branches[index], 1);
    if (xpisect_result_answer(result) == XPISECT_NO)
        return xpisect_result_core_message(result);
    for (size_t i = 0; i < count; i++) {
        if (i == index || !branches[i])
            continue;
        result = xpisect_subset_queries(analyzer, branches[index], branches[i]);
        if (xpisect_result_answer(result) == XPISECT_YES)
            return "another branch selects all that it does";
    }
    return NULL;
}

static void prune(xpisect *analyzer, xpisect_query **branches, char **paths, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *reason = why_needless(analyzer, branches, count, i);
        if (!reason) {
            printf("keep %s\n", paths[i]);
            continue;
        }
        printf("drop %s: %s\n", paths[i], reason);
        /* A dropped branch must not vouch for another, or two equal ones would both go. */
        xpisect_query_free(branches[i]);
        branches[i] = NULL;
    }
}

int main(int argc, char **argv)
{
    size_t count = (size_t)argc - 1;
    xpisect_query **branches = calloc(count + 1, sizeof(xpisect_query *));
    xpisect *analyzer = xpisect_new();
    bool is_ready = branches && xpisect_set_xpath(analyzer, XPISECT_XPATH_3) &&
                    xpisect_set_trees(analyzer, XPISECT_TREES_ANY) &&
                    xpisect_set_budget(analyzer, 1000000);
    for (size_t i = 0; is_ready && i < count; i++) {
        branches[i] = xpisect_query_new(analyzer, argv[i + 1]);
        is_ready = branches[i] != NULL;
    }
    if (is_ready) {
        prune(analyzer, branches, argv + 1, count);
    } else {
        const char *message = xpisect_error_message(xpisect_last_error(analyzer));
        fprintf(stderr, "prune: %s\n", message ? message : "out of memory");
    }
    for (size_t i = 0; branches && i < count; i++)
        xpisect_query_free(branches[i]);
    free(branches);
    xpisect_free(analyzer);
    return is_ready ? 0 : 2;
}
