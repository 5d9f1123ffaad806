/* A fuzz target is a file NAME_fuzz.c here, with its seeds in seeds/NAME/. With XPISECT_FUZZ it is
 * a libFuzzer program; otherwise it is a test that runs the seeds. */
#ifndef XPISECT_FUZZ_H
#define XPISECT_FUZZ_H
#include <stddef.h>
#include <stdint.h>
#include <xpisect.h>

/* Each target defines this, and returns 0. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A copy that ends in a NUL, for free(). */
char *fuzz_text(const uint8_t *data, size_t size);

/* Stores the bytes in this process's scratch file, and returns its path. */
const char *fuzz_file(const uint8_t *data, size_t size);

/* One analyzer for the whole process, since starting Z3 is slow, with a small budget. */
xpisect *fuzz_analyzer(void);

_Noreturn void fuzz_fail(const char *file, int line, const char *condition);

/* An assertion that holds in every kind of build. */
#define FUZZ_REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))
#endif
