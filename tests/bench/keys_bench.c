/* Prints the microseconds of processor time that one question of implication takes. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <xpisect.h>

int main(int argc, char **argv)
{
    if (argc != 4) {
        fputs("usage: bench_keys KEYS_FILE KEY ROUNDS\n", stderr);
        return XPISECT_FAILED;
    }
    long rounds = strtol(argv[3], NULL, 10);
    xpisect *analyzer = xpisect_new();
    xpisect_keys *keys = xpisect_keys_read(analyzer, argv[1], NULL);
    xpisect_answer answer = XPISECT_FAILED;
    clock_t start = clock();
    for (long round = 0; round < rounds; round++)
        answer = xpisect_result_answer(xpisect_keys_implies(analyzer, keys, argv[2]));
    printf("%f\n", (double)(clock() - start) * 1e6 / CLOCKS_PER_SEC / (double)rounds);
    xpisect_keys_free(keys);
    xpisect_free(analyzer);
    return answer == XPISECT_UNKNOWN ? XPISECT_FAILED : (int)answer;
}
