/* The weight of each arc from a parent to its child (section 4 of the paper). */
#ifndef XPISECT_FUZZY_WEIGHTS_H
#define XPISECT_FUZZY_WEIGHTS_H
#include "analyzer/fuzzy/graph.h"
#include "analyzer/fuzzy/norm.h"

typedef enum {
    XPI_STRUCTURE_DEPTH,
    XPI_STRUCTURE_SIZE, /* the corpus must read content */
    XPI_STRUCTURE_NONE
} xpi_structure;

typedef struct {
    xpi_structure structure;
    xpi_norm norm; /* combines a tag's weight with the structural one */
    xpi_map tags;  /* from `name` or `@name` to a double; these win over frequencies */
    /* How much each frequency counts in a tag's weight; both 0 for none. For terms, the corpus must
     * keep content. */
    double path_share, term_share;
} xpi_weighting;

/* Reads lines of `tag weight`. */
bool xpi_tag_weights_parse(xpi_arena *arena, const xpi_source *source, xpi_map *tags,
                           xpi_error *error);

/* How often each path occurs in a corpus. */
typedef struct xpi_path_counts xpi_path_counts;

/* NULL if the weighting has no use for them. */
const xpi_path_counts *xpi_count_paths(xpi_arena *arena, const xpi_weighting *weighting,
                                       const xpi_corpus *corpus);

/* By node. */
double *xpi_arc_weights(xpi_arena *arena, const xpi_weighting *weighting, const xpi_corpus *corpus,
                        const xpi_path_counts *paths, const xpi_graph *graph);
#endif
