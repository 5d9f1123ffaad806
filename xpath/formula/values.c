#include "xpath/formula/values.h"

#include "xpath/formula/term.h"
#include "xpath/formula/value_search.h"

#include <stdlib.h>

/* Leaves out each claim that the conflict can do without: first in halves, then singly. */
static void mark_conflict(xpi_arena *arena, xpi_claim *claims, size_t *places, size_t count,
                          bool *in_conflict)
{
    xpi_claim *rest = XPI_NEW_ARRAY(arena, xpi_claim, count);
    for (size_t run = count / 2; run > 0; run /= 2) {
        for (size_t start = 0; start + run <= count;) {
            size_t after = count - start - run;
            memcpy(rest, claims, start * sizeof *rest);
            memcpy(rest + start, claims + start + run, after * sizeof *rest);
            if (!xpi_claims_conflict(arena, rest, count - run)) {
                start += run;
                continue;
            }
            count -= run;
            memcpy(claims, rest, count * sizeof *rest);
            memmove(places + start, places + start + run, after * sizeof *places);
        }
    }
    for (size_t i = 0; i < count; i++)
        in_conflict[places[i]] = true;
}

typedef struct {
    uint64_t subject; /* equal for atoms that speak of one thing */
    uint32_t atom;
    size_t place;
} sorted_fact;

static int compare_facts(const void *left, const void *right)
{
    const sorted_fact *a = left;
    const sorted_fact *b = right;
    if (a->subject != b->subject)
        return a->subject < b->subject ? -1 : 1;
    if (a->atom != b->atom)
        return a->atom < b->atom ? -1 : 1;
    return a->place < b->place ? -1 : 1;
}

static sorted_fact *sort_facts(xpi_arena *arena, const xpi_fact *facts, size_t count)
{
    sorted_fact *sorted = XPI_NEW_ARRAY(arena, sorted_fact, count);
    for (size_t i = 0; i < count; i++) {
        const xpi_value_test *test = facts[i].atom->value;
        uint64_t term = test && test->term ? test->term->number : 0;
        sorted[i] =
            (sorted_fact){test ? term << 8 | (test->subject + 1) : 0, facts[i].atom->number, i};
    }
    qsort(sorted, count, sizeof *sorted, compare_facts);
    return sorted;
}

static bool find_conflict(xpi_arena *arena, const xpi_fact *facts, size_t count, bool *in_conflict)
{
    const sorted_fact *sorted = sort_facts(arena, facts, count);
    for (size_t i = 1; i < count; i++) {
        size_t one = sorted[i - 1].place;
        size_t other = sorted[i].place;
        if (facts[one].atom == facts[other].atom && facts[one].holds != facts[other].holds) {
            if (in_conflict)
                in_conflict[one] = in_conflict[other] = true;
            return true;
        }
    }
    xpi_claim *claims = XPI_NEW_ARRAY(arena, xpi_claim, count);
    size_t *places = XPI_NEW_ARRAY(arena, size_t, count);
    for (size_t i = 0, size = 0; i < count; i++) {
        const xpi_fact *fact = &facts[sorted[i].place];
        if (!fact->atom->value)
            continue;
        places[size] = sorted[i].place;
        claims[size++] = (xpi_claim){fact->atom->value, fact->holds};
        if (i + 1 < count && sorted[i + 1].subject == sorted[i].subject)
            continue;
        if (xpi_claims_conflict(arena, claims, size)) {
            if (in_conflict)
                mark_conflict(arena, claims, places, size, in_conflict);
            return true;
        }
        size = 0;
    }
    return false;
}

bool xpi_facts_conflict(xpi_arena *arena, const xpi_fact *facts, size_t count, bool *in_conflict)
{
    if (count == 0)
        return false;
    if (in_conflict)
        memset(in_conflict, 0, count * sizeof *in_conflict);
    xpi_arena_mark mark = xpi_arena_save(arena);
    bool conflicts = find_conflict(arena, facts, count, in_conflict);
    xpi_arena_rewind(arena, mark);
    return conflicts;
}

bool xpi_atom_tests_string_value(const xpi_atom *atom, bool *holds_if_empty)
{
    /* The empty string needs no memory to be normalised. */
    return atom->value && atom->value->subject == XPI_OF_NODE &&
           xpi_test_decides(NULL, atom->value, "", holds_if_empty);
}

const char *xpi_atom_string_literal(const xpi_atom *atom, bool *equal)
{
    const xpi_value_test *test = atom->value;
    if (!test || test->subject != XPI_OF_NODE || test->normalizes)
        return NULL;
    *equal = test->kind == XPI_TEST_TEXT;
    if (test->kind == XPI_TEST_LENGTH && test->number == 1)
        return "";
    return test->kind == XPI_TEST_TEXT && test->relation == XPI_EQUAL ? test->text : NULL;
}

const xpi_atom *xpi_atom_for_literal(xpi_arena *arena, const char *literal)
{
    xpi_value_test test = {
        .kind = XPI_TEST_TEXT, .relation = XPI_EQUAL, .text = literal, .adds_text = true};
    xpi_atom atom = {.number = UINT32_MAX, .value = xpi_copy(arena, &test, sizeof test)};
    return xpi_copy(arena, &atom, sizeof atom);
}

typedef struct {
    const char *const *texts;
    size_t count;
} text_list;

static bool is_unlisted(void *data, const char *text)
{
    const text_list *list = data;
    for (size_t i = 0; i < list->count; i++)
        if (xpi_same_text(list->texts[i], text))
            return false;
    return true;
}

const char *xpi_facts_pick_value(xpi_arena *arena, const xpi_fact *facts, size_t count,
                                 const char *const *avoid, size_t avoid_count)
{
    xpi_claims claims = {0};
    for (size_t i = 0; i < count; i++)
        if (facts[i].atom->value && facts[i].atom->value->subject == XPI_OF_NODE)
            XPI_PUSH(arena, &claims, (xpi_claim){facts[i].atom->value, facts[i].holds});
    text_list avoided = {avoid, avoid_count};
    return xpi_find_text(arena, claims.items, claims.count,
                         (xpi_text_filter){is_unlisted, &avoided});
}
