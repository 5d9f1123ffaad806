/* What the tests of the automata engine share. */
#ifndef XPISECT_TEST_AUTOMATA_CHECKS_H
#define XPISECT_TEST_AUTOMATA_CHECKS_H
#include "tests/automata/navigation.h"

enum {
    WORK = 100000000
};

extern xpi_arena test_arena;
void set_up(void);
void tear_down(void);

/* Fails the test unless the engine decides the problem. */
xpi_outcome solve(const xpi_problem *problem);
/* Fails the test unless the model is a tree of the data model that solves the problem. */
void check_model(const xpi_problem *problem, const xpi_model *model);
bool some_context_solves(world in, const xpi_problem *problem);

xpi_problem random_problem(term_source *source, unsigned depth);
/* Many paths and conditions, each taken as true or false as it is of one pair of nodes. */
xpi_problem description_of(term_source *source, const world *in, xpi_trees trees);
#endif
