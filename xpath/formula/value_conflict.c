/* Proofs that claims about one value cannot hold together. */
#include "xpath/base/unicode.h"
#include "xpath/formula/value_search.h"
#include "xpath/model/number_text.h"

#include <math.h>

enum {
    MOST_PAIRED = 200 /* Rules that compare every two claims look at no more. */
};

typedef struct {
    xpi_arena *arena;
    const xpi_claim *claims;
    size_t count;
    xpi_version version;
} claim_set;

static bool is_equality(const xpi_value_test *test)
{
    return test->kind == XPI_TEST_TEXT && test->relation == XPI_EQUAL;
}

/* Whether the claim says that the value has `text` as a part. */
static bool shows_part(xpi_claim claim)
{
    return claim.holds && (is_equality(claim.test) || (claim.test->kind >= XPI_TEST_STARTS &&
                                                       claim.test->kind <= XPI_TEST_CONTAINS));
}

static bool has_space(const char *text)
{
    return strpbrk(text, " \t\r\n") != NULL;
}

xpi_numbers xpi_telling_numbers(xpi_arena *arena, const xpi_claim *claims, size_t count,
                                xpi_version version)
{
    xpi_numbers constants = {0};
    for (size_t i = 0; i < count; i++) {
        double constant = 0;
        if (xpi_test_is_numeric(claims[i].test, version, &constant) && !isnan(constant))
            XPI_PUSH(arena, &constants, constant);
    }
    xpi_numbers numbers = {0};
    for (size_t i = 0; i < constants.count; i++) {
        XPI_PUSH(arena, &numbers, constants.items[i]);
        XPI_PUSH(arena, &numbers, floor(constants.items[i]) + 1);
        XPI_PUSH(arena, &numbers, ceil(constants.items[i]) - 1);
    }
    XPI_PUSH(arena, &numbers, 0);
    for (size_t i = 0; i < constants.count && constants.count <= 8; i++)
        for (size_t j = 0; j < i; j++)
            XPI_PUSH(arena, &numbers, constants.items[i] / 2 + constants.items[j] / 2);
    for (size_t i = 0; i < constants.count; i++) {
        XPI_PUSH(arena, &numbers, nextafter(constants.items[i], INFINITY));
        XPI_PUSH(arena, &numbers, nextafter(constants.items[i], -INFINITY));
    }
    XPI_PUSH(arena, &numbers, NAN);
    return numbers;
}

static bool number_meets(claim_set set, double number)
{
    for (size_t i = 0; i < set.count; i++) {
        double constant = 0;
        const xpi_value_test *test = set.claims[i].test;
        if (xpi_test_is_numeric(test, set.version, &constant) &&
            xpi_numbers_relate(number, test->relation, constant) != set.claims[i].holds)
            return false;
    }
    return true;
}

/* A term may be an xs:float, which cannot tell close constants apart, or an xs:decimal, which lies
 * between neighbouring doubles. */
static bool has_close_constants(claim_set set)
{
    for (size_t i = 0; i < set.count; i++) {
        double a = 0;
        double b = 0;
        if (!set.claims[i].test->term || !xpi_test_is_numeric(set.claims[i].test, set.version, &a))
            continue;
        for (size_t j = 0; j < set.count; j++)
            if (xpi_test_is_numeric(set.claims[j].test, set.version, &b) && a != b &&
                (fabs(a - b) < 1e-6 * fabs(a) + 1e-37 || fabs(a) > 1e38))
                return true;
    }
    return false;
}

static bool numbers_conflict(claim_set set)
{
    xpi_numbers numbers = xpi_telling_numbers(set.arena, set.claims, set.count, set.version);
    for (size_t i = 0; i < numbers.count; i++)
        if (number_meets(set, numbers.items[i]))
            return false;
    return !has_close_constants(set);
}

/* The value must be a number, and has a part that no number is written with. */
static bool spoils_number(claim_set set)
{
    const char *allowed =
        set.version == XPI_XPATH_1 ? "0123456789.- \t\r\n" : "0123456789.- \t\r\n+eEINF";
    for (size_t i = 0; i < set.count; i++) {
        const char *part = set.claims[i].test->text;
        if (shows_part(set.claims[i]) && part[strspn(part, allowed)])
            return !number_meets(set, NAN);
    }
    return false;
}

static bool orders_text(const xpi_value_test *test, xpi_version version, bool normalized)
{
    return test->normalizes == normalized &&
           (test->kind == XPI_TEST_TEXT ||
            (test->kind == XPI_TEST_ORDER && version == XPI_XPATH_3));
}

static bool order_admits(claim_set set, bool normalized, const char *text)
{
    for (size_t i = 0; i < set.count; i++) {
        const xpi_value_test *test = set.claims[i].test;
        if (orders_text(test, set.version, normalized) &&
            xpi_texts_relate(text, test->relation, test->text) != set.claims[i].holds)
            return false;
    }
    return true;
}

/* Each stretch between constants begins with "", a constant, or the string just after one. */
static bool orders_conflict(claim_set set, bool normalized)
{
    if (order_admits(set, normalized, ""))
        return false;
    for (size_t i = 0; i < set.count; i++) {
        const xpi_value_test *test = set.claims[i].test;
        if (orders_text(test, set.version, normalized) &&
            (order_admits(set, normalized, test->text) ||
             order_admits(set, normalized, xpi_format(set.arena, "%s\1", test->text))))
            return false;
    }
    return true;
}

static double visible_length(const char *text)
{
    size_t length = xpi_utf8_count(text, strlen(text));
    for (; *text; text++)
        length -= xpi_is_xml_space(*text);
    return (double)length;
}

/* The least length of the value, or of its normalised form, that a true claim implies. */
static double least_length(xpi_claim claim, bool normalized)
{
    const xpi_value_test *test = claim.test;
    bool carries_over = test->normalizes || !normalized;
    if (claim.holds && test->kind == XPI_TEST_LENGTH)
        return carries_over ? test->number : 0;
    if (!shows_part(claim))
        return 0;
    return carries_over ? (double)xpi_utf8_count(test->text, strlen(test->text))
                        : visible_length(test->text);
}

/* Whether `known`, which holds, rules out `other`. */
static bool pair_conflicts(xpi_claim known, xpi_claim other)
{
    const xpi_value_test *a = known.test;
    const xpi_value_test *b = other.test;
    if (b->kind == XPI_TEST_LENGTH)
        return !other.holds && least_length(known, b->normalizes) >= b->number;
    if (!shows_part(known))
        return false;
    bool is_same_form = a->normalizes == b->normalizes;
    if (b->kind == XPI_TEST_CONTAINS)
        return !other.holds && (is_same_form || !has_space(b->text)) && strstr(a->text, b->text);
    if (a->kind != b->kind || !is_same_form || a->kind == XPI_TEST_TEXT)
        return false;
    bool (*has_edge)(const char *, const char *) =
        a->kind == XPI_TEST_STARTS ? xpi_starts_with : xpi_ends_with;
    return other.holds ? !has_edge(a->text, b->text) && !has_edge(b->text, a->text)
                       : has_edge(a->text, b->text);
}

/* The value, or its normalised form, if the claims leave only one; else NULL. */
static const char *forced_text(claim_set set, bool normalized)
{
    for (size_t i = 0; i < set.count; i++) {
        xpi_claim claim = set.claims[i];
        if (claim.test->normalizes != normalized)
            continue;
        if (claim.holds && is_equality(claim.test))
            return claim.test->text;
        if (claim.holds || claim.test->kind != XPI_TEST_LENGTH)
            continue;
        if (claim.test->number <= 1)
            return "";
        for (size_t j = 0; j < set.count && j < MOST_PAIRED; j++)
            if (shows_part(set.claims[j]) && set.claims[j].test->normalizes == normalized &&
                least_length(set.claims[j], normalized) + 1 >= claim.test->number)
                return set.claims[j].test->text;
    }
    return NULL;
}

/* The claims that normalising the value does not affect must hold of its normalised form. */
static bool normal_form_conflicts(claim_set set, const char *normal)
{
    if (strcmp(normal, xpi_normalized_space(set.arena, normal)) != 0)
        return true;
    for (size_t i = 0; i < set.count; i++) {
        const xpi_value_test *test = set.claims[i].test;
        double constant = 0;
        bool is_unaffected = test->normalizes ||
                             xpi_test_is_numeric(test, set.version, &constant) ||
                             (test->kind == XPI_TEST_CONTAINS && !has_space(test->text));
        if (is_unaffected && !xpi_text_meets(set.arena, normal, &set.claims[i], 1, set.version))
            return true;
        if (!test->normalizes && shows_part(set.claims[i]) &&
            !strstr(normal, xpi_normalized_space(set.arena, test->text)))
            return true;
    }
    return false;
}

static bool text_conflicts(claim_set set)
{
    const char *text = forced_text(set, false);
    if (text)
        return !xpi_text_meets(set.arena, text, set.claims, set.count, set.version) &&
               !has_close_constants(set);
    const char *normal = forced_text(set, true);
    if (normal && normal_form_conflicts(set, normal))
        return true;
    if (set.count > MOST_PAIRED)
        set.count = MOST_PAIRED;
    for (size_t i = 0; i < set.count; i++)
        for (size_t j = 0; set.claims[i].holds && j < set.count; j++)
            if (pair_conflicts(set.claims[i], set.claims[j]))
                return true;
    return numbers_conflict(set) || spoils_number(set) || orders_conflict(set, false) ||
           orders_conflict(set, true);
}

static bool is_comparison(const xpi_value_test *test)
{
    return test->kind != XPI_TEST_TRUE && test->kind != XPI_TEST_PRESENT;
}

/* Whether the claims hold of one number, or of a boolean given as 0 or 1. */
static bool item_meets(claim_set set, double item, bool is_boolean)
{
    for (size_t i = 0; i < set.count; i++) {
        const xpi_value_test *test = set.claims[i].test;
        bool passes = test->kind == XPI_TEST_PRESENT || (item != 0 && !isnan(item));
        double other = test->text ? xpi_number_from_text_1(test->text) : test->number;
        if (is_boolean && test->relation <= XPI_NOT_EQUAL)
            other = test->text ? *test->text != '\0' : other != 0;
        if (is_comparison(test))
            passes = xpi_numbers_relate(item, test->relation, other);
        if (passes != set.claims[i].holds)
            return false;
    }
    return true;
}

/* In 1.0, comparing a number or a boolean converts the other side. */
static bool scalar_may_meet(claim_set set)
{
    if (item_meets(set, 0, true) || item_meets(set, 1, true))
        return true;
    xpi_value_test *tests = XPI_NEW_ARRAY(set.arena, xpi_value_test, set.count);
    xpi_claim *numeric = XPI_NEW_ARRAY(set.arena, xpi_claim, set.count);
    for (size_t i = 0; i < set.count; i++) {
        const xpi_value_test *test = set.claims[i].test;
        tests[i] = (xpi_value_test){.kind = XPI_TEST_NUMBER,
                                    .number = test->text ? xpi_number_from_text_1(test->text)
                                                         : test->number};
        numeric[i].test = &tests[i];
    }
    xpi_numbers numbers = xpi_telling_numbers(set.arena, numeric, set.count, set.version);
    for (size_t i = 0; i < numbers.count; i++)
        if (item_meets(set, numbers.items[i], false))
            return true;
    return false;
}

/* Tries the text of each item whose effective boolean value is false. */
static bool false_item_meets(claim_set set, xpi_claim claim)
{
    static const char *const texts[] = {"", "0", "NaN", "false"};
    for (size_t i = 0; i < XPI_COUNT_OF(texts); i++)
        if (xpi_text_meets(set.arena, texts[i], &claim, 1, set.version))
            return true;
    return false;
}

/* Each true comparison needs an item of its own, and each false one binds all items. */
static bool sequence_conflicts(claim_set set)
{
    xpi_claim *of_item = XPI_NEW_ARRAY(set.arena, xpi_claim, set.count + 1);
    claim_set item = {set.arena, of_item, 0, set.version};
    bool is_empty = false;
    bool is_false = false;
    bool needs_item = false;
    for (size_t i = 0; i < set.count; i++) {
        xpi_claim claim = set.claims[i];
        needs_item = needs_item || claim.holds;
        is_empty = is_empty || (!claim.holds && claim.test->kind == XPI_TEST_PRESENT);
        is_false = is_false || (!claim.holds && claim.test->kind == XPI_TEST_TRUE);
        if (!claim.holds && is_comparison(claim.test))
            of_item[item.count++] = claim;
    }
    if (!needs_item || is_empty)
        return needs_item;
    item.count++;
    for (size_t i = 0; i < set.count; i++) {
        if (!set.claims[i].holds || !is_comparison(set.claims[i].test))
            continue;
        of_item[item.count - 1] = set.claims[i];
        if (text_conflicts(item))
            return true;
        if (is_false && !false_item_meets(set, set.claims[i]))
            return true;
    }
    return false;
}

bool xpi_claims_conflict(xpi_arena *arena, const xpi_claim *claims, size_t count)
{
    if (count == 0)
        return false;
    const xpi_value_test *first = claims[0].test;
    xpi_version versions = XPI_XPATH_BOTH; /* Atoms from outside the lowering do not say. */
    for (size_t i = 0; i < count; i++)
        if (claims[i].test->version != XPI_XPATH_BOTH)
            versions = claims[i].test->version;
    xpi_arena_mark mark = xpi_arena_save(arena);
    bool conflicts = true;
    for (xpi_version version = xpi_first_version(versions);
         conflicts && version <= xpi_last_version(versions); version++) {
        claim_set set = {arena, claims, count, version};
        if (first->subject >= XPI_OF_NUMBER && count > MOST_PAIRED)
            set.count = MOST_PAIRED;
        if (first->subject == XPI_OF_ITEMS)
            conflicts =
                sequence_conflicts(set) && (version == XPI_XPATH_3 || !scalar_may_meet(set));
        else
            conflicts =
                first->subject == XPI_OF_NUMBER ? numbers_conflict(set) : text_conflicts(set);
    }
    xpi_arena_rewind(arena, mark);
    return conflicts;
}
