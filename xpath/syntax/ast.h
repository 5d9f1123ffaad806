/* The syntax tree of XPath, XSLT patterns and XQuery.
 *
 * Every subexpression is in `operands`, so a walk needs no knowledge of kinds. Chains of one
 * operator are flat, and the parser refuses nesting past XPI_MAX_NESTING, so a walk may recurse
 * into operands but must loop over them. A finished tree is never changed, and may be shared. */
#ifndef XPISECT_AST_H
#define XPISECT_AST_H
#include "xpath/base/error.h"
#include "xpath/base/name.h"

enum {
    XPI_MAX_NESTING = 500,
    XPI_MAX_QUERY_BYTES = 1024 * 1024
};

/* Whose rules give comparisons and conversions their meaning. */
typedef enum {
    XPI_XPATH_BOTH, /* 3.1 syntax; a proof must hold under both meanings */
    XPI_XPATH_1,    /* 1.0 meaning; what only 1.0 allows parses too */
    XPI_XPATH_3     /* the meaning of 2.0 and later */
} xpi_version;

typedef enum {
    XPI_AXIS_SELF,
    XPI_AXIS_CHILD,
    XPI_AXIS_ATTRIBUTE,
    XPI_AXIS_DESCENDANT,
    XPI_AXIS_DESCENDANT_OR_SELF,
    XPI_AXIS_FOLLOWING_SIBLING,
    XPI_AXIS_FOLLOWING,
    XPI_AXIS_NAMESPACE,
    XPI_AXIS_PARENT,
    XPI_AXIS_ANCESTOR,
    XPI_AXIS_ANCESTOR_OR_SELF,
    XPI_AXIS_PRECEDING_SIBLING,
    XPI_AXIS_PRECEDING
} xpi_axis;

typedef enum {
    XPI_EQUAL,
    XPI_NOT_EQUAL,
    XPI_LESS,
    XPI_LESS_OR_EQUAL,
    XPI_GREATER,
    XPI_GREATER_OR_EQUAL
} xpi_relation;

typedef enum {
    XPI_COMPARE_GENERAL, /* = != < <= > >= */
    XPI_COMPARE_VALUE,   /* eq ne lt le gt ge */
    XPI_COMPARE_NODE     /* is << >>, as EQUAL, LESS and GREATER */
} xpi_comparison;

typedef enum {
    XPI_ADD,
    XPI_SUBTRACT,
    XPI_MULTIPLY,
    XPI_DIVIDE,
    XPI_INTEGER_DIVIDE,
    XPI_MODULO
} xpi_operator;

typedef enum {
    XPI_NUMBER_INTEGER,
    XPI_NUMBER_DECIMAL,
    XPI_NUMBER_DOUBLE
} xpi_number_type;

typedef struct xpi_expr xpi_expr;
typedef struct xpi_sequence_type xpi_sequence_type;

/* One declaration of a variable. Two references read the same variable if they point to the same
 * binding, or if both have none and their names are equal. A host language may add what it knows.
 */
typedef struct {
    xpi_name name;
    xpi_span span;
    const xpi_expr *value;  /* if set, the variable equals this, which does not read the focus */
    const xpi_expr *within; /* if set, each item is a node that this selects from some node */
    bool in_context_tree;   /* each item is a node of the same tree as the context node */
} xpi_binding;

/* The comments give the operands. */
typedef enum {
    XPI_EXPR_STRING,
    XPI_EXPR_NUMBER,
    XPI_EXPR_VARIABLE,
    XPI_EXPR_CONTEXT_ITEM,
    XPI_EXPR_ROOT,       /* a leading or lone `/` */
    XPI_EXPR_STEP,       /* the predicates; `..` and the middle of `//` are steps too */
    XPI_EXPR_PATH,       /* two or more, joined by `/`; ROOT comes first in an absolute path */
    XPI_EXPR_FILTER,     /* a primary expression, then one or more predicates */
    XPI_EXPR_UNION,      /* two or more */
    XPI_EXPR_INTERSECT,  /* two or more */
    XPI_EXPR_EXCEPT,     /* the first, without any of the others */
    XPI_EXPR_SEQUENCE,   /* none for `()`, or two or more */
    XPI_EXPR_AND,        /* two or more */
    XPI_EXPR_OR,         /* two or more */
    XPI_EXPR_COMPARE,    /* two */
    XPI_EXPR_ARITHMETIC, /* two or more, folded from the left */
    XPI_EXPR_UNARY,      /* one */
    XPI_EXPR_CONCAT,     /* two or more */
    XPI_EXPR_RANGE,      /* two */
    XPI_EXPR_SIMPLE_MAP, /* two or more, joined by `!` */
    XPI_EXPR_CALL,       /* the arguments; `a => f(b)` is `f(a, b)` */
    XPI_EXPR_IF,         /* condition, then, else */
    XPI_EXPR_FLWOR,      /* the clauses, then what is returned */
    XPI_EXPR_SOME,       /* FOR clauses, then the test */
    XPI_EXPR_EVERY,      /* FOR clauses, then the test */
    XPI_EXPR_FOR_CLAUSE, /* the sequence */
    XPI_EXPR_LET_CLAUSE, /* the value */
    XPI_EXPR_INSTANCE_OF,
    XPI_EXPR_TREAT,
    XPI_EXPR_CASTABLE,
    XPI_EXPR_CAST,
    /* An XSLT pattern. Yields the context node if that matches the operand, and else nothing. */
    XPI_EXPR_PATTERN,
    /* The operand as an instruction of a host language evaluates it: current() is the context item
     * on entry, and position() and last() are unknown, but the same wherever `focus` is. */
    XPI_EXPR_HOSTED,
    /* All else: maps, arrays, function items, lookups, and XQuery's own forms. */
    XPI_EXPR_EXTENDED
} xpi_expr_kind;

typedef struct {
    xpi_axis axis;
    /* `a` and `*` have the axis's principal kind; node() has XPI_KINDS_ALL. */
    xpi_node_test test;
    /* Set if the test asks for more than kind and name, as element(a, xs:date) and
     * document-node(element(a)) do. `test` then only bounds it from above. */
    const xpi_sequence_type *refinement;
    xpi_span test_span;
    bool abbreviated; /* written without its axis: `a`, `@a`, `..` or `//` */
} xpi_step;

struct xpi_expr {
    xpi_expr_kind kind;
    xpi_span span;       /* without the parentheses around it */
    xpi_span outer_span; /* with them */
    size_t operand_count;
    const xpi_expr **operands;
    union {
        const char *string;
        struct {
            double value;
            xpi_number_type type;
            const char *digits; /* as written */
        } number;
        struct {
            xpi_name name;
            const xpi_binding *binding; /* NULL for a free variable */
        } variable;
        xpi_step step;
        struct {
            xpi_comparison style;
            xpi_relation relation;
        } compare;
        const xpi_operator *operators; /* ARITHMETIC: one fewer than the operands */
        bool negates;                  /* UNARY */
        xpi_name function;             /* CALL; an unprefixed name is in XPI_FN_NAMESPACE */
        struct {
            const xpi_binding *binding;
            const xpi_binding *position; /* XQuery's `at`, or NULL */
        } clause;
        const xpi_sequence_type *type; /* INSTANCE_OF to CAST */
        unsigned focus;                /* HOSTED */
        const struct xpi_extended *extended;
    };
};
#endif
