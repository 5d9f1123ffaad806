/* Grows a tree outwards from one node, depth first, a node at a time. */
#ifndef XPISECT_AUTOMATA_SEARCH_H
#define XPISECT_AUTOMATA_SEARCH_H
#include "encodings/automata/data_model.h"

/* A node, with all that lies beyond it as seen from where the search began. Branches are shared. */
typedef struct xpi_branch xpi_branch;

struct xpi_branch {
    xpi_kind kind;
    const xpi_branch *beyond[XPI_MOVES];
    /* The labels and atoms that it needs true or false, and the mark if it has that. */
    const xpi_modal *traits;
    /* What it needs of the node from which it is reached, as literals that look back. */
    const xpi_modal *requests;
    uint32_t trait_count, request_count;
};

typedef struct {
    xpi_verdict verdict;
    const xpi_branch *origin; /* MODEL */
    size_t completions, lemmas;
} xpi_search_result;

/* Looks for a tree with a node where the formula holds. */
xpi_search_result xpi_search(xpi_data_model *model, xpi_modal formula, xpi_budget *budget);
#endif
