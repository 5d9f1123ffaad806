/* A quantifier's path as a table: the values that its variables can have together in one
 * configuration. The table is made by one walk, and indexed on demand by whichever of its variables
 * a search already knows. */
#ifndef XPISECT_CL_RELATION_H
#define XPISECT_CL_RELATION_H
#include "xpath/base/budget.h"
#include "xpath/formula/cl.h"
#include "xpath/model/configuration.h"

typedef struct xpi_cl_index xpi_cl_index;

typedef struct {
    xpi_arena *arena;
    xpi_cl_numbers columns; /* the variables */
    xpi_cl_numbers cells;   /* for each row, its values and then the first node that gave them */
    uint32_t row_count;
    XPI_VECTOR(xpi_cl_index *) indexes;
    uint32_t *key;
} xpi_cl_relation;

/* Some rows, as a list: next[row] follows `row`. */
typedef struct {
    uint32_t count, first;
    const uint32_t *next;
} xpi_cl_rows;

/* `names` are the policy's. If the budget ends, the table is incomplete. */
xpi_cl_relation *xpi_cl_relation_new(xpi_arena *arena, const xpi_configuration *configuration,
                                     const xpi_configuration_name *names,
                                     const xpi_cl_formula *quantifier, xpi_budget *budget);

/* The rows that agree with `values`, in document order. It is indexed by variable, and has
 * XPI_UNDEFINED for those that are not known. */
xpi_cl_rows xpi_cl_relation_find(xpi_cl_relation *relation, const uint32_t *values,
                                 xpi_budget *budget);

static inline const uint32_t *xpi_cl_relation_row(const xpi_cl_relation *relation, uint32_t row)
{
    return &relation->cells.items[row * (relation->columns.count + 1)];
}
#endif
