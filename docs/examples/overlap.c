/* Asks whether an update's target can be a node that a query reads.
 *
 *     cc overlap.c $(pkg-config --cflags --libs xpisect) -o overlap
 *     ./overlap '//order/@total' '/shop//@*' */
#include <stdio.h>
#include <xpisect.h>

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: overlap QUERY QUERY\n", stderr);
        return 2;
    }
    xpisect *analyzer = xpisect_new();
    if (!analyzer)
        return 2;

    const char *queries[] = {argv[1], argv[2]};
    const xpisect_result *result = xpisect_intersect(analyzer, queries, 2);
    xpisect_answer answer = xpisect_result_answer(result);
    switch (answer) {
    case XPISECT_YES:
        printf("both select %s in %s\n", xpisect_result_witness_label(result),
               xpisect_result_witness_xml(result));
        break;
    case XPISECT_NO:
        printf("never: %s\n", xpisect_result_core_message(result));
        break;
    case XPISECT_UNKNOWN:
        printf("assume that they do: %s\n", xpisect_result_reason(result));
        break;
    case XPISECT_FAILED:
        fprintf(stderr, "error: %s\n", xpisect_error_message(xpisect_last_error(analyzer)));
        break;
    }
    xpisect_free(analyzer); /* and with it the result */
    return (int)answer;
}
