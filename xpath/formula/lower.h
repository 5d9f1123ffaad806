/* From a question to the navigational core, and from an engine's draft back to a real witness. */
#ifndef XPISECT_LOWER_H
#define XPISECT_LOWER_H
#include "xpath/formula/problem.h"
#include "xpath/model/evaluate.h"

typedef struct {
    /* The question has no witness if every case is refuted. There are several where the two
     * directions of an equivalence, the versions of XPath or other trees must be told apart. */
    XPI_VECTOR(xpi_problem) cases;
    /* The expressions that were not modelled exactly, in the order met; for an unknown to name. */
    XPI_VECTOR(const xpi_expr *) approximated;
    const struct xpi_lowering_notes *notes; /* for xpi_finish_model() */
} xpi_lowered;

/* Never fails: whatever parses can be approximated. Takes time linear in the question. */
xpi_lowered xpi_lower(xpi_arena *arena, const xpi_question *question);

/* Whether XML keeps the name from all nodes of these kinds, as it does `xmlns` from attributes. */
bool xpi_is_reserved_name(xpi_kinds kinds, xpi_name name);

/* Turns the draft into a finished tree in place, and chooses values for the variables, so as to
 * make the facts true. Returns false if it sees no way to. It proves nothing: replay the result. */
bool xpi_finish_model(xpi_arena *arena, const xpi_lowered *lowered, xpi_model *model,
                      xpi_variable_values *variables);

/* Tells whether the model and the variables, as they are now, make a witness. */
typedef struct {
    bool (*accepts)(void *data);
    void *data;
} xpi_witness_judge;

/* For a finished model that does not replay: makes small changes to the tree, its context node and
 * the variables, in place, until the judge accepts. It gives up at once if the engines saw the
 * whole question. */
bool xpi_repair_model(xpi_arena *arena, const xpi_lowered *lowered, xpi_model *model,
                      xpi_variable_values *variables, xpi_witness_judge judge, xpi_budget *budget);
#endif
