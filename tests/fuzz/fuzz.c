#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void fuzz_fail(const char *file, int line, const char *condition)
{
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    abort();
}

char *fuzz_text(const uint8_t *data, size_t size)
{
    char *text = calloc(size + 1, 1);
    FUZZ_REQUIRE(text);
    return size ? memcpy(text, data, size) : text;
}

static char scratch_path[] = "/tmp/xpisect-fuzz-XXXXXX";

static void remove_scratch(void)
{
    unlink(scratch_path);
}

const char *fuzz_file(const uint8_t *data, size_t size)
{
    static int file = -1;
    if (file < 0) {
        file = mkstemp(scratch_path);
        FUZZ_REQUIRE(file >= 0 && atexit(remove_scratch) == 0);
    }
    FUZZ_REQUIRE(pwrite(file, data, size, 0) == (ssize_t)size && ftruncate(file, (off_t)size) == 0);
    return scratch_path;
}
