#include "xpath/formula/values.h"

#include "xpath/formula/value_search.h"

/* Whether the two atoms speak of one thing. */
static bool share_subject(const xpi_atom *a, const xpi_atom *b)
{
    return a->value && b->value && a->value->subject == b->value->subject &&
           a->value->term == b->value->term;
}

/* Leaves out each claim that the conflict can do without. */
static void mark_conflict(xpi_arena *arena, xpi_claim *claims, size_t *places, size_t count,
                          bool *in_conflict)
{
    for (size_t i = count; i-- > 0;) {
        xpi_claim left_out = claims[i];
        size_t place = places[i];
        claims[i] = claims[count - 1];
        places[i] = places[count - 1];
        if (xpi_claims_conflict(arena, claims, count - 1)) {
            count--;
        } else {
            claims[count - 1] = left_out;
            places[count - 1] = place;
        }
    }
    for (size_t i = 0; i < count; i++)
        in_conflict[places[i]] = true;
}

static bool find_conflict(xpi_arena *arena, const xpi_fact *facts, size_t count, bool *in_conflict)
{
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (facts[i].atom == facts[j].atom && facts[i].holds != facts[j].holds) {
                if (in_conflict)
                    in_conflict[i] = in_conflict[j] = true;
                return true;
            }
    xpi_claim *claims = XPI_NEW_ARRAY(arena, xpi_claim, count);
    size_t *places = XPI_NEW_ARRAY(arena, size_t, count);
    bool *is_grouped = XPI_NEW_ARRAY(arena, bool, count);
    for (size_t i = 0; i < count; i++) {
        size_t size = 0;
        for (size_t j = i; j < count; j++) {
            if (is_grouped[j] || !share_subject(facts[i].atom, facts[j].atom))
                continue;
            is_grouped[j] = true;
            places[size] = j;
            claims[size++] = (xpi_claim){facts[j].atom->value, facts[j].holds};
        }
        if (xpi_claims_conflict(arena, claims, size)) {
            if (in_conflict)
                mark_conflict(arena, claims, places, size, in_conflict);
            return true;
        }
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
    xpi_value_test test = {.kind = XPI_TEST_TEXT, .relation = XPI_EQUAL, .text = literal};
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
