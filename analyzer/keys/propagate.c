#include "analyzer/keys/propagate.h"

#include "analyzer/keys/implies.h"

#include <assert.h>
#include <stdlib.h>

static_assert((int)XPI_MAX_RULE_FIELDS <= (int)XPI_BITS_LIMIT, "fields fit in a set");

typedef struct {
    xpi_arena *arena;
    xpi_rows *rows;
    xpi_budget *budget;
    xpi_dependencies found;
} search;

static size_t size_of(const xpi_bits *bits)
{
    size_t size = 0;
    XPI_EACH_BIT (member, bits)
        size++;
    return size;
}

/* Takes out of `given`, which determines the field, as many of `spare` as it can. Halving finds a
 * small determinant in a wide relation with few chases. */
static xpi_bits shrink(search *self, xpi_bits given, xpi_bits spare, size_t field)
{
    size_t size = size_of(&spare);
    if (size == 0 || xpi_budget_is_spent(self->budget))
        return given;
    if (xpi_rows_determine(self->rows, xpi_bits_minus(given, spare), field, NULL))
        return xpi_bits_minus(given, spare);
    if (size == 1)
        return given;
    xpi_bits later = spare;
    for (size_t i = 0; i < size / 2; i++)
        xpi_bits_remove(&later, xpi_bits_next(&later, 0));
    return shrink(self, shrink(self, given, later, field), xpi_bits_minus(spare, later), field);
}

static xpi_bits closure(const search *self, xpi_bits fields)
{
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (size_t i = 0; i < self->found.count; i++) {
            const xpi_dependency *next = &self->found.items[i];
            if (xpi_bits_within(next->given, fields) &&
                !xpi_bits_within(next->determined, fields)) {
                fields = xpi_bits_union(fields, next->determined);
                has_grown = true;
            }
        }
        xpi_budget_spend(self->budget, (int64_t)self->found.count);
    }
    return fields;
}

/* Of the dependencies that lead into `out` from outside it, the left side with the fewest fields
 * that are not `in`. Returns false if there is none. */
static bool find_leak(const search *self, xpi_bits in, xpi_bits out, xpi_bits *choices)
{
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < self->found.count; i++) {
        const xpi_dependency *next = &self->found.items[i];
        if (!xpi_bits_meet(next->determined, out) || xpi_bits_meet(next->given, out))
            continue;
        xpi_bits open = xpi_bits_minus(next->given, in);
        if (size_of(&open) < fewest) {
            fewest = size_of(&open);
            *choices = open;
        }
    }
    xpi_budget_spend(self->budget, 1 + (int64_t)self->found.count);
    return fewest != SIZE_MAX;
}

/* Tries the largest sets of `relatives` that hold `in`, avoid `out`, and are closed under what is
 * known. `out` has the field, so one that determines it yields a new dependency. When none does,
 * what is known is complete for that field. */
static void learn(search *self, xpi_bits relatives, size_t field, xpi_bits in, xpi_bits out)
{
    in = closure(self, in);
    if (xpi_bits_meet(in, out) || xpi_budget_is_spent(self->budget))
        return;
    xpi_bits choices = {0};
    if (!find_leak(self, in, out, &choices)) {
        xpi_bits given = xpi_bits_minus(relatives, out);
        if (!xpi_rows_determine(self->rows, given, field, NULL))
            return;
        given = shrink(self, given, given, field);
        XPI_PUSH(self->arena, &self->found, (xpi_dependency){given, xpi_bits_only(field)});
        choices = xpi_bits_minus(given, in);
    }
    XPI_EACH_BIT (choice, &choices) {
        learn(self, relatives, field, in, xpi_bits_union(out, xpi_bits_only(choice)));
        xpi_bits_add(&in, choice);
    }
}

/* Shallow fields first: once the keys of a level are known to be alike, the deeper fields are
 * spared every combination of them. */
static void find_dependencies(search *self, const xpi_shredding_rule *rule, xpi_bits live)
{
    for (size_t depth = 0; depth <= XPI_MAX_KEY_STEPS; depth++) {
        XPI_EACH_BIT (field, &live) {
            if (rule->variables.items[rule->fields.items[field].variable].from_top.length != depth)
                continue;
            xpi_bits relatives = {0};
            XPI_EACH_BIT (other, &live)
                if (xpi_rows_family(self->rows, other) == xpi_rows_family(self->rows, field))
                    xpi_bits_add(&relatives, other);
            learn(self, relatives, field, (xpi_bits){0}, xpi_bits_only(field));
        }
    }
}

/* By size of the left side, and then by its fields. */
static int compare_dependencies(const void *left, const void *right)
{
    const xpi_bits *a = &((const xpi_dependency *)left)->given;
    const xpi_bits *b = &((const xpi_dependency *)right)->given;
    if (size_of(a) != size_of(b))
        return size_of(a) < size_of(b) ? -1 : 1;
    xpi_bits differing = xpi_bits_minus(xpi_bits_union(*a, *b), xpi_bits_common(*a, *b));
    if (xpi_bits_is_empty(&differing))
        return 0;
    return xpi_bits_has(a, xpi_bits_next(&differing, 0)) ? -1 : 1;
}

/* Drops these fields from the right side of a dependency, if the cover still implies them. */
static void try_dropping(search *self, xpi_dependency *dependency, xpi_bits fields)
{
    xpi_bits before = dependency->determined;
    dependency->determined = xpi_bits_minus(before, fields);
    if (xpi_budget_is_spent(self->budget) ||
        !xpi_bits_within(fields, closure(self, dependency->given)))
        dependency->determined = before;
}

/* A cover whose right sides are closed and that has no redundant member is a smallest one. */
static xpi_dependencies least_cover(search *self)
{
    xpi_dependency *all = self->found.items;
    size_t count = self->found.count;
    if (count > 1)
        qsort(all, count, sizeof *all, compare_dependencies);
    for (size_t i = 0; i < count && !xpi_budget_is_spent(self->budget); i++)
        all[i].determined = xpi_bits_minus(closure(self, all[i].given), all[i].given);
    for (size_t i = count; i-- > 0;)
        try_dropping(self, &all[i], all[i].determined);
    for (size_t i = count; i-- > 0;)
        XPI_EACH_BIT (field, &all[i].determined)
            try_dropping(self, &all[i], xpi_bits_only(field));
    xpi_dependencies cover = {0};
    for (size_t i = 0; i < count; i++)
        if (!xpi_bits_is_empty(&all[i].determined))
            XPI_PUSH(self->arena, &cover, all[i]);
    return cover;
}

xpi_propagation xpi_keys_propagate(xpi_arena *arena, const xpi_key_scope *scope,
                                   const xpi_key_list *keys, const xpi_shredding_rule *rule,
                                   xpi_budget *budget)
{
    xpi_propagation result = {0};
    xpi_bits live = {0};
    for (size_t i = 0; i < rule->fields.count; i++) {
        xpi_key_path path = rule->variables.items[rule->fields.items[i].variable].from_top;
        xpi_arena_mark mark = xpi_arena_save(arena);
        bool is_null =
            xpi_keys_prevent(arena, scope, keys, path, budget).verdict == XPI_KEYS_PROVED;
        xpi_arena_rewind(arena, mark);
        xpi_bits_add(is_null ? &result.null_fields : &live, i);
    }
    search self = {arena, xpi_rows_new(arena, scope, keys, rule, budget), budget, {0}};
    find_dependencies(&self, rule, live);
    result.cover = least_cover(&self);
    return result;
}
