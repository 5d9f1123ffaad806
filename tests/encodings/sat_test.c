#include "encodings/sat/solver.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <stdlib.h>

enum {
    VARIABLES = 7,
    CLAUSES = 16,
    ASSUMPTIONS = 5
};

typedef struct {
    xpi_literal clauses[CLAUSES][3];
    xpi_literal first;
} small_cnf;

static bool bit_makes_true(const small_cnf *cnf, unsigned bits, xpi_literal literal)
{
    return (bits >> (abs(literal) - cnf->first) & 1) == (literal > 0);
}

static bool has_model(const small_cnf *cnf, const xpi_literal *assumed, size_t count, size_t skip)
{
    for (unsigned bits = 0; bits < 1U << VARIABLES; bits++) {
        bool holds = true;
        for (size_t i = 0; i < count; i++)
            holds &= i == skip || bit_makes_true(cnf, bits, assumed[i]);
        for (size_t i = 0; i < CLAUSES; i++)
            holds &= bit_makes_true(cnf, bits, cnf->clauses[i][0]) ||
                     bit_makes_true(cnf, bits, cnf->clauses[i][1]) ||
                     bit_makes_true(cnf, bits, cnf->clauses[i][2]);
        if (holds)
            return true;
    }
    return false;
}

static xpi_literal random_literal(test_random *random, xpi_literal first)
{
    xpi_literal variable = first + (xpi_literal)random_below(random, VARIABLES);
    return random_chance(random, 50) ? variable : -variable;
}

Test(sat, agrees_with_truth_tables_and_minimises)
{
    test_random random = random_from(1);
    xpi_arena arena;
    xpi_arena_init(&arena, NULL);
    for (size_t round = 0; round < random_rounds(300); round++) {
        xpi_sat *sat = xpi_sat_new(&arena);
        small_cnf cnf = {.first = xpi_sat_variables(sat, VARIABLES)};
        for (size_t i = 0; i < CLAUSES; i++) {
            for (size_t j = 0; j < 3; j++)
                cnf.clauses[i][j] = random_literal(&random, cnf.first);
            xpi_sat_add(sat, cnf.clauses[i], 3);
        }
        xpi_literal assumed[ASSUMPTIONS];
        for (size_t i = 0; i < ASSUMPTIONS; i++)
            assumed[i] = random_literal(&random, cnf.first);
        xpi_budget budget = xpi_budget_of(1000000, 0);
        bool found = xpi_sat_solve(sat, assumed, ASSUMPTIONS, &budget) == XPI_SAT_SATISFIABLE;
        cr_assert_eq(found, has_model(&cnf, assumed, ASSUMPTIONS, SIZE_MAX));
        if (found) {
            cr_assert(xpi_sat_holds(sat, assumed[0]) && !xpi_sat_holds(sat, -assumed[0]));
        } else {
            size_t kept = xpi_sat_minimise(sat, assumed, ASSUMPTIONS, &budget);
            cr_assert_not(has_model(&cnf, assumed, kept, SIZE_MAX));
            for (size_t i = 0; i < kept; i++)
                cr_assert(has_model(&cnf, assumed, kept, i));
        }
        xpi_arena_clear(&arena);
    }
    xpi_arena_destroy(&arena);
}

static xpi_sat *pigeons_in_holes(xpi_arena *arena, int pigeons, int holes)
{
    xpi_sat *sat = xpi_sat_new(arena);
    xpi_literal first = xpi_sat_variables(sat, (size_t)pigeons * (size_t)holes);
    xpi_literal line[32];
    for (int pigeon = 0; pigeon < pigeons; pigeon++) {
        for (int hole = 0; hole < holes; hole++)
            line[hole] = first + pigeon * holes + hole;
        xpi_sat_add(sat, line, (size_t)holes);
    }
    for (int hole = 0; hole < holes; hole++) {
        for (int pigeon = 0; pigeon < pigeons; pigeon++)
            line[pigeon] = first + pigeon * holes + hole;
        xpi_sat_at_most_one(sat, line, (size_t)pigeons);
    }
    return sat;
}

Test(sat, stops_at_the_budget_and_can_go_on)
{
    xpi_arena arena;
    xpi_arena_init(&arena, NULL);
    xpi_sat *sat = pigeons_in_holes(&arena, 7, 6);
    xpi_budget budget = xpi_budget_of(10000, 0);
    cr_assert_eq(xpi_sat_solve(sat, NULL, 0, &budget), XPI_SAT_STOPPED);
    cr_assert(xpi_budget_is_spent(&budget));
    budget = xpi_budget_of(100000000, 0);
    cr_assert_eq(xpi_sat_solve(sat, NULL, 0, &budget), XPI_SAT_UNSATISFIABLE);
    cr_assert_eq(xpi_sat_solve(pigeons_in_holes(&arena, 9, 9), NULL, 0, &budget),
                 XPI_SAT_SATISFIABLE);

    budget = xpi_budget_of(INT64_MAX, 0.01);
    cr_assert_eq(xpi_sat_solve(pigeons_in_holes(&arena, 20, 19), NULL, 0, &budget),
                 XPI_SAT_STOPPED);
    cr_assert(budget.timed_out);
    xpi_arena_destroy(&arena);
}
