/* Runs the engines on one problem, cheapest first, until one refutes it or gives a model that the
 * caller accepts. */
#ifndef XPISECT_PIPELINE_H
#define XPISECT_PIPELINE_H
#include "analyzer/decide/decide.h"
#include "analyzer/decide/rewrite/rewrite.h"

typedef enum {
    XPI_MODEL_ACCEPTED,
    XPI_MODEL_REJECTED,
    XPI_MODEL_HOPELESS /* rejected, as any other would be */
} xpi_judgement;

typedef struct xpi_run xpi_run;

struct xpi_run {
    xpi_decider *decider;
    xpi_arena *arena;
    xpi_budget *budget;
    xpi_engine only;                 /* AUTO for all */
    const xpi_problem *problem;      /* NULL if there is just a formula */
    const xpi_tree_formula *formula; /* NULL to have it lowered from the problem */
    xpi_rewrite_options options;     /* its trace and nodes serve every engine */
    xpi_judgement (*judge)(xpi_run *run, xpi_outcome *outcome);
    void *data;
    xpi_engine engine; /* the one that is running, or ran last */
};

/* A MODEL is an accepted one. NOT_MINE means that every engine had its say. */
xpi_outcome xpi_run_engines(xpi_run *run);

xpi_budget xpi_budget_for(const xpi_effort *effort);

/* The words of an unknown answer, after OUT_OF_BUDGET. */
const char *xpi_ran_out_words(const xpi_budget *budget);
#endif
