#include "xpath/base/spelling.h"

#include <stdbool.h>
#include <string.h>

enum {
    LONGEST = 64,
    MOST_EDITS = 3
};

static int folded(char byte)
{
    return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t edits(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            row[j] = row[j - 1] + 1;
            if (i == 0)
                continue;
            bool differs = folded(a[i - 1]) != folded(b[j - 1]);
            row[j] = least(row[j], least(above[j] + 1, above[j - 1] + differs));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

void xpi_speller_consider(xpi_speller *speller, const char *candidate)
{
    size_t word_length = strlen(speller->word);
    size_t length = strlen(candidate);
    size_t limit = least(word_length / 3, MOST_EDITS);
    if (word_length > LONGEST || length > LONGEST || length + limit < word_length ||
        word_length + limit < length || strcmp(speller->word, candidate) == 0)
        return;
    size_t distance = edits(speller->word, word_length, candidate, length);
    if (distance <= limit && (!speller->best || distance < speller->distance)) {
        speller->best = candidate;
        speller->distance = distance;
    }
}
