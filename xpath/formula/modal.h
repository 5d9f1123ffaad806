/* Modal formulas: properties of a node, in a tree seen as a binary one whose links go to the first
 * child and the next sibling. Attributes are the first children of their element.
 *
 * Formulas are hash-consed into a store, and negation is a bit of the reference. A formula may
 * contain itself, but only beyond a move, and never so that it comes back to the same node. So on a
 * finite tree there is just one labelling that is consistent at every node and along every link. */
#ifndef XPISECT_MODAL_H
#define XPISECT_MODAL_H
#include "xpath/base/map.h"
#include "xpath/formula/nav.h"
#include "xpath/model/tree.h"

/* Twice the index of a term, plus one if it is negated. */
typedef uint32_t xpi_modal;
typedef XPI_VECTOR(xpi_modal) xpi_modals;

typedef enum {
    XPI_MOVE_UP,   /* from a first child to its parent */
    XPI_MOVE_DOWN, /* to the first child */
    XPI_MOVE_PREVIOUS,
    XPI_MOVE_NEXT,
    XPI_MOVES
} xpi_move;

/* What a node has exactly one of, though perhaps one that no formula mentions. */
typedef enum {
    XPI_LABEL_LOCAL,
    XPI_LABEL_URI,
    XPI_LABEL_VALUE, /* the string value */
    XPI_LABELS
} xpi_label;

typedef enum {
    XPI_TYPE_OF_NODE,
    XPI_TYPE_OF_PARENT,
    XPI_TYPE_OWNERS
} xpi_type_owner;

/* A search chooses among the parts of the most urgent disjunctions first. */
typedef enum {
    XPI_URGENCY_NONE,
    XPI_URGENCY_RECURSIVE, /* it must not be put off for ever */
    XPI_URGENCY_ADVICE,    /* it follows from the rest, and is there to guide the choices */
    XPI_URGENCIES
} xpi_urgency;

typedef enum {
    XPI_MODAL_FLAG, /* a proposition with no parts, such as "has a next sibling" */
    XPI_MODAL_KIND,
    XPI_MODAL_LABEL,
    XPI_MODAL_ATOM,
    XPI_MODAL_TYPES, /* under a schema, the type of the node or of its parent is in a set */
    XPI_MODAL_AND,
    XPI_MODAL_AT /* `operand` holds one move away; either value will do if no node is there */
} xpi_modal_form;

typedef struct {
    uint8_t form;
    uint8_t which;    /* AT: the move. LABEL: the label. TYPES: the owner. */
    uint8_t kinds[2]; /* upper bounds on the kinds of node where it holds, and where it fails */
    bool is_step;     /* an AND of "there is a neighbour" and an AT */
    uint8_t urgency;  /* of the disjunction that is the negation of an AND */
    bool is_single;   /* holds at one node at most */
    bool reads_mark;  /* of this node */
    bool is_global;   /* an ATOM with one value for all nodes */
    uint32_t part_count;
    union {
        const xpi_modal *parts;
        xpi_modal operand;
        const char *text;
        const xpi_atom *atom;
        const uint64_t *types;
        const uint32_t *key; /* of a named FLAG */
    };
} xpi_modal_term;

typedef struct {
    xpi_arena *arena;
    xpi_trees trees;
    XPI_VECTOR(xpi_modal_term) terms;
    xpi_map index; /* entry i is the key of term XPI_MODAL_FIXED_TERMS + i */
    xpi_modals key;
    size_t type_words; /* the length of a set of types */
    bool seeks_mark;   /* some formula reads the mark of another node */
    bool has_values;   /* some atom is about a value */
} xpi_modal_store;

enum {
    XPI_MODAL_KINDS = 6,
    XPI_MODAL_TRUE = 0,
    XPI_MODAL_FALSE = 1,
    XPI_MODAL_MARK = 2, /* holds at the context node alone */
    XPI_MODAL_FIRST_KIND = 4,
    XPI_MODAL_FIRST_HAS = XPI_MODAL_FIRST_KIND + 2 * XPI_MODAL_KINDS,
    XPI_MODAL_FIRST_OUTWARD = XPI_MODAL_FIRST_HAS + 2 * XPI_MOVES,
    XPI_MODAL_FIXED_TERMS = XPI_MODAL_FIRST_OUTWARD / 2 + XPI_MOVES
};

static inline xpi_modal xpi_modal_not(xpi_modal formula)
{
    return formula ^ 1;
}

static inline bool xpi_modal_is_negated(xpi_modal formula)
{
    return formula & 1;
}

/* The term moves when another is made. */
static inline xpi_modal_term *xpi_modal_term_of(const xpi_modal_store *store, xpi_modal formula)
{
    return &store->terms.items[formula / 2];
}

static inline xpi_kinds xpi_modal_kinds_of(const xpi_modal_store *store, xpi_modal formula)
{
    return xpi_modal_term_of(store, formula)->kinds[xpi_modal_is_negated(formula)];
}

static inline xpi_move xpi_move_back(xpi_move move)
{
    return move ^ 1;
}

static inline xpi_modal xpi_modal_kind(xpi_kind kind)
{
    return XPI_MODAL_FIRST_KIND + 2 * (xpi_modal)__builtin_ctz(kind);
}

static inline xpi_modal xpi_modal_has(xpi_move move)
{
    return XPI_MODAL_FIRST_HAS + 2 * (xpi_modal)move;
}

/* For a search to say that the move leads away from the node where it began. */
static inline xpi_modal xpi_modal_outward(xpi_move move)
{
    return XPI_MODAL_FIRST_OUTWARD + 2 * (xpi_modal)move;
}

void xpi_modal_store_init(xpi_modal_store *store, xpi_arena *arena, xpi_trees trees);

xpi_modal xpi_modal_kind_among(xpi_modal_store *store, xpi_kinds kinds);
xpi_modal xpi_modal_label(xpi_modal_store *store, xpi_label label, const char *text);
xpi_modal xpi_modal_test(xpi_modal_store *store, xpi_node_test test);
xpi_modal xpi_modal_atom(xpi_modal_store *store, const xpi_atom *atom);
xpi_modal xpi_modal_types(xpi_modal_store *store, xpi_type_owner owner, const uint64_t *types);
/* A proposition that means what its user says, known by a key of three numbers. */
xpi_modal xpi_modal_flag(xpi_modal_store *store, const uint32_t key[3]);
xpi_modal xpi_modal_top(xpi_modal_store *store);

/* The parts keep their order; a search tries those of a disjunction from first to last. */
xpi_modal xpi_modal_all(xpi_modal_store *store, const xpi_modal *parts, size_t count);
xpi_modal xpi_modal_any(xpi_modal_store *store, const xpi_modal *parts, size_t count);
xpi_modal xpi_modal_and(xpi_modal_store *store, xpi_modal first, xpi_modal second);
xpi_modal xpi_modal_or(xpi_modal_store *store, xpi_modal first, xpi_modal second);

/* True, but a search makes the formula hold if it can. */
xpi_modal xpi_modal_preferably(xpi_modal_store *store, xpi_modal formula);

xpi_modal xpi_modal_at(xpi_modal_store *store, xpi_move move, xpi_modal formula);
/* There is a neighbour, and the formula holds there. */
xpi_modal xpi_modal_step(xpi_modal_store *store, xpi_move move, xpi_modal formula);
/* If there is a neighbour, the formula holds there. */
xpi_modal xpi_modal_if_step(xpi_modal_store *store, xpi_move move, xpi_modal formula);

/* A disjunction that may contain itself, known by a key of three numbers. Returns true the first
 * time; it must then be given its parts by xpi_modal_define(). */
bool xpi_modal_declare(xpi_modal_store *store, const uint32_t key[3], xpi_modal *formula);
void xpi_modal_define(xpi_modal_store *store, xpi_modal formula, const xpi_modal *parts,
                      size_t count);
#endif
