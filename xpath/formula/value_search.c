/* Builds strings out of the constants in the claims, and tries them. */
#include "xpath/formula/value_search.h"

#include "xpath/base/buffer.h"
#include "xpath/base/unicode.h"
#include "xpath/model/number_text.h"

#include <math.h>

enum {
    LONGEST_BUILT = 100 * 1000,
    MOST_CONSTANTS_TRIED = 64
};

typedef struct {
    xpi_arena *arena;
    const xpi_claim *claims;
    size_t count;
    xpi_text_filter filter;
    xpi_version versions;
    bool is_cast;   /* some version makes a number of the value, and fails if it cannot */
    bool is_strict; /* the value must do under all versions */
    const char *found;
    /* What the true claims ask for. */
    const char *start, *end;
    size_t least_length;
} text_search;

static bool meets_under(const text_search *search, const char *text, xpi_version version)
{
    return xpi_text_meets(search->arena, text, search->claims, search->count, version);
}

static bool try_text(text_search *search, const char *text)
{
    bool first = meets_under(search, text, xpi_first_version(search->versions));
    bool last = meets_under(search, text, xpi_last_version(search->versions));
    double number = 0;
    bool meets = search->is_strict
                     ? first && last && (!search->is_cast || xpi_double_from_text(text, &number))
                     : first || last;
    if (meets && (!search->filter.accepts || search->filter.accepts(search->filter.data, text)))
        search->found = text;
    return search->found != NULL;
}

static void append_repeated(xpi_buffer *out, const char *filler, size_t count)
{
    for (size_t i = 0; i < count; i++)
        xpi_append(out, filler);
}

static size_t missing_length(const text_search *search, const char *text)
{
    size_t length = xpi_utf8_count(text, strlen(text));
    return length < search->least_length ? search->least_length - length : 0;
}

/* The text with `filler` before it, after it, and both. */
static bool try_padded(text_search *search, const char *text, const char *filler)
{
    size_t missing = missing_length(search, text);
    for (unsigned sides = 1; sides <= 3; sides++) {
        xpi_buffer out = {.arena = search->arena};
        append_repeated(&out, filler, sides & 2 ? (missing > 0 ? missing : 1) : 0);
        xpi_append(&out, text);
        append_repeated(&out, filler, sides & 1 ? (missing > 0 && sides == 1 ? missing : 1) : 0);
        if (try_text(search, xpi_buffer_text(&out)))
            return true;
    }
    return false;
}

static bool try_numbers(text_search *search)
{
    xpi_numbers numbers = xpi_telling_numbers(search->arena, search->claims, search->count,
                                              xpi_first_version(search->versions));
    size_t count = numbers.count < MOST_CONSTANTS_TRIED ? numbers.count : MOST_CONSTANTS_TRIED;
    for (size_t i = 0; i < 2 * count; i++) {
        if (!isfinite(numbers.items[i % count]))
            continue;
        const char *text = xpi_number_text_1(search->arena, numbers.items[i % count]);
        if (i < count) {
            if (try_text(search, text))
                return true;
            continue;
        }
        const char *decimal = xpi_format(search->arena, strchr(text, '.') ? "%s0" : "%s.0", text);
        if (try_text(search, decimal) || try_padded(search, decimal, "0") ||
            try_padded(search, text, "0") || try_padded(search, text, " "))
            return true;
        for (size_t j = 0; j < search->count && j < 4; j++) {
            const char *part = search->claims[j].test->text;
            if (part && (try_text(search, xpi_format(search->arena, "%s%s", decimal, part)) ||
                         try_text(search, xpi_format(search->arena, "%s%s", text, part))))
                return true;
        }
    }
    return false;
}

/* Appends `part`, after `joint`; with no joint, overlapping what is there as far as it can. */
static void append_part(xpi_buffer *out, const char *joint, const char *part)
{
    size_t overlap = 0;
    if (joint) {
        xpi_append(out, joint);
    } else {
        overlap = strlen(part) < out->length ? strlen(part) : out->length;
        while (overlap > 0 && memcmp(out->bytes + out->length - overlap, part, overlap) != 0)
            overlap--;
    }
    xpi_append(out, part + overlap);
}

static bool try_assembled(text_search *search, const char *joint, const char *filler, size_t extra,
                          bool backwards)
{
    xpi_buffer out = {.arena = search->arena};
    xpi_append(&out, search->start);
    for (size_t i = 0; i < search->count; i++) {
        xpi_claim claim = search->claims[backwards ? search->count - 1 - i : i];
        if (claim.holds && claim.test->kind == XPI_TEST_CONTAINS &&
            !strstr(xpi_buffer_text(&out), claim.test->text) &&
            !strstr(search->end, claim.test->text))
            append_part(&out, joint, claim.test->text);
    }
    size_t before_end = out.length;
    append_part(&out, joint, search->end);
    size_t padding = missing_length(search, xpi_buffer_text(&out)) + extra;
    if (padding > 0) {
        out.length = before_end;
        append_repeated(&out, filler, padding);
        xpi_append(&out, search->end);
    }
    const char *text = xpi_buffer_text(&out);
    return try_text(search, text) || try_padded(search, text, " ");
}

static bool try_parts(text_search *search)
{
    static const char *const fillers[] = {"x", "y", "1", "0", "9", "z", "q", "A", " ", "~", "!"};
    for (size_t extra = 0; extra <= 3; extra++)
        for (size_t i = 0; i < XPI_COUNT_OF(fillers); i++)
            for (int backwards = 0; backwards <= 1; backwards++)
                if (try_assembled(search, "", fillers[i], extra, backwards) ||
                    try_assembled(search, NULL, fillers[i], extra, backwards) ||
                    try_assembled(search, fillers[i], fillers[i], extra, backwards))
                    return true;
    return false;
}

static bool try_constants(text_search *search, bool padded)
{
    for (size_t i = 0; i < search->count && i < MOST_CONSTANTS_TRIED; i++) {
        const char *text = search->claims[i].test->text;
        if (text && (padded ? try_padded(search, text, " ") || try_padded(search, text, "a")
                            : try_text(search, text)))
            return true;
    }
    return false;
}

static bool try_all(text_search *search)
{
    for (size_t i = 0; i < search->count; i++) {
        const xpi_value_test *test = search->claims[i].test;
        if (search->claims[i].holds && test->kind == XPI_TEST_TEXT && test->relation == XPI_EQUAL &&
            !test->normalizes)
            return try_text(search, test->text);
    }
    if (try_text(search, "") || try_text(search, "x") || try_constants(search, false) ||
        (search->is_cast && try_numbers(search)) || try_parts(search) ||
        try_constants(search, true) || (!search->is_cast && try_numbers(search)) ||
        try_text(search, "NaN"))
        return true;
    /* Enough to get past every value that is only ruled out by name. */
    for (size_t i = 0; i < search->count + MOST_CONSTANTS_TRIED; i++)
        if (try_text(search, xpi_format(search->arena, "%sv%zu%s", search->start, i, search->end)))
            return true;
    return false;
}

const char *xpi_find_text(xpi_arena *arena, const xpi_claim *claims, size_t count,
                          xpi_text_filter filter)
{
    text_search search = {
        .arena = arena, .claims = claims, .count = count, .filter = filter, .start = "", .end = ""};
    for (size_t i = 0; i < count; i++) {
        const xpi_value_test *test = claims[i].test;
        if (test->version != XPI_XPATH_BOTH)
            search.versions = test->version;
        search.is_cast |= test->kind == XPI_TEST_NUMBER && test->version != XPI_XPATH_1;
        if (!claims[i].holds)
            continue;
        if (test->kind == XPI_TEST_STARTS && strlen(test->text) > strlen(search.start))
            search.start = test->text;
        if (test->kind == XPI_TEST_ENDS && strlen(test->text) > strlen(search.end))
            search.end = test->text;
        if (test->kind == XPI_TEST_LENGTH && test->number > LONGEST_BUILT)
            return NULL;
        if (test->kind == XPI_TEST_LENGTH && test->number > (double)search.least_length)
            search.least_length = (size_t)test->number;
    }
    search.is_strict = true;
    if (try_all(&search))
        return search.found;
    search.is_strict = false;
    try_all(&search);
    return search.found;
}
