/* The syntax tree of XPath, XSLT patterns and XQuery.
 *
 * Every subexpression is in `operands`, so a walk needs no knowledge of kinds. Chains of one
 * operator are flat, and the parser refuses a tree taller than XPI_MAX_HEIGHT, so a walk may
 * recurse into operands but must loop over them. A finished tree is never changed, and may be
 * shared. */
#ifndef XPISECT_AST_H
#define XPISECT_AST_H
#include "xpath/base/error.h"
#include "xpath/base/name.h"

enum {
    XPI_MAX_NESTING = 500,
    /* Operators and steps make a tree taller than its brackets do. */
    XPI_MAX_HEIGHT = 4 * XPI_MAX_NESTING,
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
    XPI_EXPR_ARITHMETIC, /* two or more, folded from the left; all + and -, or none of them */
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
    /* An XSLT pattern. Yields the context node if that matches the operand, and else nothing.
     * The operand is as written: the special meaning of a first step is left to its reader. */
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
    uint32_t height;     /* for the parser's own use */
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
            const xpi_binding *position;   /* XQuery's `at`, or NULL */
            const xpi_sequence_type *type; /* XQuery's `as`, or NULL */
            bool allows_empty;             /* XQuery's `allowing empty` */
        } clause;
        const xpi_sequence_type *type; /* INSTANCE_OF to CAST */
        unsigned focus;                /* HOSTED */
        const struct xpi_extended *extended;
    };
};

typedef enum {
    XPI_ITEM_NONE,   /* empty-sequence() */
    XPI_ITEM_ANY,    /* item() */
    XPI_ITEM_NODE,   /* a kind test */
    XPI_ITEM_ATOMIC, /* an atomic or union type, by name */
    XPI_ITEM_FUNCTION,
    XPI_ITEM_MAP,
    XPI_ITEM_ARRAY
} xpi_item_kind;

struct xpi_sequence_type {
    xpi_item_kind item;
    bool allows_none, allows_many; /* `?` is the first, `+` the second, and `*` both */
    xpi_node_test test;            /* NODE: an upper bound */
    bool is_refined;               /* NODE: not every node that passes `test` has the type */
    unsigned specificity;          /* NODE: how many it asks for, of a name and a type */
    xpi_name name;                 /* ATOMIC */
    const char *text;              /* the item type, with its prefixes as written */
    const char *key;               /* the same with names expanded; equal for equal item types */
};

/* The comments give the operands. */
typedef enum {
    XPI_FORM_MAP,             /* keys and values in turn */
    XPI_FORM_SQUARE_ARRAY,    /* the members */
    XPI_FORM_CURLY_ARRAY,     /* one */
    XPI_FORM_LOOKUP,          /* the map or array, then the key unless it is `*`; `?k` is `.?k` */
    XPI_FORM_FUNCTION_NAME,   /* none: `name#arity` */
    XPI_FORM_INLINE_FUNCTION, /* the body, which has no focus */
    XPI_FORM_DYNAMIC_CALL,    /* the function, then the arguments */
    XPI_FORM_PARTIAL_CALL,    /* the arguments of `name`, some of them placeholders */
    XPI_FORM_PLACEHOLDER,     /* none */
    /* The rest occur in XQuery alone. First, the clauses of a FLWOR expression: */
    XPI_FORM_WHERE,    /* the condition */
    XPI_FORM_ORDER_BY, /* the keys */
    XPI_FORM_GROUP_BY, /* a LET clause or a variable for each key */
    XPI_FORM_COUNT,    /* none */
    XPI_FORM_WINDOW,   /* the sequence, the start condition, and perhaps the end condition */

    XPI_FORM_SWITCH,             /* the value, then CASE forms, of which the last is the default */
    XPI_FORM_TYPESWITCH,         /* the same */
    XPI_FORM_CASE,               /* a switch's values, then the result */
    XPI_FORM_TRY,                /* the body, then each handler */
    XPI_FORM_ORDERING,           /* one: `ordered {}` or `unordered {}` */
    XPI_FORM_VALIDATE,           /* one */
    XPI_FORM_PRAGMA,             /* one */
    XPI_FORM_STRING_CONSTRUCTOR, /* the interpolations */
    /* Builds a node that passes `test`: a computed name if there is one, then the content. The
     * attributes of a direct element are constructors too; its literal text is left out. */
    XPI_FORM_CONSTRUCTOR,

    XPI_FORM_INSERT_INTO,    /* the source, then the target; `as first` and `as last` too */
    XPI_FORM_INSERT_BESIDE,  /* the source, then the target; `before` and `after` */
    XPI_FORM_DELETE,         /* the target */
    XPI_FORM_REPLACE_NODE,   /* the target, then the replacement */
    XPI_FORM_REPLACE_VALUE,  /* the target, then the value */
    XPI_FORM_RENAME,         /* the target, then the name */
    XPI_FORM_COPY,           /* LET clauses for the copies, the update, then what is returned */
    XPI_FORM_TRANSFORM_WITH, /* the nodes, then the update, whose focus is a copy of each */
    XPI_FORM_UPDATING_CALL   /* the function, then the arguments */
} xpi_form;

typedef struct xpi_extended {
    xpi_form form;
    xpi_name name;      /* FUNCTION_NAME and PARTIAL_CALL */
    size_t arity;       /* FUNCTION_NAME */
    xpi_node_test test; /* CONSTRUCTOR; what is computed of the name is NULL */
    bool has_computed_name;
    bool has_literal_text; /* CONSTRUCTOR */
    /* The variables that the form declares, such as a function's parameters. The first of a WINDOW
     * is the window. */
    const xpi_binding *const *bindings;
    size_t binding_count;
    /* INLINE_FUNCTION: the type of each parameter, then of the result; NULL where none is given.
     * CASE: a typeswitch's alternatives. WINDOW: the type of the window, or NULL. */
    const xpi_sequence_type *const *types;
    size_t type_count;
} xpi_extended;

static inline bool xpi_is_form(const xpi_expr *expr, xpi_form form)
{
    return expr->kind == XPI_EXPR_EXTENDED && expr->extended->form == form;
}

static inline bool xpi_axis_is_reverse(xpi_axis axis)
{
    return axis >= XPI_AXIS_PARENT;
}

/* The kind of node that a name test selects along the axis. */
static inline xpi_kind xpi_principal_kind(xpi_axis axis)
{
    if (axis == XPI_AXIS_ATTRIBUTE)
        return XPI_KIND_ATTRIBUTE;
    return axis == XPI_AXIS_NAMESPACE ? XPI_KIND_NAMESPACE : XPI_KIND_ELEMENT;
}
#endif
