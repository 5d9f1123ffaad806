/* Evaluates syntax trees on a finished, numbered tree, straight from the specifications. Witnesses
 * are replayed with it, so it shares no code with the lowering. It never guesses: what it does not
 * implement, and what the specifications leave open, is reported as unsupported. */
#ifndef XPISECT_EVALUATE_H
#define XPISECT_EVALUATE_H
#include "xpath/base/budget.h"
#include "xpath/base/vector.h"
#include "xpath/model/tree.h"
#include "xpath/syntax/ast.h"

typedef enum {
    XPI_VALUE_NODE,
    XPI_VALUE_STRING,
    XPI_VALUE_UNTYPED,
    XPI_VALUE_INTEGER,
    XPI_VALUE_DECIMAL,
    XPI_VALUE_DOUBLE,
    XPI_VALUE_BOOLEAN
} xpi_item_type;

typedef struct {
    xpi_item_type type;
    union {
        xpi_node *node;
        const char *string;
        double number;
        bool boolean;
    };
} xpi_item;

typedef XPI_VECTOR(xpi_item) xpi_sequence;

typedef struct {
    xpi_name name;
    const xpi_binding *binding; /* as in the references to it */
    xpi_sequence value;
} xpi_variable_value;

typedef XPI_VECTOR(xpi_variable_value) xpi_variable_values;

typedef struct {
    xpi_version version; /* XPI_XPATH_1 or XPI_XPATH_3 */
    xpi_node *context;   /* also current(); position() and last() are 1 */
    xpi_variable_values variables;
    xpi_budget *budget;
} xpi_environment;

typedef enum {
    XPI_EVAL_OK,
    XPI_EVAL_ERROR, /* the language raises a dynamic or type error */
    XPI_EVAL_UNSUPPORTED,
    XPI_EVAL_OUT_OF_BUDGET
} xpi_eval_status;

typedef struct {
    xpi_eval_status status;
    xpi_sequence value;
    const xpi_expr *culprit; /* where the error or the unsupported form is */
} xpi_evaluation;

xpi_evaluation xpi_evaluate(xpi_arena *arena, const xpi_expr *expr,
                            const xpi_environment *environment);
#endif
